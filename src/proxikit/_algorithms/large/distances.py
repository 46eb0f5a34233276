"""Distances from some rows of a table to others, computed when they are asked for."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from proxikit._base.typing import Floats, Ints

#: Takes rows of shapes (A, P) and (B, P), and returns their (A, B) distances. A pair with no
#: column to be compared on has NaN.
CrossDistances: TypeAlias = Callable[[Floats, Floats], Floats]

# The distances that are held at once. Python, and so Ctrl-C, has its turn between such blocks.
_BLOCK = 2**20


class Rows(NamedTuple):
    """The objects of a table, and the measure of their distances."""

    #: Shape (N, P), C-contiguous.
    values: Floats
    measure: CrossDistances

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
