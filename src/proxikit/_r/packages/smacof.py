"""R's smacof."""

from dataclasses import replace

import numpy as np

from proxikit._base.dist import Dist
from proxikit._models.scaling.least_squares import LARGEST_RADIUS
from proxikit._r.counterparts import (
    DIST,
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    distances,
    exact,
)
from proxikit._r.literals import literal
from proxikit._r.packages.smacof_checks import SMACOF_CHECKS
from proxikit._r.packages.smacof_fits import (
    CARRIED_ON,
    MISSING_RSS,
    STRESS,
    WEIGHTED_GAP,
    has_missing,
    pair_fields,
    start_code,
)
from proxikit._r.packages.smacof_models import SMACOF_MODELS
from proxikit._r.packages.smacof_tools import SMACOF_TOOLS


def other_solver(a: Arguments) -> str | None:
    """Say why a call that asks for L-BFGS has no counterpart."""
    lbfgs = isinstance(a.solver, str) and "lbfgs".startswith(a.solver)
    return "R has no L-BFGS solver" if lbfgs else None


def _fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"conf": distances(1e-9), "confdist": close(1e-9), "stress": STRESS, "niter": exact()}
    if "algorithm" in a.defaults:
        fields["dummyvec"] = close(1e-9)
    return fields | pair_fields(a.result, 1e-9)


def _smacof(function: str, *known: Known) -> Counterpart:
    return Counterpart(
        f"smacof::{function}",
        _fields,
        convert={"delta": DIST, "weightmat": DIST, "init": start_code},
        drop=["solver", "verbose"],
        unmatched=other_solver,
        known=[
            Known(
                WEIGHTED_GAP,
                when=lambda a: a.weightmat is not None and has_missing(a),
                instead={"weightmat": "as.dist({weightmat}) * !is.na({delta})"},
            ),
            MISSING_RSS,
            CARRIED_ON,
            *known,
        ],
    )


def _size_of_start(a: Arguments) -> float:
    return float(np.abs(np.asarray(a.result.init)).max())


_SPHERE = _smacof(
    "smacofSphere",
    Known(
        "R's primal algorithm reports no radii",
        lambda a: "primal".startswith(a.algorithm),
        fields=["dummyvec"],
    ),
    Known(
        "R takes its first radius from a huge start, and loses its loss to rounding",
        lambda a: a.result.algorithm == "dual" and _size_of_start(a) > LARGEST_RADIUS,
        instead=lambda a: {"init": literal(np.asarray(a.result.init) / _size_of_start(a))},
        corrected_in="0.2.0",
    ),
)

FUNCTIONS = {
    "torgerson": Counterpart(
        "smacof::torgerson",
        {"": distances(1e-9)},
        convert={"delta": MATRIX},
        known=[
            Known(
                "R takes the diagonal for dissimilarities here, though not in its fits",
                when=lambda a: not isinstance(a.delta, Dist) and np.diag(np.asarray(a.delta)).any(),
                instead={"delta": "as.matrix(as.dist({}))"},
            )
        ],
    ),
    "smacofSym": _smacof("smacofSym"),
    "mds": _smacof("mds"),
    "smacofSphere": _SPHERE,
    "stress0": replace(_smacof("stress0"), drop=[], unmatched=None),
    **SMACOF_TOOLS,
    **SMACOF_CHECKS,
    **SMACOF_MODELS,
}
