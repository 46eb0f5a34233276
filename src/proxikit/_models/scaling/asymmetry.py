"""Asymmetric proximities: their two parts, and the skew-symmetric one drawn as arrows."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._arguments.looks import read_colour
from proxikit._arguments.map_looks import MAP_OPTIONS, MapOptions, finish
from proxikit._arguments.options import require_known
from proxikit._base.checks import number
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, VectorLike
from proxikit._base.labels import Labels, Matrix, labelled, labels_of
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.containers import as_frame
from proxikit._data.table import numeric_table
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import draw_configuration
from proxikit._models.scaling.results import ScalingFit
from proxikit._plots.regions import add_moves
from proxikit._plots.style import GREY


@result
class SymmetryParts(Result):
    """The two parts that sum to a square matrix.

    Attributes
    ----------
    M, N : ndarray or DataFrame of shape (N, N)
        The symmetric part and the skew-symmetric part.
    """

    M: Matrix
    N: Matrix

    def _heading(self) -> str:
        return f"Symmetric and skew-symmetric parts of a matrix of {len(self.M)} objects"


@result
class DriftFit(Result):
    """A map of the symmetric part of dissimilarities, with an arrow for each object's asymmetry.

    Attributes
    ----------
    fitsym : ScalingFit
        The map.
    sym, skewsym : ndarray or DataFrame of shape (N, N)
        The two parts of the data. As in R, the diagonal of the second is missing.
    driftcoor : ndarray or DataFrame of shape (N, 2)
        Where the arrows end. They begin at `fitsym.conf`.
    stress, niter, converged, stop_reason, nobj
        Those of `fitsym`.
    """

    fitsym: ScalingFit
    sym: Matrix
    skewsym: Matrix
    driftcoor: Matrix
    nobj: int
    stress: float
    niter: int
    converged: bool
    stop_reason: str

    def residuals(self) -> Matrix:
        """Return the residuals of the map."""
        return self.fitsym.residuals()

    def summary(self) -> pd.DataFrame:
        """Return each object's coordinates, its share of the stress, and its arrow."""
        arrows = np.asarray(self.driftcoor) - np.asarray(self.fitsym.conf)
        return self.fitsym.summary().assign(drift1=arrows[:, 0], drift2=arrows[:, 1])

    def plot(
        self,
        adjust: float = 1,
        *,
        col_conf: Colours | VectorLike | None = None,
        col_drift: Colours = GREY,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw the map with its arrows.

        Parameters
        ----------
        adjust : float, default 1
            Multiplies the arrows' lengths.
        col_conf, col_drift : optional
            The colours of the points, like `col`, and the colour of the arrows.
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        **options
            `label_conf`, `pch`, `main` and the other options of a map in `ScalingFit.plot`.

        Returns
        -------
        matplotlib.axes.Axes
        """
        require_known(options, MAP_OPTIONS, "plot")
        points = np.asarray(self.fitsym.conf)
        tips = points + number(adjust, "adjust") * (np.asarray(self.driftcoor) - points)
        looks = dict(options) if col_conf is None else {**options, "col": col_conf}
        ax = draw_configuration(self.fitsym.conf, looks, ax, "Drift vectors")
        add_moves(ax, points, tips, read_colour(col_drift, "col_drift") or GREY, 0.1)
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Drift vectors ({self.fitsym.type}) of {self.nobj} objects"

    def _summary(self) -> Mapping[str, Any]:
        return self.fitsym._summary()


def read_asymmetric(matrix: Any, name: str) -> tuple[Floats, Labels]:
    """Check a square table of numbers, whose columns may name the objects in another order."""
    frame = as_frame(matrix, name)
    if frame.shape[0] != frame.shape[1]:
        raise ProxikitError(f"{name} must be square, but is {frame.shape[0]} × {frame.shape[1]}.")
    labels = labels_of(frame.index) or labels_of(frame.columns)
    return numeric_table(aligned_pairs(frame, name, labels), name, missing=True).values, labels


def split_by_symmetry(square: Floats, labels: Labels) -> SymmetryParts:
    """Return (P + Pᵀ)/2 and (P - Pᵀ)/2."""
    halves = square / 2
    parts = (halves + halves.T, halves - halves.T)
    return SymmetryParts(*(labelled(part, labels, labels) for part in parts))


def with_drift(fit: ScalingFit, parts: SymmetryParts) -> DriftFit:
    """Add an arrow to each point of a map of `parts.M`. A missing pair adds nothing to it."""
    points, labels, skew = np.asarray(fit.conf), fit.delta.labels, np.array(parts.N)
    np.fill_diagonal(skew, np.nan)
    towards = points - points[:, None]  # (from, to, 2)
    lengths = np.linalg.norm(towards, axis=2, keepdims=True)
    directions = np.divide(towards, lengths, out=np.zeros(towards.shape), where=lengths > 0)
    arrows = np.nanmean(skew.T[:, :, None] * directions, axis=1)
    arrows *= np.sqrt(len(points)) / np.nanmean(parts.M)
    return DriftFit(
        fitsym=fit,
        sym=parts.M,
        skewsym=labelled(skew, labels, labels),
        driftcoor=configuration(points + arrows, labels),
        nobj=fit.nobj,
        stress=fit.stress,
        niter=fit.niter,
        converged=fit.converged,
        stop_reason=fit.stop_reason,
    )
