"""Correlations between the columns of a table, each from the rows that both columns have."""

import numpy as np

from proxikit._algorithms.long_double import column_means
from proxikit._base.typing import Floats

CORRELATIONS = ("pearson", "spearman", "kendall")


def correlations(values: Floats, method: str) -> Floats:
    """Return the (P, P) correlations of an (N, P) table. A constant column's are NaN."""
    with np.errstate(all="ignore"):
        if method == "kendall":
            matrix = _kendall(values)
        elif not np.isnan(values).any():
            matrix = _complete(values, method)
        else:
            matrix = _pairwise(values, method)
    return np.clip(matrix, -1, 1)


def pearson(x: Floats, y: Floats | None = None) -> Floats:
    """Return the (P, Q) correlations of the columns of `x` with those of `y`, or its own.

    A column that is constant or has a NaN gives NaN.
    """
    left = _unit_deviations(x)
    return np.clip(left.T @ (left if y is None else _unit_deviations(y)), -1, 1)


@np.errstate(invalid="ignore", divide="ignore")
def _unit_deviations(x: Floats) -> Floats:
    deviations = np.where(np.ptp(x, axis=0) == 0, 0.0, x - column_means(x))
    deviations /= np.abs(deviations).max(axis=0)  # So that the squares are of a usual size.
    return deviations / np.sqrt(np.square(deviations).sum(axis=0))


def _complete(values: Floats, method: str) -> Floats:
    if method == "spearman":
        from scipy.stats import rankdata

        values = rankdata(values, axis=0)
    return pearson(values) if len(values) else np.full((values.shape[1],) * 2, np.nan)


def _pairwise(values: Floats, method: str) -> Floats:
    """Correlate at once all the columns that lack the same rows, and so on for each two kinds."""
    patterns, kinds = np.unique(~np.isnan(values.T), axis=0, return_inverse=True)
    members = [np.flatnonzero(kinds.ravel() == kind) for kind in range(len(patterns))]
    matrix = np.empty((values.shape[1],) * 2)
    for one, first in enumerate(members):
        for other, second in enumerate(members[: one + 1]):
            shared = values[patterns[one] & patterns[other]][:, np.concatenate([first, second])]
            block = _complete(shared, method)[: len(first), len(first) :]
            matrix[np.ix_(first, second)], matrix[np.ix_(second, first)] = block, block.T
    return matrix


def _kendall(values: Floats) -> Floats:
    """Return tau-b: the cosine between two columns' signs of the differences between rows."""
    concordance, untied = np.zeros((2, values.shape[1], values.shape[1]))
    for row in range(1, len(values)):
        signs = np.sign(values[row] - values[:row])
        present, signs = ~np.isnan(signs), np.nan_to_num(signs)
        concordance += signs.T @ signs
        untied += np.abs(signs).T @ present
    return concordance / np.sqrt(untied * untied.T)
