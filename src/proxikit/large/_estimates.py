"""Judge any clustering or map of a table from samples."""

from collections.abc import Mapping

from proxikit._algorithms.large.estimates import stress_one
from proxikit._base.checks import integer
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Numbers, Selection, TableLike, VectorLike
from proxikit._base.progress import progress
from proxikit._base.random import global_stream
from proxikit._data.alignment import aligned
from proxikit._data.table import numeric_table
from proxikit._data.vectors import as_vector, cluster_codes
from proxikit._models.large.estimates import (
    SAMPLES,
    STRESS_BATCHES,
    SampledSilhouette,
    SampledStress,
    sampled_silhouette,
)
from proxikit._models.large.rows import read_tall_table
from proxikit.large._docstrings import METRIC_DOC


@fills(metric=METRIC_DOC)
@cites("Rousseeuw 1987")
def silhouette(
    x: TableLike,
    cluster: VectorLike,
    metric: str | None = None,
    *,
    p: float = 2,
    type: Mapping[str, Selection] | None = None,
    weights: Numbers | Mapping[str | int, float] | None = None,
    sampsize: int = SAMPLES,
) -> SampledSilhouette:
    """Estimate the mean silhouette widths of a clustering, with their standard errors.

    Parameters
    ----------
    x : table
        The data that were clustered.
    cluster : vector
        Each row's cluster, as a number or a name.
    $metric
    sampsize : int, default=2000
        About how many objects are scored. If `x` has no more rows, the result is exact.

    Returns
    -------
    SampledSilhouette

    See Also
    --------
    proxikit.cluster.silhouette : Every object's width, from a matrix of distances.

    Notes
    -----
    An object's width is (b - a) / max(a, b), for its mean distance a to the rest of its cluster
    and the least mean distance b to another. Each of 25 independent batches draws objects from
    every cluster, and takes their means over at most 1,500 members of each. The standard errors
    come from the spread of the batches. They describe this sampling, not that of the table.

    Examples
    --------
    >>> from proxikit import datasets, large
    >>> iris = datasets.load("iris")
    >>> round(large.silhouette(iris.iloc[:, :4], iris.iloc[:, 4]).avg_width, 3)
    0.503
    """
    samples = integer(sampsize, "sampsize", at_least=1)
    table = read_tall_table(x, metric, p, type, weights)
    vector = as_vector(aligned(cluster, "cluster", table.labels), "cluster")
    _require_one_each(len(vector), "cluster", "values", table.rows.size)
    clusters, levels = cluster_codes(vector, "cluster", table.labels)
    if not 1 < len(names := levels.tolist()) < len(clusters):
        raise ProxikitError(
            f"cluster has {len(names):,} different values, but silhouettes need at least 2 "
            "clusters, and fewer clusters than objects."
        )
    return sampled_silhouette(table.rows, clusters, names, samples, global_stream().spawn())


@fills(metric=METRIC_DOC)
@cites("De Leeuw 2009")
def stress(
    x: TableLike,
    conf: TableLike,
    metric: str | None = None,
    *,
    p: float = 2,
    type: Mapping[str, Selection] | None = None,
    weights: Numbers | Mapping[str | int, float] | None = None,
    batches: int = STRESS_BATCHES,
) -> SampledStress:
    """Estimate how well any map keeps the distances between the rows of a table.

    Parameters
    ----------
    x : table
        The data that were mapped.
    conf : table
        The points, a row for each row of `x`, in any unit.
    $metric
    batches : int, default=50
        The number of independent samples of 400 × 400 pairs. If `x` has no more pairs than they
        hold together, the result is exact.

    Returns
    -------
    SampledStress

    See Also
    --------
    mds : Makes such a map.

    Notes
    -----
    Stress-1 is the root of Σ (δᵢⱼ - a dᵢⱼ)² / Σ δᵢⱼ² at the best scale a, for the rows' distances
    δ and the points' distances d. Its standard error is the jackknife's over the batches. It is
    too small if a few far outliers dominate the sums and no batch holds one.

    Examples
    --------
    >>> from proxikit import datasets, large, stats
    >>> flowers = datasets.load("iris").iloc[:, :4]
    >>> round(large.stress(flowers, stats.prcomp(flowers).x.iloc[:, :2]).stress, 2)
    0.04
    """
    count = integer(batches, "batches", at_least=2, at_most=100_000)
    table = read_tall_table(x, metric, p, type, weights)
    points = numeric_table(aligned(conf, "conf", table.labels), "conf").values
    _require_one_each(len(points), "conf", "rows", table.rows.size)
    with progress("Estimating the stress", None) as advance:
        return SampledStress(
            *stress_one(table.rows, points, count, global_stream().spawn(), advance)
        )


def _require_one_each(count: int, name: str, what: str, size: int) -> None:
    if count != size:
        raise ProxikitError(f"{name} has {count:,} {what}, but x has {size:,} rows. Give one each.")
