"""Ramsay's Multiscale, an estimated power, and power stress by direct search."""

from typing import Literal, cast

from proxikit._base.checks import number, numbers
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike, Numbers
from proxikit._base.random import global_stream
from proxikit._models.scaling.other_powers import (
    DirectPowerStress,
    DirectSearchFit,
    Multiscale,
    OptimalPower,
)
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import (
    MetricLevel,
    SolverName,
    StartLike,
    check_scale,
    check_solver,
)
from proxikit.smacofx._power import fit_metric_power


@cites("Ramsay 1977")
def multiscale(
    delta: DistLike, type: MetricLevel = "ratio", weightmat: DistLike | None = None,
    init: StartLike = None, ndim: int = 2, acc: float = 1e-6, itmax: int | None = None,
    verbose: int = False, kappa: float = 0.01, principal: bool = False,
    solver: SolverName = "default",
) -> ScalingFit:  # fmt: skip
    """Approximate Ramsay's Multiscale, which fits logarithms of distances and dissimilarities.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities, each at least 1. Their unit matters.
    kappa : float
        The small power of the distances that stands for their logarithm.
    type, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`.

    Returns
    -------
    ScalingFit

    See Also
    --------
    elscal : Also judges errors relative to the dissimilarities.
    rStressMin

    Notes
    -----
    The loss is Σ w (log δ - a d^κ)² / Σ w (log δ)², at the best scale a. R's majorisation takes
    very short steps at so small a κ, so prefer `solver="lbfgs"`.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.multiscale(Dist([30, 40, 50])).coef()
    {'kappa': 0.01}
    """
    return fit_metric_power(Multiscale, locals(), kappa=kappa)


@cites("De Leeuw 2024")
def opmds(
    delta: DistLike, type: Literal["ratio"] = "ratio", weightmat: DistLike | None = None,
    init: StartLike = None, ndim: int = 2, itmax: int = 1000, acc: float = 1e-10,
    verbose: int = False, principal: bool = False, interval: Numbers = (0, 4),
) -> ScalingFit:  # fmt: skip
    """Fit distances to a power of the dissimilarities, and estimate that power too.

    Parameters
    ----------
    type : {"ratio"}
        The only level of measurement for this loss.
    interval : pair of float
        The bounds of the power. Equal ones fix it.
    delta, weightmat, init, ndim, itmax, acc, verbose, principal
        As in `powerStressMin`.

    Returns
    -------
    ScalingFit
        Its `parameters` hold the power as "lambda".

    See Also
    --------
    powerStressMin : For a power that you choose.
    proxikit.stops.stops : Chooses it for structure as well as fit.

    Notes
    -----
    The loss is Σ w (δ^λ - d)², with δ^λ scaled so that Σ w δ^2λ = 1. Each iteration takes a Guttman
    transform and then searches for λ.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> round(smacofx.opmds(d**0.5).coef()["lambda"], 1)
    2.0
    """
    problem = check_problem(delta, weightmat, ndim, init)
    if len(bounds := sorted(numbers(interval, "interval").tolist())) != 2:
        raise ProxikitError("interval must be two numbers, the bounds of the power.")
    model = OptimalPower(
        check_solver(itmax, acc, verbose, None),
        check_scale(type, kinds=("ratio",)),
        principal,
        (number(bounds[0], "interval", at_least=-100), number(bounds[1], "interval", at_most=100)),
    )
    return model.fit(problem, global_stream())


@cites("Powell 2006", "Rusch 2021")
def powerStressFast(
    delta: DistLike, kappa: float = 1, lambda_: float = 1, nu: float = 1,
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, acc: float = 1e-6,
    itmax: int = 10000, verbose: int = False,
) -> DirectSearchFit:  # fmt: skip
    """Minimise power stress by Powell's NEWUOA, which uses no gradient.

    This is here to repeat R. `powerStressMin(solver="lbfgs")` is far faster, and gets further.

    Parameters
    ----------
    acc : float
        The length of the steps at which the search ends.
    itmax : int
        The most evaluations of the loss.
    verbose : bool or int
        Print the result.
    delta, kappa, lambda_, nu, weightmat, init, ndim
        As in `powerStressMin`.

    Returns
    -------
    DirectSearchFit
        As in all fits, `stress` is stress-1 and `stress_m` its square. R swaps the two here.

    See Also
    --------
    powerStressMin

    Notes
    -----
    The loss is Σ w^ν (δ^λ - a d^κ)² / Σ w^ν δ^2λ, at the best scale a.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> bool(smacofx.powerStressFast(d, lambda_=1.2, acc=1e-3).stress < 0.1)
    True
    """
    problem = check_problem(delta, weightmat, ndim, init)
    solver = check_solver(itmax, number(acc, "acc", above=0), verbose, None)
    fit = DirectPowerStress(solver, kappa=kappa, lambda_=lambda_, nu=nu).fit(
        problem, global_stream()
    )
    if solver.verbose:
        print(fit)
    return cast(DirectSearchFit, fit)
