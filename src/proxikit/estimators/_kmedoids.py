"""k-medoids."""

from typing import Any, Literal, Self

import numpy as np
from sklearn.base import ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._base.checks import numbers, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._base.memory import memory_remedy
from proxikit._base.typing import Floats, Ints
from proxikit._data.containers import as_frame, native
from proxikit._data.measured import MeasuredTable
from proxikit._models.large.rows import require_compared
from proxikit._models.medoids.kmed import MEDOID_ALGORITHMS, MedoidAlgorithm, MedoidModel
from proxikit._models.medoids.sampled import SampledMedoidModel
from proxikit.estimators._inputs import cluster_count, own_stream, validated
from proxikit.estimators._metric import MetricMixin

_NAMES = ArgumentNames(
    size="n_samples",
    count="n_clusters",
    start="init",
    restarts="n_init",
    starts="n_init",
    group_size="n_neighbors",
    stretch="alpha",
)


@cites(
    "Park 2009",
    "Budiaji and Leisch 2019",
    "Yu 2018",
    "Zadegan 2013",
    "Kaufman 1990",
    "Schubert 2021",
)
class KMedoids(ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, MetricMixin):
    """Clusters around some of the objects themselves, by PAM or the algorithms of `proxikit.kmed`.

    Parameters
    ----------
    n_clusters : int, default=8
        The number of clusters.
    metric : str, optional
        Any of the manual's metrics: such as "euclidean", "manhattan" or "correlation" for numbers,
        "matching" for categories, and for both `cluster.daisy`'s "gower", which alone allows
        missing values. With "precomputed", `X` holds the distances, and new objects come as their
        distances to the training objects. By default it is Euclidean, and an `X` that has the form
        of a distance matrix is refused.
    algorithm : str, default="pam"
        "pam" is `cluster.pam`, and "fasterpam" its variant "faster", from one random start.
        "fastkmed", "rankkmed", "inckmed" and "skm" follow those functions of `proxikit.kmed`, and
        usually end higher. "sampled" is `large.kmedoids`, which needs no matrix of distances.
    init : array-like of int, optional
        The rows that are the first medoids, except for "inckmed" and "skm".
    max_iter : int, default=10
        The limit on the steps: kmed's `iterate`, or the rounds of "sampled".
        PAM swaps until no swap gains.
    n_init : int, default=20
        The number of runs of "skm" (kmed's `seeding`), and of starts of "sampled".
    n_neighbors : int, default=3
        The size of a medoid's group in "rankkmed": kmed's `m`.
    alpha : float, default=1.1
        The stretch factor of "inckmed".
    random_state : int, RandomState or Generator, optional
        For "rankkmed", "skm", "fasterpam" and "sampled". A number gives the function's result
        after `set_seed`.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        Each object's cluster.
    medoid_indices_ : ndarray of shape (n_clusters,)
        The rows of `X` that are the medoids.
    cluster_centers_ : ndarray of shape (n_clusters, n_features) or None
        The medoids' values, unless the distances were precomputed.
    inertia_ : float
        The sum of the distances to the medoids.
    n_iter_ : int
        The number of steps of the run that was kept. `max_iter` does not count the first two,
        except in "rankkmed". For PAM, the swaps and the last search that found none.
    converged_ : bool
        Whether the last step left the medoids as they were, or for "sampled" gained little.

    See Also
    --------
    proxikit.kmed.fastkmed, proxikit.kmed.skm, proxikit.cluster.pam : The functions.
    proxikit.large.kmedoids : The function for tall tables.
    proxikit.cluster.daisy, proxikit.kmed.distmix : The formulas of the distances for mixed data.

    Notes
    -----
    All algorithms but "rankkmed" seek the medoids with the least total distance

        Σᵢ d(i, m(i)),

    where m(i) is the medoid nearest to object i.

    Examples
    --------
    >>> import pandas as pd
    >>> from proxikit.estimators import KMedoids
    >>> X = pd.DataFrame({"age": [20, 22, 25, 60, 64, 65], "job": list("aaabbb")})
    >>> model = KMedoids(2, metric="gower").fit(X)
    >>> model.cluster_centers_.tolist()
    [[22, 'a'], [64, 'b']]
    >>> model.predict(pd.DataFrame({"age": [58], "job": ["c"]})).tolist()
    [1]
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        metric: str | None = None,
        algorithm: MedoidAlgorithm | Literal["sampled"] = "pam",
        init: Numbers | None = None,
        max_iter: int = 10,
        n_init: int = 20,
        n_neighbors: int = 3,
        alpha: float = 1.1,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.algorithm = algorithm
        self.init = init
        self.max_iter = max_iter
        self.n_init = n_init
        self.n_neighbors = n_neighbors
        self.alpha = alpha
        self.random_state = random_state

    def fit(self, X: TableLike | DistLike, y: Any = None) -> Self:
        """Find the medoids of `X`, and learn the scales of its columns. `y` is ignored."""
        X = native(X)
        algorithm = option(self.algorithm, "algorithm", (*MEDOID_ALGORITHMS, "sampled"))
        run, measured = self._run_sampled(X) if algorithm == "sampled" else self._run_whole(X)
        self.labels_, self.medoid_indices_, self.inertia_ = run.clusters, run.medoids, run.total
        self.n_iter_, self.converged_ = run.steps, run.converged
        self._n_features_out = len(run.medoids)
        self._medoid_values = self.cluster_centers_ = None
        if measured is not None:
            self._medoid_values = measured.values[run.medoids]
            rows = as_frame(validated(self, X, reset=False, missing=True), "X")
            self.cluster_centers_ = rows.iloc[run.medoids].to_numpy(copy=True)
        return self

    def _run_whole(self, X: Any) -> tuple[MedoidRun, MeasuredTable | None]:
        with memory_remedy('Set algorithm="sampled", which needs no matrix of distances'):
            d, measured = self._fit_distances(X, min_objects=1)
            square = np.asarray(d)
        model = self._model(len(square))
        # A method that draws nothing must not advance a generator that the caller shares.
        stream = own_stream(self.random_state if model.is_random else 0)
        return model.run(square, None, stream), measured

    def _run_sampled(self, X: Any) -> tuple[MedoidRun, MeasuredTable]:
        measured = self._fit_rows(X, 'algorithm="sampled"', min_objects=1)
        rows = measured.rows
        count = cluster_count(self.n_clusters, rows.size)
        start = None if self.init is None else _rows_from_one(self.init, count, rows.size) - 1
        model = SampledMedoidModel([count], self.n_init, None, self.max_iter, _NAMES)
        run, _ = model.search(rows, own_stream(self.random_state).spawn(), start)
        require_compared(run.distances, None, "X", "medoids")
        return run, measured

    def transform(self, X: TableLike | DistLike) -> Floats:
        """Return the distances to the medoids, with the columns scaled as in training."""
        return self._to_medoids(X)

    def predict(self, X: TableLike | DistLike) -> Ints:
        """Return the cluster of each row's nearest medoid."""
        return self._to_medoids(X).argmin(axis=1)

    def score(self, X: TableLike | DistLike, y: Any = None) -> float:
        """Return the negative sum of the distances to the nearest medoids. `y` is ignored."""
        return -float(self._to_medoids(X).min(axis=1).sum())

    def _to_medoids(self, X: Any) -> Floats:
        check_is_fitted(self, "medoid_indices_")
        rows = self._new_rows(X)
        if self._fitted_metric is None or self._medoid_values is None:
            return rows[:, self.medoid_indices_]
        distances = self._fitted_metric.measure.cross(self._medoid_values, rows).T
        if (undefined := np.argwhere(np.isnan(distances))).size:
            row, cluster = undefined[0]
            raise ProxikitError(
                f"The row of X at index {row} and the medoid of cluster {cluster} have no column "
                "in which both have a value. Fill in the row, or leave it out."
            )
        return distances

    def _model(self, size: int) -> MedoidModel:
        count = cluster_count(self.n_clusters, size)
        return MedoidModel(
            self.algorithm,
            count,
            self.max_iter,
            start=None if self.init is None else _rows_from_one(self.init, count, size),
            restarts=self.n_init,
            group_size=self.n_neighbors,
            stretch=self.alpha,
            names=_NAMES,
        )


def _rows_from_one(init: Numbers, count: int, size: int) -> Ints:
    rows = numbers(init, "init")
    if not (len(rows) == len(set(rows)) == count and np.isin(rows, np.arange(size)).all()):
        raise ProxikitError(
            f"init must list n_clusters={count} different rows, from 0 to {size - 1}."
        )
    return rows.astype(np.int64) + 1
