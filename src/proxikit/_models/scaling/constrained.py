"""Scaling with a configuration that external variables, or a function, constrain."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling import constraints
from proxikit._algorithms.scaling.majorization import laplacian
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.checks import integer, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.labels import Matrix, labelled, place
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.table import Table, numeric_table
from proxikit._models.scaling.building import build_fit
from proxikit._models.scaling.least_squares import KruskalStress
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._models.scaling.reporting import report_ending, transformation_code
from proxikit._models.scaling.results import ScalingFit, dimension_names
from proxikit._models.scaling.settings import METRIC_LEVELS, Solver

#: Maps points, the Laplacian of the weights and the external variables to admissible points.
UserConstraint = Callable[[Floats, Floats, Any], Any]
_TITLE = "SMACOF constraint"


@result
class ConstrainedFit(ScalingFit):
    """A `ScalingFit` whose points obey a constraint.

    As in R, `confdist` is scaled to the length of `dhat`, and under the constraint "unique" `conf`
    has a column for each object after its `ndim` common ones.

    Attributes
    ----------
    external : ndarray or DataFrame of shape (N, q), or None
        The external variables after their transformation, Z.
    C : ndarray or DataFrame of shape (q, ndim), or None
        The coefficients of `conf` = ZC. As in R, unrestricted ones are those of the iteration
        before the last. None under the constraint "unique" or a function.
    """

    external: Matrix | None
    C: Matrix | None

    @property
    def extvars(self) -> list[dict[str, Any]] | None:
        """For each external variable: centred, `x`; its 1-based order, `iord`; R's name of its
        transformation, `trans`; transformed, `final`; and its coefficients, `c`.
        """  # noqa: D205
        if self.C is None or (scale := self._model.external_scale) is None:
            return None
        columns = (self._model.external.values.T, np.asarray(self.external).T, np.asarray(self.C))
        return [
            {
                "x": given - np.nanmean(given),
                "iord": np.argsort(given, kind="stable") + 1,
                "trans": transformation_code(scale),
                "final": final,
                "c": coefficients,
            }
            for given, final, coefficients in zip(*columns, strict=True)
        ]

    def summary(self) -> pd.DataFrame:
        """Return each object's coordinates and its share of the stress, in percent."""
        return ScalingFit.summary(replace(self, ndim=self.conf.shape[1]))


@dataclass(frozen=True, eq=False)
class ConstrainedStress(ScalingModel):
    """Kruskal's stress under a constraint. Without a given start, it mostly draws a normal one."""

    solver: Solver
    scale: Scale
    #: "linear", "diagonal", "unique" or a function.
    constraint: str | UserConstraint
    external: Table | None
    #: How the external variables are transformed, or None to take them as they are.
    external_scale: Scale | None

    @property
    def transforms_to_start(self) -> bool:
        """Whether the start shapes the external variables, as a random one must not."""
        if self.external is None or self.external_scale is None:
            return False
        is_linear = self.external_scale.kind in METRIC_LEVELS
        return not is_linear or bool(np.isnan(self.external.values).any())

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        size, labels = len(problem.delta), problem.delta.labels
        if self.external is not None and len(self.external.values) != size:
            raise ProxikitError("A constrained fit cannot be repeated on other objects.")
        start, metric = self._start(problem, stream), laplacian(problem.weights)
        external, coefficients = self._external(start), None
        if callable(self.constraint):
            project = _checked_projection(self.constraint, metric, external)
        elif self.constraint == "unique" or external is None:
            project = constraints.with_unique_dimensions(metric)
        else:
            is_linear = self.constraint == "linear"
            of = constraints.linear_coefficients if is_linear else constraints.diagonal_coefficients
            coefficients = of(external, metric)
            project = lambda points: external @ coefficients(points)  # noqa: E731
        solution, previous, ending = constraints.fit_constrained(
            problem.delta.values,
            problem.weights,
            start,
            self.solver.stopping,
            scale=self.scale,
            project=project,
        )
        report_ending(ending, _TITLE)
        names = None if self.external is None else self.external.columns
        weights = None
        if coefficients is not None:
            weights = coefficients(previous if self.constraint == "linear" else solution.points)
            weights = labelled(weights, names, names and dimension_names(problem.ndim))
        distances = solution.distances / np.sqrt(np.mean(problem.weights * solution.distances**2))
        fit = build_fit(
            solution._replace(
                distances=distances, converged=True, r_iterations=ending.r_iterations
            ),
            problem.delta,
            model=_TITLE,
            cls=ConstrainedFit,
            type=self.scale.kind,
            external=None if external is None else labelled(external, labels, names),
            C=weights,
        )
        return replace(fit, converged=ending.converged, ndim=problem.ndim)

    def _start(self, problem: ScalingProblem, stream: RandomStream) -> Floats:
        size, start = len(problem.delta), problem.start
        if not isinstance(start, np.ndarray):  # Even if unused, it keeps later draws as in R.
            start = stream.normal(size * problem.ndim).reshape(problem.ndim, size).T
        if problem.start is None and self.transforms_to_start:
            with held_warnings():  # A start need not converge.
                return KruskalStress(Solver(1000, 1e-6)).place(problem, stream).points
        if self.constraint == "unique" and start.shape[1] == problem.ndim:
            return np.hstack([start, np.eye(size)])
        return start.copy()

    def _external(self, start: Floats) -> Floats | None:
        if self.external is None:
            return None
        if self.constraint == "unique":  # It has no use for them. R reports them centred.
            return np.nan_to_num(self.external.values - np.nanmean(self.external.values, axis=0))
        if self.external_scale is None:
            return self.external.values.copy()
        scaled = constraints.scaled_externals(
            self.external.values,
            start,
            self.external_scale,
            diagonal=self.constraint == "diagonal",
            tolerance=self.solver.tol,
        )
        if (flat := ~(np.ptp(scaled, axis=0) > 0)).any():
            raise ProxikitError(
                f"Column {place(self.external.columns, int(flat.argmax()))} of external became "
                "constant when it was transformed to fit the start. Leave it out, or give another "
                "start or another constraint_type."
            )
        return scaled


def _checked_projection(
    function: UserConstraint, metric: Floats, external: Floats | None
) -> constraints.Projection:
    def project(points: Floats) -> Floats:
        moved = numeric_table(function(points.copy(), metric, external), "What constraint returns")
        if moved.values.shape != points.shape:
            raise ProxikitError(
                f"constraint must return points of the shape that it is given, {points.shape}, "
                f"but returned {moved.values.shape}."
            )
        return moved.values

    return project


def is_pattern(external: Any) -> bool:
    """Tell whether `external` is R's list for a simplex or a circumplex."""
    return isinstance(external, list | tuple) and bool(external) and isinstance(external[0], str)


def check_external(external: Any, objects: Dist) -> Table:
    """Check external variables, paired with the objects by label, or build those of a pattern."""
    if is_pattern(external):
        return Table(_pattern(external, len(objects)), None, None)
    table = numeric_table(aligned(external, "external", objects.labels), "external", missing=True)
    if len(table.values) != len(objects):
        raise ProxikitError(
            f"external has {len(table.values)} rows, but there are {len(objects)} objects."
        )
    for index, column in enumerate(table.values.T):
        if len(np.unique(column[~np.isnan(column)])) < 2:
            raise ProxikitError(
                f"Column {place(table.columns, index)} of external does not vary. Leave it out."
            )
    return replace(table, values=table.values.copy())


def _pattern(external: Any, size: int) -> Floats:
    kind = option(external[0], "The first entry of external", ("simplex", "circumplex"))
    if len(external) != (2 if kind == "simplex" else 4):
        raise ProxikitError('A pattern is ["simplex", q] or ["circumplex", q, k1, k2].')
    count = integer(external[1], f"The dimension of the {kind}", at_least=2, at_most=size - 1)
    if kind == "simplex":
        return constraints.simplex(size, count)
    nearest = integer(external[2], "k1 of the circumplex", at_least=0, at_most=size - 1)
    farthest = integer(external[3], "k2 of the circumplex", at_least=nearest + 1)
    pattern = constraints.circumplex(size, count, nearest, farthest)
    if not np.ptp(pattern, axis=0).any():
        raise ProxikitError("This circumplex takes in all objects alike. Raise k1, or lower k2.")
    return pattern
