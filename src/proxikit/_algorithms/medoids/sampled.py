"""k-medoids from samples: FasterPAM on a few rows, then swaps that are judged on many.

A round nominates some candidates, above all the most central members of each cluster, and works
out in one pass over the rows what swapping each for each medoid would change.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.large.distances import Rows
from proxikit._algorithms.medoids.pam import search_medoids
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

#: The starts are improved and compared on at most this many rows.
TRIAL_ROWS = 20_000
# A round's candidates for each medoid: central members, and objects that are served badly.
_CENTRAL, _REMOTE = 6, 4
# The search for central members begins with this many references. Each stage keeps one
# contender in `_THINNING`, and triples the references.
_FIRST_REFERENCES, _THINNING = 16, 5
# Relative to the total: a round that gains less is the last, and a swap must gain more.
_ROUND_GAIN, _SWAP_GAIN = 2e-4, 1e-12


class NearestMedoids(NamedTuple):
    """For each object, the places of its two nearest medoids, and its distances to them."""

    slot: Ints
    runner_up: Ints
    first: Floats
    second: Floats

    def part(self, span: slice) -> "NearestMedoids":
        """Return views of the entries for a run of objects."""
        return NearestMedoids(
            self.slot[span], self.runner_up[span], self.first[span], self.second[span]
        )


class SampledSearch(NamedTuple):
    """The settings of a search. `advance` is called after each block of work."""

    sample_size: int
    max_rounds: int
    rng: np.random.Generator
    advance: Callable[[], None]

    def from_samples(self, rows: Rows, count: int, starts: int) -> MedoidRun:
        """Return the best of several runs, each from FasterPAM's medoids of a fresh sample."""
        runs = []
        for _ in range(starts):
            sample = sample_of(rows.size, self.sample_size, self.rng)
            square = rows.among(sample)
            square[np.isnan(square)] = np.nanmax(square)
            start = self.rng.choice(len(sample), count, replace=False)
            if count < len(sample):
                start = search_medoids(square, count, "faster", start, persist=True).medoids
            runs.append(self.improved(rows, sample[start]))
        return min(runs, key=lambda run: run.total)

    def improved(self, rows: Rows, medoids: Ints) -> MedoidRun:
        """Swap medoids for better objects, in rounds, until a round gains little."""
        state = _Refinement(_comparable(rows, medoids, self.rng), medoids.copy(), self.advance)
        for rounds in range(1, self.max_rounds + 1):
            before = state.total
            if before > 0:
                state.try_swaps(self._candidates(state))
            if before - state.total <= _ROUND_GAIN * before:
                return state.run(rounds, converged=True)
        return state.run(self.max_rounds, converged=False)

    def _candidates(self, state: "_Refinement") -> Ints:
        count, near = len(state.medoids), state.near
        central = [self._central(state.rows, members) for members in members_of(near.slot, count)]
        # Drawn in proportion to their distances, they find groups that the sample missed.
        spots = self.rng.random(_REMOTE * count) * state.total
        remote = np.searchsorted(np.cumsum(near.first)[:-1], spots, side="right")
        return np.setdiff1d(np.concatenate([*central, remote]), state.medoids)

    def _central(self, rows: Rows, members: Ints) -> Ints:
        """Find members with a small sum of distances to the others, by successive elimination.

        All contenders meet the same references, so that most of the sampling error cancels.
        """
        contenders, sums, references = members, np.zeros(len(members)), _FIRST_REFERENCES
        while len(contenders) > _CENTRAL:
            drawn = members[sample_of(len(members), references, self.rng)]
            for span, block in rows.blocks(drawn, contenders):
                sums[span] += block.sum(axis=0)
                self.advance()
            left = max(len(contenders) // _THINNING, _CENTRAL)
            kept = np.flatnonzero(sums <= np.partition(sums, left)[left])
            kept = np.sort(kept[np.argsort(sums[kept], kind="stable")[:left]])
            contenders, sums, references = contenders[kept], sums[kept], 3 * references
        return contenders


def sample_of(size: int, most: int, rng: np.random.Generator) -> Ints:
    """Draw `most` of `size` objects in ascending order, or take all if there are no more."""
    return np.arange(size) if size <= most else np.sort(rng.choice(size, most, replace=False))


def members_of(clusters: Ints, count: int) -> list[Ints]:
    """Return the objects of each of the clusters 0, 1, ..."""
    order = np.argsort(clusters.astype(np.min_scalar_type(count)), kind="stable")
    return np.split(order, np.cumsum(np.bincount(clusters, minlength=count))[:-1])


def closest(distances: Floats) -> tuple[Ints, Floats]:
    """Return each column's least row, the first of equals, and its value: inf if all are NaN."""
    known = np.where(np.isnan(distances), np.inf, distances)
    return known.argmin(axis=0), known.min(axis=0)


def assign(rows: Rows, medoids: Ints) -> tuple[Ints, Floats]:
    """Return each object's nearest medoid, and its distance: inf if none can be compared."""
    clusters, distances = np.empty(rows.size, np.int64), np.empty(rows.size)
    for span, block in rows.blocks(medoids):
        clusters[span], distances[span] = closest(block)
    clusters[medoids], distances[medoids] = np.arange(len(medoids)), 0.0
    return clusters, distances


def _comparable(rows: Rows, medoids: Ints, rng: np.random.Generator) -> Rows:
    """Put pairs that have no column in common as far apart as any pair of a sample."""
    pilot = np.concatenate([medoids[:100], sample_of(rows.size, 200, rng)])
    far = float(np.nanmax(rows.among(pilot))) or 1.0

    def measure(left: Floats, right: Floats) -> Floats:
        block = rows.measure(left, right)
        return np.where(np.isnan(block), far, block) if np.isnan(block.min()) else block

    return rows._replace(measure=measure)


class _Refinement:
    """The medoids in their slots, each object's nearest two, and the total distance."""

    def __init__(self, rows: Rows, medoids: Ints, advance: Callable[[], None]) -> None:
        self.rows, self.medoids, self.advance = rows, medoids, advance
        self.near = self._nearest(np.arange(rows.size))
        self.total = float(self.near.first.sum())

    def run(self, rounds: int, converged: bool) -> MedoidRun:
        near = self.near
        return MedoidRun(self.medoids, near.slot, near.first, self.total, rounds, converged)

    def try_swaps(self, candidates: Ints) -> None:
        """Try each medoid's best swap, the best first, and make those that still gain."""
        if not candidates.size:
            return
        changes = np.zeros((len(candidates), len(self.medoids)))
        for span, block in self.rows.blocks(candidates):
            near = self.near.part(span)
            for_rows(_add_changes, len(candidates), block, near, changes, work=8 * block.size)
            self.advance()
        best = changes.min(axis=0)
        for slot in np.argsort(best, kind="stable").tolist():
            if best[slot] < -_SWAP_GAIN * self.total:
                self._try_swap(slot, int(candidates[changes[:, slot].argmin()]))

    def _try_swap(self, slot: int, candidate: int) -> None:
        if candidate in self.medoids:
            return
        near = self.near
        to_new = np.concatenate([block[0] for _, block in self.rows.blocks(np.array([candidate]))])
        total = float(
            np.minimum(to_new, np.where(near.slot == slot, near.second, near.first)).sum()
        )
        if total < (1 - _SWAP_GAIN) * self.total:
            self.medoids[slot], self.total = candidate, total
            bereft = np.flatnonzero((near.slot == slot) | (near.runner_up == slot))
            _meet(to_new[None], slot, near)
            for whole, part in zip(near, self._nearest(bereft), strict=True):
                whole[bereft] = part

    def _nearest(self, objects: Ints) -> NearestMedoids:
        slots, distances = np.zeros((2, len(objects)), np.int64), np.full((2, len(objects)), np.inf)
        near = NearestMedoids(slots[0], slots[1], distances[0], distances[1])
        for span, block in self.rows.blocks(self.medoids, objects):
            _meet(block, 0, near.part(span))
            self.advance()
        return near


@kernel
def _meet(block: Floats, top: int, near: NearestMedoids) -> None:
    """Revise `near` for the medoids in slots `top`, `top` + 1, ..., a row of `block` for each."""
    slot, runner_up, first, second = near
    for row in range(len(block)):
        for j in range(block.shape[1]):
            distance = block[row, j]
            if distance < first[j]:
                runner_up[j], second[j] = slot[j], first[j]
                slot[j], first[j] = top + row, distance
            elif distance < second[j]:
                runner_up[j], second[j] = top + row, distance


@kernel
def _add_changes(
    start: int, stop: int, block: Floats, near: NearestMedoids, changes: Floats
) -> None:
    """Add what these objects would gain or lose by each swap, to `changes` (candidates, slots)."""
    slot, _, first, second = near
    orphaned = np.empty(changes.shape[1])
    for candidate in range(start, stop):
        joined = 0.0
        orphaned.fill(0.0)
        for j in range(block.shape[1]):
            distance = block[candidate, j]
            kept = min(distance, first[j])
            joined += kept - first[j]
            orphaned[np.uint64(slot[j])] += min(distance, second[j]) - kept
        for place in range(len(orphaned)):
            changes[candidate, place] += joined + orphaned[place]
