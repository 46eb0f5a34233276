"""The plots of a fit to one matrix of dissimilarities, by R's `plot_type`."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from proxikit._arguments.map_looks import AXES_OPTIONS, finish
from proxikit._arguments.options import any_spelling, warn_unused
from proxikit._base.checks import flag
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.inputs import Axes
from proxikit._base.labels import Matrix, Vector
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.dist_checks import lower_triangle
from proxikit._models.scaling import diagnostics, maps
from proxikit._models.scaling.diagnostics import PAIR_OPTIONS, PairFit
from proxikit._models.scaling.maps import Options


class Drawable(NamedTuple):
    """What the plots need of a fit."""

    conf: Matrix
    spp: Vector
    pairs: PairFit
    #: The dissimilarities after their power, if they had one.
    transformed: Floats | None
    #: Of the sphere that the points lie on, if any.
    radius: float | None


def draw(fit: Drawable, plot_type: Any, options: Options, ax: Axes | None) -> Axes:
    """Draw one of the plots. `options` holds only those that are not at their defaults."""
    kind = any_spelling(plot_type, "plot_type", PLOTS)
    plot, used = PLOTS[kind]
    warn_unused([name for name in options if name not in (*used, *AXES_OPTIONS)], kind)
    return finish(plot(fit, options, ax), options)


def _configuration(fit: Drawable, options: Options, ax: Axes | None) -> Axes:
    ax = maps.draw_configuration(fit.conf, options, ax)
    if flag(options.get("sphere", True), "sphere") and fit.radius and fit.conf.shape[1] > 1:
        maps.add_circle(ax, fit.radius)
    return ax


def _shepard(fit: Drawable, options: Options, ax: Axes | None) -> Axes:
    values, name = fit.pairs.delta, "Dissimilarity"
    if "shepard_x" in options:
        values, name = _proximities(options["shepard_x"], fit.conf), "Proximity"
    elif flag(options.get("shepard_lin", True), "shepard_lin") and fit.transformed is not None:
        values, name = fit.transformed, "Transformed dissimilarity"
    return diagnostics.shepard_diagram(fit.pairs._replace(delta=values), options, ax, name)


def _proximities(matrix: Any, conf: Matrix) -> Floats:
    labels, size = maps.objects_of(conf)
    matrix = aligned_pairs(matrix, "shepard_x", labels)
    with held_warnings():  # Similarities have a diagonal, and may be asymmetric.
        proximities: Dist = lower_triangle(matrix, "shepard_x")
    if len(proximities) != size:
        raise ProxikitError(f"shepard_x has {len(proximities)} objects, but the fit has {size}.")
    return np.where(np.isfinite(proximities.values), proximities.values, np.nan)


def _transformation(fit: Drawable, options: Options, ax: Axes | None) -> Axes:
    transformed = fit.pairs.dhat if fit.transformed is None else fit.transformed
    return diagnostics.transformation_plot(fit.pairs, transformed, options, ax)


_OF_POINTS = ("plot_dim", "label_conf", "col", "pch", "cex", "type")
#: Each plot, and the options that it has a use for.
PLOTS: dict[str, tuple[Callable[[Drawable, Options, Axes | None], Axes], tuple[str, ...]]] = {
    "confplot": (_configuration, (*_OF_POINTS, "hull_conf", "sphere")),
    "Shepard": (_shepard, (*PAIR_OPTIONS, "loess", "shepard_lin", "shepard_x")),
    "resplot": (
        lambda fit, *rest: diagnostics.residual_plot(fit.pairs, *rest),
        (*PAIR_OPTIONS, "loess"),
    ),
    "transplot": (_transformation, PAIR_OPTIONS),
    "stressplot": (
        lambda fit, *rest: diagnostics.stress_plot(fit.spp, maps.objects_of(fit.conf), *rest),
        ("col", "pch", "cex"),
    ),
    "bubbleplot": (
        lambda fit, *rest: maps.draw_bubbles(fit.conf, fit.spp, *rest),
        (*_OF_POINTS, "hull_conf", "bubscale"),
    ),
    "histogram": (lambda fit, *rest: diagnostics.histogram(fit.pairs, *rest), ("col", "col_hist")),
    "3D": (lambda fit, *rest: maps.draw_space(fit.conf, *rest), _OF_POINTS),
}
