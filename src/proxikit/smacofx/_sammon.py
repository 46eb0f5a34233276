"""The losses that weight small dissimilarities most: Sammon's mapping and elastic scaling."""

from proxikit._base.checks import number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.least_squares import Sammon
from proxikit._models.scaling.power import ElasticStress, SammonStress
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import MetricLevel, SolverName, StartLike, check_solver
from proxikit.smacofx._power import fit_metric_power

_NAMES = ArgumentNames(delta="d", start="y", ndim="k", max_iter="niter", tol="tol", verbose="trace")


@cites("Sammon 1969")
def sammon(
    d: DistLike,
    y: StartLike = None,
    k: int = 2,
    niter: int = 100,
    trace: bool = False,
    magic: float = 0.2,
    tol: float = 1e-4,
    solver: SolverName = "default",
) -> ScalingFit:
    """Map objects by Sammon's method, in the units of the dissimilarities.

    Parameters
    ----------
    d : Dist or array-like of shape (N, N)
        The dissimilarities, each positive or missing.
    y : array-like of shape (N, k), optional
        The starting configuration. By default, classical scaling.
    k : int
        The number of dimensions.
    niter : int
        The most iterations.
    trace : bool
        Print the loss after each iteration.
    magic : float
        The share of the Newton step that is tried first.
    tol : float
        The default solver ends when ten iterations lower the loss by less than this. For L-BFGS
        it is `acc` of `powerStressMin`.
    solver : {"default", "lbfgs"}
        Sammon's diagonal Newton method, as in R, or a quasi-Newton method for the same loss.

    Returns
    -------
    ScalingFit

    See Also
    --------
    sammonmap : The same loss with weights, by majorisation.

    Notes
    -----
    The loss is Σ (δ - d)² / δ over Σ δ, for the dissimilarities δ and the distances d in the map.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.sammon(Dist([3, 4, 5])).confdist.values.round(6)
    array([3., 4., 5.])
    """
    problem = check_problem(d, None, k, y, _NAMES)
    model = Sammon(check_solver(niter, tol, trace, solver, _NAMES), number(magic, "magic", above=0))
    return model.fit(problem, global_stream())


@cites("Sammon 1969", "De Leeuw 2016")
def sammonmap(
    delta: DistLike,
    type: MetricLevel = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = None,
    ndim: int = 2,
    acc: float = 1e-6,
    itmax: int | None = None,
    verbose: int = False,
    principal: bool = False,
    solver: SolverName = "default",
) -> ScalingFit:
    """Minimise Sammon's loss as a power stress: the weights are divided by δ.

    Parameters
    ----------
    delta, type, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`. A dissimilarity of 0 must have weight 0.

    Returns
    -------
    ScalingFit

    See Also
    --------
    sammon : Sammon's own algorithm.
    elscal : Stresses small dissimilarities still more.

    Notes
    -----
    The loss is Σ w (δ - a d)² / δ over Σ w δ, at the best scale a.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> weights = smacofx.sammonmap(Dist([2, 4, 5])).tweightmat.values
    >>> (weights / weights[0]).round(3)
    array([1. , 0.5, 0.4])
    """
    return fit_metric_power(SammonStress, locals())


@cites("McGee 1966", "De Leeuw 2016")
def elscal(
    delta: DistLike,
    type: MetricLevel = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = None,
    ndim: int = 2,
    acc: float = 1e-6,
    itmax: int | None = None,
    verbose: int = False,
    principal: bool = False,
    solver: SolverName = "default",
) -> ScalingFit:
    """Minimise McGee's elastic loss, of relative errors: the weights are divided by δ².

    Parameters
    ----------
    delta, type, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`. A dissimilarity of 0 must have weight 0.

    Returns
    -------
    ScalingFit

    See Also
    --------
    sammonmap : Divides the weights by δ only.

    Notes
    -----
    The loss is Σ w (δ - a d)² / δ² over Σ w, at the best scale a.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> weights = smacofx.elscal(Dist([2, 4, 5])).tweightmat.values
    >>> (weights / weights[0]).round(3)
    array([1.  , 0.25, 0.16])
    """
    return fit_metric_power(ElasticStress, locals())
