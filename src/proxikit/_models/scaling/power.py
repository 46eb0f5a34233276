"""Power stress, Σ w^ν (δ^λ - a d^κ)², and its special cases."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from proxikit._algorithms.scaling.fits import RATIO, fit_power_stress, fit_stress
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.checks import flag, number
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.minimum import checked_for_stall
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import (
    ScalingProblem,
    raised,
    require_linked,
    require_positive,
)
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver


def distance_power(value: Any, name: str) -> float:
    """Check a power of the fitted distances. Beyond the bound they underflow."""
    return number(value, name, above=0, at_most=100)


@dataclass(frozen=True)
class PowerFamily(ScalingModel):
    """The models that the r-stress majorisation fits. The squares of their points sum to 1."""

    solver: Solver
    scale: Scale = RATIO
    #: Rotate the result to its principal axes.
    principal: bool = False

    def __post_init__(self) -> None:
        self._keep(principal=flag(self.principal, "principal"))

    def _fit_powers(
        self,
        problem: ScalingProblem,
        stream: RandomStream,
        title: str,
        parameters: Mapping[str, float],
        *,
        kappa: float = 1.0,
        lambda_: float = 1.0,
        nu: float = 1.0,
        inverse_weighting: int = 0,
    ) -> ScalingFit:
        """Fit d^kappa to δ^lambda, with the weights w^nu / δ^inverse_weighting."""
        names = problem.names
        if inverse_weighting:
            require_positive(problem.delta, problem.weights, names["delta"])
        powers, weights = normalised_powers(problem, lambda_, nu)
        diagonal = _weight_power(problem.diagonal, nu).sum()
        if inverse_weighting:
            weights, diagonal = np.where(weights > 0, weights / powers**inverse_weighting, 0.0), 0.0
        if not np.isfinite(weights).all():
            raise ProxikitError(
                f"The weights of {title} are too large or too small to compute with. "
                f"Rescale {names['weights']}, or choose less extreme powers."
            )
        fit = partial(fit_power_stress, powers, weights, kappa=kappa, scale=self.scale)
        start, solver = problem.starting_points(stream, powers), self.solver
        solution = fit(start, solver.stopping, lbfgs=solver.lbfgs, diagonal_weight=diagonal)
        solution = checked_for_stall(solution, solver, partial(fit, lbfgs=True))
        return build_fit(
            solution,
            problem.delta,
            model=title,
            type=self.scale.kind,
            parameters=parameters,
            kappa=kappa,
            weightmat=problem.weights,
            tdelta=powers,
            principal=self.principal,
        )


def normalised_powers(problem: ScalingProblem, lambda_: float, nu: float) -> tuple[Floats, Floats]:
    """Return δ^λ and w^ν, with Σ w^ν δ^2λ scaled to 1 over the square matrix."""
    delta, names = problem.delta.values, problem.names
    present = ~np.isnan(delta)
    weights = _weight_power(problem.weights, nu) * present
    powers = raised(delta / np.nanmax(delta), lambda_, names["delta"], names["lambda_"])
    powers = powers / np.sqrt(2 * weights[present] @ powers[present] ** 2)
    if not 0 < np.nanmax(powers) < np.inf:
        raise ProxikitError(
            f"The weights to the power {nu:g} are too large or too small to compute with. "
            f"Rescale {names['weights']}, or choose less extreme powers."
        )
    return powers, weights


def _weight_power(weights: Floats, nu: float) -> Floats:
    """Raise weights to a power. Zero stays zero under a negative one."""
    return np.where(weights > 0, weights**nu, float(nu == 0))


@dataclass(frozen=True)
class PowerStress(PowerFamily):
    """Distances to the power κ fit dissimilarities to the power λ, with weights to the power ν."""

    kappa: float = 1.0
    lambda_: float = 1.0
    nu: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(
            kappa=distance_power(self.kappa, "kappa"),
            lambda_=number(self.lambda_, "lambda_"),
            nu=number(self.nu, "nu"),
        )

    @property
    def parameters(self) -> dict[str, float]:
        """The three powers, as a fit reports them."""
        return {"kappa": self.kappa, "lambda": self.lambda_, "nu": self.nu}

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        return self._fit_powers(
            problem,
            stream,
            "Power-Stress SMACOF",
            self.parameters,
            kappa=self.kappa,
            lambda_=self.lambda_,
            nu=self.nu,
        )


@dataclass(frozen=True)
class ApproximatePowerStress(PowerStress):
    """Kruskal's stress for δ^(λ/κ), with the weights δ^(ν + 2λ(1 - 1/κ))."""

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        delta, names = problem.delta, problem.names
        if not np.isin(problem.weights, (0, 1)).all():
            raise ProxikitError(
                f"{names['weights']} must hold only 0 and 1 here. For other weights use "
                "powerStressMin."
            )
        weight_power = self.nu + 2 * self.lambda_ * (1 - 1 / self.kappa)
        if weight_power < 0:
            require_positive(delta, problem.weights, names["delta"])
        powers = raised(delta.values, self.lambda_ / self.kappa, names["delta"], names["lambda_"])
        used = np.where(problem.weights > 0, delta.values, np.nan)
        weights = np.nan_to_num(raised(used, weight_power, names["delta"], "nu"))
        require_linked(delta, weights, names["delta"])
        start, solver = problem.starting_points(stream, powers), self.solver
        return build_fit(
            fit_stress(powers, weights, start, solver.stopping, lbfgs=solver.lbfgs),
            delta,
            model="Approx. Power-Stress SMACOF",
            parameters=self.parameters,
            weightmat=problem.weights,
            tdelta=powers,
            principal=self.principal,
        )


@dataclass(frozen=True)
class RStress(PowerFamily):
    """Squared distances to the power r fit the dissimilarities."""

    r: float = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(r=distance_power(self.r, "r"))

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        return self._fit_powers(problem, stream, "r-stress SMACOF", {"r": self.r}, kappa=2 * self.r)


@dataclass(frozen=True)
class SStress(PowerFamily):
    """Squared distances fit squared dissimilarities."""

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        powers = {"kappa": 2.0, "lambda": 2.0}
        return self._fit_powers(problem, stream, "ALSCAL SMACOF", powers, kappa=2.0, lambda_=2.0)


_NO_POWERS = {"kappa": 1.0, "lambda": 1.0}


@dataclass(frozen=True)
class SammonStress(PowerFamily):
    """Stress with the weights divided by δ."""

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        return self._fit_powers(problem, stream, "Sammon SMACOF", _NO_POWERS, inverse_weighting=1)


@dataclass(frozen=True)
class ElasticStress(PowerFamily):
    """Stress with the weights divided by δ²."""

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        title = "Elastic Scaling SMACOF"
        return self._fit_powers(problem, stream, title, _NO_POWERS, inverse_weighting=2)
