"""Indices of the pattern of distances in a configuration."""

from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._base.result import Result
from proxikit._data.containers import native
from proxikit._data.table import Table, numeric_table
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.structure import indices


@cites("Rusch 2018")
def c_clusteredness(
    confs: TableLike,
    voidarg: None = None,
    minpts: int = 2,
    q: float = 2,
    epsilon: float | None = None,
    distmeth: str = "euclidean",
    dmax: float | None = None,
    digits: int = 10,
    scale: int = 0,
    rang: Numbers | None = None,
) -> float:
    """Measure how clustered a configuration looks: its normed OPTICS cordillera.

    Parameters
    ----------
    confs : table or Dist
        The configuration, or its distances.
    voidarg : None
        Holds the second place among the arguments, as in R.
    minpts, q, distmeth, dmax, digits, scale, rang
        As in `cordillera.cordillera`.
    epsilon : float, optional
        The largest radius of a neighbourhood. By default twice the largest Euclidean distance
        before scaling.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    proxikit.cordillera.cordillera : The whole result, with its plot.
    c_clumpiness : The strongest single split.

    Notes
    -----
    This is (Σ |r[i] - r[i-1]|^q / S)^(1/q), for the reachabilities r in OPTICS order, where S is
    the sum for the most clustered configuration possible.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_clusteredness([[0], [0.1], [5], [5.1], [10], [10.1]]), 3)
    0.98
    """
    measure = indices.clusteredness(
        voidarg, minpts, q, epsilon, distmeth, dmax, digits, scale, rang
    )
    return measure(_points_or_distances(confs))


@cites("Rusch 2018", "Rusch 2023")
def c_regularity(
    confs: TableLike,
    voidarg: None = None,
    q: float = 1,
    epsilon: float | None = None,
    distmeth: str = "euclidean",
    dmax: float | None = None,
    digits: int = 10,
    scale: int = 0,
    rang: Numbers | None = None,
) -> float:
    """Measure how evenly points are spaced: 1 less the cordillera of nearest neighbours.

    Parameters
    ----------
    confs, voidarg, q, epsilon, distmeth, dmax, digits, scale, rang
        As in `c_clusteredness`.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_clusteredness, c_inequality

    Notes
    -----
    This is 1 - `c_clusteredness` with `minpts` = 2.

    Examples
    --------
    >>> from proxikit import stops
    >>> stops.c_regularity([[x, y] for x in range(4) for y in range(4)])
    1.0
    """
    return 1 - c_clusteredness(confs, voidarg, 2, q, epsilon, distmeth, dmax, digits, scale, rang)


@cites("Rusch 2023")
def c_hierarchy(
    confs: TableLike, voidarg: None = None, p: float = 2, agglmethod: str = "complete"
) -> float:
    """Measure how nearly ultrametric the distances are: the share that a tree accounts for.

    Parameters
    ----------
    confs : table or Dist
        The configuration, or its distances.
    voidarg : None
        Holds the second place among the arguments, as in R.
    p : float
        The power of the Minkowski distance. With 2 the share is of the variance, and otherwise
        of the absolute deviation from the median.
    agglmethod : str
        The linkage, as in `stats.hclust`. Complete linkage overstates distances so much that
        most configurations score 0; "average" tells them apart.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    proxikit.stats.cophenetic : The distances u along the tree.

    Notes
    -----
    With p = 2 this is 1 - Σ (d - u)² / Σ (d - mean d)², or 0 if that is negative.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_hierarchy([[0], [1], [10], [11]]), 3)
    0.945
    """
    return indices.hierarchy(voidarg, p, agglmethod)(_points_or_distances(confs))


@cites("Rusch 2023")
def c_inequality(confs: TableLike) -> float:
    """Measure how unequal the distances are: their coefficient of variation.

    Parameters
    ----------
    confs : table or Dist
        The configuration, or its distances.

    Returns
    -------
    float
        0 or more.

    See Also
    --------
    c_regularity

    Notes
    -----
    This is sd(d) / mean(d), over the Euclidean distances d between the points.

    Examples
    --------
    >>> from proxikit import stops
    >>> stops.c_inequality([[0, 0], [3, 0], [0, 4]])
    0.25
    """
    return indices.inequality()(_points_or_distances(confs))


@cites("Chen 2009")
def c_faithfulness(
    confs: TableLike, obsdiss: DistLike, k: int = 3, method: str = "euclidean", p: float = 2
) -> float:
    """Measure how well a configuration keeps each object's nearest neighbours.

    Parameters
    ----------
    confs : table or Dist
        The configuration, or its distances.
    obsdiss : Dist or square matrix
        The observed dissimilarities. Labelled ones meet the rows of `confs` by label.
    k : int
        The number of neighbours.
    method, p
        The distance in the configuration, as in `stats.dist`.

    Returns
    -------
    float
        The share of neighbours kept, less the share expected by chance.

    See Also
    --------
    c_shepardness : Judges all distances, not only the short ones.

    Notes
    -----
    Without ties this is mean(n[i]) / k - k / N, where n[i] counts those of the k nearest points to
    i in the map that are also its k nearest by `obsdiss`.

    Examples
    --------
    >>> from proxikit import stats, stops
    >>> pairs = [[0], [1], [10], [11], [20], [21]]
    >>> round(stops.c_faithfulness(pairs, stats.dist(pairs), k=1), 3)
    0.833
    """
    return indices.faithfulness(obsdiss, k, method, p)(_points_or_distances(confs), None)


@cites("Rusch 2023")
def c_shepardness(object: Result, voidarg: None = None) -> float:
    """Measure how well the model's line in the Shepard diagram follows a loess curve.

    Parameters
    ----------
    object : ScalingFit
        A fit, such as `smacofx.powerStressMin` returns, or the result of a search.
    voidarg : None
        Holds the second place among the arguments, as in R.

    Returns
    -------
    float
        The correlation between the two curves' fitted values.

    See Also
    --------
    c_faithfulness

    Notes
    -----
    This is cor(loess(d ~ δ), lm(d ~ dhat)), both fitted with the weights of the pairs.

    Examples
    --------
    >>> from proxikit import smacof, stats, stops
    >>> d = stats.dist([[x, x * x % 7] for x in range(12)])
    >>> round(stops.c_shepardness(smacof.smacofSym(d)), 3)
    1.0
    """
    fit = getattr(object, "fit", object)
    if not isinstance(fit, ScalingFit):
        raise ProxikitError(
            f"object must be a fit, as from smacof.smacofSym, but is a {type(fit).__name__}."
        )
    return indices.shepardness(voidarg)(fit)


def _points_or_distances(confs: TableLike) -> Table | Dist:
    confs = native(confs)
    return confs if isinstance(confs, Dist) else numeric_table(confs, "confs", min_rows=2)
