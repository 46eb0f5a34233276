"""Find a table's first row below whatever titles it has.

In the examples, ` / ` stands between rows.
"""

import re

import numpy as np

from proxikit._base.typing import Bools, Ints
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._columns import STRAY
from proxikit.io._grid import Grid

#: The header is looked for among this many rows.
TOP_ROWS = 200
_PLAIN_CORNER = re.compile("id|name|sample", re.IGNORECASE)


class TopRows:
    """The first rows of a grid, held against what its lower half is like.

    Attributes
    ----------
    usual, width : int
        How many cells most rows have, and how many of those columns hold anything.
    corner : int
        The first column that holds anything.
    numeric : ndarray of shape (usual,)
        Which columns are mostly numbers.
    filled, words, numbers : ndarray of shape (top rows,)
        A row's filled cells, and its words and numbers in the numeric columns.
    cornerless, short, overlong : ndarray of shape (top rows,)
        Whether a row's corner is empty, whether it has no cell at all above the row labels as
        R's header has not, and whether it reaches beyond the table.
    """

    def __init__(self, grid: Grid, rows: Ints, cells: Ints) -> None:
        self.grid = grid
        lower = np.arange(len(rows) // 2, len(rows))
        lower = lower[:: len(lower) // TOP_ROWS + 1]
        self.usual = most_common(np.append(grid.counts[rows[lower]].repeat(2), grid.counts[rows]))
        below = grid.kinds[cells[lower, : self.usual]]
        used = (below != scan.EMPTY).any(axis=0)
        self.width, self.corner = int(used.sum()), int(used.argmax())
        numbers = (below & scan.NUMBER > 0).sum(axis=0)
        self.numeric = (numbers > 0) & (numbers >= (below == scan.WORD).sum(axis=0))

        rows, self.cells = rows[:TOP_ROWS], cells[:TOP_ROWS]
        self.all_cells, self.lines, self.counts = cells, grid.lines[rows], grid.counts[rows]
        kinds = grid.kinds[self.cells]
        self.filled = (kinds != scan.EMPTY).sum(axis=1)
        self.cornerless = kinds[:, self.corner] == scan.EMPTY
        self.first_is_word = kinds[:, self.corner] == scan.WORD
        self.comment = grid.comments(self.cells[:, 0])
        reach = extents(kinds != scan.EMPTY)
        self.overlong = reach > self.usual
        self.short = (self.counts < self.usual) & (reach == extents(used[None])[0] - 1)
        self.short &= could_be_labels(grid, cells[lower, 0])
        kinds = np.where(self.short[:, None], np.roll(kinds, 1, axis=1), kinds)[:, : self.usual]
        self.words = (kinds[:, self.numeric] == scan.WORD).sum(axis=1)
        self.numbers = (kinds[:, self.numeric] & scan.NUMBER > 0).sum(axis=1)


def first_table_row(top: TopRows) -> int:
    """Return the last possible header that has only titles above it, or else the first data."""
    if _begins_plainly(top) or isinstance(top.grid.reading.options.skip, int):
        return 0
    candidates = np.flatnonzero(_could_be_header(top)).tolist()
    start = 0
    for row in candidates:
        if _has_only_titles_above(top, row) and not (
            _has_only_strays(top, row) or _repeats_row(top, row, start)
        ):
            start = row
            if not top.numeric.any() and top.filled[row] >= top.width:
                break  # In a table of text, every later row could be a header too.
    if start in candidates and not _is_loose_title(top, start):
        return start
    while start + 1 < len(top.cells) and _is_loose_title(top, start):
        start += 1
    return start


def refuse_data_among_titles(top: TopRows, start: int) -> None:
    """Rows above the header may be objects, or another table: `id,a,b / x,1,2 / / id,c,d`."""
    grid, reading, cells = top.grid, top.grid.reading, top.cells[:start]
    if not start:
        return
    numbers, filled = grid.kinds[cells] & scan.NUMBER > 0, top.filled[:start]
    amounts = np.where(top.comment[:start], 0, numbers.sum(axis=1))
    fits = (filled == top.width) & (top.numbers[:start] == top.numeric.sum()) & (amounts > 0)
    record = (amounts > 1) & (2 * amounts >= filled)  # Unlike prose, and `Version,2`.
    alike = (numbers[1:] == numbers[:-1]).all(axis=1) & (fits | record)[1:]
    if not (alike.any() or (fits & (record | (filled > 2))).any()):
        return
    named = reading.options.named_columns() & set(grid.texts(top.cells[start]))
    if named - set(grid.texts(cells.ravel())):
        return
    last, below = int(top.lines[start - 1]), top.all_cells[start:, 0]
    upper = "save them as a file of their own"
    if len(below) < 30:
        upper = f"give {advice.skip_rows(reading, *map(grid.line, below))}"
    raise reading.error(
        f"a table begins here, but the rows above it look like data too. Give "
        f"{advice.skip_top(reading, last)} to read this table. To read those rows, {upper}.",
        f"row {top.lines[start]}",
    )


def note_titles(grid: Grid, cells: Ints) -> None:
    """Record that these rows above the table were passed over."""
    reading = grid.reading
    reading.facts["skip"] = reading.options.skip or 0
    if not len(cells):
        return
    last = grid.line(cells[-1, 0])
    reading.facts["skip"] = reading.options.skip or last
    note = f"Everything down to row {last} was taken as a title and left out."
    kinds = grid.kinds[cells[~grid.comments(cells[:, 0])]]
    amounts, words = (kinds & scan.NUMBER > 0).sum(axis=1), (kinds == scan.WORD).sum(axis=1)
    if ((amounts > words) & (amounts > 1)).any():
        reading.warn(f"{note} It has numbers in it: confirm with {advice.skip_top(reading, last)}.")
    else:
        reading.notes.append(note)


def extents(filled: Bools) -> Ints:
    """Return the length of each row without its trailing empty cells."""
    return filled.shape[1] - filled[:, ::-1].argmax(axis=1)


def most_common(values: Ints) -> int:
    """Return the most common value, and of several the largest."""
    return int(values.max() - np.bincount(values)[::-1].argmax())


def could_be_labels(grid: Grid, cells: Ints) -> bool:
    """Words, quoted cells and rising whole numbers may name rows: `a`, `"7"`, or 1, 2, 5."""
    kinds = np.bitwise_or.reduce(grid.kinds[cells])
    if kinds & scan.WORD or grid.quoted[cells].all():
        return True
    # Other bare numbers could as well be data, of which one has an unquoted decimal comma.
    return kinds == scan.WHOLE and bool((np.diff(grid.values[cells]) > 0).all())


def _begins_plainly(top: TopRows) -> bool:
    """An empty corner right above the data, as R and pandas write it: `,a,b / x,1,2`."""
    return bool(
        top.cornerless[0]
        and top.filled[0] == top.width - 1 > 1
        and not top.cornerless[1:2].any()
        and top.numbers[1:2].all()
    )


def _could_be_header(top: TopRows) -> Bools:
    """A header names nearly every column, and has words above numbers: `id,a,b / x,1,2`."""
    nearly_full = (top.filled >= 0.8 * top.width - 1) & (top.filled >= min(top.width, 2))
    nearly_full |= (top.filled == top.width - 1) & (top.short | top.cornerless)
    worded = (top.words > top.numbers) if top.numeric.any() else top.filled > 0
    return nearly_full & worded & ~top.overlong


def _has_only_strays(top: TopRows, row: int) -> bool:
    """Marks for absent numbers make no header: the second row of `id,a,b / x,n.d.,<0.1`."""
    cells = top.cells[row, : top.usual][top.numeric][:TOP_ROWS]
    words = top.grid.texts(cells[top.grid.kinds[cells] == scan.WORD])
    return bool(row and words and all(map(STRAY.fullmatch, words)))


def _repeats_row(top: TopRows, row: int, earlier: int) -> bool:
    """A header that comes again makes no titles of the rows between: `id,a / x,1 / id,a`."""
    first, second = (top.grid.texts(top.cells[i, :TOP_ROWS]) for i in (earlier, row))
    return row > earlier and first == second


def _has_only_titles_above(top: TopRows, header: int) -> bool:
    """Comments and rows wider than the table are titles, as is what the rules below find."""
    titles = top.comment | top.overlong | _sparser_rows(top, header)
    titles |= _rows_above_a_plain_corner(top, header) | _rows_above_a_gap(top, header)
    return bool(titles[:header].all())


def _sparser_rows(top: TopRows, header: int) -> Bools:
    """A title fills fewer cells than the table does: `Plasma,, / id,a,b`, but not `,a,b`."""
    lacks_corner = top.cornerless | (top.short & top.grid.quoted[top.cells[:, 0]])
    if not top.numeric.any() and top.width > 2:
        lacks_corner = lacks_corner | top.short
    r_header = lacks_corner & (top.filled == top.width - 1)
    sparser = (top.filled < top.width) & (top.filled <= top.filled[header]) & ~r_header
    if not top.numeric.any():  # A row of text with a gap or two is still data.
        sparser &= (2 * top.filled <= top.width + 1) | (top.counts != top.usual)
    return sparser


def _names_every_number(top: TopRows, header: int) -> bool:
    return bool(top.words[header] == top.numeric.sum() > 0)


def _rows_above_a_plain_corner(top: TopRows, header: int) -> Bools | bool:
    """Up to three full rows are titles above `id`, `name` or `sample`: `The,mice / id,a`."""
    plain = _PLAIN_CORNER.fullmatch(top.grid.text(top.cells[header, top.corner]))
    return (
        top.first_is_word if plain and header <= 3 and _names_every_number(top, header) else False
    )


def _rows_above_a_gap(top: TopRows, header: int) -> Bools | bool:
    """An empty row closes an instrument's details: `Device,XR / Version,2 / / id,a / x,1`."""
    if not header or top.lines[header] == top.lines[header - 1] + 1:
        return False
    if _names_every_number(top, header) and top.words[header] > 1:
        return top.numbers < top.numeric.sum()
    keys_and_values = top.width == 2 and header > 1 and top.words[1:header].any()
    return top.first_is_word if keys_and_values else False


def _is_loose_title(top: TopRows, row: int) -> bool:
    """A comment or a few words above a table with no header of words: `Spectra / 1,2,3,4`."""
    if not top.first_is_word[row] or row + 1 == len(top.cells):
        return False
    if top.comment[row]:  # The last comment may be NumPy's header, `# a b`.
        return bool(top.comment[row + 1] or top.counts[row] not in (top.usual, top.usual + 1))
    if top.filled[row] == 1:
        return top.width > 1 and not top.short[row]
    uneven = top.counts[row] < top.usual - 1 and 2 * top.filled[row] <= top.width
    return bool(uneven and top.filled[row] <= 3 and not _is_incomplete_header(top, row))


def _is_incomplete_header(top: TopRows, row: int) -> bool:
    """Too few names right above the data are a fault and no title: `a,b / 1,2,3,4`."""
    return bool(top.words[row] and not top.words[row + 1] and top.filled[row + 1] > 3)
