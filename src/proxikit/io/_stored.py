"""Tables from formats that store their types: R's files, Parquet, ARFF and the like."""

import pandas as pd

from proxikit._base.labels import labels_of
from proxikit.io import _advice as advice
from proxikit.io._columns import STRAY
from proxikit.io._dtypes import TEXT
from proxikit.io._options import Content, Reading, as_list
from proxikit.io._shape import names_of, require_distinct, shape_table, wanted_types


def stored_table(content: Content, reading: Reading) -> pd.DataFrame:
    options = reading.options
    if not isinstance(content, pd.DataFrame):
        raise reading.error("it holds distances. Use read_distances, or `kind: distances`.")
    frame = without_markers(content, reading)
    row_names = options.row_names
    if row_names is None and _begins_with_labels(frame, reading):
        row_names = 1
    with reading.naming_the_file():
        frame = shape_table(
            frame,
            row_names=row_names,
            columns=options.columns,
            exclude=options.exclude,
            types=options.types,
            transpose=options.transpose,
        )
        require_distinct(frame.index, "row", "Correct one, or give `row_names: false`.")
        require_distinct(frame.columns, "column", "Rename one, or `exclude` it by position.")
    if row_names:
        reading.facts["row_names"] = str(frame.index.name or row_names)
    for name, question in reading.questions.items():
        if name in (frame.index if options.transpose else frame.columns):
            raise reading.error(question)
    typed = wanted_types(options.types, names_of(frame.columns))
    for position, dtype in enumerate(frame.dtypes):
        if dtype == TEXT and position not in typed:
            _check_for_numbers(frame.iloc[:, position], reading)
    return frame


def without_markers(frame: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """Apply the `na` key."""
    if frame.size == 0:
        raise reading.error("the table in it is empty.")
    if not (markers := reading.options.na):
        return frame
    numbers = pd.to_numeric(pd.Series(markers), errors="coerce").dropna().tolist()
    return frame.mask(frame.isin(markers + numbers))


def _begins_with_labels(frame: pd.DataFrame, reading: Reading) -> bool:
    options, first = reading.options, frame.iloc[:, 0]
    named = as_list(options.columns) + as_list(options.exclude)
    named += list(options.types) if isinstance(options.types, dict) else []
    free = labels_of(frame.index) is None and frame.shape[1] > 1 and first.name not in named
    if not (free and first.dtype == TEXT and first.is_unique and not first.hasnans):
        return False
    return not 0.5 <= pd.to_numeric(first, errors="coerce").notna().mean() < 1


def _check_for_numbers(column: pd.Series, reading: Reading) -> None:
    """Whole numbers stored as text are codes. With fractions or a `<1`, they may be measured."""
    name, column = str(column.name), column.dropna()
    numbers = pd.to_numeric(column, errors="coerce")
    if not numbers.notna().mean() >= 0.5:
        return
    words, as_text = column[numbers.isna()].unique(), advice.give_type(reading, name, "text")
    if (numbers % 1 > 0).any() or any(map(STRAY.fullmatch, words)):
        missing = f" with {advice.mark_missing(reading, *words[:20])}" if len(words) else ""
        raise reading.error(
            f"column {name!r} has numbers stored as text. Give "
            f"{advice.give_type(reading, name, 'numeric')}{missing} if they are quantities, or "
            f"{as_text} if they are codes."
        )
    reading.warn(
        f"Column {name!r} has numbers stored as text, and stays text. {as_text} confirms it."
    )
