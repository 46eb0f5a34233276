"""Silhouettes and shadow values."""

from collections.abc import Callable, Mapping
from dataclasses import field
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.medoids.validation import centroid_shadows, medoid_shadows, silhouettes
from proxikit._arguments.selections import selected_medoids
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, DistLike, Selection
from proxikit._base.labels import label_index
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.dist_checks import check_square
from proxikit._plots.clusters import draw_cluster_values
from proxikit.kmed._arguments import Clusters, check_clusters

_NAMES = {
    "silhouette": "Silhouette width",
    "csv": "Centroid-based shadow value",
    "msv": "Medoid-based shadow value",
}

_SECTIONS_DOC = """
    Parameters
    ----------
    distdata : Dist or square matrix
        The distances.
    idmedoid : list of int or str
        Each cluster's medoid, by 1-based position or by label.
    idcluster : vector of int
        Each object's cluster, from 1.
    title : str
        The title of the plot.

    Returns
    -------
    Validation
"""


@result
class Validation(Result):
    """How well each object sits in its cluster.

    Attributes
    ----------
    result : DataFrame
        A row per object: its value ("silhouette", "csv" or "msv") and its "cluster".
    mean : float
        The mean value.
    """

    result: pd.DataFrame
    mean: float
    _title: str = field(repr=False)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each cluster's values in falling order, with their mean."""
        values, clusters = (column.to_numpy() for _, column in self.result.items())
        label = _NAMES[self.result.columns[0]]
        return draw_cluster_values(values, clusters, label=label, title=self._title, ax=ax)

    def _heading(self) -> str:
        return f"{_NAMES[self.result.columns[0]]}s of {len(self.result)} objects"

    def _summary(self) -> Mapping[str, Any]:
        values = self.result.groupby("cluster")[self.result.columns[0]]
        return {"mean": self.mean, "clusters": values.agg(["size", "mean", "min", "max"]).round(4)}


@fills(sections=_SECTIONS_DOC)
@cites("Rousseeuw 1987")
def sil(
    distdata: DistLike, idmedoid: Selection, idcluster: Clusters, title: str = ""
) -> Validation:
    """Compute silhouette widths: near 1 deep inside a cluster, negative if another is closer.

    As in R's kmed, an object's neighbouring cluster is that of its second nearest medoid, and
    an object alone in its cluster has width 1.

    $sections

    See Also
    --------
    cluster.silhouette : Rousseeuw's own definition, for any clustering.
    csv, msv : Measures that need only the distances to two medoids.

    Notes
    -----
    For the mean distances a to the other members of its cluster, and b to the members of the
    neighbouring cluster, an object has the width

        s = (b - a) / max(a, b).

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.sil(stats.dist([0, 2, 9, 11]), [1, 3], [1, 1, 2, 2]).result.silhouette.tolist()
    [0.8, 0.75, 0.75, 0.8]
    """
    return _validate("silhouette", silhouettes, distdata, idmedoid, idcluster, title)


@fills(sections=_SECTIONS_DOC)
@cites("Leisch 2010", "Budiaji 2019")
def csv(
    distdata: DistLike, idmedoid: Selection, idcluster: Clusters, title: str = ""
) -> Validation:
    """Compute centroid-based shadow values: 0 at a medoid, 1 halfway between two.

    $sections

    See Also
    --------
    msv : The same distances on a scale on which 1 is good.
    sil : Uses the distances to all members.

    Notes
    -----
    For the distances a to its own medoid and b to the second nearest, an object has the value

        2a / (a + b).

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.csv(stats.dist([0, 2, 8, 12]), [1, 3], [1, 1, 2, 2]).result.csv.tolist()
    [0.0, 0.5, 0.0, 0.5]
    """
    return _validate("csv", centroid_shadows, distdata, idmedoid, idcluster, title)


@fills(sections=_SECTIONS_DOC)
@cites("Budiaji 2019")
def msv(
    distdata: DistLike, idmedoid: Selection, idcluster: Clusters, title: str = ""
) -> Validation:
    """Compute medoid-based shadow values: 1 at a medoid, 0 halfway between two.

    $sections

    See Also
    --------
    csv : The same distances on a scale on which 0 is good.
    sil : Uses the distances to all members.

    Notes
    -----
    For the distances a to its own medoid and b to the second nearest, an object has the value

        (b - a) / b.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.msv(stats.dist([0, 2, 10, 20]), [1, 3], [1, 1, 2, 2]).result.msv.tolist()
    [1.0, 0.75, 1.0, 0.5]
    """
    return _validate("msv", medoid_shadows, distdata, idmedoid, idcluster, title)


def _validate(
    name: str,
    measure: Callable[[Floats, Ints, Ints], Floats],
    distdata: DistLike,
    idmedoid: Selection,
    idcluster: Clusters,
    title: Any,
) -> Validation:
    square, labels = check_square(distdata, "distdata")
    medoids = selected_medoids(idmedoid, "idmedoid", len(square), labels)
    clusters = check_clusters(idcluster, "idcluster", len(square), labels)
    if not np.array_equal(found := np.unique(clusters), np.arange(len(medoids))):
        raise ProxikitError(
            f"idmedoid lists {len(medoids)} medoids, so idcluster must hold each number from 1 "
            f"to {len(medoids)}, but it has {len(found)} clusters, up to number {found[-1] + 1}."
        )
    if len(medoids) < 2:
        raise ProxikitError(
            f"A {_NAMES[name].lower()} compares clusters, so it needs at least 2, but there is 1."
        )
    values = measure(square, medoids, clusters)
    index = None if labels is None else label_index(labels)
    table = pd.DataFrame({name: values, "cluster": clusters + 1}, index=index)
    return Validation(table, float(values.mean()), "" if title is None else str(title))
