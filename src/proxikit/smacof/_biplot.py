"""Interpret a map by variables that took no part in it."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._arguments.looks import read_colour
from proxikit._arguments.map_looks import (
    MAP_OPTIONS,
    MapOptions,
    finish,
    read_font_size,
    read_settings,
)
from proxikit._arguments.options import require_known
from proxikit._base.checks import flag, number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Selection, TableLike
from proxikit._base.labels import Matrix, label_index, labelled, place
from proxikit._base.result import Result, result
from proxikit._data.alignment import aligned
from proxikit._data.scales import require_squarable
from proxikit._data.table import numeric_table
from proxikit._data.vectors import row_labels
from proxikit._models.resampling.refits import scaling_fit
from proxikit._models.scaling.energy import EnergyFit
from proxikit._models.scaling.maps import draw_configuration, drawn_points
from proxikit._models.scaling.results import dimension_names
from proxikit._plots.scatter import draw_arrows
from proxikit._plots.style import INK


@result
class ScalingBiplot(Result):
    """The regressions of external variables on the dimensions of a map.

    Attributes
    ----------
    coefficients : DataFrame of shape (ndim, Q)
        For each variable, the direction in which it grows.
    R2vec : Series of shape (Q,)
        The share of each variable's variance that the map explains.
    fitted_values, residuals : DataFrame
        For the objects that have all variables, after centring and any scaling.
    conf : table of shape (N, ndim)
        The map.
    rank, df_residual : int
        The number of the map's independent dimensions, and the residuals' degrees of freedom.
    """

    coefficients: pd.DataFrame
    R2vec: pd.Series
    fitted_values: pd.DataFrame
    residuals: pd.DataFrame
    conf: Matrix
    rank: int
    df_residual: int

    def coef(self) -> pd.DataFrame:
        """Return the coefficients."""
        return self.coefficients

    def summary(self) -> pd.DataFrame:
        """Return a row for each variable, with its coefficients and its R²."""
        return self.coefficients.T.assign(R2=self.R2vec.to_numpy())

    def plot(
        self,
        vecscale: float | None = None,
        plot_dim: Selection | None = None,
        *,
        vec_conf: Mapping[str, Any] | None = None,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw the map with an arrow for each variable.

        The arrows are the coefficients times `vecscale`, by default stretched to fill the map.
        `vec_conf` sets their "col", the "cex" of their names and the "length" of their heads. The
        rest is as in `ScalingFit.plot`.
        """
        require_known(options, MAP_OPTIONS, "plot")
        given = read_settings(vec_conf, "vec_conf", ("col", "cex", "length"))
        factor = 1.0 if vecscale is None else number(vecscale, "vecscale", above=0, at_most=1e100)
        shown = {"plot_dim": plot_dim, **options}
        ax = draw_configuration(self.conf, shown, ax, "Biplot")
        draw_arrows(
            factor * drawn_points(self.coefficients.T, shown),
            list(self.coefficients.columns),
            among=drawn_points(self.conf, shown) if vecscale is None else None,
            tint=read_colour(given.get("col"), "col of vec_conf") or INK,
            size=read_font_size(given.get("cex", 0.8), "cex of vec_conf"),
            head=number(given.get("length", 0.1), "length of vec_conf", above=0, at_most=10),
            ax=ax,
        )
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Biplot of {len(self.conf)} objects and {len(self.R2vec)} variables"

    def _summary(self) -> Mapping[str, Any]:
        return {"regressions": self.summary()}


@cites("Greenacre 2010", "Mair 2022")
def biplotmds(object: Result, extvar: TableLike, scale: bool = True) -> ScalingBiplot:
    """Regress external variables on a map, to learn what its directions mean.

    Parameters
    ----------
    object : ScalingFit
        A fit of smacof, smacofx, cops or stops. Of individual differences, the group space is used.
    extvar : table of shape (N, Q)
        Numeric variables. Labelled rows are paired with the objects by label. An object with a
        missing value is left out of all regressions.
    scale : bool, default True
        Standardise the variables. They are always centred.

    Returns
    -------
    ScalingBiplot

    See Also
    --------
    smacofSym : Makes the map.

    Notes
    -----
    For the map X and the centred variables Y, the coefficients are (X'X)⁻¹X'Y. As in R, a map by
    `bcmds` or `lmds` is first scaled to a sum of squares of 1.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> flowers = datasets.load("iris").iloc[::5, :4]
    >>> biplot = smacof.biplotmds(smacof.mds(stats.dist(flowers)), flowers)
    >>> bool(biplot.R2vec.iloc[2] > 0.98)  # The map all but gives the petals' length.
    True
    """
    fit = object if hasattr(object, "gspace") else scaling_fit(object)
    conf = getattr(fit, "gspace" if hasattr(fit, "gspace") else "conf")
    conf = conf / np.linalg.norm(conf) if isinstance(fit, EnergyFit) else conf
    labels = row_labels(conf)
    table = numeric_table(aligned(extvar, "extvar", labels), "extvar", missing=True)
    values = table.values
    if len(values) != len(conf):
        raise ProxikitError(f"extvar has {len(values)} rows, but there are {len(conf)} objects.")
    require_squarable(values, "extvar")
    complete = ~np.isnan(values).any(axis=1)
    if complete.sum() <= conf.shape[1]:
        raise ProxikitError(
            f"Only {complete.sum()} rows of extvar are complete, too few for a regression on "
            f"{conf.shape[1]} dimensions. Leave out the columns with many missing values."
        )
    if (flat := np.ptp(values[complete], axis=0) == 0).any():
        raise ProxikitError(
            f"Column {place(table.columns, int(flat.argmax()))} of extvar is constant, so it has "
            "no direction. Leave it out."
        )
    if not complete.all():
        warn(f"{np.sum(~complete)} rows of extvar have missing values, and are left out.")
    values = values - np.nanmean(values, axis=0)
    ranges = np.nanmax(np.abs(values), axis=0)
    if flag(scale, "scale"):
        values /= ranges * np.nanstd(values / ranges, axis=0, ddof=1)
        ranges = np.ones(len(ranges))
    points, values = np.asarray(conf)[complete], values[complete]
    coefficients, _, rank, _ = np.linalg.lstsq(points, values)
    fitted = points @ coefficients
    explained, total = (np.sum((each / ranges) ** 2, axis=0) for each in (fitted, values))
    names = table.columns or [f"V{column + 1}" for column in range(values.shape[1])]
    rows = [labels[i] if labels else i + 1 for i in np.flatnonzero(complete).tolist()]
    return ScalingBiplot(
        coefficients=labelled(coefficients, dimension_names(points.shape[1]), names),
        R2vec=pd.Series(explained / total, label_index(names)),
        fitted_values=labelled(fitted, rows, names),
        residuals=labelled(values - fitted, rows, names),
        conf=conf,
        rank=int(rank),
        df_residual=len(points) - int(rank),
    )
