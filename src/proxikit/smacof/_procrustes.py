"""Match one configuration to another."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling.pairs import pair_distances
from proxikit._algorithms.scaling.procrustes import best_similarity
from proxikit._arguments.looks import read_colour
from proxikit._arguments.map_looks import (
    MAP_OPTIONS,
    MapOptions,
    finish,
    read_place,
    read_settings,
)
from proxikit._arguments.options import any_spelling, require_known, warn_unused
from proxikit._base.checks import flag, number
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Colours, Selection, TableLike
from proxikit._base.labels import Matrix, Vector, labelled
from proxikit._base.result import Result, result
from proxikit._data.vectors import as_vector
from proxikit._models.scaling.configurations import check_configurations
from proxikit._models.scaling.maps import draw_configuration, drawn_points
from proxikit._plots.regions import add_moves
from proxikit._plots.scatter import legend_key
from proxikit._plots.style import GREY, PALETTE, literal


@result
class ProcrustesFit(Result):
    """One configuration moved as near to another as its shape allows.

    Attributes
    ----------
    X, Y, Yhat : table of shape (N, ndim)
        The target, the other configuration, and `dilation * Y @ rotation + translation`.
    translation : vector of shape (ndim,)
    dilation : float
    rotation : table of shape (ndim, ndim)
        It may include a reflection.
    confdistX, confdistY, confdistYhat : Dist
        The distances within each configuration.
    congcoef, aliencoef : float
        The congruence c of the distances in `X` and `Y`, which is their cosine, and √(1 - c²).
    r : float
        The correlation between all coordinates of `X` and of `Yhat`.
    pairdist : vector of shape (N,)
        How far each object in `Yhat` is from itself in `X`, in ascending order.
    """

    X: Matrix
    Y: Matrix
    Yhat: Matrix
    translation: Vector
    dilation: float
    rotation: Matrix
    confdistX: Dist
    confdistY: Dist
    confdistYhat: Dist
    congcoef: float
    aliencoef: float
    r: float
    pairdist: Vector

    def plot(
        self,
        plot_type: Literal["jointplot", "transplot"] = "jointplot",
        plot_dim: Selection | None = None,
        *,
        col_X: Colours = PALETTE[0],
        col_Y: Colours = GREY,
        col_Yhat: Colours = PALETTE[1],
        arrows: bool = True,
        length: float = 0.1,
        legend: bool | Mapping[str, Any] = True,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw `Yhat` with the target ("jointplot"), or with `Y`, where it came from ("transplot").

        The latter has `arrows`, with heads `length` inches long. `legend` is a truth value or R's
        settings "plot", "labels" and "pos". The rest is as in `ScalingFit.plot`.
        """
        require_known(options, MAP_OPTIONS, "plot")
        kind = any_spelling(plot_type, "plot_type", ("jointplot", "transplot"))
        warn_unused(["col"] * (options.get("col") is not None), kind)
        joint = kind == "jointplot"
        other = self.X if joint else self.Y
        first = read_colour(col_X, "col_X") if joint else read_colour(col_Y, "col_Y")
        tints = [first or GREY, read_colour(col_Yhat, "col_Yhat") or PALETTE[1]]
        labels = read_settings(
            options.get("label_conf"), "label_conf", ("label", "pos", "col", "cex")
        )
        for points, tint in zip((other, self.Yhat), tints, strict=True):
            own = {"plot_dim": plot_dim, "col": tint, "label_conf": {"col": tint} | labels}
            ax = draw_configuration(points, {**options, **own}, ax, "Procrustes analysis")
        assert ax is not None
        if flag(arrows, "arrows") and not joint:
            starts, ends = (drawn_points(each, own) for each in (self.Y, self.Yhat))
            add_moves(ax, starts, ends, tints[0], number(length, "length", above=0, at_most=10))
        _add_legend(
            ax, legend, tints, ["Target", "Testee"] if joint else ["Original", "Transformed"]
        )
        return finish(ax, options)

    def _heading(self) -> str:
        return "Procrustes analysis of {} objects in {} dimensions".format(*self.X.shape)

    def _summary(self) -> Mapping[str, Any]:
        return {
            "congruence": self.congcoef,
            "alienation": self.aliencoef,
            "correlation": self.r,
            "rotation": pd.DataFrame(self.rotation),
            "translation": self.translation,
            "dilation": self.dilation,
        }


def _add_legend(ax: Axes, legend: Any, tints: list[str], names: list[str]) -> None:
    given = read_settings(legend, "legend", ("plot", "labels", "pos"))
    if not flag(given.get("plot", True), "plot of legend"):
        return
    names = as_vector(given.get("labels", names), "labels of legend").tolist()
    if len(names) != 2:
        raise ProxikitError(f"labels of legend must be two names, but has {len(names)}.")
    place: Any = read_place(given["pos"], "pos of legend") if "pos" in given else "best"
    keys = [legend_key(color=tint, marker="o") for tint in tints]
    ax.legend(keys, [literal(name) for name in names], loc=place, frameon=False, fontsize=9)


@cites("Borg 2005", "Mair 2022")
def Procrustes(X: TableLike, Y: TableLike) -> ProcrustesFit:
    """Rotate, reflect, dilate and shift a configuration to match another.

    A map says nothing by its orientation, so do this before comparing two, or ours with R's.

    Parameters
    ----------
    X, Y : table of shape (N, ndim)
        The target, and the configuration to move. Labelled rows are paired by label.

    Returns
    -------
    ProcrustesFit

    See Also
    --------
    proxikit.smacofx.conf_adjust : Only rotates and reflects.

    Notes
    -----
    It minimises ‖X - (sYT + 1t')‖² over orthogonal T, the dilation s and the translation t. If
    UΣV' is the singular value decomposition of Y'X after centring both, then T = UV'.

    Examples
    --------
    >>> from proxikit import smacof
    >>> fit = smacof.Procrustes([[0, 0], [4, 0], [0, 2]], [[1, 1], [1, 3], [2, 1]])
    >>> round(fit.dilation, 9), round(fit.congcoef, 9)
    (2.0, 1.0)
    """
    target, other = check_configurations(X, Y, ("X", "Y"))
    rows, columns = target.rows, other.columns
    move = best_similarity(other.values, target.values)
    moved = move.apply(other.values)
    first, second = pair_distances(target.values), pair_distances(other.values)
    congruence = min(float((first / np.linalg.norm(first)) @ (second / np.linalg.norm(second))), 1)
    gaps = np.linalg.norm(target.values - moved, axis=1)
    order = np.argsort(gaps, kind="stable")
    return ProcrustesFit(
        X=labelled(target.values, rows, target.columns),
        Y=labelled(other.values, rows, columns),
        Yhat=labelled(moved, rows, columns),
        translation=labelled(move.translation, columns),
        dilation=move.dilation,
        rotation=labelled(move.rotation, columns, columns),
        confdistX=Dist(first, rows),
        confdistY=Dist(second, rows),
        confdistYhat=Dist(pair_distances(moved), rows),
        congcoef=congruence,
        aliencoef=math.sqrt(1 - congruence**2),
        r=float(np.corrcoef(target.values.ravel(), moved.ravel())[0, 1]),
        pairdist=labelled(gaps[order], rows and [rows[i] for i in order]),
    )
