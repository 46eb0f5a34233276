"""A map of the whole matrix, in which every object is a landmark for placing new ones."""

from dataclasses import dataclass

import numpy as np

from proxikit._algorithms.large.distances import Rows
from proxikit._algorithms.large.estimates import Estimate
from proxikit._algorithms.large.placement import Landmarks
from proxikit._base.errors import held_warnings
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._models.large.maps import (
    LandmarkMap,
    MapFit,
    Targets,
    classical_views,
    in_unit_of_targets,
)
from proxikit._models.scaling.power import PowerStress
from proxikit._models.scaling.problem import ScalingProblem

# Up to here further starts take a fraction of a second, and a small map gains most from them.
_MOST_FOR_STARTS = 300
# Stresses that differ by less than this share belong to the same minimum.
_SAME_MINIMUM = 1e-5


@dataclass(frozen=True)
class GivenDistances:
    """The measure of rows that hold their distances to the landmarks, whose rows are positions."""

    def __call__(self, left: Floats, right: Floats) -> Floats:
        return left.take(right[:, 0].astype(int), axis=1)


def map_of_all(
    loss: PowerStress, problem: ScalingProblem, rows: Rows | None, *, try_starts: bool
) -> MapFit:
    """Scale a problem whose dissimilarities are those of `rows`, or were given as such."""
    size, rng = len(problem.delta), np.random.default_rng(0)
    if try_starts and problem.start is None and size <= _MOST_FOR_STARTS:
        problem = _best_started(loss, problem, rng)
    fit = loss.fit(problem, RandomStream(0))
    unit, weights = float(np.nanmax(problem.delta.values)), np.ones(size)
    targets = (problem.delta.values / unit) ** loss.lambda_
    points, offset = in_unit_of_targets(fit, targets, loss.kappa, weights)
    rows = rows or Rows(np.arange(size, dtype=float)[:, None], GivenDistances())
    order = rng.permutation(size)
    landmark_map = LandmarkMap(
        rows.values[order],
        Targets(rows.measure, unit, loss.lambda_, offset),
        Landmarks(np.ascontiguousarray(points[order].T), weights, loss.kappa),
    )
    return MapFit(landmark_map, points, Estimate(fit.stress, 0.0), fit.niter)


def _best_started(
    loss: PowerStress, problem: ScalingProblem, rng: np.random.Generator
) -> ScalingProblem:
    """Return the problem with the start that ends lowest, or with its own if that is as good."""
    problems = [problem, *map(problem.starting_at, classical_views(problem, rng)[1:])]
    with held_warnings():
        stresses = np.array([loss.fit(each, RandomStream(0)).stress for each in problems])
    return problems[np.argmax(stresses <= stresses.min() * (1 + _SAME_MINIMUM) + 1e-7)]
