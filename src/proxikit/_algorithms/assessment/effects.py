"""Effect sizes of one group against all other objects, for every column at once."""

import numpy as np
from scipy.stats import rankdata

from proxikit._algorithms.summaries import quantiles, sorted_columns
from proxikit._base.typing import Bools, Floats


def cliffs_delta(table: Floats, inside: Bools) -> Floats:
    """Return P(member > other) - P(member < other) over the present values, or else 0.

    For a column of 0 and 1 this is the difference of the two shares.
    """
    present = ~np.isnan(table)
    ranks = np.where(present, rankdata(np.where(present, table, np.inf), axis=0), 0)
    members, others = present[inside].sum(axis=0), present[~inside].sum(axis=0)
    wins = ranks[inside].sum(axis=0) - members * (members + 1) / 2
    pairs = members * others
    return np.divide(2 * wins - pairs, pairs, out=np.zeros(len(pairs)), where=pairs > 0)


def quartiles(table: Floats) -> Floats:
    """Return the three quartiles of each column's present values, as a (3, P) array."""
    if not len(table):
        return np.full((3, table.shape[1]), np.nan)
    ordered, counts = sorted_columns(table)
    return np.array([quantiles(ordered, counts, share) for share in (0.25, 0.5, 0.75)])


def total_gaps(table: Floats) -> Floats:
    """Return each row's summed Manhattan distance to all rows, by sorting each column.

    A missing value counts as far out as the column's most distant one.
    """
    order = np.argsort(table, axis=0)
    ordered = np.take_along_axis(table, order, axis=0)
    running, counts = np.nancumsum(ordered, axis=0), (~np.isnan(table)).sum(axis=0)
    passed = np.arange(1, len(table) + 1)[:, None]
    sums = np.empty(table.shape)
    np.put_along_axis(sums, order, ordered * (2 * passed - counts) + running[-1] - 2 * running, 0)
    return np.where(np.isnan(sums), np.nan_to_num(np.fmax.reduce(sums)), sums).sum(axis=1)
