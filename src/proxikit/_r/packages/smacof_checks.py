"""The functions of R's smacof and smacofx that check a fit, mostly by fitting it again."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from proxikit._base.random import RandomStream
from proxikit._models.scaling.constrained import ConstrainedStress
from proxikit._models.scaling.least_squares import KruskalStress, SphericalStress
from proxikit._models.scaling.power import PowerFamily
from proxikit._models.scaling.unfolding import PenalisedUnfolding
from proxikit._r.counterparts import (
    ANY_ANSWER,
    DIST,
    MATRIX,
    Arguments,
    Counterpart,
    Known,
    close,
    distances,
    exact,
)
from proxikit._r.packages.smacof_fits import STOPS_SHORT, absolute

_CONSTRAINED = ("SMACOF constraint", "Spherical SMACOF")
_REFITS = close(1e-8)
# R refits by evaluating a fit's call again inside its package, where only global variables show.
_REFITTING: dict[str, Any] = {
    "convert": {
        "object": "with_values_in_call({})",
        "data": MATRIX,
        "conflist": "lapply({}, as.matrix)",
    },
    "helpers": {
        "with_values_in_call": """function(fit, where = parent.frame()) {
  if (inherits(fit, c("smacof", "smacofR"))) {
    for (name in names(fit$call)[-1]) {
      try(fit$call[[name]] <- eval(fit$call[[name]], where), silent = TRUE)
    }
  }
  fit
}"""
    },
}

# Whether one of the jackknife's maps has an axis that does not run along the common map's.
_UNMATCHED_MAPS = (
    "any(apply({}$jackknife.conf, 3, function(y) "
    "min(diag(with(svd(crossprod(y, {}$comparison.conf)), tcrossprod(u, v))))) < 0.95)"
)


def _inner(a: Arguments) -> Any:
    """Return the fit that is resampled: `object`, or the best fit of a search."""
    return a.object if hasattr(a.object, "spp") else getattr(a.object, "fit", a.object)


def _is_plain(a: Arguments) -> bool:
    return getattr(_inner(a), "model", None) == "Symmetric SMACOF"


def _is_search(a: Arguments) -> bool:
    return _inner(a) is not a.object


def _is_weighted(a: Arguments) -> bool:
    weights = _inner(a).weightmat
    sources = weights.values() if isinstance(weights, dict) else weights
    several = isinstance(weights, dict | list | tuple)
    return any((each.values != 1).any() for each in (sources if several else [weights]))


def _has_other_loss(a: Arguments) -> bool:
    fit = _inner(a)
    if hasattr(fit, "gspace") or _is_plain(a):
        return False
    return fit.parameters.get("lambda", 1) != 1 or bool(np.ptp(fit.tweightmat.values) > 0)


def _lacks_method(a: Arguments, *, for_searches: bool, lacking: tuple[str, ...] = ()) -> str | None:
    model = getattr(_inner(a), "model", "")
    if _is_search(a) and not for_searches:
        return "R has no such method for the result of a search"
    if model in ("Classical scaling", "Sammon mapping", *lacking):
        return f"R has no such method for {model}"
    if model == "COPS-C":
        return "the searches of COPS-C do not follow R's step by step"
    if getattr(getattr(getattr(_inner(a), "_model", None), "solver", None), "lbfgs", False):
        return "R has no L-BFGS solver"
    return None


def _drops_settings(a: Arguments) -> bool:
    """Tell whether plain SMACOF was fitted with more than `ndim` and `type`."""
    if not _is_plain(a):
        return False
    fit = _inner(a)
    scale, solver = getattr(fit._model, "scale", None), getattr(fit._model, "solver", None)
    given = (getattr(scale, "ties", "primary"), getattr(solver, "tol", 1e-6))
    spline = (getattr(scale, "spline_degree", 2), getattr(scale, "spline_knots", 2))
    is_weighted = np.ptp(fit.tweightmat.values[~np.isnan(fit.delta.values)]) > 0
    return bool(is_weighted or given != ("primary", 1e-6) or spline != (2, 2))


def _permutes_distances_for_smacofx(a: Arguments) -> bool:
    is_correlation = a.method_dat in ("pearson", "spearman", "kendall")
    return a.data is not None and not is_correlation and not _is_plain(a)


def _can_stall(a: Arguments) -> bool:
    """Tell whether refits of the object may be carried on by L-BFGS."""
    model = getattr(a.object, "_model", None)
    if getattr(getattr(model, "solver", None), "shortfall", None) != "carry on":
        return False
    if isinstance(model, KruskalStress | SphericalStress):
        return model.relax or getattr(model, "algorithm", None) == "primal"
    return isinstance(model, PowerFamily)


def _on_path_of_r(a: Arguments, **limits: Any) -> dict[str, Any]:
    """Return the object as R has it, with a model whose refits end where R's do."""
    fit = a.object
    model = replace(fit._model, solver=replace(fit._model.solver, shortfall="ignore"))
    if fit.carried_on:
        again = model.fit(fit._problem.starting_at(np.asarray(fit.init)), RandomStream(0))
        fit = replace(again, _problem=fit._problem)
    return {"object": replace(fit, _model=replace(model, solver=replace(model.solver, **limits)))}


def _in_jackknife_of_r(a: Arguments) -> dict[str, Any]:
    """Without an itmax, R allows the maps of smacofx 1,000 more iterations than the fit took."""
    if _is_plain(a):
        return _on_path_of_r(a)
    return _on_path_of_r(a, max_iter=(a.object._r_niter or a.object.niter) + 1000)


def _sizes_of_maps(jackknife: Any) -> np.ndarray:
    maps = np.moveaxis(jackknife.jackknife_conf, 2, 0)
    return np.array([pdist(np.delete(each, i, axis=0)).sum() for i, each in enumerate(maps)])


def _can_rise(a: Arguments) -> bool:
    """Tell whether refits of the object may go on after a rise, or from a better start."""
    model = getattr(a.object, "_model", None)
    if isinstance(model, PenalisedUnfolding):
        return model.fixed_side is not None or (model.by_row and model.scale.kind == "ratio")
    if not isinstance(model, ConstrainedStress):
        return False
    has_no_start = a.object._problem.start is None
    return model.scale.kind == "mspline" or (has_no_start and model.transforms_to_start)


_CARRIED_REFITS = Known(
    f"{STOPS_SHORT} in some of the fits", _can_stall, like_r=_on_path_of_r, corrected_in="0.2.0"
)
_REFIT_FAULTS = [
    _CARRIED_REFITS,
    Known(
        "R's fits stop where their loss rises, or transform variables to fit a random start",
        _can_rise,
        symptom=ANY_ANSWER,
        corrected_in="0.2.0",
    ),
]


SMACOF_CHECKS = {
    "randomstress": Counterpart("smacof::randomstress", {"": _REFITS}),
    "icExplore": Counterpart(
        "smacof::icExplore",
        {"stressvec": _REFITS, "conf": distances(1e-3), "nrep": exact()},
        convert={"delta weightmat": DIST},
        drop=["verbose"],
        known=[Known(STOPS_SHORT, lambda a: a.relax, symptom=ANY_ANSWER, corrected_in="0.2.0")],
    ),
    "permtest": Counterpart(
        "smacof::permtest",
        lambda a: (
            {"stressvec stress.obs": _REFITS, "pval nobj nrep": close()}
            | ({"congmat": _REFITS} if hasattr(a.object, "congvec") else {})
        ),
        **_REFITTING,
        defaults=lambda a: {"verbose": "FALSE"},
        unmatched=lambda a: _lacks_method(a, for_searches=False),
        known=[
            Known(
                "R puts ones on the diagonal of the permuted distances, which smacofx then fits",
                when=_permutes_distances_for_smacofx,
                symptom='inherits({object}, "smacofP")',
                fields=["stressvec", "pval"],
            ),
            *_REFIT_FAULTS,
        ],
    ),
    "bootmds": Counterpart(
        "smacof::bootmds",
        {
            "stressvec bootci": _REFITS,
            "stab": close(1e-7),
            "conf": distances(1e-7),
            "cov": close(
                1e-7,
                r="unname(sapply({}$cov, function(each) sum(diag(each))))",
                ours=lambda boot: np.array([np.trace(each) for each in boot.cov.values()]),
            ),
        },
        **_REFITTING,
        drop=["verbose"],
        unmatched=lambda a: _lacks_method(a, for_searches=True, lacking=_CONSTRAINED),
        known=[
            _CARRIED_REFITS,
            Known(
                "R fits the samples without the power that the search chose",
                when=lambda a: _is_search(a) and _is_plain(a),
            ),
            Known(
                "R allows the samples 1,000 more iterations than the search allowed its fits",
                when=lambda a: _is_search(a) and not getattr(_inner(a), "converged", True),
                symptom=ANY_ANSWER,
            ),
        ],
    ),
    "jackmds": Counterpart(
        "smacof::jackmds",
        {
            # R's matching stops early, at a point that depends on the maps' arbitrary signs.
            "stab cross": close(1e-3),
            "disp": close(1e-3, floor=1.0),
            "smacof.conf": distances(1e-7),
            "comparison.conf": distances(1e-2),
            "maps": close(
                1e-7,
                r="c(sapply(seq_len({}$nobj), function(i) sum(dist({}$jackknife.conf[-i, , i]))))",
                ours=_sizes_of_maps,
                via="the sum of the distances in each map, which no matching changes",
            ),
        },
        **_REFITTING,
        drop=["verbose", "centre"],
        unmatched=lambda a: _lacks_method(a, for_searches=True, lacking=_CONSTRAINED),
        known=[
            replace(_CARRIED_REFITS, like_r=_in_jackknife_of_r),
            Known(
                "R does not centre the maps of smacofx",
                when=lambda a: not _is_plain(a),
                fields=["stab", "cross", "disp", "comparison.conf"],
                corrected_in="0.2.0",
            ),
            Known("R refits with no setting but ndim and type", when=_drops_settings),
            Known(
                "R's matching stays stuck on maps that are mirrored or turned",
                when=_is_plain,
                symptom=_UNMATCHED_MAPS,
            ),
        ],
    ),
    "confEllipse": Counterpart(
        "smacof::confEllipse",
        {"X": distances(1e-7), "h": absolute("h", 1e-6), "s": close(1e-7, floor=1.0)},
        unmatched=lambda a: _lacks_method(a, for_searches=False, lacking=("Spherical SMACOF",)),
        known=[
            Known("R leaves the weights out of its Guttman transform", when=_is_weighted),
            Known(
                "R takes the stress of the dissimilarities as given, whatever the fit's own loss",
                when=_has_other_loss,
                corrected_in="0.2.0",
            ),
        ],
    ),
    "stress_by_dimension": Counterpart("", {}, unmatched="R has no such function"),
}


def _starts_unmatched(a: Arguments) -> str | None:
    if a.object is None:
        return "R takes a call where we take a function"
    return _lacks_method(a, for_searches=False)


SMACOFX_CHECKS = {
    "multistart": Counterpart(
        "smacofx::multistart",
        {"stressvec best/stress": _REFITS},
        **_REFITTING,
        defaults=lambda a: {"verbose": "FALSE", "ndim": "{object}$ndim"},
        unmatched=_starts_unmatched,
        known=_REFIT_FAULTS,
    ),
    "icExploreGen": Counterpart(
        "smacofx::icExploreGen",
        {"stressvec": _REFITS, "conf": distances(1e-3), "nrep": exact()},
        **_REFITTING,
        drop=["verbose"],
        unmatched=_starts_unmatched,
        known=_REFIT_FAULTS,
    ),
}
