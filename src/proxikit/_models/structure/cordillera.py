"""The OPTICS cordillera and its results."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._algorithms.distances import METRICS
from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.standardise import root_mean_squares
from proxikit._algorithms.structure import optics
from proxikit._arguments.looks import read_colour
from proxikit._arguments.options import check_range, require_options, warn_unused
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, warn
from proxikit._base.inputs import Axes, Numbers
from proxikit._base.labels import Labels, Vector, label_texts, labelled, place
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._data.containers import native
from proxikit._data.dist_checks import check_square
from proxikit._data.distances import table_distances
from proxikit._data.table import Table, numeric_table
from proxikit._plots.reachability import draw_reachability
from proxikit._plots.style import INK

_DISTANCES = tuple(metric for metric in METRICS if metric != "sqeuclidean")  # R's own.
_R_NAMES = ArgumentNames(min_points="minpts", radius="epsilon")


@result
class Optics(Result):
    """An OPTICS ordering.

    Attributes
    ----------
    order : ndarray
        The objects, 1-based, in the order visited.
    reachdist, coredist : ndarray or Series
        Each object's reachability and core distance, infinite where undefined.
    minPts : int
    eps : float
        The size and the largest radius of a neighbourhood.
    predecessor : ndarray
        For each object the one, 1-based, from which it was reached, or NaN if there is none.
    """

    order: Ints
    reachdist: Vector
    coredist: Vector
    minPts: int
    eps: float
    predecessor: Floats

    def _heading(self) -> str:
        return f"OPTICS ordering of {len(self.order)} objects"


@result
class Cordillera(Result):
    """The OPTICS cordillera of a configuration.

    Attributes
    ----------
    reachplot : ndarray or Series
        The winsorised reachabilities, in OPTICS order.
    raw, raw_q : float
        The q-norm of their successive differences, and its q-th power.
    norm : float
        The value of `raw_q` for the most clustered configuration possible.
    normfac : int
        Twice the number of groups in that configuration.
    dmaxe : float
        The range of reachabilities that `norm` assumes.
    normed : float
        The index, from 0 (evenly spaced) to 1 (most clustered).
    optics : Optics
    """

    reachplot: Vector
    raw: float
    raw_q: float
    norm: float
    normfac: int
    dmaxe: float
    normed: float
    optics: Optics
    _labels: Labels

    def _heading(self) -> str:
        return f"OPTICS cordillera of {len(self.reachplot)} objects"

    def _summary(self) -> Mapping[str, Any]:
        return self.summary().to_dict()

    def summary(self) -> pd.Series:
        """Return the raw and normed index, the normalisation, and the settings of OPTICS."""
        values = {"raw": self.raw, "normed": self.normed, "normalization": self.norm}
        return pd.Series(values | {"minpts": self.optics.minPts, "epsilon": self.optics.eps})

    def plot(
        self,
        colbp: str = "lightgrey",
        coll: str = "black",
        liwd: float = 1.5,
        legend: bool = False,
        ylim: Numbers | None = None,
        main: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the reachability plot. Valleys are clusters, and the line is the cordillera.

        Parameters
        ----------
        colbp, coll : str
            The colours of the bars and of the line.
        liwd : float
            The width of the line.
        legend : bool
            Whether to name the line.
        ylim : pair of float, optional
            The ends of the vertical axis.
        main : str, optional
            The title.
        ax : Axes, optional
        """
        texts = label_texts(self._labels, len(self.reachplot))
        return draw_reachability(
            np.asarray(self.reachplot),
            [texts[i - 1] for i in self.optics.order],
            title=f"Reachability plot (cordillera {self.normed:.3f})" if main is None else main,
            bar_colour=read_colour(colbp, "colbp") or "lightgrey",
            line_colour=read_colour(coll, "coll") or INK,
            line_width=number(liwd, "liwd", at_least=0, at_most=100),
            legend=flag(legend, "legend"),
            limits=None if ylim is None else check_range(ylim, "ylim"),
            ax=ax,
        )


def plot_reachability(cordillera: Cordillera, *arguments: Any, **options: Any) -> Axes:
    """Draw the "reachplot" of a fit. R's plots of fits all take `asp`, and this one ignores it."""
    warn_unused([name for name in options if name == "asp"], "reachability")
    options.pop("asp", None)
    require_options(Cordillera.plot, options, "reachplot")
    return cordillera.plot(*arguments, **options)


class _Measurement(NamedTuple):
    ordering: optics.Ordering
    sums: optics.CordilleraSums
    raw: float
    radius: float
    #: Of the range of the reachabilities.
    width: float


@dataclass(frozen=True)
class CordilleraSettings:
    """How a cordillera is taken."""

    #: The q of the norm.
    power: float = 2.0
    min_points: int = 2
    #: None for twice the largest distance.
    radius: float | None = None
    #: The range of the reachabilities. None for 0 to the largest.
    span: tuple[float, float] | None = None
    digits: int = 10
    metric: str = "euclidean"
    #: R's code, from 0 to 4, for the way to rescale points.
    scaling: int = 0
    names: ArgumentNames = field(default_factory=lambda: _R_NAMES)

    def of_input(self, given: Any) -> Cordillera:
        """Measure a user's points or distances. A symmetric matrix counts as distances."""
        if not isinstance(given := native(given), Dist):
            table = numeric_table(given, "X", min_rows=2)
            if not is_symmetric(table.values):
                return self.of_points(table)
        if self.scaling or self.metric != "euclidean":
            raise ProxikitError("X holds distances already, so omit scale and distmeth.")
        return self.of_distances(*check_square(given, "X"))

    def of_points(self, table: Table) -> Cordillera:
        return self.of_distances(self._square(table), table.rows)

    def normed(self, table: Table) -> float:
        """Return the normed cordillera of points, without the cost of a whole result."""
        return self._measure(self._square(table)).sums.normed

    def of_distances(self, square: Floats, labels: Labels) -> Cordillera:
        square, size = np.ascontiguousarray(square), len(square)
        (order, reachability, core), sums, raw, radius, width = self._measure(square)
        by_object = np.empty(size)
        by_object[order] = reachability
        before = optics.predecessors(square, core, order, reachability)
        return Cordillera(
            reachplot=labelled(sums.winsorised, labels and [labels[i] for i in order]),
            raw=raw,
            raw_q=sums.steps,
            norm=sums.bound,
            normfac=2 * math.ceil((size - 1) / self.min_points),
            dmaxe=width,
            normed=sums.normed,
            optics=Optics(
                order + 1,
                labelled(by_object, labels),
                labelled(core, labels),
                self.min_points,
                radius,
                np.where(before < 0, np.nan, before + 1),
            ),
            _labels=labels,
        )

    def _square(self, table: Table) -> Floats:
        if self.scaling:
            table = replace(table, values=_scaled(table.values, self.scaling, table.columns))
        distances = table_distances(table, self.metric, name="X")
        return check_square(distances, f"The {self.metric} distance matrix of X")[0]

    def _measure(self, square: Floats) -> _Measurement:
        least, power, names = self.min_points, self.power, self.names
        if least > len(square):
            raise ProxikitError(
                f"{names['min_points']} must be at most the number of objects, {len(square)}: "
                f"it is {least}."
            )
        radius = abs(float(2 * square.max() if self.radius is None else self.radius))
        ordering = optics.optics(square, least, radius)
        low, high = self.span or (0.0, optics.highest_reachability(ordering.reachability))
        sums = optics.cordillera(ordering.reachability, least, power, low, high, self.digits)
        with np.errstate(over="ignore"):
            raw = float(np.float64(sums.steps) ** (1 / power))
        if not math.isfinite(raw + sums.bound):
            raise ProxikitError(
                f"The cordillera overflows with q={power}. Bring q nearer to 1, or rescale X."
            )
        if np.isinf(ordering.core).all():
            warn(
                f"No object has {least - 1} others within {names['radius']}={radius:g}: the "
                "cordillera is 0."
            )
        return _Measurement(ordering, sums, raw, radius, high - low)


def check_cordillera(
    q: Any = 2,
    minpts: Any = 2,
    epsilon: Any = None,
    distmeth: Any = "euclidean",
    dmax: Any = None,
    rang: Any = None,
    digits: Any = 10,
    scale: Any = 0,
) -> CordilleraSettings:
    """Check the options of a cordillera, which go by these names wherever users give them."""
    return CordilleraSettings(
        number(q, "q", above=0),
        integer(minpts, "minpts", at_least=2),
        None if epsilon is None else number(epsilon, "epsilon", at_least=0, infinite=True),
        check_span(dmax, rang),
        integer(digits, "digits", at_least=-300, at_most=300),
        option(distmeth, "distmeth", _DISTANCES),
        _scaling(scale),
    )


def check_span(dmax: Any, rang: Any) -> tuple[float, float] | None:
    """Check the range of the reachabilities, which is given whole or by its upper end."""
    highest = None if dmax is None else number(dmax, "dmax", above=0)
    if rang is None:
        return None if highest is None else (0.0, highest)
    span = check_range(rang, "rang", at_least=0)
    if highest not in (None, span[1]):
        raise ProxikitError(
            f"dmax is {highest:g}, but the upper end of rang is {span[1]:g}. Omit one of them."
        )
    return span


def _scaling(scale: Any) -> int:
    if isinstance(scale, bool | np.bool_):
        return int(scale)
    return integer(scale, "scale", at_least=0, at_most=4)


def is_symmetric(values: Floats) -> bool:
    if values.shape[0] != values.shape[1]:
        return False
    return np.array_equal(values, values.T) or np.allclose(values, values.T, rtol=1e-6, atol=0)


def _scaled(points: Floats, scaling: int, columns: Labels) -> Floats:
    about = points - column_means(points) if scaling in (1, 3) else points
    spreads = root_mean_squares(about)
    if scaling > 2:
        return points / (spreads.max() or 1)
    if not spreads.all():
        raise ProxikitError(
            f"Column {place(columns, int(spreads.argmin()))} of X is constant, so it cannot be "
            "scaled. Leave it out, or use scale=3."
        )
    return about / spreads
