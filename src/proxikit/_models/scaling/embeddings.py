"""The maps that are not least squares: Isomap, t-SNE and diffusion maps."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from proxikit._algorithms import embedding
from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._base.checks import number, require_computable
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import build_fit, plain_solution
from proxikit._models.scaling.geodesic import NeighbourGraph
from proxikit._models.scaling.least_squares import Strain
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.own_losses import OwnLossFit
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._models.scaling.results import ScalingFit


@dataclass(frozen=True)
class Isomap(ScalingModel):
    """Classical scaling of the lengths of paths through neighbours."""

    graph: NeighbourGraph

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        classical = Strain(eigenvalues=True, additive_constant=True)
        return replace(classical.fit(self.graph.paths(problem), stream), model="Isomap")


@dataclass(frozen=True)
class StochasticNeighbours(ScalingModel):
    """t-SNE."""

    perplexity: float
    max_iter: int

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        square, names = np.asarray(problem.delta), problem.names
        perplexity = number(self.perplexity, "perplexity", at_least=1, at_most=len(square) - 1)
        start = problem.starting_points(stream)
        require_computable(np.ptp(start, axis=0).max(), f"{names['delta']} or {names['start']}")
        points, divergence = embedding.tsne(square, perplexity, start, self.max_iter)
        own = divergence, "Kullback-Leibler divergence"
        return describe_map(points, problem.delta, "t-SNE", own_loss=own)


@dataclass(frozen=True)
class DiffusionMap(ScalingModel):
    """The slowest coordinates of a random walk, with a relative bandwidth and a time."""

    epsilon: float
    t: float

    def __post_init__(self) -> None:
        self._keep(
            epsilon=number(self.epsilon, "epsilon", above=0), t=number(self.t, "t", at_least=0)
        )

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        full = embedding.diffusion_coordinates(np.asarray(problem.delta), self.epsilon, self.t)
        points = np.ascontiguousarray(full[:, : problem.ndim])
        return describe_map(points, problem.delta, "Diffusion map", targets=pair_distances(full))


def describe_map(
    points: Floats,
    delta: Dist,
    title: str,
    *,
    targets: Floats | None = None,
    own_loss: tuple[float, str] | None = None,
) -> ScalingFit:
    """Compare (N, ndim) points with their targets at the best scale.

    The fit's loss is that stress, unless the method has its `own_loss`: a value and its name.
    """
    targets = delta.values if targets is None else targets
    if not np.ptp(points, axis=0).any():
        raise ProxikitError(f"{title} put all objects on one point.")
    solution = plain_solution(points, targets, best_scale=True)
    fields: dict[str, Any] = {}
    if own_loss is not None:
        solution = solution._replace(stress=own_loss[0])
        fields = {"cls": OwnLossFit, "_loss_name": own_loss[1]}
    return build_fit(solution, delta, model=title, tdelta=targets, **fields)
