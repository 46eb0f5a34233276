"""How far two groupings of the same objects agree."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import label_index
from proxikit._base.result import Result, result
from proxikit._data.vectors import cross_table, factor
from proxikit._plots.assessment import draw_cross_table


@result
class Agreement(Result):
    """The agreement of two groupings.

    Attributes
    ----------
    ari : float
        The adjusted Rand index: 1 for the same groups, and about 0 by chance.
    nmi : float
        The mutual information over the mean of the two entropies, from 0 to 1.
    table : DataFrame
        The counts, with a row for each group of the first grouping.
    n : int
        The number of objects that have a value in both.
    """

    ari: float
    nmi: float
    table: pd.DataFrame
    n: int

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the cross table."""
        rows, columns = self.table.axes
        return draw_cross_table(
            self.table.to_numpy(),
            rows.tolist(),
            columns.tolist(),
            names=(rows.name, columns.name),
            title=f"Adjusted Rand index {self.ari:.2f}",
            ax=ax,
        )

    def _heading(self) -> str:
        return f"Agreement on {self.n} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"ari": self.ari, "nmi": self.nmi, "table": self.table}


def compare_groupings(first: pd.Series, second: pd.Series, names: tuple[Any, Any]) -> Agreement:
    """Compare two vectors of one length, leaving out the objects that either lacks a value for."""
    from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

    (rows, row_levels), (columns, column_levels) = factor(first), factor(second)
    both = (rows >= 0) & (columns >= 0)
    if both.sum() < 2:
        raise ProxikitError("The two groupings need at least 2 objects that have a value in both.")
    rows, columns = rows[both], columns[both]
    axes = label_index(row_levels).rename(names[0]), label_index(column_levels).rename(names[1])
    table = cross_table([rows, columns], axes)  # First, as it may be refused.
    return Agreement(
        ari=float(adjusted_rand_score(rows, columns)),
        nmi=float(normalized_mutual_info_score(rows, columns)),
        table=table,
        n=len(rows),
    )
