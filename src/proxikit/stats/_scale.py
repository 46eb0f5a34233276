"""Centring and scaling of columns."""

from proxikit._base.docstrings import cites
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.labels import Matrix, labelled
from proxikit._data.scales import standardised
from proxikit._data.table import numeric_table


@cites("Becker 1988")
def scale(x: TableLike, center: Numbers | bool = True, scale: Numbers | bool = True) -> Matrix:
    """Centre and scale the columns of a table. Missing values stay missing.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    center : bool or vector
        Whether to subtract each column's mean, or what to subtract.
    scale : bool or vector
        Whether to divide by each column's root mean square after that (its standard deviation,
        if centred), or what to divide by.

    Returns
    -------
    ndarray or DataFrame
        With the labels of `x`.

    See Also
    --------
    rcosa.autoscale : A robust version.

    Notes
    -----
    A column becomes (x - c) / s. By default c is its mean and s = √(Σ (x - c)² / (n - 1)), over its
    n present values.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.scale([[1, 10], [2, 30], [3, 50]])
    array([[-1., -1.],
           [ 0.,  0.],
           [ 1.,  1.]])
    """
    table = numeric_table(x, "x", missing=True)
    return labelled(standardised(table, center, scale, "scale")[0], table.rows, table.columns)
