"""Graphs on objects, given as a truth value for each pair in condensed order."""

import numpy as np

from proxikit._base.condensed import object_count, to_square
from proxikit._base.typing import Bools, Floats, Ints


def neighbour_pairs(delta: Floats, neighbours: int) -> Bools:
    """Mark the pairs in which one object is among the other's nearest, ties included."""
    square = to_square(delta)
    near = square <= np.partition(square, neighbours, axis=1)[:, [neighbours]]
    return (near | near.T)[np.triu_indices(len(near), 1)]


def connected_parts(linked: Bools) -> Ints:
    """Return the part that each object lies in. That of the first object is 0."""
    part = np.zeros(object_count(len(linked)), np.int64)
    if linked.all():
        return part
    # Every weighted fit asks, and SciPy takes ten times as long just to make the graph sparse.
    links, left, number = to_square(linked), np.ones(len(part), dtype=bool), 0
    while left.any():
        newest = np.arange(len(part)) == left.argmax()
        while newest.any():
            part[newest], left[newest] = number, False
            newest = links[newest].any(axis=0) & left
        number += 1
    return part


def unlinked_object(linked: Bools) -> int | None:
    """Return the first object that the linked pairs do not connect to the first one, if any."""
    apart = connected_parts(linked) > 0
    return int(apart.argmax()) if apart.any() else None
