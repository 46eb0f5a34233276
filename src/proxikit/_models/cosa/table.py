"""COSA's view of a table: its flags, and its code for missing values."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from proxikit._base.checks import number, numbers
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.labels import Labels, labels_of, place
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame, native
from proxikit._data.table import Categories, Table, number_columns, read_table, require_finite

# An attribute's flag is one of these plus its number of targets, or 0 to ignore it.
NUMERIC, CATEGORICAL = 1, 4


@dataclass(frozen=True, eq=False, kw_only=True)
class FlaggedTable(Table):
    """As in R, its codes count from 1. Ignored columns are missing throughout."""

    #: It also marks numbers that are flagged as categories.
    categorical: Bools
    #: Each attribute's flag, if they were given.
    flags: Ints | None


def read_attributes(
    X: TableLike, given_flags: Numbers | None, missing_code: float | None, names: ArgumentNames
) -> FlaggedTable:
    """Check `X`. The flags and the code default to the `attrs` that a frame from R carries."""
    if isinstance(X := native(X), Dist):
        raise ProxikitError("X must be a table of objects by attributes, not their distances.")
    frame = as_frame(X, "X")
    given_flags = frame.attrs.get("lX") if given_flags is None else given_flags
    missing_code = frame.attrs.get("xmiss") if missing_code is None else missing_code
    flags = _read_flags(given_flags, names["flags"], labels_of(frame.columns), frame.shape[1])
    read = partial(read_table, X, "X", min_rows=3, infinite=missing_code is not None)
    if flags is None:
        return flagged(read(), None, missing_code, names)
    declared = np.flatnonzero((flags >= CATEGORICAL) & ~number_columns(frame)).tolist()
    ignored = np.flatnonzero(flags == 0).tolist()
    table = read(as_categories=declared, ignored=ignored)
    # As in R, the codes of a factor can serve as numbers. Texts have none.
    is_factor = [isinstance(dtype, pd.CategoricalDtype) for dtype in frame.dtypes.tolist()]
    if (texts := table.columns_of("nominal") & ~np.array(is_factor) & (flags < CATEGORICAL)).any():
        raise ProxikitError(
            f"{names['flags']} calls column {place(table.columns, int(texts.argmax()))} numeric, "
            "but it holds text. Give it flag 4."
        )
    return flagged(table, flags, missing_code, names)


def flagged(
    table: Table, given_flags: Numbers | None, missing_code: float | None, names: ArgumentNames
) -> FlaggedTable:
    """Apply the flags and the code. To COSA, all categories are nominal."""
    flags = _read_flags(given_flags, names["flags"], table.columns, table.values.shape[1])
    categories = {
        at: Categories(levels)
        for at, (levels, kind) in table.categories.items()
        if flags is None or kind != "logical" or flags[at] >= CATEGORICAL
    }
    coded = np.isin(np.arange(table.values.shape[1]), list(categories))
    values = table.values + coded
    if flags is not None:
        values[:, flags == 0] = np.nan
    if missing_code is not None:
        values[:, ~coded] = _without_code(values[:, ~coded], missing_code, names["missing_code"])
        require_finite(Table(values, table.rows, table.columns), "X", missing=True)
    categorical = coded if flags is None else flags >= CATEGORICAL
    return FlaggedTable(
        values, table.rows, table.columns, categories, categorical=categorical, flags=flags
    )


def _read_flags(given: Numbers | None, name: str, columns: Labels, width: int) -> Ints | None:
    if given is None:
        return None
    flags = numbers(aligned(given, name, columns), name)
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


def _without_code(values: Floats, code: float, name: str) -> Floats:
    """Blank the values equal to `code`, which must lie below the data or above them."""
    code = number(code, name, infinite=True)
    if (values < code).any() and (above := np.count_nonzero(values > code)):
        raise ProxikitError(
            f"{above} values of X lie above {name} = {code:g}, and R would take them for missing "
            f"too. Make the missing values NaN, and leave {name} out."
        )
    return np.where(values == code, np.nan, values)
