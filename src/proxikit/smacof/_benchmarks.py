"""What a stress is to be compared with: random data, and other numbers of dimensions."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._arguments.map_looks import AXES_OPTIONS, AxesOptions, finish
from proxikit._arguments.options import require_known
from proxikit._base.checks import integer, numbers
from proxikit._base.condensed import empty_condensed
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Numbers
from proxikit._base.random import global_stream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._models.resampling.permutation import permuted_stresses
from proxikit._models.resampling.refits import place_each, refittable
from proxikit._models.scaling.least_squares import KruskalStress
from proxikit._models.scaling.problem import check_problem
from proxikit._models.scaling.settings import Level, Solver, check_scale
from proxikit._plots.scaling import draw_stress_curve


@cites("Spence 1973", "Mair 2022")
def randomstress(n: int, ndim: int, nrep: int = 100, type: Level = "ratio") -> Floats:
    """Return the stresses of random dissimilarities, which any real map should beat.

    Parameters
    ----------
    n, ndim : int
        The numbers of objects and dimensions.
    nrep : int, default 100
        The number of random matrices.
    type : {"ratio", "interval", "ordinal", "mspline"}, default "ratio"
        The level of measurement, as in `smacofSym`.

    Returns
    -------
    ndarray of shape (nrep,)
        Stress-1 of each.

    See Also
    --------
    permtest : A sharper benchmark, which keeps the distribution of your dissimilarities.

    Notes
    -----
    The dissimilarities are independent and uniform between 0 and 1.

    Examples
    --------
    >>> from proxikit import smacof, stats
    >>> stats.set_seed(11)
    >>> smacof.randomstress(9, 2, nrep=3, type="ordinal").round(3)
    array([0.175, 0.154, 0.146])
    """
    values = empty_condensed(integer(n, "n", at_least=2), "randomstress")
    values.fill(1)
    problem, stream = check_problem(Dist(values), None, ndim), global_stream()
    placements = place_each(
        KruskalStress(Solver(1000, 1e-6), check_scale(type)),
        lambda _: problem.with_dissimilarities(stream.uniform(len(values))),
        integer(nrep, "nrep", at_least=1, at_most=10**7),
        stream,
        "Random matrix",
    )
    return np.array([placement.stress for placement in placements])


@result
class StressByDimension(Result):
    """The stress of one model in several numbers of dimensions.

    Attributes
    ----------
    ndim : ndarray of int
        The numbers of dimensions.
    stress : ndarray
        Stress-1 in each.
    permuted : ndarray or None
        The mean stress-1 of permuted dissimilarities in each, if it was asked for.
    """

    ndim: Ints
    stress: Floats
    permuted: Floats | None

    def summary(self) -> pd.DataFrame:
        """Return a row for each number of dimensions."""
        return pd.DataFrame(self._curves(), pd.Index(self.ndim, name="ndim"))

    def plot(self, *, ax: Axes | None = None, **options: Unpack[AxesOptions]) -> Axes:
        """Draw the scree plot. The options are `ScalingFit.plot`'s for the axes."""
        require_known(options, AXES_OPTIONS, "plot")
        return finish(draw_stress_curve(self.ndim.tolist(), self._curves(), ax=ax), options)

    def _curves(self) -> dict[str, Floats]:
        return {"stress": self.stress} | (
            {} if self.permuted is None else {"permuted": self.permuted}
        )

    def _heading(self) -> str:
        return "Stress by dimension"

    def _summary(self) -> Mapping[str, Any]:
        return {"stress-1": self.summary()}


@cites("Mair 2016", "Kruskal 1964")
def stress_by_dimension(
    object: Result, ndim: Numbers | None = None, nrep: int = 0
) -> StressByDimension:
    """Repeat a fit in several numbers of dimensions, to see how many the data need.

    R has no such function.

    Parameters
    ----------
    object : ScalingFit
        A fit of smacof, smacofx, cops or stops. It is repeated with all its settings, but from the
        method's own start.
    ndim : sequence of int, optional
        The numbers of dimensions. By default 1 to 6, as far as the objects allow.
    nrep : int, default 0
        Also fit this many permutations of the dissimilarities in each, as a benchmark.

    Returns
    -------
    StressByDimension

    See Also
    --------
    permtest : The distribution of the stress under permutation.

    Notes
    -----
    Stress falls with every dimension, for random data too. Look for the elbow after which it falls
    no faster than the benchmark. A fit in one dimension often ends in a poor local minimum.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> fit = smacof.mds(stats.dist(datasets.load("iris").iloc[::15, :3]))
    >>> smacof.stress_by_dimension(fit, ndim=[2, 3]).stress.round(6).tolist()[1]
    0.0
    """
    fit, model, problem = refittable(object)
    most, count = fit.nobj - 1, integer(nrep, "nrep", at_least=0, at_most=10**7)
    given = range(1, min(6, most) + 1) if ndim is None else numbers(ndim, "ndim")
    if not len(given):
        raise ProxikitError("ndim is empty. Give at least one number of dimensions.")
    dimensions = sorted({integer(each, "Each of ndim", at_least=1, at_most=most) for each in given})
    problems, stream = [replace(problem, ndim=k, start=None) for k in dimensions], global_stream()
    placements = place_each(model, problems.__getitem__, len(problems), stream, "Entry")
    permuted = [permuted_stresses(model, each, count, stream).mean() for each in problems if count]
    stresses = np.array([placement.stress for placement in placements])
    return StressByDimension(np.array(dimensions), stresses, np.array(permuted) if count else None)
