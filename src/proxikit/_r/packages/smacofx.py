"""R's smacofx."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from scipy.spatial.distance import pdist

from proxikit import smacofx
from proxikit._r.counterparts import (
    MATRIX,
    R_FAILS,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    Varying,
    at_most,
    close,
    distances,
    exact,
)
from proxikit._r.literals import literal
from proxikit._r.packages.smacof import other_solver
from proxikit._r.packages.smacof_checks import SMACOFX_CHECKS
from proxikit._r.packages.smacof_fits import (
    CARRIED_ON,
    MATRICES,
    STRESS,
    SYMMETRIC,
    UNSCALED_RESIDUALS,
    has_missing,
    pair_fields,
    pair_weights,
    scaled_residuals,
)
from proxikit._r.packages.smacof_tools import SMACOFX_TOOLS

_MAP = {"conf": distances(1e-8), "stress": STRESS, "stress.m": close(1e-9, floor=1.0)}
_FIT = {**_MAP, "confdist": close(1e-8), "niter": exact()}
_MISSING = Known("R fails on missing dissimilarities", when=has_missing)
_PERFECT = Known(
    "R's loss of a perfect fit is rounding error, which can be negative",
    lambda a: a.result.stress < 1e-6,
    symptom="{}$stress.m < 1e-12",
    fields=["stress", "niter"],
)


def _hangs_on_rounding(when: Callable[[Arguments], bool]) -> Known:
    """Excuse a call whose answer R itself cannot repeat once the data are jittered."""
    jittered = "{delta} * (1 + 1e-13 * sin(k * row({delta}) * col({delta})))"
    return Known(
        "R's own answer changes with the last digits of the dissimilarities",
        when,
        symptom=f"any(sapply(1:10, function(k) abs(update({{}}, delta = {jittered})$stress "
        "/ {}$stress - 1) > 1e-6))",
    )


def _rounding_can_tie(a: Arguments) -> bool:
    """Tell whether ties matter to a fit, and rounding may make or break some."""
    values = np.sort(a.result.delta.values)
    gaps = np.diff(values) / np.nanmax(values)
    are_sums = a.result.delta is not a.result.deltaorig  # Paths tie as they are added up.
    near = (gaps < 1e-14) & ((gaps > 0) | are_sums)
    return a.result.type in ("ordinal", "mspline") and bool(near.any())


_ENGINE_FAULTS = UNSCALED_RESIDUALS, CARRIED_ON, _PERFECT, _hangs_on_rounding(_rounding_can_tie)
_NO_ORDER = Known("R's iord is no order of the pairs", lambda a: True, fields=["iord"])


def is_weighted(a: Arguments) -> bool:
    return bool((pair_weights(a) != 1).any())


_UNWEIGHTED = Known("R ignores weightmat", when=is_weighted)


def _power_fields(a: Arguments) -> dict[str, FieldCheck]:
    fit = a.result
    weights = "weightmat" if fit.model.startswith(("r-stress", "ALSCAL", "Multi")) else "tweightmat"
    fields = {**_FIT, "alpha": close(1e-8), "tdelta": close(1e-12)}
    return fields | pair_fields(fit, 1e-8, weights) | scaled_residuals(fit, weights)


def _energy_fields(a: Arguments) -> dict[str, FieldCheck]:
    if a.init is not None and not a.result.converged:
        return {**_MAP, "niter": exact()}
    # Rounding can flip the sign of an eigenvector under the start's noise, or a late comparison of
    # losses. The two paths then end a few of their shortest steps apart.
    return {"conf": distances(10 * a.acc), "stress.m": close(a.acc, floor=1.0)}


def _unmatched(a: Arguments) -> str | None:
    if isinstance(a.init, str):
        return "R does not take init by name here"
    return other_solver(a) if "solver" in a.defaults else None


def _fit(function: str, fields: Varying[Mapping[str, FieldCheck]], *known: Known) -> Counterpart:
    return Counterpart(
        f"smacofx::{function}",
        fields,
        convert=MATRICES,
        drop=["solver", "verbose"],
        unmatched=_unmatched,
        known=[_MISSING, *known],
    )


def _power_fit(function: str) -> Counterpart:
    # Older recordings hold the shares under the name spp.
    declared = _fit(function, _power_fields, *_ENGINE_FAULTS)
    return replace(declared, in_older_recordings=lambda a: {"spp": a.result.spp})


_FRAGMENTS = Known(
    "R fails when it leaves objects out",
    lambda a: a.given.get("fragmentedOK"),
    symptom=R_FAILS,
)
WEIGHTLESS_ORDINAL = Known(
    "R's monotone regression divides by 0 when it pools pairs that are left out",
    lambda a: "ordinal".startswith(a.type),
    symptom=R_FAILS,
)


def _sparsified_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"tdelta delta": close(1e-8), "tweightmat parameters": close(1e-12)}
    return _power_fields(a) | fields


def drops_lambda(a: Arguments) -> bool:
    """Tell whether R's sparsified fits would set lambda to 1 for this call's type."""
    return any(kind.startswith(a.type) for kind in ("ordinal", "mspline"))


def _sparsified_fit(function: str) -> Counterpart:
    has_powers = "spm" in function
    return _fit(
        function,
        _sparsified_fields,
        _FRAGMENTS,
        *_ENGINE_FAULTS,
        Known(
            "R forgets nu after the first iteration",
            lambda a: has_powers and (a.nu == 0 or (a.nu != 1 and is_weighted(a))),
        ),
        Known(
            "R fails without tau, or takes it in another unit than the map's",
            lambda a: a.tau is None,
            instead=lambda a: {"tau": literal(np.array(a.result._taus))},
            corrected_in="0.2.0",
        ),
        Known(
            "R drops lambda in an ordinal or a spline fit",
            lambda a: has_powers and a.lambda_ != 1 and drops_lambda(a),
            corrected_in="0.2.0",
        ),
        WEIGHTLESS_ORDINAL,
    )


def _curvilinear_fit(function: str) -> Counterpart:
    return _fit(
        function,
        {
            **_FIT,
            "stress": close(1e-8, floor=1),
            "delta dhat lambo parameters": close(),
            "spp rss": close(1e-6),
            "iord": exact(),
        },
        _NO_ORDER,
        Known("R's delta is our deltaorig", lambda a: function == "clda", fields=["delta"]),
        _UNWEIGHTED,
        _FRAGMENTS,
        Known(
            "R ignores itmax",
            lambda a: a.itmax < a.Epochs,
            instead={"Epochs": "{itmax}"},
            corrected_in="0.2.0",
        ),
        Known("R ignores init", lambda a: a.init is not None),
    )


def _direct_search_fields(a: Arguments) -> dict[str, FieldCheck]:
    check = close(1e-6) if a.itmax <= 200 else at_most(1e-3, floor=1)
    via = "our stress_m, with R's stress"
    fields = {
        "stress": check,
        "loss": replace(check, r="{}$stress", ours=lambda fit: fit.stress_m, via=via),
    }
    if a.itmax > 200:  # Rounding grows from step to step.
        return fields
    return fields | {
        "conf": distances(1e-6),
        "stress.m stress.en confdist": check,
        "niter": exact(),
    }


_DIRECT_SEARCH = _fit(
    "powerStressFast",
    _direct_search_fields,
    Known(
        "R swaps stress and stress.m",
        lambda a: True,
        fields=["stress", "stress.m"],
        corrected_in="0.2.0",
    ),
    _hangs_on_rounding(lambda a: True),
)
_POWER_FITS = ("powerStressMin", "rStressMin", "rpowerStressMin", "alscal", "sammonmap", "elscal")

FUNCTIONS = {
    **{name: _power_fit(name) for name in _POWER_FITS},
    **{name: _fit(name, _energy_fields, _UNWEIGHTED) for name in ("bcmds", "lmds")},
    **{
        name: _sparsified_fit(name)
        for kind in ("smds", "spmds", "smdda", "spmdda")
        for name in (kind, f"so_{kind}")
    },
    **{name: _curvilinear_fit(name) for name in ("clca", "clda")},
    "multiscale": _fit(
        "multiscale",
        _power_fields,
        *_ENGINE_FAULTS,
        # Under so small a power, points can come together until only rounding parts them.
        _hangs_on_rounding(lambda a: pdist(a.result.conf).min() < 1e-9),
    ),
    "opmds": _fit(
        "opmds",
        {
            "conf": distances(1e-7),
            "stress stress.m": close(1e-9, floor=1),
            "parameters tdelta": close(1e-7),
            "iord": exact(),
        },
        _NO_ORDER,
        Known("R's tdelta is at the starting power", lambda a: True, fields=["tdelta"]),
        Known("R's steps ignore weightmat", is_weighted),
    ),
    "powerStressFast": _DIRECT_SEARCH,
    "bcsdistance": Counterpart(
        "smacofx::bcsdistance", {"": close(1e-12, r="unclass({})")}, convert={"x": MATRIX}
    ),
    "apStressMin": _fit(
        "apStressMin",
        lambda a: {**_FIT, "tdelta": close(1e-12), "iord": pair_fields(a.result, 1e-8)["iord"]},
    ),
    "sammon": Counterpart(
        "smacofx::sammon",
        {**_MAP, "conf": distances(1e-6), "dhat": close()},
        convert={**SYMMETRIC, "y": MATRIX},
        defaults={"trace": "FALSE"},
        drop=["solver"],
        unmatched=other_solver,
        known=[
            Known(
                "R needs a start where dissimilarities are missing",
                when=lambda a: a.y is None and has_missing(a),
            ),
            Known("R's dhat is in another unit than its map", lambda a: True, fields=["dhat"]),
        ],
    ),
    "cmdscale": Counterpart(
        "smacofx::cmdscale",
        {"conf": distances(1e-7), "eig": close(1e-7), "GOF": close(1e-7)},
        convert=SYMMETRIC,
    ),
}
FUNCTIONS |= {
    alias: replace(FUNCTIONS[own], r=f"smacofx::{alias}")
    for alias in smacofx.__all__
    if (own := getattr(smacofx, alias).__name__) != alias and own in FUNCTIONS
}
FUNCTIONS |= SMACOFX_TOOLS | SMACOFX_CHECKS
