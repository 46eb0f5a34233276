"""`uniscale`, `symdecomp`, `driftVectors` and `fitCircle`."""

import numpy as np

from proxikit._algorithms.scaling.circle import pratt_circle
from proxikit._arguments.options import is_verbose
from proxikit._base.checks import numbers
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Numbers, TableLike
from proxikit._base.random import global_stream
from proxikit._base.result import Result, result
from proxikit._data.alignment import aligned
from proxikit._data.vectors import row_labels
from proxikit._models.scaling.asymmetry import (
    DriftFit,
    SymmetryParts,
    read_asymmetric,
    split_by_symmetry,
    with_drift,
)
from proxikit._models.scaling.least_squares import KruskalStress
from proxikit._models.scaling.line import LineFit, scale_on_line
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import Level, StartLike, TieRule, check_scale, check_solver
from proxikit.smacof._smacof import _require_no_modulus


@cites("Mair 2015")
def uniscale(delta: DistLike, weightmat: DistLike | None = None, verbose: bool = True) -> LineFit:
    """Place a few objects on a line with the least possible stress, by trying every order.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities of at most 13 objects. Missing ones are left out of the fit.
    weightmat : Dist or array-like of shape (N, N), optional
        A weight for each pair, paired with the objects by label.
    verbose : bool, default True
        Print how many orders have been tried.

    Returns
    -------
    LineFit

    See Also
    --------
    mds : Takes any number of objects, but on a line it often ends in a local minimum.

    Notes
    -----
    The loss is Σ w (δ - |x_i - x_j|)², with δ scaled to Σ w δ² = N(N - 1)/2. For a given order of
    the objects it is least at x = V⁺u, where u_i = Σ_j w δ sign(rank_i - rank_j). There are N!
    orders, so 10 objects take under a second, and 13 over a thousand times as long.

    Examples
    --------
    >>> from proxikit import smacof, stats
    >>> fit = smacof.uniscale(stats.dist([[1], [7], [2], [4]]), verbose=False)
    >>> fit.conf.argsort() + 1, round(fit.stress, 9)
    (array([1, 3, 4, 2]), 0.0)
    """
    return scale_on_line(check_problem(delta, weightmat, 1), is_verbose(verbose))


@cites("Borg 2005")
def symdecomp(P: TableLike) -> SymmetryParts:
    """Split a square matrix into a symmetric and a skew-symmetric part.

    Parameters
    ----------
    P : array-like of shape (N, N)
        The proximities. Labelled columns are paired with the rows by label.

    Returns
    -------
    SymmetryParts

    See Also
    --------
    driftVectors : Draws both parts in one map.

    Notes
    -----
    M = (P + Pᵀ)/2 and N = (P - Pᵀ)/2. They are orthogonal, so their sums of squares add to P's.

    Examples
    --------
    >>> from proxikit import smacof
    >>> smacof.symdecomp([[0, 5], [1, 0]]).N
    array([[ 0.,  2.],
           [-2.,  0.]])
    """
    return split_by_symmetry(*read_asymmetric(P, "P"))


@cites("Borg 2005")
def driftVectors(
    data: TableLike,
    type: Level = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    verbose: bool = False,
    relax: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> DriftFit:
    """Map asymmetric dissimilarities in a plane, with an arrow for each object's asymmetry.

    Parameters
    ----------
    data : array-like of shape (N, N)
        The dissimilarity from each row to each column. A pair is left out if either is missing.
    type, weightmat, init, ties, verbose, relax, modulus, itmax, eps, spline_degree, spline_intKnots
        As in `mds`, which maps the symmetric part.

    Returns
    -------
    DriftFit

    See Also
    --------
    symdecomp : The two parts themselves.

    Notes
    -----
    With the symmetric part M, and u_ij the unit vector from point i to point j, the arrow of i is

        mean over j of u_ij (δ_ji - δ_ij)/2, times √N / mean(M).

    It points towards the objects that i is closer to than they are to it. R's arrows have these
    lengths, but R swaps their coordinates and drops a sign, so that all of them point downwards.

    Examples
    --------
    >>> from proxikit import smacof
    >>> fit = smacof.driftVectors([[0, 2, 4], [4, 0, 5], [4, 5, 0]])
    >>> round(fit.stress, 9), fit.driftcoor.shape
    (0.0, (3, 2))
    """
    square, labels = read_asymmetric(data, "data")
    if len(square) < 3:
        raise ProxikitError(f"data needs at least 3 objects, but has {len(square)}.")
    parts = split_by_symmetry(square, labels)
    symmetric = Dist(to_condensed(np.asarray(parts.M)), labels)
    problem = check_problem(symmetric, weightmat, 2, init, {"delta": "data"})
    _require_no_modulus(modulus)
    model = KruskalStress(
        check_solver(itmax, eps, verbose, None, {"tol": "eps"}),
        check_scale(type, ties, spline_degree, spline_intKnots),
        relax,
    )
    return with_drift(model.fit(problem, global_stream()), parts)


@result
class CircleFit(Result):
    """A circle through points.

    Attributes
    ----------
    cx, cy : float
        The centre.
    radius : float
        The radius.
    """

    cx: float
    cy: float
    radius: float

    @property
    def pratt_radius(self) -> float:
        """The same as `radius`."""
        return self.radius


@cites("Pratt 1987")
def fitCircle(x: Numbers, y: Numbers) -> CircleFit:
    """Fit a circle to points in a plane, by Pratt's method.

    Parameters
    ----------
    x, y : array-like of shape (N,)
        The coordinates of at least three points. Two Series are paired by label.

    Returns
    -------
    CircleFit

    See Also
    --------
    smacofSphere : Makes a map whose points lie on a circle.

    Notes
    -----
    The circle a(x² + y²) + bx + cy + d = 0 minimises the sum of squares of its left side, subject
    to b² + c² - 4ad = 1.

    Examples
    --------
    >>> from proxikit import smacof
    >>> circle = smacof.fitCircle([6, 1, -4, 1], [2, 7, 2, -3])
    >>> round(circle.cx, 9), round(circle.cy, 9), round(circle.radius, 9)
    (1.0, 2.0, 5.0)
    """
    y = aligned(y, "y", row_labels(x))
    across, up = numbers(x, "x"), numbers(y, "y")
    if len(across) != len(up) or len(up) < 3:
        raise ProxikitError(
            f"x and y must be the coordinates of 3 or more points, but have {len(across)} and "
            f"{len(up)} values."
        )
    if (circle := pratt_circle(np.column_stack([across, up]))) is None:
        raise ProxikitError("The points lie on a straight line, so no circle fits them.")
    (cx, cy), radius = circle
    return CircleFit(float(cx), float(cy), radius)
