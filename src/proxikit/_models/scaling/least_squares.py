"""The models that fit plain distances: SMACOF, Sammon's mapping and classical scaling."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from proxikit._algorithms.scaling.fits import (
    RATIO,
    at_best_scale,
    fit_stress,
    stress_model,
    unit_axes,
)
from proxikit._algorithms.scaling.sammon import fit_sammon
from proxikit._algorithms.scaling.small import fit_small, is_small
from proxikit._algorithms.scaling.sphere import fit_near_sphere, fit_on_sphere
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.checks import flag, number, option
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.labels import Vector, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats, Ints
from proxikit._models.scaling.building import build_fit, plain_solution, stress_shares
from proxikit._models.scaling.minimum import checked_for_stall
from proxikit._models.scaling.model import Placement, ScalingModel
from proxikit._models.scaling.plots import Drawable
from proxikit._models.scaling.problem import ScalingProblem, require_positive
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver
from proxikit._models.tables.classical import fit_classical

#: The disparities are near 1. A first radius beyond this leaves too few digits for their loss.
LARGEST_RADIUS = 1e5


@dataclass(frozen=True)
class KruskalStress(ScalingModel):
    """Kruskal's stress, at any level of measurement."""

    solver: Solver
    scale: Scale = RATIO
    #: Double each step of the majorisation.
    relax: bool = False
    #: Rotate the result to its principal axes.
    principal: bool = False

    def __post_init__(self) -> None:
        self._keep(
            relax=_check_relax(self.relax, self.solver), principal=flag(self.principal, "principal")
        )

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        fit = partial(fit_stress, problem.delta.values, problem.weights, scale=self.scale)
        start, solver = problem.starting_points(stream), self.solver
        solution = fit(start, solver.stopping, lbfgs=solver.lbfgs, relax=self.relax)
        if self.relax and solution.converged:  # Doubled steps can swing between two equal losses.
            solution = checked_for_stall(solution, solver, partial(fit, lbfgs=True))
        return build_fit(
            solution,
            problem.delta,
            model="Symmetric SMACOF",
            type=self.scale.kind,
            principal=self.principal,
        )

    def place(self, problem: ScalingProblem, stream: RandomStream) -> Placement:
        solver, is_unweighted = self.solver, (problem.weights == 1).all()
        has_options = self.relax or self.principal or solver.lbfgs or solver.verbose
        if has_options or not (is_unweighted and is_small(len(problem.delta), self.scale)):
            return super().place(problem, stream)
        start = problem.starting_points(stream)
        points, stress, converged = fit_small(
            problem.delta.values, start, self.scale, solver.max_iter, solver.tol
        )
        if not converged:  # The full fit says why.
            return super().place(problem.starting_at(start), stream)
        return Placement(points, stress)


@dataclass(frozen=True)
class FixedConfiguration(ScalingModel):
    """Kruskal's stress of the start, whose points are only dilated."""

    scale: Scale = RATIO

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        delta, start = problem.delta.values, problem.starting_points(stream)
        scale = replace(self.scale, spline_intercept=False)
        model = stress_model(delta, problem.weights, scale, norm=len(delta))
        axes = at_best_scale(unit_axes(start), model.disparities, problem.weights)
        solution = model.solution(axes, start, iterations=0, converged=True, best_scale=False)
        return build_fit(solution, problem.delta, model="Symmetric SMACOF", type=scale.kind)


@result
class SphereFit(ScalingFit):
    """A `ScalingFit` whose points lie on or near a sphere round the origin.

    Attributes
    ----------
    algorithm : str
        "dual" or "primal".
    dummyvec : ndarray or Series of shape (N,)
        Each point's distance from the centre.
    """

    algorithm: str
    dummyvec: Vector

    @property
    def iord(self) -> Ints:
        """The 1-based order of the pairs. As in R, the dual algorithm orders ties by `dhat`."""
        if self.algorithm == "primal" or self.type != "ordinal":
            return super().iord
        return np.lexsort([self.dhat.values, self.tdelta.values]) + 1

    def _drawable(self) -> Drawable:
        return super()._drawable()._replace(radius=float(np.mean(self.dummyvec)))


@dataclass(frozen=True)
class SphericalStress(ScalingModel):
    """Kruskal's stress, with the points on a sphere ("primal") or drawn towards one ("dual")."""

    solver: Solver
    scale: Scale = RATIO
    algorithm: str = "dual"
    penalty: float = 100.0
    relax: bool = False

    def __post_init__(self) -> None:
        self._keep(
            algorithm=option(self.algorithm, "algorithm", ("dual", "primal")),
            penalty=number(self.penalty, "penalty", above=0),
            relax=_check_relax(self.relax, self.solver),
        )
        if self.relax and self.algorithm == "primal":
            raise ProxikitError('relax has no meaning with algorithm="primal". Omit one of them.')

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> SphereFit:
        start, solver = problem.starting_points(stream), self.solver
        data, lbfgs = (problem.delta.values, problem.weights), solver.lbfgs
        if self.algorithm == "dual":
            near = partial(fit_near_sphere, *data, scale=self.scale, penalty=self.penalty)
            size = np.abs(start).max()  # The start gives the first radius.
            points = start / size if size > LARGEST_RADIUS else start
            solution = near(points, solver.stopping, lbfgs=lbfgs, relax=self.relax)
            solution = solution._replace(start=start)
        else:
            on = partial(fit_on_sphere, *data, scale=self.scale)
            solution = on(start, solver.stopping, lbfgs=lbfgs)
            if solution.converged:  # R's projection is inexact, so its loss can rise and end it.
                solution = checked_for_stall(solution, solver, partial(on, lbfgs=True))
        fit = build_fit(
            solution,
            problem.delta,
            model="Spherical SMACOF",
            cls=SphereFit,
            type=self.scale.kind,
            algorithm=self.algorithm,
            dummyvec=labelled(np.linalg.norm(solution.points, axis=1), problem.delta.labels),
        )
        if self.algorithm == "primal":
            return fit
        # Here R counts a missing pair as one that fits, and does not leave it out of the mean.
        squares = solution.weights * (solution.disparities - solution.distances) ** 2
        shares = stress_shares(squares, missing=np.zeros(len(squares), bool))
        return replace(fit, spp=labelled(shares, problem.delta.labels))


def _check_relax(relax: object, solver: Solver) -> bool:
    if flag(relax, "relax") and solver.lbfgs:
        raise ProxikitError('relax has no meaning with solver="lbfgs". Omit one of them.')
    return bool(relax)


@dataclass(frozen=True)
class Sammon(ScalingModel):
    """Sammon's mapping, in the units of the dissimilarities. It has no use for weights."""

    solver: Solver
    #: The share of the Newton step that is tried first.
    step: float = 0.2

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        require_positive(problem.delta, None, problem.names["delta"])
        solution = fit_sammon(
            problem.delta.values,
            problem.starting_points(stream),
            self.solver.stopping,
            factor=self.step,
            lbfgs=self.solver.lbfgs,
        )
        return build_fit(solution, problem.delta, model="Sammon mapping", weightmat=problem.weights)


@result
class StrainFit(ScalingFit):
    """A `ScalingFit` by classical scaling. Its stress compares the distances with `delta`.

    Attributes
    ----------
    eig, x, ac, GOF
        As in `stats.Cmdscale`.
    """

    eig: Floats | None
    x: Floats | None
    ac: float
    GOF: Floats


@dataclass(frozen=True)
class Strain(ScalingModel):
    """Classical scaling. It has no use for weights or a start."""

    #: Keep all eigenvalues.
    eigenvalues: bool = False
    #: First add the least constant that makes the dissimilarities Euclidean.
    additive_constant: bool = False
    #: Keep the doubly centred squared dissimilarities.
    keep_centred: bool = False

    @property
    def uses_start(self) -> bool:
        return False

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> StrainFit:
        classical = fit_classical(
            problem.delta,
            problem.ndim,
            add_constant=self.additive_constant,
            keep_eigenvalues=self.eigenvalues,
            keep_centred=self.keep_centred,
            names=ArgumentNames(d=problem.names["delta"], dimensions=problem.names["ndim"]),
        )
        return build_fit(
            plain_solution(np.array(classical.points), problem.delta.values),
            problem.delta,
            model="Classical scaling",
            cls=StrainFit,
            eig=classical.eig,
            x=classical.x,
            ac=classical.ac,
            GOF=classical.GOF,
        )
