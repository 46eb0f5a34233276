"""The groups and labels that a plot is given."""

from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, label_texts
from proxikit._base.typing import Ints
from proxikit._data.vectors import as_vector, factor


def one_per_object(value: Any, name: str, size: int) -> pd.Series:
    """Read a vector that must have a value for each of `size` objects."""
    vector = as_vector(value, name)
    if len(vector) != size:
        raise ProxikitError(f"{name} has {len(vector)} values, but there are {size} objects.")
    return vector


def group_codes(groups: Any, name: str, size: int) -> tuple[Ints | None, list[Any] | None]:
    """Read a group per object for a plot: 1-based codes with 0 for none, and the groups' names.

    Cluster numbers keep their values, so that a cluster has one colour in every plot.
    """
    if groups is None:
        return None, None
    vector = one_per_object(groups, name, size)
    if vector.dtype.kind in "iuf" and vector.isin(range(size + 1)).all():
        return vector.to_numpy(dtype=np.int64), None
    codes, levels = factor(vector)
    return codes + 1, levels


def shown_labels(labels: Any, own: Labels, size: int) -> list[str] | None:
    """Read a plot's `labels` argument: by default the objects' own, or others, or none."""
    if labels is None or isinstance(labels, bool):
        return None if labels is False else label_texts(own, size)
    return label_texts(list(one_per_object(labels, "labels", size)), size)
