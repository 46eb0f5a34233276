"""The `stop_*` functions of sparsified scaling."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "smds",
    theta="The largest fitted distance τ that counts.",
    stress_m="Σ w (δ - a d)² / Σ w δ² over the pairs with d ≤ τ.",
    passed_to="smacofx.smds",
    example=0.5,
)
def stop_smds(
    dis: DistLike, theta: Numbers | None = 100.0, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified scaling, and compute the stoploss."""
    return score_one_theta("smds", locals())


@describes_loss(
    "spmds",
    theta="κ, λ, ν and τ.",
    stress_m="Σ w^ν (δ^λ - a d^κ)² / Σ w^ν δ^2λ over the pairs with d^κ ≤ τ.",
    passed_to="smacofx.spmds",
    example=(1, 1.5, 1, 0.5),
)
def stop_spmds(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 1.0, 100.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified power stress, and compute the stoploss."""
    return score_one_theta("spmds", locals())


@describes_loss(
    "smdda_k",
    theta="τ and k.",
    stress_m="that of `stop_smds`, with the geodesics for δ.",
    passed_to="smacofx.smdda",
    example=(0.5, 5),
)
def stop_smddak(
    dis: DistLike, theta: Numbers | None = (100.0, 10.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified scaling to geodesics through k neighbours, and compute the stoploss."""
    return score_one_theta("smdda_k", locals())


@describes_loss(
    "smdda_eps",
    theta="τ and ε.",
    stress_m="that of `stop_smds`, with the geodesics for δ.",
    passed_to="smacofx.smdda",
    example=(0.5, 2),
)
def stop_smddae(
    dis: DistLike, theta: Numbers | None = (100.0, 100.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified scaling to geodesics with the radius ε, and compute the stoploss."""
    return score_one_theta("smdda_eps", locals())


@describes_loss(
    "spmdda_k",
    theta="κ, λ, ν, τ and k.",
    stress_m="that of `stop_spmds`, with the geodesics for δ.",
    passed_to="smacofx.spmdda",
    example=(1, 1, 1, 0.5, 5),
)
def stop_spmddak(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 1.0, 100.0, 10.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified power stress to geodesics through k neighbours, and compute the stoploss."""
    return score_one_theta("spmdda_k", locals())


@describes_loss(
    "spmdda_eps",
    theta="κ, λ, ν, τ and ε.",
    stress_m="that of `stop_spmds`, with the geodesics for δ.",
    passed_to="smacofx.spmdda",
    example=(1, 1, 1, 0.5, 2),
)
def stop_spmddae(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 1.0, 100.0, 100.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit sparsified power stress to geodesics with the radius ε, and compute the stoploss."""
    return score_one_theta("spmdda_eps", locals())
