"""Find the rows at the foot of a table that sum up the others: totals, means and their like.

In the examples, ` / ` stands between rows.
"""

import re
from typing import NamedTuple

import numpy as np

from proxikit._base.errors import listing
from proxikit._base.typing import Bools, Floats, Ints
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._grid import Grid

#: Summaries are looked for among this many last rows.
FOOT_ROWS = 6
_COLUMNS = 12
_SUMMARY = re.compile(
    r"((grand|column) )?(totals?|sum|summe|gesamt|totale|totaal|mean|average|mittelwert|moyenne"
    r"|median|st(an)?d(ard)?\W*dev(iation)?)\W*",
    re.IGNORECASE,
)
# These name objects too, such as South Dakota and Max, so they count only beside other evidence.
_STATISTIC = re.compile(
    r"(all|overall|avg|s\.?[de]|sem|std|var(iance)?|cv|n|count|m(in|ax)(imum)?)\W*", re.IGNORECASE
)
# How seldom an object may equal a statistic by chance, if its row is to be asked about.
_RARE, _UNUSUAL = 1e-4, 0.05


class _Evidence(NamedTuple):
    """For each row of the foot, how it compares with the rows above it."""

    #: Whether most of its numbers are near their sums, means or standard deviations.
    near: Bools
    #: How likely an object is to equal one of those so well, in every column.
    chance: Floats
    #: Whether it is surely their sum, and whether it may be.
    total: Bools
    like_total: Bools


def without_summaries(grid: Grid, body: Ints) -> Ints:
    """Leave out what is surely a summary, as in `x,1 / y,2 / Total,3`, and ask if it may be one."""
    reading, first = grid.reading, max(2, len(body) - FOOT_ROWS)
    numeric = grid.kinds[body[first:]] & scan.NUMBER > 0
    if reading.options.skip == [] or not numeric.any():
        return body
    values = grid.values[body[:, np.flatnonzero(numeric.any(axis=0))[:_COLUMNS]]]
    near, chance, total, like_total = _evidence(values)
    named, hinted = _names(grid, body, first)
    # Only other summaries and notes stand below a summary.
    ends = np.logical_and.accumulate((named | hinted | ~numeric.any(axis=1))[::-1])[::-1]
    closing = np.append(ends[1:], True)
    sure = (named & near) | total
    doubtful = (named & numeric.any(axis=1)) | (hinted & (chance < _UNUSUAL)) | like_total
    suspect = sure | (chance < _RARE) | (doubtful & closing)
    if not suspect.any():
        return body
    start = row = int(suspect.argmax())
    while start and hinted[start - 1]:
        start -= 1
    lines = [grid.line(cells.max()) for cells in body[first + start :]]
    if start == row and sure[row] and closing[row]:
        rest = ", with the rows below it" if len(lines) > 1 else ""
        reading.warn(f"Row {lines[0]} sums up the others and was left out{rest}. {_keeping(grid)}")
        return body[: first + start]
    labels = [next(filter(None, grid.texts(cells)), "") for cells in body[first + start :]]
    if reading.options.transpose and reading.options.named_columns() >= set(labels):
        return body
    raise reading.error(
        f"the last rows, from here on, could be objects or statistics of those above: "
        f"{listing(labels)}. {advice.skip_rows(reading, *lines)} leaves them out. {_keeping(grid)}",
        f"row {lines[0]}",
    )


def may_end_in_summaries(values: Floats) -> bool:
    """Tell from the numbers alone whether a long table needs `without_summaries`."""
    possible = np.ones(FOOT_ROWS, bool)
    for column in values.T[1:_COLUMNS]:  # One or two clear nearly every table, and quickly.
        possible &= _evidence(column[:, None]).near | np.isnan(column[-FOOT_ROWS:])
        if not possible.any():
            return False
    found = _evidence(values[:, :_COLUMNS])
    return bool((found.chance < _RARE).any() or found.like_total.any())


def _keeping(grid: Grid) -> str:
    if grid.reading.options.skip:  # Which `skip: []` would replace.
        return f"An object is kept if you move it above the last {FOOT_ROWS} rows."
    return "`skip: []` keeps every row."


def _names(grid: Grid, body: Ints, first: int) -> tuple[Bools, Bools]:
    """Tell which rows of the foot are called a summary, and which may be."""
    named, hinted = np.zeros((2, len(body) - first), bool)
    cells = body[first:, :3]
    for place, text in enumerate(grid.texts(cells.ravel())):
        row, column = divmod(place, cells.shape[1])
        for found, pattern in ((named, _SUMMARY), (hinted, _STATISTIC)):
            # A word that recurs is a category, as in poor, average and good.
            if pattern.fullmatch(text) and grid.among(body[:, column], [text]).sum() == 1:
                found[row] = True
    return named, hinted


@np.errstate(all="ignore")
def _evidence(values: Floats) -> _Evidence:
    first = max(2, len(values) - FOOT_ROWS)
    values = np.asfortranarray(values)  # The sums run down the columns.
    foot, present = values[first:], ~np.isnan(values)
    filled = values if present.all() else np.where(present, values, 0)

    def above(terms: Floats) -> Floats:
        return np.cumsum([terms[:first].sum(axis=0), *terms[first:-1]], axis=0)

    count, total = above(present), above(filled)
    mean = total / count
    spread = np.sqrt((above(filled**2) - total * mean) / (count - 1))
    misses, stated = np.abs(foot - np.array([total, mean, spread])), present[first:]
    shifts = 10.0 ** np.arange(15)[:, None, None]
    decimals = (np.rint(foot * shifts) / shifts != foot).sum(axis=0)
    # A total of rounded numbers is off by more than its own rounding.
    slack = np.maximum(0.5 / 10.0**decimals, np.multiply.outer([1e-3, 1e-6, 1e-6], np.abs(foot)))
    equal = misses <= slack
    near = (equal | (misses <= 0.01 * np.abs(foot))).any(axis=0)
    luck = np.fmin(2 * slack / np.fmax(spread, np.abs(foot - mean)), 1)
    chances = np.where(equal & (count > 2), luck, 1).prod(axis=2)
    chances[(stated & ~equal)[:, :, 1:].any(axis=2)] = 1  # The first column may number the rows.
    # One column is less of a sign, as 0, 10, 20, 30 shows, and so is a sum of numbers around 0.
    limit = np.where(equal[0].sum(axis=1) > 1, _UNUSUAL, _UNUSUAL / 10)
    return _Evidence(
        near=2 * near.sum(axis=1) > stated.sum(axis=1),
        chance=chances.min(axis=0),
        total=(chances[0] < _RARE) & (count.max(axis=1) > 4),
        like_total=(chances[0] < limit) & ~(foot < 0).any(),
    )
