"""A dissimilarity by name, which is computed afresh for each subsample."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.sparse_weights import SparseFit, fit_weights
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._data.measured import as_numbers_for, measure_table
from proxikit._data.table import Table
from proxikit._models.assessment.placement import CosaSpace, MetricSpace
from proxikit._models.cosa.model import CosaModel
from proxikit._models.cosa.table import FlaggedTable, flagged
from proxikit._models.sparse.features import differences_of


@dataclass(frozen=True, eq=False)
class Dissimilarity:
    #: One of `METRICS`, "cosa" or "sparse". None where the distances are given.
    metric: str | None
    #: Gives what each column is first divided by, if they are to be standardised.
    spreads: Callable[[Floats], Floats] | None = None
    cosa: CosaModel = field(default_factory=CosaModel)
    #: COSA's flags and code for missing values, as a frame from R carries them.
    attrs: Mapping[Any, Any] = field(default_factory=dict)
    #: The bound on the sum of sparse clustering's weights.
    bound: float = np.inf

    def setting(self) -> dict[str, float]:
        """Return the value that a consensus chooses, by its name."""
        by_metric = {"cosa": {"lambda": self.cosa.penalty}, "sparse": {"wbound": self.bound}}
        return by_metric.get(self.metric or "", {})

    def scaled(self, table: Table) -> Table:
        """Return the table, standardised if it is to be."""
        return table if self.spreads is None else _shifted(table, *self._scales(table))

    def numbers(self, table: Table) -> Table:
        return self.scaled(as_numbers_for(table, str(self.metric), "x"))

    def measure(self, data: Table | Dist, stream: RandomStream) -> Dist:
        if isinstance(data, Dist):
            return data
        if self.metric == "cosa":
            return self.cosa.fit(self._flagged(data)).D
        if self.metric == "sparse":
            return Dist(self._sparse_fit(data, stream).combined)
        return measure_table(self.scaled(data), str(self.metric), "x").complete_dist("x")

    def space(self, table: Table, stream: RandomStream) -> CosaSpace | MetricSpace:
        """Learn the scales and weights from a table, to measure other rows against it."""
        if self.metric == "cosa":
            attributes = self._flagged(table)
            return CosaSpace.of(self.cosa, attributes, self.cosa.fit(attributes))
        metric, (origins, units) = str(self.metric), self._scales(table)
        if metric == "sparse":  # Euclid's, on weighted columns. Those without weight are missing.
            weights = self._sparse_fit(table, stream).weights
            metric, units = "euclidean", units / np.sqrt(np.where(weights > 0, weights, np.nan))
        return MetricSpace(
            measure_table(_shifted(table, origins, units), metric, "x"), origins, units
        )

    def _scales(self, table: Table) -> tuple[Floats | float, Floats | float]:
        if self.spreads is None:
            return 0.0, 1.0
        return column_means(table.values), self.spreads(table.values)

    def _sparse_fit(self, table: Table, stream: RandomStream) -> SparseFit:
        differences = differences_of(self.numbers(table), True, False)
        return fit_weights(differences**2, self.bound, stream)

    def _flagged(self, table: Table) -> FlaggedTable:
        return flagged(table, self.attrs.get("lX"), self.attrs.get("xmiss"), ArgumentNames())


def _shifted(table: Table, origins: Floats | float, units: Floats | float) -> Table:
    return replace(table, values=(table.values - origins) / units)
