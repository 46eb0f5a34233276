"""Map R's graphical arguments to matplotlib's."""

import re
from typing import Any

import numpy as np

from proxikit._arguments.options import two_ends
from proxikit._base.checks import integer
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Ints
from proxikit._data.vectors import as_vector
from proxikit._plots.style import colour

# R's symbols 0 to 25, by shape.
_SYMBOLS = "so^+xDvX*DPXPXsso^Do.osD^v"
_SHAPES = ".o^vsDPX*+x"
# R's names for colours that matplotlib lacks.
_MORE_COLOURS = {
    "lightgoldenrod": "#EEDD82",
    "lightslateblue": "#8470FF",
    "navyblue": "#000080",
    "transparent": "#FFFFFF00",
    "violetred": "#D02090",
}
# The brightness of R's shades "red1" to "red4".
_SHADES = {"1": 1.0, "2": 0.932, "3": 0.804, "4": 0.548}


def named_colour(text: str) -> str | None:
    """Return the colour that a word or a hexadecimal code names in R or matplotlib, if any.

    Matplotlib's abbreviations, such as "b" and "C1", do not count: they often name groups.
    """
    from matplotlib.colors import CSS4_COLORS, is_color_like, to_hex, to_rgb

    word = text.lower().replace(" ", "")
    if word in CSS4_COLORS or (word.startswith(("#", "tab:")) and is_color_like(word)):
        return word
    if (grey := re.fullmatch(r"gr[ae]y(\d\d?|100)", word)) is not None:
        return to_hex((int(grey[1]) / 100,) * 3)
    if word[-1:] in _SHADES and word[:-1].isalpha() and (base := named_colour(word[:-1])):
        red, green, blue = to_rgb(base)
        factor = _SHADES[word[-1]] / (max(red, green, blue) or 1)
        return to_hex(np.minimum(factor * np.array([red, green, blue]), 1).tolist())
    return _MORE_COLOURS.get(word)


def read_colours(value: Any, name: str, count: int = 1) -> list[str] | None:
    """Read at least `count` colours: R's or matplotlib's names, or numbers in the palette."""
    if value is None:
        return None
    from matplotlib.colors import is_color_like

    colours = []
    for entry in as_vector(value, name).tolist():
        if not isinstance(entry, str):
            entry = colour(integer(entry, f"Each number in {name}", at_least=0))
        if not is_color_like(entry := named_colour(entry) or entry):
            raise ProxikitError(f"{name}: {entry!r} is no colour. Use one like 'red' or '#0072B2'.")
        colours.append(entry)
    if len(colours) < count:
        raise ProxikitError(f"{name} needs {count} colours here, but has {len(colours)}.")
    return colours


def read_colour(value: Any, name: str) -> str | None:
    """Read one colour, which may also be a tuple of red, green and blue."""
    if isinstance(value, tuple):
        from matplotlib.colors import is_color_like, to_hex

        value = to_hex(value, keep_alpha=True) if is_color_like(value) else value
    colours = read_colours(value, name)
    if colours is not None and len(colours) > 1:
        raise ProxikitError(f"{name} must be one colour, but has {len(colours)}.")
    return None if colours is None else colours[0]


def group_colours(colv: Any, groups: Ints | None) -> list[str] | None:
    """Read `colv`: a colour for the objects in no group, then one for each group."""
    if groups is not None:
        return read_colours(colv, "colv", int(np.max(groups)) + 1)
    colours = read_colours(colv, "colv")
    return colours and [colours[0]] * 2  # Plots count ungrouped points as group 1.


def read_symbol(pch: Any) -> str | None:
    """Read R's `pch` as a marker."""
    if not isinstance(pch, str):
        return None if pch is None else _SYMBOLS[integer(pch, "pch", at_least=0, at_most=25)]
    if len(pch) != 1 or pch not in _SHAPES:
        raise ProxikitError(f"pch must be a number from 0 to 25 or one of {' '.join(_SHAPES)}.")
    return pch


def read_limits(ylim: Any) -> tuple[float, float] | None:
    """Read the range of a value axis, if there is one."""
    if ylim is None:
        return None
    low, high = two_ends(ylim, "ylim")
    if low > high:
        raise ProxikitError("ylim must be two numbers, the smaller one first.")
    return low, high
