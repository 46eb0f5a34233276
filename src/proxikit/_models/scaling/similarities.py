"""The checked conversion of similarities to dissimilarities."""

from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms.similarities import CONVERSIONS
from proxikit._base.checks import number, option
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats
from proxikit._data.table import Table

ConversionName: TypeAlias = Literal[
    "corr", "reverse", "reciprocal", "ranks", "exp", "Gaussian", "cooccurrence", "gravity",
    "confusion", "transition", "membership", "probability",
]  # fmt: skip
# How far rounding may have taken a correlation or a proportion out of its range.
_ROUNDING = 1e-12


def check_conversion(method: Any) -> str | float:
    """Check the name of a conversion, or the number from which similarities are subtracted."""
    if isinstance(method, str):
        return option(method, "method", CONVERSIONS)
    return number(method, "method")


def to_dissimilarities(table: Table, method: str | float, name: str) -> Floats:
    """Convert a table of similarities, if they lie in the range that the method is meant for."""
    values = table.values
    if not isinstance(method, str):
        return method - values
    if np.isnan(values).all():
        raise ProxikitError(f"All values of {name} are missing.")
    convert, least, most = CONVERSIONS[method]
    if (outside := (values < least - _ROUNDING) | (values > most + _ROUNDING)).any():
        wanted = f"of {least:g} or more" if most == np.inf else f"from {least:g} to {most:g}"
        raise ProxikitError(
            f"method={method!r} is for values {wanted}, but {name} has {values[outside][0]:.9g} "
            f'in {table.first_cell(outside)}. method="reverse" takes any similarities.'
        )
    with np.errstate(all="ignore"):
        return convert(np.clip(values, least, most))
