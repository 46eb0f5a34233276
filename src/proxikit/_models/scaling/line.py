"""Exact scaling on a line, and its result."""

import math
from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.unidimensional import fit_line
from proxikit._arguments.map_looks import MAP_OPTIONS, MapOptions, finish
from proxikit._arguments.options import require_known
from proxikit._base.condensed import to_square
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import Matrix, Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import draw_configuration, drawn_points
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._plots.style import GREY

# 13 objects take minutes, and each further one multiplies that by the new number of objects.
_MOST_OBJECTS = 13


@result
class LineFit(Result):
    """The points on a line that have the least stress.

    Attributes
    ----------
    conf : ndarray or Series of shape (N,)
        The coordinates.
    delta, confdist, weightmat : Dist
        The dissimilarities, the distances on the line and the weights.
    stress : float
        Stress-1.
    npermtot, npermscale : int
        The number of orders of the objects, and how many of them are local minima.
    nobj : int
        The number of objects.
    """

    delta: Dist
    conf: Vector
    confdist: Dist
    stress: float
    weightmat: Dist
    npermtot: int
    npermscale: int
    nobj: int

    def residuals(self) -> Matrix:
        """Return the square matrix of the normalised dissimilarities less the distances."""
        pairs = _normalised(self.delta.values, self.weightmat.values) - self.confdist.values
        return labelled(to_square(pairs), self.delta.labels, self.delta.labels)

    def summary(self) -> pd.DataFrame:
        """Return the objects' coordinates, in their order along the line."""
        rows = label_texts(self.delta.labels, self.nobj)
        return pd.DataFrame({"D1": np.asarray(self.conf)}, rows).sort_values("D1")

    def plot(self, *, ax: Axes | None = None, **options: Unpack[MapOptions]) -> Axes:
        """Draw the objects along the line.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        **options
            `main`, `pch`, `col` and the other options of a map in `ScalingFit.plot`.

        Returns
        -------
        matplotlib.axes.Axes
        """
        require_known(options, MAP_OPTIONS, "plot")
        conf = configuration(np.asarray(self.conf)[:, None], self.delta.labels)
        ax = draw_configuration(conf, options, ax, "Unidimensional scaling")
        ax.plot(*drawn_points(conf, options).T, color=GREY, linewidth=0.8, zorder=0)
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Unidimensional scaling of {self.nobj} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"stress-1": self.stress, "orders": self.npermtot, "local minima": self.npermscale}


def scale_on_line(problem: ScalingProblem, verbose: bool) -> LineFit:
    """Try every order of the objects."""
    delta, weights, size = problem.delta, problem.weights, len(problem.delta)
    if size > _MOST_OBJECTS:
        raise ProxikitError(
            f"The orders of {size} objects are too many to try. Keep to {_MOST_OBJECTS}, or "
            'take the best of many fits by mds(delta, ndim=1, init="random").'
        )
    orders = math.factorial(size)
    disparities = np.nan_to_num(_normalised(delta.values, weights))
    report = (lambda done: print(f"Tried {done:,} of {orders:,} orders")) if verbose else None
    points, local_minima = fit_line(disparities * math.sqrt(weights.mean()), weights, report)
    points /= math.sqrt(weights.mean())
    distances = pair_distances(points[:, None])
    return LineFit(
        delta=delta,
        conf=labelled(points, delta.labels),
        confdist=Dist(distances, delta.labels),
        stress=math.sqrt(np.mean(weights * (disparities - distances) ** 2)),
        weightmat=Dist(weights, delta.labels),
        npermtot=orders,
        npermscale=local_minima,
        nobj=size,
    )


def _normalised(delta: Floats, weights: Floats) -> Floats:
    """Scale dissimilarities so that their weighted squares sum to the number of pairs."""
    delta = delta / np.nanmax(delta)
    return delta / np.sqrt(np.nansum(weights * delta**2) / len(delta))
