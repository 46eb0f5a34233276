"""Sparse k-means: the checked problem, and its results."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._algorithms import kmeans
from proxikit._algorithms.sparse_kmeans import WeightedClusters, fit_bounds
from proxikit._base.checks import integer
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import Vector, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._models.partitions.kmeans import given_centres
from proxikit._models.sparse.features import named_weights, require_moderate, weights_summary
from proxikit._plots.panels import room_for_panels
from proxikit._plots.sparse import draw_weights


@result
class SparseKmeans(Result):
    """The clusters and the features' weights for one bound.

    Attributes
    ----------
    ws : vector
        Each feature's weight. Many are 0, and their squares sum to 1.
    Cs : vector
        Each object's cluster, from 1. `cluster` is the same.
    wcss : dict
        Sums of squares: within the clusters for each feature (`wcss_perfeature`), in all (`wcss`)
        and weighted (`wcss_ws`); and between the clusters for each feature (`bcss_perfeature`).
    crit : ndarray
        The weighted sum of squares between the clusters, after each iteration.
    wbound : float
        The bound on the sum of the weights.
    """

    ws: Vector
    Cs: Vector
    wcss: dict[str, Any]
    crit: Floats
    wbound: float
    _rescaled: bool

    @property
    def cluster(self) -> Vector:
        """Each object's cluster, under the name that other clustering results use."""
        return self.Cs

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the weights."""
        weights = named_weights(self.ws)
        title = f"wbound = {self.wbound:.4g}"
        return draw_weights(weights.to_numpy(), weights.index.tolist(), title, ax)

    def _heading(self) -> str:
        return f"Sparse k-means: {len(self.Cs)} objects in {self.Cs.max()} clusters"

    def _summary(self) -> Mapping[str, Any]:
        sizes = np.bincount(self.Cs)[1:]
        return {"wbound": self.wbound, **weights_summary(self.ws), "size": sizes}


class SparseKmeansFits(Result, tuple[SparseKmeans, ...]):
    """A tuple of a `SparseKmeans` for each bound, as R has a list."""

    def plot(self, ax: Axes | None = None) -> Any:
        """Draw the weights in a panel for each bound. Return the axes of one, or the figure."""
        if len(self) == 1:
            return self[0].plot(ax)
        across = min(int(np.ceil(len(self) ** 0.5)), 4)
        down = -(-len(self) // across)
        figure, place = room_for_panels(ax, (3.6 * across, min(2.8 * down, 60)))
        grid = place.subgridspec(down, across)
        for at, fit in enumerate(self):
            fit.plot(figure.add_subplot(grid[at]))
        return figure

    def _heading(self) -> str:
        return self[0]._heading()

    def _summary(self) -> Mapping[str, Any]:
        rows = [(fit.wbound, np.count_nonzero(fit.ws), fit.crit[-1]) for fit in self]
        return {"bounds": pd.DataFrame(rows, columns=["wbound", "features", "crit"]).round(4)}


class SparseKmeansModel(NamedTuple):
    """Checked settings, which can be fitted to the table and to its permutations."""

    clusters: int
    #: Shape (clusters, P), or None for random starts.
    centres: Floats | None
    bounds: Floats
    restarts: int = 20
    max_iter: int = 6

    def fit(self, x: Floats, stream: RandomStream) -> list[WeightedClusters]:
        """Return a fit for each bound."""
        if self.centres is None:
            start = kmeans.fit_random(x, self.clusters, stream, self.restarts)
        else:
            start = kmeans.fit(x, self.centres)
        if start.status == kmeans.EMPTY_CLUSTER:
            raise ProxikitError(
                "A cluster is empty. Start from centres that lie among the objects."
            )
        return list(fit_bounds(x, start.cluster, self.bounds.tolist(), self.max_iter, stream))


def checked_start(
    table: Table, count: Any, centres: Any, names: ArgumentNames
) -> tuple[int, Floats | None]:
    """Check the table, and the number of clusters or their starting centres."""
    require_moderate(table.values)
    if np.ptp(table.values, axis=0).max() < 1e-70:
        raise ProxikitError("The rows of x are equal, or differ too little to square. Rescale it.")
    if count is None and centres is None:
        raise ProxikitError(
            f"Give {names['count']}, the number of clusters, or {names['centres']}."
        )
    start = None if centres is None else given_centres(centres, names["centres"], table)
    if start is not None and count is not None and integer(count, names["count"]) != len(start):
        raise ProxikitError(f"{names['count']} is {count}, but there are {len(start)} centres.")
    count = count if start is None else len(start)
    return integer(count, names["count"], at_least=2, at_most=len(table.values) - 1), start


def describe_fits(table: Table, fits: list[WeightedClusters], bounds: Floats) -> SparseKmeansFits:
    """Put the labels on each bound's fit."""
    return SparseKmeansFits(
        SparseKmeans(
            ws=labelled(fit.weights, table.columns),
            Cs=labelled(fit.clusters + 1, table.rows),
            wcss={
                "wcss_perfeature": labelled(fit.within, table.columns),
                "wcss": float(fit.within.sum()),
                "wcss_ws": float(fit.within @ fit.weights),
                "bcss_perfeature": labelled(fit.between, table.columns),
            },
            crit=fit.criteria,
            wbound=float(bound),
            _rescaled=fit.rescaled,
        )
        for fit, bound in zip(fits, bounds, strict=True)
    )
