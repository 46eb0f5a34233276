"""Minimise a user's function. `ljoptim` is here because both stops and cops export it."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from proxikit._arguments.options import is_verbose, require_callable_with
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Numbers
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream, global_stream
from proxikit._base.result import brief
from proxikit._base.typing import Floats
from proxikit._models.search.optimisers import Optimiser, check_box, check_optimiser
from proxikit._models.search.optimum import Optimum, as_optimum


@cites("Luus 1973", "Rusch 2021")
def ljoptim(
    x: Numbers,
    fun: Callable[..., Any],
    *,
    red: float | None = None,
    lower: Numbers,
    upper: Numbers,
    acc: float = 1e-6,
    accd: float = 1e-4,
    itmax: int = 1000,
    verbose: int = 0,
    adaptive: bool = True,
    **arguments: Any,
) -> Optimum:
    """Minimise a function in a box by adaptive Luus-Jaakola search, with R's random draws.

    Parameters
    ----------
    x : float or sequence of float
        The start. Entries that are missing or outside the box are drawn at random.
    fun : callable
        Takes a vector and returns a number. NaN and infinity mark points to avoid.
    red : float, optional
        The factor that shortens the steps after a miss: 0.99 if `adaptive`, and otherwise 0.95.
    lower, upper : float or sequence of float
        The box. As in R, single numbers give all coordinates the same step, so give vectors.
    acc : float
        Stop when a trial's value is this close to the best one.
    accd : float
        Stop when the steps are this short.
    itmax : int
        The most trials.
    verbose : int
        Above 0, print every evaluation.
    adaptive : bool
        Shorten the steps faster as `itmax` nears.
    **arguments
        Passed on to `fun`.

    Returns
    -------
    Optimum

    See Also
    --------
    proxikit.stops.tgpoptim : For a function that is costly to evaluate.

    Notes
    -----
    Each trial is the best point plus a uniform step from (-d, d), where d begins as `upper -
    lower`. A miss multiplies d by `red`, and if `adaptive` also by (m - i) / m in step i of the m
    that are planned.

    Examples
    --------
    >>> from proxikit import stats, stops
    >>> stats.set_seed(1)
    >>> best = stops.ljoptim([0, 0], lambda x: sum((x - 1) ** 2), lower=[-3, -3], upper=[3, 3])
    >>> best.par.round(1)
    array([1., 1.])
    """
    try:
        start = np.array(x, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise ProxikitError(f"x must be numbers, but is {brief(x)}.") from None
    missing = np.isnan(start).ravel()
    box = start, low, high = check_box(np.where(np.isnan(start), 0, start), lower, upper, "x")
    start[missing] = low.min() + (high.max() - low.min()) * global_stream().uniform(missing.sum())
    options = {"red": red, "acc": acc, "accd": accd, "adaptive": adaptive}
    optimiser = check_optimiser("ALJ", box, itmax, options, ArgumentNames(max_iter="itmax"))
    return minimise_function(fun, arguments, optimiser, global_stream(), verbose)


def minimise_function(
    fun: Any, arguments: Mapping[str, Any], optimiser: Optimiser, stream: RandomStream, verbose: Any
) -> Optimum:
    if not callable(fun):
        raise ProxikitError(f"fun must be a function of a vector, but is {brief(fun)}.")
    require_callable_with(fun, "fun", 1, arguments, "a vector and any further keywords given")
    loud = is_verbose(verbose)

    def objective(point: Floats) -> float:
        answer = fun(point.copy(), **arguments)
        try:
            value = float(np.asarray(answer, dtype=object).item())
        except (TypeError, ValueError):
            raise ProxikitError(f"fun must return one number, not {brief(answer)}.") from None
        if loud:
            print(f"x = {brief(point)}: {brief(value)}")
        advance()
        return value if math.isfinite(value) else math.inf

    with progress(optimiser.method, None) as advance:
        found = optimiser.run(objective, stream)
    if math.isinf(found.value):
        raise ProxikitError("fun was not finite at any point tried. Check lower and upper.")
    return as_optimum(found)
