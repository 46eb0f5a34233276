"""What a swap of a medoid for another object does to the total distance.

Let object j lie at d1 from its nearest medoid, at d2 from the second nearest, and at d from a
candidate h. Putting h in the place of the medoid in slot s changes the total by

    joined[h] + orphaned[s, h], where
    joined[h]      = the sum over all j of min(d - d1, 0), and
    orphaned[s, h] = the sum over the j of cluster s of clip(d, d1, d2) - d1

(Schubert and Rousseeuw, 2021). Both are sums over the objects, so a swap needs only the terms of
those whose d1 or d2 it changed. The table so kept is right up to rounding, and serves to screen
the candidates. Between swaps that tie, the last bit decides, and each of R's variants rounds in
its own way: `exact_change` gives those bits, for the few swaps that pass the screen.
"""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.pair_reading import (
    TILE_COLUMNS,
    TILE_ROWS,
    between,
    blank_tile,
    read_tile,
)
from proxikit._algorithms.vector_math import larger, smaller
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

# The ways of adding up a change. "Own term first" starts from the candidate's own term.
DIRECT, UNCAPPED, REMOVAL, REMOVAL_OWN_FIRST, SPLIT, SPLIT_OWN_FIRST = range(6)


class Nearest(NamedTuple):
    """For each of N objects, the slot of its nearest medoid and the two least distances."""

    slot: Ints
    first: Floats
    second: Floats


class ChangeTable(NamedTuple):
    #: Shape (N,).
    joined: Floats
    #: Shape (k, N), or (0, N) while medoids are only added and `Nearest.second` is `first`.
    orphaned: Floats


def no_medoids(size: int, distance: float = 0.0) -> Nearest:
    """Return a state with every object at `distance`. At 0, no object adds to a `ChangeTable`."""
    return Nearest(np.zeros(size, np.int64), np.full(size, distance), np.full(size, distance))


@kernel
def nearest_after(
    pairs: Floats, medoids: Ints, slot: int, left: int, before: Nearest, ceiling: float
) -> Nearest:
    """Return the state once `medoids[slot]` has replaced object `left`, or afresh if that is -1."""
    size = len(before.slot)
    slots, firsts, seconds = np.empty(size, np.int64), np.empty(size), np.empty(size)
    for j in range(size):
        own, first, second = before.slot[j], before.first[j], before.second[j]
        start, stop = slot, slot + 1
        if left < 0 or between(pairs, size, left, j) <= second:
            start, stop, first, second = 0, len(medoids), ceiling, ceiling
        for at in range(start, stop):
            distance = between(pairs, size, medoids[at], j)
            own = at if distance < first else own
            first, second = min(first, distance), min(second, max(first, distance))
        slots[j], firsts[j], seconds[j] = own, first, second
    return Nearest(slots, firsts, seconds)


@kernel
def revise_table(
    start: int,
    stop: int,
    shift: int,
    pairs: Floats,
    objects: Ints,
    before: Nearest,
    after: Nearest,
    table: ChangeTable,
) -> None:
    """Exchange the terms of `objects` in the table's columns `start:stop`.

    Column c is that of candidate `shift` + c.
    """
    tile, new, old = blank_tile(), np.empty(TILE_ROWS), np.empty(TILE_ROWS)
    for left in range(start, stop, TILE_COLUMNS):
        right = min(left + TILE_COLUMNS, stop)
        for top in range(0, len(objects), TILE_ROWS):
            rows = objects[top : top + TILE_ROWS]
            read_tile(pairs, len(after.slot), rows, shift + left, shift + right, tile)
            for r in range(TILE_ROWS):
                new[r] = after.first[rows[r]] if r < len(rows) else 0.0
                old[r] = before.first[rows[r]] if r < len(rows) else 0.0
            _revise_joined(tile, new, old, table.joined[left:right])
            _add_orphaned(tile, rows, after, 1.0, table.orphaned, left, right)
            _add_orphaned(tile, rows, before, -1.0, table.orphaned, left, right)


@kernel
def _revise_joined(tile: Floats, new: Floats, old: Floats, joined: Floats) -> None:
    constant = 0.0
    for r in range(TILE_ROWS):
        constant += old[r] - new[r]
    for h in range(len(joined)):
        total = constant
        for r in range(TILE_ROWS):
            total += smaller(tile[r, h], new[r]) - smaller(tile[r, h], old[r])
        joined[h] += total


@kernel
def _add_orphaned(
    tile: Floats, rows: Ints, near: Nearest, sign: float, orphaned: Floats, left: int, right: int
) -> None:
    for r in range(len(rows)):
        slot, first, second = near.slot[rows[r]], near.first[rows[r]], near.second[rows[r]]
        if second > first:
            for c in range(right - left):
                term = smaller(larger(tile[r, c], first), second) - first
                orphaned[np.uint64(slot), np.uint64(left + c)] += sign * term


@kernel
def exact_change(
    pairs: Floats, near: Nearest, medoids: Ints, slot: int, candidate: int, way: int
) -> float:
    """Return the change of the total if `candidate` takes `slot`, or is added if that is -1."""
    size = len(near.slot)
    slots, firsts, seconds = near
    removal = 0.0
    if way >= REMOVAL:
        for j in range(size):
            removal += seconds[j] - firsts[j] if slots[j] == slot else 0.0
    total, refund, skipped = 0.0, 0.0, -1
    if way == REMOVAL:
        total = removal
    elif way == REMOVAL_OWN_FIRST:
        skipped = candidate
        total = removal - (seconds[candidate] if slots[candidate] == slot else firsts[candidate])
    elif way == SPLIT_OWN_FIRST:
        skipped, total = candidate, -firsts[candidate]
        refund = firsts[candidate] - seconds[candidate] if slots[candidate] == slot else 0.0
    for j in range(size):
        if j == skipped:
            continue
        distance, first, second = between(pairs, size, candidate, j), firsts[j], seconds[j]
        without = second if slots[j] == slot else first
        if way >= SPLIT:
            total += min(distance - first, 0.0)
            refund += min(max(distance, first), without) - without
        elif way >= REMOVAL:
            total += min(distance - without, 0.0)
        elif way == UNCAPPED and between(pairs, size, medoids[slot], j) == first:
            # CLARA's original rule hands the object to the candidate, unless it has a tied medoid.
            total += distance - first if second > first else 0.0
        else:
            total += min(distance, without) - first
    return refund + total + removal if way >= SPLIT else total
