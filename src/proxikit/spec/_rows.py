"""The key `where`, which keeps the rows of a table by their values."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.labels import label_texts, labels_of
from proxikit._data.table import is_numeric

_BOUNDS = {"at_least": "__ge__", "at_most": "__le__", "above": "__gt__", "below": "__lt__"}
_TESTS = (*_BOUNDS, "not", "missing")


def column_names(table: pd.DataFrame) -> list[str]:
    return label_texts(labels_of(table.columns), table.shape[1])


def matching_rows(table: pd.DataFrame, where: Mapping[str, Any]) -> np.ndarray:
    """Return a mask of the rows that meet every condition."""
    names, kept = column_names(table), np.ones(len(table), dtype=bool)
    for name, condition in where.items():
        if name not in names:
            raise ProxikitError(f"`where`: there is no column {name!r}. {suggestion(name, names)}")
        column = table.iloc[:, names.index(name)].rename(name)
        if not isinstance(condition, Mapping):
            kept &= _among(column, condition)
            continue
        for test, value in condition.items():
            kept &= _passes(column, test, value)
    if not kept.any():
        raise ProxikitError("`where` keeps no row. Loosen a condition.")
    return kept


def _passes(column: pd.Series, test: str, value: Any) -> np.ndarray:
    present = column.notna().to_numpy()
    if test not in _TESTS:
        raise ProxikitError(f"`where`: there is no test {test!r}. {suggestion(test, _TESTS)}")
    if test == "missing":
        if not isinstance(value, bool):
            raise ProxikitError(f"`where`: missing is true or false, not {value!r}.")
        return present != value
    if test == "not":
        return present & ~_among(column, value)
    if not is_numeric(column.dtype) or type(value) not in (int, float):
        raise ProxikitError(
            f"`where`: {test} compares a numeric column with a number, not {column.name!r} with "
            f"{value!r}. List the values to keep instead."
        )
    return getattr(column.to_numpy(dtype=float, na_value=np.nan), _BOUNDS[test])(value)


def _among(column: pd.Series, wanted: Any) -> np.ndarray:
    texts = np.array([None if pd.isna(cell) else _text(cell) for cell in column], dtype=object)
    found = np.zeros(len(column), dtype=bool)
    for value in wanted if isinstance(wanted, list) else [wanted]:
        # A misspelt value would silently keep, or drop, the wrong rows.
        if not (same := texts == _text(value)).any():
            hint = suggestion(value, dict.fromkeys(filter(None, texts)))
            raise ProxikitError(f"`where`: no row has {value!r} in {column.name!r}. {hint}")
        found |= same
    return found


def _text(value: Any) -> str:
    """Spell a value so that 2, 2.0 and "2" are the same."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
