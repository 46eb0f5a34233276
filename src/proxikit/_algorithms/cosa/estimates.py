"""How far an estimate from `screening` can lie below its distance, and the distance itself."""

import math
from typing import NamedTuple

from proxikit._algorithms.cosa.finishing import IDENTICAL
from proxikit._algorithms.vector_math import larger, smaller, vector_exp
from proxikit._base.compile import kernel
from proxikit._base.condensed import row_offset
from proxikit._base.typing import Bools, Floats

#: Above the relative error of a sum: 3e-5 from two exponents of 80, and 1.2e-5 from 200 additions.
ROUNDING = 6e-5
#: Clipping can matter only if both objects have a value beyond this many times eta.
EXTREME = 50
# Beyond this many times eta, what was raised against underflow can matter.
_DISTANT = 15


class Estimates(NamedTuple):
    """What it takes to judge the estimates, and to replace one by its distance."""

    #: Shape (N, P). Ignored attributes are NaN, and have weight 0.
    values: Floats
    weights: Floats
    eta: float
    #: All attributes over those in use.
    factor: float
    #: The objects with an `EXTREME` value.
    extreme: Bools
    #: The pairs that have been estimated for these weights and this eta. Empty if all have.
    current: Bools


@kernel(inline=True)
def is_tight(estimates: Estimates, i: int, j: int, estimate: float) -> bool:
    """Tell whether the pair's distance is within `greatest_error` of its estimate."""
    current, extreme = estimates.current, estimates.extreme
    if len(current) and not current[row_offset(len(extreme), min(i, j)) + max(i, j)]:
        return False
    return estimate <= _DISTANT * estimates.eta and not (extreme[i] and extreme[j])


@kernel(inline=True)
def greatest_error(estimates: Estimates, estimate: float) -> float:
    """Each sum is off by at most twice `ROUNDING`, and the weights sum to at most 2."""
    return 2 * ROUNDING * (estimate + 4 * estimates.eta * estimates.factor)


@kernel(reorder=True, inline=True)
def exact_distance(estimates: Estimates, i: int, j: int) -> float:
    values, weights, rate = estimates.values, estimates.weights, -1 / estimates.eta
    weighted = total = 0.0
    for k in range(values.shape[1]):
        weight = larger(weights[i, k], weights[j, k])
        weighted += weight * smaller(vector_exp(rate * abs(values[i, k] - values[j, k])), 1.0)
        total += weight
    mean = weighted / total
    return math.log(mean) / rate * total * estimates.factor if mean < IDENTICAL else 0.0
