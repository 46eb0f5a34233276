"""The vector model of unfolding, and its result."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._arguments.looks import read_colours
from proxikit._arguments.map_looks import (
    AXES_OPTIONS,
    AxesOptions,
    Objects,
    finish,
    read_font_size,
)
from proxikit._arguments.options import require_known
from proxikit._base.checks import flag, number, numbers
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, Numbers, Selection, VectorLike
from proxikit._base.labels import Matrix, label_texts, labelled, place
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import chosen_dimensions, objects_of
from proxikit._models.scaling.results import dimension_names
from proxikit._plots.multiway import add_vector_scales
from proxikit._plots.regions import add_moves
from proxikit._plots.scatter import LabelLook, PointLook, draw_points, in_plane, label_points
from proxikit._plots.style import INK, PALETTE


@result
class VectorModelFit(Result):
    """Points for the m columns of a table, and a vector for each of its n rows.

    Attributes
    ----------
    conf_row : ndarray or DataFrame of shape (n, ndim)
        The vectors. Each points towards its row's high values.
    conf_col : ndarray or DataFrame of shape (m, ndim)
        The points.
    VAF : float
        The share of the variance that is accounted for.
    ndim : int
        The number of dimensions.
    """

    conf_row: Matrix
    conf_col: Matrix
    VAF: float
    ndim: int
    _residuals: Matrix

    def residuals(self) -> Matrix:
        """Return the table, as centred and scaled, less its least-squares approximation."""
        return self._residuals.copy()

    def summary(self) -> pd.DataFrame:
        """Return the coordinates of each row, and then of each column."""
        tables = [
            pd.DataFrame(
                np.asarray(conf), label_texts(*objects_of(conf)), dimension_names(self.ndim)
            ).assign(side=side)
            for side, conf in (("row", self.conf_row), ("column", self.conf_col))
        ]
        return pd.concat(tables)

    def plot(
        self,
        plot_dim: Selection | None = None,
        *,
        col: Colours = (INK, PALETTE[1]),
        cex: Numbers = (1.0, 0.7),
        var_axes: bool = True,
        xlabs: VectorLike | None = None,
        ylabs: VectorLike | None = None,
        expand: float = 1,
        arrow_len: float = 0.1,
        ax: Axes | None = None,
        **options: Unpack[AxesOptions],
    ) -> Axes:
        """Draw a biplot, with the arguments of R's `biplot`. The vectors have their own scales.

        Parameters
        ----------
        plot_dim : sequence of int, optional
            The 1-based dimensions to show. By default the first two.
        col, cex : one value or two
            The colour and the size of the labels: of the points, and of the vectors.
        var_axes : bool, default True
            Draw the vectors as arrows, and not only their ends.
        xlabs, ylabs : sequence, optional
            Other labels for the points, and for the vectors. More than 120 are left out.
        expand : float, default 1
            Lengthens the vectors.
        arrow_len : float, default 0.1
            The length of the arrowheads, in inches.
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        **options
            `main`, `xlab`, `ylab`, `xlim`, `ylim` and `asp`, as in `ScalingFit.plot`.

        Returns
        -------
        matplotlib.axes.Axes
        """
        require_known(options, AXES_OPTIONS, "plot")
        chosen = chosen_dimensions(plot_dim, self.ndim)
        points, tips = (in_plane(np.asarray(c)[:, chosen]) for c in (self.conf_col, self.conf_row))
        tints = np.resize(read_colours(col, "col") or [INK], 2).tolist()
        sizes = [read_font_size(size, "cex") for size in np.resize(numbers(cex, "cex"), 2)]
        stretch = np.abs(points).max() / (np.abs(tips).max() or 1.0)
        stretch *= 0.8 * number(expand, "expand", above=0, at_most=1000)
        ax = draw_points(
            points,
            _texts(xlabs, "xlabs", objects_of(self.conf_col)),
            look=PointLook([tints[0]] * len(points)),
            label_look=LabelLook([tints[0]] * len(points), sizes[0]),
            title="Vector model of unfolding",
            xlabel=f"Dimension {chosen[0] + 1}",
            ylabel=f"Dimension {chosen[-1] + 1}",
            ax=ax,
        )
        tips = tips * stretch
        if flag(var_axes, "var_axes"):
            add_moves(ax, 0 * tips, tips, tints[1], number(arrow_len, "arrow_len", at_least=0))
        else:
            ax.scatter(tips[:, 0], tips[:, 1], 6, color=tints[1])
        texts = _texts(ylabs, "ylabs", objects_of(self.conf_row))
        label_points(ax, tips, texts, LabelLook([tints[1]] * len(tips), sizes[1]))
        add_vector_scales(ax, stretch, tints[1])
        return finish(ax, options)

    def _heading(self) -> str:
        return (
            f"Vector model of {len(self.conf_row)} rows and {len(self.conf_col)} columns in "
            f"{self.ndim} dimensions"
        )

    def _summary(self) -> Mapping[str, Any]:
        return {"variance accounted for": f"{self.VAF:.2%}"}


def _texts(given: Any, name: str, objects: Objects) -> list[Any]:
    return label_texts(*objects) if given is None else objects.each(given, name)


def fit_vector_model(
    table: Table, ndim: int, centre: bool, standardise: bool, points: Floats | None
) -> VectorModelFit:
    """Factor the table, or regress its rows on the columns' `points`, (m, ndim)."""
    unit, root = np.abs(table.values).max() or 1.0, np.sqrt(table.values.shape[1] - 1)
    values = table.values / unit
    if centre:
        varies = np.ptp(values, axis=1, keepdims=True) > 0
        values = (values - values.mean(axis=1, keepdims=True)) * varies
    lengths = np.linalg.norm(values, axis=1)
    if not lengths.any():
        raise ProxikitError("No row of delta varies, so there is nothing to unfold.")
    if standardise and not lengths.all():
        raise ProxikitError(
            f"Row {place(table.rows, int(lengths.argmin()))} of delta does not vary, so it cannot "
            "be scaled. Leave it out, or use scale=False."
        )
    if standardise:
        values, unit = values * (root / lengths[:, None]), 1.0
    if points is None:
        _, singular, axes = np.linalg.svd(values, full_matrices=False)
        points, vectors = root * axes[:ndim].T, values @ axes[:ndim].T / root
        fitted, explained = vectors @ points.T, np.sum(singular[:ndim] ** 2) / np.sum(singular**2)
    else:
        slopes = np.linalg.lstsq(points, values.T)[0].T
        # R shrinks these vectors as it does the free ones, though it leaves the points as given.
        vectors, fitted = slopes / root, slopes @ points.T
        explained = np.corrcoef(fitted.ravel(), values.ravel())[0, 1] ** 2 if fitted.any() else 0
    return VectorModelFit(
        configuration(unit * vectors, table.rows),
        configuration(points, table.columns),
        float(explained),
        ndim,
        labelled(unit * (values - fitted), table.rows, table.columns),
    )
