"""The `stop_*` functions of curvilinear analysis."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "clca",
    theta="The first radius λ₀. By default as in `smacofx.clca`.",
    stress_m="Σ w (δ - d)² exp(-d / 0.01), with δ normalised.",
    passed_to="smacofx.clca",
    unused="`type` or `itmaxi`",
    example=1,
)
def stop_clca(
    dis: DistLike, theta: Numbers | None = None, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit curvilinear component analysis, and compute the stoploss."""
    return score_one_theta("clca", locals())


@describes_loss(
    "clda_k",
    theta="The first radius λ₀, and k. By default λ₀ is as in `smacofx.clca`, and k is N / 4.",
    stress_m="Σ w (g - d)² exp(-d / 0.01), for the geodesics g.",
    passed_to="smacofx.clda",
    unused="`type` or `itmaxi`",
    example=(1, 5),
)
def stop_cldak(
    dis: DistLike, theta: Numbers | None = None, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit curvilinear distance analysis with k neighbours, and compute the stoploss."""
    return score_one_theta("clda_k", locals())


@describes_loss(
    "clda_eps",
    theta="The first radius λ₀, and ε. By default both are the λ₀ of `smacofx.clca`.",
    stress_m="Σ w (g - d)² exp(-d / 0.01), for the geodesics g.",
    passed_to="smacofx.clda",
    unused="`type` or `itmaxi`",
    example=(1, 2),
)
def stop_cldae(
    dis: DistLike, theta: Numbers | None = None, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit curvilinear distance analysis with the radius ε, and compute the stoploss."""
    return score_one_theta("clda_eps", locals())
