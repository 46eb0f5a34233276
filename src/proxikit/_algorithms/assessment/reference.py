"""Tables that resemble a given one, but have no groups.

Each column's values are replaced by their normal scores. A random rotation of the objects then
mixes the rows, which destroys any groups and keeps every correlation exactly, however wide the
table. Last, each column gets its own distribution back, with any dips between modes filled in.
So skewness, outliers, ties, missing values and correlation are not taken for groups.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.special import ndtr, ndtri
from scipy.stats import rankdata

from proxikit._algorithms.permutations import shuffled
from proxikit._base.typing import Bools, Floats

_ROUNDS = 3
_UNIFORM_KURTOSIS = 1.8


@dataclass(frozen=True)
class ReferenceTables:
    """Draws tables of N objects and P columns."""

    #: (N, P) normal scores with mean 0 and variance 1 in each column.
    latent: Floats
    #: (N, P) each column's values in the order of the latent scale, and then NaN.
    quantiles: Floats
    #: (P,) columns that take only the values listed, and none in between.
    discrete: Bools
    #: (N, P)
    missing: Bools

    def draw(self, generator: np.random.Generator) -> Floats:
        counts = (~self.missing).sum(axis=0)
        rank = self._shares(generator) * counts - 0.5
        rank = np.clip(np.where(self.discrete, np.rint(rank), rank), 0, np.maximum(counts - 1, 0))
        below, above = (
            np.take_along_axis(self.quantiles, whole(rank).astype(np.int64), axis=0)
            for whole in (np.floor, np.ceil)
        )
        return np.where(self.missing, np.nan, below + (rank % 1) * (above - below))

    def _shares(self, generator: np.random.Generator) -> Floats:
        """Return (N, P) values that are uniform in each column, and correlated as the table."""
        rotated = _rotated(self.latent, generator)
        # Some objects are extreme on everything at once. The rotation evens that out, so give the
        # rows back as much variation in length as they have lost.
        had, has = _log_lengths(self.latent), _log_lengths(rotated)
        lost = max(1 - has.var() / had.var(), 0) if had.var() else 0
        scales = np.exp(np.sqrt(lost) * shuffled(had - had.mean(), generator))
        grid = np.linspace(-8, 8, 641) * scales.max()
        distribution = ndtr(grid[:, None] / scales).mean(axis=1)
        return np.interp(rotated * scales[:, None], grid, distribution)


def fit_reference(
    table: Floats, categorical: Bools, nominal: Bools, generator: np.random.Generator
) -> ReferenceTables:
    """Learn from a table of numbers and category codes. `nominal` categories have no order."""
    missing = np.isnan(table)
    keys = _with_ordered_categories(table, nominal)
    quantiles = np.take_along_axis(table, np.argsort(keys, axis=0), axis=0)
    counts = (~missing).sum(axis=0)
    distinct = 1 + (np.diff(np.sort(table, axis=0), axis=0) > 0).sum(axis=0)
    for column in np.flatnonzero(~categorical & (distinct > 2)):
        present = slice(counts[column])
        quantiles[present, column] = _unimodal(quantiles[present, column])
    discrete = categorical | (2 * distinct <= counts)
    scores = _normal_scores(keys)
    if discrete.any():
        sorted_keys = np.sort(keys, axis=0)
        scores = _disattenuated(ReferenceTables(scores, sorted_keys, discrete, missing), generator)
    return ReferenceTables(scores, quantiles, discrete, missing)


def _rotated(scores: Floats, generator: np.random.Generator) -> Floats:
    """Apply a random rotation of the objects that keeps the columns centred."""
    size, fixed = len(scores), _centred_basis(len(scores))
    random, triangle = np.linalg.qr(generator.normal(size=(size - 1, size - 1)))
    return fixed @ ((random * np.sign(triangle.diagonal())) @ (fixed.T @ scores))


@lru_cache(maxsize=1)
def _centred_basis(size: int) -> Floats:
    """Return (N, N - 1) orthonormal columns that each sum to 0."""
    return np.linalg.qr(np.hstack([np.ones((size, 1)), np.eye(size, size - 1)]))[0][:, 1:]


def _log_lengths(scores: Floats) -> Floats:
    # The 1 keeps rows that happen to lie near the centre from counting as unusual.
    return np.log(1 + np.square(scores).sum(axis=1)) / 2


def _standardised(scores: Floats) -> Floats:
    centred = scores - scores.mean(axis=0)
    spread = centred.std(axis=0)
    return np.divide(centred, spread, out=np.zeros(scores.shape), where=spread > 1e-12)


def _normal_scores(table: Floats) -> Floats:
    """Return the normal quantiles of the mid-ranks, with the mean for a missing value."""
    missing = np.isnan(table)
    ranks = rankdata(np.where(missing, np.inf, table), axis=0)
    shares = np.where(missing, 0.5, (ranks - 0.5) / np.maximum((~missing).sum(axis=0), 1))
    return _standardised(ndtri(shares))


def _with_ordered_categories(table: Floats, nominal: Bools) -> Floats:
    """Recode nominal categories by their order on the first principal component."""
    keys = table.copy()
    for _ in range(_ROUNDS * bool(nominal.any())):
        component = np.linalg.svd(_normal_scores(keys), full_matrices=False)[0][:, 0]
        for column in np.flatnonzero(nominal):
            present = ~np.isnan(table[:, column])
            codes = np.unique(table[present, column], return_inverse=True)[1]
            means = np.bincount(codes, component[present]) / np.bincount(codes)
            keys[present, column] = rankdata(means, "ordinal")[codes]
    return keys


def _disattenuated(reference: ReferenceTables, generator: np.random.Generator) -> Floats:
    """Strengthen the correlations by as much as cutting into categories will weaken them.

    Very strong ones split the categories' patterns into two camps. Those are groups, which a
    reference must not have, so the strengthening stops short of that.
    """
    left, wanted, right = np.linalg.svd(reference.latent, full_matrices=False)
    strengths, accepted, trial = wanted, reference.latent, reference
    for _ in range(_ROUNDS + 1):
        drawn = [_normal_scores(trial.draw(generator)) for _ in range(_ROUNDS)]
        first_component = np.concatenate(drawn) @ right[0]
        if not _can_have_one_mode(first_component):
            break
        accepted = trial.latent
        found = np.mean([np.linalg.svd(each, compute_uv=False) for each in drawn], axis=0)
        # A rare category can be absent from the draws. Its direction must not grow without bound.
        strengths = strengths * np.minimum(wanted / np.maximum(found, 1e-6), 1.5)
        trial = replace(reference, latent=_standardised((left * strengths) @ right))
    return accepted


def _can_have_one_mode(values: Floats) -> bool:
    """Tell whether values are at least as peaked as uniform ones, allowing for their skewness."""
    scores = _standardised(values)
    return bool(np.mean(scores**4) - np.mean(scores**3) ** 2 >= _UNIFORM_KURTOSIS)


def _unimodal(ordered: Floats) -> Floats:
    """Move sorted values so that their density falls on both sides of one mode. Ties stay."""
    values, codes, counts = np.unique(ordered, return_inverse=True, return_counts=True)
    # The room for each object between two distinct values is the inverse of the density there.
    objects_between = (counts[:-1] + counts[1:]) / 2
    room = np.diff(values) / objects_between
    half = len(ordered) // 2
    mode = codes[np.argmin(ordered[half:] - ordered[:-half]) + half // 2]
    for side, increasing in ((slice(mode), False), (slice(mode, None), True)):
        if len(room[side]):
            fit = isotonic_regression(
                room[side], weights=objects_between[side], increasing=increasing
            )
            room[side] = fit.x
    return (values[0] + np.append(0, np.cumsum(room * objects_between)))[codes]
