"""Each cluster's means against the overall means."""

from collections.abc import Mapping
from dataclasses import field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from proxikit._algorithms.standardise import underflow_guard
from proxikit._base.checks import integer, number
from proxikit._base.docstrings import cites
from proxikit._base.inputs import Axes, TableLike
from proxikit._base.labels import label_texts
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.scales import require_squarable
from proxikit._data.table import numeric_table
from proxikit._plots.clusters import draw_marked_bars
from proxikit.kmed._arguments import Clusters, check_clusters

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@result
class ClusterMeans(Result):
    """What `barplotnum` drew.

    Attributes
    ----------
    means, p_values, significant : DataFrame
        Clusters by variables: the mean, the two-sided t test of it against the overall mean, and
        whether that is below `alpha`. A cluster of one cannot be tested, and has p = 1.
    overall : Series
        The means of all objects.
    size : Series
        The number of objects in each cluster.
    alpha : float
        The level of the tests.
    """

    means: pd.DataFrame
    p_values: pd.DataFrame
    significant: pd.DataFrame
    overall: pd.Series
    size: pd.Series
    alpha: float
    _panels_across: int = field(repr=False)

    def plot(self, ax: Axes | None = None) -> "Figure":
        """Draw the bars again: a panel per cluster, in the place of `ax` if that is given."""
        return draw_marked_bars(
            self.means.to_numpy(),
            self.overall.to_numpy(),
            self.significant.to_numpy(),
            variables=list(self.means.columns),
            sizes=self.size.to_dict(),
            level=self.alpha,
            across=self._panels_across,
            ax=ax,
        )

    def _heading(self) -> str:
        return f"Means of {len(self.means)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        return {"means": self.means.round(4), "overall": self.overall.round(4)}


@cites("Dolnicar 2014")
def barplotnum(
    dataori: TableLike, clust: Clusters, nc: int = 1, alpha: float = 0.05, ax: Axes | None = None
) -> ClusterMeans:
    """Draw each cluster's means, marking those that differ from the overall mean.

    The t tests only describe: the clusters were chosen to differ.

    Parameters
    ----------
    dataori : table
        Numbers, with a row per object.
    clust : vector of int
        Each object's cluster, from 1.
    nc : int
        The number of panels side by side.
    alpha : float
        The level of the tests, at most 0.2.
    ax : Axes, optional
        Axes whose place the panels take.

    Returns
    -------
    ClusterMeans

    See Also
    --------
    pcabiplot : The clusters and variables in one plane.

    Notes
    -----
    For a cluster of n objects with mean x̄ and standard deviation s, and the overall mean μ,

        t = (x̄ - μ) / (s / √n)

    is referred to Student's distribution with n - 1 degrees of freedom.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.barplotnum({"age": [20, 21, 22, 50, 60, 70]}, [1, 1, 1, 2, 2, 2]).significant
         age
    1   True
    2  False
    """
    values, rows, columns = numeric_table(dataori, "dataori").unpack()
    require_squarable(values, "dataori")
    clusters = check_clusters(clust, "clust", len(values), rows) + 1
    level, across = number(alpha, "alpha", above=0, at_most=0.2), integer(nc, "nc", at_least=1)
    found, sizes = np.unique(clusters, return_counts=True)
    parts, names = (
        [values[clusters == each] for each in found],
        label_texts(columns, values.shape[1]),
    )
    overall = values.mean(axis=0)
    p_values = pd.DataFrame([_t_tests(part, values) for part in parts], found, names)
    bars = ClusterMeans(
        means=pd.DataFrame([part.mean(axis=0) for part in parts], found, names),
        p_values=p_values,
        significant=p_values < level,
        overall=pd.Series(overall, names),
        size=pd.Series(sizes, found),
        alpha=level,
        _panels_across=across,
    )
    bars.plot(ax)
    return bars


def _t_tests(part: Floats, whole: Floats) -> Floats:
    """Test each mean of `part`. Without spread, a mean is either the whole's or surely not."""
    from scipy.special import stdtr

    if len(part) < 2:
        return np.ones(part.shape[1])
    factors = underflow_guard(whole, axis=0)
    part, whole = part * factors, whole * factors
    gap = np.abs(part.mean(axis=0) - whole.mean(axis=0))
    error = part.std(axis=0, ddof=1) / np.sqrt(len(part))
    rounding = len(whole) * np.finfo(float).eps * np.abs(whole).max(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(gap > rounding, 2 * stdtr(len(part) - 1, -gap / error), 1.0)
