"""`stops` and `stoploss`."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from proxikit._arguments.options import is_verbose
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike, Numbers
from proxikit._base.random import global_stream
from proxikit._base.result import Result, brief
from proxikit._data.table import numeric_table
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.engine import fit_stops
from proxikit._models.search.family import check_family, check_space
from proxikit._models.search.losses import LossLike
from proxikit._models.search.optimisers import check_optimiser
from proxikit._models.search.results import Stoploss, Stops
from proxikit._models.structure.criterion import (
    Combination,
    StructureOptions,
    Structures,
    check_criterion,
    users_exceptions_restored,
)

NAMES = ArgumentNames(
    delta="dis",
    level="type",
    structure_weights="strucweight",
    structure_params="strucpars",
    stress_weight="stressweight",
    combine="stoptype",
    optimizer="optimmethod",
    max_iter="itmax",
    max_inner_iter="itmaxps",
)


@cites("Rusch 2023")
def stops(
    dis: DistLike,
    loss: LossLike = "stress",
    theta: Numbers = 1,
    type: Level = "ratio",
    structures: Structures | None = None,
    ndim: int = 2,
    weightmat: DistLike | None = None,
    init: StartLike = None,
    stressweight: float = 1,
    strucweight: Numbers | None = None,
    strucpars: StructureOptions | None = None,
    optimmethod: str = "ALJ",
    lower: Numbers | None = None,
    upper: Numbers | None = None,
    verbose: int = 0,
    stoptype: Combination = "additive",
    initpoints: int = 10,
    itmax: int = 50,
    itmaxps: int = 10000,
    model: str | None = None,
    control: Mapping[str, Any] | None = None,
    registry: Mapping[str, Callable[..., float]] | None = None,
    *,
    solver: SolverName = "default",
    **options: Any,
) -> Stops:
    """Choose a scaling method's hyperparameters θ, so that the map fits and shows structure.

    At each θ tried, the map is fitted and scored by its loss and its structure indices. A θ at
    which that fails is recorded in `evaluations`, and the search goes on.

    Parameters
    ----------
    dis : Dist or square matrix
        The dissimilarities.
    loss : str or callable
        With θ = λ: "strain", "stress", "smacofSphere", "sammon", "sammon2", "elastic", "sstress".
        With κ: "rstress". With (κ, λ): "powermds", "powersammon", "powerelastic". With (κ, λ, ν):
        "powerstress", "apstress". Also "rpowerstress" (κ, ν), "bcmds" (μ, λ, ρ), "lmds" (k, τ),
        "isomap_k", "isomap_eps", "tsne" (perplexity), "diffmap" (ε, t), "smds" (τ), "spmds"
        (κ, λ, ν, τ) and "clca" (λ₀). "smdda_k", "spmdda_k" and "clda_k" add k to the θ of those
        three, and "smdda_eps", "spmdda_eps" and "clda_eps" add ε. Or your own
        `loss(dis, theta, ndim)`, which is given a `Dist` and returns a scaling fit, a pair of
        configuration and loss, or just a configuration, to be judged by its stress.
    theta : float or sequence of float
        Where the search starts.
    type : {"ratio", "interval", "ordinal", "mspline"}
        The optimal scaling of the dissimilarities, for the least-squares losses.
    structures : str, callable, or a list or mapping of them
        Indices such as "cclusteredness", or your own `index(conf, **options)`. Without any, only
        the loss counts.
    ndim : int
        The map's dimensions.
    weightmat : Dist or square matrix, optional
        The pairs' weights. Labelled ones meet the objects by label.
    init : table, optional
        The start of every inner fit, likewise.
    stressweight : float
        The weight of the loss.
    strucweight : sequence of float, optional
        A weight per structure, negative to reward it. By default they share -1 equally.
    strucpars : list or mapping, optional
        The options of each structure, in order or by name: `[{"minpts": 3}, None]`.
    optimmethod : str
        "ALJ", "SANN", "pso", "Kriging", "tgp", "hjk", "cmaes", or with the package nlopt "direct",
        "directL", "stogo", "cobyla", "crs2lm", "isres", "mlsl", "neldermead" and "sbplx".
    lower, upper : float or sequence of float
        The bounds of θ. They are required. As in R, there may be up to three even if θ is shorter.
    verbose : int
        Above 0, print every evaluation.
    stoptype : {"additive", "multiplicative"}
        Whether the weights are factors of a sum or exponents of a product.
    initpoints : int
        The size of the initial design, for "Kriging" and "tgp".
    itmax, itmaxps : int
        The most steps of the search, and of each inner fit.
    model : str, optional
        For "Kriging" the kernel: "powexp" (the default), "gauss", "matern5_2", "matern3_2" or
        "exp". For "tgp" a model of `tgpoptim`, by default "btgpllm".
    control : mapping, optional
        The optimiser's options. ALJ: `red`, `acc`, `accd`, `adaptive`. SANN: `maxit`, `temp`. pso:
        `maxit`, `s`, `w`, `c_p`, `c_g`. tgp: `acc`. hjk: `maxfeval`, `tol`. cmaes: `maxit`,
        `lambda`, `sigma` (as a share of the box). NLopt: `maxeval`, `xtol_rel`, `ftol_rel`,
        `ftol_abs`, `stopval`.
    registry : mapping, optional
        Further indices by name, for use in `structures`.
    solver : {"default", "lbfgs"}
        How the inner fits iterate: as in R, or by L-BFGS, which is faster and gets further.
    **options
        The same as entries of `control`.

    Returns
    -------
    Stops

    See Also
    --------
    stop_smacofSym, stop_powermds : One loss at one θ.
    stoploss : The score of a map that is fitted already.
    proxikit.cops.pcops : The case that looks only for clusters.

    Notes
    -----
    The additive stoploss is `stressweight` · stress_m + Σ `strucweight` · index, and the
    multiplicative one stress_m^`stressweight` · Π index^`strucweight`. It is minimised over θ, with
    the map fitted anew at each.

    Examples
    --------
    >>> from proxikit import datasets, stats, stops
    >>> d = stats.dist(datasets.load("iris").iloc[::5, :4])
    >>> stats.set_seed(1)
    >>> fit = stops.stops(d, "stress", structures="cclusteredness", lower=0.5, upper=3, itmax=10)
    >>> list(fit.evaluations)
    ['lambda', 'stoploss', 'stress_m', 'cclusteredness', 'converged', 'error']
    >>> bool(fit.stoploss < fit.evaluations.stoploss[0])
    True
    """
    if structures is None:
        if strucweight is not None:
            raise ProxikitError("strucweight is given, but no structures. Name them.")
        structures, strucweight = "clinearity", 0
    criterion = check_criterion(
        structures, strucweight, strucpars, stressweight, stoptype, NAMES, registry=registry
    )
    found, box = check_space(loss, theta, lower, upper)
    if not isinstance(control, Mapping | None):
        raise ProxikitError(f"control must map option names to values, but is {brief(control)}.")
    options = {**options, **(control or {}), **({} if model is None else {"model": model})}
    optimiser = check_optimiser(optimmethod, box, itmax, options, NAMES, {"initpoints": initpoints})
    problem, stream = check_problem(dis, weightmat, ndim, init, NAMES), global_stream()
    family = check_family(
        found, problem, stream, level=type, max_inner_iter=itmaxps, solver=solver, names=NAMES
    )
    return fit_stops(family, criterion, optimiser, stream, verbose=is_verbose(verbose))


@cites("Rusch 2023")
def stoploss(
    obj: Result,
    stressweight: float = 1,
    structures: Structures | None = None,
    strucweight: Numbers | None = None,
    strucpars: StructureOptions | None = None,
    stoptype: Combination = "additive",
    verbose: int = 0,
    registry: Mapping[str, Callable[..., float]] | None = None,
) -> Stoploss:
    """Combine the loss of a fitted map with its structure indices.

    Parameters
    ----------
    obj : ScalingFit
        A result with the fields `conf` and `stress_m`.
    stressweight, structures, strucweight, strucpars, stoptype, registry
        As in `stops`. `structures` is required.
    verbose : int
        Above 0, print the result.

    Returns
    -------
    Stoploss

    See Also
    --------
    stops : Minimises it over the hyperparameters of a scaling method.

    Notes
    -----
    The additive stoploss is `stressweight` · stress_m + Σ `strucweight` · index, and the
    multiplicative one stress_m^`stressweight` · Π index^`strucweight`.

    Examples
    --------
    >>> from proxikit import smacof, stats, stops
    >>> fit = smacof.smacofSym(stats.dist([[0, 0], [0, 1], [5, 0], [5, 1], [9, 4], [9, 5]]))
    >>> score = stops.stoploss(fit, structures="cclusteredness")
    >>> score.stoploss == fit.stress_m - stops.c_clusteredness(fit.conf)
    True
    """
    if not (hasattr(obj, "conf") and hasattr(obj, "stress_m")):
        raise ProxikitError("obj must be a scaling fit, such as smacof.smacofSym returns.")
    fit: Any = getattr(obj, "fit", obj)
    numeric_table(fit.conf, "The conf of obj")
    criterion = check_criterion(
        structures, strucweight, strucpars, stressweight, stoptype, NAMES, registry=registry
    )
    with users_exceptions_restored():
        value, indices = criterion(fit)
    parameters = pd.Series(getattr(fit, "parameters", {}), dtype=float)
    score = Stoploss(value, criterion.named(indices), parameters)
    if is_verbose(verbose):
        print(score)
    return score
