"""Read a table for the methods that need no matrix."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._base.checks import number, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, place
from proxikit._base.typing import Floats
from proxikit._data.containers import native
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.measured import MeasuredTable, default_metric, measure_table, read_for_metric
from proxikit._data.metrics import METRICS


def read_tall_table(
    x: Any, metric: Any, p: Any, declared: Mapping[str, Any] | None, weights: Any
) -> MeasuredTable:
    """Check a table. Without a `metric`, numbers get Euclid's and anything else Gower's."""
    if isinstance(x := native(x), Dist):
        raise ProxikitError(
            "x holds distances, but these methods compute their own from a table. Pass the "
            "table, or give the distances to cluster.pam or smacof.smacofSym."
        )
    name = None if metric is None else option(metric, "metric", METRICS)
    table, power = read_for_metric(x, "x", name, min_rows=2), number(p, "p", above=0)
    if name is None:
        remedy = "pass stats.as_dist(x) to cluster.pam or smacof.smacofSym"
        refuse_distances(table, "x", remedy, 'set metric="euclidean"')
        name = default_metric(table) if declared is None and weights is None else "gower"
    options = {"p": None if power == 2 else power, "type": declared, "weights": weights}
    measured = measure_table(table, name, "x", **options)
    require_values(measured.values, table.rows, "x")
    return measured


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
