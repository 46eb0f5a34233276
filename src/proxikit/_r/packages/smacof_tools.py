"""The functions of R's smacof and smacofx that convert data, and compare or describe maps."""

from dataclasses import replace
from typing import Any

import numpy as np

from proxikit._r.counterparts import (
    DIST,
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    up_to_sign,
)
from proxikit._r.packages.smacof_fits import absolute, has_gaps


def _translation(a: Arguments) -> FieldCheck:
    """Between centred maps it is 0, but for rounding at the size of the target."""
    size = float(np.abs(np.asarray(a.X, dtype=float)).max())
    return replace(absolute("translation", 1e-7), floor=size)


def _is_flat(points: Any) -> bool:
    points = np.asarray(points, dtype=float)
    return np.linalg.matrix_rank(points - points.mean(axis=0), rtol=1e-7) < points.shape[1]


def _sim2diss_fields(a: Arguments) -> dict[str, FieldCheck]:
    return {"": close(1e-7, ours=lambda d: d.values if a.to_dist else np.asarray(d))}


SMACOF_TOOLS = {
    "sim2diss": Counterpart(
        "smacof::sim2diss",
        _sim2diss_fields,
        known=[
            Known(
                "R ranks a missing similarity last, and so makes it the largest dissimilarity",
                when=lambda a: a.method == "ranks" and has_gaps(a.s),
            )
        ],
    ),
    "dissWeights": Counterpart(
        "smacof::dissWeights",
        {"": close()},
        known=[
            Known(
                "R fails without k",
                when=lambda a: a.type == "knn" and a.k is None,
                instead={"k": "ceiling(nrow(as.matrix({delta})) / 4)"},
            ),
            Known("R gives missing dissimilarities no usable weight", lambda a: has_gaps(a.delta)),
        ],
    ),
    "gravity": Counterpart(
        "smacof::gravity", {"gravdiss weightmat co.occ": close()}, convert={"X": MATRIX}
    ),
    "Procrustes": Counterpart(
        "smacof::Procrustes",
        lambda a: {
            "Yhat": up_to_sign(1e-7),
            "rotation": absolute("rotation", 1e-7),
            "translation": _translation(a),
            "dilation congcoef confdistX confdistY confdistYhat": close(1e-7),
            "aliencoef pairdist": close(1e-7, floor=1.0),
            "r": close(1e-7),
        },
        convert={"X Y": MATRIX},
        known=[
            Known(
                "a map that does not fill its dimensions is matched as well by several rotations",
                lambda a: _is_flat(a.X) or _is_flat(a.Y),
                fields=["rotation", "translation", "Yhat"],
            ),
            Known(
                "R's alienation of a perfect match is the root of a negative rounding error",
                lambda a: a.result.aliencoef < 1e-7,
                symptom="is.nan({}$aliencoef)",
                fields=["aliencoef"],
            ),
        ],
    ),
    "biplotmds": Counterpart(
        "smacof::biplotmds",
        {
            "R2vec fitted.values residuals": close(1e-6),
            "coefficients": absolute("coefficients", 1e-6),
        },
    ),
}

SMACOFX_TOOLS = {
    "conf_adjust": Counterpart(
        "smacofx::conf_adjust",
        {"ref.conf other.conf comparison.conf": up_to_sign(1e-7)},
        convert={"conf1 conf2": MATRIX},
        drop=["verbose"],
        known=[
            Known(
                "R moves the last object of other.conf towards the origin",
                when=lambda a: True,
                fields=["other.conf"],
            ),
            Known("R fails unless there are two dimensions", lambda a: np.shape(a.conf1)[1] != 2),
        ],
    ),
    "spp": Counterpart(
        "smacofx::spp", {"spp resmat": close(1e-7)}, convert={"dhat confdist weightmat": DIST}
    ),
}
