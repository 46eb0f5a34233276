"""Maps of rectangular tables: `unfolding` and `vmu`."""

from collections.abc import Sequence
from typing import Any, Literal

from proxikit._base.checks import flag, integer, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._data.alignment import aligned
from proxikit._data.table import numeric_table
from proxikit._models.scaling.settings import Level, check_scale, check_solver
from proxikit._models.scaling.unfolding import PenalisedUnfolding, UnfoldingFit
from proxikit._models.scaling.unfolding_problem import SIDES, check_unfolding_problem
from proxikit._models.scaling.vector_model import VectorModelFit, fit_vector_model


@cites("Busing 2005", "Mair 2022")
def smacofRect(
    delta: TableLike,
    ndim: int = 2,
    type: Level = "ratio",
    conditionality: Literal["unconditional", "matrix", "row"] = "unconditional",
    lambda_: float = 0.5,
    omega: float = 1,
    circle: Literal["none", "row", "column"] = "none",
    weightmat: TableLike | None = None,
    init: Sequence[TableLike] | None = None,
    fixed: Literal["none", "row", "column"] = "none",
    fixed_coord: TableLike | None = None,
    ties: Literal["primary", "secondary"] = "primary",
    verbose: bool = False,
    relax: bool = True,
    itmax: int = 10000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
    parallelize: bool = False,
) -> UnfoldingFit:
    """Place judges and the objects that they rank in one map, each near those they prefer.

    Parameters
    ----------
    delta : array-like of shape (n, m)
        Dissimilarities between rows and columns, such as ranks: a small value is a strong
        preference. Missing ones are left out of the fit.
    ndim : int, default 2
        The number of dimensions.
    type : {"ratio", "interval", "ordinal", "mspline"}, default "ratio"
        How the dissimilarities may be transformed: not at all, by a line, by any rising function,
        or by a rising spline.
    conditionality : {"unconditional", "matrix", "row"}, default "unconditional"
        "row" gives each row its own transformation, so that values are compared only within rows.
        The other two mean one transformation for the whole table.
    lambda_ : float, default 0.5
        The power of the stress in the loss, up to 1. A smaller one strengthens the penalty.
    omega : float, default 1
        The weight of the penalty on disparities that vary little.
    circle : {"none", "row", "column"}, default "none"
        Keep the points of this side on a circle, or a sphere, round the origin.
    weightmat : array-like of shape (n, m), optional
        A weight for each cell. Labelled rows and columns are paired with `delta`'s by label.
    init : pair of array-like, of shape (n, ndim) and (m, ndim), optional
        The starting points of the rows and of the columns, paired by label. By default they come
        from a singular value decomposition.
    fixed : {"none", "row", "column"}, default "none"
        Keep the points of this side at `fixed_coord`, times a factor.
    fixed_coord : array-like of shape (n, ndim) or (m, ndim), optional
        The fixed points, paired by label.
    ties : {"primary", "secondary"}, default "primary"
        In an ordinal fit, tied dissimilarities may part, or stay tied.
    verbose : bool, default False
        Print the loss after each iteration.
    relax : bool, default True
        Double the steps after the first 100 iterations, unless there is a circle.
    itmax : int, default 10000
        The most iterations.
    eps : float, default 1e-6
        The fit ends when an iteration lowers the loss by less than this share.
    spline_degree, spline_intKnots : int, default 2
        The degree and the number of interior knots for "mspline".
    parallelize : bool, default False
        Share the rows of a large ordinal fit among threads. The result is the same.

    Returns
    -------
    UnfoldingFit

    See Also
    --------
    vmu : Represents each row by a direction, and not by an ideal point.
    permtest : Whether the stress is lower than that of shuffled tables.

    Notes
    -----
    Plain stress is least when a transformation makes all disparities d̂ equal. The loss is therefore
    the root of

        (Σ w (d̂ - d)² / Σ w)^λ · Σ (1 + ω / v²),

    where v is the coefficient of variation of the disparities, and the last sum is over the rows,
    or has one term for the whole table. `unfolding` and `prefscal` are other names for this
    function.

    Examples
    --------
    >>> from proxikit import smacof
    >>> ranks = [[1, 2, 3, 4], [2, 1, 3, 4], [3, 2, 1, 4], [4, 3, 1, 2], [4, 3, 2, 1]]
    >>> fit = smacof.unfolding(ranks)
    >>> fit.confdist.argmin(axis=1) + 1  # Each judge is nearest to their first choice.
    array([1, 2, 3, 3, 4])
    """
    problem = check_unfolding_problem(delta, weightmat, ndim, init)
    fixed_side, fixed_points = _side(fixed, "fixed"), None
    if fixed_side is None and fixed_coord is not None:
        raise ProxikitError(
            'fixed_coord needs to know whose points it holds. Add fixed="row" or fixed="column".'
        )
    circle_side = _side(circle, "circle")
    if fixed_side is not None:
        if circle_side == fixed_side:
            raise ProxikitError(
                f"The {SIDES[fixed_side]}s are fixed, so circle cannot move them. Omit circle."
            )
        if fixed_coord is None:
            raise ProxikitError(f"fixed needs fixed_coord, a point for each {SIDES[fixed_side]}.")
        fixed_points = problem.check_points(fixed_coord, "fixed_coord", fixed_side)
    partition = option(conditionality, "conditionality", ("unconditional", "matrix", "row"))
    ties_rule = option(ties, "ties", ("primary", "secondary"))
    model = PenalisedUnfolding(
        check_solver(itmax, eps, verbose, None, {"tol": "eps"}),
        check_scale(type, ties_rule, spline_degree, spline_intKnots),
        by_row=partition == "row",
        stress_power=number(lambda_, "lambda_", above=0),
        penalty_weight=number(omega, "omega", at_least=0),
        circle_side=circle_side,
        fixed_side=fixed_side,
        fixed_points=fixed_points,
        relax=flag(relax, "relax"),
        threads=flag(parallelize, "parallelize"),
    )
    return model.fit(problem)


unfolding = prefscal = smacofRect


def _side(value: Any, name: str) -> int | None:
    chosen = option(value, name, ("none", *SIDES))
    return None if chosen == "none" else SIDES.index(chosen)


@cites("Tucker 1960", "Borg 2005")
def vmu(
    delta: TableLike,
    ndim: int = 2,
    center: bool = True,
    scale: bool = False,
    col_coord: TableLike | None = None,
) -> VectorModelFit:
    """Place objects as points, and each judge as the direction in which their ratings rise.

    Parameters
    ----------
    delta : array-like of shape (n, m)
        Ratings or preferences: a row for each judge, and a column for each object.
    ndim : int, default 2
        The number of dimensions.
    center : bool, default True
        Subtract each row's mean.
    scale : bool, default False
        Then divide each row by its root mean square, which is taken over m - 1.
    col_coord : array-like of shape (m, ndim), optional
        Fixed points for the objects. Labelled rows are paired with `delta`'s columns by label.

    Returns
    -------
    VectorModelFit

    See Also
    --------
    unfolding : Represents each judge by an ideal point.

    Notes
    -----
    With the singular value decomposition P = UΛVᵀ of the prepared table, the points are √(m - 1) V
    and the vectors UΛ / √(m - 1). With fixed points, the vectors are the coefficients of each row's
    regression on them, over √(m - 1), and `VAF` is the squared correlation of table and fit.

    Examples
    --------
    >>> from proxikit import smacof
    >>> round(smacof.vmu([[1, 2, 3, 4], [4, 3, 2, 1], [1, 4, 4, 1]]).VAF, 9)
    1.0
    """
    table = numeric_table(delta, "delta")
    rows, columns = table.values.shape
    if columns < 2:
        raise ProxikitError("delta needs at least 2 columns, one for each object that is judged.")
    most = min(rows, columns) if col_coord is None else columns
    ndim, points = integer(ndim, "ndim", at_least=1, at_most=most), None
    if col_coord is not None:
        col_coord = aligned(col_coord, "col_coord", table.columns)
        points = numeric_table(col_coord, "col_coord").values.copy()
        if points.shape != (columns, ndim):
            raise ProxikitError(
                f"col_coord must have a row for each column of delta and a column for each "
                f"dimension, {columns} × {ndim}, but is {points.shape[0]} × {points.shape[1]}."
            )
    return fit_vector_model(table, ndim, flag(center, "center"), flag(scale, "scale"), points)
