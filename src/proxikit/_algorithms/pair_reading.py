"""Read distances from a square matrix or from condensed pairs alike, so that neither is copied.

`pairs` is a flat vector: the N² cells of a symmetric matrix, or its N(N - 1)/2 condensed values.
"""

from typing import TypeAlias

import numpy as np

from proxikit._algorithms.prefetch import prefetch
from proxikit._base.compile import kernel
from proxikit._base.condensed import object_count, row_offset
from proxikit._base.typing import Floats, Ints

#: A C-contiguous square matrix, or condensed distances.
SquareOrCondensed: TypeAlias = Floats
TILE_ROWS, TILE_COLUMNS = 16, 256
# Columns to fetch ahead, and the doubles in a cache line.
_AHEAD = _LINE = 8


def flattened(distances: SquareOrCondensed) -> tuple[Floats, int]:
    """Return the flat `pairs` and the number of objects."""
    size = len(distances) if distances.ndim == 2 else object_count(len(distances))
    return distances.reshape(-1), size


@kernel(inline=True)
def between(pairs: Floats, size: int, i: int, j: int) -> float:
    """Return the distance between two objects."""
    if len(pairs) == size * size:
        return pairs[np.uint64(i * size + j)]
    return 0.0 if i == j else pairs[np.uint64(row_offset(size, min(i, j)) + max(i, j))]


@kernel(inline=True)
def blank_tile() -> Floats:
    """Allocate a tile, with rows a little longer so that a column spreads over the cache."""
    return np.zeros((TILE_ROWS, TILE_COLUMNS + 8))


@kernel
def read_tile(pairs: Floats, size: int, rows: Ints, start: int, stop: int, tile: Floats) -> None:
    """Fill `tile[r, c]` with the distance between object `rows[r]` and object `start + c`.

    `rows` ascend. Copying a tile first lets many loads from memory overlap, and turns the part of
    condensed pairs that lies down a column into runs along a row.
    """
    square = len(pairs) == size * size
    for r in range(len(rows)):
        row = rows[r]
        offset = row * size if square else row_offset(size, row)
        first = start if square else max(start, row + 1)
        for at in range(offset + first, offset + stop, _LINE):
            prefetch(pairs, at)
    for r in range(len(rows)):
        row = rows[r]
        offset = row * size if square else row_offset(size, row)
        first = start if square else max(start, row + 1)
        for column in range(first, stop):
            tile[r, np.uint64(column - start)] = pairs[np.uint64(offset + column)]
    if not square:
        later = 0
        for column in range(start, min(stop, rows[-1] + 1)):
            ahead = row_offset(size, column + _AHEAD)
            for at in range(ahead + rows[0], ahead + min(rows[-1] + _LINE, rows[0] + 256), _LINE):
                prefetch(pairs, at)
            offset, c = row_offset(size, column), np.uint64(column - start)
            while rows[later] < column:
                later += 1
            for r in range(later, len(rows)):
                row = rows[np.uint64(r)]
                tile[np.uint64(r), c] = pairs[np.uint64(offset + row)] if row > column else 0.0


@kernel
def block_of(pairs: Floats, size: int, rows: Ints, columns: Ints) -> Floats:
    """Return the distances from the objects `rows` to the objects `columns`."""
    out = np.empty((len(rows), len(columns)))
    for r in range(len(rows)):
        for c in range(len(columns)):
            out[r, c] = between(pairs, size, rows[r], columns[c])
    return out
