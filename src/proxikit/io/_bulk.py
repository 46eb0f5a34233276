"""A short cut for long tables of numbers: decide on a few rows, and let Arrow parse the rest.

Anything unusual returns None, and the full reader then reads the file or words the message.
"""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.threads import thread_map
from proxikit._base.typing import Bools, Floats
from proxikit.io import _scan as scan
from proxikit.io._delimited import text_grid
from proxikit.io._dtypes import TEXT
from proxikit.io._grid import Grid, restored
from proxikit.io._layout import find_table
from proxikit.io._options import Reading
from proxikit.io._summaries import FOOT_ROWS, may_end_in_summaries
from proxikit.io._table import layout_frame

_Offsets: TypeAlias = NDArray[np.int32]
_LEAST_BYTES = 2**20
_BLOCK_BYTES = 2**20
_HEAD = re.compile(rb"(?:[^\n]{0,4000}\n){24}")
_LF, _CR, _QUOTE, _N, _A, _SMALL_E, _E, _POINT = b'\n\r"NAeE.'
_SWAPPED_MARKS = bytes.maketrans(b".,", b",.")


@dataclass
class _Trial(Reading):
    def warn(self, message: str) -> None:
        raise self.error(message)


def bulk_table(data: bytes, reading: Reading) -> pd.DataFrame | None:
    """Return the table in UTF-8 text, if it is long and has only plain numbers and labels."""
    options = reading.options
    shaped = (options.columns, options.exclude, options.types, options.na)
    if options.transpose or isinstance(options.skip, list) or any(k is not None for k in shaped):
        return None
    head = _HEAD.match(data)
    if len(data) < _LEAST_BYTES or not head:
        return None
    if data.endswith((b"\n\n", b"\n\r\n")):
        data = data.rstrip(b"\r\n")
    foot = len(data)
    for _ in range(FOOT_ROWS):
        foot = data.rfind(b"\n", 0, foot - 2) + 1
    trial = _Trial(reading.path, options)
    try:
        grid = text_grid(head[0] + data[max(foot, head.end()) :], trial, triangular=False)
        sample = layout_frame(find_table(grid))
    except ProxikitError:
        return None
    facts = trial.facts
    kinds = {dtype.kind for dtype in sample.dtypes}
    if not (
        facts["sep"] in (",", ";", "\t", "|")
        and facts["sep"] != facts["decimal"]
        and kinds <= {"f", "i"}
        and ("f" in kinds or facts["sep"] != ";")  # Or the decimal mark is still open.
        and (options.row_names is None or isinstance(options.row_names, bool))
    ):
        return None
    above = int(grid.lines[grid.filled_rows()[-len(sample)]]) - 1
    start = sum(map(len, head[0].splitlines(keepends=True)[:above]))
    frame = _frame(data, start, sample, trial)
    if frame is None or _leaves_points_open(data, start, frame, grid):
        return None
    reading.facts.update(facts)
    reading.notes += trial.notes
    return frame


def _leaves_points_open(data: bytes, start: int, frame: pd.DataFrame, sample: Grid) -> bool:
    """Look for a `1.200` beside a `950`, unless the sample has shown the decimal mark."""
    if sample.reading.options.decimal or (sample.kinds & (scan.POINT | scan.COMMA)).any():
        return False
    if data.find(b".", start) < 0 or not (numbers := frame.select_dtypes(float).count().sum()):
        return False
    return bool(np.count_nonzero(np.frombuffer(data, np.uint8)[start:] == _POINT) != numbers)


def _frame(data: bytes, start: int, sample: pd.DataFrame, trial: Reading) -> pd.DataFrame | None:
    """Parse the lines from `start` on as more of `sample`."""
    data = data if data.endswith(b"\n") else data + b"\n"
    whole = np.array([dtype.kind == "i" for dtype in sample.dtypes])
    edges = {data.index(b"\n", at) + 1 for at in range(start, len(data), _BLOCK_BYTES)[1:]}
    view = np.frombuffer(data, np.uint8)
    blocks = [view[a:b] for a, b in pairwise(sorted({start, *edges, len(data)}))]
    tops = np.cumsum([0, *(np.count_nonzero(block == _LF) for block in blocks)])
    size, width, labelled = int(tops[-1]), sample.shape[1], "row_names" in trial.facts
    require_memory(
        len(data) + 24 * size * width,
        f"Reading {trial.path}",
        "Save fewer rows or columns in a smaller file",
    )
    values, wholes = np.empty((size, width)), np.tile(whole, (len(blocks), 1))

    def parse(i: int) -> Any:
        return _parse(blocks[i], trial, values[tops[i] : tops[i + 1]], wholes[i])

    labels = thread_map(parse, range(len(blocks)))
    if any(block is None for block in labels) or _has_odd_rows(values):
        return None
    index = _index(pa.concat_arrays(labels), sample.index) if labelled else pd.RangeIndex(size)
    if index is None:
        return None
    frame = pd.DataFrame(values, index, sample.columns, copy=False)
    integers = sample.columns[wholes.all(axis=0)]
    return frame.astype(dict.fromkeys(integers, np.int64)) if len(integers) else frame


def _parse(block: Any, trial: Reading, values: Floats, whole: Bools) -> Any:
    """Fill `values` from a block of lines, and return their labels, or None if any is unusual.

    `whole` is cleared for the columns that are not all integers. Arrow's own CSV reader would do
    this too, but takes more than half as long again to find the cells.
    """
    labelled = int("row_names" in trial.facts)
    bounds = _cell_bounds(block, ord(trial.facts["sep"]), len(values), values.shape[1] + labelled)
    if bounds is None:
        return None
    starts, ends = (bounds[part].reshape(len(values), -1) for part in (np.s_[:-1:2], np.s_[1::2]))
    present = ends > starts
    if (block == _N).any() and (pairs := ends - starts == 2).any():
        present[pairs] = (block[starts[pairs]] != _N) | (block[starts[pairs] + 1] != _A)
    present[:, :labelled] = False
    text = block.tobytes().translate(_SWAPPED_MARKS) if trial.facts["decimal"] == "," else block
    try:
        values[:] = _converted(text, bounds, present)[:, labelled:]
    except pa.ArrowInvalid:
        return None
    given = present[:, labelled:]
    if not given.all():
        values[~given] = np.nan
    if np.count_nonzero(np.isfinite(values)) < np.count_nonzero(given):  # Such as nAn.
        return None
    if whole.any():
        fractional = (block == ord(trial.facts["decimal"])) | (block == _SMALL_E) | (block == _E)
        columns = np.searchsorted(bounds[1::2], np.flatnonzero(fractional)) % present.shape[1]
        whole[columns[columns >= labelled] - labelled] = False
        whole &= np.abs(values).max(axis=0) < 2**53
    return _labels(block, bounds, starts[:, 0], ends[:, 0]) if labelled else True


def _cell_bounds(block: Any, sep: int, rows: int, columns: int) -> _Offsets | None:
    """Return each cell's start and end in turn and then the block's end, unless it is ragged."""
    begins = np.ones(len(block) + 1, bool)
    np.equal(block, sep, out=begins[1:])
    begins[1:] |= block == _LF
    starts = np.flatnonzero(begins).astype("<i8", copy=False)
    line_ends = starts[columns::columns] - 1
    if len(starts) != rows * columns + 1 or (block[line_ends] != _LF).any() or len(block) >= 2**31:
        return None
    # Each 64-bit start s becomes the 32-bit pair (s - 1, s) in place: new arrays cost more.
    starts[1:] *= 2**32 + 1
    starts[1:] -= 1
    bounds = starts.view("<i4")[1:]
    bounds[2 * columns - 1 :: 2 * columns] -= block[line_ends - 1] == _CR
    return bounds


def _pieces(text: Any, bounds: _Offsets, valid: Bools | None) -> Any:
    """View the cells and the gaps between them, in turn, as an Arrow array."""
    bitmap = None if valid is None else pa.py_buffer(np.packbits(valid, bitorder="little"))
    buffers = [bitmap, pa.py_buffer(bounds), pa.py_buffer(text)]
    return pa.Array.from_buffers(pa.string(), len(bounds) - 1, buffers)


def _converted(text: Any, bounds: _Offsets, cells: Bools) -> Floats:
    """Have Arrow convert the marked cells, correctly rounded. The others' values mean nothing."""
    valid = np.zeros(2 * cells.size, bool)
    valid[::2] = cells.ravel()
    numbers = _pieces(text, bounds, valid).cast(pa.float64())
    return np.frombuffer(numbers.buffers()[1], count=len(valid))[::2].reshape(cells.shape)


def _labels(block: Any, bounds: _Offsets, starts: _Offsets, ends: _Offsets) -> Any:
    """Return the first cells without their quotes. `starts` and `ends` are views of `bounds`."""
    quoted = (block[starts] == _QUOTE) & (block[ends - 1] == _QUOTE) & (ends > starts + 1)
    starts += quoted
    ends -= quoted
    places = np.arange(0, len(bounds) - 1, (len(bounds) - 1) // len(starts))
    labels = _pieces(block, bounds, None).take(places)
    text = bytes(labels.buffers()[2] or b"")
    if (starts == ends).any() or any(mark in text for mark in (b'"', b"\\", b"\r")):
        return None
    return labels.cast(pa.large_string())


def _has_odd_rows(values: Floats) -> bool:
    """Look for an empty row, and for what may be rows of totals or means."""
    empty = np.isnan(values[np.isnan(values[:, 0])]).all(axis=1).any()
    return bool(empty or may_end_in_summaries(values))


def _index(labels: Any, sampled: pd.Index) -> pd.Index | None:
    first = labels[0].as_py()
    if sampled.name is None and first in ("0", "1"):
        counting = pa.array(np.arange(len(labels)) + int(first))
        if labels.equals(counting.cast(labels.type)):
            return pd.RangeIndex(len(labels))
    labels = restored(labels)
    if pc.min(pc.binary_length(labels)).as_py() == 0 or len(labels.unique()) < len(labels):
        return None
    return pd.Index(labels.to_pandas(), dtype=TEXT, name=sampled.name)
