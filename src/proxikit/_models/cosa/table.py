"""Read a table of mixed attributes, with its flags and its code for missing values."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from proxikit._base.checks import number, numbers
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, listing
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.labels import Labels, labels_of, place
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame
from proxikit._data.table import Table, require_finite
from proxikit._data.vectors import factor

# An attribute's flag is one of these plus its number of targets, or 0 to ignore it.
NUMERIC, CATEGORICAL = 1, 4


@dataclass(frozen=True)
class AttributeTable:
    #: Shape (N, P), with NaN where missing or ignored. Categories are their 1-based codes, unless
    #: they were numbers.
    values: Floats
    categorical: Bools
    #: Each attribute's flag, if they were given.
    flags: Ints | None
    #: The categories behind the codes, by column.
    levels: dict[int, Any]
    rows: Labels
    columns: Labels

    def take(self, objects: Ints) -> Self:
        """Return the table of the objects at these 0-based positions."""
        rows = None if self.rows is None else tuple(self.rows[i] for i in objects)
        return replace(self, values=self.values[objects], rows=rows)

    def column_listing(self, columns: Any) -> str:
        """List some 0-based columns for a message."""
        return listing([k + 1 if self.columns is None else self.columns[k] for k in columns])


def read_attributes(
    X: TableLike, given_flags: Numbers | None, missing_code: float | None, names: ArgumentNames
) -> AttributeTable:
    """Check `X`. The flags and the code default to the `attrs` that a frame from R carries."""
    if isinstance(X, Dist):
        raise ProxikitError("X must be a table of objects by attributes, not their distances.")
    frame = as_frame(X, "X")
    rows, columns = labels_of(frame.index), labels_of(frame.columns)
    size, width = frame.shape
    if size < 3:
        raise ProxikitError(f"X needs at least 3 objects, but has {size}.")
    given_flags = frame.attrs.get("lX") if given_flags is None else given_flags
    flags = _read_flags(aligned(given_flags, names["flags"], columns), names["flags"], width)
    wanted = np.ones(width, dtype=bool) if flags is None else flags > 0
    plain = np.array([dtype.kind in "iuf" for dtype in frame.dtypes.tolist()])
    values, levels = np.full(frame.shape, np.nan), {}
    values[:, wanted & plain] = frame.iloc[:, wanted & plain].to_numpy(float, na_value=np.nan)
    for k in np.flatnonzero(wanted & ~plain).tolist():
        # Making a Series of each column would take a third of a mixed table's whole fit.
        if isinstance(array := frame._get_column_array(k), pd.Categorical):
            values[:, k], levels[k] = _counted_from_one(array.codes), array.categories
            continue
        as_number = flags is not None and flags[k] < CATEGORICAL
        values[:, k], found = _read_column(frame.iloc[:, k], place(columns, k), as_number, names)
        if found is not None:
            levels[k] = found
    coded = np.isin(np.arange(width), list(levels))
    if (code := frame.attrs.get("xmiss") if missing_code is None else missing_code) is not None:
        values[:, ~coded] = _without_code(values[:, ~coded], code, names["missing_code"])
    require_finite(Table(values, rows, columns), "X", missing=True)
    return AttributeTable(
        values, coded if flags is None else flags >= CATEGORICAL, flags, levels, rows, columns
    )


def _read_flags(given: Numbers | None, name: str, width: int) -> Ints | None:
    if given is None:
        return None
    flags = numbers(given, name)
    if len(flags) not in (1, width):
        raise ProxikitError(
            f"{name} has {len(flags)} flags. Give one, or one for each of {width} columns."
        )
    if (bad := flags[~np.isin(flags, range(7))]).size:
        raise ProxikitError(
            f"{name} cannot contain {bad[0]:g}. Use 0 to ignore a column, 1 to 3 for a numeric one "
            "with no, one or two targets, and 4 to 6 for a categorical one."
        )
    return np.broadcast_to(flags, width).astype(np.int64)


def _read_column(
    column: pd.Series, where: str, as_number: bool, names: ArgumentNames
) -> tuple[Floats, Any]:
    """Return the numbers of a column that has no numeric type, or its codes and categories."""
    content = pd.api.types.infer_dtype(column, skipna=True)
    if content in ("integer", "floating", "mixed-integer-float", "decimal", "empty") or (
        as_number and content == "boolean"
    ):
        return np.where(column.isna(), np.nan, column.to_numpy(object)).astype(float), None
    is_mixture = content in ("mixed", "mixed-integer") and all(map(pd.api.types.is_scalar, column))
    if content not in ("string", "boolean") and not is_mixture:
        raise ProxikitError(
            f"Column {where} of X holds neither numbers nor categories ({content}). "
            "Convert it, or leave it out."
        )
    if as_number:
        raise ProxikitError(
            f"{names['flags']} calls column {where} numeric, but it holds text. Give it flag 4."
        )
    codes, levels = factor(column)
    return _counted_from_one(codes), levels


def _counted_from_one(codes: Ints) -> Floats:
    return np.where(codes < 0, np.nan, codes + 1.0)


def _without_code(values: Floats, code: float, name: str) -> Floats:
    """Blank the values equal to `code`, which must lie below the data or above them."""
    code = number(code, name, infinite=True)
    if (values < code).any() and (above := np.count_nonzero(values > code)):
        raise ProxikitError(
            f"{above} values of X lie above {name} = {code:g}, and R would take them for missing "
            f"too. Make the missing values NaN, and leave {name} out."
        )
    return np.where(values == code, np.nan, values)
