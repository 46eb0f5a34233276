"""Find what surrounds a matrix of distances: titles, a header and row labels."""

import numpy as np

from proxikit._base.typing import Bools, Ints
from proxikit.io import _scan as scan
from proxikit.io._grid import Grid
from proxikit.io._titles import TOP_ROWS

# What people type on a diagonal or in the unused triangle.
_BLANKS = ["-", "--", "–", "—", "x", "X", "*"]


def words_in(grid: Grid, cells: Ints) -> Bools:
    """Tell which cells hold neither a number nor a stand-in for none."""
    words = grid.kinds[cells] == scan.WORD
    words[words] = ~grid.among(cells[words], _BLANKS)
    return words


def is_fully_labelled(grid: Grid, cells: Ints) -> bool:
    """Recognise the same labels across and down, whatever they are, round a diagonal of zeros."""
    if not 1 < len(cells) == cells.shape[1] or grid.kinds[cells[0, 0]] != scan.EMPTY:
        return False
    zeros = not grid.values[cells.diagonal()[1:]].any()
    return zeros and grid.texts(cells[0]) == grid.texts(cells[:, 0])


def first_row(grid: Grid, cells: Ints) -> int:
    """Return the first row that is no title."""
    if is_fully_labelled(grid, cells):
        return 0
    kinds = grid.kinds[cells]
    filled, amounts = (kinds != scan.EMPTY).sum(axis=1), (kinds & scan.NUMBER > 0).sum(axis=1)
    left = (kinds[amounts > 0] != scan.EMPTY).any(axis=0).argmax()
    words = words_in(grid, cells[:TOP_ROWS])
    worded, names = words.sum(axis=1), words[:, left + 1 :].sum(axis=1)
    cells, kinds = cells[:, left:], kinds[:, left:]
    # Titles may hold a few numbers, so long as a row of names or a comment closes them.
    prose = (names > amounts[:TOP_ROWS]) & ((amounts[:TOP_ROWS] == 0) | (filled[:TOP_ROWS] > 4))
    prose |= np.array([text.startswith("# ") for text in grid.texts(cells[:TOP_ROWS, 0])])
    above = np.flatnonzero(prose[: len(amounts) - 1 - amounts[::-1].argmax()])
    start = above[-1] + 1 if above.size and (amounts[: above[-1]] <= 2).all() else 0
    start += int((amounts[start:] > 0).argmax())

    def adjoins(row: int) -> bool:
        return grid.line(cells[row].max()) - grid.line(cells[row - 1].max()) == 1

    labelled = _has_row_labels(grid, cells[start:])
    if labelled and filled[start] == 1 and grid.values[cells[start, 0]] == len(cells) - start - 1:
        return start + 1  # PHYLIP's count of objects.
    if not 0 < start <= TOP_ROWS:
        return start
    # A lower triangle without a diagonal begins with a row that has no number.
    if amounts[start] == 1 and not names[start - 1] and not amounts[start - 1]:
        numbers = grid.values[cells[start : start + 2]]
        edge = [row[~np.isnan(row)][-1:].sum() for row in numbers]
        announced = start > 1 and grid.text(cells[start - 1, 0]) in grid.texts(cells[start - 2])
        label_only = announced or (any(edge) and adjoins(start))
        label_only &= kinds[start - 1, 0] != scan.EMPTY
        start -= bool(label_only if labelled else not worded[start - 1])
    elif not labelled and not worded[start - 1] and not amounts[start - 1]:
        start -= 1
    if not start or amounts[start - 1] or grid.comments(cells[start - 1, :1])[0]:
        return start
    spare = filled[start - 1] - filled[start:].max()
    cornerless = kinds[start - 1, 0] == scan.EMPTY and (labelled or filled[start - 1] > 1)
    if labelled:
        shared = set(grid.texts(cells[start - 1])) & set(grid.texts(cells[start:, 0])) - {""}
        cornerless |= bool(shared)
    if grid.reading.facts.get("sep") == "whitespace":  # Where a title is several cells.
        fits = spare == 0 or (-1 <= spare <= 1 - labelled and filled[start - 1] > 2)
        fits &= adjoins(start) or (spare == 1 and amounts[start] == 1)
    else:
        fits = filled[start - 1] > 1 and (spare >= -1 or filled[start - 1] > 4)
    return start - bool(cornerless or fits)


def margins(grid: Grid, cells: Ints) -> tuple[bool, bool]:
    """Tell whether the first row and the first column hold labels."""
    options = grid.reading.options
    if options.header is not None and options.row_names is not None:
        return options.header, bool(options.row_names)
    if options.header is None and options.row_names is None and is_fully_labelled(grid, cells):
        return True, True
    labelled = _has_row_labels(grid, cells)
    top = cells[0][grid.kinds[cells[0]] != scan.EMPTY]
    named, numbered = words_in(grid, top)[1:].sum(), (grid.kinds[top] & scan.NUMBER > 0).sum()
    header = named > numbered or (labelled and grid.kinds[cells[0, 0]] == scan.EMPTY)
    if not labelled and len(cells) > 2:
        header, labelled = _numbered_margins(grid, cells, top, header)
        if not (header or labelled) and options.row_names is None:
            labelled = _has_numeric_names(grid, cells)
    elif labelled and not header and len(top) >= len(cells) - 1 > 1:
        header = _is_counting(grid.values[top[1 - len(cells) :]], 1)
    return (
        bool(header if options.header is None else options.header),
        bool(labelled if options.row_names is None else options.row_names),
    )


def _has_row_labels(grid: Grid, cells: Ints) -> bool:
    side = cells[1:, 0] if len(cells) > 1 else cells[:, 0]
    return bool(words_in(grid, side).sum() > (grid.kinds[side] & scan.NUMBER > 0).sum())


def _has_numeric_names(grid: Grid, cells: Ints) -> bool:
    """Tell whether a triangle's first column names its rows: `101 / 102 .8 / 105 .7 .2`."""
    names, rest = grid.values[cells[:, 0]], grid.values[cells[:, 1:]]
    given, size = ~np.isnan(rest), len(cells)
    whole = (grid.kinds[cells[:, 0]] == scan.WHOLE).all() and len(set(names)) == size
    lengths = given.sum(axis=1)
    steps = lengths - lengths.min()
    if not whole or not (_is_counting(steps, 0) or _is_counting(steps[::-1], 0)):
        return False
    if lengths.min():  # With the first column, too many for a triangle.
        return bool(lengths.min() == 1)
    if names[0] == 0 and not np.nan_to_num(rest.diagonal(-1)).any():
        return False  # A triangle with its diagonal.
    # As distances to one object, they could differ by no more than the distances between them.
    lower = not given[0].any() and rest.shape[1] == size - 1
    gaps = np.abs(names[:, None] - names[: rest.shape[1]])
    impossible = lower and (gaps > 2 * rest)[given].mean() > 0.5
    fractional = (np.modf(rest[given])[0] != 0).mean() > 0.5
    like_names = names.min() > 3 * np.nanmax(rest) or (np.diff(names) == 1).all()
    if (fractional and (impossible or like_names)) or (impossible and size > 3):
        grid.reading.notes.append("The numbers in the first column were taken as names.")
        return True
    if fractional or (like_names and size > 3):
        grid.reading.holds_distances = True
        raise grid.reading.error(
            "the first column could be names or distances. Give `row_names: true` if it names the "
            "objects, or `row_names: false`."
        )
    return False


def _is_counting(values: np.ndarray, first: int) -> bool:
    return np.array_equal(values, np.arange(len(values)) + first)


def _numbered_margins(grid: Grid, cells: Ints, top: Ints, header: bool) -> tuple[bool, bool]:
    """Tell labels that are numbers from distances, by where they would put the diagonal."""
    values, size = grid.values[cells], len(cells) - 1
    across, down, inner = grid.values[top], values[1:, 0], values[1:, 1:]
    distinct = len(set(down)) == size and not np.isnan(down).any()
    zeros_inside = inner.shape == (size, size) and not inner.diagonal().any()
    if header:
        return True, distinct and (zeros_inside or grid.kinds[cells[0, 0]] == scan.EMPTY)
    cornerless = len(top) == size or words_in(grid, top[:1])[0]
    if distinct and cornerless and np.array_equal(across[-size:], down):
        # A full matrix with an empty diagonal also has the same numbers across and down.
        named_corner = len(top) > size
        if zeros_inside or named_corner or np.isnan(inner).sum() > size or _is_counting(down, 1):
            return True, True
        if not np.modf(down)[0].any() and grid.reading.options.header is None:
            raise grid.reading.error(
                "its first row and column could be labels or distances. Say which with `header` "
                "and `row_names`, both true or both false."
            )
        return (bool(grid.reading.options.header),) * 2
    if len(top) == size and _is_counting(across, 1) and _is_counting(down, 2):
        return True, True  # R prints no first row and no last column.
    if not np.isnan(values).any() and abs(size + 1 - cells.shape[1]) == 1:
        header = size == cells.shape[1]
        rest = values[1:] if header else values[:, 1:]
        if not rest.diagonal().any():
            return header, not header
    if len(top) == size and zeros_inside and _is_counting(down, 0):
        return True, True
    return False, False
