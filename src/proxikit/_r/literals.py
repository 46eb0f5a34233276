"""Write Python values as R source. Text stays text, and numbers keep every bit."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import labels_of

WIDTH = 100
RESERVED = {
    "if", "else", "repeat", "while", "function", "for", "in", "next", "break", "TRUE", "FALSE",
    "NULL", "Inf", "NaN", "NA", "NA_integer_", "NA_real_", "NA_character_", "NA_complex_",
}  # fmt: skip
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def string(text: object) -> str:
    """Quote text in ASCII, so that R reads it alike in every locale."""

    def escape(match: re.Match[str]) -> str:
        code = ord(match[0])
        if code == 0 or 0xD800 <= code <= 0xDFFF:  # R's strings cannot hold these.
            code = 0xFFFD
        return _ESCAPES.get(match[0]) or (f"\\u{code:04x}" if code < 2**16 else f"\\U{code:08x}")

    return '"' + re.sub(r'[^ -~]|["\\]', escape, str(text)) + '"'


def is_name(text: str) -> bool:
    """Tell whether R reads this as a name without quotes."""
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9._]*", text)) and text not in RESERVED


def comment(text: object) -> str:
    """Make every line of a text a comment."""
    lines = ("".join(filter(str.isprintable, line)) for line in str(text).splitlines())
    return "\n".join(f"# {line}".rstrip() for line in lines)


def number(value: float) -> str:
    """Write the shortest decimal that R reads back as this very number."""
    if not math.isfinite(value):
        return "NA" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    text = repr(value)
    # R rounds twice as it reads, which goes wrong for decimals almost halfway between two doubles.
    slack = 0.499 if 1e-10 < abs(value) < 1e25 else 0.48
    if abs(Decimal(text) - Decimal(value)) > slack * math.ulp(value):
        return f"{value:.17g}"
    return text.removesuffix(".0")


def call(function: str, arguments: Iterable[str], *, fill: bool = False) -> str:
    """Lay out a call on one line if it fits, or else an argument a line, or filled lines."""
    lines = list(arguments)
    if sum(len(line) + 2 for line in lines) + len(function) <= WIDTH - 20 and not any(
        "\n" in line for line in lines
    ):
        return f"{function}({', '.join(lines)})"
    if fill:
        entries, lines = lines, lines[:1]
        for entry in entries[1:]:
            if len(lines[-1]) + len(entry) > WIDTH - 10:
                lines.append(entry)
            else:
                lines[-1] += ", " + entry
    return f"{function}(\n  " + ",\n".join(lines).replace("\n", "\n  ") + "\n)"


def named_list(names: Iterable[object], entries: Iterable[str]) -> str:
    """Write a list of R expressions under any names at all."""
    texts = [str(name) for name in names]
    if all(map(is_name, texts)):
        return call("list", [f"{name} = {code}" for name, code in zip(texts, entries, strict=True)])
    return call("setNames", [call("list", entries), _texts(texts)])


def literal(value: Any) -> str:
    """Write a scalar, vector, matrix, frame, `Dist`, tree or mapping."""
    if value is None:
        return "NULL"
    if isinstance(value, Dist):
        labels = [] if value.labels is None else [f"Labels = {_texts(value.labels)}"]
        kind = [f"Size = {len(value)}L", "Diag = FALSE", "Upper = FALSE", 'class = "dist"']
        return call("structure", [_vector(value.values), *labels, *kind])
    if isinstance(value, pd.DataFrame):
        return _frame(value)
    if isinstance(value, pd.Series):
        names = labels_of(value.index)
        return (
            _column(value) if names is None else call("setNames", [_column(value), _texts(names)])
        )
    if hasattr(value, "merge") and hasattr(value, "height"):
        tree = {name: getattr(value, name, None) for name in ("merge", "height", "order", "labels")}
        return call("structure", [literal(tree), 'class = "hclust"'])
    if isinstance(value, Mapping):
        return named_list(value, map(literal, value.values()))
    if isinstance(value, np.ndarray) and value.ndim > 1:
        if value.ndim > 2:
            return call("array", [_vector(value.ravel("F")), f"dim = {_vector(value.shape)}"])
        return call("matrix", [_vector(value.ravel()), f"nrow = {len(value)}", "byrow = TRUE"])
    if isinstance(value, list | tuple | range | np.ndarray):
        return _sequence(value.tolist() if isinstance(value, np.ndarray) else value)
    return _scalar(value)


def _sequence(entries: Any) -> str:
    if not isinstance(entries, Sequence):  # An array of no dimensions.
        return _scalar(entries)
    if entries and all(entry is None for entry in entries):
        return call("list", map(literal, entries))
    if all(map(pd.api.types.is_scalar, entries)):
        return _vector(entries)
    rows = all(isinstance(row, list | tuple) and len(row) == len(entries[0]) for row in entries)
    if rows and all(pd.api.types.is_scalar(entry) for row in entries for entry in row):
        return call("rbind", map(_vector, entries))
    return call("list", map(literal, entries))


def _scalar(value: Any) -> str:
    if type(value) is float:  # Most are, and the tests below are slow.
        return number(value)
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return number(float(value))
    if not pd.api.types.is_scalar(value):
        raise ProxikitError(f"A {type(value).__name__} cannot be written as R code.")
    return "NA" if pd.isna(value) else string(value)


def _vector(values: Iterable[Any]) -> str:
    entries = [_scalar(value) for value in values]
    if len(entries) < 2:
        return entries[0] if entries else "numeric(0)"
    return call("c", entries, fill=True)


def _texts(labels: Iterable[Any]) -> str:
    return _vector(str(label) for label in labels)


def _column(column: pd.Series) -> str:
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels, ordered = column.cat.categories.tolist(), column.cat.ordered
        arguments = [_vector(column), f"levels = {_vector(levels)}"]
        return call("ordered" if ordered else "factor", arguments)
    return _vector(column)


def _frame(frame: pd.DataFrame) -> str:
    names = [str(name) for name in labels_of(frame.columns) or ()]
    names = names or [f"V{position + 1}" for position in range(frame.shape[1])]
    columns = [_column(column) for _, column in frame.items()]
    # As arguments of data.frame(), names such as row.names would be taken for its options.
    code = call("list2DF", [named_list(names, columns)])
    if rows := labels_of(frame.index):
        code = call("structure", [code, f"row.names = {_texts(rows)}"])
    return code
