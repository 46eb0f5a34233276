"""The `metric` parameter: from `X` to distances."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import Tags
from sklearn.utils.validation import check_non_negative, validate_data

from proxikit._base.checks import unknown_option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, labels_of
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_columns, aligned_pairs
from proxikit._data.containers import dense, native
from proxikit._data.dist_checks import as_distances, check_dist, without_rounding_negatives
from proxikit._data.measured import (
    MISSING_REMEDY,
    FittedMetric,
    MeasuredTable,
    measure_table,
    read_for_metric,
)
from proxikit._data.metrics import METRICS
from proxikit._data.table import Table, require_finite
from proxikit._models.large.rows import require_values
from proxikit.estimators._inputs import TableEstimator, validated

_METRICS = (*METRICS, "precomputed")


class MetricMixin(TableEstimator):
    """For estimators that work on the distances that their `metric` describes."""

    metric: str | None
    #: What measures new rows. None if they come as distances to the objects `_training_labels`.
    _fitted_metric: FittedMetric | None
    _training_labels: Labels
    #: Whether the method can do without some of the pairs.
    _skips_missing_pairs = False

    def _fit_distances(self, X: Any, *, min_objects: int) -> tuple[Dist, MeasuredTable | None]:
        """Return the unlabelled distances, and the table behind them unless `X` holds them."""
        missing = self._skips_missing_pairs
        if self._metric_name() != "precomputed":
            measured = self._fit_metric(X, min_objects)
            d = measured.dist() if missing else measured.complete_dist("X")
            return Dist(d.values), measured
        X = as_distances(X, "X")
        self._fitted_metric, self._training_labels = None, object_labels(X)
        X = aligned_pairs(X, "X", self._training_labels)  # Its columns may be in another order.
        square = self._read_distances(X, reset=True, ensure_min_samples=min_objects)
        return check_dist(square, "X", missing=missing, min_objects=min_objects), None

    def _fit_rows(self, X: Any, setting: str, *, min_objects: int) -> MeasuredTable:
        """Return the rows of `X`, for a `setting` with which distances are computed as needed."""
        if self._metric_name() == "precomputed":
            raise ProxikitError(
                f"{setting} computes its own distances, so metric cannot be 'precomputed'. Pass "
                "the table, or for distances choose another method."
            )
        measured = self._fit_metric(X, min_objects)
        require_values(measured.values, None, "X")
        return measured

    def _fit_metric(self, X: Any, min_objects: int) -> MeasuredTable:
        name = self._metric_name()
        X = validated(self, X, missing=name == "gower", ensure_min_samples=min_objects)
        table = self._complete(read_for_metric(X, "X", name, min_objects))
        measured = measure_table(table, name, "X")
        self._fitted_metric, self._training_labels = measured.metric, None
        return measured

    def _new_rows(self, X: Any) -> Floats:
        """Return new rows as the fitted metric compares them, or else as the distances given."""
        if (metric := self._fitted_metric) is None:
            X, size = dense(native(X)), self.n_features_in_
            is_condensed = getattr(X, "shape", None) == (size * (size - 1) // 2,) != (size,)
            is_dist = isinstance(X := Dist(X) if is_condensed else X, Dist)
            table = aligned_columns(X.to_frame() if is_dist else X, "X", self._training_labels)
            return self._read_distances(table.to_numpy() if is_dist else table, reset=False)
        X = validated(self, X, reset=False, missing=metric.name == "gower")
        return metric.apply(self._complete(metric.schema.encode(X, "X")), "X").values

    def _complete(self, table: Table) -> Table:
        """Refuse missing values, as scikit-learn does, unless the distance is made for them."""
        if self.metric != "gower":
            require_finite(table, "X", remedy=MISSING_REMEDY)
        return table

    def _metric_name(self) -> str:
        name = "euclidean" if self.metric is None else self.metric
        if not (isinstance(name, str) and name in _METRICS):  # In full, as the tags need it.
            raise unknown_option(name, "metric", _METRICS)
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


def object_labels(distances: Any) -> Labels:
    if isinstance(distances, pd.DataFrame):
        return labels_of(distances.index) or labels_of(distances.columns)
    return distances.labels if isinstance(distances, Dist) else None
