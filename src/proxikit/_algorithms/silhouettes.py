"""Rousseeuw's silhouettes, and how far each object lies from its own and the other clusters."""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.pair_reading import (
    TILE_COLUMNS,
    TILE_ROWS,
    SquareOrCondensed,
    blank_tile,
    flattened,
    read_tile,
)
from proxikit._algorithms.vector_math import larger, smaller
from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints


class ClusterDistances(NamedTuple):
    """Each field has an entry per object."""

    #: The mean distance to the rest of its cluster, Rousseeuw's a. It is NaN for a lone object.
    within: Floats
    #: The other cluster that is nearest on average, the first of equals, and that mean, his b.
    neighbour: Ints
    beside: Floats
    farthest_inside: Floats
    nearest_outside: Floats


def cluster_distances(distances: SquareOrCondensed, clusters: Ints) -> ClusterDistances:
    """Measure every object against `clusters`, which are numbered from 0 without a gap."""
    pairs, size = flattened(distances)
    (within, inside), (beside, outside) = np.zeros((2, size)), np.full((2, size), np.inf)
    out = ClusterDistances(within, np.zeros(size, np.int64), beside, inside, outside)
    # The last object fills up the last tile, which changes no extreme.
    objects = np.minimum(np.arange(size + TILE_ROWS), size - 1)
    arguments = pairs, objects, clusters[objects], np.bincount(clusters), out
    for_rows(_measure, size, *arguments, work=2 * size * size)
    return out


def silhouette_widths(around: ClusterDistances, *, as_ratio: bool = False) -> Floats:
    """Return (b - a) / max(a, b), or 0 for a lone object.

    R's partitions compute it `as_ratio`, ±(1 - min / max), whose last bit can order tied objects.
    """
    a, b = around.within, around.beside
    with np.errstate(invalid="ignore"):
        most = np.maximum(a, b)
        widths = np.sign(b - a) * (1 - np.minimum(a, b) / most) if as_ratio else (b - a) / most
    return np.where(np.isnan(widths), 0.0, widths)


@kernel
def _measure(
    start: int,
    stop: int,
    pairs: Floats,
    objects: Ints,
    clusters: Ints,
    sizes: Ints,
    out: ClusterDistances,
) -> None:
    """Measure objects side by side, so that each sum runs in order and still vectorises."""
    size, tile, sums = len(out.within), blank_tile(), np.empty((len(sizes), TILE_COLUMNS))
    for left in range(start, stop, TILE_COLUMNS):
        right = min(left + TILE_COLUMNS, stop)
        own = clusters[left:right]
        inside, outside = out.farthest_inside[left:right], out.nearest_outside[left:right]
        sums.fill(0.0)
        for top in range(0, size, TILE_ROWS):
            read_tile(pairs, size, objects[top : top + TILE_ROWS], left, right, tile)
            for r in range(min(TILE_ROWS, size - top)):
                cluster = clusters[top + r]
                for i in range(len(own)):
                    sums[np.uint64(cluster), i] += tile[r, i]
            _widen_extremes(tile, clusters[top : top + TILE_ROWS], own, inside, outside)
        for i in range(left, right):
            for cluster in range(len(sizes)):
                count, total = sizes[cluster], sums[cluster, i - left]
                if cluster == clusters[i]:
                    out.within[i] = total / (count - 1)
                elif total / count < out.beside[i]:
                    out.neighbour[i], out.beside[i] = cluster, total / count


@kernel
def _widen_extremes(tile: Floats, others: Ints, own: Ints, inside: Floats, outside: Floats) -> None:
    """Count a tile whose rows are in the clusters `others`, and its columns in `own`."""
    for i in range(len(own)):
        farthest, nearest = inside[i], outside[i]
        for r in range(TILE_ROWS):
            distance, same = tile[r, i], own[i] == others[r]
            farthest = larger(farthest, distance if same else 0.0)
            nearest = smaller(nearest, np.inf if same else distance)
        inside[i], outside[i] = farthest, nearest
