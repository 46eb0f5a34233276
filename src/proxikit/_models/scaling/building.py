"""From an algorithm's solution to a labelled fit."""

import math
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from proxikit._algorithms.classical import on_principal_axes
from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.stress import Solution
from proxikit._base.condensed import to_square
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.typing import Floats
from proxikit._models.scaling.results import ScalingFit, dimension_names

Fit = TypeVar("Fit", bound=ScalingFit)
#: A squared stress below this is rounding, whose shares would differ from machine to machine.
EXACT_STRESS = 1e-24


def warn_of_limit(iterations: int, title: str, has_lbfgs: bool = False) -> None:
    """Say that the iteration limit ended a fit."""
    quicker = ' With solver="lbfgs" far fewer iterations are needed than by default.' * has_lbfgs
    warn(
        f"The iteration limit of {iterations} ended {title} before it converged. "
        f"Raise the limit.{quicker}"
    )


def build_fit(
    solution: Solution,
    delta: Dist,
    *,
    model: str,
    cls: type[Fit] = ScalingFit,  # type: ignore[assignment]
    type: str = "ratio",
    parameters: Mapping[str, float] | None = None,
    kappa: float = 1.0,
    weightmat: Floats | None = None,
    tdelta: Floats | None = None,
    principal: bool = False,
    has_lbfgs: bool = True,
    **extra: Any,
) -> Fit:
    """Wrap a solution as `cls`, whose own fields are `extra`. Warn if the limit ended it."""
    points, labels = solution.points, delta.labels
    if solution.broke_down or not (np.isfinite(points).all() and math.isfinite(solution.stress)):
        raise ProxikitError(
            f"{model} broke down: its loss is not a finite number. Choose less extreme powers "
            "or weights, rescale the dissimilarities, or try another start."
        )
    if not (solution.converged or solution.stalled):
        warn_of_limit(solution.iterations, model, has_lbfgs and not solution.r_iterations)
    if principal:
        points = on_principal_axes(points)
    residuals = solution.disparities - solution.scale * solution.distances
    squares = solution.weights * residuals * residuals
    missing, rss = np.isnan(delta.values), float(squares.sum())
    is_exact = rss <= EXACT_STRESS * float(solution.weights @ solution.disparities**2)
    return cls(
        conf=configuration(points, labels),
        stress=math.sqrt(solution.stress) if solution.stress >= 0 else math.nan,
        stress_m=float(solution.stress),
        delta=delta,
        tdelta=delta if tdelta is None else Dist(tdelta, labels),
        dhat=Dist(np.where(missing, np.nan, solution.disparities), labels),
        confdist=Dist(solution.distances, labels),
        alpha=float(solution.scale),
        weightmat=Dist(solution.weights if weightmat is None else weightmat, labels),
        tweightmat=Dist(solution.weights, labels),
        spp=labelled(stress_shares(squares * (not is_exact), missing), labels),
        rss=rss,
        init=configuration(solution.start, labels),
        niter=int(solution.iterations),
        converged=bool(solution.converged),
        ndim=points.shape[1],
        nobj=len(points),
        model=model,
        type=type,
        parameters=dict(parameters or {}),
        _kappa=kappa,
        carried_on=bool(solution.r_iterations),
        _r_niter=solution.r_iterations,
        _stalled=solution.stalled,
        **extra,
    )


def plain_solution(points: Floats, disparities: Floats, *, best_scale: bool = False) -> Solution:
    """Describe points from any method by the unweighted stress of their distances."""
    distances = pair_distances(points)
    scale = float(disparities @ distances / (distances @ distances)) if best_scale else 1.0
    stress = float(np.sum((disparities - scale * distances) ** 2) / (disparities @ disparities))
    weights = np.ones(len(disparities))
    return Solution(points, disparities, distances, weights, stress, scale, points, 0, True)


def configuration(points: Floats, labels: Labels) -> Matrix:
    """Put the objects' labels and the names D1, D2, ... on points, if there are labels."""
    return labelled(points, labels, labels and dimension_names(points.shape[1]))


def stress_shares(squares: Floats, missing: np.ndarray) -> Floats:
    """Return each object's mean over its pairs that are present, in percent of all."""
    means = to_square(squares).sum(axis=1)
    if missing.any():
        means /= to_square(~missing).sum(axis=1)
    return in_percent(means)


def in_percent(parts: Floats) -> Floats:
    """Return shares of the total. A perfect fit has none, and they are then all 0."""
    return parts / parts.sum() * 100 if parts.any() else parts
