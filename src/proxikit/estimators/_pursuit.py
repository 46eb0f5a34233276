"""Projection-pursuit k-means."""

from typing import Any, Self

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.base import ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import TableLike
from proxikit._base.typing import Floats, Ints
from proxikit._data.table import numeric_table
from proxikit._models.partitions.pursuit import Preprocessing, PursuitAlgorithm, PursuitModel
from proxikit.estimators._inputs import TableEstimator, cluster_count, own_stream, validated

_NAMES = ArgumentNames(
    x="X", count="n_clusters", trials="n_init", first_step="initial_step", last_step="final_step"
)


@cites("Kim 2002", "Posse 1990")
class ProjectionPursuitKMeans(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, TableEstimator
):
    """k-means in the plane where it explains most, as by `pursuit.ppkmeans`.

    Unlike that function it accepts the two cases that leave nothing to search for, as they turn
    up in a grid of parameters: two variables span one plane, and all planes suit one cluster.

    Parameters
    ----------
    n_clusters : int, default=3
        The number of clusters.
    preprocess : {"scale", "center", "sphere"}, default="scale"
        Standardise the variables, only centre them, or remove their correlations too.
    algorithm : {"kim-huh", "posse", "alternating"}, default="kim-huh"
        One of two random searches, or k-means and the best plane for its clusters in turn.
    n_init : int, default=10
        The number of trials, each from a random plane.
    patience : int, default=10
        A random search halves its step after about twice this many planes without a gain.
    initial_step, final_step : float, default=1.0 and 0.001
        Its first step, and the step below which it stops.
    mahalanobis : bool, default=False
        Keep rescaling the variables so that the covariance within the clusters is the identity.
    random_state : int, RandomState or Generator, optional
        A number gives the result of `pursuit.ppkmeans` after `stats.set_seed`.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each object's cluster.
    mean_ : ndarray of shape (n_features,)
        The variables' means.
    components_ : ndarray of shape (2, n_features)
        Takes the centred variables to the plane, the preprocessing included.
    cluster_centers_ : ndarray of shape (n_clusters, 2)
        The clusters' centres in the plane.
    r2_ : float
        The share of the variance in the plane that lies between the clusters.

    See Also
    --------
    proxikit.pursuit.ppkmeans : The function, with plots.

    Notes
    -----
    The search maximises `r2_` over all planes, as `pursuit.ppkmeans` describes.

    Examples
    --------
    >>> from proxikit import datasets
    >>> from proxikit.estimators import ProjectionPursuitKMeans
    >>> X = datasets.load("iris").iloc[:, :4]
    >>> model = ProjectionPursuitKMeans(3, random_state=1).fit(X)
    >>> round(model.r2_, 4), model.transform(X).shape
    (0.9602, (150, 2))
    """

    def __init__(
        self,
        n_clusters: int = 3,
        *,
        preprocess: Preprocessing = "scale",
        algorithm: PursuitAlgorithm = "kim-huh",
        n_init: int = 10,
        patience: int = 10,
        initial_step: float = 1.0,
        final_step: float = 0.001,
        mahalanobis: bool = False,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.preprocess = preprocess
        self.algorithm = algorithm
        self.n_init = n_init
        self.patience = patience
        self.initial_step = initial_step
        self.final_step = final_step
        self.mahalanobis = mahalanobis
        self.random_state = random_state

    def fit(self, X: TableLike, y: Any = None) -> Self:
        """Find the plane and its clusters. `y` is ignored."""
        X = validated(self, X, ensure_min_samples=4, ensure_min_features=2)
        table = numeric_table(X, "X", min_rows=4)
        model = PursuitModel(
            cluster_count(self.n_clusters, len(X)),
            self.preprocess,
            self.algorithm,
            self.n_init,
            self.patience,
            self.initial_step,
            self.final_step,
            self.mahalanobis,
            allow_trivial=True,
            names=_NAMES,
        )
        fit = model.fit(table, own_stream(self.random_state))
        self.r2_, self.labels_ = fit.r2, np.asarray(fit.cluster) - 1
        self.mean_, self.components_ = np.array(fit.center), np.array(fit.projection).T
        self.cluster_centers_, self._n_features_out = fit.centers, 2
        return self

    def transform(self, X: TableLike) -> Floats:
        """Return the rows' coordinates in the plane."""
        return self._project(X)

    def predict(self, X: TableLike) -> Ints:
        """Return the cluster whose centre is nearest in the plane."""
        return cdist(self._project(X), self.cluster_centers_).argmin(axis=1)

    def score(self, X: TableLike, y: Any = None) -> float:
        """Return the R² of these rows in the plane, about the fitted centres. `y` is ignored."""
        scores = self._project(X)
        within = cdist(scores, self.cluster_centers_, "sqeuclidean").min(axis=1).sum()
        total = np.square(scores).sum()
        return float(1 - within / total) if total else 0.0

    def _project(self, X: Any) -> Floats:
        check_is_fitted(self, "components_")
        values = numeric_table(validated(self, X, reset=False), "X").values
        return (values - self.mean_) @ self.components_.T
