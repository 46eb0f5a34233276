"""The objects to be clustered, given as a table or as dissimilarities."""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.distances import pairwise
from proxikit._algorithms.gower import incomplete_distances
from proxikit._algorithms.long_double import column_means, mean
from proxikit._algorithms.pair_reading import SquareOrCondensed, flattened
from proxikit._base.checks import flag, numbers
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels, Matrix, label_texts, labelled, labels_of
from proxikit._base.typing import Floats
from proxikit._data.containers import as_frame, is_numeric
from proxikit._data.dist_checks import check_dist, check_square, refuse_distances
from proxikit._data.distances import missing_pairs
from proxikit._data.scales import (
    require_squarable,
    require_varying,
    require_visible_squares,
)
from proxikit._data.table import Table, numeric_table
from proxikit._data.vectors import factor

RowMetric: TypeAlias = Literal["euclidean", "manhattan"]
ROW_METRICS = ("euclidean", "manhattan")


class ComparedObjects(NamedTuple):
    #: Finite and not negative. They may share memory with the user's, so do not modify them.
    distances: SquareOrCondensed
    labels: Labels = None
    metric: str | None = None
    #: If a table was given: its numbers, and the same as they were compared.
    table: Table | None = None
    compared: Floats | None = None

    @property
    def size(self) -> int:
        return flattened(self.distances)[1]

    def dist(self) -> Dist:
        """Return the distances as a `Dist`."""
        pairs = to_condensed(self.distances) if self.distances.ndim == 2 else self.distances
        return Dist(pairs, self.labels, self.metric)

    def data(self) -> Matrix | None:
        """Return the table as it was compared, if there is one."""
        if self.table is None or self.compared is None:
            return None
        return labelled(self.compared, self.table.rows, self.table.columns)


def read_objects(x: Any, diss: bool | None, metric: str, stand: bool) -> ComparedObjects:
    """Read `x` as dissimilarities if `diss`, or by default if it is a `Dist`; else as a table."""
    stand = flag(stand, "stand")
    if isinstance(x, Dist) if diss is None else flag(diss, "diss"):
        if stand or metric != "euclidean":
            raise ProxikitError("metric and stand apply to data, but x holds distances.")
        return given_distances(x, "x")
    table = coded_table(x, "x")
    if diss is None:
        refuse_distances(table.values, "x", "set diss=True", "set diss=False")
    compared = standardised_by_deviations(table) if stand else table.values.copy()
    d = row_distances(table._replace(values=compared), metric)
    if np.isnan(compared).any() and (gap := missing_pairs(d)):
        raise ProxikitError(f"{gap} Leave out one of them, or fill in values.")
    return ComparedObjects(d.values, table.rows, metric, table, compared)


def given_distances(d: Any, name: str) -> ComparedObjects:
    """Check a `Dist`, a square matrix or a vector of pairs, without copying it."""
    if isinstance(d, np.ndarray | list | tuple) and len(getattr(d, "shape", [0])) == 1:
        d = Dist(numbers(d, name)) if len(d) and np.isscalar(d[0]) else d
    if isinstance(d, Dist):
        d = check_dist(d, name)
        return ComparedObjects(d.values, d.labels, d.method)
    return ComparedObjects(*check_square(d, name))


def coded_table(x: Any, name: str) -> Table:
    """Read a table in which an ordered or two-valued category counts as its level's number."""
    if not (type(x) is np.ndarray and is_numeric(x.dtype)):
        x = as_frame(x, name).infer_objects()
        texts, unordered = label_texts(labels_of(x.columns), x.shape[1]), []
        x = x.copy(deep=False)
        for at, dtype in enumerate(x.dtypes):
            if dtype.kind == "O":
                codes, levels = category_codes(x.iloc[:, at], f"Column {texts[at]!r} of {name}")
                x.isetitem(at, codes)
                # Two neighbouring levels are 1 apart, whatever unused ones there are.
                span = np.fmax.reduce(codes, initial=0) - np.fmin.reduce(codes, initial=np.inf)
                if levels and span > 1 and not getattr(dtype, "ordered", False):
                    unordered.append(texts[at])
        if unordered:
            raise ProxikitError(
                f"These columns of {name} are categories without an order, so they cannot count as "
                f"numbers: {listing(unordered)}. Pass cluster.daisy({name}), which compares them "
                "properly, or leave them out."
            )
    table = numeric_table(x, name, missing=True, min_rows=2)
    require_squarable(table.values, name)
    return table


def category_codes(column: pd.Series, name: str) -> tuple[Floats, list[Any]]:
    """Return the numbers of a column's levels, from 1 and NaN where missing, and the levels."""
    if column.dtype == object:
        kind = pd.api.types.infer_dtype(column, skipna=True)
        if kind in ("integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty"):
            return column.to_numpy(dtype=float, na_value=np.nan), []
        if kind != "string":
            raise ProxikitError(
                f"{name} is neither all numbers nor all texts. Correct its cells, convert it with "
                "astype('category'), or leave it out."
            )
    codes, levels = factor(column)
    return np.where(codes < 0, np.nan, codes + 1.0), levels


def standardised_by_deviations(table: Table) -> Floats:
    """Centre each column, and divide it by its mean absolute deviation."""
    require_varying(table)
    present = [column[~np.isnan(column)] for column in table.values.T]
    deviations = [mean(np.abs(column - mean(column))) for column in present]
    return (table.values - column_means(table.values)) / deviations


def row_distances(table: Table, metric: str, weights: Floats | None = None) -> Dist:
    """Return the distances between the rows: NaN for a pair with no column in common."""
    if metric != "manhattan":
        require_visible_squares(table.values)
    if weights is None and not np.isnan(table.values).any():
        return Dist(pairwise(table.values, metric.lower()), table.rows, metric)
    return Dist(incomplete_distances(table.values, metric.lower(), weights), table.rows, metric)


def kept_inputs(
    objects: ComparedObjects, keep_diss: bool | None, keep_data: bool | None
) -> dict[str, Any]:
    """Return a result's `diss` and `data`. By default, distances are kept below 100 objects."""
    keep_diss = objects.size < 100 if keep_diss is None else flag(keep_diss, "keep_diss")
    keep_data = keep_data is None or flag(keep_data, "keep_data")
    return {
        "diss": objects.dist() if keep_diss else None,
        "data": objects.data() if keep_data else None,
    }
