"""Principal components."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, Literal

import numpy as np
import pandas as pd

from proxikit._algorithms.classical import principal_components
from proxikit._arguments.options import warn_unused
from proxikit._base.checks import integer, number, option
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Axes, Numbers, Selection, TableLike, VectorLike
from proxikit._base.labels import Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.scales import require_squarable, standardised
from proxikit._data.schema import Schema
from proxikit._data.table import Table, require_finite
from proxikit._data.vectors import row_labels
from proxikit._models.tables.maps import chosen_axes, draw_map
from proxikit._plots.scatter import draw_arrows
from proxikit._plots.style import colour, prepare_axes

_MOST_IN_SCREE = 10


@result
class Prcomp(Result):
    """Principal components. Each one's sign is arbitrary.

    Attributes
    ----------
    sdev : ndarray
        The standard deviations of all components.
    rotation : DataFrame
        The loadings: variables by components "PC1", "PC2", ...
    center, scale : vector or False
        What the columns were centred at and divided by.
    x : DataFrame or None
        The scores: objects by components.
    """

    sdev: Floats
    rotation: pd.DataFrame
    center: Vector | bool
    scale: Vector | bool
    x: pd.DataFrame | None
    _shares: Floats = field(repr=False)

    def predict(self, newdata: TableLike) -> pd.DataFrame:
        """Return the scores of other objects. Labelled columns are matched by name."""
        table = Schema(row_labels(self.rotation), len(self.rotation)).encode(newdata, "newdata")
        require_finite(table, "newdata")
        values = standardised(table, self.center, self.scale, "scale")[0]
        return labelled(values @ self.rotation.to_numpy(), table.rows, list(self.rotation))

    def plot(
        self,
        type: Literal["scree", "scores", "loadings", "biplot"] = "scree",
        choices: Selection | None = None,
        groups: VectorLike | None = None,
        labels: VectorLike | bool | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the variances, the objects, the variables, or both of these.

        Parameters
        ----------
        type : {"scree", "scores", "loadings", "biplot"}
            What to draw. A biplot stretches the loadings alike to the extent of the scores.
        choices : pair of int, optional
            The components. By default, 1 and 2.
        groups : vector, optional
            A group per object, to colour by.
        labels : vector or False, optional
            Other labels for the objects, or none.
        ax : Axes, optional
            Where to draw.
        """
        kind = option(type, "type", ("scree", "scores", "loadings", "biplot"))
        unused = {"scree": ("choices", "groups", "labels"), "loadings": ("groups", "labels")}
        given = {"choices": choices, "groups": groups, "labels": labels}
        warn_unused([name for name in unused.get(kind, ()) if given[name] is not None], kind)
        if kind == "scree":
            return self._scree(ax)
        names = [f"{pc} ({s:.1%})" for pc, s in zip(self.rotation, self._shares, strict=False)]
        chosen = chosen_axes(choices, "choices", len(names))
        loadings = self.rotation.to_numpy()[:, chosen]
        variables = label_texts(row_labels(self.rotation), len(loadings))
        if kind == "loadings":
            xlabel, ylabel = names[chosen[0]], names[chosen[1]] if len(chosen) > 1 else None
            return draw_arrows(
                loadings, variables, title="Loadings", xlabel=xlabel, ylabel=ylabel, ax=ax
            )
        if self.x is None:
            raise ProxikitError("There are no scores to draw. Call prcomp with retx set to true.")
        ax = draw_map(self.x, names, choices, groups, labels, kind.capitalize(), ax)
        if kind == "biplot":
            draw_arrows(loadings, variables, among=self.x.to_numpy()[:, chosen], ax=ax)
        return ax

    def _scree(self, ax: Axes | None) -> Axes:
        ax = prepare_axes(ax, title="Principal components", xlabel="Component", ylabel="Variance")
        variances = self.sdev[:_MOST_IN_SCREE] ** 2
        bars = ax.bar(_component_names(len(variances)), variances, color=colour(1))
        ax.bar_label(bars, [f"{s:.1%}" for s in self._shares[:_MOST_IN_SCREE]], fontsize=8)
        return ax

    def _heading(self) -> str:
        return f"Principal components of {len(self.rotation)} variables"

    def _summary(self) -> Mapping[str, Any]:
        rows = ["standard deviation", "share of variance", "cumulative share"]
        values = [self.sdev, self._shares, self._shares.cumsum()]
        importance = pd.DataFrame(values, rows, _component_names(len(self.sdev)))
        return {"importance": importance.iloc[:, :6].round(4)}


def _component_names(count: int) -> list[str]:
    return [f"PC{j + 1}" for j in range(count)]


def fit_components(
    table: Table,
    centre: Numbers | bool = True,
    spread: Numbers | bool = False,
    *,
    keep_scores: bool = True,
    least_share: float | None = None,
    max_count: int | None = None,
    names: ArgumentNames | None = None,
) -> Prcomp:
    """Find the principal components of a table, after centring and scaling its columns.

    Those are kept whose standard deviation is above `least_share` of the first's.
    """
    names = names or ArgumentNames()
    values, shift, divisors = standardised(table, centre, spread, names["spread"])
    require_squarable(values, "x")
    deviations, rotation = principal_components(values)
    if deviations[0] == 0:
        raise ProxikitError("All rows of x are the same, so it has no principal components.")
    count = len(deviations)
    if max_count is not None:
        count = min(count, integer(max_count, names["max_count"], at_least=1))
    if least_share is not None:
        least = deviations[0] * number(least_share, names["least_share"], at_least=0)
        count = min(count, int((deviations > least).sum()))
        if count == 0:
            raise ProxikitError(
                f"{names['least_share']} must be below 1 to keep any component, "
                f"but is {least_share}."
            )
    rotation, headings = rotation[:, :count], _component_names(count)
    relative = (deviations / deviations[0]) ** 2
    return Prcomp(
        sdev=deviations,
        rotation=labelled(rotation, table.columns, headings),
        center=False if shift is None else labelled(shift, table.columns),
        scale=False if divisors is None else labelled(divisors, table.columns),
        x=labelled(values @ rotation, table.rows, headings) if keep_scores else None,
        _shares=relative / np.sum(relative),
    )
