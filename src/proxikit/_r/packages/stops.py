"""R's stops. What has a public name here also serves P-COPS."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from proxikit import stats, stops
from proxikit._algorithms.structure import measures
from proxikit._arguments.options import plain
from proxikit._base.checks import option
from proxikit._base.dist import Dist
from proxikit._models.search.losses import find_loss
from proxikit._models.structure.criterion import DEFAULT_STRUCTURES, structure_name
from proxikit._models.structure.indices import INDICES
from proxikit._r.counterparts import (
    ANY_ANSWER,
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    Varying,
    close,
    distances,
    exact,
)
from proxikit._r.literals import literal, string
from proxikit._r.packages.cordillera import rounded_away
from proxikit._r.packages.smacof_fits import MATRICES
from proxikit._r.packages.smacofx import WEIGHTLESS_ORDINAL, drops_lambda, is_weighted
from proxikit.cordillera import cordillera

_SCORES = ("stoploss", "strucindices")
_ONLY_OURS = ("tsne", "diffmap")
_ENERGIES = ("bcmds", "lmds")


def fitted_fields(loss: str, *scores: str) -> dict[str, FieldCheck]:
    """Return how to compare a map at one θ, and the `scores` computed from it."""
    # Rounding grows over thousands of majorisation steps. Classical scaling fares worse: for
    # Euclidean distances its additive constant is a double root, known to half the digits only.
    tolerance = 1e-5 if loss.startswith(("strain", "cmdscale", "isomap")) else 1e-7
    return {
        **dict.fromkeys([*scores, "stress.m"], close(tolerance, floor=1e-2)),
        "parameters": close(1e-12),
        "fit/conf": distances(tolerance),
    }


def _scored_names(a: Arguments) -> list[str]:
    """Return the structure indices that a call asks for, as R spells them."""
    if a.structures is None:  # A search then scores none, and a single fit nearly all.
        return [] if "optimmethod" in a.defaults else list(DEFAULT_STRUCTURES)
    given = a.structures.values() if isinstance(a.structures, Mapping) else np.ravel(a.structures)
    return [structure_name(entry) for entry in given]


def loss_name(a: Arguments) -> str:
    return find_loss(a.loss).name


_STRUCTURE_NAMES = {"structures": lambda a: literal(_scored_names(a))}


def _structures_unmatched(a: Arguments) -> str | None:
    if a.registry is not None or not INDICES.keys() >= set(_scored_names(a)):
        return "a structure index is the user's own"
    if isinstance(a.strucpars, Mapping):
        return "R takes strucpars only as a list in the order of the structures"
    return None


def _lacks_observed(a: Arguments) -> bool:
    names = _scored_names(a)
    options = a.strucpars if isinstance(a.strucpars, list | tuple) else [None] * len(names)
    return any(
        name == "cfaithfulness" and (given is None or "obsdiss" not in given)
        for name, given in zip(names, options, strict=True)
    )


_UNFAITHFUL = Known(
    "R compares an object's neighbours in the map with the objects that have it as a neighbour",
    lambda a: "cfaithfulness" in _scored_names(a),
    fields=_SCORES,
    corrected_in="0.2.0",
)
_STRUCTURE_FAULTS = [
    Known("R does not hand faithfulness the dissimilarities, and fails", _lacks_observed),
    Known(
        "R hands shepardness the configuration instead of the fit, and fails",
        lambda a: "cshepardness" in _scored_names(a),
    ),
]


def _loss_unmatched(loss: Any, a: Arguments) -> str | None:
    if loss in _ONLY_OURS or callable(a.given.get("loss")):
        return "R lacks this loss"
    if loss in _ENERGIES and a.init is None:
        return "the random start depends on the arbitrary signs of eigenvectors; give init"
    if loss in _ENERGIES and a.weightmat is not None:
        return "R ignores weightmat for this loss"
    if str(loss).startswith(("clca", "clda")) and (a.init is not None or is_weighted(a)):
        return "R ignores init and weightmat for this loss"
    if str(loss).startswith("spm") and is_weighted(a):
        return "R forgets nu after the first iteration of this loss"
    if loss == "rpowerstress" and a.type != "ratio":
        return "R ignores type for this loss"
    return None


def search_unmatched(loss: str, a: Arguments) -> str | None:
    """Say why R cannot repeat a search with this loss, if so."""
    if not "alj".startswith(plain(a.optimmethod)):
        return "only ALJ takes the same steps as R"
    if isinstance(a.init, str) and a.init != "torgerson":
        return "R draws a new random start at each theta"
    return _loss_unmatched(loss, a)


SEARCH_FAULTS = [
    Known(
        "R ends at a fit that fails, or leaves objects out of it",
        lambda a: (a.result.evaluations["error"] != "").any(),
        symptom="nrow({}$fit$conf) < nrow(as.matrix({dis}))",
    )
]
SEARCHED = {"optim/par": close(1e-12), "optim/convergence": exact()}


def _ignored_arguments(loss: Callable[[Arguments], str], limit: str) -> list[Known]:
    return [
        Known(
            "R drops lambda in an ordinal or a spline fit",
            lambda a: loss(a).startswith("spm") and drops_lambda(a),
            symptom=ANY_ANSWER,
            corrected_in="0.2.0",
        ),
        Known(
            "R runs 20 epochs, whatever the limit",
            lambda a: loss(a).startswith("cl") and getattr(a, limit) < 20,
            corrected_in="0.2.0",
        ),
    ]


def _stops_unmatched(a: Arguments) -> str | None:
    return search_unmatched(loss_name(a), a) or _structures_unmatched(a)


def _single_fit(name: str) -> Counterpart:
    loss = name.removeprefix("stop_")
    isomap = Known("R's stress is its square here", lambda a: "isomap" in name, fields=["stress"])
    return Counterpart(
        f"stops:::{name}",  # R does not export them all.
        fitted_fields(loss, *_SCORES, "stress"),
        convert=MATRICES | _STRUCTURE_NAMES,
        defaults={"type": "{}"} if loss == "sstress" else {},  # R's own default fails.
        drop=["verbose"],
        only_ours=["solver"],
        unmatched=lambda a: _loss_unmatched(loss, a) or _structures_unmatched(a),
        known=[
            *_STRUCTURE_FAULTS,
            _UNFAITHFUL,
            *_ignored_arguments(lambda _: loss, "itmaxi"),
            isomap,
            *[WEIGHTLESS_ORDINAL] * loss.startswith(("smd", "spm")),
        ],
    )


_INDEX_ARGUMENTS: dict[str, Varying[str]] = {
    "conf": MATRIX,
    "confs": MATRIX,
    "obsdiss": MATRIX,
    "aggr": lambda a: "match.fun({})" if isinstance(a.aggr, str) else "{}",
}


def _norm_of_cordillera(a: Arguments) -> float:
    options = a.defaults | a.given
    return cordillera(
        a.confs, **{k: options[k] for k in options.keys() - {"confs", "voidarg"}}
    ).norm


def _transposed_faithfulness(a: Arguments) -> float:
    mapped = stats.dist(np.asarray(a.confs), a.method.replace("idian", "idean"), p=a.p)
    near, in_map = measures.neighbourhoods(np.asarray(a.obsdiss), np.asarray(mapped), int(a.k))
    return measures.share_kept(near, near.T & in_map)


_DISTANCES_AS_POINTS = Known(
    "R takes the rows of a dist for points",
    lambda a: isinstance(a.confs, Dist),
    corrected_in="0.2.0",
)
_INDEX_FAULTS = {
    "c_faithfulness": [
        replace(_UNFAITHFUL, when=lambda a: True, fields=[""], r_gives=_transposed_faithfulness),
        _DISTANCES_AS_POINTS,
    ],
    "c_hierarchy": [_DISTANCES_AS_POINTS],
    "c_inequality": [_DISTANCES_AS_POINTS],
    "c_clusteredness": [rounded_away(_norm_of_cordillera)],
    "c_regularity": [rounded_away(_norm_of_cordillera)],
}

FUNCTIONS = {
    "stops": Counterpart(
        "stops::stops",
        lambda a: fitted_fields(loss_name(a), *_SCORES) | SEARCHED,
        convert={
            **MATRICES,
            **_STRUCTURE_NAMES,
            "loss": lambda a: string(loss_name(a)),
            "stoptype": lambda a: string(
                option(a.stoptype, "stoptype", ("additive", "multiplicative"))
            ),
            "optimmethod": '"ALJ"',
        },
        drop=["verbose"],
        only_ours=["solver", "control"],
        unmatched=_stops_unmatched,
        known=[
            *_STRUCTURE_FAULTS,
            replace(_UNFAITHFUL, fields=()),  # The whole search then takes another path.
            *_ignored_arguments(loss_name, "itmaxps"),
            *SEARCH_FAULTS,
        ],
    ),
    "stoploss": Counterpart(
        "stops::stoploss",
        dict.fromkeys(_SCORES, close(1e-7, floor=1e-2)),
        convert=_STRUCTURE_NAMES,
        defaults={"stoptype": "{}"},
        drop=["verbose"],
        unmatched=_structures_unmatched,
        known=[*_STRUCTURE_FAULTS, _UNFAITHFUL],
    ),
    "ljoptim": Counterpart(
        "stops::ljoptim",
        {"par": close(1e-12), "value": close(1e-7, floor=1e-2), "convergence": exact()},
        drop=["verbose"],
    ),
    "tgpoptim": Counterpart("stops::tgpoptim", {}, unmatched="R's sampler takes another path"),
    **{f"stop_{loss}": Counterpart("", {}, unmatched="R lacks this loss") for loss in _ONLY_OURS},
    **{
        name: _single_fit(name)
        for name in stops.__all__
        if name.startswith("stop_") and name.removeprefix("stop_") not in _ONLY_OURS
    },
    **{
        name: Counterpart(
            f"stops::{name}",
            {"": close(1e-10, floor=1)},
            convert=_INDEX_ARGUMENTS,
            known=_INDEX_FAULTS.get(name, ()),
        )
        for name in stops.__all__
        if name.startswith("c_")
    },
}
