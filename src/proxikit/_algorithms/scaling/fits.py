"""Least-squares scaling from dissimilarities to solution, with either solver.

A missing dissimilarity is NaN and must have weight 0. The pairs with weight must link all objects.
"""

import numpy as np

from proxikit._algorithms.classical import classical_scaling
from proxikit._algorithms.scaling.iteration import SolverResult, Stopping, run
from proxikit._algorithms.scaling.lbfgs import minimize
from proxikit._algorithms.scaling.majorization import guttman_steps, power_steps
from proxikit._algorithms.scaling.pairs import pair_distances, to_axes
from proxikit._algorithms.scaling.stress import Solution, StressModel
from proxikit._algorithms.scaling.transformations import Scale, Transformation
from proxikit._base.condensed import to_square
from proxikit._base.typing import Floats

RATIO = Scale()


def classical_start(delta: Floats, ndim: int) -> Floats:
    """Return classical scaling, with the mean dissimilarity in place of a missing one."""
    unit, missing = np.nanmax(delta) or 1.0, np.isnan(delta)
    filled = np.where(missing, delta[~missing].mean(), delta) if missing.any() else delta
    points = unit * classical_scaling(to_square(filled / unit), ndim).points
    return np.pad(points, ((0, 0), (0, ndim - points.shape[1])))


def stress_model(
    delta: Floats, weights: Floats, scale: Scale, norm: float, power: float = 1.0
) -> StressModel:
    """Return the model whose disparities t come from `delta`, with Σ w t² = `norm`."""
    transform = Transformation(delta, weights, scale, norm)
    refit = None if transform.is_fixed else transform
    return StressModel(weights, transform.proportional, refit, power)


def unit_axes(points: Floats) -> Floats:
    """Return the axes, scaled to a sum of squares of 1."""
    axes = to_axes(points) / np.abs(points).max()
    return axes / np.linalg.norm(axes)


def best_dilation(distances: Floats, disparities: Floats, weights: Floats) -> float:
    """Return the factor that brings the distances nearest to the disparities."""
    return float((weights * disparities) @ distances / ((weights * distances) @ distances))


def at_best_scale(axes: Floats, disparities: Floats, weights: Floats) -> Floats:
    """Dilate the axes so that their distances come nearest to the disparities."""
    return axes * best_dilation(pair_distances(axes.T), disparities, weights)


def fit_stress(
    delta: Floats,
    weights: Floats,
    start: Floats,
    stopping: Stopping,
    *,
    scale: Scale = RATIO,
    lbfgs: bool = False,
    relax: bool = False,
) -> Solution:
    """Minimise Kruskal's stress. The disparities' weighted squares sum to the number of pairs."""
    pairs = len(delta)
    model = stress_model(delta, weights, scale, norm=pairs)
    stopping = stopping.reporting_over(pairs)
    if lbfgs:
        ended = at_own_scale(model, descend(model, start, stopping))
    else:
        axes = at_best_scale(unit_axes(start), model.disparities, weights)
        steps = guttman_steps(model, axes, stopping.tolerance * pairs, relax=relax)
        ended = run(steps, axes, stopping)
    return model.solution_at(ended, start, best_scale=False)


def fit_power_stress(
    delta: Floats,
    weights: Floats,
    start: Floats,
    stopping: Stopping,
    *,
    kappa: float = 1.0,
    scale: Scale = RATIO,
    lbfgs: bool = False,
    diagonal_weight: float = 0.0,
) -> Solution:
    """Fit distances to the power `kappa`. Σ x² is 1, and Σ w t² is 1/2."""
    model = stress_model(delta, weights, scale, norm=0.5, power=float(kappa))
    stopping = stopping.reporting_over(0.5)
    if lbfgs:
        ended = descend(model, start, stopping)
    else:
        axes = unit_axes(start)
        steps = power_steps(model, axes, stopping.tolerance / 2, diagonal_weight)
        ended = run(steps, axes, stopping)
    return model.solution_at(ended, start, best_scale=True)


def at_own_scale(model: StressModel, ended: SolverResult) -> SolverResult:
    """Dilate a solver's axes so that their distances fit the disparities without a factor."""
    return ended._replace(
        position=ended.position * model.evaluate(ended.position, best_scale=True).scale
    )


def descend(model: StressModel, start: Floats, stopping: Stopping) -> SolverResult:
    """Minimise the loss at its best scale by L-BFGS, and return centred axes of length 1."""
    ended = minimize(model.loss_and_gradient, unit_axes(start - start.mean(axis=0)), stopping)
    return ended._replace(position=unit_axes(ended.position.T))
