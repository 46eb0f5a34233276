"""Unfolding: points for the n rows and the m columns of a table of dissimilarities.

The loss is the penalised stress of Busing, Groenen and Heiser (2005). The cells fall into
partitions that each have their own transformation: one for the table, or one for each row. With
disparities t, and in each partition the weighted mean μ and standard deviation s of those,

    loss² = (Σ w (t - d)² / Σ w)^λ · Σ_partitions (1 + ω μ² / s²).

The second factor grows as the disparities become equal, which plain stress would reward.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.classical import double_centre
from proxikit._algorithms.scaling.descent import Ending, alternate
from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.row_regression import row_regression
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.typing import Floats

# From this iteration on, relaxed steps are twice as long.
_FIRST_RELAXED = 101
# Below this stress-1, a rise of the loss comes from rounding.
_PERFECT = 1e-6


class JointPoints(NamedTuple):
    #: Shape (n, ndim).
    rows: Floats
    #: Shape (m, ndim).
    columns: Floats

    def distances(self) -> Floats:
        """Return the distance of each row's point from each column's, (n, m)."""
        from scipy.spatial.distance import cdist

        return cdist(self.rows, self.columns)


class Restriction(NamedTuple):
    """What limits the points. A side is 0 for the rows and 1 for the columns."""

    circle_side: int | None = None
    fixed_side: int | None = None
    #: The coordinates of the fixed side, which may only be dilated.
    fixed_points: Floats | None = None

    def fix(self, points: JointPoints, free: JointPoints) -> JointPoints:
        """Replace the fixed side of `points` by the dilation that is nearest to that of `free`."""
        if self.fixed_side is None or self.fixed_points is None:
            return points
        dilated = _nearest_multiple(self.fixed_points, free[self.fixed_side])
        return _with_side(points, self.fixed_side, dilated)

    def centred(self) -> "Restriction":
        """Centre the fixed points, as R's step assumes, unless a circle ties down the origin."""
        if self.fixed_points is None or self.circle_side is not None:
            return self
        return self._replace(fixed_points=self.fixed_points - self.fixed_points.mean(axis=0))

    def shifted_back(self, points: JointPoints) -> JointPoints:
        """Shift a fit under `centred`, so that its fixed side is a multiple of the given one."""
        side, given, used = self.fixed_side, self.fixed_points, self.centred().fixed_points
        if side is None or given is None or used is None:
            return points
        shift = (given - used)[0] * (np.sum(used * points[side]) / np.sum(used * used))
        return JointPoints(points.rows + shift, points.columns + shift)

    def onto_circle(self, points: JointPoints) -> JointPoints:
        """Move one side along its rays to the nearest sphere round the origin."""
        if self.circle_side is None:
            return points
        side = points[self.circle_side]
        radii = np.linalg.norm(side, axis=1, keepdims=True)
        return _with_side(points, self.circle_side, side / radii * radii.mean())


class Penalty(NamedTuple):
    #: λ, the power of the stress. A smaller one gives the penalty more say.
    power: float
    #: ω, the weight of the squared inverse coefficient of variation.
    weight: float


class UnfoldingSolution(NamedTuple):
    """Points, and their distances and disparities (n, m), in units where Σ w d² = Σ w."""

    points: JointPoints
    distances: Floats
    disparities: Floats
    #: What the disparities were last regressed on, in any unit.
    targets: Floats
    penalised_stress: float
    ending: Ending


def fit_unfolding(
    delta: Floats,
    weights: Floats,
    ndim: int,
    start: JointPoints | None,
    stopping: Stopping,
    *,
    scale: Scale,
    by_row: bool,
    penalty: Penalty,
    restriction: Restriction,
    relax: bool,
    threads: bool,
) -> UnfoldingSolution:
    """Minimise penalised stress. A missing cell of `delta` (n, m) is NaN, and has weight 0."""
    given, restriction = restriction, restriction.centred()
    partitions = delta.shape if by_row else (1, delta.size)
    filled, negligible = np.nan_to_num(delta).reshape(partitions), stopping.tolerance or 1e-12
    # As in R, distances below the tolerance count as 0. In extreme units that would be all of them.
    given_unit = 1.0 if 1e-3 < filled.max() < 1e50 else filled.max()
    filled = filled / given_unit
    loss = _PenalisedStress(weights.reshape(partitions), penalty, negligible)
    regress = row_regression(filled, loss.weights, scale, threads)
    disparities = regress(filled)
    if by_row:
        squares = np.sum(loss.weights * disparities**2, axis=1, keepdims=True)
        disparities = disparities * np.sqrt(weights.sum() / squares)
    points = _starting_points(disparities.reshape(delta.shape), ndim, start, restriction)
    distances, targets, iteration = points.distances(), filled, 0
    on_circle = restriction.circle_side is not None
    unrestricted = _gradient_step(weights) if on_circle else _guttman_transform(weights)
    majorize = _projected(unrestricted, restriction)

    def step() -> float:
        nonlocal points, distances, disparities, targets, iteration
        iteration += 1
        ratios = np.where(distances < negligible, 0.0, disparities.reshape(delta.shape) / distances)
        moved = majorize(points, weights * ratios)
        if relax and not on_circle and iteration >= _FIRST_RELAXED:
            moved = JointPoints(2 * moved.rows - points.rows, 2 * moved.columns - points.columns)
        points, distances = moved, moved.distances()
        targets = loss.targets(disparities, distances.reshape(partitions))
        disparities = regress(targets)
        return loss.update(disparities, distances.reshape(partitions))

    def root_mean_square() -> float:
        return np.sqrt(np.sum(weights * distances**2) / weights.sum())

    def steady() -> bool:
        nonlocal majorize, relax
        # The first loss of a ratio fit by rows is in another unit, so that rise says nothing.
        if iteration > 1 or not (by_row and scale.kind == "ratio"):
            relax = False
            if restriction.fixed_side is not None and not on_circle:
                majorize = _side_by_side(weights, restriction)
        # An ordinal fit can keep its shape and shrink, until its distances count as 0.
        size = root_mean_square()
        return loss.stress > (_PERFECT * size) ** 2 and size > 10 * negligible

    first_loss = loss.update(disparities, distances.reshape(partitions))
    ending = alternate(step, first_loss, stopping, relative=True, steady=steady)
    unit = root_mean_square()
    points = given.shifted_back(JointPoints(points.rows / unit, points.columns / unit))
    disparities = disparities.reshape(delta.shape) / unit
    penalised_stress = float(loss.value * given_unit**penalty.power)
    targets = targets.reshape(delta.shape)
    return UnfoldingSolution(
        points, distances / unit, disparities, targets, penalised_stress, ending
    )


class _PenalisedStress:
    """The loss at its last update. Arrays are (partitions, cells), or a column of one for each."""

    def __init__(self, weights: Floats, penalty: Penalty, negligible: float) -> None:
        self.weights, self._penalty, self._negligible = weights, penalty, negligible
        self._masses = weights.sum(axis=1, keepdims=True)
        self._mass = weights.sum()

    def update(self, disparities: Floats, distances: Floats) -> float:
        """Compute the loss, and keep its parts for `targets`."""
        self.stress = np.sum(self.weights * (disparities - distances) ** 2) / self._mass
        self._means = np.sum(self.weights * disparities, axis=1, keepdims=True) / self._masses
        centred = disparities - self._means
        self._scatters = np.sum(self.weights * centred**2, axis=1, keepdims=True)
        self._factors = 1 + self._penalty.weight * self._masses * self._means**2 / self._scatters
        self.value = float(np.sqrt(self.stress**self._penalty.power * self._factors.sum()))
        return self.value

    def targets(self, disparities: Floats, distances: Floats) -> Floats:
        """Return where a quadratic bound on the loss is least, for each partition by itself.

        For one partition the loss is a ratio: stress^(λ/2) times the root of a quadratic
        penalty, over the root of the scatter. Each of these three is bounded by a quadratic with
        a centre and a curvature, and the target is the mean of the centres, weighted by curvature.
        """
        power, omega = self._penalty
        mean, spread = self._means, np.sqrt(self._scatters)
        all_factors = self._factors.sum()
        others = all_factors - self._factors
        root_penalty, root_stress = spread * np.sqrt(all_factors), self.stress ** (power / 2)
        of_stress = power / 2 * root_penalty * root_stress / self.stress / self._mass
        of_penalty = root_stress / root_penalty / 2
        of_scatter = self.value / spread
        # The sum of non-negative disparities is bounded with a curvature set by the least of them.
        least = np.maximum(disparities.min(axis=1, keepdims=True), self._negligible)
        stiffness = mean / (2 * least)
        bound = stiffness * disparities - mean / 2
        pulls = omega * of_penalty * (disparities + 2 * bound)
        pulls += of_scatter * (disparities / 2 + bound)
        pulls *= disparities > self._negligible
        pulls += of_stress * distances + of_penalty * (1 + others) * mean
        curvature = of_stress + of_penalty * (1 + others + omega * (1 + 2 * stiffness))
        return pulls / (curvature + of_scatter * stiffness)


def _starting_points(
    disparities: Floats, ndim: int, start: JointPoints | None, restriction: Restriction
) -> JointPoints:
    """Factor the doubly centred squares as rows · columnsᵀ, and give both sides one size."""
    products = -0.5 * double_centre(disparities**2)
    side, fixed = restriction.fixed_side, restriction.fixed_points
    if side is not None and fixed is not None:
        if start is None:
            solution = np.linalg.lstsq(fixed, products.T if side else products)[0]
            other = solution.T.astype(np.float64, copy=False)
            start = JointPoints(other, other)
        start = _with_side(start, side, fixed)
    elif start is None:
        rows = np.linalg.svd(products, full_matrices=False).U[:, :ndim]
        start = JointPoints(rows, products.T @ rows)
    rows, columns = start
    dilation = np.sum(rows * (products @ columns)) / np.sum((rows.T @ rows) * (columns.T @ columns))
    # A given start may be unrelated to the data, and its dilation then negative.
    size = math.sqrt(abs(dilation))
    resized = JointPoints(*(size / np.linalg.norm(each) * each for each in start))
    return restriction.onto_circle(resized)


#: Maps points and the weighted ratios w t / d, (n, m), to points of lower stress.
_Majorization = Callable[[JointPoints, Floats], JointPoints]


def _guttman_transform(weights: Floats) -> _Majorization:
    """Solve the normal equations for the columns, centred, after eliminating the rows."""
    row_masses = weights.sum(axis=1, keepdims=True)
    shares = weights / row_masses
    reduced = np.diag(weights.sum(axis=0)) - weights.T @ shares
    # The constant lifts the one zero eigenvalue, which belongs to a shift of all points.
    inverse = np.linalg.inv(reduced + weights.mean())

    def transform(points: JointPoints, ratios: Floats) -> JointPoints:
        of_rows, of_columns = _laplacian_product(points, ratios)
        columns = inverse @ (of_columns + shares.T @ of_rows)
        return JointPoints(of_rows / row_masses + shares @ columns, columns)

    return transform


def _gradient_step(weights: Floats) -> _Majorization:
    """Step under one bound on the curvature, so that the nearest sphere is also the best."""
    bound = 2 * max(weights.sum(axis=0).max(), weights.sum(axis=1).max())

    def step(points: JointPoints, ratios: Floats) -> JointPoints:
        of_rows, of_columns = _laplacian_product(points, (weights - ratios) / bound)
        return JointPoints(points.rows - of_rows, points.columns - of_columns)

    return step


def _projected(step: _Majorization, restriction: Restriction) -> _Majorization:
    """Restrict the points after the step, as R does. After a Guttman transform that can lose."""

    def projected(points: JointPoints, ratios: Floats) -> JointPoints:
        free = step(points, ratios)
        return restriction.fix(restriction.onto_circle(free), free)

    return projected


def _side_by_side(weights: Floats, restriction: Restriction) -> _Majorization:
    """Minimise the bound over the fixed side's dilation and the free side, which cannot lose."""
    side, fixed = restriction.fixed_side, restriction.fixed_points
    assert side is not None
    assert fixed is not None
    by_free = weights if side else weights.T
    masses = by_free.sum(axis=1, keepdims=True)
    centres = by_free @ fixed / masses
    spread = by_free.sum(axis=0) @ np.sum(fixed**2, axis=1) - np.sum(masses * centres**2)

    def step(points: JointPoints, ratios: Floats) -> JointPoints:
        products = _laplacian_product(points, ratios)
        dilation = (np.sum(products[side] * fixed) + np.sum(products[1 - side] * centres)) / spread
        free = products[1 - side] / masses + dilation * centres
        return _with_side(JointPoints(free, free), side, dilation * fixed)

    return step


def _laplacian_product(points: JointPoints, coefficients: Floats) -> JointPoints:
    """Return, for each point, the sum of its differences from the other side times these (n, m)."""
    rows, columns = points
    return JointPoints(
        coefficients.sum(axis=1)[:, None] * rows - coefficients @ columns,
        coefficients.sum(axis=0)[:, None] * columns - coefficients.T @ rows,
    )


def _nearest_multiple(points: Floats, target: Floats) -> Floats:
    return points * (np.sum(points * target) / np.sum(points * points))


def _with_side(points: JointPoints, side: int, new: Floats) -> JointPoints:
    return JointPoints(points.rows, new) if side else JointPoints(new, points.columns)
