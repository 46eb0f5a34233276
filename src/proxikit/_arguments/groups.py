"""A group per object, to colour a plot by."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from proxikit._arguments.looks import named_colour
from proxikit._arguments.vectors import group_codes
from proxikit._base.inputs import VectorLike
from proxikit._base.labels import Labels
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._plots.style import colour


class Grouping(NamedTuple):
    #: Each object's group from 1, or 0 for none, and the names of groups 1, 2, ...
    codes: Ints | None
    names: list[Any] | None
    #: The colours of groups 0, 1, ..., or None for the palette's.
    colours: list[str] | None


def read_grouping(groups: VectorLike | None, name: str, labels: Labels, size: int) -> Grouping:
    """Pair the groups with the objects. Groups that are all named after colours get those."""
    codes, names = group_codes(aligned(groups, name, labels), name, size)
    return Grouping(codes, names, colours_named_by(names))


def colours_named_by(names: Sequence[Any] | None) -> list[str] | None:
    """Return the colours of groups 0, 1, ..., if the name of each group is a visible colour."""
    found = [named_colour(name) if isinstance(name, str) else None for name in names or ()]
    # Wines can be "red" and "white", and white points would vanish.
    visible = [each for each in found if each is not None and each != "white"]
    return [colour(0), *visible] if found and len(visible) == len(found) else None
