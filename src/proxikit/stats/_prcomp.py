"""Principal components."""

from proxikit._base.checks import flag
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import Numbers, TableLike
from proxikit._data.table import numeric_table
from proxikit._models.tables.components import Prcomp, fit_components


@cites("Mardia 1979")
def prcomp(
    x: TableLike,
    retx: bool = True,
    center: Numbers | bool = True,
    scale_: Numbers | bool = False,
    tol: float | None = None,
    rank_: int | None = None,
) -> Prcomp:
    """Find the principal components of a table.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    retx : bool
        Keep the scores.
    center, scale_ : bool or vector
        How to centre and scale the columns first, as in `scale`.
    tol : float, optional
        Keep only components whose standard deviation is above this share of the first's.
    rank_ : int, optional
        Keep at most so many components.

    Returns
    -------
    Prcomp

    See Also
    --------
    cmdscale : A map from distances.
    kmed.pcabiplot : Clusters on a biplot.

    Notes
    -----
    Let the centred and scaled table be X = U S Vᵀ. The loadings are V, the scores X V, and the
    standard deviations S / √(N - 1).

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.prcomp([[1, 2], [2, 1], [3, 4], [4, 3]], scale_=True).sdev.round(3)
    array([1.265, 0.632])
    """
    return fit_components(
        numeric_table(x, "x", min_rows=2),
        center,
        scale_,
        keep_scores=flag(retx, "retx"),
        least_share=tol,
        max_count=rank_,
        names=ArgumentNames(spread="scale_", least_share="tol", max_count="rank_"),
    )
