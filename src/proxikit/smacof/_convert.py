"""Make dissimilarities and weights from other data."""

import math
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from proxikit._base.checks import flag, integer, number, option
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist, SquareDist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, TableLike
from proxikit._base.labels import Matrix, labelled
from proxikit._base.pairing import covers
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.containers import as_frame
from proxikit._data.table import Table, numeric_table, require_non_negative
from proxikit._models.scaling.problem import raised, read_dissimilarities
from proxikit._models.scaling.similarities import (
    ConversionName,
    check_conversion,
    to_dissimilarities,
)


@cites("Mair 2022")
def sim2diss(
    s: DistLike | TableLike, method: ConversionName | float = "corr", to_dist: bool = False
) -> Dist | Matrix:
    """Convert similarities to dissimilarities.

    Parameters
    ----------
    s : table or Dist
        The similarities: square, or rectangular for an unfolding. A `Dist` has a diagonal of zeros.
    method : str or float, default "corr"
        One of the conversions below, or a number from which the similarities are subtracted.
    to_dist : bool, default False
        Keep only the lower triangle.

    Returns
    -------
    Dist or table
        For a square `s`, a `Dist` that holds the whole matrix: `np.asarray` and `to_frame()` show
        R's diagonal and both triangles, and the scaling functions read the lower one. For any
        other `s`, a table like it.

    See Also
    --------
    gravity : Dissimilarities from a table of documents and terms.

    Notes
    -----
    With e the count that independence would give a cell, row sum times column sum over total:

    - "corr": √(1 - s), for correlations.
    - "reverse": min(s) + max(s) - s.
    - "reciprocal": 1 / s. "transition": 1 / √s.
    - "ranks": the rank of -s among all cells.
    - "exp": -log(s / max(s)). "Gaussian": its square root.
    - "cooccurrence": 1 / (1 + s / e). "gravity": √(e / s).
    - "confusion", for proportions, and "membership": 1 - s.
    - "probability": 1 / √arcsin(s).

    Where a formula divides by a similarity of 0, the dissimilarity is missing.

    Examples
    --------
    >>> from proxikit import smacof
    >>> smacof.sim2diss([[0, 6, 2], [6, 0, 4], [2, 4, 0]], method=7).to_frame()
         0    1    2
    0  7.0  1.0  5.0
    1  1.0  7.0  3.0
    2  5.0  3.0  7.0
    """
    table, to_dist = _read_similarities(s), flag(to_dist, "to_dist")
    values = to_dissimilarities(table, check_conversion(method), "s")
    is_square, labels = values.shape[0] == values.shape[1] > 1, table.rows or table.columns
    if to_dist:
        if not is_square:
            raise ProxikitError(
                "to_dist needs a square s, but it is {} × {}.".format(*values.shape)
            )
        return Dist(to_condensed(values.T), labels)
    if is_square and _is_one_mode(table):
        return SquareDist(values, labels)
    return labelled(values, table.rows, table.columns)


def _read_similarities(s: Any) -> Table:
    frame = as_frame(s, "s")
    table = numeric_table(frame, "s", missing=True)
    if table.rows != table.columns and covers(table.columns, table.rows):
        return numeric_table(aligned_pairs(frame, "s", table.rows), "s", missing=True)
    return table


def _is_one_mode(table: Table) -> bool:
    """Tell whether the rows and columns of a square table are the same objects."""
    if table.rows is None or table.columns is None or covers(table.columns, table.rows):
        return True
    return np.allclose(table.values, table.values.T, equal_nan=True)


@cites("Mair 2022")
def dissWeights(
    delta: DistLike,
    type: Literal["unif", "knn", "power", "unifpower"] = "unif",
    k: int | None = None,
    power: float = 0,
) -> Dist:
    """Make weights from the dissimilarities, for use as `weightmat`.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. A missing one gets weight 0.
    type : {"unif", "knn", "power", "unifpower"}, default "unif"
        Weights under which the dissimilarities' histogram is flat; 1 for neighbours and otherwise
        0; a power of the dissimilarities; or the product of the first and the third.
    k : int, optional
        The number of neighbours for "knn". By default a quarter of the objects.
    power : float, default 0
        The exponent for "power" and "unifpower". A negative one stresses small dissimilarities.

    Returns
    -------
    Dist

    See Also
    --------
    smacofSym : Takes the weights.

    Notes
    -----
    For "unif", the pairs with one value share a weight in proportion to the gap up to the next
    larger value, so those with the largest get 0. The weights have a mean of 1.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> smacof.dissWeights(Dist([1, 2, 4]), "power", power=-1).values
    array([1.  , 0.5 , 0.25])
    """
    delta = read_dissimilarities(delta, "delta")
    kind, power = (
        option(type, "type", ("unif", "knn", "power", "unifpower")),
        number(power, "power"),
    )
    present = ~np.isnan(delta.values)
    if not delta.values[present].any():
        raise ProxikitError(
            "All dissimilarities in delta are 0 or missing, so none can be weighted."
        )
    if kind == "knn":
        k = math.ceil(len(delta) / 4) if k is None else k
        near = _nearest(delta, integer(k, "k", at_least=1, at_most=len(delta) - 1))
        return Dist(near * present, delta.labels)
    weights = present.astype(float)
    if kind != "power":
        weights[present] = _flattening(delta.values[present])
    if kind != "unif":
        weights[present] *= raised(delta.values[present], power, "delta", "power")
    return Dist(weights, delta.labels)


def _nearest(delta: Dist, count: int) -> Floats:
    """Mark the pairs in which one is among the other's nearest. Of tied objects the first count."""
    square = np.asarray(delta)
    np.fill_diagonal(square, -1)
    near = np.zeros(square.shape)
    np.put_along_axis(near, np.argsort(square, kind="stable")[:, 1 : count + 1], 1, axis=1)
    return to_condensed(np.maximum(near, near.T))


def _flattening(values: Floats) -> Floats:
    levels, level_of, counts = np.unique(values, return_inverse=True, return_counts=True)
    if len(levels) == 1:
        return np.ones(len(values))
    gaps = np.diff(levels, append=levels[-1]) / np.ptp(levels)
    return (len(values) * gaps / counts)[level_of]


@result
class Gravity(Result):
    """Dissimilarities between terms, from how often they occur together.

    Attributes
    ----------
    gravdiss : Dist
        The dissimilarities, missing for terms that never occur together.
    weightmat : Dist
        0 for those pairs, and otherwise 1.
    co_occ : table of shape (P, P)
        The number of documents with both terms. The diagonal is missing.
    """

    gravdiss: Dist
    weightmat: Dist
    co_occ: Matrix

    def _heading(self) -> str:
        return f"Gravity dissimilarities of {len(self.gravdiss)} terms"

    def _summary(self) -> Mapping[str, Any]:
        return {"gravdiss": self.gravdiss}


@cites("Mair 2014")
def gravity(X: TableLike, lambda_: float = 1) -> Gravity:
    """Compute dissimilarities between terms from the documents that they share.

    Parameters
    ----------
    X : table of shape (documents, P)
        How often each document has each term. Only whether it does counts.
    lambda_ : float, default 1
        The power of the dissimilarities. A larger one stresses the large ones.

    Returns
    -------
    Gravity

    See Also
    --------
    sim2diss : Converts a table of co-occurrences, among others.

    Notes
    -----
    If c_ij documents have both terms i and j, and c_i is the sum of these over all other terms j,
    the dissimilarity is (c_i c_j / c_ij)^(λ/2).

    Examples
    --------
    >>> from proxikit import smacof
    >>> smacof.gravity([[1, 1, 0], [2, 1, 0], [0, 1, 1]], lambda_=2).gravdiss.values.round(9)
    array([ 3., nan,  3.])
    """
    table, power = numeric_table(X, "X"), number(lambda_, "lambda_")
    require_non_negative(table, "X", "It should count how often each term occurs")
    occurs = (table.values > 0).astype(float)
    together = occurs.T @ occurs
    np.fill_diagonal(together, 0)
    if not together.any():
        raise ProxikitError("No row of X has two terms, so there is nothing to compare them by.")
    totals, counts = together.sum(axis=1), to_condensed(together)
    roots = np.sqrt(to_condensed(np.outer(totals, totals)) / np.where(counts > 0, counts, np.nan))
    np.fill_diagonal(together, np.nan)
    return Gravity(
        Dist(raised(roots, power, "X", "lambda_"), table.columns),
        Dist(counts > 0, table.columns),
        labelled(together, table.columns, table.columns),
    )
