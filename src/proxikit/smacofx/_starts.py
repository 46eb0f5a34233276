"""Any scaling from many starts."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from proxikit._arguments.options import is_verbose, require_callable_with
from proxikit._base.checks import flag, integer, number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.inputs import Axes, TableLike
from proxikit._base.random import RandomStream, drawing_from, global_stream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.resampling.refits import Refittable, refittable
from proxikit._models.resampling.starts import LocalMinima, compare_minima, fit_from_each
from proxikit._models.scaling.problem import check_start, random_points
from proxikit._models.scaling.results import ScalingFit


@result
class Multistart(Result):
    """The best of the fits from many starts.

    Attributes
    ----------
    best : ScalingFit
        The fit with the least loss.
    stressvec : ndarray
        Each fit's stress-1, or for COPS-C its copstress. That of `object` comes last.
    models : list of ScalingFit or None
        All the fits, if they were asked for.
    """

    best: ScalingFit
    stressvec: Floats
    models: list[ScalingFit] | None

    def plot(self, *args: Any, **options: Any) -> Axes:
        """Draw the best fit, with the arguments of `ScalingFit.plot`."""
        return self.best.plot(*args, **options)

    def _heading(self) -> str:
        return f"The best of {len(self.stressvec)} fits: {self.best._heading()}"

    def _summary(self) -> Mapping[str, Any]:
        return {"least loss": self.best._loss, "median loss": float(np.median(self.stressvec))}


@cites("Borg 2017")
def multistart(
    object: Result | None = None,
    mdscall: Callable[[], Result] | None = None,
    ndim: int = 2,
    conflist: Sequence[TableLike] | None = None,
    nstarts: int = 108,
    return_all: bool = False,
    verbose: bool = True,
    min: float = -5,
    max: float = 5,
) -> Multistart:
    """Repeat a fit from many starts, and keep the best.

    Parameters
    ----------
    object : ScalingFit, optional
        A fit of smacof, smacofx, cops or stops. It is repeated with all its settings, and competes
        too. A search keeps the parameters that it chose.
    mdscall : callable, optional
        In place of `object`, a function without arguments that returns such a fit, as
        `functools.partial(smacofx.alscal, d)` does. That fit does not compete.
    ndim : int, default 2
        The starts have the fit's own number of dimensions. Any other than that or 2 is refused.
    conflist : list of tables of shape (N, ndim), optional
        The starts. Labelled rows are paired with the objects by label. By default they are random.
    nstarts : int, default 108
        The number of random starts.
    return_all : bool, default False
        Keep every fit.
    verbose : bool, default True
        Print each loss.
    min, max : float, default -5 and 5
        The range of the random starts' uniform coordinates.

    Returns
    -------
    Multistart

    See Also
    --------
    icExploreGen : Shows how the solutions differ.

    Notes
    -----
    Stress has many local minima, and a solver ends in one near its start. The best fit is the
    first with the least stress, or for COPS-C with the least copstress.

    Examples
    --------
    >>> from proxikit import datasets, smacof, smacofx, stats
    >>> fit = smacof.mds(stats.dist(datasets.load("iris").iloc[::15, :4]), ndim=1)
    >>> stats.set_seed(1)
    >>> smacofx.multistart(fit, nstarts=5, verbose=False).best.stress <= fit.stress
    True
    """
    original, keep = _original(object, mdscall, ndim, 2), flag(return_all, "return_all")
    count = integer(nstarts, "nstarts", at_least=1, at_most=10**6)
    fits = _fit_starts(original, _starts(original, conflist, count, min, max), verbose)
    fits += [] if object is None else [original.fit]
    losses = np.array([fit._loss for fit in fits])
    best = fits[int(np.where(np.isnan(losses), np.inf, losses).argmin())]
    return Multistart(best, losses, fits if keep else None)


@cites("Borg 2017")
def icExploreGen(
    object: Result | None = None,
    mdscall: Callable[[], Result] | None = None,
    conflist: Sequence[TableLike] | None = None,
    nrep: int = 100,
    ndim: int | None = None,
    returnfit: bool = False,
    min: float = -5,
    max: float = 5,
    verbose: bool = False,
) -> LocalMinima:
    """Repeat a fit from many starts, and map how alike the solutions are.

    Parameters
    ----------
    object, mdscall, conflist, ndim, min, max
        As in `multistart`.
    nrep : int, default 100
        The number of random starts, at least 3.
    returnfit : bool, default False
        Keep every fit.
    verbose : bool, default False
        Print each loss.

    Returns
    -------
    LocalMinima

    See Also
    --------
    multistart : Returns the best fit.
    proxikit.smacof.icExplore : The same for `smacofSym`.

    Notes
    -----
    Two solutions have the dissimilarity √(1 - r), for the correlation r of their coordinates after
    Procrustes matching, and these are mapped by interval scaling.

    Examples
    --------
    >>> from proxikit import datasets, smacofx, stats
    >>> fit = smacofx.alscal(stats.dist(datasets.load("iris").iloc[::15, :4]), solver="lbfgs")
    >>> stats.set_seed(1)
    >>> smacofx.icExploreGen(fit, nrep=4).conf.shape
    (4, 2)
    """
    original, keep = _original(object, mdscall, ndim, None), flag(returnfit, "returnfit")
    starts = _starts(original, conflist, integer(nrep, "nrep", at_least=3, at_most=10**4), min, max)
    if len(starts) < 3:
        raise ProxikitError(f"conflist must hold at least 3 starts, but has {len(starts)}.")
    return compare_minima(_fit_starts(original, starts, verbose), 10000, keep, global_stream())


def _original(fit: Any, mdscall: Any, ndim: Any, default_ndim: int | None) -> Refittable:
    if (fit is None) == (mdscall is None):
        raise ProxikitError("Give either object, a fit, or mdscall, a function that returns one.")
    if fit is None:
        if not callable(mdscall):
            raise ProxikitError(
                "mdscall must be a function without arguments that returns a fit, such as "
                "functools.partial(smacofx.alscal, d)."
            )
        require_callable_with(mdscall, "mdscall", 0, {}, "no arguments")
        # R never makes this fit, so it must not use up random numbers.
        with drawing_from(RandomStream(0)), held_warnings():
            original = refittable(mdscall(), "The result of mdscall")
    else:
        original = refittable(fit)
    own = original.problem.ndim
    if ndim is not None and integer(ndim, "ndim") not in (own, default_ndim):
        raise ProxikitError(f"ndim is {ndim}, but the fit has {own} dimensions. Omit ndim.")
    if not original.model.uses_start:
        raise ProxikitError(f"{original.fit.model} has no start, so it gives one answer only.")
    return original


def _starts(original: Refittable, conflist: Any, count: int, low: Any, high: Any) -> list[Floats]:
    problem, low = original.problem, number(low, "min", at_least=-1e100)
    high = number(high, "max", above=low, at_most=1e100)
    if conflist is None:
        shape = len(problem.delta), problem.ndim
        return [random_points(global_stream(), *shape, low, high) for _ in range(count)]
    given = list(conflist.values()) if isinstance(conflist, Mapping) else conflist
    if not isinstance(given, list | tuple | np.ndarray) or not np.iterable(given) or not len(given):
        raise ProxikitError("conflist must be a list of tables, each with a row for each object.")
    starts = []
    for position, each in enumerate(given, 1):
        start = check_start(each, problem, f"Start {position} of conflist")
        starts.append(problem.starting_at(start).starting_points(global_stream()))
    return starts


def _fit_starts(original: Refittable, starts: list[Floats], verbose: Any) -> list[ScalingFit]:
    _, model, problem = original
    stream, verbose = global_stream(), is_verbose(verbose)
    return fit_from_each(model, problem, starts.__getitem__, len(starts), stream, verbose)
