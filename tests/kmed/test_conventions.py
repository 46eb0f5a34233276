"""What must not depend on the form of the input, and what a fit says of its end."""

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitWarning, kmed, stats


def test_the_sum_of_distances_is_the_sum_in_every_form(iris_distances):
    named = stats.as_dist(iris_distances)
    forms = [iris_distances, pd.DataFrame(iris_distances), named, stats.as_matrix(named)]
    found = [kmed.fastkmed(d, 3, iterate=50).minimum_distance for d in forms]
    assert found == pytest.approx([48.76718] * 4, abs=5e-6)


@pytest.mark.parametrize("seed", range(20))
def test_skm_keeps_its_best_run_in_any_unit(seed):
    d, totals = stats.dist(np.random.default_rng(seed).normal(size=(12, 3))), []
    for unit in (2.0**-6, 2.0**30):
        stats.set_seed(seed)
        fit = kmed.skm(d * unit, 3)
        totals.append(fit.minimum_distance / unit)
        assert totals[-1] == pytest.approx(d[fit.medoid - 1].min(axis=0).sum())
    assert totals[0] == totals[1]


def test_a_fit_says_if_its_steps_ran_out():
    d = stats.dist(np.arange(60))
    short, whole = (kmed.fastkmed(d, 3, iterate, init=[1, 2, 3]) for iterate in (1, 50))
    assert (short.converged, whole.converged) == (False, True)
    assert "limit" in repr(short)


def test_distmix_warns_of_an_ordered_factor_that_it_uses(people):
    people["job"] = people["job"].cat.as_ordered()
    with pytest.warns(ProxikitWarning, match="'job'.*daisy"):
        kmed.distmix(people)
    kmed.distmix(people, idnum=["age"], idcat=["town"])


@pytest.mark.parametrize("dtype", [">i4", ">f8", ">u2"])
@pytest.mark.parametrize(
    "method",
    [
        lambda x: kmed.matching(x, x),
        kmed.cooccur,
        lambda x: kmed.distmix(x, idnum=[1], idcat=[2, 3]),
        lambda x: kmed.distNumeric(x, x),
        lambda x: stats.table(x[:, 0], x[:, 1]),
        stats.na_omit,
        stats.cbind,
    ],
)
def test_big_endian_arrays_give_the_same_answer(method, dtype):
    x = np.random.default_rng(1).integers(1, 4, (8, 3))
    np.testing.assert_array_equal(method(x.astype(dtype)), method(x))


def test_a_clustering_function_may_return_its_objects_in_any_order(people):
    def sorted_by_cluster(d, k):
        return kmed.fastkmed(d, k).cluster.sort_values()

    samples = []
    for algorithm in (sorted_by_cluster, "fastkmed"):
        stats.set_seed(1)
        samples.append(kmed.clustboot(kmed.distmix(people), 3, algorithm, nboot=2))
    pd.testing.assert_frame_equal(*samples)


def test_integer_labels_stay_labels_in_a_silhouette():
    x = pd.DataFrame({"x": [0, 2, 9, 11]}, pd.Index(range(4), name="id"))
    widths = kmed.sil(stats.dist(x), [1, 3], [1, 1, 2, 2]).result
    assert stats.dist(widths).labels == (0, 1, 2, 3)
