"""Find each object in a rendered figure, so that the report can name the one that is pointed at."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.labels import label_texts, labels_of
from proxikit._base.result import public_fields
from proxikit._plots.pointing import DrawnObjects, objects_on

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_OBJECTS = 5000
_REACH_INCHES = 0.045


class Spot(NamedTuple):
    """The box round one object, in percent of the figure from its top left corner."""

    left: float
    top: float
    width: float
    height: float
    label: str
    #: What the plot's colour stands for, if anything.
    group: str | None


def spots_of(figure: "Figure", result: Any) -> list[Spot]:
    """Return the spots of a figure that has been laid out, and that shows a step's `result`."""
    spots = []
    for ax in figure.axes:
        if (drawn := objects_on(ax)) is None or len(drawn.points) > _MOST_OBJECTS:
            continue
        to_figure = ax.transData + figure.transFigure.inverted()
        ends = drawn.points if drawn.ends is None else drawn.ends
        first, second = to_figure.transform(drawn.points), to_figure.transform(ends)
        reach = np.tile(_REACH_INCHES / figure.get_size_inches(), (len(first), 1))
        if drawn.ends is not None:  # Each leaf gets a strip, which its neighbours' do not cover.
            upright = np.array_equal(drawn.points[:, 0], ends[:, 0]) and np.ptp(ends[:, 0]) > 0
            across = 0 if upright else 1
            reach[:, across] = np.ptp(first[:, across]) / max(len(first) - 1, 1) / 2
        low, high = np.minimum(first, second) - reach, np.maximum(first, second) + reach
        boxes = 100 * np.column_stack([low[:, 0], 1 - high[:, 1], high - low])
        visible = ax.get_position().padded(0.01)
        spots += [
            Spot(*box, label, group)  # type: ignore[call-arg]
            for box, point, label, group in zip(
                boxes.round(3).tolist(), first, _labels(drawn, result), _groups(drawn), strict=True
            )
            if visible.contains(*point)
        ]
    return spots


def _labels(drawn: DrawnObjects, result: Any) -> list[str]:
    """A plot that shows no labels may not have been told them, but the result has them."""
    count = len(drawn.points)
    if drawn.labels is not None:
        return label_texts(drawn.labels, count)
    known = {tuple(labels) for labels in _row_labels(result) if len(labels) == count}
    if len(known) > 1:
        return [f"number {place} of {count}" for place in range(1, count + 1)]
    return label_texts(next(iter(known), None), count)


def _row_labels(value: Any) -> Iterator[Sequence[Any]]:
    if isinstance(value, pd.Series | pd.DataFrame):
        yield labels_of(value.index) or ()
    elif isinstance(value, Dist):
        yield value.labels or ()
    elif dataclasses.is_dataclass(value):
        for name, field in public_fields(value).items():
            yield from [field] if name == "labels" and field is not None else _row_labels(field)


def _groups(drawn: DrawnObjects) -> list[str | None]:
    if drawn.groups is None:
        return [None] * len(drawn.points)
    codes = np.asarray(drawn.groups, dtype=int).tolist()
    names = range(1, max(codes) + 1) if drawn.group_names is None else drawn.group_names
    return [str(names[code - 1]) if code else "0" for code in codes]


def captions(spots: list[Spot], found: dict[str, str]) -> list[tuple[Spot, str]]:
    """Pair each spot with what pointing shows. `found` has each label's group in the findings."""
    # A figure of other things, such as the variables, may use some of the same labels.
    found = found if found.keys() == {spot.label for spot in spots} else {}
    return [(spot, _caption(spot, found.get(spot.label, spot.group))) for spot in spots]


def _caption(spot: Spot, group: str | None) -> str:
    words = [spot.label]
    if group is not None:
        words.append("no group" if group == "0" else f"group {group}")
    if spot.group not in (None, "0", group):  # The plot is coloured by something else.
        words.append(str(spot.group))
    return " · ".join(words)
