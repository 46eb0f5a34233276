"""R's values, as `r/write-value.R` writes them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.labels import Labels, label_index

_NA_INTEGER = np.iinfo(np.int32).min
_NUMBERS = ("logical", "integer", "double")


@dataclass(frozen=True, eq=False)
class RValue:
    """One object in R. Two of them are the same in Python if they were the same in R."""

    #: As R's `typeof` gives it. Only vectors and lists have entries and attributes.
    type: str
    #: An array of floats with NaN for NA, a list of texts with None for NA, or a list of values.
    entries: Any
    attributes: dict[str, "RValue"]

    def __len__(self) -> int:
        return len(self.entries)

    def attribute(self, name: str) -> Any:
        return self.attributes[name].entries if name in self.attributes else None

    @property
    def classes(self) -> list[str]:
        return self.attribute("class") or []

    @property
    def names(self) -> list[str] | None:
        names = self.attribute("names")
        return names and [name or "" for name in names]

    def items(self) -> Iterator[tuple[str, "RValue"]]:
        """Yield the entries of a list with their names, which may be empty."""
        entries = self.entries if self.type == "list" else []
        return zip(self.names or [""] * len(entries), entries, strict=False)

    def part(self, name: str) -> "RValue":
        return next((entry for key, entry in self.items() if key == name), NULL)

    def scalar(self, name: str) -> Any:
        """Return the single text or number that a list has under a name, or None."""
        return next(iter(self.part(name).as_list()), None)

    @property
    def is_vector(self) -> bool:
        return self.type in (*_NUMBERS, "character")

    @property
    def is_frame(self) -> bool:
        return "data.frame" in self.classes

    @property
    def shape(self) -> tuple[int, ...]:
        if self.is_frame:
            return len(self.attributes["row.names"]), len(self)
        dimensions = self.attribute("dim")
        return (len(self),) if dimensions is None else tuple(map(int, dimensions))

    @property
    def labels(self) -> list[Labels]:
        """The labels of each axis, or of the objects of a `dist`."""
        if self.is_frame:
            rows = self.attributes["row.names"].as_list()
            return [
                None if rows == list(range(1, len(rows) + 1)) else tuple(rows),
                _all(self.names),
            ]
        if "dist" in self.classes:
            return [_all(self.attributes.get("Labels", NULL).as_list())]
        if axes := self.attribute("dimnames"):
            return [_all(axis.as_list()) for axis in axes]
        return [_all(self.names)] if len(self.shape) == 1 else [None] * len(self.shape)

    def as_list(self) -> list[Any]:
        """Return a vector's entries as Python's own scalars. A factor gives its texts."""
        if self.type not in _NUMBERS:
            return list(self.entries) if self.type == "character" else []
        numbers = self.entries.tolist()
        if "factor" in self.classes:
            levels = self.attribute("levels")
            return [None if code != code else levels[int(code) - 1] for code in numbers]
        kind = {"logical": bool, "integer": int, "double": float}[self.type]
        return [number if number != number else kind(number) for number in numbers]

    @cached_property
    def numbers(self) -> np.ndarray | None:
        """The numbers of a vector, matrix or frame in their shape, or None if it has others."""
        if self.is_frame:
            columns = [column.numbers for column in self.entries]
            plain = columns and all(c is not None and c.ndim == 1 for c in columns)
            return np.column_stack(columns) if plain else None
        if self.type not in _NUMBERS or "factor" in self.classes:
            return None
        return self.entries.reshape(self.shape, order="F")

    def as_data(self) -> pd.DataFrame | pd.Series | Dist | None:
        """Return a vector, matrix, frame or `dist` with its labels and types, or else None."""
        axes = [None if labels is None else label_index(labels) for labels in self.labels]
        if self.is_frame:
            if not all(column.is_vector and len(column.shape) == 1 for column in self.entries):
                return None
            columns = {place: column._column() for place, column in enumerate(self.entries)}
            frame = pd.DataFrame(columns, index=axes[0])
            return frame if axes[1] is None else frame.set_axis(axes[1], axis=1)
        if not self.is_vector or len(self.shape) > 2:
            return None
        if "dist" in self.classes and len(self.shape) == 1:
            return Dist(self.entries, self.labels[0])
        if len(self.shape) == 1:
            return pd.Series(self._column(), index=axes[0])
        values = np.asarray(self._column()).reshape(self.shape, order="F")
        return pd.DataFrame(values, index=axes[0], columns=axes[1])

    def _column(self) -> Any:
        if "factor" in self.classes:
            codes = np.nan_to_num(self.entries).astype(int) - 1
            levels = ["NA" if level is None else level for level in self.attribute("levels")]
            return pd.Categorical.from_codes(codes, levels, ordered="ordered" in self.classes)
        if self.type == "character":
            return np.array(self.entries, dtype=object)
        if not np.isnan(self.entries).any():
            return self.entries.astype({"logical": bool, "integer": int}.get(self.type, float))
        return pd.array(self.entries).astype("boolean") if self.type == "logical" else self.entries

    def as_arrays(self) -> Any:
        """Return what `bridge.Workspace.get` would: arrays, lists of them, or None."""
        if self.type == "list":
            return [entry.as_arrays() for entry in self.entries]
        if self.type == "character":
            return np.array(self.entries, dtype=object).reshape(self.shape, order="F")
        return self.entries.reshape(self.shape, order="F") if self.is_vector else None


NULL = RValue("NULL", [], {})


def _all(labels: list[Any] | None) -> Labels:
    return tuple("NA" if label is None else label for label in labels) if labels else None


def read_value(path: Path) -> RValue:
    """Read the nodes of a file. The last is the whole value."""
    data, position = path.read_bytes(), 0

    def array(kind: str, length: int) -> np.ndarray:
        nonlocal position
        values = np.frombuffer(data, kind, length, position)
        position += values.nbytes
        return values

    def text() -> str:
        nonlocal position
        start, position = position, data.index(0, position) + 1
        return data[start : position - 1].decode("utf-8", "replace")

    nodes: list[RValue] = []
    while position < len(data):
        kind, length = text(), int(array("<i4", 1)[0])
        entries: Any = array("<f8" if kind == "double" else "<i4", length)
        if kind == "character":
            texts = [text() for _ in range(length)]
            entries = [
                None if absent else each for absent, each in zip(entries, texts, strict=True)
            ]
        elif kind == "list":
            entries = [nodes[number] for number in entries]
        elif kind == "double":  # NA is a signalling NaN, of which NumPy would warn.
            entries = np.where(np.isnan(entries), np.nan, entries)
        else:
            entries = np.where(entries == _NA_INTEGER, np.nan, entries)
        names = [text() for _ in range(array("<i4", 1)[0])]
        attached = [nodes[number] for number in array("<i4", len(names))]
        nodes.append(RValue(kind, entries, dict(zip(names, attached, strict=True))))
    return nodes[-1]
