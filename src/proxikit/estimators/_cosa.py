"""COSA, followed by a tree."""

from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np
from sklearn.base import ClusterMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from proxikit._algorithms.cosa.attributes import Scaling
from proxikit._algorithms.linkage import METHODS
from proxikit._base.checks import integer, option
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import Numbers, TableLike
from proxikit._base.typing import Ints
from proxikit._models.assessment.placement import CosaSpace, place_rows
from proxikit._models.cosa.model import FORMULAS_DOC, CosaModel
from proxikit._models.cosa.table import read_attributes
from proxikit._models.cosa.targets import Targets
from proxikit._models.trees import Linkage, agglomerate, cut_tree
from proxikit.estimators._inputs import TableEstimator, cluster_count, validated

_NAMES = ArgumentNames(
    neighbours="n_neighbors", flags="X.attrs['lX']", missing_code="X.attrs['xmiss']"
)


@fills(formulas=FORMULAS_DOC)
@cites("Friedman 2004", "Kampert 2017")
class COSA(ClusterMixin, TableEstimator):
    """Clusters that each show on their own subset of the attributes, as by `rcosa.cosa2`.

    `X` may mix numbers and categories, and have missing values. Nothing here is random.

    Parameters
    ----------
    n_clusters : int, default=2
        The number of clusters to cut the tree into.
    linkage : str, default="ward.D2"
        A method of `stats.hclust`.
    penalty : float, default=0.2
        COSA's λ. The larger, the more evenly the weights spread over the attributes.
    n_neighbors : int, optional
        How many neighbours set an object's weights. By default the square root of their number.
    target, second_target : {"high", "low", "high/low"}, sequence or mapping, optional
        Count objects as close on an attribute only near these values: `targ` and `targ2` of
        `rcosa.cosa2`. The keys of a mapping are the columns' names or 0-based positions.
    quantiles : pair of float, default=(0.05, 0.95)
        The quantiles that "low" and "high" stand for.
    scaling : {"robust", "none", "two-way"}, default="robust"
        Scale numeric columns by their quartiles, not at all, or together with the rows.
    power : float, default=1.0
        The power of the distances on numeric attributes.
    combine : {"each", "whole"}, default="each"
        Whether a pair's two rows of weights are combined attribute by attribute.
    relax : float, default=0.1
        How fast eta grows from one outer iteration to the next.
    max_iter, max_inner_iter : int, default=100 and 1
        The most outer iterations, and the most inner ones in each.
    tol : float, default=1e-05
        The change of the weights that counts as none.

    Attributes
    ----------
    dissimilarity_ : ndarray of shape (n_samples, n_samples)
        The dissimilarities, for any estimator with `metric="precomputed"`.
    weights_ : ndarray of shape (n_samples, n_features)
        Each object's weights on the attributes. They sum to 1.
    linkage_matrix_ : ndarray of shape (n_samples - 1, 4)
        The tree, in SciPy's form.
    labels_ : ndarray of shape (n_samples,)
        Each object's cluster.
    n_iter_ : int
        The number of iterations, inner ones included.
    converged_ : bool
        Whether the weights settled before `max_iter` ran out.

    See Also
    --------
    proxikit.rcosa.cosa2 : The function, with the history of the iterations.
    KMedoids : Can cluster `dissimilarity_`, with `metric="precomputed"`.

    Notes
    -----
    $formulas

    Examples
    --------
    Ten of 40 objects agree on the first five of 50 attributes:

    >>> import numpy as np
    >>> from proxikit.estimators import COSA
    >>> X = np.random.default_rng(1).normal(size=(40, 50))
    >>> X[:10, :5] = 2 + X[:10, :5] / 20
    >>> weights = COSA().fit(X).weights_
    >>> sorted(np.argsort(-weights[:10].mean(axis=0))[:5].tolist())
    [0, 1, 2, 3, 4]
    """

    def __init__(
        self,
        n_clusters: int = 2,
        *,
        linkage: Linkage = "ward.D2",
        penalty: float = 0.2,
        n_neighbors: int | None = None,
        target: Targets | None = None,
        second_target: Targets | None = None,
        quantiles: Numbers = (0.05, 0.95),
        scaling: Scaling = "robust",
        power: float = 1.0,
        combine: Literal["each", "whole"] = "each",
        relax: float = 0.1,
        max_iter: int = 100,
        max_inner_iter: int = 1,
        tol: float = 1e-5,
    ) -> None:
        self.n_clusters = n_clusters
        self.linkage = linkage
        self.penalty = penalty
        self.n_neighbors = n_neighbors
        self.target = target
        self.second_target = second_target
        self.quantiles = quantiles
        self.scaling = scaling
        self.power = power
        self.combine = combine
        self.relax = relax
        self.max_iter = max_iter
        self.max_inner_iter = max_inner_iter
        self.tol = tol

    def fit(self, X: TableLike, y: Any = None) -> Self:
        """Compute the dissimilarities and weights of `X`, and cut their tree. `y` is ignored."""
        X = validated(self, X, missing=True, ensure_min_samples=3)
        count, near = cluster_count(self.n_clusters, len(X)), self.n_neighbors
        linkage = option(self.linkage, "linkage", METHODS)
        model = CosaModel(
            target=_from_one(self.target, "target", X.shape[1]),
            second_target=_from_one(self.second_target, "second_target", X.shape[1]),
            quantiles=self.quantiles,
            neighbours=None if near is None else integer(near, "n_neighbors"),
            penalty=self.penalty,
            combine=self.combine,
            relax=self.relax,
            tol=self.tol,
            max_inner_iter=self.max_inner_iter,
            max_iter=self.max_iter,
            scaling=self.scaling,
            power=self.power,
            names=_NAMES,
        )
        table = read_attributes(X, None, None, _NAMES)
        fit = model.fit(table)
        self._space = CosaSpace.of(model, table, fit)
        self.dissimilarity_, self.weights_ = np.asarray(fit.D), np.array(fit.W)
        self.n_iter_, self.converged_ = len(fit.iterations), fit.converged
        self.linkage_matrix_ = agglomerate(fit.D, linkage).to_linkage()
        self.labels_ = np.asarray(cut_tree(self.linkage_matrix_, None, count, None)) - 1
        return self

    def predict(self, X: TableLike) -> Ints:
        """Return the cluster of each new row, or -1 for one that belongs to none.

        The rule is that of `assess.predict`. The fitted weights and clusters stay as they are.
        """
        check_is_fitted(self, "_space")
        X = validated(self, X, reset=False, missing=True)
        distances_of = self._space.to_new(X, "X")
        return place_rows(distances_of, len(X), self.labels_ + 1, self._space.to_fitted) - 1

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags


def _from_one(targets: Any, name: str, width: int) -> Any:
    """Renumber the columns that a mapping names by position."""
    if not isinstance(targets, Mapping):
        return targets
    return {
        key
        if isinstance(key, str)
        else integer(key, f"A column of {name}", at_least=0, at_most=width - 1) + 1: value
        for key, value in targets.items()
    }
