"""The two majorisation schemes, which are the default solvers."""

from collections.abc import Callable, Iterator

import numpy as np

from proxikit._algorithms.scaling.iteration import Iterate, has_settled
from proxikit._algorithms.scaling.stress import StressModel
from proxikit._base.compile import kernel
from proxikit._base.condensed import object_count, to_square
from proxikit._base.typing import Floats


def laplacian(weights: Floats) -> Floats:
    """Return the matrix V with tr X'VX = Σ w d²."""
    matrix = -to_square(weights)
    np.fill_diagonal(matrix, -matrix.sum(axis=1))
    return matrix


def _laplacian_solver(weights: Floats) -> Callable[[Floats], Floats]:
    """Return the product of centred axes with the pseudo-inverse of V."""
    size = object_count(len(weights))
    if weights.min() == weights.max():
        return lambda axes: axes / (size * weights[0])
    matrix = laplacian(weights)
    # The constant lifts the one zero eigenvalue, which centred axes do not see.
    matrix += weights.mean()
    inverse = np.linalg.inv(matrix)
    return lambda axes: axes @ inverse


def guttman_steps(
    model: StressModel,
    axes: Floats,
    least_gain: float,
    *,
    relax: bool = False,
    project: Callable[[Floats], Floats] | None = None,
) -> Iterator[Iterate]:
    """Repeat the Guttman transform X ← V⁺B(X)X, beginning with the model's own disparities.

    This is de Leeuw's SMACOF, for power 1. `axes` has shape (ndim, N).
    """
    solve = _laplacian_solver(model.weights)
    state = model.evaluate(
        axes, best_scale=False, disparities=model.disparities, both_products=False
    )
    while True:
        moved = solve(state.sums.products[0])
        if project is not None:
            moved = project(moved)
        axes = 2 * moved - axes if relax else moved
        before, state = state.loss, model.evaluate(axes, best_scale=False, both_products=False)
        yield Iterate(axes, state.loss, has_settled(before, state.loss, least_gain))


def power_steps(
    model: StressModel, axes: Floats, least_gain: float, diagonal_weight: float = 0.0
) -> Iterator[Iterate]:
    """Iterate the r-stress majorisation of de Leeuw, Groenen and Mair, on axes of length 1.

    The step is a gradient step under a global bound on the curvature, hence short. R's bound
    counts the diagonal of the weight matrix, whose sum is `diagonal_weight`.
    """
    power = model.power
    all_weights = 2 * float(model.weights.sum()) + diagonal_weight
    state = model.evaluate(axes, best_scale=True)
    while True:
        if power >= 1:
            bound = state.scale * (2 * power - 1) * 2**power * all_weights
        else:
            bound = 4 * state.scale * state.sums.curvature
            bound += (1 - power) * 2 ** (power / 2 + 1) * float(model.weights @ state.disparities)
        axes = _step_on_sphere(axes, state.sums.products, state.scale, bound)
        before, state = state.loss, model.evaluate(axes, best_scale=True)
        yield Iterate(axes, state.loss, has_settled(before, state.loss, least_gain))


@kernel
def _step_on_sphere(axes: Floats, products: Floats, scale: float, bound: float) -> Floats:
    """Return X + (B(X)X - scale C(X)X) / bound, scaled to a sum of squares of 1."""
    moved, length = np.empty(axes.shape), 0.0
    for m in range(axes.shape[0]):
        for i in range(axes.shape[1]):
            moved[m, i] = axes[m, i] + (products[0, m, i] - scale * products[1, m, i]) / bound
            length += moved[m, i] ** 2
    factor = 1 / np.sqrt(length)
    for m in range(axes.shape[0]):
        for i in range(axes.shape[1]):
            moved[m, i] *= factor
    return moved
