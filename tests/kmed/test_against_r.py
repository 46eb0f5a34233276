"""Live comparisons, on data whose ties are settled by the last bit of a sum."""

import numpy as np
import pytest
from scipy.spatial.distance import squareform

from proxikit import kmed, stats


@pytest.fixture
def r():
    from proxikit._r.bridge import r_call

    return lambda code, **inputs: r_call(code, **inputs)()


def rounded(seed):
    return np.random.default_rng(seed).integers(-4, 5, size=(60, 3)) / 10


@pytest.mark.r("kmed")
@pytest.mark.parametrize("method", ["mrw", "ser", "ser.2", "sev", "se"])
def test_pairs_that_tie_in_r_tie_here(r, method):
    x = rounded(1)
    theirs = r(f"kmed::distNumeric(x, x, '{method}')", x=x)
    np.testing.assert_array_equal(kmed.distNumeric(x, x, method), theirs)


@pytest.mark.r("kmed")
@pytest.mark.parametrize("name", ["fastkmed", "rankkmed", "inckmed", "skm"])
def test_the_same_seed_gives_rs_medoids(r, name):
    for seed in range(8):
        d, k = stats.as_dist(kmed.distNumeric(rounded(seed), rounded(seed))), 2 + seed % 4
        theirs = r(f"c(kmed::{name}(d, {k}), following = runif(1))", seed=seed, d=d)
        stats.set_seed(seed)
        fit = getattr(kmed, name)(d, k)
        assert stats.runif(1) == theirs["following"]
        medoids = theirs["medoid"].astype(int)
        if name == "skm" and fit.minimum_distance < d[medoids - 1].min(axis=0).sum() - 1e-9:
            continue  # R has kept a worse run.
        np.testing.assert_array_equal(fit.medoid, medoids)
        np.testing.assert_array_equal(fit.cluster, theirs["cluster"])
        assert round(fit.minimum_distance - theirs["minimum_distance"][0], 12) in (0, k)


@pytest.mark.r("cluster")
def test_gower_with_missing_values_is_daisys(r, people):
    table = people.drop(columns="smokes").astype({"owns": "category", "town": "category"})
    table = table.mask(np.random.default_rng(1).random(table.shape) < 0.1)
    theirs = r('cluster::daisy(x, metric = "gower")', x=table)
    np.testing.assert_allclose(squareform(kmed.distmix(table)), theirs, atol=1e-14)
