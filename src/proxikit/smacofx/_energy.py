"""Box-Cox scaling and local scaling."""

from typing import Literal, cast

from proxikit._base.checks import flag, number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.energy import BoxCox, EnergyFit, LocalScaling
from proxikit._models.scaling.problem import ScalingProblem, check_problem
from proxikit._models.scaling.settings import SolverName, StartLike, check_scale, check_solver


@cites("Chen 2013")
def bcmds(
    delta: DistLike,
    mu: float = 1,
    lambda_: float = 1,
    rho: float = 0,
    type: Literal["ratio"] = "ratio",
    ndim: int = 2,
    weightmat: DistLike | None = None,
    itmax: int = 2000,
    init: StartLike = None,
    verbose: int = 0,
    addD0: float = 1e-4,
    principal: bool = False,
    normconf: bool = False,
    acc: float = 1e-5,
    solver: SolverName = "default",
) -> EnergyFit:
    """Minimise Chen and Buja's Box-Cox stress.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities.
    mu : float
        The power of the repulsion.
    lambda_ : float
        The positive amount by which the attraction's power exceeds it. Less gives tighter clusters.
    rho : float
        The power of the dissimilarities as weights.
    type : {"ratio"}
        The only level of measurement for this loss.
    init : array-like of shape (N, ndim), optional
        The starting configuration. By default, classical scaling with a little random noise.
    addD0 : float
        The stress is 0 for a perfect fit, and 1 if all distances equal this.
    normconf : bool
        Scale the result so that the squares of its coordinates sum to 1.
    acc : float
        The default solver ends when its step is this share of the configuration. For L-BFGS it
        is as in `powerStressMin`.
    solver : {"default", "lbfgs"}
        R's gradient descent, or a quasi-Newton method for the same loss.
    ndim, weightmat, itmax, verbose, principal
        As in `powerStressMin`.

    Returns
    -------
    EnergyFit

    See Also
    --------
    lmds : Fits only the dissimilarities between neighbours.

    Notes
    -----
    The loss is Σ w δ^ρ (BC(d, μ + λ) - δ^λ BC(d, μ)), with BC(d, p) = (d^p - 1) / p, or log d for p
    = 0. The defaults make it Kruskal's stress. The stress depends on the unit of δ through `addD0`,
    so dissimilarities that are not large beside its default are refused.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> fit = smacofx.bcmds(Dist([3, 4, 5]), mu=0.5, lambda_=2, solver="lbfgs")
    >>> fit.confdist.values.round(3)
    array([3., 4., 5.])
    """
    problem = _check_problem(delta, weightmat, ndim, init, type)
    model = BoxCox(
        check_solver(itmax, acc, verbose, solver),
        mu,
        lambda_,
        rho,
        number(addD0, "addD0", at_least=0),
        principal=principal,
        unit_norm=flag(normconf, "normconf"),
    )
    return cast(EnergyFit, model.fit(problem, global_stream()))


@cites("Chen 2009")
def lmds(
    delta: DistLike,
    k: float = 2,
    tau: float = 1,
    type: Literal["ratio"] = "ratio",
    ndim: int = 2,
    weightmat: DistLike | None = None,
    itmax: int = 5000,
    acc: float = 1e-5,
    init: StartLike = None,
    verbose: int = 0,
    principal: bool = False,
    normconf: bool = False,
    solver: SolverName = "default",
) -> EnergyFit:
    """Fit the dissimilarities between neighbours, and push all other pairs apart.

    Parameters
    ----------
    k : float
        The number of nearest neighbours, rounded down. They must connect all objects: otherwise
        the parts repel each other without end.
    tau : float
        The strength of the repulsion.
    delta, type, ndim, weightmat, itmax, acc, init, verbose, principal, normconf, solver
        As in `bcmds`.

    Returns
    -------
    EnergyFit

    See Also
    --------
    bcmds : A family of losses on all pairs.

    Notes
    -----
    The loss is Σ w (δ - d)² over the pairs of neighbours, less 2t Σ w d over the other pairs. The
    repulsion t is τ times the neighbours' median dissimilarity times their share of all N² cells.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.lmds(Dist([3, 4, 5]), k=2, solver="lbfgs").confdist.values.round(3)
    array([3., 4., 5.])
    """
    problem = _check_problem(delta, weightmat, ndim, init, type)
    model = LocalScaling(
        check_solver(itmax, acc, verbose, solver),
        k,
        tau,
        principal=principal,
        unit_norm=flag(normconf, "normconf"),
    )
    return cast(EnergyFit, model.fit(problem, global_stream()))


def _check_problem(
    delta: DistLike, weightmat: DistLike | None, ndim: int, init: StartLike, type: str
) -> ScalingProblem:
    check_scale(type, kinds=("ratio",))
    problem = check_problem(delta, weightmat, ndim, init, ArgumentNames(collapsed="addD0"))
    if isinstance(init, str) and problem.start is None:  # By name, it comes without the noise.
        return problem.starting_at(problem.starting_points(global_stream()))
    return problem
