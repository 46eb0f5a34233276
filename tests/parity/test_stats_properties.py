"""`stats` against live R, on random tables with ties, duplicate rows and missing values."""

import warnings

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from proxikit import ProxikitError, ProxikitWarning, stats
from proxikit._r.bridge import RError, r_call

pytestmark = pytest.mark.r()

METRICS = ["euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"]
LINKAGES = ["single", "complete", "average", "mcquitty", "median", "centroid", "ward.D", "ward.D2"]
seeds = st.integers(-(2**31) + 1, 2**31 - 1)
kinds = st.sampled_from(["Rejection", "Rounding"])


@st.composite
def tables(draw, missing=False):
    """Few digits make ties, and rows drawn with replacement make duplicates."""
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    rows, columns = draw(st.integers(4, 30)), draw(st.integers(1, 5))
    values = generator.normal(size=(rows, columns)).round(draw(st.sampled_from([0, 1, 12])))
    if missing:
        values[generator.random(values.shape) < draw(st.sampled_from([0, 0.1, 0.3]))] = np.nan
    return values[generator.integers(rows, size=rows)] if draw(st.booleans()) else values


@pytest.mark.parametrize("method", METRICS)
@given(x=tables(missing=True), p=st.sampled_from([0.5, 1, 3]))
def test_dist(method, x, p):
    theirs = r_call("dist(x, method, p = p)", x=x, method=method, p=p)()
    with warnings.catch_warnings(action="ignore", category=ProxikitWarning):
        np.testing.assert_allclose(stats.dist(x, method, p=p).values, theirs, rtol=1e-14)


@pytest.mark.parametrize("method", LINKAGES)
@given(x=tables(missing=True), metric=st.sampled_from(METRICS[:3]))
def test_hclust_and_cutree(method, x, metric):
    x[:, 0] = np.nan_to_num(x[:, 0])  # So that every pair has a distance.
    code = "tree <- hclust(dist(x, metric), method); c(tree, list(cuts = cutree(tree, 1:nrow(x))))"
    theirs = r_call(code, x=x, metric=metric, method=method)()
    tree = stats.hclust(stats.dist(x, metric), method)
    np.testing.assert_array_equal(tree.merge, theirs["merge"])
    np.testing.assert_array_equal(tree.order, theirs["order"])
    np.testing.assert_allclose(tree.height, theirs["height"], rtol=1e-13, atol=1e-14)
    np.testing.assert_array_equal(stats.cutree(tree, np.arange(len(x)) + 1), theirs["cuts"])


@given(x=tables(), method=st.sampled_from(["single", "complete"]), share=st.floats(0, 1))
def test_cutree_at_the_very_height_of_a_merge(x, method, share):
    tree = stats.hclust(stats.dist(x), method)
    height = float(np.quantile(tree.height, share, method="nearest"))
    theirs = r_call("cutree(hclust(dist(x), method), h = h)", x=x, method=method, h=height)()
    np.testing.assert_array_equal(stats.cutree(tree, h=height), theirs)


@pytest.mark.parametrize("replace", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
@given(seed=seeds, kind=kinds, count=st.integers(2, 400), share=st.floats(0, 1))
def test_sample(replace, weighted, seed, kind, count, share):
    size = int(share * count)
    prob = np.random.default_rng(count).integers(1, 4, count).astype(float) if weighted else None
    code = "c(sample(count, size, replace, prob), runif(1))"
    inputs = {"count": count, "size": size, "replace": replace, "prob": prob}
    theirs = r_call(code, seed=seed, sample_kind=kind, **inputs)()
    stats.set_seed(seed, sample_kind=kind)
    ours = [*stats.sample(count, size, replace, prob), *stats.runif(1)]
    np.testing.assert_array_equal(ours, theirs)


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
@pytest.mark.parametrize("algorithm", ["Hartigan-Wong", "Lloyd", "MacQueen"])
@given(x=tables(), k=st.integers(1, 4), nstart=st.sampled_from([1, 3]), seed=seeds, kind=kinds)
def test_kmeans(algorithm, x, k, nstart, seed, kind):
    assume(k < len(np.unique(x + 0.0, axis=0)))
    code = "c(kmeans(x, k, nstart = nstart, algorithm = algorithm), after = runif(1))"
    inputs = {"x": x, "k": k, "nstart": nstart, "algorithm": algorithm}
    theirs = r_call(code, seed=seed, sample_kind=kind, **inputs)()
    stats.set_seed(seed, sample_kind=kind)
    ours = stats.kmeans(x, k, nstart=nstart, algorithm=algorithm)
    np.testing.assert_array_equal(ours.cluster, theirs["cluster"])
    np.testing.assert_allclose(ours.centers, theirs["centers"], atol=1e-13)
    np.testing.assert_allclose(ours.withinss, theirs["withinss"], atol=1e-12)
    assert stats.runif(1) == theirs["after"]


@given(x=tables(missing=True))
def test_kmeans_refuses_missing_values_as_r_does(x):
    x[0, 0] = np.nan
    with pytest.raises(RError):
        r_call("kmeans(x, 2)", x=x)()
    with pytest.raises(ProxikitError, match="missing value in row 1"):
        stats.kmeans(x, 2)
