"""CLARA: PAM on samples, of which the one whose medoids suit the whole table wins."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.medoids.pam import first_appearances, search_medoids
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._base.compile import kernel
from proxikit._base.condensed import empty_condensed, row_start
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

METRICS = ("euclidean", "manhattan", "jaccard")
_EUCLIDEAN, _MANHATTAN, _JACCARD = range(3)
# Jaccard's distance takes larger values for presences.
_PRESENT = 0.9


class BookGenerator:
    """Kaufman and Rousseeuw's congruential generator, which starts alike in every run."""

    PERIOD = 2**16

    def __init__(self) -> None:
        self._state = 0

    def uniform(self, size: int) -> Floats:
        draws = np.empty(size)
        for at in range(size):
            draws[at] = self._state = (5761 * self._state + 999) % self.PERIOD
        return draws / self.PERIOD


class BestSample(NamedTuple):
    #: The sample in ascending order, and its condensed distances.
    sample: Ints
    sample_distances: Floats
    #: Its medoids and all objects. Clusters are numbered as they first appear.
    run: MedoidRun


class SampledTable(NamedTuple):
    """A table of shape (N, P) with NaN where values are missing, and how to compare its rows."""

    x: Floats
    metric: str
    #: Scale an incomplete sum up to all columns. R before 2016 scaled it down.
    scale_up: bool = True

    def best_sample(
        self,
        count: int,
        samples: int,
        sample_size: int,
        uniform: Callable[[int], Floats],
        like_pam: bool,
    ) -> BestSample | None:
        """Return the best of the samples, or None if missing values spoil them all."""
        size, best = len(self.x), None
        require_memory(
            32 * count * size,
            f"CLARA with {count:,} medoids on {size:,} objects",
            "Ask for fewer clusters, or use large.kmedoids",
        )
        with progress("Samples", samples) as advance:
            for _ in range(samples if sample_size < size else 1):
                kept: list[int] = [] if best is None else best.run.medoids.tolist()
                sample = _draw_sample(size, sample_size, kept, uniform)
                found = self._try_sample(sample, count, "clara_like_pam" if like_pam else "clara")
                if found is not None and (best is None or found.run.total < best.run.total):
                    best = found
                advance()
        return best

    def final_clusters(self, best: BestSample) -> Ints:
        """Assign each object to its nearest medoid. As in R, a tie goes to the first cluster."""
        if self.metric == "jaccard":
            return best.run.clusters
        sums = self._to_medoids(best.run.medoids)
        return _nearest(np.sqrt(sums) if self.metric == "euclidean" else sums, best.run.medoids)

    def pairs(self) -> Floats:
        """Return the condensed distances of all rows: NaN for a pair with no column in common."""
        code, pairs = METRICS.index(self.metric), empty_condensed(len(self.x), "CLARA's sample")
        work = 4 * len(pairs) * self.x.shape[1]
        for_rows(_pairs, len(self.x), self.x, code, pairs, work=work, triangle=True)
        return pairs

    def _try_sample(self, sample: Ints, count: int, variant: str) -> BestSample | None:
        pairs = self._replace(x=self.x[sample]).pairs()
        if np.isnan(pairs).any():
            return None
        medoids = np.sort(sample[search_medoids(pairs, count, variant).medoids])
        to_medoids = self._to_medoids(medoids)
        nearest = _nearest(to_medoids, medoids)
        distances = to_medoids[np.arange(len(nearest)), nearest]
        if np.isinf(distances).any():
            return None
        distances = np.sqrt(distances) if self.metric == "euclidean" else distances
        order, total = first_appearances(nearest), float(distances.cumsum()[-1])
        nearest = np.argsort(order)[nearest]
        return BestSample(sample, pairs, MedoidRun(medoids[order], nearest, distances, total))

    def _to_medoids(self, medoids: Ints) -> Floats:
        """Return, in shape (N, k), the distances to the medoids: squared, if Euclidean.

        A medoid with nothing in common is infinitely far.
        """
        code, (size, width) = METRICS.index(self.metric), self.x.shape
        sums, shared = np.empty((2, size, len(medoids)))
        work = 4 * self.x.size * len(medoids)
        for_rows(_to_medoids, size, self.x, medoids, code, sums, shared, work=work)
        if code != _JACCARD:  # That is a share already, whatever is missing.
            some = np.maximum(shared, 1)
            sums *= width / some if self.scale_up else some / width
        return np.where(shared > 0, sums, np.inf)


def _nearest(to_medoids: Floats, medoids: Ints) -> Ints:
    nearest = to_medoids.argmin(axis=1)
    nearest[medoids] = np.arange(len(medoids))
    return nearest


def _draw_sample(
    size: int, sample_size: int, kept: list[int], uniform: Callable[[int], Floats]
) -> Ints:
    """Draw a sample that includes `kept`. For more than half, draw those to leave out."""
    inverted = size < 2 * sample_size
    wanted = size - sample_size if inverted else sample_size
    drawn, barred = (set(), set(kept)) if inverted else (set(kept), set())
    while len(drawn) < wanted:
        drawn |= set((size * uniform(wanted - len(drawn))).astype(np.int64).tolist()) - barred
    chosen = np.array(sorted(drawn), dtype=np.int64)
    return np.delete(np.arange(size), chosen) if inverted else chosen


@kernel(inline=True)
def _terms(x: Floats, i: int, j: int, code: int) -> tuple[float, float]:
    """Return the sum of two rows' terms, or Jaccard's distance, and how many columns both have."""
    total = shared = either = 0.0
    for column in range(x.shape[1]):
        a, b = x[i, column], x[j, column]
        if not np.isnan(a - b):
            shared += 1
            if code == _JACCARD:
                total += min(a, b) > _PRESENT
                either += max(a, b) > _PRESENT
            else:
                total += (a - b) ** 2 if code == _EUCLIDEAN else abs(a - b)
    return (1 - total / either if either else total), shared


@kernel
def _pairs(start: int, stop: int, x: Floats, code: int, out: Floats) -> None:
    size, width = x.shape
    for i in range(start, stop):
        for j in range(i + 1, size):
            total, shared = _terms(x, i, j, code)
            total *= np.float64(width) / shared if code != _JACCARD or shared == 0 else 1.0
            out[row_start(size, i) + j - i - 1] = np.sqrt(total) if code == _EUCLIDEAN else total


@kernel
def _to_medoids(
    start: int, stop: int, x: Floats, medoids: Ints, code: int, sums: Floats, shared: Floats
) -> None:
    for i in range(start, stop):
        for at in range(len(medoids)):
            sums[i, at], shared[i, at] = _terms(x, i, medoids[at], code)
