import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from proxikit import ProxikitError, kmed, stats

ALGORITHMS = [kmed.fastkmed, kmed.rankkmed, kmed.inckmed, kmed.skm]


def plain_alternation(square, medoids):
    while True:
        clusters = square[:, medoids].argmin(axis=1)
        members = [np.flatnonzero(clusters == cluster) for cluster in range(len(medoids))]
        updated = [own[square[np.ix_(own, own)].sum(axis=1).argmin()] for own in members]
        if updated == medoids:
            return medoids, clusters
        medoids = updated


def test_the_vignettes_results_come_from_one_stream(iris_distances):
    d = stats.as_matrix(stats.as_dist(iris_distances))  # The vignette names its rows.
    stats.set_seed(1)
    fits = [
        kmed.fastkmed(d, 3, iterate=50),
        kmed.fastkmed(d, 3, iterate=50, init=stats.sample(150, 3)),
        kmed.rankkmed(d, 3, m=10, iterate=50),
        kmed.inckmed(d, 3, iterate=50),
        kmed.skm(d, 3, seeding=50),
    ]
    assert [fit.medoid.tolist() for fit in fits] == [
        [8, 95, 148], [100, 148, 8], [3, 50, 55], [8, 56, 113], [8, 113, 56],
    ]  # fmt: skip
    sums = [48.76718, 48.8411, 65.20221, 48.44091, 48.44091]  # It prints three of them 3 lower.
    assert [fit.minimum_distance for fit in fits] == pytest.approx(sums, abs=5e-6)


@pytest.mark.parametrize("seed", range(4))
def test_running_sums_find_the_medoids_that_fresh_sums_do(seed):
    x = np.random.default_rng(seed).normal(size=(400, 2))
    x[-1] *= 1e12 if seed == 3 else 1
    square = cdist(x, x)
    medoids, clusters = plain_alternation(square, list(range(6)))
    fit = kmed.fastkmed(square, 6, iterate=100, init=range(1, 7))
    np.testing.assert_array_equal(fit.medoid - 1, medoids)
    np.testing.assert_array_equal(fit.cluster - 1, clusters)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 2)), min_size=3, max_size=12))
def test_every_k_up_to_the_number_of_distinct_rows_works(algorithm, rows):
    square, distinct = cdist(rows, rows), len(set(rows))
    stats.set_seed(len(rows))
    for k in range(1, distinct + 1):
        fit = algorithm(square, k)
        assert len({rows[medoid - 1] for medoid in fit.medoid}) == k
        assert fit.cluster[fit.medoid - 1].tolist() == list(range(1, k + 1))
        own = square[np.arange(len(rows)), fit.medoid[fit.cluster - 1] - 1]
        np.testing.assert_array_equal(own, square[:, fit.medoid - 1].min(axis=1))
        assert fit.total_distance == pytest.approx(own.sum())
    with pytest.raises(ProxikitError, match=f"there are only {distinct}"):
        algorithm(square, distinct + 1)


def test_rankkmed_parts_medoids_that_are_duplicates():
    x = np.array([0, 0, 0, 0, 5, 5, 5, 9])
    for seed in range(20):
        stats.set_seed(seed)
        fit = kmed.rankkmed(stats.dist(x), 3, m=2)
        assert sorted(x[fit.medoid - 1]) == [0, 5, 9]


def test_alpha_decides_whether_an_outlier_may_be_a_medoid():
    d = stats.dist([0, 1, 2, 3, 10, 11, 12, 13, 14, 60])
    assert 10 not in kmed.inckmed(d, 2).medoid
    assert 10 in kmed.inckmed(d, 2, alpha=10).medoid
    np.testing.assert_array_equal(kmed.inckmed(d, 2).medoid, kmed.inckmed(d, 2, alpha=1.1).medoid)


def test_labels_travel_and_may_name_the_start(people):
    d = kmed.distmix(people)
    fit = pickle.loads(pickle.dumps(kmed.fastkmed(d, 2, init=["p3", "p8"])))
    pd.testing.assert_series_equal(
        fit.cluster, kmed.fastkmed(stats.as_dist(d), 2, 10, [4, 9]).cluster
    )
    assert list(fit.cluster.index) == list(people.index)
    assert fit.medoid_label == list(people.index[fit.medoid - 1])
    assert fit.medoid_label[0] in repr(fit)


def test_restarts_do_not_depend_on_the_threads(monkeypatch):
    d, fits = stats.dist(np.random.default_rng(1).integers(9, size=(1000, 3))), []
    for threads in "13":
        monkeypatch.setenv("PROXIKIT_NUM_THREADS", threads)
        stats.set_seed(2)
        fits.append([*kmed.skm(d, 4, seeding=5).cluster, *stats.runif(1)])
    assert fits[0] == fits[1]


def test_no_function_holds_more_than_three_square_arrays():
    x = np.random.default_rng(1).integers(4, size=(700, 4))
    d, fit = stats.dist(x), kmed.fastkmed(stats.dist(x), 3)
    calls = [lambda f=f: f(d, 3) for f in ALGORITHMS] + [
        lambda: kmed.distmix(x, "ahmad", idnum=1, idcat=[2, 3, 4]),
        lambda: kmed.sil(d, fit.medoid, fit.cluster),
        lambda: kmed.consensusmatrix(kmed.clustboot(d, 3, nboot=5), 3),
    ]
    for call in calls:
        call()  # Compiling allocates too.
        tracemalloc.start()
        call()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 3 * 8 * len(x) ** 2


@pytest.mark.parametrize(
    ("algorithm", "arguments", "message"),
    [
        (kmed.fastkmed, {"init": [0, 1]}, "1-based"),
        (kmed.fastkmed, {"init": [2, 2]}, "object 2 twice"),
        (kmed.rankkmed, {"init": [1]}, "lists 1"),
        (kmed.rankkmed, {"m": 1}, "m must be at least 2"),
        (kmed.inckmed, {"alpha": 0}, "alpha must be greater"),
        (kmed.skm, {"seeding": 0}, "seeding must be at least 1"),
        (kmed.skm, {"iterate": 1.5}, "iterate must be a whole number"),
    ],
)
def test_bad_arguments_are_explained(iris_distances, algorithm, arguments, message):
    with pytest.raises(ProxikitError, match=message):
        algorithm(iris_distances, 2, **arguments)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_distances_that_overflow_are_refused(algorithm):
    with pytest.raises(ProxikitError, match="too large"):
        algorithm(1e308 * (1 - np.eye(5)), 2)
