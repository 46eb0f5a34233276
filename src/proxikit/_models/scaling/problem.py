"""What is to be scaled: checked dissimilarities, their weights, the dimensions and the start."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from proxikit._algorithms.graphs import unlinked_object
from proxikit._algorithms.scaling.fits import classical_start
from proxikit._base.checks import integer, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, held_warnings
from proxikit._base.labels import first_cell, place
from proxikit._base.memory import require_memory
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_pairs
from proxikit._data.containers import dense
from proxikit._data.dist_checks import as_distances, check_dist, lower_triangle
from proxikit._data.table import numeric_table

# The vectors over pairs that a fit and its result hold at once, an ordinal one included.
_BYTES_PER_PAIR = 8 * 16
#: What most of R's scaling functions call the parts of a problem and of a solver.
R_NAMES = ArgumentNames(weights="weightmat", start="init", max_iter="itmax", tol="acc")

#: Points of shape (N, ndim), "random", or None for the model's own start.
Start = Floats | Literal["random"] | None


@dataclass(frozen=True, eq=False)
class ScalingProblem:
    """Dissimilarities that can be scaled. Its variants check only what their change can spoil."""

    delta: Dist
    #: One for each pair, as the user gave them, or None for equal weights.
    given_weights: Floats | None
    #: The weights that count: as given, but 0 where the dissimilarity is missing.
    weights: Floats
    ndim: int
    #: The diagonal of the weight matrix, which no loss uses but which sets a step length in R.
    diagonal: Floats
    start: Start
    _names: Mapping[str, str]

    @property
    def names(self) -> ArgumentNames:
        """What the caller calls `delta`, `weights`, `ndim`, `start` and the model's settings."""
        return ArgumentNames(self._names)

    def with_dissimilarities(self, values: Floats) -> Self:
        """Return the problem for other non-negative dissimilarities between the same objects."""
        return self._changed(Dist(values, self.delta.labels), self.given_weights, self.diagonal)

    def with_weights(self, weights: Floats | None) -> Self:
        """Return the problem with other non-negative weights for the pairs."""
        return self._changed(self.delta, weights, self.diagonal)

    def starting_at(self, start: Start) -> Self:
        """Return the problem with another start."""
        return replace(self, start=start)

    def without(self, position: int) -> Self:
        """Return the problem without one object, counted from 0."""
        kept = np.delete(np.arange(len(self.delta)), position)
        weights = None if self.given_weights is None else Dist(self.given_weights).take(kept).values
        start = self.start[kept] if isinstance(self.start, np.ndarray) else self.start
        return self._changed(self.delta.take(kept), weights, self.diagonal[kept]).starting_at(start)

    def starting_points(self, stream: RandomStream, delta: Floats | None = None) -> Floats:
        """Return the start, (N, ndim): given, random, or classical scaling of `delta`."""
        if self.start is None:
            return classical_start(self.delta.values if delta is None else delta, self.ndim)
        if isinstance(self.start, str):
            return random_points(stream, len(self.delta), self.ndim)
        return self.start.copy()

    def require_complete(self) -> None:
        """Refuse missing dissimilarities, for a model that needs every pair."""
        check_dist(self.delta, self.names["delta"])

    def _changed(self, delta: Dist, given: Floats | None, diagonal: Floats) -> Self:
        weights = _usable_weights(delta, given, self.names["delta"])
        return replace(self, delta=delta, given_weights=given, weights=weights, diagonal=diagonal)


def random_points(
    stream: RandomStream, size: int, ndim: int, low: float = -1.0, high: float = 1.0
) -> Floats:
    """Draw uniform coordinates of shape (size, ndim), a dimension at a time as R does."""
    return low + (high - low) * stream.uniform(size * ndim).reshape(ndim, size).T


def read_dissimilarities(delta: Any, name: str, *, missing: bool = True) -> Dist:
    """Read a `Dist`, or the lower triangle of a square matrix, as R's scaling functions do."""
    if isinstance(delta := as_distances(delta, name), np.ndarray | pd.DataFrame):
        # A sound matrix passes the strict check in a fraction of the lenient one's time.
        with suppress(ProxikitError), held_warnings() as doubts:
            strict = check_dist(delta, name, missing=missing)
            if not doubts:
                return strict
    return check_dist(lower_triangle(delta, name), name, missing=missing)


def check_problem(
    delta: Any, weightmat: Any, ndim: Any, start: Any = None, names: Mapping[str, str] = R_NAMES
) -> ScalingProblem:
    """Check dissimilarities, of which some may be missing, and whatever goes with them.

    Labelled weights and a labelled start are paired with the objects by label.
    """
    names = ArgumentNames({**R_NAMES, **names})
    delta = read_dissimilarities(delta, names["delta"])
    size = len(delta)
    require_memory(_BYTES_PER_PAIR * len(delta.values), f"Scaling {size:,} objects")
    ndim = integer(ndim, names["ndim"], at_least=1)
    if ndim >= size:
        raise ProxikitError(
            f"{names['ndim']} is {ndim}, but {size} objects span at most {size - 1} dimensions."
        )
    given, diagonal = check_weights(weightmat, delta, names["weights"])
    weights = _usable_weights(delta, given, names["delta"])
    # The result keeps these values, and must not change when the caller's array does.
    delta = Dist(delta.values.copy(), delta.labels, delta.method)
    problem = ScalingProblem(delta, given, weights, ndim, diagonal, None, dict(names))
    return problem if start is None else problem.starting_at(check_start(start, problem))


def check_weights(weightmat: Any, delta: Dist, name: str) -> tuple[Floats | None, Floats]:
    """Return the weights of the pairs, from the lower triangle, and the matrix's diagonal."""
    size = len(delta)
    if weightmat is None:
        return None, np.zeros(size)
    # A pair that a sparse matrix lacks has the weight 0.
    weightmat = aligned_pairs(as_distances(dense(weightmat), name), name, delta.labels)
    try:
        given = np.asarray(weightmat)
        square = np.empty(0) if given.dtype.kind == "c" else given.astype(float)
    except (TypeError, ValueError, OverflowError):
        square = np.empty(0)
    if square.shape != (size, size):
        raise ProxikitError(
            f"{name} must be a {size} × {size} matrix of numbers or a Dist of {size} objects, "
            "with a weight for each pair."
        )
    diagonal = square.diagonal().copy()
    np.fill_diagonal(square, 0.0)
    if np.isnan(square).any():  # Weights that are computed from `delta` lack what it lacks.
        square[np.isnan(square) & np.isnan(np.asarray(delta))] = 0.0
    if (bad := ~(square >= 0) | np.isinf(square)).any():
        where = first_cell(bad, delta.labels, delta.labels)
        raise ProxikitError(
            f"{name} must be finite and at least 0, but {where} is {square[bad][0]:.9g}. Correct "
            "it; a weight of 0 on both sides leaves a pair out."
        )
    weights = lower_triangle(square, name).values
    return weights, np.where(np.isfinite(diagonal), np.maximum(diagonal, 0), 0.0)


def check_start(init: Any, problem: ScalingProblem, name: str | None = None) -> Start:
    """Check a start: None or "torgerson", "random", or a table with a row for each object."""
    name = name or problem.names["start"]
    size, ndim = len(problem.delta), problem.ndim
    if init is None or isinstance(init, str):
        is_random = init is not None and option(init, name, ("torgerson", "random")) == "random"
        return "random" if is_random else None
    points = numeric_table(aligned(init, name, problem.delta.labels), name).values
    if points.shape != (size, ndim):
        raise ProxikitError(
            f"{name} must have a row per object and a column per dimension, {size} × {ndim}, "
            f"but is {points.shape[0]} × {points.shape[1]}."
        )
    if (points == points[0]).all():
        raise ProxikitError(f"All points of {name} coincide. Spread them out, or omit {name}.")
    return points.copy()


def _usable_weights(delta: Dist, given: Floats | None, name: str) -> Floats:
    weights = np.where(np.isnan(delta.values), 0.0, 1.0 if given is None else given)
    require_linked(delta, weights, name)
    if not delta.values.max(where=weights > 0, initial=0) > 0:
        raise ProxikitError(f"All dissimilarities in {name} are 0, so there is nothing to scale.")
    return weights


def require_linked(delta: Dist, weights: Floats, name: str) -> None:
    """Refuse weights under which the objects fall into groups with nothing between them."""
    if (apart := unlinked_object(weights > 0)) is not None:
        raise ProxikitError(
            f"No chain of pairs with a dissimilarity in {name} and a positive weight leads from "
            f"object {place(delta.labels, 0)} to object {place(delta.labels, apart)}, so they "
            "cannot be placed together. Supply more pairs, or scale the groups separately."
        )


def require_positive(delta: Dist, weights: Floats | None, name: str) -> None:
    """Refuse a dissimilarity of 0, unless its weight is 0, for a loss that divides by it."""
    zero = delta.values == 0 if weights is None else (delta.values == 0) & (weights > 0)
    if zero.any():
        first, second = (ends[zero.argmax()] for ends in np.triu_indices(len(delta), 1))
        raise ProxikitError(
            f"{name} has a zero distance between objects {place(delta.labels, first)} and "
            f"{place(delta.labels, second)}, and this loss divides by the distances. Remove one "
            "of the duplicates, or leave the pair out."
        )


def raised(values: Floats, power: float, name: str, power_name: str) -> Floats:
    """Raise non-negative values to a power, unless the result is beyond floating point."""
    if power == 1:
        return values
    if power < 0 and (values == 0).any():
        raise ProxikitError(
            f"{name} has a zero distance, which has no negative power. Choose a positive "
            f"{power_name}, or remove duplicate objects."
        )
    with np.errstate(all="ignore"):
        powers = np.where(np.isnan(values), np.nan, values**power)
    if not 1e-150 < np.nanmax(powers) < 1e150:
        raise ProxikitError(
            f"{name} to the power {power:g} is too large or too small to compute with. "
            f"Choose a moderate {power_name}, or rescale {name}."
        )
    return powers
