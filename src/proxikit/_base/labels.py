"""The labels of rows and columns, and results that carry them."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

Labels: TypeAlias = tuple[Hashable, ...] | None
# As in R, a result has labels if its input had them, and is a bare array otherwise.
Vector: TypeAlias = np.ndarray | pd.Series
Matrix: TypeAlias = np.ndarray | pd.DataFrame


def labels_of(index: pd.Index) -> Labels:
    """Return an axis's labels, or None if it has only pandas' automatic, unnamed 0, 1, 2, ..."""
    return None if index.name is None and _counts_from_zero(index) else tuple(index.tolist())


def label_index(labels: Iterable[Hashable]) -> pd.Index:
    """Return an axis with these labels, which stay labels even if they are 0, 1, 2, ..."""
    index = pd.Index(list(labels))
    return index.astype(object) if _counts_from_zero(index) else index


def _counts_from_zero(index: pd.Index) -> bool:
    return index.dtype.kind in "iu" and index.equals(pd.RangeIndex(len(index)))


def label_texts(labels: Sequence[Hashable] | None, size: int) -> list[str]:
    """Return labels for display. Unlabelled things are numbered from 1."""
    return [str(label) for label in (range(1, size + 1) if labels is None else labels)]


def place(labels: Sequence[Hashable] | None, position: int) -> str:
    """Name a 0-based row or column for a message: `3`, or `3 ('mouse c')`."""
    return f"{position + 1}" + ("" if labels is None else f" ({labels[position]!r})")


def first_cell(marked: np.ndarray, rows: Labels, columns: Labels) -> str:
    """Name the first marked cell of a table for a message: `row 3, column 2 ('P')`."""
    row, column = np.unravel_index(marked.argmax(), marked.shape)
    return f"row {place(rows, int(row))}, column {place(columns, int(column))}"


def labelled(
    values: np.ndarray,
    rows: Sequence[Hashable] | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Any:
    """Return `values` as a Series or frame with these labels, or as they are if there are none."""
    if rows is None and columns is None:
        return values
    index = None if rows is None else label_index(rows)
    if values.ndim == 1:
        return pd.Series(values, index=index, copy=False)
    names = None if columns is None else label_index(columns)
    return pd.DataFrame(values, index=index, columns=names, copy=False)
