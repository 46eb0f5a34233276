"""Place new rows among fitted groups."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.assessment.nearest import group_radii, nearest_group
from proxikit._algorithms.assessment.spreads import robust_spreads
from proxikit._algorithms.cosa.attributes import Attributes
from proxikit._algorithms.cosa.placement import dissimilarities_of, scaled_like
from proxikit._base.progress import progress
from proxikit._base.typing import Floats, Ints
from proxikit._data.measured import MeasuredTable
from proxikit._data.scales import require_squarable
from proxikit._data.schema import Schema
from proxikit._data.table import Table
from proxikit._models.cosa.model import Cosa, CosaModel
from proxikit._models.cosa.table import FlaggedTable

#: Takes the number of a row, and returns its dissimilarities from the fitted objects.
DistancesOf: TypeAlias = Callable[[int], Floats]


@dataclass(frozen=True)
class CosaSpace:
    """What COSA learnt from a table, as far as it takes to measure new rows against it."""

    #: (N, P) as they were read, and scaled.
    table: Floats
    scaled: tuple[Floats, Floats, Floats, float]
    schema: Schema
    weights: Floats
    neighbours: int
    penalty: float
    two_way: bool

    @classmethod
    def of(cls, model: CosaModel, table: FlaggedTable, fit: Cosa) -> Self:
        values, targets, cap, power = model.scaled(table)
        unused = np.isnan(values).all(axis=0)
        return cls(
            table=table.values,
            scaled=(values, targets, cap, power),
            schema=Schema.of(table, ignored=tuple(np.flatnonzero(unused).tolist())),
            weights=np.asarray(fit.W),
            neighbours=int(fit.tunpar["Knn"]),
            penalty=fit.tunpar["lambda"],
            two_way="two-way".startswith(model.scaling),
        )

    def to_new(self, x: Any, name: str) -> DistancesOf:
        new = self.schema.encode(x, name)
        require_squarable(new.values, name)
        codes = new.values + new.columns_of()
        rows = scaled_like(codes, self.table, Attributes(*self.scaled), self.two_way)
        return lambda row: self._distances(rows[row], None)

    def to_fitted(self, row: int) -> Floats:
        return self._distances(self.scaled[0][row], row)

    def _distances(self, row: Floats, itself: int | None) -> Floats:
        attributes = Attributes(*self.scaled)
        return dissimilarities_of(
            row, attributes, self.weights, self.neighbours, self.penalty, itself
        )


@dataclass(frozen=True)
class MetricSpace:
    """A table's rows under a metric, after each column has been shifted and divided."""

    fitted: MeasuredTable
    origins: Floats | float = 0.0
    units: Floats | float = 1.0

    def to_new(self, x: Any, name: str) -> DistancesOf:
        new = self.fitted.metric.schema.encode(x, name)
        scaled = replace(new, values=(new.values - self.origins) / self.units)
        rows = self.fitted.metric.apply(scaled, name).values
        return lambda row: self._distances(rows[row])

    def to_fitted(self, row: int) -> Floats:
        distances = self._distances(self.fitted.values[row])
        distances[row] = np.inf
        return distances

    def _distances(self, row: Floats) -> Floats:
        distances = self.fitted.metric.measure.cross(row[None], self.fitted.values)[0]
        return np.where(np.isnan(distances), np.inf, distances)


def stand_apart_when_standardised(table: Table, groups: Ints) -> bool:
    """Tell whether the groups account for more of the variance of the standardised columns."""
    values = table.values / (np.nanmax(np.abs(table.values)) or 1)  # Squares stay finite.
    frame, units = pd.DataFrame(values), robust_spreads(values) ** 2
    within, total = (frame - frame.groupby(groups).transform("mean")).var(), frame.var()
    with np.errstate(invalid="ignore"):
        return bool((within / units).sum() / (total / units).sum() < within.sum() / total.sum())


def place_rows(
    distances_of: DistancesOf, count: int, groups: Ints, fitted: DistancesOf | None = None
) -> Ints:
    """Return the group of each of `count` rows, where 0 is none.

    With `fitted`, which treats a fitted object as new, a row that is far from all gets none.
    """
    neighbours = neighbour_count(groups)
    radii = None if fitted is None else group_radii(fitted, groups, neighbours)
    placed = np.empty(count, dtype=np.int64)
    with progress("Placing rows", count) as advance:
        for row in range(count):
            placed[row] = nearest_group(distances_of(row), groups, neighbours, radii)
            advance()
    return placed


def neighbour_count(groups: Ints) -> int:
    """Return few enough neighbours that a small group is not outweighed by a large one."""
    return max(math.isqrt(len(groups) // len(np.unique(groups))), 1)
