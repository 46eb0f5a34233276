"""Box plots of a group's weights and values, attribute by attribute."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.summaries import (
    Boxes,
    centre_and_scale,
    quantiles,
    sorted_columns,
    tukey_boxes,
)
from proxikit._arguments.looks import read_colour, read_colours, read_limits, read_symbol
from proxikit._arguments.selections import some_selected
from proxikit._base.checks import flag, number
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, Numbers, Selection, TableLike
from proxikit._base.labels import Matrix, label_texts, labelled, labels_of
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.containers import as_frame
from proxikit._data.scales import require_squarable
from proxikit._data.table import Table, numeric_table
from proxikit._plots.distributions import draw_box_plot, draw_medians
from proxikit._plots.style import colour

_BOX_DOC = """
    A box spans the hinges, which are the medians of the lower and the upper half. Its whiskers
    reach the farthest values within 1.5 box lengths.
"""


@result
class Boxplot(Result):
    """The numbers of a box plot with a box per attribute.

    Attributes
    ----------
    stats : ndarray of shape (5, boxes)
        The lower whisker, lower hinge, median, upper hinge and upper whisker, by Tukey's rules.
    n : ndarray
        The number of values in each box.
    out, group : ndarray
        The values beyond the whiskers, and the box of each, from 1.
    names : tuple of str
        The attributes.
    """

    stats: Floats
    n: Ints
    out: Floats
    group: Ints
    names: tuple[str, ...]

    def plot(
        self,
        main: str | None = None,
        xlab: str | None = "Attributes",
        ylab: str | None = None,
        col: Colours | None = None,
        ylim: Numbers | None = None,
        outline: bool = True,
        pch: int | str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the boxes. The arguments are those of `boxw`."""
        return draw_box_plot(
            self.stats,
            self.names,
            (self.group, self.out) if flag(outline, "outline") else None,
            tint=read_colour(col, "col") or colour(1),
            symbol=read_symbol(pch) or ".",
            limits=read_limits(ylim),
            title=main,
            xlabel=xlab,
            ylabel=ylab,
            ax=ax,
        )

    def _heading(self) -> str:
        return f"Box plots of {len(self.names)} attributes"

    def _summary(self) -> Mapping[str, Any]:
        medians = pd.Series(self.stats[2])
        return {"objects": self.n.max(), "range of the medians": [medians.min(), medians.max()]}


@result
class Boxatt(Boxplot):
    """The box plot of one group's values, with the medians of all groups.

    Attributes
    ----------
    medians : ndarray of shape (groups, boxes)
        Each group's median on each attribute.
    """

    medians: Floats


@fills(box=_BOX_DOC)
@cites("Kampert 2017")
def boxw(
    W: TableLike,
    grpnr: Selection,
    attr: Selection,
    *,
    main: str | None = None,
    xlab: str | None = "Attributes",
    ylab: str | None = "Weight",
    col: Colours | None = None,
    ylim: Numbers | None = None,
    outline: bool = True,
    pch: int | str | None = None,
    ax: Axes | None = None,
) -> Boxplot:
    """Draw a box plot of a group's weights on each of some attributes.

    Parameters
    ----------
    W : table of shape (N, P)
        The weights from `cosa2`.
    grpnr, attr : vector
        The objects and the attributes, by number or name.
    main, xlab, ylab : str, optional
        The title and the names of the axes.
    col : colour, optional
        The boxes' colour.
    ylim : pair of float, optional
        The range of weights shown.
    outline : bool
        Draw the values beyond the whiskers.
    pch : int or str, optional
        Their symbol.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Boxplot

    See Also
    --------
    cosa2 : Computes the weights.
    boxatt : The same for the values.

    Notes
    -----
    $box

    Examples
    --------
    >>> from proxikit import rcosa
    >>> rcosa.boxw([[0.9, 0.1], [0.7, 0.3], [0.8, 0.2]], grpnr=[1, 2, 3], attr=[1, 2]).stats[2]
    array([0.8, 0.2])
    """
    table, names = _chosen_columns(W, "W", attr, "attr")
    rows = some_selected(grpnr, "grpnr", len(table.values), table.rows)
    found = Boxplot(**_box_fields(tukey_boxes(table.values[rows])), names=names)
    found.plot(main, xlab, ylab, col, ylim, outline, pch, ax)
    return found


@fills(box=_BOX_DOC)
@cites("Kampert 2017")
def boxatt(
    data: TableLike,
    imps: Selection,
    grps: Sequence[Selection] | Mapping[str, Selection],
    main: str | None = None,
    ylab: str | None = "Value",
    xlab: str | None = "Attributes",
    SCALE: bool = True,
    colors: Colours | None = None,
    *,
    ylim: Numbers | None = None,
    ax: Axes | None = None,
) -> Boxatt:
    """Draw a box plot of the first group's values on some attributes, and every group's medians.

    Parameters
    ----------
    data : table of shape (N, P)
        The attributes. The chosen ones must be numeric.
    imps : vector
        The attributes, by number or name, usually in order of importance.
    grps : list or mapping of vectors
        The objects of each group, such as the `index` from `getclust`. A mapping's keys name them.
    main, ylab, xlab : str, optional
        The title and the names of the axes.
    SCALE : bool
        Standardise the attributes first.
    colors : vector, optional
        The colour of the boxes, then one for each group's medians.
    ylim : pair of float, optional
        The range of values shown.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Boxatt

    See Also
    --------
    attimp : Orders the attributes by importance.
    boxw : The same for the weights.

    Notes
    -----
    $box

    Examples
    --------
    >>> from proxikit import datasets, rcosa
    >>> species = [range(1, 51), range(51, 101)]
    >>> rcosa.boxatt(datasets.load("iris"), [3, 4], species, SCALE=False).medians
    array([[1.5 , 0.2 ],
           [4.35, 1.3 ]])
    """
    table, names = _chosen_columns(data, "data", imps, "imps")
    require_squarable(table.values, "data")
    values = centre_and_scale(table.values) if flag(SCALE, "SCALE") else table.values
    groups = _read_groups(grps, table)
    tints = read_colours(colors, "colors", len(groups) + 1)
    tints = tints or [colour(1), "white", *map(colour, range(2, len(groups) + 1))]
    parts = [values[rows] for rows in groups.values()]
    medians = np.array([quantiles(*sorted_columns(part), 0.5) for part in parts])
    found = Boxatt(**_box_fields(tukey_boxes(parts[0])), names=names, medians=medians)
    ax = found.plot(main, xlab, ylab, tints[0], ylim, outline=False, ax=ax)
    draw_medians(ax, medians, list(groups), tints)
    return found


@cites("Kampert 2017")
def autoscale(
    x: TableLike, xmi: float | None = None, xmo: float | None = None, robust: bool = False
) -> Matrix:
    """Centre and scale each column. A constant column stays as it is.

    Parameters
    ----------
    x : numeric table
        Missing values are allowed.
    xmi, xmo : float, optional
        The number that stands for a missing value in `x`, and in the result.
    robust : bool
        Use the median and the interquartile range over 1.349, where that is not 0, instead of the
        mean and the standard deviation.

    Returns
    -------
    table

    See Also
    --------
    stats.scale : Refuses a constant column, and takes given centres and scales.

    Notes
    -----
    A value becomes (x - mean) / sd, or if `robust`, (x - median) / (IQR / 1.349).

    Examples
    --------
    >>> from proxikit import rcosa
    >>> rcosa.autoscale([1, 2, 3, 99], xmi=99).ravel()
    array([-1.,  0.,  1., nan])
    """
    table = numeric_table(x, "x", missing=True)
    values = np.where(table.values == _code(xmi, "xmi"), np.nan, table.values)
    require_squarable(values, "x")
    scaled = centre_and_scale(values, flag(robust, "robust"))
    return labelled(
        np.where(np.isnan(values), _code(xmo, "xmo"), scaled), table.rows, table.columns
    )


def _code(value: Any, name: str) -> float:
    is_absent = value is None or (isinstance(value, float) and np.isnan(value))
    return np.nan if is_absent else number(value, name)


def _chosen_columns(x: Any, name: str, chosen: Any, argument: str) -> tuple[Table, tuple[str, ...]]:
    frame = as_frame(x, name)
    labels = labels_of(frame.columns)
    columns = some_selected(chosen, argument, frame.shape[1], labels)
    texts = label_texts(labels, frame.shape[1])
    names = tuple(texts[k] for k in columns)
    return numeric_table(frame.iloc[:, columns].set_axis(names, axis=1), name, missing=True), names


def _read_groups(grps: Any, table: Table) -> dict[str, Ints]:
    if isinstance(grps, list | tuple) and not any(map(np.isscalar, grps)):
        grps = {f"Group {group}": members for group, members in enumerate(grps, 1)}
    if not isinstance(grps, Mapping) or not grps:
        raise ProxikitError("grps must be a list of groups, each of which lists its objects.")
    return {
        str(name): some_selected(members, f"{name} of grps", len(table.values), table.rows)
        for name, members in grps.items()
    }


def _box_fields(boxes: Boxes) -> dict[str, Any]:
    return {
        "stats": boxes.five,
        "n": boxes.counts,
        "out": boxes.outliers,
        "group": boxes.outlier_columns + 1,
    }
