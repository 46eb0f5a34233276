"""How far each point can move before the stress rises noticeably."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np

from proxikit._algorithms.scaling.curvature import stress_curvature
from proxikit._arguments.map_looks import MapOptions
from proxikit._base.checks import number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Selection
from proxikit._base.labels import Matrix
from proxikit._base.memory import require_memory
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.vectors import row_labels
from proxikit._models.resampling.refits import scaling_fit
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import chosen_dimensions, draw_with_ellipses
from proxikit._plots.style import INK

# The models whose loss is Σ w (tdelta - d)², unless they raise the distances to a power.
_OF_KRUSKALS_FORM = (
    "Symmetric SMACOF", "Power-Stress SMACOF", "Approx. Power-Stress SMACOF", "r-stress SMACOF",
    "Sammon SMACOF", "Sammon mapping", "Elastic Scaling SMACOF", "nonlinear MDS with Power",
)  # fmt: skip


@result
class ConfidenceEllipses(Result):
    """A minimum of stress, and how steeply the stress rises round it.

    Attributes
    ----------
    X : table of shape (N, ndim)
        The map, for dissimilarities that are scaled to Σ w δ² = 2.
    h : ndarray of shape (N ndim, N ndim)
        Half the second derivatives of the stress. All objects' first coordinates come first.
    s : float
        The stress Σ w (δ - d)² at `X`.
    """

    X: Matrix
    h: Floats
    s: float

    def plot(
        self,
        eps: float = 0.05,
        plot_dim: Selection | None = None,
        *,
        ell: Mapping[str, Any] | None = None,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw round each point the ellipse z'hz = 2 `eps` `s`, for its own block of `h`.

        `ell` sets the ellipses' "lty", "lwd" and "col". The rest is as in `ScalingFit.plot`.
        """
        rise, size = 2 * number(eps, "eps", above=0, at_most=1000) * self.s, len(self.X)
        own = np.arange(size)[:, None] + size * chosen_dimensions(plot_dim, self.X.shape[1])
        shapes = rise * np.linalg.pinv(self.h[own[:, :, None], own[:, None]], hermitian=True)
        title = "Pseudo-confidence ellipses"
        return draw_with_ellipses(self.X, shapes, plot_dim, ell, INK, title, options, ax)

    def _heading(self) -> str:
        return "Pseudo-confidence ellipses of {} objects in {} dimensions".format(*self.X.shape)

    def _summary(self) -> Mapping[str, Any]:
        return {"stress": self.s}


@cites("De Leeuw 2019", "Mair 2022")
def confEllipse(object: Result) -> ConfidenceEllipses:
    """Find how far each point of a map can move before the stress rises by a given share.

    Parameters
    ----------
    object : ScalingFit
        A fit with `type="ratio"`, of one matrix or of individual differences. Its loss must be
        a weighted stress of plain distances, without constraints.

    Returns
    -------
    ConfidenceEllipses

    See Also
    --------
    bootmds : Confidence ellipses from the raw data.
    jackmds : Stability without raw data.

    Notes
    -----
    The fit is first refined. Near its minimum s the stress is about s + z'Hz for a move z of one
    point, where H is that point's block of half the second derivatives. No model of the errors is
    involved, so the ellipses have no confidence level.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> fit = smacof.mds(stats.dist(datasets.load("iris").iloc[::15, :4]))
    >>> smacof.confEllipse(fit).h.shape
    (20, 20)
    """
    fit: Any = object if hasattr(object, "gspace") else scaling_fit(object)
    if fit.type != "ratio":
        raise ProxikitError(
            f'confEllipse needs a fit with type="ratio", but this is {fit.type!r}. jackmds and '
            "bootmds take any."
        )
    if hasattr(fit, "gspace"):
        conf, constraint = fit.gspace, fit.constraint
        delta, weights, stretches = (_listed(x) for x in (fit.delta, fit.weightmat, fit.cweights))
    else:
        if fit.model not in _OF_KRUSKALS_FORM or fit._kappa != 1:
            raise ProxikitError(
                f"confEllipse needs a free fit of plain distances by least squares, which this "
                f"{fit.model} is not. Use jackmds or bootmds, which refit the model itself."
            )
        conf, constraint = fit.conf, "identity"
        delta, weights, stretches = [fit.tdelta], [fit.tweightmat], []
    size, ndim = conf.shape
    require_memory(
        48 * (size * ndim) ** 2,
        f"The second derivatives for {size:,} objects",
        "Use fewer objects or dimensions",
    )
    values = np.array([each.values for each in delta])
    curvature = stress_curvature(
        np.nan_to_num(values),
        np.where(np.isnan(values), 0.0, [each.values for each in weights]),
        np.asarray(conf),
        np.array([np.eye(ndim)] * len(values) if constraint == "identity" else stretches),
        constraint,
    )
    points = configuration(curvature.points, row_labels(conf))
    return ConfidenceEllipses(points, curvature.hessian, curvature.stress)


def _listed(sources: Any) -> list[Any]:
    return list(sources.values() if isinstance(sources, Mapping) else sources)
