"""The columns and rows of a finished table that are no data: identifiers, and empty ones."""

import re

import numpy as np
import pandas as pd

from proxikit._base.errors import listing
from proxikit._base.labels import labels_of
from proxikit.io import _advice as advice
from proxikit.io._header import ID_HEADER, LABEL_HEADER
from proxikit.io._options import Reading
from proxikit.io._shape import names_of, shape_table, wanted_types, with_types

_LEADING_COLUMNS = 5
# Nitric oxide, a price index and observed counts.
_ALSO_DATA = re.compile(r"NO|(?i:index|obs)")


def identifier_column(frame: pd.DataFrame) -> str | None:
    """Return the name of the column that names the rows, if it does so with numbers."""
    if frame.index.name is None or pd.to_numeric(frame.index, errors="coerce").isna().any():
        return None
    return str(frame.index.name)


def warn_of_empty_parts(frame: pd.DataFrame, reading: Reading) -> None:
    names, size = names_of(frame.columns), len(frame)
    absent = frame.isna().to_numpy(dtype=bool)
    if (empty := np.flatnonzero(absent.all(axis=0))).size:
        reading.warn(
            f"No values are in {listing(names[i] for i in empty)}. `exclude` drops columns."
        )
    if frame.shape[1] > 1 and (empty := np.flatnonzero(absent.all(axis=1))).size:
        labels = labels_of(frame.index) or range(1, size + 1)
        reading.warn(f"These rows have no values: {listing(labels[i] for i in empty)}.")


def with_identifiers_as_names(frame: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Make numbers that only name the rows their labels, or text if they have labels already.

    This follows the choice of columns, so positions in the keys count such a column.
    """
    options, names = reading.options, names_of(frame.columns)
    settled = options.columns is not None or options.row_names is False
    if settled or len(frame) < 3 or len(names) < 2:
        return frame
    typed, label = wanted_types(options.types, names), None
    free = frame.index.name is None and frame.index.dtype.kind in "iu" and not options.row_names
    for position in sorted(_candidates(frame, names) - typed.keys()):
        name, column = names[position], frame.iloc[:, position]
        counts = column.iloc[:1].isin((0, 1)).all() and (column.diff().iloc[1:] == 1).all()
        # A short count may be chance, and of two columns it may be the x of a curve.
        long_count, keep = counts and len(frame) > 4, advice.give_type(reading, name, "numeric")
        identifies = _is_called_identifier(column, name, position == 0 or counts)
        if identifies or (long_count and position == 0 and len(names) > 2):
            if free and column.is_unique and not column.hasnans:
                label, free, role = position, False, "their labels"
            else:
                frame, role = with_types(frame, {position: "text"}), "text"
            reading.facts.setdefault("not data", []).append(name)
            reading.warn(
                f"Column {name!r} names the rows, so it was read as {role}. "
                f"{keep} keeps it as data."
            )
        elif long_count:
            reading.warn(
                f"Column {name!r} counts up by one, and is data. {keep} confirms that, and "
                f"`row_names: {advice.in_yaml(name)}` makes it the labels."
            )
    if label is None:
        return frame
    reading.facts.update(row_names=names[label], identifier=names[label])
    unnamed = labels_of(frame.columns) is None
    frame = shape_table(frame, row_names=label + 1).rename_axis(names[label])
    return frame.set_axis(pd.RangeIndex(len(names) - 1), axis=1) if unnamed else frame


def _candidates(frame: pd.DataFrame, names: list[str]) -> set[int]:
    """Return the columns of numbers that begin to count, or lead and are named like labels."""
    numeric = np.flatnonzero([dtype.kind in "iuf" for dtype in frame.dtypes])
    top = frame.iloc[:2, numeric].to_numpy(dtype=float, na_value=np.nan)
    counting = np.isin(top[0], (0, 1)) & (top[1] == top[0] + 1)
    named = [i for i, name in enumerate(names[:_LEADING_COLUMNS]) if LABEL_HEADER.fullmatch(name)]
    return set(numeric[counting | np.isin(numeric, named)].tolist())


def _is_called_identifier(column: pd.Series, name: str, likely: bool) -> bool:
    """`Subject ID` always is. A vaguer name needs distinct numbers in a `likely` column."""
    if ID_HEADER.fullmatch(name):
        return True
    if not (likely and LABEL_HEADER.fullmatch(name) and column.is_unique):
        return False
    whole = (column.dropna() % 1 == 0).all() or name.lower().endswith("id")
    return bool(whole and (column.is_monotonic_increasing or not _ALSO_DATA.fullmatch(name)))
