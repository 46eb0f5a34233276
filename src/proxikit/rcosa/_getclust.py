"""Pick groups out of a dendrogram."""

from typing import Any

from proxikit._arguments.looks import read_colour
from proxikit._base.checks import integer
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, TableLike
from proxikit._base.typing import Floats
from proxikit._data.table import numeric_table
from proxikit._models.cosa.groups import (
    Groups,
    as_groups,
    frame_groups,
    pick_at,
    pick_by_clicking,
    pick_by_cut,
)
from proxikit._models.trees import TreeLike, check_tree

_MOST_CLICKS = 20


@cites("Kampert 2017")
def getclust(
    hc: TreeLike,
    ngr: int | None = None,
    rec_col: Colours | None = None,
    old_col: Colours | None = None,
    *,
    k: int | None = None,
    h: float | None = None,
    min_size: int | None = None,
    at: TableLike | None = None,
    ax: Axes | None = None,
) -> Groups:
    """Pick groups out of a dendrogram and frame them, by clicking or by a rule.

    Without `k`, `h`, `min_size` and `at`, click in the dendrogram: each click cuts the tree at its
    height and picks the branch below it. The right button, Enter or Escape ends the picking. This
    needs a matplotlib back end with a window.

    Parameters
    ----------
    hc : Hclust
        The tree. If `hierclust` has just drawn it, the frames go there.
    ngr : int, optional
        The most groups: so many clicks (by default 20), or the largest clusters of a cut.
    rec_col, old_col : colour, optional
        The frame of the latest group, and those of the earlier. By default each has its own.
    k, h : optional
        Cut into this many clusters, or at this height. They are numbered by their first objects.
    min_size : int, optional
        Leave smaller clusters in no group. Alone, it also chooses the cut: the one whose clusters
        of this size stay the same over the widest span of height.
    at : list of (x, y), optional
        Where to click. The leaves stand at x = 1, 2, ..., N.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Groups

    See Also
    --------
    stats.cutree : Puts every object in a cluster.
    attimp : The attributes that a group clusters on.

    Notes
    -----
    A click at (x, y) cuts the tree at height y, and picks the cluster of the leaf at x.

    Examples
    --------
    >>> from proxikit import rcosa, stats
    >>> tree = rcosa.hierclust(stats.dist([1, 2, 3, 20, 40, 41]))
    >>> rcosa.getclust(tree, k=3, min_size=2).grps
    array([1, 1, 1, 0, 2, 2])
    """
    tree, labels = check_tree(hc, "hc")
    most = None if ngr is None else integer(ngr, "ngr", at_least=1)
    colours = read_colour(rec_col, "rec_col"), read_colour(old_col, "old_col")
    if sum(rule is not None for rule in (k, h, at)) > 1 or (
        at is not None and min_size is not None
    ):
        raise ProxikitError("Give only one of k, h and at. min_size goes with k or h, or alone.")
    if at is not None:
        picked = pick_at(tree, _read_clicks(at)[:most])
    elif k is None and h is None and min_size is None:
        picked = pick_by_clicking(tree, most or _MOST_CLICKS, colours, ax)
        return as_groups(tree, labels, picked)
    else:
        picked = pick_by_cut(tree, k, h, min_size, most)
    groups = as_groups(tree, labels, picked)
    frame_groups(groups, picked, colours, ax)
    return groups


def _read_clicks(at: Any) -> Floats:
    clicks = numeric_table(at, "at").values
    clicks = clicks.T if clicks.shape == (2, 1) else clicks
    if clicks.shape[1] != 2:
        raise ProxikitError("at must be a list of points, each [x, y]: a place and a height.")
    return clicks
