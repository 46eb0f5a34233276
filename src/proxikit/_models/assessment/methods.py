"""Any of the clustering methods, as one kind of object that can be fitted again and again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms import trees
from proxikit._algorithms.divisive import banner_tree, divide
from proxikit._algorithms.fuzzy import block_start, fit_memberships
from proxikit._algorithms.linkage import METHODS as LINKAGES
from proxikit._algorithms.linkage import linkage
from proxikit._algorithms.medoids.clara import SampledTable
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream, drawing_from
from proxikit._base.typing import Ints
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import Table, require_finite
from proxikit._data.vectors import as_vector, clustering_of, factor
from proxikit._models.assessment.metrics import Dissimilarity
from proxikit._models.medoids.clara import fit_samples
from proxikit._models.medoids.kmed import MedoidModel
from proxikit._models.medoids.pam import fit_medoids
from proxikit._models.partitions.kmeans import KmeansModel
from proxikit._models.partitions.pursuit import PursuitModel
from proxikit._models.sparse.kmeans import SparseKmeansModel

Data: TypeAlias = Table | Dist
_KMEANS_STARTS, _MOST_STEPS = 10, 100


class Clusterings(NamedTuple):
    """One fit: its dissimilarities, and clusters from 0 for each number of clusters asked for."""

    distances: Dist
    clusters: list[Ints]


@dataclass(frozen=True, eq=False)
class ClusteringMethod:
    """A dissimilarity and an algorithm, with all their settings."""

    #: A name, or a function of the data and the number of clusters.
    algorithm: str | Callable[[Any, int], Any]
    dissimilarity: Dissimilarity
    #: Hand a function the table itself, since no dissimilarity was asked for.
    pass_table: bool = False

    def fit(self, data: Data, counts: Sequence[int], stream: RandomStream) -> Clusterings:
        d = check_dist(self.dissimilarity.measure(data, stream), "The matrix of dissimilarities")
        name = self.algorithm
        if callable(name):
            given = self._as_measured(data) if self.pass_table else d
            with drawing_from(stream):
                found = [name(given, count) for count in counts]
        elif name in ON_TABLES and isinstance(data, Table):
            table = self.dissimilarity.numbers(data)
            require_finite(table, "x", missing=name == "clara")
            found = [ON_TABLES[name](table, count, self.dissimilarity, stream) for count in counts]
        elif name in ON_DISTANCES:
            found = [ON_DISTANCES[name](d, count, stream) for count in counts]
        else:
            tree = (
                banner_tree(divide(np.asarray(d))) if name == "diana" else linkage(d.values, name)
            )
            found = [trees.cut(tree, count) for count in counts]
        return Clusterings(d, [_from_zero(each, len(d)) for each in found])

    def _as_measured(self, data: Data) -> pd.DataFrame | Dist:
        if isinstance(data, Dist):
            return data
        is_scaled = self.dissimilarity.spreads is not None
        return (self.dissimilarity.numbers(data) if is_scaled else data).to_frame()


def _from_zero(fit: Any, size: int) -> Ints:
    """Read the clusters of a vector or of a result, and number them 0, 1, ... without gaps."""
    codes = factor(as_vector(clustering_of(fit), "What algorithm returns"))[0]
    if len(codes) != size or (codes < 0).any():
        raise ProxikitError(f"algorithm must return a cluster for each of the {size} objects.")
    return np.unique(codes, return_inverse=True)[1]


def _medoids(algorithm: str) -> Callable[[Dist, int, RandomStream], Any]:
    return lambda d, count, stream: MedoidModel(algorithm, count, _MOST_STEPS).fit(
        np.asarray(d), None, stream
    )


def _pam(d: Dist, count: int, stream: RandomStream) -> Ints:
    return fit_medoids(d.values, count).clusters


def _fanny(d: Dist, count: int, stream: RandomStream) -> Ints:
    fit = fit_memberships(d.values, block_start(len(d), count), 2.0, 500, 1e-15)
    return fit.memberships.argmax(axis=1)


def _kmeans(table: Table, count: int, measure: Dissimilarity, stream: RandomStream) -> Any:
    if measure.metric == "sparse":
        model = SparseKmeansModel(count, None, np.array([measure.bound]))
        return model.fit(table.values, stream)[0].clusters
    return KmeansModel(count, max_iter=_MOST_STEPS, restarts=_KMEANS_STARTS).fit(table, stream)


def _clara(table: Table, count: int, measure: Dissimilarity, stream: RandomStream) -> Ints:
    sampled = SampledTable(table.values, measure.metric or "euclidean", True)
    sample_size = min(len(table.values), 40 + 2 * count)
    return fit_samples(sampled, table, count, 5, sample_size, stream, True)[1]


def _pursuit(table: Table, count: int, measure: Dissimilarity, stream: RandomStream) -> Any:
    return PursuitModel(count, algorithm="alternating").fit(table, stream)


ON_DISTANCES = {
    "pam": _pam,
    "fanny": _fanny,
    **{name: _medoids(name) for name in ("fastkmed", "rankkmed", "inckmed", "skm")},
}
ON_TABLES = {"kmeans": _kmeans, "clara": _clara, "ppkmeans": _pursuit}
# The dissimilarities that those can be judged by.
TABLE_METRICS = {
    "kmeans": ("euclidean", "sparse"),
    "clara": ("euclidean", "manhattan"),
    "ppkmeans": ("euclidean",),
}
ALGORITHMS = (*LINKAGES, "diana", *ON_DISTANCES, *ON_TABLES)
