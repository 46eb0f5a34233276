"""The models that balance attraction and repulsion: Box-Cox scaling and local scaling."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from proxikit._algorithms.graphs import neighbour_pairs, unlinked_object
from proxikit._algorithms.scaling.energy import EnergySolution, fit_box_cox, fit_local, noisy_start
from proxikit._base.checks import flag, number, require_computable
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.labels import place
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Bools, Floats
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem, require_positive
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver

# The Box-Cox transformation subtracts 1 from d^p. Below this, d^p keeps fewer than six digits.
_LEAST_POWER = 1e-10
# The share of the mean dissimilarity up to which a map counts as collapsed.
_MOST_COLLAPSED = 0.05


@result
class EnergyFit(ScalingFit):
    """A `ScalingFit` whose loss is a balance of attraction and repulsion, not of squares.

    Attributes
    ----------
    stress_r : float
        The loss before it is normalised to `stress_m`.
    mu, lambda_, rho : float or None
        The powers of `bcmds`.
    k, tau : float or None
        The number of neighbours and the repulsion of `lmds`.
    """

    stress_r: float

    @property
    def mu(self) -> float | None:
        """The power of the repulsion in `bcmds`."""
        return self.parameters.get("mu")

    @property
    def lambda_(self) -> float | None:
        """The amount by which the attraction's power exceeds `mu`."""
        return self.parameters.get("lambda")

    @property
    def rho(self) -> float | None:
        """The power of the dissimilarities as weights in `bcmds`."""
        return self.parameters.get("rho")

    @property
    def k(self) -> float | None:
        """The number of neighbours in `lmds`."""
        return self.parameters.get("k")

    @property
    def tau(self) -> float | None:
        """The strength of the repulsion in `lmds`."""
        return self.parameters.get("tau")


@dataclass(frozen=True)
class _EnergyModel(ScalingModel):
    solver: Solver
    #: Rotate the result to its principal axes.
    principal: bool = field(default=False, kw_only=True)
    #: Scale the result so that the squares of its coordinates sum to 1.
    unit_norm: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        self._keep(principal=flag(self.principal, "principal"))

    def _wrap(
        self,
        fitted: EnergySolution,
        problem: ScalingProblem,
        title: str,
        parameters: Mapping[str, float],
    ) -> EnergyFit:
        solution = fitted.solution
        if self.unit_norm:
            length = float(np.linalg.norm(solution.points))
            solution = solution._replace(
                points=solution.points / length,
                distances=solution.distances / length,
                scale=solution.scale * length,
            )
        return build_fit(
            solution,
            problem.delta,
            model=title,
            cls=EnergyFit,
            parameters=parameters,
            principal=self.principal,
            stress_r=float(fitted.energy),
        )


@dataclass(frozen=True)
class BoxCox(_EnergyModel):
    """Chen and Buja's Box-Cox stress."""

    mu: float = 1.0
    lambda_: float = 1.0
    rho: float = 0.0
    #: The stress is 1 for a map in which all distances equal this.
    collapsed: float = 1e-4

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(
            mu=number(self.mu, "mu"),
            lambda_=number(self.lambda_, "lambda_", above=0),
            rho=number(self.rho, "rho"),
        )

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> EnergyFit:
        mu, lambda_, rho, names = self.mu, self.lambda_, self.rho, problem.names
        _require_moderate_size(problem, (mu, mu + lambda_))
        if rho < 0 or (rho == 0 and mu + lambda_ <= 0):
            require_positive(problem.delta, problem.weights, names["delta"])
        if self.collapsed == 0 and mu <= 0:
            raise ProxikitError(f"{names['collapsed']} must be greater than 0 unless mu is.")
        mean = problem.delta.values.mean()
        if self.collapsed == BoxCox.collapsed > _MOST_COLLAPSED * mean:
            raise ProxikitError(
                f"The stress is measured against a map whose distances all equal "
                f"{self.collapsed:g}, which is not small beside the mean of {names['delta']}, "
                f"{mean:.3g}. Multiply {names['delta']} by {1 / mean:.0e}."
            )
        fitted = fit_box_cox(
            problem.delta.values,
            problem.weights,
            _start(problem, stream, local=False),
            self.solver.stopping,
            mu=mu,
            lambda_=lambda_,
            rho=rho,
            collapsed=self.collapsed,
            lbfgs=self.solver.lbfgs,
        )
        return self._wrap(fitted, problem, "Box-Cox MDS", {"mu": mu, "lambda": lambda_, "rho": rho})


@dataclass(frozen=True)
class LocalScaling(_EnergyModel):
    """Chen and Buja's local MDS: stress between neighbours, and repulsion between the others."""

    k: float = 2.0
    tau: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(k=number(self.k, "k", at_least=1), tau=number(self.tau, "tau", at_least=0))

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> EnergyFit:
        _require_moderate_size(problem, (1, 2))
        # R draws the start first, so a search's later draws do not depend on whether k fails.
        start = _start(problem, stream, local=True)
        fitted = fit_local(
            problem.delta.values,
            problem.weights,
            start,
            self.solver.stopping,
            near=_neighbours(problem, int(self.k)),
            tau=self.tau,
            lbfgs=self.solver.lbfgs,
        )
        if fitted.solution.stress < 0:
            warn(
                "The repulsion took the loss below that of the dissimilarities themselves, so "
                "stress_m is negative and stress, its square root, is NaN. A smaller tau avoids "
                "this."
            )
        return self._wrap(fitted, problem, "Local MDS", {"k": self.k, "tau": self.tau})


def _require_moderate_size(problem: ScalingProblem, powers: tuple[float, float]) -> None:
    """Refuse dissimilarities that the start cannot hold, or that the loss blurs."""
    problem.require_complete()
    values, name = problem.delta.values, problem.names["delta"]
    require_computable(values.max(), name, 1e70)  # The noisy start takes their fourth powers.
    if min(values.mean() ** power for power in powers) < _LEAST_POWER:
        raise ProxikitError(
            f"At the size of {name}, rounding swamps this loss. Multiply {name} by "
            f"{1 / values.mean():.0e}."
        )


def _start(problem: ScalingProblem, stream: RandomStream, *, local: bool) -> Floats:
    if problem.start is None:
        return noisy_start(problem.delta.values, problem.ndim, stream, local=local)
    return problem.starting_points(stream)


def _neighbours(problem: ScalingProblem, k: int) -> Bools:
    """Return the pairs of neighbours, if they connect all objects."""
    delta, size = problem.delta, len(problem.delta)
    if k >= size:
        raise ProxikitError(f"k is {k}, but each of {size} objects has only {size - 1} neighbours.")

    def stray(near: Bools) -> int | None:
        return unlinked_object(near & (problem.weights > 0))

    near = neighbour_pairs(delta.values, k)
    if (apart := stray(near)) is not None:
        enough = bisect_left(
            range(size), True, k, key=lambda k: stray(neighbour_pairs(delta.values, k)) is None
        )
        raise ProxikitError(
            f"The neighbour graph with k = {k} is disconnected: no path leads from object "
            f"{place(delta.labels, 0)} to object {place(delta.labels, apart)}. "
            f"Raise k to at least {enough}."
        )
    return near
