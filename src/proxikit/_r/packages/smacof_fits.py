"""What the scaling fits of R's smacof, smacofx and cops are compared by."""

from typing import Any

import numpy as np

from proxikit._base.condensed import to_condensed
from proxikit._base.typing import Floats
from proxikit._r.counterparts import MATRIX, Arguments, FieldCheck, Known, close

# R takes the square root of a difference that is known to 1e-16.
STRESS = close(1e-7, floor=1.0)
# smacofx takes a matrix for asymmetric if only its columns have names.
SYMMETRIC = {"delta dis d": "as.matrix(as.dist({}))", "weightmat": "unname(as.matrix({}))"}
MATRICES = {**SYMMETRIC, "init": MATRIX}
WEIGHTED_GAP = "R fits a missing dissimilarity as a made-up one if weightmat gives it weight"
STOPS_SHORT = "R stops more than 5% above a minimum"


def start_code(a: Arguments) -> str:
    """Convert a starting configuration, but not the name of one."""
    return "{}" if isinstance(a.init, str | None) else MATRIX


def absolute(field: str, tolerance: float) -> FieldCheck:
    """Compare a field whose signs follow those of a map's axes."""
    return close(
        tolerance, floor=1.0, r=f"abs({{}}${field})", ours=lambda x: np.abs(getattr(x, field))
    )


def has_gaps(table: Any) -> bool:
    return bool(np.isnan(np.asarray(table, dtype=float)).any())


def has_missing(a: Arguments) -> bool:
    """Tell whether a dissimilarity is missing. The diagonal holds none."""
    return has_gaps(_below_diagonal(a.first))


def pair_weights(a: Arguments) -> Floats:
    """Return the weight of each pair, or the one weight of them all."""
    return _below_diagonal(1 if a.weightmat is None else a.weightmat)


def _below_diagonal(matrix: Any) -> Floats:
    square = np.asarray(matrix, dtype=float)
    return square[np.tril_indices(len(square), -1)] if square.ndim else square


CARRIED_ON = Known(
    STOPS_SHORT,
    lambda a: a.result.carried_on,
    like_r={"solver": "majorization"},
    corrected_in="0.2.0",
)
LOSS_ROSE = Known(
    "R stops where its loss rises, which is no minimum",
    lambda a: a.result.carried_on,
    like_r=lambda a: {"itmax": a.result._r_niter},
    corrected_in="0.2.0",
)
MISSING_RSS = Known("R's rss is missing if a dissimilarity is", has_missing, fields=["rss"])
UNSCALED_RESIDUALS = Known(
    "R's spp leaves out the scale alpha, as do its resmat and rss",
    lambda a: True,
    fields=["spp", "resmat", "rss"],
)


def pair_fields(fit: Any, tolerance: float, weights: str = "weightmat") -> dict[str, FieldCheck]:
    """Compare what a fit has for each pair. `weights` is R's field for those of its loss."""
    left_out = f"c(as.dist({{}}${weights})) == 0"
    fields = {
        # The disparities of pairs without weight are arbitrary.
        "dhat": close(
            tolerance,
            r=f"replace(c({{}}$dhat), {left_out}, NA)",
            ours=lambda fit: np.where(fit.tweightmat.values == 0, np.nan, fit.dhat.values),
        ),
        "iord": _order(fit, tolerance),
    }
    if is_perfect(fit):
        return fields
    return fields | {
        "spp rss": close(100 * tolerance),
        "resmat": close(
            100 * tolerance,
            r=f"replace(c(as.dist({{}}$resmat)), {left_out}, 0)",
            ours=lambda fit: np.nan_to_num(to_condensed(np.asarray(fit.resmat))),
        ),
    }


def scaled_residuals(fit: Any, weights: str = "tweightmat") -> dict[str, FieldCheck]:
    """Compare our residuals with those that R's own fields give, once `alpha` is applied."""
    squares = f"as.matrix({{}}$dhat - {{}}$alpha * {{}}$confdist)^2 * as.matrix({{}}${weights})"
    via = "our {}, with the {} from R's dhat, alpha and confdist"
    fields = {
        "shares": close(
            1e-6,
            r=f"100 * proportions(rowSums({squares}))",
            ours=lambda fit: fit.spp,
            via=via.format("spp", "shares that follow"),
        ),
        "squares": close(
            1e-6,
            r=f"sum({squares}) / 2",
            ours=lambda fit: fit.rss,
            via=via.format("rss", "sum that follows"),
        ),
    }
    return {} if is_perfect(fit) else fields


def is_perfect(fit: Any) -> bool:
    """Tell whether the residuals are little but rounding, so that their shares mean nothing."""
    return bool(fit.rss <= 1e-8 * np.nansum(fit.tweightmat.values * fit.dhat.values**2))


def _order(fit: Any, tolerance: float) -> FieldCheck:
    """Compare an order by the values that it sorts, since rounding decides among equal ones."""
    is_primary = fit.type == "ordinal" and fit._model.scale.ties == "primary"
    by = "confdist" if is_primary and getattr(fit, "algorithm", None) != "dual" else "delta"
    return close(
        tolerance,
        r=f"c(as.dist({{}}${by}))[{{}}$iord]",
        ours=lambda fit: getattr(fit, by).values[fit.iord - 1],
    )
