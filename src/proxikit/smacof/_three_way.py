"""Maps of several matrices at once: `smacofIndDiff`, `indscal` and `idioscal`."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from proxikit._base.checks import option
from proxikit._base.docstrings import cites, fills
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.settings import (
    TIES_DOC,
    Level,
    StartLike,
    TieRule,
    check_scale,
    check_solver,
)
from proxikit._models.scaling.three_way import IndividualDifferences, ThreeWayFit
from proxikit._models.scaling.three_way_problem import check_three_way_problem
from proxikit.smacof._smacof import _require_no_modulus

#: A matrix for each subject, or one matrix.
Matrices: TypeAlias = Sequence[DistLike] | Mapping[Any, DistLike] | DistLike


@fills(ties=TIES_DOC)
@cites("De Leeuw 2009")
def smacofIndDiff(
    delta: Matrices,
    ndim: int = 2,
    type: Level = "ratio",
    constraint: Literal["indscal", "idioscal", "identity"] = "indscal",
    weightmat: Matrices | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    verbose: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> ThreeWayFit:
    """Find one map for several subjects' dissimilarities, and how each subject weights it.

    Parameters
    ----------
    delta : list or dict of Dist or of square tables, or a 3-D array
        A matrix of dissimilarities for each subject, paired with each other by label. Missing ones
        are left out of the fit. The keys of a dict name the subjects in the result.
    ndim : int, default 2
        The number of dimensions.
    type : {"ratio", "interval", "ordinal", "mspline"}, default "ratio"
        How each subject's dissimilarities may be transformed: by a factor, a line, any rising
        function, or a rising spline that is 0 at the least of them.
    constraint : {"indscal", "idioscal", "identity"}, default "indscal"
        A subject may stretch the dimensions, or first rotate and then stretch them, or neither.
    weightmat : Dist or square table, or a list or dict of them, optional
        A weight for each pair: for all subjects, or for each. Paired by label.
    init : {"torgerson", "random"} or array-like of shape (N, ndim), default "torgerson"
        The starting group space, by default the classical scaling of the summed matrices.
    $ties
    verbose : bool, default False
        Print the loss after each iteration.
    modulus : int, default 1
        Only 1: the transformations are updated in every iteration.
    itmax : int, default 1000
        The most iterations.
    eps : float, default 1e-6
        The fit ends when an iteration lowers the sum of squared residuals by less than this.
    spline_degree, spline_intKnots : int, default 2
        The degree and the number of interior knots for "mspline".

    Returns
    -------
    ThreeWayFit

    See Also
    --------
    indscal, idioscal : The same, with the constraint in the name.
    confEllipse, biplotmds : How firm the group space is, and what its dimensions mean.

    Notes
    -----
    Subject k has the points G C_k, where G is the group space. The loss is

        Σ_k Σ w (d̂_k - d(G C_k))²,

    with each subject's disparities scaled to Σ w d̂² = N(N - 1)/2, so that all subjects count
    alike. `stress` is the root of the loss over K N(N - 1)/2.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> rectangles = [Dist([3, 4, 5, 5, 4, 3]), Dist([5, 12, 13, 13, 12, 5])]
    >>> round(smacof.smacofIndDiff(rectangles).stress, 3)
    0.0
    >>> round(smacof.smacofIndDiff(rectangles, constraint="identity").stress, 3)
    0.088
    """
    problem = check_three_way_problem(delta, weightmat, ndim, init)
    _require_no_modulus(modulus)
    form = option(constraint, "constraint", ("indscal", "idioscal", "identity"))
    model = IndividualDifferences(
        check_solver(itmax, eps, verbose, None, {"tol": "eps"}),
        check_scale(type, ties, spline_degree, spline_intKnots),
        "diagonal" if form == "indscal" else form,
    )
    return model.fit(problem, global_stream())


@cites("De Leeuw 2009")
def indscal(
    delta: Matrices,
    ndim: int = 2,
    type: Level = "ratio",
    weightmat: Matrices | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    verbose: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> ThreeWayFit:
    """Find one map whose dimensions each subject stretches in their own way.

    Parameters
    ----------
    delta : list or dict of Dist or of square tables
        A matrix of dissimilarities for each subject.
    ndim, type, weightmat, init, ties, verbose, modulus, itmax, eps, spline_degree, spline_intKnots
        As in `smacofIndDiff`.

    Returns
    -------
    ThreeWayFit

    See Also
    --------
    smacofIndDiff : This function is that one with `constraint="indscal"`.
    idioscal : Lets each subject rotate the map too.

    Notes
    -----
    Subject k has the distances d² = Σ_s c_ks² (g_is - g_js)². Unlike those of other maps, the
    dimensions cannot be rotated without changing the fit.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> fit = smacof.indscal([Dist([3, 4, 5, 5, 4, 3]), Dist([5, 12, 13, 13, 12, 5])])
    >>> fit.subject_weights.round(1)
        D1   D2
    1  0.9  1.3
    2  1.0  0.9
    """
    return smacofIndDiff(constraint="indscal", **locals())


@cites("De Leeuw 2009")
def idioscal(
    delta: Matrices,
    ndim: int = 2,
    type: Level = "ratio",
    weightmat: Matrices | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    verbose: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> ThreeWayFit:
    """Find one map that each subject rotates and stretches in their own way.

    Parameters
    ----------
    delta : list or dict of Dist or of square tables
        A matrix of dissimilarities for each subject.
    ndim, type, weightmat, init, ties, verbose, modulus, itmax, eps, spline_degree, spline_intKnots
        As in `smacofIndDiff`.

    Returns
    -------
    ThreeWayFit

    See Also
    --------
    smacofIndDiff : This function is that one with `constraint="idioscal"`.
    indscal : Keeps the same dimensions for all subjects.

    Notes
    -----
    Subject k has the distances d² = (g_i - g_j)ᵀ C_k C_kᵀ (g_i - g_j), with any matrix C_k.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> fit = smacof.idioscal([Dist([3, 4, 5, 5, 4, 3]), Dist([5, 12, 13, 13, 12, 5])])
    >>> round(fit.stress, 3), fit.cweights[0].shape
    (0.0, (2, 2))
    """
    return smacofIndDiff(constraint="idioscal", **locals())
