"""Plots for scalings of rectangular tables and of several matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from proxikit._base.typing import Floats
from proxikit._plots.panels import room_for_panels
from proxikit._plots.scatter import LabelLook, PointLook, label_points, scatter_points
from proxikit._plots.style import GREY, prepare_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More curves than this end too close together for labels.
_MOST_NAMED_CURVES = 45


def panel_grid(
    ax: Axes | None, count: int, shape: tuple[int, int], size: tuple[float, float]
) -> list[Axes]:
    """Return `count` axes, row by row in a grid, on a new figure or in the place of `ax`."""
    figure, place = room_for_panels(ax, size)
    grid = place.subgridspec(*shape)
    return [figure.add_subplot(grid[index]) for index in range(count)]


def draw_row_curves(
    x: Floats,
    distances: Floats,
    disparities: Floats,
    colours: Sequence[Any],
    labels: Sequence[object] | None,
    label_look: LabelLook,
    *,
    symbol: tuple[str, bool],
    area: float,
    xlabel: str,
    ax: Axes | None,
) -> Axes:
    """Draw a Shepard diagram with a curve for each row. Tables are (n, m), with NaN for gaps."""
    ax = prepare_axes(ax, title="Shepard diagram", xlabel=xlabel, ylabel="Distance and disparity")
    rows, columns = np.nonzero(~np.isnan(x))
    look = PointLook(
        [colours[row] for row in rows.tolist()], [symbol] * len(rows), np.full(len(rows), area)
    )
    scatter_points(
        ax, np.column_stack([x[rows, columns], distances[rows, columns]]), look, GREY, "o"
    )
    ends = np.full((len(x), 2), np.nan)
    for row in np.unique(rows):
        curve = np.column_stack([x[row], disparities[row]])[~np.isnan(x[row])]
        curve = curve[np.lexsort(curve.T[::-1])]
        ax.plot(*curve.T, color=colours[row], linewidth=0.8)
        ends[row] = curve[-1]
    if labels is not None and len(x) <= _MOST_NAMED_CURVES and np.isfinite(ends).all():
        label_points(ax, ends, labels, LabelLook(label_look.colours or colours, label_look.size, 0))
        ax.margins(x=0.1)
    return ax


def add_vector_scales(ax: Axes, stretch: float, tint: Any) -> None:
    """Give vectors that were drawn `stretch` times too long their own axes, above and right."""
    scales = (lambda drawn: drawn / stretch, lambda true: true * stretch)
    top = ax.secondary_xaxis("top", functions=scales)
    for axis in (top, ax.secondary_yaxis("right", functions=scales)):
        axis.tick_params(labelsize=9, colors=tint)
