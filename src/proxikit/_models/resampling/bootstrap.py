"""How a map varies over bootstrap samples of the data behind it."""

import math
from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling.procrustes import best_similarity
from proxikit._arguments.map_looks import MapOptions
from proxikit._base.inputs import Axes, Selection
from proxikit._base.labels import Matrix, label_texts
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.resampling.observations import Observations
from proxikit._models.resampling.refits import Refittable, place_each, require_common_dimensions
from proxikit._models.scaling.building import configuration
from proxikit._models.scaling.maps import chosen_dimensions, draw_with_ellipses
from proxikit._plots.style import GREY


@result
class Bootstrap(Result):
    """The maps of bootstrap samples, each matched to the original one.

    Attributes
    ----------
    cov : dict of ndarray of shape (ndim, ndim)
        For each object by name, the covariances of its coordinates over the samples.
    conf : table of shape (N, ndim)
        The original map.
    bootconf : list of tables of shape (N, ndim)
        The samples' maps.
    stressvec : ndarray of shape (nrep,)
        Their stress-1.
    nrep, nobj : int
        The numbers of samples and objects.
    alpha : float
        The interval and the ellipses have the level 1 - `alpha`.
    bootci : Series
        The percentile interval of the stress.
    stab : float
        The stability: 1 if all maps are equal.
    """

    cov: Mapping[str, Floats]
    conf: Matrix
    bootconf: list[Matrix]
    stressvec: Floats
    nrep: int
    nobj: int
    alpha: float
    bootci: pd.Series
    stab: float

    def plot(
        self,
        plot_dim: Selection | None = None,
        *,
        ell: Mapping[str, Any] | None = None,
        ax: Axes | None = None,
        **options: Unpack[MapOptions],
    ) -> Axes:
        """Draw the map with a confidence ellipse round each object.

        `ell` sets the ellipses' "lty", "lwd" and "col". The rest is as in `ScalingFit.plot`.
        """
        chosen = chosen_dimensions(plot_dim, self.conf.shape[1])
        covariances = np.array([each[np.ix_(chosen, chosen)] for each in self.cov.values()])
        shapes = -2 * math.log(self.alpha) * covariances  # The quantile of χ² with 2 degrees.
        title = f"Bootstrap, {100 * (1 - self.alpha):g}% ellipses"
        return draw_with_ellipses(self.conf, shapes, plot_dim, ell, GREY, title, options, ax)

    def _heading(self) -> str:
        return f"Bootstrap of a scaling of {self.nobj} objects, {self.nrep} samples"

    def _summary(self) -> Mapping[str, Any]:
        mean = float(self.stressvec.mean())
        return {"mean stress": mean, "stress interval": self.bootci, "stability": self.stab}


def bootstrap(
    original: Refittable,
    observations: Observations,
    count: int,
    alpha: float,
    stream: RandomStream,
    verbose: bool,
) -> Bootstrap:
    """Fit the model to `count` samples of the rows, and match each map to the original."""
    fit, model, problem = original
    require_common_dimensions(fit)
    placements = place_each(
        model,
        lambda _: problem.with_dissimilarities(observations.resampled(stream)),
        count,
        stream,
        "Bootstrap sample",
        verbose,
    )
    target, labels = np.asarray(fit.conf), fit.delta.labels
    matched = [with_dimensions(each.points, fit.ndim) for each in placements]
    maps = np.array([best_similarity(each, target).apply(each) for each in matched])
    deviations = maps - maps.mean(axis=0)
    covariances = np.einsum("ria,rib->iab", deviations, deviations) / (count - 1)
    stresses = np.array([each.stress for each in placements])
    shares = [alpha / 2, 1 - alpha / 2]
    return Bootstrap(
        cov=dict(zip(_distinct(label_texts(labels, fit.nobj)), covariances, strict=True)),
        conf=fit.conf,
        bootconf=[configuration(each, labels) for each in maps],
        stressvec=stresses,
        nrep=count,
        nobj=fit.nobj,
        alpha=alpha,
        bootci=pd.Series(np.quantile(stresses, shares), [f"{100 * p:g}%" for p in shares]),
        stab=1 - total_norm(deviations) / total_norm(maps),
    )


def total_norm(maps: Floats) -> float:
    """Sum the squared one-norms of maps, (count, N, ndim). It is what R's `norm` computes."""
    return float(np.sum(np.abs(maps).sum(axis=1).max(axis=1) ** 2))


def with_dimensions(points: Floats, ndim: int) -> Floats:
    """Pad or cut a map to `ndim` columns. Classical scaling drops those that it cannot fill."""
    return np.pad(points[:, :ndim], ((0, 0), (0, max(ndim - points.shape[1], 0))))


def _distinct(names: list[str]) -> list[str]:
    if len(set(names)) == len(names):
        return names
    return [f"{name} ({position})" for position, name in enumerate(names, 1)]
