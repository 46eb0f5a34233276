"""Clusters on a biplot of principal components."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

import numpy as np
import pandas as pd

from proxikit._arguments.looks import named_colour
from proxikit._arguments.map_looks import Objects
from proxikit._arguments.vectors import group_codes
from proxikit._base.checks import flag, number, positions
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, VectorLike
from proxikit._base.labels import label_texts, labels_of
from proxikit._base.result import Result, result
from proxikit._data.alignment import aligned
from proxikit._data.vectors import as_vector
from proxikit._models.tables.components import Prcomp
from proxikit._plots.scatter import PointLook, draw_arrows, draw_points
from proxikit._plots.style import prepare_axes


@result
class Biplot(Result):
    """What `pcabiplot` drew.

    Attributes
    ----------
    scores, loadings : DataFrame
        The objects and the variables on the two components.
    explained : Series
        The two components' shares of the variance.
    """

    scores: pd.DataFrame
    loadings: pd.DataFrame
    explained: pd.Series
    _groups: Any = field(repr=False)
    _arrows: bool = field(repr=False)
    _size: float = field(repr=False)
    _colours: list[str] | None = field(repr=False)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the biplot again."""
        xlabel, ylabel = (f"{name} ({share:.1%})" for name, share in self.explained.items())
        points, (groups, names) = self.scores.to_numpy(), self._groups
        ax = prepare_axes(ax)
        earlier = len(ax.collections)
        ax = draw_points(
            points,
            labels_of(self.scores.index),
            groups=groups,
            group_names=names,
            look=PointLook(self._colours, None, None),
            title=self._heading(),
            xlabel=xlabel,
            ylabel=ylabel,
            ax=ax,
        )
        markers: Any
        for markers in ax.collections[earlier:]:
            markers.set_sizes(markers.get_sizes() * self._size)
        if self._arrows:
            variables = label_texts(labels_of(self.loadings.index), len(self.loadings))
            draw_arrows(self.loadings.to_numpy(), variables, among=points, ax=ax)
        return ax

    def _heading(self) -> str:
        return f"Biplot with {self.explained.sum():.1%} of the variance"

    def _summary(self) -> Mapping[str, Any]:
        return {"loadings": self.loadings.round(4)}


@cites("Budiaji n.d.")
def pcabiplot(
    PC: Prcomp,
    x: str | int = "PC1",
    y: str | int = "PC2",
    var_line: bool = True,
    colobj: VectorLike | Colours | None = None,
    o_size: float = 1,
    ax: Axes | None = None,
) -> Biplot:
    """Draw objects and variables on two principal components.

    Parameters
    ----------
    PC : Prcomp
        The result of `stats.prcomp`.
    x, y : str or int
        The components, by name or number.
    var_line : bool
        Draw the variables as arrows, stretched alike to the extent of the objects.
    colobj : vector, optional
        A cluster or other group per object, to colour by. Or one colour, or one for each.
    o_size : float
        The markers' area, relative to the usual.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Biplot

    See Also
    --------
    stats.prcomp : Computes the components.
    barplotnum : The clusters variable by variable.

    Notes
    -----
    The points are the scores X V of the centred table X, and the arrows are the rows of the
    loadings V, all times one factor.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> components = stats.prcomp([[1, 2], [2, 1], [3, 4], [4, 3]])
    >>> kmed.pcabiplot(components, colobj=[1, 1, 2, 2]).explained.round(2).tolist()
    [0.8, 0.2]
    """
    if not isinstance(PC, Prcomp) or PC.x is None:
        raise ProxikitError("PC must be a result of stats.prcomp that has its scores (retx true).")
    names = list(PC.x.columns)
    chosen = [positions(value, name, len(names), names) for name, value in (("x", x), ("y", y))]
    if any(len(each) != 1 for each in chosen) or chosen[0] == chosen[1]:
        raise ProxikitError("x and y must each name one component, and not the same one.")
    pair, variances = np.concatenate(chosen), (PC.sdev / PC.sdev[0]) ** 2
    groups, colours = _groups_or_colours(colobj, Objects(labels_of(PC.x.index), len(PC.x)))
    biplot = Biplot(
        scores=PC.x.iloc[:, pair],
        loadings=PC.rotation.iloc[:, pair],
        explained=pd.Series(variances[pair] / variances.sum(), PC.x.columns[pair]),
        _groups=groups,
        _colours=colours,
        _arrows=flag(var_line, "var_line"),
        _size=number(o_size, "o_size", above=0, at_most=100),
    )
    biplot.plot(ax)
    return biplot


def _groups_or_colours(colobj: Any, objects: Objects) -> tuple[Any, list[str] | None]:
    colobj = aligned(colobj, "colobj", objects.labels)
    entries = [] if colobj is None else as_vector(colobj, "colobj").tolist()
    if entries and all(isinstance(entry, str) and named_colour(entry) for entry in set(entries)):
        return (None, None), objects.colours(entries, "colobj")
    return group_codes(colobj, "colobj", objects.count), None
