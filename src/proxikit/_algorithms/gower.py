"""Gower's dissimilarity, and sums over the columns that two incomplete rows share.

Each pair's terms are added in column order, so that the results are those of R's `cluster` to the
last bit. The speed comes from computing many pairs side by side.
"""

import numpy as np

from proxikit._algorithms.tiles import TILE, Pairs, fill_pairs, load_tile, target_of
from proxikit._base.arrays import kernel_ready
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

# A column's term: |x - y|; x ≠ y; |x - y|, but left out where both are 0; (x - y)².
INTERVAL, NOMINAL, ASYMMETRIC, SQUARED = range(4)


def gower(
    left: Floats, right: Floats | None, kinds: Ints, weights: Floats, scale: float = 0.0
) -> Floats:
    """Return each pair's weighted mean term: NaN where no column counts.

    Without `right`, they are the condensed pairs of `left`. With a `scale`, a pair gets the sum of
    its terms times `scale` / (the sum of their weights).
    """
    return fill_pairs(_gower_rows, left, right, kinds, weights, scale, cost=2)


def incomplete_distances(x: Floats, metric: str, weights: Floats | None = None) -> Floats:
    """Return "euclidean", "sqeuclidean" or "manhattan" distances between rows with NaN in them.

    Unlike `distances.pairwise`, it rounds the scaling to all P columns as R's `cluster` does. A
    column of weight 2 counts as two columns.
    """
    weights = np.ones(x.shape[1]) if weights is None else weights
    kinds = np.full(len(weights), INTERVAL if metric == "manhattan" else SQUARED)
    sums = gower(kernel_ready(x), None, kinds, weights, float(weights.sum()))
    return np.sqrt(sums, out=sums) if metric == "euclidean" else sums


@kernel
def _gower_rows(
    start: int, stop: int, pairs: Pairs, kinds: Ints, weights: Floats, scale: float
) -> None:
    length = min(TILE, stop - start)
    tile, sums, counts = np.empty((len(kinds), length)), np.empty(length), np.empty(length)
    for first in range(start, stop, TILE):
        count = min(TILE, stop - first)
        for i in range(load_tile(pairs, first, count, tile)):
            skip, target = target_of(pairs, i, first, count)
            for j in range(count):
                sums[j] = counts[j] = 0.0
            for k in range(len(kinds)):
                _add_terms(
                    pairs.left[i, k], tile[k, skip:count], kinds[k], weights[k], sums, counts
                )
            for j in range(len(target)):
                target[j] = sums[j] * (scale / counts[j]) if scale else sums[j] / counts[j]


@kernel(inline=True)
def _add_terms(
    own: float, others: Floats, kind: int, weight: float, sums: Floats, counts: Floats
) -> None:
    # Every comparison with NaN is false, so a missing value adds to neither sum.
    if kind == NOMINAL:
        for j in range(len(others)):
            gap = abs(others[j] - own)
            sums[j] += weight if gap > 0 else 0.0
            counts[j] += weight if gap >= 0 else 0.0
    elif kind == SQUARED:
        for j in range(len(others)):
            gap = (others[j] - own) ** 2
            sums[j] += weight * gap if gap >= 0 else 0.0
            counts[j] += weight if gap >= 0 else 0.0
    else:
        least = 0.5 if kind == ASYMMETRIC and own == 0 else 0.0
        for j in range(len(others)):
            gap = abs(others[j] - own)
            sums[j] += weight * gap if gap >= least else 0.0
            counts[j] += weight if gap >= least else 0.0
