"""The values near which objects must lie to count as close on an attribute."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.cosa.attributes import quantile_targets
from proxikit._base.checks import number, numbers, positions
from proxikit._base.errors import ArgumentNames, ProxikitError, suggestion, warn
from proxikit._base.inputs import Numbers, VectorLike
from proxikit._base.labels import place
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import as_vector
from proxikit._models.cosa.table import CATEGORICAL, NUMERIC, FlaggedTable

#: "high", "low" or "high/low"; one value, or one per column; or a mapping from columns to values.
Targets: TypeAlias = str | float | VectorLike | Mapping[Any, Any]
# How many targets each word stands for.
TARGET_WORDS = {"high": 1, "low": 1, "high/low": 2}


def target_word(target: Targets | None, name: str) -> str | None:
    """Return `target` if it is one of the words for quantiles."""
    if isinstance(target, str) and target not in TARGET_WORDS:
        raise ProxikitError(f"{name} cannot be {target!r}. {suggestion(target, TARGET_WORDS)}")
    return target if isinstance(target, str) else None


def read_targets(
    table: FlaggedTable,
    target: Targets | None,
    second_target: Targets | None,
    quantiles: Numbers,
    names: ArgumentNames,
) -> Floats:
    """Return targets of shape (2, P), in the table's units: the same if single, NaN if none."""
    name, second_name = names["target"], names["second_target"]
    shares, word = numbers(quantiles, names["quantiles"]), target_word(target, name)
    if len(shares) != 2 or not 0 <= shares[0] <= shares[1] <= 1:
        raise ProxikitError(
            f"{names['quantiles']} must be two shares from 0 to 1, the low one first."
        )
    by_quantile = target is None or word is not None
    if by_quantile and second_target is not None:
        raise ProxikitError(
            f"{second_name} gives second target values, so {name} must give the first ones."
        )
    if table.flags is not None:
        counts = np.maximum(table.flags - 1, 0) % 3
    elif by_quantile:
        counts = np.full(len(table.categorical), TARGET_WORDS.get(word or "", 0))
    else:
        counts = None
    if counts is not None and not counts.any():
        if target is not None:
            raise ProxikitError(
                f"{name} would have no effect, because {names['flags']} flags no column as "
                f"targeted (2, 3, 5 or 6). Flag some, or leave {name} out."
            )
        return np.full((2, len(counts)), np.nan)
    if counts is not None and by_quantile:
        first, second = _by_quantile(table, counts, shares, word, name)
    else:
        first, second = _given(table, target, name), _given(table, second_target, second_name)
    if counts is None:
        counts = np.where(np.isnan(second), np.where(np.isnan(first), 0, 1), 2)
    filled = ~np.isnan(table.values).all(axis=0)
    for argument, given, needed in ((name, first, counts > 0), (second_name, second, counts > 1)):
        if (lacking := np.flatnonzero(needed & filled & np.isnan(given))).size:
            raise ProxikitError(
                f"{argument} needs a value for the columns {table.column_listing(lacking)}."
            )
    return np.where(counts > 0, [first, np.where(counts > 1, second, first)], np.nan)


def _by_quantile(
    table: FlaggedTable, counts: Ints, shares: Floats, word: str | None, name: str
) -> Floats:
    low, high = (quantile_targets(table.values, share) for share in shares)
    targets = np.array([np.where(counts == 1, low, high) if word == "low" else high, low])
    if (aimless := np.flatnonzero(table.categorical & (counts > 0))).size:
        warn(
            f"The categorical columns {table.column_listing(aimless)} have no high or low value, "
            f"so no pair counts as close on them. Give {name} as a mapping from columns to values "
            "or categories, and leave out the columns without a target."
        )
    targets[:, table.categorical] = np.inf  # Which no category equals.
    return targets


def _given(table: FlaggedTable, target: Any, name: str) -> Floats:
    """Read one target for all columns, a target per column, or a mapping from columns."""
    width = len(table.categorical)
    entries: list[Any] = [None] * width
    if isinstance(target, Mapping):
        for k, entry in zip(
            positions(list(target), name, width, table.columns), target.values(), strict=False
        ):
            entries[k] = entry
    elif target is not None:
        entries = as_vector(aligned(target, name, table.columns), name).tolist()
        if len(entries) not in (1, width):
            raise ProxikitError(
                f"{name} has {len(entries)} targets. Give one, or one for each of {width} columns."
            )
        entries *= width // len(entries)
    return np.array([_one_target(table, k, entry, name) for k, entry in enumerate(entries)])


def _one_target(table: FlaggedTable, k: int, entry: Any, name: str) -> float:
    untargeted = table.flags is not None and table.flags[k] in (0, NUMERIC, CATEGORICAL)
    if untargeted or (pd.api.types.is_scalar(entry) and pd.isna(entry)):
        return np.nan
    what = f"{name} for column {place(table.columns, k)}"
    if k not in table.categories:
        return number(entry, what)
    levels = list(table.categories[k].levels)
    if pd.api.types.is_scalar(entry) and entry in levels:
        return levels.index(entry) + 1
    if isinstance(entry, Real) and entry in range(1, len(levels) + 1):
        return float(entry)
    raise ProxikitError(f"{what} is {entry!r}, which is no category. {suggestion(entry, levels)}")
