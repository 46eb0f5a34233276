"""Choose a workbook's sheet, and put its cells in a grid."""

import datetime
import html
import re
import zipfile
from io import BytesIO
from itertools import chain
from typing import Any
from xml.etree import ElementTree

import numpy as np

from proxikit._base.errors import ProxikitError, listing, suggestion
from proxikit.io import _advice as advice
from proxikit.io import _scan as scan
from proxikit.io._grid import Grid
from proxikit.io._options import Reading
from proxikit.io._unpack import MOST_UNPACKED, require_unpacked_size

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_BYTES_A_CELL = 32
_NOTES = re.compile(
    r"^(notes?|info(rmation)?|about|key|contents|(change)?log)$"
    r"|read.?me|legend|code.?book|dictionary|description|instruction",
    re.IGNORECASE,
)
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
# The library reads an error, and a formula that was never calculated, as an empty cell.
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*"str")[^>]*><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)


def sheet_grid(data: bytes, reading: Reading) -> Grid:
    from python_calamine import CalamineWorkbook

    old = data.startswith(XLS_SIGNATURE)
    reading.facts["format"] = "xls" if old else "xlsx"
    try:
        sources = {} if old else _sheet_sources(data, reading)
        name, rows = _choose(CalamineWorkbook.from_filelike(BytesIO(data)), sources, reading)
    except (ProxikitError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the library is no Exception.
        raise reading.error(
            f"it cannot be opened as an Excel workbook ({error}). Save it again as .xlsx or CSV, "
            "without a password."
        ) from None
    reading.facts["sheet"] = name
    source = sources.get(name, b"")
    formulas = [(column, row, b"=" + text) for column, row, text in _UNCALCULATED.findall(source)]
    for column, row, text in _ERROR.findall(source) + formulas:
        rows += [[] for _ in range(int(row) - len(rows))]
        cells = rows[int(row) - 1]
        cells += [""] * (_column_number(column) - len(cells))
        cells[_column_number(column) - 1] = html.unescape(text.decode(errors="replace"))
    grid = _grid(rows, reading)
    grid.formulas = [
        (int(row) - 1) * grid.counts[0] + _column_number(column) - 1 for column, row, _ in formulas
    ]
    return grid


def _sheet_sources(data: bytes, reading: Reading) -> dict[str, bytes]:
    """Return each sheet's XML by its name."""
    archive = zipfile.ZipFile(BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        raise reading.error("it is not an .xlsx workbook. Save it as .xlsx or CSV.")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sources = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        sources[sheet.attrib["name"]] = archive.read(
            target[1:] if target.startswith("/") else f"xl/{target}"
        )
    return sources


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _rows(book: Any, name: str, source: bytes, reading: Reading) -> list[list[Any]]:
    # One value in the far corner would have the library allocate the whole sheet.
    columns, height, lowest = {}, 0, b""
    for found in _ADDRESS.finditer(source):
        if found[1] and source[found.end() : source.find(b">", found.end())][-1:] != b"/":
            columns[found[1][:8]] = address = found[1][:8] + found[2][:12]
            if int(found[2][:12]) >= height:
                height, lowest = int(found[2][:12]), address
    last = max(columns, key=_column_number, default=b"")
    size = _BYTES_A_CELL * _column_number(last) * height
    if size > MOST_UNPACKED:
        corners = " and ".join(dict.fromkeys(cell.decode() for cell in (lowest, columns[last])))
        raise reading.error(
            f"sheet {name!r} reaches to the cell {corners}, and so unpacks to more than "
            f"{MOST_UNPACKED / 2**20:,.0f} MiB. Delete that cell if it is a stray. If the table "
            "really is that large, save it as CSV."
        )
    require_unpacked_size(size, reading.path)
    return book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def _choose(book: Any, sources: dict[str, bytes], reading: Reading) -> tuple[str, list[list[Any]]]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    names, wanted = book.sheet_names, reading.options.sheet
    if wanted is not None:
        in_range = isinstance(wanted, int) and wanted <= len(names)
        name = names[int(wanted) - 1] if in_range else str(wanted)
        if name not in names:
            raise reading.error(f"there is no `sheet` {wanted!r}. {suggestion(wanted, names)}")
        return name, _rows(book, name, sources.get(name, b""), reading)
    sheets = {
        sheet.name: _rows(book, sheet.name, sources.get(sheet.name, b""), reading)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    }
    name, *rivals = _sheets_of_data(sheets, reading.options.named_columns())
    if rivals:
        raise reading.error(
            f"the sheets {listing([name, *rivals])} each hold a table. Choose one, as with "
            f"`sheet: {advice.in_yaml(name)}` or `sheet: {advice.in_yaml(rivals[0])}`."
        )
    if len(names) > 1:
        reading.notes.append(f"Of the sheets {listing(names)}, {name!r} looked most like a table.")
    return name, sheets[name]


def _sheets_of_data(sheets: dict[str, list[list[Any]]], columns: set[str]) -> list[str]:
    """Return the sheets that could be meant: those most like a table, and any larger table."""
    tops = {
        name: [cells for row in rows[:500] if (cells := [cell for cell in row if cell != ""])]
        for name, rows in sheets.items()
    }
    ranks = {name: _likeness_to_a_table(rows) for name, rows in tops.items()}
    names = [name for name in sheets if ranks[name] > 1] or [max(ranks, key=ranks.__getitem__)]
    if columns and len(names) > 1:
        names = [n for n in names if columns <= set(map(_text, chain(*tops[n])))] or names
    names = [name for name in names if not _NOTES.search(name)] or names
    best, sizes = max(names, key=ranks.__getitem__), {n: sum(map(len, tops[n])) for n in names}
    return [name for name in names if ranks[name] == ranks[best] or sizes[name] > sizes[best]]


def _likeness_to_a_table(rows: list[list[Any]]) -> int:
    wide = sum(len(cells) > 1 for cells in rows)
    numeric = sum(any(type(cell) in (int, float) for cell in cells) for cells in rows)
    details = all(len(cells) <= 2 and isinstance(cells[0], str) for cells in rows)  # `Version, 2`
    return bool(rows) + (wide > 1) + (2 - details) * (numeric > 1 and 2 * numeric >= wide)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell).upper() if isinstance(cell, bool) else str(cell).strip()


def _grid(rows: list[list[Any]], reading: Reading) -> Grid:
    width = max(map(len, rows), default=0)
    cells = [cell for row in rows for cell in row + [""] * (width - len(row))] + [""]
    texts = [_text(cell).encode(errors="replace") for cell in cells]
    ends = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    positions = np.arange(len(rows) + 1)
    unquoted = np.zeros(len(cells), bool)
    grid = Grid(b"".join(texts), ends, unquoted, positions * width, positions[1:], reading)
    stored = np.array([isinstance(cell, float) for cell in cells])
    grid.kinds[stored & (grid.kinds & (scan.POINT | scan.UNSURE_POINT) > 0)] = scan.EXACT
    return grid
