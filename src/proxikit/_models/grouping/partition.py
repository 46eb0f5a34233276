"""What the results of PAM, CLARA and FANNY share."""

from typing import Any

from proxikit._base.checks import integer, numbers
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, DistLike, Numbers, TableLike
from proxikit._base.labels import Matrix, Vector
from proxikit._base.result import Result, result
from proxikit._data.containers import as_frame
from proxikit._data.vectors import row_labels
from proxikit._models.grouping.cluster_map import ClusterMap, map_clusters
from proxikit._models.grouping.objects import ComparedObjects, kept_inputs
from proxikit._models.grouping.silhouettes import SilhouetteInfo, carried_silhouette
from proxikit._plots.panels import room_for_panels

# Given distances are remembered for `clusplot` while they take at most 4 MB.
_MOST_REMEMBERED = 1000


@result
class Partition(Result):
    """A clustering with its silhouettes.

    Attributes
    ----------
    clustering : vector
        Each object's cluster, numbered from 1 in order of appearance. `cluster` is the same.
    silinfo : SilhouetteInfo or None
        The silhouettes, if there are two or more clusters.
    diss : Dist or None
        The dissimilarities, if kept.
    data : table or None
        The data as clustered, if kept.
    """

    clustering: Vector
    silinfo: SilhouetteInfo | None
    diss: Dist | None
    data: Matrix | None
    _given: Dist | None

    @property
    def cluster(self) -> Vector:
        """Each object's cluster, under the name that other clustering results use."""
        return self.clustering

    def plot(
        self,
        which_plots: Numbers | None = None,
        nmax_lab: int = 40,
        max_strlen: int | None = None,
        data: TableLike | None = None,
        dist: DistLike | None = None,
        main: str | None = None,
        ax: Axes | None = None,
        **options: Any,
    ) -> Any:
        """Draw the map of `cluster.clusplot` and the silhouettes. Return the axes or the figure.

        Parameters
        ----------
        which_plots : 1, 2 or both, optional
            The map or the silhouettes. By default both, as far as the fit holds what they need,
            and on a given `ax` the silhouettes.
        nmax_lab, max_strlen : int
            As in `Silhouette.plot`.
        data, dist : optional
            The table or the distances to map, if the fit did not keep them.
        main : str, optional
            The title.
        ax : Axes, optional
            Where to draw.
        **options
            `stand`, `lines`, `shade`, `color`, `labels`, `span` and the other options of the map.
        """
        if which_plots is None:
            # Distances that were not asked to be kept are slow to map, so that needs a request.
            sources = self.data, self.diss and self._whole_diss(), data, dist
            mapped = options or (ax is None and any(each is not None for each in sources))
            which_plots = [1] if self.silinfo is None else [1, 2] if mapped else [2]
        plots = [
            integer(each, "which_plots", at_least=1, at_most=2)
            for each in numbers(which_plots, "which_plots")
        ]
        if not plots or (options and 1 not in plots):
            raise ProxikitError("which_plots must be 1, 2 or both, and include 1 for map options.")
        figure, panels = None, [ax]
        if len(plots) > 1:
            figure, place = room_for_panels(ax, (11, 4.8))
            grid = place.subgridspec(1, len(plots))
            panels = [figure.add_subplot(grid[at]) for at in range(len(plots))]
        for which, panel in zip(plots, panels, strict=True):
            if which == 1:
                keys = [key for key in ("stand", "span", "lines") if key in options]
                found = cluster_map_of(self, data, dist, **{key: options[key] for key in keys})
                looks = {key: value for key, value in options.items() if key not in keys}
                ax = found.plot(**looks, main=main, ax=panel)
            else:
                silhouette = carried_silhouette(self.silinfo)
                ax = silhouette.plot(nmax_lab, max_strlen, main, ax=panel)
        return figure or ax

    def _whole_diss(self) -> Dist | None:
        known = self._given if self.diss is None else self.diss
        return known if known is not None and len(known) == len(self.clustering) else None


def cluster_map_of(fit: Partition, data: Any, dist: Any, **settings: Any) -> ClusterMap:
    """Map a partition from the table or distances given, or else from those that it kept."""
    if data is None and dist is None:
        data, dist = fit.data, fit._whole_diss()
    if data is None and dist is None and settings.get("given") is None:
        raise ProxikitError(
            "The fit kept neither data nor distances to map. Pass dist, or fit with keep_diss."
        )
    # As in R, distances serve better than a table whose gaps would have to be filled.
    by_distance = data is None or (
        dist is not None and as_frame(data, "data").isna().any(axis=None)
    )
    x = dist if by_distance else data
    return map_clusters(x, fit.clustering, by_distance, row_labels(fit.clustering), **settings)


def partition_inputs(
    objects: ComparedObjects, keep_diss: bool | None, keep_data: bool | None
) -> dict[str, Any]:
    """Return `diss`, `data` and `_given`. As in R, given distances are `diss` only on request."""
    if objects.table is not None:
        return kept_inputs(objects, keep_diss, keep_data) | {"_given": None}
    remembered = keep_diss is None and objects.size <= _MOST_REMEMBERED
    kept = kept_inputs(objects, False if keep_diss is None else keep_diss, keep_data)
    return kept | {"_given": objects.dist() if remembered else None}
