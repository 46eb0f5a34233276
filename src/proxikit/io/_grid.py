"""The cells of a text file or a sheet, each with its kind, its value and its place.

The cells lie in one flat array, so that work is done once for the file and not once a column.
A table is then a matrix of cell numbers, which is cheap to cut and to transpose.
"""

import re
import unicodedata
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.typing import Bools, Floats, Ints
from proxikit.io import _scan as scan
from proxikit.io._inert import restore, tidy
from proxikit.io._options import Reading

#: What means "missing" in any column, and what does so only among numbers.
MISSING_TEXTS = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "<NA>", "NULL")
_MISSING_NUMBERS = (".", "na", "NAN", "-nan", "null", "None", "#NA", "#NV")
_INFINITIES = [sign + word for sign in ("", "+", "-", "−") for word in ("inf", "infinity", "∞")]
_DASHES = str.maketrans("−–‐‑’", "----'")
_MAYBE_NUMBER = r"^[\PL]*\pN[\PL]*([eE][\PL]+)?$"
_DATE = r"^\d+[-/:]\d"
_PLAIN = re.compile(r"[-+]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_DECIMAL_KINDS = {".": scan.POINT, ",": scan.COMMA}
_UNSURE_KINDS = {".": scan.UNSURE_POINT, ",": scan.UNSURE_COMMA}
_GROUPED_KINDS = {",": scan.GROUPED_POINT, ".": scan.GROUPED_COMMA}  # By the thousands mark.


class Grid:
    """Cell `i` is `text[ends[i]:ends[i + 1]]`. Row `r` ends before cell `row_ends[r + 1]`.

    The last cell is an empty one outside any row, so -1 pads a short row.
    """

    def __init__(
        self, text: Any, ends: Ints, quoted: Bools, row_ends: Ints, lines: Ints, reading: Reading
    ) -> None:
        self.reading, self.quoted, self._row_ends, self.lines = reading, quoted, row_ends, lines
        #: Each row's number of cells.
        self.counts = np.diff(row_ends)
        self.kinds = np.empty(len(ends) - 1, np.uint16)
        scan.run(scan.classify_cells, text, ends, self.kinds)
        self._texts = _strings(text, ends, None)
        #: Each number, with a lone point or comma taken as the decimal mark.
        self.values = _plain_values(text, ends, self.kinds)
        self._read_rare_spellings()
        #: The cells of a sheet that hold a formula in place of its result.
        self.formulas: list[int] = []

    def mark_missing(self) -> None:
        """Apply the `na` key. A number in it matches however it is spelt."""
        if markers := self.reading.options.na:
            self.kinds[self.among(np.arange(len(self.kinds)), markers)] = scan.MISSING
            numbers = [_rare_number(marker)[1] for marker in markers]
            self.kinds[np.isin(self.values, numbers)] = scan.MISSING
            self.values[self.kinds == scan.MISSING] = np.nan

    def filled_rows(self) -> Ints:
        """Return the rows that hold anything and that `skip` does not name."""
        rows = np.flatnonzero((self.row_kinds() != scan.EMPTY) & ~self.skipped())
        if len(rows) > 2 and all(t[:3] == "```" for t in self.texts(self._row_ends[rows[[0, -1]]])):
            rows = rows[1:-1]  # Copied with its Markdown fence.
        if not rows.size:
            skip = self.reading.options.skip
            raise self.reading.error("it is empty" + (" after `skip`." if skip else "."))
        return rows

    def row_kinds(self) -> Any:
        """Return the kinds that occur in each row, or-ed together."""
        kinds, rows = np.full(len(self.counts), scan.EMPTY, np.uint16), np.flatnonzero(self.counts)
        if rows.size:
            kinds[rows] = np.bitwise_or.reduceat(self.kinds, self._row_ends[rows])
        return kinds

    def skipped(self) -> Bools:
        """Tell which rows `skip` names."""
        skip = self.reading.options.skip or 0
        return np.isin(self.lines, skip) if isinstance(skip, list) else self.lines <= skip

    def matrix(self, rows: Ints) -> Ints:
        """Return the cell numbers of these rows, padded to the longest."""
        counts = self.counts[rows, None]
        columns = np.arange(counts.max())
        require_memory(
            40 * len(rows) * len(columns),
            f"The table in {self.reading.path}",
            "Save fewer rows or columns in a smaller file",
        )
        cells = self._row_ends[rows, None] + columns
        if counts.min() < len(columns):
            cells[columns >= counts] = -1
        return cells

    def texts(self, cells: Any) -> list[str]:
        """Return what these cells say."""
        return restored(self._take(cells)).to_numpy(zero_copy_only=False).tolist()

    def text(self, cell: int) -> str:
        return restore(self._texts[int(cell)].as_py())

    def among(self, cells: Any, texts: Any) -> Bools:
        """Tell which cells say one of `texts`."""
        return np.asarray(pc.is_in(self._take(cells), pa.array(texts, pa.large_string())))

    def comments(self, cells: Ints) -> Bools:
        """Tell which cells begin a comment."""
        return np.asarray(pc.starts_with(self._take(cells), "#")) & ~self.quoted[cells]

    def is_text(self, cell: int) -> bool:
        """Tell whether quotes mark a cell as text. Where every cell has them, they say nothing."""
        return bool(self.quoted[cell] and not self.quoted[self.kinds != scan.EMPTY].all())

    def read_as_number(self, cell: int, text: str) -> None:
        """Give a cell the kind and value that `text` has."""
        self.kinds[cell], self.values[cell] = _rare_number(text)

    def require_results(self, cells: Ints) -> None:
        """Refuse a formula among these cells that was never calculated, unless `na` names it."""
        if self.formulas:
            lost = cells[np.isin(cells, self.formulas) & (self.kinds[cells] == scan.WORD)]
            if lost.size:
                raise self.error(
                    lost[0],
                    None,
                    "is a formula with no saved result. Open the workbook in a spreadsheet and "
                    "save it, or leave out the column with `exclude` or the row with `skip`.",
                )

    def line(self, cell: int) -> int:
        return int(self.lines[self.rows_of(cell)])

    def place(self, cell: int, name: Any = None) -> str:
        """Name a cell as an editor or a spreadsheet numbers it."""
        column = cell - self._row_ends[self.rows_of(cell)] + 1
        return f"row {self.line(cell)}, column {column}" + (f" ({name!r})" if name else "")

    def error(self, cell: int, name: Any, complaint: str) -> ProxikitError:
        """Return an error that quotes a cell and goes on with `complaint`."""
        return self.reading.error(f"{self.text(cell)[:60]!r} {complaint}", self.place(cell, name))

    def rows_of(self, cells: Any) -> Any:
        return np.searchsorted(self._row_ends, cells, side="right") - 1

    def _take(self, cells: Any) -> Any:
        return self._texts.take(np.asarray(cells, dtype=np.int64) % len(self.kinds))

    def _read_rare_spellings(self) -> None:
        cells = np.flatnonzero(self.kinds >= scan.ODD)
        texts = pc.utf8_trim_whitespace(self._take(cells))
        odd = self.kinds[cells] == scan.ODD
        self.kinds[cells] = scan.WORD

        def spelt(candidates: Any, spellings: Any) -> Bools:
            return np.asarray(pc.is_in(candidates, pa.array(spellings, pa.large_string())))

        self.kinds[cells[spelt(texts, [""])]] = scan.EMPTY
        self.kinds[cells[spelt(texts, MISSING_TEXTS + _MISSING_NUMBERS)]] = scan.MISSING
        infinite = cells[spelt(pc.ascii_lower(texts), _INFINITIES)]
        self.kinds[infinite] = scan.EXACT
        self.values[infinite] = [-np.inf if t[0] in "-−" else np.inf for t in self.texts(infinite)]
        cells, texts = cells[odd], texts.filter(odd)
        likely = np.asarray(pc.match_substring_regex(texts, _MAYBE_NUMBER)) & ~np.asarray(
            pc.match_substring_regex(texts, _DATE)
        )
        if likely.any():
            distinct = texts.filter(likely).dictionary_encode()
            found = np.array([_rare_number(text) for text in distinct.dictionary.to_pylist()])
            self.kinds[cells[likely]], self.values[cells[likely]] = found[distinct.indices].T


def restored(cells: Any) -> Any:
    """Apply `restore` to the few cells of an Arrow array that it could change."""
    plain = pc.and_(pc.ascii_is_printable(cells), pc.equal(pc.ascii_trim(cells, "' "), cells))
    if not plain.false_count:
        return cells
    rest = pc.invert(plain)
    texts = [restore(cell) for cell in cells.filter(rest).to_pylist()]
    return pc.replace_with_mask(cells, rest, pa.array(texts, cells.type))


def _strings(text: Any, ends: Ints, valid: Bools | None) -> Any:
    """View cells that lie end to end as an Arrow array."""
    bitmap = None if valid is None else pa.py_buffer(np.packbits(valid, bitorder="little"))
    buffers = [bitmap, pa.py_buffer(ends), pa.py_buffer(text)]
    return pa.Array.from_buffers(pa.large_string(), len(ends) - 1, buffers)


def _plain_values(text: Any, ends: Ints, kinds: Any) -> Floats:
    if np.bitwise_or.reduce(kinds) & (scan.COMMA | scan.UNSURE_COMMA):
        text = bytes(text).replace(b",", b".")
    # Arrow rounds correctly, which pandas' own parser does not.
    valid = kinds & scan.NUMBER > 0
    numbers = _strings(text, ends, valid).cast(pa.float64())
    return np.where(valid, np.frombuffer(numbers.buffers()[1], count=len(kinds)), np.nan)


def _rare_number(text: str) -> tuple[int, float]:
    """Return the kind and value of text with a typographic minus, thousands marks and the like."""
    text = tidy(text).translate(_DASHES)
    # Full-width digits and no-break spaces, but not ² or ½.
    text = "".join(
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
    )
    plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
    if plain:
        mark, value = plain[1] or plain[2], float(text.replace(",", "."))
        if not mark:
            return scan.EXACT if "e" in text.lower() else scan.WHOLE, value
        return (_UNSURE_KINDS if grouped else _DECIMAL_KINDS)[mark], value
    if grouped:
        kind = _GROUPED_KINDS.get(grouped[1]) or _DECIMAL_KINDS.get(grouped[2], scan.WHOLE)
        return kind, float(text.replace(grouped[1], "").replace(",", "."))
    return scan.WORD, np.nan
