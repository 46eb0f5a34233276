"""Sparse k-means, and the choice of its bound."""

import numpy as np

from proxikit._base.checks import flag, integer
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.random import global_stream
from proxikit._data.table import numeric_table
from proxikit._models.sparse.features import checked_bounds
from proxikit._models.sparse.gaps import SparseKmeansGaps, kmeans_gaps
from proxikit._models.sparse.kmeans import (
    SparseKmeansFits,
    SparseKmeansModel,
    checked_start,
    describe_fits,
)

_NAMES = ArgumentNames(count="K", centres="centers")


@cites("Witten 2010")
def KMeansSparseCluster(
    x: TableLike,
    K: int | None = None,
    wbounds: Numbers | None = None,
    nstart: int = 20,
    silent: bool = False,
    maxiter: int = 6,
    centers: TableLike | None = None,
) -> SparseKmeansFits:
    """Choose weights for the features, most of them 0, together with a k-means partition.

    Parameters
    ----------
    x : table
        Numbers, with a row per object. Standardise columns whose units differ.
    K : int, optional
        The number of clusters.
    wbounds : float or vector, optional
        The most that the weights may sum to: above 1, and the smaller the fewer features. By
        default twenty bounds from 1.1 to √P. Each fit starts from the clusters of the one before.
    nstart : int
        How many random starts the first k-means tries.
    silent : bool
        Do not print the numbers of iterations.
    maxiter : int
        The most iterations for each bound.
    centers : table, optional
        The centres to start from, instead of `K`.

    Returns
    -------
    SparseKmeansFits
        A tuple of a `SparseKmeans` for each bound.

    See Also
    --------
    KMeansSparseCluster_permute : Chooses the bound.
    HierarchicalSparseCluster : The same idea for trees.
    proxikit.stats.kmeans : With equal weights.

    Notes
    -----
    With b[j] the sum of squares between the clusters in feature j, the clusters and weights
    maximise ``sum(w * b)``, subject to ``w >= 0``, ``sum(w**2) <= 1`` and ``sum(w) <= wbound``.

    Examples
    --------
    >>> from proxikit import datasets, sparcl, stats
    >>> stats.set_seed(1)
    >>> flowers = datasets.load("iris").iloc[:, :4]
    >>> sparcl.KMeansSparseCluster(flowers, 3, wbounds=1.1, silent=True)[0].ws.idxmax()
    'Petal.Length'
    """
    table, silent = numeric_table(x, "x", min_rows=3), flag(silent, "silent")
    default = np.linspace(1.1, table.values.shape[1] ** 0.5, 20)
    model = SparseKmeansModel(
        *checked_start(table, K, centers, _NAMES),
        checked_bounds(wbounds, default, "wbounds", 1),
        integer(nstart, "nstart", at_least=1),
        integer(maxiter, "maxiter", at_least=1),
    )
    fits = model.fit(table.values, global_stream())
    if not silent:
        print("Iterations:", *(len(fit.criteria) for fit in fits))
    return describe_fits(table, fits, model.bounds)


@cites("Witten 2010")
def KMeansSparseCluster_permute(
    x: TableLike,
    K: int | None = None,
    nperms: int = 25,
    wbounds: Numbers | None = None,
    silent: bool = False,
    nvals: int = 10,
    centers: TableLike | None = None,
) -> SparseKmeansGaps:
    """Choose the bound of sparse k-means by comparing the criterion with that of shuffled columns.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    K : int, optional
        The number of clusters.
    nperms : int
        The number of permutations.
    wbounds : vector, optional
        Two or more bounds above 1.
    silent : bool
        Do not print a line for each permutation.
    nvals : int
        Without `wbounds`, how many to try, in equal ratios from 1.2 to 0.9 √P.
    centers : table, optional
        The centres to start from, instead of `K`.

    Returns
    -------
    SparseKmeansGaps

    See Also
    --------
    KMeansSparseCluster : Fits with the chosen bound.

    Notes
    -----
    The gap of a bound is ``log(criterion) - mean(log(criterion of a permutation))``, where a
    permutation shuffles each feature's values by themselves.

    Examples
    --------
    >>> from proxikit import datasets, sparcl, stats
    >>> stats.set_seed(1)
    >>> flowers = datasets.load("iris").iloc[::5, :4]
    >>> sparcl.KMeansSparseCluster_permute(flowers, 3, 5, wbounds=[1.1, 1.9], silent=True).bestw
    1.9
    """
    table, silent = numeric_table(x, "x", min_rows=3), flag(silent, "silent")
    nperms = integer(nperms, "nperms", at_least=1, at_most=1_000_000)
    nvals = integer(nvals, "nvals", at_least=2, at_most=1_000_000)
    default = np.geomspace(1.2, 0.9 * table.values.shape[1] ** 0.5, nvals)
    bounds = checked_bounds(wbounds, default, "wbounds", 2)
    model = SparseKmeansModel(*checked_start(table, K, centers, _NAMES), bounds)

    def report(done: int) -> None:
        if not silent:
            print(f"Permutation {done} of {nperms}")

    return kmeans_gaps(table.values, model, nperms, global_stream(), report)
