"""Partitioning around medoids, of all objects or of samples, and the medoids of given clusters."""

from proxikit._algorithms.medoids.clara import METRICS, SampledTable
from proxikit._algorithms.medoids.pam import VARIANTS
from proxikit._base.checks import flag, integer, option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Selection, TableLike, VectorLike
from proxikit._base.labels import Vector, labelled
from proxikit._base.random import global_stream
from proxikit._data.containers import native
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.scales import require_visible_squares
from proxikit._models.grouping.objects import read_objects
from proxikit._models.grouping.rows import (
    ROW_METRICS,
    RowMetric,
    coded_table,
    standardised_by_deviations,
)
from proxikit._models.medoids.clara import Clara, ClaraMetric, describe_sample, fit_samples
from proxikit._models.medoids.pam import (
    Pam,
    Variant,
    cluster_count,
    describe_medoids,
    fit_medoids,
    given_medoids,
    medoids_of_clusters,
)
from proxikit.cluster._arguments import refuse_trace


@cites("Kaufman 1990", "Schubert 2021")
def pam(
    x: TableLike | DistLike,
    k: int,
    diss: bool | None = None,
    metric: RowMetric = "euclidean",
    medoids: Selection | None = None,
    nstart: int | None = None,
    stand: bool = False,
    cluster_only: bool = False,
    do_swap: bool = True,
    keep_diss: bool | None = None,
    keep_data: bool | None = None,
    variant: Variant = "original",
    pamonce: int = 0,
    trace_lev: int = 0,
) -> Pam | Vector:
    """Choose k objects, the medoids, so that every object is near one of them.

    Parameters
    ----------
    x : table or Dist
        A row per object, where values may be missing, or dissimilarities. An ordered or
        two-valued category counts as the number of its level. For others, use `daisy`.
    k : int
        The number of clusters, less than the number of objects.
    diss : bool, optional
        Whether `x` holds dissimilarities, such as a square matrix. By default, if a `Dist`. It
        must be stated for a table that has the form of a distance matrix.
    metric : {"euclidean", "manhattan"}
        The distance between rows.
    medoids : vector or "random", optional
        Where to start, by number from 1 or by label. By default the start is built greedily, but
        it is random with `nstart` or with the variant "faster".
    nstart : int, optional
        How many random starts to try.
    stand : bool
        First centre each column and divide it by its mean absolute deviation.
    cluster_only : bool
        Return only each object's cluster.
    do_swap : bool
        Improve the start by swaps.
    keep_diss, keep_data : bool, optional
        Keep the distances (by default, those of a table below 100 objects) and the data.
    variant : {"original", "o_1", "o_2", "f_3", "f_4", "f_5", "faster"}
        The first four make the best swap each time, and differ only where swaps tie. "f_4" and
        "f_5" make up to k swaps in a round. "faster" is FasterPAM, which makes each swap that gains
        at once, and suits a large k.
    pamonce : int
        The variant by its number from 0 to 6. With 6, FasterPAM has the greedy start.
    trace_lev : int
        With 1, print the total distance before and after the swaps. With 2, each swap too.

    Returns
    -------
    Pam or vector

    See Also
    --------
    clara : For tables too large for all their distances.
    silhouette, clusGap : Choose k.
    proxikit.kmed.fastkmed : A simpler search, which often ends at a larger total.

    Notes
    -----
    The medoids M minimise ``sum over i of (min over m in M of d(i, m))``, as far as no swap of one
    medoid for one other object lowers it.

    Examples
    --------
    >>> from proxikit import cluster, datasets
    >>> fit = cluster.pam(datasets.load("iris").iloc[:, :4], 3)
    >>> fit.id_med, round(fit.silinfo.avg_width, 4)
    (array([  8,  79, 113]), 0.5528)
    """
    trace = int(trace_lev) if isinstance(trace_lev, bool) else trace_lev
    trace = integer(trace, "trace_lev", at_least=0)
    name, swap = option(variant, "variant", VARIANTS), flag(do_swap, "do_swap")
    cluster_only = flag(cluster_only, "cluster_only")
    numbered = int(pamonce) if isinstance(pamonce, bool) else pamonce
    if (numbered := integer(numbered, "pamonce", at_least=0, at_most=6)) and name != "original":
        raise ProxikitError("Give either variant or pamonce, which is its number.")
    starts = 1 if nstart is None else integer(nstart, "nstart", at_least=1)
    objects = read_objects(x, diss, option(metric, "metric", ROW_METRICS), stand)
    count, start = cluster_count(k, objects.size, "k"), None
    if medoids is None:
        drawn = nstart is not None or name == "faster"
    elif not (drawn := isinstance(medoids, str) and medoids == "random"):
        start = given_medoids(medoids, count, objects.size, objects.labels, "medoids")
        if starts > 1:
            raise ProxikitError("nstart is for random starts. Leave it out, or else medoids.")
    name, stream = VARIANTS[numbered] if numbered else name, global_stream() if drawn else None
    fit = fit_medoids(objects.distances, count, name, start, stream, starts=starts, swap=swap)
    if trace:
        swaps = len(fit.swaps)
        print(f"Total distance {fit.start_total:.7g}, and after {swaps} swaps {fit.total:.7g}")
    for left, came, total in fit.swaps if trace > 1 else ():
        print(f"  {came + 1} replaces {left + 1}: {total:.7g}")
    if cluster_only:
        return labelled(fit.clusters + 1, objects.labels)
    return describe_medoids(objects, fit, keep_diss, keep_data)


@cites("Kaufman 1990")
def clara(
    x: TableLike,
    k: int,
    metric: ClaraMetric = "euclidean",
    stand: bool = False,
    cluster_only: bool = False,
    samples: int = 5,
    sampsize: int | None = None,
    trace: int = 0,
    medoids_x: bool = True,
    keep_data: bool | None = None,
    rngR: bool = False,
    pamLike: bool = False,
    correct_d: bool = True,
) -> Clara | Vector:
    """Cluster a large table around the medoids of its best sample.

    Parameters
    ----------
    x : table
        A row per object, where values may be missing. Categories count as in `pam`.
    k : int
        The number of clusters.
    metric : {"euclidean", "manhattan", "jaccard"}
        The distance between rows. For Jaccard's, a value above 0.9 is a presence.
    stand : bool
        First centre each column and divide it by its mean absolute deviation.
    cluster_only : bool
        Return only each object's cluster.
    samples : int
        How many samples to draw. R's default is small: 50 give a better answer.
    sampsize : int, optional
        The objects in each sample. By default 40 + 2k.
    trace : int
        R's log of the steps is not built, so this must be 0.
    medoids_x, keep_data : bool, optional
        Keep the medoids' rows, and the data. By default, the second follows the first.
    rngR : bool
        Draw from the stream that `stats.set_seed` seeds. Otherwise the samples come from a fixed
        generator, and are the same in every run.
    pamLike : bool
        Swap as `pam` does. The original rule overlooks some gains.
    correct_d : bool
        Scale a distance with missing values up to all columns. R before 2016 scaled it down.

    Returns
    -------
    Clara or vector

    See Also
    --------
    pam : Uses all objects, and is quick enough for some tens of thousands.

    Notes
    -----
    Each sample includes the best medoids so far. Its medoids M are judged on the whole table, by
    ``mean over i of (min over m in M of d(i, m))``.

    Examples
    --------
    >>> from proxikit import cluster, datasets
    >>> cluster.clara(datasets.load("iris").iloc[:, :4], 3, samples=50, pamLike=True).i_med
    array([  8,  79, 113])
    """
    refuse_trace(trace, "trace")
    if isinstance(x := native(x), Dist):
        raise ProxikitError("x holds distances, but clara needs a table. Use cluster.pam.")
    table, name = coded_table(x, "x"), option(metric, "metric", METRICS)
    refuse_distances(table, "x", "call cluster.pam with diss=True")
    size, medoids_x = len(table.values), flag(medoids_x, "medoids_x")
    count, samples = cluster_count(k, size, "k"), integer(samples, "samples", at_least=1)
    sampsize = min(size, 40 + 2 * count) if sampsize is None else sampsize
    sampsize = integer(sampsize, "sampsize", at_least=count + 1, at_most=size)
    keep_data = medoids_x if keep_data is None else flag(keep_data, "keep_data")
    values = standardised_by_deviations(table) if flag(stand, "stand") else table.values
    require_visible_squares(values)
    sampled = SampledTable(values, name, flag(correct_d, "correct_d"))
    stream, like_pam = global_stream() if flag(rngR, "rngR") else None, flag(pamLike, "pamLike")
    best, clusters = fit_samples(sampled, table, count, samples, sampsize, stream, like_pam)
    if flag(cluster_only, "cluster_only"):
        return labelled(clusters + 1, table.rows)
    data = labelled(values.copy(), table.rows, table.columns) if keep_data else None
    return describe_sample(best, clusters, table, name, medoids_x, data)


@cites("Kaufman 1990")
def medoids(
    x: TableLike | DistLike,
    clustering: VectorLike,
    diss: bool | None = None,
    USE_NAMES: bool = False,
    metric: RowMetric = "euclidean",
) -> Vector:
    """Find the medoid of each of some given clusters.

    Parameters
    ----------
    x : table or Dist
        A row per object, or dissimilarities.
    clustering : vector
        Each object's cluster.
    diss : bool, optional
        Whether `x` holds dissimilarities, such as a square matrix. By default, if a `Dist`.
    USE_NAMES : bool
        Label the answer with the clusters.
    metric : {"euclidean", "manhattan"}
        The distance between rows.

    Returns
    -------
    vector
        The medoids' numbers, from 1, in the sorted order of the clusters.

    See Also
    --------
    pam : Takes them as its start.

    Notes
    -----
    The medoid is the member m with the least ``sum over the members i of d(i, m)``.

    Examples
    --------
    >>> from proxikit import cluster
    >>> cluster.medoids([1, 2, 4, 10, 11, 15], [1, 1, 1, 2, 2, 2])
    array([2, 5])
    """
    objects = read_objects(x, diss, option(metric, "metric", ROW_METRICS), stand=False)
    found, names = medoids_of_clusters(objects, clustering)
    return labelled(found + 1, names if flag(USE_NAMES, "USE_NAMES") else None)
