"""The keys that shape a table: its row labels, its columns, their types, and which way it lies."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._base import checks
from proxikit._base.errors import ProxikitError, listing, suggestion
from proxikit._base.labels import label_texts, labels_of
from proxikit._base.typing import Ints
from proxikit._data.table import is_numeric
from proxikit.io._dtypes import as_text
from proxikit.io._inert import tidy
from proxikit.io._options import Options, as_list

_TYPES = {
    **{name: name for name in ("numeric", "integer", "logical", "categorical", "ordered", "text")},
    **{"number": "numeric", "float": "numeric", "int": "integer", "binary": "logical"},
    **{"bool": "logical", "boolean": "logical", "factor": "categorical"},
    **{"category": "categorical", "character": "text", "string": "text", "str": "text"},
}
_TRUTHS = {"true": True, "t": True, "yes": True, "y": True, "1": True}
_TRUTHS |= {"false": False, "f": False, "no": False, "n": False, "0": False}
_RANGE = re.compile(r"([0-9]{1,18}) ?: ?([0-9]{1,18})")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|[-+]?[iI]nf", re.ASCII)


class Levels(NamedTuple):
    """A factor's levels, as `types` lists them."""

    names: list[str]
    ordered: bool


def shape_table(
    frame: pd.DataFrame,
    *,
    row_names: Any = None,
    columns: Any = None,
    exclude: Any = None,
    types: Any = None,
    transpose: Any = False,
) -> pd.DataFrame:
    """Apply the keys of `read_table` to a frame, which is not modified. Nothing is guessed."""
    options = Options.checked({"row_names": row_names, "transpose": transpose})
    if options.row_names is False:
        frame = frame.reset_index(drop=labels_of(frame.index) is None, allow_duplicates=True)
    elif options.row_names is not None:
        position = label_position(options.row_names, names_of(frame.columns))
        labels = frame.iloc[:, position]
        if labels.isna().any():
            raise ProxikitError(f"`row_names`: row {labels.isna().argmax() + 1} has no label.")
        frame = frame.iloc[:, np.arange(frame.shape[1]) != position]
        frame = frame.set_axis(pd.Index(as_text(labels)))
        require_distinct(frame.index, "row", "Correct one, or choose other `row_names`.")
    if columns is not None or exclude is not None:
        turned = names_of(frame.index) if options.transpose else None
        rows, kept = selection(names_of(frame.columns), turned, columns, exclude)
        if labels_of(frame.columns) is None:  # Pandas' 0, 1, ... must not turn into names.
            frame = frame.set_axis(names_of(frame.columns), axis=1)
        if turned is not None and not np.array_equal(rows, np.arange(len(frame))):
            frame = frame.set_axis(turned)
        frame = frame.iloc[rows, kept]
    if options.transpose:
        frame = frame.T.infer_objects()
    return with_types(frame, wanted_types(types, names_of(frame.columns)))


def names_of(axis: pd.Index) -> list[str]:
    return label_texts(labels_of(axis), len(axis))


def require_distinct(labels: pd.Index, what: str, remedy: str) -> None:
    if labels.has_duplicates:
        second = int(labels.duplicated().argmax())
        first = labels.tolist().index(labels[second])
        raise ProxikitError(
            f"{what}s {first + 1} and {second + 1} have a duplicate label, {labels[second]!r}. "
            + remedy
        )


def positions(wanted: Any, key: str, names: Sequence[Hashable]) -> Ints:
    """Find columns by name, by 1-based position or by a range such as "2:5"."""
    known = {str(name) for name in names}
    entries: list[Any] = []
    for entry in as_list(wanted):
        if isinstance(entry, str) and entry not in known:
            if span := _RANGE.fullmatch(entry):  # Only now: fatty acids have names such as 16:0.
                ends = [int(end) for end in span.groups()]
                first, last = checks.positions(ends, f"`{key}`", len(names)) + 1
                step = 1 if last >= first else -1
                entries += range(first, last + step, step)
                continue
            entry = tidy(entry)
        elif isinstance(entry, int | float) and entry > len(names) and str(entry) in known:
            entry = str(entry)  # A year or a wavelength.
        elif not isinstance(entry, str | int | float | np.generic):
            raise ProxikitError(f"`{key}` takes names or positions of columns, not {entry!r}.")
        entries.append(entry)
    return checks.positions(entries, f"`{key}`", len(names), names)


def label_position(row_names: str | int, names: Sequence[Hashable]) -> int:
    return int(positions(1 if row_names is True else row_names, "row_names", names)[0])


def selection(
    names: Sequence[str], row_labels: Sequence[str] | None, columns: Any, exclude: Any
) -> tuple[Any, Ints]:
    """Return the rows and columns that `columns` and `exclude` keep.

    `row_labels` are given where the table will be transposed, so that they can be named too.
    """
    kept = [np.arange(len(names)), np.arange(len(row_labels or ()))]
    for key, wanted in (("columns", columns), ("exclude", exclude)):
        if wanted is None:
            continue
        only_rows = set(row_labels or ()).difference(names)
        entries = as_list(wanted)
        axis = int(bool(entries) and all(isinstance(e, str) and e in only_rows for e in entries))
        found = positions(entries, key, (names, row_labels or ())[axis])
        if key == "columns" and len(set(found)) < len(found):
            raise ProxikitError("`columns` names a column twice. Name each once.")
        kept[axis] = found if key == "columns" else kept[axis][~np.isin(kept[axis], found)]
    if not kept[0].size or (row_labels and not kept[1].size):
        raise ProxikitError(
            "No column of data is left. Check `columns`, `exclude` and `row_names`."
        )
    return slice(None) if row_labels is None else kept[1], kept[0]


def wanted_types(types: Any, names: Sequence[str]) -> dict[int, str | Levels]:
    """Return, by column, a type's name or a factor's levels."""
    if types is None:
        return {}
    if isinstance(types, str):
        return dict.fromkeys(range(len(names)), _type(types))
    if not isinstance(types, Mapping):
        raise ProxikitError("`types` must map columns to types, as in {stage: categorical}.")
    found = positions(list(types), "types", names).tolist()
    if len(found) != len(types):
        raise ProxikitError("`types` takes names or positions of columns, not true or false.")
    return dict(zip(found, map(_type, types.values()), strict=True))


def _type(wanted: Any) -> str | Levels:
    if isinstance(wanted, list | tuple):
        wanted = {"ordered": wanted}
    if isinstance(wanted, Mapping) and list(wanted) in (["ordered"], ["categorical"]):
        ((kind, levels),) = wanted.items()
        return Levels(list(dict.fromkeys(map(str, as_list(levels)))), kind == "ordered")
    name = wanted.__name__ if isinstance(wanted, type) else wanted
    if not isinstance(name, str) or name not in _TYPES:
        hint = suggestion(name, dict.fromkeys(_TYPES.values()))
        raise ProxikitError(f"`types`: there is no type {name!r}. {hint}")
    return _TYPES[name]


def with_types(frame: pd.DataFrame, types: Mapping[int, str | Levels]) -> pd.DataFrame:
    frame, dtypes = frame.copy(deep=False), frame.dtypes.tolist()
    for position, wanted in types.items():
        if not (wanted == "numeric" and dtypes[position] == np.float64):
            frame.isetitem(position, _convert(frame.iloc[:, position], wanted))
    return frame


def _convert(column: pd.Series, wanted: str | Levels) -> Any:
    def checked(converted: pd.Series, what: str) -> pd.Series:
        if (failed := converted.isna() & column.notna()).any():
            row = int(failed.argmax())
            raise ProxikitError(
                f"`types`: {str(column.iloc[row])!r} in row {row + 1} of the data, column "
                f"{column.name!r}, is not {what}. Correct it, or list it in `na`."
            )
        return converted

    if wanted in ("numeric", "integer"):
        if is_numeric(column.dtype):
            values = column.astype(float)
        else:
            text = as_text(column)
            values = (
                text.where(text.str.fullmatch(_NUMBER.pattern, na=False))
                .astype(object)
                .astype(float)
            )
        if wanted == "numeric":
            return checked(values, "a number")
        values = checked(values.where((values % 1 == 0) & (values.abs() < 2**53)), "a whole number")
        return values if values.hasnans else values.astype(np.int64)
    text = as_text(column)
    if wanted == "text":
        return text
    if wanted == "logical":
        truths = checked(text.str.lower().map(_TRUTHS), "true or false")
        return truths.astype("boolean" if truths.hasnans else bool)
    if isinstance(wanted, Levels):
        checked(text.where(text.isin(wanted.names)), f"one of {listing(wanted.names)}")
        return pd.Categorical(text, wanted.names, ordered=wanted.ordered)
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.cat.as_ordered() if wanted == "ordered" else column.cat.as_unordered()
    levels = sorted(text.dropna().unique())
    if all(_NUMBER.fullmatch(level) for level in levels):
        levels.sort(key=float)
    return pd.Categorical(text, levels, ordered=wanted == "ordered")
