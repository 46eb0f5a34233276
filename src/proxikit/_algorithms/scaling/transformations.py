"""Optimal scaling: the admissible transformation of dissimilarities nearest to given distances."""

import math
from dataclasses import dataclass

import numpy as np

from proxikit._algorithms.scaling.monotone import Regression, monotone_regression
from proxikit._algorithms.scaling.pairs import weighted_squares
from proxikit._base.typing import Floats

KINDS = ("ratio", "interval", "ordinal", "mspline")
TIE_RULES = ("primary", "secondary", "tertiary")


@dataclass(frozen=True)
class Scale:
    """The level at which dissimilarities are measured, which says how they may be transformed."""

    kind: str = "ratio"
    #: Tied dissimilarities may part (primary), stay tied (secondary), or keep only their mean
    #: in order (tertiary).
    ties: str = "primary"
    spline_degree: int = 2
    spline_knots: int = 2
    #: Whether a constant may be added to the spline, which otherwise rises from 0.
    spline_intercept: bool = True
    #: Whether it begins at dissimilarity 0, or else at the least one.
    spline_from_zero: bool = False


class Transformation:
    """Maps distances to disparities t, with Σ w t² = `norm`.

    Pairs without weight do not take part. They get the disparity that their dissimilarity has on
    the fitted curve, or 0 if it is missing.
    """

    def __init__(self, delta: Floats, weights: Floats, scale: Scale, norm: float) -> None:
        self._weights, self._norm = weights, norm
        #: The disparities before any distances are known.
        self.proportional = self._normalised(np.nan_to_num(delta / np.nanmax(delta)))
        self.is_fixed = scale.kind == "ratio"
        self._regress = None if self.is_fixed else regression(delta, weights, scale)

    def __call__(self, distances: Floats) -> Floats:
        if self._regress is None:
            return self.proportional
        return self._normalised(self._regress(distances))

    def _normalised(self, disparities: Floats) -> Floats:
        return disparities * np.sqrt(self._norm / weighted_squares(self._weights, disparities))


def regression(delta: Floats, weights: Floats, scale: Scale) -> Regression:
    """Return the weighted regression of distances on `delta`: linear, monotone or a spline."""
    if scale.kind == "ordinal":
        return monotone_regression(delta, weights, scale.ties)
    if scale.kind == "interval":
        return _linear(delta / np.nanmax(delta), weights)
    # A power of two makes no new ties, each of which would move the knots.
    return _monotone_spline(np.ldexp(delta, -np.frexp(np.nanmax(delta))[1]), weights, scale)


def _linear(delta: Floats, weights: Floats) -> Regression:
    present = ~np.isnan(delta)
    shares = weights / weights.sum()
    centred = np.where(present, delta - shares @ np.nan_to_num(delta), 0.0)
    variance = shares @ centred**2
    varies = np.ptp(delta[weights > 0]) > 0
    slope = shares * centred / variance if varies else np.zeros_like(shares)
    basis, projection = np.array([present, centred]), np.array([shares, slope])
    return lambda distances: (projection @ distances) @ basis


def _monotone_spline(delta: Floats, weights: Floats, scale: Scale) -> Regression:
    from scipy.optimize import nnls

    present = ~np.isnan(delta)
    levels = np.unique(np.append(delta[present], [0.0] * scale.spline_from_zero))
    if len(levels) == 1:
        return _linear(delta, weights)
    basis = np.zeros((len(delta), scale.spline_degree + scale.spline_knots + 1))
    basis[present] = rising_splines(delta[present], levels, scale)
    basis = basis if scale.spline_intercept else basis[:, 1:]
    roots = np.sqrt(weights)
    # One factorisation leaves each iteration a problem the size of the basis.
    orthonormal, triangle = np.linalg.qr(roots[:, None] * basis)
    projection = orthonormal.T * roots

    def regress(distances: Floats) -> Floats:
        if not math.isfinite(distances.sum()):
            return distances
        return basis @ nnls(triangle, projection @ distances, maxiter=100 * basis.shape[1])[0]

    return regress


def rising_splines(values: Floats, levels: Floats, scale: Scale) -> Floats:
    """Return a constant and Ramsay's I-splines, with knots at quantiles of `levels`."""
    from scipy.interpolate import BSpline

    shares = np.linspace(0, 1, scale.spline_knots + 2)
    knots = np.pad(np.quantile(levels, shares, method="weibull"), scale.spline_degree, "edge")
    count = len(knots) - scale.spline_degree - 1
    # An I-spline is the sum of all B-splines from its own on.
    spline = BSpline(knots, np.tri(count), scale.spline_degree)
    return np.where(values[:, None] < levels[-1], spline(values), 1.0)
