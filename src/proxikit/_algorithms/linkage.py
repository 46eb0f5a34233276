"""Agglomerative clustering, with ties broken as R's `hclust` breaks them.

A cluster goes by its lowest-numbered object, and remembers its nearest cluster among those with
higher numbers. Each step joins the closest such pair. The nearest-neighbour chain, which other
libraries use, joins in another order and so breaks ties and rounds differently.
"""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.prefetch import prefetch
from proxikit._algorithms.standardise import SMALLEST_SQUARABLE
from proxikit._algorithms.trees import from_joins
from proxikit._base.compile import kernel
from proxikit._base.condensed import empty_condensed, object_count, row_offset
from proxikit._base.errors import ProxikitError
from proxikit._base.progress import progress
from proxikit._base.threads import for_rows
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._base.uncompiled import compiled_if_worthwhile, each, summed, where

METHODS = ("ward.D", "single", "complete", "average", "mcquitty", "median", "centroid", "ward.D2")
_WARD, _SINGLE, _COMPLETE, _AVERAGE, _MCQUITTY, _MEDIAN, _CENTROID, _WARD_SQUARED = range(8)
# Distances to read between two returns to Python.
_BATCH = 10_000_000
# Entries to test at once for a new minimum, and rows to fetch ahead.
_CHUNK, _AHEAD = 64, 48
_TOO_LARGE = "The distances are too large to cluster. Rescale them."


class _Clusters(NamedTuple):
    distances: Floats
    sizes: Floats
    #: The clusters that remain, in order, at the front.
    active: Ints
    #: Infinite for the clusters that are gone, and 0 for the rest.
    removed: Floats
    nearest: Ints
    nearest_distance: Floats
    #: Whether a cluster before the nearest has since come just as near.
    rivalled: Bools


def linkage(distances: Floats, method: str, sizes: Floats | None = None) -> Floats:
    """Return SciPy's linkage matrix for finite condensed distances, with R's left and right.

    `method` is one of `METHODS`. `sizes` are the sizes of the clusters that the objects stand for.
    """
    size = object_count(len(distances))
    if method == "single" and (tree := _untied_single_linkage(distances, size)) is not None:
        return tree
    _, pairs, heights = _agglomerate(distances, method, sizes, size - 1)
    may_underflow = method == "ward.D2" and heights.min() < SMALLEST_SQUARABLE
    if may_underflow and ((distances > 0) & (distances < SMALLEST_SQUARABLE)).any():
        # Scale by a power of two, which changes no digit, until the largest square is near 2^800.
        shift = 400 - np.frexp(distances.max())[1]
        _, pairs, heights = _agglomerate(np.ldexp(distances, shift), method, sizes, size - 1)
        heights = np.ldexp(heights, -shift)
    return from_joins(pairs, heights)


def reduced_distances(distances: Floats, method: str, steps: int) -> tuple[Ints, Floats]:
    """Return each cluster's first object after `steps` joins, and their condensed distances."""
    size = object_count(len(distances))
    clusters = _agglomerate(distances, method, None, steps)[0]
    left = clusters.active[: size - steps]
    rows = [clusters.distances[row_offset(size, i) + left[at + 1 :]] for at, i in enumerate(left)]
    reduced = np.concatenate(rows)
    return left, np.sqrt(reduced) if method == "ward.D2" else reduced


def _agglomerate(
    distances: Floats, method: str, sizes: Floats | None, steps: int
) -> tuple[_Clusters, Ints, Floats]:
    size, code = object_count(len(distances)), METHODS.index(method)
    clusters = _Clusters(
        empty_condensed(size, "Hierarchical clustering"),
        np.ones(size) if sizes is None else np.array(sizes, dtype=float),
        np.arange(size),
        np.zeros(size),
        np.empty(size, np.int64),
        np.empty(size),
        np.zeros(size, bool),
    )
    squared = code == _WARD_SQUARED
    prepare = compiled_if_worthwhile(_prepare, size, 60 * size)
    join_batch = compiled_if_worthwhile(_join_batch, size, steps * (150 + 1.2 * size))
    for_rows(prepare, size, distances, squared, clusters, work=2 * size * size, triangle=True)
    pairs, heights = np.empty((steps, 2), np.int64), np.empty(steps)
    done = 0
    with progress("Joining clusters", None) as advance:
        while done < steps:
            done = join_batch(clusters, code, done, pairs, heights)
            if not np.isfinite(heights[done - 1]):
                raise ProxikitError(_TOO_LARGE)
            advance()
    return clusters, pairs, np.sqrt(heights) if squared else heights


@kernel
def _prepare(start: int, stop: int, distances: Floats, squared: bool, clusters: _Clusters) -> None:
    """Fill the working copy, and find each row's nearest while the row is still in the cache."""
    size = len(clusters.sizes)
    for i in range(start, stop):
        offset = row_offset(size, i)
        source = distances[offset + i + 1 : offset + size]
        target = clusters.distances[offset + i + 1 : offset + size]
        for j in each(len(source)):
            target[j] = source[j] * source[j] if squared else source[j]
        _find_nearest(clusters, i)


@kernel
def _first_least(values: Floats, removed: Floats) -> tuple[int, float]:
    """Return the place and value of the first minimum, where `removed` is 0 and not infinite."""
    place, least, whole = -1, np.inf, len(values) // _CHUNK * _CHUNK
    for start in range(0, whole + 1, _CHUNK):
        # Few chunks hold a new minimum, and testing for one vectorises where seeking it does not.
        lower = start == whole
        if not lower:
            for j in each(_CHUNK):
                at = np.uint64(start + j)
                lower |= summed(values[at] + removed[at] < least) > 0
        if lower:
            chunk, gone = values[start : start + _CHUNK], removed[start : start + _CHUNK]
            for j in range(len(chunk)):
                if chunk[j] + gone[j] < least:
                    place, least = start + j, chunk[j]
    return place, least


@kernel
def _find_nearest(clusters: _Clusters, own: int) -> None:
    size = len(clusters.sizes)
    offset = row_offset(size, own)
    row = clusters.distances[offset + own + 1 : offset + size]
    place, clusters.nearest_distance[own] = _first_least(row, clusters.removed[own + 1 :])
    clusters.nearest[own], clusters.rivalled[own] = own + 1 + place, False


@kernel
def _join_batch(clusters: _Clusters, code: int, step: int, pairs: Ints, heights: Floats) -> int:
    """Join from `step` on for a fraction of a second, and return the next step."""
    size, work = len(clusters.sizes), 0
    updated, stale = np.zeros(size), np.empty(size, np.int64)
    while step < len(heights) and work < _BATCH:
        kept, height = _first_least(clusters.nearest_distance, clusters.removed)
        dropped, active = clusters.nearest[kept], clusters.active[: size - step]
        pairs[step, 0], pairs[step, 1], heights[step] = kept, dropped, height
        step += 1
        if not np.isfinite(height):
            break
        slot = gap = 0
        for at in each(len(active)):
            slot += summed(active[at] < kept)
            gap += summed(active[at] < dropped)
        tail = active[gap:]
        for at in each(len(tail) - 1):
            tail[at] = tail[at + 1]
        clusters.removed[dropped] = np.inf
        _update_distances(clusters, code, active[:-1], slot, gap, dropped, height, updated)
        count = _review_nearest(clusters, active[:gap], kept, dropped, updated, stale)
        for at in range(count):
            _find_nearest(clusters, stale[at])
        work += size + count * size // 16
    return step


@kernel
def _update_distances(
    clusters: _Clusters,
    code: int,
    active: Ints,
    slot: int,
    gap: int,
    dropped: int,
    height: float,
    updated: Floats,
) -> None:
    """Merge `dropped`, which stood at `gap`, into the cluster at `slot`.

    The new distances to the clusters before `slot` are also left at the front of `updated`.
    """
    distances, sizes, kept = clusters.distances, clusters.sizes, active[slot]
    size, kept_size, dropped_size = len(sizes), sizes[kept], sizes[dropped]
    kept_row, dropped_row = row_offset(size, kept), row_offset(size, dropped)
    # Earlier clusters are read down two columns, which misses the cache at every entry.
    for at in each(slot):
        soon = row_offset(size, active[np.uint64(np.minimum(at + _AHEAD, slot - 1))])
        prefetch(distances, soon + kept)
        prefetch(distances, soon + dropped)
        row = row_offset(size, active[at])
        first, second = np.uint64(row + kept), np.uint64(row + dropped)
        distances[first] = updated[at] = _lance_williams(
            code, distances[first], distances[second], height,
            kept_size, dropped_size, sizes[np.uint64(active[at])],
        )  # fmt: skip
    # For later ones, gathering one column gives two whole rows, which vectorise. What that writes
    # for clusters that are gone is never used.
    between = active[slot + 1 : gap]
    for at in each(len(between)):
        soon = between[np.uint64(np.minimum(at + 2 * _AHEAD, len(between) - 1))]
        prefetch(distances, row_offset(size, soon) + dropped)
        other = between[at]
        updated[np.uint64(other)] = distances[np.uint64(row_offset(size, other) + dropped)]
    for start, stop, source in (
        (kept + 1, dropped, updated[kept + 1 : dropped]),
        (dropped + 1, size, distances[dropped_row + dropped + 1 : dropped_row + size]),
    ):
        target, others = distances[kept_row + start : kept_row + stop], sizes[start:stop]
        for j in each(len(target)):
            target[j] = _lance_williams(
                code, target[j], source[j], height, kept_size, dropped_size, others[j]
            )
    sizes[kept] += dropped_size


@kernel
def _review_nearest(
    clusters: _Clusters, earlier: Ints, kept: int, dropped: int, updated: Floats, stale: Ints
) -> int:
    """Renew the nearest of clusters `earlier` than `dropped`, or list and count them as `stale`."""
    nearest, least, rivalled = clusters.nearest, clusters.nearest_distance, clusters.rivalled
    count = 0
    for at in range(len(earlier)):
        other = np.uint64(earlier[at])
        lost = (nearest[other] == kept) | (nearest[other] == dropped)
        if earlier[at] < kept and updated[at] <= least[other]:
            if updated[at] < least[other] or (lost and not rivalled[other]):
                nearest[other], least[other] = kept, updated[at]
                rivalled[other] = lost = False
            elif kept < nearest[other]:  # R stays with the nearest that it has.
                rivalled[other] = True
        if lost:
            stale[count] = earlier[at]
            count += 1
    return count


@kernel(inline=True)
def _lance_williams(
    code: int, to_a: float, to_b: float, between: float, a: float, b: float, own: float
) -> float:
    """Return the distance from a cluster of size `own` to the union of two of sizes `a` and `b`."""
    if code == _SINGLE:
        return np.minimum(to_a, to_b)
    if code == _COMPLETE:
        return np.maximum(to_a, to_b)
    if code == _AVERAGE:
        return (a * to_a + b * to_b) / (a + b)
    if code == _MCQUITTY:
        return (to_a + to_b) / 2
    if code == _MEDIAN:
        return (to_a + to_b - between / 2) / 2
    if code == _CENTROID:
        return (a * to_a + b * to_b - a * b * between / (a + b)) / (a + b)
    return ((a + own) * to_a + (b + own) * to_b - own * between) / (a + b + own)


def _untied_single_linkage(distances: Floats, size: int) -> Floats | None:
    """Return the tree by Sibson's SLINK, which needs no copy, unless ties leave it open."""
    target, height = np.zeros(size, np.int64), np.full(size, np.inf)
    rows = max(10 * _BATCH // size, 1)
    insert_objects = compiled_if_worthwhile(_insert_objects, size, size * size)
    for stop in range(size - 1, 0, -rows):
        insert_objects(max(stop - rows, 0), stop, distances, target, height)
    dropped = np.argsort(height)[:-1]
    if (np.diff(height[dropped]) == 0).any():
        return None
    return from_joins(np.column_stack([target[dropped], dropped]), height[dropped])


@kernel
def _insert_objects(start: int, stop: int, distances: Floats, target: Ints, height: Floats) -> None:
    """Add objects, last first, to a tree in which object j joins `target[j]` < j at `height[j]`."""
    size = len(target)
    reach = np.empty(size)
    for new in range(stop - 1, start - 1, -1):
        offset = row_offset(size, new)
        row, later = distances[offset + new + 1 : offset + size], reach[new + 1 :]
        for j in each(len(row)):
            later[j] = row[j]
        for signed in range(size - 1, new, -1):
            at = np.uint64(signed)
            old, own, to_new = np.uint64(target[at]), height[at], reach[at]
            reach[old] = min(reach[old], max(own, to_new))
            if to_new <= own:
                target[at], height[at] = new, to_new
        targets, heights = target[new + 1 :], height[new + 1 :]
        for j in each(len(targets)):
            targets[j] = where(heights[j] >= height[np.uint64(targets[j])], new, targets[j])
