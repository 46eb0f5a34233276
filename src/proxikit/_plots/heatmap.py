"""Heat maps, alone or with a dendrogram on each side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from proxikit._base.typing import Floats, Ints
from proxikit._plots.dendrogram import draw_dendrogram, layout
from proxikit._plots.panels import room_for_panels
from proxikit._plots.style import DIVERGING, SEQUENTIAL, label_ticks, literal, prepare_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_heatmap(
    values: Floats,
    rows: Sequence[object] = (),
    columns: Sequence[object] = (),
    *,
    centred: bool = False,
    limits: tuple[float, float] | None = None,
    value_label: object = "",
    title: object = None,
    ax: Axes | None = None,
    bar_ax: Axes | None = None,
) -> Axes:
    """Draw a matrix, first row on top, with its cells at 1, 2, ... and a colour bar.

    `centred` uses a diverging scale about 0, and `limits` fixes the scale's ends.
    """
    ax = prepare_axes(ax, title=title, size=(6.6, 5.6))
    if centred and limits is None:
        largest = float(np.nanmax(np.abs(values))) or 1.0
        limits = (-largest, largest)
    height, width = values.shape
    image = ax.imshow(
        values,
        cmap=DIVERGING if centred else SEQUENTIAL,
        clim=limits,
        aspect="auto",
        # Smoothing blurs both ways, so it suits only cells that are finer than pixels both ways.
        interpolation="nearest" if min(height, width) <= 400 else "antialiased",
        interpolation_stage="data",  # Blending colours would give some that the bar lacks.
        extent=(0.5, width + 0.5, height + 0.5, 0.5),
    )
    label_ticks(ax.yaxis, np.arange(1, len(rows) + 1), rows)
    label_ticks(ax.xaxis, np.arange(1, len(columns) + 1), columns)
    if sum(len(str(column)) + 2 for column in columns) > 50:
        ax.tick_params(axis="x", rotation=90)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    bar = ax.figure.colorbar(image, cax=bar_ax, ax=ax, label=literal(value_label))
    bar.ax.tick_params(labelsize=8)
    return ax


def draw_clustermap(
    values: Floats,
    row_tree: Floats,
    column_tree: Floats,
    rows: Sequence[object],
    columns: Sequence[object],
    *,
    row_groups: Ints | None = None,
    centred: bool = False,
    value_label: object = "",
    ax: Axes | None = None,
) -> Figure:
    """Draw a table in the order of two trees, with the trees beside it, in the place of `ax`."""
    figure, place = room_for_panels(ax, (7.5, 7.0))
    grid = place.subgridspec(2, 3, width_ratios=(5, 20, 0.7), height_ratios=(1, 5))
    above, beside, cells, bar = (
        figure.add_subplot(grid[at]) for at in ((0, 1), (1, 0), (1, 1), (1, 2))
    )
    down, across = layout(row_tree).order, layout(column_tree).order
    draw_heatmap(
        values[np.ix_(down, across)], [rows[i] for i in down], [columns[j] for j in across],
        centred=centred, value_label=value_label, ax=cells, bar_ax=bar,
    )  # fmt: skip
    cells.yaxis.tick_right()
    cells.tick_params(length=0)
    draw_dendrogram(column_tree, ax=above).set(xlim=cells.get_xlim())
    draw_dendrogram(row_tree, groups=row_groups, horizontal=True, ax=beside)
    beside.set(ylim=cells.get_ylim())
    above.set_axis_off()
    beside.set_axis_off()
    return figure
