"""The settings that scaling models share: the solver, and the level of measurement."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.transformations import KINDS, TIE_RULES, Scale
from proxikit._arguments.options import is_verbose
from proxikit._base.checks import integer, number, option
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import TableLike
from proxikit._models.scaling.problem import R_NAMES

Level: TypeAlias = Literal["ratio", "interval", "ordinal", "mspline"]
MetricLevel: TypeAlias = Literal["ratio", "interval"]
TieRule: TypeAlias = Literal["primary", "secondary", "tertiary"]
SolverName: TypeAlias = Literal["default", "majorization", "lbfgs"] | None
StartLike: TypeAlias = Literal["torgerson", "random"] | TableLike | None

SOLVERS = ("default", "majorization", "lbfgs")
METRIC_LEVELS = ("ratio", "interval")
#: R's limit on the majorisation of power stress.
POWER_ITERATIONS = 10_000

TIES_DOC = """
    ties : {"primary", "secondary", "tertiary"}, default "primary"
        In an ordinal fit, tied dissimilarities may part, stay tied, or keep only their mean in
        order.
"""


@dataclass(frozen=True)
class Solver:
    """How a loss is minimised: by R's own iteration or by L-BFGS, and for how long."""

    max_iter: int
    tol: float
    verbose: bool = False
    lbfgs: bool = False
    #: What to do where R's iteration ends far above a minimum. See `checked_for_stall`.
    shortfall: Literal["ignore", "report", "carry on"] = "ignore"

    @property
    def stopping(self) -> Stopping:
        """The limits, as the algorithms take them."""
        return Stopping(self.max_iter, self.tol, _print_iteration if self.verbose else None)


def check_solver(
    max_iter: Any, tol: Any, verbose: Any, solver: Any, names: Mapping[str, str] = R_NAMES
) -> Solver:
    """Check the iteration limit, the tolerance, the verbosity and the name of the solver."""
    names = ArgumentNames({**R_NAMES, **names})
    name = solver_name(solver)
    return Solver(
        integer(max_iter, names["max_iter"], at_least=1),
        number(tol, names["tol"], at_least=0),
        is_verbose(verbose, names["verbose"]),
        lbfgs=name == "lbfgs",
        shortfall="carry on" if name == "default" else "report",
    )


def check_power_solver(max_iter: Any, tol: Any, verbose: Any, solver: Any) -> Solver:
    """Check the solver of a power stress. Whoever sets the limit gets R's iteration alone."""
    if max_iter is None:
        return check_solver(POWER_ITERATIONS, tol, verbose, solver)
    return replace(check_solver(max_iter, tol, verbose, solver), shortfall="report")


def solver_name(solver: Any) -> str:
    """Check the name of the solver. None is "default"."""
    return "default" if solver is None else option(solver, "solver", SOLVERS)


def check_scale(
    type: Any,
    ties: Any = "primary",
    spline_degree: Any = 2,
    spline_intKnots: Any = 2,
    *,
    kinds: tuple[str, ...] = KINDS,
) -> Scale:
    """Check the level of measurement and its options."""
    return Scale(
        option(type, "type", kinds),
        option(ties, "ties", TIE_RULES),
        integer(spline_degree, "spline_degree", at_least=1, at_most=20),
        integer(spline_intKnots, "spline_intKnots", at_least=0, at_most=100),
    )


def _print_iteration(iteration: int, loss: float) -> None:
    print(f"Iteration {iteration:5d}: loss {loss:.8f}")
