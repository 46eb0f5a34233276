"""The objects to be clustered, given as a table or as dissimilarities."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from proxikit._algorithms.pair_reading import SquareOrCondensed, flattened
from proxikit._base.checks import flag
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.typing import Floats
from proxikit._data.containers import native
from proxikit._data.dist_checks import (
    as_distances,
    check_dist,
    check_square,
    refuse_condensed,
    refuse_distances,
)
from proxikit._data.distances import missing_pairs
from proxikit._data.table import Table
from proxikit._models.grouping.rows import coded_table, row_distances, standardised_by_deviations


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
    x, stand = native(x), flag(stand, "stand")
    if isinstance(x, Dist) if diss is None else flag(diss, "diss"):
        if stand or metric != "euclidean":
            raise ProxikitError("metric and stand apply to data, but x holds distances.")
        return given_distances(x, "x")
    table = coded_table(x, "x")
    if diss is None:
        refuse_condensed(x, "x", "set diss=True", "set diss=False")
        refuse_distances(table, "x", "set diss=True", "set diss=False")
    compared = standardised_by_deviations(table) if stand else table.values.copy()
    d = row_distances(replace(table, values=compared), metric)
    if np.isnan(compared).any() and (gap := missing_pairs(d)):
        raise ProxikitError(f"{gap} Leave out one of them, or fill in values.")
    return ComparedObjects(d.values, table.rows, metric, table, compared)


def given_distances(d: Any, name: str) -> ComparedObjects:
    """Check a `Dist`, a square matrix or a vector of pairs, without copying it."""
    if isinstance(d := as_distances(d, name), Dist):
        d = check_dist(d, name)
        return ComparedObjects(d.values, d.labels, d.method)
    return ComparedObjects(*check_square(d, name))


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
