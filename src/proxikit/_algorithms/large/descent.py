"""Lower a map's stress by stochastic gradient steps, in which each object meets a few others.

All objects step at once, from the points of the epoch before. The blocks and their partners do not
depend on the threads, so neither does the map.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.large.distances import CrossDistances, Rows
from proxikit._base.compile import kernel
from proxikit._base.threads import thread_map
from proxikit._base.typing import Floats

# The objects of a block share their partners, which lets the distances vectorise.
_BLOCK, _PARTNERS = 2048, 96
# In units of the Guttman transform's step.
_FIRST_STEP, _LAST_STEP = 0.9, 0.04


class Partners(NamedTuple):
    """The objects that a block met in one epoch, and the length of the step that it took."""

    #: Shapes (B, P), (B, ndim) and (B,).
    values: Floats
    points: Floats
    weights: Floats
    step: float


def descend(
    rows: Rows,
    points: Floats,
    priorities: Floats,
    epochs: int,
    kappa: float,
    rng: np.random.Generator,
    advance: Callable[[], None],
) -> list[Partners]:
    """Move `points` (N, ndim) in place, and return what one block met, for `follow`.

    Partners are drawn in proportion to their `priorities`, and weighted by the inverse.
    """
    blocks, bounds, path = _blocks(rows.size), np.cumsum(priorities), []
    for step in np.geomspace(_FIRST_STEP, _LAST_STEP, epochs).tolist():
        # One from each slice of the table, so that a sorted table's groups are all met.
        spots = (np.arange(_PARTNERS) + rng.random((len(blocks), _PARTNERS))) / _PARTNERS
        drawn = np.searchsorted(bounds[:-1], spots * bounds[-1], side="right")
        met = [Partners(rows.values[at], points[at], 1 / priorities[at], step) for at in drawn]
        jobs = [
            (rows.values[span], points[span], [each])
            for span, each in zip(blocks, met, strict=True)
        ]
        thread_map(partial(_walk, rows.measure, kappa), jobs)
        path.append(met[0])
        advance()
    return path


def follow(rows: Rows, points: Floats, path: Sequence[Partners], kappa: float) -> None:
    """Move new objects' `points` in place, by the steps that fitted objects took."""
    jobs = [(rows.values[span], points[span], path) for span in _blocks(rows.size)]
    thread_map(partial(_walk, rows.measure, kappa), jobs)


def _blocks(size: int) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, size, _BLOCK)]


def _walk(
    measure: CrossDistances, kappa: float, job: tuple[Floats, Floats, Sequence[Partners]]
) -> None:
    values, points, path = job
    for partners in path:
        _step(measure(partners.values, values), *partners[1:], kappa, points)


@kernel
def _step(
    targets: Floats, others: Floats, weights: Floats, step: float, kappa: float, points: Floats
) -> None:
    """Move each point along its gradient, divided by the Gauss-Newton bound on the curvature."""
    count, ndim = points.shape
    own, moves = np.empty((ndim, count)), np.zeros((ndim, count))
    squares, pulls, curvatures = np.empty(count), np.empty(count), np.zeros(count)
    for k in range(ndim):
        for i in range(count):
            own[k, i] = points[i, k]
    for j in range(len(others)):
        weight, wanted = weights[j], targets[j]
        squares.fill(0.0)
        for k in range(ndim):
            coordinates, other = own[k], others[j, k]
            for i in range(count):
                squares[i] += (coordinates[i] - other) ** 2
        # A missing target fails the comparison, and a partner at the same point has no direction.
        if kappa == 1:
            for i in range(count):
                usable = (wanted[i] >= 0) & (squares[i] > 0)
                pulls[i] = weight * (1 - wanted[i] / np.sqrt(squares[i])) if usable else 0.0
                curvatures[i] += weight if wanted[i] >= 0 else 0.0
        else:
            for i in range(count):
                pulls[i] = 0.0
                if wanted[i] >= 0 and squares[i] > 0:
                    value = squares[i] ** (kappa / 2)
                    slope = weight * kappa * value / squares[i]
                    pulls[i] = slope * (value - wanted[i])
                    curvatures[i] += slope * kappa * max(value, wanted[i])
        for k in range(ndim):
            coordinates, move, other = own[k], moves[k], others[j, k]
            for i in range(count):
                move[i] += pulls[i] * (coordinates[i] - other)
    for i in range(count):
        if curvatures[i] > 0:
            for k in range(ndim):
                points[i, k] -= step * moves[k, i] / curvatures[i]
