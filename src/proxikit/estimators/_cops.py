"""Cluster-optimised scaling."""

from typing import Any, Literal, cast

from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.checks import integer, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._models.scaling.settings import Solver
from proxikit._models.structure.copsc import ClusteredScaling, CopsC, check_copstress, check_search
from proxikit.estimators._inputs import own_stream
from proxikit.estimators._map import MapEstimator


@cites("Rusch 2021", "Rusch 2018")
class COPS(MapEstimator):
    """A map that gives up a little stress to show clusters, as by `cops.copstressMin`.

    Parameters
    ----------
    n_components : int
        The number of dimensions.
    metric : str, optional
        The distance between the rows of `X`, such as "euclidean", "manhattan" or "gower", or
        "precomputed" if `X` holds dissimilarities, of which some may then be missing. By default
        it is Euclidean, and an `X` that looks like distances is refused.
    stress_weight, cordillera_weight : float
        The weights of stress-1 and of the normed OPTICS cordillera.
    kappa, lam : float
        The powers κ of the distances and λ of the dissimilarities.
    level : {"ratio", "interval", "ordinal"}
        The level of measurement.
    min_samples : int, optional
        The fewest objects that make a cluster. By default `n_components` + 1.
    max_eps : float
        The largest radius within which OPTICS looks for neighbours.
    q : float
        The norm of the cordillera.
    dmax : float, optional
        The reachability above which all count the same. By default it follows from the start.
    scale : {"sd", "rmsq", "proc", "none"}
        How the map is rescaled before its cordillera is taken.
    optimizer : {"hjk-Newuoa", "Newuoa", "hjk", "Newuoa-hjk"}
        Hooke and Jeeves' pattern search, Powell's NEWUOA, or one after the other.
    max_iter : int
        The number of evaluations of the loss. A second search gets at least a quarter as many.
    tol : float
        The radius at which NEWUOA ends.
    random_state : int, RandomState or Generator, optional
        A number gives the result of `cops.copstressMin` after `stats.set_seed`.

    Attributes
    ----------
    embedding_ : ndarray of shape (n_samples, n_components)
        The map.
    stress_, cordillera_, copstress_ : float
        Its stress-1, its normed cordillera, and their weighted difference.
    n_iter_ : int
        The number of evaluations of the loss.

    See Also
    --------
    STOPS : Tunes a scaling method for any structure.
    proxikit.cops.copstressMin : The same fit, with its whole result.

    Notes
    -----
    The loss is `stress_weight` · stress-1 - `cordillera_weight` · normed cordillera.

    Examples
    --------
    >>> from proxikit import datasets
    >>> from proxikit.estimators import COPS
    >>> X = datasets.load("iris").iloc[::5, :4]
    >>> plain = COPS(cordillera_weight=0, random_state=1).fit(X)
    >>> COPS(cordillera_weight=0.3, random_state=1).fit(X).cordillera_ > plain.cordillera_
    True
    """

    def __init__(
        self,
        n_components: int = 2,
        *,
        metric: str | None = None,
        stress_weight: float = 0.975,
        cordillera_weight: float = 0.025,
        kappa: float = 1.0,
        lam: float = 1.0,
        level: Literal["ratio", "interval", "ordinal"] = "ratio",
        min_samples: int | None = None,
        max_eps: float = 10.0,
        q: float = 1.0,
        dmax: float | None = None,
        scale: Literal["sd", "rmsq", "proc", "none"] = "sd",
        optimizer: str = "hjk-Newuoa",
        max_iter: int = 10000,
        tol: float = 1e-7,
        random_state: Any = None,
    ) -> None:
        self.n_components = n_components
        self.metric = metric
        self.stress_weight = stress_weight
        self.cordillera_weight = cordillera_weight
        self.kappa = kappa
        self.lam = lam
        self.level = level
        self.min_samples = min_samples
        self.max_eps = max_eps
        self.q = q
        self.dmax = dmax
        self.scale = scale
        self.optimizer = optimizer
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _embed(self, X: Any, init: Any, weights: Any) -> Any:
        problem, _ = self._problem(X, init, weights)
        settings = check_copstress(
            problem.names,
            stress_weight=self.stress_weight,
            cordillera_weight=self.cordillera_weight,
            kappa=self.kappa,
            size=self.scale,
            min_points=problem.ndim + 1 if self.min_samples is None else self.min_samples,
            radius=self.max_eps,
            power=self.q,
        )
        level = option(self.level, "level", ("ratio", "interval", "ordinal"))
        if (power := number(self.lam, "lam")) != 1 and level == "ordinal":
            raise ProxikitError("An ordinal fit uses only the dissimilarities' order. Set lam=1.")
        model = ClusteredScaling(
            settings,
            Solver(
                integer(self.max_iter, "max_iter", at_least=2), number(self.tol, "tol", above=0)
            ),
            Scale(level),
            check_search(self.optimizer, "optimizer"),
            None if self.dmax is None else (0.0, number(self.dmax, "dmax", above=0)),
            power,
        )
        fit = cast(CopsC, model.fit(problem, own_stream(self.random_state)))
        self.stress_, self.cordillera_ = fit.stress, fit.OC.normed
        self.copstress_, self.n_iter_ = fit.copstress, fit.niter
        return fit.conf
