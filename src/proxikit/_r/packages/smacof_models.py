"""The further models of R's smacof: unfolding, individual differences, constraints and others."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from proxikit._base.condensed import to_condensed
from proxikit._models.scaling.constrained import is_pattern
from proxikit._models.scaling.three_way_problem import split_matrices
from proxikit._r.counterparts import (
    DIST,
    MATRIX,
    R_FAILS,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    distances,
    exact,
    up_to_sign,
)
from proxikit._r.literals import literal
from proxikit._r.packages.smacof_fits import (
    LOSS_ROSE,
    MISSING_RSS,
    STOPS_SHORT,
    STRESS,
    WEIGHTED_GAP,
    has_gaps,
    pair_fields,
    start_code,
)


def _begins(value: Any, option: str) -> bool:
    return isinstance(value, str) and option.startswith(value)


def _disparities_in_order(fit: Any) -> np.ndarray:
    """Sort an unfolding's disparities by `iord`, in which rounding decides among equal ones."""
    dhat = np.asarray(fit.dhat)
    parts = dhat if fit.conditionality == "row" else dhat.reshape(1, -1, order="F")
    ordered = np.take_along_axis(parts, np.array(fit.iord) - 1, axis=1)
    return ordered[~np.isnan(ordered)]


_DISPARITIES_IN_ORDER = (
    "with({}, c(na.omit(unlist(Map(`[`, asplit(matrix(replace(dhat, is.na(obsdiss), NA), "
    "length(iord)), 1), iord)))))"
)


def _fixed_off_centre(a: Arguments) -> bool:
    if a.fixed_coord is None or not _begins(a.circle, "none"):
        return False
    points = np.asarray(a.fixed_coord, dtype=float)[:, : a.ndim]
    return bool(np.abs(points.mean(axis=0)).max() > 1e-12 * np.ptp(points))


def _unfolding(function: str) -> Counterpart:
    return Counterpart(
        f"smacof::{function}",
        {
            "conf.row conf.col": distances(1e-7),
            "confdist pstress congvec": close(1e-7),
            # R's disparities for missing cells mean nothing.
            "dhat": close(1e-7, r="replace({}$dhat, is.na({}$obsdiss), NA)"),
            "spp.row spp.col": close(1e-6),
            "iord": close(1e-7, r=_DISPARITIES_IN_ORDER, ours=_disparities_in_order),
            "stress": STRESS,
            "niter": exact(),
        },
        convert={"delta weightmat fixed_coord": MATRIX, "init": "lapply({}, as.matrix)"},
        drop=["verbose", "parallelize"],
        known=[
            Known(
                WEIGHTED_GAP,
                when=lambda a: a.weightmat is not None and has_gaps(a.delta),
                instead={"weightmat": "as.matrix({weightmat}) * !is.na(as.matrix({delta}))"},
            ),
            Known(
                "R fails if a given start opposes the data, and with fixed points on a line",
                when=lambda a: a.init is not None or (a.ndim == 1 and a.fixed != "none"),
                symptom=R_FAILS,
            ),
            Known(
                "R can fail for the spline of a row with ties",
                when=lambda a: _begins(a.type, "mspline") and _begins(a.conditionality, "row"),
                symptom=R_FAILS,
            ),
            Known(
                "the loss of a perfect fit is rounding error",
                when=lambda a: a.result.stress < 1e-6,
                symptom="max(abs({}$dhat - {}$confdist) * {}$weightmat) < 1e-5",
                fields=["stress", "pstress", "spp.row", "spp.col", "niter"],
            ),
            Known(
                "R's step misses the minimum unless the fixed points are centred",
                when=_fixed_off_centre,
                instead={"fixed_coord": "scale({fixed_coord}, scale = FALSE)"},
                corrected_in="0.2.0",
            ),
            LOSS_ROSE,
        ],
    )


def _by_subject(field: str, r: str, ours: Any) -> FieldCheck:
    """Compare a field that has an entry for each subject, by a vector made of each."""

    def stacked(fit: Any) -> np.ndarray:
        return np.concatenate([ours(entry) for entry in fit._listed(field)])

    return close(1e-7, r=f"unname(unlist(lapply({{}}${field}, function(x) c({r}))))", ours=stacked)


def _three_way_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {
        "gspace": distances(1e-7),
        "conf": _by_subject("conf", "dist(x)", pdist),
        "cweights": _by_subject("cweights", "abs(x)", lambda x: np.abs(np.asarray(x)).ravel("F")),
        "stress": STRESS,
        "niter": exact(),
    }
    if a.result.rss < 1e-8 * len(a.result.resmat) ** 2:  # A perfect fit has no shares.
        return fields
    return fields | {
        "spp spps sps rss resmat": close(1e-6),
        "squares": close(
            1e-6,
            r="with({}, c(Reduce(`+`, Map(function(w, t, d) w * (t - d)^2, weightmat, dhat, "
            "confdist))))",
            ours=lambda fit: to_condensed(np.asarray(fit.resmat)),
            via="our resmat, with the sum that follows from R's dhat and confdist",
        ),
    }


def _dists_code(matrices: Any) -> str:
    """Return a template that makes a list of `dist`s, or one `dist`, of any form that we take."""
    if isinstance(matrices, np.ndarray) and matrices.ndim == 3:
        axis = 1 if np.array_equal(split_matrices(matrices, "")[0], matrices, equal_nan=True) else 3
        return f"lapply(asplit({{}}, {axis}), as.dist)"
    first = split_matrices(matrices, "")[0][0]
    return "list(as.dist({}))" if first is matrices else "lapply({}, as.dist)"


def _three_way_weights(a: Arguments) -> str:
    if a.weightmat is None:
        return "{}"
    if isinstance(a.weightmat, Mapping) and isinstance(a.delta, Mapping):
        return "lapply({}, as.dist)" + "[names({delta})]" * (set(a.delta) <= set(a.weightmat))
    is_shared = len(split_matrices(a.weightmat, "")[0]) == 1
    return _dists_code(a.weightmat) + "[[1]]" * is_shared


def _three_way(function: str) -> Counterpart:
    def any_has_gaps(a: Arguments) -> bool:
        return any(map(has_gaps, split_matrices(a.delta, "")[0]))

    return Counterpart(
        f"smacof::{function}",
        _three_way_fields,
        convert={
            "delta": lambda a: _dists_code(a.delta),
            "weightmat": _three_way_weights,
            "init": start_code,
        },
        drop=["verbose"],
        known=[
            Known(WEIGHTED_GAP, when=lambda a: a.weightmat is not None and any_has_gaps(a)),
            LOSS_ROSE,
            Known(
                "R's resmat is the last subject's alone",
                lambda a: len(split_matrices(a.delta, "")[0]) > 1,
                fields=["resmat"],
                corrected_in="0.2.0",
            ),
            Known(
                "R shares out the rounding errors of a subject who is fitted exactly",
                lambda a: not np.asarray(a.result.spps).any(axis=1).all(),
                symptom="any(mapply(function(t, d) max(abs(t - d)), {}$dhat, {}$confdist) < 1e-10)",
                fields=["spp", "spps"],
                corrected_in="0.2.0",
            ),
            Known("R fails for INDSCAL in one dimension", lambda a: a.ndim == 1, symptom=R_FAILS),
            Known(
                "R fails if a subject has not judged an object at all",
                when=lambda a: a.weightmat is not None or any_has_gaps(a),
                symptom=R_FAILS,
            ),
        ],
    )


def _transforms_variables(a: Arguments) -> bool:
    takes_variables = not (callable(a.constraint) or _begins(a.constraint, "unique"))
    return takes_variables and not is_pattern(a.external)


def _constraint_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"conf": distances(1e-7), "confdist": close(1e-7), "stress": STRESS, "niter": exact()}
    fields |= pair_fields(a.result, 1e-8)
    if a.external is not None:
        fields |= {"external": up_to_sign(1e-7)}
    if _transforms_variables(a):
        fields |= {"C": close(1e-7, r="abs({}$C)", ours=lambda fit: np.abs(np.asarray(fit.C)))}
    return fields


def _external_code(a: Arguments) -> str:
    if is_pattern(a.external):
        return "lapply({}, type.convert, as.is = TRUE)"
    return "{}" if a.external is None else MATRIX


def _starts_from_rounding(a: Arguments) -> bool:
    if not _transforms_variables(a) or _begins(a.constraint, "diagonal"):
        return False
    is_refitted = not _begins(a.constraint_type, "ratio") or has_gaps(a.external)
    return is_refitted and np.shape(a.external)[1:] > (3,)


def _would_fit_variables_to_noise(a: Arguments) -> bool:
    return a.init is None and a.result._model.transforms_to_start


def _constraint_unmatched(a: Arguments) -> str | None:
    if callable(a.constraint):
        return "R's help offers a function as constraint, but R refuses one"
    return "R takes only a table as init" if isinstance(a.init, str) else None


_CONSTRAINT = Counterpart(
    "smacof::smacofConstraint",
    _constraint_fields,
    convert={"delta weightmat": DIST, "init": start_code, "external": _external_code},
    # R asks for external variables even where it has no use for them.
    defaults=lambda a: {"external": "diag(nrow(as.matrix({delta})))"} if a.external is None else {},
    drop=["verbose"],
    unmatched=_constraint_unmatched,
    other_draws=_would_fit_variables_to_noise,
    known=[
        LOSS_ROSE,
        MISSING_RSS,
        Known(
            "R transforms the external variables to fit a random start",
            when=_would_fit_variables_to_noise,
            instead=lambda a: {"init": literal(np.asarray(a.result.init))},
            corrected_in="0.2.0",
        ),
        Known(
            WEIGHTED_GAP,
            when=lambda a: a.weightmat is not None and has_gaps(a.delta),
            instead={"weightmat": "as.dist({weightmat}) * !is.na(as.dist({delta}))"},
        ),
        Known(
            "R transforms four or more variables from a start of rounding errors, and mostly fails",
            when=_starts_from_rounding,
        ),
        Known(
            "R fails for a spline of a variable with ties or missing values",
            when=lambda a: _begins(a.constraint_type, "spline") or a.constraint_type[0] == "m",
            symptom=R_FAILS,
        ),
        Known(
            "R's monotone regression divides by 0 when it pools pairs that are left out",
            when=lambda a: _begins(a.type, "ordinal") and a.weightmat is not None,
            symptom=R_FAILS,
        ),
        Known(
            "R fails for a simplex, and for a circumplex with a diagonal C",
            when=lambda a: is_pattern(a.external),
            symptom=R_FAILS,
        ),
    ],
)


def _arrow_lengths(fit: Any) -> np.ndarray:
    return np.linalg.norm(np.asarray(fit.driftcoor) - np.asarray(fit.fitsym.conf), axis=1)


def _with_short_radius(a: Arguments) -> Any:
    circle = a.result
    lacking = (circle.cx - np.mean(a.x)) ** 2
    return replace(circle, radius=math.sqrt(max(circle.radius**2 - lacking, 0)))


SMACOF_MODELS = {
    **{name: _unfolding(name) for name in ("smacofRect", "unfolding", "prefscal")},
    **{name: _three_way(name) for name in ("smacofIndDiff", "indscal", "idioscal")},
    "smacofConstraint": _CONSTRAINT,
    "uniscale": Counterpart(
        "smacof::uniscale",
        {"conf confdist": close(), "stress": STRESS, "npermtot npermscale": exact()},
        convert={"delta weightmat": DIST},
        defaults={"verbose": "FALSE"},
        known=[
            Known("R fails for missing dissimilarities", lambda a: has_gaps(a.delta)),
            Known(
                "where objects can coincide, rounding decides which orders count as local minima",
                lambda a: len(np.unique(np.asarray(a.delta))) <= math.comb(len(a.delta), 2),
                fields=["npermscale"],
            ),
        ],
    ),
    "vmu": Counterpart(
        "smacof::vmu",
        {"conf.row conf.col": up_to_sign(), "VAF": close()},
        convert={"delta col_coord": MATRIX},
        known=[Known("R fails in one dimension", lambda a: a.ndim == 1, symptom=R_FAILS)],
    ),
    "symdecomp": Counterpart("smacof::symdecomp", {"M N": close(floor=1.0)}),
    "driftVectors": Counterpart(
        "smacof::driftVectors",
        {
            "sym skewsym": close(floor=1.0),
            "fitsym/conf": distances(1e-7),
            "driftcoor": distances(1e-7),
            "lengths": close(
                1e-7,
                floor=1.0,
                r="unname(sqrt(rowSums(({}$driftcoor - {}$fitsym$conf)^2)))",
                ours=_arrow_lengths,
            ),
            "stress": STRESS,
            "niter": exact(),
        },
        convert={"data": MATRIX, "weightmat": DIST, "init": start_code},
        drop=["verbose"],
        known=[
            Known(
                "R swaps the arrows' coordinates and drops a sign, so that all point downwards",
                when=lambda a: True,
                fields=["driftcoor"],
            ),
            Known("R pairs the arrows wrongly if data are missing", lambda a: has_gaps(a.data)),
            Known(
                STOPS_SHORT,
                lambda a: a.result.fitsym.carried_on,
                symptom="{relax}",
                corrected_in="0.2.0",
            ),
        ],
    ),
    "fitCircle": Counterpart(
        "smacof::fitCircle",
        {"cx cy radius": close(floor=1.0)},
        known=[
            Known(
                "R's radius lacks the term for the centre's first coordinate",
                lambda a: True,
                fields=["radius"],
                r_gives=_with_short_radius,
                corrected_in="0.2.0",
            )
        ],
    ),
}
