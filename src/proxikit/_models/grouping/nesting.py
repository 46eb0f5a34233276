"""Trees that are described by their banner: agglomerative and divisive."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms.divisive import Banner, banner_coefficient, banner_of, banner_tree, divide
from proxikit._algorithms.nesting import nest
from proxikit._arguments.looks import read_colour
from proxikit._arguments.options import warn_unused
from proxikit._arguments.vectors import shown_labels
from proxikit._base.checks import flag, integer, number, numbers
from proxikit._base.condensed import to_square
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, VectorLike
from proxikit._base.labels import Labels, Matrix
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.scales import require_squarable, require_visible_squares
from proxikit._models.grouping.objects import ComparedObjects
from proxikit._models.grouping.silhouettes import shortened
from proxikit._models.trees import Hclust, check_tree, tree_fields
from proxikit._plots.grouping import draw_banner

NestingMethod: TypeAlias = Literal[
    "average", "single", "complete", "ward", "weighted", "flexible", "gaverage"
]


class BannerTree(Hclust):
    """A tree whose `height` is its banner: the level between each two neighbours of `order`."""

    def plot(
        self,
        labels: VectorLike | bool | None = None,
        hang: float = -1.0,
        main: str | None = None,
        ylab: str = "Height",
        *,
        k: int | None = None,
        h: float | None = None,
        groups: VectorLike | None = None,
        horiz: bool = False,
        which_plots: int = 2,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the dendrogram as `stats.Hclust.plot` does, or the banner if `which_plots` is 1."""
        if integer(which_plots, "which_plots", at_least=1, at_most=2) == 2:
            return super().plot(
                labels, hang, main, ylab, k=k, h=h, groups=groups, horiz=horiz, ax=ax
            )
        if number(hang, "hang") >= 0 or any(value is not None for value in (k, h, groups)):
            raise ProxikitError("hang, k, h and groups are for the dendrogram, not the banner.")
        warn_unused(["horiz"] if flag(horiz, "horiz") else [], "banner")
        name, coefficient = next(iter(self._summary().items()))
        return plot_banner(
            self,
            from_left=self.method != "divisive",
            title=self._heading() if main is None else main,
            xlabel=f"{ylab}\n{name.capitalize()}: {coefficient:.2f}",
            labels=labels,
            ax=ax,
        )


@result
class Agnes(BannerTree):
    """An agglomerative tree. It can be cut, drawn and converted like any `stats.Hclust`.

    Attributes
    ----------
    height : ndarray of shape (N - 1,)
        Between each two neighbours of `order`, the level at which they were joined. As in R, these
        are not in the order of `merge`.
    ac : float
        The agglomerative coefficient, from 0 for no structure to 1.
    order_lab : tuple or None
        The labels in `order`.
    diss : Dist or None
        The distances, if kept.
    data : table or None
        The data as clustered, if kept.
    """

    ac: float
    order_lab: Labels
    diss: Dist | None
    data: Matrix | None
    _joined_at: Floats

    def _step_heights(self) -> Floats:
        return self._joined_at

    def _summary(self) -> Mapping[str, Any]:
        return {"agglomerative coefficient": self.ac, **super()._summary()}


@result
class Diana(BannerTree):
    """A divisive tree. It can be cut, drawn and converted like any `stats.Hclust`.

    Attributes
    ----------
    height : ndarray of shape (N - 1,)
        Between each two neighbours of `order`, the diameter of the cluster that was split there.
        As in R, these are not in the order of `merge`; sorted, they are.
    dc : float
        The divisive coefficient, from 0 for no structure to 1.
    order_lab : tuple or None
        The labels in `order`.
    diss : Dist or None
        The distances, if kept.
    data : table or None
        The data as clustered, if kept.
    """

    dc: float
    order_lab: Labels
    diss: Dist | None
    data: Matrix | None

    def _step_heights(self) -> Floats:
        return np.sort(self.height)

    def _heading(self) -> str:
        return f"Divisive tree of {len(self.order)} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"divisive coefficient": self.dc, **super()._summary()}


def lance_williams_coefficients(method: str, given: Any, name: str) -> Floats:
    """Return the four coefficients of a flexible linkage, from one, three or four."""
    if method not in ("flexible", "gaverage"):
        if given is not None:
            raise ProxikitError(f"{name} is only for the methods 'flexible' and 'gaverage'.")
        return np.zeros(4)
    if given is None and method == "flexible":
        raise ProxikitError(f"The method 'flexible' needs {name}. A usual value is 0.625.")
    values = numbers(-0.1 if given is None else given, name)
    if len(values) not in (1, 3, 4):
        raise ProxikitError(f"{name} must be 1, 3 or 4 numbers, but has {len(values)}.")
    if len(values) > 1:
        return np.append(values, 0.0)[:4]
    one = values[0]
    return np.array(
        [one, one, 1 - 2 * one, 0] if method == "flexible" else [1 - one, 1 - one, one, 0]
    )


def fit_agglomerative(
    objects: ComparedObjects, method: str, coefficients: Floats, inputs: Mapping[str, Any]
) -> Agnes:
    """Join the objects. `inputs` are the result's `diss` and `data`."""
    tree = nest(objects.dist().values, method, coefficients)
    if not np.isfinite(tree[:, 2]).all():
        raise ProxikitError("The heights overflow. Rescale x, or choose smaller coefficients.")
    if method == "ward" and tree[:, 2].max() < 1e-150:
        require_visible_squares(objects.distances)
    banner = banner_of(tree)
    return Agnes(
        **_tree_fields(tree, banner, objects),
        **inputs,
        method=method,
        ac=banner_coefficient(banner.heights),
        _joined_at=tree[:, 2].copy(),
    )


def fit_divisive(objects: ComparedObjects, inputs: Mapping[str, Any]) -> Diana:
    """Split the objects. `inputs` are the result's `diss` and `data`."""
    distances = objects.distances
    require_squarable(distances, "x")
    banner = divide(distances if distances.ndim == 2 else to_square(distances))
    fields = _tree_fields(banner_tree(banner), banner, objects)
    return Diana(**fields, **inputs, method="divisive", dc=banner_coefficient(banner.heights))


def plot_banner(
    tree: Any,
    *,
    from_left: bool,
    title: object,
    xlabel: str,
    labels: Any = None,
    col: Any = None,
    max_labels: int | None = None,
    max_strlen: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the banner of any tree."""
    matrix, own = check_tree(tree, "x")
    order, heights = banner_of(matrix)
    texts = shown_labels(aligned(labels, "labels", own), own, len(order))
    named = texts is not None and (max_labels is None or len(order) <= max_labels)
    shown = shortened([texts[at] for at in order], max_strlen) if named and texts else []
    colour = read_colour(col, "col")
    return draw_banner(heights, shown, from_left, colour, title=title, xlabel=xlabel, ax=ax)


def _tree_fields(tree: Floats, banner: Banner, objects: ComparedObjects) -> dict[str, Any]:
    labels = objects.labels
    return tree_fields(tree) | {
        "height": banner.heights,
        "labels": labels,
        "dist_method": objects.metric,
        "order_lab": labels and tuple(labels[at] for at in banner.order),
    }
