"""Distances from some rows of a table to others, computed when they are asked for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from proxikit._algorithms.distances import METRICS, add_column, finish_distance
from proxikit._algorithms.gower import CodedColumns, compare_objects
from proxikit._base.compile import kernel
from proxikit._base.errors import ProxikitError
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

#: Takes rows of shapes (A, P) and (B, P), and returns their (A, B) distances. A pair with no
#: column to be compared on has NaN.
Measure: TypeAlias = Callable[[Floats, Floats], Floats]

# Not a power of two, at which a tile's rows would compete for the same lines of the cache.
_TILE = 176
# The distances that are held at once. Python, and so Ctrl-C, has its turn between such blocks.
_BLOCK = 2**20
_SUMS = ("euclidean", "sqeuclidean", "manhattan")


@dataclass(frozen=True)
class NumericMeasure:
    """One of `distances.METRICS`, with the rule of `distances.pairwise` for missing values."""

    metric: str
    power: float = 2.0

    def __call__(self, left: Floats, right: Floats) -> Floats:
        out = np.empty((len(left), len(right)))
        work = out.size * left.shape[1]
        if self.metric in _SUMS and not (np.isnan(left.sum()) or np.isnan(right.sum())):
            form = self.metric != "manhattan", self.metric == "euclidean"
            for_rows(_complete_rows, len(right), left, right, *form, out, work=work)
            return out
        code = METRICS.index(self.metric)
        for_rows(_any_rows, len(right), left, right, code, self.power, out, work=4 * work)
        if self.metric == "minkowski" and np.isinf(out).any():
            raise ProxikitError(
                f"The distances overflow with p = {self.power:g}. Rescale the columns or change p."
            )
        return out


@dataclass(frozen=True, eq=False)
class GowerMeasure:
    """Gower's dissimilarity of coded rows. The fields are those of `gower.CodedColumns`."""

    kinds: Ints
    weights: Floats

    def __call__(self, left: Floats, right: Floats) -> Floats:
        out = np.empty((len(left), len(right)))
        arguments = left, right, self.kinds, self.weights, out
        for_rows(_gower_rows, len(right), *arguments, work=2 * out.size * left.shape[1])
        return out


class Rows(NamedTuple):
    """The objects of a table, and the measure of their distances."""

    #: Shape (N, P), C-contiguous.
    values: Floats
    measure: Measure

    @property
    def size(self) -> int:
        return len(self.values)

    def take(self, objects: Ints) -> "Rows":
        return self._replace(values=self.values.take(objects, axis=0))

    def between(self, left: Ints, right: Ints) -> Floats:
        """Return the distances from each of the objects `left` (a row) to those of `right`."""
        return self.measure(self.values.take(left, axis=0), self.values.take(right, axis=0))

    def among(self, objects: Ints) -> Floats:
        """Return the square matrix of some objects."""
        square = self.between(objects, objects)
        np.fill_diagonal(square, 0.0)
        return square

    def blocks(self, targets: Ints, objects: Ints | None = None) -> Iterator[tuple[slice, Floats]]:
        """Yield spans of `objects`, by default all, with their distances (targets, span)."""
        left = self.values.take(targets, axis=0)
        count = self.size if objects is None else len(objects)
        for span in spans(count, len(targets) + left.shape[1]):
            right = self.values[span] if objects is None else self.values.take(objects[span], 0)
            yield span, self.measure(left, right)


def spans(count: int, width: int) -> list[slice]:
    """Cut `count` rows of `width` numbers into blocks. The cuts do not depend on the threads."""
    length = max(_BLOCK // width, 16)
    return [slice(start, min(start + length, count)) for start in range(0, count, length)]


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
