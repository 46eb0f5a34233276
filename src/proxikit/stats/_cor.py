"""Correlations."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from proxikit._algorithms.correlations import pearson
from proxikit._algorithms.standardise import varies
from proxikit._base.checks import option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.inputs import TableLike
from proxikit._base.labels import Matrix, label_texts, labelled
from proxikit._base.memory import require_memory
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_pairs
from proxikit._data.containers import native
from proxikit._data.table import Table, numeric_table
from proxikit._data.vectors import row_labels

Use: TypeAlias = Literal[
    "everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs"
]
Coefficient: TypeAlias = Literal["pearson", "kendall", "spearman"]


@cites("Kendall 1938")
def cor(
    x: TableLike | Dist,
    y: TableLike | Dist | None = None,
    use: Use = "everything",
    method: Coefficient = "pearson",
) -> Matrix | float:
    """Correlate the columns of a table with each other, or with those of another.

    Parameters
    ----------
    x : table, vector or Dist
        Numbers, with a row per object. A `Dist` is the vector of its pairs.
    y : table, vector or Dist, optional
        The same objects, paired by label if both have labels. By default, `x`.
    use : {"everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs"}
        A missing value makes its column's correlations NaN, or is an error, or leaves out its row
        everywhere (if none is left: an error, or NaN), or leaves it out of that pair of columns.
    method : {"pearson", "kendall", "spearman"}
        The coefficient.

    Returns
    -------
    ndarray, DataFrame or float
        The columns of `x` by those of `y`, or one number for two vectors. A constant column gives
        NaN, with a warning.

    See Also
    --------
    cophenetic : Its correlation with the distances measures how well a tree fits them.

    Notes
    -----
    Pearson's r = Σ(x - x̄)(y - ȳ) / √(Σ(x - x̄)² Σ(y - ȳ)²). Spearman's coefficient is r of the
    ranks, with ties averaged. Kendall's τ-b = Σ s t / √(Σ s² Σ t²) over the pairs of objects,
    where s and t are the signs of their differences in x and y.

    Examples
    --------
    >>> from proxikit import stats
    >>> d = stats.dist([1, 2, 6, 9])
    >>> round(stats.cor(d, stats.cophenetic(stats.hclust(d, "average"))), 4)
    0.8367
    """
    rule, coefficient = (
        option(use, "use", get_args(Use)),
        option(method, "method", get_args(Coefficient)),
    )
    x, y = native(x), native(y)
    if y is None and _is_vector(x):
        raise ProxikitError("x is one vector. Give a table of several columns, or y too.")
    if isinstance(x, Dist):
        y = aligned_pairs(y, "y", x.labels) if isinstance(y, Dist) else y
    else:
        y = aligned(y, "y", row_labels(x))
    missing = rule != "all.obs"
    left = _read(x, "x", missing)
    right = left if y is None else _read(y, "y", missing)
    if len(left.values) != len(right.values):
        raise ProxikitError(f"x has {len(left.values)} rows, but y has {len(right.values)}.")
    found = _correlations(left, None if y is None else right, rule, coefficient)
    if y is not None and _is_vector(x) and _is_vector(y):
        return float(found[0, 0])
    return labelled(found, left.columns, right.columns)


def _is_vector(x: Any) -> bool:
    if isinstance(x, list | tuple):
        return not any(isinstance(entry, list | tuple | np.ndarray) for entry in x)
    return isinstance(x, Dist) or (not isinstance(x, Mapping) and np.ndim(x) <= 1)


def _read(x: Any, name: str, missing: bool) -> Table:
    table = numeric_table(x.values if isinstance(x, Dist) else x, name, missing=missing, min_rows=2)
    return replace(table, columns=None) if _is_vector(x) else table


def _correlations(left: Table, right: Table | None, rule: str, coefficient: str) -> Floats:
    width = left.values.shape[1]
    both = left.values if right is None else np.hstack([left.values, right.values])
    others = slice(0, width) if right is None else slice(width, None)
    require_memory(
        24 * both.shape[1] ** 2, f"Correlating {both.shape[1]:,} columns", "Use fewer columns"
    )
    if rule in ("complete.obs", "na.or.complete"):
        both = both[~np.isnan(both).any(axis=1)]
        if not len(both) and rule == "complete.obs":
            raise ProxikitError("No row is complete. Try use='pairwise.complete.obs'.")
        if len(both) < 2:
            return np.full((width, both[:, others].shape[1]), np.nan)
    constant, gaps = np.flatnonzero(~varies(both)), np.isnan(both).any(axis=0)
    _warn_of_constants(constant, left, right)
    pairwise = rule == "pairwise.complete.obs"
    if coefficient == "kendall" or (pairwise and gaps.any()):
        largest = np.fmax.reduce(np.abs(both), axis=0)
        usual = np.ldexp(both, -np.frexp(largest)[1])  # Squares neither overflow nor vanish.
        found = pd.DataFrame(usual).corr(coefficient, min_periods=2).to_numpy(copy=True)
        undefined = constant if pairwise else np.union1d(constant, np.flatnonzero(gaps))
        found[undefined] = found[:, undefined] = np.nan
        found = found[:width, others]
    else:
        both = pd.DataFrame(both).rank().to_numpy() if coefficient == "spearman" else both
        found = pearson(both[:, :width], None if right is None else both[:, others])
    if right is None:  # As in R, only the pairwise rule leaves a gap on the diagonal.
        np.fill_diagonal(found, np.where(pairwise & np.isnan(found.diagonal()), np.nan, 1))
    return found


def _warn_of_constants(columns: np.ndarray, left: Table, right: Table | None) -> None:
    names = [
        f"{text} of {name}"
        for name, table in (("x", left), ("y", right))
        if table is not None
        for text in label_texts(table.columns, table.values.shape[1])
    ]
    if columns.size:
        constant = listing(names[j] for j in columns)
        warn(f"These columns do not vary, so their correlations are NaN: {constant}.")
