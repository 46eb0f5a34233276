"""Trees of objects: their result, their checks and their cuts."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from proxikit._algorithms import trees
from proxikit._algorithms.linkage import linkage
from proxikit._arguments.groups import read_grouping
from proxikit._arguments.options import linkage_name
from proxikit._arguments.vectors import shown_labels
from proxikit._base.checks import flag, integer, number, numbers
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Numbers, VectorLike
from proxikit._base.labels import Labels, Matrix, Vector, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import as_vector
from proxikit._plots.dendrogram import draw_dendrogram


@result
class Hclust(Result):
    """A tree of N objects. `np.asarray(tree)` is its linkage matrix, for SciPy and seaborn.

    Attributes
    ----------
    merge : ndarray of shape (N - 1, 2)
        What each step joins: -i is object i, and s is the cluster made in step s.
    height : ndarray of shape (N - 1,)
        The distance at each step.
    order : ndarray of shape (N,)
        The objects, from 1, as the dendrogram has them from left to right.
    labels : tuple or None
        The objects' labels.
    method, dist_method : str
        The linkage, and the distance if it is known.
    """

    merge: Ints
    height: Floats
    order: Ints
    labels: Labels
    method: str
    dist_method: str | None

    def to_linkage(self) -> Floats:
        """Return SciPy's linkage matrix. SciPy draws its leaves in this tree's `order`."""
        return trees.from_children(_children(self.merge), self._step_heights())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self.to_linkage(), dtype=dtype)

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
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the dendrogram.

        Parameters
        ----------
        labels : vector or False, optional
            Other labels for the objects, or none.
        hang : float
            The leaves' length as a share of the tree's height. If negative, they reach down to 0.
        main, ylab : str, optional
            The title, and the name of the heights.
        k, h : optional
            Colour and frame the clusters of a cut by number or by height.
        groups : vector, optional
            Colour by a group per object instead.
        horiz : bool
            Lay the tree on its side.
        ax : Axes, optional
            Where to draw.
        """
        tree, size = self.to_linkage(), len(self.order)
        codes, names, colours = read_grouping(groups, "groups", self.labels, size)
        is_cut = k is not None or h is not None
        if is_cut and codes is not None:
            raise ProxikitError("Colour the tree either by groups or by a cut at k or h.")
        if is_cut:
            k, h = k if k is None else integer(k, "k"), h if h is None else number(h, "h")
            codes = np.asarray(cut_tree(tree, None, k, h))
        return draw_dendrogram(
            tree,
            shown_labels(aligned(labels, "labels", self.labels), self.labels, size),
            groups=codes,
            group_names=names,
            colours=colours,
            boxes=is_cut,
            cut=h,
            hang=number(hang, "hang"),
            horizontal=flag(horiz, "horiz"),
            title=self._heading() if main is None else main,
            height_label=ylab,
            ax=ax,
        )

    def _step_heights(self) -> Floats:
        return self.height

    def _heading(self) -> str:
        return f"Tree of {len(self.order)} objects, {self.method} linkage"

    def _summary(self) -> Mapping[str, Any]:
        known = {"distance": self.dist_method} if self.dist_method else {}
        return {**known, "last heights": self._step_heights()[-8:]}


#: A tree of proxikit's, a mapping with R's `merge` and `height`, or a SciPy linkage matrix.
TreeLike: TypeAlias = Hclust | Mapping[str, Any] | np.ndarray
Linkage: TypeAlias = Literal[
    "complete", "single", "average", "mcquitty", "ward.D2", "ward.D", "ward", "centroid", "median"
]


def agglomerate(d: Dist, method: str, sizes: Floats | None = None) -> Hclust:
    """Build the tree of checked distances. `sizes` are the clusters that the objects stand for."""
    fields = tree_fields(linkage(d.values, method, sizes))
    return Hclust(**fields, labels=d.labels, method=method, dist_method=d.method)


def fit_tree(d: Dist, method: str, members: Numbers | None = None) -> Hclust:
    """Check the linkage and the sizes as a user gave them, and build the tree."""
    method = linkage_name(method, "method")
    sizes = None if members is None else numbers(aligned(members, "members", d.labels), "members")
    if sizes is not None and (len(sizes) != len(d) or (sizes <= 0).any()):
        raise ProxikitError(f"members must be a positive size for each of the {len(d)} objects.")
    return agglomerate(d, method, sizes)


def as_plain_tree(tree: TreeLike, name: str) -> Hclust:
    """Return any tree as an `Hclust` whose heights are in the order of its steps."""
    matrix, labels = check_tree(tree, name)
    known = tree if isinstance(tree, Mapping) else getattr(tree, "__dict__", {})
    fields = tree_fields(matrix)
    if isinstance(tree, Hclust):
        fields["order"] = tree.order
    return Hclust(
        **fields,
        labels=labels,
        method=known.get("method") or "unknown",
        dist_method=known.get("dist_method"),
    )


def cut_tree(tree: Floats, labels: Labels, k: Numbers | None, h: Numbers | None) -> Vector | Matrix:
    """Cut a linkage matrix into `k` clusters or at height `h`, with a column for each cut."""
    if (k is None) == (h is None):
        raise ProxikitError("Give either k, the number of clusters, or h, the height of the cut.")
    if k is None:
        cuts: list[Any] = [number(each, "h", infinite=True) for each in as_vector(h, "h")]
        counts = [trees.count_at_height(tree, height) for height in cuts]
    else:
        most = len(tree) + 1
        cuts = counts = [integer(n, "k", at_least=1, at_most=most) for n in as_vector(k, "k")]
    if not cuts:
        raise ProxikitError(f"{'h' if k is None else 'k'} is empty. Give at least one value.")
    columns = [trees.cut(tree, count) + 1 for count in counts]
    if len(columns) == 1:
        return labelled(columns[0], labels)
    return labelled(np.column_stack(columns), labels, cuts)


def tree_fields(tree: Floats) -> dict[str, Any]:
    """Return R's `merge`, `height` and `order` for a linkage matrix."""
    size, children = len(tree) + 1, tree[:, :2].astype(np.int64)
    merge = np.where(children < size, -children - 1, children - size + 1)
    return {"merge": merge, "height": tree[:, 2].copy(), "order": trees.leaf_order(tree) + 1}


def check_tree(tree: Any, name: str) -> tuple[Floats, Labels]:
    """Check a tree result, a mapping with R's fields or a linkage matrix. Return the matrix."""
    try:
        if isinstance(tree, Mapping):
            children, heights = _children(np.array(tree["merge"])), np.array(tree["height"], float)
            labels = tree.get("labels")
        else:
            matrix = np.asarray(tree.to_linkage() if hasattr(tree, "to_linkage") else tree, float)
            left, right, heights, _ = matrix.T
            children, labels = np.column_stack([left, right]), getattr(tree, "labels", None)
        steps = len(heights)
        labels = None if labels is None else tuple(labels)
        if (
            children.shape == (*heights.shape, 2)
            and steps > 0
            and np.array_equal(np.sort(children, None), np.arange(2 * steps))
            and (children.max(axis=1) <= steps + np.arange(steps)).all()
            and np.isfinite(heights).all()
            and (labels is None or len(labels) == steps + 1)
        ):
            return trees.from_children(children.astype(np.int64), heights), labels
    except (TypeError, ValueError, KeyError, OverflowError):
        pass
    raise ProxikitError(
        f"{name} must be a tree, such as stats.hclust returns, or a linkage matrix. "
        f"This {type(tree).__name__} is neither."
    )


def _children(merge: Ints) -> Ints:
    return np.where(merge < 0, -merge - 1, merge + len(merge))
