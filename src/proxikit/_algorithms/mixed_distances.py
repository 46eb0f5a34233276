"""Distances between rows of numbers and categories, fitted on one table and applied to any.

A table is an array of floats. A category is coded 0, 1, ..., and a missing value is NaN. The
arithmetic is ordered and rounded as in R, so that pairs which tie there tie here.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.cooccurrence import mismatch_costs
from proxikit._algorithms.long_double import add, mean, variance
from proxikit._algorithms.standardise import SMALLEST_SQUARABLE, varies
from proxikit._base.compile import kernel
from proxikit._base.condensed import mirror_upper
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints
from proxikit._base.uncompiled import compiled_if_worthwhile, each, where

_STRIP = 512


class Kind(IntEnum):
    NUMERIC = 0
    BINARY = 1
    CATEGORICAL = 2


class Recipe(NamedTuple):
    """How a distance combines its columns."""

    #: What divides a numeric term: "range", "squared range", "variance" or "nothing".
    spread: str = "nothing"
    squared: bool = False
    #: Sum the numeric terms in double precision only, as R's `dist` does.
    plain_sum: bool = False
    #: The kinds whose mismatches cost what co-occurrence says. Other mismatches cost 1, ...
    cooccurring: tuple[Kind, ...] = ()
    #: ... or the mean standard deviation of the numeric columns.
    mismatch_is_deviation: bool = False
    squared_cooccurrence: bool = False
    #: Divide by the number of columns that both rows have.
    averaged: bool = False
    rooted: bool = False


_CATEGORIES = (Kind.BINARY, Kind.CATEGORICAL)
NUMERIC_RECIPES = {
    "mrw": Recipe("range"),
    "ser": Recipe("range", squared=True),
    "ser.2": Recipe("squared range", squared=True),
    "sev": Recipe("variance", squared=True),
    "se": Recipe(squared=True),
}
MIXED_RECIPES = {
    "gower": Recipe("range", averaged=True),
    "wishart": Recipe("variance", squared=True, averaged=True, rooted=True),
    "podani": Recipe("squared range", squared=True, rooted=True),
    "huang": Recipe(squared=True, mismatch_is_deviation=True),
    "harikumar": Recipe(plain_sum=True, cooccurring=(Kind.CATEGORICAL,)),
    "ahmad": Recipe(squared=True, cooccurring=_CATEGORIES, squared_cooccurrence=True),
}
MATCHING = Recipe(averaged=True)
COOCCURRENCE = Recipe(cooccurring=_CATEGORIES)


class MetricTerms(NamedTuple):
    """A fitted distance in the form that the kernel reads. Columns are given by position."""

    numeric: Ints
    weights: Floats
    squared: bool
    plain_sum: bool
    #: Binary, then categorical columns that are compared by matching, and where each kind starts.
    matched: Ints
    matched_starts: Ints
    #: For each of those two kinds, the cost of 0, 1, ... mismatches.
    count_costs: Floats
    cooccurring: Ints
    #: The square tables of co-occurrence costs, end to end, and the side of each.
    tables: Floats
    sides: Ints
    squared_cooccurrence: bool
    averaged: bool
    rooted: bool


@dataclass(frozen=True)
class Metric:
    """A distance together with the scales and costs that it learnt from a table."""

    _terms: MetricTerms

    @classmethod
    def fit(cls, table: Floats, kinds: Ints, recipe: Recipe) -> "Metric":
        """Learn from `table`, whose columns are of these kinds.

        A numeric column without spread gets no weight. Only averaged recipes allow for NaN.
        """
        numeric = np.flatnonzero(kinds == Kind.NUMERIC)
        columns = [column[~np.isnan(column)] for column in table.T[numeric]]
        weights = np.array([_weight(column, recipe.spread) for column in columns], dtype=float)
        by_deviation = recipe.mismatch_is_deviation and any(map(varies, columns))
        mismatch = _mean_deviation(columns) if by_deviation else 1.0

        groups = [np.flatnonzero(kinds == kind) for kind in _CATEGORIES]
        learnt = np.concatenate(groups)
        learnt = learnt[np.isin(kinds[learnt], recipe.cooccurring)]
        tables = mismatch_costs(table[:, learnt].astype(np.int64)) if learnt.size else []
        groups = [np.setdiff1d(group, learnt) for group in groups]
        sizes = np.array([len(group) for group in groups])
        shares = np.arange(sizes.max() + 1) / sizes.clip(1)[:, None]
        return cls(
            MetricTerms(
                numeric=numeric,
                weights=weights,
                squared=recipe.squared,
                plain_sum=recipe.plain_sum,
                matched=np.concatenate(groups),
                matched_starts=np.cumsum([0, *sizes]),
                count_costs=shares * sizes[:, None] * mismatch,
                cooccurring=learnt,
                tables=np.concatenate([np.empty(0), *(costs.ravel() for costs in tables)]),
                sides=np.array([len(costs) for costs in tables], dtype=np.int64),
                squared_cooccurrence=recipe.squared_cooccurrence,
                averaged=recipe.averaged,
                rooted=recipe.rooted,
            )
        )

    @property
    def unweighted(self) -> Ints:
        """The numeric columns that are left out because they did not vary."""
        return self._terms.numeric[self._terms.weights == 0]

    def distances(self, rows: Floats, others: Floats | None = None) -> Floats:
        """Return the distances from each of `rows` to each of `others`, or among `rows`.

        Any code above a column's fitted ones stands for a new category. Two rows that have no
        column in common are at distance NaN.
        """
        among = others is None
        left = np.array(rows.T, dtype=float, order="C")
        right = left if others is None else np.array(others.T, dtype=float, order="C")
        self._require_representable(np.hstack([left, right]))
        shape = left.shape[1], right.shape[1]
        require_memory(8 * shape[0] * shape[1], f"A {shape[0]:,} × {shape[1]:,} distance matrix")
        out = np.empty(shape)
        gaps = bool(np.isnan(left).any() or np.isnan(right).any())
        steps = (len(left) + 1) * (25 * len(out) + out.size / 20)
        fill = compiled_if_worthwhile(_fill, max(shape), steps)
        arguments = left, right, self._terms, gaps, among, out
        for_rows(fill, len(out), *arguments, work=4 * out.size * len(left), triangle=among)
        if among:
            mirror_upper(out)
            np.fill_diagonal(out, 0)
        return out

    def _require_representable(self, columns: Floats) -> None:
        terms, numbers = self._terms, columns[self._terms.numeric]
        with np.errstate(all="ignore"):
            widest = np.fmax.reduce(numbers, axis=1) - np.fmin.reduce(numbers, axis=1)
            bound = terms.weights @ np.where(np.isnan(widest), 0, widest) ** (1 + terms.squared)
        vanishing = terms.squared and 0 < np.fmax.reduce(widest, initial=0) < SMALLEST_SQUARABLE
        if vanishing or not bound < 1e150:  # Long double sums multiply two distances.
            raise ProxikitError(
                "The numbers are too large or too small for this distance. Rescale the columns."
            )


@np.errstate(all="ignore")  # What overflows is refused when distances are asked for.
def _weight(column: Floats, spread: str) -> float:
    if spread == "nothing":
        return 1.0
    if not varies(column):
        return 0.0
    if spread == "variance":
        return float(np.divide(1, variance(column)))
    span = np.ptp(column)
    return float(1 / (span * span if spread == "squared range" else span))


@np.errstate(all="ignore")
def _mean_deviation(columns: list[Floats]) -> float:
    variances = [variance(column) if varies(column) else 0.0 for column in columns]
    return mean(np.sqrt(variances))


@kernel
def _fill(
    start: int,
    stop: int,
    left: Floats,
    right: Floats,
    terms: MetricTerms,
    gaps: bool,
    upper: bool,
    out: Floats,
) -> None:
    """Fill rows of `out`, a strip at a time. `left` and `right` have a row for each column."""
    scratch = np.empty((3, _STRIP))
    for i in range(start, stop):
        for first in range(i if upper else 0, out.shape[1], _STRIP):
            strip = out[i, first : first + _STRIP]
            size = len(strip)
            high, low, shared = scratch[0, :size], scratch[1, :size], scratch[2, :size]
            _set(shared, float(len(left)) if terms.averaged else 1.0)
            if gaps:
                for column in range(len(left)):
                    value, others = left[column, i], right[column, first:]
                    for j in each(size):
                        shared[j] -= np.isnan(value) | np.isnan(others[j])

            _sum_numeric(left, i, right, first, terms, high, low)
            for j in each(size):
                strip[j] = (high[j] + low[j]) / shared[j]
            for kind in range(2):
                columns = terms.matched[terms.matched_starts[kind] : terms.matched_starts[kind + 1]]
                if len(columns):
                    _mismatch_costs(left, i, right, first, columns, terms.count_costs[kind], high)
                    for j in each(size):
                        strip[j] += high[j] / shared[j]
            if len(terms.cooccurring):
                _sum_cooccurrence(left, i, right, first, terms, high, low)
                for j in each(size):
                    cost = high[j] + low[j]
                    strip[j] += cost * cost if terms.squared_cooccurrence else cost
            if terms.rooted:
                for j in each(size):
                    strip[j] = np.sqrt(strip[j])


@kernel(inline=True)
def _set(vector: Floats, value: float) -> None:
    for j in each(len(vector)):
        vector[j] = value


@kernel
def _sum_numeric(
    left: Floats, i: int, right: Floats, first: int, terms: MetricTerms, high: Floats, low: Floats
) -> None:
    _set(high, 0.0)
    _set(low, 0.0)
    squared = terms.squared
    for position in range(len(terms.numeric)):
        column, weight = terms.numeric[position], terms.weights[position]
        value, others = left[column, i], right[column, first:]
        if terms.plain_sum or position == 0:  # Adding to zero is exact in any precision.
            for j in each(len(high)):
                high[j] += _term(value - others[j], weight, squared)
        else:
            for j in each(len(high)):
                term = _term(value - others[j], weight, squared)
                high[j], low[j] = add(high[j], low[j], term)


@kernel(inline=True)
def _term(difference: float, weight: float, squared: bool) -> float:
    term = weight * (difference * difference if squared else abs(difference))
    return where(term > 0, term, 0.0)  # NaN counts for nothing.


@kernel
def _mismatch_costs(
    left: Floats, i: int, right: Floats, first: int, columns: Ints, costs: Floats, out: Floats
) -> None:
    _set(out, 0.0)
    for position in range(len(columns)):
        value, others = left[columns[position], i], right[columns[position], first:]
        for j in each(len(out)):
            out[j] += where(abs(value - others[j]) > 0, 1.0, 0.0)  # NaN is no mismatch.
    for j in each(len(out)):
        out[j] = costs[np.uint32(out[j])]


@kernel
def _sum_cooccurrence(
    left: Floats, i: int, right: Floats, first: int, terms: MetricTerms, high: Floats, low: Floats
) -> None:
    _set(high, 0.0)
    _set(low, 0.0)
    start, picked = 0, np.empty(len(high))
    for position in range(len(terms.cooccurring)):
        column, side = terms.cooccurring[position], terms.sides[position]
        costs = terms.tables[start + side * min(int(left[column, i]), side - 1) :]
        others, unseen = right[column, first:], side - 1.0
        for j in each(len(high)):
            picked[j] = costs[np.uint32(where(unseen < others[j], unseen, others[j]))]
        for j in each(len(high)):
            high[j], low[j] = add(high[j], low[j], picked[j])
        start += side * side
