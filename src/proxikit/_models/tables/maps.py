"""The scatter plots that several results share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.classical import principal_components
from proxikit._arguments.groups import colours_named_by, read_grouping
from proxikit._arguments.selections import selected
from proxikit._arguments.vectors import group_codes, shown_labels
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Selection, VectorLike
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._data.table import Table
from proxikit._data.vectors import as_vector, row_labels
from proxikit._plots.scatter import draw_points


def chosen_axes(choices: Selection | None, name: str, width: int, names: Labels = None) -> Ints:
    """Read which one or two columns to draw. By default, the first."""
    if choices is None:
        return np.arange(min(width, 2))
    chosen = selected(choices, name, width, names)
    if len(chosen) not in (1, 2):
        raise ProxikitError(f"{name} must pick two columns to draw, but picks {len(chosen)}.")
    return chosen


def draw_map(
    points: Matrix,
    names: Sequence[str],
    choices: Selection | None,
    groups: VectorLike | None,
    labels: VectorLike | bool | None,
    title: str,
    ax: Axes | None,
) -> Axes:
    """Draw the chosen columns of `points`, whose axes are called `names`."""
    chosen, own = chosen_axes(choices, "choices", len(names)), row_labels(points)
    codes, group_names, colours = read_grouping(groups, "groups", own, len(points))
    return draw_points(
        np.asarray(points)[:, chosen],
        shown_labels(aligned(labels, "labels", own), own, len(points)),
        groups=codes,
        group_names=group_names,
        colours=colours,
        title=title,
        xlabel=names[chosen[0]],
        ylabel=names[chosen[-1]],
        ax=ax,
    )


@result
class Scatterplot(Result):
    """Clusters in the plane of two variables or principal components.

    Attributes
    ----------
    points : DataFrame
        The objects' coordinates.
    centroids : DataFrame
        The clusters' means in that plane.
    """

    points: pd.DataFrame
    centroids: pd.DataFrame
    _groups: Ints
    _same_units: bool

    def plot(self, labels: VectorLike | bool | None = None, ax: Axes | None = None) -> Axes:
        """Draw the objects and the centroids. `labels` replaces the objects' own, or is False."""
        own = row_labels(self.points)
        return draw_points(
            self.points.to_numpy(),
            shown_labels(aligned(labels, "labels", own), own, len(self.points)),
            groups=self._groups,
            group_names=list(self.centroids.index),
            colours=colours_named_by(list(self.centroids.index)),
            legend_title="Cluster",
            centres=self.centroids.to_numpy(),
            equal=self._same_units,
            xlabel=self.points.columns[0],
            ylabel=self.points.columns[-1],
            ax=ax,
        )

    def _heading(self) -> str:
        return f"Scatterplot of {len(self.points)} objects in {len(self.centroids)} clusters"

    def _summary(self) -> Mapping[str, Any]:
        return {"centroids": self.centroids}


def scatterplot(
    table: Table,
    cluster: VectorLike,
    variables: Selection | None,
    components: Selection | None = None,
) -> Scatterplot:
    """Project on chosen variables or components: by default components, if there is a choice."""
    size, width = table.values.shape
    cluster = aligned(cluster, "cluster", table.rows)
    codes, names = group_codes(as_vector(cluster, "cluster"), "cluster", size)
    assert codes is not None
    rotated = components is not None or (variables is None and width > 2)
    if rotated:
        centred = table.values - table.values.mean(axis=0)
        deviations, rotation = principal_components(centred)
        chosen = chosen_axes(components, "components", len(deviations))
        variances = (deviations / (deviations[0] or 1)) ** 2
        shares = variances / (np.sum(variances) or 1)
        values, titles = (
            centred @ rotation[:, chosen],
            [f"PC{j + 1} ({shares[j]:.1%})" for j in chosen],
        )
    else:
        chosen = chosen_axes(variables, "variables", width, table.columns)
        values = table.values[:, chosen]
        titles = [str(table.columns[j]) if table.columns else f"Variable {j + 1}" for j in chosen]
    groups = range(1, codes.max() + 1)
    means = pd.DataFrame(values).groupby(codes).mean().reindex(groups).to_numpy()
    return Scatterplot(
        labelled(values, table.rows, titles),
        labelled(means, groups if names is None else names[: len(groups)], titles),
        codes,
        rotated,
    )
