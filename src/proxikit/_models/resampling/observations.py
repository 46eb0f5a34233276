"""The raw data from which a fit's dissimilarities were computed: a column for each object."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms.correlations import CORRELATIONS, correlations
from proxikit._algorithms.distances import pairwise
from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import option
from proxikit._base.condensed import to_condensed, to_square
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned_columns
from proxikit._data.scales import require_squarable
from proxikit._data.table import Table, numeric_table
from proxikit._models.scaling.similarities import check_conversion, to_dissimilarities

Measure: TypeAlias = Literal[
    "pearson", "spearman", "kendall", "euclidean", "maximum", "manhattan", "canberra", "binary"
]
_MEASURES = (*CORRELATIONS, "euclidean", "maximum", "manhattan", "canberra", "binary")
# Dissimilarities that were rounded, or transformed in a rising way, agree better than this.
_LEAST_AGREEMENT = 0.9


@dataclass(frozen=True)
class Observations:
    """A table, (rows, objects), and how dissimilarities between its columns are computed."""

    values: Floats
    measure: str
    #: How a correlation becomes a dissimilarity.
    conversion: str | float

    def resampled(self, stream: RandomStream) -> Floats:
        """Return the dissimilarities of a bootstrap sample of the rows."""
        return self.dissimilarities(self.values[stream.integers(*[len(self.values)] * 2)])

    def strata(self) -> Ints:
        """Return the strata of what `permuted` takes: the rows, for each column but the last."""
        rows, size = self.values.shape
        return np.repeat(np.arange(size - 1), rows)

    def permuted(self, order: Ints) -> Floats:
        """Return dissimilarities between columns whose rows no longer belong together.

        As in R, each column in turn meets all later ones in one new order of their rows.
        """
        rows, size = self.values.shape
        proximities = []
        for own, new_rows in enumerate(order.reshape(-1, rows) % rows):
            later = self.values[new_rows, own + 1 :]
            table = np.column_stack([self.values[:, own], later])
            if self.measure in CORRELATIONS:
                table = table[~np.isnan(table).any(axis=1)]
            proximities.append(self._proximities(table)[: size - own - 1])
        return self._converted(np.concatenate(proximities))

    def dissimilarities(self, values: Floats) -> Floats:
        """Return the dissimilarities between the columns, in condensed order."""
        return self._converted(self._proximities(values))

    def _proximities(self, values: Floats) -> Floats:
        if self.measure in CORRELATIONS:
            return to_condensed(correlations(values, self.measure))
        return pairwise(kernel_ready(values.T), self.measure, 2.0)

    def _converted(self, proximities: Floats) -> Floats:
        if self.measure not in CORRELATIONS:
            return proximities
        square = to_square(proximities)
        np.fill_diagonal(square, 1.0)
        table = Table(square, None, None)
        values = to_condensed(to_dissimilarities(table, self.conversion, "the correlations").T)
        if (values < 0).any() or np.isinf(values).any():
            raise ProxikitError(
                f"method={self.conversion!r} makes a negative or infinite dissimilarity of these "
                'correlations. Use "corr".'
            )
        return values


def check_measure(method_dat: Any) -> str:
    """Check the name of a correlation or a distance."""
    return option(method_dat, "method_dat", _MEASURES)


def check_observations(data: Any, delta: Dist, method_dat: Any, method: Any) -> Observations:
    """Check raw data against the dissimilarities that they are said to have given."""
    table = numeric_table(
        aligned_columns(data, "data", delta.labels), "data", missing=True, min_rows=2
    )
    if (width := table.values.shape[1]) != len(delta):
        advice = " Transpose it." if len(table.values) == len(delta) else ""
        raise ProxikitError(
            f"data must have a column for each of the {len(delta)} objects, but has "
            f"{width}.{advice}"
        )
    require_squarable(table.values, "data")
    observations = Observations(table.values, check_measure(method_dat), check_conversion(method))
    if observations.measure not in CORRELATIONS and observations.conversion != "corr":
        raise ProxikitError(
            "method converts correlations, so omit it when method_dat is a distance."
        )
    both = np.column_stack([observations.dissimilarities(table.values), delta.values])
    if (agreement := correlations(both, "spearman")[0, 1]) < _LEAST_AGREEMENT:
        raise ProxikitError(
            f"With method_dat={observations.measure!r}, data gives other dissimilarities than the "
            f"fit has: their rank correlation is {agreement:.2f}. Pass the data and the method_dat "
            "from which the fit was made."
        )
    return observations
