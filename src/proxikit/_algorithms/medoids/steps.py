"""The steps that medoid methods share: assign the objects, and find each cluster's medoid.

`square` is the (N, N) matrix of distances, and `medoids` holds k positions in it.
"""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms import long_double
from proxikit._base.compile import kernel
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats, Ints
from proxikit._base.uncompiled import compiled_if_worthwhile, each, summed, where

EPSILON = float(np.finfo(float).eps)


class Assignment(NamedTuple):
    #: Shape (N,): each object's cluster, and its distance to that cluster's medoid.
    clusters: Ints
    distances: Floats
    #: The sum of those distances.
    total: float


def assign(square: Floats, medoids: Ints) -> Assignment:
    """Put each medoid in its own cluster, and each other object with the first nearest."""
    clusters, nearest = np.zeros(len(square), dtype=np.int64), np.full(len(square), np.inf)
    find_nearest = compiled_if_worthwhile(_find_nearest, len(square), len(square) * len(medoids))
    find_nearest(square, medoids, clusters, nearest)
    clusters[medoids] = np.arange(len(medoids))
    total = total_of(nearest)
    if not total < 1e150:
        raise ProxikitError("The distances are too large to add up. Divide them by a constant.")
    return Assignment(clusters, nearest, total)


def total_of(distances: Floats) -> float:
    """Return the sum of a vector as R rounds it."""
    size = len(distances)
    return float(compiled_if_worthwhile(long_double.total, size, 2 * size)(distances))


@kernel
def _find_nearest(square: Floats, medoids: Ints, clusters: Ints, nearest: Floats) -> None:
    for cluster in range(len(medoids)):
        row = square[medoids[cluster]]
        for i in range(len(row)):
            closer = row[i] < nearest[i]
            clusters[i] = cluster if closer else clusters[i]
            nearest[i] = row[i] if closer else nearest[i]


class MedoidFinder:
    """Finds the medoids of successive partitions, reading only the rows of objects that moved.

    Each object's total distance to its own cluster is kept as a running sum, with a bound on its
    rounding error. If several members could have the least total within those bounds, their
    totals are summed again in R's order and precision.
    """

    def __init__(self, square: Floats) -> None:
        self._square = square
        self._clusters: np.ndarray = np.full(len(square), -1, dtype=np.int32)
        self._sums, self._error_bounds = np.zeros((2, len(square)))

    def medoids(self, clusters: Ints, count: int) -> Ints:
        """Return for each cluster the first member with the least distance to the others."""
        square, sums, size = self._square, self._sums, len(self._square)
        clusters = clusters.astype(np.int32)  # Leaves more of the cache to the distances.
        moved = np.flatnonzero(clusters != self._clusters)
        if 2 * len(moved) > size:
            sums[:] = self._error_bounds[:] = 0
            compiled_if_worthwhile(_sum_within, size, 12 * size)(square, clusters, sums)
        else:
            self._error_bounds += size * EPSILON * sums
            follow_moves = compiled_if_worthwhile(_follow_moves, size, 20 * len(moved))
            follow_moves(square, moved, self._clusters, clusters, sums)
        self._error_bounds += size * EPSILON * np.abs(sums)
        self._clusters = clusters

        upper_bounds = np.full(count, np.inf)
        np.minimum.at(upper_bounds, clusters, sums + self._error_bounds)
        contenders = np.flatnonzero(~(sums - self._error_bounds > upper_bounds[clusters]))
        medoids = np.empty(count, dtype=np.int64)
        medoids[clusters[contenders]] = contenders
        for cluster in np.flatnonzero(np.bincount(clusters[contenders]) > 1):
            members = np.flatnonzero(clusters == cluster)
            rivals = contenders[clusters[contenders] == cluster]
            exact = long_double.column_totals(square[members[:, None], rivals])
            medoids[cluster] = rivals[exact.argmin()]
        return medoids


@kernel(reorder=True)
def _sum_within(square: Floats, clusters: Ints, sums: Floats) -> None:
    for i in range(len(square)):
        row, later, their_sums = square[i, i + 1 :], clusters[i + 1 :], sums[i + 1 :]
        cluster, own = clusters[i], 0.0
        for j in each(len(row)):
            distance = where(later[j] == cluster, row[j], 0.0)
            their_sums[j] += distance
            own += summed(distance)
        sums[i] += own


@kernel(reorder=True)
def _follow_moves(square: Floats, moved: Ints, old: Ints, new: Ints, sums: Floats) -> None:
    fresh = np.empty(len(moved))
    for position in range(len(moved)):
        i = moved[position]
        row, left, joined, own = square[i], old[i], new[i], 0.0
        for j in each(len(row)):
            gained = where(new[j] == joined, row[j], 0.0)
            sums[j] += gained - where(new[j] == left, row[j], 0.0)
            own += summed(gained)
        fresh[position] = own
    for position in range(len(moved)):
        sums[moved[position]] = fresh[position]


def coincident(square: Floats, medoids: Ints) -> Ints:
    """Return the clusters whose medoid is at distance 0 from an earlier one."""
    repeats = [(square[medoid, medoids[:i]] == 0).any() for i, medoid in enumerate(medoids)]
    return np.flatnonzero(repeats)


def separate(square: Floats, medoids: Ints) -> Ints:
    """Replace each medoid that coincides with an earlier one by the object farthest from all."""
    medoids, repeats = medoids.copy(), coincident(square, medoids)
    nearest = np.full(len(square), np.inf)
    for medoid in np.delete(medoids, repeats):
        np.minimum(nearest, square[medoid], out=nearest)
    for done, cluster in enumerate(repeats):
        medoids[cluster] = farthest = nearest.argmax()
        if nearest[farthest] == 0:
            distinct = len(medoids) - len(repeats) + done
            raise ProxikitError(
                f"{len(medoids)} clusters need as many distinct objects, but there are only "
                f"{distinct}: the others are at distance 0 from those. Ask for fewer clusters."
            )
        np.minimum(nearest, square[farthest], out=nearest)
    return medoids
