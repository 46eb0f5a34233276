"""The results of scaling."""

from collections.abc import Mapping
from dataclasses import field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from proxikit._base.condensed import to_square
from proxikit._base.dist import Dist
from proxikit._base.inputs import Axes, Colours, DistLike, Numbers, Selection, VectorLike
from proxikit._base.labels import Matrix, Vector, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._models.scaling.diagnostics import PairFit
from proxikit._models.scaling.plots import Drawable, draw

# The models of R's smacof, whose plots take the disparities as their curve.
_IN_THE_UNITS_OF_DHAT = ("Symmetric SMACOF", "Spherical SMACOF", "SMACOF constraint")


@result
class FittedScaling(Result):
    """What the fits of all scaling models share, whatever the shape of their data.

    A subclass declares the fields `model`, `type`, `nobj`, `ndim`, `stress`, `niter` and
    `converged`, in R's order among its others.
    """

    carried_on: bool = field(kw_only=True)
    #: If it was carried on, the iterations after which R stops.
    _r_niter: int = field(kw_only=True)
    #: What was fitted, and to what. None in a fit that was put together by hand.
    _model: Any = field(default=None, kw_only=True)
    _problem: Any = field(default=None, kw_only=True)

    @property
    def _loss(self: Any) -> float:
        """The number by which fits from several starts are ranked."""
        return self.stress

    def _heading(self: Any) -> str:
        return f"{self.model} ({self.type}) of {self.nobj} objects in {self.ndim} dimensions"

    def _summary(self: Any) -> Mapping[str, Any]:
        entries: dict[str, Any] = {"stress-1": self.stress}
        if parameters := getattr(self, "parameters", None):
            entries["parameters"] = parameters
        if self.niter or not self.converged:
            entries["iterations"] = f"{self.niter}" + " (not converged)" * (not self.converged)
        if self.carried_on:
            entries["carried on"] = f"from iteration {self._r_niter}, where R stops short"
        return entries


@result
class ScalingFit(FittedScaling):
    """A configuration of points, and how well its distances fit the dissimilarities.

    Attributes
    ----------
    conf : ndarray or DataFrame of shape (N, ndim)
        The coordinates.
    stress, stress_m : float
        Stress-1 of `conf`, and its square, which is the loss that was minimised.
    delta, tdelta, dhat : Dist
        The dissimilarities as given, after any power, and after optimal scaling.
    confdist : Dist
        The distances in `conf`, raised to the model's power.
    alpha : float
        The scale at which they fit: `dhat` is approximated by `alpha * confdist`.
    weightmat, tweightmat : Dist
        The weights as given, and as the loss used them.
    spp : ndarray or Series of shape (N,)
        Each object's share of the squared residuals, in percent. All are 0 in an exact fit.
    rss : float
        The weighted sum of squared residuals.
    init : ndarray or DataFrame of shape (N, ndim)
        The starting configuration.
    niter : int
        The number of iterations.
    converged : bool
        False if the fit was cut short. `stop_reason` says by what.
    carried_on : bool
        True if R's iteration ended far above a minimum, and the fit went on from there.
    ndim, nobj : int
        The numbers of dimensions and objects.
    model, type : str
        The method and the level of measurement.
    parameters : dict
        The model's powers and other parameters. `pars` and `theta` are the same, and each entry
        is an attribute too, such as `kappa` or `lambda_`.

    Examples
    --------
    >>> from proxikit import smacof
    >>> fit = smacof.smacofSym([[0, 3, 4], [3, 0, 5], [4, 5, 0]])
    >>> round(fit.stress, 9), fit.conf.shape, fit.residuals().shape
    (0.0, (3, 2), (3, 3))
    """

    conf: Matrix
    stress: float
    stress_m: float
    delta: Dist
    tdelta: Dist
    dhat: Dist
    confdist: Dist
    alpha: float
    weightmat: Dist
    tweightmat: Dist
    spp: Vector
    rss: float
    init: Matrix
    niter: int
    converged: bool
    ndim: int
    nobj: int
    model: str
    type: str
    parameters: Mapping[str, float]
    _kappa: float
    _stalled: bool

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> float:
            # As in R, each parameter is a field too: `fit.kappa`, `fit.lambda_`.
            try:
                return vars(self)["parameters"][name.removesuffix("_")]
            except KeyError:
                message = f"{type(self).__name__!r} object has no attribute {name!r}"
                raise AttributeError(message, name=name, obj=self) from None

    @property
    def deltaorig(self) -> Dist:
        """The dissimilarities before any power of a search."""
        return self.delta if self._problem is None else self._problem.delta

    @property
    def stop_reason(self) -> str:
        """Why the solver stopped: "converged", "iteration limit" or "stalled".

        A fit has stalled if R's rule calls it converged more than 5% above a minimum.
        """
        if self._stalled:
            return "stalled"
        return "converged" if self.converged else "iteration limit"

    @property
    def points(self) -> Matrix:
        """The coordinates, under the name that `cmdscale` and `sammon` give them."""
        return self.conf

    @property
    def pars(self) -> Mapping[str, float]:
        """The same as `parameters`."""
        return self.parameters

    @property
    def theta(self) -> Mapping[str, float]:
        """The same as `parameters`."""
        return self.parameters

    @property
    def sigma(self) -> float:
        """The same as `stress_m`."""
        return self.stress_m

    @property
    def iord(self) -> Ints:
        """The 1-based order of the pairs by δ^λ. Primary ties are in order of distance."""
        ties = getattr(getattr(self._model, "scale", None), "ties", "primary")
        if self.type == "ordinal" and ties == "primary":
            return np.lexsort([self.confdist.values, self.tdelta.values]) + 1
        direction = np.sign(self.parameters.get("lambda", 1))
        return np.argsort(direction * self.delta.values, kind="stable") + 1

    @property
    def resmat(self) -> Matrix:
        """The weighted squared residuals, with a missing diagonal."""
        squares = to_square(self.tweightmat.values * self._residuals() ** 2)
        np.fill_diagonal(squares, np.nan)
        return labelled(squares, self.delta.labels, self.delta.labels)

    def residuals(self) -> Matrix:
        """Return the square matrix `dhat - alpha * confdist`."""
        return labelled(to_square(self._residuals()), self.delta.labels, self.delta.labels)

    def coef(self) -> dict[str, float]:
        """Return the model's parameters."""
        return dict(self.parameters)

    def summary(self) -> pd.DataFrame:
        """Return each object's coordinates and its share of the stress, in percent."""
        table = np.column_stack([self.conf, self.spp])
        rows = label_texts(self.delta.labels, self.nobj)
        return pd.DataFrame(table, rows, [*dimension_names(self.ndim), "spp"])

    def plot(
        self,
        plot_type: str = "confplot",
        plot_dim: Selection | None = None,
        *,
        label_conf: bool | Mapping[str, Any] = True,
        col: Colours | VectorLike | None = None,
        pch: int | str | VectorLike | None = None,
        cex: Numbers | None = None,
        type: Literal["p", "n"] = "p",
        hull_conf: Mapping[str, Any] | None = None,
        sphere: bool = True,
        bubscale: float = 1,
        shepard_lin: bool = True,
        shepard_x: DistLike | None = None,
        loess: bool | None = None,
        legend: bool = True,
        legpos: str | None = None,
        col_hist: Colours | None = None,
        main: str | None = None,
        xlab: str | None = None,
        ylab: str | None = None,
        xlim: Numbers | None = None,
        ylim: Numbers | None = None,
        asp: float | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the configuration or a diagnostic.

        Parameters
        ----------
        plot_type : str, default "confplot"
            "confplot", the configuration; "3D", the same in three dimensions; "bubbleplot", the
            same with areas that show the stress per point; "Shepard", fitted distances against
            dissimilarities; "resplot", fitted distances against `dhat`; "transplot", the
            dissimilarities before and after their transformation; "stressplot", the stress per
            point; or "histogram", of the weighted dissimilarities.
        plot_dim : sequence of int, optional
            The 1-based dimensions to show. By default the first ones.
        label_conf : bool or mapping, default True
            Whether to label the points, or R's settings "label", "pos", "col" and "cex". A label
            leaves its side only to avoid another. More than 120 points are not labelled.
        col : colour or sequence, optional
            One colour, or a value for each object: colours by name, groups, which get colours and
            markers, or measurements, which get a colour bar. A Series is paired by label. In the
            plots of pairs, up to three colours for the points and the curves.
        pch, cex : optional
            R's symbol and size of the points: one, or one for each object.
        type : {"p", "n"}, default "p"
            "n" draws the labels without the points.
        hull_conf : mapping, optional
            Outline groups of objects: "ind" gives each object's group, "col" and "lwd" the lines.
        sphere : bool, default True
            Draw the circle of a spherical fit.
        bubscale : float, default 1
            Enlarges the bubbles.
        shepard_lin : bool, default True
            Show the dissimilarities of the Shepard diagram after their power, not before.
        shepard_x : Dist or square table, optional
            What the Shepard diagram shows in their place, such as the original similarities.
        loess : bool, optional
            Add a loess curve to the Shepard or residual plot. By default, where R does: for all
            fits but smacof's own.
        legend, legpos : optional
            Whether a plot of pairs has a legend, and where, such as "bottomright".
        col_hist : colour, optional
            The colour of the histogram.
        main, xlab, ylab : str, optional
            The title and the axis labels.
        xlim, ylim : pair of float, optional
            The ranges of the axes.
        asp : float, optional
            The length of a vertical unit over a horizontal one, or 0 to leave it free. Maps have 1.
        ax : matplotlib.axes.Axes, optional
            Where to draw.

        Returns
        -------
        matplotlib.axes.Axes
        """
        given = locals()
        defaults = {"plot_dim": None, **(ScalingFit.plot.__kwdefaults__ or {})}
        options = {
            name: given[name]
            for name, default in defaults.items()
            if name != "ax" and not _is_default(given[name], default)
        }
        return draw(self._drawable(), plot_type, options, ax)

    def _summary(self) -> Mapping[str, Any]:
        advice = {"stalled": 'far above a minimum, which solver="lbfgs" reaches'}
        return {**super()._summary(), **(advice if self._stalled else {})}

    def _drawable(self) -> Drawable:
        pairs = PairFit(
            self.delta.values,
            self.dhat.values,
            self.confdist.values,
            self.tweightmat.values,
            self.type,
            self._kappa,
            regressed=self.model not in _IN_THE_UNITS_OF_DHAT,
        )
        transformed = None if self.tdelta is self.delta else self.tdelta.values
        return Drawable(self.conf, self.spp, pairs, transformed, radius=None)

    def _residuals(self) -> Floats:
        return self.dhat.values - self.alpha * self.confdist.values


def _is_default(value: Any, default: Any) -> bool:
    return value is None or (np.isscalar(value) and value == default)


def dimension_names(ndim: int) -> list[str]:
    """Return R's names for the columns of a configuration: D1, D2, ..."""
    return [f"D{dimension + 1}" for dimension in range(ndim)]
