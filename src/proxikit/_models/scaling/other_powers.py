"""Logarithms for powers, a power that is estimated, and power stress by direct search."""

import math
from dataclasses import dataclass, replace

import numpy as np

from proxikit._algorithms.scaling.fits import unit_axes
from proxikit._algorithms.scaling.iteration import SolverResult
from proxikit._algorithms.scaling.optimal_power import fit_optimal_power
from proxikit._algorithms.scaling.stress import StressModel
from proxikit._algorithms.search.newuoa import newuoa
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.power import (
    PowerFamily,
    PowerStress,
    distance_power,
    normalised_powers,
)
from proxikit._models.scaling.problem import ScalingProblem, require_positive
from proxikit._models.scaling.results import ScalingFit


@dataclass(frozen=True)
class Multiscale(PowerFamily):
    """A small power κ of the distances, standing for their logarithm, fits log δ."""

    kappa: float = 0.01

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(kappa=distance_power(self.kappa, "kappa"))

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        delta, name = problem.delta, problem.names["delta"]
        require_positive(delta, None, name)
        if (least := np.nanmin(delta.values)) < 1 or np.nanmax(delta.values) == 1:
            raise ProxikitError(
                f"The logarithms of {name} must not be negative, nor all 0, but its least value "
                f"is {least:.3g}. Multiply it by {2 / least:.3g}."
            )
        logs = problem.with_dissimilarities(np.log(delta.values))
        powers = {"kappa": self.kappa}
        fit = self._fit_powers(logs, stream, "Multiscale SMACOF", powers, kappa=self.kappa)
        return replace(fit, delta=delta)


@dataclass(frozen=True)
class OptimalPower(PowerFamily):
    """Kruskal's stress for δ^λ, minimised over λ too."""

    bounds: tuple[float, float] = (0.0, 4.0)

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        delta = problem.delta
        if self.bounds[0] < 0:
            require_positive(delta, None, problem.names["delta"])
        start = None if problem.start is None else problem.starting_points(stream)
        solution, power = fit_optimal_power(
            delta.values, problem.weights, start, problem.ndim, self.solver.stopping, self.bounds
        )
        return build_fit(
            solution,
            delta,
            model="nonlinear MDS with Power",
            has_lbfgs=False,
            parameters={"lambda": power},
            tdelta=np.where(np.isnan(delta.values), np.nan, solution.disparities),
            principal=self.principal,
        )


@result
class DirectSearchFit(ScalingFit):
    """A `ScalingFit` whose `niter` counts evaluations of the loss."""

    @property
    def obsdiss(self) -> Dist:
        """The same as `tdelta`."""
        return self.tdelta

    @property
    def stress_en(self) -> float:
        """The sum of squared residuals when `confdist` is normalised as `tdelta` is."""
        fitted = self.confdist.values / math.sqrt(2 * self.confdist.values @ self.confdist.values)
        return float(np.nansum(self.tweightmat.values * (fitted - self.tdelta.values) ** 2))


@dataclass(frozen=True)
class DirectPowerStress(PowerStress):
    """Power stress, minimised over the coordinates by NEWUOA."""

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> DirectSearchFit:
        ndim = problem.ndim
        coordinates = ndim * len(problem.delta)
        require_memory(
            200 * coordinates**2,
            f"NEWUOA on {coordinates:,} coordinates",
            "Use fewer objects or dimensions",
        )
        powers, weights = normalised_powers(problem, self.lambda_, self.nu)
        start = problem.starting_points(stream, powers)
        model = StressModel(weights, np.nan_to_num(powers), power=self.kappa)

        def loss(position: Floats) -> float:
            advance()
            axes = position.reshape(ndim, -1) / math.sqrt(position @ position)
            value = 2 * model.evaluate(axes, best_scale=True, both_products=False).loss
            return value if math.isfinite(value) else 1.0

        budget = self.solver.max_iter
        with progress("NEWUOA", budget) as advance:
            position = unit_axes(start).ravel()
            found = newuoa(loss, position, most_evaluations=budget, tolerance=self.solver.tol)
        axes = unit_axes(found.point.reshape(ndim, -1).T)
        ended = SolverResult(axes, found.iterations, found.converged)
        solution, doubling = model.solution_at(ended, start, best_scale=True), 2**self.kappa
        return build_fit(
            # R reports the powers of the doubled distances.
            solution._replace(
                distances=solution.distances * doubling, scale=solution.scale / doubling
            ),
            problem.delta,
            model="Power-Stress NEWUOA",
            cls=DirectSearchFit,
            has_lbfgs=False,
            parameters=self.parameters,
            kappa=self.kappa,
            weightmat=problem.weights,
            tdelta=powers,
        )
