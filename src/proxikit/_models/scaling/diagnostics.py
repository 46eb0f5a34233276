"""The plots that show how well a scaling fits, for pairs of any shape: square, stacked or not."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from proxikit._algorithms.structure.loess import loess
from proxikit._arguments.looks import read_colour, read_colours
from proxikit._arguments.map_looks import Objects, read_area, read_marker, read_place, read_points
from proxikit._base.checks import flag
from proxikit._base.errors import warn
from proxikit._base.inputs import Axes
from proxikit._base.labels import label_texts
from proxikit._base.typing import Floats
from proxikit._data.vectors import as_vector
from proxikit._models.scaling.maps import Options
from proxikit._plots import scaling
from proxikit._plots.style import GREY, PALETTE, colour

#: The options that every plot of pairs has a use for.
PAIR_OPTIONS = ("col", "pch", "cex", "legend", "legpos")


class PairFit(NamedTuple):
    """What a scaling made of its pairs: vectors of one length. Weight 0 leaves a pair out."""

    delta: Floats
    dhat: Floats
    #: The distances in the map, raised to `kappa`.
    confdist: Floats
    weights: Floats
    #: The level of measurement.
    level: str
    kappa: float = 1.0
    #: Whether `confdist` is in other units than `dhat`. As in smacofx, the curves are then
    #: regressions of the one on the other, with a loess curve beside them.
    regressed: bool = False

    def used(self) -> "PairFit":
        """Keep the pairs that took part in the fit."""
        kept = (self.weights > 0) & ~np.isnan(self.delta)
        delta, dhat, confdist, weights = (vector[kept] for vector in self[:4])
        return self._replace(delta=delta, dhat=dhat, confdist=confdist, weights=weights)

    @property
    def distance_label(self) -> str:
        return "Distance" if self.kappa == 1 else f"Distance to the power {self.kappa:.4g}"


def shepard_diagram(
    pairs: PairFit, options: Options, ax: Axes | None, xlabel: str = "Dissimilarity"
) -> Axes:
    """Draw the distances against the dissimilarities, with the fitted transformation."""
    pairs = pairs.used()
    curve = pairs.dhat
    if pairs.regressed:
        power = pairs.kappa if pairs.level in ("ordinal", "mspline") else 1
        curve = _line(curve**power, pairs.confdist, pairs.weights, pairs.level != "ratio")
    curves = {f"Fitted {pairs.level} transformation": curve}
    curves |= _smooth(pairs, pairs.delta, pairs.weights, options)
    texts = ("Shepard diagram", xlabel, pairs.distance_label)
    return _draw(pairs.delta, {"Pairs": pairs.confdist}, curves, texts, options, ax)


def residual_plot(pairs: PairFit, options: Options, ax: Axes | None) -> Axes:
    """Draw the distances against the disparities, with the line of a perfect fit."""
    pairs = pairs.used()
    equal = np.ones(len(pairs.dhat))
    line = _line(pairs.dhat, pairs.confdist, equal, False) if pairs.regressed else pairs.dhat
    curves = {"Perfect fit": line} | _smooth(pairs, pairs.dhat, equal, options)
    texts = ("Residual plot", "Disparity (dhat)", pairs.distance_label)
    return _draw(pairs.dhat, {"Pairs": pairs.confdist}, curves, texts, options, ax)


def transformation_plot(
    pairs: PairFit, transformed: Floats, options: Options, ax: Axes | None
) -> Axes:
    """Draw the dissimilarities before and after their power against the plain distances."""
    transformed, pairs = pairs._replace(dhat=transformed).used().dhat, pairs.used()
    clouds = {"As given": _unit_length(pairs.delta), "Transformed": _unit_length(transformed)}
    curve = _line(pairs.confdist, clouds["Transformed"], np.ones(len(transformed)), True)
    texts = ("Transformation plot", "Distance", "Normalised dissimilarity")
    distances = pairs.confdist ** (1 / pairs.kappa)
    return _draw(distances, clouds, {pairs.distance_label: curve}, texts, options, ax)


def histogram(pairs: PairFit, options: Options, ax: Axes | None) -> Axes:
    """Draw the distribution of the dissimilarities, each counted by its weight."""
    tints = [read_colour(options.get("col_hist"), "col_hist")]
    tints += _plain_colours(options.get("col"), 1, "histogram")
    pairs, tint = pairs.used(), next(filter(None, tints), None)
    return scaling.draw_histogram(pairs.delta, pairs.weights, tint, ax=ax)


def stress_plot(shares: Any, objects: Objects, options: Options, ax: Axes | None) -> Axes:
    """Draw each object's share of the stress, largest first."""
    groups, _, look = read_points(options, objects)
    if groups is not None:
        look = look._replace(colours=[colour(group) for group in groups.tolist()])
    return scaling.draw_shares(np.asarray(shares), label_texts(*objects), look, ax=ax)


def _plain_colours(col: Any, most: int, plot: str) -> list[str]:
    """Read up to `most` colours. A value for each object belongs to a map, and is passed over."""
    if col is not None and len(as_vector(col, "col")) > most:
        warn(f"The {plot} has no use for 'col' with a value for each object. Give it a colour.")
        return []
    return read_colours(col, "col") or []


def _unit_length(values: Floats) -> Floats:
    values = values / np.abs(values).max()
    return values / np.linalg.norm(values)


def _line(x: Floats, y: Floats, weights: Floats, intercept: bool) -> Floats:
    """Return the fitted values of the weighted regression of y on x."""
    x = _unit_length(np.nan_to_num(x))
    design = np.column_stack([x, np.ones(len(x))] if intercept else [x])
    roots = np.sqrt(weights / weights.max())
    return design @ np.linalg.lstsq(roots[:, None] * design, roots * y)[0]


def _smooth(pairs: PairFit, x: Floats, weights: Floats, options: Options) -> dict[str, Floats]:
    """Return the loess curve of the distances on x, if it is wanted and x has a spread."""
    wanted = pairs.regressed if options.get("loess") is None else flag(options["loess"], "loess")
    if not wanted or len(np.unique(x)) < 4:
        return {}
    shown, curve = scaling.sample_of_pairs(len(x)), np.full(len(x), np.nan)
    curve[shown] = loess(x[shown], pairs.confdist[shown], weights[shown] / weights.max())
    return {"Loess": curve}


def _draw(
    x: Floats,
    clouds: Mapping[str, Floats],
    curves: Mapping[str, Floats],
    texts: tuple[str, str, str],
    options: Options,
    ax: Axes | None,
) -> Axes:
    given = _plain_colours(options.get("col"), 3, texts[0])
    # R's order is points, loess, line; or transformed points, given points, line.
    first, second, third = given + [PALETTE[0], GREY, PALETTE[1]][len(given) :]
    pch, cex, place = (options.get(name) for name in ("pch", "cex", "legpos"))
    has_legend = options.get("legend") is None or flag(options["legend"], "legend")
    return scaling.draw_pairs(
        x,
        clouds,
        curves,
        colours=(first, third, second) if len(clouds) == 1 else (second, first, third),
        symbol=("o", True) if pch is None else read_marker(pch),
        area=None if cex is None else read_area(cex),
        legend=read_place(place or "topleft", "legpos") if has_legend else None,
        title=texts[0],
        xlabel=texts[1],
        ylabel=texts[2],
        ax=ax,
    )
