"""Sums rounded as R's `sum`, `colSums` and `rowSums` round them: to 64 bits after every term.

On data with ties the last bit of a sum decides which object wins. A long double is held here as
two doubles, `high + low`, which vectorises and gives the same answer on every processor.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats
from proxikit._base.uncompiled import compiled_if_worthwhile, each

_EXPONENT_BITS = 0x7FF0000000000000
# Times a number's leading power of two, it is a double whose last place is the number's 64th bit.
_ANCHOR = 1.5 * 2.0**-11
_SPLIT = 2.0**27 + 1


@kernel(inline=True)
def _leading_power(high: float, low: float) -> float:
    """Return the largest power of two that is not above the size of `high + low`."""
    bits = np.float64(high).view(np.int64) - (high * low < 0)
    return np.int64(bits & _EXPONENT_BITS).view(np.float64)


@kernel(inline=True)
def add(high: float, low: float, term: float) -> tuple[float, float]:
    """Add `term` to the long double `high + low`."""
    rough = high + term
    absorbed = rough - high
    rest = low + ((high - (rough - absorbed)) + (term - absorbed))
    high = rough + rest
    low = rest - (high - rough)
    anchor = _ANCHOR * _leading_power(high, low)
    return high, (low + anchor) - anchor


@kernel
def total(values: Floats) -> float:
    """Return the sum of a vector, taken in order."""
    high, low, i = 0.0, 0.0, 0
    while i < len(values):
        high, low = add(high, low, values[i])
        i += 1
        # Until the sum reaches the next power of two, an anchored double rounds small terms alike.
        power = _leading_power(high, low)
        anchor = _ANCHOR * power
        limit, run = anchor + min(anchor / 4, 2 * power - high), anchor + low
        while high > 0 and i < len(values) and values[i] >= 0 and run + values[i] < limit:
            run += values[i]
            i += 1
        high, low = add(high, 0.0, run - anchor)
    return high + low


def column_totals(matrix: Floats, divisor: float = 1.0) -> Floats:
    """Return the sums of the columns of `matrix / divisor`."""
    high, low = _column_sums(matrix, divisor)
    return high + low


def column_means(matrix: Floats) -> Floats:
    """Return R's `colMeans(matrix, na.rm = TRUE)`, which is NaN for a column with no values."""
    present = ~np.isnan(matrix)
    high, low = _column_sums(np.where(present, matrix, 0.0), 1.0)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.add(*_quotient((high, low), present.sum(0)))


def mean(values: Floats) -> float:
    """Return R's `mean`: a first mean, corrected by the mean of the deviations from it."""
    values, count = np.array(values, dtype=float), len(values)
    first = _quotient(_deviation_sum(values, 0.0, 0.0, False), count)
    correction = _quotient(_deviation_sum(values, *first, False), count)
    return float(np.add(*_add_long(*first, *correction)))


def variance(values: Floats) -> float:
    """Return R's `var`."""
    squares = _deviation_sum(np.array(values, dtype=float), mean(values), 0.0, True)
    return float(np.add(*_quotient(squares, len(values) - 1)))


def _column_sums(matrix: Floats, divisor: float) -> tuple[Floats, Floats]:
    high, low = np.zeros((2, matrix.shape[1]))
    steps = 30 * len(matrix) + matrix.size / 20
    add_columns = compiled_if_worthwhile(_add_columns, len(matrix), steps)
    for_rows(add_columns, len(high), matrix, divisor, high, low, work=8 * matrix.size)
    if (overflowed := ~np.isfinite(high + low)).any():  # Infinity has no low part.
        with np.errstate(over="ignore", invalid="ignore"):
            high[overflowed], low[overflowed] = (matrix[:, overflowed] / divisor).sum(0), 0
    return high, low


@kernel
def _add_columns(
    start: int, stop: int, matrix: Floats, divisor: float, high: Floats, low: Floats
) -> None:
    high, low = high[start:stop], low[start:stop]
    for i in range(len(matrix)):
        row = matrix[i, start:stop]
        for j in each(len(row)):
            high[j], low[j] = add(high[j], low[j], row[j] / divisor)


@kernel
def _deviation_sum(
    values: Floats, centre_high: float, centre_low: float, squared: bool
) -> tuple[float, float]:
    """Sum the deviations from a long double, or their squares, rounding after each operation."""
    high, low = 0.0, 0.0
    for value in values:
        term_high, term_low = add(-centre_high, -centre_low, value)
        if squared:
            rough, error = _exact_product(term_high, term_high)
            term_high, term_low = add(rough, error + 2 * term_high * term_low, 0.0)
        high, low = _add_long(high, low, term_high, term_low)
    return high, low


@kernel(inline=True)
def _add_long(high: float, low: float, other_high: float, other_low: float) -> tuple[float, float]:
    return add(high, low + other_low, other_high)


@register_jitable
def _exact_product(a: Any, b: Any) -> tuple[Any, Any]:
    """Return `a * b` and its rounding error, by Dekker's split into halves of 26 bits."""
    a_high, b_high = a * _SPLIT - (a * _SPLIT - a), b * _SPLIT - (b * _SPLIT - b)
    a_low, b_low = a - a_high, b - b_high
    rough = a * b
    return rough, ((a_high * b_high - rough) + a_high * b_low + a_low * b_high) + a_low * b_low


@np.errstate(all="ignore")
def _quotient(total: tuple[Any, Any], count: Any) -> tuple[Any, Any]:
    """Divide long doubles by counts. This is done once a column, so it needs no kernel."""
    high, low = total
    rough = np.divide(high, count)
    product, error = _exact_product(rough, count * 1.0)
    rest = (((high - product) - error) + low) / count
    fraction, exponent = np.frexp(rough)
    just_below_a_power = (np.abs(fraction) == 0.5) & (rough * rest < 0)
    anchor = np.ldexp(_ANCHOR, exponent - 1 - just_below_a_power)
    rest = (rest + anchor) - anchor
    return rough, np.where(np.isfinite(rest), rest, 0.0)[()]
