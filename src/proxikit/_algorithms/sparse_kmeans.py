"""Witten and Tibshirani's sparse k-means: clusters and feature weights, improved in turn."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from proxikit._algorithms import kmeans
from proxikit._algorithms.long_double import column_means, column_totals
from proxikit._algorithms.medoids.pam import first_appearances
from proxikit._algorithms.sparse_weights import bounded_weights, score_unit
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats, Ints

_RESTARTS = 10


class WeightedClusters(NamedTuple):
    #: Shape (P,), of unit length.
    weights: Floats
    #: Shape (N,), from 0.
    clusters: Ints
    #: Shape (P,): each feature's sums of squares within and between the clusters.
    within: Floats
    between: Floats
    #: `weights @ between` after each iteration.
    criteria: Floats
    #: The data's unit was so small that R's search would have missed the bound.
    rescaled: bool


def fit_bounds(
    x: Floats, clusters: Ints, bounds: Sequence[float], most_iterations: int, stream: RandomStream
) -> Iterator[WeightedClusters]:
    """Yield a fit for each bound on the weights' sum. Each starts from the clusters of the last."""
    width, count = x.shape[1], int(clusters.max()) + 1
    total = _squares(x)
    for bound in bounds:
        stream.uniform(2 * width)  # R draws a normal per feature, to no effect.
        weights, criteria = np.full(width, width**-0.5), []
        for iteration in range(most_iterations):
            if iteration:
                clusters = _reassign(x, weights, clusters, count, stream)
            within = np.sum([_squares(x[clusters == c]) for c in first_appearances(clusters)], 0)
            between = total - within
            unit = score_unit(between)
            before, weights = weights, bounded_weights(between / unit, bound)
            criteria.append(weights @ between)
            if np.abs(weights - before).sum() <= 1e-4 * before.sum():
                break
        yield WeightedClusters(weights, clusters, within, between, np.array(criteria), unit < 1)


def _squares(x: Floats) -> Floats:
    return column_totals(np.square(x - column_means(x)))


def _reassign(x: Floats, weights: Floats, clusters: Ints, count: int, stream: RandomStream) -> Ints:
    """Run k-means on the weighted features: from the clusters' means, unless one would be empty."""
    used = np.flatnonzero(weights)
    weighted = np.ascontiguousarray(x[:, used] * np.sqrt(weights[used]))
    centres = np.array([column_means(weighted[clusters == c]) for c in first_appearances(clusters)])
    nearest = np.zeros(len(x), np.int64)
    kmeans.assign(weighted, centres, nearest)
    if len(np.unique(nearest)) == count:
        return kmeans.fit(weighted, centres).cluster
    return kmeans.fit_random(weighted, count, stream, _RESTARTS).cluster
