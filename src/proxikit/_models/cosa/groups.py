"""Groups picked out of a tree: by a cut, at given points, or with the mouse."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from proxikit._algorithms.cosa.selection import count_by_lifetime, group_at, large_groups
from proxikit._algorithms.trees import count_at_height
from proxikit._base.checks import integer, number
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes
from proxikit._base.labels import Labels, Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.vectors import with_background
from proxikit._plots.dendrogram import draw_dendrogram
from proxikit._plots.picking import GroupFrames, axes_showing, can_click, collect_clicks

#: For the latest group, and for the earlier ones.
FrameColours: TypeAlias = tuple[str | None, str | None]

_MOST_SUMMARISED, _MOST_NAMED_LEAVES = 12, 60


@result
class Groups(Result):
    """Groups picked out of a tree.

    Attributes
    ----------
    grps : vector of shape (N,)
        Each object's group, or 0 for none. Where picked branches overlap, the later counts.
    index : mapping
        The objects of "grp1", "grp2", ..., numbered from 1.
    rest : ndarray
        The objects in no group.
    """

    grps: Vector
    index: dict[str, Ints]
    rest: Ints
    _tree: Floats
    _labels: Labels

    def plot(self, main: str | None = "Selected groups", ax: Axes | None = None) -> Axes:
        """Draw the dendrogram with the groups coloured and framed."""
        return self._draw(main, ax, boxes=True)

    def _draw(self, main: str | None, ax: Axes | None, boxes: bool) -> Axes:
        size, groups = len(self.grps), np.asarray(self.grps)
        labels = label_texts(self._labels, size) if size <= _MOST_NAMED_LEAVES else None
        return draw_dendrogram(self._tree, labels, groups=groups, boxes=boxes, title=main, ax=ax)

    def _heading(self) -> str:
        count = len(self.index)
        return f"{count} group{'s' * (count != 1)} among {len(self.grps)} objects"

    def _summary(self) -> Mapping[str, Any]:
        sizes = [len(members) for members in self.index.values()]
        first = dict(list(self.index.items())[:_MOST_SUMMARISED])
        return {"sizes": sizes, **first, "objects in no group": len(self.rest)}


def pick_at(tree: Floats, points: Floats) -> list[Ints]:
    """Return the branch under each point (x, y) of the dendrogram."""
    return [group_at(tree, x, y) for x, y in points]


def pick_by_cut(tree: Floats, k: Any, h: Any, min_size: Any, most: int | None) -> list[Ints]:
    """Return the large clusters of a cut: into `k`, at `h`, or else where they last longest."""
    size = len(tree) + 1
    least = 1 if min_size is None else integer(min_size, "min_size", at_least=1, at_most=size)
    if k is not None:
        count = integer(k, "k", at_least=1, at_most=size)
    elif h is not None:
        count = count_at_height(tree, number(h, "h", infinite=True))
    else:
        count = count_by_lifetime(tree, least)
    picked = large_groups(tree, count, least, most)
    if not picked:
        warn(
            f"None of the {count} clusters has min_size = {least} objects, so there are no groups."
        )
    return picked


def pick_by_clicking(tree: Floats, most: int, colours: FrameColours, ax: Axes | None) -> list[Ints]:
    """Return the branches that the user clicks on, and frame each at once."""
    if not can_click(ax):
        raise ProxikitError(
            "getclust cannot take clicks, because matplotlib has no window here. Choose the groups "
            "with k=, h= or min_size=, or give the clicks as at=[(x, y), ...]."
        )
    shown = axes_showing(tree, ax) or draw_dendrogram(
        tree, title="Click above each group, then press Enter", ax=ax
    )
    frames, picked = GroupFrames(shown, tree, *colours), []

    def pick(x: float, y: float) -> bool:
        picked.append(group_at(tree, x, y))
        frames.add(picked[-1:])
        return len(picked) < most

    collect_clicks(shown, pick)
    return picked


def frame_groups(
    groups: Groups, picked: list[Ints], colours: FrameColours, ax: Axes | None
) -> None:
    """Frame the branches in their dendrogram, which is drawn unless it is on show."""
    shown = axes_showing(groups._tree, ax) or groups._draw("Selected groups", ax, boxes=False)
    GroupFrames(shown, groups._tree, *colours).add(picked)


def as_groups(tree: Floats, labels: Labels, picked: list[Ints]) -> Groups:
    """Number the picked branches from 1."""
    codes = np.zeros(len(tree) + 1, dtype=np.int64)
    for group, members in enumerate(picked, 1):
        codes[members] = group
    index = {f"grp{group}": members + 1 for group, members in enumerate(picked, 1)}
    return Groups(
        labelled(with_background(codes), labels),
        index,
        np.flatnonzero(codes == 0) + 1,
        tree,
        labels,
    )
