"""Write labelled CSV that reads back exactly and does nothing in a spreadsheet."""

import re
from collections.abc import Iterator
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from proxikit._base.dist import Dist
from proxikit._base.files import whole_file
from proxikit._base.inputs import TableLike
from proxikit._base.labels import labels_of
from proxikit._data.containers import as_frame
from proxikit.io._grid import MISSING_TEXTS
from proxikit.io._inert import protect
from proxikit.io._labels import counts_up
from proxikit.io._reading import as_path

# A spreadsheet may split at any of these, and run what follows.
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|^#|^sep=')
_NEGATIVE = re.compile(r"-\d+(\.\d+)?")
_BLOCK_CELLS = 2**18
_WORTH_ARROW = 400


def write_table(table: TableLike | Dist, path: str | PathLike[str]) -> None:
    """Write a table or distances as CSV, with labels and at full precision.

    Unlabelled rows and columns are numbered from 1, and missing values are empty. Text that a
    spreadsheet would run, such as `=SUM(A1)`, gets a leading apostrophe, which `read_table` and
    `read_distances` remove.

    Parameters
    ----------
    table : DataFrame, Series, array or Dist
        A `Dist` is written as its full matrix.
    path : str or path
        The file to write, in UTF-8. One that exists is replaced once the new one is whole.

    See Also
    --------
    read_table, read_distances

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import Dist, io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "d.csv")
    ...     io.write_table(Dist([0.1], labels=["a", "=b"]), path)
    ...     print(path.read_text())
    ,a,'=b
    a,0.0,0.1
    '=b,0.1,0.0
    """
    target = as_path(path)
    # A result may have no rows, which `as_frame` refuses.
    frame = table.to_frame() if isinstance(table, pd.Series | Dist) else table
    frame = frame if isinstance(frame, pd.DataFrame) else as_frame(frame, "table")
    with whole_file(target) as file:
        file.writelines(block.encode(errors="replace") for block in _blocks(frame))


def _blocks(frame: pd.DataFrame) -> Iterator[str]:
    # An empty corner is what tells any reader that the first column holds labels.
    yield ",".join(["" if frame.shape[1] else '""', *_labels(frame.columns)]) + "\n"
    labels, dtypes = _labels(frame.index), set(frame.dtypes)
    if labels and counts_up(labels, 0):  # Without quotes they would pass for pandas' numbering.
        labels = [f'"{label}"' for label in labels]
    plain = len(dtypes) == 1 and all(isinstance(t, np.dtype) and t.kind in "iuf" for t in dtypes)
    values = frame.to_numpy(dtype=None if plain else object)
    step = _BLOCK_CELLS // max(frame.shape[1], 1) + 1
    for start in range(0, len(frame), step):
        block = values[start : start + step]
        if plain and block.size > _WORTH_ARROW:
            rows = _number_rows(block)
        else:
            rows = [",".join(map(_cell, row)) for row in block.tolist()]
        yield "".join(map("{},{}\n".format, labels[start : start + step], rows))


def _labels(axis: pd.Index) -> list[str]:
    labels = labels_of(axis)
    if labels is None:
        return list(map(str, range(1, len(axis) + 1)))
    return [_text(str(label)) for label in labels]


def _text(text: str) -> str:
    text = text if _NEGATIVE.fullmatch(text) else protect(text)
    if text in MISSING_TEXTS or _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _cell(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return repr(float(value)) if value == value else ""
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | np.integer):
        return str(value)
    return "" if value is None or value is pd.NA or value is pd.NaT else _text(str(value))


def _number_rows(block: np.ndarray) -> list[str]:
    """Format a block of numbers several times as fast as `repr` does."""
    real = block.dtype.kind == "f"
    flat = block.astype(float if real else block.dtype, order="C", copy=False).ravel()
    texts = pa.array(flat, from_pandas=True).cast(pa.string()).fill_null("")
    if real and (block == np.rint(block)).all(axis=0).any():  # Lest it come back as integers.
        texts = pc.replace_substring_regex(texts, r"^(-?\d+)$", r"\1.0")
    rows = pa.ListArray.from_arrays(np.arange(0, flat.size + 1, block.shape[1]), texts)
    return pc.binary_join(rows, ",").to_pylist()
