"""A group's values on chosen attributes, against those of the other objects."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from proxikit._arguments.selections import some_selected
from proxikit._base.checks import flag, integer
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Numbers, Selection, TableLike, VectorLike
from proxikit._base.result import Result, result
from proxikit._base.typing import Bools
from proxikit._models.cosa.table import FlaggedTable, read_attributes
from proxikit._models.cosa.targets import Targets, target_word
from proxikit._plots.distributions import Histogram, draw_histograms
from proxikit.rcosa._arguments import LX_AND_XMISS_DOC, NAMES, attribute_labels, read_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_ATTRIBUTES = 24


@result
class Attvalues(Result):
    """The distributions of some attributes in and outside a group.

    Attributes
    ----------
    counts : DataFrame
        A row for each `attribute` and `bin` or category, with the objects in the `group`, the
        `others` and `all`.
    """

    counts: pd.DataFrame
    _histograms: list[Histogram]
    _rows: list[str]

    def plot(self, ax: Axes | np.ndarray | None = None) -> "Figure":
        """Draw a column of histograms for each attribute, optionally on a grid of axes."""
        if ax is not None and np.size(np.asarray(ax)) != len(self._rows) * len(self._histograms):
            raise ProxikitError(
                f"ax must be a grid of {len(self._rows)} × {len(self._histograms)}."
            )
        return draw_histograms(self._histograms, self._rows, ax)

    def _heading(self) -> str:
        return "Distributions in and outside a group"

    def _summary(self) -> Mapping[str, Any]:
        return {"attributes": [histogram.name for histogram in self._histograms]}


@fills(lX_and_xmiss=LX_AND_XMISS_DOC)
@cites("Kampert 2017")
def attvalues(
    X: TableLike,
    group: Selection,
    atts: Selection,
    lX: Numbers | None = None,
    att_names: VectorLike | None = None,
    group_name: str = "Group",
    xmiss: float | None = None,
    nbins: int = 25,
    targ: Targets | None = None,
    all: bool = False,
    *,
    ax: Axes | np.ndarray | None = None,
) -> Attvalues:
    """Draw histograms of chosen attributes: for a group, and below it for the other objects.

    Parameters
    ----------
    X : table of shape (N, P)
        Objects by attributes.
    group : vector
        The group's objects: numbers from 1, labels, or a truth value per object.
    $lX_and_xmiss
    targ : optional
        As in R, it is accepted so that `cosa2`'s arguments can be passed on, and not used.
    atts : vector
        Up to 24 attributes, by number or name.
    att_names : vector, optional
        Other names for all the attributes.
    group_name : str
        What to call the group.
    nbins : int
        The number of bins of a numeric attribute.
    all : bool
        Add a third row, for all objects.
    ax : array of Axes, optional
        Where to draw: two or three rows, and a column for each attribute.

    Returns
    -------
    Attvalues

    See Also
    --------
    attimp : Finds the attributes worth drawing.
    boxatt : Many attributes at once.

    Notes
    -----
    The bins divide the range of all objects evenly, and are closed on the right.

    Examples
    --------
    >>> from proxikit import datasets, rcosa
    >>> rcosa.attvalues(datasets.load("iris"), range(1, 51), "Petal.Length", nbins=2).counts
          attribute          bin  group  others  all
    0  Petal.Length    1 to 3.95     50      11   61
    1  Petal.Length  3.95 to 6.9      0      89   89
    """
    target_word(targ, "targ")
    nbins, table = (
        integer(nbins, "nbins", at_least=1, at_most=1000),
        read_attributes(X, lX, xmiss, NAMES),
    )
    size, width = table.values.shape
    inside = np.isin(np.arange(size), some_selected(group, "group", size, table.rows))
    names = read_names(att_names, table.columns, width)
    columns = some_selected(
        atts, "atts", width, attribute_labels(atts, table.columns, names)
    ).tolist()
    if len(columns) > _MOST_ATTRIBUTES:
        raise ProxikitError(
            f"atts has {len(columns)} attributes, but at most {_MOST_ATTRIBUTES} fit in a figure. "
            "boxatt shows more."
        )
    histograms = [_count(table, k, names[k], inside, nbins) for k in columns]
    counts = pd.DataFrame(
        [
            (histogram.name, label, *row)
            for histogram in histograms
            for label, row in zip(histogram.bins, histogram.counts.T.tolist(), strict=True)
        ],
        columns=["attribute", "bin", "group", "others", "all"],
    )
    rows = [str(group_name), "Others", "All"][: 3 if flag(all, "all") else 2]
    found = Attvalues(counts, histograms, rows)
    found.plot(ax)
    return found


def _count(table: FlaggedTable, k: int, name: str, inside: Bools, nbins: int) -> Histogram:
    present = ~np.isnan(table.values[:, k])
    values, inside = table.values[present, k], inside[present]
    if not values.size:
        raise ProxikitError(f"atts has attribute {name!r}, which is empty or ignored by lX.")
    distinct, places = np.unique(values, return_inverse=True)
    if table.categorical[k] or len(distinct) == 1:
        edges, levels = None, table.categories[k].levels if k in table.categories else None
        bins = [f"{code:g}" if levels is None else str(levels[int(code) - 1]) for code in distinct]
    else:
        edges = np.linspace(distinct[0], distinct[-1], nbins + 1)
        places = np.searchsorted(edges[1:-1], values)
        bins = [f"{edges[j]:.4g} to {edges[j + 1]:.4g}" for j in range(nbins)]
    parts = places[inside], places[~inside], places
    return Histogram(
        name, bins, edges, np.array([np.bincount(p, minlength=len(bins)) for p in parts])
    )
