"""The metrics by name. `stats.dist`, `assess`, `large` and the estimators all read this list."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import pandas as pd

from proxikit._algorithms.distances import cross_distances, pairwise
from proxikit._algorithms.mixed_distances import (
    COOCCURRENCE,
    MATCHING,
    MIXED_RECIPES,
    NUMERIC_RECIPES,
    Recipe,
)
from proxikit._base.arrays import kernel_ready
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import place
from proxikit._base.typing import Floats
from proxikit._data.distances import require_no_overflow
from proxikit._data.gower import GowerMeasure
from proxikit._data.measure import Measure
from proxikit._data.recipes import RecipeMeasure
from proxikit._data.scales import require_squarable, require_visible_squares
from proxikit._data.table import Table


class MetricEntry(NamedTuple):
    """What a metric takes, and how it learns its `Measure` from a table."""

    learn: Callable[..., tuple[Table, Measure]]
    #: As "numbers", truth values are 0 and 1. As "categories", so is each distinct number.
    columns: Literal["numbers", "categories", "both"] = "numbers"
    missing: bool = False
    #: Whether `assess` standardises the columns first.
    standardise: Literal["by default", "on request", "never"] = "never"
    #: The keywords of `learn` that a user can set.
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class SumMeasure(Measure):
    """One of the distances of `_algorithms.distances`, which have a term for each column."""

    method: str
    power: float = 2.0

    @classmethod
    def learn(cls, table: Table, method: str = "euclidean", p: float = 2.0) -> tuple[Table, Self]:
        if method in ("euclidean", "sqeuclidean", "minkowski"):
            require_visible_squares(table.values)
        return table, cls(method, p)

    def coded(self, table: Table, name: str) -> Floats:
        require_squarable(table.values, name)
        return table.values

    def cross(self, left: Floats, right: Floats) -> Floats:
        found = cross_distances(left, right, self.method, self.power)
        return require_no_overflow(found, self.method, self.power)

    def pairwise(self, rows: Floats) -> Floats:
        return require_no_overflow(pairwise(rows, self.method, self.power), self.method, self.power)


class Cosine(Measure):
    """1 - cos(angle), as half the squared distance of unit rows: equal rows then get exactly 0."""

    def coded(self, table: Table, name: str) -> Floats:
        largest = np.abs(table.values).max(axis=1, keepdims=True)
        _refuse_rows(table, largest == 0, name, "is all 0, so it has no direction")
        rows = np.ldexp(table.values, -np.frexp(largest)[1])  # Squares neither overflow nor vanish.
        return rows / np.sqrt(2 * np.square(rows).sum(axis=1, keepdims=True))

    def cross(self, left: Floats, right: Floats) -> Floats:
        return cross_distances(left, right, "sqeuclidean")

    def pairwise(self, rows: Floats) -> Floats:
        return pairwise(rows, "sqeuclidean")


class Correlation(Cosine):
    """1 - Pearson's r."""

    def coded(self, table: Table, name: str) -> Floats:
        values = table.values
        require_squarable(values, name)
        _refuse_rows(
            table, np.ptp(values, axis=1) == 0, name, "is constant, so it has no correlation"
        )
        centred = values - values.mean(axis=1, keepdims=True)
        return super().coded(replace(table, values=centred), name)


class Spearman(Correlation):
    """1 - Spearman's r, in which tied values share their mean rank."""

    def coded(self, table: Table, name: str) -> Floats:
        ranks = kernel_ready(pd.DataFrame(table.values, copy=False).rank(axis=1))
        return super().coded(replace(table, values=ranks), name)


class BrayCurtis(Measure):
    """Σ |a - b| / Σ (a + b), for counts or shares."""

    def coded(self, table: Table, name: str) -> Floats:
        require_squarable(table.values, name)
        _refuse_rows(table, (table.values < 0).any(axis=1), name, "has a negative count")
        _refuse_rows(table, ~table.values.any(axis=1), name, "has no counts")
        return table.values

    def cross(self, left: Floats, right: Floats) -> Floats:
        totals = left.sum(axis=1)[:, None] + right.sum(axis=1)
        return cross_distances(left, right, "manhattan") / totals


def _refuse_rows(table: Table, bad: Any, name: str, fault: str) -> None:
    if (rows := np.flatnonzero(bad)).size:
        raise ProxikitError(
            f"Row {place(table.rows, rows[0])} of {name} {fault} ({len(rows):,} such rows in all). "
            "Leave them out, or choose another metric."
        )


def _sum(method: str, *, in_units: bool = True) -> MetricEntry:
    return MetricEntry(
        partial(SumMeasure.learn, method=method),
        missing=True,
        standardise="by default" if in_units else "never",
        options=("p",) if method == "minkowski" else (),
    )


def _kmed(recipe: Recipe, columns: Literal["numbers", "categories", "both"]) -> MetricEntry:
    return MetricEntry(partial(RecipeMeasure.learn, recipe=recipe), columns)


METRICS = {
    **{
        name: _sum(name)
        for name in ("euclidean", "sqeuclidean", "manhattan", "maximum", "minkowski")
    },
    **{name: _sum(name, in_units=False) for name in ("canberra", "binary")},
    "bray": MetricEntry(BrayCurtis.learn),
    "cosine": MetricEntry(Cosine.learn, standardise="on request"),
    "correlation": MetricEntry(Correlation.learn, standardise="on request"),
    "pearson": MetricEntry(Correlation.learn, standardise="on request"),
    "spearman": MetricEntry(Spearman.learn, standardise="on request"),
    "gower": MetricEntry(GowerMeasure.learn, "both", missing=True, options=("type", "weights")),
    **{name: _kmed(recipe, "numbers") for name, recipe in NUMERIC_RECIPES.items()},
    **{name: _kmed(recipe, "both") for name, recipe in MIXED_RECIPES.items() if name != "gower"},
    "matching": _kmed(MATCHING, "categories"),
    "cooccur": _kmed(COOCCURRENCE, "categories"),
}
