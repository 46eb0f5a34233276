"""What every metric provides once it has learnt from a table."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np

from proxikit._algorithms.large.distances import spans
from proxikit._base.condensed import empty_condensed
from proxikit._base.typing import Floats
from proxikit._data.table import Table


class Measure(ABC):
    """A distance between rows. A pair with no column to be compared on has NaN."""

    @classmethod
    def learn(cls, table: Table) -> tuple[Table, Self]:
        """Return the table with its columns typed as new rows are to be, and the measure."""
        return table, cls()

    def coded(self, table: Table, name: str) -> Floats:
        """Check the rows of a table, and return them in the form that is compared."""
        return table.values

    @abstractmethod
    def cross(self, left: Floats, right: Floats) -> Floats:
        """Return the (A, B) distances between coded rows of shapes (A, P) and (B, P)."""

    def pairwise(self, rows: Floats) -> Floats:
        """Return the condensed distances among coded rows, with the digits of `cross`."""
        size = len(rows)
        out = empty_condensed(size, "Computing distances")
        for span in spans(size, size):
            block = self.cross(rows[span], rows[span.start :])
            pairs = block[~np.tri(len(block), block.shape[1], dtype=bool)]
            first = span.start * (2 * size - span.start - 1) // 2
            out[first : first + len(pairs)] = pairs
        return out
