"""Kernels on the two layouts of distances: square, and condensed in SciPy's and R's order."""

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from proxikit._base.compile import kernel
from proxikit._base.memory import require_memory
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats

Words = NDArray[np.uint64]
Cell = TypeVar("Cell", bound=np.generic)

_INFINITY_BITS = 0x7FF0000000000000
_TILE = 32
# Up to this many objects, compiling a kernel or importing SciPy takes longer than it could save.
_FEW = 512


def object_count(pairs: int) -> int:
    """Return the largest N with N(N - 1)/2 <= `pairs`."""
    return (1 + math.isqrt(1 + 8 * pairs)) // 2


@kernel(inline=True)
def row_start(size: int, row: int) -> int:
    """Return where the pairs of `row` with later objects begin in condensed distances."""
    return row * (2 * size - row - 1) // 2


@kernel(inline=True)
def row_offset(size: int, row: int) -> int:
    """Return where pair (`row`, j) stands in condensed distances, less j. It needs `row` < j."""
    return row * (2 * size - row - 3) // 2 - 1


def empty_condensed(size: int, purpose: str) -> Floats:
    """Allocate the distances between `size` objects, if they fit in memory."""
    require_memory(4 * size * size, f"{purpose} on {size:,} objects")
    return np.empty(size * (size - 1) // 2)


def to_square(condensed: NDArray[Cell]) -> NDArray[Cell]:
    """Return the symmetric matrix with a zero diagonal."""
    size = object_count(len(condensed))
    if size <= _FEW:
        square, upper = np.zeros((size, size), condensed.dtype), ~np.tri(size, dtype=bool)
        square[upper] = square.T[upper] = condensed
        return square
    from scipy.spatial.distance import squareform

    require_memory(8 * size * size, f"A square matrix of {size:,} objects")
    return squareform(condensed, checks=False)


def to_condensed(square: NDArray[Cell]) -> NDArray[Cell]:
    """Return the upper triangle, row by row."""
    if len(square) <= _FEW:
        return square[~np.tri(len(square), dtype=bool)]
    from scipy.spatial.distance import squareform

    require_memory(4 * square.size, f"The distances of {len(square):,} objects")
    return squareform(square, force="tovector", checks=False)


def mirror_upper(square: Floats) -> None:
    """Overwrite the lower triangle with the upper."""
    size = len(square)
    if size > _FEW:
        for_rows(_mirror_rows, size, square, work=2 * size * size, triangle=True)
        return
    for i in range(1, size):
        square[i, :i] = square[:i, i]


@kernel
def _mirror_rows(start: int, stop: int, square: Floats) -> None:
    for top in range(start, stop, _TILE):
        for j in range(top + 1, len(square)):
            bottom = min(top + _TILE, stop, j)
            source, target = square[top:bottom, j], square[j, top:bottom]
            for i in range(len(target)):
                target[i] = source[i]


def is_clean_square(square: Floats) -> bool:
    """Tell whether a C-contiguous matrix is exactly symmetric, finite and non-negative.

    Reading a large matrix by columns takes longer than clustering it, so its two triangles are
    compared by 64-bit checksums, which one pass along the rows gives.
    """
    size = len(square)
    if size > _FEW:
        keys = np.random.PCG64(0).random_raw(size) | np.uint64(1)
        blocks = for_rows(_scan_rows, size, square.view(np.uint64), keys, work=size * size)
        largest, imbalances = zip(*blocks, strict=True)
        if max(largest) < _INFINITY_BITS:  # NaN and whatever has a sign, even -0, lie above.
            return sum(map(int, imbalances)) % 2**64 == 0
    return bool(((square == square.T) & (square >= 0) & (square < np.inf)).all())


@kernel
def _scan_rows(start: int, stop: int, bits: Words, keys: Words) -> tuple[Any, Any]:
    """Return the largest bit pattern, and the upper checksum less the lower."""
    largest = imbalance = np.uint64(0)
    for i in range(start, stop):
        lower, largest = _checksum(bits[i, : i + 1], keys, largest)
        upper, largest = _checksum(bits[i, i:], keys[i:], largest)
        imbalance += (upper - lower) * keys[i]
    return largest, imbalance


@kernel
def _checksum(bits: Words, keys: Words, largest: Any) -> tuple[Any, Any]:
    total = np.uint64(0)
    for j in range(len(bits)):
        largest = max(largest, bits[j])
        total += (bits[j] ^ (bits[j] >> np.uint64(32))) * keys[j]
    return total, largest
