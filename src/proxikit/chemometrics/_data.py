"""What the dialogs share: their options, standardising, and the tables of a final partition."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.standardise import underflow_guard
from proxikit._base.checks import option
from proxikit._base.inputs import TableLike
from proxikit._base.labels import label_index, label_texts
from proxikit._base.typing import Floats, Ints
from proxikit._data.scales import (
    require_squarable,
    require_varying,
    standardised,
    warn_if_squares_vanish,
)
from proxikit._data.table import Table, numeric_table

#: True stands for "z_scores", and False for "none".
Standardize: TypeAlias = bool | Literal["none", "sd", "z_scores"]


class Prepared(NamedTuple):
    """A fresh table, which is (`original` - `shift`) / `spread`."""

    table: Table
    original: Table
    shift: Floats | float
    spread: Floats | float


def choice(value: Any, name: str, options: Collection[str]) -> str:
    """Read an option as a dialog spells it: "Squared Euclidean" is "squared_euclidean"."""
    spelt = re.sub("[ -]", "_", value.lower()) if isinstance(value, str) else value
    return option(spelt, name, options)


def prepare(x: TableLike, standardize: Standardize) -> Prepared:
    """Check the data, and leave them, divide them by their standard deviations, or z-score them."""
    original = numeric_table(x, "x", min_rows=2)
    require_squarable(original.values, "x")
    if standardize is None or isinstance(standardize, bool | np.bool_):
        standardize = "z_scores" if standardize else "none"
    kind = choice(standardize, "standardize", ("none", "sd", "z_scores"))
    shift: Any = 0.0
    spread: Any = 1.0
    if kind != "none":
        require_varying(original)
        _, means, spread = standardised(original, True, True, "standardize")
        shift = means if kind == "z_scores" else 0.0
    table = replace(original, values=(original.values - shift) / spread)
    return Prepared(table, original, shift, spread)


def variable_names(table: Table) -> pd.Index:
    """Return the columns' labels, or "V1", "V2", ..."""
    numbers = label_texts(None, table.values.shape[1])
    return label_index(table.columns or (f"V{number}" for number in numbers))


def cluster_index(count: int) -> pd.Index:
    """Return the labels of a table with a row per cluster."""
    return pd.RangeIndex(1, count + 1, name="cluster")


def final_partition(table: Table, cluster: Ints) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the table of the 1-based clusters' sizes and spreads, and their centroids."""
    centroids = pd.DataFrame(table.values).groupby(cluster).transform("mean").to_numpy()
    factor = float(underflow_guard(table.values))
    squares = pd.Series(np.square((table.values - centroids) * factor).sum(axis=1))
    distances = (squares**0.5 / factor).groupby(cluster)
    warn_if_squares_vanish(table.values, "the sums of squares")
    partition = pd.DataFrame(
        {
            "size": distances.size(),
            "sum_of_squares": squares.groupby(cluster).sum() / factor / factor,
            "average_distance": distances.mean(),
            "maximum_distance": distances.max(),
        }
    ).rename_axis("cluster")
    first = np.unique(cluster, return_index=True)[1]
    return partition, pd.DataFrame(centroids[first], partition.index, variable_names(table))
