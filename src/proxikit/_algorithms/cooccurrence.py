"""Ahmad and Dey's cost of a mismatch between two categories, learnt from the other columns."""

import numpy as np

from proxikit._algorithms import long_double
from proxikit._base.memory import require_memory
from proxikit._base.typing import Floats, Ints
from proxikit._base.uncompiled import always_compiling


@always_compiling()  # Its many small sums would each seem too short to compile.
def mismatch_costs(codes: Ints) -> list[Floats]:
    """Return for each column the costs between its categories, which are coded 0, 1, ...

    A cost is the total variation distance between the distributions that the two categories
    give to another column, averaged over the other columns. Each table has one more row and
    column, for a category that `codes` lacks: it is at the greatest cost, 1, from the rest.
    """
    sizes = codes.max(axis=0) + 1
    require_memory(
        8.0 * (sizes @ sizes + 3 * sizes.max() * sizes.sum()),
        f"The co-occurrence of up to {sizes.max():,} categories in a column",
        "Leave out the columns with the most categories, or use Gower's distance",
    )
    tables = []
    for column, size in enumerate(sizes):
        table = 1 - np.eye(size + 1)
        if others := [other for other in range(len(sizes)) if other != column]:
            own = codes[:, column]
            shares = np.vstack([_shares(codes[:, other], own) for other in others])
            for level in range(size - 1):
                larger = np.maximum(shares[:, level : level + 1], shares[:, level + 1 :])
                costs = (long_double.column_totals(larger) - len(others)) / len(others)
                table[level, level + 1 : size] = table[level + 1 : size, level] = costs.clip(0)
        tables.append(table)
    return tables


def _shares(other: Ints, given: Ints) -> Floats:
    """Return the distribution of `other` (rows) within each category of `given` (columns)."""
    shape = other.max() + 1, given.max() + 1
    counts = np.bincount(other * shape[1] + given, minlength=shape[0] * shape[1]).reshape(shape)
    return counts / counts.sum(axis=0).clip(1)
