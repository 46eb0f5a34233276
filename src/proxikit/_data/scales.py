"""Checks of a table of numbers, and its centring and scaling."""

from typing import Any

import numpy as np

from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.standardise import SMALLEST_SQUARABLE, root_mean_squares, varies
from proxikit._base.checks import numbers
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Numbers
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.table import Table

# Squares of larger values, and their sums, could overflow. Those of smaller ones vanish.
_LARGEST, _SMALLEST = 1e150, 1e-150


def standardised(
    table: Table, center: Numbers | bool, scale: Numbers | bool, scale_name: str
) -> tuple[Floats, Floats | None, Floats | None]:
    """Return fresh values, and what was subtracted and divided by, if anything."""
    values = table.values.copy()
    shift = _per_column(center, "center", table)
    spread = _per_column(scale, scale_name, table)
    if spread is True:
        require_squarable(values, "x")
        if shift is True:
            require_varying(table)
    if shift is not None:
        shift = column_means(values) if shift is True else shift
        values -= shift
    if spread is not None:
        spread = root_mean_squares(values) if spread is True else spread
        _refuse_columns(table, np.flatnonzero(spread == 0), "have a scale of 0")
        values /= spread
    return values, shift, spread


def require_varying(table: Table, name: str = "x") -> None:
    """Refuse, by name, the constant columns of a table that is to be standardised."""
    _refuse_columns(table, np.flatnonzero(~varies(table.values)), "are constant", name)


def _refuse_columns(table: Table, columns: np.ndarray, fault: str, name: str = "x") -> None:
    if columns.size:
        raise ProxikitError(
            f"{name} cannot be standardised, because these columns {fault}: "
            f"{table.column_listing(columns)}. Leave them out, or do not standardise."
        )


def require_squarable(values: Floats, name: str) -> None:
    """Refuse values so large that their squares overflow."""
    if values.size and max(np.fmax.reduce(values, None), -np.fmin.reduce(values, None)) > _LARGEST:
        raise ProxikitError(f"{name} has values beyond {_LARGEST:g}, which overflow. Rescale it.")


def require_visible_squares(values: Floats) -> None:
    """Refuse a table whose rows differ so little that the squared differences would be 0."""
    if 0 < np.fmax.reduce(np.fmax.reduce(values) - np.fmin.reduce(values)) < _SMALLEST:
        raise ProxikitError(
            f"The rows of x differ by less than {_SMALLEST:g}, so their squares underflow. "
            "Rescale it."
        )


def warn_if_squares_vanish(values: Floats, what: str) -> None:
    """Say that a result in squared units is too small for a floating-point number."""
    if 0 < np.ptp(values, axis=0).max() < SMALLEST_SQUARABLE:
        warn(f"The values differ so little that {what} underflow to 0. Rescale them.")


def _per_column(value: Any, name: str, table: Table) -> Any:
    if isinstance(value, bool | np.bool_):
        return True if value else None
    vector, width = numbers(aligned(value, name, table.columns), name), table.values.shape[1]
    if len(vector) != width:
        raise ProxikitError(
            f"{name} must be true, false or a number for each of the {width} columns, "
            f"but has {len(vector)} values."
        )
    require_squarable(vector, name)
    return vector
