"""SMACOF for few objects with equal weights, with the whole iteration in one kernel.

On 15 objects an iteration of `fits.fit_stress` is nearly all overhead, and resampling runs
thousands. This takes the same steps, and returns only the points and the stress.
"""

import math

import numpy as np

from proxikit._algorithms.scaling.monotone import pool_adjacent_violators
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

_MOST_OBJECTS = 60
_RATIO, _INTERVAL, _ORDINAL = range(3)
_LEVELS = {"ratio": _RATIO, "interval": _INTERVAL, "ordinal": _ORDINAL}
# Points this close coincide, as in `pairs`.
_COINCIDENT = 1e-12


def is_small(size: int, scale: Scale) -> bool:
    """Tell whether `fit_small` can take this many objects at this level of measurement."""
    plain = scale.kind in _LEVELS and (scale.kind != "ordinal" or scale.ties == "primary")
    return plain and size <= _MOST_OBJECTS


def fit_small(
    delta: Floats, start: Floats, scale: Scale, max_iterations: int, tolerance: float
) -> tuple[Floats, float, bool]:
    """Return the points, (N, ndim), their stress-1, and whether the iteration converged."""
    points = np.ascontiguousarray(start / np.abs(start).max())
    order = np.argsort(delta, kind="stable")
    level = _LEVELS[scale.kind]
    loss, converged = _iterate(delta / delta.max(), order, points, level, max_iterations, tolerance)
    return points, math.sqrt(loss), converged


@kernel
def _iterate(
    delta: Floats, order: Ints, points: Floats, level: int, max_iterations: int, tolerance: float
) -> tuple[float, bool]:
    """Improve `points` in place, and return the normalised stress and whether it settled."""
    distances, disparities = np.empty(len(delta)), delta.copy()
    _normalise(disparities)
    _fill_distances(points, distances)
    cross = square = 0.0
    for k in range(len(delta)):
        cross, square = cross + disparities[k] * distances[k], square + distances[k] ** 2
    # The Guttman transform ignores the size of the start, but the first loss does not.
    loss = _mean_square(disparities, distances, cross / square)
    for _ in range(max_iterations):
        _guttman_transform(points, disparities, distances)
        _fill_distances(points, distances)
        if level == _INTERVAL:
            _fit_line(delta, distances, disparities)
        elif level == _ORDINAL:
            _sort_ties(delta, distances, order)
            _fit_monotone(order, distances, disparities)
        _normalise(disparities)
        before, loss = loss, _mean_square(disparities, distances, 1.0)
        if not before - loss >= tolerance:
            return loss, math.isfinite(loss)
    return loss, False


@kernel
def _fill_distances(points: Floats, out: Floats) -> None:
    k = 0
    for i in range(len(points)):
        for j in range(i + 1, len(points)):
            square = 0.0
            for m in range(points.shape[1]):
                square += (points[i, m] - points[j, m]) ** 2
            out[k] = math.sqrt(square)
            k += 1


@kernel
def _guttman_transform(points: Floats, disparities: Floats, distances: Floats) -> None:
    """Replace X by B(X)X / N."""
    size, ndim = points.shape
    product, k = np.zeros((size, ndim)), 0
    for i in range(size):
        for j in range(i + 1, size):
            ratio = disparities[k] / distances[k] if distances[k] > _COINCIDENT else 0.0
            for m in range(ndim):
                term = ratio * (points[i, m] - points[j, m])
                product[i, m] += term
                product[j, m] -= term
            k += 1
    for i in range(size):
        for m in range(ndim):
            points[i, m] = product[i, m] / size


@kernel
def _normalise(values: Floats) -> None:
    """Scale the values to a mean square of 1."""
    factor = 1 / np.sqrt(_mean_square(values, values, 0.0))
    for k in range(len(values)):
        values[k] *= factor


@kernel
def _mean_square(first: Floats, second: Floats, factor: float) -> float:
    """Return the mean of (first - factor · second)²."""
    total = 0.0
    for k in range(len(first)):
        total += (first[k] - factor * second[k]) ** 2
    return total / len(first)


@kernel
def _fit_line(x: Floats, y: Floats, out: Floats) -> None:
    mean_x = mean_y = cross = square = 0.0
    for k in range(len(x)):
        mean_x, mean_y = mean_x + x[k], mean_y + y[k]
    mean_x, mean_y = mean_x / len(x), mean_y / len(x)
    for k in range(len(x)):
        cross, square = cross + (x[k] - mean_x) * y[k], square + (x[k] - mean_x) ** 2
    slope = cross / square if square > 0 else 0.0
    for k in range(len(x)):
        out[k] = mean_y + slope * (x[k] - mean_x)


@kernel
def _sort_ties(delta: Floats, distances: Floats, order: Ints) -> None:
    """Order tied pairs by distance. Insertion is quick, as the last order is nearly right."""
    for k in range(1, len(order)):
        pair, place = order[k], k
        while place > 0 and delta[order[place - 1]] == delta[pair]:
            if distances[order[place - 1]] <= distances[pair]:
                break
            order[place] = order[place - 1]
            place -= 1
        order[place] = pair


@kernel
def _fit_monotone(order: Ints, values: Floats, out: Floats) -> None:
    """Put in `out` the nearest values that do not fall along `order`."""
    sums, k = values[order], 0
    for pool, count in enumerate(pool_adjacent_violators(sums)):
        for _ in range(int(count)):
            out[order[k]] = sums[pool] / count
            k += 1
