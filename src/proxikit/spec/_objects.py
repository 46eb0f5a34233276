"""`objects.csv`: a row for each row of the user's file, with what the analysis says of it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import label_index, labels_of
from proxikit._base.pairing import covers, lacking, places_of
from proxikit._data.containers import as_frame
from proxikit.spec._rows import column_names

_LEFT_OUT = "left out of the analysis"
_NO_VALUES = "the row has no values, or was skipped"


def objects_table(parts: Mapping[str, Any], empty_rows: list[int]) -> pd.DataFrame:
    """Join the evaluated keys of `findings`. `empty_rows` are those that the reader dropped."""
    group = _frame(parts["group"], "group")
    if group.shape[1] != 1:
        raise ProxikitError(f"group must be a vector, but has {group.shape[1]} columns.")
    whole = _frame(parts["objects"], "objects") if "objects" in parts else group
    objects = _names(whole)
    if empty_rows:
        objects = sorted([*objects, *empty_rows])  # type: ignore[type-var]
    if labels_of(group.index) is None and len(group) == len(whole):
        group = group.set_axis(label_index(_names(whole)))
    analysed = _names(group)
    if not covers(tuple(objects), tuple(analysed)) or len(set(analysed)) < len(analysed):
        raise ProxikitError(
            f"group is for {listing(analysed, 3)}, which are not distinct rows of objects "
            f"({listing(objects, 3)}). Let objects name the data that were clustered."
        )

    def spread(frame: pd.DataFrame, name: str) -> pd.DataFrame:
        rows = _rows_of(frame, name, analysed)
        return _on(objects, frame.iloc[rows].set_axis(label_index(analysed)))

    table = spread(group.set_axis(["group"], axis=1), "group")
    reasons = pd.Series(parts.get("left_out", _LEFT_OUT), table.index, dtype=object)
    empty = {*empty_rows, *np.array(_names(whole), dtype=object)[whole.isna().all(axis=1)]}
    reasons[[name in empty for name in objects]] = _NO_VALUES
    columns = [table, reasons.where(table["group"].isna()).to_frame("left_out")]
    if (confidence := getattr(parts.get("stability"), "confidence", None)) is not None:
        frame = _frame(confidence, "confidence").set_axis(["confidence"], axis=1)
        columns.append(spread(frame, "confidence"))
    if "map" in parts:
        points = _frame(parts["map"], "map")
        names = [f"map_{number}" for number in range(1, points.shape[1] + 1)]
        columns.append(spread(points.set_axis(names, axis=1), "map"))
    if "sheet" in parts and np.size(parts["sheet"]):
        taken = {name for frame in columns for name in frame.columns}
        columns.append(_sheet(parts["sheet"], objects, whole, taken))
    joined = pd.concat([frame.reset_index(drop=True) for frame in columns], axis=1)
    return joined.set_axis(label_index(objects))


def _frame(value: Any, name: str) -> pd.DataFrame:
    if isinstance(value, Dist):  # Only its objects matter, and its square may be large.
        return pd.DataFrame(
            {name: np.zeros(len(value))}, value.labels and label_index(value.labels)
        )
    return as_frame(value, name)


def _names(frame: pd.DataFrame) -> list[Hashable]:
    return list(labels_of(frame.index) or range(1, len(frame) + 1))


def _rows_of(frame: pd.DataFrame, name: str, analysed: list[Hashable]) -> np.ndarray:
    labels = labels_of(frame.index)
    if labels is None and len(frame) == len(analysed):
        return np.arange(len(frame))
    if labels is None or (rows := places_of(labels, analysed)) is None:
        raise ProxikitError(f"{name} needs a row for each of the {len(analysed)} objects of group.")
    return rows


def rows_for(labels: Sequence[Hashable], objects: Sequence[Hashable]) -> list[int]:
    """Return each object's place among a table's labels, or -1 where the table lacks it."""
    absent = set(lacking(objects, labels))
    rows = [row for row, label in enumerate(labels) if label not in absent]
    places = places_of(objects, [labels[row] for row in rows])
    if places is None or len(set(places)) < len(places):
        raise ProxikitError(
            "sheet has several rows for one object, or one for several. Correct it."
        )
    found = dict(zip(places.tolist(), rows, strict=True))
    return [found.get(place, -1) for place in range(len(objects))]


def _on(objects: list[Hashable], frame: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each object, which is empty where `frame` has none of its name."""
    rows = rows_for(_names(frame), objects)
    # As objects, whole numbers stay whole beside the gaps.
    return frame.astype(object).reset_index(drop=True).reindex(rows).set_axis(label_index(objects))


def _sheet(
    value: Any, objects: list[Hashable], whole: pd.DataFrame, taken: set[str]
) -> pd.DataFrame:
    sheet = _frame(value, "sheet")
    names = column_names(sheet)
    sheet = sheet.set_axis([f"{name} (sheet)" if name in taken else name for name in names], axis=1)
    for place, (_, column) in enumerate(sheet.items()):
        # Whole numbers are held as floats if there is a gap among them.
        if column.dtype.kind == "f" and column.hasnans and _are_whole(column.dropna()):
            sheet.isetitem(place, column.astype("Int64"))
    labels = labels_of(sheet.index)
    if labels is not None and len(lacking(labels, objects)) < len(objects):
        return _on(objects, sheet)
    if _has_names(sheet) and _has_names(whole):
        raise ProxikitError(
            f"sheet has no row for any of the objects, such as {listing(objects, 3)}. Correct its "
            "labels, or give it `row_names: false` if its rows are in the objects' order."
        )
    for rows in (objects, _names(whole)):
        if len(sheet) == len(rows):
            return _on(objects, sheet.set_axis(label_index(rows)))
    raise ProxikitError(
        f"sheet has none of the objects' labels, and {len(sheet)} rows for their {len(objects)}. "
        "Name its column of labels with `row_names`."
    )


def _has_names(frame: pd.DataFrame) -> bool:
    """Tell labels from the numbers that rows keep when others are left out."""
    return frame.index.name is not None or any(isinstance(name, str) for name in frame.index)


def _are_whole(values: pd.Series) -> bool:
    return bool(((values.abs() < 2**53) & (values == values.round())).all())
