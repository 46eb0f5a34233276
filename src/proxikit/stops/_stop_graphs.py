"""The `stop_*` functions that follow a graph of neighbours."""

from collections.abc import Callable, Mapping
from typing import Any

from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.results import StopsFit
from proxikit._models.structure.criterion import Combination, StructureOptions, Structures
from proxikit.stops._docstrings import describes_loss
from proxikit.stops._one_theta import score_one_theta


@describes_loss(
    "isomap_k",
    theta="The number k.",
    stress_m="Σ (g - d)² / Σ g², where g are the lengths of the shortest paths through "
    "neighbours, of which the map is the classical scaling.",
    unused="`type`, `weightmat` or `init`",
    example=5,
)
def stop_isomap1(
    dis: DistLike, theta: Numbers | None = 3.0, type: Level = "ratio",
    weightmat: DistLike | None = None, ndim: int = 2, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit Isomap with k neighbours, and compute the stoploss."""
    return score_one_theta("isomap_k", locals())


@describes_loss(
    "isomap_eps",
    theta="The radius ε. By default the 10th percentile of the dissimilarities.",
    stress_m="Σ (g - d)² / Σ g², where g are the lengths of the shortest paths in steps below ε, "
    "of which the map is the classical scaling.",
    unused="`type`, `weightmat` or `init`",
    example=2,
)
def stop_isomap2(
    dis: DistLike, theta: Numbers | None = None, type: Level = "ratio",
    weightmat: DistLike | None = None, ndim: int = 2, init: StartLike = None, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit Isomap with the radius ε, and compute the stoploss."""
    return score_one_theta("isomap_eps", locals())


@describes_loss(
    "tsne",
    theta="The perplexity.",
    stress_m="the Kullback-Leibler divergence Σ p log(p / q) of the neighbour probabilities q in "
    "the map from those p in the data. It is not a stress, nor is its root `stress`.",
    unused="`type` or `weightmat`",
    example=5,
)
def stop_tsne(
    dis: DistLike, theta: Numbers | None = 5.0, type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit t-SNE, and compute the stoploss."""
    return score_one_theta("tsne", locals())


@describes_loss(
    "diffmap",
    theta="The bandwidth ε, relative to the median δ², and the time t.",
    stress_m="Σ (g - a d)² / Σ g² at the best scale a, where g are the diffusion distances after "
    "t steps of a walk with the odds exp(-δ² / (ε median δ²)).",
    unused="`type`, `weightmat` or `init`",
    example=(1, 1),
)
def stop_diffmap(
    dis: DistLike, theta: Numbers | None = (1.0, 1.0), type: Level = "ratio",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, itmaxi: int = 1000, *,
    stressweight: float = 1, structures: Structures | None = None,
    strucweight: Numbers | None = None, strucpars: StructureOptions | None = None, verbose: int = 0,
    stoptype: Combination = "additive", registry: Mapping[str, Callable[..., float]] | None = None,
    solver: SolverName = "default", **options: Any,
) -> StopsFit:  # fmt: skip
    """Fit a diffusion map, and compute the stoploss."""
    return score_one_theta("diffmap", locals())
