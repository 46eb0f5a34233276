"""Checks of cluster memberships, and of the clustering functions that users pass in."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from proxikit._arguments.options import require_callable_with
from proxikit._arguments.vectors import one_per_object
from proxikit._base.checks import numbers, option
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import VectorLike
from proxikit._base.labels import Labels
from proxikit._base.result import Result
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import clustering_of
from proxikit._models.medoids.kmed import MEDOID_ALGORITHMS, MedoidAlgorithm, MedoidModel

#: The name of a k-medoids method, or a function of the data and the number of clusters.
Algorithm: TypeAlias = MedoidAlgorithm | Callable[[Any, int], Any]
#: A cluster number per object, or a result that has them.
Clusters: TypeAlias = VectorLike | Result

MEDOID_NAMES = ArgumentNames(
    count="ncluster",
    max_iter="iterate",
    start="init",
    restarts="seeding",
    group_size="m",
    stretch="alpha",
)
_DEFAULT_ITERATIONS = 50


def check_algorithm(
    algorithm: Algorithm | None, name: str
) -> MedoidModel | Callable[[Any, int], Any]:
    """Check a user's function, or return the named method, to be given its number of clusters."""
    if algorithm is None:
        return MedoidModel("fastkmed", 1, _DEFAULT_ITERATIONS)
    if not callable(algorithm):
        return MedoidModel(option(algorithm, name, MEDOID_ALGORITHMS), 1)
    require_callable_with(
        algorithm, name, 2, {}, "two arguments: the data and the number of clusters"
    )
    return algorithm


def check_clusters(value: Any, name: str, size: int, labels: Labels) -> Ints:
    """Check a cluster number for each object, or a result that has them, and make them 0-based."""
    given = aligned(clustering_of(value), name, labels)
    clusters = numbers(one_per_object(given, name, size), name)
    if (bad := np.flatnonzero((clusters < 1) | (clusters % 1 != 0) | (clusters >= 2**31))).size:
        raise ProxikitError(
            f"{name} has {clusters[bad[0]]:g} for object {bad[0] + 1}, but cluster numbers are "
            "whole and 1-based, as in R."
        )
    return clusters.astype(np.int64) - 1
