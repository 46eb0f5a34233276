"""The loss of COPS-C (Rusch, Mair and Hornik, 2021): stress less the cordillera, both weighted."""

import math
from dataclasses import dataclass

import numpy as np

from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.transformations import Transformation
from proxikit._algorithms.structure.optics import cordillera_sums, nth_smallest, walk
from proxikit._algorithms.structure.rescaling import rescale
from proxikit._algorithms.vector_math import vector_exp, vector_log
from proxikit._base.compile import kernel
from proxikit._base.typing import Floats

#: Targets have Σ w t² = 1/2 over the pairs, which is 1 over the square matrix.
TARGET_NORM = 0.5
_AS_GIVEN, _UNIT_LENGTH, _UNIT_DEVIATION, _UNIT_MEAN_SQUARE = range(4)
_UNITS = {
    "proc": _AS_GIVEN,
    "none": _UNIT_LENGTH,
    "sd": _UNIT_DEVIATION,
    "rmsq": _UNIT_MEAN_SQUARE,
}
SIZES = tuple(_UNITS)


@dataclass(frozen=True)
class CopstressSettings:
    """How stress and clusteredness are measured, and traded against each other."""

    stress_weight: float = 0.975
    cordillera_weight: float = 0.025
    #: The power of the fitted distances.
    kappa: float = 1.0
    #: Stress-1, or else its square.
    root: bool = True
    #: One of `SIZES`: how a configuration is rescaled before its cordillera is taken.
    size: str = "sd"
    min_points: int = 3
    radius: float = 10.0
    power: float = 1.0
    normed: bool = True

    def combine(self, squared_stress: float, steps: float, normed: float) -> float:
        """Return copstress, given the cordillera's sum of steps and its normed value."""
        stress = math.sqrt(squared_stress) if self.root else squared_stress
        clusteredness = normed if self.normed else float(np.power(steps, 1 / self.power))
        return self.stress_weight * stress - self.cordillera_weight * clusteredness


def standard_size(points: Floats, size: str, reference: Floats) -> Floats:
    """Return points at the size at which their cordillera counts."""
    return rescale(points / np.linalg.norm(points), size, reference)


class Copstress:
    """The loss as a function of the coordinates, one dimension after another."""

    def __init__(
        self,
        settings: CopstressSettings,
        transformation: Transformation,
        weights: Floats,
        reference: Floats,
        span: tuple[float, float],
    ) -> None:
        self._settings, self._transformation, self._weights = settings, transformation, weights
        self._reference, self._span = reference, span
        self._targets = transformation.proportional
        self._square = np.empty((len(reference), len(reference)))

    def __call__(self, coordinates: Floats) -> float:
        settings, axes = self._settings, coordinates.reshape(-1, len(self._square))
        if settings.size == "proc":
            axes = np.ascontiguousarray(rescale(axes.T, "proc", self._reference).T)
        if not self._transformation.is_fixed:  # As in R, fitted to distances without their power.
            self._targets = self._transformation(pair_distances(axes.T))
        stress, steps, normed = _terms(
            axes,
            _UNITS[settings.size],
            self._targets,
            self._weights,
            settings.kappa,
            settings.min_points,
            settings.radius,
            settings.power,
            *self._span,
            self._square,
        )
        value = settings.combine(stress, steps, normed)
        return value if math.isfinite(value) else math.inf


@kernel
def _terms(
    axes: Floats,
    unit: int,
    targets: Floats,
    weights: Floats,
    kappa: float,
    min_points: int,
    radius: float,
    power: float,
    low: float,
    high: float,
    square: Floats,
) -> tuple[float, float, float]:
    """Return the squared stress, and the cordillera's sum of steps and normed value."""
    size, length = len(square), _length(axes, unit)
    if not 0 < length < math.inf:
        return math.nan, 0.0, 0.0
    _fill_distances(axes, 1 / length, square)
    order, reachability = np.empty(size, np.int64), np.empty(size)
    walk(square, nth_smallest(square, min_points), radius, order, reachability)
    steps, _, normed = cordillera_sums(reachability, min_points, power, low, high, 1e10)
    return _stress(square, targets, weights, kappa), steps, normed


@kernel
def _length(axes: Floats, unit: int) -> float:
    """Return what `standard_size` divides by."""
    if unit == _AS_GIVEN:
        return 1.0
    size, total, largest = axes.shape[1], 0.0, 0.0
    for axis in axes:
        centre = squares = 0.0
        if unit == _UNIT_DEVIATION:
            for value in axis:
                centre += value
            centre /= size
        for value in axis:
            squares += (value - centre) ** 2
        total, largest = total + squares, max(largest, squares)
    return math.sqrt(total if unit == _UNIT_LENGTH else largest / (size - 1))


@kernel
def _fill_distances(axes: Floats, factor: float, square: Floats) -> None:
    size, flat = len(square), square.reshape(square.size)
    for k in range(len(flat)):
        flat[k] = 0.0
    for m in range(len(axes)):
        for i in range(size):
            own = axes[m, i]
            for j in range(size):
                square[i, j] += (own - axes[m, j]) ** 2
    for k in range(len(flat)):
        flat[k] = factor * math.sqrt(flat[k])


@kernel(reorder=True, inline=True)
def _stress(square: Floats, targets: Floats, weights: Floats, kappa: float) -> float:
    """Return the squared stress of the distances to the power `kappa`, at their best scale."""
    size, at = len(square), 0
    fitted = np.empty(len(targets))
    for i in range(size):
        row, out = square[i, i + 1 :], fitted[at:]
        for j in range(len(row)):
            out[j] = row[j]
        at += len(row)
    if kappa != 1:
        for k in range(len(fitted)):
            value = vector_exp(kappa * vector_log(fitted[k]))
            fitted[k] = value if fitted[k] > 0 else 0.0
    cross = squares = 0.0
    for k in range(len(fitted)):
        cross += weights[k] * fitted[k] * targets[k]
        squares += weights[k] * fitted[k] * fitted[k]
    return abs(1 - cross * cross / (squares * TARGET_NORM))
