"""A distance chosen by name, which learns its scales from one table and applies to others."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from proxikit._algorithms.mixed_distances import (
    COOCCURRENCE,
    MATCHING,
    MIXED_RECIPES,
    NUMERIC_RECIPES,
    Kind,
    Metric,
    Recipe,
)
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.typing import Floats
from proxikit._models.tables.coding import Coding

_FOR_NUMBERS = {
    "euclidean": Recipe(squared=True, plain_sum=True, rooted=True),
    "manhattan": Recipe(plain_sum=True),
    **NUMERIC_RECIPES,
}
_FOR_CATEGORIES = {"matching": MATCHING, "cooccur": COOCCURRENCE}
_RECIPES = _FOR_NUMBERS | _FOR_CATEGORIES | MIXED_RECIPES
METRIC_NAMES = tuple(_RECIPES)


@dataclass(frozen=True)
class FittedMetric:
    """A metric with what it learnt from the training data, and those data as it reads them."""

    coding: Coding
    metric: Metric
    missing: bool
    table: Floats

    @classmethod
    def fit(cls, frame: pd.DataFrame, name: str) -> "FittedMetric":
        coding = (Coding.all_categorical if name in _FOR_CATEGORIES else Coding.fit)(frame, "X")
        if name in _FOR_NUMBERS:
            coding = _as_numbers(coding, frame, name)
        table = coding.encode(frame, "X", missing=name == "gower")
        return cls(coding, Metric.fit(table, coding.kinds, _RECIPES[name]), name == "gower", table)

    def to_training_rows(self, frame: pd.DataFrame) -> Floats:
        """Return the distances from new rows to those of `table`."""
        rows = self.coding.encode(frame, "X", missing=self.missing)
        return self.metric.distances(rows, self.table)


def _as_numbers(coding: Coding, frame: pd.DataFrame, name: str) -> Coding:
    """Count truth values as 0 and 1, and refuse other categories."""
    truths = np.array([dtype.kind == "b" for dtype in frame.dtypes])
    if (categorical := (coding.kinds != Kind.NUMERIC) & ~truths).any():
        raise ProxikitError(
            f"metric={name!r} needs numbers, but these columns of X hold categories: "
            f"{listing(frame.columns[categorical])}. Use metric='gower', or leave them out."
        )
    return Coding.fit(frame, "X", numeric=[True] * len(truths)) if truths.any() else coding
