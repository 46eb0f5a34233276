"""The `stop_*` functions that favour the near or the far pairs."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "sstress",
    theta="The power λ.",
    stress_m="Σ w (δ^2λ - a d²)² / Σ w δ^4λ, at the best scale a.",
    passed_to="smacofx.powerStressMin",
    example=1,
)
def stop_sstress(
    dis: DistLike, theta: Numbers | None = 1.0, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 100000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit squared distances to δ^2λ, and compute the stoploss."""
    return score_one_theta("sstress", locals())


@describes_loss(
    "powersammon",
    theta="The powers κ and λ.",
    stress_m="Σ v (δ^λ - a d^κ)² / Σ v δ^2λ, with v = 1 / (w δ^λ) and the best scale a.",
    passed_to="smacofx.powerStressMin",
    example=(1, 1),
)
def stop_powersammon(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 10000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ^λ with Sammon's weights, and compute the stoploss."""
    return score_one_theta("powersammon", locals())


@describes_loss(
    "powerelastic",
    theta="The powers κ and λ.",
    stress_m="Σ v (δ^λ - a d^κ)² / Σ v δ^2λ, with v = 1 / (w δ^λ)² and the best scale a.",
    passed_to="smacofx.powerStressMin",
    example=(1, 1),
)
def stop_powerelastic(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 100000,
    *, stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit d^κ to δ^λ with the elastic weights, and compute the stoploss."""
    return score_one_theta("powerelastic", locals())


@describes_loss(
    "bcmds",
    theta="The powers μ, λ and ρ.",
    stress_m="Σ w δ^ρ (BC(d, μ + λ) - δ^λ BC(d, μ)), scaled to 0 for a perfect map and 1 for a "
    "collapsed one. BC(d, p) is (d^p - 1) / p.",
    passed_to="smacofx.bcmds",
    unused="`type`",
    example=(1, 1, 0),
)
def stop_bcmds(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0, 0.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 5000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit Box-Cox scaling, and compute the stoploss."""
    return score_one_theta("bcmds", locals())


@describes_loss(
    "lmds",
    theta="The number of neighbours k and the repulsion τ.",
    stress_m="Σ w (δ - d)² over the neighbours less a multiple of τ Σ w d over the other pairs, "
    "scaled to 0 for d = δ and 1 for a collapsed map.",
    passed_to="smacofx.lmds",
    unused="`type`",
    example=(5, 0.5),
)
def stop_lmds(
    dis: DistLike, theta: Numbers | None = (2.0, 0.5), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 5000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit local scaling, and compute the stoploss."""
    return score_one_theta("lmds", locals())
