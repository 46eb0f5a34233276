"""Columns with words in them: text, truth values, or numbers with a stray."""

import re
import unicodedata
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from proxikit._base.typing import Ints
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._dtypes import text_array
from proxikit.io._grid import MISSING_TEXTS, Grid

TRUTHS = {"true", "false"}
_AMOUNT = r"[-+−]?\s*[.,]?\d[\d.,\s]*(e[-+]?\d+)?"
# What laboratories, accountants and spreadsheets put among numbers.
STRAY = re.compile(
    rf"([<>≤≥~≈]=?|[-−]?[$€£¥])\s*{_AMOUNT}|{_AMOUNT}([%‰$€£¥*†-]+)|\({_AMOUNT}\)|[-–—?*]+"
    r"|n\.?\s?[adq]\.?|n/d|[<>]?\s*(lo[dq]|ll?oq|dl|bdl|bql|blq)|#[a-z/0]+[!?]|missing|trace"
    r"|[-+]?\d*\.\d+d[-+]\d+",
    re.IGNORECASE,
)
_NO_UNIT = r"(?:jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec|[ap]m|st|nd|rd|th)\Z"
_WITH_UNIT = re.compile(
    rf"([-+−]?[.,]?\d[\d.,]*)(\s?(?:%|(?!{_NO_UNIT})[a-zµμ°]{{1,4}}(?:/\w+)?))", re.IGNORECASE
)
_COUNTRY_CODE = re.compile(r"[A-Z]{2}")
_CONTINENTS = {"AF", "AN", "AS", "EU", "OC", "SA"}
#: With more different values than this, a column is a quantity and no factor or rating scale.
MOST_LEVELS = 9
_ENOUGH = 1000


def looks_numeric(grid: Grid, cells: Ints) -> bool:
    """Tell whether a column that has words in it was meant to be numbers."""
    kinds = grid.kinds[cells]
    numeric, worded = cells[kinds & scan.NUMBER > 0], cells[kinds == scan.WORD]
    if len(numeric) >= len(worded):
        return True
    words = set(grid.texts(worded[:_ENOUGH]))
    if all(map(STRAY.fullmatch, words)):
        return len(numeric) > 0 or any(c.isdigit() for word in words for c in word)
    return len(set(grid.values[numeric[:_ENOUGH]])) > len(words)


def _units(grid: Grid, cells: Ints) -> set[str]:
    """Return what follows the numbers, with its space, if each but 0 has a unit: `5 kg`, `5%`."""
    kinds = grid.kinds[cells]
    worded, bare = cells[kinds == scan.WORD], (kinds & scan.NUMBER > 0) & (grid.values[cells] != 0)
    if bare.any() or not _WITH_UNIT.fullmatch(grid.text(worded[0])):
        return set()
    found = [_WITH_UNIT.fullmatch(text) for text in set(grid.texts(worded))]
    return {match[2] for match in found if match} if all(found) else set()


def read_without_unit(grid: Grid, cells: Ints) -> bool:
    """Read a column in one unit as the numbers before it, and tell whether it was one."""
    units = {unit.strip() for unit in _units(grid, cells)}
    if len(units) != 1:
        return False
    worded, unit = cells[grid.kinds[cells] == scan.WORD], units.pop()
    for cell, text in zip(worded.tolist(), grid.texts(worded), strict=True):
        grid.read_as_number(cell, text.removesuffix(unit))
    return not (grid.kinds[worded] == scan.WORD).any()


def read_measurements(grid: Grid, cells: Ints, name: str) -> bool:
    """Read `5 kg / 7 kg / 6 kg` as numbers, and tell whether it was such a column."""
    reading, units = grid.reading, _units(grid, cells)
    spaced, worded = all(unit[0].isspace() for unit in units), cells[grid.kinds[cells] == scan.WORD]
    if not units or (len({unit.strip() for unit in units}) > 1 and not spaced):  # 1A and 1B.
        return False
    if len(set(grid.texts(worded))) <= min(MOST_LEVELS, len(worded) / 2):  # Groups, such as doses.
        return False
    as_text = advice.give_type(reading, name, "text")
    if spaced and read_without_unit(grid, cells):
        unit = units.pop().strip()
        reading.warn(f"Column {name!r} was read as numbers in {unit}. {as_text} keeps it as text.")
        return True
    remedy = "Write the column in one unit"
    if len({unit.strip() for unit in units}) == 1:
        remedy = f"Give {advice.give_type(reading, name, 'numeric')} to drop the unit"
    raise grid.error(
        worded[0], name, f"could be a measurement or a code. {remedy}, or give {as_text} for codes."
    )


def refuse_stray(grid: Grid, body: Ints, position: int, name: str) -> NoReturn:
    reading, row = grid.reading, int((grid.kinds[body[:, position]] == scan.WORD).argmax())
    cell, kinds = body[row, position], grid.kinds[body[row]]
    text, line = grid.text(cell)[:60], grid.line(cell)
    if {unit.strip() for unit in _units(grid, body[:, position])} == {"%"}:
        raise grid.error(
            cell,
            name,
            f"is not a number: the column holds percentages. "
            f"{advice.give_type(reading, name, 'numeric')} reads 5% as 5.",
        )
    remedy = (
        f"Correct it, give {advice.mark_missing(reading, text)} if it means missing, or "
        f"{advice.give_type(reading, name, 'categorical')} if the column is not numbers"
    )
    if not (kinds & scan.NUMBER).any() and not reading.options.transpose:
        if row < 10 and len(kinds) > 1 and not STRAY.fullmatch(text):
            remedy = (
                "The whole row is words. If the file has a column per object and this row gives "
                f"their classes, give `transpose: true`. Otherwise c{remedy[1:]}"
            )
        remedy += f". If the row holds units or a note, give {advice.skip_rows(reading, line)}"
        if row < 10:
            remedy += f", and if it is the header, {advice.skip_top(reading, line - 1)}"
    elif position == 0 and "row_names" not in reading.facts:
        remedy += ". If it holds the row labels, give `row_names: 1`"
    raise grid.error(cell, name, f"is not a number, in a column of numbers. {remedy}.")


def text_column(grid: Grid, cells: Ints, name: str, guess_type: bool) -> Any:
    """Return a column of text, or of truth values if `guess_type` and it holds only those."""
    reading, kinds = grid.reading, grid.kinds[cells]
    texts = np.array(grid.texts(cells), dtype=object)
    words = set(texts[kinds == scan.WORD])
    if guess_type and all(word.lower() in TRUTHS for word in words) and kinds.max() == scan.WORD:
        truths = np.isin(texts, [word for word in words if word.lower() == "true"])
        absent = kinds & scan.ABSENT > 0
        if not (kinds & scan.NUMBER).any():
            return pd.arrays.BooleanArray(truths, absent) if absent.any() else truths
    if guess_type and ((kinds & scan.NUMBER).any() or all(map(_WITH_UNIT.fullmatch, words))):
        word = texts[(kinds == scan.WORD).argmax()]
        reading.warn(
            f"Column {name!r} has numbers in it, but was read as text for cells like {word!r}. "
            f"Confirm that with {advice.give_type(reading, name, 'text')}."
        )
    if guess_type and len(words) < _ENOUGH:
        _warn_of_respellings(grid, words, name)
    marked = kinds == scan.MISSING
    if marked.any() and words:
        marked[marked] = _really_missing(grid, cells, marked, words, name)
    texts[marked | (kinds == scan.EMPTY)] = None
    return text_array(texts)


def _warn_of_respellings(grid: Grid, words: set[str], name: str) -> None:
    seen: dict[str, str] = {}
    for word in sorted(words):
        key = unicodedata.normalize("NFKC", word).casefold().replace("’", "'").rstrip(".")
        if seen.setdefault(key, word) != word:
            grid.reading.warn(
                f"Column {name!r} has both {seen[key]!r} and {word!r}, which count as different. "
                f"Correct one, or confirm that with {advice.give_type(grid.reading, name, 'text')}."
            )
            return


def _really_missing(grid: Grid, cells: Ints, marked: Any, words: set[str], name: str) -> Any:
    """Tell which of the marks for a missing number mean missing among text too."""
    reading, marks = grid.reading, cells[marked]
    if reading.options.na is not None:
        return grid.among(marks, reading.options.na)
    missing = grid.among(marks, MISSING_TEXTS)
    # R quotes text but never a missing value. Where every cell is quoted, quotes say nothing.
    quotes_tell = not grid.quoted[grid.kinds != scan.EMPTY].all()
    missing &= ~(grid.quoted[marks] & quotes_tell)
    is_na = grid.among(marks, ["NA"])
    settled = quotes_tell and grid.quoted[cells].any()
    if is_na.any() and not settled and all(map(_COUNTRY_CODE.fullmatch, words)):
        cell, kinds = marks[is_na.argmax()], grid.kinds[cells]
        is_name = len(words) + 1 == len(cells) or words <= _CONTINENTS
        if not (is_name or (kinds == scan.EMPTY).any()):  # Empty cells are the file's own mark.
            raise grid.error(
                cell,
                name,
                "could be missing, or a two-letter code like the others there. Give `na: [NA]` if "
                "it means missing, or `na: []` if not.",
            )
        missing &= ~is_na
        reading.warn(
            f"NA in {grid.place(cell, name)} was read as text, like the other two-letter codes "
            "there. Give `na: [NA]` if it means missing, or `na: []` if not."
        )
    elif (is_na & ~missing).any():
        reading.notes.append(f'In column {name!r}, "NA" in quotes was read as text.')
    if missing.any():
        reading.notes.append(
            f"In the text column {name!r}, {grid.text(marks[missing.argmax()])} was read as "
            "missing. `na: []` keeps it as text."
        )
    return missing
