"""R's .rds, .rda and .RData files. `rdata` parses them, and this turns its tree into tables."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings, listing, suggestion, warn
from proxikit.io._dtypes import dates_as_text, text_array
from proxikit.io._options import Content, Stored
from proxikit.io._text import detect
from proxikit.io._unpack import require_unpacked_size

_WORKSPACE_SIGNATURES = tuple(b"RD%c%d\n" % (form, v) for form in b"XAB" for v in (2, 3))
_OBJECT_SIGNATURES = (b"X\n\0\0\0", b"B\n\2\0\0\0", b"B\n\3\0\0\0")
_LATIN1_FLAG, _UTF8_FLAG = 4, 8
_UNMARKED = (
    "Some text is not Unicode and does not state its `encoding`, so it was read as Windows-1252. "
    "To settle it, convert it in R with iconv, and save it again."
)


def is_r_file(data: bytes, path: Path) -> bool:
    as_text = data.startswith((b"A\n", b"A\r\n")) and path.suffix.lower() == ".rds"
    return as_text or data.startswith(_WORKSPACE_SIGNATURES + _OBJECT_SIGNATURES)


def read_r_file(data: bytes, path: Path, name: str | None, lists: bool) -> tuple[Content, str]:
    """Return the table called `name`, or else the only one, with its name.

    If `lists`, a list of square matrices of one size counts as one table.
    """
    with held_warnings() as doubts:
        found = _contents(data, path)
    for doubt in dict.fromkeys(doubts):
        warn(f"{path}: {doubt}")
    groups = {key: group for key, group in found.items() if lists and _is_group(group)}
    tables = {key: table for key, table in found.items() if not _is_group(table)}
    if not tables:
        raise ProxikitError(f"{path} holds no data frame, matrix or dist object.")
    if name is None:
        whole = (key for key, group in groups.items() if len(group) == len(tables))
        name = next(iter(tables) if len(tables) == 1 else whole, None)
    tables |= groups
    choices = [key for key in tables if key]
    if name is None:
        raise ProxikitError(f"{path} holds {listing(choices)}. Choose one with `object`.")
    if name not in tables:
        raise ProxikitError(f"`object`: {path} has no table {name!r}. {suggestion(name, choices)}")
    if isinstance(table := tables[name], ProxikitError):
        raise table
    return table, name


def _contents(data: bytes, path: Path) -> dict[str, Any]:
    """Return a file's frames, matrices, distances and lists of these, or why each is unusable.

    The members of a list are named `list$member`, or `list$2` if they have no names.
    """
    try:
        workspace = data.startswith(_WORKSPACE_SIGNATURES)
        root = _parse(data[len(_WORKSPACE_SIGNATURES[0]) :] if workspace else data, path)
        named = _pairs(root) if workspace else {"": root}
        return dict(table for name, node in named.items() for table in _tables(name, node, path))
    except ProxikitError:
        raise
    except Exception as error:  # The parser fails in many ways, assertions among them.
        raise ProxikitError(
            f"{path} is damaged, or holds something other than data "
            f"({type(error).__name__}: {error}). In R, save just the table with saveRDS."
        ) from None


def _is_group(content: Any) -> bool:
    return isinstance(content, list | dict)


def _parse(data: bytes, path: Path) -> Any:
    from rdata.parser import DEFAULT_ALTREP_MAP, parse_data

    expanded = 0.0

    def bounded(expand: Any) -> Any:  # R stores 1:1e9 in three numbers.
        def checked(state: Any) -> Any:
            nonlocal expanded
            expanded += 48 * state.value[0]
            require_unpacked_size(expanded, path)
            return expand(state)

        return checked

    sequences = {
        key: bounded(DEFAULT_ALTREP_MAP[key]) for key in (b"compact_intseq", b"compact_realseq")
    }
    # After its signature a workspace is one object too. Any other extension draws a warning.
    constructors = {**DEFAULT_ALTREP_MAP, **sequences}
    return parse_data(data, altrep_constructor_dict=constructors, extension=".rds").object


def _kind(node: Any) -> str:
    return "NILVALUE" if node is None else node.info.type.name


def _text(node: Any) -> str | None:
    if node.value is None:
        return None
    if node.value.isascii() or node.info.gp & _UTF8_FLAG:
        return node.value.decode(errors="replace")
    if node.info.gp & _LATIN1_FLAG or (match := detect(node.value)) is None:
        return node.value.decode("cp1252", "replace")
    if match.encoding == "cp1252":
        warn(_UNMARKED)
    return str(match)


def _texts(node: Any) -> list[Any] | None:
    if _kind(node) == "NILVALUE":
        return None
    if _kind(node) == "STR":
        return [_text(entry) for entry in node.value]
    if "levels" in _pairs(node.attributes):
        return list(_vector(node))
    return [f"{value:.15g}" for value in node.value]


def _pairs(node: Any) -> dict[str, Any]:
    pairs = {}
    while _kind(node) == "LIST":
        symbol = node.tag.referenced_object or node.tag
        pairs[str(_text(symbol.value))], node = node.value
    return pairs


def _tables(name: str, node: Any, path: Path) -> Iterator[tuple[str, Any]]:
    attributes = _pairs(node.attributes)
    classes = _texts(attributes.get("class")) or []
    try:
        if "data.frame" in classes:
            yield name, _frame(node, attributes)
        elif "dist" in classes:
            method = _texts(attributes.get("method")) or [None]
            yield name, Dist(_vector(node), _texts(attributes.get("Labels")), method[0])
        elif "dim" in attributes and len(attributes["dim"].value) == 2:
            yield name, _matrix(node, attributes)
        elif "dim" in attributes and len(attributes["dim"].value) == 3:
            keys, layers = _layers(node, attributes)
            yield from zip(_member_names(name, keys, len(layers)), layers, strict=True)
            yield from _group(name, keys, layers)
        elif _kind(node) == "VEC":
            keys, members = _texts(attributes.get("names")), []
            for key, member in zip(
                _member_names(name, keys, len(node.value)), node.value, strict=True
            ):
                inner = dict(_tables(key, member, path))
                members.append(inner.get(key))
                yield from inner.items()
            yield from _group(name, keys, members)
    except ProxikitError as error:
        yield name, ProxikitError(f"{path}: {error}")


def _member_names(name: str, keys: list[Any] | None, size: int) -> list[str]:
    keys = keys if keys and len(set(keys)) == size else [""] * size
    return [f"{name}${key or position}".lstrip("$") for position, key in enumerate(keys, 1)]


def _group(name: str, keys: list[Any] | None, members: list[Any]) -> Iterator[tuple[str, Any]]:
    """Yield several square matrices of one size as a list, or as a dict if they have names."""
    shapes = {getattr(member, "shape", (0, 1)) for member in members}
    if len(members) > 1 and len(shapes) == 1 and len(set(*shapes)) == 1:
        names = _member_names("", keys, len(members))
        yield name, dict(zip(names, members, strict=True)) if keys else members


def _layers(node: Any, attributes: dict[str, Any]) -> tuple[list[Any] | None, list[Stored]]:
    """Return the names along the third axis of an array, and the matrix under each."""
    values = np.asarray(_vector(node)).reshape(attributes["dim"].value, order="F")
    rows, columns, keys = _dimnames(attributes, 3)
    layers = list(np.moveaxis(values, 2, 0)) if values.size else []
    return keys, [pd.DataFrame(layer, index=rows, columns=columns) for layer in layers]


def _dimnames(attributes: dict[str, Any], axes: int) -> list[list[Any] | None]:
    nodes = attributes["dimnames"].value if "dimnames" in attributes else [None] * axes
    return [_texts(node) for node in nodes]


def _vector(node: Any) -> Any:
    kind, attributes = _kind(node), _pairs(node.attributes)
    if kind == "STR":
        return text_array(_texts(node))
    if kind not in ("REAL", "INT", "LGL"):
        raise ProxikitError("lists and complex numbers cannot be read. In R, leave them out.")
    absent, values = np.ma.getmaskarray(node.value), np.ma.getdata(node.value)
    classes = _texts(attributes.get("class")) or []
    if "factor" in classes:
        levels = ["NA" if level is None else level for level in _texts(attributes["levels"]) or []]
        codes = np.where(absent, 0, values) - 1
        return pd.Categorical.from_codes(codes, levels, ordered="ordered" in classes)
    if "integer64" in classes:
        values = values.view(np.int64)
        absent = values == np.iinfo(np.int64).min
    if kind == "LGL":
        return pd.arrays.BooleanArray(values, absent) if absent.any() else values
    if absent.any() or values.dtype.kind == "f":
        values = np.where(absent | np.isnan(values), np.nan, values)  # R's NA is a special NaN.
    else:
        values = values.astype(np.int64)
    if "Date" in classes or "POSIXct" in classes:
        dates = pd.to_datetime(values, unit="D" if "Date" in classes else "s")
        return dates_as_text(pd.Series(dates)).values
    return values


def _matrix(node: Any, attributes: dict[str, Any]) -> pd.DataFrame:
    values = np.asarray(_vector(node)).reshape(attributes["dim"].value, order="F")
    rows, columns = _dimnames(attributes, 2)
    return pd.DataFrame(values, index=rows, columns=columns)


def _frame(node: Any, attributes: dict[str, Any]) -> pd.DataFrame:
    names, columns = [], []
    for name, column in zip(_texts(attributes.get("names")) or [], node.value, strict=True):
        inner = _pairs(column.attributes)
        if "dim" in inner and len(inner["dim"].value) == 2:  # Spectra are often kept so.
            matrix = _matrix(column, inner)
            for key, values in matrix.items():
                suffix = key + 1 if isinstance(key, int) else key
                names.append(name if matrix.shape[1] == 1 else f"{name}.{suffix}")
                columns.append(values.array)
            continue
        try:
            columns.append(_vector(column))
        except ProxikitError as error:
            raise ProxikitError(f"column {name!r}: {error}") from None
        names.append(name)
    frame = pd.DataFrame(dict(enumerate(columns))).set_axis(names, axis=1)
    rows = attributes.get("row.names")
    if rows is None or (_kind(rows) == "INT" and np.ma.is_masked(rows.value)):
        return frame  # R's compact form of 1, 2, ..., N.
    labels = _texts(rows)
    automatic = labels == [str(number + 1) for number in range(len(frame))]
    return frame if automatic else frame.set_axis(labels)
