"""Witten and Tibshirani's sparse feature weights, and their use in hierarchical clustering."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.permutations import shuffled
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats

# R's threshold search has absolute margins, which swamp scores much smaller than this.
_SMALL_SCORE = 0.1


class SparseFit(NamedTuple):
    weights: Floats
    #: The weighted dissimilarities, condensed and of unit length.
    combined: Floats
    criterion: float
    iterations: int
    #: The data's unit was so small that R's search would have missed the bound.
    rescaled: bool


def feature_differences(x: Floats, squared: bool) -> Floats:
    """Return |x[i] - x[j]| with a row per feature and a column per pair.

    A missing difference is 0, and the pair's others are scaled up so that their sum (of squares,
    if `squared`) makes up for it. A pair with nothing in common is NaN throughout.
    """
    size, width = x.shape
    require_memory(
        12.0 * size * size * width,
        f"Sparse clustering of {size:,} × {width:,} values",
        "Use fewer objects or variables, or sparcl.KMeansSparseCluster, which needs no pairs",
    )
    values = np.ascontiguousarray(x.T, dtype=np.float32)  # As in R, whose ties this keeps.
    differences, start = np.empty((width, size * (size - 1) // 2)), 0
    for i in range(size - 1):
        differences[:, start : start + size - i - 1] = np.abs(values[:, i + 1 :] - values[:, [i]])
        start += size - i - 1
    if np.isnan(x).any():
        missing = np.isnan(differences)
        differences[missing] = 0
        with np.errstate(divide="ignore", invalid="ignore"):
            share = width / (width - missing.sum(axis=0))
            differences *= np.sqrt(share) if squared else share
    return differences


def fit_weights(
    features: Floats,
    bound: float,
    stream: RandomStream,
    most_iterations: int = 15,
    avoid: Floats | None = None,
) -> SparseFit:
    """Maximise |weights @ features| over unit weights >= 0 that sum to at most `bound`.

    The dissimilarities are kept orthogonal to the unit vector `avoid`.
    """
    stream.uniform(2 * sum(features.shape))  # R draws a normal per pair and feature, to no effect.

    def combine(weights: Floats) -> Floats:
        used = np.flatnonzero(weights)
        sparse = 4 * len(used) < len(weights)
        combined = weights[used] @ features[used] if sparse else weights @ features
        return combined if avoid is None else combined - avoid * (avoid @ combined)

    weights, unit, iterations = np.ones(len(features)), 0.0, 0
    while iterations < most_iterations:
        iterations += 1
        scores = np.maximum(features @ _unit(combine(weights)), 0)
        unit = unit or score_unit(scores)
        before, weights = weights, bounded_weights(scores / unit, bound)
        if np.abs(before - weights).sum() <= 1e-4 * before.sum():
            break
    combined = combine(weights)
    criterion = float(np.linalg.norm(combined))
    return SparseFit(weights, combined / criterion, criterion, iterations, unit < 1)


def score_unit(scores: Floats) -> float:
    """Return what to divide the scores by, so that `bounded_weights` resolves them: as a rule 1."""
    return float(min(scores.max() / _SMALL_SCORE, 1.0))


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)


def bounded_weights(scores: Floats, bound: float) -> Floats:
    """Soft-threshold the scores to unit weights whose sum is the bound, to R's precision."""

    def weights_at(threshold: float) -> Floats:
        return _unit(np.maximum(scores - threshold, 0))

    if weights_at(0).sum() <= bound:
        return weights_at(0)
    low, high = 0.0, scores.max() - 1e-5
    for _ in range(15):
        if high - low <= 1e-4:
            break
        middle = (low + high) / 2
        low, high = (low, middle) if weights_at(middle).sum() < bound else (middle, high)
    return weights_at((low + high) / 2)


def permuted_criteria(
    features: Floats, bounds: Sequence[float], permutations: int, stream: RandomStream
) -> Floats:
    """Return the criterion for each bound and each shuffle of every feature's pairs, in place."""
    criteria = np.empty((len(bounds), permutations))
    with progress("Permutations", permutations) as advance:
        for permutation in range(permutations):
            for row in features:
                row[:] = shuffled(row, stream)
            criteria[:, permutation] = [fit_weights(features, b, stream).criterion for b in bounds]
            advance()
    return criteria
