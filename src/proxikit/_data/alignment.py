"""Reorder a labelled input to meet the objects, by the rule of `pairing`."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.labels import Labels, label_index, labels_of
from proxikit._base.pairing import pairing, places_of
from proxikit._data.containers import native

_observed: ContextVar[list[tuple[Any, Any]] | None] = ContextVar("observed", default=None)


def aligned(value: Any, name: str, objects: Labels) -> Any:
    """Return a vector or table with its rows in the order of `objects`, and no other rows.

    Whatever has no labels keeps its order, and so does what shares none with the objects. The
    caller still checks the length.
    """
    if not isinstance(value := native(value), pd.Series | pd.DataFrame):
        return value
    order = pairing(labels_of(value.index), name, objects)
    return value if order is None else _observe(value, value.iloc[order])


def aligned_columns(table: Any, name: str, variables: Labels) -> Any:
    """Return a table with its columns in the order of `variables`, like `aligned`."""
    if not isinstance(table := native(table), pd.DataFrame):
        return table
    order = pairing(labels_of(table.columns), name, variables, "variables")
    return table if order is None else _observe(table, table.iloc[:, order])


def aligned_pairs(value: Any, name: str, objects: Labels) -> Any:
    """Return a `Dist` or a square table with both axes in the order of `objects`."""
    if isinstance(value := native(value), Dist):
        order = pairing(value.labels, name, objects)
        return value if order is None else _observe(value, value.take(order))
    if not isinstance(value, pd.DataFrame) or value.shape[0] != value.shape[1]:
        return value
    rows, columns = labels_of(value.index), labels_of(value.columns)
    # Columns are in the order of the rows, unless they name the same objects in another.
    across = places_of(columns, rows) if rows and columns else None
    across = np.arange(len(value)) if across is None else across
    order = pairing(rows or columns, name, objects)
    if order is None and (across == np.arange(len(value))).all():
        return value
    order = np.arange(len(value)) if order is None else order
    labels = label_index((rows or columns or ())[place] for place in order)
    square = value.iloc[order, across[order]].set_axis(labels, axis=0).set_axis(labels, axis=1)
    return _observe(value, square)


@contextmanager
def observed_alignments() -> Iterator[list[tuple[Any, Any]]]:
    """Collect each value that is reordered, with its reordered form. R needs the latter."""
    pairs: list[tuple[Any, Any]] = []
    token = _observed.set(pairs)
    try:
        yield pairs
    finally:
        _observed.reset(token)


def _observe(given: Any, reordered: Any) -> Any:
    if (pairs := _observed.get()) is not None:
        pairs.append((given, reordered))
    return reordered
