"""What an optimiser returns to the user."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from proxikit._algorithms.search.bayesian import TreedMinimum
from proxikit._algorithms.search.problem import Minimum
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats


@result
class Optimum(Result):
    """Where a search ended.

    Attributes
    ----------
    par : ndarray
        The point.
    value : float
        The function's value there.
    counts : dict
        `function` is the number of steps. `gradient` is missing, as in R.
    convergence : int
        0 if a tolerance ended the search, and 1 if the limit on steps did, or a breakdown.
    """

    par: Floats
    value: float
    counts: Mapping[str, float]
    convergence: int

    @property
    def fval(self) -> float:
        """The same as `value`, under the name that R's NEWUOA gives it."""
        return self.value

    @property
    def feval(self) -> float:
        """The same as `counts["function"]`."""
        return self.counts["function"]

    def _heading(self) -> str:
        ending = "had not converged" if self.convergence else "converged"
        return f"A search that {ending} after {self.counts['function']} steps"

    def _summary(self) -> Mapping[str, Any]:
        return {"par": self.par, "value": self.value}


@result
class TreedOptimum(Optimum):
    """Where a search with a treed Gaussian process ended.

    Attributes
    ----------
    svalue : float
        The surrogate's prediction for the best of its own minima.
    history : DataFrame
        For each step the surrogate's minimum `x1`, `x2`, ..., the prediction `z` and the value `Z`.
    tgpout : DataFrame
        The leaves of the most probable tree: their bounds, how many evaluations each holds, and
        whether it is a `linear` model rather than a Gaussian process.
    """

    svalue: float
    history: pd.DataFrame
    tgpout: pd.DataFrame


def as_optimum(found: Minimum) -> Optimum:
    counts = {"function": found.iterations, "gradient": math.nan}
    common = found.point, found.value, counts, int(not found.converged)
    if not isinstance(found, TreedMinimum):
        return Optimum(*common)
    axes = [f"x{axis + 1}" for axis in range(len(found.point))]
    history = pd.DataFrame(found.guesses, columns=axes).assign(z=found.predicted, Z=found.observed)
    leaves = pd.DataFrame(
        [(*leaf.lower, *leaf.upper, leaf.points, leaf.linear) for leaf in found.regions],
        columns=[f"{end}_{x}" for end in ("lower", "upper") for x in axes] + ["points", "linear"],
    )
    return TreedOptimum(*common, float(found.predicted[found.observed.argmin()]), history, leaves)
