"""Sparsified scaling of geodesics, which R also calls extended curvilinear distance analysis."""

from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike, TieRule
from proxikit._models.scaling.sparsified import SparsifiedFit
from proxikit.smacofx._sparsifying import Path, describes_epochs, fit_sparsified


@cites("Rusch 2024", "Demartines 1997")
def spmdda(
    delta: DistLike, lambda_: float = 1, kappa: float = 1, nu: float = 1,
    tau: Numbers | None = None, type: Level = "ratio", ties: TieRule = "primary",
    epsilon: float | None = None, k: float | None = None, path: Path = "shortest",
    fragmentedOK: bool = False, weightmat: DistLike | None = None, init: StartLike = None,
    ndim: int = 2, acc: float = 1e-6, itmax: int | None = None, verbose: int = False,
    principal: bool = False, spline_degree: int = 2, spline_intKnots: int = 2,
    traceIt: bool = False, solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Fit `spmds` to the lengths of paths through near neighbours.

    `eCLPDA` is the same function.

    Parameters
    ----------
    epsilon : float, optional
        Link the pairs that are nearer than this. Without `k`, the default is the median of `delta`.
    k : int, optional
        Link each object to this many nearest ones instead.
    path : {"shortest", "extended"}
        Take the shortest paths, or join known distances two at a time until all are known.
    fragmentedOK : bool
        If the links leave the objects in several parts, map only the largest, with a warning.
    delta, lambda_, kappa, nu, tau, type, ties, weightmat, init, ndim, acc, itmax, verbose
        As in `spmds`.
    principal, spline_degree, spline_intKnots, traceIt, solver
        As in `spmds`.

    Returns
    -------
    SparsifiedFit

    See Also
    --------
    smdda : Without powers.
    proxikit.stops.stop_isomap1 : Classical scaling of the same paths.

    Notes
    -----
    The loss is that of `spmds`, with the lengths of the paths for δ. They are the `delta` of the
    result, and the dissimilarities as given are its `deltaorig`.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> fit = smacofx.spmdda(d, k=2, tau=0.5)
    >>> bool(fit.delta.values.max() > d.values.max())
    True
    """
    return fit_sparsified("SPMDDA", locals())


@cites("Rusch 2024", "Demartines 1997")
def smdda(
    delta: DistLike, tau: Numbers | None = None, type: Level = "ratio", ties: TieRule = "primary",
    epsilon: float | None = None, k: float | None = None, path: Path = "shortest",
    fragmentedOK: bool = False, weightmat: DistLike | None = None, init: StartLike = None,
    ndim: int = 2, acc: float = 1e-6, itmax: int | None = None, verbose: int = False,
    principal: bool = False, traceIt: bool = False, spline_degree: int = 2,
    spline_intKnots: int = 2, solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Fit `smds` to the lengths of paths through near neighbours.

    `eCLDA` is the same function.

    Parameters
    ----------
    tau : float, optional
        As in `smds`.
    delta, type, ties, epsilon, k, path, fragmentedOK, weightmat, init, ndim, acc, itmax, verbose
        As in `spmdda`.
    principal, traceIt, spline_degree, spline_intKnots, solver
        As in `spmdda`.

    Returns
    -------
    SparsifiedFit

    See Also
    --------
    spmdda : With powers.
    clda : The same idea with smooth weights.

    Notes
    -----
    The loss is that of `smds`, with the lengths of the paths for δ.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.smdda(d, k=2, tau=0.5).coef()
    {'tau': 0.5, 'k': 2.0}
    """
    return fit_sparsified("SMDDA", locals())


@cites("Rusch 2024", "Demartines 1997")
@describes_epochs
def so_spmdda(
    delta: DistLike, kappa: float = 1, lambda_: float = 1, nu: float = 1,
    tau: Numbers | None = None, epochs: int = 10, type: Level = "ratio", ties: TieRule = "primary",
    epsilon: float | None = None, k: float | None = None, path: Path = "shortest",
    fragmentedOK: bool = False, weightmat: DistLike | None = None, init: StartLike = None,
    ndim: int = 2, acc: float = 1e-6, itmax: int | None = None, verbose: int = False,
    principal: bool = False, spline_degree: int = 2, spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Repeat `spmdda` with an ever smaller τ.

    `so_eCLPDA` is the same function.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.so_spmdda(d, k=2, tau=1, epochs=2).coef()["tau"]
    0.5
    """
    return fit_sparsified("SO-SPMDDA", locals())


@cites("Rusch 2024", "Demartines 1997")
@describes_epochs
def so_smdda(
    delta: DistLike, tau: Numbers | None = None, epochs: int = 10, type: Level = "ratio",
    ties: TieRule = "primary", epsilon: float | None = None, k: float | None = None,
    path: Path = "shortest", fragmentedOK: bool = False, weightmat: DistLike | None = None,
    init: StartLike = None, ndim: int = 2, acc: float = 1e-6, itmax: int | None = None,
    verbose: int = False, principal: bool = False, spline_degree: int = 2, spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Repeat `smdda` with an ever smaller τ.

    `so_eCLDA` is the same function.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.so_smdda(d, k=2, tau=1, epochs=2).coef()
    {'tau': 0.5, 'k': 2.0}
    """
    return fit_sparsified("SO-SMDDA", locals())
