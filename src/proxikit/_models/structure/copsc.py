"""COPS-C: the search over the configuration."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from proxikit._algorithms.classical import on_principal_axes
from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._algorithms.structure.cops import NEWUOA, PATTERN_SEARCH, fit_cops
from proxikit._algorithms.structure.copstress import SIZES, CopstressSettings, standard_size
from proxikit._arguments.options import any_spelling, require_options
from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.errors import ArgumentNames, ProxikitError, listing
from proxikit._base.inputs import Axes
from proxikit._base.labels import Matrix
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._models.scaling.building import build_fit, configuration
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem, raised
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver
from proxikit._models.search.optimum import Optimum, as_optimum
from proxikit._models.structure.cordillera import Cordillera, CordilleraSettings, plot_reachability

SEARCHES = {
    "hjk-Newuoa": (PATTERN_SEARCH, NEWUOA),
    "Newuoa": (NEWUOA,),
    "hjk": (PATTERN_SEARCH,),
    "Newuoa-hjk": (NEWUOA, PATTERN_SEARCH),
}
_OTHER_SEARCHES_OF_R = (
    "NelderMead", "BFGS", "SANN", "solnl", "solnp", "subplex", "snomadr", "cmaes", "direct",
    "genoud", "gensa", "hjk-BFGS", "hjk-solnl", "hjk-subplex", "BFGS-hjk", "BFGS-Newuoa",
    "direct-Newuoa", "direct-BFGS", "cmaes-Newuoa", "Newuoa-cmaes",
)  # fmt: skip


@result
class CopsC(ScalingFit):
    """A COPS-C configuration. It has the fields and methods of `smacof.ScalingFit` too.

    Attributes
    ----------
    copstress : float
        `stressweight` times the stress, less `cordweight` times `OCv`.
    OC : Cordillera
        The cordillera of `conf`.
    OCv : float
        Its normed or raw value, whichever the loss used.
    usconf : ndarray or DataFrame
        `conf` before `scale` was applied, with a sum of squares of 1. `confdist` belongs to it.
    stressweight, cordweight : float
    optimethod, ties : str
        The search, and the rule for tied dissimilarities.
    niter : int
        The number of evaluations of the loss.
    optim : Optimum
        Where the last search ended. Its `par` holds the coordinates, one dimension after another.
    """

    copstress: float
    OC: Cordillera
    OCv: float
    usconf: Matrix
    stressweight: float
    cordweight: float
    optimethod: str
    ties: str
    optim: Optimum

    @property
    def _loss(self) -> float:
        return self.copstress

    def plot(self, plot_type: str = "confplot", *args: Any, **options: Any) -> Axes:
        """Draw any plot of `smacof.ScalingFit.plot`, or "reachplot" as `Cordillera.plot` does."""
        if isinstance(plot_type, str) and plot_type.lower().startswith("rea"):
            any_spelling(plot_type, "plot_type", ["reachplot"])
            return plot_reachability(self.OC, *args, **options)
        require_options(ScalingFit.plot, options, "plot")
        return super().plot(plot_type, *args, **options)

    def _summary(self) -> Mapping[str, Any]:
        return {
            "parameters": self.parameters,
            "stress-1": self.stress,
            "OPTICS cordillera": {"raw": self.OC.raw, "normed": self.OC.normed},
            "weights": {"stress": self.stressweight, "cordillera": self.cordweight},
            "copstress": self.copstress,
            "evaluations": f"{self.niter} by {self.optimethod}"
            + " (limit reached)" * (not self.converged),
        }


@dataclass(frozen=True)
class ClusteredScaling(ScalingModel):
    """Power stress less the weighted cordillera, minimised over the coordinates."""

    settings: CopstressSettings
    #: Its limit counts evaluations of the loss.
    solver: Solver
    scale: Scale
    #: A key of `SEARCHES`.
    optimizer: str
    #: The range of the reachabilities. None to take it from the start.
    span: tuple[float, float] | None = None
    lambda_: float = 1.0
    nu: float = 1.0
    principal: bool = False

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> CopsC:
        settings, names, labels = self.settings, problem.names, problem.delta.labels
        integer(settings.min_points, names["min_points"], at_most=len(problem.delta))
        powers = raised(problem.delta.values, self.lambda_, names["delta"], names["lambda_"])
        report = _print_search if self.solver.verbose else None
        found = fit_cops(
            powers,
            problem.ndim,
            settings,
            stream,
            names,
            weights=self._raised_weights(problem),
            scale=self.scale,
            start=None if problem.start is None else problem.starting_points(stream),
            span=self.span,
            searches=SEARCHES[self.optimizer],
            stopping=Stopping(self.solver.max_iter, self.solver.tol, report),
        )
        points, unscaled, start = found.points, found.solution.points, found.solution.start
        if self.principal:
            points, unscaled = on_principal_axes(points), on_principal_axes(unscaled)
        if problem.start is None and self.span is None and settings.size != "proc":
            start = standard_size(start, settings.size, start)  # As R has it after finding dmax.
        cordillera = CordilleraSettings(
            settings.power, settings.min_points, settings.radius, found.span, names=names
        ).of_points(Table(kernel_ready(points), labels, None))
        fit = build_fit(
            # These searches nearly always use up their evaluations, which deserves no warning.
            found.solution._replace(points=points, start=start, converged=True),
            problem.delta,
            model="COPS-C",
            cls=CopsC,
            type=self.scale.kind,
            parameters={"kappa": settings.kappa, "lambda": self.lambda_, "nu": self.nu},
            kappa=settings.kappa,
            weightmat=problem.weights,
            tdelta=powers,
            copstress=settings.combine(found.solution.stress, cordillera.raw_q, cordillera.normed),
            OC=cordillera,
            OCv=cordillera.normed if settings.normed else cordillera.raw,
            usconf=configuration(unscaled, labels),
            stressweight=settings.stress_weight,
            cordweight=settings.cordillera_weight,
            optimethod=self.optimizer,
            ties=self.scale.ties,
            optim=as_optimum(found.minimum),
        )
        return replace(fit, converged=found.solution.converged)

    def _raised_weights(self, problem: ScalingProblem) -> Floats:
        weights, used = np.zeros_like(problem.weights), problem.weights > 0
        weights[used] = raised(problem.weights[used], self.nu, problem.names["weights"], "nu")
        return weights


def check_copstress(
    names: ArgumentNames,
    *,
    stress_weight: Any,
    cordillera_weight: Any,
    kappa: Any,
    size: Any,
    min_points: Any,
    radius: Any,
    power: Any,
    root: bool = True,
    normed: Any = True,
) -> CopstressSettings:
    return CopstressSettings(
        stress_weight=number(stress_weight, names["stress_weight"]),
        cordillera_weight=number(cordillera_weight, names["cordillera_weight"]),
        kappa=number(kappa, "kappa", above=0),
        root=root,
        size=option(size, "scale", SIZES),
        min_points=integer(min_points, names["min_points"], at_least=2),
        radius=number(radius, names["radius"], above=0, infinite=True),
        power=number(power, "q", above=0),
        normed=flag(normed, "normed"),
    )


def check_search(optimizer: Any, name: str) -> str:
    """Return the key in `SEARCHES`."""
    if isinstance(optimizer, str) and optimizer in _OTHER_SEARCHES_OF_R:
        raise ProxikitError(
            f"{name}={optimizer!r} is not available for COPS-C. Choose from {listing(SEARCHES)}."
        )
    return any_spelling(optimizer, name, SEARCHES)


def _print_search(evaluations: int, loss: float) -> None:
    print(f"After {evaluations} evaluations: copstress {loss:.8f}")
