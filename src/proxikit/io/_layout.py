"""Find the table in a grid: its header, its rows, and the rows among them that are no objects.

The rules for titles are in `_titles.py`, those for the header in `_header.py`, and those for
totals in `_summaries.py`. In the examples, ` / ` stands between rows.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from proxikit._base.typing import Bools, Ints
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._columns import STRAY
from proxikit.io._grid import Grid
from proxikit.io._header import is_header
from proxikit.io._summaries import without_summaries
from proxikit.io._titles import (
    TopRows,
    could_be_labels,
    extents,
    first_table_row,
    most_common,
    note_titles,
    refuse_data_among_titles,
)


@dataclass(frozen=True)
class Layout:
    """Where a table lies in a grid, and what its format says about it."""

    grid: Grid
    #: Cell numbers, of shape (columns,) and (rows, columns).
    header: Ints | None
    body: Ints
    #: Whether the first column is known to name the rows.
    labelled: bool = False
    #: Columns' types, by the cell of their name.
    types: Mapping[int, str] = field(default_factory=dict)
    #: The name cells of columns that describe the rows, and are no objects when transposed.
    annotations: tuple[int, ...] = ()


def find_table(grid: Grid) -> Layout:
    rows = grid.filled_rows()
    cells = grid.matrix(rows)
    top = TopRows(grid, rows, cells)
    start, has_header = first_table_row(top), grid.reading.options.header
    if has_header is None:
        has_header = is_header(top, start)
    refuse_data_among_titles(top, start)
    note_titles(grid, cells[:start])
    rows, cells = rows[start:], cells[start:]
    if len(rows) == has_header:
        raise grid.reading.error("it has a header but no rows of data.")
    if has_header:
        kept = ~_repeated_headers(grid, cells, all_text=not top.numeric.any())
        rows, cells = (rows, cells) if kept.all() else (rows[kept], cells[kept])
    header, body = _without_empty_columns(grid, *_align(grid, rows, cells, has_header))
    grid.reading.facts["header"] = has_header
    if has_header:
        body = _without_units(grid, body)
    return Layout(grid, header, without_summaries(grid, body))


def _repeated_headers(grid: Grid, cells: Ints, all_text: bool) -> Bools:
    """Files joined end to end repeat their header: row 3 of `id,a / x,1 / id,a / y,2`."""
    reading, repeats = grid.reading, np.zeros(len(cells), bool)
    worded = np.flatnonzero(grid.kinds[cells[0]] == scan.WORD)
    lone_word = len(worded) < 2 and (all_text or (cells[0] < 0).any())  # Data, or a title.
    if not worded.size or reading.options.skip == [] or lone_word:
        return repeats
    rows = 1 + np.flatnonzero(grid.kinds[cells[1:, worded[-1]]] == scan.WORD)
    for column, name in enumerate(grid.texts(cells[0])):
        if rows.size:
            rows = rows[grid.among(cells[rows, column], [name])]
    ruled = rows[:2].tolist() == [1, 2]  # The same line over and over is a title.
    if 0 < len(rows) < len(cells) - 1 and not ruled:
        repeats[rows] = True
        lines = [grid.line(cell) for cell in cells[rows, 0]]
        others = f", with {len(lines) - 1} more like it" if len(lines) > 1 else ""
        reading.warn(
            f"Row {lines[0]} repeats the header and was left out{others}. "
            f"{advice.skip_rows(reading, *lines)} confirms that."
            + " If the file has no header, give `header: false`."
            * all_text
        )
    return repeats


def _align(grid: Grid, rows: Ints, cells: Ints, has_header: bool) -> tuple[Ints | None, Ints]:
    """Refuse ragged rows, and put the header's names over their columns."""
    counts, reach = grid.counts[rows], extents(grid.kinds[cells] != scan.EMPTY)
    body = np.arange(len(rows)) >= has_header
    usual = most_common(counts[body])
    if has_header and np.mean(counts[body] == counts[0]) >= np.mean(counts[body] == usual):
        usual = counts[0]
    width = int(reach[body & (counts == usual)].max())
    header = cells[0] if has_header else None
    if header is not None:
        if _is_commented_header(grid, header, reach[0] - width):
            header, reach[0] = header[1:], width
        elif counts[0] < usual and _is_short_header(grid, cells, reach[0] - width):
            _refuse_split_decimals(grid, cells)
            header, counts[0] = np.append(-1, header), usual
        width = max(width, min(reach[0], usual))
    ragged = (reach > usual) | (counts < width)
    comments = _comments_among(grid, cells, np.flatnonzero(ragged & body))
    ragged[comments] = body[comments] = False
    if ragged.any():
        row = ragged.argmax()
        line = int(grid.lines[rows[row]])
        found = reach[row] if reach[row] > usual else counts[row]
        raise grid.reading.error(
            f"the rows are ragged: this one has {found} cells, where most have {width}. Complete "
            f"it, or leave it out with {advice.skip_rows(grid.reading, line)}. Put quotes round "
            f"cells that hold the separator, {grid.reading.facts.get('sep')!r}, or give another "
            "as `sep`.",
            f"row {line}",
        )
    kept = cells[body] if comments.size else cells[int(has_header) :]
    return None if header is None else header[:width], kept[:, :width]


def _is_commented_header(grid: Grid, header: Ints, spare_cells: int) -> bool:
    """NumPy puts a hash before the names: `# a b / 1 2`."""
    return spare_cells == 1 and grid.text(header[0]) == "#"


def _is_short_header(grid: Grid, cells: Ints, spare_cells: int) -> bool:
    """R's `write.table` has no cell above the row labels: `a b / x 1 2`."""
    return spare_cells == -1 and could_be_labels(grid, cells[1:, 0])


def _comments_among(grid: Grid, cells: Ints, ragged: Ints) -> Ints:
    """A row that does not fit and begins with a hash is a comment: `1,2 / # checked / 3,4`."""
    comments = ragged[grid.comments(cells[ragged, 0])]
    if comments.size:
        grid.reading.notes.append(f"{comments.size} lines that begin with # were left out.")
    return comments


def _refuse_split_decimals(grid: Grid, cells: Ints) -> None:
    """Each row's extra cell may follow an unquoted decimal comma: `name,m / Ann,1,80`."""
    reading, kinds = grid.reading, np.bitwise_or.reduce(grid.kinds[cells[1:]], axis=0)
    settled = (
        reading.options.decimal == "." or reading.options.row_names or grid.quoted[cells[1, 0]]
    )
    if reading.facts.get("sep") != "," or settled:
        return
    whole = kinds == scan.WHOLE
    if (whole[1:] & whole[:-1]).any() and not (kinds & scan.NUMBER > scan.WHOLE).any():
        raise reading.error(
            "the header is one cell short. If it only lacks a name for the row labels, give "
            "`row_names: 1`. If numbers have decimal commas, put quotes round them.",
            f"row {grid.line(cells[0, 0])}",
        )


def _without_empty_columns(grid: Grid, header: Ints | None, body: Ints) -> tuple[Ints | None, Ints]:
    """A column with neither a name nor a value is a margin: the second of `a,,b / 1,,2`."""
    used = np.bitwise_or.reduce(grid.kinds[body], axis=0) != scan.EMPTY
    if header is not None:
        used |= grid.kinds[header] != scan.EMPTY
    if used.all():
        return header, body
    return None if header is None else header[used], body[:, used]


def _without_units(grid: Grid, body: Ints) -> Ints:
    """Words between the header and the numbers are units: `,mg,ppm` or `x,(mg),(ppm)`."""
    first, reading = body[0], grid.reading
    if len(body) < 3 or (grid.kinds[first] & scan.NUMBER).any() or reading.options.skip == []:
        return body
    above_numbers = first[
        (grid.kinds[body[1]] & scan.NUMBER > 0) & (grid.kinds[first] == scan.WORD)
    ]
    units = grid.texts(above_numbers)
    announced = grid.text(first[0]).lower() in ("", "unit", "units") and len(units) > 1
    announced &= not any(STRAY.fullmatch(unit) for unit in units if unit != "-")
    if announced or (units and all(unit[:1] + unit[-1:] in ("()", "[]") for unit in units)):
        line = grid.line(above_numbers[0])
        remedy = advice.skip_rows(reading, line)
        reading.warn(f"Row {line} was taken as units and left out. {remedy} confirms that.")
        return body[1:]
    return body
