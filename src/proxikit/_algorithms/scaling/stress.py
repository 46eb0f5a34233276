"""The one model of least-squares scaling: Σ w (t - a d^k)².

Here d are the distances between points, t the disparities that a transformation makes of the
dissimilarities, k a power and a a scale. Kruskal's stress, s-stress, r-stress, power stress,
Sammon's mapping and elastic scaling differ only in w, t and k.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.scaling.iteration import SolverResult
from proxikit._algorithms.scaling.pairs import (
    PairSums,
    pair_distances,
    pair_sums,
    to_axes,
    weighted_squares,
)
from proxikit._base.typing import Floats


class Solution(NamedTuple):
    """A fitted configuration, and everything that its stress was computed from."""

    #: Shape (N, ndim). The vectors that follow have an entry for each pair.
    points: Floats
    disparities: Floats
    #: Between the points, raised to the model's power.
    distances: Floats
    weights: Floats
    #: The normalised loss. Its square root is Kruskal's stress-1.
    stress: float
    #: The factor that takes `distances` to the disparities.
    scale: float
    start: Floats
    iterations: int
    converged: bool
    #: Whether it was a loss beyond floating point that ended the fit.
    broke_down: bool = False
    #: Whether the solver's rule for convergence ended it far from a minimum.
    stalled: bool = False
    #: If it was carried on to a minimum, the iterations before that.
    r_iterations: int = 0


class Evaluation(NamedTuple):
    #: The sum of weighted squared residuals.
    loss: float
    scale: float
    disparities: Floats
    sums: PairSums


@dataclass(frozen=True)
class StressModel:
    """Weights, a power, and disparities that are fixed or that `refit` makes from the distances."""

    weights: Floats
    disparities: Floats
    refit: Callable[[Floats], Floats] | None = None
    power: float = 1.0

    def evaluate(
        self,
        axes: Floats,
        *,
        best_scale: bool,
        disparities: Floats | None = None,
        both_products: bool = True,
    ) -> Evaluation:
        """Compute the loss at the best scale or at 1, for given or else the best disparities."""
        if disparities is None:
            disparities = self.disparities
            if self.refit is not None:
                disparities = self.refit(pair_distances(axes.T, self.power))
        total = (
            self._total if disparities is self.disparities else self._sum_of_squares(disparities)
        )
        sums = pair_sums(axes, disparities, self.weights, self.power, both_products)
        scale = 1.0
        if best_scale:
            scale = sums.cross / sums.square if sums.square > 0 else math.nan
        loss = total - scale * (2 * sums.cross - scale * sums.square)
        return Evaluation(loss, scale, disparities, sums)

    def loss_and_gradient(self, axes: Floats, best_scale: bool = True) -> tuple[float, Floats]:
        """Return the loss and its gradient, to which optimal disparities and scale add nothing."""
        loss, scale, _, (_, _, _, products) = self.evaluate(axes, best_scale=best_scale)
        return loss, (2 * self.power * scale) * (scale * products[1] - products[0])

    def solution(
        self, axes: Floats, start: Floats, iterations: int, converged: bool, *, best_scale: bool
    ) -> Solution:
        """Describe a configuration. Its stress comes from the residuals, so it is exact near 0."""
        points = np.ascontiguousarray(axes.T)
        distances = pair_distances(points, self.power)
        disparities = self.disparities if self.refit is None else self.refit(distances)
        scale = 1.0
        if best_scale:
            scale = float(
                (self.weights * disparities) @ distances / self._sum_of_squares(distances)
            )
        stress = self._sum_of_squares(disparities - scale * distances) / self._sum_of_squares(
            disparities
        )
        return Solution(
            points,
            disparities,
            distances,
            self.weights,
            stress,
            scale,
            start,
            iterations,
            converged,
        )

    def solution_at(self, ended: SolverResult, start: Floats, *, best_scale: bool) -> Solution:
        """Describe the configuration at which a solver ended."""
        axes, iterations, converged, broke_down = ended
        solution = self.solution(axes, start, iterations, converged, best_scale=best_scale)
        return solution._replace(broke_down=broke_down)

    def _sum_of_squares(self, values: Floats) -> float:
        return weighted_squares(self.weights, values)

    @cached_property
    def _total(self) -> float:
        return float(self._sum_of_squares(self.disparities))


def guttman_transform(points: Floats, disparities: Floats) -> Floats:
    """Take one step of unweighted majorisation: B(X) X / N."""
    sums = pair_sums(
        to_axes(points), np.ascontiguousarray(disparities), np.ones(len(disparities)), 1.0
    )
    return sums.products[0].T / len(points)
