"""Partitioning around medoids: the checked search, and its result."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.medoids.pam import assign, search_medoids
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._algorithms.pair_reading import SquareOrCondensed, block_of, flattened
from proxikit._algorithms.silhouettes import ClusterDistances, cluster_distances
from proxikit._arguments.selections import selected_medoids
from proxikit._arguments.vectors import one_per_object
from proxikit._base.checks import integer
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.memory import require_memory
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.table import Table
from proxikit._data.vectors import cluster_codes
from proxikit._models.grouping.objects import ComparedObjects
from proxikit._models.grouping.partition import Partition, partition_inputs
from proxikit._models.grouping.silhouettes import silhouette_info

Variant: TypeAlias = Literal["original", "o_1", "o_2", "f_3", "f_4", "f_5", "faster"]


@result
class Pam(Partition):
    """A partition around medoids, with the fields of `Partition`.

    Attributes
    ----------
    medoids : table or vector
        The medoids' rows of the data. For distances, their labels or else their numbers.
    id_med : ndarray of shape (k,)
        The medoids' numbers, from 1.
    objective : Series
        The mean distance to the nearest medoid, at the start (`build`) and the end (`swap`).
    clusinfo : DataFrame
        Each cluster's `size`, the largest and mean distance to its medoid (`max_diss`, `av_diss`),
        its `diameter`, and its `separation` from the nearest object outside.
    isolation : Series
        "L*" if a cluster's diameter is less than its separation, "L" if each of its objects is
        nearer to all the others than to any outside, and otherwise "no".
    """

    medoids: Matrix
    id_med: Ints
    objective: pd.Series
    clusinfo: pd.DataFrame
    isolation: pd.Series
    #: Whether it went on from where R's FasterPAM stops.
    _carried_on: bool

    def _heading(self) -> str:
        return f"PAM: {len(self.clustering)} objects in {len(self.id_med)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        labels = getattr(self.clustering, "index", None)
        names = self.id_med if labels is None else labels[self.id_med - 1]
        clusters = self.clusinfo.round(4).assign(isolation=self.isolation, medoid=list(names))
        width = {} if self.silinfo is None else {"mean silhouette": self.silinfo.avg_width}
        return {"objective": self.objective, **width, "clusters": clusters}


def fit_medoids(
    distances: SquareOrCondensed,
    count: int,
    variant: str = "original",
    start: Ints | None = None,
    stream: RandomStream | None = None,
    *,
    starts: int = 1,
    swap: bool = True,
) -> MedoidRun:
    """Run PAM on checked distances, which are neither copied nor changed.

    It begins at `start`; or else, given a `stream`, at the best of `starts` random choices; or else
    at BUILD's medoids. Random starts are ranked as in R, where FasterPAM can stop early. Clusters
    are numbered as they first appear.
    """
    size = flattened(distances)[1]
    count = cluster_count(count, size, "count")
    drawn = start is None and stream is not None
    best = None
    for _ in range(starts if drawn else 1):
        start = stream.choose(size, count) if drawn and stream else start
        found = search_medoids(distances, count, variant, start, swap=swap, persist=starts == 1)
        if best is None or found.total / size < best.total / size:
            best = found
    assert best is not None
    start_total, carried_on, log = best.start_total, best.stalled, best.log
    if carried_on and starts > 1:
        best = search_medoids(distances, count, variant, best.medoids, persist=True)
        log = log + best.log
    run = MedoidRun(*assign(distances, best.medoids), best.total, len(log) + 1)
    return run._replace(repaired=carried_on, start_total=start_total, swaps=log)


def cluster_count(count: Any, size: int, name: str) -> int:
    """Check a number of medoids, which must leave an object over."""
    count = integer(count, name, at_least=1)
    if count >= size:
        raise ProxikitError(
            f"{name} must be less than the number of objects, {size}, but is {count}."
        )
    return count


def given_medoids(medoids: Any, count: int, size: int, labels: Labels, name: str) -> Ints:
    """Check starting medoids, given by number from 1 or by label. Return them from 0."""
    start = selected_medoids(medoids, name, size, labels)
    if len(start) != count:
        raise ProxikitError(f"{name} must list {count} objects, but lists {len(start)}.")
    return start


def medoids_of_clusters(objects: ComparedObjects, clustering: Any) -> tuple[Ints, list[Any]]:
    """Return the medoid of each given cluster, from 0, and the clusters' names."""
    given = aligned(clustering, "clustering", objects.labels)
    vector = one_per_object(given, "clustering", objects.size)
    codes, names = cluster_codes(vector, "clustering", objects.labels)
    found = []
    for code in range(len(names)):
        members = np.flatnonzero(codes == code)
        require_memory(8 * len(members) ** 2, f"The medoid of {len(members):,} objects")
        block = block_of(*flattened(objects.distances), members, members)
        found.append(members[search_medoids(block, 1).medoids[0]])
    return np.array(found), names.tolist()


def describe_medoids(
    objects: ComparedObjects, fit: MedoidRun, keep_diss: bool | None, keep_data: bool | None
) -> Pam:
    """Measure the clusters of a fit, and put the labels on."""
    around, size = cluster_distances(objects.distances, fit.clusters), objects.size
    clusinfo, isolation = _cluster_tables(fit, around)
    if objects.table is not None:
        medoids = medoid_rows(objects.table, fit.medoids)
    elif objects.labels is not None:
        medoids = pd.Index([objects.labels[at] for at in fit.medoids]).to_numpy()
    else:
        medoids = fit.medoids + 1
    return Pam(
        clustering=labelled(fit.clusters + 1, objects.labels),
        silinfo=silhouette_info(around, fit.clusters, objects.labels),
        **partition_inputs(objects, keep_diss, keep_data),
        medoids=medoids,
        id_med=fit.medoids + 1,
        objective=pd.Series({"build": fit.start_total / size, "swap": fit.total / size}),
        clusinfo=clusinfo,
        isolation=isolation,
        _carried_on=fit.repaired,
    )


def medoid_rows(table: Table, medoids: Ints) -> Matrix:
    """Return the medoids' rows, named by their labels or, in a frame, by their numbers."""
    if table.rows is None and table.columns is None:
        return table.values[medoids]
    rows = (medoids + 1).tolist() if table.rows is None else [table.rows[at] for at in medoids]
    return labelled(table.values[medoids], rows, table.columns)


def largest_by_cluster(values: Floats, clusters: Ints) -> Floats:
    """Return the largest of each cluster's values."""
    largest = np.full(clusters.max() + 1, -np.inf)
    np.maximum.at(largest, clusters, values)
    return largest


def _cluster_tables(fit: MedoidRun, around: ClusterDistances) -> tuple[pd.DataFrame, pd.Series]:
    clusters, sizes = fit.clusters, np.bincount(fit.clusters)
    diameter = largest_by_cluster(around.farthest_inside, clusters)
    outside = around.nearest_outside if len(sizes) > 1 else np.zeros(len(clusters))
    separation = -largest_by_cluster(-outside, clusters)
    isolated = (np.bincount(clusters, around.farthest_inside >= outside) == 0) & (sizes > 1)
    index = pd.RangeIndex(1, len(sizes) + 1)
    columns = {
        "size": sizes,
        "max_diss": largest_by_cluster(fit.distances, clusters),
        "av_diss": np.bincount(clusters, fit.distances) / sizes,
        "diameter": diameter,
        "separation": separation,
    }
    grades = pd.Categorical.from_codes(isolated * (1 + (diameter < separation)), ["no", "L", "L*"])
    return pd.DataFrame(columns, index), pd.Series(grades, index)
