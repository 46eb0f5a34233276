"""How a map changes when each object in turn is left out."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from proxikit._algorithms.scaling.jackknife import match
from proxikit._algorithms.scaling.procrustes import best_rotation
from proxikit._arguments.map_looks import (
    MAP_OPTIONS,
    MapOptions,
    finish,
    read_font_size,
)
from proxikit._arguments.options import require_known
from proxikit._base.checks import flag, numbers
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Axes, Colours, Numbers, Selection
from proxikit._base.labels import Matrix, label_texts
from proxikit._base.memory import require_memory
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.resampling.bootstrap import total_norm, with_dimensions
from proxikit._models.resampling.refits import Refittable, place_each, require_common_dimensions
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import draw_configuration, drawn_points, objects_of
from proxikit._models.scaling.settings import Solver
from proxikit._plots.regions import add_spokes
from proxikit._plots.scatter import legend_key
from proxikit._plots.style import distinct_colours, literal


@result
class Jackknife(Result):
    """The maps that each lack one object, matched to each other.

    Attributes
    ----------
    smacof_conf : table of shape (N, ndim)
        The original map, turned to match the others.
    jackknife_conf : ndarray of shape (N, ndim, N)
        In `[:, :, i]` the map without object i + 1, which is put back at its mean position.
    comparison_conf : table of shape (N, ndim)
        What those maps have in common.
    stab, cross, disp : float
        The stability, the cross-validity and the dispersion. Ideally they are 1, 1 and 0.
    niter : int
        The iterations of the matching.
    loss : float
        The sum of squared differences between the maps and `comparison_conf`.
    nobj : int
        The number of objects.
    """

    smacof_conf: Matrix
    jackknife_conf: Floats
    comparison_conf: Matrix
    stab: float
    cross: float
    disp: float
    niter: int
    loss: float
    nobj: int

    def plot(
        self,
        plot_dim: Selection | None = None,
        *,
        col_p: Colours | None = None,
        col_l: Colours | None = None,
        plot_lines: bool = True,
        legend: bool = False,
        inset: Numbers = 0,
        cex_legend: float = 0.8,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw each object with a line to each of its jackknife positions.

        `col_p` colours the points and `col_l` the lines, which `plot_lines=False` omits. `legend`
        names the objects beside the map instead of in it, at the size `cex_legend`. A positive
        `inset` moves it left and down, in shares of the axes. The rest is as in `ScalingFit.plot`.
        """
        require_known(options, MAP_OPTIONS, "plot")
        objects, legend = objects_of(self.smacof_conf), flag(legend, "legend")
        tints = objects.colours(col_p, "col_p") or distinct_colours(self.nobj)
        shown = {
            "col": tints,
            "cex": 0.7,
            "label_conf": not legend,
            "plot_dim": plot_dim,
            **options,
        }
        ax = draw_configuration(self.comparison_conf, shown, ax, "Jackknife")
        if flag(plot_lines, "plot_lines"):
            tips = [drawn_points(each, shown) for each in np.moveaxis(self.jackknife_conf, 2, 0)]
            hubs = drawn_points(self.comparison_conf, shown)
            add_spokes(ax, hubs, np.stack(tips, axis=1), objects.colours(col_l, "col_l") or tints)
        if legend:
            across, down = np.clip(np.resize(numbers(inset, "inset"), 2), 0, 1)
            ax.legend(
                [legend_key(color=tint, marker="o") for tint in tints],
                [literal(name) for name in label_texts(*objects)],
                loc="upper left",
                bbox_to_anchor=(1 - across, 1 - down),
                ncols=1 + self.nobj // 25,
                fontsize=read_font_size(cex_legend, "cex_legend"),
                frameon=False,
            )
        return finish(ax, options)

    def _heading(self) -> str:
        return f"Jackknife of a scaling of {self.nobj} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {"stability": self.stab, "cross-validity": self.cross, "dispersion": self.disp}


def jackknife(original: Refittable, matching: Solver, stream: RandomStream) -> Jackknife:
    """Fit the model without each object, and match the maps within the limits of `matching`."""
    fit, model, problem = original
    require_common_dimensions(fit)
    size, ndim = fit.nobj, fit.ndim
    if size < problem.ndim + 2:
        raise ProxikitError(
            f"The jackknife needs at least {problem.ndim + 2} objects for a map in {problem.ndim} "
            f"dimensions, but there are {size}."
        )
    require_memory(32 * size * size * ndim, f"The jackknife of {size:,} objects")
    # R starts plain SMACOF afresh, and the other models from the fit's own start.
    afresh = (fit.model == "Symmetric SMACOF" and fit.niter) or not model.uses_start
    problem = problem.starting_at(None if afresh else np.asarray(fit.init))
    unit = "The map without object"
    placements = place_each(model, problem.without, size, stream, unit, matching.verbose)
    maps = [with_dimensions(each.points, ndim) for each in placements]
    whole, *maps = (points - points.mean(axis=0) for points in (np.asarray(fit.conf), *maps))
    partial = np.array([np.insert(points, i, 0, axis=0) for i, points in enumerate(maps)])
    # The matching cannot undo a mirror image, such as the chance signs of eigenvectors give.
    partial = np.array([each @ best_rotation(each, partial[-1]) for each in partial])
    matched = match(partial, matching.max_iter, matching.tol, matching.stopping.report)
    if not matched.converged:
        warn(f"The iteration limit of {matching.max_iter} ended the matching. Raise itmax.")
    whole = whole @ best_rotation(whole, matched.comparison)
    total = total_norm(matched.completed)
    stability = 1 - total_norm(matched.completed - matched.comparison) / total
    validity = 1 - size * total_norm((whole - matched.comparison)[None]) / total
    return Jackknife(
        smacof_conf=configuration(whole, fit.delta.labels),
        jackknife_conf=np.moveaxis(matched.completed, 0, 2),
        comparison_conf=configuration(matched.comparison, fit.delta.labels),
        stab=stability,
        cross=validity,
        disp=2 - stability - validity,
        niter=matched.iterations,
        loss=matched.loss,
        nobj=size,
    )
