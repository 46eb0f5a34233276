"""k-means in the plane where it explains most."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms.kmeans import enough_distinct_rows
from proxikit._algorithms.pursuit import ALGORITHMS, PREPROCESSING, Pursuit, Schedule, pursue
from proxikit._algorithms.sphering import SingularCovariance, dependent_columns, rank
from proxikit._algorithms.standardise import SMALLEST_SQUARABLE
from proxikit._arguments.groups import read_grouping
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.errors import ArgumentNames, ProxikitError, listing, warn
from proxikit._base.inputs import Axes, VectorLike
from proxikit._base.labels import Matrix, Vector, label_texts, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.scales import require_squarable, require_varying
from proxikit._data.table import Table
from proxikit._data.vectors import row_labels
from proxikit._plots.scatter import draw_arrows, draw_points

Preprocessing: TypeAlias = Literal["scale", "center", "sphere"]
PursuitAlgorithm: TypeAlias = Literal["kim-huh", "posse", "alternating"]

_AXES = ("alpha", "beta")
_MOST_LABELLED = 60


@result
class PPKmeans(Result):
    """A plane, and the clusters in it.

    Attributes
    ----------
    r2 : float
        The share of the variance in the plane that lies between the clusters.
    cluster : vector
        Each object's cluster, numbered from 1 in order of appearance.
    basis : matrix of shape (P, 2)
        Orthonormal vectors among the preprocessed variables. They are the principal axes of the
        plane; any rotation of them is as good.
    scores : matrix of shape (N, 2)
        The objects in the plane: `(x - center) @ projection`.
    loadings : matrix of shape (P, 2)
        The variables' arrows: how far one standard deviation of each moves an object.
    trials : ndarray
        The R² that each trial reached. If the best occurs only once, raise `m`.
    size, centers : ndarray
        Each cluster's size, and its centre in the plane.
    center, projection : vector, matrix
        The variables' means, and the map from the centred variables to the plane.
    """

    r2: float
    cluster: Vector
    basis: Matrix
    scores: Matrix
    loadings: Matrix
    trials: Floats
    size: Ints
    centers: Floats
    center: Vector
    projection: Matrix
    _objects: list[str] | None
    _variables: list[str]

    def plot(
        self,
        type: Literal["both", "observations", "variables"] = "both",
        groups: VectorLike | None = None,
        main: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the plane.

        Parameters
        ----------
        type : {"both", "observations", "variables"}
            The objects, the variables as arrows, or the arrows stretched over the objects.
        groups : vector, optional
            Colour the objects by these instead of by cluster.
        main : str, optional
            The title.
        ax : Axes, optional
            Where to draw.
        """
        kind = option(type, "type", ("both", "observations", "variables"))
        scores, arrows = np.asarray(self.scores), np.asarray(self.loadings)
        title = main or f"R² = {self.r2:.4f}"
        if kind == "variables":
            return draw_arrows(arrows, self._variables, title=title, xlabel="α", ylabel="β", ax=ax)
        shown = self.cluster if groups is None else groups
        codes, names, colours = read_grouping(
            shown, "groups", row_labels(self.cluster), len(scores)
        )
        ax = draw_points(
            scores,
            self._objects if len(scores) <= _MOST_LABELLED else None,
            groups=codes,
            group_names=names,
            colours=colours,
            legend_title="Cluster" if groups is None else None,
            title=title,
            xlabel="α",
            ylabel="β",
            ax=ax,
        )
        return draw_arrows(arrows, self._variables, among=scores, ax=ax) if kind == "both" else ax

    def _heading(self) -> str:
        return f"Projection-pursuit k-means: {len(self.size)} clusters of {self.size.sum()} objects"

    def _summary(self) -> Mapping[str, Any]:
        reached = np.isclose(self.trials, self.r2, rtol=0, atol=1e-4).sum()
        return {
            "R²": self.r2,
            "trials that reached it": f"{reached} of {len(self.trials)}",
            "sizes": self.size,
            "loadings": labelled(np.asarray(self.loadings).round(4), self._variables, _AXES),
        }


@dataclass(frozen=True, eq=False)
class PursuitModel:
    """Projection-pursuit k-means with all its settings, to be fitted to any checked table."""

    count: int
    preprocess: str = "scale"
    algorithm: str = "kim-huh"
    trials: int = 10
    #: The schedule of a random search, which "alternating" does not use.
    patience: int = 10
    first_step: float = 1.0
    last_step: float = 0.001
    mahalanobis: bool = False
    #: Accept one cluster, which all planes suit, and two variables, which span one plane.
    allow_trivial: bool = False
    names: ArgumentNames = field(default_factory=ArgumentNames)

    def fit(self, table: Table, stream: RandomStream) -> PPKmeans:
        """Find the best plane, and the clusters in it."""
        count = integer(self.count, self.names["count"], at_least=1 if self.allow_trivial else 2)
        preprocess = option(self.preprocess, self.names["preprocess"], PREPROCESSING)
        variables = label_texts(table.columns, table.values.shape[1])
        trivial = self.allow_trivial and (count == 1 or len(variables) <= 2)
        center, centred = self._centred(table, variables, count, preprocess, trivial)
        found = self._pursue(centred, variables, count, preprocess, trivial, stream)
        scores = centred @ found.projection
        loadings = centred.std(axis=0, ddof=1)[:, np.newaxis] * found.projection
        by_variable = _AXES if table.columns else None
        return PPKmeans(
            r2=found.r2,
            cluster=labelled(found.cluster + 1, table.rows),
            basis=labelled(found.basis, table.columns, by_variable),
            scores=labelled(scores, table.rows, _AXES if table.rows else None),
            loadings=labelled(loadings, table.columns, by_variable),
            trials=found.trials,
            size=np.bincount(found.cluster),
            centers=np.array([scores[found.cluster == each].mean(axis=0) for each in range(count)]),
            center=labelled(center, table.columns),
            projection=labelled(found.projection, table.columns, by_variable),
            _objects=None if table.rows is None else label_texts(table.rows, len(scores)),
            _variables=variables,
        )

    def schedule(self) -> Schedule:
        """Return the checked steps of a random search."""
        first = number(self.first_step, self.names["first_step"], above=0, at_most=1e6)
        last = number(self.last_step, self.names["last_step"], above=0, at_most=first)
        return Schedule(integer(self.patience, self.names["patience"], at_least=1), first, last)

    def _pursue(
        self,
        centred: Floats,
        variables: list[str],
        count: int,
        preprocess: str,
        trivial: bool,
        stream: RandomStream,
    ) -> Pursuit:
        algorithm = option(self.algorithm, self.names["algorithm"], ALGORITHMS)
        mahalanobis = flag(self.mahalanobis, self.names["mahalanobis"])
        try:
            found = pursue(
                centred,
                count,
                stream,
                preprocess=preprocess,
                algorithm="alternating" if trivial else algorithm,
                trials=integer(self.trials, self.names["trials"], at_least=1),
                schedule=self.schedule(),
                mahalanobis=mahalanobis,
            )
        except SingularCovariance as singular:
            scope = " within the clusters" * singular.within_clusters
            raise ProxikitError(
                f"The covariance{scope} is singular, so "
                f"{self.names['mahalanobis'] if mahalanobis else 'sphering'} is impossible: a "
                f"combination of the columns {listing(variables[j] for j in singular.columns)} is "
                f"constant{scope}. Leave one of them out."
            ) from None
        if not found.converged:
            warn(
                "The best trial stopped at the limit on the alternations, before it settled. "
                "Try algorithm='kim-huh'."
            )
        return found

    def _centred(
        self, table: Table, variables: list[str], count: int, preprocess: str, trivial: bool
    ) -> tuple[Floats, Floats]:
        """Check that the table has a plane to find, and return its means and its deviations."""
        x, name = table.values, self.names["x"]
        if len(variables) < 3 and not trivial:
            raise ProxikitError(
                f"Projection pursuit needs at least three variables, but {name} has only "
                f"{listing(variables)}. Use stats.kmeans and a scatter plot."
            )
        require_squarable(x, name)
        enough_distinct_rows(x, count)
        if preprocess == "scale":
            require_varying(table, name)
        ranges = np.ptp(x, axis=0)
        if (tiny := np.flatnonzero((ranges > 0) & (ranges < SMALLEST_SQUARABLE))).size:
            raise ProxikitError(
                f"These columns of {name} vary so little that their squares underflow: "
                f"{listing(variables[j] for j in tiny)}. Rescale them."
            )
        center = np.where(ranges == 0, x[0], x.mean(axis=0))  # A mean has rounding.
        centred = x - center
        if not trivial:
            _check_directions(centred, variables, count)
        elif rank(centred) < 2:
            raise ProxikitError(f"{name} must vary in two directions at least, to span a plane.")
        return center, centred


def _check_directions(centred: Floats, variables: list[str], count: int) -> None:
    if (directions := rank(centred)) < 3:
        at_fault = listing(variables[j] for j in dependent_columns(centred))
        raise ProxikitError(
            f"Projection pursuit needs at least three independent variables, but the columns "
            f"{at_fault} are constant or follow from each other, which leaves {directions}."
        )
    if directions > len(centred) - count:
        warn(
            f"With {directions} independent variables and {len(centred)} objects, almost any "
            f"{count} clusters are perfectly separated along some direction. Use fewer variables."
        )
