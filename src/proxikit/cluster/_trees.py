"""Agglomerative and divisive trees, and their coefficient."""

from proxikit._algorithms.divisive import banner_coefficient, banner_of
from proxikit._algorithms.nesting import METHODS
from proxikit._base.checks import option
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._models.grouping.nesting import (
    Agnes,
    Diana,
    NestingMethod,
    fit_agglomerative,
    fit_divisive,
    lance_williams_coefficients,
)
from proxikit._models.grouping.objects import kept_inputs, read_objects
from proxikit._models.grouping.rows import ROW_METRICS, RowMetric
from proxikit._models.trees import TreeLike, check_tree
from proxikit.cluster._arguments import refuse_trace

_OBJECTS_DOC = """
    x : table or Dist
        A row per object, where values may be missing, or dissimilarities. As in R, a category
        counts as the number of its level: `daisy` compares mixed columns properly.
    diss : bool, optional
        Whether `x` holds dissimilarities, such as a square matrix. By default, if a `Dist`.
    metric : {"euclidean", "manhattan"}
        The distance between rows.
    stand : bool
        First centre each column and divide it by its mean absolute deviation.
"""


@fills(objects=_OBJECTS_DOC)
@cites("Kaufman 1990", "Belbin 1992")
def agnes(
    x: TableLike | DistLike,
    diss: bool | None = None,
    metric: RowMetric = "euclidean",
    stand: bool = False,
    method: NestingMethod = "average",
    par_method: Numbers | None = None,
    keep_diss: bool | None = None,
    keep_data: bool | None = None,
    trace_lev: int = 0,
) -> Agnes:
    """Cluster objects from the bottom up, by joining the two nearest clusters.

    Parameters
    ----------
    $objects
    method : {"average", "single", "complete", "ward", "weighted", "flexible", "gaverage"}
        The linkage. "ward" is `stats.hclust`'s "ward.D2", and "weighted" its "mcquitty".
    par_method : float or vector, optional
        The coefficients a1, a2, b and perhaps c of the last two linkages. One number is a1 = a2
        for "flexible", with b = 1 - 2 a1; and b for "gaverage" (by default -0.1), with
        a1 = a2 = 1 - b.
    keep_diss, keep_data : bool, optional
        Keep the distances (by default, below 100 objects) and the data in the result.
    trace_lev : int
        R's log of the steps is not built, so this must be 0.

    Returns
    -------
    Agnes

    See Also
    --------
    diana : From the top down.
    proxikit.stats.hclust : The same trees for the usual linkages, except for ties.
    proxikit.stats.cutree, bannerplot, pltree : Cut and draw the tree.

    Notes
    -----
    When A and B join, their distance to a cluster Q is
    ``a1 d(A, Q) + a2 d(B, Q) + b d(A, B) + c |d(A, Q) - d(B, Q)|``. "gaverage" multiplies a1 and
    a2 by the shares of A and B in their union. Of equally near pairs, the last joins first.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> tree = cluster.agnes([1, 2, 6, 9])
    >>> tree.height, stats.cutree(tree, 2)
    (array([1., 6., 3.]), array([1, 1, 2, 2]))
    """
    refuse_trace(trace_lev, "trace_lev")
    name = option(method, "method", METHODS)
    coefficients = lance_williams_coefficients(name, par_method, "par_method")
    objects = read_objects(x, diss, option(metric, "metric", ROW_METRICS), stand)
    inputs = kept_inputs(objects, keep_diss, keep_data)
    return fit_agglomerative(objects, name, coefficients, inputs)


@fills(objects=_OBJECTS_DOC)
@cites("Kaufman 1990")
def diana(
    x: TableLike | DistLike,
    diss: bool | None = None,
    metric: RowMetric = "euclidean",
    stand: bool = False,
    stop_at_k: bool = False,
    keep_diss: bool | None = None,
    keep_data: bool | None = None,
    trace_lev: int = 0,
) -> Diana:
    """Cluster objects from the top down, by splitting each cluster in two.

    Parameters
    ----------
    $objects
    stop_at_k : bool
        Not built, so this must be false. Use `stats.cutree` for k clusters.
    keep_diss, keep_data : bool, optional
        Keep the distances (by default, below 100 objects) and the data in the result.
    trace_lev : int
        R's log of the steps is not built, so this must be 0.

    Returns
    -------
    Diana

    See Also
    --------
    agnes : From the bottom up.
    proxikit.stats.cutree, bannerplot, pltree : Cut and draw the tree.

    Notes
    -----
    The object with the largest mean distance to the rest of its cluster starts a splinter group.
    The object with the largest ``mean d(i, rest) - mean d(i, splinter)`` then follows, for as long
    as that is positive. A split's height is the diameter of the cluster.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> tree = cluster.diana([[1], [2], [6], [9]])
    >>> tree.height, stats.cutree(tree, 2)
    (array([1., 8., 3.]), array([1, 1, 2, 2]))
    """
    refuse_trace(trace_lev, "trace_lev")
    if not (isinstance(stop_at_k, int | float) and stop_at_k == 0):
        raise ProxikitError("stop_at_k is not built. Leave it out; stats.cutree cuts the tree.")
    objects = read_objects(x, diss, option(metric, "metric", ROW_METRICS), stand)
    return fit_divisive(objects, kept_inputs(objects, keep_diss, keep_data))


@cites("Kaufman 1990")
def coef_hclust(object: TreeLike) -> float:
    """Return the agglomerative or divisive coefficient of any tree.

    Parameters
    ----------
    object : Hclust
        Any tree of proxikit's, or a SciPy linkage matrix.

    Returns
    -------
    float
        From 0 for no structure to 1. It grows with the number of objects.

    See Also
    --------
    agnes, diana : Their results hold it, as `ac` and `dc`.

    Notes
    -----
    It is the mean over the objects of ``1 - (the height of its first join) / (the top height)``,
    which is the share of the banner that is filled.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> cluster.coef_hclust(stats.hclust(stats.dist([1, 2, 6, 9])))
    0.75
    """
    return banner_coefficient(banner_of(check_tree(object, "object")[0]).heights)


coefHier = coef_hclust
