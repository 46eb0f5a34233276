"""Power-stress scaling."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
from sklearn.utils.validation import check_is_fitted

from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.checks import number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, TableLike
from proxikit._base.typing import Floats
from proxikit._data.table import numeric_table
from proxikit._models.large.maps import MapFit, SampledMapModel
from proxikit._models.large.whole_maps import map_of_all
from proxikit._models.scaling.power import PowerStress
from proxikit._models.scaling.problem import raised
from proxikit._models.scaling.settings import (
    METRIC_LEVELS,
    SOLVERS,
    MetricLevel,
    SolverName,
    check_solver,
)
from proxikit.estimators._inputs import own_stream
from proxikit.estimators._map import MapEstimator

_NAMES = ArgumentNames(
    max_iter="max_iter", tol="tol", delta="X", ndim="n_components", lambda_="lam"
)
_SOLVERS = ("auto", *SOLVERS, "stochastic")
_Generators = np.random.RandomState | np.random.Generator


@cites("De Leeuw 2016", "Rusch 2021")
class PowerStressMDS(MapEstimator):
    """Scaling that fits d^κ to δ^λ, as by `smacofx.powerStressMin`.

    Parameters
    ----------
    n_components : int, default=2
        The number of dimensions.
    metric : str, optional
        How dissimilarities are computed from `X`: "euclidean", "manhattan", "gower" or another
        metric of `KMedoids`. With "precomputed", `X` holds them, and pairs may be missing. By
        default it is Euclidean, and an `X` that looks like distances is refused.
    kappa, lam, nu : float, default=1.0
        The powers κ of the distances, λ of the dissimilarities and ν of the weights.
    level : {"ratio", "interval"}, default="ratio"
        Whether a constant may be added to the powers of the dissimilarities.
    solver : {"auto", "lbfgs", "majorization", "stochastic"}, default="auto"
        "lbfgs" is a quasi-Newton method. "auto" is the same, but for up to 300 objects without an
        `init` it keeps the best of eight starts. "majorization" is R's iteration, which is slow and
        can stop far from a minimum. "stochastic" is the method of `large.mds`: it needs no matrix
        of distances, and takes no `weights`.
    max_iter : int, default=10000
        The most iterations: with "stochastic", of the map of landmarks that it starts from.
    tol : float, default=1e-6
        The gain at which the iteration ends: `acc` of `smacofx.powerStressMin`.
    random_state : int, RandomState or Generator, optional
        For "stochastic". The other solvers always give the same map.

    Attributes
    ----------
    embedding_ : ndarray of shape (n_samples, n_components)
        The map, at the size at which d^κ fits δ^λ. With the default powers, that is in the unit of
        the dissimilarities.
    stress_ : float
        Stress-1.
    stress_se_ : float
        Its standard error, which is 0 unless "stochastic" estimated it from samples of pairs.
    n_iter_ : int
        The number of iterations.

    See Also
    --------
    proxikit.smacofx.powerStressMin : The same method under R's name.
    proxikit.large.mds : Ratio scaling of a tall table.
    STOPS : Chooses the powers by the structure of the map.

    Notes
    -----
    The loss is Σ w^ν (δ^λ - a d^κ)² over Σ w^ν δ^2λ, summed over the pairs, at the best scale a.

    Examples
    --------
    >>> from proxikit import Dist
    >>> from proxikit.estimators import PowerStressMDS
    >>> model = PowerStressMDS(metric="precomputed", kappa=2)
    >>> round(model.fit(Dist([1, 9, 4])).stress_, 4)
    0.0
    """

    def __init__(
        self,
        n_components: int = 2,
        *,
        metric: str | None = None,
        kappa: float = 1.0,
        lam: float = 1.0,
        nu: float = 1.0,
        level: MetricLevel = "ratio",
        solver: SolverName | Literal["auto", "stochastic"] = "auto",
        max_iter: int = 10000,
        tol: float = 1e-6,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
    ) -> None:
        self.n_components = n_components
        self.metric = metric
        self.kappa = kappa
        self.lam = lam
        self.nu = nu
        self.level = level
        self.solver = solver
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def transform(self, X: TableLike | DistLike) -> Floats:
        """Place new objects where they fit best, while the training objects stay where they are.

        With `metric="precomputed"`, `X` holds their dissimilarities to the training objects. With
        `solver="stochastic"`, a training row lands near its point, not on it.
        """
        check_is_fitted(self, "_landmark_map")
        if self._landmark_map.targets.power <= 0:
            raise ProxikitError("transform needs a fit with a positive lam.")
        return self._landmark_map.place(self._new_rows(X), None, "X") / self._unit

    def _embed(self, X: Any, init: Any, weights: Any) -> Floats:
        solver = option("auto" if self.solver is None else self.solver, "solver", _SOLVERS)
        loss = self._loss("majorization" if solver == "majorization" else "lbfgs")
        if solver == "stochastic":
            fit = self._fit_sampled(loss, X, init, weights)
        else:
            if not isinstance(self.random_state, _Generators | None):
                own_stream(self.random_state)  # It is checked, and no shared generator advances.
            problem, measured = self._problem(X, init, weights)
            rows = None if measured is None else measured.rows
            fit = map_of_all(loss, problem, rows, try_starts=solver in ("auto", "default"))
        (self.stress_, self.stress_se_), self.n_iter_ = fit.stress, fit.iterations
        self._landmark_map = fit.map
        # The targets are powers of δ over its largest value.
        largest = np.array([fit.map.targets.unit])
        self._unit = 1 / raised(largest, loss.lambda_ / loss.kappa, "X", "lam / kappa")[0]
        return fit.points / self._unit

    def _fit_sampled(self, loss: PowerStress, X: Any, init: Any, weights: Any) -> MapFit:
        if weights is not None:
            raise ProxikitError('solver="stochastic" takes no weights. For them, use "lbfgs".')
        rows = self._fit_rows(X, 'solver="stochastic"', min_objects=3).rows
        start = None if init is None else numeric_table(init, "init").values
        if start is not None and len(start) != rows.size:
            raise ProxikitError(f"init has {len(start):,} rows, but X has {rows.size:,}.")
        # Its only weights are those of the sampling, which nu must not change.
        model = SampledMapModel(replace(loss, nu=1), self.n_components, names=_NAMES)
        return model.fit_rows(rows, None, own_stream(self.random_state), start)

    def _loss(self, solver: str) -> PowerStress:
        return PowerStress(
            check_solver(self.max_iter, self.tol, False, solver, _NAMES),
            Scale(option(self.level, "level", METRIC_LEVELS)),
            kappa=self.kappa,
            lambda_=number(self.lam, "lam"),
            nu=self.nu,
        )
