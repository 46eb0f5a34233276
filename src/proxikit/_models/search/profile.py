"""P-COPS: the search of STOPS, with the OPTICS cordillera as its one structure."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from proxikit._algorithms.structure.rescaling import rescale
from proxikit._base.arrays import kernel_ready
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.random import RandomStream
from proxikit._base.result import brief, result
from proxikit._base.typing import Floats
from proxikit._data.table import Table
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.search.engine import map_fields, search
from proxikit._models.search.family import MapFamily
from proxikit._models.search.optimisers import Optimiser
from proxikit._models.search.results import SearchedMap
from proxikit._models.structure.cordillera import Cordillera, CordilleraSettings
from proxikit._models.structure.criterion import Criterion, Structure

# The range of the reachabilities, as a multiple of the largest in the reference map.
_HEADROOM = 1.5


@result
class Pcops(SearchedMap):
    """The result of `pcops`. It has the methods, and the fields about map and search, of `Stops`.

    Attributes
    ----------
    copstress : float
        `stressweight * stress_m` less `cordweight` times the cordillera.
    OC : Cordillera
        That of the rescaled configuration.
    cordweight : float
    losstype, scale : str
    """

    copstress: float
    OC: Cordillera
    cordweight: float
    losstype: str
    scale: str

    def _heading(self) -> str:
        return f"P-COPS, {self.type} {self.losstype} loss, {self.nobj} objects"

    def _summary(self) -> Mapping[str, Any]:
        return {
            "theta": self.parameters,
            "MDS loss (stress_m)": self.stress_m,
            "OPTICS cordillera": {"raw": self.OC.raw, "normed": self.OC.normed},
            "copstress": self.copstress,
            "weights": {"MDS loss": self.stressweight, "cordillera": self.cordweight},
            **self._search_summary(),
        }

    def _cordillera(self) -> Cordillera:
        return self.OC


@dataclass(frozen=True)
class ProfileCops:
    """How P-COPS scores a map."""

    stress_weight: float
    #: None to balance the two terms in the reference map.
    cordillera_weight: float | None
    cordillera: CordilleraSettings
    #: Take the range of the reachabilities from the reference map.
    reference_span: bool
    #: One of `RESCALINGS`.
    rescaling: str
    normed: bool

    def fit(
        self, family: MapFamily, optimiser: Optimiser, stream: RandomStream, *, verbose: bool
    ) -> Pcops:
        problem, settings, weight = family.problem, self.cordillera, self.cordillera_weight
        target = problem.starting_points(stream) if self.rescaling == "proc" else None

        def cordillera(fit: ScalingFit) -> Cordillera:
            points = kernel_ready(rescale(np.asarray(fit.conf), self.rescaling, target))
            return settings.of_points(Table(points, problem.delta.labels, None))

        def clusteredness(fit: ScalingFit) -> float:
            return cordillera(fit).normed if self.normed else cordillera(fit).raw

        if self.reference_span or weight is None:
            reference = _reference_map(family, optimiser.box.start, stream)
            if self.reference_span:
                settings = replace(settings, span=_span(cordillera(reference)))
            if weight is None:
                weight = _balance(reference.stress_m, clusteredness(reference))
        structures = {"OC": Structure("OC", clusteredness, {})}
        criterion = Criterion(self.stress_weight, structures, np.array([-weight]))
        best, searched = search(
            family, criterion, optimiser, stream, name="copstress", verbose=verbose
        )
        return Pcops(
            **map_fields(best.fit, family),
            **searched,
            copstress=best.value,
            OC=cordillera(best.fit),
            cordweight=weight,
            losstype=family.loss.name,
            scale=self.rescaling,
        )


def _reference_map(family: MapFamily, start: Floats, stream: RandomStream) -> ScalingFit:
    theta = np.ones(1) if family.loss.defaults.keys() <= {"kappa", "lambda", "nu"} else start
    try:
        with held_warnings():
            return family.fit(theta, stream)
    except ProxikitError as error:
        raise ProxikitError(
            f"The reference map, at theta = {brief(theta)}, is needed unless cordweight and rang "
            f"are given, but it failed: {error}"
        ) from error


def _span(reference: Cordillera) -> tuple[float, float]:
    if not (highest := float(np.max(reference.reachplot))) > 0:
        raise ProxikitError(
            "No object of the reference map has a positive reachability, so rang cannot be found. "
            "Give rang, or raise epsilon or minpts."
        )
    return 0.0, _HEADROOM * highest


def _balance(stress: float, clusteredness: float) -> float:
    if clusteredness == 0:
        raise ProxikitError(
            "The reference map has a cordillera of 0, so no weight balances it against the loss. "
            "Give cordweight."
        )
    return stress / clusteredness
