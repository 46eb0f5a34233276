"""Scaling without the matrix: a map of landmarks as the start, then stochastic descent."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from proxikit._algorithms.large.descent import Partners, descend, follow
from proxikit._algorithms.large.distances import CrossDistances, Rows, spans
from proxikit._algorithms.large.estimates import Estimate, stress_one
from proxikit._algorithms.large.placement import Landmarks, draw_landmarks, place, priorities_of
from proxikit._base.checks import integer, number
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, held_warnings
from proxikit._base.inputs import Axes, Selection, TableLike, VectorLike
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.threads import thread_map
from proxikit._base.typing import Floats
from proxikit._data.measured import FittedMetric, MeasuredTable
from proxikit._models.large.estimates import STRESS_BATCHES, with_error
from proxikit._models.large.rows import require_compared
from proxikit._models.scaling.power import PowerStress
from proxikit._models.scaling.problem import ScalingProblem, check_problem
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.tables.maps import draw_map

# The landmarks' further starts, the extra dimensions that they mix in, and their iterations.
_VIEWS, _SPARE_DIMENSIONS, _BRIEFLY = 7, 3, 30


@dataclass(frozen=True, eq=False)
class Targets:
    """The measure (δ / unit)^power + offset, which the powers of a map's distances should fit."""

    measure: CrossDistances
    unit: float
    power: float
    offset: float = 0.0

    def __call__(self, left: Floats, right: Floats) -> Floats:
        targets = self.measure(left, right)
        targets *= 1 / self.unit
        if self.power != 1:
            targets **= self.power
        if self.offset:  # Equal rows stay together.
            targets = np.where(targets == 0, 0.0, np.maximum(targets + self.offset, 0.0))
        return targets


@dataclass(frozen=True, eq=False)
class LandmarkMap:
    """All that is needed to place a row."""

    #: Shape (L, P): the landmarks' coded rows.
    values: Floats
    targets: Targets
    landmarks: Landmarks
    #: The stochastic steps that follow the placing among the landmarks.
    path: tuple[Partners, ...] = ()

    def place(self, values: Floats, labels: Labels, name: str) -> Floats:
        """Return the points of coded rows, in the unit of the targets."""
        points, least = np.empty((len(values), len(self.landmarks.points))), np.empty(len(values))
        blocks, kappa = spans(len(values), len(self.values)), self.landmarks.kappa
        with progress("Placing the objects", len(blocks)) as advance:
            for span in blocks:
                targets = self.targets(values[span], self.values)
                points[span], least[span] = (
                    place(targets, self.landmarks),
                    np.fmin.reduce(targets, 1),
                )
                follow(Rows(values[span], self.targets), points[span], self.path, kappa)
                advance()
        require_compared(least, labels, name, "landmarks")
        return points


@result
class SampledMap(Result):
    """A map that was made without a matrix of distances.

    Attributes
    ----------
    conf : table
        The points, a row per object, in the unit of the distances.
    stress, stress_se : float
        Stress-1 of all objects, and its standard error, which is 0 if all pairs were used.
    ndim : int
        The number of dimensions.
    niter : int
        The iterations that the landmarks' map took.
    metric : str
        The distance that was used.
    """

    conf: Matrix
    stress: float
    stress_se: float
    ndim: int
    niter: int
    metric: str
    _metric: FittedMetric
    _map: LandmarkMap

    def transform(self, newdata: TableLike) -> Matrix:
        """Place new rows in the map. A fitted row lands near its point of `conf`, not on it."""
        values, labels, _ = self._metric.encode(newdata, "newdata")
        points = self._map.place(values, labels, "newdata") * self._map.targets.unit
        return _as_conf(points, labels)

    def plot(
        self,
        groups: VectorLike | None = None,
        choices: Selection | None = None,
        labels: VectorLike | bool | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the dimensions `choices`, coloured by `groups`. Many points become densities."""
        names = [f"Dimension {number}" for number in range(1, self.ndim + 1)]
        title = f"Stress-1 = {self.stress:.3f}"
        return draw_map(self.conf, names, choices, groups, labels, title, ax)

    def _heading(self) -> str:
        return f"Sampled scaling of {len(self.conf):,} objects in {self.ndim} dimensions"

    def _summary(self) -> Mapping[str, Any]:
        stress = with_error(self.stress, self.stress_se)
        return {"metric": self.metric, "landmarks": len(self._map.values), "Stress-1": stress}


class MapFit(NamedTuple):
    map: LandmarkMap
    #: Shape (N, ndim), in the unit of the map's targets.
    points: Floats
    stress: Estimate
    iterations: int


@dataclass(frozen=True, eq=False)
class SampledMapModel:
    """A loss, and how much to sample in minimising it."""

    loss: PowerStress
    ndim: int = 2
    landmark_count: int = 500
    epochs: int = 30
    names: ArgumentNames = field(default_factory=ArgumentNames)

    def fit(self, table: MeasuredTable, stream: RandomStream) -> SampledMap:
        fit = self.fit_rows(table.rows, table.labels, stream)
        return SampledMap(
            _as_conf(fit.points * fit.map.targets.unit, table.labels),
            *fit.stress,
            ndim=fit.points.shape[1],
            niter=fit.iterations,
            metric=table.metric.name,
            _metric=table.metric,
            _map=fit.map,
        )

    def fit_rows(
        self, rows: Rows, labels: Labels, stream: RandomStream, start: Floats | None = None
    ) -> MapFit:
        """Map all rows. `start`, of shape (N, ndim), is where the landmarks begin."""
        rng, kappa = stream.spawn(), self.loss.kappa
        epochs = integer(self.epochs, self.names["epochs"], at_least=1, at_most=10_000)
        priorities = priorities_of(rows, rng)
        landmark_map, iterations = self._map_landmarks(rows, priorities, rng, start)
        points = landmark_map.place(rows.values, labels, self.names["delta"])
        targets = rows._replace(measure=landmark_map.targets)
        if rows.size > self.landmark_count:
            with progress("Lowering the stress", epochs) as advance:
                path = descend(targets, points, priorities, epochs, kappa, rng, advance)
            landmark_map = replace(landmark_map, path=tuple(path))
        with progress("Estimating the stress", None) as advance:
            stress = stress_one(targets, points, STRESS_BATCHES, rng, advance, kappa)
        return MapFit(landmark_map, points, stress, iterations)

    def _map_landmarks(
        self, rows: Rows, priorities: Floats, rng: np.random.Generator, start: Floats | None
    ) -> tuple[LandmarkMap, int]:
        names, kappa = self.names, self.loss.kappa
        power = number(self.loss.lambda_, names["lambda_"], above=0)
        ndim = integer(self.ndim, names["ndim"], at_least=1)
        count = min(integer(self.landmark_count, names["landmarks"], at_least=ndim + 2), rows.size)
        require_memory(100 * count**2, f"A map of {count:,} landmarks", "Ask for fewer landmarks")
        drawn, weights = draw_landmarks(priorities, count, rng)
        square = rows.among(drawn)
        # A landmark must be placed firmly, so it needs a distance to most of the others.
        known = np.count_nonzero(~np.isnan(square), axis=1)
        kept = np.flatnonzero(known >= min(len(square) / 2, np.median(known)))
        drawn, weights, square = drawn[kept], weights[kept], square[np.ix_(kept, kept)]
        weights, delta = weights / weights.mean(), to_condensed(square)
        if not (unit := float(np.nanmax(delta, initial=0.0))) > 0:
            raise ProxikitError(f"The rows of {names['delta']} do not differ, so there is no map.")
        pair_weights = None if np.ptp(weights) == 0 else np.outer(weights, weights)
        first = None if start is None else start[drawn]
        problem = check_problem(Dist(delta / unit), pair_weights, ndim, first, names)
        if count == rows.size:
            fit = self.loss.fit(problem, RandomStream(0))
        else:
            with held_warnings():  # A map that is only a start need not converge.
                problem = self._best_started(problem, rng) if start is None else problem
                fit = self.loss.fit(problem, RandomStream(0))

        points, offset = in_unit_of_targets(fit, (delta / unit) ** power, kappa, weights)
        landmarks = Landmarks(np.ascontiguousarray(points.T), weights, kappa)
        measure = Targets(rows.measure, unit, power, offset)
        return LandmarkMap(rows.values[drawn], measure, landmarks), fit.niter

    def _best_started(self, problem: ScalingProblem, rng: np.random.Generator) -> ScalingProblem:
        """Take the best of several starts after a few iterations.

        Where dimensions are about equally important, a sample's own choice among them is mere
        chance, and no later step can rearrange whole clusters.
        """
        solver = self.loss.solver
        brief = replace(self.loss, solver=replace(solver, max_iter=min(solver.max_iter, _BRIEFLY)))
        fits = thread_map(
            lambda start: brief.fit(problem.starting_at(start), RandomStream(0)),
            classical_views(problem, rng),
        )
        return problem.starting_at(np.array(min(fits, key=lambda fit: fit.stress).conf))


def classical_views(problem: ScalingProblem, rng: np.random.Generator) -> list[Floats]:
    """Return starts: classical scaling, and random views of a few more of its dimensions."""
    ndim = problem.ndim
    wider = replace(problem, ndim=min(ndim + _SPARE_DIMENSIONS, len(problem.delta) - 1))
    axes = wider.starting_points(RandomStream(0))
    views = [np.linalg.qr(rng.normal(size=(wider.ndim, ndim))).Q for _ in range(_VIEWS)]
    return [axes[:, :ndim], *(axes @ view for view in views)]


def in_unit_of_targets(
    fit: ScalingFit, targets: Floats, kappa: float, weights: Floats
) -> tuple[Floats, float]:
    """Centre a fit's points by their `weights`, and dilate them until d^κ fits targets + offset.

    Return them with that offset, which is 0 unless the fit is at the interval level.
    """
    used = fit.tweightmat.values > 0
    targets, offset = targets[used], 0.0
    if fit.type == "interval" and np.ptp(targets) > 0:
        slope, intercept = np.polyfit(targets, fit.dhat.values[used], 1)
        offset = float(intercept / slope) if slope > 0 else 0.0
    points = np.asarray(fit.conf) - np.average(np.asarray(fit.conf), axis=0, weights=weights)
    fitted = pdist(points)[used] ** kappa
    pulls = fit.tweightmat.values[used] * fitted
    factor = ((pulls * (targets + offset)).sum() / (pulls * fitted).sum()) ** (1 / kappa)
    return points * factor, offset


def _as_conf(points: Floats, labels: Labels) -> Matrix:
    return labelled(points, labels, [f"D{number}" for number in range(1, points.shape[1] + 1)])
