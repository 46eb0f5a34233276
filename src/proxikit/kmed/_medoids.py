"""The k-medoids algorithms."""

from typing import Any

from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike, Selection
from proxikit._base.random import global_stream
from proxikit._data.dist_checks import check_square
from proxikit._models.medoids.kmed import Kmedoids, MedoidModel
from proxikit.kmed._arguments import MEDOID_NAMES


@cites("Park 2009")
def fastkmed(
    distdata: DistLike, ncluster: int, iterate: int = 10, init: Selection | None = None
) -> Kmedoids:
    """Cluster by Park and Jun's simple and fast k-medoids.

    Objects go to their nearest medoid and each cluster takes its most central member as its
    medoid, in turn, until nothing changes.

    Parameters
    ----------
    distdata : Dist or square matrix
        The distances.
    ncluster : int
        The number of clusters, at most the number of distinct objects.
    iterate : int
        The most steps after the first two.
    init : list of int or str, optional
        The first medoids, by 1-based position or by label. By default, the most central objects.

    Returns
    -------
    Kmedoids

    See Also
    --------
    skm : The best of several runs, which is safer.
    cluster.pam : Swaps medoids with other objects, and usually ends lower.
    sil, choose_k : How good the partition is, and how many clusters to take.

    Notes
    -----
    Each step lowers the total distance

        Σᵢ d(i, m(i)),

    where m(i) is the medoid nearest to object i, and the last ends in a local minimum. The default
    start is the k objects with the least Σᵢ d(i, j), of which those with equal sums count once.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> fit = kmed.fastkmed(stats.dist([1, 2, 3, 10, 11, 13]), 2)
    >>> fit.cluster, fit.medoid, fit.total_distance
    (array([2, 2, 2, 1, 1, 1]), array([5, 2]), 5.0)
    """
    return _fit(distdata, "fastkmed", ncluster, iterate, start=init)


@cites("Zadegan 2013")
def rankkmed(
    distdata: DistLike, ncluster: int, m: int = 3, iterate: int = 10, init: Selection | None = None
) -> Kmedoids:
    """Cluster by the ranked k-medoids of Zadegan, Mirzaie and Sadoughi.

    In each step a medoid passes to that one of its `m` nearest objects which ranks the others
    farthest. Medoids that meet are replaced at random, so seed it with `stats.set_seed`.

    Parameters
    ----------
    distdata, ncluster
        As in `fastkmed`.
    m : int
        The size of a medoid's group, itself included.
    iterate : int
        The number of steps.
    init : list of int or str, optional
        The first medoids, by 1-based position or by label. By default they are random.

    Returns
    -------
    Kmedoids

    See Also
    --------
    fastkmed, skm : They minimise the total distance, which this method does not.

    Notes
    -----
    Let r(i, j) be the rank of object j by distance from i, and G the `m` objects nearest to a
    medoid. The next medoid is the member i of G with the largest hostility

        h(i) = Σ r(i, j) over j in G.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.rankkmed(stats.dist([1, 2, 3, 10, 11, 13]), 2, init=[1, 4]).cluster
    array([1, 1, 1, 2, 2, 2])
    """
    return _fit(distdata, "rankkmed", ncluster, iterate, start=init, group_size=m)


@cites("Yu 2018")
def inckmed(distdata: DistLike, ncluster: int, iterate: int = 10, alpha: float = 1.1) -> Kmedoids:
    """Cluster by k-medoids, adding one medoid at a time.

    Parameters
    ----------
    distdata, ncluster
        As in `fastkmed`.
    iterate : int
        The most steps of the final `fastkmed`.
    alpha : float
        The stretch factor. A new medoid's mean distance to all objects is at most `alpha` times
        that of a present one. If no object qualifies, the most central is taken.

    Returns
    -------
    Kmedoids

    See Also
    --------
    fastkmed : Refines the medoids after each is added.
    skm, cluster.pam : Other ways to avoid a poor start.

    Notes
    -----
    Let σ(i) = Σⱼ d(i, j) / (N - 1). The first medoid has the least σ. The next is the object i that
    is farthest from a present medoid m, among those with

        σ(i) ≤ alpha σ(m),

    which keeps outliers from becoming medoids. The loss is Σᵢ d(i, m(i)), for the nearest medoid
    m(i).

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> kmed.inckmed(stats.dist([1, 2, 3, 10, 11, 13]), 2).medoid
    array([2, 5])
    """
    return _fit(distdata, "inckmed", ncluster, iterate, stretch=alpha)


@cites("Budiaji and Leisch 2019")
def skm(distdata: DistLike, ncluster: int, seeding: int = 20, iterate: int = 10) -> Kmedoids:
    """Cluster by Budiaji and Leisch's simple k-medoids: the best of several `fastkmed` runs.

    Each run starts from the most central object and random others, so seed it with
    `stats.set_seed`. The best is the one with the least total distance.

    Parameters
    ----------
    distdata, ncluster
        As in `fastkmed`.
    seeding : int
        The number of runs.
    iterate : int
        The most steps of each run.

    Returns
    -------
    Kmedoids

    See Also
    --------
    fastkmed : One run.
    cluster.pam : Swaps medoids with other objects, and usually ends lower.
    choose_k : Runs this for several numbers of clusters.

    Notes
    -----
    Each run lowers the total distance

        Σᵢ d(i, m(i)),

    where m(i) is the medoid nearest to object i. The most central object has the least Σᵢ d(i, j).

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> stats.set_seed(1)
    >>> kmed.skm(stats.dist([1, 2, 3, 10, 11, 13]), 2).medoid
    array([5, 2])
    """
    return _fit(distdata, "skm", ncluster, iterate, restarts=seeding)


def _fit(
    distdata: DistLike, algorithm: str, count: int, max_iter: int, **settings: Any
) -> Kmedoids:
    square, labels = check_square(distdata, "distdata", min_objects=1)
    model = MedoidModel(algorithm, count, max_iter, names=MEDOID_NAMES, **settings)
    return model.fit(square, labels, global_stream())
