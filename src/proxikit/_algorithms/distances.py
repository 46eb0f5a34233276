"""Distances between the rows of a table.

Each pair's terms are added in column order and never fused, so the results are R's to the last
bit, and ties fall as they do there. The speed comes from computing many pairs side by side.
"""

import numpy as np

from proxikit._algorithms.tiles import TILE, Pairs, fill_pairs, load_tile, target_of
from proxikit._base.arrays import kernel_ready
from proxikit._base.compile import kernel
from proxikit._base.condensed import row_start
from proxikit._base.typing import Floats

METRICS = ("euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski", "sqeuclidean")
_EUCLIDEAN, _MAXIMUM, _MANHATTAN, _CANBERRA, _BINARY, _MINKOWSKI, _SQUARED = range(len(METRICS))
_LEAST_EXACT_POWER = 1e-290
_TINY = float(np.finfo(float).tiny)


def pairwise(x: Floats, metric: str = "euclidean", power: float = 2.0) -> Floats:
    """Return the condensed distances between the rows of `x`, by one of `METRICS`.

    A column with NaN in either row is left out, and a sum is scaled up to the full number of
    columns. A pair with no usable column gets NaN. `power` is Minkowski's exponent.
    """
    out = cross_distances(kernel_ready(x), None, metric, power)
    if metric in ("euclidean", "minkowski"):
        _redo_underflows(x, 2.0 if metric == "euclidean" else power, out)
    return out


def cross_distances(left: Floats, right: Floats | None, metric: str, power: float = 2.0) -> Floats:
    """Return the (A, B) distances between two sets of rows, by the rules of `pairwise`."""
    code = METRICS.index(metric)
    has_gaps = np.isnan(left).any() or (right is not None and np.isnan(right.sum()))
    if code in (_EUCLIDEAN, _MANHATTAN, _SQUARED) and not has_gaps:
        return fill_pairs(_complete_rows, left, right, code)
    return fill_pairs(_any_rows, left, right, code, power, cost=40 if code == _MINKOWSKI else 4)


def _redo_underflows(x: Floats, power: float, out: Floats) -> None:
    """Compute again the distances whose powers may have vanished, as m (Σ (d / m)^p)^(1/p).

    Here d are a pair's absolute differences, and m is the largest of them.
    """
    size, width = x.shape
    limit = _LEAST_EXACT_POWER ** (1 / power)
    # Two different numbers are at least 2^-53 of the smaller one apart.
    if not ((np.abs(x) < limit * 2.0**53) & (x != 0)).any():
        return
    for i in range(size - 1):
        row = out[row_start(size, i) :][: size - 1 - i]
        if (close := np.flatnonzero(row < limit)).size:
            differences = np.abs(x[i + 1 + close] - x[i])
            largest = np.fmax.reduce(differences, axis=1, keepdims=True)
            terms = (differences / np.where(largest > 0, largest, 1)) ** power
            row[close] = largest[:, 0] * (width * np.nanmean(terms, axis=1)) ** (1 / power)


@kernel
def _complete_rows(start: int, stop: int, pairs: Pairs, code: int) -> None:
    width, length = pairs.left.shape[1], min(TILE, stop - start)
    padded = width + -width % 4
    tile, own, sums = np.zeros((padded, length)), np.zeros(padded), np.zeros(length)
    for first in range(start, stop, TILE):
        count = min(TILE, stop - first)
        for i in range(load_tile(pairs, first, count, tile)):
            for k in range(width):
                own[k] = pairs.left[i, k]
            for j in range(count):
                sums[j] = 0.0
            # Four columns a pass, so that the sums go through memory a quarter as often.
            for k in range(0, padded, 4):
                a, b, c, d = own[k], own[k + 1], own[k + 2], own[k + 3]
                if code == _MANHATTAN:
                    for j in range(count):
                        total = sums[j] + abs(tile[k, j] - a) + abs(tile[k + 1, j] - b)
                        sums[j] = total + abs(tile[k + 2, j] - c) + abs(tile[k + 3, j] - d)
                else:
                    for j in range(count):
                        total = sums[j] + (tile[k, j] - a) ** 2 + (tile[k + 1, j] - b) ** 2
                        sums[j] = total + (tile[k + 2, j] - c) ** 2 + (tile[k + 3, j] - d) ** 2
            skip, target = target_of(pairs, i, first, count)
            source = sums[skip:]
            for j in range(len(target)):
                target[j] = np.sqrt(source[j]) if code == _EUCLIDEAN else source[j]


@kernel
def _any_rows(start: int, stop: int, pairs: Pairs, code: int, power: float) -> None:
    width, length = pairs.left.shape[1], min(TILE, stop - start)
    tile, sums, counts = np.empty((width, length)), np.empty(length), np.empty(length)
    for first in range(start, stop, TILE):
        count = min(TILE, stop - first)
        for i in range(load_tile(pairs, first, count, tile)):
            skip, target = target_of(pairs, i, first, count)
            for j in range(count):
                sums[j] = counts[j] = 0.0
            for k in range(width):
                _add_column(pairs.left[i, k], tile[k, skip:count], code, power, sums, counts)
            for j in range(len(target)):
                target[j] = _finish_distance(sums[j], counts[j], width, code, power)


@kernel
def _add_column(
    own: float, others: Floats, code: int, power: float, sums: Floats, counts: Floats
) -> None:
    if code == _BINARY:
        # A shared zero only marks the pair as comparable, by a count too small to change a whole.
        for j in range(len(others)):
            present = not np.isnan(own - others[j])
            sums[j] += present & ((own != 0) != (others[j] != 0))
            counts[j] += present * (1.0 if (own != 0) | (others[j] != 0) else _TINY)
        return
    for j in range(len(others)):
        term = abs(own - others[j])
        if code == _CANBERRA:
            term /= abs(own) + abs(others[j])  # 0/0 counts as missing.
        elif code == _MINKOWSKI and power != 2:
            term **= power
        elif code != _MANHATTAN and code != _MAXIMUM:
            term *= term
        present = not np.isnan(term)
        term = term if present else 0.0
        sums[j] = max(sums[j], term) if code == _MAXIMUM else sums[j] + term
        counts[j] += present


@kernel(inline=True)
def _finish_distance(total: float, count: float, width: int, code: int, power: float) -> float:
    if count == 0:
        return np.nan
    if code == _BINARY:
        return total / count
    if code != _MAXIMUM:
        total /= count / width
    if code == _MINKOWSKI:
        return total ** (1 / power)
    return np.sqrt(total) if code == _EUCLIDEAN else total
