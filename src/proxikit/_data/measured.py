"""A table under a metric of `METRICS`, and that metric applied to new rows."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from proxikit._algorithms.large.distances import Rows
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels
from proxikit._base.typing import Floats
from proxikit._data.distances import missing_pairs
from proxikit._data.measure import Measure
from proxikit._data.metrics import METRICS
from proxikit._data.schema import Schema
from proxikit._data.table import Table, read_table, require_finite

MISSING_REMEDY = "Fill it in, leave it out, or use Gower's distance, which skips it"


@dataclass(frozen=True, eq=False)
class FittedMetric:
    """A metric with what it learnt from a table. It holds none of the rows."""

    name: str
    schema: Schema
    measure: Measure

    def encode(self, x: Any, name: str) -> "MeasuredTable":
        """Read new rows, on the scales of the fitted ones."""
        return self.apply(self.schema.encode(x, name), name)

    def apply(self, table: Table, name: str) -> "MeasuredTable":
        """Take a table whose columns are coded by the schema already."""
        _require_complete(table, self.name, name)
        return MeasuredTable(self.measure.coded(table, name), table.rows, self)


class MeasuredTable(NamedTuple):
    #: Shape (N, P): the rows in the form that the measure compares.
    values: Floats
    labels: Labels
    metric: FittedMetric

    @property
    def rows(self) -> Rows:
        """The objects for methods that compute distances as they need them."""
        return Rows(self.values, self.metric.measure.cross)

    def dist(self) -> Dist:
        return Dist(self.metric.measure.pairwise(self.values), self.labels, self.metric.name)

    def complete_dist(self, name: str) -> Dist:
        """Return the distances for a method that needs every pair."""
        if gap := missing_pairs(d := self.dist(), name):
            falses = " Two falses are no match: make truth values categories if they should be."
            is_asymmetric = any(
                each.kind == "logical" for each in self.metric.schema.categories.values()
            )
            raise ProxikitError(
                f"{gap} Leave out one of them, or fill in values.{falses * is_asymmetric}"
            )
        return d


def read_for_metric(x: Any, name: str, metric: str | None, min_rows: int = 1) -> Table:
    """Read a table with its columns typed as this metric needs, if it is one of `METRICS`."""
    all_categories = metric in METRICS and METRICS[metric].columns == "categories"
    return read_table(x, name, min_rows=min_rows, as_categories="all" if all_categories else ())


def default_metric(table: Table) -> str:
    return "gower" if table.categories else "euclidean"


def measure_table(table: Table, metric: str, name: str, **options: Any) -> MeasuredTable:
    """Fit a metric to a table. An option that is None is not given."""
    entry = METRICS[metric]
    options = {key: value for key, value in options.items() if value is not None}
    for key in options.keys() - entry.options:
        owner = next(other for other, each in METRICS.items() if key in each.options)
        raise ProxikitError(f"{key} belongs to metric={owner!r}, not to {metric!r}.")
    if entry.columns == "numbers":
        table = as_numbers_for(table, metric, name)
    _require_complete(table, metric, name)
    table, measure = entry.learn(table, **options)
    return FittedMetric(metric, Schema.of(table), measure).apply(table, name)


def as_numbers_for(table: Table, metric: str, name: str) -> Table:
    """Count truth values as 0 and 1, and refuse other categories."""
    table.refuse_categories((), name, f"metric={metric!r} needs numbers", "Use metric='gower'")
    return replace(table, categories={})


def _require_complete(table: Table, metric: str, name: str) -> None:
    if not METRICS[metric].missing:
        require_finite(table, name, remedy=MISSING_REMEDY)
