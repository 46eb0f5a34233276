"""Score every candidate clustering on subsamples, and on reference data without groups."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.assessment.consensus import (
    Replicate,
    consensus_clusters,
    consensus_score,
    count_co_membership,
    monte_carlo_p,
)
from proxikit._algorithms.assessment.reference import fit_reference
from proxikit._algorithms.assessment.separation import separation
from proxikit._base.dist import Dist
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats, Ints
from proxikit._data.table import Table
from proxikit._models.assessment.methods import ClusteringMethod
from proxikit._models.assessment.resampling import fit_each

SUBSAMPLE_SHARE = 0.8


class _Fit(NamedTuple):
    """One method on one subsample, for each of K numbers of clusters."""

    clusters: list[Ints]
    #: (K,) each
    silhouette: Floats
    dispersion: Floats
    distances: Dist


class Candidate(NamedTuple):
    """One method with one number of clusters."""

    method: int
    k: int
    replicates: list[Replicate]
    clusters: Ints
    consensus: float
    silhouette: float
    #: Means over the reference tables, and NaN without any.
    reference_silhouette: float
    reference_distance: float
    dispersion_z: float

    @property
    def score(self) -> float:
        """The silhouette beyond that of no groups, discounted by how far the subsamples differ."""
        return (self.silhouette - np.nan_to_num(self.reference_silhouette)) * max(self.consensus, 0)


@dataclass(frozen=True)
class Evidence:
    candidates: list[Candidate]
    p_value: float | None
    #: For each method, the (N, N) mean dissimilarities over the subsamples. NaN if never drawn.
    distances: list[Floats]


def gather_evidence(
    data: Table | Dist,
    methods: Sequence[ClusteringMethod],
    counts: Sequence[int],
    subsamples: int,
    references: int,
    stream: RandomStream,
) -> Evidence:
    """Fit each method to the same subsamples, and to as large parts of the same references."""
    size = len(data)
    drawn = [
        np.sort(stream.choose(size, subsample_size(size))) for _ in range(subsamples + references)
    ]
    generator = stream.spawn()
    seeds = generator.integers(2**63, size=len(drawn))
    if references and isinstance(data, Table):
        nominal = data.columns_of("nominal", "logical")
        reference = fit_reference(data.values, data.columns_of(), nominal, generator)

    def fit(number: int, own: RandomStream) -> list[_Fit]:
        part = data.take(drawn[number])
        if number >= subsamples and isinstance(part, Table):
            values = reference.draw(np.random.default_rng(seeds[number]))
            part = replace(part, values=values[drawn[number]])
        return [_measure(method, part, counts, own) for method in methods]

    fits = fit_each(fit, range(len(drawn)), stream, "Subsamples")
    # (tables, candidates), with the candidates by method and then by count.
    silhouette = np.array([np.concatenate([each.silhouette for each in row]) for row in fits])
    dispersion = np.array([np.concatenate([each.dispersion for each in row]) for row in fits])
    distance = np.repeat(
        [[each.distances.values.mean() for each in row] for row in fits], len(counts), axis=1
    )
    observed, chance = dispersion[:subsamples].mean(axis=0), dispersion[subsamples:]
    beside = np.full((3, len(observed)), np.nan)
    if references:
        z = (observed - chance.mean(axis=0)) / np.maximum(chance.std(axis=0, ddof=1), 1e-12)
        beside[:] = silhouette[subsamples:].mean(axis=0), distance[subsamples:].mean(axis=0), z

    candidates = []
    for at, (method, cut) in enumerate(np.ndindex(len(methods), len(counts))):
        replicates = [Replicate(drawn[i], fits[i][method].clusters[cut]) for i in range(subsamples)]
        together = count_co_membership(replicates, size)
        clusters = consensus_clusters(together, counts[cut])
        figures = consensus_score(together, clusters), silhouette[:subsamples, at].mean()
        candidates.append(
            Candidate(method, counts[cut], replicates, clusters, *figures, *beside[:, at])
        )
    averages = [
        _mean_distances([row[method].distances for row in fits[:subsamples]], drawn, size)
        for method in range(len(methods))
    ]
    return Evidence(candidates, monte_carlo_p(observed, chance) if references else None, averages)


def _mean_distances(distances: Sequence[Dist], drawn: Sequence[Ints], size: int) -> Floats:
    totals, times = np.zeros((2, size, size))
    for d, objects in zip(distances, drawn, strict=False):
        totals[np.ix_(objects, objects)] += np.asarray(d)
        times[np.ix_(objects, objects)] += 1
    return np.divide(totals, times, out=np.full(totals.shape, np.nan), where=times > 0)


def subsample_size(size: int) -> int:
    return int(SUBSAMPLE_SHARE * size)


def _measure(
    method: ClusteringMethod, data: Table | Dist, counts: Sequence[int], stream: RandomStream
) -> _Fit:
    distances, clusterings = method.fit(data, counts, stream)
    square = np.asarray(distances)
    measured = [separation(square, clusters) for clusters in clusterings]
    return _Fit(
        clusterings,
        np.array([each.widths.mean() for each in measured]),
        np.array([each.log_dispersion_ratio for each in measured]),
        distances,
    )
