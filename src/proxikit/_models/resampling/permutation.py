"""The stress that dissimilarities without structure would have."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from proxikit._algorithms.permutations import map_permutations
from proxikit._arguments.looks import read_colour
from proxikit._arguments.map_looks import AXES_OPTIONS, AxesOptions, finish
from proxikit._arguments.options import require_known
from proxikit._base.checks import number
from proxikit._base.inputs import Axes, Colours
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.resampling.observations import Observations
from proxikit._models.resampling.refits import place_each
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._plots.scaling import draw_null_distribution


@result
class PermutationTest(Result):
    """The stress of a fit beside the stresses of permuted data.

    Attributes
    ----------
    stressvec : ndarray of shape (nrep,)
        Stress-1 after each permutation.
    stress_obs : float
        Stress-1 of the fit.
    pval : float
        The share of permutations with a lower stress.
    nobj, nrep : int
        The numbers of objects, or of rows in an unfolding, and of permutations.
    congmat : ndarray of shape (nrep, nobj) or None
        For an unfolding, each row's congruence coefficient after each permutation.
    """

    stressvec: Floats
    stress_obs: float
    pval: float
    nobj: int
    nrep: int
    congmat: Floats | None = None

    def plot(
        self,
        alpha: float = 0.05,
        *,
        col: Colours | None = None,
        ax: Axes | None = None,
        **options: Unpack[AxesOptions],
    ) -> Axes:
        """Draw the distribution function of `stressvec`, the observed stress and the level `alpha`.

        `col` colours the curve. The other options are `ScalingFit.plot`'s for the axes.
        """
        require_known(options, AXES_OPTIONS, "plot")
        alpha, tint = number(alpha, "alpha", at_least=0, at_most=1), read_colour(col, "col")
        stresses = self.stressvec[np.isfinite(self.stressvec)]
        ax = draw_null_distribution(stresses, self.stress_obs, self.pval, alpha, tint, ax=ax)
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Permutation test of a scaling of {self.nobj} objects, {self.nrep} permutations"

    def _summary(self) -> Mapping[str, Any]:
        return {
            "observed stress": self.stress_obs,
            "mean permuted stress": float(self.stressvec.mean()),
            "p-value": self.pval or f"< {1 / self.nrep:.3g}",
        }


def compare_stresses(
    stresses: Floats, observed: float, size: int, congruences: Floats | None = None
) -> PermutationTest:
    """Return the test of an observed stress against those of permuted data."""
    share = float(np.mean(stresses < observed))
    return PermutationTest(stresses, observed, share, size, len(stresses), congruences)


def permuted_stresses(
    model: ScalingModel,
    problem: ScalingProblem,
    count: int,
    stream: RandomStream,
    observations: Observations | None = None,
    verbose: bool = False,
) -> Floats:
    """Fit the model to permutations of the dissimilarities, or of the data behind them."""
    if observations is None:
        values = problem.delta.values
        permuted = map_permutations(values.take, len(values), count, stream)
    else:
        strata = observations.strata()
        permuted = map_permutations(observations.permuted, len(strata), count, stream, strata)
    problems = map(problem.with_dissimilarities, permuted)
    placements = place_each(model, lambda _: next(problems), count, stream, "Permutation", verbose)
    return np.array([placement.stress for placement in placements])
