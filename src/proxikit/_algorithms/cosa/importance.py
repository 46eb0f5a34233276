"""How tightly a group of objects clusters on each attribute."""

import numpy as np

from proxikit._algorithms.summaries import interquartile_ranges, sorted_columns
from proxikit._base.compile import kernel
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.typing import Bools, Floats, Ints

_NORMAL_SPREAD = 1.35
#: An attribute on which a group has fewer values is of no importance to it.
FEWEST_VALUES = 3


class Importance:
    """Rates attributes by a group's dispersion on them, relative to that of all objects.

    Importance is 1 / (relative dispersion + 1 / `ceiling`). If `fast`, a group's dispersion on a
    numeric attribute is its interquartile range rather than its members' mean median distance.
    """

    def __init__(self, table: Floats, categorical: Bools, ceiling: float, fast: bool) -> None:
        self.table, self.categorical, self.ceiling, self.fast = table, categorical, ceiling, fast
        self.overall = self._dispersions(*sorted_columns(table), fast=True)

    def of(self, group: Ints) -> Floats:
        """Return each attribute's importance to the objects in `group`."""
        ordered, counts = sorted_columns(self.table[group])
        rated = (counts >= FEWEST_VALUES) & (self.overall > 0)
        relative = self._dispersions(ordered, counts, self.fast) / np.where(rated, self.overall, 1)
        return np.where(rated, 1 / (relative + 1 / self.ceiling), 0.0)

    def by_chance(self, size: int, times: int, stream: RandomStream) -> Floats:
        """Return the descending importances of `times` groups drawn with replacement."""
        found = np.empty((times, self.table.shape[1]))
        with progress("Random groups", times) as advance:
            for row in found:
                group = (len(self.table) * stream.uniform(size)).astype(np.int64)
                row[:] = np.sort(self.of(group))[::-1]
                advance()
        return found

    def _dispersions(self, ordered: Floats, counts: Ints, fast: bool) -> Floats:
        if fast:
            found = interquartile_ranges(ordered, counts)
        else:
            found = _NORMAL_SPREAD * _mean_median_distances(ordered, counts)
        if self.categorical.any():
            found[self.categorical] = _gini(ordered[self.categorical], counts[self.categorical])
        return found


@kernel
def _mean_median_distances(ordered: Floats, counts: Ints) -> Floats:
    """Return for each sorted row the mean, over its values, of their median distance to all.

    A value's r nearest are consecutive, and that window only moves right as the value does.
    """
    found = np.empty(len(ordered))
    for row in range(len(ordered)):
        values, count, total = ordered[row], counts[row], 0.0
        for rank in ((count - 1) // 2, count // 2):
            left = 0
            for value in values[:count]:
                while (
                    left + rank + 1 < count
                    and values[left + rank + 1] - value < value - values[left]
                ):
                    left += 1
                total += max(value - values[left], values[left + rank] - value)
        found[row] = total / (2 * count)
    return found


@kernel
def _gini(ordered: Floats, counts: Ints) -> Floats:
    """Return for each sorted row the chance that two of its values differ."""
    found = np.empty(len(ordered))
    for row in range(len(ordered)):
        matches = run = 0
        for at in range(counts[row]):
            run = run + 1 if at and ordered[row, at] == ordered[row, at - 1] else 1
            matches += 2 * run - 1
        found[row] = 1 - matches / counts[row] ** 2
    return found
