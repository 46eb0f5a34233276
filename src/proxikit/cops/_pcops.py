"""`pcops`."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from proxikit._algorithms.structure.rescaling import RESCALINGS
from proxikit._arguments.options import is_verbose
from proxikit._base.checks import flag, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import DistLike, Numbers
from proxikit._base.random import global_stream
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import Level, SolverName, StartLike
from proxikit._models.search.family import check_family, check_space
from proxikit._models.search.losses import LossLike
from proxikit._models.search.optimisers import check_optimiser
from proxikit._models.search.profile import Pcops, ProfileCops
from proxikit._models.structure.cordillera import check_cordillera

_NAMES = ArgumentNames(delta="dis", level="type", optimizer="optimmethod", max_inner_iter="itmaxi")


@cites("Rusch 2021", "Rusch 2018")
def pcops(
    dis: DistLike,
    loss: LossLike = "strain",
    type: Level = "ratio",
    weightmat: DistLike | None = None,
    ndim: int = 2,
    init: StartLike = None,
    theta: Numbers | None = None,
    stressweight: float = 1,
    cordweight: float | None = None,
    q: float = 2,
    minpts: int | None = None,
    epsilon: float = 100,
    rang: Numbers | Literal["initial"] | None = "initial",
    optimmethod: str = "ALJ",
    lower: Numbers = 0.5,
    upper: Numbers = 5,
    verbose: int = 0,
    scale: Literal["sd", "std", "rmsq", "proc", "none"] = "sd",
    normed: bool = True,
    s: int = 4,
    acc: float = 1e-5,
    itmaxo: int = 200,
    itmaxi: int = 5000,
    *,
    solver: SolverName = "default",
    **options: Any,
) -> Pcops:
    """Choose a scaling method's powers θ, so that the map fits and looks clustered.

    The reference map, which sets the defaults of `cordweight` and `rang`, is the one at θ = 1.
    For a loss whose θ is not powers, it is the one at `theta`.

    Parameters
    ----------
    dis, loss, type, weightmat, ndim, init, stressweight, optimmethod, verbose, solver
        As in `stops.stops`.
    theta : float or sequence of float, optional
        Where the search starts. By default all ones.
    cordweight : float, optional
        The weight of the cordillera. By default, the reference map's loss over its cordillera.
    q, minpts, epsilon
        As in `cordillera.cordillera`. `minpts` is by default `ndim + 1`.
    rang : pair of float, "initial" or None
        The range of the reachabilities. "initial" is 0 to 1.5 times the largest in the reference
        map. None gives each map its own range.
    lower, upper : float or sequence of float
        The bounds of θ. As in R, single numbers make ALJ move all entries of θ alike.
    scale : {"sd", "std", "rmsq", "proc", "none"}
        Before the cordillera is taken, divide the map by its largest standard deviation,
        standardise each axis, divide by the largest root mean square, fit it to `init` (or else to
        classical scaling), or leave it.
    normed : bool
        Use the normed cordillera rather than the raw one.
    s : int
        The number of particles, for "pso".
    acc : float
        The tolerance that ends ALJ, tgp, hjk and NLopt's searches.
    itmaxo, itmaxi : int
        The most steps of the search, and of each inner fit.
    **options
        The optimiser's options: those of `control` in `stops.stops`, `model` and `initpoints`.

    Returns
    -------
    Pcops

    See Also
    --------
    copstressMin : Moves the points, where this tunes the powers.
    proxikit.stops.stops : The same search for any structure.

    Notes
    -----
    With X(θ) the map that the scaling method fits at θ, the search minimises `stressweight` ·
    stress_m(X(θ)) - `cordweight` · OC(X(θ)), where OC is the cordillera.

    Examples
    --------
    >>> from proxikit import cops, datasets, stats
    >>> d = stats.dist(datasets.load("iris").iloc[::5, :4])
    >>> stats.set_seed(1)
    >>> fit = cops.pcops(d, "stress", theta=1, upper=3, itmaxo=10)
    >>> bool(fit.copstress < 0), list(fit.coef().index)
    (True, ['lambda'])
    """
    found, box = check_space(loss, 1 if theta is None else theta, lower, upper)
    if theta is None and not callable(loss):
        box = box._replace(start=np.ones(3))  # R's default, whose length decides what ALJ draws.
    acc, names = number(acc, "acc", above=0), ArgumentNames(_NAMES, max_iter="itmaxo")
    shared = {"s": s, "acc": acc, "xtol_rel": acc, "tol": acc}
    optimiser = check_optimiser(optimmethod, box, itmaxo, options, names, shared)
    problem, stream = check_problem(dis, weightmat, ndim, init, _NAMES), global_stream()
    from_reference = isinstance(rang, str) and bool(option(rang, "rang", ["initial"]))
    least = problem.ndim + 1 if minpts is None else minpts
    model = ProfileCops(
        number(stressweight, "stressweight"),
        None if cordweight is None else number(cordweight, "cordweight"),
        check_cordillera(q, least, epsilon, rang=None if from_reference else rang),
        from_reference,
        option(scale, "scale", RESCALINGS),
        flag(normed, "normed"),
    )
    if model.rescaling == "proc":  # Then even a method that needs no start has a use for init.
        found = replace(found, uses=(*found.uses, "start"))
    if found.name == "powerstress":  # R sets this, which shortens its majorisation steps.
        problem = replace(problem, diagonal=np.ones(len(problem.delta)))
    family = check_family(
        found, problem, stream, level=type, max_inner_iter=itmaxi, solver=solver, names=names
    )
    return model.fit(family, optimiser, stream, verbose=is_verbose(verbose))
