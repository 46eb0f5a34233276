"""`Table`: labels, and typed columns as one array of numbers."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._base.arrays import kernel_ready
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels, label_texts, labels_of, place
from proxikit._base.typing import Floats
from proxikit._data.containers import as_frame, is_numeric


class Table(NamedTuple):
    values: Floats
    rows: Labels
    columns: Labels


def numeric_table(x: Any, name: str, *, missing: bool = False, min_rows: int = 1) -> Table:
    """Check that `x` is a table of finite numbers, with NaN allowed if `missing`.

    The values are C-contiguous and may share memory with `x`, so do not modify them.
    """
    if type(x) is np.ndarray and x.ndim == 2 and x.size and is_numeric(x.dtype):
        table = Table(kernel_ready(x), None, None)  # Searches do this often: skip pandas.
    else:
        table = _frame_values(as_frame(x, name), name)
    if (size := len(table.values)) < min_rows:
        raise ProxikitError(f"{name} needs at least {min_rows} objects, but has {size}.")
    require_finite(table, name, missing=missing)
    return table


def _frame_values(frame: pd.DataFrame, name: str) -> Table:
    rows, columns = labels_of(frame.index), labels_of(frame.columns)
    if not all(map(is_numeric, set(frame.dtypes))):
        frame = frame.infer_objects()
        texts = label_texts(columns, frame.shape[1])
        if bad := [
            t for t, dtype in zip(texts, frame.dtypes, strict=True) if not is_numeric(dtype)
        ]:
            raise ProxikitError(
                f"{name} must be numeric, but these columns are not: {listing(bad)}. "
                "Leave them out or convert them."
            )
    return Table(kernel_ready(frame.to_numpy(dtype=float, na_value=np.nan)), rows, columns)


def require_finite(table: Table, name: str, *, missing: bool = False) -> None:
    """Refuse an infinite value, and a missing one unless `missing`, by row and column."""
    bad = np.isinf(table.values) if missing else ~np.isfinite(table.values)
    if bad.any():
        row, column = np.argwhere(bad)[0]
        what = "a missing" if np.isnan(table.values[row, column]) else "an infinite"
        raise ProxikitError(
            f"{name} has {what} value in row {place(table.rows, row)}, "
            f"column {place(table.columns, column)}. Correct it or leave it out."
        )
