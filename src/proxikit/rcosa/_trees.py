"""Draw the dendrogram of COSA's dissimilarities, and pick groups out of it."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from proxikit._algorithms.cosa.selection import count_by_lifetime, group_at, large_groups
from proxikit._algorithms.trees import count_at_height
from proxikit._arguments.groups import read_grouping
from proxikit._arguments.looks import group_colours, read_colour
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Colours, DistLike, Numbers, TableLike, VectorLike
from proxikit._base.labels import Labels, Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import numeric_table
from proxikit._data.vectors import with_background
from proxikit._models.trees import Hclust, Linkage, TreeLike, check_tree, fit_tree
from proxikit._plots.dendrogram import draw_dendrogram
from proxikit._plots.picking import (
    GroupFrames,
    axes_showing,
    can_click,
    collect_clicks,
    mark_as_showing,
)
from proxikit._plots.style import literal

_MOST_CLICKS, _MOST_SUMMARISED, _MOST_NAMED_LEAVES = 20, 12, 60


@result
class Groups(Result):
    """Groups picked out of a tree.

    Attributes
    ----------
    grps : vector of shape (N,)
        Each object's group, or 0 for none. Where picked branches overlap, the later counts.
    index : mapping
        The objects of "grp1", "grp2", ..., numbered from 1.
    rest : ndarray
        The objects in no group.
    """

    grps: Vector
    index: dict[str, Ints]
    rest: Ints
    _tree: Floats
    _labels: Labels

    def plot(self, main: str | None = "Selected groups", ax: Axes | None = None) -> Axes:
        """Draw the dendrogram with the groups coloured and framed."""
        return self._draw(main, ax, boxes=True)

    def _draw(self, main: str | None, ax: Axes | None, boxes: bool) -> Axes:
        size, groups = len(self.grps), np.asarray(self.grps)
        labels = label_texts(self._labels, size) if size <= _MOST_NAMED_LEAVES else None
        return draw_dendrogram(self._tree, labels, groups=groups, boxes=boxes, title=main, ax=ax)

    def _heading(self) -> str:
        count = len(self.index)
        return f"{count} group{'s' * (count != 1)} among {len(self.grps)} objects"

    def _summary(self) -> Mapping[str, Any]:
        sizes = [len(members) for members in self.index.values()]
        first = dict(list(self.index.items())[:_MOST_SUMMARISED])
        return {"sizes": sizes, **first, "objects in no group": len(self.rest)}


def hierclust(
    D: DistLike,
    main: str | None = "Hierarchical Clustering",
    leaflab: Literal["none", "perpendicular", "textlike"] = "none",
    cex_main: float | None = None,
    denplot: bool = True,
    sub: str = "",
    xlab: str = "",
    ylab: str = "Height",
    method: Linkage = "average",
    groupnr: VectorLike | None = None,
    colv: Colours | None = None,
    *,
    members: Numbers | None = None,
    ax: Axes | None = None,
) -> Hclust:
    """Cluster hierarchically and draw the dendrogram.

    Parameters
    ----------
    D : Dist or square table
        The dissimilarities. They are not normalised: `normdist` does that.
    main, sub, xlab, ylab : str
        The title, a line under the plot, and the names of the axes.
    leaflab : {"none", "perpendicular", "textlike"}
        How to write the objects' labels.
    cex_main : float, optional
        The title's relative size.
    denplot : bool
        Draw the dendrogram.
    method : str
        A linkage of `stats.hclust`. "ward" is its "ward.D".
    members : vector, optional
        The sizes of the clusters that the objects stand for.
    groupnr : vector, optional
        A group per object, 0 for none, to colour by.
    colv : vector, optional
        A colour for the objects in no group, then one for each group.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Hclust

    See Also
    --------
    getclust : Picks groups out of the tree.
    stats.hclust : The same tree, with the formulas of all linkages.

    Notes
    -----
    With the default linkage, clusters A and B join at the mean distance Σ d(a, b) / (|A| |B|).

    References
    ----------
    Kampert, M. M., Meulman, J. J. and Friedman, J. H. (2017). rCOSA: A software package for
    clustering objects on subsets of attributes. Journal of Classification, 34(3), 514-547.
    doi:10.1007/s00357-017-9240-z

    Examples
    --------
    >>> from proxikit import rcosa, stats
    >>> rcosa.hierclust(stats.dist([1, 2, 6, 9]), groupnr=[1, 1, 0, 0]).height
    array([1., 3., 6.])
    """
    d = check_dist(D, "D")
    leaves = option(leaflab, "leaflab", ("none", "perpendicular", "textlike"))
    title_size = 1 if cex_main is None else number(cex_main, "cex_main", above=0, at_most=10)
    groups, names, colours = read_grouping(groupnr, "groupnr", d.labels, len(d))
    draws, tree = flag(denplot, "denplot"), fit_tree(d, method, members)
    if draws:
        matrix = tree.to_linkage()
        ax = draw_dendrogram(
            matrix,
            None if leaves == "none" else label_texts(d.labels, len(d)),
            groups=groups,
            group_names=names,
            colours=group_colours(colv, groups) or colours,
            title=main,
            height_label=ylab,
            ax=ax,
        )
        ax.tick_params(axis="x", labelrotation=90 if leaves == "perpendicular" else 0)
        if below := [literal(text) for text in (xlab, sub) if text is not None and str(text)]:
            ax.set_xlabel("\n".join(below))
        ax.title.set_fontsize(title_size * float(ax.title.get_fontsize()))
        mark_as_showing(ax, matrix)
    return tree


def getclust(
    hc: TreeLike,
    ngr: int | None = None,
    rec_col: Colours | None = None,
    old_col: Colours | None = None,
    *,
    k: int | None = None,
    h: float | None = None,
    min_size: int | None = None,
    at: TableLike | None = None,
    ax: Axes | None = None,
) -> Groups:
    """Pick groups out of a dendrogram and frame them, by clicking or by a rule.

    Without `k`, `h`, `min_size` and `at`, click in the dendrogram: each click cuts the tree at its
    height and picks the branch below it. The right button, Enter or Escape ends the picking. This
    needs a matplotlib back end with a window.

    Parameters
    ----------
    hc : Hclust
        The tree. If `hierclust` has just drawn it, the frames go there.
    ngr : int, optional
        The most groups: so many clicks (by default 20), or the largest clusters of a cut.
    rec_col, old_col : colour, optional
        The frame of the latest group, and those of the earlier. By default each has its own.
    k, h : optional
        Cut into this many clusters, or at this height. They are numbered by their first objects.
    min_size : int, optional
        Leave smaller clusters in no group. Alone, it also chooses the cut: the one whose clusters
        of this size stay the same over the widest span of height.
    at : list of (x, y), optional
        Where to click. The leaves stand at x = 1, 2, ..., N.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Groups

    See Also
    --------
    stats.cutree : Puts every object in a cluster.
    attimp : The attributes that a group clusters on.

    Notes
    -----
    A click at (x, y) cuts the tree at height y, and picks the cluster of the leaf at x.

    References
    ----------
    Kampert, M. M., Meulman, J. J. and Friedman, J. H. (2017). rCOSA: A software package for
    clustering objects on subsets of attributes. Journal of Classification, 34(3), 514-547.
    doi:10.1007/s00357-017-9240-z

    Examples
    --------
    >>> from proxikit import rcosa, stats
    >>> tree = rcosa.hierclust(stats.dist([1, 2, 3, 20, 40, 41]))
    >>> rcosa.getclust(tree, k=3, min_size=2).grps
    array([1, 1, 1, 0, 2, 2])
    """
    tree, labels = check_tree(hc, "hc")
    most = None if ngr is None else integer(ngr, "ngr", at_least=1)
    colours = read_colour(rec_col, "rec_col"), read_colour(old_col, "old_col")
    if sum(rule is not None for rule in (k, h, at)) > 1 or (
        at is not None and min_size is not None
    ):
        raise ProxikitError("Give only one of k, h and at. min_size goes with k or h, or alone.")
    if at is not None:
        picked = [group_at(tree, x, y) for x, y in _read_clicks(at)[:most]]
    elif k is None and h is None and min_size is None:
        picked = _pick_by_clicking(tree, most or _MOST_CLICKS, colours, ax)
        return _as_groups(tree, labels, picked)
    else:
        picked = _pick_by_cut(tree, k, h, min_size, most)
    groups = _as_groups(tree, labels, picked)
    shown = axes_showing(tree, ax) or groups._draw("Selected groups", ax, boxes=False)
    GroupFrames(shown, tree, *colours).add(picked)
    return groups


def _read_clicks(at: Any) -> Floats:
    clicks = numeric_table(at, "at").values
    clicks = clicks.T if clicks.shape == (2, 1) else clicks
    if clicks.shape[1] != 2:
        raise ProxikitError("at must be a list of points, each [x, y]: a place and a height.")
    return clicks


def _pick_by_cut(tree: Floats, k: Any, h: Any, min_size: Any, most: int | None) -> list[Ints]:
    size = len(tree) + 1
    least = 1 if min_size is None else integer(min_size, "min_size", at_least=1, at_most=size)
    if k is not None:
        count = integer(k, "k", at_least=1, at_most=size)
    elif h is not None:
        count = count_at_height(tree, number(h, "h", infinite=True))
    else:
        count = count_by_lifetime(tree, least)
    picked = large_groups(tree, count, least, most)
    if not picked:
        warn(
            f"None of the {count} clusters has min_size = {least} objects, so there are no groups."
        )
    return picked


def _pick_by_clicking(
    tree: Floats, most: int, colours: tuple[str | None, str | None], ax: Axes | None
) -> list[Ints]:
    if not can_click(ax):
        raise ProxikitError(
            "getclust cannot take clicks, because matplotlib has no window here. Choose the groups "
            "with k=, h= or min_size=, or give the clicks as at=[(x, y), ...]."
        )
    shown = axes_showing(tree, ax) or draw_dendrogram(
        tree, title="Click above each group, then press Enter", ax=ax
    )
    frames, picked = GroupFrames(shown, tree, *colours), []

    def pick(x: float, y: float) -> bool:
        picked.append(group_at(tree, x, y))
        frames.add(picked[-1:])
        return len(picked) < most

    collect_clicks(shown, pick)
    return picked


def _as_groups(tree: Floats, labels: Labels, picked: list[Ints]) -> Groups:
    codes = np.zeros(len(tree) + 1, dtype=np.int64)
    for group, members in enumerate(picked, 1):
        codes[members] = group
    index = {f"grp{group}": members + 1 for group, members in enumerate(picked, 1)}
    return Groups(
        labelled(with_background(codes), labels),
        index,
        np.flatnonzero(codes == 0) + 1,
        tree,
        labels,
    )
