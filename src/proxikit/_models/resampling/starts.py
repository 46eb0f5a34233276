"""The local minima that a model reaches from different starts."""

from collections.abc import Callable, Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling.procrustes import best_similarity
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._arguments.map_looks import MAP_OPTIONS, MapOptions, finish
from proxikit._arguments.options import require_known
from proxikit._base.checks import number
from proxikit._base.dist import Dist
from proxikit._base.inputs import Axes
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.resampling.bootstrap import with_dimensions
from proxikit._models.resampling.refits import repeat
from proxikit._models.scaling.least_squares import KruskalStress
from proxikit._models.scaling.maps import draw_configuration
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem, check_problem
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver
from proxikit._plots.scatter import shade


@result
class LocalMinima(Result):
    """The solutions from many starts, and a map of how alike they are.

    Attributes
    ----------
    mdsfit : list of ScalingFit or None
        The fits, if they were asked for.
    stressvec : ndarray of shape (nrep,)
        Their stress-1, or for COPS-C their copstress.
    conf : ndarray of shape (nrep, 2)
        A point for each solution. Similar configurations lie close together.
    nrep : int
        The number of starts.
    """

    mdsfit: list[ScalingFit] | None
    stressvec: Floats
    conf: Floats
    nrep: int

    def plot(
        self, *, cex_scale: float = 10, ax: Axes | None = None, **options: Unpack[MapOptions]
    ) -> Axes:
        """Draw the numbered solutions, larger and lighter the higher their stress.

        `cex_scale` enlarges the points. The rest is as in `ScalingFit.plot`.
        """
        require_known(options, MAP_OPTIONS, "plot")
        excess = (self.stressvec - self.stressvec.min()) / (np.ptp(self.stressvec) or 1)
        sizes = number(cex_scale, "cex_scale", above=0, at_most=100) / 10 * (0.8 + 1.2 * excess)
        title = "Solutions from different starts"
        ax = draw_configuration(self.conf, {"cex": sizes, **options}, ax, title)
        if options.get("col") is None and options.get("pch") is None:
            ax.collections[-1].set_color(shade(ax, self.stressvec, "Stress"))
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Scalings from {self.nrep} starts"

    def _summary(self) -> Mapping[str, Any]:
        shares = [0.025, 0.25, 0.5, 0.75, 0.975]
        quantiles = pd.Series(
            np.quantile(self.stressvec, shares), [f"{100 * p:g}%" for p in shares]
        )
        return {
            "best stress": float(self.stressvec.min()),
            "best start": int(self.stressvec.argmin()) + 1,
            "mean stress": float(self.stressvec.mean()),
            "quantiles": quantiles,
        }


def fit_from_each(
    model: ScalingModel,
    problem: ScalingProblem,
    start_at: Callable[[int], Floats],
    count: int,
    stream: RandomStream,
    verbose: bool,
) -> list[ScalingFit]:
    """Fit the model from `count` starts, each of shape (N, ndim)."""

    def one(position: int) -> ScalingFit:
        fit = model.fit(problem.starting_at(start_at(position)), stream)
        if verbose:
            print(f"Start {position + 1:3d}: loss {fit._loss:.10f}")
        return fit

    return repeat(one, count, "Start")


def compare_minima(
    fits: list[ScalingFit], max_iter: int, keep_fits: bool, stream: RandomStream
) -> LocalMinima:
    """Map three or more solutions by interval scaling of √(1 - r), for their correlations r."""
    maps = [with_dimensions(np.asarray(fit.conf), fits[0].ndim) for fit in fits]
    agreements = np.array([_agreement(x, y) for i, x in enumerate(maps) for y in maps[i + 1 :]])
    delta, points = np.sqrt(np.maximum(1 - agreements, 0)), np.zeros((len(fits), 2))
    if delta.any():
        model = KruskalStress(Solver(max_iter, 1e-6), Scale("interval"))
        points = np.asarray(model.fit(check_problem(Dist(delta), None, 2), stream).conf)
    losses = np.array([fit._loss for fit in fits])
    return LocalMinima(fits if keep_fits else None, losses, points, len(fits))


def _agreement(points: Floats, target: Floats) -> float:
    """Return the correlation of all coordinates, once `points` are matched to `target`."""
    return np.corrcoef(best_similarity(points, target).apply(points).ravel(), target.ravel())[0, 1]
