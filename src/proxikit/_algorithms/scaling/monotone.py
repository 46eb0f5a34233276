"""Monotone regression of distances on dissimilarities, under the three rules for ties.

A level is a set of pairs with the same dissimilarity. Level b takes up the places from `bounds[b]`
to `bounds[b + 1]` when the pairs are in order of dissimilarity.
"""

from collections.abc import Callable

import numpy as np

from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

Regression = Callable[[Floats], Floats]

# Up to this length, sorting a level by insertion is quicker than a call of NumPy's sort.
_SHORT = 16


def monotone_regression(delta: Floats, weights: Floats, ties: str) -> Regression:
    """Return the weighted regression, as a function of the distances.

    A pair without weight gets the value of the fitted curve, or 0 if its `delta` is NaN.
    """
    if ties == "primary" and weights.min() == weights.max() > 0:
        return _unweighted_primary(delta)
    return _weighted(delta, weights, ties)


def _weighted(delta: Floats, weights: Floats, ties: str) -> Regression:
    from scipy.optimize import isotonic_regression

    used = np.flatnonzero(weights > 0)
    order = used[np.argsort(delta[used], kind="stable")]
    levels, firsts, counts = np.unique(delta[order], return_index=True, return_counts=True)
    level_of = np.repeat(np.arange(len(levels)), counts)
    ordered_weights = weights[order]
    level_weights = np.add.reduceat(ordered_weights, firsts)
    tied = np.flatnonzero(counts[level_of] > 1)
    # A stable sort of small integers is a radix sort.
    tied_level = level_of[tied].astype(np.min_scalar_type(len(levels)))
    unused = np.flatnonzero((weights == 0) & ~np.isnan(delta))

    def regress(distances: Floats) -> Floats:
        disparities = np.zeros(len(delta))
        if ties == "primary":
            pairs = order.copy()
            by_distance = np.argsort(distances[order[tied]])
            pairs[tied] = order[tied[by_distance[tied_level[by_distance].argsort(kind="stable")]]]
            fitted = isotonic_regression(distances[pairs], weights=weights[pairs]).x
        else:
            pairs, ordered = order, distances[order]
            means = np.add.reduceat(ordered_weights * ordered, firsts) / level_weights
            fitted = isotonic_regression(means, weights=level_weights).x[level_of]
            if ties == "tertiary":
                fitted += ordered - means[level_of]
        disparities[pairs] = fitted
        if unused.size:
            disparities[unused] = np.interp(delta[unused], delta[pairs], fitted)
        return disparities

    return regress


def _unweighted_primary(delta: Floats) -> Regression:
    """Fit tied pairs in order of distance, without finding out which pair stands where.

    Within a level the sorted distances already rise, so only its two ends are pooled, with other
    levels. A pair's fit is therefore its own distance, clipped to the level's first and last fit.
    """
    order = np.argsort(delta)
    starts_level = np.append(True, np.diff(delta[order]) > 0)
    bounds = np.append(np.flatnonzero(starts_level), len(delta))
    level_of = np.empty(len(delta), np.int64)
    level_of[order] = np.cumsum(starts_level) - 1
    tables = _long_levels(bounds)
    sort_work = 80 * sum(places.size for places in tables)

    def sort_tables(start: int, stop: int, ordered: Floats) -> None:
        for places in tables[start:stop]:
            rows = ordered.take(places)
            rows.sort()
            ordered[places] = rows

    def regress(distances: Floats) -> Floats:
        padded, limits = np.empty(len(delta) + 1), np.empty((len(bounds) - 1, 2))
        ordered, padded[-1], work = padded[:-1], np.inf, 10 * len(delta)
        for_rows(_gather_levels, len(limits), distances, order, bounds, ordered, work=work)
        for_rows(sort_tables, len(tables), padded, work=sort_work)
        _fit_level_ends(ordered, bounds, limits)
        for_rows(_clip, len(delta), distances, level_of, limits, ordered, work=work)
        return ordered

    return regress


def _long_levels(bounds: Ints) -> list[Ints]:
    """Return the places of the long levels, a row for each, in tables of about equal lengths.

    NumPy then sorts a table in one call, beside other threads. Rows are filled up with the place
    after the last pair.
    """
    lengths = np.diff(bounds)
    widths, tables = -(-lengths // _SHORT) * _SHORT, []
    for width in np.unique(widths[lengths > _SHORT]):
        levels = np.flatnonzero(widths == width)
        places = bounds[levels, None] + np.arange(width)
        tables.append(np.where(places < bounds[levels + 1, None], places, bounds[-1]))
    return tables


@kernel
def _gather_levels(
    start: int, stop: int, distances: Floats, order: Ints, bounds: Ints, ordered: Floats
) -> None:
    """Put the distances in order of level, and sort those of each short level."""
    for k in range(bounds[start], bounds[stop]):
        ordered[np.uint64(k)] = distances[np.uint64(order[np.uint64(k)])]
    for level in range(start, stop):
        first, end = bounds[level], bounds[level + 1]
        if end - first <= _SHORT:
            for k in range(first + 1, end):
                value, place = ordered[k], k
                while place > first and ordered[place - 1] > value:
                    ordered[place] = ordered[place - 1]
                    place -= 1
                ordered[place] = value


@kernel
def pool_adjacent_violators(values: Floats) -> Floats:
    """Return the sizes of the pools. Their sums overwrite the front of `values`."""
    sums, counts, pools, k = values, np.empty(len(values)), 0, 0
    while k < len(values):
        total, count = values[k], 1.0
        k += 1
        while True:
            while k < len(values) and values[k] * count < total:
                total, count = total + values[k], count + 1
                k += 1
            if pools == 0 or not sums[pools - 1] * count > total * counts[pools - 1]:
                break
            while pools > 0 and sums[pools - 1] * count > total * counts[pools - 1]:
                pools -= 1
                total, count = total + sums[pools], count + counts[pools]
        sums[pools], counts[pools] = total, count
        pools += 1
    return counts[:pools]


@kernel
def _fit_level_ends(values: Floats, bounds: Ints, limits: Floats) -> None:
    """Put each level's first and last fit in `limits`, (levels, 2). `values` are overwritten."""
    sums, counts = values, pool_adjacent_violators(values)
    pool, pool_end = 0, counts[0]
    for level in range(len(limits)):
        for side in range(2):
            while pool_end <= bounds[level + side] - side:
                pool += 1
                pool_end += counts[pool]
            limits[level, side] = sums[pool] / counts[pool]


@kernel
def _clip(
    start: int, stop: int, distances: Floats, level_of: Ints, limits: Floats, out: Floats
) -> None:
    for k in range(np.uint64(start), np.uint64(stop)):
        level = np.uint64(level_of[k])
        out[k] = min(max(distances[k], limits[level, 0]), limits[level, 1])
