"""The `stop_*` functions whose θ is one power."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "stress",
    theta="The power λ.",
    stress_m="Σ w (δ^λ - d)² / Σ w δ^2λ.",
    passed_to="smacof.smacofSym",
    example=1,
)
def stop_smacofSym(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio", ndim: int = 2,
    weightmat: DistLike | None = None, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit SMACOF to δ^λ, and compute the stoploss."""
    return score_one_theta("stress", locals())


@describes_loss(
    "strain",
    theta="The power λ.",
    stress_m="Σ (δ^λ - d)² / Σ δ^2λ, although the map minimises strain.",
    passed_to="smacofx.cmdscale",
    unused="`type`, `weightmat` or `init`",
    example=1,
)
def stop_cmdscale(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio",
    weightmat: DistLike | None = None, ndim: int = 2, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit classical scaling to δ^λ, and compute the stoploss."""
    return score_one_theta("strain", locals())


@describes_loss(
    "smacofSphere",
    theta="The power λ.",
    stress_m="Σ w (δ^λ - d)² / Σ w δ^2λ.",
    passed_to="smacof.smacofSphere",
    example=1,
)
def stop_smacofSphere(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio", ndim: int = 2,
    weightmat: DistLike | None = None, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit SMACOF on a sphere to δ^λ, and compute the stoploss."""
    return score_one_theta("smacofSphere", locals())


@describes_loss(
    "sammon",
    theta="The power λ.",
    stress_m="Σ (δ^λ - d)² / δ^λ over Σ δ^λ.",
    passed_to="smacofx.sammon",
    unused="`type` or `weightmat`",
    example=1,
)
def stop_sammon(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio", ndim: int = 2,
    init: StartLike = None, weightmat: DistLike | None = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit Sammon's mapping to δ^λ, and compute the stoploss."""
    return score_one_theta("sammon", locals())


@describes_loss(
    "sammon2",
    theta="The power λ.",
    stress_m="Σ w (δ^λ - d)² / δ^λ over Σ w δ^λ.",
    passed_to="smacof.smacofSym",
    example=1,
)
def stop_sammon2(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio", ndim: int = 2,
    weightmat: DistLike | None = None, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit SMACOF to δ^λ with Sammon's weights, and compute the stoploss."""
    return score_one_theta("sammon2", locals())


@describes_loss(
    "elastic",
    theta="The power λ.",
    stress_m="Σ w (1 - d / δ^λ)² / Σ w.",
    passed_to="smacof.smacofSym",
    example=1,
)
def stop_elastic(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio", ndim: int = 2,
    weightmat: DistLike | None = None, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit SMACOF to δ^λ with the elastic weights, and compute the stoploss."""
    return score_one_theta("elastic", locals())
