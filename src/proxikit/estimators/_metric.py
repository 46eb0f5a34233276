"""The `metric` parameter: from `X` to distances."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils import Tags
from sklearn.utils.validation import check_non_negative, validate_data

from proxikit._algorithms.large.distances import Rows
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.labels import labels_of
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.dist_checks import check_square, without_rounding_negatives
from proxikit._models.large.rows import require_values, rows_of_metric
from proxikit._models.tables.metrics import METRIC_NAMES, FittedMetric
from proxikit.estimators._inputs import read_frame

_METRICS = (*METRIC_NAMES, "precomputed")


class MetricMixin(BaseEstimator):
    """For estimators that work on the distances that their `metric` describes."""

    metric: str | None
    #: Whether the method can do without some of the pairs.
    _skips_missing_pairs = False

    def _fit_distances(self, X: Any, *, min_objects: int) -> tuple[Floats, FittedMetric | None]:
        """Return the square matrix of distances, and what measured them unless `X` holds them."""
        name, fitted = self._metric_name(), None
        if name == "precomputed":
            if isinstance(X, pd.DataFrame):  # Its columns may name the rows in another order.
                X = aligned_pairs(X, "X", labels_of(X.index))
            distances = self._read_distances(X, reset=True, ensure_min_samples=min_objects)
        else:
            fitted = self._fit_metric(X, min_objects)
            distances = fitted.metric.distances(fitted.table)
        what = "X" if fitted is None else f"The matrix of {name} distances"
        missing = self._skips_missing_pairs
        return check_square(distances, what, missing=missing, min_objects=min_objects)[0], fitted

    def _fit_rows(self, X: Any, setting: str, *, min_objects: int) -> tuple[Rows, FittedMetric]:
        """Return the rows of `X`, for a `setting` with which distances are computed as needed."""
        if (name := self._metric_name()) == "precomputed":
            raise ProxikitError(
                f"{setting} computes its own distances, so metric cannot be 'precomputed'. Pass "
                "the table, or for distances choose another method."
            )
        fitted = self._fit_metric(X, min_objects)
        require_values(fitted.table, None, "X")
        return rows_of_metric(fitted, name), fitted

    def _fit_metric(self, X: Any, min_objects: int) -> FittedMetric:
        frame = read_frame(self, X, missing=self.metric == "gower", ensure_min_samples=min_objects)
        return FittedMetric.fit(frame, self._metric_name())

    def _metric_name(self) -> str:
        name = "euclidean" if self.metric is None else self.metric
        if not (isinstance(name, str) and name in _METRICS):  # In full, as the tags need it.
            raise ProxikitError(f"metric cannot be {name!r}. {suggestion(name, _METRICS)}")
        return name

    def _read_distances(self, X: Any, **checks: Any) -> Floats:
        finite = "allow-nan" if self._skips_missing_pairs else True
        given = np.asarray(X) if isinstance(X, Dist) else X
        distances = validate_data(self, given, dtype=float, ensure_all_finite=finite, **checks)
        distances = without_rounding_negatives(distances)
        check_non_negative(distances, f"{type(self).__name__} with metric='precomputed'")
        return distances

    def __sklearn_tags__(self) -> Tags:
        tags, precomputed = super().__sklearn_tags__(), self.metric == "precomputed"
        tags.input_tags.pairwise = tags.input_tags.positive_only = precomputed
        tags.input_tags.allow_nan = self.metric == "gower" or (
            precomputed and self._skips_missing_pairs
        )
        return tags
