"""Sparsified scaling, which R also calls extended curvilinear component analysis."""

from proxikit._base.docstrings import cites
from proxikit._base.inputs import DistLike, Numbers
from proxikit._models.scaling.settings import Level, SolverName, StartLike, TieRule
from proxikit._models.scaling.sparsified import SparsifiedFit
from proxikit.smacofx._sparsifying import describes_epochs, fit_sparsified


@cites("Rusch 2024", "Demartines 1997")
def spmds(
    delta: DistLike, lambda_: float = 1, kappa: float = 1, nu: float = 1,
    tau: Numbers | None = None, type: Level = "ratio", ties: TieRule = "primary",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, acc: float = 1e-6,
    itmax: int | None = None, verbose: int = False, principal: bool = False, spline_degree: int = 2,
    spline_intKnots: int = 2, traceIt: bool = False, solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Minimise power stress over only those pairs that are near each other in the map.

    The other pairs are free, so a curved surface can unfold. `eCLPCA` is the same function.

    Parameters
    ----------
    delta : Dist or array-like of shape (N, N)
        The dissimilarities. Missing ones are left out of the fit.
    lambda_, kappa, nu : float
        The powers of the dissimilarities, the distances and the weights.
    tau : float, optional
        The largest d^κ that counts. The squares of the map's coordinates sum to 1, so d is about (2
        / N)^½ for a typical pair, whatever the unit of `delta`. By default the 90th percentile of
        δ^λ in the unit of the map, which leaves out about a tenth of the pairs.
    type, ties, spline_degree, spline_intKnots
        As in `smacof.smacofSym`.
    acc : float
        The fit ends when an iteration changes the loss by less than this.
    traceIt : bool
        Keep the loss of each iteration.
    weightmat, init, ndim, itmax, verbose, principal, solver
        As in `powerStressMin`.

    Returns
    -------
    SparsifiedFit

    See Also
    --------
    smds : Without powers.
    spmdda : For geodesics.
    so_spmds : With a τ that shrinks.

    Notes
    -----
    The loss is Σ w^ν (δ^λ - a d^κ)² / Σ w^ν δ^2λ over the pairs with d^κ ≤ τ, at the best scale a.
    The pairs are chosen anew in each iteration, so the loss can rise. As in R, `stress` is that of
    the better of the last two iterations, and `conf` that of the last.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> fit = smacofx.spmds(d, lambda_=1.5, tau=0.4)
    >>> bool((fit.tweightmat.values == (fit.confdist.values <= 0.4)).all())
    True
    """
    return fit_sparsified("power SMDS", locals())


@cites("Rusch 2024", "Demartines 1997")
def smds(
    delta: DistLike, tau: Numbers | None = None, type: Level = "ratio", ties: TieRule = "primary",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, acc: float = 1e-6,
    itmax: int | None = None, verbose: int = False, principal: bool = False, traceIt: bool = False,
    spline_degree: int = 2, spline_intKnots: int = 2, solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Minimise stress over only those pairs that are near each other in the map.

    `eCLCA` is the same function.

    Parameters
    ----------
    tau : float, optional
        The largest distance that counts, in a map whose squared coordinates sum to 1. By default
        the 90th percentile of `delta` in the unit of that map.
    delta, type, ties, weightmat, init, ndim, acc, itmax, verbose, principal, traceIt
        As in `spmds`.
    spline_degree, spline_intKnots, solver
        As in `spmds`.

    Returns
    -------
    SparsifiedFit

    See Also
    --------
    spmds : With powers.
    clca : The same idea with smooth weights.

    Notes
    -----
    The loss is Σ w (dhat - a d)² / Σ w dhat² over the pairs with d ≤ τ, at the best scale a.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.smds(d, tau=0.4).coef()
    {'tau': 0.4}
    """
    return fit_sparsified("SMDS", locals())


@cites("Rusch 2024", "Demartines 1997")
@describes_epochs
def so_spmds(
    delta: DistLike, kappa: float = 1, lambda_: float = 1, nu: float = 1,
    tau: Numbers | None = None, epochs: int = 10, type: Level = "ratio", ties: TieRule = "primary",
    weightmat: DistLike | None = None, init: StartLike = None, ndim: int = 2, acc: float = 1e-6,
    itmax: int | None = None, verbose: int = False, principal: bool = False, spline_degree: int = 2,
    spline_intKnots: int = 2, solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Repeat `spmds` with an ever smaller τ, so that the map organises itself.

    `so_eCLPCA` is the same function.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.so_spmds(d, lambda_=1.5, tau=1, epochs=2).coef()["tau"]
    0.5
    """
    return fit_sparsified("SO-SPMDS", locals())


@cites("Rusch 2024", "Demartines 1997")
@describes_epochs
def so_smds(
    delta: DistLike, tau: Numbers | None = None, epochs: int = 10, type: Level = "ratio",
    ties: TieRule = "primary", weightmat: DistLike | None = None, init: StartLike = None,
    ndim: int = 2, acc: float = 1e-6, itmax: int | None = None, verbose: int = False,
    principal: bool = False, spline_degree: int = 2, spline_intKnots: int = 2,
    solver: SolverName = "default",
) -> SparsifiedFit:  # fmt: skip
    """Repeat `smds` with an ever smaller τ, so that the map organises itself.

    `so_eCLCA` is the same function.

    Examples
    --------
    >>> from proxikit import smacofx, stats
    >>> d = stats.dist([[x, x * x / 4] for x in range(-6, 7)])
    >>> smacofx.so_smds(d, tau=[1, 0.6, 0.4]).coef()
    {'tau': 0.4}
    """
    return fit_sparsified("SO-SMDS", locals())
