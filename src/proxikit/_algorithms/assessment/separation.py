"""How well a clustering fits its dissimilarities."""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.silhouettes import cluster_distances, silhouette_widths
from proxikit._base.typing import Floats, Ints


class Separation(NamedTuple):
    #: (N,) each object's silhouette width, and its mean dissimilarity within its cluster.
    widths: Floats
    within: Floats
    #: log(W₁ / Wₖ), where Wₖ sums each cluster's dissimilarities over its size.
    log_dispersion_ratio: float


def separation(square: Floats, clusters: Ints) -> Separation:
    """Measure clusters that are numbered from 0 without a gap."""
    around, sizes = cluster_distances(square, clusters), np.bincount(clusters)[clusters]
    within = np.nan_to_num(around.within)
    widths = silhouette_widths(around) if clusters.any() else np.zeros(len(clusters))
    dispersion, total = (within * (sizes - 1) / sizes).sum(), square.sum() / len(square)
    ratio = np.log(total / max(dispersion, 1e-12 * total)) if total else 0.0
    return Separation(widths, within, float(ratio))
