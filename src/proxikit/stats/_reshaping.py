"""Tables transposed, joined, converted or freed of missing values, with their labels."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.inputs import TableLike
from proxikit._base.labels import (
    Labels,
    Matrix,
    Vector,
    label_index,
    label_texts,
    labelled,
    labels_of,
)
from proxikit._base.pairing import covers
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame, native
from proxikit._data.table import is_numeric, real_values


def as_matrix(x: TableLike | Dist) -> Matrix:
    """Turn a table, a vector or a `Dist` into a matrix, whose cells are all of one type.

    Parameters
    ----------
    x : table, vector or Dist
        All numbers and truth values, or all texts and categories. A vector becomes one column. A
        `Dist` becomes the square matrix, labelled 1, 2, ... if it has no labels, as in R.

    Returns
    -------
    ndarray or DataFrame
        A frame if there are labels to keep.

    See Also
    --------
    as_dist : The way back from a square matrix.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.as_matrix(stats.dist([1, 4]))
         1    2
    1  0.0  3.0
    2  3.0  0.0
    """
    if isinstance(x := native(x), Dist):
        labels = x.labels or range(1, len(x) + 1)
        return labelled(np.asarray(Dist(x.values)), labels, labels)
    return labelled(*_cells(x))


def t(x: TableLike) -> Matrix:
    """Transpose a table, so that its variables become the objects.

    Parameters
    ----------
    x : table or vector
        All numbers and truth values, or all texts and categories. A vector becomes one row.

    Returns
    -------
    ndarray or DataFrame
        A frame if there are labels to keep.

    See Also
    --------
    cor : `cor(t(x))` correlates the objects.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.t([[1, 2, 3], [4, 5, 6]]).shape
    (3, 2)
    """
    cells, rows, columns = _cells(x)
    return labelled(cells.T, columns, rows)


def na_omit(object: TableLike) -> Vector | Matrix:
    """Leave out the rows that have a missing value.

    Parameters
    ----------
    object : table or vector
        Columns of any type.

    Returns
    -------
    table or vector
        The complete rows. Those of a frame or Series without labels are labelled with their
        former numbers, from 1. An array stays an array.

    See Also
    --------
    dist : Leaves a missing value out of its pairs only.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.na_omit({"age": [30, None, 50], "job": ["a", "b", "c"]})
        age job
    1  30.0   a
    3  50.0   c
    """
    if isinstance(object := native(object), Dist):
        raise ProxikitError("object holds distances. Leave out rows of the data, before dist.")
    frame = as_frame(object, "object")
    complete = frame.notna().all(axis=1).to_numpy()
    if not complete.any():
        names = label_texts(labels_of(frame.columns), frame.shape[1])
        raise ProxikitError(
            "Every row of object has a missing value. Leave out the columns with most of them "
            f"first, such as {listing([names[int(frame.isna().sum().to_numpy().argmax())]])}."
        )
    if not isinstance(object, pd.DataFrame | pd.Series | Mapping):
        cells = frame.iloc[complete].to_numpy()
        return cells[:, 0] if np.ndim(object) == 1 else cells
    table = object if isinstance(object, pd.Series) else frame
    if labels_of(table.index) is None:
        table = table.set_axis(label_index(range(1, len(table) + 1)), axis=0)
    return table.iloc[complete]


def cbind(*parts: TableLike | float | str, **named: TableLike | float | str) -> Matrix:
    """Put tables and vectors side by side.

    Parameters
    ----------
    parts : table, vector or single value
        Each has a row per object, and a single value is repeated. Parts with row labels are
        paired by label, and keep the rows of the first one that all the others cover.
    **named : table, vector or single value
        Further parts. A vector's column is called by its keyword.

    Returns
    -------
    ndarray or DataFrame
        An array if all parts are numbers without labels. Otherwise a frame, in which columns keep
        their types, and those without a name are called by their number.

    See Also
    --------
    as_matrix : Gives all cells one type.

    Examples
    --------
    >>> import pandas as pd
    >>> from proxikit import stats
    >>> stats.cbind(age=pd.Series({"ann": 30, "bob": 50}), job=pd.Series({"bob": "x", "ann": "y"}))
         age job
    ann   30   y
    bob   50   x
    """
    given = [(f"Part {i}", None, part) for i, part in enumerate(parts, 1)]
    given += [(key, key, part) for key, part in named.items()]  # type: ignore[misc]
    given = [(name, key, native(part)) for name, key, part in given if part is not None]
    whole = [as_frame(part, name) for name, _, part in given if not np.isscalar(part)]
    if not whole:
        raise ProxikitError("cbind needs at least one table or vector, to set the number of rows.")
    rows = _common_rows(whole)
    size = len(rows) if rows else len(whole[0])
    columns: list[pd.Series] = []
    headings: list[Any] = []
    for name, keyword, part in given:
        frame = as_frame([part] * size if np.isscalar(part) else aligned(part, name, rows), name)
        if len(frame) != size:
            raise ProxikitError(f"{name} has {len(frame)} rows, but the others have {size}.")
        own = labels_of(frame.columns) or [None] * frame.shape[1]
        is_vector = frame.shape[1] == 1 and not isinstance(part, pd.DataFrame)
        headings += [keyword] if keyword and (is_vector or own == [None]) else own
        columns += [column.reset_index(drop=True) for _, column in frame.items()]
    return _joined(columns, rows, headings)


def _common_rows(frames: list[pd.DataFrame]) -> Labels:
    """Return the first row labels that all others cover, or else the first of any."""
    found = [labels for frame in frames if (labels := labels_of(frame.index))]
    covered = (own for own in found if all(covers(other, own) for other in found))
    return next(covered, found[0] if found else None)


def _joined(columns: list[pd.Series], rows: Labels, headings: list[Any]) -> Matrix:
    table = pd.concat(columns, axis=1, ignore_index=True)
    if any(heading is not None for heading in headings):
        names = [j if name is None else name for j, name in enumerate(headings, 1)]
        table.columns = label_index(names)
    elif rows is None and all(map(is_numeric, table.dtypes)):
        return real_values(table, "The table")
    return table if rows is None else table.set_axis(label_index(rows), axis=0)


def _cells(x: Any) -> tuple[np.ndarray, Labels, Labels]:
    """Return a table's cells in one type, and the labels of its rows and columns."""
    frame = as_frame(x := native(x), "x")
    rows = labels_of(frame.index)
    columns = None if isinstance(x, pd.Series) else labels_of(frame.columns)
    if not any(map(is_numeric, frame.dtypes)):
        return frame.to_numpy(dtype=object, copy=True), rows, columns
    plain = all(isinstance(dtype, np.dtype) and is_numeric(dtype) for dtype in frame.dtypes)
    if plain and len(set(frame.dtypes)) == 1:
        return frame.to_numpy(copy=True), rows, columns
    return real_values(frame, "x").copy(), rows, columns
