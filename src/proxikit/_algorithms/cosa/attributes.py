"""Put numeric, categorical and targeted attributes on one scale, with one distance formula."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from proxikit._algorithms.standardise import varies
from proxikit._algorithms.summaries import at_rank, moments, sorted_columns
from proxikit._algorithms.vector_math import larger, smaller
from proxikit._base.compile import kernel
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Bools, Floats, Ints

Scaling: TypeAlias = Literal["none", "robust", "two-way"]
# The interquartile range of a standard normal, in single precision as rCOSA has it.
_NORMAL_SPREAD = float(np.float32(1.35))


class Attributes(NamedTuple):
    """A scaled table. A missing value is NaN, and so is the whole of an ignored column.

    Categories lie further apart than their column's `cap`, so one formula serves both kinds.
    """

    #: Shape (N, P).
    values: Floats
    #: Shape (2, P): a single target stands in both rows, and no target is NaN.
    targets: Floats
    #: Shape (P,): what a mismatch of categories counts. Infinite for a numeric column.
    cap: Floats
    #: The power of a numeric column's distances.
    power: float


@kernel(inline=True)
def attribute_distance(
    a: float, b: float, first_target: float, second_target: float, cap: float
) -> float:
    """Return the distance of two present values of one attribute, before the power."""
    targeted = smaller(
        larger(abs(a - first_target), abs(b - first_target)),
        larger(abs(a - second_target), abs(b - second_target)),
    )
    return smaller(abs(a - b) if np.isnan(first_target) else targeted, cap)


def quantile_targets(table: Floats, share: float) -> Floats:
    """Return each column's order statistic nearest to the quantile at `share`."""
    ordered, counts = sorted_columns(table)
    return at_rank(ordered, np.maximum(np.floor(share * counts + 0.5), 1) - 1)


def scale_attributes(
    table: Floats,
    *,
    categorical: Bools | None = None,
    targets: Floats | None = None,
    scaling: Scaling = "robust",
    power: float = 1.0,
) -> Attributes:
    """Scale a table of numbers and category codes. Columns that do not vary are ignored.

    `targets` is laid out as in `Attributes`, in the units of `table`.
    """
    width = table.shape[1]
    categorical = np.zeros(width, dtype=bool) if categorical is None else categorical
    targets = np.full((2, width), np.nan) if targets is None else targets.copy()
    values, cap, used = np.full(table.shape, np.nan), np.full(width, np.inf), varies(table)
    if (numeric := np.flatnonzero(used & ~categorical)).size:
        with np.errstate(all="ignore"):
            scaled, targets[:, numeric] = _scale_numbers(
                table[:, numeric], targets[:, numeric], scaling
            )
        if (broken := ~np.isfinite(scaled) & ~np.isnan(table[:, numeric])).any():
            raise ProxikitError(
                f"Column {numeric[broken.any(axis=0)][0] + 1} spans too many orders of magnitude "
                "to be scaled. Transform it or leave it out."
            )
        values[:, numeric] = scaled
    if (coded := np.flatnonzero(used & categorical)).size:
        values[:, coded], targets[:, coded], cap[coded] = _space_categories(
            table[:, coded], targets[:, coded]
        )
    return Attributes(values, targets, cap, float(power))


def _scale_numbers(table: Floats, targets: Floats, scaling: Scaling) -> tuple[Floats, Floats]:
    if scaling == "two-way":
        centre, spread = moments(table, axis=0, ddof=1)
        table = (table - centre) / spread
        if table.shape[1] > 1:
            for axis, ddof in ((1, 0), (0, 1)):
                mean, deviation = moments(table, axis, ddof)
                table = (table - mean) / deviation
        return table, (targets - centre) / spread
    ordered, counts = sorted_columns(table)
    centre = at_rank(ordered, counts // 2)
    factor = _NORMAL_SPREAD / _quartile_spread(ordered, counts) if scaling == "robust" else 1.0
    return (table - centre) * factor, (targets - centre) * factor


def _quartile_spread(ordered: Floats, counts: Ints) -> Floats:
    """Return the distance of the quartiles, which move outward until they differ."""
    low, high = np.maximum(counts // 4, 1) - 1, 3 * counts // 4 - 1
    while not (spread := at_rank(ordered, high) - at_rank(ordered, low)).all():
        tied = spread == 0
        low, high = np.maximum(low - tied, 0), np.minimum(high + tied, counts - 1)
    return spread


def _space_categories(codes: Floats, targets: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the values and targets as multiples of twice the cap, and the caps."""
    both = np.vstack([codes, targets])
    order = np.argsort(both, axis=0)
    ordered, ranks = np.take_along_axis(both, order, axis=0), np.zeros(both.shape, np.int64)
    np.put_along_axis(ranks, order[1:], np.cumsum(ordered[1:] != ordered[:-1], axis=0), axis=0)
    cells = (ranks[:-2] * both.shape[1] + np.arange(both.shape[1]))[codes == codes]
    counts = np.bincount(cells, minlength=both.size).reshape(both.shape)
    shares = counts.astype(np.float32) / counts.sum(axis=0).astype(np.float32)  # As in rCOSA.
    cap = 1 / (1 - np.sum(shares * shares, axis=0, dtype=float))
    spaced = np.where(np.isnan(both), np.nan, 2 * cap * ranks)
    return spaced[:-2], spaced[-2:], cap
