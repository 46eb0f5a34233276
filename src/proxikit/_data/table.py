"""`Table`: labels, and typed columns as one array of numbers. Only here are columns typed."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import require_objects
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.labels import Labels, first_cell, label_index, label_texts, labels_of
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._data.containers import as_frame, native
from proxikit._data.vectors import factor


class Categories(NamedTuple):
    """What the codes 0, 1, ... of a column stand for. Some levels may be unused."""

    levels: tuple[Any, ...]
    kind: Literal["nominal", "ordinal", "logical"] = "nominal"


_LOGICAL = Categories((False, True), "logical")


@dataclass(frozen=True, eq=False)
class Table:
    """Objects by variables, read once and checked."""

    #: Shape (N, P), C-contiguous, with NaN where missing. It may share memory with the user's
    #: data, so do not modify it.
    values: Floats
    rows: Labels
    columns: Labels
    #: By position, the columns that hold codes. All others hold numbers.
    categories: Mapping[int, Categories] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.values)

    def unpack(self) -> tuple[Floats, Labels, Labels]:
        """Return the values, and the labels of the rows and of the columns."""
        return self.values, self.rows, self.columns

    def columns_of(self, *kinds: str) -> Bools:
        """Mark the columns whose categories are of these kinds, or of any if none is named."""
        marked = np.zeros(self.values.shape[1], dtype=bool)
        marked[[at for at, each in self.categories.items() if each.kind in kinds or not kinds]] = 1
        return marked

    def column_listing(self, chosen: Any) -> str:
        """List the columns of a mask, or at some positions, for a message."""
        positions = np.arange(self.values.shape[1])[chosen].tolist()
        return listing(at + 1 if self.columns is None else self.columns[at] for at in positions)

    def first_cell(self, marked: Bools) -> str:
        """Name the first marked cell, for a message."""
        return first_cell(marked, self.rows, self.columns)

    def take(self, objects: Ints) -> "Table":
        """Return some of the objects. Without labels, they keep their numbers from 1."""
        rows = (objects + 1).tolist() if self.rows is None else [self.rows[at] for at in objects]
        return replace(self, values=self.values[objects], rows=tuple(rows))

    def refuse_categories(self, beside: Collection[int], name: str, why: str, remedy: str) -> None:
        """Refuse categories other than truth values in all columns but those `beside`."""
        bad = self.columns_of("nominal", "ordinal")
        bad[list(beside)] = False
        if bad.any():
            raise ProxikitError(
                f"{why}, but these columns of {name} hold categories: {self.column_listing(bad)}. "
                f"{remedy}, or leave them out."
            )

    def as_nominal(self) -> "Table":
        """Forget the order of all categories, and the levels that no object has."""
        values, categories = self.values.copy(), {}
        for at, (levels, _) in self.categories.items():
            present = ~np.isnan(values[:, at])
            codes = values[present, at].astype(np.int64)
            used = np.bincount(codes, minlength=len(levels)) > 0
            values[present, at] = (np.cumsum(used) - 1)[codes]
            categories[at] = Categories(tuple(levels[code] for code in np.flatnonzero(used)))
        return replace(self, values=values, categories=categories)

    def to_frame(self) -> pd.DataFrame:
        """Return a frame that reads as this table."""
        frame = pd.DataFrame(self.values, copy=True)
        for at, (levels, kind) in self.categories.items():
            codes = np.nan_to_num(self.values[:, at], nan=-1).astype(np.int64)
            cells = pd.Categorical.from_codes(codes, list(levels), ordered=kind == "ordinal")
            truths = "boolean" if (codes < 0).any() else bool
            frame.isetitem(at, cells.astype(truths) if kind == "logical" else cells)
        for axis, labels in enumerate((self.rows, self.columns)):
            frame = frame if labels is None else frame.set_axis(label_index(labels), axis=axis)
        return frame


def read_table(
    x: Any,
    name: str,
    *,
    min_rows: int = 1,
    as_categories: Collection[int] | Literal["all"] = (),
    ignored: Collection[int] = (),
    infinite: bool = False,
) -> Table:
    """Read a table of any kinds of column, in which values may be missing, or even `infinite`.

    Texts and unordered categoricals are nominal. The columns `as_categories` hold categories
    whatever their type, and the `ignored` ones become missing values unread.
    """
    if (
        type(x) is np.ndarray
        and x.dtype.kind in "iuf"
        and not (as_categories or ignored or infinite)
    ):
        return numeric_table(x, name, missing=True, min_rows=min_rows)
    frame = as_frame(x, name)
    rows, columns = labels_of(frame.index), labels_of(frame.columns)
    require_objects(len(frame), name, min_rows)
    declared = set(range(frame.shape[1]) if as_categories == "all" else as_categories)
    read = ~np.isin(np.arange(frame.shape[1]), list(ignored))
    numeric = read & number_columns(frame) & ~np.isin(np.arange(len(read)), list(declared))
    categories = {}
    if numeric.all():
        values = _floats(frame)
    else:
        values = np.full(frame.shape, np.nan, order="F")
        values[:, numeric] = _floats(frame.iloc[:, numeric])
        coded = np.flatnonzero(read & ~numeric).tolist()
        is_text_array = isinstance(x, np.ndarray) and x.dtype.kind == "U"
        for at, (_, cells) in zip(coded, frame.iloc[:, coded].items(), strict=True):
            where = column_name(columns, at, name)
            if at not in declared:
                _require_categories(cells, where, is_text_array)
            values[:, at], categories[at] = _coded(cells, where)
        values[(values < 0) & ~numeric] = np.nan
    table = Table(kernel_ready(values), rows, columns, categories)
    if not infinite:
        require_finite(table, name, missing=True)
    return table


def numeric_table(x: Any, name: str, *, missing: bool = False, min_rows: int = 1) -> Table:
    """Read a table of finite numbers or truth values, with NaN allowed if `missing`."""
    if type(x) is np.ndarray and x.ndim == 2 and x.size and is_numeric(x.dtype):
        table = Table(kernel_ready(x), None, None)  # Searches do this often: skip pandas.
    else:
        if isinstance(x := native(x), Dist):
            warn(
                f"{name} holds distances, where a table is expected. As in R, each object's "
                "distances to all the others serve as its variables."
            )
        frame = as_frame(x, name)
        values = kernel_ready(real_values(frame, name))
        table = Table(values, labels_of(frame.index), labels_of(frame.columns))
    require_objects(len(table.values), name, min_rows)
    require_finite(table, name, missing=missing)
    return table


def column_name(columns: Labels, at: int, name: str) -> str:
    """Name a column at the start of a message."""
    return f"Column {listing([at + 1 if columns is None else columns[at]])} of {name}"


def is_numeric(dtype: Any) -> bool:
    """Tell whether a column holds real numbers or truth values."""
    return getattr(dtype, "kind", "O") in "biuf"


def number_columns(frame: pd.DataFrame) -> Bools:
    """Mark the columns of real numbers, which truth values are not."""
    return np.array([dtype.kind in "iuf" for dtype in frame.dtypes.tolist()], dtype=bool)


def real_values(frame: pd.DataFrame, name: str) -> Floats:
    """Return a frame of numbers or truth values as floats, which may be missing or infinite."""
    if bad := [at for at, dtype in enumerate(frame.dtypes.tolist()) if not is_numeric(dtype)]:
        names = label_texts(labels_of(frame.columns), frame.shape[1])
        raise ProxikitError(
            f"{name} must be numeric, but these columns are not: "
            f"{listing(names[at] for at in bad)}. Leave them out or convert them."
        )
    return _floats(frame)


def require_finite(
    table: Table, name: str, *, missing: bool = False, remedy: str = "Correct it or leave it out"
) -> None:
    """Refuse an infinite value, and a missing one unless `missing`, by row and column."""
    if (bad := np.isinf(table.values) if missing else ~np.isfinite(table.values)).any():
        what = "a missing" if np.isnan(table.values[bad][0]) else "an infinite"
        raise ProxikitError(f"{name} has {what} value in {table.first_cell(bad)}. {remedy}.")


def count_table(x: Any, name: str) -> Table:
    """Read a table of counts or shares, which are never negative."""
    table = numeric_table(x, name, min_rows=2)
    require_non_negative(table, name, "For other than counts or shares, use stats.dist")
    return table


def require_non_negative(table: Table, name: str, remedy: str) -> None:
    """Refuse a negative value, by row and column."""
    if (bad := table.values < 0).any():
        where, value = table.first_cell(bad), table.values[bad][0]
        raise ProxikitError(f"{name} must be 0 or more, but {where} is {value:.9g}. {remedy}.")


def _floats(frame: pd.DataFrame) -> Floats:
    return frame.to_numpy(dtype=float, na_value=np.nan)


def _require_categories(cells: pd.Series, where: str, is_text_array: bool) -> None:
    """Refuse a column that could hold quantities as well as categories."""
    if cells.dtype.kind not in "Ob":
        raise ProxikitError(
            f"{where} holds neither numbers nor categories, but {cells.dtype}. Convert it, or "
            "leave it out."
        )
    if cells.dtype == object and pd.api.types.infer_dtype(cells, skipna=True) != "string":
        raise ProxikitError(
            f"{where} is neither all numbers nor all texts. Correct its cells, convert it with "
            "astype('category'), or leave it out."
        )
    if is_text_array and pd.to_numeric(cells[cells != "nan"], errors="coerce").notna().all():
        raise ProxikitError(
            f"{where} holds numbers as text, as in any NumPy array that mixes the two. Pass a "
            "frame or nested lists, whose columns keep their types."
        )


def _coded(cells: pd.Series, where: str) -> tuple[np.ndarray, Categories]:
    """Return the codes, -1 where missing."""
    if cells.dtype.kind == "b":
        return cells.to_numpy(dtype=float, na_value=-1), _LOGICAL
    try:
        codes, levels = factor(cells)
    except TypeError:
        raise ProxikitError(f"{where} must have one number or text in each cell.") from None
    ordered = getattr(cells.dtype, "ordered", False)
    return codes, Categories(tuple(levels), "ordinal" if ordered else "nominal")
