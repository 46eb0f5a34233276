"""Gower's dissimilarity, and sums over the columns that two incomplete rows share.

Each pair's terms are added in column order, so that the results are those of R's `cluster` to the
last bit. The speed comes from computing many pairs side by side.
"""

from typing import NamedTuple

import numpy as np

from proxikit._base.compile import kernel
from proxikit._base.condensed import empty_condensed, row_offset
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

# A column's term: |x - y|; x ≠ y; |x - y|, but left out where both are 0; (x - y)².
INTERVAL, NOMINAL, ASYMMETRIC, SQUARED = range(4)
_BLOCK = 256


class CodedColumns(NamedTuple):
    #: Shape (P, N), a row per variable, with NaN where a value is missing.
    values: Floats
    #: Shape (P,): each variable's kind of term, and its weight.
    kinds: Ints
    weights: Floats


def gower(columns: CodedColumns, scale: float = 0.0) -> Floats:
    """Return each pair's weighted mean term, condensed: NaN where no column counts.

    With a `scale`, it is the sum of the terms times `scale` / (the sum of their weights).
    """
    width, size = columns.values.shape
    out = empty_condensed(size, "Computing dissimilarities")
    for_rows(_all_pairs, size, columns, scale, out, work=size * size * width, triangle=True)
    return out


def incomplete_distances(x: Floats, metric: str, weights: Floats | None = None) -> Floats:
    """Return "euclidean", "sqeuclidean" or "manhattan" distances between rows with NaN in them.

    Unlike `distances.pairwise`, it rounds the scaling to all P columns as R's `cluster` does. A
    column of weight 2 counts as two columns.
    """
    weights = np.ones(x.shape[1]) if weights is None else weights
    kinds = np.full(len(weights), INTERVAL if metric == "manhattan" else SQUARED)
    sums = gower(CodedColumns(np.ascontiguousarray(x.T), kinds, weights), float(weights.sum()))
    return np.sqrt(sums, out=sums) if metric == "euclidean" else sums


@kernel
def _all_pairs(start: int, stop: int, columns: CodedColumns, scale: float, out: Floats) -> None:
    size, scratch = columns.values.shape[1], np.empty((2, _BLOCK))
    for left in range(start + 1, size, _BLOCK):
        right = min(left + _BLOCK, size)
        for i in range(start, min(stop, right - 1)):
            first, offset = max(left, i + 1), row_offset(size, i)
            compare_objects(columns, i, first, scale, scratch, out[offset + first : offset + right])


@kernel
def compare_objects(
    columns: CodedColumns, i: int, first: int, scale: float, scratch: Floats, out: Floats
) -> None:
    """Fill `out` with the dissimilarities from object `i` to the objects from `first` on."""
    count, sums, weights = len(out), scratch[0], scratch[1]
    for j in range(count):
        sums[j] = weights[j] = 0.0
    for column in range(len(columns.kinds)):
        own, others = columns.values[column, i], columns.values[column, first : first + count]
        kind, weight = columns.kinds[column], columns.weights[column]
        # Every comparison with NaN is false, so a missing value adds to neither sum.
        if kind == NOMINAL:
            for j in range(count):
                gap = abs(others[j] - own)
                sums[j] += weight if gap > 0 else 0.0
                weights[j] += weight if gap >= 0 else 0.0
        elif kind == SQUARED:
            for j in range(count):
                gap = (others[j] - own) ** 2
                sums[j] += weight * gap if gap >= 0 else 0.0
                weights[j] += weight if gap >= 0 else 0.0
        else:
            least = 0.5 if kind == ASYMMETRIC and own == 0 else 0.0
            for j in range(count):
                gap = abs(others[j] - own)
                sums[j] += weight * gap if gap >= least else 0.0
                weights[j] += weight if gap >= least else 0.0
    for j in range(count):
        out[j] = sums[j] * (scale / weights[j]) if scale else sums[j] / weights[j]
