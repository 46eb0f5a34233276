"""What sets each group apart from all other objects, variable by variable."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._algorithms.assessment.effects import cliffs_delta, quartiles, total_gaps
from proxikit._algorithms.medoids.sampled import sample_of
from proxikit._base.checks import integer
from proxikit._base.inputs import Axes
from proxikit._base.labels import label_index, label_texts
from proxikit._base.memory import require_memory
from proxikit._base.result import Result, result
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._data.table import Table
from proxikit._plots.assessment import draw_profile

MISSING = "(missing)"
_MOST_ROWS = 36
_COLUMNS = [
    "group", "rank", "variable", "category", "direction", "effect", "median", "iqr", "share",
    "missing", "others_median", "others_iqr", "others_share", "others_missing", "medoid",
]  # fmt: skip


@result
class Profile(Result):
    """What marks each group.

    Attributes
    ----------
    table : DataFrame
        For each `group`, a row per numeric `variable` and per `category`, by `rank`. `direction`
        is "higher", "lower" or "narrower" for numbers, and "more" or "less" for categories, and
        `effect` is its size. `median`, `iqr`, `share` and the share `missing` describe the group,
        and the same with `others_` all other objects. `medoid` is the value of the group's medoid.
        A variable with missing values also has the category "(missing)".
    sizes : Series
        The number of objects in each group.
    medoids : DataFrame
        Each group's most central row of the data, and its label or number as `object`.
    """

    table: pd.DataFrame
    sizes: pd.Series
    medoids: pd.DataFrame

    def top(self, n: int = 5) -> pd.DataFrame:
        """Return each group's first `n` rows."""
        return self.table[self.table["rank"] <= integer(n, "n", at_least=1)]

    def plot(self, n: int = _MOST_ROWS, ax: Axes | None = None) -> Axes:
        """Draw the `n` variables and categories that mark the groups most, for all groups."""
        keys = ["variable", "category"]
        table = self.table.assign(
            feature=self.table.groupby(keys, dropna=False, sort=False).ngroup()
        )
        # A variable's best category speaks for it, and the groups take turns in choosing.
        best = table.drop_duplicates(["group", "variable"])
        best = best.assign(turn=best.groupby("group", sort=False).cumcount())
        turns = best.sort_values("turn", kind="stable").drop_duplicates("feature")
        chosen = turns.head(integer(n, "n", at_least=1)).sort_index()
        cells = [
            rows.set_index("feature").loc[chosen["feature"]]
            for _, rows in table.groupby("group", sort=False)
        ]
        return draw_profile(
            np.array([rows["effect"] for rows in cells]).T,
            np.array([rows["direction"] == "narrower" for rows in cells]).T,
            np.array([list(map(_typical, rows["median"], rows["share"])) for rows in cells]).T,
            list(map(feature_name, chosen["variable"], chosen["category"])),
            [f"{group}\nn = {size}" for group, size in self.sizes.items()],
            ax=ax,
        )

    def _heading(self) -> str:
        return f"What marks {len(self.sizes)} group{'s' * (len(self.sizes) != 1)}"

    def _summary(self) -> Mapping[str, Any]:
        marks = {
            f"group {group} (n = {self.sizes[group]})": "; ".join(
                f"{feature_name(row.variable, row.category)} {row.direction} ({row.effect:.2f})"
                for row in rows.itertuples()
            )
            for group, rows in self.top(3).groupby("group", sort=False)
        }
        return marks


def feature_name(variable: Hashable, category: Any) -> str:
    return str(variable) if pd.isna(category) else f"{variable}: {category}"


def _typical(median: float, share: float) -> str:
    if not np.isnan(share):
        return f"{share:.0%}"
    return (
        "" if np.isnan(median) else f"{median:,.0f}" if 999 < abs(median) < 1e7 else f"{median:.3g}"
    )


class _Features(NamedTuple):
    """The F things that are compared: numeric columns, and a column of 0 and 1 per category."""

    #: (N, F)
    values: Floats
    #: (F,) the column of the table that each comes from.
    source: Ints
    categories: list[Any]
    numeric: Bools


def profile_groups(
    frame: pd.DataFrame,
    variables: Table,
    groups: Ints,
    names: list[Any],
    medoids: Ints | None = None,
    sampling: tuple[int, np.random.Generator] | None = None,
) -> Profile:
    """Describe the groups 1, 2, ... Objects of group 0 count only among the others.

    `variables` is `frame` as it was read. `sampling` is the most objects to compare on each
    side, and what draws them.
    """
    features = _features(variables) if sampling is None else None
    members = [groups == code for code in range(1, len(names) + 1)]
    if medoids is None:
        medoids = np.array([_medoid(variables, inside) for inside in members], dtype=np.int64)
    tables = []
    for inside, medoid, name in zip(members, medoids, names, strict=True):
        compared, own = variables, inside
        if sampling is not None:
            sides = np.flatnonzero(inside), np.flatnonzero(~inside)
            drawn = np.concatenate([side[sample_of(len(side), *sampling)] for side in sides])
            compared, own = variables.take(drawn), inside[drawn]
        cells = frame.iloc[[medoid]].to_numpy(dtype=object)[0]
        table = _describe(compared, features or _features(compared), own, cells)
        tables.append(table.assign(group=name))
    index = label_index(names).rename("group")
    central = frame.iloc[medoids].set_axis(index).set_axis(_names(variables), axis=1)
    objects = [
        medoid + 1 if variables.rows is None else variables.rows[medoid] for medoid in medoids
    ]
    central.insert(0, "object", objects, allow_duplicates=True)
    return Profile(
        table=pd.concat(tables, ignore_index=True)[_COLUMNS]
        if tables
        else pd.DataFrame(columns=_COLUMNS),
        sizes=pd.Series([inside.sum() for inside in members], index, dtype=np.int64),
        medoids=central,
    )


def _names(variables: Table) -> list[str]:
    return label_texts(variables.columns, variables.values.shape[1])


def _features(variables: Table) -> _Features:
    table, missing = variables.values, np.isnan(variables.values)
    numeric = np.flatnonzero(~variables.columns_of())
    count = sum(len(levels) for levels, _ in variables.categories.values()) + 2 * table.shape[1]
    require_memory(
        48.0 * len(table) * count,
        "Comparing the groups on every category",
        "Leave out columns with very many categories, or set sampsize",
    )
    blocks, source, categories = [table[:, numeric]], numeric.tolist(), [None] * len(numeric)
    for column, (levels, _) in variables.categories.items():
        has_level = table[:, [column]] == np.arange(len(levels))
        blocks.append(np.where(missing[:, [column]], np.nan, has_level))
        source += [column] * len(levels)
        categories += levels
    incomplete = np.flatnonzero(missing.any(axis=0)).tolist()
    values = np.hstack([*blocks, missing[:, incomplete]])
    return _Features(
        values,
        np.array(source + incomplete),
        categories + [MISSING] * len(incomplete),
        np.arange(values.shape[1]) < len(numeric),
    )


def _describe(
    variables: Table, features: _Features, inside: Bools, medoid: np.ndarray
) -> pd.DataFrame:
    numeric = features.numeric
    own, others = (_statistics(variables, features, rows) for rows in (inside, ~inside))
    shift = cliffs_delta(features.values, inside)
    closeness = -cliffs_delta(np.abs(features.values - own["median"]), inside)
    # A group can agree on a middling value. That counts where a shift explains little of it.
    narrower = numeric & (closeness > 2 * np.abs(shift))
    words = np.where(numeric, [["lower"], [""], ["higher"]], [["less"], [""], ["more"]])
    direction = np.choose(np.sign(shift).astype(int) + 1, words)
    table = pd.DataFrame(
        {
            "variable": np.array(_names(variables), dtype=object)[features.source],
            "category": pd.Series(features.categories, dtype=object),
            "direction": np.where(narrower, "narrower", direction),
            "effect": np.where(narrower, closeness, shift),
            **own,
            **{f"others_{name}": values for name, values in others.items()},
            "medoid": medoid[features.source],
        }
    )
    # Among equal effects, such as complete separations, the wider margin comes first.
    with np.errstate(all="ignore"):
        margin = np.abs(own["median"] - others["median"]) / (own["iqr"] + others["iqr"])
    margin = np.where(numeric, np.nan_to_num(margin), shift > 0)
    order = np.lexsort((-margin, -table["effect"].abs().round(12)))
    return table.iloc[order].assign(rank=np.arange(1, len(table) + 1))


def _statistics(variables: Table, features: _Features, rows: Bools) -> dict[str, Floats]:
    values = features.values[rows]
    low, median, high = np.where(features.numeric, quartiles(values), np.nan)
    with np.errstate(invalid="ignore"):
        share = np.nansum(values, axis=0) / (~np.isnan(values)).sum(axis=0)
        missing = np.isnan(variables.values[rows]).sum(axis=0) / rows.sum()
    return {
        "median": median,
        "iqr": high - low,
        "share": np.where(features.numeric, np.nan, share),
        "missing": missing[features.source],
    }


def _medoid(variables: Table, inside: Bools) -> int:
    """Return the member with the least total Gower distance to the other members."""
    numbers = variables.values[:, ~variables.columns_of()]
    ranges = np.fmax.reduce(numbers) - np.fmin.reduce(numbers)
    totals = total_gaps(numbers[inside] / np.where(ranges > 0, ranges, 1))
    for codes in variables.values[inside][:, variables.columns_of()].T:
        present = ~np.isnan(codes)
        known = codes[present].astype(np.int64)
        totals[present] -= np.bincount(known)[known]
    return int(np.flatnonzero(inside)[totals.argmin()])
