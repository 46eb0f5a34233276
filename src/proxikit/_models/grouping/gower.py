"""Gower's coding of a mixed table: each column's type, range and weight."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._algorithms import gower
from proxikit._algorithms.gower import CodedColumns
from proxikit._base.checks import number, numbers, positions
from proxikit._base.errors import ProxikitError, listing, suggestion
from proxikit._base.labels import Labels, label_texts, labels_of
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame, is_numeric
from proxikit._data.scales import require_squarable
from proxikit._data.table import Table, require_finite
from proxikit._models.grouping.objects import category_codes

DECLARED_TYPES = ("asymm", "symm", "ordratio", "logratio")
_TERMS = {"nominal": gower.NOMINAL, "asymm": gower.ASYMMETRIC, "logical": gower.ASYMMETRIC}


class MixedTable(NamedTuple):
    #: Categories are the numbers of their levels, and declared transformations are applied.
    table: Table
    #: For each column: "interval", "ordinal", "nominal", "logical", "asymm" or "symm".
    types: tuple[str, ...]

    def columns_where(self, chosen: Any) -> str:
        """List the columns of a mask, for a message."""
        texts = label_texts(self.table.columns, len(self.types))
        return listing(texts[at] for at in np.flatnonzero(chosen))

    def coded(self, weights: Any = None) -> CodedColumns:
        """Scale every column to run from 0 to 1, and attach the weights."""
        values = self.table.values
        kinds = np.array([_TERMS.get(kind, gower.INTERVAL) for kind in self.types])
        # A 1 is a presence, also where every object has it.
        low = np.where(kinds == gower.ASYMMETRIC, 0.0, np.fmin.reduce(values))
        span = np.fmax.reduce(values) - low
        scaled = (values - low) / np.where(span > 0, span, 1.0)
        checked = column_weights(weights, self.table.columns, len(kinds))
        return CodedColumns(np.ascontiguousarray(scaled.T), kinds, checked)


def read_mixed_table(x: Any, declared: Mapping[str, Any] | None = None) -> MixedTable:
    """Type each column by its dtype, unless `declared` lists it under one of `DECLARED_TYPES`."""
    frame = as_frame(x, "x").infer_objects()
    rows, columns = labels_of(frame.index), labels_of(frame.columns)
    if len(frame) < 2:
        raise ProxikitError(f"x needs at least 2 objects, but has {len(frame)}.")
    names = [f"Column {text!r} of x" for text in label_texts(columns, frame.shape[1])]
    chosen = declared_columns(declared, columns, len(names))
    values, types = np.empty(frame.shape), []
    for at, name in enumerate(names):
        values[:, at], kind, levels = _read_column(frame.iloc[:, at], name)
        if chosen.get(at) in ("asymm", "symm"):
            _require_binary(values[:, at], levels, name, chosen[at])
            kind = chosen[at]
        elif chosen.get(at) == "logratio":
            if kind != "interval" or (values[:, at] <= 0).any():
                raise ProxikitError(
                    f"{name} has the type 'logratio', so it needs numbers above 0. Use the type "
                    "'ordratio' for it, or none."
                )
            values[:, at] = np.log10(values[:, at])
        types.append("ordinal" if chosen.get(at) == "ordratio" else kind)
    table = Table(values, rows, columns)
    require_finite(table, "x", missing=True)
    require_squarable(values, "x")
    for column in (values[:, at] for at, kind in chosen.items() if kind == "ordratio"):
        present = ~np.isnan(column)
        column[present] = np.unique(column[present], return_inverse=True)[1] + 1
    return MixedTable(table, tuple(types))


def _read_column(column: pd.Series, name: str) -> tuple[Floats, str, list[Any]]:
    """Return a column's numbers, its type, and its levels if it has any."""
    logical = pd.api.types.infer_dtype(column, skipna=True) == "boolean"
    levels: list[Any]
    if is_numeric(column.dtype):
        values, levels = column.to_numpy(dtype=float, na_value=np.nan), []
    elif column.dtype.kind == "O":
        values, levels = category_codes(column, name)
    else:
        raise ProxikitError(
            f"{name} is of type {column.dtype}. Convert it to numbers or categories, or drop it."
        )
    if levels:
        return values, "ordinal" if getattr(column.dtype, "ordered", False) else "nominal", levels
    return values, "logical" if logical else "interval", levels


def declared_columns(declared: Any, columns: Labels, width: int) -> dict[int, str]:
    if declared is None or (isinstance(declared, list | tuple) and not declared):
        return {}
    if not isinstance(declared, Mapping):
        raise ProxikitError("type must map types to columns, as in {'asymm': ['smoker', 3]}.")
    chosen: dict[int, str] = {}
    for key, listed in declared.items():
        # As in R, "asymmetric" and "symmetric" will do.
        kind = next((each for each in DECLARED_TYPES if str(key).startswith(each)), None)
        if kind is None:
            raise ProxikitError(f"There is no type {key!r}. {suggestion(key, DECLARED_TYPES)}")
        for at in positions(listed, f"type[{key!r}]", width, columns).tolist():
            if chosen.setdefault(at, kind) != kind:
                raise ProxikitError(
                    f"type makes column {label_texts(columns, width)[at]!r} both {chosen[at]!r} "
                    f"and {kind!r}. Choose one."
                )
    return chosen


def _require_binary(values: Floats, levels: list[Any], name: str, kind: str) -> None:
    """Check a binary column. Levels 0 and 1 keep their meaning; of two texts, the second is 1."""
    present = ~np.isnan(values)
    used = np.unique(values[present])
    if len(used) > 2:
        raise ProxikitError(
            f"{name} is declared binary, but has {len(used)} different values. Recode it, or take "
            "it out of type."
        )
    if levels:
        meanings = pd.to_numeric(pd.Series(levels, dtype=object), errors="coerce").to_numpy(float)
        codes = values[present].astype(np.int64) - 1
        if not np.isnan(meanings).any():
            values[present] = meanings[codes]
        elif len(levels) == 2:
            values[present] = codes
        elif len(used) == 1 and kind == "asymm":
            raise ProxikitError(
                f"{name} has only the value {levels[codes[0]]!r}, which could be a presence or an "
                "absence. Recode it as 1 or 0."
            )
        else:
            values[present] = np.searchsorted(used, codes + 1)
    if not np.isin(values[present], (0, 1)).all():
        raise ProxikitError(f"{name} is declared binary, so its values must be 0 and 1. Recode it.")


def column_weights(weights: Any, columns: Labels, width: int) -> Floats:
    if weights is None:
        return np.ones(width)
    if isinstance(weights, Mapping):
        given = np.ones(width)
        for key, weight in weights.items():
            given[positions(key, "weights", width, columns)] = number(weight, f"weights[{key!r}]")
    else:
        named = labels_of(weights.index) if isinstance(weights, pd.Series) else None
        given = numbers(aligned(weights, "weights", columns), "weights")
        if named and columns:  # A weight for a column that is not there is refused.
            positions([key for key in named if isinstance(key, str)], "weights", width, columns)
        if len(given) != width and (named or len(given) != 1):
            raise ProxikitError(
                f"weights has {len(given)} values, but x has {width} columns. Give one for each, "
                "or a mapping from some columns' names to their weights."
            )
    if (given < 0).any() or not 1e-150 < given.max() < 1e150:
        raise ProxikitError("weights must be 0 or more, not all 0, and of a moderate size.")
    return np.resize(given, width)
