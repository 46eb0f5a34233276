"""Compile the kernels ahead of their first use, by making small calls that reach them all."""

import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import proxikit
from proxikit._base.errors import ProxikitError, suggestion

# Above this many objects, and this many bytes of text, further kernels take over.
_MANY, _LONG = 520, 110_000


def warmup(
    modules: Annotated[
        list[str] | None,
        typer.Argument(metavar="[MODULE]...", help="Such as kmed or rcosa. Default: all."),
    ] = None,
) -> None:
    """Compile now what would be compiled at first use, for images and CI caches."""
    from proxikit._base.random import RandomStream, drawing_from
    from proxikit._base.uncompiled import always_compiling

    for name in modules or ():
        if name not in CALLS:
            raise ProxikitError(
                f"{name!r} is not among the modules with kernels of their own: "
                f"{', '.join(CALLS)}.{suggestion(name, CALLS)}"
            )
    for name in modules or CALLS:
        started = time.perf_counter()
        quietly = warnings.catch_warnings(action="ignore")
        with always_compiling(), drawing_from(RandomStream(1)), quietly:
            CALLS[name]()
        print(f"{name}: {time.perf_counter() - started:.0f} s", flush=True)


def _numbers(size: int = 12, width: int = 4, gaps: bool = False) -> Any:
    import numpy as np

    values = np.random.default_rng(1).normal(size=(size, width))
    if gaps:
        np.fill_diagonal(values, np.nan)
    return values


def _mixed(size: int = 12, width: int = 4, gaps: bool = False) -> Any:
    """Return a table whose last two columns have two and three categories."""
    import numpy as np
    import pandas as pd

    table = pd.DataFrame(_numbers(size, width, gaps)).add_prefix("x")
    for count in (2, 3):
        codes = np.arange(size) % count
        codes[-count] = -1 if gaps else codes[-count]
        table[f"of{count}"] = pd.Categorical.from_codes(codes, list("abc")[:count])
    return table


def _distances(size: int = 12) -> Any:
    return proxikit.stats.dist(_numbers(size))


def _stats() -> None:
    from proxikit import stats

    stats.dist(_numbers(gaps=True))
    stats.scale(_numbers())
    stats.sample(10_000)
    for method in ("single", "average"):
        stats.hclust(_distances(), method)
    stats.hclust(_distances(_MANY).to_frame())
    for algorithm in ("Hartigan-Wong", "Lloyd", "MacQueen"):
        stats.kmeans(_numbers(), 3, algorithm=algorithm)


def _kmed() -> None:
    from proxikit import kmed

    kmed.distNumeric(_numbers(_MANY), _numbers(_MANY), "sev")
    square = kmed.distmix(_mixed(_MANY), "gower", idnum=[1, 2, 3, 4], idbin=[5], idcat=[6])
    for d in (square, _distances(40)):
        fit = kmed.fastkmed(d, 3, init=[1, 2, 3])
        kmed.inckmed(d, 3)
        kmed.sil(d, fit.medoid, fit.cluster)
    kmed.consensusmatrix(kmed.clustboot(d, 3, nboot=3), 3)


def _rcosa() -> None:
    from proxikit._algorithms.cosa.sums import compile_all_variants
    from proxikit._algorithms.cosa.weights import compile_weights

    # The distances come late, because a run that has a head start is compiling them itself.
    compile_weights()
    from proxikit import rcosa

    column, numbers, table = _numbers(width=1), _numbers(20, 50), _mixed(20, 50)
    rcosa.smacof(abs(column - column.T) ** 0.5, VERBOSE=False, PLOT=False)
    rcosa.cosa2(numbers, targ="high", knear=2, noit=4)
    rcosa.attimp(table, [1, 2, 3, 4], plot=False)
    rcosa.cosa2(numbers, knear=2, noit=4)
    rcosa.hierclust(rcosa.cosa2(table, knear=2, noit=4, msd=True).D, denplot=False)
    rcosa.cosa2(_numbers(), lambda_=1e-5, noit=1)  # The sums underflow.
    compile_all_variants()


def _cluster() -> None:
    from proxikit import cluster

    cluster.daisy(_mixed(gaps=True), "gower")
    for d in (_distances(), _distances().to_frame()):
        for variant in ("original", "faster"):
            cluster.silhouette(cluster.pam(d, 3, diss=True, variant=variant))
        cluster.fanny(d, 2, diss=True)
        cluster.agnes(d, diss=True)
        cluster.diana(d, diss=True)
    cluster.clara(_numbers(60), 2)


def _assess() -> None:
    from proxikit import assess

    table, clusters = _mixed(), [1, 2] * 6
    assess.predict(table, table, clusters)
    assess.profile(table, clusters)
    assess.stability(_numbers(), clusters, "pam", B=2)


def _large() -> None:
    from proxikit import large

    for table in (_numbers(60), _numbers(60, gaps=True), _mixed(60)):
        large.silhouette(table, large.kmedoids(table, 3, sampsize=20).cluster)
        large.stress(table, large.mds(table, landmarks=20, epochs=1, itmax=2).conf)


def _smacof() -> None:
    from proxikit import smacof

    d = _distances()
    for level in ("ratio", "ordinal"):
        smacof.smacofSym(d, type=level)
        smacof.smacofSym(d, type=level, solver="lbfgs")
    smacof.randomstress(6, 2, nrep=2)
    smacof.smacofSphere(d, algorithm="primal", itmax=2)
    smacof.uniscale(_distances(4), verbose=False)
    smacof.unfolding(abs(_numbers()), type="ordinal", conditionality="row", itmax=2)


def _smacofx() -> None:
    from proxikit import smacofx

    for solver in ("default", "lbfgs"):
        smacofx.powerStressMin(_distances(), kappa=1.5, itmax=2, solver=solver)
        smacofx.bcmds(_distances(), itmax=2, solver=solver)
    smacofx.sammon(_distances())
    smacofx.clca(_distances())


def _stops() -> None:
    from proxikit import stops

    stops.stop_powermds(_distances(40), itmaxi=2)
    stops.c_manifoldness(_numbers(40, 2))


def _io() -> None:
    from proxikit import io

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        path.write_text("name,x\n" + "".join(f"row {i},0.5\n" for i in range(_LONG // 10)))
        io.read_table(path)


CALLS: dict[str, Callable[[], object]] = {
    "io": _io,
    "stats": _stats,
    "kmed": _kmed,
    "cluster": _cluster,
    "assess": _assess,
    "large": _large,
    "rcosa": _rcosa,
    "pursuit": lambda: proxikit.pursuit.ppkmeans(_numbers(), 2, m=1),
    "smacof": _smacof,
    "smacofx": _smacofx,
    "cordillera": lambda: proxikit.cordillera.cordillera(_numbers()),
    "cops": lambda: proxikit.cops.copstressMin(_distances(), itmax=60),
    "stops": _stops,
}
