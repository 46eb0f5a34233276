"""k-means: the settings of a run, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from proxikit._algorithms import kmeans as algorithms
from proxikit._algorithms.standardise import underflow_guard
from proxikit._base.checks import integer, option
from proxikit._base.errors import ArgumentNames, ProxikitError, listing, warn
from proxikit._base.inputs import Axes, Selection, TableLike, VectorLike
from proxikit._base.labels import Matrix, Vector, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned_columns
from proxikit._data.containers import as_frame
from proxikit._data.scales import require_squarable, warn_if_squares_vanish
from proxikit._data.table import Table, numeric_table
from proxikit._models.tables.maps import scatterplot


@result
class Kmeans(Result):
    """A k-means partition.

    Attributes
    ----------
    cluster : vector
        Each object's cluster, from 1.
    centers : table
        A row per cluster.
    totss, tot_withinss, betweenss : float
        The sums of squares: in all, within the clusters and between them.
    withinss, size : ndarray
        Each cluster's sum of squares and size.
    iter : int
        The number of passes, or `iter_max` + 1 if they ran out.
    ifault : int
        0 if it converged, 2 if the passes ran out, 4 if the transfers did not settle.
    """

    cluster: Vector
    centers: Matrix
    totss: float
    withinss: Floats
    tot_withinss: float
    betweenss: float
    size: Ints
    iter: int
    ifault: int
    _data: Table

    def plot(
        self,
        variables: Selection | None = None,
        labels: VectorLike | bool | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the clusters and centres on two variables, or else on two principal components."""
        return scatterplot(self._data, self.cluster, variables).plot(labels, ax)

    def _heading(self) -> str:
        return f"k-means: {len(self.cluster)} objects in {len(self.size)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        share = {"betweenss / totss": self.betweenss / self.totss} if self.totss else {}
        centres = labelled(
            np.asarray(self.centers), range(1, len(self.size) + 1), self._data.columns
        )
        return {"size": self.size, "withinss": self.withinss, **share, "centers": centres}


@dataclass(frozen=True, eq=False)
class KmeansModel:
    """A k-means method with all its settings, to be fitted to any checked table."""

    #: The number of clusters, to start from random rows, or the starting centres.
    centres: int | TableLike
    algorithm: str = "Hartigan-Wong"
    max_iter: int = 10
    restarts: int = 1
    names: ArgumentNames = field(default_factory=ArgumentNames)

    def fit(self, table: Table, stream: RandomStream) -> Kmeans:
        """Cluster the rows, with a warning if the passes ran out or a cluster is empty."""
        require_squarable(table.values, "x")
        factor = float(underflow_guard(table.values))
        fit = self._run(table, factor, stream)
        sizes = np.bincount(fit.cluster, minlength=len(fit.centres))
        self._report(fit.status, sizes)
        warn_if_squares_vanish(table.values, "the sums of squares")
        total = float(np.square(table.values - table.values.mean(axis=0)).sum())
        within = fit.total / factor / factor
        numbered = None if table.columns is None else range(1, len(sizes) + 1)
        return Kmeans(
            cluster=labelled(fit.cluster + 1, table.rows),
            centers=labelled(fit.centres / factor, numbered, table.columns),
            totss=total,
            withinss=fit.within / factor / factor,
            tot_withinss=within,
            betweenss=total - within,
            size=sizes,
            iter=fit.passes,
            ifault=fit.status,
            _data=replace(table, values=table.values.copy()),
        )

    def _run(self, table: Table, factor: float, stream: RandomStream) -> algorithms.KmeansFit:
        names, x = self.names, table.values if factor == 1 else table.values * factor
        passes = integer(self.max_iter, names["max_iter"], at_least=1)
        restarts = integer(self.restarts, names["restarts"], at_least=1)
        algorithm = option(self.algorithm, names["algorithm"], (*algorithms.ALGORITHMS, "Forgy"))
        algorithm = "Lloyd" if algorithm == "Forgy" else algorithm
        centres: Any = self.centres
        if isinstance(centres, Real) or getattr(centres, "shape", None) in ((), (1,)):
            count = integer(centres, names["centres"], at_least=1)
            return algorithms.fit_random(x, count, stream, restarts, algorithm, passes)
        if restarts > 1:
            raise ProxikitError(
                f"{names['restarts']} is for random starts. Leave it out, or give "
                f"{names['centres']} a number."
            )
        start = given_centres(centres, names["centres"], table)
        return algorithms.fit(x, start * factor, algorithm, passes)

    def _report(self, status: int, sizes: Ints) -> None:
        if not sizes.all():
            message = f"These clusters are empty: {listing(np.flatnonzero(sizes == 0) + 1)}."
            if status == algorithms.EMPTY_CLUSTER:
                remedy = f"Start from {self.names['centres']} that lie among the objects."
                raise ProxikitError(f"{message} {remedy}")
            warn(f"{message} Their centres are NaN. Try other starting centres.")
        if status == algorithms.OUT_OF_PASSES:
            limit = self.names["max_iter"]
            warn(f"k-means did not converge within {limit} = {self.max_iter}. Raise {limit}.")
        elif status == algorithms.CYCLING:
            warn("k-means stopped because its transfers did not settle. Try algorithm='Lloyd'.")


def given_centres(centres: TableLike, name: str, table: Table) -> Floats:
    """Check starting centres against the data. Columns with the data's names are put in order."""
    values = numeric_table(
        aligned_columns(as_frame(centres, name), name, table.columns), name
    ).values
    require_squarable(values, name)
    if values.shape[1] != table.values.shape[1]:
        raise ProxikitError(
            f"{name} must have a row per cluster and the {table.values.shape[1]} columns of x, "
            f"but has shape {values.shape}."
        )
    if len(algorithms.distinct_rows(values)) < len(values):
        raise ProxikitError(f"Two of the starting centres in {name} are equal. They must differ.")
    algorithms.require_distinct_rows(table.values, len(values))
    return values
