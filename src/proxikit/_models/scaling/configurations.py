"""Configurations that users hand in, to be compared with each other."""

from typing import Any

from proxikit._base.checks import require_computable
from proxikit._base.errors import ProxikitError
from proxikit._data.alignment import aligned
from proxikit._data.table import Table, numeric_table


def check_configurations(first: Any, second: Any, names: tuple[str, str]) -> tuple[Table, Table]:
    """Check two configurations of the same objects, and put the second's rows in the first's order.

    Both come back with whichever has labels for the objects.
    """
    one = numeric_table(first, names[0], min_rows=2)
    other = numeric_table(aligned(second, names[1], one.rows), names[1], min_rows=2)
    if one.values.shape != other.values.shape:
        shapes = [" × ".join(map(str, table.values.shape)) for table in (one, other)]
        raise ProxikitError(
            f"{names[0]} is {shapes[0]} and {names[1]} is {shapes[1]}, but they must place the "
            "same objects in the same number of dimensions. A column of zeros adds a dimension."
        )
    for table, name in zip((one, other), names, strict=True):
        if (table.values == table.values[0]).all():
            raise ProxikitError(f"All points of {name} coincide, so it has no shape to compare.")
        require_computable(abs(table.values).max(), name)
    rows = one.rows or other.rows
    return (
        Table(one.values.copy(), rows, one.columns),
        Table(other.values.copy(), rows, other.columns),
    )
