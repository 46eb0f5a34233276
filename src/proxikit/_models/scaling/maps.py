"""Draw a configuration under R's graphical arguments, for any result that has one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._arguments.looks import read_colours
from proxikit._arguments.map_looks import (
    MAP_OPTIONS,
    Objects,
    finish,
    read_labels,
    read_line,
    read_points,
    read_settings,
)
from proxikit._arguments.options import require_known
from proxikit._arguments.vectors import group_codes
from proxikit._base.checks import flag, number, positions
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import Matrix
from proxikit._base.typing import Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import row_labels
from proxikit._plots import regions, scaling
from proxikit._plots.scatter import draw_points, in_plane
from proxikit._plots.style import GREY, INK

#: The options of a plot, by R's names. One that is None or absent has its default.
Options = Mapping[str, Any]


def objects_of(conf: Matrix) -> Objects:
    """Return the objects that a configuration places."""
    return Objects(row_labels(conf), len(conf))


def chosen_dimensions(plot_dim: Any, ndim: int, count: int = 2) -> Ints:
    """Read which dimensions to draw, by default the first. A plane may shrink to one."""
    if plot_dim is None:
        return np.arange(min(count, ndim))
    chosen = positions(plot_dim, "plot_dim", ndim)
    if len(chosen) != count and not (count == 2 and len(chosen) == 1):
        raise ProxikitError(f"plot_dim must name {count} dimensions, but names {len(chosen)}.")
    return chosen


def drawn_points(conf: Matrix, options: Options) -> Floats:
    """Return the points, (N, 2), at which `draw_configuration` shows the objects."""
    return in_plane(np.asarray(conf)[:, chosen_dimensions(options.get("plot_dim"), conf.shape[1])])


def draw_configuration(
    conf: Matrix, options: Options, ax: Axes | None, title: str = "Configuration"
) -> Axes:
    """Draw a map by `plot_dim`, `col`, `pch`, `cex`, `type`, `label_conf` and `hull_conf`."""
    chosen, objects = chosen_dimensions(options.get("plot_dim"), conf.shape[1]), objects_of(conf)
    groups, group_names, look = read_points(options, objects)
    labels, label_look = read_labels(options.get("label_conf"), objects)
    hulls = _read_hulls(options.get("hull_conf"), objects)
    ax = draw_points(
        np.asarray(conf)[:, chosen],
        labels,
        groups=groups,
        group_names=group_names,
        look=look,
        label_look=label_look,
        title=title,
        xlabel=f"Dimension {chosen[0] + 1}",
        ylabel=f"Dimension {chosen[-1] + 1}",
        ax=ax,
    )
    if hulls is not None:
        regions.add_hulls(ax, drawn_points(conf, options), *hulls)
    return ax


def _read_hulls(hull_conf: Any, objects: Objects) -> tuple[Ints, list[str], float] | None:
    given = read_settings(hull_conf, "hull_conf", ("hull", "ind", "col", "lwd"))
    if not flag(given.get("hull", "ind" in given), "hull of hull_conf"):
        return None
    name = "ind of hull_conf"
    groups, _ = group_codes(aligned(given.get("ind"), name, objects.labels), name, objects.count)
    if groups is None:
        raise ProxikitError("hull_conf needs 'ind', the group of each object.")
    colours = read_colours(given.get("col"), "col of hull_conf") or [INK]
    return groups, colours, read_line(given, "hull_conf")["linewidth"]


def draw_bubbles(conf: Matrix, shares: Any, options: Options, ax: Axes | None) -> Axes:
    """Draw a map with a circle round each point, whose area shows its share of the stress."""
    given = options.get("bubscale")
    scale = 1.0 if given is None else number(given, "bubscale", above=0, at_most=1000)
    ax = draw_configuration(conf, {"cex": 0.6, **options}, ax, "Configuration and stress per point")
    # R's bubbles grow with bubscale + 3, too.
    scaling.add_bubbles(ax, drawn_points(conf, options), np.asarray(shares), (scale + 3) / 4)
    return ax


def draw_with_ellipses(
    conf: Matrix,
    shapes: Floats,
    plot_dim: Any,
    ell: Any,
    tint: str,
    title: str,
    options: Options,
    ax: Axes | None,
) -> Axes:
    """Draw a map with the ellipse z'S⁻¹z = 1 round each point, for `shapes` S in its plane."""
    require_known(options, MAP_OPTIONS, "plot")
    given, shown = (
        read_settings(ell, "ell", ("lty", "lwd", "col")),
        {"plot_dim": plot_dim, **options},
    )
    tints = objects_of(conf).colours(given.get("col"), "col of ell") or [tint] * len(conf)
    ax = draw_configuration(conf, {"cex": 0.6} | shown, ax, title)
    planar = np.pad(shapes, [(0, 0), *[(0, 2 - shapes.shape[1])] * 2])
    regions.add_ellipses(ax, drawn_points(conf, shown), planar, tints, **read_line(given, "ell"))
    return finish(ax, options)


def add_circle(ax: Axes, radius: float) -> None:
    """Draw the circle round the origin on which a spherical scaling puts its points."""
    shape = radius**2 * np.eye(2)
    regions.add_ellipses(ax, np.zeros((1, 2)), shape[None], [GREY], linestyle="--", linewidth=0.8)


def draw_space(conf: Matrix, options: Options, ax: Axes | None) -> Axes:
    """Draw three dimensions of a configuration in perspective."""
    if (ndim := conf.shape[1]) < 3:
        raise ProxikitError(f"A 3D plot needs a fit with ndim=3 or more, but it has {ndim}.")
    if ax is not None and getattr(ax, "name", None) != "3d":
        raise ProxikitError('ax must be made with projection="3d" for a 3D plot.')
    chosen, objects = chosen_dimensions(options.get("plot_dim"), ndim, 3), objects_of(conf)
    groups, group_names, look = read_points(options, objects)
    labels, label_look = read_labels(options.get("label_conf"), objects)
    return scaling.draw_space(
        np.asarray(conf)[:, chosen],
        labels,
        groups=groups,
        group_names=group_names,
        look=look,
        label_look=label_look,
        names=[f"Dimension {dimension + 1}" for dimension in chosen],
        ax=ax,
    )
