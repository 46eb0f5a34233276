"""Parquet and .npy files, whose columns have types of their own."""

import math
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from proxikit._base.errors import ProxikitError
from proxikit.io._dtypes import dates_as_text
from proxikit.io._options import Reading
from proxikit.io._unpack import require_unpacked_size

NPY_SIGNATURE = b"\x93NUMPY"


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:64])


def read_npy(data: bytes, reading: Reading) -> pd.DataFrame:
    stream = BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, _, dtype = header(stream)
        if dtype.hasobject:
            raise ValueError("it holds pickled objects, which could run code")
        if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
            raise ValueError("it is shorter than its header says")
        array = np.load(BytesIO(data), allow_pickle=False)
        parts = [array.dtype[name] for name in array.dtype.names or ()] or [array.dtype]
        if array.ndim not in (1, 2) or any(part.kind not in "biufUS" for part in parts):
            raise ValueError(f"it holds {array.dtype} in {array.ndim} dimensions")
        frame = pd.DataFrame(array.astype(array.dtype.newbyteorder("=")))
        return frame.map(_decoded) if any(part.kind == "S" for part in parts) else frame
    except Exception as error:  # NumPy's header parser fails in many ways.
        raise reading.error(f"{error}. Save a 2-D array of numbers with numpy.save.") from None


def _decoded(value: Any) -> Any:
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def read_parquet(data: bytes, reading: Reading) -> pd.DataFrame:
    from pyarrow.parquet import ParquetFile

    # Arrow's threads let go of a buffer late. If Python owns it and is exiting by then, it aborts.
    buffer = pa.allocate_buffer(len(data))
    memoryview(buffer).cast("B")[:] = data
    try:
        file = ParquetFile(pa.BufferReader(buffer))
        groups = [file.metadata.row_group(i) for i in range(file.metadata.num_row_groups)]
        values = 8 * file.metadata.num_rows * file.metadata.num_columns
        size = max(values, sum(group.total_byte_size for group in groups))
        require_unpacked_size(size, reading.path)
        for column in file.schema_arrow:
            if pa.types.is_nested(column.type):
                raise reading.error(f"column {column.name!r} holds lists. Save it without them.")
        require_unpacked_size(values + _text_size(buffer, file), reading.path)
        table = file.read()
        frame = table.to_pandas()
    except ProxikitError:
        raise
    except Exception as error:
        raise reading.error(f"it cannot be read as Parquet ({error}). Save it again.") from None
    for position, (name, column) in enumerate(frame.items()):
        if column.dtype == object or column.dtype.kind in "mM":
            stored = table.schema.field(position).type
            wanted = {"bool": "boolean", "null": float}.get(str(stored))
            wanted = float if pa.types.is_decimal(stored) else wanted
            frame[name] = column.astype(wanted) if wanted else dates_as_text(column)
    if isinstance(frame.index, pd.MultiIndex):
        frame = frame.reset_index(allow_duplicates=True)
    return frame


def _text_size(buffer: pa.Buffer, file: Any) -> int:
    """Measure the text without expanding it: Parquet stores a repeated value once."""
    from pyarrow.parquet import ParquetFile

    names = [column.path for column in file.schema if column.physical_type == "BYTE_ARRAY"]
    coded = ParquetFile(pa.BufferReader(buffer), read_dictionary=names).read(names)
    return sum(
        pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
        for column in coded.columns
        for chunk in column.chunks
        if pa.types.is_dictionary(chunk.type)
    )
