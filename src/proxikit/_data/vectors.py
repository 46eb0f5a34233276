"""A value for each object: numbers, texts or categories."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, labels_of, place
from proxikit._base.memory import require_memory
from proxikit._base.typing import Ints
from proxikit._data.containers import native, plain

_WITH_BACKGROUND = np.dtype(np.int64, metadata={"no_group": 0})


def as_vector(x: Any, name: str) -> pd.Series:
    """Check that `x` is one value, or a vector of numbers, texts or categories."""
    x = native(x)
    if isinstance(x, pd.DataFrame) and x.shape[1] == 1:
        x = x.iloc[:, 0]
    if isinstance(x, np.ndarray) and x.size == max(x.shape, default=1):
        x = x.ravel()
    try:
        vector = pd.Series(x)
    except (TypeError, ValueError):
        vector = None
    if (
        x is None
        or vector is None
        or (vector.dtype == object and not all(map(pd.api.types.is_scalar, vector)))
    ):
        raise ProxikitError(f"{name} must be a vector of numbers or texts, with one value a place.")
    return plain(vector) if isinstance(vector.dtype, pd.ArrowDtype) else vector


def factor(vector: pd.Series) -> tuple[Ints, list[Any]]:
    """Return 0-based codes, -1 where missing, and the categories: numbers first, then texts."""
    if isinstance(vector.dtype, pd.CategoricalDtype):
        return vector.array.codes.astype(np.int64), [*vector.dtype.categories]
    if isinstance(vector.dtype, np.dtype) and not vector.dtype.isnative:
        vector = vector.astype(vector.dtype.newbyteorder("="))  # pandas cannot hash the others.
    codes, found = pd.factorize(vector)
    levels = found.tolist()
    keys = [(0, level) if isinstance(level, int | float) else (1, str(level)) for level in levels]
    order = sorted(range(len(levels)), key=keys.__getitem__)
    return np.append(np.argsort(order), -1)[codes], [levels[at] for at in order]


def with_background(groups: Ints) -> Ints:
    """Mark group numbers of ours in which 0 is no group. In an estimator's labels it is one.

    The mark is on the dtype, so it stays through slicing, pandas and pickles.
    """
    return groups if groups.all() else groups.astype(_WITH_BACKGROUND)


def has_background(vector: pd.Series) -> bool:
    """Tell whether a vector has the mark of `with_background`."""
    return getattr(vector.dtype, "metadata", None) == _WITH_BACKGROUND.metadata


def row_labels(table: Any) -> Labels:
    """Return the labels of a frame's or Series's rows or of a `Dist`, and None for an array."""
    if isinstance(table := native(table), Dist):
        return table.labels
    return labels_of(table.index) if hasattr(table, "iloc") else None


def clustering_of(fit: Any) -> Any:
    """Return the cluster per object of any clustering result. A vector comes back as it is."""
    fit = native(fit)
    for field in (
        () if isinstance(fit, pd.Series | pd.DataFrame) else ("clustering", "cluster", "Cs")
    ):
        if isinstance(fit, Mapping) and field in fit:
            return fit[field]
        if hasattr(fit, field):
            return getattr(fit, field)
    return fit if isinstance(fit, pd.Series | pd.DataFrame) else getattr(fit, "labels_", fit)


def cluster_codes(vector: pd.Series, name: str, labels: Labels = None) -> tuple[Ints, np.ndarray]:
    """Return each object's cluster, from 0 without a gap, and the clusters' sorted names."""
    codes, levels = factor(vector)
    if (codes < 0).any():
        where = place(labels, int(codes.argmin()))
        raise ProxikitError(f"{name} has no cluster for object {where}. Give it one, or drop it.")
    used, codes = np.unique(codes, return_inverse=True)
    names = pd.Index([levels[at] for at in used]).to_numpy()
    if names.dtype.kind == "f":
        if not (np.abs(names) < 2**53).all() or (names != np.round(names)).any():
            raise ProxikitError(f"{name} must give each object a whole number or a cluster's name.")
        names = names.astype(np.int64)
    return codes, names


def cross_table(codes: Sequence[Ints], axes: Sequence[pd.Index]) -> Any:
    """Count the objects in each cell of one or two axes. One with a code of -1 is left out."""
    shape = [len(axis) for axis in axes]
    require_memory(8 * math.prod(shape), "The table", "Merge categories, so that there are fewer")
    counts = np.zeros(shape, dtype=np.int64)
    np.add.at(counts, tuple(np.compress(np.min(codes, axis=0) >= 0, codes, axis=1)), 1)
    return pd.Series(counts, *axes) if counts.ndim == 1 else pd.DataFrame(counts, *axes)
