"""The one way into every file: recognise its format, read it, and say how it was read."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from proxikit._base import checks
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit.io._bulk import bulk_table
from proxikit.io._delimited import text_grid
from proxikit.io._describe import describe
from proxikit.io._diagnosis import real_cause
from proxikit.io._distances import grid_distances, stored_distances
from proxikit.io._formats.recognise import binary_content, declared_content
from proxikit.io._grid import Grid
from proxikit.io._layout import Layout, find_table
from proxikit.io._options import Content, Distances, Options, Reading
from proxikit.io._shape import shape_table
from proxikit.io._stored import stored_table
from proxikit.io._suspects import warn_of_empty_parts, with_identifiers_as_names
from proxikit.io._table import layout_frame
from proxikit.io._text import read_text
from proxikit.io._unpack import file_bytes

__all__ = ["describe", "looks_like_distances", "read", "shape_table"]

_FACTS = ("format", "compression", "encoding", "sep", "decimal", "skip", "sheet", "row_names")


def read(path: Any, kind: str = "table", **given: Any) -> tuple[Any, dict[str, Any]]:
    """Return a file's frame or distances, and an account of the reading that is ready for JSON."""
    reading = Reading(as_path(path), Options.checked(given))
    reading.wants_distances = checks.option(kind, "`kind`", ("table", "distances")) == "distances"
    if reading.wants_distances:
        reading.options.refuse("columns exclude types transpose", "distances")
        if reading.options.row_names not in (None, True, False):
            raise ProxikitError("For distances, `row_names` is true (the first column) or false.")
    data = _read(reading)
    if isinstance(data, pd.DataFrame):
        data = with_identifiers_as_names(data, reading)
        warn_of_empty_parts(data, reading)
    return data, dict.fromkeys(_FACTS) | reading.facts | describe(data) | {"notes": reading.notes}


def looks_like_distances(path: Any, **given: Any) -> bool:
    """Tell whether a file has the form of distances, even if faulty ones, and not of a table."""
    reading = Reading(as_path(path), Options.checked(given), wants_distances=True)
    with held_warnings():
        try:
            found = _read(reading)
        except ProxikitError:
            return reading.holds_distances
    # A column of 3 or 6 numbers would pass for a condensed vector.
    plausible = len(found) > 2 and reading.facts["layout"] != "condensed vector"
    return plausible or reading.holds_distances


def as_path(path: Any) -> Path:
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(name, str) or not name or "\0" in name:
        raise ProxikitError(f"path must name a file, but is {path!r:.60}.")
    if name.startswith(("http://", "https://", "ftp://")):
        raise ProxikitError(f"{name} is an address, not a file. Download it first.")
    return Path(os.path.expanduser(name))


def _read(reading: Reading) -> pd.DataFrame | Distances:
    """Read the file by what its first bytes say that it is. Only if they say nothing, guess."""
    data, reading.facts["compression"] = file_bytes(reading.path)
    if not data:
        raise reading.error("the file is empty.")
    content = binary_content(data, reading)
    if isinstance(content, Grid):
        return _guessed(content, reading)
    if content is not None:
        return _declared(content, reading)
    text = read_text(data, reading)
    if (declared := declared_content(text, reading)) is not None:
        return _declared(declared, reading)
    reading.options.refuse("sheet", f"{reading.path}, a text file")
    return _guessed(text, reading)


def _declared(content: Content | Layout, reading: Reading) -> pd.DataFrame | Distances:
    if isinstance(content, Layout):
        frame = layout_frame(content)
        return stored_distances(frame, reading) if reading.wants_distances else frame
    if reading.wants_distances:
        return stored_distances(content, reading)
    return stored_table(content, reading)


def _guessed(source: bytes | Grid, reading: Reading) -> pd.DataFrame | Distances:
    """Find the layout of a sheet, or of text in no particular format."""
    distances = reading.wants_distances
    if not distances:
        reading.options.refuse("object", f"the table in {reading.path}")
    try:
        if isinstance(source, Grid):
            grid = source
        elif not distances and (frame := bulk_table(source, reading)) is not None:
            return frame
        else:
            grid = text_grid(source, reading, triangular=distances)
        grid.mark_missing()
        return grid_distances(grid) if distances else layout_frame(find_table(grid))
    except ProxikitError as error:
        raise reading.likelier_fault or real_cause(error, source, reading) from None
