"""`copstressMin`."""

from typing import Any, Literal, cast

import numpy as np

from proxikit._arguments.options import is_verbose
from proxikit._base.checks import flag, integer, number, numbers, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, Numbers
from proxikit._base.random import global_stream
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import Solver, StartLike, TieRule, check_scale
from proxikit._models.structure.copsc import ClusteredScaling, CopsC, check_copstress, check_search
from proxikit._models.structure.cordillera import check_span

_NAMES = ArgumentNames(
    stress_weight="stressweight",
    cordillera_weight="cordweight",
    min_points="minpts",
    radius="epsilon",
)


@cites("Rusch 2021", "Rusch 2018")
def copstressMin(
    delta: DistLike,
    kappa: float = 1,
    lambda_: float = 1,
    nu: float = 1,
    theta: Numbers | None = None,
    type: Literal["ratio", "interval", "ordinal"] = "ratio",
    ties: TieRule = "primary",
    weightmat: DistLike | None = None,
    ndim: int = 2,
    init: StartLike = None,
    stressweight: float = 0.975,
    cordweight: float = 0.025,
    q: float = 1,
    minpts: int | None = None,
    epsilon: float = 10,
    dmax: float | None = None,
    rang: Numbers | None = None,
    optimmethod: str = "hjk-Newuoa",
    verbose: int = 0,
    scale: Literal["sd", "rmsq", "proc", "none"] = "sd",
    normed: bool = True,
    accuracy: float = 1e-7,
    itmax: int = 10000,
    stresstype: Literal["stress-1", "stress"] = "stress-1",
    principal: bool = False,
) -> CopsC:
    """Fit COPS-C: a map that gives up a little stress to show clusters more clearly.

    The loss has many local minima, and the default search is random: see `stats.set_seed`.

    Parameters
    ----------
    delta : Dist or square matrix
        The dissimilarities. Missing ones are left out.
    kappa, lambda_, nu : float
        The powers of the fitted distances, the dissimilarities and the weights.
    theta : sequence of float, optional
        These three powers at once, recycled if fewer. It overrides them.
    type : {"ratio", "interval", "ordinal"}
        The level of measurement. An ordinal fit has no `lambda_`.
    ties : {"primary", "secondary", "tertiary"}
        How an ordinal fit treats tied dissimilarities.
    weightmat : Dist or square matrix, optional
        A weight for each pair.
    ndim : int
        The number of dimensions.
    init : table, optional
        The starting configuration. By default classical scaling.
    stressweight, cordweight : float
        The weights of the stress and of the cordillera.
    q, minpts, epsilon, dmax, rang
        As in `cordillera.cordillera`. By default `minpts` is `ndim` + 1, and `dmax` is 1.1 times
        the largest reachability of the start, or 1.5 times if `kappa` is above 1.
    optimmethod : {"hjk-Newuoa", "Newuoa", "hjk", "Newuoa-hjk"}
        Hooke and Jeeves' pattern search, Powell's NEWUOA, or one after the other. NEWUOA needs
        the package nlopt.
    verbose : int
        If positive, print the loss after each search.
    scale : {"sd", "rmsq", "proc", "none"}
        Before the cordillera is taken, the configuration is divided by its largest standard
        deviation or root mean square, fitted to `init`, or left with a sum of squares of 1.
    normed : bool
        Whether the loss takes the normed cordillera or the raw one.
    accuracy : float
        The radius at which NEWUOA ends.
    itmax : int
        The number of evaluations of the loss. A second search gets at least a quarter as many.
    stresstype : {"stress-1", "stress"}
        Whether the loss takes stress-1 or its square.
    principal : bool
        Whether to rotate the result to its principal axes.

    Returns
    -------
    CopsC

    See Also
    --------
    pcops : Tunes the powers, where this moves the points.
    proxikit.smacofx.powerStressMin : The same stress alone.
    proxikit.cordillera.cordillera

    Notes
    -----
    The loss is `stressweight` · s - `cordweight` · OC, where OC is the cordillera of the rescaled
    map, and s² = Σ w^ν (dhat - a d^κ)² / Σ w^ν dhat² at the best scale a. For a ratio fit, dhat is
    δ^λ.

    Examples
    --------
    >>> from proxikit import cops, datasets, stats
    >>> d = stats.dist(datasets.load("iris").iloc[::5, :4])
    >>> stats.set_seed(1)
    >>> plain = cops.copstressMin(d, stressweight=1, cordweight=0)
    >>> clustered = cops.copstressMin(d, stressweight=0.7, cordweight=0.3)
    >>> clustered.OC.normed > plain.OC.normed and clustered.stress > plain.stress
    True
    """
    problem = check_problem(delta, weightmat, ndim, init, _NAMES)
    level = check_scale(type, ties, kinds=("ratio", "interval", "ordinal"))
    powers = _check_powers(kappa, lambda_, nu, theta, level.kind)
    settings = check_copstress(
        _NAMES,
        stress_weight=stressweight,
        cordillera_weight=cordweight,
        kappa=powers["kappa"],
        size=scale,
        min_points=problem.ndim + 1 if minpts is None else minpts,
        radius=epsilon,
        power=q,
        root=option(stresstype, "stresstype", ("stress-1", "stress")) == "stress-1",
        normed=normed,
    )
    limits = integer(itmax, "itmax", at_least=2), number(accuracy, "accuracy", above=0)
    model = ClusteredScaling(
        settings,
        Solver(*limits, is_verbose(verbose)),
        level,
        check_search(optimmethod, "optimmethod"),
        check_span(dmax, rang),
        powers["lambda"],
        powers["nu"],
        flag(principal, "principal"),
    )
    return cast(CopsC, model.fit(problem, global_stream()))


def _check_powers(kappa: Any, lambda_: Any, nu: Any, theta: Any, kind: str) -> dict[str, float]:
    powers = {
        "kappa": number(kappa, "kappa", above=0),
        "lambda": number(lambda_, "lambda_"),
        "nu": number(nu, "nu"),
    }
    if theta is not None:
        given = numbers(theta, "theta")
        if not 1 <= len(given) <= 3:
            raise ProxikitError(
                f"theta must hold kappa, lambda and nu, but has {len(given)} values."
            )
        for name, power in zip(powers, np.resize(given, 3).tolist(), strict=True):
            if powers[name] not in (1, power):
                raise ProxikitError(
                    f"{name} is {powers[name]:g}, but {power:g} in theta. Omit one of them."
                )
            powers[name] = number(power, name, above=0 if name == "kappa" else None)
    if kind == "ordinal" and powers["lambda"] != 1:
        where = "lambda_" if theta is None else "the second of three entries of theta"
        raise ProxikitError(
            f"An ordinal fit uses only the order of the dissimilarities. Set {where} to 1."
        )
    return powers
