"""`proxikit new --labels`: known classes in a column of the data, or in a sample sheet."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings, listing, suggestion, warn
from proxikit._base.labels import Labels, labels_of
from proxikit._base.pairing import covers, lacking
from proxikit._cli._reading_keys import keys_for_columns
from proxikit._data.vectors import row_labels
from proxikit.io._header import LABEL_HEADER
from proxikit.io._reading import read
from proxikit.spec._classes import class_columns, is_private
from proxikit.spec._objects import rows_for
from proxikit.spec._rows import column_names

_NAME_BOTH = "Give both files a first column of the objects' names."


@dataclass
class Sheet:
    """The data entry `sheet` of a starter."""

    path: str
    #: The keys for reading it, other than `columns`.
    options: dict[str, Any]
    #: The columns that are read. They colour the figures and are compared with the groups.
    classes: list[str]
    #: Where it meets the objects by position: its 1-based row for each object, and its length.
    rows: list[int] | None
    length: int
    #: Where it is a column of the data: which, from 0.
    place: int | None = None

    def reference(self, column: str, left_out: list[int]) -> str:
        """Refer to a column, for the objects other than those at the positions `left_out`."""
        if re.fullmatch(r"[^\W\d]\w*", column):
            text = f"$sheet.{column}"
        else:  # A name stays right when the user lists more columns, in any order.
            quote = '"' if "'" in column else "'"
            nameless = quote in column or column.isdecimal()
            index = self.classes.index(column) + 1 if nameless else f"{quote}{column}{quote}"
            text = f"$sheet[, {index}]"
        if self.rows is None:
            return text
        kept = set(self.rows) - {self.rows[position - 1] for position in left_out}
        dropped = [f"-{row}" for row in range(1, self.length + 1) if row not in kept]
        return f"{text}[[{', '.join(dropped)}]]" if dropped else text


def find_sheet(
    labels: str,
    classes: list[str],
    data: pd.DataFrame | Dist,
    path: Path,
    keys: dict[str, Any],
    has_names: bool,
    given: dict[str, Any],
) -> Sheet | None:
    """Take `labels` for a column of the data if there is one, and otherwise for a file.

    `classes` are those that the user has named. `has_names` tells numeric labels that the file
    gives from the numbers of its rows. `keys` read the data, and `given` the sheet.
    """
    columns = [] if isinstance(data, Dist) else column_names(data)
    if labels in columns:
        if classes:
            raise ProxikitError(f"--classes is for a sample sheet, but {labels} is a column.")
        rows = None if row_labels(data) else list(range(1, len(data) + 1))
        options = keys_for_columns(keys, [labels])
        return Sheet(str(path), options, [labels], rows, len(data), columns.index(labels))
    if not (file := Path(labels).expanduser()).is_file():
        hint = suggestion(labels, columns) if columns else ""
        raise ProxikitError(f"--labels {labels} is neither a file nor a column of {path}. {hint}")
    objects = row_labels(data)
    names = objects if objects and (has_names or isinstance(objects[0], str)) else None
    options, table = _read_sheet(file, given, names, tuple(columns), "transpose" in keys)
    own = labels_of(table.index)
    absent = lacking(own, objects) if own and objects else []
    rows = None
    if own and names and 0 < len(absent) < len(names):
        warn(f"{file} has no row for {listing(absent)}, whose cells are left empty.")
        options |= {"empty_rows": absent}
    elif not covers(own, objects):
        rows = _rows(table, data, file, names)
        if own:  # They must not pass for the rows' numbers.
            options = given | {"row_names": False}
            with held_warnings():
                table = read(file, **options)[0]
        _refuse_another_pairing(table, data, file, names)
        if names:
            warn(f"{file} does not name the objects, so its rows are taken in the data's order.")
    # The sheet's other rows must not make a column look like classes.
    about = table
    if own and objects and not rows:
        about = table.iloc[[row for row in rows_for(own, objects) if row >= 0]]
    if not (classes := _chosen(classes, _columns(about), file)):
        return None
    return Sheet(str(file), keys_for_columns(options, classes), classes, rows, len(table))


def _chosen(classes: list[str], columns: dict[str, pd.Series], file: Path) -> list[str]:
    for name in classes:
        if name not in columns:
            raise ProxikitError(f"{file} has no column {name!r}. {suggestion(name, columns)}")
    if not (classes := list(dict.fromkeys(classes)) or class_columns(columns)):
        warn(
            f"No column of {file} is plainly one of classes, so the spec does without it. To "
            f"compare the groups with any of {listing(columns)}, add --classes COLUMN."
        )
    return classes


def _columns(table: pd.DataFrame) -> dict[str, pd.Series]:
    return dict(zip(column_names(table), (column for _, column in table.items()), strict=True))


def _read_sheet(
    file: Path, given: dict[str, Any], objects: Labels, variables: tuple[str, ...], transposed: bool
) -> tuple[dict[str, Any], pd.DataFrame]:
    """Read the sheet with whichever of its columns names the objects as its labels."""
    with held_warnings():
        flat = read(file, "table", **given | {"row_names": False})[0]
        candidates = {name: tuple(column.tolist()) for name, column in _columns(flat).items()}
        shared = {name: _shared(values, objects) for name, values in candidates.items()}
        best = max(shared, key=shared.__getitem__)
        try:
            table, account = read(file, **given)
        except ProxikitError:  # Its first column may be names that recur, and not its labels.
            if not shared[best]:
                raise
            table, account = flat, {}
        # Beside `columns`, the reader takes numbers for labels only if it is told to.
        if column := account.get("identifier"):
            if _shared(labels_of(table.index), objects):
                given = given | {"row_names": column}
            else:
                given, table = given | {"row_names": False}, flat
        if covers(labels_of(table.index), objects):
            return given, table
        if shared[best] > _shared(labels_of(table.index), objects):
            options = given | {"row_names": best}
            return options, read(file, **options)[0]
    if len(variables) > 1 and any(covers(values, variables) for values in candidates.values()):
        remedy = "Leave out --transpose" if transposed else "Add --transpose"
        raise ProxikitError(f"{file} describes the data's columns, and not its rows. {remedy}.")
    return given, table


def _shared(values: Labels, objects: Labels) -> int:
    """Count the objects that a column names. The reader refuses one that names any twice."""
    if not values or not objects or 2 * len(set(values)) < len(values):
        return 0
    count = len(objects) - len(lacking(values, objects))
    # A measurement may equal some numeric labels by chance.
    is_text = any(isinstance(value, str) for value in values)
    return count if is_text or 2 * count > min(len(values), len(objects)) else 0


def _rows(table: pd.DataFrame, data: pd.DataFrame | Dist, file: Path, names: Labels) -> list[int]:
    """Pair by position, unless both sides name their objects."""
    objects, own = row_labels(data), labels_of(table.index)
    if names and own:
        raise ProxikitError(
            f"{file} has no row for any of the objects, such as {listing(names, 3)}. "
            "Correct its labels."
        )
    # Past an empty row, a table's rows are labelled by their numbers in the file.
    if own and table.index.name is None and table.index.dtype.kind == "i":
        raise ProxikitError(f"{file} has empty rows, so its order is in doubt. {_NAME_BOTH}")
    if len(table) == len(data):
        return list(range(1, len(data) + 1))
    if objects and isinstance(objects[-1], int) and max(objects) == len(table):  # type: ignore[type-var]
        return list(objects)  # type: ignore[arg-type]
    raise ProxikitError(
        f"{file} has {len(table)} rows for {len(data)} objects, and no labels in common with "
        f"them. {_NAME_BOTH}"
    )


def _refuse_another_pairing(
    table: pd.DataFrame, data: pd.DataFrame | Dist, file: Path, names: Labels
) -> None:
    """Refuse to pair by position if a column of the sheet may say which object a row is about."""
    numbers = list(range(1, len(table) + 1))
    keys = [] if isinstance(data, Dist) else data.select_dtypes(exclude="float").items()
    orders = [numbers, *(column.tolist() for _, column in keys if column.is_unique)]
    for name, column in _columns(table).items():
        values = column.tolist()
        if not column.is_unique or values in orders:
            continue
        reorders = any(covers(tuple(values), tuple(order)) for order in orders)
        is_text = column.dtype.kind == "O" and not is_private(name, column)
        if reorders or (names and (is_text or LABEL_HEADER.fullmatch(name))):
            raise ProxikitError(
                f"{file} may be in another order than the data: its column {name!r} seems to name "
                f"the objects, but not as the data's labels do. {_NAME_BOTH} If the order is the "
                "same, delete that column."
            )
