"""`bcsdistance`."""

import numpy as np

from proxikit._algorithms.chi_square import chi_square_sums
from proxikit._base.checks import number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.labels import Matrix, labelled
from proxikit._data.table import count_table


@cites("Lindsay 1994")
def bcsdistance(x: TableLike, a: float = 0.5, b: float | None = None) -> Matrix:
    """Compute the blended chi-square distances between rows of counts.

    Parameters
    ----------
    x : table
        Counts or shares, with a row for each object.
    a, b : float
        The weights of the two rows. By default `b` is 1 - `a`.

    Returns
    -------
    Matrix
        Of shape (N, N). It is symmetric only if `a` equals `b`.

    See Also
    --------
    proxikit.cops.phidistance : Divides by the totals of the two rows.

    Notes
    -----
    The entry for the rows x and y is (Σ (x - y)² / (2 (a x + b y)))^½.

    Examples
    --------
    >>> from proxikit import smacofx
    >>> smacofx.bcsdistance([[3, 1], [1, 3]]).round(3)
    array([[0.   , 1.414],
           [1.414, 0.   ]])
    """
    counts, rows, _ = count_table(x, "x").unpack()
    a = number(a, "a", at_least=0, at_most=1 if b is None else None)
    b = 1 - a if b is None else number(b, "b", at_least=0)
    if a == b == 0:
        raise ProxikitError("a and b cannot both be 0. Give one of them a positive weight.")
    return labelled(np.sqrt(chi_square_sums(counts, a, b) / 2), rows, rows)
