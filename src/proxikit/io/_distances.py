"""Find the labels and the numbers in a file of distances."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from proxikit._base.condensed import object_count
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.labels import labels_of
from proxikit._base.typing import Floats, Ints
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import is_numeric
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._dtypes import TEXT
from proxikit.io._formats.tabbed import chosen_object
from proxikit.io._grid import Grid
from proxikit.io._margins import first_row, is_fully_labelled, margins, words_in
from proxikit.io._numbers import numbers
from proxikit.io._options import Content, Distances, Reading
from proxikit.io._pairs import from_matrix, from_pairs
from proxikit.io._shape import names_of, shape_table
from proxikit.io._stored import without_markers
from proxikit.io._titles import note_titles

_DISTANCE_HEADER = re.compile(r"d|.*(dist|dissim).*", re.IGNORECASE)


def grid_distances(grid: Grid) -> Dist:
    rows = grid.filled_rows()
    cells = grid.matrix(rows)
    if not np.bitwise_or.reduce(grid.kinds[cells], axis=None) & scan.NUMBER:
        raise grid.reading.error("it has no distances in it.")
    if (found := _pairs_among_more(grid, cells)) is not None:
        return found
    grid.reading.options.refuse("object", f"{grid.reading.path}, which has one set of distances")
    start = 0 if isinstance(grid.reading.options.skip, int) else first_row(grid, cells)
    note_titles(grid, cells[:start])
    cells = cells[start:]
    cells = cells[:, (grid.kinds[cells] != scan.EMPTY).any(axis=0)]
    if is_fully_labelled(grid, cells) or not _could_be_pairs(grid, cells):
        return _matrix(grid, cells)
    if len(cells) <= cells.shape[1] + 1 and not words_in(grid, cells[-1:, -2]).all():
        try:  # So small a file of numbers could be either.
            return _matrix(grid, cells)
        except ProxikitError as error:
            try:
                return _pairs(grid, cells)
            except ProxikitError:
                raise error from None
    return _pairs(grid, cells)


def stored_distances(content: Content, reading: Reading) -> Distances:
    """Read distances, or a list of them, from a format that stores its types."""
    if not isinstance(content, list | dict):
        return _stored_matrix(content, reading)
    reading.holds_distances = True
    members = content if isinstance(content, dict) else dict(enumerate(content, 1))
    found = {}
    for key, member in members.items():
        reading.member = repr(key)
        found[str(key)] = _stored_matrix(member, reading)
    return found if isinstance(content, dict) else list(found.values())


def _stored_matrix(content: pd.DataFrame | Dist, reading: Reading) -> Dist:
    # The text formats name the rows in their first column, so `row_names: true` holds for them.
    if not (reading.options.row_names and "encoding" in reading.facts):
        reading.options.refuse("row_names", f"the distances in {reading.path}")
    if isinstance(content, Dist):
        reading.holds_distances = True
        reading.facts.setdefault("layout", "dist object")
        values = without_markers(pd.DataFrame(content.values), reading)[0]
        content = Dist(values, content.labels, content.method)
    else:
        frame, pairs = without_markers(content, reading), len(content)
        size = object_count(pairs)
        if frame.shape[1] != 1 or pairs != size * (size - 1) // 2 or frame.dtypes.iloc[0] == TEXT:
            return _frame_distances(frame, reading)
        reading.facts["layout"] = "condensed vector"
        content = Dist(shape_table(frame, types="numeric").iloc[:, 0])
    with reading.naming_the_file():
        return check_dist(content, "the matrix", missing=True)


def _frame_distances(frame: pd.DataFrame, reading: Reading) -> Dist:
    """Read distances from a frame whose columns have types of their own."""
    numeric = [is_numeric(dtype) for dtype in frame.dtypes]
    if frame.shape[1] == 3 and (len(frame) > 3 or (numeric[2] and not numeric[1])):
        ends = shape_table(frame, types={1: "text", 2: "text", 3: "numeric"})
        if ends.iloc[:, :2].isna().any(axis=None):
            raise reading.error("a row of from, to and distance lacks a label. Complete it.")
        first, second, values = (ends.iloc[:, position] for position in range(3))
        return from_pairs(list(first), list(second), values.to_numpy(), lambda i: i + 1, reading)
    if not numeric[0] and frame.shape[1] > 1:
        frame = shape_table(frame, row_names=1)
    values = shape_table(frame, types="numeric").to_numpy(dtype=float)
    rows, columns = (labels_of(axis) and names_of(axis) for axis in frame.axes)
    return from_matrix(values, rows or None, columns or None, reading)


def _could_be_pairs(grid: Grid, cells: Ints) -> bool:
    """Look for three full columns, perhaps after R's row numbers."""
    kinds = grid.kinds[cells[1:] if len(cells) > 1 else cells]
    kinds = kinds[:-1] if len(kinds) > 4 else kinds  # The last row may be a note.
    if cells.shape[1] not in (3, 4) or (kinds[:, :-1] == scan.EMPTY).any():
        return False
    if cells.shape[1] == 4 and (grid.kinds[cells[0, [0, -1]]] != scan.EMPTY).all():
        return False
    return bool((kinds[:, -3:-1] & (scan.WORD | scan.WHOLE | scan.MISSING)).all())


def _pairs_among_more(grid: Grid, cells: Ints) -> Dist | None:
    """Read rows of from, to, distance and further columns, as Mash writes, or return None.

    Their mark is that the first two columns draw on the same few names.
    """
    reading, header = grid.reading, grid.reading.options.header
    wide = (grid.kinds[cells[:, :4]] != scan.EMPTY).sum(axis=1) >= 3
    titles, cells = cells[: wide.argmax()], cells[wide.argmax() :]
    if cells.shape[1] < 4 or (grid.kinds[cells[0, [0, 1, 3]]] == scan.EMPTY).any():
        return None
    if header is None:
        header = not (grid.kinds[cells[0, 2:]] & scan.NUMBER).any()
    body = cells[int(header) :]
    kinds = grid.kinds[body[:, :2]]
    if len(body) < 3 or not (kinds & (scan.WORD | scan.WHOLE | scan.MISSING)).all():
        return None
    # Mash ends a line with the hashes that the two share, such as 192/1000.
    by_mash = cells.shape[1] >= 5 and bool(re.fullmatch(r"\d+/\d+", grid.text(body[0, 4])))
    by_mash &= bool((grid.kinds[body[:, 2:4]] & scan.NUMBER > 0).mean() > 0.8 and not header)
    worded = bool((kinds == scan.WORD).any())
    if not (by_mash or _share_their_names(grid, body, worded)):
        return None
    names = grid.texts(cells[0]) if header else [""] * cells.shape[1]
    present = np.bitwise_or.reduce(grid.kinds[body], axis=0)
    numeric = [i for i in range(2, len(names)) if present[i] & scan.NUMBER]
    named = [i for i in numeric if _DISTANCE_HEADER.fullmatch(names[i])]
    if not numeric or not (worded or named or by_mash or reading.options.object):
        return None
    note_titles(grid, titles)
    reading.holds_distances |= by_mash or bool(named)
    columns = {names[i] or str(i + 1): i for i in numeric}
    likely = [name for name, i in columns.items() if i in (named or numeric)]
    name = chosen_object(reading, columns) or likely[0]
    pairs = body[:, [0, 1, columns[name]]]
    if len(likely) > 1 and not (by_mash or reading.options.object):
        with held_warnings(), suppress(ProxikitError):  # Only to tell pairs from a table of data.
            reading.holds_distances |= bool(len(_pair_rows(grid, pairs)))
        keys = " or ".join(f"`object: {advice.in_yaml(name)}`" for name in likely[:8])
        raise reading.error(f"several columns could hold the distances. Choose one, with {keys}.")
    reading.notes.append(f"Column {name!r} was read as the distances.")
    return _pair_rows(grid, pairs)


def _share_their_names(grid: Grid, body: Ints, worded: bool) -> bool:
    first, second = set(grid.texts(body[:, 0])), set(grid.texts(body[:, 1]))
    size = len(first | second)
    shared = len(first ^ second) <= 2 or (worded and len(body) == size * (size - 1) // 2)
    return shared and 2 < size <= len(body) <= size**2 and (worded or len(body) > body.shape[1])


def _pairs(grid: Grid, cells: Ints) -> Dist:
    header = grid.reading.options.header
    if header is None:
        header = cells.shape[1] == 4 or grid.kinds[cells[0, -1]] == scan.WORD
    return _pair_rows(grid, cells[int(header) :, -3:])


def _pair_rows(grid: Grid, cells: Ints) -> Dist:
    """Read cells of shape (pairs, 3): from, to and distance."""
    if not len(cells):
        raise grid.reading.error("it has no distances in it.")
    if (unnamed := (grid.kinds[cells[:, :2]] == scan.EMPTY).any(axis=1)).any():
        line = grid.line(cells[unnamed.argmax()].max())
        raise grid.reading.error(
            "this row names no pair. Complete it, or leave it out with "
            f"{advice.skip_rows(grid.reading, line)}.",
            f"row {line}",
        )
    values = _values(grid, cells[:, 2:])[:, 0]
    first, second = grid.texts(cells[:, 0]), grid.texts(cells[:, 1])
    return from_pairs(first, second, values, lambda i: grid.line(cells[i, 0]), grid.reading)


def _values(grid: Grid, cells: Ints) -> Floats:
    grid.require_results(cells)
    if (words := words_in(grid, cells)).any():
        cell = cells[words][0]
        raise grid.error(
            cell,
            None,
            "is not a number. Correct it, give "
            f"{advice.mark_missing(grid.reading, grid.text(cell)[:60])} if it means missing, or "
            f"{advice.skip_rows(grid.reading, grid.line(cell))} if the row is no part of the "
            "distances.",
        )
    return numbers(grid, cells, [None] * cells.shape[1])[0]


def _matrix(grid: Grid, cells: Ints) -> Dist:
    header, labelled = margins(grid, cells)
    body = cells[int(header) :]
    columns = grid.texts(cells[0][grid.kinds[cells[0]] != scan.EMPTY]) if header else None
    rows = grid.texts(body[:, 0]) if labelled else None
    if labelled and (empty := grid.kinds[body[:, 0]] == scan.EMPTY).any():
        where = grid.place(body[empty.argmax(), 0])
        raise grid.reading.error("this row has no label. Give it one.", where)
    grid.reading.facts.update(header=header, row_names=1 if labelled else None)
    named = rows is not None and rows[:1] == ["0"] and grid.is_text(body[0, 0])
    body = body[:, int(labelled) :]
    _refuse_ragged(grid, body)
    return from_matrix(_values(grid, body), rows, columns, grid.reading, named=named)


def _refuse_ragged(grid: Grid, body: Ints) -> None:
    """Refuse rows that neither are equally long nor grow or shrink by one, as a triangle's do."""
    lengths = (body >= 0).sum(axis=1)
    if len(lengths) < 3 or (grid.kinds[body[body >= 0]] == scan.EMPTY).any():
        return  # With empty cells for padding, a row's length says nothing.
    # Of the three shapes, take the one that most rows fit.
    steps = np.arange(len(lengths))
    shapes = [np.full(len(lengths), np.bincount(lengths).argmax())]
    shapes += [order + extra for order in (steps, steps[::-1]) for extra in (0, 1)]
    wanted = max(shapes, key=lambda shape: (shape == lengths).sum())
    if (wrong := np.flatnonzero(wanted != lengths)).size:
        row = wrong[lengths[wrong].argmax()]
        raise grid.reading.error(
            f"the rows are ragged: this one has {lengths[row]} distances, where {wanted[row]} "
            "would fit the others. Correct it, with NA for what is unknown.",
            f"row {grid.line(body[row, 0])}" if lengths[row] else "a row with only a label",
        )
