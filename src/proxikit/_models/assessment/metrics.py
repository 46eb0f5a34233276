"""A dissimilarity by name, which is computed afresh for each subsample."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms import gower
from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.sparse_weights import SparseFit, fit_weights
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._data.distances import table_distances
from proxikit._data.table import Table, numeric_table
from proxikit._models.assessment.placement import ColumnSpace, CosaSpace
from proxikit._models.assessment.variables import read_variables
from proxikit._models.cosa.model import CosaModel
from proxikit._models.cosa.table import AttributeTable, read_attributes
from proxikit._models.grouping.gower import read_mixed_table
from proxikit._models.sparse.features import differences_of

MetricName: TypeAlias = Literal["cosa", "gower", "euclidean", "manhattan", "sparse"]


@dataclass(frozen=True, eq=False)
class Dissimilarity:
    #: None where the distances are given.
    metric: str | None
    #: Gives what each column is first divided by, if they are to be standardised.
    spreads: Callable[[Floats], Floats] | None = None
    cosa: CosaModel = field(default_factory=CosaModel)
    #: The bound on the sum of sparse clustering's weights.
    bound: float = np.inf

    def setting(self) -> dict[str, float]:
        """Return the value that a consensus chooses, by its name."""
        by_metric = {"cosa": {"lambda": self.cosa.penalty}, "sparse": {"wbound": self.bound}}
        return by_metric.get(self.metric or "", {})

    def numbers(self, frame: pd.DataFrame) -> Table:
        table = numeric_table(frame, "x", missing=True)
        if self.spreads is None:
            return table
        centre = column_means(table.values)
        return table._replace(values=(table.values - centre) / self.spreads(table.values))

    def measure(self, data: pd.DataFrame | Dist, stream: RandomStream) -> Dist:
        if isinstance(data, Dist):
            return data
        if self.metric == "cosa":
            return self.cosa.fit(_attributes(data)).D
        if self.metric == "gower":
            mixed = read_mixed_table(data)
            return Dist(gower.gower(mixed.coded()), mixed.table.rows)
        if self.metric == "sparse":
            return Dist(self._sparse_fit(data, stream).combined)
        return table_distances(self.numbers(data), self.metric or "euclidean")

    def space(self, frame: pd.DataFrame, stream: RandomStream) -> CosaSpace | ColumnSpace:
        """Learn the scales and weights from a table, to measure other rows against it."""
        if self.metric == "cosa":
            table = _attributes(frame)
            return CosaSpace.of(self.cosa, table, self.cosa.fit(table))
        variables = read_variables(frame, "x")
        values, width = variables.values, frame.shape[1]
        origins, units, weights = np.zeros(width), np.ones(width), np.ones(width)
        if self.metric == "gower":
            kinds, origins = read_mixed_table(frame).coded().kinds, np.fmin.reduce(values)
            ranges = np.fmax.reduce(values) - origins
            units = np.where(ranges > 0, ranges, 1)
        else:
            kinds = np.full(width, gower.INTERVAL if self.metric == "manhattan" else gower.SQUARED)
            self.numbers(frame)  # Refuses categories.
            units = self.spreads(values) if self.spreads else units
            if self.metric == "sparse":
                weights = self._sparse_fit(frame, stream).weights
        columns = gower.CodedColumns(((values - origins) / units).T, kinds, weights)
        return ColumnSpace(columns, origins, units, variables.levels)

    def _sparse_fit(self, frame: pd.DataFrame, stream: RandomStream) -> SparseFit:
        return fit_weights(
            differences_of(self.numbers(frame), True, False) ** 2, self.bound, stream
        )


def _attributes(frame: pd.DataFrame) -> AttributeTable:
    return read_attributes(frame, None, None, ArgumentNames())
