"""COPS-C: move the points of a map so as to lower copstress."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.scaling.fits import classical_start
from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.pairs import pair_distances, to_axes
from proxikit._algorithms.scaling.stress import Solution, StressModel
from proxikit._algorithms.scaling.transformations import Scale, Transformation
from proxikit._algorithms.search.blockwise_newuoa import blockwise_newuoa, require_newuoa
from proxikit._algorithms.search.pattern_search import hooke_jeeves
from proxikit._algorithms.search.problem import Minimum
from proxikit._algorithms.structure.copstress import (
    TARGET_NORM,
    Copstress,
    CopstressSettings,
    standard_size,
)
from proxikit._algorithms.structure.optics import highest_reachability, optics
from proxikit._base.checks import require_computable
from proxikit._base.condensed import to_square
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats

PATTERN_SEARCH, NEWUOA = "pattern search", "NEWUOA"
_COORDINATES_PER_BLOCK = 10


class ClusteredMap(NamedTuple):
    #: Its points have unit length, and its iterations count the evaluations of the loss.
    solution: Solution
    #: The points at the size at which their cordillera counts.
    points: Floats
    #: The range of the reachabilities.
    span: tuple[float, float]
    #: Where the last search ended.
    minimum: Minimum


def fit_cops(
    delta: Floats,
    dimensions: int,
    settings: CopstressSettings,
    stream: RandomStream,
    names: ArgumentNames,
    *,
    weights: Floats | None = None,
    scale: Scale = Scale(),  # noqa: B008 (it is frozen)
    start: Floats | None = None,
    span: tuple[float, float] | None = None,
    searches: Sequence[str] = (PATTERN_SEARCH, NEWUOA),
    stopping: Stopping = Stopping(10_000, 1e-7),  # noqa: B008
) -> ClusteredMap:
    """Fit condensed dissimilarities, by default from their classical scaling.

    Each search starts where the one before ended, and has what is left of the evaluations, but
    at least a quarter of them.
    """
    if NEWUOA in searches:  # Before the first search has taken its time.
        require_newuoa()
    weights = np.where(np.isnan(delta), 0.0, 1.0 if weights is None else weights)
    transformation = Transformation(delta, weights, scale, TARGET_NORM)
    if start is None:
        normalised = np.where(np.isnan(delta), np.nan, transformation.proportional)
        start = classical_start(normalised, dimensions)
    require_computable(np.abs(start).max(), "init", 1e150)
    span = span or _reachability_span(start, settings, names)
    loss = Copstress(settings, transformation, weights, start, span)

    position, used = to_axes(start).ravel() / np.linalg.norm(start), 0
    with np.errstate(all="ignore"):
        first = loss(position)
    if np.isinf(first):
        raise ProxikitError(
            "Copstress is not a finite number at the start. Choose less extreme powers and "
            "weights, or another init."
        )
    for search in searches:
        budget = max(stopping.max_iterations - used, stopping.max_iterations // 4, 2)
        found = _search(search, loss, position, dimensions, stream, budget, stopping.tolerance)
        position, used = found.point, used + found.iterations
        if stopping.report is not None:
            stopping.report(used, found.value)

    axes = position.reshape(dimensions, -1) / np.linalg.norm(position)
    model = StressModel(weights, transformation(pair_distances(axes.T)), power=settings.kappa)
    solution = model.solution(axes, start, used, found.converged, best_scale=True)
    points = standard_size(solution.points, settings.size, start)
    return ClusteredMap(solution, points, span, found)


def _reachability_span(
    start: Floats, settings: CopstressSettings, names: ArgumentNames
) -> tuple[float, float]:
    """Allow a little more than the start's largest reachability."""
    square = to_square(pair_distances(standard_size(start, settings.size, start)))
    ordering = optics(square, settings.min_points, settings.radius)
    if not (highest := highest_reachability(ordering.reachability)):
        raise ProxikitError(
            f"No object of the start has a positive reachability within {names['radius']}="
            f"{settings.radius:g}, so dmax cannot be found. Give dmax, or raise {names['radius']} "
            f"or {names['min_points']}."
        )
    return 0.0, highest * (1.5 if settings.kappa > 1 else 1.1)


def _search(
    search: str,
    loss: Callable[[Floats], float],
    start: Floats,
    dimensions: int,
    stream: RandomStream,
    budget: int,
    tolerance: float,
) -> Minimum:
    with progress(f"COPS-C: {search}", budget) as advance, np.errstate(all="ignore"):

        def objective(coordinates: Floats) -> float:
            advance()
            return loss(coordinates)

        if search == PATTERN_SEARCH:
            return hooke_jeeves(objective, start, stream, most_evaluations=budget)
        by_object = np.arange(len(start)).reshape(dimensions, -1).T
        count = np.clip(len(start) // _COORDINATES_PER_BLOCK, 1, len(by_object))
        blocks = [block.ravel() for block in np.array_split(by_object, count)]
        return blockwise_newuoa(
            objective, start, blocks, most_evaluations=budget, tolerance=tolerance
        )
