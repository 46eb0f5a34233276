"""Maps that follow external variables: `smacofConstraint`."""

from dataclasses import replace
from typing import Any, Literal, cast

import numpy as np

from proxikit._algorithms.scaling.transformations import KINDS, TIE_RULES, Scale
from proxikit._arguments.options import require_callable_with
from proxikit._base.checks import integer, option
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, TableLike
from proxikit._base.random import global_stream
from proxikit._data.containers import as_frame
from proxikit._data.table import Table
from proxikit._models.scaling.constrained import (
    ConstrainedFit,
    ConstrainedStress,
    UserConstraint,
    check_external,
    is_pattern,
)
from proxikit._models.scaling.problem import ScalingProblem, check_problem, check_start
from proxikit._models.scaling.settings import (
    TIES_DOC,
    Level,
    StartLike,
    TieRule,
    check_scale,
    check_solver,
)
from proxikit.smacof._smacof import _require_no_modulus


@fills(ties=TIES_DOC)
@cites("De Leeuw 1980", "Mair 2022")
def smacofConstraint(
    delta: DistLike,
    constraint: Literal["unrestricted", "linear", "diagonal", "unique"]
    | UserConstraint = "unrestricted",
    external: TableLike | None = None,
    ndim: int = 2,
    type: Level = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = None,
    ties: TieRule = "primary",
    verbose: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_intKnots: int = 4,
    spline_degree: int = 2,
    constraint_type: Literal["ratio", "interval", "ordinal", "spline", "mspline"] = "ratio",
    constraint_ties: TieRule = "primary",
    constraint_spline_intKnots: int = 2,
    constraint_spline_degree: int = 2,
) -> ConstrainedFit:
    """Scale objects with coordinates that are made of what else is known about them.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. Missing ones are left out of the fit.
    constraint : {"unrestricted", "linear", "diagonal", "unique"} or callable
        With the first two, each dimension is a combination of the external variables. With
        "diagonal", it is one of them. "unique" needs none, and gives each object a dimension of its
        own beside the common ones. A function `f(x, v, external)` gets points and the Laplacian of
        the weights, and returns the admissible points that are nearest in that metric.
    external : array-like of shape (N, q), or list
        The external variables, paired with the objects by label. Missing values are estimated.
        `["simplex", q]` and `["circumplex", q, k1, k2]` make q variables for objects that stand
        in a line or a ring, in the order of `delta`.
    ndim : int, default 2
        The number of dimensions: at most q, and exactly q for "diagonal".
    type : {"ratio", "interval", "ordinal", "mspline"}, default "ratio"
        How the dissimilarities may be transformed: by a factor, a line, any rising function, or
        a rising spline that is 0 at the least of them.
    weightmat : Dist or array-like of shape (N, N), optional
        A weight for each pair, paired with the objects by label.
    init : array-like of shape (N, ndim) or "torgerson", optional
        The start, paired by label. By default it is random, as in R, though the `conf` of an
        unconstrained fit is usually much better. That is the default where the external variables
        are fitted to the start: for a `constraint_type` that is not linear, or missing values.
    $ties
    verbose : bool, default False
        Print the loss after each iteration.
    modulus : int, default 1
        Only 1: the transformation is updated in every iteration.
    itmax : int, default 1000
        The most iterations.
    eps : float, default 1e-6
        The fit ends when an iteration lowers the squared stress by less than this.
    spline_intKnots, spline_degree : int, default 4 and 2
        The number of interior knots and the degree for "mspline".
    constraint_type : {"ratio", "interval", "ordinal", "spline", "mspline"}, default "ratio"
        How the external variables may be transformed. "spline" need not be monotone.
    constraint_ties, constraint_spline_intKnots, constraint_spline_degree
        The same as `ties`, `spline_intKnots` and `spline_degree`, for the external variables.

    Returns
    -------
    ConstrainedFit

    See Also
    --------
    mds : The fit without a constraint, for a start and for a stress to compare with.
    biplotmds : Relates external variables to a map after it is made.

    Notes
    -----
    The loss is that of `mds`, for the points X = ZC. After each Guttman transform X̄, C minimises
    tr (X̄ - ZC)ᵀ V (X̄ - ZC). As in R, the external variables are transformed once, to fit the
    start, and Z then stays as it is.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> corners = [[0, 0], [1, 0], [0, 1], [1, 1]]
    >>> fit = smacof.smacofConstraint(Dist([3, 4, 5, 5, 4, 3]), "diagonal", corners, init=corners)
    >>> round(float(fit.C[0, 0] / fit.C[1, 1]), 2)
    0.75
    """
    problem = check_problem(delta, weightmat, ndim)
    _require_no_modulus(modulus)
    kind = _check_constraint(constraint, init)
    table = None if external is None else check_external(external, problem.delta)
    external_scale: Scale | None = Scale(
        option(constraint_type, "constraint_type", (*KINDS, "spline")),
        option(constraint_ties, "constraint_ties", TIE_RULES),
        integer(constraint_spline_degree, "constraint_spline_degree", at_least=1, at_most=20),
        integer(constraint_spline_intKnots, "constraint_spline_intKnots", at_least=0, at_most=100),
    )
    if kind in ("linear", "diagonal"):
        table = _match_dimensions(problem, table, kind == "diagonal", is_pattern(external))
    if kind not in ("linear", "diagonal") or is_pattern(external):
        if constraint_type != "ratio":
            raise ProxikitError(
                "constraint_type transforms a table of external variables, under the constraint "
                '"unrestricted" or "diagonal". Omit it here.'
            )
        external_scale = None
    problem = _with_start(problem, init, kind == "unique")
    model = ConstrainedStress(
        check_solver(itmax, eps, verbose, None, {"tol": "eps"}),
        check_scale(type, ties, spline_degree, spline_intKnots),
        kind,
        table,
        external_scale,
    )
    return cast(ConstrainedFit, model.fit(problem, global_stream()))


def _check_constraint(constraint: Any, init: Any) -> str | UserConstraint:
    if not callable(constraint):
        kind = option(constraint, "constraint", ("unrestricted", "linear", "diagonal", "unique"))
        return "linear" if kind == "unrestricted" else kind
    require_callable_with(constraint, "constraint", 3, {}, "points, a Laplacian and external")
    if init is None:
        raise ProxikitError("A function as constraint needs init, such as mds(delta).conf.")
    return constraint


def _match_dimensions(
    problem: ScalingProblem, table: Table | None, diagonal: bool, pattern: bool
) -> Table:
    """Hold `ndim` to the number of variables. Of a pattern, only those that vary count."""
    if table is None:
        raise ProxikitError("This constraint needs external, a table with a row for each object.")
    if diagonal and pattern:
        table = replace(table, values=table.values[:, np.ptp(table.values, axis=0) > 0])
    if (count := table.values.shape[1]) < problem.ndim or (diagonal and count > problem.ndim):
        raise ProxikitError(
            f"ndim is {problem.ndim}, but external has {count} variables, and must have "
            f"{'one' if diagonal else 'at least one'} for each dimension. Set ndim={count}."
        )
    return table


def _with_start(problem: ScalingProblem, init: Any, unique: bool) -> ScalingProblem:
    """Check the start. That of the uniqueness model may include the objects' own dimensions."""
    if init is None:
        return problem
    if isinstance(init, str):
        named = problem.starting_at(check_start(init, problem))
        return named if named.start else named.starting_at(named.starting_points(global_stream()))
    whole = problem.ndim + len(problem.delta)
    is_whole = unique and as_frame(init, "init").shape[1] == whole
    return problem.starting_at(
        check_start(init, replace(problem, ndim=whole) if is_whole else problem)
    )
