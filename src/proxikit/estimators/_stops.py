"""Structure-optimised scaling."""

from collections.abc import Mapping
from typing import Any, Literal

from proxikit._base.checks import option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Numbers
from proxikit._models.scaling.settings import SOLVERS, Level, SolverName
from proxikit._models.search.engine import fit_stops
from proxikit._models.search.family import check_family, check_space
from proxikit._models.search.losses import LossLike
from proxikit._models.search.optimisers import check_optimiser
from proxikit._models.search.ranges import filled_space
from proxikit._models.structure.criterion import (
    Combination,
    StructureOptions,
    Structures,
    check_criterion,
)
from proxikit.estimators._inputs import own_stream
from proxikit.estimators._map import MapEstimator


@cites("Rusch 2023")
class STOPS(MapEstimator):
    """Scaling with the hyperparameters θ at which the map shows structure, as by `stops.stops`.

    Parameters
    ----------
    n_components : int
        The number of dimensions.
    metric : str, optional
        The distance between the rows of `X`, such as "euclidean", "manhattan" or "gower", or
        "precomputed" if `X` holds dissimilarities, of which some may then be missing. By default
        it is Euclidean, and an `X` that looks like distances is refused.
    loss : str or callable
        The scaling method, as in `stops.stops`. By default SMACOF, with θ the power of δ.
    theta, lower, upper : float or sequence of float, optional
        Where the search starts, and its bounds: one number for all the loss's hyperparameters, or
        one for each. Each is searched by itself. By default a power starts at 1 and lies between
        0.5 and 3, and the ranges of neighbours and radii follow from the data.
    structures : str, callable, or a list or mapping of them
        The indices, such as "cclusteredness", or your own `index(conf, **options)`.
    structure_weights : sequence of float, optional
        A weight for each, negative to reward it. By default they share -1 equally.
    structure_params : list or mapping, optional
        The options of each, in order or by name.
    stress_weight : float
        The weight of the loss.
    combine : {"additive", "multiplicative"}
        Whether the weights are factors of a sum or exponents of a product.
    level : {"ratio", "interval", "ordinal", "mspline"}
        The level of measurement, for the least-squares losses.
    optimizer : str
        The search for θ: `optimmethod` of `stops.stops`.
    optimizer_params : mapping, optional
        Its options: `control` of `stops.stops`, and `initpoints` and `model`.
    solver : {"auto", "majorization", "lbfgs"}
        How the inner fits iterate: as in R, or by L-BFGS, which is faster and gets further. "auto"
        takes L-BFGS wherever the loss has it.
    max_iter, max_inner_iter : int
        The most steps of the search, and of each inner fit.
    random_state : int, RandomState or Generator, optional
        A number gives the result of `stops.stops` after `stats.set_seed`, for the same `solver`
        and bounds.

    Attributes
    ----------
    embedding_ : ndarray of shape (n_samples, n_components)
        The map.
    theta_, structure_indices_ : dict
        The hyperparameters chosen, and the map's indices, by name.
    stress_, stoploss_ : float
        The map's stress-1 (for t-SNE, CLCA or your own loss, the root of that loss), and the value
        of the criterion.
    evaluations_ : DataFrame
        A row for each θ tried.
    n_iter_ : int
        The number of steps of the search.

    See Also
    --------
    COPS : Moves the points to show clusters.
    proxikit.stops.stops : The same search, with its whole result.

    Notes
    -----
    The additive criterion is `stress_weight` · stress² + Σ `structure_weights` · index, minimised
    over θ.

    Examples
    --------
    >>> from proxikit import datasets
    >>> from proxikit.estimators import STOPS
    >>> model = STOPS(max_iter=10, random_state=1).fit(datasets.load("iris").iloc[::5, :4])
    >>> list(model.theta_), model.embedding_.shape
    (['lambda'], (30, 2))
    """

    def __init__(
        self,
        n_components: int = 2,
        *,
        metric: str | None = None,
        loss: LossLike = "stress",
        theta: Numbers | None = None,
        lower: Numbers | None = None,
        upper: Numbers | None = None,
        structures: Structures = "cclusteredness",
        structure_weights: Numbers | None = None,
        structure_params: StructureOptions | None = None,
        stress_weight: float = 1.0,
        combine: Combination = "additive",
        level: Level = "ratio",
        optimizer: str = "ALJ",
        optimizer_params: Mapping[str, Any] | None = None,
        solver: SolverName | Literal["auto"] = "auto",
        max_iter: int = 50,
        max_inner_iter: int = 10000,
        random_state: Any = None,
    ) -> None:
        self.n_components = n_components
        self.metric = metric
        self.loss = loss
        self.theta = theta
        self.lower = lower
        self.upper = upper
        self.structures = structures
        self.structure_weights = structure_weights
        self.structure_params = structure_params
        self.stress_weight = stress_weight
        self.combine = combine
        self.level = level
        self.optimizer = optimizer
        self.optimizer_params = optimizer_params
        self.solver = solver
        self.max_iter = max_iter
        self.max_inner_iter = max_inner_iter
        self.random_state = random_state

    def _embed(self, X: Any, init: Any, weights: Any) -> Any:
        problem, _ = self._problem(X, init, weights)
        names, stream = ArgumentNames(), own_stream(self.random_state)
        criterion = check_criterion(
            self.structures,
            self.structure_weights,
            self.structure_params,
            self.stress_weight,
            self.combine,
            names,
        )
        space = filled_space(self.loss, problem, self.theta, self.lower, self.upper)
        loss, box = check_space(self.loss, *space)
        solver = option(self.solver or "default", "solver", ("auto", *SOLVERS))
        best = "lbfgs" if loss.smooth else "default"
        if not isinstance(self.optimizer_params, Mapping | None):
            raise ProxikitError("optimizer_params must map the names of options to their values.")
        options = self.optimizer_params or {}
        optimiser = check_optimiser(self.optimizer, box, self.max_iter, options, names)
        family = check_family(
            loss,
            problem,
            stream,
            level=self.level,
            max_inner_iter=self.max_inner_iter,
            solver=best if solver == "auto" else solver,
            names=names,
        )
        fit = fit_stops(family, criterion, optimiser, stream)
        self.theta_, self.structure_indices_ = fit.parameters.to_dict(), fit.strucindices.to_dict()
        self.stress_, self.stoploss_ = fit.stress, fit.stoploss
        self.evaluations_, self.n_iter_ = fit.evaluations, fit.optim.counts["function"]
        return fit.conf
