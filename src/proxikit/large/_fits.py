"""k-medoids and scaling of a table."""

from collections.abc import Mapping

from proxikit._base.checks import integer, numbers
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Numbers, Selection, TableLike
from proxikit._base.labels import Matrix, Vector
from proxikit._base.random import global_stream
from proxikit._models.large.maps import SampledMap, SampledMapModel
from proxikit._models.large.rows import read_tall_table
from proxikit._models.medoids.sampled import SampledMedoidModel, SampledMedoids
from proxikit._models.scaling.power import PowerStress
from proxikit._models.scaling.settings import check_solver
from proxikit.large._docstrings import METRIC_DOC

_MEDOID_NAMES = ArgumentNames(count="k", starts="nstart", sample_size="sampsize", max_iter="itmax")
_MAP_NAMES = ArgumentNames(delta="x", max_iter="itmax", tol="eps")


@fills(metric=METRIC_DOC)
@cites("Schubert 2021", "Gower 1971")
def kmedoids(
    x: TableLike,
    k: Numbers,
    metric: str | None = None,
    *,
    p: float = 2,
    type: Mapping[str, Selection] | None = None,
    weights: Numbers | Mapping[str | int, float] | None = None,
    nstart: int = 10,
    sampsize: int | None = None,
    itmax: int = 10,
) -> SampledMedoids:
    """Cluster the rows of a table around medoids, in time and memory that grow with the rows.

    Parameters
    ----------
    x : table
        Numbers, categories, texts and truth values. With the default metrics, any may be missing.
    k : int or vector of int
        The number of clusters. Of several, the one with the widest mean silhouette is taken.
    $metric
    nstart : int, default=10
        The number of starts, each from its own sample.
    sampsize : int, optional
        The rows of a sample. By default 1,000, or 20 for each cluster if that is more.
    itmax : int, default=10
        The most rounds of swaps.

    Returns
    -------
    SampledMedoids
        Its `predict` assigns new rows.

    See Also
    --------
    proxikit.cluster.pam : Tries every swap, on a matrix of distances.
    proxikit.cluster.clara : Takes its medoids from small samples, as in R.
    proxikit.estimators.KMedoids : The same method, with `algorithm="sampled"`.

    Notes
    -----
    The medoids should minimise Σᵢ d(i, m(i)), where m(i) is the medoid nearest to object i. A
    start is FasterPAM's answer for a sample. Rounds of swaps then try the most central members
    of each cluster, and some objects far from their medoids, until a round gains less than 0.02%.
    The starts are compared on at most 20,000 rows, and the best goes on with all rows.

    The draws follow `stats.set_seed`, on any number of threads. An object never joins a medoid
    with which it has no column in common.

    Examples
    --------
    >>> from proxikit import datasets, large, stats
    >>> stats.set_seed(1)
    >>> fit = large.kmedoids(datasets.load("iris"), [2, 3, 4])
    >>> fit.metric, fit.k, fit.size.tolist()
    ('gower', 3, [50, 50, 50])
    """
    counts = sorted({integer(count, "k", at_least=1) for count in numbers(k, "k")})
    if not counts or (len(counts) > 1 and counts[0] == 1):
        raise ProxikitError("k must be one number, or several of at least 2 to choose among.")
    model = SampledMedoidModel(counts, nstart, sampsize, itmax, _MEDOID_NAMES)
    return model.fit(read_tall_table(x, metric, p, type, weights), global_stream())


@fills(metric=METRIC_DOC)
@cites("De Leeuw 2009", "Zheng 2019")
def mds(
    x: TableLike,
    ndim: int = 2,
    metric: str | None = None,
    *,
    p: float = 2,
    type: Mapping[str, Selection] | None = None,
    weights: Numbers | Mapping[str | int, float] | None = None,
    landmarks: int = 500,
    epochs: int = 30,
    itmax: int = 1000,
    eps: float = 1e-6,
) -> SampledMap:
    """Map the rows of a table by ratio scaling, in time and memory that grow with the rows.

    Parameters
    ----------
    x : table
        Numbers, categories, texts and truth values. With the default metrics, any may be missing.
    ndim : int, default=2
        The number of dimensions.
    $metric
    landmarks : int, default=500
        The number of rows whose map is the start. If `x` has no more, that map is the result.
    epochs : int, default=30
        The number of stochastic steps of each point. More give a lower stress, and take longer.
    itmax : int, default=1000
        The most iterations for the landmarks.
    eps : float, default=1e-6
        The gain at which they end.

    Returns
    -------
    SampledMap
        Its `transform` places new rows.

    See Also
    --------
    proxikit.smacof.smacofSym : Fits every pair, from a matrix of distances.
    proxikit.estimators.PowerStressMDS : The same method, with `solver="stochastic"`.

    Notes
    -----
    The loss is the stress Σ (δᵢⱼ - dᵢⱼ)² over the pairs, for the rows' distances δ and the
    points' distances d. It is first minimised for a sample of landmarks, from the best of eight
    starts, and each row gets the point with the least stress against them. In each epoch, every
    point then takes a gradient step against 96 random rows, shorter each time. Remote rows are
    drawn more often, and weigh less to make up for it. Pairs with no column in common are skipped.

    The draws follow `stats.set_seed`, on any number of threads.

    Examples
    --------
    >>> from proxikit import datasets, large, stats
    >>> stats.set_seed(1)
    >>> flowers = datasets.load("iris").iloc[:, :4]
    >>> fit = large.mds(flowers)
    >>> round(fit.stress, 2), fit.transform(flowers[:3]).shape
    (0.03, (3, 2))
    """
    loss = PowerStress(check_solver(itmax, eps, False, "lbfgs", _MAP_NAMES), principal=True)
    model = SampledMapModel(loss, ndim, landmarks, epochs, _MAP_NAMES)
    return model.fit(read_tall_table(x, metric, p, type, weights), global_stream())


@cites("Kaufman 1990")
def predict(fit: SampledMedoids | SampledMap, newdata: TableLike) -> Vector | Matrix:
    """Assign new rows to the clusters of `kmedoids`, or place them in the map of `mds`.

    Parameters
    ----------
    fit : SampledMedoids or SampledMap
        The result whose `predict` or `transform` to apply. A spec cannot call those itself.
    newdata : table
        Rows with the fitted columns, which are paired by name.

    Returns
    -------
    vector or table
        Each row's cluster, from 1, or its point.

    See Also
    --------
    kmedoids, mds : Make such results.

    Notes
    -----
    Columns keep the ranges and categories of the fitted table. A new category of an unordered
    column differs from all others.

    Examples
    --------
    >>> from proxikit import large
    >>> fit = large.kmedoids([[0], [1], [2], [10], [11], [12]], 2)
    >>> large.predict(fit, [[9], [3]]).tolist()
    [2, 1]
    """
    if isinstance(fit, SampledMedoids):
        return fit.predict(newdata)
    if isinstance(fit, SampledMap):
        return fit.transform(newdata)
    raise ProxikitError("fit must be a result of large.kmedoids or large.mds.")
