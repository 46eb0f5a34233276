"""Each object's nearest neighbours, with ties settled as in rCOSA."""

import math

import numpy as np

from proxikit._algorithms.cosa.estimates import Estimates, exact_distance, greatest_error, is_tight
from proxikit._algorithms.cosa.sums import TILE
from proxikit._algorithms.prefetch import prefetch
from proxikit._algorithms.vector_math import larger
from proxikit._base.compile import kernel
from proxikit._base.condensed import row_offset, row_start
from proxikit._base.typing import Bools, Floats, Ints

# Distances in this ratio or closer are tied, so that rounding does not choose the neighbours.
_TIE = 1 + 1e-12
# Rows read at once. Their distances from an earlier object lie side by side in memory.
_ROWS = 16


@kernel
def core_distances(distances: Floats, neighbours: Ints) -> Floats:
    """Return each object's distance from the furthest of its neighbours."""
    size = len(neighbours)
    furthest = np.empty(size)
    for i in range(size):
        furthest[i] = 0.0
        for j in neighbours[i]:
            low, high = min(i, j), max(i, j)
            distance = distances[row_offset(size, low) + high]
            furthest[i] = larger(distance, furthest[i])
    return furthest


@kernel
def list_near_pairs(
    start: int, stop: int, distances: Floats, limits: Floats, current: Bools
) -> Ints:
    """Return lines of an object and `TILE` later partners, and mark these pairs as current."""
    size = len(limits)
    listed = np.empty(((stop - start) * ((size - start) // TILE + 1), 1 + TILE), np.int64)
    lines, partners = 0, np.empty(size, np.int64)
    for i in range(start, stop):
        first, found = row_start(size, i), 0
        row, done, later = distances[first:], current[first:], limits[i + 1 :]
        for j in range(len(later)):
            wanted = not (done[j] | (row[j] > larger(limits[i], later[j])))
            partners[found] = i + 1 + j
            found += wanted
            done[j] |= wanted
        for taken in range(0, found, TILE):
            listed[lines, 0] = i
            for slot in range(TILE):  # The last partner fills up a short line.
                listed[lines, 1 + slot] = partners[min(taken + slot, found - 1)]
            lines += 1
    return listed[:lines]


@kernel
def update_neighbours(
    start: int,
    stop: int,
    distances: Floats,
    estimates: Estimates | None,
    neighbours: Ints,
    moved: Bools,
) -> bool:
    """Find the rows' nearest neighbours, and mark in `moved` whose set of them has changed.

    Return whether a tie had to be settled. Only then do distances beyond the K-th neighbour matter.
    """
    size, count = neighbours.shape
    rows, kept = np.empty((_ROWS, size)), np.empty(count)
    candidates, previous_owner = np.empty(size, np.int64), np.empty(size, np.int64)
    for j in range(size):
        previous_owner[j] = -1
    tied = False
    for i in range(start, stop):
        if (i - start) % _ROWS == 0:
            _read_rows(distances, i, min(_ROWS, stop - i), rows)
        row, near, bound = rows[(i - start) % _ROWS], neighbours[i], 0.0
        for j in near:
            previous_owner[j] = i
            distance = row[j]
            if estimates is not None:
                if is_tight(estimates, i, j, distance):
                    distance += greatest_error(estimates, distance)
                else:
                    distance = exact_distance(estimates, i, j)
            bound = larger(distance, bound)
        # The new neighbours lie within the furthest old one, so only those objects are scanned.
        close = candidates[: _list_within(row, i, bound * _TIE, candidates)]
        if estimates is not None:
            _remove_doubt(estimates, row, i, close, near, kept)
        # If the last place is tied, rCOSA's choice depends on all objects, so all are scanned.
        if _count_within(row, close, _scan(row, close, near, kept) * _TIE) > count:
            _scan(row, candidates[: _list_within(row, i, math.inf, candidates)], near, kept)
            tied = True
        moved[i] = False
        for j in near:
            moved[i] |= previous_owner[j] != i
    return tied


@kernel
def _read_rows(distances: Floats, first: int, count: int, rows: Floats) -> None:
    """Fill `rows` from the square matrix, with infinity on its diagonal."""
    size = rows.shape[1]
    for j in range(first + count):
        at = row_offset(size, j) + first
        for ahead in range(0, _ROWS + 1, 8):
            prefetch(distances, row_offset(size, j + 8) + first + ahead)
        for row in range(max(j + 1 - first, 0), count):
            rows[row, j] = distances[at + row]
    for row in range(count):
        i = first + row
        later, target = distances[row_start(size, i) :], rows[row, i + 1 :]
        rows[row, i] = math.inf
        for j in range(len(target)):
            target[j] = later[j]


@kernel
def _list_within(row: Floats, own: int, bound: float, listed: Ints) -> int:
    found = 0
    for j in range(len(row)):
        if not row[j] > bound and j != own:
            listed[found] = j
            found += 1
    return found


@kernel
def _count_within(row: Floats, candidates: Ints, bound: float) -> int:
    found = 0
    for j in candidates:
        found += row[j] <= bound
    return found


@kernel
def _remove_doubt(
    estimates: Estimates, row: Floats, own: int, candidates: Ints, near: Ints, kept: Floats
) -> None:
    """Replace by their distances the estimates that could put a candidate on the wrong side."""
    if len(candidates) == len(near):
        return
    for j in candidates:
        if not is_tight(estimates, own, j, row[j]):
            row[j] = exact_distance(estimates, own, j)
    edge = _scan(row, candidates, near, kept)
    error = greatest_error(estimates, edge)
    if _count_within(row, candidates, edge + error) > len(near):
        for j in candidates:
            if abs(row[j] - edge) <= error:
                row[j] = exact_distance(estimates, own, j)


@kernel
def _scan(row: Floats, candidates: Ints, near: Ints, kept: Floats) -> float:
    """Fill `near` from the candidates, and return the distance of the furthest.

    They come in order, and a strictly nearer one replaces the first of the furthest kept so far.
    """
    filled, furthest, limit = 0, 0, math.inf
    for j in candidates:
        if filled < len(near):
            kept[filled], near[filled] = row[j], j
            filled += 1
            if filled < len(near):
                continue
        elif row[j] * _TIE < limit:
            kept[furthest], near[furthest] = row[j], j
        else:
            continue
        limit = -1.0
        for slot in range(len(near)):
            if kept[slot] > limit * _TIE:
                furthest, limit = slot, kept[slot]
    return limit
