"""Box plots and histograms of many attributes, with a few artists however many there are."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from proxikit._base.typing import Floats, Ints
from proxikit._plots.style import (
    GREY,
    INK,
    MOST_LABELS,
    blank_figure,
    colour,
    label_size,
    label_ticks,
    literal,
    prepare_axes,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WIDE = (8.0, 3.4)
_MOST_NAMED_BOXES, _MOST_NAMED_CATEGORIES = 30, 12
_BOX_WIDTH = 0.7


class Histogram(NamedTuple):
    name: str
    bins: list[str]
    #: None for categories.
    edges: Floats | None
    #: A row for each set of objects, and a column for each bin.
    counts: Ints


def rectangles(centres: np.ndarray, width: float, bottom: np.ndarray, top: np.ndarray) -> Any:
    """Return the corners of upright rectangles, for a `PolyCollection`."""
    x = centres[:, None] + np.array([-0.5, -0.5, 0.5, 0.5]) * width
    return np.stack([x, np.column_stack([bottom, top, top, bottom])], axis=-1)


def label_attributes(axis: Any, places: Ints, names: Sequence[str] | None, size: float = 1) -> None:
    """Write the names on an axis, or whole numbers if there are none or too many."""
    from matplotlib.ticker import MaxNLocator

    if names is None or len(names) > MOST_LABELS:
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    else:
        label_ticks(axis, places, names)
        axis.set_tick_params(labelsize=size * label_size(len(names)))


def draw_box_plot(
    five: Floats,
    names: Sequence[str],
    outliers: tuple[Ints, Floats] | None,
    *,
    tint: str,
    symbol: str,
    limits: tuple[float, float] | None,
    title: object,
    xlabel: object,
    ylabel: object,
    ax: Axes | None,
) -> Axes:
    """Draw a box at 1, 2, ... for each column of whiskers, hinges and median."""
    from matplotlib.collections import PolyCollection

    ax = prepare_axes(ax, title=title, xlabel=xlabel, ylabel=ylabel, size=WIDE)
    places = np.arange(1, five.shape[1] + 1)
    stroke = float(np.clip(80 / len(places), 0.2, 1))
    ax.vlines(places, five[0], five[4], colors=tint, linewidths=stroke, zorder=1)
    boxes = rectangles(places, _BOX_WIDTH, five[1], five[3])
    ax.add_collection(PolyCollection(boxes, fc=tint, ec=tint, linewidths=stroke / 2))
    _draw_dashes(ax, five[2], INK, 1.2)
    if outliers is not None:
        ax.plot(*outliers, linestyle="", marker=symbol, markersize=2 + stroke, color=tint)
    ax.set_xlim(0.3, len(places) + 0.7)
    if limits is not None:
        ax.set_ylim(limits)
    label_attributes(ax.xaxis, places, names if len(names) <= _MOST_NAMED_BOXES else None)
    return ax


def draw_medians(ax: Axes, medians: Floats, names: Sequence[str], tints: Sequence[str]) -> None:
    """Add each group's medians to the first group's boxes, whose colour comes first in `tints`."""
    from matplotlib.patches import Patch

    dashes = [_draw_dashes(ax, row, tint, 2) for row, tint in zip(medians, tints[1:], strict=False)]
    texts = [literal(names[0]), *(f"{literal(name)}, median" for name in names[1:])]
    keys = [Patch(color=tints[0]), *dashes[1:]]
    ax.legend(keys, texts, frameon=False, fontsize=9, loc="upper left", bbox_to_anchor=(1, 1))


def _draw_dashes(ax: Axes, heights: Floats, tint: str, stroke: float) -> Any:
    places = np.arange(1, len(heights) + 1)
    left, right = places - _BOX_WIDTH / 2, places + _BOX_WIDTH / 2
    return ax.hlines(heights, left, right, colors=tint, linewidths=stroke, zorder=3)


def draw_histograms(histograms: Sequence[Histogram], rows: Sequence[str], axes: Any) -> Figure:
    """Draw a grid with a column for each histogram and a row for each named set of objects."""
    from matplotlib.collections import PolyCollection
    from matplotlib.ticker import MaxNLocator

    shape = len(rows), len(histograms)
    if axes is None:
        figure = blank_figure((max(2.1 * shape[1], 4) + 0.3, 0.5 + 1.7 * shape[0]))
        figure.supylabel("Number of objects", fontsize=10)
        axes = figure.subplots(*shape)
    grid = np.reshape(axes, shape)
    for (row, column), ax in np.ndenumerate(grid):
        name, bins, edges, counts = histograms[column]
        prepare_axes(ax, ylabel=None if column else rows[row])
        ax.set_title("" if row else literal(name), fontsize=10)
        if edges is None:
            centres, width = np.arange(len(bins), dtype=float), 0.8
            named = len(bins) <= _MOST_NAMED_CATEGORIES and row == len(rows) - 1
            texts = [literal(text) for text in bins] if named else []
            turn = 90 if sum(len(text) + 1 for text in texts) > 24 else 0
            ax.set_xticks(centres[: len(texts)], texts, fontsize=8, rotation=turn)
        else:
            centres, width = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
            ax.xaxis.set_major_locator(MaxNLocator(4))
        bars = rectangles(centres, width, np.zeros(len(bins)), counts[row])
        ax.add_collection(PolyCollection(bars, fc=GREY if row else colour(1), ec="white", lw=0.3))
        ax.set(
            xlim=(centres[0] - width, centres[-1] + width), ylim=(0, 1.05 * counts[row].max() or 1)
        )
        ax.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    return grid[0, 0].figure.figure  # The whole figure, also from inside a subfigure.
