"""Distances for numeric, categorical and mixed tables."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from proxikit._algorithms.mixed_distances import (
    COOCCURRENCE,
    MATCHING,
    MIXED_RECIPES,
    NUMERIC_RECIPES,
    Kind,
    Metric,
    Recipe,
)
from proxikit._base.checks import flag, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.inputs import Selection, TableLike
from proxikit._base.labels import Labels, Matrix, label_texts, labelled, labels_of, place
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned_columns
from proxikit._data.containers import as_frame
from proxikit._data.measured import MISSING_REMEDY
from proxikit._data.recipes import kinds_of
from proxikit._data.schema import Schema
from proxikit._data.table import numeric_table, read_table, require_finite
from proxikit._models.tables.kmed_columns import choose_columns


@cites("Budiaji n.d.")
def distNumeric(
    x: TableLike,
    y: TableLike,
    method: Literal["mrw", "ser", "ser.2", "sev", "se"] = "mrw",
    xyequal: bool = True,
) -> Matrix:
    """Compute weighted distances from each row of `x` to each row of `y`.

    Parameters
    ----------
    x, y : table
        Numbers, with a row per object and the same columns, paired by name if they have names.
        Often they are the same table.
    method : {"mrw", "ser", "ser.2", "sev", "se"}
        Absolute differences over the range ("mrw"), or squared differences over the range
        ("ser"), the squared range ("ser.2"), the variance ("sev") or nothing ("se"), summed over
        the columns. A column that does not vary adds nothing.
    xyequal : bool
        Take ranges and variances from `x` alone. Otherwise they come from both tables.

    Returns
    -------
    ndarray or DataFrame
        A row for each row of `x`, and a column for each row of `y`.

    See Also
    --------
    stats.dist : Unweighted distances, with missing values.
    distmix : Numbers together with categories.

    Notes
    -----
    With δ the absolute difference in a column, r its range and s its standard deviation:

        mrw = Σ δ/r,  ser = Σ δ²/r,  ser.2 = Σ δ²/r²,  sev = Σ δ²/s²,  se = Σ δ².

    Examples
    --------
    >>> from proxikit import kmed
    >>> x = [[0, 10], [1, 30], [4, 50]]
    >>> kmed.distNumeric(x, x)
    array([[0.  , 0.75, 2.  ],
           [0.75, 0.  , 1.25],
           [2.  , 1.25, 0.  ]])
    """
    recipe = NUMERIC_RECIPES[option(method, "method", NUMERIC_RECIPES)]
    first, second = _with_same_columns(x, y)
    left, right = numeric_table(first, "x"), numeric_table(second, "y")
    both = np.vstack([left.values, right.values])
    basis = left.values if flag(xyequal, "xyequal") else both
    metric = Metric.fit(basis, np.full(both.shape[1], Kind.NUMERIC), recipe)
    if ignored := [j for j in metric.unweighted if (both[:, j] != both[0, j]).any()]:
        names = label_texts(left.columns, both.shape[1])
        warn(
            f"These columns are constant in x, so they have no scale and are left out: "
            f"{listing(names[j] for j in ignored)}. Set xyequal to false to scale by both tables."
        )
    return labelled(_between(metric, left.values, right.values), left.rows, right.rows)


@cites("Budiaji n.d.")
def matching(x: TableLike, y: TableLike) -> Matrix:
    """Compute the share of columns in which each row of `x` differs from each row of `y`.

    Parameters
    ----------
    x, y : table
        Categories of any type, with a row per object and the same columns.

    Returns
    -------
    ndarray or DataFrame
        A row for each row of `x`, and a column for each row of `y`.

    See Also
    --------
    cooccur : Learns how different two categories are.
    distmix : Categories together with numbers.

    Notes
    -----
    The distance is m / P, where m of the P columns differ.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.matching([["red", "S"], ["blue", "L"]], [["red", "L"]])
    array([[0.5],
           [0.5]])
    """
    first, second = _with_same_columns(x, y)
    left = read_table(first, "x", as_categories="all").as_nominal()
    right = Schema.of(left)._replace(columns=None).encode(second, "y")
    require_finite(left, "x", remedy=MISSING_REMEDY)
    require_finite(right, "y", remedy=MISSING_REMEDY)
    metric = Metric.fit(left.values, kinds_of(left), MATCHING)
    return labelled(_between(metric, left.values, right.values), left.rows, right.rows)


@cites("Ahmad 2007", "Harikumar 2015")
def cooccur(data: TableLike) -> Matrix:
    """Compute Ahmad and Dey's co-occurrence distance between rows of categories.

    Two categories of a column are far apart if they go with different categories of the other
    columns. With one column this is simple matching, and there is a warning.

    Parameters
    ----------
    data : table
        Categories of any type, with a row per object.

    Returns
    -------
    ndarray or DataFrame
        The square matrix of distances.

    See Also
    --------
    matching : Counts every mismatch as 1.
    distmix : Uses this distance in "harikumar" and "ahmad".

    Notes
    -----
    Categories a and b of one column are at the distance

        Σᵥ max(p(v | a), p(v | b)) - 1,

    where v runs over the categories of another column, averaged over the other columns. The
    distance of two rows is the sum over their columns.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.cooccur([[1, 2], [2, 1], [1, 1], [1, 1]])[0].round(3)
    array([0.   , 0.667, 0.333, 0.333])
    """
    table = read_table(data, "data", as_categories="all").as_nominal()
    require_finite(table, "data", remedy=MISSING_REMEDY)
    return _among(table.values, table.rows, kinds_of(table), COOCCURRENCE)


@cites("Gower 1971", "Wishart 2003", "Podani 1999", "Huang 1997", "Harikumar 2015", "Ahmad 2007")
def distmix(
    data: TableLike,
    method: Literal["gower", "wishart", "podani", "huang", "harikumar", "ahmad"] = "gower",
    idnum: Selection | None = None,
    idbin: Selection | None = None,
    idcat: Selection | None = None,
) -> Matrix:
    """Compute distances between rows that mix numbers and categories.

    Parameters
    ----------
    data : table
        A row per object. Only Gower's distance allows missing values: it averages over the
        columns that both rows have.
    method : {"gower", "wishart", "podani", "huang", "harikumar", "ahmad"}
        - "gower": the mean of absolute differences over the range, and of mismatches.
        - "wishart": the root of the mean of squared differences over the variance, and mismatches.
        - "podani": the root of the sum of squared differences over the squared range, and
          mismatches.
        - "huang": squared differences, plus mismatches times the mean standard deviation.
        - "harikumar": absolute differences, plus binary mismatches, plus the co-occurrence
          distance of the categorical columns.
        - "ahmad": squared differences, plus the squared co-occurrence distance of the rest.
    idnum, idbin, idcat : list of int or str, optional
        The numeric, binary and categorical columns, by 1-based position or by name. Columns in
        no list are left out. With no list at all, columns of numbers are numeric, others with at
        most two values are binary, and the rest are categorical.

    Returns
    -------
    ndarray or DataFrame
        The square matrix of distances.

    See Also
    --------
    cluster.daisy : Gower's distance with weights, ordered factors and asymmetric binary columns.
    distNumeric, matching, cooccur : The parts.

    Notes
    -----
    Let δ be the absolute difference in a numeric column, r its range and s its standard deviation.
    Of the P columns, b binary and c categorical ones differ, and C is the co-occurrence distance.

        gower     = (Σ δ/r + b + c) / P
        wishart   = √((Σ δ²/s² + b + c) / P)
        podani    = √(Σ δ²/r² + b + c)
        huang     = Σ δ² + (b + c) mean(s)
        harikumar = Σ δ + b + C(categorical)
        ahmad     = Σ δ² + C(binary and categorical)²

    The order of an ordered factor is ignored, with a warning.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.distmix({"age": [20, 30, 60], "smokes": [True, False, True]})
    array([[0.   , 0.625, 0.5  ],
           [0.625, 0.   , 0.875],
           [0.5  , 0.875, 0.   ]])
    """
    name = option(method, "method", MIXED_RECIPES)
    table, used, kinds = choose_columns(data, "data", (idnum, idbin, idcat))
    if (ordered := table.columns_of("ordinal")).any():
        warn(
            f"distmix ignores the order of these ordered factors: {table.column_listing(ordered)}. "
            "cluster.daisy uses it."
        )
    if name != "gower":
        in_use = np.where(np.isin(np.arange(len(ordered)), used), table.values, 0.0)
        require_finite(replace(table, values=in_use), "data", remedy=MISSING_REMEDY)
    return _among(table.as_nominal().values[:, used], table.rows, kinds, MIXED_RECIPES[name])


def _among(values: Floats, rows: Labels, kinds: Ints, recipe: Recipe) -> Matrix:
    if np.isin(kinds, recipe.cooccurring).sum() == 1:
        warn("Co-occurrence needs two columns of categories, so the one is compared by matching.")
    distances = Metric.fit(values, kinds, recipe).distances(values)
    if np.isnan(values).any(axis=0).all():
        _require_overlap(distances, rows)
    return labelled(distances, rows, rows)


def _between(metric: Metric, rows: Floats, others: Floats) -> Floats:
    return metric.distances(rows, None if np.array_equal(rows, others) else others)


def _require_overlap(distances: Floats, rows: Labels) -> None:
    if (undefined := np.isnan(distances)).any():
        i = int(undefined.sum(axis=1).argmax())
        raise ProxikitError(
            f"Rows {place(rows, i)} and {place(rows, int(undefined[i].argmax()))} of data have no "
            "column in which both have a value, so they have no distance. Leave out the first."
        )


def _with_same_columns(x: TableLike, y: TableLike) -> tuple[pd.DataFrame, pd.DataFrame]:
    left = as_frame(x, "x")
    right = aligned_columns(as_frame(y, "y"), "y", labels_of(left.columns))
    if left.shape[1] != right.shape[1]:
        raise ProxikitError(
            f"x and y must have the same columns, but x has {left.shape[1]} and y has "
            f"{right.shape[1]}."
        )
    return left, right
