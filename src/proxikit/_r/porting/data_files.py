"""Freeze R's values as files, with the keys that make a spec read them back exactly."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import label_texts, labels_of
from proxikit._r.porting.values import RValue
from proxikit.io import write_table
from proxikit.spec import load_data
from proxikit.spec._capture import collected_warnings

FOLDER = "data"
_WHERE = {">": "above", "<": "below", ">=": "at_least", "<=": "at_most", "!=": "not"}


@dataclass(frozen=True, eq=False)
class FrozenData:
    """A data entry of the port."""

    keys: dict[str, Any]
    #: As the spec reads it.
    value: Any
    #: Where in the script it came from.
    source: str


class DataFiles:
    """The data entries of a port, whose files are in `folder`/data."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._stems = folder, set[str]()
        self.entries: dict[str, FrozenData] = {}

    def new_file(self, stem: str, suffix: str) -> str:
        """Return a path within the port that is free even where capitals make no difference."""
        while stem.casefold() in self._stems:
            stem += "_"
        self._stems.add(stem.casefold())
        (self._folder / FOLDER).mkdir(exist_ok=True)
        return f"{FOLDER}/{stem}{suffix}"

    def freeze(self, name: str, value: RValue, source: str) -> bool:
        """Add an entry that holds `value`, and tell whether that could be done."""
        data = value.as_data()
        if data is None or 0 in data.shape:
            return False
        kind = _kind(value, data)
        table = data.to_frame("value") if isinstance(data, pd.Series) else data
        path = self.new_file(name, ".csv")
        for keys in self._ways_to_store(table, kind, path):
            keys = keys | ({} if kind == "table" else {"kind": kind})
            if (found := self._read_back(keys, data)) is not None:
                self.entries[name] = FrozenData(keys, found, source)
                return True
        return False

    def keep_rows(self, name: str, whole: str, tests: Mapping[str, Any], rows: RValue) -> bool:
        """Add an entry with the rows of another that pass some tests, if those are `rows`."""
        keys = self.entries[whole].keys
        if (
            "where" in keys
            or (found := self._read_back(keys | {"where": tests}, rows.as_data())) is None
        ):
            return False
        self.entries[name] = FrozenData(keys | {"where": tests}, found, self.entries[whole].source)
        return True

    def _ways_to_store(self, table: Any, kind: str, path: str) -> Iterator[dict[str, Any]]:
        """Write the file, and yield the keys for reading it, from the plainest to the surest."""
        if kind == "distances":
            write_table(table, self._folder / path)
            yield {"path": path}
            yield {"path": path, "sep": ",", "header": True, "row_names": True}
            return
        write_table(table, self._folder / path)
        names = label_texts(labels_of(table.columns), table.shape[1])
        types = dict(zip(names, (_type(column) for _, column in table.items()), strict=True))
        factors = {name: each for name, each in types.items() if not isinstance(each, str)}
        yield {"path": path} | ({"types": factors} if factors else {})
        one_type = len(set(map(str, types.values()))) == 1 and not factors
        explicit = {"path": path, "sep": ",", "decimal": ".", "header": True, "skip": []}
        explicit |= {"row_names": 1, "types": types[names[0]] if one_type else types}
        yield explicit
        yield explicit | {"na": []}
        path = path.removesuffix(".csv") + ".parquet"
        with suppress(ValueError, TypeError):  # Names may repeat.
            table.set_axis(names, axis=1).to_parquet(self._folder / path)
            yield {"path": path}

    def _read_back(self, keys: dict[str, Any], expected: Any) -> Any:
        """Return what a spec makes of these keys, if that is `expected` and raises no doubt."""
        with suppress(ProxikitError):
            with collected_warnings() as doubts:
                found = load_data(**keys | {"path": self._folder / keys["path"]})
            sure = not doubts or "sep" in keys or keys["path"].endswith(".parquet")
            return found if sure and _same(found, expected) else None
        return None


def row_tests(comparisons: list[tuple[str, str, list[Any]]]) -> dict[str, Any] | None:
    """Return the `where` for some triples of a column, an operator of R's and its values."""
    tests: dict[str, Any] = {}
    for column, operator, given in comparisons:
        values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in given]
        if operator == "%in%" or (operator == "==" and len(values) == 1):
            tests[column] = values
        elif operator in _WHERE and len(values) == 1 and not isinstance(tests.get(column), list):
            tests.setdefault(column, {})[_WHERE[operator]] = values[0]
        else:
            return None
    return tests or None


def _kind(value: RValue, data: Any) -> str:
    if isinstance(data, Dist):
        return "distances"
    return "table" if value.is_frame else "vector" if data.ndim == 1 else "matrix"


def _type(column: pd.Series) -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories.tolist()
        return levels if column.cat.ordered else {"categorical": levels}
    return {"b": "logical", "i": "integer", "f": "numeric"}.get(column.dtype.kind, "text")


def _same(found: Any, expected: Any) -> bool:
    if isinstance(expected, Dist):
        labels = [label_texts(each.labels, len(each)) for each in (found, expected)]
        return labels[0] == labels[1] and np.array_equal(found.values, expected.values, True)
    if np.shape(found) != np.shape(expected):
        return False
    found, expected = pd.DataFrame(found), pd.DataFrame(expected)
    for ours, theirs in zip(found.axes, expected.axes, strict=True):
        if label_texts(labels_of(ours), len(ours)) != label_texts(labels_of(theirs), len(theirs)):
            return False
    return all(
        _content(ours) == _content(theirs)
        for (_, ours), (_, theirs) in zip(found.items(), expected.items(), strict=True)
    )


def _content(column: pd.Series) -> tuple[Any, list[Any]]:
    kind = _type(column)
    cells = column.astype(object).where(column.notna(), None).tolist()
    return "numeric" if kind == "integer" else kind, cells
