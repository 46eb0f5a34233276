"""Read a table for methods without a matrix, and new rows in the same coding."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms import gower
from proxikit._algorithms.distances import METRICS
from proxikit._algorithms.large.distances import GowerMeasure, Measure, NumericMeasure, Rows
from proxikit._algorithms.mixed_distances import Kind
from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import number, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels, label_texts, labels_of, place
from proxikit._base.typing import Floats
from proxikit._data.containers import as_frame
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.scales import require_squarable, require_visible_squares
from proxikit._data.table import numeric_table
from proxikit._data.vectors import factor
from proxikit._models.grouping.gower import declared_columns, read_mixed_table
from proxikit._models.tables.metrics import FittedMetric

MetricName: TypeAlias = Literal[
    "euclidean", "sqeuclidean", "manhattan", "maximum", "minkowski", "canberra", "binary", "gower"
]


@dataclass(frozen=True, eq=False)
class ColumnCode:
    """How the cells of one column became numbers."""

    #: Each category's number, or None for a column of numbers.
    categories: dict[Any, float] | None = None
    #: Whether a category that was not seen simply differs from all others.
    nominal: bool = False
    #: Numbers are interpolated from `given` to `coded`, after taking their logarithms if `log`.
    given: Floats | None = None
    coded: Floats | None = None
    log: bool = False

    @classmethod
    def learn(cls, column: pd.Series, coded: Floats, kind: str, declared: str) -> "ColumnCode":
        """Take the coding from a column and what Gower's coding made of it."""
        if kind != "interval" and (declared != "ordratio" or column.dtype.kind == "O"):
            firsts = pd.Series(coded).dropna().drop_duplicates().index
            return cls(
                dict(zip(column.iloc[firsts], coded[firsts], strict=True)), kind == "nominal"
            )
        values = column.to_numpy(dtype=float, na_value=np.nan)
        values = np.log10(values) if declared == "logratio" else values
        if np.isnan(values).all():
            return cls()
        ends = np.array([np.nanargmin(values), np.nanargmax(values)])
        present = np.flatnonzero(~np.isnan(values))
        if declared == "ordratio":
            ends = present[np.unique(values[present], return_index=True)[1]]
        return cls(given=values[ends], coded=coded[ends], log=declared == "logratio")

    def encode(self, column: pd.Series, name: str) -> Floats:
        if self.categories is not None:
            codes, levels = factor(column)
            unseen = [levels[code] for code in np.unique(codes[codes >= 0])]
            unseen = [level for level in unseen if level not in self.categories]
            if unseen and not self.nominal:
                raise ProxikitError(
                    f"{name} has {listing(unseen)}, but the fitted table had only "
                    f"{listing(self.categories)}. Recode them, or make them missing."
                )
            return np.array([*(self.categories.get(level, -1.0) for level in levels), np.nan])[
                codes
            ]
        if column.isna().all():
            return np.full(len(column), np.nan)
        values = numeric_table(column, name, missing=True).values[:, 0]
        require_squarable(values, name)
        if self.log and (values <= 0).any():
            raise ProxikitError(f"{name} has the type 'logratio', so it needs numbers above 0.")
        values = np.log10(values) if self.log else values
        if self.given is None or self.coded is None:
            return values
        if len(self.given) > 2:
            return np.interp(values, self.given, self.coded)
        span = self.given[-1] - self.given[0]
        return (values - self.given[0]) / span if span else values * 0.0


@dataclass(frozen=True, eq=False)
class RowCoding:
    """A metric, with what it learnt of the columns of a table."""

    metric: str
    measure: Measure
    columns: Labels
    codes: tuple[ColumnCode, ...]

    def read(self, x: Any, name: str) -> tuple[Floats, Labels]:
        """Return new rows in this coding, and their labels. Columns are paired by name."""
        frame = _frame(x, name)
        given = labels_of(frame.columns)
        if self.columns and given and given != self.columns:
            if absent := [column for column in self.columns if column not in given]:
                raise ProxikitError(f"{name} lacks the fitted columns {listing(absent)}. Add them.")
            frame = frame[list(self.columns)]
        if frame.shape[1] != len(self.codes):
            raise ProxikitError(
                f"{name} has {frame.shape[1]} columns, but the fitted table had {len(self.codes)}."
            )
        values, texts = np.empty(frame.shape), label_texts(self.columns, len(self.codes))
        for at, code in enumerate(self.codes):
            values[:, at] = code.encode(frame.iloc[:, at], f"Column {texts[at]!r} of {name}")
        return values, labels_of(frame.index)


@dataclass(frozen=True, eq=False)
class TallTable:
    rows: Rows
    labels: Labels
    coding: RowCoding


def read_tall_table(
    x: Any, metric: Any, p: Any, declared: Mapping[str, Any] | None, weights: Any
) -> TallTable:
    """Check a table. Without a `metric`, numbers get Euclid's and anything else Gower's."""
    frame, power = _frame(x, "x"), number(p, "p", above=0)
    numeric = all(dtype.kind in "iuf" for dtype in frame.dtypes)
    as_given = declared is None and weights is None
    if metric is None:
        if numeric and len(frame) == frame.shape[1]:
            remedy = "pass stats.as_dist(x) to cluster.pam or smacof.smacofSym"
            refuse_distances(frame.to_numpy(float), "x", remedy, 'set metric="euclidean"')
        metric = "euclidean" if numeric and as_given else "gower"
    metric = option(metric, "metric", (*METRICS, "gower"))
    if power != 2 and metric != "minkowski":
        raise ProxikitError(f"p is the power of metric='minkowski', but the metric is {metric!r}.")
    if metric == "gower":
        values, coding = _gower_coded(frame, declared, weights)
    elif not as_given:
        raise ProxikitError(f"type and weights belong to metric='gower', not to {metric!r}.")
    else:
        if texts := [name for name, dtype in frame.dtypes.items() if dtype.kind == "O"]:
            raise ProxikitError(
                f"metric={metric!r} needs numbers, but these columns of x hold categories: "
                f"{listing(texts)}. Use metric='gower', or leave them out."
            )
        values, _, columns = numeric_table(frame, "x", missing=True, min_rows=2)
        require_squarable(values, "x")
        if metric in ("euclidean", "sqeuclidean", "minkowski"):
            require_visible_squares(values)
        codes = (ColumnCode(),) * values.shape[1]
        coding = RowCoding(metric, NumericMeasure(metric, power), columns, codes)
    labels = labels_of(frame.index)
    require_values(values, labels, "x")
    return TallTable(Rows(values, coding.measure), labels, coding)


def rows_of_metric(fitted: FittedMetric, name: str) -> Rows:
    """Return the table of an estimator's metric, with the quickest measure that agrees with it."""
    if name in ("euclidean", "manhattan"):
        require_squarable(fitted.table, "X")
        return Rows(fitted.table, NumericMeasure(name))
    if name != "gower":
        return Rows(fitted.table, fitted.metric.distances)
    numeric = fitted.coding.kinds == Kind.NUMERIC
    spans = np.fmax.reduce(fitted.table) - np.fmin.reduce(fitted.table)
    scales = np.where(numeric, 1 / np.where(spans > 0, spans, np.inf), 1.0)
    kinds = np.where(numeric, gower.INTERVAL, gower.NOMINAL)
    return Rows(fitted.table, ScaledMeasure(GowerMeasure(kinds, np.ones(len(kinds))), scales))


@dataclass(frozen=True, eq=False)
class ScaledMeasure:
    """A measure of rows whose columns are first multiplied by `scales`."""

    measure: Measure
    scales: Floats

    def __call__(self, left: Floats, right: Floats) -> Floats:
        return self.measure(left * self.scales, right * self.scales)


def require_values(values: Floats, labels: Labels, name: str) -> None:
    """Refuse rows in which everything is missing."""
    if (empty := np.flatnonzero(np.isnan(values).all(axis=1))).size:
        raise ProxikitError(
            f"Row {place(labels, empty[0])} of {name} has no values ({len(empty):,} such rows in "
            "all). Leave them out."
        )


def require_compared(distances: Floats, labels: Labels, name: str, others: str) -> None:
    """Refuse rows whose least distance is not finite."""
    if (lost := np.flatnonzero(~np.isfinite(distances))).size:
        raise ProxikitError(
            f"Row {place(labels, lost[0])} of {name} has no column to be compared on with any of "
            f"the {others} ({len(lost):,} such rows in all). Fill them in, or leave them out."
        )


def _frame(x: Any, name: str) -> pd.DataFrame:
    if isinstance(x, Dist):
        raise ProxikitError(
            f"{name} holds distances, but these methods compute their own from a table. Pass the "
            "table, or give the distances to cluster.pam or smacof.smacofSym."
        )
    return as_frame(x, name).infer_objects()


def _gower_coded(
    frame: pd.DataFrame, declared: Mapping[str, Any] | None, weights: Any
) -> tuple[Floats, RowCoding]:
    mixed = read_mixed_table(frame, declared)
    types = tuple("symm" if kind == "logical" else kind for kind in mixed.types)
    coded = mixed._replace(types=types).coded(weights)
    chosen = declared_columns(declared, mixed.table.columns, len(types))
    codes = tuple(
        ColumnCode.learn(frame.iloc[:, at], coded.values[at], kind, chosen.get(at, ""))
        for at, kind in enumerate(types)
    )
    measure = GowerMeasure(coded.kinds, coded.weights)
    return kernel_ready(coded.values.T), RowCoding("gower", measure, mixed.table.columns, codes)
