"""Slips that would otherwise give a plausible answer to another question."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from proxikit import (
    ProxikitError,
    ProxikitWarning,
    assess,
    chemometrics,
    cluster,
    large,
    smacof,
    smacofx,
    stats,
    stops,
)

X = np.random.default_rng(1).normal(size=(8, 3))
D = stats.dist(X)


@pytest.mark.parametrize(
    "function",
    [
        cluster.diana,
        cluster.daisy,
        chemometrics.cluster_observations,
        assess.consensus,
        large.mds,
        *(partial(each, k=2) for each in (cluster.pam, cluster.clara, large.kmedoids)),
    ],
)
def test_a_matrix_of_distances_is_not_taken_for_data(function):
    with pytest.raises(ProxikitError, match="looks like a matrix of distances"):
        function(np.asarray(D))


@pytest.mark.parametrize("function", [smacof.mds, smacof.torgerson, smacofx.rStressMin])
def test_similarities_and_asymmetric_matrices_are_not_scaled_as_they_are(function):
    with pytest.raises(ProxikitError, match=r"similarities.*sim2diss"):
        function(np.exp(-np.asarray(D)))
    lopsided = np.asarray(D) + np.tri(len(D), k=-1)
    with pytest.raises(ProxikitError, match=r"not symmetric.*as_dist"):
        function(lopsided)


def test_a_power_leaves_another_named_distance_alone_and_says_so():
    with pytest.warns(ProxikitWarning, match="Minkowski"):
        assert np.array_equal(stats.dist(X, "euclidean", p=3).values, stats.dist(X).values)


def test_duplicates_are_not_split_when_only_distances_are_given():
    d = stats.dist([1, 5, 1, 9, 5, 1])
    assert chemometrics.cluster_observations(d, k=3).cluster.tolist() == [1, 2, 1, 3, 2, 1]
    with pytest.raises(ProxikitError, match="only 3 distinct objects"):
        chemometrics.cluster_observations(d, k=4)


def test_faithfulness_asks_for_the_dissimilarities_that_a_fit_lacks():
    with pytest.raises(ProxikitError, match="obsdiss"):
        stops.stoploss(SimpleNamespace(conf=X, stress_m=0.1), structures="cfaithfulness")


def test_shepardness_takes_the_result_of_a_search():
    found = stops.stops(D, lower=1, upper=2, itmax=1, solver="lbfgs")
    assert stops.c_shepardness(found) == stops.c_shepardness(found.fit)
