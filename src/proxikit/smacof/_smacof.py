"""Classical scaling, SMACOF and spherical SMACOF."""

from typing import Literal, cast

from proxikit._algorithms.scaling.fits import classical_start
from proxikit._arguments.options import is_verbose
from proxikit._base.checks import flag, integer
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, TableLike
from proxikit._base.labels import Matrix
from proxikit._base.random import global_stream
from proxikit._data.containers import as_frame
from proxikit._models.resampling.starts import LocalMinima, compare_minima, fit_from_each
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.least_squares import (
    FixedConfiguration,
    KruskalStress,
    SphereFit,
    SphericalStress,
)
from proxikit._models.scaling.problem import check_problem, random_points, read_dissimilarities
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import (
    TIES_DOC,
    Level,
    SolverName,
    StartLike,
    TieRule,
    check_scale,
    check_solver,
)

_NAMES = ArgumentNames(tol="eps")


@cites("Torgerson 1952", "Borg 2005")
def torgerson(delta: DistLike, p: int = 2) -> Matrix:
    """Place objects by classical scaling.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities.
    p : int
        The number of dimensions. One whose eigenvalue is not positive is a column of zeros.

    Returns
    -------
    ndarray or DataFrame of shape (N, p)

    See Also
    --------
    proxikit.stats.cmdscale : The same map, with eigenvalues and goodness of fit.
    smacofSym : Improves this map by least squares.

    Notes
    -----
    The coordinates are QΛ^½, for the leading eigenvalues Λ and eigenvectors Q of -½ JΔ²J. Here Δ²
    holds the squared dissimilarities and J centres rows and columns. The sign of each axis is
    arbitrary, so the map may mirror R's.

    Examples
    --------
    >>> from proxikit import smacof
    >>> abs(smacof.torgerson([[0, 1, 3], [1, 0, 2], [3, 2, 0]], p=1)).round(3).ravel()
    array([1.333, 0.333, 1.667])
    """
    delta = read_dissimilarities(delta, "delta", missing=False)
    p = integer(p, "p", at_least=1, at_most=len(delta))
    return configuration(classical_start(delta.values, p), delta.labels)


@fills(ties=TIES_DOC)
@cites("De Leeuw 2009", "Mair 2022", "Kruskal 1964")
def smacofSym(
    delta: DistLike,
    ndim: int = 2,
    type: Level = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    principal: bool = False,
    verbose: bool = False,
    relax: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> ScalingFit:
    """Place objects so that their distances fit the dissimilarities, in least squares.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. Missing ones are left out of the fit.
    ndim : int
        The number of dimensions.
    type : {"ratio", "interval", "ordinal", "mspline"}
        How the dissimilarities may be transformed: by a factor, a line, any rising function, or
        a rising spline.
    weightmat : Dist or array-like of shape (N, N), optional
        A weight for each pair. Labelled weights are paired with the objects by label.
    init : {"torgerson", "random"} or array-like of shape (N, ndim)
        The starting configuration. Labelled rows are paired with the objects by label.
    $ties
    principal : bool
        Rotate the result to its principal axes.
    verbose : bool
        Print the loss after each iteration.
    relax : bool
        Double each majorisation step.
    modulus : int
        Only 1: the transformation is updated in every iteration.
    itmax : int
        The most iterations.
    eps : float
        Majorisation ends when an iteration lowers the squared stress by less than this, and
        L-BFGS when 1,000 iterations at its pace would lower it by less than this share.
    spline_degree, spline_intKnots : int
        The degree and the number of interior knots for "mspline".
    solver : {"default", "majorization", "lbfgs"}
        R's majorisation, or a quasi-Newton method for the same loss. Relaxed steps, and those of
        the primal algorithm on a sphere, can stall. The default then carries on by L-BFGS if the
        stress is more than 5% above the minimum, and "majorization" does not.

    Returns
    -------
    ScalingFit

    See Also
    --------
    permtest, bootmds, jackmds, icExplore : Whether the map can be trusted.
    Procrustes : Turns one map to match another.
    proxikit.smacofx.powerStressMin : Fits powers of the distances and dissimilarities.

    Notes
    -----
    The loss is Σ w (d̂ - d)² over Σ w d̂², summed over the pairs, and `stress` is its square root.
    Here d are the distances in the map, and the disparities d̂ are the transformation of the
    dissimilarities that comes nearest to them, with Σ w d̂² = N(N - 1)/2. Each iteration takes the
    Guttman transform X ← V⁺B(X)X, and then fits the disparities again.

    As in R, only the lower triangle of a matrix is read. `mds` is another name for this function.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> tetrahedron = Dist([1, 1, 1, 1, 1, 1])
    >>> square = [[0, 0], [0, 1], [1, 0], [1, 1]]
    >>> round(smacof.smacofSym(tetrahedron, init=square).stress, 4)
    0.1691
    """
    problem = check_problem(delta, weightmat, ndim, init)
    _require_no_modulus(modulus)
    model = KruskalStress(
        check_solver(itmax, eps, verbose, solver, _NAMES),
        check_scale(type, ties, spline_degree, spline_intKnots),
        relax,
        principal,
    )
    return model.fit(problem, global_stream())


@cites("De Leeuw 2009")
def smacofSphere(
    delta: DistLike,
    ndim: int = 2,
    type: Level = "ratio",
    algorithm: Literal["dual", "primal"] = "dual",
    weightmat: DistLike | None = None,
    init: StartLike = "torgerson",
    ties: TieRule = "primary",
    verbose: bool = False,
    penalty: float = 100,
    relax: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> SphereFit:
    """Place objects on a circle or a sphere, in least squares.

    Parameters
    ----------
    delta, ndim, type, weightmat, init, ties, verbose, relax, modulus, itmax
        As in `smacofSym`.
    algorithm : {"dual", "primal"}
        "dual" penalises unequal radii, and its stress includes the penalty. "primal" keeps the
        radii exactly equal.
    penalty : float
        The weight of each radius in the dual algorithm.
    eps : float
        As in `smacofSym`, but majorisation applies it to the loss before normalising.
    spline_degree, spline_intKnots, solver
        As in `smacofSym`.

    Returns
    -------
    SphereFit

    See Also
    --------
    smacofSym : The same loss without the constraint.

    Notes
    -----
    The loss is that of `smacofSym`, under the constraint that all points are equally far from the
    origin. The dual algorithm adds `penalty` times Σ (r_i - r̄)² to it, for the points' radii r_i
    and their mean r̄.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> fit = smacof.smacofSphere(Dist([3, 4, 5]), algorithm="primal", solver="lbfgs")
    >>> (fit.confdist.values / fit.dummyvec).round(3)
    array([1.2, 1.6, 2. ])
    """
    problem = check_problem(delta, weightmat, ndim, init)
    _require_no_modulus(modulus)
    model = SphericalStress(
        check_solver(itmax, eps, verbose, solver, _NAMES),
        check_scale(type, ties, spline_degree, spline_intKnots),
        algorithm,
        penalty,
        relax,
    )
    return cast(SphereFit, model.fit(problem, global_stream()))


def _require_no_modulus(modulus: int) -> None:
    if integer(modulus, "modulus") != 1:
        raise ProxikitError("modulus must be 1. Other values are not built, and R ignores them.")


@cites("Mair 2022")
def stress0(
    delta: DistLike,
    init: TableLike,
    type: Level = "interval",
    weightmat: DistLike | None = None,
    ties: TieRule = "primary",
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> ScalingFit:
    """Compute the stress of a given configuration, without moving its points.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. Missing ones are left out.
    init : table of shape (N, ndim)
        The configuration, from a theory or from another method. Labelled rows are paired with the
        objects by label.
    type : {"interval", "ratio", "ordinal", "mspline"}, default "interval"
        How the dissimilarities may be transformed.
    weightmat, ties, spline_degree, spline_intKnots
        As in `smacofSym`.

    Returns
    -------
    ScalingFit
        Its `conf` is `init`, dilated.

    See Also
    --------
    smacofSym : Improves the configuration, if it is given as `init`.

    Notes
    -----
    The configuration is dilated to fit the normalised dissimilarities in least squares, the
    disparities are fitted to its distances once, and the loss is then that of `smacofSym`. As in R,
    the spline rises from 0.

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> round(smacof.stress0(Dist([3, 4, 5]), [[0, 0], [1, 0], [0, 1]], type="ratio").stress, 4)
    0.1001
    """
    ndim = as_frame(init, "init").shape[1]
    problem = check_problem(delta, weightmat, ndim, init, ArgumentNames(ndim="The width of init"))
    model = FixedConfiguration(check_scale(type, ties, spline_degree, spline_intKnots))
    return model.fit(problem, global_stream())


@cites("Borg 2017")
def icExplore(
    delta: DistLike,
    nrep: int = 100,
    returnfit: bool = False,
    ndim: int = 2,
    type: Level = "ratio",
    weightmat: DistLike | None = None,
    ties: TieRule = "primary",
    verbose: bool = False,
    relax: bool = False,
    modulus: int = 1,
    itmax: int = 1000,
    eps: float = 1e-6,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
) -> LocalMinima:
    """Run `smacofSym` from many random starts, and map how alike the solutions are.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities.
    nrep : int, default 100
        The number of starts, at least 3.
    returnfit : bool, default False
        Keep every fit.
    verbose : bool, default False
        Print each stress.
    ndim, type, weightmat, ties, relax, modulus, itmax, eps, spline_degree, spline_intKnots
        As in `smacofSym`.

    Returns
    -------
    LocalMinima

    See Also
    --------
    proxikit.smacofx.icExploreGen : The same for any fit.
    proxikit.smacofx.multistart : Returns the best fit.

    Notes
    -----
    The starts are uniform between 0 and 1. Two solutions have the dissimilarity √(1 - r), for the
    correlation r of their coordinates after `Procrustes`, and these are mapped by interval scaling.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> stats.set_seed(1)
    >>> minima = smacof.icExplore(stats.dist(datasets.load("iris").iloc[::15, :4]), nrep=5)
    >>> minima.stressvec.shape, minima.conf.shape
    ((5,), (5, 2))
    """
    problem, stream = check_problem(delta, weightmat, ndim), global_stream()
    _require_no_modulus(modulus)
    solver, keep = check_solver(itmax, eps, False, None, _NAMES), flag(returnfit, "returnfit")
    fits = fit_from_each(
        KruskalStress(solver, check_scale(type, ties, spline_degree, spline_intKnots), relax),
        problem,
        lambda _: random_points(stream, len(problem.delta), problem.ndim, low=0),
        integer(nrep, "nrep", at_least=3, at_most=10**4),
        stream,
        is_verbose(verbose),
    )
    return compare_minima(fits, solver.max_iter, keep, stream)
