"""Compare numbers of clusters."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms import long_double
from proxikit._algorithms.silhouettes import cluster_distances, silhouette_widths
from proxikit._arguments.selections import selected_medoids
from proxikit._base.checks import integer, numbers
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, DistLike, Numbers
from proxikit._base.labels import Labels, Vector, labelled
from proxikit._base.progress import progress
from proxikit._base.random import global_stream
from proxikit._base.result import Result, result
from proxikit._base.typing import Ints
from proxikit._data.dist_checks import check_square
from proxikit._models.medoids.kmed import MedoidModel
from proxikit._plots.clusters import draw_choice_of_k
from proxikit.kmed._arguments import Algorithm, check_algorithm, check_clusters

_MOST_BY_DEFAULT = 10


@result
class ChoiceOfK(Result):
    """Partitions into several numbers of clusters.

    Attributes
    ----------
    table : DataFrame
        A row per number of clusters: "k", the mean "silhouette" width (0 for one cluster), the
        "total_distance" to the medoids, and the size of the "smallest_cluster".
    k : int
        The number of clusters with the widest mean silhouette.
    cluster, medoid : vector of int
        The partition into `k` clusters.
    """

    table: pd.DataFrame
    k: int
    cluster: Vector
    medoid: Ints

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the silhouette and the total distance against the number of clusters."""
        columns = (self.table[name].to_numpy() for name in ("k", "silhouette", "total_distance"))
        return draw_choice_of_k(*columns, best=self.k, ax=ax)

    def _heading(self) -> str:
        return f"The mean silhouette is widest at k = {self.k}"

    def _summary(self) -> Mapping[str, Any]:
        return {"table": self.table.set_index("k").round(4)}


@cites("Rousseeuw 1987")
def choose_k(
    distdata: DistLike, ncluster: Numbers | None = None, algorithm: Algorithm = "pam"
) -> ChoiceOfK:
    """Cluster for each of several k, and tabulate silhouette and total distance.

    Parameters
    ----------
    distdata : Dist or square matrix
        The distances.
    ncluster : list of int, optional
        The numbers of clusters to try. By default 2 to 10, but no more than half the number of
        distinct objects.
    algorithm : {"pam", "fasterpam", "skm", "fastkmed", "inckmed", "rankkmed"} or callable
        The algorithm, or a function of a square matrix and k that returns what those return.
        Seed those with random starts by `stats.set_seed`.

    Returns
    -------
    ChoiceOfK

    See Also
    --------
    cluster.silhouette : The silhouette widths of one partition.
    cluster.clusGap : The gap statistic, which can also choose one cluster.

    Notes
    -----
    The chosen k has the largest mean of s = (b - a) / max(a, b), where a is an object's mean
    distance to its own cluster and b the least such mean to another. An object that is alone in
    its cluster has 0.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.choose_k(stats.dist([1, 2, 3, 11, 12, 13, 21, 22, 23]), range(1, 5)).k
    3
    """
    square, labels = check_square(distdata, "distdata")
    run = check_algorithm(algorithm, "algorithm")
    if ncluster is None:
        distinct = sum(not (row[:i] == 0).any() for i, row in enumerate(square))
        ncluster = range(
            min(2, distinct), min(max(distinct // 2, 2), distinct, _MOST_BY_DEFAULT) + 1
        )
    counts = {
        integer(k, "Each entry of ncluster", at_least=1, at_most=len(square))
        for k in numbers(ncluster, "ncluster")
    }
    if not counts:
        raise ProxikitError("ncluster is empty. List the numbers of clusters to try.")

    partitions, rows = [], []
    with progress("Numbers of clusters", len(counts)) as advance:
        for k in sorted(counts):
            fit: Any
            if isinstance(run, MedoidModel):
                fit = replace(run, count=k).fit(square, labels, global_stream())
            else:
                fit = run(labelled(square, labels, labels), k)
            medoids, clusters = _medoids_and_clusters(fit, k, len(square), labels)
            width = silhouette_widths(cluster_distances(square, clusters)).mean() if k > 1 else 0.0
            total = long_double.total(square[np.arange(len(square)), medoids[clusters]])
            rows.append((k, width, total, np.bincount(clusters).min()))
            partitions.append((medoids, clusters))
            advance()
    table = pd.DataFrame(rows, columns=["k", "silhouette", "total_distance", "smallest_cluster"])
    medoids, clusters = partitions[table["silhouette"].argmax()]
    return ChoiceOfK(table, len(medoids), labelled(clusters + 1, labels), medoids + 1)


def _medoids_and_clusters(fit: Any, k: int, size: int, labels: Labels) -> tuple[Ints, Ints]:
    """Read the 0-based medoids and clusters of a result of kmed's or of `cluster.pam`."""
    name, given = "What algorithm returned", getattr(fit, "medoid", getattr(fit, "id_med", None))
    if given is not None and len(given) == k:
        clusters = check_clusters(fit, name, size, labels)
        if np.array_equal(np.unique(clusters), np.arange(k)):
            return selected_medoids(given, name, size, labels), clusters
    raise ProxikitError(
        "algorithm must return the whole result of fastkmed, rankkmed, inckmed, skm or "
        f"cluster.pam, with as many clusters as it is asked for, but did not for k = {k}."
    )
