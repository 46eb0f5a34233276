"""Hierarchical clustering on a weighted subset of the features."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.linkage import linkage
from proxikit._algorithms.sparse_weights import fit_weights
from proxikit._base.condensed import object_count, to_condensed
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, VectorLike
from proxikit._base.labels import Labels, Vector, label_texts, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_columns, aligned_pairs
from proxikit._data.table import Table, numeric_table
from proxikit._models.sparse.features import named_weights, weights_summary
from proxikit._models.trees import Hclust, tree_fields
from proxikit._plots.sparse import draw_weights
from proxikit._plots.style import blank_figure

SparseLinkage: TypeAlias = Literal["average", "complete", "single", "centroid"]


@result
class SparseTree(Result):
    """A tree of the objects, and the weights of the features that made it.

    Attributes
    ----------
    hc : Hclust
        The tree.
    ws : vector
        Each feature's weight. Many are 0, and their squares sum to 1.
    u : Dist
        The weighted dissimilarities.
    crit : float
        The criterion that the weights maximise.
    wbound : float
        The bound on the sum of the weights.
    hc_features : Hclust or None
        With `cluster_features`, the tree of the features that have a weight.
    """

    hc: Hclust
    ws: Vector
    u: Dist
    crit: float
    wbound: float
    hc_features: Hclust | None
    _differences: Floats
    _rescaled: bool

    @property
    def dists(self) -> Floats:
        """The absolute difference of each pair (row) in each feature (column)."""
        return self._differences.T

    def plot(self, groups: VectorLike | None = None, ax: Axes | None = None) -> Any:
        """Draw the tree, coloured by `groups`, beside the weights; or on `ax` the tree alone."""
        if ax is not None:
            return self.hc.plot(groups=groups, main="Sparse clustering", ax=ax)
        figure = blank_figure((10, 4.2))
        left, right = figure.subplots(1, 2, width_ratios=(3, 2))
        self.plot(groups, left)
        weights, title = named_weights(self.ws), f"wbound = {self.wbound:.4g}"
        draw_weights(weights.to_numpy(), weights.index.tolist(), title, right)
        return figure

    def _heading(self) -> str:
        return f"Sparse hierarchical clustering of {len(self.u)} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"wbound": self.wbound, **weights_summary(self.ws), "crit": self.crit}


def fit_sparse_tree(
    differences: Floats,
    table: Table | None,
    bound: float,
    stream: RandomStream,
    *,
    squared: bool,
    max_iter: int,
    unlike: Any,
    method: str,
    feature_method: str | None,
) -> tuple[SparseTree, int]:
    """Weight the differences, of shape (P, pairs), and return the tree and the iterations.

    The dissimilarities are kept orthogonal to those in `unlike`.
    """
    rows, columns = (None, None) if table is None else (table.rows, table.columns)
    size = object_count(differences.shape[1])
    avoid = None if unlike is None else _direction(unlike, size, rows)
    with np.errstate(invalid="ignore", divide="ignore"):
        features = differences**2 if squared else differences
        fit = fit_weights(features, bound, stream, max_iter, avoid)
    if not np.isfinite(fit.combined).all():
        raise ProxikitError("No dissimilarity is left to cluster on. Check uorth and dists.")
    u = Dist(fit.combined / 2**0.5, rows, "sparse")  # The square matrix has unit length.
    by_feature = None
    if feature_method is not None and table is not None:
        by_feature = _feature_tree(table, np.flatnonzero(fit.weights), feature_method)
    tree = SparseTree(
        hc=_tree(u.values, method, rows),
        ws=labelled(fit.weights, columns),
        u=u,
        crit=fit.criterion,
        wbound=bound,
        hc_features=by_feature,
        _differences=differences,
        _rescaled=fit.rescaled,
    )
    return tree, fit.iterations


def _tree(condensed: Floats, method: str, labels: Labels) -> Hclust:
    # Not checked as distances: what is orthogonal to other dissimilarities has negative entries.
    fields = tree_fields(linkage(condensed, method))
    return Hclust(**fields, labels=labels, method=method, dist_method=None)


def given_differences(dists: Any, table: Table | None) -> Floats:
    """Check differences with a row per pair, and return them with a row per feature."""
    columns = None if table is None else table.columns
    values = numeric_table(aligned_columns(dists, "dists", columns), "dists").values
    size = object_count(len(values))
    fits = table is None or table.values.shape == (size, values.shape[1])
    if len(values) != size * (size - 1) // 2 or not fits:
        raise ProxikitError("dists needs a row for each pair of objects, and a column per feature.")
    return values.T.copy()


def _direction(uorth: Any, size: int, labels: Labels) -> Floats:
    square = numeric_table(aligned_pairs(uorth, "uorth", labels), "uorth").values
    if square.shape != (size, size) or not np.allclose(square, square.T, rtol=0, atol=1e-10):
        raise ProxikitError(f"uorth must be a symmetric {size} × {size} matrix, such as a fit's u.")
    if not (values := to_condensed(square)).any():
        raise ProxikitError("uorth is zero throughout. Leave it out.")
    return values / np.linalg.norm(values)


def _feature_tree(table: Table, chosen: np.ndarray, method: str) -> Hclust:
    correlations = pd.DataFrame(table.values[:, chosen]).corr().to_numpy()
    if len(chosen) < 2 or np.isnan(correlations).any():
        raise ProxikitError(
            "cluster_features needs two or more weighted features, each pair with a correlation. "
            "Raise wbound, or leave out constant and nearly empty columns."
        )
    names = np.array(label_texts(table.columns, table.values.shape[1]))[chosen].tolist()
    return _tree(to_condensed(2 * (1 - correlations)), method, tuple(names))
