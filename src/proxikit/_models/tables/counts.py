"""Tables of counts."""

from typing import Any

import numpy as np

from proxikit._base.errors import ProxikitError
from proxikit._base.labels import place
from proxikit._data.table import Table, numeric_table


def check_counts(x: Any, name: str, *, missing: bool = False) -> Table:
    """Check a table of counts or shares, which are never negative."""
    table = numeric_table(x, name, missing=missing, min_rows=2)
    if (table.values < 0).any():
        row, column = np.argwhere(table.values < 0)[0]
        raise ProxikitError(
            f"{name} must hold counts or shares, but row {place(table.rows, row)}, column "
            f"{place(table.columns, column)} is negative. Correct it, or use stats.dist."
        )
    return table
