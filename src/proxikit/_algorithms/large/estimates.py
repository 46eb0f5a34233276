"""Silhouettes and stress from samples. Independent batches give the standard errors."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.distances import cross_distances
from proxikit._algorithms.large.distances import Rows, spans
from proxikit._algorithms.medoids.sampled import members_of, sample_of
from proxikit._base.typing import Floats, Ints

BATCHES = 25
# The members of each cluster that a batch's objects are compared with.
_REFERENCES = 1500
# The objects on each side of the pairs of one batch of the stress.
_SIDE = 400


class Estimate(NamedTuple):
    value: float
    #: 0 if nothing was left out.
    error: float


class Widths(NamedTuple):
    overall: Estimate
    #: Shape (k,): each cluster's mean width, and its standard error.
    means: Floats
    errors: Floats


def mean_widths(
    rows: Rows, clusters: Ints, samples: int, rng: np.random.Generator, advance: Callable[[], None]
) -> Widths:
    """Estimate mean silhouette widths from about `samples` objects, or compute them from all.

    `clusters` count from 0 without a gap. Each batch draws from every cluster, by its size.
    """
    groups = members_of(clusters, int(clusters.max()) + 1)
    shares = np.array([len(members) for members in groups]) / rows.size
    exact = rows.size <= samples
    quotas = np.maximum(np.ceil(shares * samples / BATCHES), 2).astype(int)
    batches = []
    for _ in range(1 if exact else BATCHES):
        scored = references = groups
        if not exact:
            scored = [g[sample_of(len(g), n, rng)] for g, n in zip(groups, quotas, strict=True)]
            references = [g[sample_of(len(g), _REFERENCES, rng)] for g in groups]
        objects = np.concatenate(scored)
        widths = _widths(rows, objects, clusters[objects], references, advance)
        batches.append(np.bincount(clusters[objects], widths) / np.bincount(clusters[objects]))
    table = np.column_stack([batches, (np.array(batches) * shares).sum(axis=1)])
    means = table.mean(axis=0)
    errors = np.zeros(len(means)) if exact else table.std(axis=0, ddof=1) / np.sqrt(BATCHES)
    return Widths(Estimate(float(means[-1]), float(errors[-1])), means[:-1], errors[:-1])


def _widths(
    rows: Rows, objects: Ints, own: Ints, references: list[Ints], advance: Callable[[], None]
) -> Floats:
    """Return (b - a) / max(a, b) over the pairs that can be compared: 0 for a lone object."""
    sums, counts = np.zeros((2, len(objects), len(references)))
    for cluster, members in enumerate(references):
        for span, block in rows.blocks(objects, members):
            others = members[span]
            places = np.minimum(np.searchsorted(others, objects), len(others) - 1)
            itself = np.flatnonzero(others[places] == objects)
            block[itself, places[itself]] = np.nan
            absent = np.isnan(block)
            block[absent] = 0.0
            sums[:, cluster] += block.sum(axis=1)
            counts[:, cluster] += len(others) - np.count_nonzero(absent, axis=1)
            advance()
    with np.errstate(invalid="ignore"):
        means, each = sums / counts, np.arange(len(objects))
        within = means[each, own]
        means[each, own] = np.nan
        beside = np.fmin.reduce(means, axis=1)
        return np.nan_to_num((beside - within) / np.maximum(within, beside))


def stress_one(
    rows: Rows,
    points: Floats,
    batches: int,
    rng: np.random.Generator,
    advance: Callable[[], None],
    kappa: float = 1.0,
) -> Estimate:
    """Estimate Stress-1 at the map's best scale. With no more pairs than that, use them all."""
    mapped = Rows(
        points / (np.abs(points).max() or 1.0), partial(cross_distances, metric="euclidean")
    )
    exact = rows.size**2 <= batches * _SIDE**2
    everyone, sums = np.arange(rows.size), []
    for at in spans(rows.size, rows.size) if exact else [None] * batches:
        left, right = (sample_of(rows.size, _SIDE, rng) for _ in "lr") if at is None else (
            everyone[at], everyone
        )  # fmt: skip
        delta, fitted = rows.between(left, right), mapped.between(left, right) ** kappa
        skipped = np.isnan(delta) | (left[:, None] == right)
        delta[skipped] = fitted[skipped] = 0.0
        sums.append([(delta * fitted).sum(), (delta * delta).sum(), (fitted * fitted).sum()])
        advance()
    total = np.sum(sums, axis=0)
    if exact:
        return Estimate(float(_stress_of(total)), 0.0)
    jackknifed = _stress_of((total - sums).T)
    return Estimate(float(_stress_of(total)), float(jackknifed.std() * np.sqrt(batches - 1)))


@np.errstate(invalid="ignore", divide="ignore")
def _stress_of(sums: Floats) -> Floats:
    """Take Σδd, Σδ² and Σd². A map whose points coincide explains nothing."""
    crossed, given, fitted = sums
    return np.sqrt(np.maximum(1 - np.nan_to_num(crossed / given * (crossed / fitted)), 0.0))
