"""The gap statistic: how much tighter the clusters are than those of uniform noise."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from proxikit._algorithms.distances import pairwise
from proxikit._algorithms.long_double import column_means
from proxikit._arguments.vectors import one_per_object
from proxikit._base.checks import flag, number, option
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import labelled
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._data.vectors import cluster_codes, clustering_of
from proxikit._plots.grouping import draw_gap_curve

GapRule: TypeAlias = Literal["firstSEmax", "Tibs2001SEmax", "globalSEmax", "firstmax", "globalmax"]
ReferenceSpace: TypeAlias = Literal["scaledPCA", "original"]


@result
class ClusGap(Result):
    """The gap statistic for each number of clusters.

    Attributes
    ----------
    Tab : DataFrame
        A row for each k: `logW` of the data, its mean `E_logW` over the reference sets, their
        difference `gap`, and the simulation's standard error `SE_sim`.
    spaceH0 : str
        The box from which the reference sets were drawn.
    n, B : int
        The numbers of objects and of reference sets.
    FUNcluster : str
        The name of the clustering function.
    """

    Tab: pd.DataFrame
    spaceH0: str
    n: int
    B: int
    FUNcluster: str

    def plot(
        self,
        xlab: str = "Number of clusters",
        ylab: str = "Gap",
        main: str | None = None,
        do_arrows: bool = True,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the gaps, with bars of one standard error if `do_arrows`, and ring `maxSE`'s k."""
        errors = self.Tab["SE_sim"].to_numpy() if flag(do_arrows, "do_arrows") else None
        title = self._heading() if main is None else main
        gaps = self.Tab["gap"].to_numpy()
        return draw_gap_curve(gaps, errors, self._best(), title, xlab, ylab, ax)

    def _best(self) -> int:
        return choose_peak(self.Tab["gap"].to_numpy(), self.Tab["SE_sim"].fillna(0).to_numpy())

    def _heading(self) -> str:
        return f"Gap statistic of {self.n} objects, from {self.B} reference sets"

    def _summary(self) -> Mapping[str, Any]:
        return {"clusters by firstSEmax": self._best(), "Tab": self.Tab.dropna(axis=1).round(4)}


def gap_statistic(
    table: Table,
    cluster: Callable[[Any, int], Any],
    name: str,
    most: int,
    references: int,
    power: float,
    space: str,
    stream: RandomStream,
    report: Callable[[int], None],
) -> ClusGap:
    """Compare log W for 1 to `most` clusters with that of uniform reference sets.

    `cluster` takes a table and k. `report` is told the number of each set that is done.
    """
    size = len(table.values)

    def log_dispersions(values: Floats) -> Floats:
        given = labelled(values, table.rows, table.columns)
        clusterings = (cluster(given, k) if k > 1 else np.ones(size) for k in range(1, most + 1))
        dispersions = np.array([_dispersion(values, fit, power) for fit in clusterings])
        if not ((dispersions > 0) & np.isfinite(dispersions)).all():
            raise ProxikitError(
                f"W is 0 or infinite within {most} clusters, so it has no logarithm. Ask for fewer "
                "clusters than there are distinct rows, or rescale x."
            )
        return np.log(dispersions)

    observed, means = log_dispersions(table.values), column_means(table.values)
    centred = table.values - means
    axes = np.linalg.svd(centred, full_matrices=False).Vh if space == "scaledPCA" else None
    rotated = centred if axes is None else centred @ axes.T
    low, span = rotated.min(axis=0), np.ptp(rotated, axis=0)
    simulated = []
    with progress("Reference sets", references) as advance:
        for done in range(references):
            box = np.tile(low, (size, 1))
            # As in R, a side of length 0 takes no draws.
            box[:, span > 0] += (
                span[span > 0] * stream.uniform(size * (span > 0).sum()).reshape(-1, size).T
            )
            simulated.append(log_dispersions((box if axes is None else box @ axes) + means))
            report(done + 1)
            advance()
    expected = np.mean(simulated, axis=0)
    errors = np.sqrt((1 + 1 / references) * pd.DataFrame(simulated).var().to_numpy())
    columns = {"logW": observed, "E_logW": expected, "gap": expected - observed, "SE_sim": errors}
    return ClusGap(pd.DataFrame(columns, pd.RangeIndex(1, most + 1)), space, size, references, name)


def choose_peak(
    values: Floats, errors: Floats, rule: str = "firstSEmax", error_factor: float = 1.0
) -> int:
    """Return the place, from 1, that one of the `GapRule`s chooses."""
    rule = option(rule, "method", get_args(GapRule))
    floors = values - number(error_factor, "SE_factor", at_least=0) * errors
    if rule == "Tibs2001SEmax":
        return int(np.append(values[:-1] >= floors[1:], True).argmax()) + 1
    first_peak = np.append(np.diff(values) <= 0, True).argmax()
    peak = values.argmax() if rule.startswith("global") else first_peak
    return int((values >= floors[peak]).argmax() if "SE" in rule else peak) + 1


def _dispersion(values: Floats, fit: Any, power: float) -> float:
    """Return W: half the sum over the clusters of (the sum of distances ** power) / size."""
    name = "The result of FUNcluster"
    codes, levels = cluster_codes(one_per_object(clustering_of(fit), name, len(values)), name)
    parts = (values[codes == code] for code in range(len(levels)))
    with np.errstate(over="ignore"):
        return sum(float((pairwise(part) ** power).sum()) / len(part) for part in parts) / 2
