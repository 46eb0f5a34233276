import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.spatial.distance import cdist

from proxikit import ProxikitError, ProxikitWarning, stats
from proxikit.cordillera import cordillera

POINTS = np.random.default_rng(0).normal(size=(50, 2))
grids = arrays(float, st.tuples(st.integers(4, 20), st.just(2)), elements=st.integers(0, 4))


def plain_optics(square, minpts, epsilon):
    core = np.sort(square)[:, minpts - 1]
    reach, left, order = np.full(len(square), np.inf), list(range(len(square))), []
    while left:
        least = reach[left].min()
        current = left[0] if np.isinf(least) else max(i for i in left if reach[i] == least)
        order.append(current)
        left.remove(current)
        for other in left:
            if (offer := max(core[current], square[current, other])) <= epsilon:
                reach[other] = min(reach[other], offer)
    return np.array(order) + 1, reach


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
@given(grids, st.integers(2, 4), st.sampled_from([0, 1, 1.5, 10, np.inf]))
def test_order_and_reachability_match_a_plain_walk(points, minpts, epsilon):
    found = cordillera(points, minpts=minpts, epsilon=epsilon)
    order, reach = plain_optics(cdist(points, points), minpts, epsilon)
    np.testing.assert_array_equal(found.optics.order, order)
    np.testing.assert_array_equal(found.optics.reachdist, reach)
    assert 0 <= found.normed <= 1


@pytest.mark.parametrize("minpts", [2, 32, 33, 50])
def test_core_distance_counts_the_point_itself(minpts):
    expected = np.sort(cdist(POINTS, POINTS))[:, minpts - 1]
    np.testing.assert_allclose(cordillera(POINTS, minpts=minpts).optics.coredist, expected)


@pytest.mark.parametrize(("q", "minpts"), [(1, 2), (2, 7), (1.5, 3)])
def test_index_follows_the_published_formula(q, minpts):
    found = cordillera(POINTS, q, minpts, dmax=0.6)
    heights = np.minimum(found.optics.reachdist[found.optics.order - 1], 0.6)
    flanks = np.ceil(49 / minpts) + np.floor(49 / minpts)
    assert found.raw == pytest.approx(np.linalg.norm(np.diff(heights), q))
    assert found.normed == pytest.approx(found.raw / (0.6 * flanks ** (1 / q)))


def test_coincident_groups_evenly_apart_score_one():
    assert cordillera(np.repeat([[0.0], [1], [2], [3]], 3, axis=0), minpts=3).normed == 1


def test_points_a_dist_and_a_square_matrix_agree():
    d = stats.dist(POINTS)
    assert cordillera(POINTS).raw == cordillera(d).raw == cordillera(np.asarray(d)).raw
    with pytest.raises(ProxikitError, match="omit scale and distmeth"):
        cordillera(d, scale=True)


def test_scaling_makes_units_irrelevant():
    stretched = POINTS * [1, 50]
    assert cordillera(stretched, scale=True).raw == pytest.approx(cordillera(POINTS, scale=1).raw)
    assert cordillera(9 * POINTS, scale=3).raw == pytest.approx(cordillera(POINTS, scale=3).raw)


def test_nothing_within_reach_gives_zero_and_a_warning():
    with pytest.warns(ProxikitWarning, match="within epsilon"):
        found = cordillera(POINTS, epsilon=1e-6)
    assert found.normed == 0
    assert not found.reachplot.any()


def test_a_tiny_configuration_is_not_lost_to_rounding():
    assert cordillera(POINTS * 1e-7).normed == pytest.approx(cordillera(POINTS).normed)


def test_labels_reach_the_result_and_the_plot():
    frame = pd.DataFrame({"x": [0, 9, 1, 8.0]}, index=["a", "$b$", "c", "d"])
    found = pickle.loads(pickle.dumps(cordillera(frame)))
    assert found.reachplot.to_dict() == {"a": 7, "c": 1, "d": 7, "$b$": 1}
    ax = found.plot(legend=True, ylim=[0, 9])
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["a", "c", "d", r"\$b\$"]
    assert [bar.get_height() for bar in ax.patches] == [7, 1, 7, 1]
    assert ax.get_ylim() == (0, 9)
    assert "normed" in repr(found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"q": 0}, "q must"),
        ({"q": 5000, "X": POINTS * 100}, "overflow"),
        ({"q": 1e-9}, "overflow"),
        ({"minpts": 1}, "minpts"),
        ({"minpts": 51}, "number of objects"),
        ({"epsilon": -1}, "epsilon"),
        ({"dmax": "far"}, "dmax"),
        ({"rang": [1]}, "rang"),
        ({"rang": [-1, 1]}, "rang"),
        ({"X": [[0, 0], [0, 0], [1, 5]], "distmeth": "canberra"}, "missing distance"),
        ({"scale": 5}, "scale"),
        ({"distmeth": "taxi"}, "distmeth"),
        ({"X": [[1, 2], [1, 3], [1, 5]], "scale": 1}, "Column 1"),
        ({"X": [[1, 2], [np.nan, 3], [1, 5]]}, "row 2"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ProxikitError, match=message):
        cordillera(**{"X": POINTS} | options)


@given(grids, st.integers(2, 4), st.sampled_from([1.5, 99]))
@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
def test_the_predecessor_is_the_first_that_offered_the_reachability(points, minpts, epsilon):
    found = cordillera(points, minpts=minpts, epsilon=epsilon).optics
    offers = np.maximum(cdist(points, points), found.coredist)[:, found.order - 1]
    for position, own in enumerate(found.order - 1):
        if np.isinf(found.reachdist[own]):
            assert np.isnan(found.predecessor[own])
        else:
            assert found.predecessor[own] == found.order[offers[own, :position].argmin()]
