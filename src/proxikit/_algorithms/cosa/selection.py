"""Pick groups out of a tree, leaving the other objects in none. Trees are linkage matrices."""

import math

import numpy as np

from proxikit._algorithms.trees import cut, leaf_order
from proxikit._base.typing import Floats, Ints


def group_at(tree: Floats, x: float, y: float) -> Ints:
    """Return the branch under a point of the dendrogram, whose leaves stand at 1, 2, ..., N."""
    size, below = len(tree) + 1, np.flatnonzero(tree[:, 2] < y)
    clusters = cut(tree, max(size - 1 - int(below[-1]), 2) if below.size else size)
    leaf = leaf_order(tree)[min(max(math.ceil(x), 1), size) - 1]
    return np.flatnonzero(clusters == clusters[leaf])


def large_groups(tree: Floats, count: int, least_size: int, most: int | None) -> list[Ints]:
    """Cut into `count` clusters and return the largest, in order of their first objects."""
    clusters = cut(tree, count)
    sizes = np.bincount(clusters)
    members = np.split(np.argsort(clusters, kind="stable"), np.cumsum(sizes)[:-1])
    largest = np.sort(np.argsort(-sizes, kind="stable")[:most])
    return [members[cluster] for cluster in largest if sizes[cluster] >= least_size]


def count_by_lifetime(tree: Floats, least_size: int) -> int:
    """Return the cut whose clusters of `least_size` or more last over the widest span of height."""
    changes = np.flatnonzero(tree[:, 3] >= least_size)
    if len(changes) < 2:
        return 1
    spans = np.diff(np.maximum.accumulate(tree[:, 2])[changes])
    return len(tree) - int(changes[spans.argmax()])
