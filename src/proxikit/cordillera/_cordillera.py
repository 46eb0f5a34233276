"""`cordillera`."""

from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._models.structure.cordillera import Cordillera, check_cordillera


@cites("Rusch 2018", "Ankerst 1999")
def cordillera(
    X: TableLike | DistLike,
    q: float = 2,
    minpts: int = 2,
    epsilon: float | None = None,
    distmeth: str = "euclidean",
    dmax: float | None = None,
    rang: Numbers | None = None,
    digits: int = 10,
    scale: int = False,
) -> Cordillera:
    """Measure how clustered points look, without assigning them to clusters.

    Parameters
    ----------
    X : table, Dist or symmetric matrix
        Points, one per row, or the distances between them.
    q : float
        The norm of the differences between successive reachabilities.
    minpts : int
        The fewest points that make a cluster.
    epsilon : float, optional
        The largest radius of a neighbourhood. By default twice the largest distance.
    distmeth : str
        The distance between points, as in `stats.dist`.
    dmax : float, optional
        Larger reachabilities are cut down to this. By default the largest one. To compare
        configurations, give them all the same.
    rang : pair of float, optional
        The range of the reachabilities. By default 0 to `dmax`.
    digits : int
        The decimals to which the sum and its normalisation are rounded, unless that would leave
        the normalisation fewer than three digits.
    scale : {0, 1, 2, 3, 4}
        Leave the points as they are (0), standardise each column (1), divide each by its root
        mean square (2), or divide all by the largest standard deviation (3) or root mean
        square (4).

    Returns
    -------
    Cordillera

    See Also
    --------
    proxikit.stops.c_clusteredness : The normed value alone.
    proxikit.cops.copstressMin : A map that is rewarded for it.

    Notes
    -----
    With r the reachabilities in OPTICS order, cut down to `dmax`, `raw` is (Σ |r[i] -
    r[i-1]|^q)^(1/q). `normed` divides that sum by dmax^q (⌈(N-1)/minpts⌉ + ⌊(N-1)/minpts⌋) before
    the root is taken.

    Examples
    --------
    >>> from proxikit.cordillera import cordillera
    >>> round(cordillera([[0], [0.1], [5], [5.1], [10], [10.1]]).normed, 3)
    0.98
    >>> cordillera([[0], [2], [4], [6], [8], [10]]).normed
    0.0
    """
    return check_cordillera(q, minpts, epsilon, distmeth, dmax, rang, digits, scale).of_input(X)
