"""Sparsified scaling: power stress over the pairs that are near each other in the map."""

import math
from collections.abc import Iterator

import numpy as np

from proxikit._algorithms.scaling.fits import unit_axes
from proxikit._algorithms.scaling.iteration import Iterate, Stopping, run
from proxikit._algorithms.scaling.lbfgs import minimize
from proxikit._algorithms.scaling.majorization import power_steps
from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.stress import Solution, StressModel
from proxikit._algorithms.scaling.transformations import Scale, Transformation
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats


class SparsifiedLoss:
    """Power stress without the pairs whose d^kappa exceeds `tau`, in a map of length 1."""

    def __init__(
        self, delta: Floats, weights: Floats, *, kappa: float, tau: float, scale: Scale
    ) -> None:
        self._delta, self._weights = delta, weights
        self._kappa, self._tau, self._scale = kappa, tau, scale
        self._near = np.zeros(0, dtype=bool)

    def majorize(
        self, start: Floats, stopping: Stopping, diagonal_weight: float
    ) -> tuple[Solution, Floats]:
        """Take R's steps, and also return the loss after each.

        The loss can rise when the pairs change. As in R, the lower of the last two losses is then
        the one reported, with its iteration.
        """

        def steps(axes: Floats) -> Iterator[Iterate]:
            while True:
                model, loss = self._at(axes)
                losses.append(loss)
                if len(losses) > 1:
                    settled = not math.isfinite(loss) or abs(losses[-2] - loss) < stopping.tolerance
                    yield Iterate(axes, loss, settled)
                axes = next(power_steps(model, axes, 0.0, diagonal_weight)).position
                if not np.isfinite(axes).all():
                    yield Iterate(axes, math.nan, True)

        losses: list[float] = []
        ended = run(steps(unit_axes(start)), unit_axes(start), stopping)
        solution = self._at(ended.position)[0].solution_at(ended, start, best_scale=True)
        if not ended.broke_down and losses[-2] < losses[-1]:
            stress = max(losses[-2], 0.0)
            solution = solution._replace(stress=stress, iterations=ended.iterations - 1)
        return solution, np.array(losses[1:])

    def descend(self, start: Floats, stopping: Stopping) -> Solution:
        """Minimise by L-BFGS, which takes only steps that gain once the pairs are chosen anew."""

        def objective(axes: Floats) -> tuple[float, Floats]:
            try:
                return self._at(unit_axes(axes.T))[0].loss_and_gradient(axes)
            except ProxikitError:  # The step leaves no pair, and is shortened.
                return math.inf, axes

        self._at(unit_axes(start))
        ended = minimize(objective, unit_axes(start), stopping.reporting_over(0.5))
        ended = ended._replace(position=unit_axes(ended.position.T))
        return self._at(ended.position)[0].solution_at(ended, start, best_scale=True)

    def _at(self, axes: Floats) -> tuple[StressModel, float]:
        """Return the model of the pairs that are near in this map, and its loss."""
        distances = pair_distances(axes.T, self._kappa)
        near = distances <= self._tau
        used = self._weights * near
        if not used.any():
            raise ProxikitError(
                f"tau = {self._tau:g} is below every fitted distance, so no pair is left to fit. "
                f"Raise it well above {distances[self._weights > 0].min():.3g}. The map has a sum "
                "of squares of 1, whatever the unit of the dissimilarities."
            )
        if not np.array_equal(self._near, near):
            self._near, self._transform = near, Transformation(self._delta, used, self._scale, 0.5)
        disparities, weighted = self._transform(distances), used * distances
        loss = 1 - 2 * (weighted @ disparities) ** 2 / (weighted @ distances)
        return StressModel(used, disparities, power=self._kappa), float(loss)
