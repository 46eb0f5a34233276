"""Curvilinear component analysis, and curvilinear distance analysis of geodesics."""

from dataclasses import dataclass

import numpy as np

from proxikit._algorithms.scaling import curvilinear
from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.stress import Solution
from proxikit._base.checks import flag, number, require_computable
from proxikit._base.condensed import to_square
from proxikit._base.memory import require_memory
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.geodesic import NeighbourGraph
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.own_losses import OwnLossFit
from proxikit._models.scaling.problem import ScalingProblem


@result
class CurvilinearFit(OwnLossFit):
    """A `ScalingFit` whose `stress_m` is Σ (dhat - d)² exp(-d / 0.01), which is not normalised.

    Attributes
    ----------
    lambo : ndarray
        The radius λ of the neighbourhood at each update.
    """

    lambo: Floats


@dataclass(frozen=True)
class Curvilinear(ScalingModel):
    """Stochastic updates that fit ever shorter distances of the map."""

    epochs: int = 20
    #: The first learning rate.
    alpha0: float = 0.5
    #: The first radius of the neighbourhood. None for `default_radius`.
    lambda0: float | None = None
    graph: NeighbourGraph | None = None
    principal: bool = False

    def __post_init__(self) -> None:
        self._keep(
            alpha0=number(self.alpha0, "alpha0", above=0),
            lambda0=None if self.lambda0 is None else number(self.lambda0, "lambda0", above=0),
            principal=flag(self.principal, "principal"),
        )

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> CurvilinearFit:
        require_computable(np.nanmax(problem.delta.values), problem.names["delta"])
        problem = problem if self.graph is None else self.graph.paths(problem)
        targets, updates = problem.delta.values, self.epochs * len(problem.delta)
        require_memory(32 * updates, f"{self.epochs:,} epochs", "Ask for fewer epochs")
        first = self.lambda0 or default_radius(problem)
        radii = curvilinear.geometric_decay(first, curvilinear.LAST_RADIUS, updates)
        if self.graph is None:  # R normalises the dissimilarities, but not the geodesics.
            targets = targets / np.sqrt(2 * np.nansum(problem.weights * targets**2))
        square, weights = to_square(targets), problem.weights / problem.weights.max()
        if problem.start is None:
            start = curvilinear.scattered_start(square, problem.ndim, stream)
        else:
            start = problem.starting_points(stream)
        points = curvilinear.unfold(square, to_square(weights), start, self.alpha0, radii, stream)

        distances, targets = pair_distances(points), np.nan_to_num(targets)
        error = (weights * (targets - distances) ** 2) @ np.exp(-distances / radii[-1])
        parameters = {"lambda0": first, "alpha0": self.alpha0}
        if self.graph is not None:
            parameters[self.graph.rule] = self.graph.size
        return build_fit(
            Solution(points, targets, distances, problem.weights, error, 1.0, start, updates, True),
            problem.delta,
            model="CLCA" if self.graph is None else "CLDA",
            cls=CurvilinearFit,
            parameters=parameters,
            principal=self.principal,
            lambo=radii,
            _loss_name="curvilinear error",
        )


def default_radius(problem: ScalingProblem) -> float:
    """Return three standard deviations of the entries of the square matrix."""
    require_computable(np.nanmax(problem.delta.values), problem.names["delta"])
    return 3 * float(np.nanstd(to_square(problem.delta.values), ddof=1))
