"""The four k-medoids methods of R's kmed, on its paths.

`square` is the (N, N) matrix of distances, and `count` the number of clusters. With `distinct`,
medoids that are at distance 0 from each other are replaced, which kmed does not do.
"""

from functools import cache

import numpy as np

from proxikit._algorithms import long_double
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._algorithms.medoids.steps import (
    EPSILON,
    Assignment,
    MedoidFinder,
    assign,
    coincident,
    separate,
    total_of,
)
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.threads import thread_count, thread_map
from proxikit._base.typing import Floats, Ints

# While medoids are still being added, each refinement gets this many iterations.
_GROWTH_ITERATIONS = 10
# With fewer objects, a restart spends its time in Python, and threads would only queue.
_WORTH_THREADS = 1000


def alternate(square: Floats, start: Ints, iterations: int, distinct: bool) -> MedoidRun:
    """Assign and update twice, then up to `iterations` times more until the medoids stay put."""
    finder = MedoidFinder(square)

    def step(medoids: Ints) -> tuple[Ints, Assignment, bool]:
        assignment = assign(square, medoids)
        updated = finder.medoids(assignment.clusters, len(medoids))
        return updated, assignment, np.array_equal(updated, medoids)

    medoids, assignment, converged = step(step(start)[0])
    if converged:
        clusters = assignment.clusters if distinct else _first_nearest(square, medoids)
        return MedoidRun(medoids, clusters, assignment.distances, assignment.total, steps=2)
    best, least, steps = medoids, np.inf, 2
    while not converged and steps < iterations + 2:
        updated, assignment, converged = step(medoids)
        # kmed ranks the updated medoids by the total of those that they replace.
        if assignment.total < least:
            best, least = updated, assignment.total
        medoids, steps = updated, steps + 1
    return run_at(square, best, steps, converged)


def run_at(square: Floats, medoids: Ints, steps: int, converged: bool) -> MedoidRun:
    return MedoidRun(medoids, *assign(square, medoids), steps, converged)


def _understated(run: MedoidRun) -> float:
    """Return what kmed takes for the total: after a third step it counts each medoid as -1."""
    return run.total - len(run.medoids) * (run.steps > 2)


def _first_nearest(square: Floats, medoids: Ints) -> Ints:
    """Assign without regard to who is a medoid: of two that coincide, the first takes both."""
    return square[medoids].argmin(axis=0)


def simple_and_fast(
    square: Floats, count: int, iterations: int, distinct: bool, start: Ints | None = None
) -> MedoidRun:
    """Alternate from `start`, or from the most central objects (Park and Jun, 2009)."""
    pool = _by_centrality(square, count) if start is None else start
    fit = alternate(square, _fill_up(square, pool, count)[:count], iterations, distinct)
    return _finish(square, fit, iterations, distinct, repaired=len(pool) < count)


def restarted(
    square: Floats,
    count: int,
    restarts: int,
    iterations: int,
    distinct: bool,
    stream: RandomStream,
) -> MedoidRun:
    """Keep the best of many starts that hold the most central object (Budiaji and Leisch, 2019)."""
    pool = _by_centrality(square, len(square))
    repaired, pool = len(pool) < count, _fill_up(square, pool, count)
    batch = thread_count() if len(square) >= _WORTH_THREADS else 1

    def draw() -> Ints:
        nonlocal repaired
        others = _as_r_samples(pool[1:])
        start = np.append(pool[0], others[stream.choose(len(others), count - 1)])
        if len(set(start)) < count:
            start, repaired = pool[:count], True
        return start

    fits: list[MedoidRun] = []
    with progress("Restarts", -(-restarts // batch)) as advance:
        for done in range(0, restarts, batch):
            starts = [draw() for _ in range(min(batch, restarts - done))]
            fits += thread_map(lambda start: alternate(square, start, iterations, distinct), starts)
            kmeds = min(fits, key=_understated)
            best = min(fits, key=lambda fit: (fit.total, _understated(fit)))
            fits = [kmeds, best]
            advance()
    # Of runs that are equally good, kmed's choice is kept, and with it the clusters' numbers.
    overlooked = best.total < kmeds.total * (1 - len(square) * EPSILON)
    chosen = _finish(square, best if overlooked else kmeds, iterations, distinct, repaired)
    return chosen._replace(overlooked=overlooked)


def increasing(
    square: Floats, count: int, stretch: float, iterations: int, distinct: bool
) -> MedoidRun:
    """Add medoids one at a time, each far from an earlier one but no outlier (Yu et al., 2018)."""
    mean_distances = long_double.column_totals(square) / max(len(square) - 1, 1)
    pool = _by_centrality(square, len(square))
    # R numbers the most central object among those that it kept, not among all.
    start = medoids = np.array([np.count_nonzero(pool < pool[0])])
    repaired = False
    with progress("Adding medoids", count - 1) as advance:
        while len(start) < count:
            if len(start) > 1:
                medoids = alternate(square, start, _GROWTH_ITERATIONS, distinct).medoids
            free = _all_but(len(square), medoids)
            added = _farthest_admitted(square, medoids, free, mean_distances, stretch)
            if added is None:  # Take the first that a wider stretch would admit.
                added, repaired = free[mean_distances[free].argmin()], True
            start = np.append(medoids, added)
            advance()
    if count <= 2:
        start = alternate(square, start, _GROWTH_ITERATIONS, distinct).medoids
    return _finish(
        square, alternate(square, start, iterations, distinct), iterations, distinct, repaired
    )


def _farthest_admitted(
    square: Floats, medoids: Ints, free: Ints, mean_distances: Floats, stretch: float
) -> int | None:
    choice, reach = None, -1.0
    for medoid in medoids:
        admitted = free[mean_distances[free] <= mean_distances[medoid] * stretch]
        if admitted.size and (distances := square[medoid, admitted]).max() > reach:
            choice, reach = admitted[distances.argmax()], distances.max()
    return choice


def ranked(
    square: Floats,
    count: int,
    group_size: int,
    iterations: int,
    distinct: bool,
    stream: RandomStream,
    start: Ints | None = None,
) -> MedoidRun:
    """Move each medoid to the most hostile of its nearest objects (Zadegan et al., 2013)."""

    @cache
    def doubled_ranks(i: int) -> np.ndarray:
        """Rank all objects by distance from `i`. Doubled, the mean ranks of ties are whole."""
        order = square[i].argsort()
        ordered, ranks = square[i, order], np.empty(len(square), dtype=np.int32)
        edges = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
        ranks[order] = np.repeat(edges[1:] + edges[:-1], edges[1:] - edges[:-1])
        return ranks

    @cache
    def neighbourhood(medoid: int) -> tuple[Ints, int]:
        """Return a medoid's group, and the member whose ranks of the group have the largest sum."""
        row = square[medoid]
        near = np.flatnonzero(row <= np.partition(row, group_size - 1)[group_size - 1])
        group = near[row[near].argsort(kind="stable")[:group_size]]
        hostility = [doubled_ranks(i)[group].sum() for i in group.tolist()]
        return group, int(group[np.argmax(hostility)])

    medoids = np.sort(stream.choose(len(square), count)) if start is None else start
    repaired = converged = False
    with progress("Ranked k-medoids", iterations) as advance:
        for _ in range(iterations):
            groups, successors = zip(*map(neighbourhood, medoids.tolist()), strict=True)
            converged = set(successors) == set(medoids.tolist())
            medoids = np.array(sorted(set(successors)))
            if lacking := count - len(medoids):
                pool = _as_r_samples(_all_but(len(square), np.concatenate(groups)))
                if len(pool) < lacking:
                    pool, repaired = _all_but(len(square), medoids), True
                medoids = np.sort(np.append(medoids, pool[stream.choose(len(pool), lacking)]))
            advance()
    if distinct and coincident(square, medoids).size:
        medoids, repaired = np.sort(separate(square, medoids)), True
    run = run_at(square, medoids, iterations, converged)
    return run._replace(clusters=_first_nearest(square, medoids), repaired=repaired)


def _all_but(size: int, excluded: Ints) -> Ints:
    return np.delete(np.arange(size), excluded)


def _as_r_samples(pool: Ints) -> Ints:
    """Return the pool that R draws from: it reads a single number as the end of a range."""
    return np.arange(pool[0] + 1) if len(pool) == 1 else pool


def _by_centrality(square: Floats, needed: int) -> Ints:
    """Order the objects by their total distance, keeping only the first of any with equal totals.

    The first `needed` are R's. Quick sums settle them unless two are within rounding.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        sums = square @ np.ones(len(square))
        order = sums.argsort()
        leading = sums[order[: needed + 1]]
        if (np.diff(leading) > 2 * len(square) * EPSILON * leading[1:]).all():
            return order
    shares = long_double.column_totals(square, total_of(square.ravel()) or 1.0)
    return np.unique(shares, return_index=True)[1]


def _fill_up(square: Floats, objects: Ints, count: int) -> Ints:
    """Extend `objects` to at least `count`. In symmetric data, distinct objects share a total."""
    if len(objects) >= count:
        return objects
    return separate(square, np.append(objects, np.full(count - len(objects), objects[0])))


def _finish(
    square: Floats, fit: MedoidRun, iterations: int, distinct: bool, repaired: bool
) -> MedoidRun:
    """Run again from separated medoids if two of them coincide."""
    if not (distinct and coincident(square, fit.medoids).size):
        return fit._replace(repaired=repaired)
    again = alternate(square, separate(square, fit.medoids), iterations, distinct)
    medoids, steps = separate(square, again.medoids), fit.steps + again.steps
    return run_at(square, medoids, steps, again.converged)._replace(repaired=True)
