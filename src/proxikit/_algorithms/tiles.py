"""The walk that all distance kernels share: each row against a tile of others, side by side."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from proxikit._base.compile import kernel
from proxikit._base.condensed import empty_condensed, row_offset
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats

# Not a power of two, at which a tile's rows would compete for the same lines of the cache.
TILE = 176
# Threads take the rows in runs of this many, so that wide tables still fill the vector lanes.
_RUN = 64


class Pairs(NamedTuple):
    """Each row of `left` with each of `right`, or if `among` only with the later ones."""

    left: Floats
    right: Floats
    among: bool
    #: The distances: condensed, or else their matrix row after row.
    out: Floats


def fill_pairs(
    fill: Callable[..., None], left: Floats, right: Floats | None, *args: Any, cost: float = 1
) -> Floats:
    """Return the (A, B) distances of two sets of rows, or without `right` the condensed ones.

    `fill(start, stop, pairs, *args)` measures a run of the right rows. A term takes `cost` steps.
    """
    size, width = left.shape
    if right is not None:
        pairs = Pairs(left, right, False, np.empty(size * len(right)))
        for_rows(fill, len(right), pairs, *args, work=cost * width * len(pairs.out))
        return pairs.out.reshape(size, len(right))

    def from_the_end(start: int, stop: int) -> None:  # The last row has the most pairs.
        fill(max(size - stop * _RUN, 0), size - start * _RUN, pairs, *args)

    pairs = Pairs(left, left, True, empty_condensed(size, "Computing distances"))
    for_rows(from_the_end, -(-size // _RUN), work=cost * width * len(pairs.out), triangle=True)
    return pairs.out


@kernel
def load_tile(pairs: Pairs, first: int, count: int, tile: Floats) -> int:
    """Put right rows into the columns of `tile`. Return how many left rows they are paired with."""
    for j in range(count):
        for column in range(pairs.right.shape[1]):
            tile[column, j] = pairs.right[first + j, column]
    return first + count - 1 if pairs.among else len(pairs.left)


@kernel(inline=True)
def target_of(pairs: Pairs, i: int, first: int, count: int) -> tuple[int, Floats]:
    """Return where left row `i`'s partners begin in the tile, and where their distances go."""
    skip = max(i + 1 - first, 0) if pairs.among else 0
    offset = row_offset(len(pairs.left), i) if pairs.among else i * len(pairs.right)
    return skip, pairs.out[offset + first + skip : offset + first + count]
