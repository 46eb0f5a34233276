"""Each object's share of the stress."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._base.condensed import to_square
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import DistLike
from proxikit._base.labels import Matrix, Vector, labelled
from proxikit._base.result import Result, result
from proxikit._data.alignment import aligned_pairs
from proxikit._data.dist_checks import lower_triangle
from proxikit._models.scaling.building import stress_shares
from proxikit._models.scaling.problem import check_weights, read_dissimilarities


@result
class StressPerPoint(Result):
    """The stress, taken apart by objects and by pairs.

    Attributes
    ----------
    spp : vector of shape (N,)
        Each object's share, in percent.
    resmat : table of shape (N, N)
        The weighted squared residuals, with a missing diagonal.
    """

    spp: Vector
    resmat: Matrix

    def _heading(self) -> str:
        return f"Stress per point of {len(self.spp)} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"spp": self.spp}


@cites("Mair 2022")
def spp(dhat: DistLike, confdist: DistLike, weightmat: DistLike | None) -> StressPerPoint:
    """Compute each object's share of the stress.

    Parameters
    ----------
    dhat, confdist : Dist or array-like of shape (N, N)
        The disparities, and the distances in the same units. For a fit of smacofx those are
        `fit.alpha * fit.confdist`.
    weightmat : Dist or array-like of shape (N, N), or None
        A weight for each pair. All three are paired by label.

    Returns
    -------
    StressPerPoint

    See Also
    --------
    proxikit.smacof.ScalingFit : Every fit has `spp` and `resmat`.

    Notes
    -----
    An object's share is the mean of w (d̂ - d)² over its pairs that are not missing, in percent of
    the sum of these means.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> smacofx.spp(Dist([3, 4, 5]), Dist([3, 4, 6]), None).spp
    array([ 0., 50., 50.])
    """
    disparities = lower_triangle(dhat, "dhat")  # Those of an interval fit can be negative.
    labels = disparities.labels
    distances = read_dissimilarities(aligned_pairs(confdist, "confdist", labels), "confdist")
    if len(distances) != len(disparities):
        raise ProxikitError(f"dhat has {len(disparities)} objects, but confdist {len(distances)}.")
    weights = check_weights(weightmat, disparities, "weightmat")[0]
    with np.errstate(all="ignore"):
        squares = (1 if weights is None else weights) * (disparities.values - distances.values) ** 2
    missing, square = np.isnan(squares), to_square(squares)
    np.fill_diagonal(square, np.nan)
    if np.isinf(squares).any() or np.isnan(square).all(axis=0).any():
        raise ProxikitError(
            "dhat and confdist must have a moderate value for at least one pair of each object."
        )
    shares = stress_shares(np.nan_to_num(squares), missing)
    return StressPerPoint(labelled(shares, labels), labelled(square, labels, labels))
