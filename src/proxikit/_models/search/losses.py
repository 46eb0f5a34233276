"""The table of losses: for each, what θ means and which scaling model is fitted at it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias, cast

import numpy as np

from proxikit._algorithms.scaling.transformations import Scale
from proxikit._arguments.options import any_spelling, require_callable_with
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats
from proxikit._models.scaling.curvilinear import Curvilinear, default_radius
from proxikit._models.scaling.embeddings import DiffusionMap, Isomap, StochasticNeighbours
from proxikit._models.scaling.energy import BoxCox, LocalScaling
from proxikit._models.scaling.geodesic import NeighbourGraph
from proxikit._models.scaling.least_squares import KruskalStress, Sammon, SphericalStress, Strain
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.power import ApproximatePowerStress, PowerStress, RStress
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._models.scaling.settings import METRIC_LEVELS, Solver
from proxikit._models.scaling.sparsified import SparsifiedStress
from proxikit._models.search.models import ModelAtTheta, UsersScaling

_ALL_LEVELS = ("ratio", "interval", "ordinal", "mspline")
_RATIO = ("ratio",)
#: The name of a loss, or a function of the dissimilarities, θ and the number of dimensions.
LossLike: TypeAlias = str | Callable[..., Any]


@dataclass(frozen=True)
class Loss:
    """A family of scaling models with the hyperparameters θ."""

    name: str
    #: The names of θ's entries, and their defaults, of which some depend on the data.
    defaults: Mapping[str, float | Callable[[ScalingProblem], float]]
    #: Makes the model with the settings that θ leaves alone.
    base: Callable[[Solver, Scale], Any]
    #: Takes that model and θ's entries.
    at: Callable[..., ScalingModel]
    levels: tuple[str, ...] = _ALL_LEVELS
    #: Which of "weights", "start" and "missing" (dissimilarities) it has a use for.
    uses: tuple[str, ...] = ("weights", "start", "missing")
    #: Whether its weights divide by the dissimilarities.
    relative: bool = False
    #: Whether it may be asked for L-BFGS.
    smooth: bool = True
    #: The parameters that R reports, where they are not θ's entries.
    reported: Callable[..., dict[str, float]] | None = None
    #: For each length of θ that is not simply recycled, the entries that are read.
    layouts: Mapping[int, list[int]] = field(default_factory=dict)

    def entries(self, length: int) -> list[int]:
        """Return the position of each parameter in a θ of this length."""
        count = len(self.defaults)
        if not 1 <= length <= max(count, 3):
            raise ProxikitError(
                f"theta has {length} entries, but the loss {self.name!r} takes {count}: "
                f"{', '.join(self.defaults)}."
            )
        return self.layouts.get(length, [position % length for position in range(count)])

    def read(self, theta: Floats) -> dict[str, float]:
        """Name θ's entries. As in R, a short θ is recycled, and one of up to three may be long."""
        return dict(zip(self.defaults, theta[self.entries(len(theta))].tolist(), strict=True))

    def default_theta(self, problem: ScalingProblem) -> Floats:
        return np.array([v(problem) if callable(v) else v for v in self.defaults.values()])

    def model(self, base: Any, theta: Floats) -> ModelAtTheta:
        """Return the model at `theta`."""
        named = self.read(theta)
        model = self.at(base, *named.values())
        parameters = named if self.reported is None else self.reported(*named.values())
        if isinstance(model, ModelAtTheta):
            return replace(model, parameters=parameters)
        return ModelAtTheta(model, parameters)


def _of_powers(nu: float = 0) -> Callable[..., ScalingModel]:
    """Fit δ^λ, with the weights δ^(νλ)."""
    return lambda model, power: ModelAtTheta(model, power=power, weight_power=nu * power)


def _with_powers(model: Any, kappa: float, lambda_: float, nu: float = 1) -> ScalingModel:
    return replace(model, kappa=kappa, lambda_=lambda_, nu=nu)


def _weighted_by_powers(nu: float, diagonal: float | None = None) -> Callable[..., ScalingModel]:
    return lambda model, kappa, lambda_: ModelAtTheta(
        _with_powers(model, kappa, lambda_, nu), weight_power=lambda_, diagonal=diagonal
    )


def _power_loss(name: str, defaults: Any, at: Callable[..., ScalingModel], **more: Any) -> Loss:
    return Loss(name, defaults, PowerStress, at, METRIC_LEVELS, **more)


def _with_tolerance(model: Callable[[Solver], Any], tol: float) -> Callable[[Solver, Scale], Any]:
    return lambda solver, _: model(replace(solver, tol=tol))


def _isomap(rule: str, default: Any) -> Loss:
    def at(_: None, size: float) -> ScalingModel:
        return Isomap(NeighbourGraph(rule, size))

    return Loss(f"isomap_{rule}", {rule: default}, lambda *_: None, at, _RATIO, uses=())


def _sparsified(name: str, title: str, *, powers: bool, rule: str | None = None) -> Loss:
    defaults = {**(_THREE_POWERS if powers else {}), "tau": 100.0}
    defaults |= {} if rule is None else {rule: 10.0 if rule == "k" else 100.0}

    def at(model: SparsifiedStress, *theta: float) -> ScalingModel:
        named = dict(zip(defaults, theta, strict=True))
        graph = (
            None
            if rule is None
            else replace(cast(NeighbourGraph, model.graph), rule=rule, size=named[rule])
        )
        model = replace(model, taus=(named["tau"],), graph=graph, title=title)
        inner = _with_powers(model, *theta[:3]) if powers else model
        return ModelAtTheta(inner, diagonal=None if name == "spmds" else 1.0)

    def base(solver: Solver, scale: Scale) -> SparsifiedStress:
        return SparsifiedStress(solver, scale, graph=None if rule is None else _ANY_GRAPH)

    return Loss(name, defaults, base, at)


def _curvilinear(name: str, rule: str | None = None, default: Any = None) -> Loss:
    def at(model: Curvilinear, lambda0: float, size: float = 0) -> ScalingModel:
        graph = (
            None
            if rule is None
            else replace(cast(NeighbourGraph, model.graph), rule=rule, size=size)
        )
        return replace(model, lambda0=lambda0, graph=graph)

    return Loss(
        name,
        {"lambda0": default_radius} | ({} if rule is None else {rule: default}),
        lambda solver, _: Curvilinear(
            min(Curvilinear.epochs, solver.max_iter), graph=None if rule is None else _ANY_GRAPH
        ),
        at,
        _RATIO,
        smooth=False,
        reported=None if rule else lambda radius: {"lambda0": radius, "alpha0": 0.5},
    )


# Holds the options of a graph, until θ gives its size.
_ANY_GRAPH = NeighbourGraph("k", 1)
_LAMBDA, _KAPPA_LAMBDA = {"lambda": 1.0}, {"kappa": 1.0, "lambda": 1.0}
_THREE_POWERS = _KAPPA_LAMBDA | {"nu": 1.0}
_TABLE = [
    Loss(
        "strain",
        _LAMBDA,
        lambda *_: Strain(eigenvalues=True, additive_constant=True),
        _of_powers(),
        _RATIO,
        uses=(),
    ),
    Loss("stress", _LAMBDA, KruskalStress, _of_powers()),
    Loss("smacofSphere", _LAMBDA, SphericalStress, _of_powers()),
    Loss(
        "sammon",
        _LAMBDA,
        _with_tolerance(Sammon, 1e-4),
        _of_powers(),
        _RATIO,
        ("start",),
        relative=True,
    ),
    Loss("sammon2", _LAMBDA, KruskalStress, _of_powers(nu=-1), relative=True),
    Loss("elastic", _LAMBDA, KruskalStress, _of_powers(nu=-2), relative=True),
    _power_loss(
        "sstress",
        _LAMBDA,
        lambda model, power: _with_powers(model, 2, 2 * power),
        reported=lambda power: {"lambda": power, "kappa": 2.0},
    ),
    Loss(
        "rstress",
        {"kappa": 1.0},
        RStress,
        lambda model, kappa: replace(model, r=kappa / 2),
        reported=lambda kappa: {"r": kappa / 2},
    ),
    _power_loss("powermds", _KAPPA_LAMBDA, _with_powers),
    _power_loss("powerstress", _THREE_POWERS, _with_powers),
    _power_loss("powersammon", _KAPPA_LAMBDA, _weighted_by_powers(-1, diagonal=0), relative=True),
    _power_loss("powerelastic", _KAPPA_LAMBDA, _weighted_by_powers(-2), relative=True),
    Loss("apstress", _THREE_POWERS, ApproximatePowerStress, _with_powers, _RATIO),
    _power_loss(
        "rpowerstress",
        {"kappa": 1.0, "nu": 1.0},
        lambda model, kappa, nu: _with_powers(model, kappa, kappa, nu),
        reported=lambda kappa, nu: {"kappa": kappa, "lambda": kappa, "nu": nu},
        layouts={3: [0, 2]},
    ),
    Loss(
        "bcmds",
        {"mu": 1.0, "lambda": 1.0, "rho": 0.0},
        _with_tolerance(BoxCox, 1e-5),
        lambda model, mu, lambda_, rho: replace(model, mu=mu, lambda_=lambda_, rho=rho),
        _RATIO,
        ("weights", "start"),
    ),
    Loss(
        "lmds",
        {"k": 2.0, "tau": 0.5},
        _with_tolerance(LocalScaling, 1e-5),
        lambda model, k, tau: replace(model, k=k, tau=tau),
        _RATIO,
        ("weights", "start"),
    ),
    _isomap("k", 3.0),
    _isomap("eps", lambda problem: np.quantile(problem.delta.values, 0.1)),
    _sparsified("smds", "SMDS", powers=False),
    _sparsified("spmds", "power SMDS", powers=True),
    _sparsified("smdda_k", "SMDDA", powers=False, rule="k"),
    _sparsified("smdda_eps", "SMDDA", powers=False, rule="epsilon"),
    _sparsified("spmdda_k", "SPMDDA", powers=True, rule="k"),
    _sparsified("spmdda_eps", "SPMDDA", powers=True, rule="epsilon"),
    _curvilinear("clca"),
    _curvilinear("clda_k", "k", lambda problem: len(problem.delta) / 4),
    _curvilinear("clda_eps", "epsilon", default_radius),
    Loss(
        "tsne",
        {"perplexity": 5.0},
        lambda solver, _: StochasticNeighbours(5.0, solver.max_iter),
        lambda model, perplexity: replace(model, perplexity=perplexity),
        _RATIO,
        ("start",),
    ),
    Loss(
        "diffmap",
        {"epsilon": 1.0, "t": 1.0},
        lambda *_: None,
        lambda _, epsilon, t: DiffusionMap(epsilon, t),
        _RATIO,
        uses=(),
    ),
]
LOSSES = {loss.name: loss for loss in _TABLE}
_SYNONYMS = {
    "smacofSym": "stress",
    "powerstrain": "strain",
    "bcstress": "bcmds",
    "isomap": "isomap_k",
    "diffusionmap": "diffmap",
}


def find_loss(loss: Any, length: int = 1) -> Loss:
    """Look a loss up by name, or wrap a user's function of a θ with `length` entries."""
    if not callable(loss):
        name = any_spelling(loss, "loss", [*LOSSES, *_SYNONYMS])
        return LOSSES[_SYNONYMS.get(name, name)]
    require_callable_with(loss, "loss", 3, {}, "three arguments: dis, theta and ndim")
    return Loss(
        getattr(loss, "__name__", "custom"),
        {f"theta{position + 1}": 1.0 for position in range(length)},
        lambda *_: None,
        lambda _, *theta: UsersScaling(loss, theta),
        _RATIO,
        uses=(),
    )
