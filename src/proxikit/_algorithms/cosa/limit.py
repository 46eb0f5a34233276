"""The weighted sum distances, which the inverse exponential ones approach as eta grows."""

import math

import numpy as np

from proxikit._algorithms.cosa.attributes import Attributes, attribute_distance
from proxikit._algorithms.vector_math import larger, vector_exp, vector_log
from proxikit._base.compile import kernel
from proxikit._base.condensed import empty_condensed, row_offset
from proxikit._base.threads import for_rows
from proxikit._base.typing import Bools, Floats


class LimitDistances:
    """Follows the weights, redoing only the pairs of objects whose weights have moved."""

    def __init__(self, attributes: Attributes, per_attribute: bool) -> None:
        self.attributes, self.per_attribute = attributes, per_attribute
        self.values = empty_condensed(len(attributes.values), "COSA")

    def departure(self, distances: Floats, weights: Floats, moved: Bools) -> float:
        """Return the mean squared difference of `distances` from their limit."""
        work = 10.0 * weights.size * moved.sum()
        arguments = self.attributes, weights, moved, self.per_attribute, self.values
        for_rows(_weighted_sums, len(weights), *arguments, work=work, triangle=True)
        difference = distances - self.values
        comparable = np.isfinite(difference)
        return float(np.sum(difference**2, where=comparable) / max(comparable.sum(), 1))


@kernel(reorder=True)
def _weighted_sums(
    start: int,
    stop: int,
    attributes: Attributes,
    weights: Floats,
    moved: Bools,
    per_attribute: bool,
    out: Floats,
) -> None:
    values, targets, cap, power = attributes
    size, width = values.shape
    terms = np.empty(width)
    for i in range(start, stop):
        for j in range(i + 1, size):
            if not (moved[i] or moved[j]):
                continue
            for k in range(width):
                terms[k] = attribute_distance(
                    values[i, k], values[j, k], targets[0, k], targets[1, k], cap[k]
                )
            if power != 1:
                for k in range(width):
                    powered = vector_exp(power * vector_log(terms[k]))
                    terms[k] = powered if (cap[k] == math.inf) & (terms[k] > 0) else terms[k]
            shared = heavier = first = first_total = second = second_total = 0.0
            for k in range(width):
                present = 0.0 if np.isnan(values[i, k] - values[j, k]) else 1.0
                distance = terms[k] if present else 0.0
                shared += present
                heavier += larger(weights[i, k], weights[j, k]) * distance
                first += weights[i, k] * distance
                first_total += weights[i, k] * present
                second += weights[j, k] * distance
                second_total += weights[j, k] * present
            own = larger(first / first_total, second / second_total)
            out[row_offset(size, i) + j] = heavier * width / shared if per_attribute else own
