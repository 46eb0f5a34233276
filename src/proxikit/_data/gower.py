"""Gower's dissimilarity as `daisy` defines it: each column's type, range and weight."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from proxikit._algorithms import gower
from proxikit._base.checks import number, numbers, positions
from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.labels import Labels, label_texts
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.measure import Measure
from proxikit._data.scales import require_squarable
from proxikit._data.table import Categories, Table, column_name
from proxikit._data.vectors import row_labels

DECLARED_TYPES = ("asymm", "symm", "ordratio", "logratio")
_TERMS = {"nominal": gower.NOMINAL, "asymm": gower.ASYMMETRIC, "logical": gower.ASYMMETRIC}
_BINARY = ("asymm", "symm", "logical")


@dataclass(frozen=True, eq=False)
class ColumnTypes:
    """Each column's type, and the transformations that were declared."""

    #: "interval", "ordinal", "nominal", "logical", "asymm" or "symm".
    types: tuple[str, ...]
    logged: tuple[int, ...]
    #: For each column that counts by its ranks, its distinct values in order.
    ranked: Mapping[int, Floats]

    @classmethod
    def learn(cls, table: Table, declared: Any) -> tuple[Table, Self]:
        """Type the columns by their kinds, unless `declared` lists them under `DECLARED_TYPES`."""
        width, categories = table.values.shape[1], dict(table.categories)
        types = [categories[at].kind if at in categories else "interval" for at in range(width)]
        chosen = declared_columns(declared, table.columns, width)
        values, logged, ranked = table.values.copy() if chosen else table.values, [], {}
        for at, kind in chosen.items():
            column, where = values[:, at], column_name(table.columns, at, "x")
            if kind == "logratio":
                _require_positive(column, where, at not in categories)
                logged.append(at)
            elif kind == "ordratio":
                types[at], ranked[at] = "ordinal", np.unique(column[~np.isnan(column)])
                if at in categories:
                    categories[at] = categories[at]._replace(kind="ordinal")
            else:
                types[at], categories[at] = kind, _binary(column, categories.get(at), where, kind)
        typed = replace(table, values=values, categories=categories)
        return typed, cls(tuple(types), tuple(logged), ranked)

    def transformed(self, table: Table, name: str) -> Floats:
        """Return the values after their logarithms and ranks are taken."""
        values = table.values.copy() if self.logged or self.ranked else table.values
        for at in self.logged:
            _require_positive(values[:, at], column_name(table.columns, at, name), True)
            values[:, at] = np.log10(values[:, at])
        for at, distinct in self.ranked.items():
            if distinct.size:
                present, ranks = ~np.isnan(values[:, at]), np.arange(len(distinct))
                values[present, at] = np.interp(values[present, at], distinct, ranks)
        require_squarable(values, name)
        return values


@dataclass(frozen=True, eq=False)
class GowerMeasure(Measure):
    columns: ColumnTypes
    #: Shape (P,): what makes each fitted column run from 0 to 1, its kind of term, and its weight.
    origins: Floats
    ranges: Floats
    kinds: Ints
    weights: Floats

    @classmethod
    def learn(cls, table: Table, type: Any = None, weights: Any = None) -> tuple[Table, Self]:
        table, columns = ColumnTypes.learn(table, type)
        values = columns.transformed(table, "x")
        low = np.fmin.reduce(values)
        ranges = np.fmax.reduce(values) - low
        # Codes stay as they are: a 1 is a presence, also where every object has it.
        as_coded = np.isin(columns.types, ("nominal", *_BINARY))
        origins = np.where(as_coded, 0.0, low)
        # A column that did not vary has no scale, so it does not set new rows apart either.
        ranges = np.where(as_coded, 1.0, np.where(ranges > 0, ranges, np.inf))
        kinds = np.array([_TERMS.get(kind, gower.INTERVAL) for kind in columns.types])
        checked = _column_weights(weights, table.columns, len(kinds))
        return table, cls(columns, origins, ranges, kinds, checked)

    def coded(self, table: Table, name: str) -> Floats:
        values = self.columns.transformed(table, name) - self.origins
        values /= self.ranges
        return values

    def cross(self, left: Floats, right: Floats) -> Floats:
        return gower.gower(left, right, self.kinds, self.weights)

    def pairwise(self, rows: Floats) -> Floats:
        return gower.gower(rows, None, self.kinds, self.weights)


def declared_columns(declared: Any, columns: Labels, width: int) -> dict[int, str]:
    if declared is None or (isinstance(declared, list | tuple) and not declared):
        return {}
    if not isinstance(declared, Mapping):
        raise ProxikitError("type must map types to columns, as in {'asymm': ['smoker', 3]}.")
    chosen: dict[int, str] = {}
    for key, listed in declared.items():
        # As in R, "asymmetric" and "symmetric" will do.
        kind = next((each for each in DECLARED_TYPES if str(key).startswith(each)), None)
        if kind is None:
            raise ProxikitError(f"There is no type {key!r}. {suggestion(key, DECLARED_TYPES)}")
        for at in positions(listed, f"type[{key!r}]", width, columns).tolist():
            if chosen.setdefault(at, kind) != kind:
                raise ProxikitError(
                    f"type makes column {label_texts(columns, width)[at]!r} both {chosen[at]!r} "
                    f"and {kind!r}. Choose one."
                )
    return chosen


def _require_positive(values: Floats, where: str, are_numbers: bool) -> None:
    if not are_numbers or (values <= 0).any():
        raise ProxikitError(
            f"{where} has the type 'logratio', so it needs numbers above 0. Use the type "
            "'ordratio' for it, or none."
        )


def _binary(values: Floats, categories: Categories | None, where: str, kind: str) -> Categories:
    """Recode a column as 0 and 1, in place, and return the levels that these stand for.

    Levels 0 and 1 keep their meaning. Of two texts, the second is 1.
    """
    present = ~np.isnan(values)
    used, places = np.unique(values[present], return_inverse=True)
    if len(used) > 2:
        raise ProxikitError(
            f"{where} is declared binary, but has {len(used)} different values. Recode it, or take "
            "it out of type."
        )
    levels = (0, 1) if categories is None else categories.levels
    meanings = pd.to_numeric(pd.Series(levels, dtype=object), errors="coerce").to_numpy(float)
    if not np.isnan(meanings).any():
        found = used if categories is None else meanings[used.astype(np.int64)]
        if not np.isin(found, (0, 1)).all():
            raise ProxikitError(
                f"{where} is declared binary, so its values must be 0 and 1. Recode it."
            )
        codes = dict(zip(meanings.tolist(), levels, strict=True))
    elif len(levels) == 2:
        found, codes = used, dict(enumerate(levels))
    elif len(used) == 1 and kind == "asymm":
        raise ProxikitError(
            f"{where} has only the value {levels[int(used[0])]!r}, which could be a presence or an "
            "absence. Recode it as 1 or 0."
        )
    else:
        found, codes = np.arange(len(used)), dict(enumerate(levels[int(at)] for at in used))
    values[present] = found[places]
    return Categories((codes.get(0), codes.get(1)), "logical")


def _column_weights(weights: Any, columns: Labels, width: int) -> Floats:
    if weights is None:
        return np.ones(width)
    if isinstance(weights, Mapping):
        given = np.ones(width)
        for key, weight in weights.items():
            given[positions(key, "weights", width, columns)] = number(weight, f"weights[{key!r}]")
    else:
        named = row_labels(weights)
        given = numbers(aligned(weights, "weights", columns), "weights")
        if named and columns:  # A weight for a column that is not there is refused.
            positions([key for key in named if isinstance(key, str)], "weights", width, columns)
        if len(given) != width and (named or len(given) != 1):
            raise ProxikitError(
                f"weights has {len(given)} values, but x has {width} columns. Give one for each, "
                "or a mapping from some columns' names to their weights."
            )
    if (given < 0).any() or not 1e-150 < given.max() < 1e150:
        raise ProxikitError("weights must be 0 or more, not all 0, and of a moderate size.")
    return np.resize(given, width)
