"""Find what names a table's rows: a column of labels, or else their numbers in the file."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from proxikit._base.errors import listing
from proxikit._base.typing import Ints
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._columns import TRUTHS, looks_numeric
from proxikit.io._grid import Grid
from proxikit.io._header import ID_HEADER, LABEL_HEADER, in_order
from proxikit.io._layout import Layout
from proxikit.io._options import Options, as_list
from proxikit.io._shape import label_position

NO_NAME = re.compile(r"|Unnamed: 0|\.\.\.1")  # As pandas and readr save an empty corner again.
# What stands above the positions of a spectrum.
_AXIS_HEADER = re.compile(
    r"(row )?(m/?z|mass|ppm|wave ?(length|number)s?|nm|cm-1|(raman|chemical) shift)(\W.*)?",
    re.IGNORECASE,
)


def numbered(size: int, first: int = 1) -> list[str]:
    return list(map(str, range(first, first + size)))


def counts_up(texts: list[str], first: int) -> bool:
    return texts[0] == str(first) and texts == numbered(len(texts), first)


def label_column(layout: Layout, names: list[str] | None) -> int | None:
    """Return the column that names the rows, if there is one."""
    grid, body, reading = layout.grid, layout.body, layout.grid.reading
    options, name = reading.options, names[0] if names else None
    if options.row_names is False:
        return None
    if options.row_names is not None:
        with reading.naming_the_file():
            return label_position(options.row_names, names or numbered(body.shape[1]))
    if body.shape[1] == 1:
        return None
    if name is not None and NO_NAME.fullmatch(name):
        return 0
    if name in [entry for entry in _kept_entries(options) if isinstance(entry, str)]:
        return None
    excluded = name in [entry for entry in as_list(options.exclude) if isinstance(entry, str)]
    if layout.labelled:
        return None if excluded else 0
    if (grid.kinds[body[:, 0]] == scan.WORD).any():
        return 0 if not excluded and _words_are_labels(grid, body, name) else None
    return 0 if not excluded and _numbers_are_labels(grid, body, names) else None


def _kept_entries(options: Options) -> list[object]:
    """Return the names and positions by which the keys ask for columns as data."""
    typed = list(options.types) if isinstance(options.types, Mapping) else []
    return typed + ([] if options.columns is None else as_list(options.columns))


def _words_are_labels(grid: Grid, body: Ints, name: str | None) -> bool:
    cells, announced = body[:, 0], bool(LABEL_HEADER.fullmatch(name or ""))
    texts = grid.texts(cells)
    distinct = len(set(texts) - {""})
    if not announced and (looks_numeric(grid, cells) or set(map(str.lower, texts)) <= TRUTHS):
        return False
    # Text that is nearly all distinct is labels with a slip in them, not a category.
    if distinct > 0.8 * len(texts) or (announced and 2 * distinct > len(texts)):
        return True
    if 2 * distinct > len(texts) > 3 and not (grid.kinds[body[0, 1:]] == scan.WORD).any():
        grid.reading.warn(
            f"Column {name or 1!r} has duplicate or empty cells, so it was read as data and not "
            "as row labels. Confirm that with `row_names: false`."
        )
    return False


def _numbers_are_labels(grid: Grid, body: Ints, names: list[str] | None) -> bool:
    reading, options, cells = grid.reading, grid.reading.options, body[:, 0]
    name, whole = names[0] if names else "", (grid.kinds[cells] == scan.WHOLE).all()
    announced = bool(LABEL_HEADER.fullmatch(name))
    if not (whole or announced or options.transpose) or (grid.kinds[cells] & scan.ABSENT).any():
        return False
    texts = grid.texts(cells)
    if len(set(texts)) < len(texts):
        return False
    # 007 is a code, and so is a number too long for a double.
    if whole and any(len(text) > 15 or (len(text) > 1 and text[0] == "0") for text in texts):
        return True
    alike_as_numbers = announced and len(np.unique(grid.values[cells])) < len(cells)  # 7.1, 7.10
    names_variables = options.transpose and (announced or _AXIS_HEADER.fullmatch(name))
    sure = bool(ID_HEADER.fullmatch(name) or alike_as_numbers or names_variables)
    # Whoever gives positions has counted this column, so it must go on counting.
    entries = _kept_entries(options) + ([] if options.exclude is None else as_list(options.exclude))
    by_position = any(not (isinstance(e, str) and e in (names or ())) for e in entries)
    if sure and not by_position:
        return True
    unsettled = options.columns is None and 1 not in as_list(options.exclude)
    if options.transpose and unsettled and (sure or _is_unlike_the_rest(grid, body, names)):
        raise reading.error(
            f"column {name or 1!r} could be an object, or the names of the variables. Give "
            f"`row_names: {advice.in_yaml(name or 1)}` if it names them, or `row_names: false`."
        )
    return False


def _is_unlike_the_rest(grid: Grid, body: Ints, names: list[str] | None) -> bool:
    """Tell whether the first column alone is sorted, whole, far larger, or named differently."""
    if len(body) < 3 or body.shape[1] < 3:
        return False
    values, whole = grid.values[body[:, :20]], (grid.kinds[body[:, :20]] == scan.WHOLE).all(axis=0)
    stems = [re.sub(r"[\d\W_]+", "", name) for name in names or ()]
    return bool(
        (len(body) > 3 and in_order(values[:, 0]) and not any(map(in_order, values.T[1:])))
        or (whole[0] and not whole[1:].any())
        or values[:, 0].min() > 10 * np.abs(np.nan_to_num(values[:, 1:])).max()
        or (len(stems) > 3 and stems.count(stems[0]) == 1 and len(set(stems)) < len(stems) / 2 + 1)
    )


def row_labels(layout: Layout, cells: Ints, name: str | None) -> list[str] | None:
    """Return the labels in a column, or None if they only number the rows."""
    grid, remedy = layout.grid, "Correct it, or give `row_names: false` if this column is data."
    if (empty := grid.kinds[cells] == scan.EMPTY).any():
        where = grid.place(cells[empty.argmax()], name)
        raise grid.reading.error(f"this row has no label. {remedy}", where)
    labels = grid.texts(cells)
    require_distinct_cells(grid, cells, labels, remedy)
    if "NA" in labels:
        grid.reading.notes.append("The row label NA was read as text, not as missing.")
    # R numbers unlabelled rows from 1, and pandas from 0 but without quotes.
    by_pandas = counts_up(labels, 0) and layout.header is not None and not grid.is_text(cells[0])
    return None if name is None and (by_pandas or counts_up(labels, 1)) else labels


def require_distinct_cells(grid: Grid, cells: Ints, labels: list[str], remedy: str) -> None:
    if len(set(labels)) < len(labels):
        second = int(pd.Index(labels).duplicated().argmax())
        first = grid.place(cells[labels.index(labels[second])])
        raise grid.error(cells[second], None, f"is a duplicate of the label in {first}. {remedy}")


def row_numbers(layout: Layout, labelled: bool) -> Ints | None:
    """Report rows of empty cells, and number the others as the file does if any are left out."""
    grid, reading, rows = layout.grid, layout.grid.reading, layout.grid.rows_of(layout.body[:, 0])
    first = rows[0] if layout.header is None else grid.rows_of(layout.header.max()) + 1
    if rows[-1] - first < len(rows):
        return None
    others = np.setdiff1d(np.arange(first, rows[-1]), rows)
    kinds, counts = grid.row_kinds()[others], grid.counts[others]
    skipped, width = grid.skipped()[others], layout.body.shape[1]
    # An empty line is no row, unless the table has one column and is not double-spaced.
    empty = (kinds == scan.EMPTY) & (counts > (width > 1 or len(others) >= len(rows) - 1))
    # Of the rows that `skip` names, units, notes and repeated headers were never objects.
    if np.bitwise_or.reduce(grid.row_kinds()[rows]) & scan.NUMBER:
        objects = skipped & (kinds & scan.NUMBER > 0)
    else:
        objects = skipped & (counts >= width) & (kinds != scan.EMPTY)
    if lines := grid.lines[others[empty & ~skipped]].tolist():
        report = f"These rows are empty and were left out: {listing(lines)}."
        if labelled:
            reading.notes.append(report)
        else:
            reading.warn(
                f"{report} They still count, so the others keep their numbers as labels. "
                f"{advice.skip_rows(reading, *lines)} confirms that."
            )
    absent = others[empty | objects]
    if labelled or not absent.size:
        return None
    return np.arange(1, len(rows) + 1) + np.searchsorted(absent, rows)
