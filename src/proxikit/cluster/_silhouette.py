"""Silhouettes of any clustering."""

from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Selection, VectorLike
from proxikit._base.random import global_stream
from proxikit._base.result import Result
from proxikit._data.vectors import clustering_of
from proxikit._models.grouping.partition import Partition
from proxikit._models.grouping.silhouettes import (
    Silhouette,
    carried_silhouette,
    measure_silhouette,
    sorted_silhouette,
)
from proxikit._models.medoids.clara import Clara, wider_silhouette


@cites("Rousseeuw 1987")
def silhouette(
    x: VectorLike | Result,
    dist: DistLike | None = None,
    dmatrix: DistLike | None = None,
    full: bool | float = False,
    subset: Selection | None = None,
) -> Silhouette:
    """Measure how much nearer each object is to its own cluster than to the next.

    Parameters
    ----------
    x : vector or clustering result
        Each object's cluster, as a number or a name, or a result that holds them.
    dist, dmatrix : Dist or square table, optional
        The dissimilarities, under either name. A result of `pam`, `clara` or `fanny` needs none:
        its own silhouettes are then returned, sorted by cluster and width.
    full : bool or float
        For `clara`: measure all objects, or this random share of them, and not only its sample.
    subset : vector, optional
        For `clara`: measure these objects, by number from 1 or by label.

    Returns
    -------
    Silhouette
        It has the fields of R's summary too, such as `avg_width`.

    See Also
    --------
    sortSilhouette : Put the objects in the order of the plot.
    clusGap : Another way to choose the number of clusters, which can also choose 1.
    proxikit.kmed.sil : Takes the cluster of the second nearest medoid as the neighbour.

    Notes
    -----
    Let a be an object's mean distance to the rest of its cluster, and b the least of its mean
    distances to the other clusters. Its width is ``(b - a) / max(a, b)``, or 0 if it is alone.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> widths = cluster.silhouette([1, 1, 2, 2], stats.dist([1, 2, 6, 9]))
    >>> widths.sil_width.round(2), round(widths.avg_width, 2)
    (array([0.85, 0.82, 0.33, 0.6 ]), 0.65)
    """
    if dist is not None and dmatrix is not None:
        raise ProxikitError("Give either dist or dmatrix.")
    name, distances = ("dist", dist) if dmatrix is None else ("dmatrix", dmatrix)
    if isinstance(x, Clara) and distances is None:
        return wider_silhouette(x, full, subset, global_stream())
    if subset is not None or full is not False:
        raise ProxikitError("full and subset are only for a result of clara, without dist.")
    if distances is not None:
        return measure_silhouette(clustering_of(x), distances, name)
    if not isinstance(x, Partition):
        raise ProxikitError("silhouette needs dist, the dissimilarities, such as stats.dist gives.")
    return carried_silhouette(x.silinfo)


def sortSilhouette(object: Silhouette) -> Silhouette:
    """Sort silhouettes by cluster, and within each by falling width.

    Parameters
    ----------
    object : Silhouette
        A result of `silhouette`.

    Returns
    -------
    Silhouette
        Its objects keep their labels, or else take their numbers as labels.

    See Also
    --------
    silhouette : Computes the widths.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> widths = cluster.silhouette([1, 1, 2, 2], stats.dist([1, 2, 6, 9]))
    >>> cluster.sortSilhouette(widths).iOrd
    array([1, 2, 4, 3])
    """
    if not isinstance(object, Silhouette):
        raise ProxikitError("object must be a result of cluster.silhouette.")
    return sorted_silhouette(object)
