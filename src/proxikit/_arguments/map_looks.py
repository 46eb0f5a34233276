"""R's graphical arguments for maps of objects: `col`, `pch`, `cex`, `label_conf` and the like.

A vector with an entry for each object is paired with the objects by label, if both have labels.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np

from proxikit._arguments.looks import named_colour, read_colour, read_colours, read_symbol
from proxikit._arguments.options import require_known, two_ends
from proxikit._arguments.vectors import group_codes
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, Numbers, Selection, VectorLike
from proxikit._base.labels import Labels, label_texts
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import as_vector
from proxikit._plots.scatter import LabelLook, PointLook
from proxikit._plots.style import literal

if TYPE_CHECKING:
    from matplotlib.typing import LegendLocType

# The area of a marker and the size of a font at cex = 1, in points.
_AREA, _FONT = 36.0, 10.0
# R's `pos`: below, left, above, right, and wherever there is room.
_ANGLES = {1: -90, 2: 180, 3: 90, 4: 0, 5: 90}
_LINE_TYPES = {
    "blank": "", "solid": "-", "dashed": "--", "dotted": ":", "dotdash": "-.", "longdash": "--",
    "twodash": "-.",
}  # fmt: skip
_PLACES: "dict[str, LegendLocType]" = {
    "topleft": "upper left", "top": "upper center", "topright": "upper right",
    "left": "center left", "center": "center", "right": "center right",
    "bottomleft": "lower left", "bottom": "lower center", "bottomright": "lower right",
}  # fmt: skip


class AxesOptions(TypedDict, total=False):
    """What every plot of a scaling takes. See `ScalingFit.plot`."""

    main: str | None
    xlab: str | None
    ylab: str | None
    xlim: Numbers | None
    ylim: Numbers | None
    asp: float | None


class MapOptions(AxesOptions, total=False):
    """What every map of a scaling takes. See `ScalingFit.plot`."""

    col: Colours | VectorLike | None
    pch: int | str | VectorLike | None
    cex: Numbers | None
    type: Literal["p", "n"] | None
    label_conf: bool | Mapping[str, Any] | None
    hull_conf: Mapping[str, Any] | None


AXES_OPTIONS, MAP_OPTIONS = tuple(AxesOptions.__annotations__), tuple(MapOptions.__annotations__)
Dimensions = Selection | None


@dataclass(frozen=True)
class Objects:
    """The objects of a map, which per-object arguments must meet."""

    labels: Labels
    count: int

    def __iter__(self) -> Iterator[Any]:
        """Unpack as the labels and the count."""
        return iter((self.labels, self.count))

    def each(self, value: Any, name: str) -> list[Any]:
        """Return an entry for each object, from one value or from as many as there are objects."""
        entries = as_vector(aligned(value, name, self.labels), name).tolist()
        if len(entries) not in (1, self.count):
            raise ProxikitError(
                f"{name} has {len(entries)} values, but there are {self.count} objects."
            )
        return entries * (self.count // len(entries))

    def colours(self, value: Any, name: str) -> list[str] | None:
        """Return a colour for each object, or None if none is given."""
        return None if value is None else read_colours(self.each(value, name), name)


def read_settings(value: Any, name: str, valid: Collection[str]) -> dict[str, Any]:
    """Read what is a named list in R. A truth value stands for its first entry."""
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        return {next(iter(valid)): flag(value, name)}
    require_known(value, valid, name)
    return {key: entry for key, entry in value.items() if entry is not None}


def read_points(
    options: Mapping[str, Any], objects: Objects
) -> tuple[Ints | None, list[Any] | None, PointLook]:
    """Read `col`, `pch`, `cex` and `type`. Return the groups, their names and the points' look.

    `col` holds colours if it is one value or if all its entries name one. Otherwise it holds
    groups, or measurements.
    """
    groups = names = colours = symbols = areas = None
    if (col := options.get("col")) is not None:
        col = aligned(col, "col", objects.labels)
        if isinstance(col, tuple) and len(col) != objects.count:
            col = read_colour(col, "col")
        entries = as_vector(col, "col").tolist()
        if len(entries) == 1 or all(isinstance(x, str) and named_colour(x) for x in set(entries)):
            colours = objects.colours(entries, "col")
        else:
            groups, names = group_codes(col, "col", objects.count)
    if options.get("pch") is not None:
        symbols = [read_marker(entry) for entry in objects.each(options["pch"], "pch")]
    if options.get("type") is not None and option(options["type"], "type", ("p", "n")) == "n":
        symbols = [("", True)] * objects.count
    if options.get("cex") is not None:
        areas = np.array([read_area(entry) for entry in objects.each(options["cex"], "cex")])
    return groups, names, PointLook(colours, symbols, areas)


def read_marker(pch: Any) -> tuple[str, bool]:
    """Read one of R's symbols as a marker, and whether it is filled. A letter stands for itself."""
    if isinstance(pch, str) and not pch.strip():
        return "", True
    if isinstance(pch, str) and len(pch) == 1 and pch.isascii() and pch.isalnum():
        return (pch if pch in "ox" else rf"$\mathrm{{{pch}}}$"), True
    shape = read_symbol(pch) or "o"
    return ("o" if pch == 20 else shape), isinstance(pch, str) or 15 <= pch <= 20


def read_area(cex: Any) -> float:
    """Read R's `cex` as the area of a marker."""
    return _AREA * number(cex, "cex", at_least=0, at_most=100) ** 2


def read_font_size(cex: Any, name: str) -> float:
    """Read R's `cex` as the size of a font."""
    return _FONT * number(cex, name, above=0, at_most=100)


def read_labels(
    label_conf: Any, objects: Objects, name: str = "label_conf"
) -> tuple[list[str] | None, LabelLook]:
    """Read `label_conf`. Return the texts, or None if they are not wanted, and their look."""
    given = read_settings(label_conf, name, ("label", "pos", "col", "cex"))
    side = integer(given.get("pos", 3), f"pos of {name}", at_least=1, at_most=5)
    look = LabelLook(
        objects.colours(given.get("col"), f"col of {name}"),
        read_font_size(given["cex"], f"cex of {name}") if "cex" in given else None,
        np.radians(_ANGLES[side]),
    )
    wanted = flag(given.get("label", True), name)
    return (label_texts(objects.labels, objects.count) if wanted else None), look


def read_line(given: Mapping[str, Any], name: str) -> dict[str, Any]:
    """Read R's `lty` and `lwd` as matplotlib's keywords."""
    kind, label = given.get("lty", 1), f"lty of {name}"
    if not isinstance(kind, str):
        kind = list(_LINE_TYPES)[integer(kind, label, at_least=0, at_most=6)]
    return {
        "linestyle": _LINE_TYPES[option(kind, label, _LINE_TYPES)],
        "linewidth": number(given.get("lwd", 1), f"lwd of {name}", at_least=0, at_most=100),
    }


def read_place(position: Any, name: str) -> "LegendLocType":
    """Read where R puts a legend, such as "topleft"."""
    return _PLACES[option(position, name, _PLACES)]


def finish(ax: Axes, options: Mapping[str, Any]) -> Axes:
    """Apply the user's title, axis labels, ranges and aspect ratio."""
    for key, name in (("main", "title"), ("xlab", "xlabel"), ("ylab", "ylabel")):
        if options.get(key) is not None:
            ax.set(**{name: literal(options[key])})
    if (asp := options.get("asp")) is not None and ax.name != "3d":
        free = isinstance(asp, float) and np.isnan(asp)  # R's NA.
        ratio = 0 if free else number(asp, "asp", at_least=0, at_most=1000)
        ax.set_aspect(ratio or "auto", adjustable="datalim")
    limits: Sequence[str] = [key for key in ("xlim", "ylim") if options.get(key) is not None]
    if limits:
        ax.set_adjustable("box")
        ax.set(**{key: two_ends(options[key], key) for key in limits})
    return ax
