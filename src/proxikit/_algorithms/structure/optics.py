"""The OPTICS ordering (Ankerst et al., 1999) and its cordillera (Rusch et al., 2018)."""

import math
from typing import NamedTuple

import numpy as np

from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

# Non-negative floats sort as their bit patterns do, and a minimum of integers vectorises.
_INFINITY_BITS = 0x7FF0000000000000
# Beyond this rank, partitioning each row is faster than `nth_smallest`.
_HIGHEST_INSERTED_RANK = 32


class Ordering(NamedTuple):
    """The objects in the order visited, their reachabilities in that order, and core distances."""

    order: Ints
    reachability: Floats
    core: Floats


class CordilleraSums(NamedTuple):
    """The winsorised reachabilities, the sum of their powered steps, and its upper bound."""

    winsorised: Floats
    steps: float
    bound: float
    normed: float


def optics(square: Floats, min_points: int, radius: float) -> Ordering:
    """Order the objects of a distance matrix. An undefined distance is infinite."""
    size, square = len(square), np.ascontiguousarray(square)
    if min_points <= _HIGHEST_INSERTED_RANK:
        core = nth_smallest(square, min_points)
    else:
        core = np.array([np.partition(row, min_points - 1)[min_points - 1] for row in square])
    core = np.where(core > radius, np.inf, np.abs(core))
    order, reachability = np.empty(size, np.int64), np.empty(size)
    walk(square, core, radius, order, reachability)
    return Ordering(order, reachability, core)


@kernel
def nth_smallest(square: Floats, rank: int) -> Floats:
    """Return the `rank`-th smallest value in each column of an (N, N) distance matrix.

    `kept`, of shape (rank, N), holds each column's smallest values so far, ascending. A new row is
    inserted level by level: the smaller value stays, and the larger is `carried` to the next.
    """
    size, distances = len(square), square.view(np.int64)
    kept, carried = np.empty((rank, size), np.int64), np.empty(size, np.int64)
    for level in range(rank):
        for j in range(size):
            kept[level, j] = _INFINITY_BITS
    for i in range(size):
        for j in range(size):
            old, new = kept[0, j], distances[i, j]
            kept[0, j], carried[j] = min(old, new), max(old, new)
        for level in range(1, rank):
            for j in range(size):
                old, new = kept[level, j], carried[j]
                kept[level, j], carried[j] = min(old, new), max(old, new)
    return kept[rank - 1].view(np.float64)


@kernel
def walk(square: Floats, core: Floats, radius: float, order: Ints, reachability: Floats) -> None:
    """Visit the most reachable object next: the last of equals, or the first if none is in reach.

    This is the tie rule of R's dbscan package. Fills `order` and `reachability`, both of shape
    (N,). `barrier` is infinite for the objects visited, so that no offer to them counts.
    """
    size = len(square)
    distances, cores, found = (
        square.view(np.int64),
        core.view(np.int64),
        reachability.view(np.int64),
    )
    limit = np.float64(radius).view(np.int64)
    reach, barrier = np.empty(size, np.int64), np.empty(size, np.int64)
    for j in range(size):
        reach[j], barrier[j] = _INFINITY_BITS, 0
    current = first_unvisited = 0
    for position in range(size):
        order[position], found[position] = current, reach[current]
        reach[current] = barrier[current] = _INFINITY_BITS
        row, own_core, least = distances[current], cores[current], _INFINITY_BITS
        for j in range(size):
            offer = max(row[j], own_core, barrier[j])
            best = min(reach[j], offer if offer <= limit else _INFINITY_BITS)
            reach[j] = best
            least = min(least, best)
        if least < _INFINITY_BITS:
            current = 0
            for j in range(size):
                current = max(current, j if reach[j] == least else 0)
        else:
            while first_unvisited < size - 1 and barrier[first_unvisited]:
                first_unvisited += 1
            current = first_unvisited


@kernel
def predecessors(square: Floats, core: Floats, order: Ints, reachability: Floats) -> Ints:
    """Return for each object the first one visited that offered its reachability, or -1."""
    found = np.empty(len(order), np.int64)
    for position in range(len(order)):
        own, reach = order[position], reachability[position]
        found[own] = -1
        if reach == math.inf:
            continue
        for earlier in range(position - 1, -1, -1):
            other = order[earlier]
            if max(square[own, other], core[other]) == reach:
                found[own] = other
            # Had the offer come before a higher reachability, it would have been taken first.
            if reachability[earlier] > reach:
                break
    return found


def highest_reachability(reachability: Floats) -> float:
    """Return the largest reachability that is defined, or 0 if none is."""
    return float(reachability.max(where=reachability < np.inf, initial=0))


def cordillera(
    reachability: Floats, min_points: int, power: float, low: float, high: float, digits: int = 10
) -> CordilleraSums:
    """Measure the ups and downs of the reachabilities, which are taken to span `low` to `high`."""
    winsorised = reachability.copy()
    sums = cordillera_sums(winsorised, min_points, power, low, high, 10.0**digits)
    return CordilleraSums(winsorised, *sums)


@kernel
def cordillera_sums(
    reachability: Floats, min_points: int, power: float, low: float, high: float, precision: float
) -> tuple[float, float, float]:
    """Winsorise `reachability` in place, and return the last three fields of `CordilleraSums`."""
    size, ceiling = len(reachability), 0.0
    for value in reachability:
        if ceiling < value < math.inf:
            ceiling = value
    for i in range(size):
        reachability[i] = min(reachability[i], ceiling, high)
    steps = 0.0
    for i in range(1, size):
        step = abs(reachability[i] - reachability[i - 1])
        steps += step if power == 1 else step * step if power == 2 else step**power
    # At best, groups of min_points objects each descend and climb the whole range.
    flank = np.float64(high - low) ** power  # Uncompiled, a plain float would raise on overflow.
    bound = flank * 2 * ((size - 2) // min_points + 1)
    unclimbed = flank if (size - 1) % min_points else 0.0
    if (bound - unclimbed) * precision < 100:  # Rounding would leave fewer than three digits.
        precision = math.inf
    steps = _rounded(steps, precision)
    bound = _rounded(_rounded(bound, precision) - unclimbed, precision)
    return steps, bound, min((steps / bound) ** (1 / power), 1.0) if steps else 0.0


@kernel(inline=True)
def _rounded(value: float, precision: float) -> float:
    return np.rint(value * precision) / precision if value * precision < 2.0**53 else value
