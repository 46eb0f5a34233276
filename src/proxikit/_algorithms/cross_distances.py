"""Distances from the rows of one table to those of another, with the digits of `pairwise`."""

import numpy as np

from proxikit._algorithms.distances import METRICS, add_column, finish_distance
from proxikit._algorithms.gower import CodedColumns, compare_objects
from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

# Not a power of two, at which a tile's rows would compete for the same lines of the cache.
_TILE = 176
_SUMS = ("euclidean", "sqeuclidean", "manhattan")


def cross_distances(left: Floats, right: Floats, metric: str, power: float = 2.0) -> Floats:
    """Return the (A, B) distances by one of `distances.METRICS`, with its rule for NaN."""
    out = np.empty((len(left), len(right)))
    work = out.size * left.shape[1]
    if metric in _SUMS and not (np.isnan(left.sum()) or np.isnan(right.sum())):
        form = metric != "manhattan", metric == "euclidean"
        for_rows(_complete_rows, len(right), left, right, *form, out, work=work)
    else:
        code = METRICS.index(metric)
        for_rows(_any_rows, len(right), left, right, code, power, out, work=4 * work)
    return out


def cross_gower(left: Floats, right: Floats, kinds: Ints, weights: Floats) -> Floats:
    """Return Gower's (A, B) dissimilarities. `kinds` and `weights` are as in `CodedColumns`."""
    out = np.empty((len(left), len(right)))
    work = 2 * out.size * left.shape[1]
    for_rows(_gower_rows, len(right), left, right, kinds, weights, out, work=work)
    return out


@kernel
def _transpose(rows: Floats, first: int, count: int, tile: Floats) -> None:
    for j in range(count):
        for column in range(rows.shape[1]):
            tile[column, j] = rows[first + j, column]


@kernel
def _complete_rows(
    start: int, stop: int, left: Floats, right: Floats, squared: bool, rooted: bool, out: Floats
) -> None:
    width = left.shape[1]
    padded = width + -width % 4
    tile, own, sums = np.zeros((padded, _TILE)), np.zeros(padded), np.zeros(_TILE)
    for first in range(start, stop, _TILE):
        count = min(_TILE, stop - first)
        _transpose(right, first, count, tile)
        for i in range(len(left)):
            for k in range(width):
                own[k] = left[i, k]
            for j in range(count):
                sums[j] = 0.0
            # Four columns a pass, so that the sums go through memory a quarter as often.
            for k in range(0, padded, 4):
                a, b, c, d = own[k], own[k + 1], own[k + 2], own[k + 3]
                if squared:
                    for j in range(count):
                        total = sums[j] + (tile[k, j] - a) ** 2 + (tile[k + 1, j] - b) ** 2
                        sums[j] = total + (tile[k + 2, j] - c) ** 2 + (tile[k + 3, j] - d) ** 2
                else:
                    for j in range(count):
                        total = sums[j] + abs(tile[k, j] - a) + abs(tile[k + 1, j] - b)
                        sums[j] = total + abs(tile[k + 2, j] - c) + abs(tile[k + 3, j] - d)
            target = out[i, first : first + count]
            for j in range(count):
                target[j] = np.sqrt(sums[j]) if rooted else sums[j]


@kernel
def _any_rows(
    start: int, stop: int, left: Floats, right: Floats, code: int, power: float, out: Floats
) -> None:
    width = left.shape[1]
    tile, sums, counts = np.empty((width, _TILE)), np.empty(_TILE), np.empty(_TILE)
    for first in range(start, stop, _TILE):
        count = min(_TILE, stop - first)
        _transpose(right, first, count, tile)
        for i in range(len(left)):
            for j in range(count):
                sums[j] = counts[j] = 0.0
            for k in range(width):
                add_column(left[i, k], tile[k, :count], code, power, sums, counts)
            for j in range(count):
                out[i, first + j] = finish_distance(sums[j], counts[j], width, code, power)


@kernel
def _gower_rows(
    start: int, stop: int, left: Floats, right: Floats, kinds: Ints, weights: Floats, out: Floats
) -> None:
    # The tile's last place is for the row that the others are compared with.
    tile, scratch = np.empty((left.shape[1], _TILE + 1)), np.empty((2, _TILE))
    columns = CodedColumns(tile, kinds, weights)
    for first in range(start, stop, _TILE):
        count = min(_TILE, stop - first)
        _transpose(right, first, count, tile)
        for i in range(len(left)):
            for k in range(left.shape[1]):
                tile[k, _TILE] = left[i, k]
            compare_objects(columns, _TILE, 0, 0.0, scratch, out[i, first : first + count])
