"""Hierarchical clustering, and what is read off its trees."""

from proxikit._algorithms import trees
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike, Numbers
from proxikit._base.labels import Matrix, Vector
from proxikit._data.dist_checks import check_dist
from proxikit._models.trees import (
    Hclust,
    Linkage,
    TreeLike,
    as_plain_tree,
    check_tree,
    cut_tree,
    fit_tree,
)


@cites("Anderberg 1973", "Murtagh 2014")
def hclust(d: DistLike, method: Linkage = "complete", members: Numbers | None = None) -> Hclust:
    """Cluster objects by joining the two nearest clusters until one is left.

    Parameters
    ----------
    d : Dist or square table
        The distances.
    method : str
        "complete", "single", "average", "mcquitty", "ward.D2", "ward.D" (also "ward"), "centroid"
        or "median". The last three have their geometric meaning on squared Euclidean distances.
    members : vector, optional
        The sizes of the clusters that the objects stand for, to resume from the middle of a tree.

    Returns
    -------
    Hclust

    See Also
    --------
    cutree, cophenetic : What is read off the tree.
    cluster.agnes, cluster.diana : Further linkages, and division from the top down.

    Notes
    -----
    When clusters A and B of sizes a and b join, their distance from a cluster C of size c becomes

        single    min(d(A, C), d(B, C))
        complete  max(d(A, C), d(B, C))
        mcquitty  (d(A, C) + d(B, C)) / 2
        average   (a d(A, C) + b d(B, C)) / (a + b)
        median    that of mcquitty, less d(A, B) / 4
        centroid  that of average, less a b d(A, B) / (a + b)²
        ward.D    ((a + c) d(A, C) + (b + c) d(B, C) - c d(A, B)) / (a + b + c)

    "ward.D2" applies Ward's rule to the squared distances, and reports the roots.

    Examples
    --------
    >>> from proxikit import stats
    >>> tree = stats.hclust(stats.dist([1, 2, 6, 9]), "average")
    >>> tree.merge.tolist(), tree.height.tolist()
    ([[-1, -2], [-3, -4], [1, 2]], [1.0, 3.0, 6.0])
    """
    return fit_tree(check_dist(d, "d"), method, members)


def as_hclust(x: TreeLike) -> Hclust:
    """Turn a tree of any kind into one like those of `hclust`.

    Parameters
    ----------
    x : tree
        A result of `cluster.agnes`, `cluster.diana` or any other tree of proxikit's, or a SciPy
        linkage matrix.

    Returns
    -------
    Hclust
        Its `height` is in the order of the steps, where `agnes` and `diana` have the banner's.

    See Also
    --------
    cutree, cophenetic : They take all these trees as they are.

    Examples
    --------
    >>> from proxikit import cluster, stats
    >>> stats.as_hclust(cluster.diana(stats.dist([1, 2, 6, 9]))).height
    array([1., 3., 8.])
    """
    return as_plain_tree(x, "x")


@cites("Becker 1988")
def cutree(tree: TreeLike, k: Numbers | None = None, h: Numbers | None = None) -> Vector | Matrix:
    """Cut a tree into clusters.

    Parameters
    ----------
    tree : Hclust
        Any tree of proxikit's, or a SciPy linkage matrix.
    k : int or vector, optional
        The number of clusters.
    h : float or vector, optional
        Instead, the height up to which to join. In a tree with inversions, a join counts only if
        all the joins that it builds on do.

    Returns
    -------
    vector or DataFrame
        Each object's cluster, numbered from 1 in order of appearance. A column for each cut, if
        there are several.

    See Also
    --------
    hclust : Builds a tree.
    rcosa.getclust : Leaves small clusters in no group.

    Notes
    -----
    A cut into k clusters undoes the last k - 1 joins.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.cutree(stats.hclust(stats.dist([1, 2, 6, 9])), h=2)
    array([1, 1, 2, 3])
    """
    return cut_tree(*check_tree(tree, "tree"), k, h)


@cites("Sneath 1973")
def cophenetic(x: TreeLike) -> Dist:
    """Return the height at which each pair of objects first shares a cluster.

    Parameters
    ----------
    x : Hclust
        Any tree of proxikit's, or a SciPy linkage matrix.

    Returns
    -------
    Dist

    See Also
    --------
    cor : `cor(d, cophenetic(tree))` measures how well the tree fits the distances.

    Notes
    -----
    In a tree without inversions the result is an ultrametric: d(i, j) ≤ max(d(i, k), d(j, k)).

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.cophenetic(stats.hclust(stats.dist([1, 2, 6]))).values
    array([1., 5., 5.])
    """
    matrix, labels = check_tree(x, "x")
    return Dist(trees.cophenetic(matrix), labels, "cophenetic")
