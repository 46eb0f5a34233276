"""k-means, iteration by iteration."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.kmeans import lloyd_iterations, random_centres
from proxikit._algorithms.standardise import underflow_guard
from proxikit._arguments.selections import selected
from proxikit._base.checks import integer
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Selection, TableLike, VectorLike
from proxikit._base.labels import Vector, labelled
from proxikit._base.random import global_stream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._models.partitions.kmeans import given_centres
from proxikit._models.tables.maps import scatterplot
from proxikit.chemometrics._data import (
    Prepared,
    Standardize,
    cluster_index,
    final_partition,
    prepare,
    variable_names,
)


@result
class ClusterKmeans(Result):
    """A k-means partition and the way to it. Coordinates are standardised if the data were.

    Attributes
    ----------
    cluster : vector
        Each observation's cluster, from 1.
    centroids : DataFrame
        The clusters' means.
    partition : DataFrame
        Each cluster's size, sum of squares, and average and maximum distance from its centroid.
    sum_of_squares : float
        The total within the clusters.
    distances : DataFrame
        From each observation to each centroid.
    history : DataFrame
        A row for each `iteration` and `cluster`: the `size` and `sum_of_squares` of the
        observations nearest to that iteration's centre, and then the centre's coordinates.
    assignments : DataFrame
        Each observation's cluster, with a column per iteration.
    converged : bool
        Whether the last iteration changed nothing.
    """

    cluster: Vector
    centroids: pd.DataFrame
    partition: pd.DataFrame
    sum_of_squares: float
    distances: pd.DataFrame
    history: pd.DataFrame
    assignments: pd.DataFrame
    converged: bool
    _data: Table

    def plot(
        self,
        variables: Selection | None = None,
        labels: VectorLike | bool | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the clusters and centroids on two variables, or else on two principal components."""
        return scatterplot(self._data, self.cluster, variables).plot(labels, ax)

    def _heading(self) -> str:
        return f"k-means: {len(self.cluster)} observations in {len(self.partition)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        return {
            "iterations": self.assignments.shape[1],
            "final partition": self.partition,
            "centroids": self.centroids,
        }


@cites("Lloyd 1982")
def cluster_kmeans(
    x: TableLike,
    k: int | None = None,
    centers: TableLike | None = None,
    rows: Selection | None = None,
    standardize: Standardize = False,
    iter_max: int = 100,
) -> ClusterKmeans:
    """Assign observations to the nearest centre and move the centres, until nothing changes.

    This is Lloyd's algorithm. A cluster that falls empty restarts from the observation that is
    farthest from its own centroid.

    Parameters
    ----------
    x : table
        Numbers, with a row per observation.
    k : int, optional
        The number of clusters. By itself, it starts from random observations (`stats.set_seed`).
    centers : table, optional
        The starting centres, in the units of `x`.
    rows : vector, optional
        Instead, the numbers or labels of the observations to start from.
    standardize : bool or {"sd", "z_scores"}
        Divide each variable by its standard deviation, or also subtract its mean first (True).
    iter_max : int
        The most iterations.

    Returns
    -------
    ClusterKmeans

    See Also
    --------
    stats.kmeans : Hartigan and Wong's algorithm, and several starts.

    Notes
    -----
    The loss is the sum of squares Σᵢ ‖xᵢ - c(i)‖², where c(i) is the mean of the cluster of object
    i.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> chemometrics.cluster_kmeans([[1, 1], [2, 1], [4, 3], [5, 4]], rows=[1, 2]).centroids
              V1   V2
    cluster
    1        1.5  1.0
    2        4.5  3.5
    """
    from scipy.spatial.distance import cdist

    data, most = prepare(x, standardize), integer(iter_max, "iter_max", at_least=1)
    table, start = data.table, _start(data, k, centers, rows)
    factor = float(underflow_guard(table.values))
    values = table.values * factor
    steps = list(islice(lloyd_iterations(values, start * factor), most))
    if not steps[-1].settled:
        warn(f"k-means did not converge within iter_max = {most}. Raise iter_max.")
    cluster, count = steps[-1].cluster + 1, len(start)
    partition, centroids = final_partition(table, cluster)
    progress = {
        "iteration": np.repeat(np.arange(1, len(steps) + 1), count),
        "cluster": np.tile(cluster_index(count), len(steps)),
        "size": np.concatenate([np.bincount(step.cluster, minlength=count) for step in steps]),
        "sum_of_squares": np.concatenate([step.within for step in steps]) / factor / factor,
    }
    centres = pd.DataFrame(
        np.vstack([step.centres / factor for step in steps]), None, variable_names(table)
    )
    assignments = np.column_stack([step.cluster + 1 for step in steps])
    return ClusterKmeans(
        cluster=labelled(cluster, table.rows),
        centroids=centroids,
        partition=partition,
        sum_of_squares=float(partition["sum_of_squares"].sum()),
        distances=labelled(
            cdist(values, centroids * factor) / factor, table.rows, list(partition.index)
        ),
        history=pd.concat([pd.DataFrame(progress), centres], axis=1),
        assignments=labelled(assignments, table.rows, range(1, len(steps) + 1)),
        converged=steps[-1].settled,
        _data=table,
    )


def _start(data: Prepared, k: Any, centers: Any, rows: Any) -> Floats:
    table = data.original
    if centers is not None and rows is not None:
        raise ProxikitError("Start either from centers or from rows, not from both.")
    if centers is None and rows is None:
        if k is None:
            raise ProxikitError(
                "Give k, the number of clusters, or the centers or rows to start from."
            )
        return random_centres(data.table.values, integer(k, "k", at_least=1), global_stream())
    name = "centers" if rows is None else "rows"
    if rows is not None:
        centers = table.values[selected(rows, "rows", len(table.values), table.rows)]
    centres = given_centres(centers, name, table)
    if k is not None and integer(k, "k") != len(centres):
        raise ProxikitError(f"k is {k}, but {name} gives {len(centres)} centres.")
    return (centres - data.shift) / data.spread
