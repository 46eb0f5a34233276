"""Summaries of columns with missing values."""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.standardise import underflow_guard, varies
from proxikit._base.typing import Floats, Ints

_WHISKER_REACH = 1.5
_NORMAL_SPREAD = 1.349


class Boxes(NamedTuple):
    #: Rows for the lower whisker, lower hinge, median, upper hinge and upper whisker.
    five: Floats
    counts: Ints
    outliers: Floats
    outlier_columns: Ints


def sorted_columns(table: Floats) -> tuple[Floats, Ints]:
    """Return each column as a sorted row, missing values last, and how many are present."""
    ordered = np.array(table.T, order="C")
    ordered.sort()
    return ordered, np.count_nonzero(ordered == ordered, axis=1)


def at_rank(ordered: Floats, ranks: np.ndarray) -> Floats:
    """Pick one value from each row, by 0-based rank."""
    return ordered[np.arange(len(ordered)), ranks.astype(np.int64)]


def quantiles(ordered: Floats, counts: Ints, share: float) -> Floats:
    """Return the usual interpolated quantile of each sorted row's first `counts` values."""
    return _between_ranks(ordered, np.maximum(counts - 1, 0) * share)


def interquartile_ranges(ordered: Floats, counts: Ints) -> Floats:
    return quantiles(ordered, counts, 0.75) - quantiles(ordered, counts, 0.25)


def _between_ranks(ordered: Floats, ranks: Floats) -> Floats:
    low, high, part = at_rank(ordered, np.floor(ranks)), at_rank(ordered, np.ceil(ranks)), ranks % 1
    return np.where(low == high, low, (1 - part) * low + part * high)


def moments(table: Floats, axis: int, ddof: int) -> tuple[Floats, Floats]:
    """Return the present values' mean and standard deviation, or 1 where they do not vary."""
    counts = np.maximum(np.count_nonzero(table == table, axis=axis, keepdims=True), 1)
    mean = np.nansum(table, axis=axis, keepdims=True) / counts
    factors = np.expand_dims(underflow_guard(table, axis), axis)
    squares = np.nansum(((table - mean) * factors) ** 2, axis=axis, keepdims=True)
    deviations = np.sqrt(squares / np.maximum(counts - ddof, 1)) / factors
    return mean, np.where(squares > 0, deviations, 1.0)


def centre_and_scale(table: Floats, robust: bool = False) -> Floats:
    """Standardise the columns that vary, by median and quartiles if `robust` and these differ."""
    centre, spread = moments(table, axis=0, ddof=1)
    if robust:
        ordered, counts = sorted_columns(table)
        middle = interquartile_ranges(ordered, counts) / _NORMAL_SPREAD
        centre = np.where(middle > 0, quantiles(ordered, counts, 0.5), centre)
        spread = np.where(middle > 0, middle, spread)
    return np.where(varies(table), (table - centre) / spread, table)


def tukey_boxes(table: Floats) -> Boxes:
    """Return the numbers of a box plot of each column."""
    ordered, counts = sorted_columns(table)
    last = np.maximum(counts - 1, 0)
    depth = last // 2 / 2
    low, middle, high = (_between_ranks(ordered, rank) for rank in (depth, last / 2, last - depth))
    reach = _WHISKER_REACH * (high - low)
    outside = (table < low - reach) | (table > high + reach)
    inside = np.where(outside, np.nan, table)
    five = np.array([np.fmin.reduce(inside), low, middle, high, np.fmax.reduce(inside)])
    return Boxes(five, counts, table.T[outside.T], outside.T.nonzero()[0])
