"""Fuzzy clustering."""

from typing import Literal

from proxikit._base.checks import flag, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import DistLike, TableLike
from proxikit._models.grouping.fuzzy import Fanny, fit_fuzzy
from proxikit._models.grouping.objects import read_objects
from proxikit._models.grouping.partition import partition_inputs
from proxikit._models.grouping.rows import ROW_METRICS
from proxikit.cluster._arguments import refuse_trace

_NAMES = ArgumentNames(count="k", exponent="memb_exp", start="iniMem_p", max_iter="maxit")


@cites("Kaufman 1990")
def fanny(
    x: TableLike | DistLike,
    k: int,
    diss: bool | None = None,
    memb_exp: float = 2.0,
    metric: Literal["euclidean", "manhattan", "SqEuclidean"] = "euclidean",
    stand: bool = False,
    iniMem_p: TableLike | None = None,
    cluster_only: bool = False,
    keep_diss: bool | None = None,
    keep_data: bool | None = None,
    maxit: int = 500,
    tol: float = 1e-15,
    trace_lev: int = 0,
) -> Fanny:
    """Give each object a degree of membership in each of k clusters.

    Parameters
    ----------
    x : table or Dist
        A row per object, where values may be missing, or dissimilarities. As in R, a category
        counts as the number of its level: `daisy` compares mixed columns properly.
    k : int
        The number of clusters, from 2 to N/2 - 1.
    diss : bool, optional
        Whether `x` holds dissimilarities, such as a square matrix. By default, if a `Dist`.
    memb_exp : float
        The exponent r, above 1. Nearer to 1, the memberships are crisper.
    metric : {"euclidean", "manhattan", "SqEuclidean"}
        The distance between rows. The squared Euclidean gives fuzzy c-means.
    stand : bool
        First centre each column and divide it by its mean absolute deviation.
    iniMem_p : table of shape (N, k), optional
        The memberships to start from. By default, k runs of successive objects.
    cluster_only : bool
        Leave out the silhouettes and, unless asked for, the distances and the data.
    keep_diss, keep_data : bool, optional
        Keep the distances (by default, those of a table below 100 objects) and the data.
    maxit : int
        The most sweeps over the objects.
    tol : float
        Stop when a sweep changes the objective by at most this share.
    trace_lev : int
        R's log of the steps is not built, so this must be 0.

    Returns
    -------
    Fanny

    See Also
    --------
    pam : Crisp clusters from the same inputs.

    Notes
    -----
    The memberships u of each object sum to 1, and minimise the sum over the clusters c of
    ``sum over i, j of (u[i, c]**r * u[j, c]**r * d(i, j)) / (2 * sum over j of u[j, c]**r)``.

    Examples
    --------
    >>> from proxikit import cluster
    >>> cluster.fanny([1, 2, 3, 6, 9, 10, 11], 2).membership[[1, 3, 5]].round(2)
    array([[0.96, 0.04],
           [0.5 , 0.5 ],
           [0.04, 0.96]])
    """
    refuse_trace(trace_lev, "trace_lev")
    objects = read_objects(x, diss, option(metric, "metric", (*ROW_METRICS, "SqEuclidean")), stand)
    if bare := flag(cluster_only, "cluster_only"):
        keep_diss, keep_data = (False if keep is None else keep for keep in (keep_diss, keep_data))
    inputs = partition_inputs(objects, keep_diss, keep_data)
    return fit_fuzzy(
        objects, k, memb_exp, iniMem_p, maxit, tol, _NAMES, silhouettes=not bare, inputs=inputs
    )
