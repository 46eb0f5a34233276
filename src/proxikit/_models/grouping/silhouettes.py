"""Silhouettes of a clustering: the result, its summary and its picture."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.silhouettes import ClusterDistances, cluster_distances, silhouette_widths
from proxikit._arguments.looks import read_colours
from proxikit._base.checks import flag, integer
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours
from proxikit._base.labels import Labels, Vector, label_index, label_texts, labelled
from proxikit._base.pairing import covers
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned, aligned_pairs
from proxikit._data.vectors import as_vector, cluster_codes, row_labels
from proxikit._models.grouping.objects import given_distances
from proxikit._plots.grouping import draw_silhouettes

_COLUMNS = ("cluster", "neighbor", "sil_width")


@result
class SilhouetteSummary(Result):
    """R's summary of silhouettes.

    Attributes
    ----------
    si_summary : Series
        The least width, the quartiles, the mean and the largest.
    clus_avg_widths, clus_sizes : Series
        Each cluster's mean width and size.
    avg_width : float
        The mean width of all objects.
    """

    si_summary: pd.Series
    clus_avg_widths: pd.Series
    clus_sizes: pd.Series
    avg_width: float

    def _heading(self) -> str:
        return f"Silhouettes of {self.clus_sizes.sum()} objects in {len(self.clus_sizes)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        clusters = pd.DataFrame({"size": self.clus_sizes, "mean width": self.clus_avg_widths})
        return {"mean width": self.avg_width, "clusters": clusters, "widths": self.si_summary}


@result
class Silhouette(SilhouetteSummary):
    """Each object's silhouette, with the fields of its `SilhouetteSummary`.

    It also serves as R's matrix of three columns: `s[:, 2]` and `s["sil_width"]` are the widths.

    Attributes
    ----------
    cluster, neighbor : vector
        The object's cluster, and the other cluster that is nearest on average.
    sil_width : vector
        From -1 to 1: high if the object is much nearer to its own cluster than to the neighbour.
    Ordered : bool
        Whether the objects are sorted by cluster and falling width. They then always have labels.
    iOrd : ndarray or None
        After `sortSilhouette`, where each object stood before, from 1.
    """

    cluster: Vector
    neighbor: Vector
    sil_width: Vector
    Ordered: bool = False
    iOrd: Ints | None = None

    def summary(self, FUN: Callable[[Floats], float] = np.mean) -> SilhouetteSummary:
        """Return the summary, with the widths averaged by `FUN`."""
        return SilhouetteSummary(**_summarise(self.cluster, self.sil_width, FUN))

    def to_frame(self) -> pd.DataFrame:
        """Return the three columns."""
        return pd.DataFrame({name: getattr(self, name) for name in _COLUMNS})

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return self.to_frame().to_numpy(dtype=dtype)

    def __len__(self) -> int:
        return len(self.sil_width)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple) and isinstance(key[-1], str):
            return self.to_frame()[key[1]].iloc[key[0]]
        return self.to_frame()[key] if isinstance(key, str) else np.asarray(self)[key]

    def plot(
        self,
        nmax_lab: int = 40,
        max_strlen: int | None = None,
        main: str | None = None,
        sub: str | None = None,
        xlab: str = "Silhouette width",
        col: Colours | None = None,
        *,
        do_n_k: bool = True,
        do_clus_stat: bool = True,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw a bar per object, by cluster and falling width.

        Parameters
        ----------
        nmax_lab, max_strlen : int
            Name the objects if they are fewer than `nmax_lab`, by at most `max_strlen` letters.
        main, sub, xlab : str, optional
            The title, the line below the axis, and the axis's name.
        col : colour or vector, optional
            One colour, or one per cluster, or one per object.
        do_n_k, do_clus_stat : bool
            Write the numbers of objects and clusters, and each cluster's size and mean width.
        ax : Axes, optional
            Where to draw.
        """
        ordered, size, count = sorted_silhouette(self), len(self), len(self.clus_sizes)
        codes = np.repeat(np.arange(count), self.clus_sizes)
        colours = read_colours(aligned(col, "col", row_labels(self.sil_width)), "col")
        if colours is not None:
            if len(colours) not in (1, count, size):
                raise ProxikitError(f"col needs 1, {count} or {size} colours, not {len(colours)}.")
            places = np.asarray(ordered.iOrd) - 1 if len(colours) == size else codes % len(colours)
            colours = [colours[at] for at in places]
        names = shortened(label_texts(row_labels(ordered.sil_width), size), max_strlen)
        title = "Silhouettes" if main is None else str(main)
        counts = f"\n{size} objects in {count} clusters" if flag(do_n_k, "do_n_k") else ""
        return draw_silhouettes(
            np.asarray(ordered.sil_width),
            codes,
            self.clus_sizes.index.tolist(),
            labels=names if size < integer(nmax_lab, "nmax_lab", at_least=0) else None,
            colours=colours,
            annotate=flag(do_clus_stat, "do_clus_stat"),
            title=title + counts,
            xlabel=f"{xlab}\n{f'Mean width: {self.avg_width:.2f}' if sub is None else sub}",
            ax=ax,
        )


@result
class SilhouetteInfo(Result):
    """The silhouettes that a partition carries.

    Attributes
    ----------
    widths : DataFrame
        Each object's `cluster`, `neighbor` and `sil_width`, by cluster and falling width. The
        index holds the objects' labels, or else their numbers from 1.
    clus_avg_widths : ndarray of shape (k,)
        Each cluster's mean width.
    avg_width : float
        The mean width of all objects.
    """

    widths: pd.DataFrame
    clus_avg_widths: Floats
    avg_width: float

    def _heading(self) -> str:
        return f"Silhouettes of {len(self.widths)} objects, mean width {self.avg_width:.4g}"


def shortened(texts: list[str], max_strlen: int | None) -> list[str]:
    """Cut labels to at most `max_strlen` letters, if that is given."""
    most = None if max_strlen is None else integer(max_strlen, "max_strlen", at_least=1)
    return [text[:most] for text in texts]


def silhouette_info(
    around: ClusterDistances, clusters: Ints, labels: Labels
) -> SilhouetteInfo | None:
    """Return the silhouettes of clusters numbered from 0, or None if there is only one."""
    if not clusters.any():
        return None
    widths = silhouette_widths(around, as_ratio=True)
    order = np.lexsort((-widths, clusters))
    columns = clusters[order] + 1, around.neighbour[order] + 1, widths[order]
    index = pd.Index(order + 1) if labels is None else label_index(labels[at] for at in order)
    return SilhouetteInfo(
        widths=pd.DataFrame(dict(zip(_COLUMNS, columns, strict=True)), index),
        clus_avg_widths=np.bincount(clusters, widths) / np.bincount(clusters),
        avg_width=float(widths.mean()),
    )


def carried_silhouette(info: SilhouetteInfo | None) -> Silhouette:
    """Return a partition's own silhouettes."""
    if info is None:
        raise ProxikitError(
            "This partition has no silhouettes. They need two or more clusters, and a fit without "
            "cluster_only."
        )
    columns = {name: info.widths[name] for name in _COLUMNS}
    summary = _summarise(columns["cluster"], columns["sil_width"], np.mean)
    return Silhouette(**summary, **columns, Ordered=True)


def measure_silhouette(clustering: Any, distances: Any, name: str) -> Silhouette:
    """Return the silhouettes of a cluster per object, in the order of the distances' objects."""
    objects, own = given_distances(distances, name), row_labels(clustering)
    if own and len(own) < objects.size and covers(objects.labels, own):
        objects = given_distances(aligned_pairs(distances, name, own), name)
    vector = as_vector(aligned(clustering, "x", objects.labels), "x")
    if len(vector) != objects.size:
        raise ProxikitError(f"x has {len(vector)} values, but {name} has {objects.size} objects.")
    labels = objects.labels or own
    codes, levels = cluster_codes(vector, "x", labels)
    if not 1 < len(levels) < len(codes):
        raise ProxikitError(
            f"Silhouettes need from 2 to {len(codes) - 1} clusters here, but x has {len(levels)}."
        )
    around = cluster_distances(objects.distances, codes)
    if not np.isfinite(around.beside).all() or np.isinf(around.within).any():
        raise ProxikitError(f"The sums of {name} overflow. Rescale it.")
    widths = silhouette_widths(around)
    return Silhouette(
        **_summarise(vector, widths, np.mean),
        cluster=labelled(levels[codes], labels),
        neighbor=labelled(levels[around.neighbour], labels),
        sil_width=labelled(widths, labels),
    )


def sorted_silhouette(silhouette: Silhouette) -> Silhouette:
    """Sort by cluster and falling width. Unlabelled objects take their numbers along."""
    size = len(silhouette)
    if silhouette.Ordered:
        places = np.arange(1, size + 1) if silhouette.iOrd is None else silhouette.iOrd
        return replace(silhouette, iOrd=places)
    codes = silhouette.clus_sizes.index.get_indexer(pd.Index(silhouette.cluster))
    order = np.lexsort((-np.asarray(silhouette.sil_width), codes))
    frame = silhouette.to_frame()
    labels = row_labels(frame) or range(1, size + 1)
    frame = frame.iloc[order].set_axis(label_index(labels[at] for at in order))
    columns: dict[str, Any] = {name: frame[name] for name in _COLUMNS}
    return replace(silhouette, **columns, Ordered=True, iOrd=order + 1)


def _summarise(clusters: Any, widths: Any, average: Callable[[Floats], float]) -> dict[str, Any]:
    (codes, names), widths = cluster_codes(pd.Series(clusters), "x"), np.asarray(widths)
    low, first, median, third, high = np.quantile(widths, np.linspace(0, 1, 5))
    spread = {"Min.": low, "1st Qu.": first, "Median": median, "Mean": widths.mean()}
    means = [float(average(widths[codes == code])) for code in range(len(names))]
    return {
        "si_summary": pd.Series(spread | {"3rd Qu.": third, "Max.": high}),
        "clus_avg_widths": labelled(np.array(means), names.tolist()),
        "clus_sizes": labelled(np.bincount(codes), names.tolist()),
        "avg_width": float(average(widths)),
    }
