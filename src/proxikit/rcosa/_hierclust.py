"""Cluster COSA's dissimilarities, and draw the dendrogram."""

from typing import Literal

from proxikit._arguments.groups import read_grouping
from proxikit._arguments.looks import group_colours
from proxikit._base.checks import flag, number, option
from proxikit._base.docstrings import cites, fills
from proxikit._base.inputs import Axes, Colours, DistLike, Numbers, VectorLike
from proxikit._base.labels import label_texts
from proxikit._data.dist_checks import check_dist
from proxikit._models.trees import Hclust, Linkage, fit_tree
from proxikit._plots.dendrogram import draw_dendrogram
from proxikit._plots.picking import mark_as_showing
from proxikit._plots.style import literal
from proxikit.rcosa._arguments import GROUPNR_AND_COLV_DOC


@fills(groupnr_and_colv=GROUPNR_AND_COLV_DOC)
@cites("Kampert 2017")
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
    $groupnr_and_colv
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
