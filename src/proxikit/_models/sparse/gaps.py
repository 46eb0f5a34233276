"""Choose the bound of a sparse clustering by the gap statistic."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.permutations import shuffled
from proxikit._algorithms.sparse_weights import fit_weights, permuted_criteria
from proxikit._base.inputs import Axes
from proxikit._base.memory import require_memory
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._models.sparse.kmeans import SparseKmeansModel
from proxikit._plots.sparse import draw_gaps


@result
class BoundGaps(Result):
    """What the gap statistics of both methods share."""

    wbounds: Floats
    bestw: float
    tots: Floats
    permtots: Floats
    nnonzerows: Ints
    gaps: Floats
    sdgaps: Floats

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the gap against the number of features with a weight."""
        return draw_gaps(self.nnonzerows, self.gaps, self.sdgaps, ax)

    def _summary(self) -> Mapping[str, Any]:
        table = {"wbound": self.wbounds, "features": self.nnonzerows, "gap": self.gaps}
        return {"bestw": self.bestw, "bounds": pd.DataFrame(table | {"sd": self.sdgaps}).round(4)}


@result
class SparseGaps(BoundGaps):
    """How much better than on shuffled data the criterion is, for each bound.

    Attributes
    ----------
    wbounds : ndarray
        The bounds tried.
    bestw : float
        The one with the largest gap.
    tots, permtots : ndarray
        The criterion on the data, and on each permutation (a column).
    nnonzerows : ndarray
        The number of features with a weight.
    gaps, sdgaps : ndarray
        log(tots) less the mean of log(permtots), and the standard deviation of the latter.
    """

    _differences: Floats
    _rescaled: bool

    @property
    def dists(self) -> Floats:
        """The absolute difference of each pair (row) in each feature (column)."""
        return self._differences.T

    def _heading(self) -> str:
        return "Gap statistics of sparse hierarchical clustering"


@result
class SparseKmeansGaps(BoundGaps):
    """The gaps of sparse k-means, with the fields of `SparseGaps` but for `dists`."""

    _rescaled: bool

    def _heading(self) -> str:
        return "Gap statistics of sparse k-means"


def tree_gaps(
    differences: Floats, squared: bool, bounds: Floats, permutations: int, stream: RandomStream
) -> SparseGaps:
    """Compare each bound's criterion with those of differences shuffled within each feature."""
    features = differences**2 if squared else differences.copy()
    fits = [fit_weights(features, bound, stream) for bound in bounds]
    permuted = permuted_criteria(features, bounds.tolist(), permutations, stream)
    fields = _gaps(bounds, [fit.criterion for fit in fits], [fit.weights for fit in fits], permuted)
    return SparseGaps(**fields, _differences=differences, _rescaled=fits[0].rescaled)


def kmeans_gaps(
    x: Floats,
    model: SparseKmeansModel,
    permutations: int,
    stream: RandomStream,
    report: Callable[[int], None],
) -> SparseKmeansGaps:
    """Compare each bound's criterion with those of tables shuffled within each column."""
    require_memory(
        8 * x.size * permutations,
        f"{permutations:,} permutations of the table",
        "Ask for fewer permutations, or use fewer rows or columns",
    )
    # As in R, all the permutations are drawn before the first fit.
    tables = [
        np.column_stack([shuffled(column, stream) for column in x.T]) for _ in range(permutations)
    ]
    fits, permuted = model.fit(x, stream), np.empty((len(model.bounds), permutations))
    for at, table in enumerate(tables):
        permuted[:, at] = [fit.criteria[-1] for fit in model.fit(table, stream)]
        report(at + 1)
    criteria, weights = [fit.criteria[-1] for fit in fits], [fit.weights for fit in fits]
    fields = _gaps(model.bounds, criteria, weights, permuted)
    return SparseKmeansGaps(**fields, _rescaled=fits[0].rescaled)


def _gaps(
    bounds: Floats, criteria: list[float], weights: list[Floats], permuted: Floats
) -> dict[str, Any]:
    gaps = np.log(criteria) - np.log(permuted).mean(axis=1)
    return {
        "wbounds": bounds,
        "bestw": float(bounds[gaps.argmax()]),
        "tots": np.array(criteria),
        "permtots": permuted,
        "nnonzerows": np.count_nonzero(weights, axis=1),
        "gaps": gaps,
        "sdgaps": pd.DataFrame(np.log(permuted)).std(axis=1).to_numpy(),
    }
