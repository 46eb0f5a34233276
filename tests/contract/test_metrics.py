"""A metric's name means one distance, in the estimators, in `assess` and in `large`."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr

from proxikit import ProxikitError, assess, cluster, kmed, large, stats
from proxikit._data.metrics import METRICS
from proxikit.estimators import KMedoids, PowerStressMDS

RNG = np.random.default_rng(1)
COUNTS = pd.DataFrame(RNG.poisson(RNG.gamma(0.7, 6, (14, 9))), columns=list("abcdefghi"))
MIXED = pd.DataFrame(
    {
        "age": RNG.normal(40, 10, 14),
        "town": RNG.choice(["Bern", "Chur", "Zug"], 14),
        "job": RNG.choice(["a", "b", "c", "d"], 14),
        "smokes": RNG.random(14) < 0.4,
        "size": pd.Categorical.from_codes(RNG.choice([0, 1, 3], 14), list("SMLX"), True),
    }
)
WORDS = MIXED.drop(columns="age")
SCIPY = {
    "euclidean": "euclidean", "sqeuclidean": "sqeuclidean", "manhattan": "cityblock",
    "maximum": "chebyshev", "minkowski": "minkowski", "bray": "braycurtis", "cosine": "cosine",
    "correlation": "correlation", "pearson": "correlation",
}  # fmt: skip
HALVES = np.repeat([1, 2], 7)

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")


def defined(metric):
    """Return a table, and its distances by SciPy or by the R-named function that defines them."""
    if metric in SCIPY:
        return COUNTS, squareform(pdist(COUNTS, SCIPY[metric]))
    if metric == "spearman":
        return COUNTS, 1 - spearmanr(COUNTS, axis=1).statistic
    if metric in ("canberra", "binary"):
        return COUNTS, stats.dist(COUNTS, metric)
    if metric == "gower":
        return MIXED, cluster.daisy(MIXED)
    if metric in ("matching", "cooccur"):
        return WORDS, kmed.matching(WORDS, WORDS) if metric == "matching" else kmed.cooccur(WORDS)
    if METRICS[metric].columns == "numbers":
        return COUNTS, kmed.distNumeric(COUNTS, COUNTS, metric)
    return MIXED, kmed.distmix(MIXED, metric)


@pytest.fixture(params=METRICS)
def case(request):
    x, distances = defined(request.param)
    return request.param, x, np.asarray(distances)


@pytest.mark.parametrize("algorithm", ["pam", "sampled"])
def test_in_the_estimators(case, algorithm):
    metric, x, square = case
    model = KMedoids(5, metric=metric, algorithm=algorithm, n_init=1, random_state=1).fit(x)
    to_medoids = square[:, model.medoid_indices_]
    assert model.inertia_ == pytest.approx(to_medoids.min(axis=1).sum())
    # A few rows alone have other ranges and levels, which must not count.
    assert_allclose(model.transform(x[3:6]), to_medoids[3:6], atol=1e-12)


def test_in_a_map(case):
    metric, x, square = case
    found = PowerStressMDS(metric=metric, solver="lbfgs").fit(x).stress_
    expected = PowerStressMDS(metric="precomputed", solver="lbfgs").fit(square).stress_
    assert found == pytest.approx(expected, rel=1e-3)


def test_in_large(case):
    metric, x, square = case
    fit = large.kmedoids(x, 3, metric, nstart=1)
    assert_allclose(fit.distance, square[:, fit.medoid - 1].min(axis=1), atol=1e-12)
    assert np.array_equal(fit.predict(x.iloc[::-1, ::-1]), fit.cluster[::-1])
    widths = np.asarray(cluster.silhouette(HALVES, square).sil_width)
    assert large.silhouette(x, HALVES, metric).avg_width == pytest.approx(widths.mean())


def test_in_assess(case):
    metric, x, square = case
    seen = []
    assess.stability(x, HALVES, lambda d, k: seen.append(d) or np.arange(len(d)) % k, metric, B=1)
    assert_allclose(seen[0], square, atol=1e-12)
    # Each object is a group, so a row is placed with its nearest neighbour.
    nearest = assess.predict(x[:4], x, np.arange(1, 15), metric, stand=False)
    assert_allclose(square[range(4), np.asarray(nearest) - 1], 0, atol=1e-12)


@pytest.mark.parametrize("metric", [*SCIPY, "spearman"])
def test_in_dist(metric):
    assert_allclose(stats.dist(COUNTS, metric), defined(metric)[1], atol=1e-12)


def test_distances_in_several_blocks():
    counts = np.random.default_rng(2).poisson(5, (1500, 4)) + 1.0
    assert_allclose(stats.dist(counts, "bray").values, pdist(counts, "braycurtis"), rtol=1e-13)


@pytest.mark.parametrize("metric", ["correlation", "cosine", "bray", "binary"])
def test_consensus_does_not_standardise_for_a_metric_of_shapes(metric):
    seen = []
    record = lambda d, k: seen.append(d) or np.arange(len(d)) % k  # noqa: E731
    assess.consensus(COUNTS, record, metric, k=2, nsub=2, nref=0)
    assert_allclose(seen[0], stats.dist(COUNTS, metric), atol=1e-12)


@pytest.mark.parametrize(
    ("metric", "row", "fault"),
    [
        ("correlation", [2, 2, 2], "is constant"),
        ("spearman", [2, 2, 2], "is constant"),
        ("cosine", [0, 0, 0], "is all 0"),
        ("bray", [0, 0, 0], "has no counts"),
        ("bray", [1, -1, 3], "has a negative count"),
    ],
)
def test_a_row_without_a_distance_is_named(metric, row, fault):
    x = pd.DataFrame([[1, 2, 3], row, [3, 1, 1]], index=list("abc"))
    with pytest.raises(ProxikitError, match=rf"Row 2 \('b'\) of x {fault}"):
        stats.dist(x, metric)
    with pytest.raises(ProxikitError, match=f"of newdata {fault}"):
        large.kmedoids(x.iloc[::2], 1, metric).predict(x)


@pytest.mark.parametrize("scale", [1e-200, 1e140])
def test_angles_do_not_depend_on_the_unit(scale):
    for metric in ("cosine", "correlation"):
        assert_allclose(stats.dist(COUNTS * scale, metric), defined(metric)[1], atol=1e-12)


@pytest.mark.parametrize("name", ["bray", "pearson", "cosine", "mahalanobis", "jaccard", "kendall"])
def test_no_message_suggests_an_unrelated_metric(name):
    calls = [lambda: cluster.daisy(COUNTS, name), lambda: kmed.distmix(MIXED, name)]
    if name not in METRICS:
        calls += [lambda: stats.dist(COUNTS, name), lambda: large.mds(COUNTS, 2, name)]
        calls += [lambda: assess.consensus(COUNTS, metric=name)]
        calls += [lambda: KMedoids(2, metric=name).fit(COUNTS)]
    for call in calls:
        with pytest.raises(ProxikitError, match="Choose from"):
            call()


def test_a_slip_still_gets_a_guess():
    with pytest.raises(ProxikitError, match="Did you mean 'spearman'"):
        KMedoids(2, metric="spaerman").fit(COUNTS)


def test_the_manual_lists_every_metric():
    page = (Path(__file__).parents[2] / "docs" / "metrics.md").read_text(encoding="utf-8")
    first_cells = re.findall(r"^\| (`.*?) \|", page, re.MULTILINE)
    assert set(re.findall(r"`([\w.]+)`", " ".join(first_cells))) >= set(METRICS)
