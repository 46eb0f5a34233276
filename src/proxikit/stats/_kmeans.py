"""k-means."""

from numbers import Real
from typing import Any, Literal

from proxikit._base.checks import flag
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.random import global_stream
from proxikit._data.table import numeric_table
from proxikit._models.partitions.kmeans import Kmeans, KmeansModel


@cites("Hartigan 1979", "Lloyd 1982", "MacQueen 1967")
def kmeans(
    x: TableLike,
    centers: int | TableLike,
    iter_max: int = 10,
    nstart: int = 1,
    algorithm: Literal["Hartigan-Wong", "Lloyd", "Forgy", "MacQueen"] = "Hartigan-Wong",
    trace: bool = False,
) -> Kmeans:
    """Partition objects so that the sum of squares within the clusters is small.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    centers : int or table
        The number of clusters, to start from random rows, or the starting centres.
    iter_max : int
        The most passes over the objects.
    nstart : int
        How many random starts to try.
    algorithm : {"Hartigan-Wong", "Lloyd", "Forgy", "MacQueen"}
        "Forgy" is another name for "Lloyd".
    trace : bool
        R's log of transfers is not built. `chemometrics.cluster_kmeans` keeps each pass's centres.

    Returns
    -------
    Kmeans

    See Also
    --------
    chemometrics.cluster_kmeans : Keeps every iteration.
    pursuit.ppkmeans : k-means in the best plane.
    cluster.pam, kmed.skm : Medoids, for any distance.

    Notes
    -----
    The loss is the sum of squares Σᵢ ‖xᵢ - c(i)‖², where c(i) is the mean of the cluster of object
    i. Lloyd assigns all objects and then moves all centres. MacQueen moves two centres after each
    change. Hartigan and Wong move an object from a cluster of size a to one of size b if

        b / (b + 1) ‖x - c_b‖² < a / (a - 1) ‖x - c_a‖²,

    which is exactly when the loss falls.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.set_seed(1)
    >>> fit = stats.kmeans([[1, 1], [2, 1], [4, 3], [5, 4]], 2)
    >>> fit.cluster, fit.tot_withinss
    (array([1, 1, 2, 2]), 1.5)
    """
    if flag(trace, "trace"):
        raise ProxikitError("trace is not built. chemometrics.cluster_kmeans keeps each pass.")
    # As in R, a vector of one number is that number.
    start: Any = centers
    if isinstance(start, list | tuple) and len(start) == 1 and isinstance(start[0], Real):
        start = start[0]
    names = ArgumentNames(centres="centers", max_iter="iter_max", restarts="nstart")
    model = KmeansModel(start, algorithm, iter_max, nstart, names)
    return model.fit(numeric_table(x, "x"), global_stream())
