"""From the sums of a pair to its distance.

With A = Σ t exp(-d / η) and S = Σ t, the pair's inverse exponential mean distance is
-η log(A / S). If t is the heavier of the two weights, the distance is that times S P / V, for V
shared attributes of P. Otherwise it is the larger of the means under each object's own weights.

`sums` has shape (2, rows, later objects) and holds A and S. `logs` holds -log(A / S), and `out`
is the condensed vector of distances.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from proxikit._algorithms.cosa.attributes import Attributes, attribute_distance
from proxikit._algorithms.cosa.sums import HEAVIER, SECOND, TILE
from proxikit._algorithms.vector_math import larger, vector_log
from proxikit._base.compile import instruction, kernel
from proxikit._base.condensed import row_offset, row_start
from proxikit._base.typing import Floats, Ints

#: The distance of a pair with no weight on any attribute that both have.
INCOMPARABLE = math.inf
# Below this sum, terms that underflowed might have mattered.
_LEAST_EXACT_SUM = 1e-250
#: A mean closeness above this differs from 1 by rounding only, as for duplicate objects.
IDENTICAL = 1 - 2e-15


class Coverage(NamedTuple):
    """Who has a value on what, for counting the attributes that a pair shares."""

    #: One bit per value of the incomplete attributes.
    present: Ints
    complete: int
    width: int


def coverage_of(values: Floats) -> Coverage:
    present = values == values
    complete = present.all(axis=0)
    bits = np.packbits(present[:, present.any(axis=0) & ~complete], axis=1)
    padded = np.ascontiguousarray(np.pad(bits, ((0, 0), (0, -bits.shape[1] % 8))))
    return Coverage(padded.view(np.int64), int(complete.sum()), len(complete))


@kernel
def take_logs(weighted: Floats, totals: Floats, logs: Floats) -> int:
    """Take minus the logarithm of each mean closeness, and count those that underflowed."""
    underflows = 0
    for pair in range(len(logs)):
        mean = weighted[pair] / totals[pair]
        value = -vector_log(mean)
        logs[pair] = value if mean < IDENTICAL else 0.0
        underflows += (weighted[pair] < _LEAST_EXACT_SUM) & (totals[pair] > 0)
    return underflows


@kernel
def redo_underflows(
    i: int,
    start: int,
    side: int,
    eta: float,
    attributes: Attributes,
    weights: Floats,
    sums: Floats,
    logs: Floats,
) -> None:
    """Sum again in logarithms, relative to the largest term, for pairs far apart on everything."""
    values, targets, cap, power = attributes
    for j in range(i + 1, len(values)):
        weighted, total = sums[0, i - start, j - start], sums[1, i - start, j - start]
        if weighted >= _LEAST_EXACT_SUM or total == 0:
            continue
        top, relative = -1.7e308, 0.0
        for k in range(len(cap)):
            weight = weights[j if side == SECOND else i, k]
            weight = larger(weight, weights[j, k]) if side == HEAVIER else weight
            if weight > 0 and not np.isnan(values[i, k] - values[j, k]):
                distance = attribute_distance(
                    values[i, k], values[j, k], targets[0, k], targets[1, k], cap[k]
                )
                distance = distance if cap[k] < math.inf else distance**power
                term = np.log(weight / total) - distance / eta
                if term > top:
                    top, relative = term, relative * math.exp(top - term)
                relative += math.exp(term - top)
        found = larger(-top - np.log(relative), 0.0)
        logs[i - start, j - start] = found if relative > 0 else np.nan


@instruction(lambda word: int(np.bitwise_count(np.uint64(word))))
def _count_bits(context: Any, word: Any) -> Any:
    return word(word), lambda _, builder, __, args: builder.ctpop(args[0])


@kernel(inline=True)
def _distance(
    i: int, j: int, side: int, mean: float, total: float, coverage: Coverage, first_side: float
) -> float:
    """Turn a pair's inverse exponential mean and total weight into its distance."""
    if side == HEAVIER:
        shared = coverage.complete
        for word in range(coverage.present.shape[1]):
            shared += _count_bits(coverage.present[i, word] & coverage.present[j, word])
        mean *= total * coverage.width / shared
    if side != SECOND:
        return mean if total > 0 else INCOMPARABLE
    if total > 0 and (first_side == INCOMPARABLE or not mean <= first_side):
        return mean
    return first_side


@kernel
def store_block(
    start: int, side: int, eta: float, totals: Floats, logs: Floats, cover: Coverage, out: Floats
) -> None:
    size = len(cover.present)
    for i in range(start, min(start + len(logs), size)):
        row = out[row_start(size, i) :]
        row_logs, row_totals = logs[i - start, i - start + 1 :], totals[i - start, i - start + 1 :]
        for j in range(size - i - 1):
            row[j] = _distance(i, i + 1 + j, side, eta * row_logs[j], row_totals[j], cover, row[j])


@kernel
def store_listed(
    listed: Ints, side: int, eta: float, totals: Floats, logs: Floats, cover: Coverage, out: Floats
) -> None:
    size = len(cover.present)
    for n in range(len(listed)):
        for slot in range(TILE):
            i, j = listed[n, 0], listed[n, 1 + slot]
            at = row_offset(size, i) + j
            out[at] = _distance(i, j, side, eta * logs[n, slot], totals[n, slot], cover, out[at])
