"""The results of `stops`, of the `stop_*` functions and of `stoploss`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._arguments.options import any_spelling, require_options
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.inputs import Axes
from proxikit._base.labels import Matrix
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._models.scaling.plots import PLOTS
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.search.optimum import Optimum
from proxikit._models.structure.cordillera import Cordillera, check_cordillera, plot_reachability
from proxikit._plots.search import draw_search_space, draw_trace

_MAP_PLOTS = (*PLOTS, "reachplot")
_SEARCH_PLOTS = ("trace", "search")


@result
class Stoploss(Result):
    """The `stoploss` of a fit, the `strucindices` in it, and the fit's `parameters`."""

    stoploss: float
    strucindices: pd.Series
    parameters: pd.Series

    @property
    def theta(self) -> pd.Series:
        """The same as `parameters`."""
        return self.parameters


@result
class MapAtTheta(Result):
    """A map at one θ.

    Attributes
    ----------
    stress, stress_m : float
        Stress-1, and the normalised loss that enters the criterion, which is its square. For
        strain, `stress` is instead the share of the eigenvalues that the map leaves out. For
        t-SNE, CLCA and a user's loss, `stress_m` is the method's own loss and `stress` its root,
        which is not stress-1.
    parameters : Series
        θ by name.
    fit : ScalingFit
        The scaling method's own result.
    """

    stress: float
    stress_m: float
    parameters: pd.Series
    fit: ScalingFit

    @property
    def theta(self) -> pd.Series:
        """The same as `parameters`."""
        return self.parameters

    @property
    def conf(self) -> Matrix:
        """The configuration."""
        return self.fit.conf

    def coef(self) -> pd.Series:
        """Return θ by name."""
        return self.parameters.copy()

    def residuals(self) -> Any:
        """Return the fit's residuals, pair by pair."""
        return self.fit.residuals()

    def summary(self) -> Any:
        """Return the configuration, and each object's share of the stress."""
        return self.fit.summary()

    def plot(self, plot_type: str = "confplot", *, ax: Axes | None = None, **options: Any) -> Axes:
        """Draw the map or a diagnostic.

        Parameters
        ----------
        plot_type : str
            "confplot", "3D", "Shepard", "resplot", "transplot", "stressplot", "bubbleplot",
            "histogram" or "reachplot". After a search also "trace", the criterion evaluation by
            evaluation, and "search", the criterion over θ.
        ax : Axes, optional
        **options
            Those of `ScalingFit.plot` or of `Cordillera.plot`, such as `main`.
        """
        kind = any_spelling(plot_type, "plot_type", self._plot_types())
        return self._draw(kind, ax, options)

    def _plot_types(self) -> tuple[str, ...]:
        return _MAP_PLOTS

    def _draw(self, kind: str, ax: Axes | None, options: dict[str, Any]) -> Axes:
        if kind == "reachplot":
            return plot_reachability(self._cordillera(), ax=ax, **options)
        require_options(ScalingFit.plot, options, kind)
        return self.fit.plot(kind, ax=ax, **options)

    def _cordillera(self) -> Cordillera:
        """Return the cordillera as the subclass's criterion computed it."""
        raise NotImplementedError


@result
class StopsFit(MapAtTheta):
    """A map at one θ, with its `stoploss` and the `strucindices` in it. See `MapAtTheta`."""

    stoploss: float
    strucindices: pd.Series
    _clusteredness: Mapping[str, Any]

    @property
    def stopobj(self) -> Stoploss:
        """What `stoploss` returns for this fit."""
        return Stoploss(self.stoploss, self.strucindices, self.parameters)

    def _heading(self) -> str:
        return f"Stoploss of {self.fit.model}, {len(self.fit.conf)} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {
            "theta": self.parameters,
            "MDS loss (stress_m)": self.stress_m,
            "structure indices": self.strucindices,
            "stoploss": self.stoploss,
        }

    def _cordillera(self) -> Cordillera:
        return check_cordillera(**self._clusteredness).of_input(self.fit.conf)


@result
class SearchedMap(MapAtTheta):
    """The map at the θ that a search chose.

    Attributes
    ----------
    optim : Optimum
        What the optimiser returned.
    optimethod, type : str
        The optimiser, in R's spelling of the field, and the type of optimal scaling.
    stressweight : float
    nobj : int
    evaluations : DataFrame
        A row for each θ tried, in order: its entries, the criterion, `stress_m`, the indices,
        whether the inner fit `converged`, and its `error` if it failed.
    """

    optim: Optimum
    optimethod: str
    type: str
    stressweight: float
    nobj: int
    evaluations: pd.DataFrame
    _chosen_row: int

    def _search_summary(self) -> dict[str, str]:
        failed = np.count_nonzero(self.evaluations["error"] != "")
        text = f"{self.optim.counts['function']} steps, {len(self.evaluations)} evaluations"
        return {f"{self.optimethod} search": text + (f" ({failed} failed)" if failed else "")}

    def _plot_types(self) -> tuple[str, ...]:
        return _MAP_PLOTS + _SEARCH_PLOTS

    def _draw(self, kind: str, ax: Axes | None, options: dict[str, Any]) -> Axes:
        if kind not in _SEARCH_PLOTS:
            return super()._draw(kind, ax, options)
        title = options.pop("main", f"{self.optimethod} search")
        if options:
            raise ProxikitError(f"The {kind} plot takes only main, not {listing(options)}.")
        *names, criterion, _ = self.evaluations.loc[:, :"stress_m"].columns
        values = self.evaluations[criterion].to_numpy()
        if kind == "trace":
            return draw_trace(values, self._chosen_row, criterion, title=title, ax=ax)
        points = self.evaluations[names].to_numpy()
        return draw_search_space(
            points, names, values, self._chosen_row, criterion, title=title, ax=ax
        )


@result
class Stops(StopsFit, SearchedMap):
    """The result of `stops`: the fields of `StopsFit` and `SearchedMap`, and the settings used."""

    strucweight: Floats
    loss: str
    stoptype: str

    def _heading(self) -> str:
        return f"{self.stoptype.title()} STOPS, {self.type} {self.loss} loss, {self.nobj} objects"

    def _summary(self) -> Mapping[str, Any]:
        weights = {"MDS loss": self.stressweight}
        weights |= zip(self.strucindices.index, self.strucweight, strict=True)
        return {**super()._summary(), "weights": weights, **self._search_summary()}
