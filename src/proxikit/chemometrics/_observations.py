"""Hierarchical clustering of observations, step by step."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from proxikit._algorithms import linkage as agglomeration
from proxikit._algorithms import trees
from proxikit._algorithms.distances import pairwise
from proxikit._algorithms.kmeans import enough_distinct_rows
from proxikit._base.checks import flag, integer, number
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, TableLike, VectorLike
from proxikit._base.labels import Vector, label_texts, labelled
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._data.containers import native
from proxikit._data.dist_checks import check_dist, refuse_condensed, refuse_distances
from proxikit._data.distances import distinct_count, require_no_overflow
from proxikit._data.scales import require_visible_squares, standardised
from proxikit._data.table import Table
from proxikit._models.trees import Hclust, tree_fields
from proxikit._plots.style import colour, point_size, prepare_axes
from proxikit.chemometrics._data import Standardize, choice, final_partition, prepare

LinkageRule: TypeAlias = Literal[
    "single", "complete", "average", "centroid", "mcquitty", "median", "ward"
]
DistanceMeasure: TypeAlias = Literal[
    "euclidean",
    "manhattan",
    "minkowski",
    "canberra",
    "pearson",
    "squared_euclidean",
    "squared_pearson",
]
# The measures that `pairwise` knows by another name.
_METRICS = {
    "pearson": "euclidean",
    "squared_euclidean": "sqeuclidean",
    "squared_pearson": "sqeuclidean",
}


@result
class ClusterObservations(Hclust):
    """A `stats.Hclust` with its steps and final partition. Similarities are percentages.

    Attributes
    ----------
    amalgamation : DataFrame
        For each step: the number of `clusters` left, the `similarity` level, the `distance`, the
        clusters joined (`first` and `second`) and the new cluster's `size`. A cluster goes by the
        number of its first observation, so the new one is `first`.
    distances : Dist
        The distances between the observations.
    cluster : vector
        Each observation's cluster in the final partition.
    partition, centroids : DataFrame or None
        Each cluster's size, sum of squares and Euclidean distances from its centroid, and the
        centroids, after any standardising. None if only distances were given.
    """

    amalgamation: pd.DataFrame
    distances: Dist
    cluster: Vector
    partition: pd.DataFrame | None
    centroids: pd.DataFrame | None

    @property
    def similarity_matrix(self) -> pd.DataFrame:
        """100 (1 - d / largest d), for each pair of observations."""
        square = _similarity(np.asarray(self.distances), self.distances)
        names = self.labels or range(1, len(square) + 1)
        return labelled(square, names, names)

    def reduced_distances(self, step: int) -> Dist:
        """Return the distances between the clusters that are left after `step` joins.

        A cluster has its first observation's label, with a star if it has others.
        """
        size = len(self.order)
        step = integer(step, "step", at_least=0, at_most=size - 2)
        left, values = agglomeration.reduced_distances(
            self.distances.values, _r_name(self.method), step
        )
        grown, names = set(self.amalgamation["first"][:step] - 1), label_texts(self.labels, size)
        return Dist(values, [names[i] + "*" * (i in grown) for i in left], self.dist_method)

    def cut(self, k: int | None = None, similarity: float | None = None) -> Vector:
        """Return each observation's cluster: of `k`, or by the joins at `similarity` or above."""
        tree = self.to_linkage()
        count = _cluster_count(tree, self.distances, k, similarity)
        return labelled(trees.cut(tree, count) + 1, self.labels)

    def plot(  # type: ignore[override]
        self,
        type: str = "dendrogram",
        scale: str | None = None,
        *,
        labels: VectorLike | bool | None = None,
        groups: VectorLike | None = None,
        horiz: bool = False,
        main: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the dendrogram with the final partition in colour, or the level of each stage.

        Parameters
        ----------
        type : {"dendrogram", "stages"}
            What to draw.
        scale : {"similarity", "distance"}, optional
            What the axis shows. By default similarity for the dendrogram, and distance for stages.
        labels, groups, horiz
            For the dendrogram, as in `stats.Hclust.plot`.
        main : str, optional
            The title.
        ax : Axes, optional
            Where to draw.
        """
        stages = choice(type, "type", ("dendrogram", "stages")) == "stages"
        default = "distance" if stages else "similarity"
        scale = choice(default if scale is None else scale, "scale", ("similarity", "distance"))
        if stages:
            if labels is not None or groups is not None or flag(horiz, "horiz"):
                raise ProxikitError("labels, groups and horiz are for the dendrogram only.")
            return self._stages(scale, self._heading() if main is None else main, ax)
        count = int(np.max(self.cluster))
        k = count if count > 1 and groups is None else None
        ax = super().plot(
            labels, -1, main, scale.capitalize(), k=k, groups=groups, horiz=horiz, ax=ax
        )
        if scale == "similarity":
            self._show_similarity(ax.xaxis if horiz else ax.yaxis)
        return ax

    def _show_similarity(self, axis: Any) -> None:
        from matplotlib.ticker import MaxNLocator

        ends = _similarity(np.sort(axis.get_view_interval())[::-1], self.distances)
        levels = np.array(MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(*ends))
        levels = levels[(levels >= ends[0]) & (levels <= 100)]
        heights = self.distances.values.max() * (1 - levels / 100)
        axis.set_ticks(heights, [f"{level:g}".replace("-", "−") for level in levels])

    def _stages(self, scale: str, title: str, ax: Axes | None) -> Axes:
        ax = prepare_axes(ax, title=title, xlabel="Stage", ylabel=scale.capitalize())
        size = point_size(len(self.order)) ** 0.5
        ax.plot(self.amalgamation[scale], marker="o", markersize=size, color=colour(1))
        ax.locator_params(axis="x", integer=True)
        return ax

    def _heading(self) -> str:
        name = "McQuitty" if self.method == "mcquitty" else self.method.capitalize()
        measure = (self.dist_method or "").title().replace("Squared_", "squared ")
        return f"{name} linkage" + (f", {measure} distance" if measure else "")

    def _summary(self) -> Mapping[str, Any]:
        steps = "amalgamation steps" if len(self.amalgamation) <= 15 else "last amalgamation steps"
        partition = {} if self.partition is None else {"final partition": self.partition}
        return {steps: self.amalgamation.tail(15), **partition}


@cites("Anderberg 1973", "Murtagh 2014")
def cluster_observations(
    x: TableLike | Dist,
    linkage: LinkageRule = "complete",
    distance: DistanceMeasure | None = None,
    standardize: Standardize = False,
    k: int | None = None,
    similarity: float | None = None,
    p: float = 2.0,
) -> ClusterObservations:
    """Join observations into ever larger clusters, like Minitab's Cluster Observations.

    Parameters
    ----------
    x : table or Dist
        Numbers with a row per observation, or distances.
    linkage : {"complete", "single", "average", "centroid", "mcquitty", "median", "ward"}
        How a new cluster's distances follow from those of its parts. The rule is applied to the
        distance as chosen, so centroid, median and Ward's have their geometric meaning only with
        a squared one.
    distance : str, optional
        By default "euclidean"; or "manhattan", "minkowski", "canberra", "pearson",
        "squared_euclidean" or "squared_pearson". Pearson's is the Euclidean distance with each
        squared difference divided by its variable's variance. It is not a correlation.
    standardize : bool or {"sd", "z_scores"}
        Divide each variable by its standard deviation, or also subtract its mean first (True).
    k : int, optional
        The number of clusters in the final partition. By default, one.
    similarity : float, optional
        Instead, the level at which to cut, in percent: 100 (1 - distance / largest distance).
    p : float
        The power of the Minkowski distance.

    Returns
    -------
    ClusterObservations

    See Also
    --------
    stats.hclust : The same tree in R's terms, with the formula of each linkage.
    clustermap : A heat map with trees of the observations and the variables.

    Notes
    -----
    Each step joins the two nearest clusters. A join at distance d has the similarity level

        100 (1 - d / dₘₐₓ),

    where dₘₐₓ is the largest distance between two observations. Pearson's distance is √(Σ δ² / v),
    for a variable's difference δ and variance v.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> fit = chemometrics.cluster_observations([[1], [2], [6], [9]], "average", similarity=50)
    >>> fit.amalgamation
          clusters  similarity  distance  first  second  size
    step
    1            3        87.5       1.0      1       2     2
    2            2        62.5       3.0      3       4     2
    3            1        25.0       6.0      1       3     4
    >>> fit.cluster
    array([1, 1, 2, 2])
    """
    rule = choice(linkage, "linkage", get_args(LinkageRule))
    asked = "euclidean" if distance is None else distance
    measure = choice(asked, "distance", get_args(DistanceMeasure))
    power = number(p, "p", at_least=1)
    if power != 2 and measure != "minkowski":
        raise ProxikitError(f"p is the power of the Minkowski distance, but distance is {measure}.")
    if isinstance(x := native(x), Dist):
        if measure != "euclidean" or standardize is not False:
            raise ProxikitError("distance and standardize apply to data, but x holds distances.")
        table, d = None, check_dist(x, "x")
    else:
        data = prepare(x, standardize)
        if distance is None:
            remedies = "pass stats.as_dist(x)", 'set distance="euclidean"'
            refuse_condensed(x, "x", *remedies)
            refuse_distances(data.original, "x", *remedies)
        table, d = data.table, _distances(data.table, measure, power)
    if not d.values.any():
        raise ProxikitError(
            "All distances between the rows of x are 0: there is nothing to cluster."
        )
    tree = agglomeration.linkage(d.values, _r_name(rule))
    count = _cluster_count(tree, d, 1 if k is None and similarity is None else k, similarity)
    if table is not None:
        enough_distinct_rows(table.values, count)
    elif count > (distinct := distinct_count(d)):
        raise ProxikitError(
            f"{count} clusters were asked for, but x has only {distinct} distinct objects. "
            "Ask for fewer clusters."
        )
    cluster = trees.cut(tree, count) + 1
    partition, centroids = (None, None) if table is None else final_partition(table, cluster)
    first, second = trees.joins(tree).T + 1
    steps = {
        "clusters": np.arange(len(tree), 0, -1),
        "similarity": _similarity(tree[:, 2], d),
        "distance": tree[:, 2],
        "first": first,
        "second": second,
        "size": tree[:, 3].astype(int),
    }
    return ClusterObservations(
        **tree_fields(tree),
        labels=d.labels,
        method=rule,
        dist_method=d.method,
        amalgamation=pd.DataFrame(steps, pd.RangeIndex(1, len(d), name="step")),
        distances=d,
        cluster=labelled(cluster, d.labels),
        partition=partition,
        centroids=centroids,
    )


@cites("Anderberg 1973")
def reduced_distances(fit: ClusterObservations, step: int) -> Dist:
    """Return the distances between the clusters that are left after a step.

    This is the method of the same name, in a form that a spec can call.

    Parameters
    ----------
    fit : ClusterObservations
        The tree.
    step : int
        The number of joins made.

    Returns
    -------
    Dist
        A cluster has its first observation's label, with a star if it has others.

    See Also
    --------
    cluster_observations : Builds the tree.
    stats.hclust : Gives the formulas by which the distances are updated.

    Examples
    --------
    >>> from proxikit import chemometrics
    >>> fit = chemometrics.cluster_observations([[1], [2], [6], [9]], "average")
    >>> chemometrics.reduced_distances(fit, 1).to_frame()
         1*    3    4
    1*  0.0  4.5  7.5
    3   4.5  0.0  3.0
    4   7.5  3.0  0.0
    """
    if not isinstance(fit, ClusterObservations):
        kind = type(fit).__name__
        raise ProxikitError(f"fit must be a result of cluster_observations, but is a {kind}.")
    return fit.reduced_distances(step)


def _distances(table: Table, distance: str, power: float) -> Dist:
    values = table.values
    if distance.endswith("pearson"):
        values = standardised(table, True, True, "standardize")[0]
    elif distance == "canberra":  # Two zeros agree, where R would count them as missing.
        values = np.where(values == 0, np.finfo(float).tiny, values)
    elif distance == "squared_euclidean":
        require_visible_squares(values)
    d = Dist(pairwise(values, _METRICS.get(distance, distance), power), table.rows, distance)
    require_no_overflow(d.values, d.method, power)
    return d


def _r_name(linkage: str) -> str:
    return "ward.D" if linkage == "ward" else linkage


def _similarity(distances: Floats, original: Dist) -> Floats:
    return 100 * (1 - distances / original.values.max())


def _cluster_count(tree: Floats, d: Dist, k: Any, similarity: Any) -> int:
    if (k is None) == (similarity is None):
        raise ProxikitError("Give either k, the number of clusters, or a similarity level.")
    if k is not None:
        return integer(k, "k", at_least=1, at_most=len(d))
    level = number(similarity, "similarity", at_most=100)
    if 0 < level < 1:
        raise ProxikitError(
            f"similarity is a percentage, so {level:g} would cut near the root. For {level:.0%} "
            f"give {100 * level:g}, or else give k."
        )
    # Levels are compared, not distances, so that one taken from the table includes its step.
    return 1 + int((np.minimum.accumulate(_similarity(tree[:, 2], d)) < level).sum())
