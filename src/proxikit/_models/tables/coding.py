"""Turn a frame of numbers, truth values and texts into the float table that distances read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.mixed_distances import Kind
from proxikit._arguments.selections import selected
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Selection
from proxikit._base.labels import labels_of, place
from proxikit._base.typing import Floats, Ints
from proxikit._data.containers import is_numeric
from proxikit._data.vectors import factor

_SETTINGS = ("numeric", "binary", "categorical")


@dataclass(frozen=True)
class Coding:
    """Which columns of a frame are used, their kinds, and the categories that each had."""

    columns: Ints
    kinds: Ints
    categories: tuple[list[Any] | None, ...]

    @classmethod
    def fit(
        cls,
        frame: pd.DataFrame,
        name: str,
        numeric: Selection | None = None,
        binary: Selection | None = None,
        categorical: Selection | None = None,
        names: ArgumentNames | None = None,
    ) -> "Coding":
        """Take the kinds from 1-based positions or names, or if none is given from the dtypes."""
        if numeric is None and binary is None and categorical is None:
            kinds = {j: _kind_of(frame, j, name) for j in range(frame.shape[1])}
        else:
            kinds = _given_kinds(frame, (numeric, binary, categorical), names or ArgumentNames())
        categories = tuple(
            None if kind == Kind.NUMERIC else _categories(frame, j, name)
            for j, kind in kinds.items()
        )
        return cls(np.array(list(kinds)), np.array(list(kinds.values())), categories)

    @classmethod
    def all_categorical(cls, frame: pd.DataFrame, name: str) -> "Coding":
        return cls.fit(frame, name, categorical=list(range(1, frame.shape[1] + 1)))

    def encode(self, frame: pd.DataFrame, name: str, *, missing: bool = False) -> Floats:
        """Return the columns in use as floats. Categories that are new all get the next code."""
        table = np.empty((len(frame), len(self.columns)))
        for j, categories, out in zip(self.columns, self.categories, table.T, strict=True):
            if categories is None:
                out[:] = _numbers(frame, j, name)
            else:
                codes, levels = _factor(frame, j, name)
                known = {level: code for code, level in enumerate(categories)}
                recoded = [known.get(level, len(known)) for level in levels]
                out[:] = np.array([*recoded, np.nan])[codes]
        if (bad := np.isinf(table) if missing else ~np.isfinite(table)).any():
            i, j = np.argwhere(bad)[0]
            where = f"row {place(labels_of(frame.index), i)}, {_column(frame, self.columns[j])}"
            if np.isinf(table[i, j]):
                raise ProxikitError(f"{name} has an infinite value in {where}. Correct it.")
            raise ProxikitError(
                f"{name} has a missing value in {where}. Fill it in, leave it out, or use "
                "Gower's distance, which skips it."
            )
        return table


def _column(frame: pd.DataFrame, j: int) -> str:
    return f"column {place(labels_of(frame.columns), j)}"


def _given_kinds(
    frame: pd.DataFrame, chosen: Sequence[Selection | None], names: ArgumentNames
) -> dict[int, Kind]:
    kinds: dict[int, Kind] = {}
    arguments = [names[setting] for setting in _SETTINGS]
    for kind, argument, value in zip(Kind, arguments, chosen, strict=True):
        if value is None:
            continue
        for j in selected(value, argument, frame.shape[1], labels_of(frame.columns)).tolist():
            if j in kinds:
                raise ProxikitError(
                    f"{argument} lists {_column(frame, j)}, which is already in "
                    f"{arguments[kinds[j]]}. List each column once."
                )
            kinds[j] = kind
    if not kinds:
        raise ProxikitError(
            "{}, {} and {} list no column. Omit them to use all columns.".format(*arguments)
        )
    return kinds


def _kind_of(frame: pd.DataFrame, j: int, name: str) -> Kind:
    dtype = frame.iloc[:, j].infer_objects().dtype
    if dtype.kind in "iuf":
        return Kind.NUMERIC
    if dtype.kind in "mMc":
        raise ProxikitError(
            f"{name} holds {dtype} in {_column(frame, j)}. Convert it to real numbers or to "
            "text, or leave it out."
        )
    return Kind.BINARY if len(_categories(frame, j, name)) <= 2 else Kind.CATEGORICAL


def _factor(frame: pd.DataFrame, j: int, name: str) -> tuple[Ints, list[Any]]:
    try:
        return factor(frame.iloc[:, j])
    except TypeError:
        raise ProxikitError(
            f"{name} must have one number or text in each cell of {_column(frame, j)}."
        ) from None


def _categories(frame: pd.DataFrame, j: int, name: str) -> list[Any]:
    codes, levels = _factor(frame, j, name)
    return [levels[code] for code in np.unique(codes[codes >= 0])]


def _numbers(frame: pd.DataFrame, j: int, name: str) -> Floats:
    column = frame.iloc[:, j]
    if not is_numeric(column.dtype):
        present = column.dropna().astype(object).infer_objects()
        if len(present) and not is_numeric(present.dtype):
            raise ProxikitError(
                f"{name} is not numeric in {_column(frame, j)}. Convert it, or treat it as "
                "categorical."
            )
        column = column.astype(object)
    return column.to_numpy(dtype=float, na_value=np.nan)
