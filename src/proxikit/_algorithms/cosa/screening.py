"""Estimates of the distances, from sums in single precision.

Until the last step, distances only choose the neighbours. Estimates are several times as quick, and
settle all but the few pairs at the edge of a neighbourhood, which `Estimates` computes exactly.

An estimate is a lower bound. The distance S log(S / A) falls as A rises or S falls (see
`finishing`), so A is overstated and S understated, by more than rounding can change them. The
closeness is that of the formula RATIO (see `panels`), written as min(uₐ, u_b) min(vₐ, v_b).
Positive floats are in the order of their bits, and processors compare integers sooner.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from proxikit._algorithms.cosa.estimates import EXTREME, ROUNDING
from proxikit._algorithms.cosa.panels import CHUNK, Panel, aligned_zeros
from proxikit._algorithms.cosa.sums import BAND, TILE
from proxikit._algorithms.vector_math import single_power_of_two
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

Singles: TypeAlias = NDArray[np.float32]
Bits: TypeAlias = NDArray[np.int32]

# Exponents are clipped here, within the range of single precision. That only brings values closer.
_LARGEST_EXPONENT = np.float32(80 / math.log(2))
# Smaller weights are raised to the first. The second makes up for terms that underflow.
_LEAST_WEIGHT, _LEAST_SUM = 1e-20, 1e-30
# Within this many times eta of zero, no exact sum of a pair underflows.
_FURTHEST_VALUE = 250


class Screen:
    """A complete panel of the formula RATIO in single precision, for the heavier weight.

    Its `cells` have shape (chunks, objects, 3 `CHUNK`). An object's three numbers lie a fixed way
    apart, so that one register points at them all.
    """

    def __init__(self, panel: Panel, first_eta: float) -> None:
        chunks, objects, _, self._width = panel.cells.shape
        self.columns, self._panel, self._unit = panel.columns, panel, first_eta
        # In this unit they fit single precision, whatever the data's own.
        self._values = (panel.sources[:, :, 0] / first_eta).astype(np.float32)
        self._cells = aligned_zeros((chunks, objects, 3 * CHUNK // 2)).view(np.float32)
        sizes = np.abs(self._values)
        #: Each object's largest absolute value.
        self.reach = sizes.max(axis=(0, 2)).astype(float) * first_eta
        #: Below this, the values are too far apart. A few extreme ones do no harm.
        self.least_eta = self.reach.max() / _FURTHEST_VALUE
        if sizes.max() > EXTREME:
            most = float(np.quantile(sizes, 0.99)) * first_eta
            self.least_eta = max(self.least_eta, most / EXTREME)

    def set_weights(self, rows: Ints) -> None:
        """Take the weights that the panel has."""
        weights = self._panel.cells[:, rows, 0]
        self._cells[:, rows, : self._width] = np.maximum(weights, _LEAST_WEIGHT, out=weights)

    def set_eta(self, start: int, stop: int, eta: float) -> None:
        rate = np.float32(-self._unit / eta / math.log(2))
        _exponentiate(start, stop, rate, self._values, self._cells)

    def add_sums(self, start: int, side: int, eta: float, sums: Floats) -> None:
        _add_sums(start, self._cells.view(np.int32), self._width, sums)

    def add_listed_sums(self, listed: Ints, side: int, eta: float, sums: Floats) -> None:
        _add_listed_sums(listed, self._cells.view(np.int32), self._width, sums)


@kernel
def _exponentiate(start: int, stop: int, rate: np.float32, values: Singles, cells: Singles) -> None:
    for part in range(len(cells)):
        for i in range(start, stop):
            own, cell = values[part, i], cells[part, i]
            for k in range(len(own)):
                exponent = min(max(rate * own[k], -_LARGEST_EXPONENT), _LARGEST_EXPONENT)
                cell[CHUNK + k] = falling = single_power_of_two(exponent)
                cell[2 * CHUNK + k] = np.float32(1) / falling


@kernel
def _add_sums(start: int, cells: Bits, width: int, sums: Floats) -> None:
    """Do as `sums.all_pairs_summer` does, in tiles of four by one."""
    rows, others = sums.shape[1:]
    for part in range(len(cells)):
        chunk = cells[part, start:]
        for band in range(0, others, BAND):
            for i in range(0, rows, TILE):
                for j in range(max(band, i), min(band + BAND, others)):
                    found = _sum_tile(chunk, width, j, (i, i + 1, i + 2, i + 3))
                    for slot in range(TILE):
                        _store(sums, i + slot, j, found[slot])


@kernel
def _add_listed_sums(listed: Ints, cells: Bits, width: int, sums: Floats) -> None:
    for part in range(len(cells)):
        for n in range(len(listed)):
            partners = listed[n, 1], listed[n, 2], listed[n, 3], listed[n, 4]
            found = _sum_tile(cells[part], width, listed[n, 0], partners)
            for slot in range(TILE):
                _store(sums, n, slot, found[slot])


@kernel(inline=True, reorder=True)
def _sum_tile(chunk: Bits, width: int, i: int, partners: Any) -> Any:
    j0, j1, j2, j3 = partners
    s0 = s1 = s2 = s3 = (np.float32(0), np.float32(0))
    for k in range(width):
        s0, s1 = _add(s0, chunk, i, j0, k), _add(s1, chunk, i, j1, k)
        s2, s3 = _add(s2, chunk, i, j2, k), _add(s3, chunk, i, j3, k)
    return s0, s1, s2, s3


@kernel(inline=True, reorder=True)
def _add(sums: Any, chunk: Bits, a: int, b: int, k: int) -> Any:
    weight = np.int32(max(chunk[a, k], chunk[b, k])).view(np.float32)
    falling = np.int32(min(chunk[a, CHUNK + k], chunk[b, CHUNK + k])).view(np.float32)
    rising = np.int32(min(chunk[a, 2 * CHUNK + k], chunk[b, 2 * CHUNK + k])).view(np.float32)
    return sums[0] + weight * (falling * rising), sums[1] + weight


@kernel(inline=True)
def _store(sums: Floats, i: int, j: int, found: Any) -> None:
    sums[0, i, j] += found[0] * (1 + ROUNDING) + _LEAST_SUM
    sums[1, i, j] += found[1] * (1 - ROUNDING)
