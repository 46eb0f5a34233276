"""What to divide each column by, so that its unit does not matter. A constant one gets 1."""

import numpy as np

from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.standardise import root_mean_squares
from proxikit._base.typing import Floats

# Qn is taken of so many evenly spaced order statistics, since it compares all their pairs.
_ORDER_STATISTICS = 40
# This makes it the standard deviation of a normal distribution.
_NORMAL_QN = 2.21914


def standard_deviations(values: Floats) -> Floats:
    spreads = root_mean_squares(values - column_means(values))
    return np.where(spreads > 0, spreads, 1)


def robust_spreads(values: Floats) -> Floats:
    """Return Rousseeuw and Croux's Qn: the lower quartile of the differences between two values.

    Gaps between groups inflate a standard deviation, and dividing by that buries the very columns
    that have groups. Qn mostly sees pairs of one group. It is kept between a quarter of the
    standard deviation and the whole, which also serves where ties make it 0.
    """
    count, deviations = min(len(values), _ORDER_STATISTICS), standard_deviations(values)
    if count < 2:
        return deviations
    present = np.count_nonzero(~np.isnan(values), axis=0)
    ranks = np.outer(np.arange(count) + 0.5, present) // count
    ordered = np.take_along_axis(np.sort(values, axis=0), ranks.astype(np.int64), axis=0).T
    lower, upper = np.triu_indices(count, 1)
    qn = _NORMAL_QN * np.quantile(ordered[:, upper] - ordered[:, lower], 0.25, axis=1)
    return np.where(qn > 0, np.clip(qn, deviations / 4, deviations), deviations)
