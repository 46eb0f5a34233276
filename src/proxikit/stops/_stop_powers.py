"""The `stop_*` functions of power stress and its special cases."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "powermds",
    theta="The powers κ and λ.",
    stress_m="Σ w (δ^λ - a d^κ)² / Σ w δ^2λ, at the best scale a.",
    passed_to="smacofx.powerStressMin",
    example=(1, 1),
)
def stop_powermds(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ^λ, and compute the stoploss."""
    return score_one_theta("powermds", locals())


@describes_loss(
    "powerstress",
    theta="The powers κ, λ and ν.",
    stress_m="Σ w^ν (δ^λ - a d^κ)² / Σ w^ν δ^2λ, at the best scale a.",
    passed_to="smacofx.powerStressMin",
    example=(1, 1, 1),
)
def stop_powerstress(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ^λ with the weights w^ν, and compute the stoploss."""
    return score_one_theta("powerstress", locals())


@describes_loss(
    "rpowerstress",
    theta="The powers κ and ν. Of three entries, the second is ignored.",
    stress_m="Σ w^ν (δ^κ - a d^κ)² / Σ w^ν δ^2κ, at the best scale a.",
    passed_to="smacofx.rpowerStressMin",
    example=(1, 1),
)
def stop_rpowerstress(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ^κ with the weights w^ν, and compute the stoploss."""
    return score_one_theta("rpowerstress", locals())


@describes_loss(
    "apstress",
    theta="The powers κ, λ and ν.",
    stress_m="Σ v (δ^(λ/κ) - d)² / Σ v δ^(2λ/κ), with v = δ^(ν + 2λ(1 - 1/κ)).",
    passed_to="smacofx.apStressMin",
    unused="`type`",
    example=(1, 1, 1),
)
def stop_apstress(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 1.0), type: Level = "ratio", ndim: int = 2,
    weightmat: DistLike | None = None, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit a fast approximation of power stress, and compute the stoploss."""
    return score_one_theta("apstress", locals())


@describes_loss(
    "rstress",
    theta="The power κ.",
    stress_m="Σ w (δ - a d^κ)² / Σ w δ², at the best scale a.",
    passed_to="smacofx.rStressMin",
    example=1,
)
def stop_rstress(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ, which is r-stress with r = κ/2, and compute the stoploss."""
    return score_one_theta("rstress", locals())
