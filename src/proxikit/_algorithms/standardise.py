"""The spreads of columns, summed as R sums them so that standardised values tie as in R."""

from typing import Any

import numpy as np

from proxikit._algorithms import long_double
from proxikit._base.typing import Floats

#: The squares of smaller numbers lose digits, or vanish.
SMALLEST_SQUARABLE = 1e-150


def underflow_guard(values: Floats, axis: int | None = None) -> Any:
    """Return the power of two that lifts tiny values to about 1 before they are squared.

    It is 1 for values of any usual size. Multiplying by it changes no digit.
    """
    largest = np.fmax.reduce(np.abs(values), axis=axis, initial=0)
    exponent = np.where(largest < 1e-100, -np.frexp(largest)[1], 0)
    return np.ldexp(1.0, np.minimum(exponent, 1000))


def root_mean_squares(x: Floats) -> Floats:
    """Return each column's sqrt(Σx² / (n - 1)): its standard deviation if it is centred."""
    present, factors = ~np.isnan(x), underflow_guard(x, axis=0)
    with np.errstate(over="ignore"):
        squares = long_double.column_totals(np.where(present, np.square(x * factors), 0.0))
    return np.sqrt(squares / np.maximum(present.sum(0) - 1, 1)) / factors


def varies(x: Floats) -> Any:
    """Tell which columns have two different values, or whether a vector has."""
    return np.fmin.reduce(x, initial=np.inf) < np.fmax.reduce(x, initial=-np.inf)
