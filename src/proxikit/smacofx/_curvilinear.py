"""Curvilinear component analysis and curvilinear distance analysis."""

from collections.abc import Mapping
from typing import Any, cast

from proxikit._arguments.options import is_verbose
from proxikit._base.checks import integer, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.curvilinear import Curvilinear, CurvilinearFit
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import StartLike
from proxikit.smacofx._sparsifying import Path, check_graph


@cites("Demartines 1997")
def clca(
    delta: DistLike, Epochs: int = 20, alpha0: float = 0.5, lambda0: float | None = None,
    ndim: int = 2, weightmat: DistLike | None = None, init: StartLike = None, acc: float = 1e-6,
    itmax: int = 10000, verbose: int = 0, method: str = "euclidean", principal: bool = False,
) -> CurvilinearFit:  # fmt: skip
    """Unfold data by curvilinear component analysis, which fits the short distances of the map.

    The start and the order of the updates are random: see `stats.set_seed`.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. They are scaled to a sum of squares of 1 over the square matrix.
    Epochs : int
        There are N times this many updates.
    alpha0 : float
        The first learning rate. It falls to a hundredth of this.
    lambda0 : float, optional
        The first radius λ of the neighbourhood, which falls to 0.01. By default three standard
        deviations of the entries of `delta`.
    ndim : int
        The number of dimensions.
    weightmat : Dist or array-like of shape (N, N), optional
        A weight for each pair. Its updates are scaled by its share of the largest weight.
    init : array-like of shape (N, ndim), optional
        The starting configuration, at the scale of `dhat`. By default it is random.
    method : {"euclidean"}
        The distance in the map.
    acc : float
        Only the default: the fit has no tolerance.
    itmax : int
        The most epochs.
    verbose : bool or int
        Print the result.
    principal : bool
        Rotate the result to its principal axes.

    Returns
    -------
    CurvilinearFit

    See Also
    --------
    clda : For geodesics.
    smds : The same idea with a sharp radius, and without chance.

    Notes
    -----
    The loss is Σ w (δ - d)² exp(-d / λ). An update pins one point, and moves each other point along
    the line between them by α exp(-d / λ)(δ - d).

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> stats.set_seed(1)
    >>> smacofx.clca(d, Epochs=5).niter
    65
    """
    return _fit(locals())


@cites("Lee 2004", "Demartines 1997")
def clda(
    delta: DistLike, Epochs: int = 20, alpha0: float = 0.5, lambda0: float | None = None,
    ndim: int = 2, weightmat: DistLike | None = None, init: StartLike = None, acc: float = 1e-6,
    itmax: int = 10000, verbose: int = 0, method: str = "euclidean", principal: bool = False,
    epsilon: float | None = None, k: float | None = None, path: Path = "shortest",
    fragmentedOK: bool = False,
) -> CurvilinearFit:  # fmt: skip
    """Fit `clca` to the lengths of paths through near neighbours.

    Parameters
    ----------
    epsilon, k, path, fragmentedOK
        As in `spmdda`.
    delta, Epochs, alpha0, lambda0, ndim, weightmat, init, acc, itmax, verbose, method, principal
        As in `clca`.

    Returns
    -------
    CurvilinearFit

    See Also
    --------
    clca, smdda

    Notes
    -----
    The loss is that of `clca`, with the lengths of the paths for δ. As in R, they keep their unit,
    while λ still ends at 0.01. So for paths far longer than that, the last epochs move nothing and
    `stress` is near 0 whatever the map: judge it by the Shepard diagram.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> stats.set_seed(1)
    >>> list(smacofx.clda(d, k=2).coef())
    ['lambda0', 'alpha0', 'k']
    """
    return _fit(locals())


def _fit(given: Mapping[str, Any]) -> CurvilinearFit:
    problem = check_problem(given["delta"], given["weightmat"], given["ndim"], given["init"])
    option(given["method"], "method", ["euclidean"])
    if number(given["acc"], "acc") != 1e-6:
        raise ProxikitError("Curvilinear analysis has no tolerance. Omit acc, and set Epochs.")
    model = Curvilinear(
        min(integer(given[name], name, at_least=1) for name in ("Epochs", "itmax")),
        given["alpha0"],
        given["lambda0"],
        check_graph(given, problem) if "path" in given else None,
        given["principal"],
    )
    loud, fit = is_verbose(given["verbose"]), model.fit(problem, global_stream())
    if loud:
        print(fit)
    return cast(CurvilinearFit, fit)
