"""Choose the reader of a file by its first bytes, whatever its name."""

import re
from collections.abc import Callable
from typing import NamedTuple

from proxikit._base.memory import require_memory
from proxikit.io._formats import (
    anndata,
    arff,
    arrays,
    gct,
    geo,
    mega,
    phylip,
    plink,
    qiime,
    surveys,
)
from proxikit.io._formats.r_files import is_r_file, read_r_file
from proxikit.io._formats.workbook import XLS_SIGNATURE, sheet_grid
from proxikit.io._grid import Grid
from proxikit.io._layout import Layout
from proxikit.io._options import WHITESPACE, Content, Reading

_TEXT_KEYS = "sep decimal encoding skip header"
_HEAD_BYTES = 2**18


class _TextFormat(NamedTuple):
    name: str
    signature: re.Pattern[bytes]
    read: Callable[[list[bytes], Reading], Content | Layout]
    sep: str
    #: The keys that can have no effect on it.
    refused: str


_TEXT_FORMATS = (
    _TextFormat("MEGA", mega.SIGNATURE, mega.read_mega, WHITESPACE, "sheet object decimal"),
    _TextFormat("ARFF", arff.SIGNATURE, arff.read_arff, ",", "sheet object decimal"),
    _TextFormat("GEO series matrix", geo.MATRIX_SIGNATURE, geo.read_series_matrix, "\t", "sheet"),
    _TextFormat("GEO SOFT", geo.SOFT_SIGNATURE, geo.read_soft, "\t", "sheet"),
    _TextFormat("GCT", gct.SIGNATURE, gct.read_gct, "\t", "sheet"),
    _TextFormat("QIIME 2 metadata", qiime.SIGNATURE, qiime.read_metadata, "\t", "sheet object"),
)


def binary_content(data: bytes, reading: Reading) -> Content | Grid | None:
    """Read a file in one of the binary formats, or return None."""
    path, options, facts = reading.path, reading.options, reading.facts
    if is_r_file(data, path):
        options.refuse(f"{_TEXT_KEYS} sheet", f"{path}, a file of R's")
        content, name = read_r_file(data, path, options.object, lists=reading.wants_distances)
        facts.update(format="R", object=name or None)
        return content
    if data.startswith(arrays.NPY_SIGNATURE) or arrays.is_parquet(data):
        parquet = arrays.is_parquet(data)
        facts["format"] = "parquet" if parquet else "npy"
        options.refuse(f"{_TEXT_KEYS} sheet object", f"{path}, a binary file")
        return (arrays.read_parquet if parquet else arrays.read_npy)(data, reading)
    if data.startswith((b"PK\x03\x04", XLS_SIGNATURE)):
        options.refuse("sep encoding", f"{path}, a workbook")
        return sheet_grid(data, reading)
    if data.startswith(anndata.SIGNATURE):
        options.refuse(f"{_TEXT_KEYS} sheet", f"{path}, an HDF5 file")
        return anndata.read_h5ad(data, reading)
    if survey := surveys.survey_format(data):
        options.refuse(
            "sep decimal skip header sheet object", f"{path}, a file of {survey.program}"
        )
        return surveys.read_survey(data, survey, reading)
    return None


def declared_content(text: bytes, reading: Reading) -> Content | Layout | None:
    """Read UTF-8 text in a format that declares itself, or return None.

    A file counts as plain text if `skip` removes the declaration, or `sep` or `header` denies it.
    """
    options = reading.options
    head = b"\n".join(_lines(text[:_HEAD_BYTES], reading))
    for name, signature, read, sep, refused in _TEXT_FORMATS:
        if signature.match(head) and options.header is not False and options.sep in (None, sep):
            options.refuse(refused, f"{reading.path}, a file in the format {name}")
            require_memory(4 * len(text), f"Reading {reading.path}")
            content = read(_lines(text, reading), reading)
            reading.facts["format"] = name
            return content
    if options.sheet or options.object or options.header or options.decimal == ",":
        return None
    if options.row_names is None and (labels := plink.label_file(reading.path, head)):
        return plink.read_plink(_lines(text, reading), labels, reading)
    if options.row_names is False or options.sep not in (None, WHITESPACE, "\t"):
        return None
    # Skipping PHYLIP's count of objects changes nothing.
    if options.skip in (1, [1]) and phylip.SIGNATURE.match(text):
        return phylip.read_phylip(text.splitlines(), reading)
    if phylip.SIGNATURE.match(head):
        return phylip.read_phylip(_lines(text, reading), reading)
    return None


def _lines(text: bytes, reading: Reading) -> list[bytes]:
    """Return the lines, with those that `skip` names emptied so that the rest keep their place."""
    lines, skip = text.splitlines(), reading.options.skip or 0
    if text.startswith(b"```"):  # Copied with its Markdown fence.
        lines = [b"" if line.startswith(b"```") else line for line in lines]
    for number in skip if isinstance(skip, list) else range(1, min(skip, len(lines)) + 1):
        if number <= len(lines):
            lines[number - 1] = b""
    return lines
