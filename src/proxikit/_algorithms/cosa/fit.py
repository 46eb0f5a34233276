"""The COSA iteration: weights from neighbours, distances from weights, as eta grows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.cosa.attributes import Attributes
from proxikit._algorithms.cosa.distances import PairDistances
from proxikit._algorithms.cosa.finishing import INCOMPARABLE
from proxikit._algorithms.cosa.limit import LimitDistances
from proxikit._algorithms.cosa.neighbours import update_neighbours
from proxikit._algorithms.cosa.weights import update_weights
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

# The outer loop may stop only at the end of a block of this many iterations.
_BLOCK = 11


class CosaStep(NamedTuple):
    change: float
    inner: int
    outer: int
    total: int
    eta: float
    median_criterion: float
    mean_criterion: float
    #: The mean squared difference from the weighted sum distances, if asked for.
    departure: float | None


@dataclass(frozen=True)
class CosaFit:
    #: Shape (N(N - 1)/2,).
    distances: Floats
    #: Shape (N, P).
    weights: Floats
    history: list[CosaStep]
    #: How many pairs could not be compared, and were given the largest distance of the others.
    incomparable: int
    #: Whether the weights settled before the outer iterations ran out.
    converged: bool


def fit_cosa(
    attributes: Attributes,
    *,
    neighbours: int,
    penalty: float = 0.2,
    per_attribute: bool = True,
    relax: float = 0.1,
    tolerance: float = 1e-5,
    inner_steps: int = 1,
    outer_steps: int = 100,
    track_departure: bool = False,
) -> CosaFit:
    """Find each object's attribute weights, and the distances under them.

    Every object needs a value on some attribute. A pair takes the heavier of its two weights on
    each attribute if `per_attribute`, and otherwise the larger of its two objects' own distances.
    """
    state = _CosaState(attributes, neighbours, penalty, per_attribute)
    present = attributes.values == attributes.values
    history: list[CosaStep] = []
    weights, converged = state.weights, False
    if inner_steps and outer_steps and present.any(axis=0).sum() > 1:
        limit = LimitDistances(attributes, per_attribute) if track_departure else None
        history, converged = _iterate(state, limit, relax, tolerance, inner_steps, outer_steps)
    else:
        weights = present / present.sum(axis=1, keepdims=True)
    distances = state.all_distances()
    return CosaFit(distances, weights, history, _fill_incomparable(distances), converged)


def _iterate(
    state: "_CosaState",
    limit: LimitDistances | None,
    relax: float,
    tolerance: float,
    inner_steps: int,
    outer_steps: int,
) -> tuple[list[CosaStep], bool]:
    history: list[CosaStep] = []
    block_change = tolerance
    with progress("COSA", outer_steps) as advance:
        for outer in range(1, outer_steps + 1):
            eta = state.penalty * (1 + relax * outer)
            for inner in range(1, inner_steps + 1):
                needs_all = outer == outer_steps or limit is not None
                change, by_mean, by_median = state.step(eta, needs_all)
                total = len(history) + 1
                departure = None
                if limit is not None:
                    departure = limit.departure(state.all_distances(), state.weights, state.moved)
                history.append(
                    CosaStep(change, inner, outer, total, eta, by_median, by_mean, departure)
                )
                block_change = change + (block_change if total % _BLOCK else 0)
                if change <= tolerance:
                    break
            if len(history) % _BLOCK == _BLOCK - 1 and block_change / _BLOCK <= tolerance:
                return history, True
            advance()
    return history, False


class _CosaState:
    """Neighbours, weights and distances. Rows are redone only when their neighbours change."""

    def __init__(
        self, attributes: Attributes, neighbours: int, penalty: float, per_attribute: bool
    ) -> None:
        size, width = attributes.values.shape
        needed = 9 * size * size // 2 + 8 * size * (10 * width + neighbours)
        require_memory(
            needed,
            f"COSA on {size:,} objects and {width:,} attributes",
            "Use fewer attributes, or a sample of the objects and assess.predict for the rest",
        )
        self.attributes, self.penalty, self.eta = attributes, penalty, penalty
        # rCOSA has these three constants in single precision.
        share = np.float32(1) / np.float32(width)
        self.greatest_change = float(np.float32(2 * size) * (np.float32(1) - share))
        self.offset = size * penalty * float(np.float32(np.log(width)))
        self.weights = np.full((size, width), float(share))
        # No object is its own neighbour, so at first every row counts as moved.
        self.neighbours = np.repeat(np.arange(size), neighbours).reshape(size, neighbours)
        self.moved = np.zeros(size, dtype=bool)
        self.scores = np.zeros((size, 3))
        self.distances = PairDistances(attributes, self.weights, penalty, per_attribute)
        self.distances.take_weights(np.arange(size))
        self.distances.compute(penalty)
        self.tied = False

    def step(self, eta: float, needs_all: bool) -> tuple[float, float, float]:
        """Update weights, then distances. Return the change and the criterion in its two forms."""
        self._find_neighbours()
        self.scores[:, 0] = 0
        rows, count = self.moved.nonzero()[0], self.neighbours.shape[1]
        if rows.size:
            cost = self.weights.shape[1] * (5 + count * count.bit_length() ** 2 // 4)
            for_rows(self._reweight, len(rows), rows, work=len(rows) * cost)
        if eta != self.eta or rows.size:
            if self.tied or needs_all:
                self.distances.compute(eta)
            else:
                self.distances.compute_near(eta, eta / self.eta, self.neighbours, self.moved)
        self.eta = eta
        change, by_mean, by_median = self.scores.sum(axis=0).tolist()
        return change / self.greatest_change, by_mean + self.offset, by_median + self.offset

    def all_distances(self) -> Floats:
        """Return the distances, with no lower bound left among them."""
        if self.distances.has_bounds:
            self.distances.compute(self.eta)
        return self.distances.values

    def _find_neighbours(self) -> None:
        """Update the neighbours. Ties are settled on exact distances, and leave no bounds."""
        size, found = len(self.neighbours), self.neighbours.copy()
        arguments = self.distances.values, self.distances.estimates, found, self.moved
        self.tied = any(for_rows(update_neighbours, size, *arguments, work=20 * size * size))
        if self.tied and self.distances.has_bounds:
            self.all_distances()
            self._find_neighbours()
        else:
            self.neighbours = found

    def _reweight(self, start: int, stop: int, moved: Ints) -> None:
        rows = moved[start:stop]
        update_weights(
            rows, self.attributes, self.neighbours, self.penalty, self.weights, self.scores
        )
        self.distances.take_weights(rows)


def _fill_incomparable(distances: Floats) -> int:
    if (largest := distances.max()) < INCOMPARABLE:
        return 0
    incomparable = distances == INCOMPARABLE
    if np.isnan(largest):
        raise ProxikitError(
            "The distances overflow. Standardise the attributes, or use a lower power or a "
            "less extreme penalty (λ)."
        )
    if incomparable.all():
        raise ProxikitError("No two objects have values on the same attribute.")
    distances[incomparable] = distances.max(where=~incomparable, initial=0)
    return int(incomparable.sum())
