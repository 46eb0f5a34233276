"""`tgpoptim`: the treed search, for any function."""

from collections.abc import Callable
from typing import Any, cast

from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import Numbers
from proxikit._base.random import global_stream
from proxikit._models.search.functions import minimise_function
from proxikit._models.search.optimisers import check_box, check_optimiser
from proxikit._models.search.optimum import TreedOptimum


@cites("Rusch 2023")
def tgpoptim(
    x: Numbers,
    fun: Callable[..., Any],
    *,
    initpoints: int = 10,
    lower: Numbers,
    upper: Numbers,
    acc: float = 1e-8,
    itmax: int = 10,
    verbose: int = 0,
    model: str = "bgp",
    **arguments: Any,
) -> TreedOptimum:
    """Minimise a costly function in a box, guided by a Bayesian treed Gaussian process.

    Each step evaluates the point of largest expected improvement and the surrogate's minimum.

    Parameters
    ----------
    x : float or sequence of float
        The first point of the initial design.
    fun : callable
        Takes a vector and returns a number. NaN and infinity mark points to avoid.
    initpoints : int
        The size of the initial, space-filling design.
    lower, upper : float or sequence of float
        The box.
    acc : float
        Stop when the surrogate's minimum changes by less than this.
    itmax : int
        The most steps.
    verbose : int
        Above 0, print every evaluation.
    model : {"bgp", "btgpllm", "btgp", "bgpllm", "btlm", "blm", "bcart"}
        `t` adds the tree, which lets the surface jump. `gp` is a Gaussian process, `lm` a linear
        model, and `gpllm` lets each leaf be either. `bcart` is a tree of constants.
    **arguments
        Passed on to `fun`.

    Returns
    -------
    TreedOptimum

    See Also
    --------
    ljoptim : For a function that is cheap to evaluate.
    stops : Uses this search with `optimmethod="tgp"`.

    Notes
    -----
    The expected improvement at a point is E max(m - Y, 0), where m is the lowest value so far and Y
    the surrogate's prediction there. It is averaged over trees sampled from the posterior.

    Examples
    --------
    >>> from proxikit import stats, stops
    >>> stats.set_seed(1)
    >>> cliff = lambda x: 1 - x[0] if x[0] < 0.6 else 3
    >>> stops.tgpoptim(0, cliff, lower=0, upper=1, model="btgpllm").par.round(1)
    array([0.6])
    """
    options = {"initpoints": initpoints, "acc": acc, "model": model}
    box, names = check_box(x, lower, upper, "x"), ArgumentNames(max_iter="itmax")
    optimiser = check_optimiser("tgp", box, itmax, options, names)
    found = minimise_function(fun, arguments, optimiser, global_stream(), verbose)
    return cast(TreedOptimum, found)
