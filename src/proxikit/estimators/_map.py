"""What the estimators that draw a map of the objects share."""

from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin

from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, TableLike
from proxikit._base.memory import memory_remedy
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_pairs
from proxikit._data.measured import MeasuredTable
from proxikit._data.vectors import row_labels
from proxikit._models.scaling.problem import ScalingProblem, check_problem
from proxikit.estimators._metric import MetricMixin

_NAMES = ArgumentNames(
    delta="X",
    ndim="n_components",
    weights="weights",
    lambda_="lam",
    min_points="min_samples",
    radius="max_eps",
)
_WITHOUT_THE_MATRIX = (
    'Fit a sample of the rows, or use PowerStressMDS(solver="stochastic") on the table, which '
    "needs no matrix of distances"
)


class MapEstimator(ClassNamePrefixFeaturesOutMixin, TransformerMixin, MetricMixin, ABC):
    """Places the training objects from the matrix of their distances, like scikit-learn's `MDS`."""

    n_components: int
    _skips_missing_pairs = True

    def fit(
        self,
        X: TableLike | DistLike,
        y: None = None,
        init: TableLike | None = None,
        weights: DistLike | None = None,
    ) -> Self:
        """Place the objects.

        Parameters
        ----------
        X : table, Dist or square matrix
            The data, or with `metric="precomputed"` their dissimilarities.
        y : None
            Ignored.
        init : array-like of shape (n_samples, n_components), optional
            The starting configuration. By default, classical scaling. A frame is paired with the
            rows of `X` by label.
        weights : Dist or square matrix, optional
            A weight for each pair, likewise paired by label.
        """
        if isinstance(init, str):  # "random" would draw from R's global stream.
            raise ProxikitError("init must be an array with a row for each object, or None.")
        labels = row_labels(X)
        init, weights = aligned(init, "init", labels), aligned_pairs(weights, "weights", labels)
        self.embedding_ = np.array(self._embed(X, init, weights))
        self._n_features_out = self.embedding_.shape[1]
        return self

    def fit_transform(
        self,
        X: TableLike | DistLike,
        y: None = None,
        init: TableLike | None = None,
        weights: DistLike | None = None,
    ) -> Floats:
        """Fit, with the arguments of `fit`, and return `embedding_`."""
        return self.fit(X, y, init, weights).embedding_

    def _problem(
        self, X: Any, init: Any, weights: Any
    ) -> tuple[ScalingProblem, MeasuredTable | None]:
        """Return what is to be scaled, and the table behind it unless `X` holds the distances."""
        with memory_remedy(_WITHOUT_THE_MATRIX):
            delta, measured = self._fit_distances(X, min_objects=3)
            return check_problem(delta, weights, self.n_components, init, _NAMES), measured

    @abstractmethod
    def _embed(self, X: Any, init: Any, weights: Any) -> Any:
        """Set the method's own attributes, and return the points."""
