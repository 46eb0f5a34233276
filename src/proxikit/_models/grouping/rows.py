"""How R's cluster package reads, standardises and compares rows of numbers."""

from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms.distances import pairwise
from proxikit._algorithms.gower import incomplete_distances
from proxikit._algorithms.long_double import column_means, mean
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats
from proxikit._data.scales import require_squarable, require_varying, require_visible_squares
from proxikit._data.table import Table, read_table

RowMetric: TypeAlias = Literal["euclidean", "manhattan"]
ROW_METRICS = ("euclidean", "manhattan")


def coded_table(x: Any, name: str) -> Table:
    """Read a table in which an ordered or two-valued category counts as its level's number."""
    table = read_table(x, name, min_rows=2)
    if table.categories:
        # Two neighbouring levels are 1 apart, whatever unused ones there are.
        spans = np.fmax.reduce(table.values) - np.fmin.reduce(table.values)
        if (unordered := table.columns_of("nominal") & (spans > 1)).any():
            raise ProxikitError(
                f"These columns of {name} are categories without an order, so they cannot count as "
                f"numbers: {table.column_listing(unordered)}. Pass cluster.daisy({name}), which "
                "compares them properly, or leave them out."
            )
        from_one = table.values + table.columns_of("nominal", "ordinal")
        table = Table(from_one, table.rows, table.columns)
    require_squarable(table.values, name)
    return table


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
