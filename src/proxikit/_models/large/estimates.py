"""Silhouettes and stress that are estimated from samples, with their standard errors."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.large.distances import Rows
from proxikit._algorithms.large.estimates import mean_widths
from proxikit._base.inputs import Axes
from proxikit._base.labels import labelled
from proxikit._base.progress import progress
from proxikit._base.result import Result, result
from proxikit._base.typing import Ints
from proxikit._plots.estimates import draw_estimates

#: The objects whose silhouettes are computed, and the batches of pairs of a stress, by default.
SAMPLES, STRESS_BATCHES = 2000, 50


def with_error(value: float, error: float) -> str:
    """Word an estimate for a summary."""
    return f"{value:.4f} (standard error {error:.2g})" if error else f"{value:.7g}"


@result
class SampledSilhouette(Result):
    """Mean silhouette widths. A standard error of 0 means that nothing was left out.

    Attributes
    ----------
    avg_width, se : float
        The mean width of all objects, and its standard error.
    clus_avg_widths, clus_se : Series
        The same for each cluster.
    clus_sizes : Series
        The number of objects in each cluster.
    """

    avg_width: float
    se: float
    clus_avg_widths: pd.Series
    clus_se: pd.Series
    clus_sizes: pd.Series

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each cluster's mean width with two standard errors, and the overall mean."""
        return draw_estimates(
            self.clus_sizes.index.tolist(),
            self.clus_avg_widths.to_numpy(),
            self.clus_se.to_numpy(),
            overall=self.avg_width,
            xlabel="Cluster",
            ax=ax,
        )

    def _heading(self) -> str:
        sizes = self.clus_sizes
        return f"Sampled silhouettes of {sizes.sum():,} objects in {len(sizes)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        columns = {"size": self.clus_sizes, "mean width": self.clus_avg_widths, "se": self.clus_se}
        mean = with_error(self.avg_width, self.se)
        return {"mean width": mean, "clusters": pd.DataFrame(columns).round(4)}


@result
class SampledStress(Result):
    """The stress of a map.

    Attributes
    ----------
    stress, se : float
        Stress-1, and its standard error, which is 0 if all pairs were used.
    """

    stress: float
    se: float

    def _heading(self) -> str:
        return "Sampled stress"

    def _summary(self) -> Mapping[str, Any]:
        return {"Stress-1": with_error(self.stress, self.se)}


def sampled_silhouette(
    rows: Rows, clusters: Ints, names: Sequence[Any] | None, samples: int, rng: np.random.Generator
) -> SampledSilhouette:
    """Estimate the widths of `clusters`, which count from 0 without a gap and have these names."""
    with progress("Silhouettes", None) as advance:
        widths = mean_widths(rows, clusters, samples, rng, advance)
    names = names or range(1, len(widths.means) + 1)
    columns = widths.means, widths.errors, np.bincount(clusters)
    return SampledSilhouette(*widths.overall, *(labelled(column, names) for column in columns))
