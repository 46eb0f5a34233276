"""CLARA's checks and result."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.medoids.clara import BestSample, BookGenerator, SampledTable
from proxikit._algorithms.pair_reading import block_of
from proxikit._algorithms.silhouettes import cluster_distances
from proxikit._base.checks import number, positions
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.labels import Matrix, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Ints
from proxikit._data.table import Table, numeric_table
from proxikit._data.vectors import row_labels
from proxikit._models.grouping.partition import Partition
from proxikit._models.grouping.rows import row_distances
from proxikit._models.grouping.silhouettes import (
    Silhouette,
    carried_silhouette,
    measure_silhouette,
    silhouette_info,
)
from proxikit._models.large.rows import require_values
from proxikit._models.medoids.pam import largest_by_cluster, medoid_rows

ClaraMetric: TypeAlias = Literal["euclidean", "manhattan", "jaccard"]


@result
class Clara(Partition):
    """A partition around the medoids of a sample. `silinfo` and `diss` are the sample's.

    Attributes
    ----------
    sample : ndarray
        The objects of the best sample, by label or else by number.
    medoids : table or None
        The medoids' rows of the data, if kept.
    i_med : ndarray of shape (k,)
        The medoids' numbers, from 1.
    objective : float
        The mean distance of all objects to their nearest medoids.
    clusinfo : DataFrame
        Each cluster's `size`, the largest and mean distance to its medoid (`max_diss`, `av_diss`),
        and `isolation`: `max_diss` over the distance to the next medoid, or -1 if that is 0.
    """

    sample: np.ndarray
    medoids: Matrix | None
    i_med: Ints
    objective: float
    clusinfo: pd.DataFrame

    def _heading(self) -> str:
        return f"CLARA: {len(self.clustering)} objects in {len(self.i_med)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        clusters = self.clusinfo.round(4).assign(medoid=self.i_med)
        return {"objective": self.objective, "sample size": len(self.sample), "clusters": clusters}


def fit_samples(
    sampled: SampledTable,
    table: Table,
    count: int,
    samples: int,
    sample_size: int,
    stream: RandomStream | None,
    like_pam: bool,
) -> tuple[BestSample, Ints]:
    """Return the best sample and each object's cluster. Without a stream, use the book's draws."""
    require_values(table.values, table.rows, "x")
    if stream is None and len(table.values) > BookGenerator.PERIOD:
        if sample_size > BookGenerator.PERIOD // 2:
            raise ProxikitError("clara's own generator cannot draw so many objects. Set rngR.")
        warn("clara's own generator reaches only 65,536 of the objects. Set rngR to reach all.")
    uniform = (stream or BookGenerator()).uniform
    best = sampled.best_sample(count, samples, sample_size, uniform, like_pam)
    if best is None:
        raise ProxikitError(
            "Every sample met two rows of x that have no column in common, so their distance is "
            "missing. Leave out the rows with the most missing values, or draw more samples."
        )
    return best, sampled.final_clusters(best)


def describe_sample(
    best: BestSample,
    clusters: Ints,
    table: Table,
    metric: str,
    keep_medoids: bool,
    data: Matrix | None,
) -> Clara:
    """Measure the clusters and the sample's silhouettes, and put the labels on."""
    sample, run, count = best.sample, best.run, len(best.run.medoids)
    names = (sample + 1).tolist() if table.rows is None else [table.rows[at] for at in sample]
    places = np.searchsorted(sample, run.medoids)
    apart = block_of(best.sample_distances, len(sample), places, places)
    np.fill_diagonal(apart, np.inf)
    radius, gap = largest_by_cluster(run.distances, run.clusters), apart.min(axis=1)
    columns = {
        "size": np.bincount(clusters),
        "max_diss": radius,
        "av_diss": np.bincount(run.clusters, run.distances) / np.bincount(run.clusters),
        "isolation": np.divide(radius, gap, out=np.full(count, -1.0), where=gap > 0),
    }
    around = cluster_distances(best.sample_distances, clusters[sample])
    return Clara(
        clustering=labelled(clusters + 1, table.rows),
        silinfo=silhouette_info(around, clusters[sample], tuple(names)),
        diss=Dist(best.sample_distances, names, metric),
        data=data,
        _given=None,
        sample=pd.Index(names).to_numpy(),
        medoids=medoid_rows(table, run.medoids) if keep_medoids else None,
        i_med=run.medoids + 1,
        objective=run.total / len(clusters),
        clusinfo=pd.DataFrame(columns, pd.RangeIndex(1, count + 1)),
    )


def wider_silhouette(fit: Clara, full: Any, subset: Any, stream: RandomStream) -> Silhouette:
    """Return the silhouettes of a `subset`, or of a random share `full` beyond the sample's."""
    size, labels = len(fit.clustering), row_labels(fit.clustering)
    is_flag = isinstance(full, bool | np.bool_)
    share = float(full) if is_flag else number(full, "full", at_least=0, at_most=1)
    if subset is None and share < len(fit.sample) / size:
        return carried_silhouette(fit.silinfo)
    if fit.data is None or fit.diss is None:
        raise ProxikitError("Silhouettes beyond the sample need the data. Fit with keep_data.")
    if subset is not None:
        if share:
            raise ProxikitError("Give either full or subset.")
        chosen = positions(subset, "subset", size, labels)
    else:
        chosen = np.arange(size) if is_flag else stream.choose(size, int(share * size))
    values = numeric_table(fit.data, "data", missing=True).values[chosen]
    names = tuple(at + 1 if labels is None else labels[at] for at in chosen.tolist())
    if (metric := str(fit.diss.method)) == "jaccard":
        d = Dist(SampledTable(values, metric).pairs(), names)
    else:
        d = row_distances(Table(values, names, None), metric)
    return measure_silhouette(np.asarray(fit.clustering)[chosen], d, "The fit's data")
