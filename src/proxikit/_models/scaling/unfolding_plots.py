"""The plots of an unfolding, under R's graphical arguments."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from proxikit._arguments.looks import read_colours
from proxikit._arguments.map_looks import (
    AXES_OPTIONS,
    AxesOptions,
    finish,
    read_area,
    read_labels,
    read_marker,
    read_settings,
)
from proxikit._arguments.options import any_spelling, require_known, warn_unused
from proxikit._base.checks import option
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, Numbers, TableLike, VectorLike
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_columns
from proxikit._data.table import numeric_table
from proxikit._data.vectors import as_vector
from proxikit._models.scaling import diagnostics, maps
from proxikit._models.scaling.maps import Options
from proxikit._plots.multiway import draw_row_curves, panel_grid
from proxikit._plots.style import GREY, INK, PALETTE, colour


class UnfoldingOptions(AxesOptions, total=False):
    """See `UnfoldingFit.plot`."""

    col_rows: Colours | VectorLike | None
    col_columns: Colours | VectorLike | None
    label_conf_rows: bool | Mapping[str, Any] | None
    label_conf_columns: bool | Mapping[str, Any] | None
    shepard_x: TableLike | None
    col_dhat: Colours | None
    type: Literal["p", "n"] | None
    pch: int | str | None
    cex: Numbers | None


_TINTS = {"rows": PALETTE[1], "columns": PALETTE[0]}
_OF_SIDES = ("col_rows", "col_columns", "pch", "cex")
# The options that each plot has a use for.
_USED = {
    "confplot": (*_OF_SIDES, "plot_dim", "type", "label_conf_rows", "label_conf_columns"),
    "Shepard": ("pch", "cex", "shepard_x", "col_dhat", "label_conf_rows"),
    "stressplot": _OF_SIDES,
}


def draw_unfolding(fit: Any, plot_type: Any, what: Any, options: Options, ax: Axes | None) -> Axes:
    """Draw one of the plots of an `UnfoldingFit`."""
    require_known(options, ("plot_dim", *UnfoldingOptions.__annotations__), "plot")
    options = {name: value for name, value in options.items() if value is not None}
    kind = any_spelling(plot_type, "plot_type", _USED)
    warn_unused([name for name in options if name not in (*_USED[kind], *AXES_OPTIONS)], kind)
    what = option(what, "what", ("both", "columns", "rows"))
    confs = {"rows": fit.conf_row, "columns": fit.conf_col}
    confs = confs if what == "both" else {what: confs[what]}
    if kind == "Shepard":
        return finish(_shepard(fit, options, ax), options)
    if kind == "stressplot":
        return _shares(fit, confs, options, ax)
    title = "Joint configuration" if what == "both" else f"Configuration of the {what}"
    for side, conf in confs.items():
        ax = maps.draw_configuration(conf, _of_side(options, side), ax, title)
    assert ax is not None
    return finish(ax, options)


def _of_side(options: Options, side: str) -> Options:
    """Return the options of a map of one side, which has its own colour and symbol by default."""
    name = f"label_conf_{side}"
    labels = read_settings(options.get(name), name, ("label", "pos", "col", "cex"))
    defaults = {"pch": 17} if side == "columns" else {"cex": 0.6}
    return {
        **defaults,
        **options,
        "col": options.get(f"col_{side}", _TINTS[side]),
        "label_conf": {"col": _TINTS[side], "cex": 0.7 if side == "rows" else 0.9, **labels},
    }


def _shares(fit: Any, confs: Mapping[str, Any], options: Options, ax: Axes | None) -> Axes:
    panels = [ax] if len(confs) == 1 else panel_grid(ax, 2, (2, 1), (7, 7.5))
    drawn = []
    for (side, conf), panel in zip(confs.items(), panels, strict=True):
        shares = fit.spp_row if side == "rows" else fit.spp_col
        panel = diagnostics.stress_plot(
            shares, maps.objects_of(conf), _of_side(options, side), panel
        )
        panel.set(title=f"Stress of the {side}", xlabel=side.capitalize())
        drawn.append(finish(panel, options))
    return drawn[0]


def _shepard(fit: Any, options: Options, ax: Axes | None) -> Axes:
    x, name = np.asarray(fit.obsdiss), "Dissimilarity"
    if "shepard_x" in options:
        x, name = _proximities(options["shepard_x"], fit), "Proximity"
    tables = [x, *map(np.asarray, (fit.dhat, fit.confdist, fit.weightmat))]
    if fit.conditionality == "matrix":
        tint = (read_colours(options.get("col_dhat"), "col_dhat") or [INK])[0]
        delta, dhat, confdist, weights = (table.ravel() for table in tables)
        pairs = diagnostics.PairFit(delta, dhat, confdist, weights, fit.type)
        return diagnostics.shepard_diagram(pairs, {**options, "col": [GREY, GREY, tint]}, ax, name)
    rows = maps.objects_of(fit.conf_row)
    tints = [colour(row + 1) for row in range(rows.count)]
    if "col_dhat" in options:
        given = as_vector(aligned(options["col_dhat"], "col_dhat", rows.labels), "col_dhat")
        tints = np.resize(read_colours(given.tolist(), "col_dhat") or tints, rows.count).tolist()
    labels, look = read_labels(options.get("label_conf_rows"), rows, "label_conf_rows")
    return draw_row_curves(
        np.where(tables[3] > 0, x, np.nan),
        tables[2],
        tables[1],
        tints,
        labels,
        look,
        symbol=read_marker(options.get("pch", 20)),
        area=read_area(options.get("cex", 0.4)),
        xlabel=name,
        ax=ax,
    )


def _proximities(table: Any, fit: Any) -> Floats:
    delta = fit._problem.delta
    table = aligned_columns(aligned(table, "shepard_x", delta.rows), "shepard_x", delta.columns)
    values = numeric_table(table, "shepard_x", missing=True).values
    if values.shape != delta.values.shape:
        raise ProxikitError(
            f"shepard_x must be {fit.nind} × {fit.nobj}, like the table of the fit."
        )
    return values
