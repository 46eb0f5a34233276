from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist
from scipy.stats import rankdata

from proxikit import ProxikitError, smacof, smacofx, stats, stops

RNG = np.random.default_rng(0)
NOISE = RNG.normal(size=(60, 2))
WAVE = np.column_stack([NOISE[:, 0], np.cos(2 * NOISE[:, 0]) + 0.05 * NOISE[:, 1]])
BLOBS = 0.05 * NOISE + np.repeat([[0, 0], [5, 0], [0, 9]], 20, axis=0)
TIED = RNG.integers(4, size=(31, 3)).astype(float)
OF_AXES = [
    "linearity", "dependence", "manifoldness", "association", "nonmonotonicity", "functionality",
    "complexity",
]  # fmt: skip
OF_POINTS = [*OF_AXES, "clusteredness", "regularity", "hierarchy", "inequality"]


def index(name):
    return getattr(stops, f"c_{name}")


@pytest.mark.parametrize(
    ("name", "structured", "options"),
    [
        ("linearity", NOISE @ [[1, 1], [0, 0.2]], {}),
        ("dependence", WAVE, {}),
        ("manifoldness", WAVE, {}),
        ("association", WAVE, {}),
        ("nonmonotonicity", WAVE, {"alpha": 0.6}),
        ("functionality", WAVE, {"alpha": 0.6}),
        ("clusteredness", BLOBS, {"minpts": 15}),
        ("hierarchy", BLOBS, {"agglmethod": "average"}),
    ],
)
def test_an_index_tells_its_structure_from_noise(name, structured, options):
    assert index(name)(structured, **options) > index(name)(NOISE, **options) + 0.15


@pytest.mark.parametrize("name", OF_POINTS)
def test_an_index_ignores_position_and_size_and_keeps_its_input(name):
    moved = 3 * WAVE + 7
    assert index(name)(moved) == pytest.approx(index(name)(WAVE), abs=1e-8)
    np.testing.assert_array_equal(moved, 3 * WAVE + 7)


@pytest.mark.parametrize("name", OF_AXES)
def test_huge_coordinates_do_not_overflow(name):
    assert index(name)(1e200 * WAVE) == pytest.approx(index(name)(WAVE))


def test_linearity_is_the_multiple_correlation():
    expected = np.sqrt(1 - 1 / np.linalg.inv(np.corrcoef(TIED.T)).diagonal())
    assert stops.c_linearity(TIED, aggr="mean") == pytest.approx(expected.mean())
    assert stops.c_linearity(TIED, aggr=lambda values: values[1]) == pytest.approx(expected[1])


def test_dependence_is_the_distance_correlation():
    centring = np.eye(60) - 1 / 60
    a, b = (centring @ np.abs(v - v[:, None]) ** 0.5 @ centring for v in WAVE.T)
    expected = np.sqrt(np.vdot(a, b) / np.linalg.norm(a) / np.linalg.norm(b))
    assert stops.c_dependence(WAVE, index=0.5) == pytest.approx(expected)


def best_grid(x, y, rows, columns):
    """Try every way to cut x, against equally filled rows of y."""
    row = (rankdata(y).astype(int)[np.argsort(x)] - 1) * rows // len(y)
    best = 0
    for cuts in combinations(range(1, len(x)), columns - 1):
        parts = pairwise([0, *cuts, len(x)])
        p = np.array([np.bincount(row[a:b], minlength=rows) for a, b in parts]) / len(x)
        independent = np.outer(p.sum(1), p.sum(0))
        best = max(best, np.sum(p[p > 0] * np.log(p[p > 0] / independent[p > 0])))
    return best / np.log(min(rows, columns))


@pytest.mark.parametrize("first", [0, 12, 24])
def test_mine_statistics_match_an_exhaustive_search(first):
    points = NOISE[first : first + 12]
    x, y = points.T
    shapes = [(r, c) for r in range(2, 5) for c in range(2, 5) if r * c <= 9]
    score = {(r, c): max(best_grid(x, y, r, c), best_grid(y, x, c, r)) for r, c in shapes}
    top = max(score.values())
    assert stops.c_association(points, alpha=9) == pytest.approx(top)
    asymmetry = max(abs(score[r, c] - score[c, r]) for r, c in shapes)
    assert stops.c_nonmonotonicity(points, alpha=9) == pytest.approx(asymmetry)
    edge = max(score[shape] for shape in shapes if 2 in shape)
    assert stops.c_functionality(points, alpha=9) == pytest.approx(edge)
    fewest = min(r * c for r, c in shapes if score[r, c] + 1e-4 >= 0.9 * top)
    assert stops.c_complexity(points, alpha=9, zeta=0.1) == pytest.approx(np.log2(fewest))


def test_a_constant_axis_has_no_association_and_a_tiny_one_is_refused():
    assert stops.c_association(WAVE * [1, 0]) == 0
    with pytest.raises(ProxikitError, match="set var_thr=0"):
        stops.c_association(WAVE * [1, 1e-4])
    assert stops.c_association(WAVE * [1, 1e-4], var_thr=0) == stops.c_association(WAVE)


def test_a_perfect_map_keeps_all_its_neighbours():
    d = stats.dist(WAVE)
    assert stops.c_faithfulness(WAVE, d) == pytest.approx(1 - 3 / len(d), abs=0.01)


def test_indices_of_distances_take_a_dist_for_those_of_the_map():
    d = stats.dist(WAVE)
    assert stops.c_faithfulness(d, d) == stops.c_faithfulness(WAVE, d)
    assert stops.c_inequality(d) == stops.c_inequality(WAVE)
    assert stops.c_hierarchy(d) == pytest.approx(stops.c_hierarchy(WAVE))


def test_options_of_another_index_or_distance_are_refused():
    with pytest.raises(ProxikitError, match="zeta belongs to the complexity"):
        stops.c_association(WAVE, zeta=0.1)
    with pytest.raises(ProxikitError, match='set method="minkowski"'):
        stops.c_faithfulness(WAVE, stats.dist(WAVE), p=1)


def test_faithfulness_matches_plain_ranks_with_ties():
    observed, mapped = cdist(TIED, TIED), cdist(TIED[:, :2], TIED[:, :2])
    near = observed <= np.sort(observed)[:, [4]]
    counts = near.sum(1)
    shared = ((rankdata(mapped, axis=1) <= counts[:, None]) & near).sum(1)
    expected = np.mean((shared - 1) / (counts - 1)) - (near.sum() - 31) / 31**2
    assert stops.c_faithfulness(TIED[:, :2], observed, k=4) == pytest.approx(expected)


def test_inequality_is_the_coefficient_of_variation():
    assert stops.c_inequality(WAVE) == pytest.approx(pdist(WAVE).std(ddof=1) / pdist(WAVE).mean())


def test_shepardness_falls_as_the_diagram_bends():
    d = stats.dist(NOISE[:20])
    assert stops.c_shepardness(smacof.smacofSym(d)) == pytest.approx(1)
    assert stops.c_shepardness(smacof.smacofSym(d**5)) < 0.98


def test_shepardness_takes_the_fits_on_which_r_fails():
    d = np.asarray(stats.dist(TIED[:15]))
    weights = 1 - np.eye(15)
    weights[0, 1] = weights[1, 0] = 0
    assert 0.9 < stops.c_shepardness(smacof.smacofSym(d, type="ordinal")) <= 1
    assert 0.9 < stops.c_shepardness(smacof.smacofSym(d, weightmat=weights)) <= 1


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("C-Clusteredness", "cclusteredness"),
        ("c_manifold", "cmanifoldness"),
        ("complexity", "ccomplexity"),
        ("C-Ultrametric", "chierarchy"),
        ("inequality", "cinequality"),
        ("faithfulness", "cfaithfulness"),
        ("cshepardness", "cshepardness"),
    ],
)
def test_structures_go_by_several_spellings(written, name):
    fit = smacof.smacofSym(stats.dist(TIED[:12]))
    assert list(stops.stoploss(fit, structures=[written]).strucindices.index) == [name]


@pytest.mark.parametrize(
    ("structure", "options", "message"),
    [
        ("cclu", None, "could be"),
        ("clustredness", None, "Did you mean 'cclusteredness'"),
        ("cclusteredness", {"minpoints": 3}, "Did you mean 'minpts'"),
        (lambda conf: np.nan, None, "must be a number"),
    ],
)
def test_bad_structures_are_named(structure, options, message):
    fit = smacof.smacofSym(stats.dist(TIED[:12]))
    with pytest.raises(ProxikitError, match=message):
        stops.stoploss(fit, structures=[structure], strucpars=[options])


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        *[(name, {"confs": NOISE[:, :1]}, "2 columns") for name in OF_AXES],
        *[(name, {"confs": [[1, 2], [3, np.nan]] * 3}, "confs.*row 2") for name in OF_POINTS],
        ("linearity", {"confs": NOISE * [1, 0]}, "Column 2"),
        ("manifoldness", {"confs": NOISE[:4]}, "at least 5"),
        ("dependence", {"confs": NOISE, "index": 3}, "index"),
        ("dependence", {"confs": NOISE, "aggr": "largest"}, "aggr"),
        ("association", {"confs": NOISE, "alpha": 2}, "alpha"),
        ("complexity", {"confs": NOISE, "zeta": 2}, "zeta"),
        ("clusteredness", {"confs": NOISE, "voidarg": 3}, "by name"),
        ("hierarchy", {"confs": NOISE, "agglmethod": "tallest"}, "agglmethod"),
        ("faithfulness", {"confs": NOISE, "obsdiss": stats.dist(TIED)}, "obsdiss has 31"),
        ("faithfulness", {"confs": TIED, "obsdiss": stats.dist(TIED), "k": 31}, "k must"),
        ("shepardness", {"object": NOISE}, "must be a fit"),
    ],
)
def test_bad_input_is_named(name, arguments, message):
    with pytest.raises(ProxikitError, match=message):
        index(name)(**arguments)


@pytest.mark.r("acepack", "minerva")
@pytest.mark.parametrize(
    "points",
    [WAVE, NOISE[:7], NOISE.round(1), TIED[:, :2], BLOBS, NOISE**5, NOISE[np.arange(45) % 20]],
    ids=["wave", "few", "rounded", "grid", "blobs", "outliers", "duplicates"],
)
def test_ace_and_mine_match_live_r(points):
    from proxikit._r.bridge import r_call

    code = """c(with(acepack::ace(x, y), cor(tx, ty)), with(acepack::ace(y, x), cor(tx, ty)),
                unlist(minerva::mine(x, y, alpha = 1, C = 2)[1:4]))"""
    theirs = r_call(code, x=points[:, 0], y=points[:, 1])()
    assert stops.c_manifoldness(points, "mean") == pytest.approx(theirs[:2].mean(), abs=1e-9)
    ours = [index(name)(points, alpha=1, C=2) for name in OF_AXES[3:]]
    np.testing.assert_allclose(ours, theirs[2:], atol=1e-12)


@pytest.mark.r
@pytest.mark.filterwarnings("ignore:The iteration limit")
@pytest.mark.parametrize("points", [NOISE.reshape(30, 4), TIED], ids=["distinct", "tied"])
def test_shepardness_uses_the_loess_of_live_r(points):
    from proxikit._r.bridge import r_call

    weights = stats.dist(NOISE[: len(points)])
    fit = smacofx.powerStressMin(stats.dist(points), lambda_=2, weightmat=weights, itmax=20)
    inputs = {"x": fit.tdelta.values, "y": fit.confdist.values, "w": weights.values}
    theirs = r_call("cor(predict(loess(y ~ x, weights = w)), x)", **inputs)()
    assert stops.c_shepardness(fit) == pytest.approx(theirs[0], abs=1e-10)
