"""Decide whether a file's points and commas mark decimals or thousands."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from proxikit._base.typing import Bools, Floats, Ints
from proxikit.io import _scan as scan
from proxikit.io._grid import Grid


class _Mark(NamedTuple):
    name: str
    plain: int
    grouped: int
    unsure: int

    @property
    def sure(self) -> int:
        return self.plain | self.grouped


_MARKS = {
    ".": _Mark("point", scan.POINT, scan.GROUPED_POINT, scan.UNSURE_POINT),
    ",": _Mark("comma", scan.COMMA, scan.GROUPED_COMMA, scan.UNSURE_COMMA),
}
_OTHER = {".": ",", ",": "."}


def numbers(grid: Grid, cells: Ints, names: Sequence[Any]) -> tuple[Floats, Any]:
    """Return the values of columns that hold no words, and which of them are spelt as integers."""
    reading, kinds = grid.reading, grid.kinds[cells]
    by_column = np.bitwise_or.reduce(kinds, axis=0)
    present = int(np.bitwise_or.reduce(by_column))

    def first(kind: int, columns: Any = True) -> tuple[int, Any]:
        row, column = np.argwhere(((kinds & kind) > 0) & columns)[0]
        return cells[row, column], names[column]

    def ambiguous(cell: int, name: Any) -> Exception:
        value = grid.values[cell]
        # Told of decimal commas, the reader would no longer part the cells at them.
        sep = " (and `sep: ','`)" * (reading.facts.get("sep") == "," and not grid.quoted[cell])
        return grid.error(
            cell,
            name,
            f"could be {value:g} or {value * 1000:.0f}. Say which mark is the decimal one, with "
            f"`decimal: ','`{sep} or `decimal: '.'`.",
        )

    votes = {mark: np.count_nonzero(kinds & kind.sure) for mark, kind in _MARKS.items()}
    decimal = reading.options.decimal or max(votes, key=votes.__getitem__)
    own, other = _MARKS[decimal], _MARKS[_OTHER[decimal]]
    if present & other.sure:
        cell, name = first(other.sure)
        rest = (
            "`decimal` says" if reading.options.decimal else f"{grid.place(*first(own.sure))} has"
        )
        raise grid.error(
            cell,
            name,
            f"needs a decimal {other.name}, but {rest} a decimal {own.name}. Correct the cell or "
            "`decimal`, or if the column is not numbers say so in `types`.",
        )
    if not reading.options.decimal:
        if present & other.unsure and not present & own.grouped:
            # Among 1.5 and 2.5, a 1,234 is as likely a slip of the finger as a thousand.
            doubtful = (by_column & other.unsure > 0) & (by_column & (own.plain | own.unsure) > 0)
            if doubtful.any() or not present & own.sure:
                raise ambiguous(*first(other.unsure, doubtful if doubtful.any() else True))
            cell, name = first(other.unsure)
            reading.warn(
                f"{grid.text(cell)!r} in {grid.place(cell, name)} was read as "
                f"{grid.values[cell] * 1000:.0f}, since other columns have a decimal {own.name}. "
                "Confirm that with `decimal`."
            )
        elif present & own.unsure and not present & own.sure:
            doubtful = _may_have_thousands_points(grid, cells) & (by_column & own.unsure > 0)
            if doubtful.any():
                raise ambiguous(*first(own.unsure, doubtful))
    reading.facts["decimal"] = decimal
    values = grid.values[cells]
    if present & other.unsure:
        thousands = kinds == other.unsure
        values[thousands] = np.rint(values[thousands] * 1000)
    whole = (by_column & (scan.WHOLE | other.unsure | own.grouped)) == by_column
    candidates = values[:, whole]
    whole[whole] = ((np.abs(candidates) < 2**53) & (candidates == np.rint(candidates))).all(axis=0)
    return values, whole


def _may_have_thousands_points(grid: Grid, cells: Ints) -> Bools:
    """Tell which columns leave open what `1.200` is, in a file that has no surer number."""
    sep, kinds, values = grid.reading.facts.get("sep"), grid.kinds[cells], grid.values[cells]
    if sep == ";":  # As spreadsheets save where the comma is the decimal mark.
        return np.ones(cells.shape[1], bool)
    pointed = kinds == scan.UNSURE_POINT
    if sep == ",":  # What writes 950 without decimals would not pad 1.2 with zeros.
        pointed &= values.round(2) == values
    return pointed.any(axis=0) & ((kinds == scan.WHOLE) & (values != 0)).any(axis=0)
