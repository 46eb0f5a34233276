"""kmed's distances for numbers, categories and both."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from proxikit._algorithms.mixed_distances import MATCHING, Kind, Metric, Recipe
from proxikit._base.condensed import to_condensed
from proxikit._base.typing import Floats, Ints
from proxikit._data.measure import Measure
from proxikit._data.table import Table


@dataclass(frozen=True)
class RecipeMeasure(Measure):
    metric: Metric

    @classmethod
    def learn(cls, table: Table, recipe: Recipe = MATCHING) -> tuple[Table, Self]:
        table = table.as_nominal()
        return table, cls(Metric.fit(table.values, kinds_of(table), recipe))

    def cross(self, left: Floats, right: Floats) -> Floats:
        return self.metric.distances(left, right)

    def pairwise(self, rows: Floats) -> Floats:
        return to_condensed(self.metric.distances(rows))


def kinds_of(table: Table) -> Ints:
    """Return each column's `Kind`. Categories of at most two levels are binary."""
    kinds = np.full(table.values.shape[1], Kind.NUMERIC)
    for at, (levels, _) in table.categories.items():
        kinds[at] = Kind.BINARY if len(levels) <= 2 else Kind.CATEGORICAL
    return kinds
