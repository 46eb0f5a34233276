"""COSA: the settings of a run, and its result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, get_args

import numpy as np
import pandas as pd

from proxikit._algorithms.cosa.attributes import Attributes, Scaling, scale_attributes
from proxikit._algorithms.cosa.fit import CosaFit, fit_cosa
from proxikit._algorithms.standardise import varies
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, warn
from proxikit._base.inputs import Axes, Numbers
from proxikit._base.labels import Matrix, labelled, place
from proxikit._base.result import Result, result
from proxikit._models.cosa.table import FlaggedTable
from proxikit._models.cosa.targets import Targets, read_targets
from proxikit._plots.cosa import draw_iterations

_ITERATION_COLUMNS = ["Wchange", "iit", "oit", "it", "eta", "critrb", "crit", "MSD"]

FORMULAS_DOC = """
    Object i has weights w(i, k) on the attributes k, which sum to 1. They are

        w(i, k) ∝ exp(-s(i, k) / λ),

    where s(i, k) is the median distance on attribute k from i to its nearest neighbours, or the
    mean for a categorical one. This minimises Σ w s + λ Σ w log w. With t = max(w(i, k), w(j, k)),
    S = Σₖ t and the distance d of objects i and j on attribute k, their dissimilarity is

        D(i, j) = -η S log(Σₖ t exp(-d / η) / S),

    times P / V if they share only V of the P attributes. Weights and dissimilarities are updated in
    turn while η grows, so that D moves from the pair's least d toward the weighted sum Σₖ t d.
"""


@result
class Cosa(Result):
    """Dissimilarities of N objects, each with its own weights on P attributes.

    Attributes
    ----------
    D : Dist
        The dissimilarities.
    W : table of shape (N, P)
        The weights. Each row sums to 1.
    tunpar : mapping
        The settings, the last eta (`homotopy`), the number of iterations (`totit`), and the
        criterion on the neighbours' mean (`crit`) and median (`critrb`) distances. As in R, those
        that come from the last iteration are 0 if there was none.
    iterations : DataFrame
        For each iteration: the change of the weights (`Wchange`), its inner, outer and overall
        number (`iit`, `oit`, `it`), `eta`, `critrb`, `crit`, and `MSD` if that was asked for.
    converged : bool
        Whether the iterations stopped because the weights no longer changed. If not, the outer
        iterations ran out, which is usual: their number also sets the last eta.
    """

    D: Dist
    W: Matrix
    tunpar: dict[str, float]
    iterations: pd.DataFrame
    converged: bool

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the criterion and the change of the weights, by iteration."""
        steps = self.iterations
        return draw_iterations(steps["critrb"].to_numpy(), steps["Wchange"].to_numpy(), ax)

    def _heading(self) -> str:
        return "COSA dissimilarities of {} objects on {} attributes".format(*self.W.shape)

    def _summary(self) -> Mapping[str, Any]:
        steps = self.iterations
        ends = steps if len(steps) <= 4 else steps.iloc[[0, 1, -2, -1]]
        shown: dict[str, Any] = {
            name: self.tunpar[name] for name in ("lambda", "Knn", "crit", "critrb")
        }
        shown["stopped"] = "on settled weights" if self.converged else "at the last iteration"
        return {"D": self.D, **shown, "iterations": ends.set_index("it") if len(ends) else "none"}


@dataclass(frozen=True, eq=False)
class CosaModel:
    """COSA with all its settings, to be fitted to any table, such as a subsample.

    Scales, quantile targets and the default number of neighbours come from the table at hand.
    """

    target: Targets | None = None
    second_target: Targets | None = None
    quantiles: Numbers = (0.05, 0.95)
    neighbours: float | None = None
    penalty: float = 0.2
    #: Whether a pair combines its weights on "each" attribute, or takes one "whole" row of them.
    combine: str = "each"
    relax: float = 0.1
    tol: float = 1e-5
    max_inner_iter: int = 1
    max_iter: int = 100
    scaling: str = "robust"
    power: float = 1.0
    #: Record how far the dissimilarities are from their limit for large eta.
    track_limit: bool = False
    names: ArgumentNames = field(default_factory=ArgumentNames)

    def fit(self, table: FlaggedTable) -> Cosa:
        """Compute the objects' weights on the attributes, and their dissimilarities."""
        settings = self._iteration_settings(len(table.values))
        _check_coverage(table)
        attributes = self.scaled(table)
        fit = fit_cosa(attributes, **settings)
        if fit.incomparable:
            warn(
                f"{fit.incomparable} pairs of objects have no weighted attribute in common, "
                "because of missing values. They are given the largest dissimilarity of the others."
            )
        return _as_result(fit, table, settings, attributes.power)

    def scaled(self, table: FlaggedTable) -> Attributes:
        """Put the attributes and their targets on one scale."""
        names = self.names
        scaling: Any = option(self.scaling, names["scaling"], get_args(Scaling))
        return scale_attributes(
            table.values,
            categorical=table.categorical,
            targets=read_targets(table, self.target, self.second_target, self.quantiles, names),
            scaling=scaling,
            power=number(self.power, names["power"], above=0),
        )

    def _iteration_settings(self, size: int) -> dict[str, Any]:
        """Return the checked keywords of `fit_cosa`."""
        names = self.names
        penalty = number(self.penalty, names["penalty"], above=0)
        relax = number(self.relax, names["relax"], at_least=0)
        outer_steps = integer(self.max_iter, names["max_iter"], at_least=0)
        if not (penalty > 1e-300 and penalty * (1 + relax * outer_steps) < 1e300):
            raise ProxikitError(
                f"{names['penalty']} and {names['relax']} are too extreme to compute with. "
                "Try 0.2 and 0.1."
            )
        return {
            "neighbours": self._neighbour_count(size),
            "penalty": penalty,
            "per_attribute": option(self.combine, names["combine"], ("each", "whole")) == "each",
            "relax": relax,
            "tolerance": number(self.tol, names["tol"], at_least=0),
            "inner_steps": integer(self.max_inner_iter, names["max_inner_iter"], at_least=0),
            "outer_steps": outer_steps,
            "track_departure": flag(self.track_limit, names["track_limit"]),
        }

    def _neighbour_count(self, size: int) -> int:
        name, default = self.names["neighbours"], math.isqrt(size)
        given = default if self.neighbours is None else number(self.neighbours, name, at_least=1)
        if given >= size:
            raise ProxikitError(
                f"{name} must be less than the number of objects, {size}, but is "
                f"{self.neighbours}. The default is {default}."
            )
        return math.floor(given)


def _as_result(fit: CosaFit, table: FlaggedTable, settings: dict[str, Any], power: float) -> Cosa:
    iterations = pd.DataFrame(fit.history, columns=_ITERATION_COLUMNS)
    last = dict(zip(_ITERATION_COLUMNS, fit.history[-1] if fit.history else [0.0] * 8, strict=True))
    tunpar: dict[str, Any] = {
        "crit": last["crit"],
        "lambda": settings["penalty"],
        "homotopy": last["eta"],
        "critrb": last["critrb"],
        "Knn": settings["neighbours"],
        "noit": settings["outer_steps"],
        "totit": len(iterations),
        "maxinit": settings["inner_steps"],
        "pwr": power,
        "conv": settings["tolerance"],
        "relax": settings["relax"],
    }
    return Cosa(
        D=Dist(fit.distances, table.rows, "COSA"),
        W=labelled(fit.weights, table.rows, table.columns),
        tunpar=tunpar,
        iterations=iterations if settings["track_departure"] else iterations.drop(columns="MSD"),
        converged=fit.converged,
    )


def _check_coverage(table: FlaggedTable) -> None:
    """Warn of columns that say nothing, and refuse rows that the others say nothing about."""
    used = varies(table.values)
    if not used.any():
        raise ProxikitError("X has no attribute to cluster on: each is constant, empty or ignored.")
    wanted = True if table.flags is None else table.flags > 0
    if (constant := np.flatnonzero(wanted & ~used)).size:
        columns = table.column_listing(constant)
        warn(f"These columns of X are constant or empty, and are ignored: {columns}.")
    if (empty := np.flatnonzero((np.isnan(table.values) | ~used).all(axis=1))).size:
        raise ProxikitError(
            f"Row {place(table.rows, empty[0])} of X is missing on every attribute in use. "
            "Leave it out."
        )
