"""The number of clusters, by the gap statistic."""

from collections.abc import Callable
from typing import Any, Literal, TypeAlias, get_args

from proxikit._algorithms.trees import cut
from proxikit._arguments.options import require_callable_with
from proxikit._base.checks import flag, integer, number, numbers, option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.random import global_stream
from proxikit._data.alignment import aligned
from proxikit._data.containers import native
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.scales import require_squarable
from proxikit._data.table import numeric_table
from proxikit._data.vectors import row_labels
from proxikit._models.grouping.gap import (
    ClusGap,
    GapRule,
    ReferenceSpace,
    choose_peak,
    gap_statistic,
)
from proxikit._models.partitions.kmeans import Kmeans, KmeansModel
from proxikit.cluster._fanny import fanny
from proxikit.cluster._medoids import clara, pam
from proxikit.cluster._trees import agnes, diana

ClusteringName: TypeAlias = Literal["pam", "clara", "fanny", "agnes", "diana", "kmeans"]
_KMEANS_NAMES = ArgumentNames(max_iter="iter_max", restarts="nstart")


@cites("Tibshirani 2001")
def clusGap(
    x: TableLike,
    FUNcluster: Callable[..., Any] | ClusteringName,
    K_max: int,
    B: int = 100,
    d_power: float = 1.0,
    spaceH0: ReferenceSpace = "scaledPCA",
    verbose: bool = False,
    **options: Any,
) -> ClusGap:
    """Compare how tight 1, 2, ... clusters are with how tight they would be in uniform noise.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    FUNcluster : callable or {"pam", "clara", "fanny", "agnes", "diana", "kmeans"}
        A function of a table and k, such as `pam` or `stats.kmeans`, that returns each object's
        cluster or a result that holds them. A spec gives a name. Trees are cut at k.
    K_max : int
        The largest number of clusters, at least 2.
    B : int
        The number of reference sets.
    d_power : float
        The power of the Euclidean distances. The paper has 2.
    spaceH0 : {"scaledPCA", "original"}
        Draw the reference sets from the box along the principal components, or along the columns.
    verbose : bool
        Print a line after every 50 reference sets, and after the last.
    **options
        Passed on to `FUNcluster`, such as `nstart`.

    Returns
    -------
    ClusGap

    See Also
    --------
    maxSE : Choose k from the gaps.
    silhouette : Needs only dissimilarities, but cannot judge a single cluster.

    Notes
    -----
    ``W = sum over clusters of (sum over its pairs of d**d_power) / (2 * its size)``. The gap is the
    mean of log W over the reference sets, less log W of the data. Its standard error is
    ``sqrt(1 + 1/B)`` times the standard deviation of the former.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> stats.set_seed(1)
    >>> gaps = cluster.clusGap([1, 2, 3, 4, 21, 22, 23, 24], cluster.pam, K_max=4, B=20)
    >>> cluster.maxSE(gaps.Tab["gap"], gaps.Tab["SE_sim"])
    2
    """
    if isinstance(x := native(x), Dist):
        raise ProxikitError("x holds distances, but clusGap needs a table. Use silhouettes.")
    table = numeric_table(x, "x", min_rows=3)
    require_squarable(table.values, "x")
    refuse_distances(table, "x", "choose k by cluster.silhouette or kmed.choose_k")
    most = integer(K_max, "K_max", at_least=2, at_most=len(table.values) - 1)
    sets, power = integer(B, "B", at_least=1), number(d_power, "d_power", above=0)
    space, verbose = option(spaceH0, "spaceH0", get_args(ReferenceSpace)), flag(verbose, "verbose")
    name, cluster = _clustering(FUNcluster, options)

    def report(done: int) -> None:
        if verbose and (done % 50 == 0 or done == sets):
            print(f"Reference sets: {done} of {sets}")

    return gap_statistic(table, cluster, name, most, sets, power, space, global_stream(), report)


def _clustering(given: Any, options: dict[str, Any]) -> tuple[str, Callable[[Any, int], Any]]:
    """Return the name of `FUNcluster`, and a function of only a table and k."""
    function: Any = given
    if not callable(given):
        name = option(given, "FUNcluster", get_args(ClusteringName))
        known = {each.__name__: each for each in (pam, clara, fanny, agnes, diana)}
        function = known.get(name, _kmeans)
    else:
        name = getattr(given, "__name__", type(given).__name__)
    if function in (agnes, diana):
        require_callable_with(function, "FUNcluster", 1, options, "a table and these options")
        return name, lambda table, k: cut(function(table, **options).to_linkage(), k)
    require_callable_with(function, "FUNcluster", 2, options, "a table, k and these options")
    options = {"cluster_only": True} | options if function in (pam, clara, fanny) else options
    return name, lambda table, k: function(table, k, **options)


def _kmeans(
    x: Any, k: int, iter_max: int = 10, nstart: int = 1, algorithm: str = "Hartigan-Wong"
) -> Kmeans:
    """Run k-means with the options of `stats.kmeans`."""
    model = KmeansModel(k, algorithm, iter_max, nstart, _KMEANS_NAMES)
    return model.fit(numeric_table(x, "x"), global_stream())


@cites("Tibshirani 2001")
def maxSE(f: Numbers, SE_f: Numbers, method: GapRule = "firstSEmax", SE_factor: float = 1.0) -> int:
    """Choose the first place at which a curve is, within its errors, at a maximum.

    Parameters
    ----------
    f, SE_f : vector
        The values for k = 1, 2, ..., such as gaps, and their standard errors.
    method : {"firstSEmax", "Tibs2001SEmax", "globalSEmax", "firstmax", "globalmax"}
        The rule.
    SE_factor : float
        How many standard errors count as near enough.

    Returns
    -------
    int
        The place, from 1.

    See Also
    --------
    clusGap : Computes the gaps and their errors.

    Notes
    -----
    "firstmax" and "globalmax" give the first local and the global maximum m. "firstSEmax" and
    "globalSEmax" give the least k with ``f[k] >= f[m] - SE_factor * SE_f[m]``. "Tibs2001SEmax"
    gives the least k with ``f[k] >= f[k + 1] - SE_factor * SE_f[k + 1]``.

    Examples
    --------
    >>> from proxikit import cluster
    >>> cluster.maxSE([0.1, 0.5, 0.55, 0.4], [0.1] * 4)
    2
    """
    values, errors = numbers(f, "f"), numbers(aligned(SE_f, "SE_f", row_labels(f)), "SE_f")
    if not len(values) or len(errors) != len(values) or (errors < 0).any():
        raise ProxikitError("f needs at least one value, and SE_f an error of 0 or more for each.")
    return choose_peak(values, errors, method, SE_factor)
