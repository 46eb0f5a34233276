"""Sparse hierarchical clustering, and the choice of its bound."""

from typing import get_args

import numpy as np

from proxikit._base.checks import flag, integer, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._base.random import global_stream
from proxikit._data.table import numeric_table
from proxikit._models.sparse.features import (
    Dissimilarity,
    checked_bounds,
    differences_of,
    is_squared,
)
from proxikit._models.sparse.gaps import SparseGaps, tree_gaps
from proxikit._models.sparse.trees import (
    SparseLinkage,
    SparseTree,
    fit_sparse_tree,
    given_differences,
)


@cites("Witten 2010")
def HierarchicalSparseCluster(
    x: TableLike | None = None,
    dists: TableLike | None = None,
    method: SparseLinkage = "average",
    wbound: float | None = None,
    niter: int = 15,
    dissimilarity: Dissimilarity = "squared.distance",
    uorth: DistLike | None = None,
    silent: bool = False,
    cluster_features: bool = False,
    method_features: SparseLinkage = "average",
    output_cluster_files: bool = False,
    *,
    standardize_arrays: bool = False,
) -> SparseTree:
    """Choose weights for the features, most of them 0, and cluster on the weighted differences.

    One set of weights serves all objects. Where groups differ in different features, use
    `rcosa.cosa2`. Memory grows as N² · P.

    Parameters
    ----------
    x : table
        A row per object. Missing values are left out pair by pair.
    dists : matrix, optional
        The `dists` of an earlier result, to use instead of computing them from `x`.
    method : {"average", "complete", "single", "centroid"}
        The linkage.
    wbound : float, optional
        The most that the weights may sum to: above 1, and the smaller the fewer features.
        By default √P / 2. `HierarchicalSparseCluster_permute` chooses one.
    niter : int
        The most iterations.
    dissimilarity : {"squared.distance", "absolute.value"}
        The dissimilarity in each feature.
    uorth : Dist or square matrix, optional
        The `u` of an earlier result, to look for a clustering unlike that one.
    silent : bool
        Do not print the number of iterations.
    cluster_features : bool
        Also cluster the features that have a weight, by their correlations.
    method_features : str
        The linkage for the features.
    output_cluster_files : bool
        R's files for Java TreeView are not written, so this must be false.
    standardize_arrays : bool
        Standardise each row first.

    Returns
    -------
    SparseTree

    See Also
    --------
    HierarchicalSparseCluster_permute : Chooses `wbound`.
    KMeansSparseCluster : The same idea for k-means, in far less memory.

    Notes
    -----
    With d[j] the vector of all pairs' dissimilarities in feature j, the weights maximise the length
    of ``sum over j of w[j] * d[j]``, subject to ``w >= 0``, ``sum(w**2) <= 1`` and
    ``sum(w) <= wbound``. The tree is built on that weighted sum.

    Examples
    --------
    >>> from proxikit import datasets, sparcl
    >>> flowers = datasets.load("iris").iloc[:, :4]
    >>> sparcl.HierarchicalSparseCluster(flowers, wbound=1.1, silent=True).ws.idxmax()
    'Petal.Length'
    """
    linkage = option(method, "method", get_args(SparseLinkage))
    feature_linkage = option(method_features, "method_features", get_args(SparseLinkage))
    squared, niter = is_squared(dissimilarity), integer(niter, "niter", at_least=1)
    cluster_features = flag(cluster_features, "cluster_features")
    if flag(output_cluster_files, "output_cluster_files"):
        raise ProxikitError("output_cluster_files is not supported: use the result's fields.")
    if x is None and (dists is None or standardize_arrays or cluster_features):
        raise ProxikitError("x is needed. dists can stand in for it only to cluster the objects.")
    table = None if x is None else numeric_table(x, "x", missing=True, min_rows=2)
    if table is not None and (dists is None or standardize_arrays):
        differences = differences_of(table, squared, standardize_arrays)
    else:
        differences = given_differences(dists, table)
    width = len(differences)
    if wbound is None and width <= 4:
        raise ProxikitError(
            f"With {width} features the default wbound is too small. Set one above 1."
        )
    bound = number(width**0.5 / 2 if wbound is None else wbound, "wbound", above=1)
    tree, iterations = fit_sparse_tree(
        differences,
        table,
        bound,
        global_stream(),
        squared=squared,
        max_iter=niter,
        unlike=uorth,
        method=linkage,
        feature_method=feature_linkage if cluster_features else None,
    )
    if not flag(silent, "silent"):
        print(f"Iterations: {iterations}")
    return tree


@cites("Witten 2010")
def HierarchicalSparseCluster_permute(
    x: TableLike,
    nperms: int = 10,
    wbounds: Numbers | None = None,
    dissimilarity: Dissimilarity = "squared.distance",
    standardize_arrays: bool = False,
) -> SparseGaps:
    """Choose `wbound` by comparing the criterion with that of shuffled features.

    Parameters
    ----------
    x : table
        A row per object.
    nperms : int
        The number of permutations.
    wbounds : vector, optional
        Two or more bounds above 1. By default ten, from 1.1 to 0.7 √P.
    dissimilarity : {"squared.distance", "absolute.value"}
        The dissimilarity in each feature.
    standardize_arrays : bool
        Standardise each row first.

    Returns
    -------
    SparseGaps

    See Also
    --------
    HierarchicalSparseCluster : Fits with the chosen bound.

    Notes
    -----
    The gap of a bound is ``log(criterion) - mean(log(criterion of a permutation))``, where a
    permutation shuffles each feature's dissimilarities by themselves.

    Examples
    --------
    >>> from proxikit import datasets, sparcl, stats
    >>> stats.set_seed(1)
    >>> flowers = datasets.load("iris").iloc[::5, :4]
    >>> sparcl.HierarchicalSparseCluster_permute(flowers, wbounds=[1.1, 1.9]).bestw
    1.9
    """
    table, squared = numeric_table(x, "x", missing=True, min_rows=2), is_squared(dissimilarity)
    nperms = integer(nperms, "nperms", at_least=1, at_most=1_000_000)
    default = np.linspace(1.1, 0.7 * table.values.shape[1] ** 0.5, 10)
    bounds = checked_bounds(wbounds, default, "wbounds", 2)
    differences = differences_of(table, squared, standardize_arrays)
    return tree_gaps(differences, squared, bounds, nperms, global_stream())
