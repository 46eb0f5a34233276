"""Turn a table in a grid into a frame: its labels, the chosen columns, and their types."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from proxikit._base.errors import listing
from proxikit._base.typing import Ints
from proxikit.io import _scan as scan
from proxikit.io._columns import (
    looks_numeric,
    read_measurements,
    read_without_unit,
    refuse_stray,
    text_column,
)
from proxikit.io._dtypes import TEXT
from proxikit.io._grid import Grid
from proxikit.io._labels import (
    NO_NAME,
    counts_up,
    label_column,
    numbered,
    require_distinct_cells,
    row_labels,
    row_numbers,
)
from proxikit.io._layout import Layout
from proxikit.io._numbers import numbers
from proxikit.io._shape import selection, wanted_types, with_types


def layout_frame(layout: Layout) -> pd.DataFrame:
    grid, header, body = layout.grid, layout.header, layout.body
    reading, options = grid.reading, grid.reading.options
    names = None if header is None else _names(grid, header)
    position = label_column(layout, names)
    index, corner = None, None
    if position is not None:
        others = np.arange(body.shape[1]) != position
        labels, body = body[:, position], body[:, 1:] if position == 0 else body[:, others]
        if header is not None and names is not None:
            corner, header = names.pop(position), header[others]
            corner = None if NO_NAME.fullmatch(corner) else corner
        reading.facts["row_names"] = corner or position + 1
        grid.require_results(labels)
        index = row_labels(layout, labels, corner)
    in_the_file = row_numbers(layout, labelled=position is not None or options.transpose)
    blank = [] if header is None else np.flatnonzero(grid.kinds[header] == scan.EMPTY).tolist()
    unnamed = {i: f"V{i + 1}" for i in blank}
    names = names and [unnamed.get(i, name) for i, name in enumerate(names)]

    with reading.naming_the_file():
        shown = names or numbered(body.shape[1])
        turned = (index or numbered(len(body))) if options.transpose else None
        rows, kept = selection(shown, turned, options.columns, options.exclude)
    if options.transpose and header is not None:
        kept = _without_annotations(layout, header, kept)
    if not np.array_equal(kept, np.arange(body.shape[1])):
        body, names = body[:, kept], [shown[i] for i in kept]
    declared = {}
    if header is not None and names:
        remedy = "Rename one, or `exclude` it by position."
        if not (grid.kinds[body[0]] & scan.NUMBER).any():
            remedy = "If this row is data, give `header: false`. Otherwise r" + remedy[1:]
        grid.require_results(header[kept])
        require_distinct_cells(grid, header[kept], names, remedy)
        if layout.types and not options.transpose:
            cells = enumerate(header[kept].tolist())
            declared = {i: layout.types[cell] for i, cell in cells if cell in layout.types}
    if used := [name for i, name in unnamed.items() if i in kept]:
        reading.warn(f"Some columns have no name, and were called {listing(used)}.")
    if turned is not None:
        if not np.array_equal(rows, np.arange(len(body))):
            body, index = body[rows], [turned[i] for i in rows]
        body, names, index, corner = body.T, index, names, None
    grid.require_results(body)
    frame = _typed(grid, body, names or numbered(body.shape[1]), declared)
    if names is None or counts_up(names, 1):
        frame.columns = pd.RangeIndex(frame.shape[1])
    if index is not None and (corner or not counts_up(index, 1)):
        frame.index = pd.Index(index, dtype=TEXT, name=corner)
    elif in_the_file is not None:
        frame.index = pd.Index(in_the_file)
    return frame


def _names(grid: Grid, header: Ints) -> list[str]:
    names = grid.texts(header)
    if grid.comments(header[:1])[0]:  # As NumPy writes a header.
        names[0] = names[0].removeprefix("# ")
    return names


def _without_annotations(layout: Layout, header: Ints, kept: Ints) -> Ints:
    described = np.isin(header[kept], layout.annotations)
    if described.all():
        raise layout.grid.reading.error("it has only annotations, so no objects to `transpose`.")
    if described.any():
        names = listing(layout.grid.texts(header[kept[described]]))
        layout.grid.reading.notes.append(f"These annotations were left out: {names}.")
    return kept[~described]


def _typed(grid: Grid, body: Ints, names: list[str], declared: Mapping[int, str]) -> pd.DataFrame:
    """Return the columns, each with the type that it is given, is declared to have, or has."""
    with grid.reading.naming_the_file():
        given = wanted_types(grid.reading.options.types, names)
    types = {**declared, **given}
    is_text = np.bitwise_or.reduce(grid.kinds[body], axis=0) & scan.WORD > 0
    for position in np.flatnonzero(is_text).tolist():
        wanted, cells = types.get(position), body[:, position]
        if given.get(position) in ("numeric", "integer") and read_without_unit(grid, cells):
            is_text[position] = False
        elif wanted in ("numeric", "integer") or (wanted is None and looks_numeric(grid, cells)):
            refuse_stray(grid, body, position, names[position])
        elif wanted is None:
            is_text[position] = not read_measurements(grid, cells, names[position])
    for position, wanted in types.items():
        is_text[position] |= wanted not in ("numeric", "integer", "logical")

    numeric = np.flatnonzero(~is_text)
    cells = body[:, numeric] if is_text.any() else body
    values, whole = numbers(grid, cells, [names[position] for position in numeric])
    parts = [pd.DataFrame(values[:, ~whole] if whole.any() else values, columns=numeric[~whole])]
    if whole.any():
        parts.append(pd.DataFrame(values[:, whole].astype(np.int64), columns=numeric[whole]))
    if is_text.any():
        columns = {
            position: text_column(grid, body[:, position], names[position], position not in types)
            for position in np.flatnonzero(is_text)
        }
        parts.append(pd.DataFrame(columns))
    frame = parts[0] if len(parts) == 1 else pd.concat(parts, axis=1).sort_index(axis=1)
    with grid.reading.naming_the_file():
        return with_types(frame.set_axis(names, axis=1), types)
