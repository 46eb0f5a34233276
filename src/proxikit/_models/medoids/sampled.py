"""k-medoids without the matrix: the settings of a search, and its result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.large.distances import Rows, spans
from proxikit._algorithms.large.estimates import mean_widths
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._algorithms.medoids.sampled import (
    TRIAL_ROWS,
    SampledSearch,
    assign,
    closest,
    sample_of,
)
from proxikit._base.checks import integer
from proxikit._base.errors import ArgumentNames, ProxikitError, warn
from proxikit._base.inputs import Axes, TableLike
from proxikit._base.labels import Vector, label_index, labelled
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.measured import FittedMetric, MeasuredTable
from proxikit._models.large.estimates import SAMPLES, SampledSilhouette, sampled_silhouette
from proxikit._models.large.rows import require_compared
from proxikit._plots.estimates import draw_estimates


@result
class SampledMedoids(Result):
    """A partition around medoids, found without a matrix of distances.

    Attributes
    ----------
    cluster : vector of int
        Each object's cluster, from 1. Clusters are numbered in the order of their medoids' rows.
    distance : vector
        Each object's distance to its medoid.
    medoid : ndarray of int
        Each cluster's medoid, as a 1-based position.
    medoid_label : list of str
        The medoids' row labels.
    k : int
        The number of clusters.
    size : ndarray of int
        The number of objects in each.
    total_distance : float
        The sum of `distance`. It is exact.
    silhouette : SampledSilhouette or None
        The estimated mean widths, unless there is one cluster.
    choice : DataFrame or None
        If several k were tried, the mean silhouette width of each and its standard error.
    metric : str
        The distance that was used.
    converged : bool
        Whether the last round gained less than 0.02%. If not, the rounds ran out.
    """

    cluster: Vector
    distance: Vector
    medoid: Ints
    medoid_label: list[str]
    k: int
    size: Ints
    total_distance: float
    silhouette: SampledSilhouette | None
    choice: pd.DataFrame | None
    metric: str
    converged: bool
    _metric: FittedMetric
    _medoid_values: Floats

    def predict(self, newdata: TableLike) -> Vector:
        """Return the cluster of each new row's nearest medoid. Columns are scaled as fitted."""
        values, labels, _ = self._metric.encode(newdata, "newdata")
        clusters, distances = np.empty(len(values), np.int64), np.empty(len(values))
        for span in spans(len(values), self.k):
            block = self._metric.measure.cross(self._medoid_values, values[span])
            clusters[span], distances[span] = closest(block)
        require_compared(distances, labels, "newdata", "medoids")
        return labelled(clusters + 1, labels)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the mean silhouette width of each k that was tried, or else of each cluster."""
        if self.choice is None:
            if self.silhouette is None:
                raise ProxikitError("One cluster has no silhouettes to draw. Ask for 2 or more.")
            return self.silhouette.plot(ax)
        return draw_estimates(
            self.choice.index.tolist(),
            self.choice["width"].to_numpy(),
            self.choice["se"].to_numpy(),
            chosen=self.choice.index.tolist().index(self.k),
            xlabel="Number of clusters",
            ax=ax,
        )

    def _heading(self) -> str:
        return f"Sampled k-medoids of {len(self.cluster):,} objects, k = {self.k}"

    def _summary(self) -> Mapping[str, Any]:
        clusters = pd.DataFrame({"medoid": self.medoid_label, "size": self.size})
        summary = {
            "metric": self.metric,
            "clusters": clusters,
            "total distance": self.total_distance,
        }
        if self.silhouette is not None:
            clusters["mean width"] = self.silhouette.clus_avg_widths.to_numpy().round(3)
            summary["mean silhouette width"] = self.silhouette._summary()["mean width"]
        return summary | ({} if self.converged else {"stopped": "at the limit on the rounds"})


@dataclass(frozen=True, eq=False)
class SampledMedoidModel:
    """The settings of a search for medoids."""

    counts: Sequence[int]
    starts: int = 10
    #: The rows of each start's sample. By default 1,000, or 20 for each cluster if that is more.
    sample_size: int | None = None
    max_iter: int = 10
    names: ArgumentNames = field(default_factory=ArgumentNames)

    def fit(self, table: MeasuredTable, stream: RandomStream) -> SampledMedoids:
        rng, rows, labels = stream.spawn(), table.rows, table.labels
        run, choice = self.search(rows, rng)
        require_compared(run.distances, labels, "x", "medoids")
        count = len(run.medoids)
        if np.count_nonzero(rows.among(run.medoids) == 0) > count:
            warn(f"Some medoids are at distance 0: x may have fewer than {count} different rows.")
        return SampledMedoids(
            cluster=labelled(run.clusters + 1, labels),
            distance=labelled(run.distances, labels),
            medoid=run.medoids + 1,
            medoid_label=[str(labels[at] if labels else at + 1) for at in run.medoids],
            k=count,
            size=np.bincount(run.clusters),
            total_distance=run.total,
            silhouette=sampled_silhouette(rows, run.clusters, None, SAMPLES, rng)
            if count > 1
            else None,
            choice=choice,
            metric=table.metric.name,
            converged=run.converged,
            _metric=table.metric,
            _medoid_values=rows.values[run.medoids],
        )

    def search(
        self, rows: Rows, rng: np.random.Generator, start: Ints | None = None
    ) -> tuple[MedoidRun, pd.DataFrame | None]:
        """Compare the starts, and the numbers of clusters, on some rows. Finish on all.

        Return the run, with its medoids in ascending order, and the mean silhouette width of each
        number of clusters if there were several.
        """
        starts = integer(self.starts, self.names["starts"], at_least=1)
        rounds = integer(self.max_iter, self.names["max_iter"], at_least=1)
        sample_size, widths = self._sample_size(rows.size), None
        with progress("Finding medoids", None) as advance:
            search = SampledSearch(sample_size, rounds, rng, advance)
            if start is not None:
                run = search.improved(rows, start)
            else:
                tried = sample_of(rows.size, max(TRIAL_ROWS, sample_size), rng)
                trial = rows.take(tried)
                runs = [search.from_samples(trial, count, starts) for count in self.counts]
                run = runs[0]
                if len(runs) > 1:
                    parts = (assign(trial, each.medoids)[0] for each in runs)
                    means = [mean_widths(trial, p, SAMPLES, rng, advance).overall for p in parts]
                    widths = pd.DataFrame(means, label_index(self.counts), ["width", "se"])
                    run = runs[int(widths["width"].argmax())]
                if trial.size < rows.size:
                    run = search.improved(rows, tried[run.medoids])
        medoids = np.sort(run.medoids)
        clusters, distances = assign(rows, medoids)
        total = float(distances.sum())
        return MedoidRun(medoids, clusters, distances, total, run.steps, run.converged), widths

    def _sample_size(self, size: int) -> int:
        most, name = max(self.counts), self.names["sample_size"]
        if most > size:
            raise ProxikitError(
                f"{self.names['count']} is {most}, but x has only {size} rows. Ask for fewer."
            )
        wanted = max(1000, 20 * most) if self.sample_size is None else self.sample_size
        wanted = min(integer(wanted, name, at_least=most), size)
        smaller = f"a smaller {name}, or " if "sample_size" in self.names else ""
        purpose = f"{most:,} medoids from samples of {wanted:,} rows"
        require_memory(10 * wanted**2 + 80 * most**2, purpose, f"Ask for {smaller}fewer clusters")
        return wanted
