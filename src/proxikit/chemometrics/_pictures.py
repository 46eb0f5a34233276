"""Scatterplots, score and loading plots, and the heat map with two dendrograms."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from proxikit._algorithms.kmeans import distinct_rows
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Selection, TableLike, VectorLike
from proxikit._base.labels import label_texts, labelled
from proxikit._base.memory import memory_remedy, require_memory
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.tables.components import Prcomp, fit_components
from proxikit._models.tables.maps import Scatterplot, chosen_axes, scatterplot
from proxikit._plots.heatmap import draw_clustermap
from proxikit.chemometrics._data import Standardize, prepare, variable_names
from proxikit.chemometrics._observations import (
    ClusterObservations,
    DistanceMeasure,
    LinkageRule,
    cluster_observations,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The distances, and the copy that the linkage works on.
_BYTES_PER_PAIR = 16
_FEWER_VARIABLES = "Use fewer variables (columns), such as the 2,000 that vary most"


@cites("Mardia 1979")
def cluster_scatterplot(
    x: TableLike,
    cluster: VectorLike | Result,
    variables: Selection | None = None,
    components: Selection | None = None,
    standardize: Standardize = False,
    labels: VectorLike | bool | None = None,
    ax: Axes | None = None,
) -> Scatterplot:
    """Draw clusters and their centroids on two variables or two principal components.

    Parameters
    ----------
    x : table
        Numbers, with a row per observation.
    cluster : vector or result
        Each observation's cluster, or a result that has them as `cluster`.
        As everywhere, 0 means no cluster, and has no centroid. Add 1 to scikit-learn's labels.
    variables : pair, optional
        The variables to draw, by name or number.
    components : pair of int, optional
        Instead, the principal components. By default the first two, if `x` has more than two
        variables.
    standardize : bool or {"sd", "z_scores"}
        Standardise the variables first.
    labels : vector or False, optional
        Other labels for the observations, or none.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Scatterplot
        The `points` and `centroids` drawn.

    See Also
    --------
    score_plot : Groups on principal components, without centroids.

    Notes
    -----
    A centroid is the mean of its cluster's points in the plane.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> x = [[1, 1], [2, 1], [4, 3], [5, 4]]
    >>> chemometrics.cluster_scatterplot(x, [1, 1, 2, 2]).centroids.to_numpy()
    array([[1.5, 1. ],
           [4.5, 3.5]])
    """
    if variables is not None and components is not None:
        raise ProxikitError("Draw either variables or components, not both.")
    picture = scatterplot(prepare(x, standardize).table, _groups(cluster), variables, components)
    picture.plot(labels, ax)
    return picture


@cites("Mardia 1979")
def score_plot(
    x: TableLike,
    groups: VectorLike | Result | None = None,
    components: Selection | None = None,
    standardize: Standardize = True,
    labels: VectorLike | bool | None = None,
    ax: Axes | None = None,
) -> Prcomp:
    """Draw the observations on two principal components.

    Parameters
    ----------
    x : table
        Numbers, with a row per observation.
    groups : vector or result, optional
        A group per observation to colour by, or a result that has them as `cluster`.
    components : pair of int, optional
        By default, 1 and 2.
    standardize : bool
        Analyse the correlations. If false, the covariances.
    labels : vector or False, optional
        Other labels for the observations, or none.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    stats.Prcomp

    See Also
    --------
    loading_plot : The variables on the same components.
    stats.prcomp : The components without a picture.

    Notes
    -----
    Let the centred and scaled table be X = U S Vᵀ. The loadings are V, the scores X V, and the
    standard deviations S / √(N - 1).

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> chemometrics.score_plot([[1, 2], [2, 1], [3, 4], [4, 3]], list("aabb")).x.shape
    (4, 2)
    """
    fit = _principal_components(x, standardize, components)
    fit.plot("scores", components, _groups(groups), labels, ax)
    return fit


@cites("Mardia 1979")
def loading_plot(
    x: TableLike,
    components: Selection | None = None,
    standardize: Standardize = True,
    ax: Axes | None = None,
) -> Prcomp:
    """Draw the variables as arrows on two principal components.

    Parameters
    ----------
    x, components, standardize, ax
        As in `score_plot`.

    Returns
    -------
    stats.Prcomp

    See Also
    --------
    score_plot : The observations on the same components.

    Notes
    -----
    The arrows are the rows of V, as `score_plot` defines it.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> chemometrics.loading_plot([[1, 2], [2, 1], [3, 4], [4, 3]]).sdev.round(3)
    array([1.265, 0.632])
    """
    fit = _principal_components(x, standardize, components)
    fit.plot("loadings", components, ax=ax)
    return fit


@result
class Clustermap(Result):
    """A table in the order of two trees.

    Attributes
    ----------
    table : DataFrame
        The values as drawn, after any standardising.
    samples, variables : ClusterObservations
        The trees of the rows and of the columns.
    """

    table: pd.DataFrame
    samples: ClusterObservations
    variables: ClusterObservations
    _values: Floats
    _value_label: str

    def plot(self, ax: Axes | None = None) -> "Figure":
        """Draw the heat map and the trees, in the place of `ax` if given."""
        groups = np.asarray(self.samples.cluster)
        return draw_clustermap(
            self._values,
            self.samples.to_linkage(),
            self.variables.to_linkage(),
            label_texts(self.samples.labels, len(self._values)),
            label_texts(self.variables.labels, self._values.shape[1]),
            row_groups=groups if groups.max() > 1 else None,
            centred=self._values.min() < 0 < self._values.max(),
            value_label=self._value_label,
            ax=ax,
        )

    def _heading(self) -> str:
        return "Heat map of {} samples and {} variables".format(*self.table.shape)

    def _summary(self) -> Mapping[str, Any]:
        return {"samples": list(self.table.index), "variables": list(self.table.columns)}


@cites("Anderberg 1973")
def clustermap(
    x: TableLike,
    linkage: LinkageRule = "complete",
    distance: DistanceMeasure = "euclidean",
    standardize: Standardize = True,
    k: int | None = None,
    p: float = 2.0,
    ax: Axes | None = None,
) -> Clustermap:
    """Draw a heat map with a dendrogram of the samples and one of the variables.

    Parameters
    ----------
    x : table
        Numbers, with a row per sample.
    linkage, distance : str
        Those of `cluster_observations`, for both trees. Pearson's distance between two variables
        is the Euclidean one between their z-scores.
    p : float
        The power of the Minkowski distance.
    standardize : bool or {"sd", "z_scores"}
        Standardise the variables before clustering and colouring.
    k : int, optional
        Colour the samples' tree by so many clusters.
    ax : Axes, optional
        Draw in the place of these axes.

    Returns
    -------
    Clustermap

    See Also
    --------
    cluster_observations : Builds each tree, and gives the formulas.

    Notes
    -----
    Rows and columns are in the order of their trees' leaves. The tree of the variables is that
    of the transposed table, after any standardising.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> x = {"Cu": [1, 9, 2, 8], "Mn": [7, 1, 9, 2], "Zn": [2, 8, 2, 9]}
    >>> chemometrics.clustermap(x)
    Heat map of 4 samples and 3 variables
      samples: 2 4 1 3
      variables: Mn Cu Zn
    """
    data = prepare(x, standardize)
    values, rows, _ = data.table.unpack()
    names = list(variable_names(data.table))
    samples = cluster_observations(labelled(values, rows, names), linkage, distance, k=k, p=p)
    measure: Any = str(samples.dist_method)
    columns = (prepare(x, True).table.values if "pearson" in measure else values).T
    if len(distinct_rows(columns)) < 2:
        raise ProxikitError("x needs at least two different variables to cluster them.")
    measure = measure.replace("pearson", "euclidean")
    tree = f"The tree of the heat map's {len(names):,} variables"
    require_memory(_BYTES_PER_PAIR * len(names) ** 2 / 2, tree, _FEWER_VARIABLES)
    with memory_remedy(_FEWER_VARIABLES):
        variables = cluster_observations(labelled(columns, names), linkage, measure, p=p)
    frame = labelled(values, rows or range(1, len(values) + 1), names)
    picture = Clustermap(
        frame.iloc[samples.order - 1, variables.order - 1],
        samples,
        variables,
        values,
        "Standardised value" if np.ndim(data.spread) else "Value",
    )
    picture.plot(ax)
    return picture


def _groups(value: Any) -> Any:
    return (
        getattr(value, "cluster", getattr(value, "clustering", value))
        if isinstance(value, Result)
        else value
    )


def _principal_components(x: Any, standardize: Any, components: Any) -> Prcomp:
    data = prepare(x, standardize)
    fit = fit_components(data.original, spread=bool(np.ndim(data.spread)))
    chosen_axes(components, "components", len(fit.sdev))
    return fit
