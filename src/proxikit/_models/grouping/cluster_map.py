"""CLUSPLOT: the objects on two components, with an ellipse round each cluster."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.ellipses import Ellipse, enclosing_ellipse
from proxikit._arguments.looks import read_colours, read_limits
from proxikit._arguments.options import require_options
from proxikit._arguments.vectors import one_per_object
from proxikit._base.checks import flag, integer, number
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Colours, Numbers
from proxikit._base.labels import Labels, Matrix, Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_pairs
from proxikit._data.scales import require_squarable, require_visible_squares
from proxikit._data.table import numeric_table
from proxikit._data.vectors import as_vector, cluster_codes, row_labels
from proxikit._models.grouping.objects import given_distances
from proxikit._models.grouping.rows import coded_table
from proxikit._models.tables.classical import fit_classical
from proxikit._plots.grouping import draw_cluster_map

# A cluster with more objects than this per unit of area is a point or a line, and is not shaded.
_DENSEST = 1e7


@result
class ClusterMap(Result):
    """What `clusplot` draws.

    Attributes
    ----------
    points : table of shape (N, 2)
        The objects on the two components.
    clustering : vector
        Each object's cluster.
    var_dec : float or None
        The share of the variability that the two components explain, if known.
    Distances : DataFrame of shape (k, k), or None
        The lengths of the lines between the clusters: NaN where two ellipses overlap.
    Shading : Series
        From 3 to 40, growing with a cluster's objects per unit of area. NaN if it has no area.
    """

    points: Matrix
    clustering: Vector
    var_dec: float | None
    Distances: pd.DataFrame | None
    Shading: pd.Series
    #: Shape (k, points, 2), and (lines, 2, 2).
    _outlines: Floats
    _segments: Floats

    def plot(
        self,
        shade: bool = False,
        color: bool = False,
        labels: int = 0,
        plotchar: bool = True,
        col_p: Colours | None = None,
        col_clus: Colours | None = None,
        cex: float = 1.0,
        cex_txt: float | None = None,
        xlim: Numbers | None = None,
        ylim: Numbers | None = None,
        main: str | None = None,
        sub: str | None = None,
        xlab: str = "Component 1",
        ylab: str = "Component 2",
        ax: Axes | None = None,
        **unknown: Any,
    ) -> Axes:
        """Draw the map. `cluster.clusplot` describes the options."""
        require_options(ClusterMap.plot, unknown, "The cluster map")
        size, own = len(self.points), row_labels(self.clustering)
        if (labels := integer(labels, "labels", at_least=0, at_most=5)) in (1, 5):
            raise ProxikitError(
                "labels = 1 and 5, for picking by mouse, are not built. Use 2 to 4."
            )
        codes, names = cluster_codes(pd.Series(self.clustering), "clus")
        point_colours = read_colours(aligned(col_p, "col_p", own), "col_p")
        if point_colours and len(point_colours) not in (1, size):
            raise ProxikitError(f"col_p needs 1 or {size} colours, not {len(point_colours)}.")
        density = self.Shading.fillna(41).to_numpy()
        explained = "" if self.var_dec is None else f"Variability explained: {self.var_dec:.2%}"
        ax = draw_cluster_map(
            np.asarray(self.points),
            codes,
            self._outlines,
            self._segments,
            names=names.tolist(),
            name_ellipses=labels in (2, 4),
            labels=label_texts(own, size) if labels in (2, 3) else None,
            density=density,
            shade=flag(shade, "shade"),
            by_density=flag(color, "color"),
            symbols=flag(plotchar, "plotchar"),
            point_colours=point_colours,
            ellipse_colours=read_colours(col_clus, "col_clus"),
            scale=number(cex, "cex", above=0, at_most=100),
            label_scale=number(
                cex if cex_txt is None else cex_txt, "cex_txt", above=0, at_most=100
            ),
            title="Cluster map" if main is None else main,
            xlabel=f"{xlab}\n{explained if sub is None else sub}",
            ylabel=ylab,
            ax=ax,
        )
        ax.set(xlim=read_limits(xlim), ylim=read_limits(ylim))
        return ax

    def _heading(self) -> str:
        return f"Map of {len(self.points)} objects in {len(self.Shading)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        return {"variability explained": self.var_dec}


def map_clusters(
    x: Any,
    clustering: Any,
    diss: bool,
    fitted: Labels = None,
    *,
    stand: bool = False,
    span: bool = True,
    lines: int = 2,
    given: Any = None,
) -> ClusterMap:
    """Map a table or, if `diss`, distances, and enclose each cluster.

    `fitted` are the labels of a partition's objects, to which `x` is then matched. `given` is a
    map to use instead.
    """
    span, lines = flag(span, "span"), integer(lines, "lines", at_least=0, at_most=2)
    share: float | None
    if given is not None:
        own = row_labels(x)
        points, share, labels = _given_map(given, fitted or own)
    elif diss:
        points, share, labels = _scaled_distances(aligned_pairs(x, "dist", fitted))
    else:
        points, share, labels = _components(aligned(x, "data", fitted))
    vector = one_per_object(aligned(clustering, "clus", labels), "clus", len(points))
    labels = labels or row_labels(vector)
    codes, names = cluster_codes(vector, "clus", labels)
    if flag(stand, "stand"):
        spread = points.std(axis=0, ddof=1)
        points = (points - points.mean(axis=0)) / np.where(spread > 0, spread, 1)
    extent = np.ptp(points, axis=0)
    ellipses = [enclosing_ellipse(points[codes == at], extent, span) for at in range(len(names))]
    density = np.bincount(codes) / [ellipse.area for ellipse in ellipses]
    shading = 3 + 37 * density / (density[density < _DENSEST].sum() or 1)
    lengths, segments = _connections(ellipses, lines)
    clusters = names.tolist()
    return ClusterMap(
        points=labelled(points, labels),
        clustering=labelled(names[codes], labels),
        var_dec=share,
        Distances=labelled(lengths, clusters, clusters) if lines and len(names) > 1 else None,
        Shading=labelled(np.where(shading < 41, shading, np.nan), clusters),
        _outlines=np.array([ellipse.outline() for ellipse in ellipses]),
        _segments=segments,
    )


def _given_map(given: Any, objects: Labels) -> tuple[Floats, float | None, Labels]:
    """Read coordinates, or R's list of them (`x`) with their `labs` and `var_dec`."""
    parts = (
        given if isinstance(given, Mapping) and np.ndim(given.get("x", ())) == 2 else {"x": given}
    )
    points, labels, _ = numeric_table(aligned(parts["x"], "s_x_2d", objects), "s_x_2d").unpack()
    if parts.get("labs") is not None:
        labels = tuple(as_vector(parts["labs"], "labs"))
    labels = labels or objects
    if points.shape[1] != 2 or (labels and len(labels) != len(points)):
        raise ProxikitError("s_x_2d must have two columns, and a row and a label for each object.")
    require_squarable(points, "s_x_2d")
    share = parts.get("var_dec", parts.get("var.dec"))
    return points.copy(), None if pd.isna(share) else number(share, "var_dec"), labels


def _scaled_distances(distances: Any) -> tuple[Floats, float, Labels]:
    d = given_distances(distances, "x").dist()
    if len(d) < 3:
        raise ProxikitError("A map of distances needs at least 3 objects.")
    fit = fit_classical(d, 2, add_constant=True)
    fit = fit_classical(d, 2) if fit.ac < 0 else fit
    points = np.asarray(fit.points)
    return np.pad(points, [(0, 0), (0, 2 - points.shape[1])]), float(fit.GOF[1]), d.labels


def _components(x: Any) -> tuple[Floats, float, Labels]:
    """Return the first two principal components: of the correlations, beyond two columns."""
    table = coded_table(x, "x")
    values, missing = table.values, np.isnan(table.values)
    if missing.all(axis=0).any() or missing.all(axis=1).any():
        raise ProxikitError("x has a row or a column without any value. Leave it out.")
    if missing.any():
        warn("For the map, each missing value was replaced by the median of its column.")
        values = np.where(missing, np.nanmedian(values, axis=0), values)
    require_visible_squares(values)
    if values.shape[1] == 1:
        return np.pad(values, [(0, 0), (0, 1)]), 1.0, table.rows
    values = values - values.mean(axis=0)
    if values.shape[1] > 2:
        varying = np.ptp(values, axis=0) > 0
        values = np.divide(values, values.std(axis=0), out=np.zeros_like(values), where=varying)
    _, singular, axes = np.linalg.svd(values, full_matrices=False)
    axes = axes[:2] * np.where(axes[:2, :1] < 0, -1, 1)
    share = np.square(singular[:2]).sum() / np.square(singular).sum() if singular.any() else 1.0
    return values @ axes.T, float(share), table.rows


def _connections(ellipses: list[Ellipse], lines: int) -> tuple[Floats, Floats]:
    """Return the lengths and ends of the lines between centres (1) or boundaries (2)."""
    lengths, segments = np.zeros((len(ellipses), len(ellipses))), []
    for i, j in zip(*np.triu_indices(len(ellipses) if lines else 0, 1), strict=True):
        first, second = ellipses[i], ellipses[j]
        way = second.centre - first.centre
        shares = [first.reach(way), second.reach(way)] if way.any() else [1.0, 1.0]
        lengths[i, j] = lengths[j, i] = np.nan
        if sum(shares) <= 1:
            trim = shares if lines == 2 else [0.0, 0.0]
            segments.append([first.centre + trim[0] * way, second.centre - trim[1] * way])
            lengths[i, j] = lengths[j, i] = (1 - sum(trim)) * np.hypot(*way)
    return lengths, np.reshape(segments, (-1, 2, 2))
