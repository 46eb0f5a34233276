"""`phidistance`."""

import numpy as np

from proxikit._algorithms.chi_square import chi_square_sums
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.labels import place
from proxikit._data.table import count_table


@cites("Rusch 2021")
def phidistance(X: TableLike) -> Dist:
    """Compute the phi distances between rows of counts, such as histograms.

    Parameters
    ----------
    X : table
        Counts, with a row for each object. At most one row may be all zeros.

    Returns
    -------
    Dist
        From 0 for equal rows to 1 for rows that have no column in common.

    See Also
    --------
    proxikit.smacofx.bcsdistance : The same sum, without the division by the totals.

    Notes
    -----
    The distance between the rows x and y is (Σ (x - y)² / (x + y) / Σ (x + y))^½.

    Examples
    --------
    >>> from proxikit import cops
    >>> cops.phidistance([[3, 1], [1, 3], [0, 4]]).values.round(3)
    array([0.5  , 0.775, 0.378])
    """
    counts, rows, _ = count_table(X, "X").unpack()
    totals = counts.sum(axis=1)
    if len(empty := np.flatnonzero(totals == 0)) > 1:
        raise ProxikitError(
            f"Rows {place(rows, empty[0])} and {place(rows, empty[1])} of X are all zeros, so "
            "their distance is undefined. Leave them out."
        )
    sums = to_condensed(chi_square_sums(counts, 1, 1))
    return Dist(np.sqrt(sums / to_condensed(totals[:, None] + totals)), rows, "phi")
