"""Chen and Buja's scaling by attraction and repulsion: Box-Cox stress and local MDS."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.classical import double_centre, leading_eigenpairs
from proxikit._algorithms.scaling.fits import best_dilation
from proxikit._algorithms.scaling.iteration import Iterate, SolverResult, Stopping, run
from proxikit._algorithms.scaling.lbfgs import minimize
from proxikit._algorithms.scaling.pairs import laplacian_product, pair_distances, to_axes
from proxikit._algorithms.scaling.stress import Solution
from proxikit._base.condensed import to_square
from proxikit._base.random import RandomStream
from proxikit._base.typing import Bools, Floats

_FIRST_STEP, _GROWTH = 0.1, 1.05


class EnergySolution(NamedTuple):
    solution: Solution
    #: The loss before it is normalised, over both triangles.
    energy: float


@dataclass(frozen=True)
class Energy:
    """Σ a BC(d, p) - b BC(d, q), where BC(d, p) = (d^p - 1) / p is the Box-Cox transformation."""

    attraction: Floats
    attraction_power: float
    repulsion: Floats
    repulsion_power: float

    def of(self, distances: Floats | float) -> float:
        attraction = _box_cox_sum(self.attraction, distances, self.attraction_power)
        return attraction - _box_cox_sum(self.repulsion, distances, self.repulsion_power)

    def gradient(self, axes: Floats, distances: Floats) -> Floats:
        apart = np.where(distances > 0, distances, 1.0)
        coefficients = self.attraction * apart ** (self.attraction_power - 2)
        return laplacian_product(
            axes, coefficients - self.repulsion * apart ** (self.repulsion_power - 2)
        )


def _box_cox_sum(factors: Floats, distances: Floats | float, power: float) -> float:
    # Without a factor there is no term, even where the transformation is infinite.
    counted = np.where(factors > 0, distances, 1.0)
    return float(factors @ (np.log(counted) if power == 0 else (counted**power - 1) / power))


def noisy_start(delta: Floats, ndim: int, stream: RandomStream, *, local: bool) -> Floats:
    """Return the eigenvectors of classical scaling times their eigenvalues, slightly jittered."""
    square = to_square(delta)
    size = len(square)
    values, vectors = leading_eigenpairs(-0.5 * double_centre(square * square), ndim)
    spread = 0.01 * np.linalg.norm(square, 1 if local else None) / size**2
    return vectors * values + spread * stream.normal(size * ndim).reshape(ndim, size).T


def fit_box_cox(
    delta: Floats,
    weights: Floats,
    start: Floats,
    stopping: Stopping,
    *,
    mu: float,
    lambda_: float,
    rho: float,
    collapsed: float,
    lbfgs: bool = False,
) -> EnergySolution:
    """Minimise Box-Cox stress, scaled from 0 for d = δ to 1 for all d = `collapsed`."""
    attraction = np.where(weights > 0, weights * delta**rho, 0.0)
    energy = Energy(attraction, mu + lambda_, attraction * delta**lambda_, mu)
    best, worst = energy.of(delta), energy.of(collapsed)
    ended = _minimize(energy, delta, start, stopping, best, lbfgs, norm=None)
    distances = pair_distances(ended.position.T)
    reached = energy.of(distances)
    factor = best_dilation(distances, delta, attraction)
    stress = max(np.divide(reached - best, worst - best), 0.0)
    points = np.ascontiguousarray(factor * ended.position.T)
    solution = Solution(points, delta, factor * distances, weights, stress, 1.0, start, *ended[1:])
    return EnergySolution(solution, 2 * reached)


def fit_local(
    delta: Floats,
    weights: Floats,
    start: Floats,
    stopping: Stopping,
    *,
    near: Bools,
    tau: float,
    lbfgs: bool = False,
) -> EnergySolution:
    """Fit the dissimilarities of `near` pairs, and repel the others with a strength set by tau."""
    push = tau * 2 * near.sum() / len(start) ** 2 * np.median(delta[near & (delta > 0)])
    energy = Energy(weights * near, 2.0, weights * np.where(near, delta, push), 1.0)
    collapsed = energy.of(0.0)
    ended = _minimize(energy, delta, start, stopping, collapsed, lbfgs, norm=1)
    distances = pair_distances(ended.position.T)
    factor = best_dilation(distances, delta, weights)
    stress = 1 - np.divide(energy.of(factor * distances) - collapsed, energy.of(delta) - collapsed)
    points = np.ascontiguousarray(ended.position.T)
    solution = Solution(points, delta, distances, weights, stress, factor, start, *ended[1:])
    return EnergySolution(solution, 2 * energy.of(distances))


def _minimize(
    energy: Energy,
    delta: Floats,
    start: Floats,
    stopping: Stopping,
    baseline: float,
    lbfgs: bool,
    norm: int | None,
) -> SolverResult:
    """Run either solver. L-BFGS judges its gains by the energy's distance from `baseline`."""
    undilated = pair_distances(start)
    axes = to_axes(start) * (np.linalg.norm(delta) / np.linalg.norm(undilated))
    if not lbfgs:
        # R's first direction uses the distances from before the dilation, and its path follows.
        steps = _gradient_steps(energy, axes, undilated, stopping.tolerance, norm)
        return run(steps, axes, stopping)

    def objective(axes: Floats) -> tuple[float, Floats]:
        distances = pair_distances(axes.T)
        return energy.of(distances) - baseline, energy.gradient(axes, distances)

    return minimize(objective, axes, stopping)


def _gradient_steps(
    energy: Energy, axes: Floats, distances: Floats, shortest: float, norm: int | None
) -> Iterator[Iterate]:
    """Descend by a share of the points' norm, which grows after a gain and halves after a loss."""
    share, value, gained = _FIRST_STEP, math.inf, True
    while True:
        if gained:
            origin, gradient = axes, energy.gradient(axes, distances)
            if (steepness := np.linalg.norm(gradient.T, norm)) == 0:
                return
            if not math.isfinite(steepness):
                yield Iterate(axes, math.nan, settled=True)
                return
            direction = gradient * (np.linalg.norm(origin.T, norm) / steepness)
        share *= _GROWTH if gained else 0.5
        axes = origin - share * direction
        distances = pair_distances(axes.T)
        before, value = value, energy.of(distances)
        gained = value < before
        yield Iterate(axes, 2 * value, share <= shortest)
