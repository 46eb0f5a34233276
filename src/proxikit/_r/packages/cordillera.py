"""R's cordillera."""

from collections.abc import Callable

import numpy as np

from proxikit._r.counterparts import Arguments, Counterpart, Known, close, exact

# The sums are rounded to ten decimals, and rounding can fall either way.
_ROUNDED = close(1e-9, floor=1)


def rounded_away(norm: Callable[[Arguments], float]) -> Known:
    """Declare R's rounding of tiny sums, given how to find a call's normalisation."""
    return Known(
        "R rounds the sums of a tiny cordillera to nothing",
        lambda a: 0 < norm(a) < 100 * 10.0**-a.digits,
        instead={"digits": "300"},
        corrected_in="0.2.0",
    )


FUNCTIONS = {
    "cordillera": Counterpart(
        "cordillera::cordillera",
        {
            "reachplot": close(1e-12),
            **dict.fromkeys(["raw", "norm", "normed"], _ROUNDED),
            "normfac": exact(),
            "dmaxe": close(1e-12),
            "optics/order": exact(),
            "optics/reachdist": close(1e-12),
            "optics/coredist": close(1e-12),
            "optics/predecessor": exact(),
        },
        known=[
            Known(
                "R's reachabilities are all minus infinity when no object is within reach",
                lambda a: np.isinf(a.result.optics.coredist).all(),
                symptom="all(is.infinite({}$optics$coredist))",
                fields=["reachplot", "norm", "dmaxe"],
            ),
            rounded_away(lambda a: a.result.norm),
            Known(
                "R takes the first object of a cluster for the predecessor of any beyond epsilon",
                lambda a: a.epsilon is not None,
                fields=["optics/predecessor"],
            ),
        ],
    )
}
