"""The inner loops of COSA: for pairs of objects, Σ t exp(-d / η) and Σ t over the attributes.

Here t is the pair's weight and d its distance on an attribute. `panels` derives the closeness
exp(-d / η) from two numbers per object, and `finishing` turns the sums into distances.

Tiles
-----
One pair at a time would load six numbers per attribute for a few operations, and wait for memory.
So four objects meet two others at once. That loads 18 numbers for eight pairs instead of 48, and
the 16 running sums stay in vector registers, whose lanes hold neighbouring attributes:

                  j      j+1          later objects →
        i       [ s00    s01 ]  [ next tile ]  ...  | next band of 64
        i+1     [ s10    s11 ]                      |
        i+2     [ s20    s21 ]    each s is a pair  |
        i+3     [ s30    s31 ]    of sums           |
        i+4 ...

From the outside in, the loops run over chunks of attributes, bands of later objects, tiles down,
tiles across, and attributes. A tile's four rows thus stay in the first-level cache while the band
passes, and the band stays in the second while the tiles move down. Tiles on the diagonal also
compute pairs with j ≤ i, which are never read.

Once few pairs can be neighbours, those are listed, and a tile is one object with four partners.

Each combination of formula, side and missing values gets a kernel in which they are constants, so
that its loop has no branch.
"""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from proxikit._algorithms.vector_math import (
    larger,
    smaller,
    vector_exp,
    vector_log,
    vector_power_of_two,
)
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats, Ints

# Formulas, by the two numbers that an object has on an attribute:
RATIO = 0  # exp(-x / eta) and its inverse
TARGET = 1  # its closeness to each target
MATCH = 2  # its category, and the closeness of a mismatch
ABSOLUTE, SQUARE, POWER = 3, 4, 5  # just x: each pair takes its own exponential

# The side of a pair whose weight it takes.
HEAVIER, FIRST, SECOND = range(3)

#: Pairs are summed in tiles of this many rows by two, or if listed by one, in vector registers.
TILE = 4
#: A band of this many rows stays in the second-level cache.
BAND = 64

# An object's weight on an attribute, NaN if its value is missing, and its two numbers.
Cell: TypeAlias = tuple[float, float, float]
Sums: TypeAlias = tuple[float, float]


@kernel(inline=True)
def _cell(chunk: Floats, i: int, k: int) -> Cell:
    return chunk[i, 0, k], chunk[i, 1, k], chunk[i, 2, k]


@kernel(inline=True, reorder=True)
def _add(sums: Sums, a: Cell, b: Cell, how: tuple[int, int, bool, float, float]) -> Sums:
    formula, side, has_gaps, rate, power = how
    if formula == RATIO:
        closeness = smaller(a[1] * b[2], a[2] * b[1])
    elif formula == TARGET:
        closeness = larger(smaller(a[1], b[1]), smaller(a[2], b[2]))
    elif formula == MATCH:
        closeness = 1.0 if a[1] == b[1] else a[2]
    else:
        distance = abs(a[1] - b[1])
        if formula == SQUARE:
            distance *= distance
        elif formula == POWER:
            powered = vector_exp(power * vector_log(distance))
            distance = powered if distance > 0 else 0.0
        closeness = vector_power_of_two(rate * distance)
    weight = larger(a[0], b[0]) if side == HEAVIER else a[0] if side == FIRST else b[0]
    if has_gaps:
        weight = 0.0 if np.isnan(a[0]) | np.isnan(b[0]) else weight
    return sums[0] + weight * closeness, sums[1] + weight


@kernel(inline=True)
def _store(sums: Floats, i: int, j: int, left: Sums, right: Sums) -> None:
    sums[0, i, j] += left[0]
    sums[1, i, j] += left[1]
    sums[0, i, j + 1] += right[0]
    sums[1, i, j + 1] += right[1]


@cache
def all_pairs_summer(formula: int, side: int, has_gaps: bool) -> Callable[..., Any]:
    """Make the kernel for a block of rows against all later rows.

    `cells` has shape (chunks, objects, 3, attributes), and `sums` (2, rows, objects - `start`).
    `rate` is -1 / (η log 2), as the exponentials are taken to base 2.
    """

    def add_sums(start: int, cells: Floats, rate: float, power: float, sums: Floats) -> None:
        how = (formula, side, has_gaps, rate, power)
        rows, others = sums.shape[1:]
        for part in range(len(cells)):
            chunk = cells[part, start:]
            for band in range(0, others, BAND):
                for i in range(0, rows, TILE):
                    for j in range(max(band, i), min(band + BAND, others), 2):
                        own, other = chunk[i:], chunk[j:]
                        s00 = s01 = s10 = s11 = s20 = s21 = s30 = s31 = (0.0, 0.0)
                        for k in range(chunk.shape[2]):
                            b0, b1 = _cell(other, 0, k), _cell(other, 1, k)
                            a = _cell(own, 0, k)
                            s00, s01 = _add(s00, a, b0, how), _add(s01, a, b1, how)
                            a = _cell(own, 1, k)
                            s10, s11 = _add(s10, a, b0, how), _add(s11, a, b1, how)
                            a = _cell(own, 2, k)
                            s20, s21 = _add(s20, a, b0, how), _add(s21, a, b1, how)
                            a = _cell(own, 3, k)
                            s30, s31 = _add(s30, a, b0, how), _add(s31, a, b1, how)
                        _store(sums, i, j, s00, s01)
                        _store(sums, i + 1, j, s10, s11)
                        _store(sums, i + 2, j, s20, s21)
                        _store(sums, i + 3, j, s30, s31)

    return _variant(add_sums, formula, side, has_gaps)


@cache
def listed_pairs_summer(formula: int, side: int, has_gaps: bool) -> Callable[..., Any]:
    """Make the kernel for a list in which each line holds an object and `TILE` partners.

    `listed` has shape (lines, 1 + `TILE`), and `sums` (2, lines, `TILE`).
    """

    def add_listed(listed: Ints, cells: Floats, rate: float, power: float, sums: Floats) -> None:
        how = (formula, side, has_gaps, rate, power)
        for part in range(len(cells)):
            chunk = cells[part]
            for n in range(len(listed)):
                i, j0, j1 = listed[n, 0], listed[n, 1], listed[n, 2]
                j2, j3 = listed[n, 3], listed[n, 4]
                s0 = s1 = s2 = s3 = (0.0, 0.0)
                for k in range(chunk.shape[2]):
                    a = _cell(chunk, i, k)
                    s0 = _add(s0, a, _cell(chunk, j0, k), how)
                    s1 = _add(s1, a, _cell(chunk, j1, k), how)
                    s2 = _add(s2, a, _cell(chunk, j2, k), how)
                    s3 = _add(s3, a, _cell(chunk, j3, k), how)
                _store(sums, n, 0, s0, s1)
                _store(sums, n, 2, s2, s3)

    return _variant(add_listed, formula, side, has_gaps)


def compile_all_variants() -> None:
    """Compile both kernels for every formula and side, with and without missing values."""
    cells, listed = np.zeros((1, TILE, 3, 1)), np.zeros((TILE, 1 + TILE), np.int64)
    for variant in product(range(POWER + 1), (HEAVIER, FIRST, SECOND), (False, True)):
        sums = np.zeros((2, TILE, TILE))
        all_pairs_summer(*variant)(0, cells, -1.0, 1.0, sums)
        listed_pairs_summer(*variant)(listed, cells, -1.0, 1.0, sums)


def _variant(function: Any, formula: int, side: int, has_gaps: bool) -> Callable[..., Any]:
    # Numba names symbols and cache files after the function, and each variant needs its own.
    function.__qualname__ = f"{function.__name__}_{formula}_{side}_{has_gaps:d}"
    return kernel(function, reorder=True)
