"""The plots of an individual differences scaling, under R's graphical arguments."""

import math
from typing import Any

import numpy as np

from proxikit._algorithms.scaling.transformations import Scale, regression
from proxikit._arguments.map_looks import (
    AXES_OPTIONS,
    MAP_OPTIONS,
    MapOptions,
    finish,
)
from proxikit._arguments.options import any_spelling, require_known, warn_unused
from proxikit._base.checks import integer, numbers
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Numbers
from proxikit._base.labels import label_texts
from proxikit._base.typing import Floats
from proxikit._models.scaling import diagnostics, maps
from proxikit._models.scaling.diagnostics import PairFit
from proxikit._models.scaling.maps import Options
from proxikit._plots.multiway import panel_grid
from proxikit._plots.style import literal


class ThreeWayOptions(MapOptions, total=False):
    """See `ThreeWayFit.plot`."""

    bubscale: float | None
    plot_array: Numbers | None


_OF_MAPS, _OF_POINTS = ("plot_dim", *MAP_OPTIONS), ("col", "pch", "cex", *AXES_OPTIONS)
# The options that each plot has a use for.
_USED = {
    "confplot": _OF_MAPS,
    "Shepard": (*_OF_POINTS, "plot_array"),
    "resplot": _OF_POINTS,
    "bubbleplot": (*_OF_MAPS, "bubscale"),
    "stressplot": _OF_POINTS,
    "weights": _OF_MAPS,
}


def draw_three_way(fit: Any, plot_type: Any, options: Options, ax: Axes | None) -> Axes:
    """Draw one of the plots of a `ThreeWayFit`."""
    require_known(options, ("plot_dim", *ThreeWayOptions.__annotations__), "plot")
    options = {name: value for name, value in options.items() if value is not None}
    kind = any_spelling(plot_type, "plot_type", _USED)
    warn_unused([name for name in options if name not in _USED[kind]], kind)
    if kind == "Shepard" and "plot_array" in options:
        return _shepard_panels(fit, options, ax)
    if kind == "confplot":
        ax = maps.draw_configuration(fit.gspace, options, ax, "Group configuration")
    elif kind == "bubbleplot":
        ax = maps.draw_bubbles(fit.gspace, fit.spp, options, ax)
    elif kind == "weights":
        ax = maps.draw_configuration(fit.subject_weights, options, ax, "Weights of the subjects")
    elif kind == "stressplot":
        ax = diagnostics.stress_plot(fit.spp, maps.objects_of(fit.gspace), options, ax)
    else:
        ax = _summed(fit, kind == "Shepard", options, ax)
    return finish(ax, options)


def _stacked(fit: Any, field: str) -> Floats:
    return np.array([each.values for each in fit._listed(field)])


def _summed(fit: Any, is_shepard: bool, options: Options, ax: Axes | None) -> Axes:
    """Draw sums over the subjects, with a monotone curve or a line through them."""
    x = _stacked(fit, "delta" if is_shepard else "dhat")
    # A subject without a pair must be absent from both sums.
    distances = np.sum(_stacked(fit, "confdist"), axis=0, where=~np.isnan(x))
    x, used = np.nansum(x, axis=0), _stacked(fit, "weightmat").any(axis=0).astype(float)
    level = "ordinal" if is_shepard and fit.type == "ordinal" else "interval"
    curve = regression(x, used, Scale(level, "secondary"))(distances)
    ax = diagnostics.shepard_diagram(PairFit(x, curve, distances, used, level), options, ax)
    if legend := ax.get_legend():
        legend.get_texts()[1].set_text("Monotone fit" if level == "ordinal" else "Linear fit")
    title, name = (
        ("Shepard diagram", "dissimilarity") if is_shepard else ("Residual plot", "disparity")
    )
    ax.set(title=title, xlabel=f"Summed {name}", ylabel="Summed distance")
    return ax


def _shepard_panels(fit: Any, options: Options, ax: Axes | None) -> Axes:
    tables = [_stacked(fit, field) for field in ("delta", "dhat", "confdist", "weightmat")]
    count = len(tables[0])
    shape = _grid_shape(options["plot_array"], count)
    panels = panel_grid(ax, count, shape, (2.6 * shape[1] + 1, 2.2 * shape[0] + 1))
    names = label_texts(fit._problem.subjects, count)
    for panel, name, delta, dhat, confdist, weights in zip(panels, names, *tables, strict=True):
        pairs = PairFit(delta, dhat, confdist, weights, fit.type)
        diagnostics.shepard_diagram(pairs, {**options, "legend": False}, panel)
        finish(panel, {**options, "main": None}).set_title(literal(name), fontsize=10)
    if "main" in options:
        panels[0].figure.suptitle(literal(options["main"]))
    return panels[0]


def _grid_shape(plot_array: Any, count: int) -> tuple[int, int]:
    """Read the rows and columns. Where R would begin a new page, the grid gets more rows."""
    sizes = [integer(x, "plot_array", at_least=0) for x in numbers(plot_array, "plot_array")]
    if len(sizes) not in (1, 2):
        raise ProxikitError("plot_array must be the numbers of rows and of columns, or 0.")
    columns = min(sizes[-1] if all(sizes) else math.isqrt(count), count)
    return math.ceil(count / columns), columns
