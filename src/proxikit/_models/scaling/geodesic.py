"""Geodesic dissimilarities: the lengths of paths through near neighbours."""

import math
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from proxikit._algorithms.embedding import geodesics, radius_links
from proxikit._algorithms.graphs import connected_parts, neighbour_pairs
from proxikit._base.checks import number
from proxikit._base.condensed import to_condensed, to_square
from proxikit._base.dist import Dist
from proxikit._base.errors import listing, warn
from proxikit._base.labels import label_texts
from proxikit._base.typing import Bools, Floats
from proxikit._models.scaling.problem import ScalingProblem


@dataclass(frozen=True)
class NeighbourGraph:
    """Links each object to its `k` nearest, or to all within a radius."""

    #: "k", or the caller's name for the radius.
    rule: str
    size: float
    #: Take paths of the fewest links, where the default takes the shortest.
    fewest_links: bool = False
    #: Scale only the largest part of a graph that is disconnected.
    keep_largest: bool = False

    def __post_init__(self) -> None:
        vars(self)["size"] = number(self.size, self.rule, at_least=1 if self.rule == "k" else None)

    def paths(self, problem: ScalingProblem) -> ScalingProblem:
        """Return the problem with the lengths of paths for its dissimilarities."""
        values = np.where(np.isnan(problem.delta.values), np.inf, problem.delta.values)
        if self.rule == "k":
            count = min(math.floor(self.size), len(problem.delta) - 1)
            links = neighbour_pairs(values, count) & (values < np.inf)
        else:
            links = radius_links(values, self.size)
        if self.keep_largest:
            problem, links = _largest_part(problem, links)
        direct = problem.delta.values
        lengths = geodesics(direct, links, f"Use a larger {self.rule}.")
        if self.fewest_links:
            lengths = _extended_paths(np.where(links, direct, np.inf))
        return problem.with_dissimilarities(lengths)


def _largest_part(problem: ScalingProblem, links: Bools) -> tuple[ScalingProblem, Bools]:
    part, delta = connected_parts(links), problem.delta
    kept = part == np.bincount(part).argmax()
    if kept.all() or kept.sum() <= problem.ndim:
        return problem, links
    # The objects that stay keep their numbers, as labels.
    labels = delta.labels or tuple(range(1, len(delta) + 1))
    dropped = np.flatnonzero(~kept).tolist()
    names = label_texts([labels[at] for at in dropped], len(dropped))
    warn(f"The neighbour graph is disconnected. Its largest part leaves out {listing(names)}.")
    problem = replace(problem, delta=Dist(delta.values, labels))
    problem = reduce(ScalingProblem.without, reversed(dropped), problem)
    return problem, to_condensed(to_square(links)[np.ix_(kept, kept)])


def _extended_paths(known: Floats) -> Floats:
    """Fill the infinite distances in rounds, each by the best path of two known ones."""
    square = to_square(known)
    while (unknown := np.isinf(square)).any():
        through = np.array([(row[:, None] + square).min(axis=0) for row in square])
        square = np.where(unknown, through, square)
    return to_condensed(square)
