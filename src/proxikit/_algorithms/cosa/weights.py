"""The attribute weights that an object's neighbours imply."""

import math
from functools import lru_cache

import numpy as np

from proxikit._algorithms.cosa.attributes import Attributes, attribute_distance
from proxikit._algorithms.cosa.panels import aligned_zeros
from proxikit._algorithms.vector_math import larger, smaller, vector_exp, vector_log
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

# Attributes handled at once, so that the neighbours' distances on them stay in the cache. Rows of
# nine cache lines, an odd number, do not map to the same cache sets.
_STRIP = 72


@lru_cache(maxsize=4)
def _median_network(size: int) -> Ints:
    """Return the pairs of positions to order, in turn, in Batcher's merge exchange sort.

    Its steps do not depend on the data, so it sorts many attributes at once in vector registers.
    """
    steps = [np.empty((0, 2), dtype=np.int64)]
    bit = top = (1 << (size - 1).bit_length()) // 2
    while bit:
        limit, wanted, step_size = top, 0, bit
        while step_size:
            lower = np.flatnonzero(np.arange(size - step_size) & bit == wanted)
            steps.append(np.column_stack([lower, lower + step_size]))
            limit, wanted, step_size = limit // 2, bit, limit - bit
        bit //= 2
    # Steps that no position up to the median depends on are dropped.
    matters = np.arange(size) <= size // 2
    for stage in reversed(range(len(steps))):
        steps[stage] = steps[stage][matters[steps[stage]].any(axis=1)]
        matters[steps[stage]] = True
    return np.concatenate(steps)


def update_weights(
    rows: Ints,
    attributes: Attributes,
    neighbours: Ints,
    penalty: float,
    weights: Floats,
    scores: Floats,
) -> None:
    """Recompute the weights of `rows`.

    `neighbours` has shape (N, K), `weights` (N, P) and `scores` (N, 3). For a strip of attributes,
    the distances to the K neighbours fill a (K, strip) array, whose columns are sorted side by side
    to find their medians.

    Each row of `scores` gets the weights' absolute change, and the object's share of the
    criterion with mean and with median distances, short of its constant term.
    """
    count = neighbours.shape[1]
    network, distances = _median_network(count), aligned_zeros((count, _STRIP))
    _update_weights(rows, attributes, neighbours, network, penalty, weights, scores, distances)


def compile_weights() -> None:
    """Compile the kernel, which a fit reaches only after those of the distances."""
    values, rows = np.eye(3), np.arange(3)
    attributes = Attributes(values, np.full((2, 3), np.nan), np.full(3, np.inf), 1.0)
    update_weights(rows, attributes, np.zeros((3, 2), np.int64), 1.0, np.eye(3), np.eye(3))


@kernel
def _update_weights(
    rows: Ints,
    attributes: Attributes,
    neighbours: Ints,
    network: Ints,
    penalty: float,
    weights: Floats,
    scores: Floats,
    distances: Floats,
) -> None:
    width, count = weights.shape[1], neighbours.shape[1]
    summary = np.empty((4, width))
    for i in rows:
        for left in range(0, width, _STRIP):
            right = min(left + _STRIP, width)
            _neighbour_distances(attributes, i, neighbours[i], left, right, distances, summary)
            _sort_columns(distances, network)
            _take_dispersions(attributes, left, right, distances, summary)
        _softmax_weights(attributes.values[i], summary, count, penalty, weights[i], scores[i])


# The rows of an object's summary. Each has an entry per attribute, taken over the neighbours.
_SHARED, _DISTANCE_SUM, _MISMATCHES, _DISPERSION = range(4)


@kernel
def _neighbour_distances(
    attributes: Attributes,
    i: int,
    near: Ints,
    left: int,
    right: int,
    distances: Floats,
    summary: Floats,
) -> None:
    own, cap = attributes.values[i, left:right], attributes.cap[left:right]
    first, second = attributes.targets[0, left:right], attributes.targets[1, left:right]
    shared, distance_sum = summary[_SHARED, left:right], summary[_DISTANCE_SUM, left:right]
    mismatches = summary[_MISMATCHES, left:right]
    special = 0
    for k in range(len(own)):
        shared[k], distance_sum[k] = len(near), 0.0
        special += (cap[k] < math.inf) | (first[k] == first[k])
    for slot in range(len(near)):
        other, out = attributes.values[near[slot], left:right], distances[slot]
        for k in range(len(own)):
            distance = abs(own[k] - other[k])
            if special:
                distance = attribute_distance(own[k], other[k], first[k], second[k], cap[k])
            out[k] = distance = math.inf if np.isnan(own[k] - other[k]) else distance
            distance_sum[k] += distance
    # Only missing values and categories need more.
    irregular = 0
    for k in range(len(own)):
        irregular += (distance_sum[k] == math.inf) | (cap[k] < math.inf)
    if not irregular:
        return
    for k in range(len(own)):
        shared[k] = distance_sum[k] = mismatches[k] = 0.0
    for slot in range(len(near)):
        other, out = attributes.values[near[slot], left:right], distances[slot]
        for k in range(len(own)):
            distance = out[k]
            shared[k] += 1.0 if distance < math.inf else 0.0
            distance_sum[k] += distance if distance < math.inf else 0.0
            mismatches[k] += 1.0 if abs(own[k] - other[k]) > 0 else 0.0


@kernel
def _sort_columns(distances: Floats, network: Ints) -> None:
    for step in range(len(network)):
        lower, upper = distances[network[step, 0]], distances[network[step, 1]]
        for k in range(_STRIP):
            # Adding zero keeps LLVM from a masked store, which is slow on some processors.
            lower[k], upper[k] = smaller(lower[k], upper[k]) + 0.0, larger(lower[k], upper[k])


@kernel
def _take_dispersions(
    attributes: Attributes, left: int, right: int, distances: Floats, summary: Floats
) -> None:
    """Take the upper median of a numeric attribute's distances, and a categorical one's mean."""
    cap, shared = attributes.cap[left:right], summary[_SHARED, left:right]
    mismatches, dispersion = summary[_MISMATCHES, left:right], summary[_DISPERSION, left:right]
    for k in range(len(dispersion)):
        dispersion[k] = distances[int(shared[k]) // 2, k]
    if attributes.power != 1:
        for k in range(len(dispersion)):
            dispersion[k] **= attributes.power
    for k in range(len(dispersion)):
        mean = cap[k] * mismatches[k] / shared[k]
        dispersion[k] = mean if (cap[k] < math.inf) & (shared[k] > 0) else dispersion[k]


@kernel(reorder=True, inline=True)
def _softmax_weights(
    own: Floats, summary: Floats, count: int, penalty: float, weights: Floats, scores: Floats
) -> None:
    """Set the weights to the softmax of minus the dispersions over the penalty."""
    shared, distance_sum = summary[_SHARED], summary[_DISTANCE_SUM]
    dispersion, raw = summary[_DISPERSION], summary[_MISMATCHES]
    least = math.inf
    for k in range(len(own)):
        least = smaller(dispersion[k], least)
    if least == math.inf:  # The neighbours share no attribute with it, so none is preferred.
        least = 0.0
        for k in range(len(own)):
            dispersion[k] = math.inf if np.isnan(own[k]) else 0.0
    total = 0.0
    for k in range(len(own)):
        raw[k] = vector_exp((least - dispersion[k]) / penalty)
        total += raw[k]
    change = criterion = 0.0
    for k in range(len(own)):
        weight = raw[k] / total
        change += abs(weight - weights[k])
        criterion += weight * (distance_sum[k] + shared[k] * penalty * vector_log(weight))
        weights[k] = weight
    # For softmax weights, sum(w * dispersion + penalty * w * log(w)) has this closed form.
    scores[0], scores[1], scores[2] = change, criterion / count, least - penalty * math.log(total)
