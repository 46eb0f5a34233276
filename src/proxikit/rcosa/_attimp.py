"""Which attributes a group clusters on."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.cosa.importance import FEWEST_VALUES, Importance
from proxikit._arguments.looks import read_limits
from proxikit._arguments.options import warn_unused
from proxikit._arguments.selections import some_selected
from proxikit._base.checks import flag, integer, number
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Numbers, Selection, TableLike, VectorLike
from proxikit._base.labels import label_texts
from proxikit._base.memory import require_memory
from proxikit._base.random import global_stream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._models.cosa.table import read_attributes
from proxikit._models.cosa.targets import Targets, target_word
from proxikit._plots.cosa import ValueAxis, draw_importance_bars, draw_importance_lines
from proxikit.rcosa._arguments import LX_AND_XMISS_DOC, NAMES, attribute_labels, read_names


@result
class Attimp(Result):
    """The importance of P attributes to a group, from the most important down.

    Attributes
    ----------
    imp : ndarray of shape (P,)
        The importances.
    att : ndarray of shape (P,)
        The attributes that they belong to, numbered from 1.
    names : tuple of str
        Those attributes' names.
    chance : ndarray of shape (times, P), or None
        The descending importances of each random group.
    """

    imp: Floats
    att: Ints
    names: tuple[str, ...]
    chance: Floats | None

    def plot(
        self,
        range: Selection | None = None,
        donames: bool = False,
        trans: float = 1,
        horiz: bool = False,
        main: str | None = "Cluster",
        att_names: VectorLike | None = None,
        ord_names: bool = False,
        names_size: float = 1,
        ylim: Numbers | None = None,
        ntick: int = 20,
        rlines: bool = True,
        lwd: float = 1,
        xlab: str = "Ordered attributes",
        ax: Axes | None = None,
    ) -> Axes:
        """Draw bars, or lines against those of random groups. The arguments are `attimp`'s."""
        width = len(self.imp)
        ranks = np.arange(min(20, width)) if range is None else some_selected(range, "range", width)
        names = self._names_by_rank(att_names, flag(ord_names, "ord_names"))
        shown = [names[rank] for rank in ranks] if flag(donames, "donames") else None
        axis, size = _value_axis(trans, ylim, ntick), _names_size(names_size)
        horiz, rlines = flag(horiz, "horiz"), flag(rlines, "rlines")
        lwd = number(lwd, "lwd", above=0, at_most=100)
        look: dict[str, Any] = {
            "axis": axis,
            "names_size": size,
            "title": main,
            "xlabel": xlab,
            "ax": ax,
        }
        if self.chance is None:
            return draw_importance_bars(ranks + 1, self.imp[ranks], shown, horizontal=horiz, **look)
        warn_unused(["horiz"] if horiz else [], "random groups'")
        return draw_importance_lines(
            ranks + 1, self.imp[ranks], shown, self.chance[:, ranks], each=rlines, width=lwd, **look
        )

    def _names_by_rank(self, att_names: VectorLike | None, by_column: bool) -> Sequence[str]:
        if att_names is None or not by_column:
            return read_names(att_names, self.names, len(self.names))
        columns = tuple(self.names[rank] for rank in np.argsort(self.att))
        names = read_names(att_names, columns, len(columns))
        return [names[k - 1] for k in self.att]

    def _heading(self) -> str:
        return f"Importance of {len(self.imp)} attributes to a group"

    def _summary(self) -> Mapping[str, Any]:
        top = {"attribute": self.names[:8], "importance": self.imp[:8]}
        if self.chance is not None:
            top["mean of random groups"] = self.chance[:, :8].mean(axis=0)
        return {"most important": pd.DataFrame(top)}


@fills(lX_and_xmiss=LX_AND_XMISS_DOC)
@cites("Friedman 2004", "Kampert 2017")
def attimp(
    X: TableLike,
    group: Selection,
    range: Selection | None = None,
    times: int = 0,
    lX: Numbers | None = None,
    donames: bool = False,
    fast: bool = False,
    trans: float = 1,
    maximp: float = 20,
    xmiss: float | None = None,
    horiz: bool = False,
    main: str | None = "Cluster",
    att_names: VectorLike | None = None,
    ord_names: bool = False,
    names_size: float = 1,
    ylim: Numbers | None = None,
    ntick: int = 20,
    rlines: bool = True,
    targ: Targets | None = None,
    lwd: float = 1,
    cache: bool = False,
    *,
    xlab: str = "Ordered attributes",
    plot: bool = True,
    ax: Axes | None = None,
) -> Attimp:
    """Rate and draw how tightly a group clusters on each attribute.

    Parameters
    ----------
    X : table of shape (N, P)
        Objects by attributes.
    $lX_and_xmiss
    group : vector
        The group's objects: numbers from 1, labels, or a truth value per object.
    range : vector, optional
        The ranks to draw, by default 1 to 20. All are computed.
    times : int
        Also rate this many random groups of the same size, to show what chance gives.
    donames : bool
        Write the attributes' names instead of their ranks.
    fast : bool
        Take the group's interquartile range as its dispersion, which is less stable.
    trans : float
        Draw the importances on the scale of this power.
    maximp : float
        The importance of an attribute on which the group does not vary.
    horiz : bool
        Lay the bars on their side. With `times`, lines are drawn instead.
    main, xlab : str
        The title, and the name of the attributes' axis.
    att_names : vector, optional
        Other names for the attributes: in order of rank, or of the columns if `ord_names`.
    ord_names : bool
        Put `att_names` in order of importance.
    names_size, lwd : float
        The relative size of the names, and width of the lines.
    ylim : pair of float, optional
        The range of importances shown.
    ntick : int
        About how many ticks a scale with `trans` has.
    rlines : bool
        Draw each random group, and not only their mean.
    targ : optional
        As in R, it is accepted so that `cosa2`'s arguments can be passed on. Dispersion does not
        depend on targets.
    cache : bool
        Must be false: R has not built this option either.
    plot : bool
        Draw.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Attimp

    See Also
    --------
    getclust : Picks the groups.
    plotimp, attvalues, boxatt : Closer looks at chosen attributes.

    Notes
    -----
    The importance of an attribute is

        1 / (s / s₀ + 1 / maximp).

    For a numeric attribute, s is 1.35 times the mean, over the group's members, of their median
    distance to the members, and s₀ is the interquartile range of all objects. For a categorical
    one, both are Gini's index 1 - Σ p².

    Examples
    --------
    >>> from proxikit import datasets, rcosa
    >>> setosa = rcosa.attimp(datasets.load("iris"), group=range(1, 51))
    >>> setosa.names[:3]
    ('Species', 'Petal.Width', 'Petal.Length')
    """
    if flag(cache, "cache"):
        raise ProxikitError("cache is not built, here or in R. Leave it out.")
    target_word(targ, "targ")
    times, ceiling = integer(times, "times", at_least=0), number(maximp, "maximp", above=0)
    fast, draws = flag(fast, "fast"), flag(plot, "plot")
    table = read_attributes(X, lX, xmiss, NAMES)
    size, width = table.values.shape
    members = some_selected(group, "group", size, table.rows)
    if len(members) < FEWEST_VALUES:
        warn(f"Importance needs a group of {FEWEST_VALUES} objects or more, so all of it is 0.")
    require_memory(8 * times * width, f"times = {times:,}", "Lower times")
    importance = Importance(table.values, table.categorical, ceiling, fast)
    values, names = importance.of(members), label_texts(table.columns, width)
    order = np.argsort(-values, kind="stable")
    found = Attimp(
        imp=values[order],
        att=order + 1,
        names=tuple(names[k] for k in order.tolist()),
        chance=importance.by_chance(len(members), times, global_stream()) if times else None,
    )
    if draws:
        found.plot(
            range, donames, trans, horiz, main, att_names, ord_names, names_size, ylim, ntick,
            rlines, lwd, xlab, ax,
        )  # fmt: skip
    return found


@cites("Kampert 2017")
def plotimp(
    attimp: Attimp,
    atts: Selection | None = None,
    imporder: bool = False,
    donames: bool = True,
    trans: float = 1,
    horiz: bool = False,
    main: str | None = "Cluster",
    att_names: VectorLike | None = None,
    names_size: float = 1,
    plot: bool = True,
    ylim: Numbers | None = None,
    ntick: int = 20,
    *,
    ax: Axes | None = None,
) -> Floats:
    """Draw and return the importances of chosen attributes.

    Parameters
    ----------
    attimp : Attimp
        What `attimp` returned.
    atts : vector, optional
        The attributes, by number or name. By default the 40 most important.
    imporder : bool
        Draw them from the most important down.
    att_names : vector, optional
        Other names for the attributes, in the order of the columns.
    donames, horiz, plot : bool
        Write the attributes' names, lay the bars on their side, and draw at all.
    trans, names_size : float
        The power on whose scale the importances are drawn, and the relative size of the names.
    main : str, optional
        The title.
    ylim : pair of float, optional
        The range of importances shown.
    ntick : int
        About how many ticks a scale with `trans` has.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    ndarray
        The importances, in the order of `atts`.

    See Also
    --------
    attimp : Computes the importances, and gives their formula.

    Notes
    -----
    An importance is 1 / (s + 1 / maximp), for the group's dispersion s relative to all objects'.

    Examples
    --------
    >>> from proxikit import datasets, rcosa
    >>> setosa = rcosa.attimp(datasets.load("iris"), group=range(1, 51), plot=False)
    >>> rcosa.plotimp(setosa, ["Species", "Sepal.Width"]).round(1)
    array([20.,  1.])
    """
    if not isinstance(attimp, Attimp):
        raise ProxikitError(f"attimp must be what attimp returned, not a {type(attimp).__name__}.")
    rank_of = np.argsort(attimp.att)
    own = tuple(attimp.names[rank] for rank in rank_of)
    names = read_names(att_names, own, len(own))
    columns = (
        attimp.att[:40] - 1
        if atts is None
        else some_selected(atts, "atts", len(names), attribute_labels(atts, own, names))
    )
    values = attimp.imp[rank_of[columns]]
    order = np.argsort(-values, kind="stable") if flag(imporder, "imporder") else slice(None)
    if flag(plot, "plot"):
        draw_importance_bars(
            np.arange(1, len(columns) + 1),
            values[order],
            [names[k] for k in columns[order]] if flag(donames, "donames") else None,
            horizontal=flag(horiz, "horiz"),
            axis=_value_axis(trans, ylim, ntick),
            names_size=_names_size(names_size),
            title=main,
            xlabel="Attributes",
            ax=ax,
        )
    return values


def _value_axis(trans: Any, ylim: Any, ntick: Any) -> ValueAxis:
    power = number(trans, "trans", at_least=0.01, at_most=10)
    return ValueAxis(read_limits(ylim), power, integer(ntick, "ntick", at_least=1, at_most=100))


def _names_size(names_size: Any) -> float:
    return number(names_size, "names_size", above=0, at_most=10)
