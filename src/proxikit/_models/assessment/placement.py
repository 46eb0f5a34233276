"""Place new rows among fitted groups."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.assessment.nearest import group_radii, nearest_group
from proxikit._algorithms.assessment.spreads import robust_spreads
from proxikit._algorithms.cosa.attributes import Attributes
from proxikit._algorithms.cosa.placement import dissimilarities_of, scaled_like
from proxikit._algorithms.gower import SQUARED, CodedColumns, gower_to
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels, labels_of, place
from proxikit._base.pairing import covers
from proxikit._base.progress import progress
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned_columns
from proxikit._data.table import Table, require_finite
from proxikit._models.assessment.variables import Variables
from proxikit._models.cosa.model import Cosa, CosaModel
from proxikit._models.cosa.table import AttributeTable

#: Takes the number of a row, and returns its dissimilarities from the fitted objects.
DistancesOf: TypeAlias = Callable[[int], Floats]


@dataclass(frozen=True)
class CosaSpace:
    """What COSA learnt from a table, as far as it takes to measure new rows against it."""

    #: (N, P) as they were read, and scaled.
    table: Floats
    scaled: tuple[Floats, Floats, Floats, float]
    levels: dict[int, list[object]]
    weights: Floats
    neighbours: int
    penalty: float
    two_way: bool

    @classmethod
    def of(cls, model: CosaModel, table: AttributeTable, fit: Cosa) -> Self:
        values, targets, cap, power = model.scaled(table)
        return cls(
            table=table.values,
            scaled=(values, targets, cap, power),
            levels={int(column): list(found) for column, found in table.levels.items()},
            weights=np.asarray(fit.W),
            neighbours=int(fit.tunpar["Knn"]),
            penalty=fit.tunpar["lambda"],
            two_way="two-way".startswith(model.scaling),
        )

    def to_new(self, frame: pd.DataFrame, name: str) -> DistancesOf:
        attributes = Attributes(*self.scaled)
        ignored = np.isnan(attributes.values).sum(axis=0) == len(self.table)
        codes = coded_like(frame, name, self.levels, 1, ignored)
        rows = scaled_like(codes, self.table, attributes, self.two_way)
        return lambda row: self._distances(rows[row], None)

    def to_fitted(self, row: int) -> Floats:
        return self._distances(self.scaled[0][row], row)

    def _distances(self, row: Floats, itself: int | None) -> Floats:
        attributes = Attributes(*self.scaled)
        return dissimilarities_of(
            row, attributes, self.weights, self.neighbours, self.penalty, itself
        )


@dataclass(frozen=True)
class ColumnSpace:
    """A table's rows under a dissimilarity that adds up a term for each column."""

    columns: CodedColumns
    #: (P,) what was subtracted from each column, and what it was then divided by.
    origins: Floats
    units: Floats
    levels: dict[int, list[object]]

    def to_new(self, frame: pd.DataFrame, name: str) -> DistancesOf:
        codes = coded_like(frame, name, self.levels, 0, np.zeros(frame.shape[1], dtype=bool))
        rows = (codes - self.origins) / self.units
        return lambda row: self._distances(rows[row])

    def to_fitted(self, row: int) -> Floats:
        distances = self._distances(self.columns.values[:, row])
        distances[row] = np.inf
        return distances

    def _distances(self, row: Floats) -> Floats:
        values = np.ascontiguousarray(np.column_stack([row, self.columns.values]))
        means = gower_to(self.columns._replace(values=values), np.zeros(1, dtype=np.int64))[0, 1:]
        return np.nan_to_num(np.sqrt(means) if SQUARED in self.columns.kinds else means, nan=np.inf)


def stand_apart_when_standardised(variables: Variables, groups: Ints) -> bool:
    """Tell whether the groups account for more of the variance of the standardised columns."""
    values = variables.values / (np.nanmax(np.abs(variables.values)) or 1)  # Squares stay finite.
    frame, units = pd.DataFrame(values), robust_spreads(values) ** 2
    within, total = (frame - frame.groupby(groups).transform("mean")).var(), frame.var()
    with np.errstate(invalid="ignore"):
        return bool((within / units).sum() / (total / units).sum() < within.sum() / total.sum())


def in_fitted_order(frame: pd.DataFrame, name: str, columns: Labels, width: int) -> pd.DataFrame:
    """Return the columns of new rows that the fitted table has, in its order."""
    own = labels_of(frame.columns)
    if own and columns and own != columns and not covers(own, columns):
        lacking = [column for column in columns if own.count(column) != 1]
        raise ProxikitError(f"{name} must have each of these columns once: {listing(lacking)}.")
    frame = aligned_columns(frame, name, columns)
    if frame.shape[1] != width:
        raise ProxikitError(f"{name} has {frame.shape[1]} columns, but the data have {width}.")
    return frame


def coded_like(
    frame: pd.DataFrame, name: str, levels: dict[int, list[object]], first: int, ignored: np.ndarray
) -> Floats:
    """Return new rows as numbers, with codes from `first` for categories. New ones get another."""
    columns, values = labels_of(frame.columns), np.full(frame.shape, np.nan)
    plain = np.array([kind.kind in "iuf" for kind in frame.dtypes]) & ~ignored
    plain[list(levels)] = False
    values[:, plain] = frame.iloc[:, plain].to_numpy(dtype=float, na_value=np.nan)
    for column in np.flatnonzero(~plain & ~ignored).tolist():
        cells = frame.iloc[:, column].astype(object)
        if column in levels:
            codes = pd.Index(levels[column], dtype=object).get_indexer(cells)
            values[:, column] = np.where(cells.isna(), np.nan, codes + first)
            continue
        try:
            values[:, column] = pd.to_numeric(cells).astype(float)
        except (TypeError, ValueError):
            raise ProxikitError(
                f"Column {place(columns, column)} of {name} must be numbers, as it is in the data."
            ) from None
    require_finite(Table(values, labels_of(frame.index), columns), name, missing=True)
    return values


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
