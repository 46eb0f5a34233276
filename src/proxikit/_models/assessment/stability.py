"""How well given groups come back when the method is fitted to resampled objects."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.assessment.consensus import Replicate, confidence
from proxikit._base.dist import Dist
from proxikit._base.inputs import Axes
from proxikit._base.labels import Labels, Vector, label_index, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.table import Table
from proxikit._models.assessment.groups import group_values
from proxikit._models.assessment.methods import ClusteringMethod
from proxikit._models.assessment.resampling import fit_each, jaccard_by_group, stability_doubts
from proxikit._plots.assessment import draw_stability


@result
class Stability(Result):
    """Groups, and how well they come back when the objects are resampled.

    Attributes
    ----------
    k : int
        The number of groups.
    cluster : vector
        Each object's group, with 0 for none, or -1 if the groups count from 0.
    size, jaccard : Series
        Each group's size, and its mean Jaccard index with the most similar cluster of a replicate.
    confidence : vector
        The share of replicates that put an object in a cluster which stands for its group.
    replicates : ndarray of shape (k, B)
        The Jaccard indices behind the means.
    doubts : tuple of str
        What a reader should know before relying on the groups, in plain sentences.
    """

    k: int
    cluster: Vector
    size: pd.Series
    jaccard: pd.Series
    confidence: Vector
    replicates: Floats
    doubts: tuple[str, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each group's Jaccard indices."""
        return draw_stability(self.replicates, self.size.index.tolist(), ax)

    def _heading(self) -> str:
        return f"Stability of {self.k} groups in {self.replicates.shape[1]} replicates"

    def _summary(self) -> Mapping[str, Any]:
        left = len(self.cluster) - self.size.sum()
        groups = {"groups": pd.DataFrame({"size": self.size, "jaccard": self.jaccard.round(3)})}
        doubts = {"doubts": " ".join(self.doubts)} if self.doubts else {}
        return (groups if self.k else {}) | ({"in no group": left} if left else {}) | doubts


def least_recovered(data: Table | Dist, method: ClusteringMethod, groups: Ints) -> float:
    """Fit the method to all objects, and return the least Jaccard index of any group."""
    count = len(np.unique(groups))
    if count == len(groups):
        return 1.0
    whole = Replicate(
        np.arange(len(groups)), method.fit(data, [count], RandomStream(0)).clusters[0]
    )
    return float(jaccard_by_group(groups, [whole]).min(initial=1))


def resample_groups(
    data: Table | Dist,
    method: ClusteringMethod,
    groups: Ints,
    subset_size: int | None,
    replicates: int,
    stream: RandomStream,
) -> list[Replicate]:
    """Fit the method to subsets, or to the distinct objects of bootstrap samples."""
    size, count = len(groups), len(np.unique(groups))
    drawn = [
        stream.choose(size, subset_size) if subset_size else pd.unique(stream.integers(size, size))
        for _ in range(replicates)
    ]

    def fit(objects: Ints, own: RandomStream) -> Replicate:
        if len(objects) <= count:  # A small bootstrap sample has no more objects than clusters.
            return Replicate(objects, np.arange(len(objects)))
        return Replicate(objects, method.fit(data.take(objects), [count], own).clusters[0])

    return fit_each(fit, drawn, stream, "Resampling")


def stability_fields(
    groups: Ints, names: list[Any], replicates: list[Replicate], labels: Labels
) -> dict[str, Any]:
    """Return the fields of `Stability` for groups coded from 1, with 0 for none."""
    index = label_index(names).rename("group")
    indices = jaccard_by_group(groups, replicates) if replicates else np.empty((0, 0))
    jaccard = pd.Series([row.mean() for row in indices], index, dtype=float)
    return {
        "k": len(names),
        "cluster": labelled(group_values(groups, names), labels),
        "size": pd.Series(np.bincount(groups)[1:], index),
        "jaccard": jaccard,
        "confidence": labelled(confidence(groups, replicates), labels),
        "replicates": indices,
        "doubts": tuple(stability_doubts(jaccard)),
    }
