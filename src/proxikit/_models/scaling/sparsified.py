"""Sparsified scaling, of dissimilarities or of geodesics."""

from dataclasses import dataclass

import numpy as np

from proxikit._algorithms.scaling.sparsified import SparsifiedLoss
from proxikit._base.checks import number
from proxikit._base.condensed import to_square
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.geodesic import NeighbourGraph
from proxikit._models.scaling.minimum import checked_for_stall
from proxikit._models.scaling.power import PowerStress, normalised_powers
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._models.scaling.results import ScalingFit


@result
class SparsifiedFit(ScalingFit):
    """A `ScalingFit` of the pairs that are near in the map. In `tweightmat` the others have 0.

    Attributes
    ----------
    trace : ndarray or None
        With `traceIt`, the loss after each iteration of R's majorisation.
    """

    trace: Floats | None
    #: Every τ that was used.
    _taus: tuple[float, ...]


@dataclass(frozen=True)
class SparsifiedStress(PowerStress):
    """Power stress over the pairs whose fitted distance is at most τ."""

    #: One τ, or a falling sequence, of which each fit starts from the one before. With none, they
    #: follow from the dissimilarities.
    taus: tuple[float, ...] = ()
    graph: NeighbourGraph | None = None
    title: str = "power SMDS"
    #: Whether the powers count among the parameters that the fit reports.
    reports_powers: bool = True
    keep_trace: bool = False
    #: The number of values in the sequence that is not given, or None for one τ.
    epochs: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(taus=tuple(number(tau, "tau", above=0) for tau in self.taus))

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> SparsifiedFit:
        problem = problem if self.graph is None else self.graph.paths(problem)
        powers, weights = normalised_powers(problem, self.lambda_, self.nu)
        points, solver = problem.starting_points(stream, powers), self.solver
        diagonal = float((problem.diagonal[problem.diagonal > 0] ** self.nu).sum())
        for tau in (taus := self.taus or self._default_taus(powers, problem)):
            loss = SparsifiedLoss(powers, weights, kappa=self.kappa, tau=tau, scale=self.scale)
            if solver.lbfgs:
                solution, trace = loss.descend(points, solver.stopping), None
            else:
                solution, trace = loss.majorize(points, solver.stopping, diagonal)
            points = solution.points
        solution = checked_for_stall(solution, solver, loss.descend)
        parameters = self.parameters if self.reports_powers else {}
        parameters["tau"] = tau
        if self.graph is not None:
            parameters[self.graph.rule] = self.graph.size
        return build_fit(
            solution,
            problem.delta,
            model=self.title,
            cls=SparsifiedFit,
            _taus=taus,
            type=self.scale.kind,
            parameters=parameters,
            kappa=self.kappa,
            weightmat=problem.weights,
            tdelta=powers,
            principal=self.principal,
            trace=trace if self.keep_trace else None,
        )

    def _default_taus(self, powers: Floats, problem: ScalingProblem) -> tuple[float, ...]:
        """Take τ from the dissimilarities, in the unit of a map that would fit them exactly."""
        size = len(problem.delta)
        lengths = (powers / np.nanmax(powers)) ** (1 / self.kappa)
        # In a centred map of length 1, the squared distances sum to N.
        fitted = (lengths * np.sqrt(2 / (size - 1) / np.nanmean(lengths**2))) ** self.kappa
        if self.epochs is None:
            return (matrix_quantile(fitted, 0.9),)
        # Fewer pairs than coordinates cannot hold a map together.
        least = np.nanquantile(fitted, min(2 * problem.ndim / (size - 1), 1))
        first = np.nanmax(fitted)
        return tuple(np.linspace(first, max(first / self.epochs, least), self.epochs).tolist())


def matrix_quantile(pairs: Floats, share: float) -> float:
    """Return a quantile of the square matrix, its diagonal included, as R's defaults do."""
    return float(np.nanquantile(to_square(pairs), share))
