"""Power stress and its special cases."""

from collections.abc import Mapping
from typing import Any, Literal

from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.power import (
    ApproximatePowerStress,
    PowerFamily,
    PowerStress,
    RStress,
    SStress,
    distance_power,
)
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import (
    METRIC_LEVELS,
    Level,
    MetricLevel,
    SolverName,
    StartLike,
    TieRule,
    check_power_solver,
    check_scale,
    check_solver,
)


@cites("De Leeuw 2016", "Rusch 2021")
def powerStressMin(
    delta: DistLike,
    kappa: float = 1,
    lambda_: float = 1,
    nu: float = 1,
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
    """Fit a power of the distances to a power of the dissimilarities.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. Missing ones are left out of the fit.
    kappa, lambda_, nu : float
        The powers of the distances, the dissimilarities and the weights.
    type : {"ratio", "interval"}
        Whether a constant may be added to the powers of the dissimilarities.
    weightmat : Dist or array-like of shape (N, N), optional
        A weight for each pair.
    init : array-like of shape (N, ndim) or "random", optional
        The starting configuration. By default, classical scaling of δ^λ.
    ndim : int
        The number of dimensions.
    acc : float
        Majorisation ends when an iteration lowers the loss by less than this, and L-BFGS when
        1,000 iterations at its pace would lower it by less than this share.
    itmax : int, optional
        The most iterations, by default 10,000. A fit with a given limit is not carried on.
    verbose : bool or int
        Print the loss after each iteration.
    principal : bool
        Rotate the result to its principal axes.
    solver : {"default", "majorization", "lbfgs"}
        "majorization" is R's algorithm, which often stops far from a minimum, and "lbfgs" a much
        quicker quasi-Newton method. The default takes R's path, and carries on by L-BFGS if that
        ends at a stress more than 5% above the minimum. `carried_on` of the result then says so.

    Returns
    -------
    ScalingFit
        The squares of its coordinates sum to 1.

    See Also
    --------
    rStressMin, rpowerStressMin, alscal : Special cases.
    apStressMin : A quick approximation.
    proxikit.stops.stops : Chooses the powers by the structure of the map.

    Notes
    -----
    The loss is Σ w^ν (δ^λ - a d^κ)² over Σ w^ν δ^2λ, summed over the pairs, at the best scale a.
    Here δ are the dissimilarities, w their weights and d the distances in the map.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> fit = smacofx.powerStressMin(Dist([1, 9, 4]), kappa=2, solver="lbfgs")
    >>> round(fit.stress, 4), fit.coef()
    (0.0, {'kappa': 2.0, 'lambda': 1.0, 'nu': 1.0})
    """
    return fit_metric_power(PowerStress, locals(), kappa=kappa, lambda_=lambda_, nu=nu)


@cites("Rusch 2021")
def rpowerStressMin(
    delta: DistLike,
    expo: float = 1,
    nu: float = 1,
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
    """Minimise restricted power stress, with one power for distances and dissimilarities.

    Parameters
    ----------
    expo : float
        Both κ and λ.
    delta, nu, type, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`.

    Returns
    -------
    ScalingFit

    See Also
    --------
    powerStressMin : Lets the two powers differ.

    Notes
    -----
    The loss is Σ w^ν (δ^κ - a d^κ)² over Σ w^ν δ^2κ, at the best scale a.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.rpowerStressMin(Dist([3, 4, 5]), expo=1.5, solver="lbfgs").coef()
    {'kappa': 1.5, 'lambda': 1.5, 'nu': 1.0}
    """
    expo = distance_power(expo, "expo")
    return fit_metric_power(PowerStress, locals(), kappa=expo, lambda_=expo, nu=nu)


@cites("De Leeuw 2016")
def rStressMin(
    delta: DistLike,
    r: float = 0.5,
    type: Level = "ratio",
    ties: TieRule = "primary",
    weightmat: DistLike | None = None,
    init: StartLike = None,
    ndim: int = 2,
    acc: float = 1e-6,
    itmax: int | None = None,
    verbose: int = False,
    principal: bool = False,
    spline_degree: int = 2,
    spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> ScalingFit:
    """Minimise r-stress, which fits the squared distances to the power r.

    Parameters
    ----------
    r : float
        Half of κ: 0.5 gives Kruskal's stress.
    type, ties, spline_degree, spline_intKnots
        As in `smacof.smacofSym`.
    delta, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`.

    Returns
    -------
    ScalingFit

    See Also
    --------
    powerStressMin : Also raises the dissimilarities to a power.
    proxikit.smacof.smacofSym : The case r = 0.5, by a faster algorithm.

    Notes
    -----
    The loss is Σ w (d̂ - a d^2r)² over Σ w d̂², at the best scale a. The disparities d̂ are the
    transformation of the dissimilarities that `type` allows.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> round(smacofx.rStressMin(Dist([9, 16, 25]), r=1, solver="lbfgs").stress, 6)
    0.0
    """
    problem = check_problem(delta, weightmat, ndim, init)
    model = RStress(
        check_power_solver(itmax, acc, verbose, solver),
        check_scale(type, ties, spline_degree, spline_intKnots),
        principal,
        r,
    )
    return model.fit(problem, global_stream())


@cites("Takane 1977")
def alscal(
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
    """Minimise s-stress, which fits squared distances to squared dissimilarities.

    Parameters
    ----------
    delta, type, weightmat, init, ndim, acc, itmax, verbose, principal, solver
        As in `powerStressMin`.

    Returns
    -------
    ScalingFit

    See Also
    --------
    powerStressMin : The same for κ = λ = 2.

    Notes
    -----
    The loss is Σ w (δ² - a d²)² over Σ w δ⁴, at the best scale a. It stresses large
    dissimilarities.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> round(smacofx.alscal(Dist([3, 4, 5]), solver="lbfgs").stress, 6)
    0.0
    """
    return fit_metric_power(SStress, locals())


@cites("Rusch 2021")
def apStressMin(
    delta: DistLike,
    kappa: float = 1,
    lambda_: float = 1,
    nu: float = 1,
    type: Literal["ratio"] = "ratio",
    weightmat: DistLike | None = None,
    init: StartLike = None,
    ndim: int = 2,
    acc: float = 1e-6,
    itmax: int = 10000,
    verbose: int = False,
    principal: bool = False,
    solver: SolverName = "default",
) -> ScalingFit:
    """Approximate power stress with the weights δ^ν by a weighted `smacofSym`.

    Parameters
    ----------
    type : {"ratio"}
        The only level of measurement for this loss.
    weightmat : Dist or array-like of shape (N, N), optional
        1 for the pairs to fit and 0 for the others.
    delta, kappa, lambda_, nu, init, ndim, acc, verbose, principal
        As in `powerStressMin`.
    itmax, solver
        As in `smacof.smacofSym`.

    Returns
    -------
    ScalingFit

    See Also
    --------
    powerStressMin : The loss that is approximated.

    Notes
    -----
    The loss is Kruskal's stress for the dissimilarities δ^(λ/κ), with the weights δ^(ν + 2λ(1 -
    1/κ)).

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.apStressMin(Dist([9, 16, 25]), kappa=2).tdelta.values
    array([3., 4., 5.])
    """
    problem = check_problem(delta, weightmat, ndim, init)
    model = ApproximatePowerStress(
        check_solver(itmax, acc, verbose, solver),
        check_scale(type, kinds=("ratio",)),
        principal,
        kappa,
        lambda_,
        nu,
    )
    return model.fit(problem, global_stream())


def fit_metric_power(
    family: type[PowerFamily], given: Mapping[str, Any], **powers: Any
) -> ScalingFit:
    """Run a ratio or interval fit of the power family. `given` holds all its arguments by name."""
    problem = check_problem(given["delta"], given["weightmat"], given["ndim"], given["init"])
    solver = check_power_solver(given["itmax"], given["acc"], given["verbose"], given["solver"])
    scale = check_scale(given["type"], kinds=METRIC_LEVELS)
    return family(solver, scale, given["principal"], **powers).fit(problem, global_stream())
