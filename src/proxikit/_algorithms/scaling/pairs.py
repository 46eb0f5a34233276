"""Kernels over all pairs of points: their distances, and products with Laplacian matrices.

For coefficients s on the pairs, the Laplacian L(s) has -s_ij off its diagonal and rows that sum to
0, so row i of L(s)X is Σ_j s_ij (x_i - x_j). The matrices V, B(X) and C(X) of the SMACOF literature
are all of this form. `axes` is Xᵀ, of shape (ndim, N).
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.vector_math import vector_exp, vector_log
from proxikit._base.compile import kernel
from proxikit._base.condensed import row_start
from proxikit._base.threads import for_rows, thread_map
from proxikit._base.typing import Floats

# Points this close (squared) coincide: rounding alone gives their difference a direction.
_COINCIDENT = 1e-24
# Short rows are joined into runs of this many pairs, which vectorise and stay in the cache.
_RUN = 1024
_PAIRS_PER_TASK = 120_000
# For longer vectors BLAS starts threads, which go on spinning and keep a core from ours.
_MOST_FOR_BLAS = 10_000


class PairSums(NamedTuple):
    """What least-squares scaling needs of distances d, disparities t, weights w and a power k."""

    #: Σ w t d^k
    cross: float
    #: Σ w d^2k
    square: float
    #: Σ w d^(2k - 2)
    curvature: float
    #: Shape (1 or 2, ndim, N): B(X)X, whose coefficients are w t d^(k - 2), and on request C(X)X,
    #: whose coefficients are w d^(2k - 2).
    products: Floats


def to_axes(points: Floats) -> Floats:
    """Return a transposed copy: a row for each dimension."""
    return np.array(points.T, dtype=float, order="C")


def pair_distances(points: Floats, power: float = 1.0) -> Floats:
    """Return the Euclidean distances between points, raised to a positive power."""
    size, dimensions = points.shape
    distances = np.empty(size * (size - 1) // 2)
    work = len(distances) * (dimensions + 4)
    for_rows(_distances, size, to_axes(points), float(power), distances, work=work, triangle=True)
    return distances


def pair_sums(
    axes: Floats, disparities: Floats, weights: Floats, power: float, both_products: bool = True
) -> PairSums:
    """Sum over all pairs in one pass. A pair of coincident points has the coefficient 0."""

    def over(rows: tuple[int, int]) -> PairSums:
        products = np.zeros((1 + both_products, *axes.shape))
        cross, square, curvature = _sum_pairs(*rows, axes, disparities, weights, power, products)
        return PairSums(cross, square, curvature, products)

    tasks = _tasks(axes.shape[1])
    if len(tasks) == 1:
        return over(tasks[0])
    return PairSums._make(map(sum, zip(*thread_map(over, tasks), strict=True)))


def laplacian_product(axes: Floats, coefficients: Floats) -> Floats:
    """Return L(s)X for coefficients s on the pairs, in the shape of `axes`."""
    products = np.zeros(axes.shape)
    _add_product(0, axes.shape[1], axes, coefficients, products)
    return products


@cache
def _tasks(size: int) -> list[tuple[int, int]]:
    """Split the rows by their number alone, so that sums do not depend on the thread count."""
    count = max(size * size // 2 // _PAIRS_PER_TASK, 1)
    edges = np.rint(size * (1 - np.sqrt(np.linspace(1, 0, count + 1)))).astype(int)
    return list(pairwise(edges.tolist()))


# The next two kernels index the condensed vector directly, because slicing out each short row costs
# more than its arithmetic. With unsigned indices Numba omits its check for negative ones.
@kernel
def _squared_distances(start: int, stop: int, axes: Floats, out: Floats) -> None:
    size = axes.shape[1]
    for k in range(row_start(size, stop) - row_start(size, start)):
        out[k] = 0.0
    for m in range(len(axes)):
        axis, row = axes[m], np.uint64(0)
        for i in range(start, stop):
            own, after, count = axis[i], np.uint64(i + 1), np.uint64(size - i - 1)
            for j in range(count):
                out[row + j] += (own - axis[after + j]) ** 2
            row += count


@kernel(reorder=True, inline=True)
def _add_product(
    start: int, stop: int, axes: Floats, coefficients: Floats, products: Floats
) -> None:
    """Add to L(s)X the terms of rows `start` to `stop`, with which `coefficients` begins."""
    size = axes.shape[1]
    for m in range(len(axes)):
        axis, net, row = axes[m], products[m], np.uint64(0)
        for i in range(start, stop):
            own, after, count = axis[i], np.uint64(i + 1), np.uint64(size - i - 1)
            total = 0.0
            for j in range(count):
                term = coefficients[row + j] * (own - axis[after + j])
                total += term
                net[after + j] -= term
            net[i] += total
            row += count


@kernel
def _raise(squares: Floats, power: float, out: Floats) -> None:
    """Turn squared distances into distances to the given power."""
    if power == 1.0:
        for k in range(len(out)):
            out[k] = np.sqrt(squares[k])
        return
    # Logarithms and exponentials are taken in separate loops, which runs faster than one loop.
    for k in range(len(out)):
        out[k] = 0.5 * power * vector_log(squares[k])
    for k in range(len(out)):
        value = vector_exp(out[k])
        out[k] = value if squares[k] > _COINCIDENT else 0.0


@kernel
def _distances(start: int, stop: int, axes: Floats, power: float, out: Floats) -> None:
    own = out[row_start(axes.shape[1], start) : row_start(axes.shape[1], stop)]
    squares = np.empty(len(own))
    _squared_distances(start, stop, axes, squares)
    _raise(squares, power, own)


@kernel(reorder=True)
def _sum_pairs(
    start: int,
    stop: int,
    axes: Floats,
    disparities: Floats,
    weights: Floats,
    power: float,
    products: Floats,
) -> tuple[float, float, float]:
    size = axes.shape[1]
    first, second = np.empty(_RUN + size), np.empty(_RUN + size)
    cross = square = curvature = 0.0
    while start < stop:
        end, offset = start + 1, row_start(size, start)
        while end < stop and row_start(size, end) - offset < _RUN:
            end += 1
        count = row_start(size, end) - offset
        _squared_distances(start, end, axes, first)
        _raise(first, power, second[:count])
        sums = _to_coefficients(first, second[:count], disparities[offset:], weights[offset:])
        cross, square, curvature = cross + sums[0], square + sums[1], curvature + sums[2]
        _add_product(start, end, axes, first, products[0])
        if len(products) > 1:
            _add_product(start, end, axes, second, products[1])
        start = end
    return cross, square, curvature


@kernel(reorder=True, inline=True)
def _to_coefficients(
    squares: Floats, powers: Floats, disparities: Floats, weights: Floats
) -> tuple[float, float, float]:
    """Return the three sums. Overwrite `squares` with B's coefficients and `powers` with C's."""
    cross = square = curvature = 0.0
    for k in range(len(powers)):
        disparity, value, squared = disparities[k], powers[k], squares[k]
        weighted = weights[k] * value
        slope = weighted / squared if squared > _COINCIDENT else 0.0
        cross += weighted * disparity
        square += weighted * value
        curvature += slope * value
        squares[k], powers[k] = slope * disparity, slope * value
    return cross, square, curvature


def weighted_squares(weights: Floats, values: Floats) -> np.float64:
    """Return Σ w v², as a NumPy scalar, so that dividing by 0 gives NaN and not an exception."""
    total = np.float64(0)
    for start in range(0, len(values), _MOST_FOR_BLAS):
        part = slice(start, start + _MOST_FOR_BLAS)
        total += float((weights[part] * values[part]) @ values[part])
    return total
