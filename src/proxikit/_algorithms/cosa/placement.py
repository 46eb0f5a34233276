"""Dissimilarities of new objects from those that COSA was fitted to."""

import numpy as np

from proxikit._algorithms.assessment.effects import quartiles
from proxikit._algorithms.cosa.attributes import Attributes
from proxikit._algorithms.summaries import moments
from proxikit._base.typing import Floats

# The weights of one object against fixed others settle within a few rounds.
_ROUNDS = 3


def scaled_like(new: Floats, table: Floats, attributes: Attributes, two_way: bool) -> Floats:
    """Put new rows on the scales that turned `table` into `attributes`."""
    numeric = np.isinf(attributes.cap) & ~np.isnan(attributes.values).all(axis=0)
    scaled = np.full(new.shape, np.nan)
    before, rows, after = table[:, numeric], new[:, numeric], attributes.values[:, numeric]
    if two_way and numeric.sum() > 1:
        centre, spread = moments(before, axis=0, ddof=1)
        before, rows = (_by_row((each - centre) / spread) for each in (before, rows))
    # What remains is linear in each column, so its two ends fix it.
    (low, high), (to_low, to_high) = (
        (np.fmin.reduce(x), np.fmax.reduce(x)) for x in (before, after)
    )
    scaled[:, numeric] = to_low + (rows - low) * ((to_high - to_low) / (high - low))
    for column in np.flatnonzero(np.isfinite(attributes.cap)):
        spaced = dict(zip(table[:, column], attributes.values[:, column], strict=True))
        unseen = -2 * attributes.cap[column]
        scaled[:, column] = [x if np.isnan(x) else spaced.get(x, unseen) for x in new[:, column]]
    return scaled


def _by_row(table: Floats) -> Floats:
    mean, deviation = moments(table, 1, 0)
    return (table - mean) / deviation


def dissimilarities_of(
    row: Floats,
    attributes: Attributes,
    weights: Floats,
    neighbours: int,
    penalty: float,
    itself: int | None = None,
) -> Floats:
    """Return a scaled row's dissimilarities from the N fitted objects, whose weights stay fixed.

    The row gets its own weights from its neighbours, as in COSA. The dissimilarity is the weighted
    sum that COSA's approaches as eta grows. It is infinite for a pair with nothing in common, and
    for the object `itself`, which is then treated as new.
    """
    gaps = _gaps(row, attributes)
    present = ~np.isnan(gaps)
    known = np.where(present, gaps, 0)
    shared = present.sum(axis=1)
    if itself is not None:
        shared[itself] = 0
    in_use = present.any(axis=0).sum()

    def weighted_sums(own: Floats) -> Floats:
        sums = np.einsum("ik,ik->i", np.maximum(weights, own), known) * in_use
        return np.divide(sums, shared, out=np.full(len(sums), np.inf), where=shared > 0)

    distances = weighted_sums(np.full(len(row), 1 / len(row)))
    for _ in range(_ROUNDS * bool(in_use)):
        near = np.argsort(distances, kind="stable")[:neighbours]
        with np.errstate(invalid="ignore"):
            means = known[near].sum(axis=0) / present[near].sum(axis=0)
        spreads = np.where(np.isinf(attributes.cap), quartiles(gaps[near])[1], means)
        own = np.nan_to_num(np.exp((np.fmin.reduce(spreads) - spreads) / penalty))
        distances = weighted_sums(own / (own.sum() or 1))
    return distances


def _gaps(row: Floats, attributes: Attributes) -> Floats:
    """Return the (N, P) distances on each attribute, NaN where a value is missing."""
    values, targets, cap, power = attributes
    gaps = np.abs(values - row)
    if (aimed := ~np.isnan(targets[0])).any():
        farther = [np.maximum(np.abs(values - aim), np.abs(row - aim)) for aim in targets]
        gaps = np.where(aimed, np.minimum(*farther), gaps)
    return np.where(np.isinf(cap), gaps if power == 1 else gaps**power, np.minimum(gaps, cap))
