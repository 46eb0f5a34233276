"""The cluster map, the banner and the dendrogram."""

from proxikit._base.checks import flag, integer
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, DistLike, Numbers, TableLike, VectorLike
from proxikit._data.containers import native
from proxikit._data.vectors import clustering_of
from proxikit._models.grouping.cluster_map import ClusterMap, map_clusters
from proxikit._models.grouping.nesting import plot_banner
from proxikit._models.grouping.partition import Partition, cluster_map_of
from proxikit._models.trees import Hclust, TreeLike
from proxikit._plots.figures import current_figure


@cites("Pison 1999")
def clusplot(
    x: Partition | TableLike | DistLike,
    clus: VectorLike | None = None,
    diss: bool | None = None,
    s_x_2d: TableLike | None = None,
    *,
    dist: DistLike | None = None,
    stand: bool = False,
    lines: int = 2,
    shade: bool = False,
    color: bool = False,
    labels: int = 0,
    plotchar: bool = True,
    col_p: Colours | None = None,
    col_clus: Colours | None = None,
    cex: float = 1.0,
    cex_txt: float | None = None,
    span: bool = True,
    add: bool = False,
    xlim: Numbers | None = None,
    ylim: Numbers | None = None,
    main: str | None = None,
    sub: str | None = None,
    xlab: str = "Component 1",
    ylab: str = "Component 2",
    ax: Axes | None = None,
) -> ClusterMap:
    """Draw the objects on two components, with an ellipse round each cluster.

    Parameters
    ----------
    x : Partition, table or Dist
        A result of `pam`, `clara` or `fanny`; or the data or dissimilarities to map.
    clus : vector, optional
        Each object's cluster, unless `x` is a result.
    diss : bool, optional
        Whether `x` holds dissimilarities, such as a square matrix. By default, if a `Dist`.
    s_x_2d : table, optional
        Two coordinates per object to draw instead, or R's mapping of `x`, `labs` and `var_dec`.
    dist : Dist, optional
        The dissimilarities to map, for a result that did not keep them.
    stand : bool
        Give both components the same spread.
    lines : {0, 1, 2}
        Between ellipses that do not overlap, draw no lines, join the centres, or the boundaries.
    shade, color : bool
        Shade the ellipses, and colour them, by their objects per unit of area. From sparse to
        dense, the colours are light blue, green, red and indigo.
    labels : {0, 2, 3, 4}
        Name nothing, the objects and the ellipses, the objects, or the ellipses.
    plotchar : bool
        Give each cluster its own symbol.
    col_p, col_clus : colour or vector, optional
        The colours of the objects, and of the ellipses. By default, each cluster has its own.
    cex, cex_txt : float
        The size of the symbols, and of the objects' labels.
    span : bool
        Draw the smallest ellipses, and not those shaped by the clusters' covariances.
    add : bool
        Draw over the current axes.
    xlim, ylim : two numbers, optional
        The ranges of the axes.
    main, sub, xlab, ylab : str, optional
        The title, the line below the map, and the axes' names.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    ClusterMap

    See Also
    --------
    silhouette : Judges the clusters in all dimensions, where this map shows two.

    Notes
    -----
    A table is mapped by its principal components, those of the correlations if it has more than
    two columns. Dissimilarities are mapped by classical scaling with an additive constant, whose
    time grows as N³. An ellipse is ``(z - m)' inv(S) (z - m) <= 2``, where m and S are the mean and
    covariance of its objects under the weights that make its area least.

    Examples
    --------
    >>> from proxikit import cluster, datasets
    >>> fit = cluster.pam(datasets.load("iris").iloc[:, :4], 3)
    >>> round(cluster.clusplot(fit, shade=True).var_dec, 4)
    0.9581
    """
    if isinstance(x, Partition):
        if clus is not None or diss is not None:
            raise ProxikitError("clus and diss are for data, but x is already a clustering.")
        found = cluster_map_of(x, None, dist, stand=stand, span=span, lines=lines, given=s_x_2d)
    elif clus is None or dist is not None:
        raise ProxikitError("Unless x is a result of pam, clara or fanny, give clus and no dist.")
    else:
        x = native(x)
        diss = isinstance(x, Dist) if diss is None else flag(diss, "diss")
        found = map_clusters(
            x, clustering_of(clus), diss, stand=stand, span=span, lines=lines, given=s_x_2d
        )
    if flag(add, "add") and ax is None and (figure := current_figure()):
        ax = figure.gca()
    looks = shade, color, labels, plotchar, col_p, col_clus, cex, cex_txt
    found.plot(*looks, xlim, ylim, main, sub, xlab, ylab, ax)
    return found


@cites("Kaufman 1990")
def bannerplot(
    x: TreeLike,
    *,
    fromLeft: bool = True,
    main: str | None = None,
    sub: str | None = None,
    xlab: str = "Height",
    col: Colours | None = None,
    labels: VectorLike | bool | None = None,
    nmax_lab: int = 35,
    max_strlen: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a tree as a banner: neighbouring objects are linked from the height where they join.

    Parameters
    ----------
    x : Hclust
        A result of `agnes` or `diana`, or any other tree.
    fromLeft : bool
        Let the heights rise from the left, as suits `agnes`, and not fall, as suits `diana`.
    main, sub, xlab : str, optional
        The title, the line below the axis, and the axis's name.
    col : colour, optional
        The banner's colour.
    labels : vector or False, optional
        Other labels for the objects, in the order of the data, or none.
    nmax_lab, max_strlen : int
        Name the objects if they are at most `nmax_lab`, by at most `max_strlen` letters.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    See Also
    --------
    pltree : The same tree as a dendrogram.
    coef_hclust : The share of the banner that is filled.

    Examples
    --------
    >>> from proxikit import cluster
    >>> cluster.bannerplot(cluster.agnes([1, 2, 6, 9])).get_xlabel()
    'Height'
    """
    return plot_banner(
        x,
        from_left=flag(fromLeft, "fromLeft"),
        title=main,
        xlabel=xlab if sub is None else f"{xlab}\n{sub}",
        labels=labels,
        col=col,
        max_labels=integer(nmax_lab, "nmax_lab", at_least=0),
        max_strlen=max_strlen,
        ax=ax,
    )


def pltree(
    x: Hclust,
    main: str | None = None,
    labels: VectorLike | bool | None = None,
    ylab: str = "Height",
    hang: float = 0.1,
    ax: Axes | None = None,
) -> Axes:
    """Draw a tree as a dendrogram.

    Parameters
    ----------
    x : Hclust
        A result of `agnes` or `diana`, or any other tree of proxikit's.
    main, ylab : str, optional
        The title, and the name of the heights.
    labels : vector or False, optional
        Other labels for the objects, or none.
    hang : float
        The leaves' length as a share of the tree's height. If negative, they reach down to 0.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    See Also
    --------
    bannerplot : The same tree as a banner.
    proxikit.stats.Hclust.plot : Also colours groups and frames a cut.

    Examples
    --------
    >>> from proxikit import cluster
    >>> cluster.pltree(cluster.agnes([1, 2, 6, 9])).get_ylabel()
    'Height'
    """
    if not isinstance(x, Hclust):
        raise ProxikitError("x must be a tree, such as cluster.agnes returns.")
    return x.plot(labels, hang, main, ylab, ax=ax)
