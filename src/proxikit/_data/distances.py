"""Distances between the rows of a table, with their labels."""

import numpy as np

from proxikit._algorithms.distances import pairwise
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.labels import place
from proxikit._base.typing import Floats, Ints
from proxikit._data.scales import require_squarable
from proxikit._data.table import Table


def table_distances(
    table: Table, metric: str = "euclidean", power: float = 2.0, name: str = "x"
) -> Dist:
    """Return the distances between the rows, with a warning if a pair has no column in common."""
    require_squarable(table.values, name)
    pairs = require_no_overflow(pairwise(table.values, metric, power), metric, power)
    d = Dist(pairs, table.rows, metric)
    if (metric == "canberra" or np.isnan(table.values).any()) and (gap := missing_pairs(d)):
        warn(gap)
    return d


def require_no_overflow(distances: Floats, metric: str | None, power: float) -> Floats:
    """Refuse Minkowski distances whose powers were too large to hold, and return any others."""
    if metric == "minkowski" and np.isinf(distances).any():
        raise ProxikitError(f"The distances overflow with p = {power:g}. Rescale x or change p.")
    return distances


def distinct_count(d: Dist) -> int:
    """Count the objects that are not at distance 0 from an earlier one."""
    return len(d) - len(np.unique(_pair_ends(np.flatnonzero(d.values == 0), len(d))[1]))


def _pair_ends(places: Ints, size: int) -> tuple[Ints, Ints]:
    """Return the two objects of the pairs at these places of a condensed vector."""
    ends = np.cumsum(np.arange(size - 1, 0, -1))
    first = np.searchsorted(ends, places, side="right")
    return first, places - ends[first] + size


def missing_pairs(d: Dist, name: str = "x") -> str:
    """Return a sentence that names the first pair without a distance, or nothing."""
    absent = np.flatnonzero(np.isnan(d.values))
    if not absent.size:
        return ""
    i, j = (int(end[0]) for end in _pair_ends(absent[:1], len(d)))
    return (
        f"Rows {place(d.labels, i)} and {place(d.labels, j)} of {name} have no column to be "
        f"compared on, so their distance is missing ({len(absent)} in all)."
    )
