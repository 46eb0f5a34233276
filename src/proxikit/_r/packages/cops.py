"""R's cops."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from proxikit._algorithms.structure.rescaling import RESCALINGS
from proxikit._arguments.options import any_spelling
from proxikit._base.checks import option
from proxikit._models.structure.copsc import SEARCHES
from proxikit._r.counterparts import (
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    Varying,
    at_most,
    close,
    distances,
    exact,
    settled,
)
from proxikit._r.literals import string
from proxikit._r.packages import stops
from proxikit._r.packages.smacof_fits import (
    MATRICES,
    UNSCALED_RESIDUALS,
    has_missing,
    pair_fields,
    pair_weights,
    scaled_residuals,
)
from proxikit.cops._cops import method_of


def _search(a: Arguments) -> str:
    return any_spelling(a.optimmethod, "optimmethod", SEARCHES)


def _rescaling(a: Arguments) -> str:
    return option(a.scale, "scale", RESCALINGS)


def _weighs_left_out_pairs(a: Arguments) -> bool:
    nu = a.nu if a.theta is None else np.resize(a.theta, 3)[2]
    return nu == 0 and not pair_weights(a).all()


def _copsc_fields(a: Arguments) -> dict[str, FieldCheck]:
    if _search(a) != "hjk":  # NEWUOA takes another path than R's.
        return {"copstress": at_most(1e-4, floor=1)}
    return {
        **pair_fields(a.result, 1e-9, "tweightmat"),
        **scaled_residuals(a.result),
        **dict.fromkeys(["copstress", "stress", "OCv"], close(1e-9, floor=1)),
        **dict.fromkeys(["conf", "usconf"], distances(1e-9)),
        **dict.fromkeys(["confdist", "alpha"], close(1e-9)),
        "niter": exact(),
        "init": distances(1e-9),
        "optim/value": close(1e-9, floor=1),
        "optim/feval": exact(),
    }


_COPSC = Counterpart(
    "cops::copstressMin",
    _copsc_fields,
    convert=MATRICES
    | {
        "optimmethod": lambda a: string(_search(a)),
        "theta": "rep_len({}, 3)",
        "scale": 'match.arg({}, c("sd", "rmsq", "proc", "none"))',
    },
    drop=["verbose"],
    unmatched=lambda a: "R takes no missing dissimilarities here" if has_missing(a) else None,
    known=[
        UNSCALED_RESIDUALS,
        Known(
            "R fails when NEWUOA is the first search",
            lambda a: _search(a).startswith("Newuoa"),
        ),
        Known(
            "R scores each configuration against the dhat of the one that it tried before",
            lambda a: not "ratio".startswith(a.type),
        ),
        Known(
            "R gives a weight of 1 to pairs of weight 0 when nu is 0",
            _weighs_left_out_pairs,
        ),
    ],
)

_NOT_IN_PCOPS = ("bcmds", "lmds", "isomap", "smd", "spm", "clca", "clda")
_PCOPS_SCORES = ("copstress", "stress", "cordweight", "OC/normed")
_PCOPS = Counterpart(
    "cops::pcops",
    lambda a: stops.fitted_fields(stops.loss_name(a), *_PCOPS_SCORES) | stops.SEARCHED,
    convert=MATRICES
    | {
        "loss": lambda a: string(stops.loss_name(a)),
        "scale": lambda a: string(_rescaling(a)),
        "optimmethod": '"ALJ"',
    },
    drop=["verbose"],
    only_ours=["solver"],
    unmatched=lambda a: (
        "R's pcops lacks this loss or scale"
        if stops.loss_name(a).startswith(_NOT_IN_PCOPS) or _rescaling(a) == "rmsq"
        else stops.search_unmatched(stops.loss_name(a), a)
    ),
    known=[
        *stops.SEARCH_FAULTS,
        Known("R fails for this loss", lambda a: stops.loss_name(a) == "rpowerstress"),
        Known("R takes an infinite range for rang = NULL", lambda a: a.rang is None),
        Known(
            "R fails without a map to fit to",
            lambda a: _rescaling(a) == "proc" and a.init is None,
        ),
        Known(
            "R fails to find the weight of a raw cordillera",
            lambda a: not a.normed and a.cordweight is None,
        ),
    ],
)

FUNCTIONS = {
    "pcops": _PCOPS,
    "phidistance": Counterpart(
        "cops::phidistance", {"": close(1e-12, r="as.dist(unclass({}))")}, convert={"X": MATRIX}
    ),
    **dict.fromkeys(["copstressMin", "copStressMin", "copsc"], _COPSC),
    "ljoptim": replace(stops.FUNCTIONS["ljoptim"], r="cops::ljoptim"),
}


def _for_variant(declaration: Callable[[Counterpart], Varying[Any]]) -> Callable[[Arguments], Any]:
    """Settle a declaration of the function that `cops` hands the call to."""

    def settle(a: Arguments) -> Any:
        method = method_of(a.variant)
        return settled(declaration(FUNCTIONS[method.__name__]), a.passed_to(method))

    return settle


def _in_variant(owner: Counterpart, known: Known) -> Known:
    when = _for_variant(lambda variant: variant is owner and known.when)
    return replace(
        known, when=when, instead=known.instead and _for_variant(lambda _: known.instead)
    )


def _conversion(name: str) -> Callable[[Arguments], str]:
    return _for_variant(lambda variant: variant.convert.get(name, "{}"))


def _unmatched(variant: Counterpart) -> Callable[[Arguments], str | None]:
    def reason(a: Arguments) -> str | None:
        lacking = [name for name in variant.only_ours if a.changed(name)]
        return f"R has no argument {lacking[0]}" if lacking else settled(variant.unmatched, a)

    return reason


_VARIANTS = [_COPSC, _PCOPS]
FUNCTIONS["cops"] = Counterpart(
    "cops::cops",
    _for_variant(lambda variant: variant.fields),
    convert={name: _conversion(name) for variant in _VARIANTS for name in variant.convert}
    | {
        "variant": lambda a: string(
            "P-COPS" if method_of(a.variant).__name__ == "pcops" else "COPS-C"
        )
    },
    defaults=_for_variant(lambda variant: variant.defaults),
    drop=["verbose", "solver"],
    unmatched=_for_variant(_unmatched),
    known=[_in_variant(variant, known) for variant in _VARIANTS for known in variant.known],
)
