"""k-medoids: the settings of a run, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from proxikit._algorithms.medoids import kmed
from proxikit._algorithms.medoids.run import MedoidRun
from proxikit._algorithms.medoids.steps import coincident, separate, total_of
from proxikit._base.checks import integer, number, option
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Selection
from proxikit._base.labels import Labels, Vector, label_texts, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats, Ints
from proxikit._models.medoids.pam import fit_medoids, given_medoids

MedoidAlgorithm: TypeAlias = Literal["fastkmed", "rankkmed", "inckmed", "skm", "pam", "fasterpam"]
MEDOID_ALGORITHMS: tuple[str, ...] = get_args(MedoidAlgorithm)


@result
class Kmedoids(Result):
    """A partition around medoids.

    Attributes
    ----------
    cluster : vector of int
        Each object's cluster, from 1.
    medoid : ndarray of int
        Each cluster's medoid, as a 1-based position.
    minimum_distance, total_distance : float
        The sum of the distances to the medoids, under kmed's name and under that of `large`.
    medoid_label : list of str
        The medoids' row labels.
    converged : bool
        Whether the last step left the medoids as they were. If not, the steps ran out.
    """

    cluster: Vector
    medoid: Ints
    minimum_distance: float
    total_distance: float
    medoid_label: list[str]
    _repaired: bool
    converged: bool
    _steps: int
    _overlooked: bool

    def _heading(self) -> str:
        return f"k-medoids of {len(self.cluster)} objects, k = {len(self.medoid)}"

    def _summary(self) -> Mapping[str, Any]:
        columns = {"medoid": self.medoid_label, "size": np.bincount(self.cluster)[1:]}
        stop = {"stopped": "at the limit on the steps"} if self.converged is False else {}
        return {"clusters": pd.DataFrame(columns), "total distance": self.total_distance, **stop}


@dataclass(frozen=True, eq=False)
class MedoidModel:
    """A k-medoids method with all its settings, to be fitted to any checked distances.

    A `start` by position belongs to one set of objects: `replace` it to fit a subsample.
    """

    algorithm: str
    count: int
    #: The limit on the steps of kmed's methods. PAM has none.
    max_iter: int = 10
    #: The first medoids, by 1-based position or by label.
    start: Selection | None = None
    #: The runs of "skm", a medoid's group in "rankkmed", and the stretch factor of "inckmed".
    restarts: int = 20
    group_size: int = 3
    stretch: float = 1.1
    #: Replace medoids that are at distance 0 from each other.
    distinct_medoids: bool = True
    names: ArgumentNames = field(default_factory=ArgumentNames)

    @property
    def is_random(self) -> bool:
        """Whether a fit draws from its stream."""
        algorithm = option(self.algorithm, self.names["algorithm"], MEDOID_ALGORITHMS)
        return algorithm in ("rankkmed", "skm") or (algorithm == "fasterpam" and self.start is None)

    def fit(self, square: Floats, labels: Labels, stream: RandomStream) -> Kmedoids:
        """Cluster the objects of a checked (N, N) matrix of distances."""
        fit, texts = self.run(square, labels, stream), label_texts(labels, len(square))
        return Kmedoids(
            cluster=labelled(fit.clusters + 1, labels),
            medoid=fit.medoids + 1,
            minimum_distance=fit.total,
            total_distance=fit.total,
            medoid_label=[texts[medoid] for medoid in fit.medoids],
            converged=fit.converged,
            _repaired=fit.repaired,
            _steps=fit.steps,
            _overlooked=fit.overlooked,
        )

    def run(self, square: Floats, labels: Labels, stream: RandomStream) -> MedoidRun:
        names, size = self.names, len(square)
        algorithm = option(self.algorithm, names["algorithm"], MEDOID_ALGORITHMS)
        count = self._at_most_all("count", size, at_least=1)
        steps = integer(self.max_iter, names["max_iter"], at_least=1)
        start = self._start(algorithm, count, size, labels)
        if algorithm in ("pam", "fasterpam"):
            return self._swap(square, count, algorithm == "fasterpam", start, stream)
        distinct = self.distinct_medoids
        if algorithm == "fastkmed":
            return kmed.simple_and_fast(square, count, steps, distinct, start)
        if algorithm == "inckmed":
            stretch = number(self.stretch, names["stretch"], above=0)
            return kmed.increasing(square, count, stretch, steps, distinct)
        if algorithm == "skm":
            restarts = integer(self.restarts, names["restarts"], at_least=1)
            return kmed.restarted(square, count, restarts, steps, distinct, stream)
        group_size = self._at_most_all("group_size", size, at_least=2)
        return kmed.ranked(square, count, group_size, steps, distinct, stream, start)

    def _swap(
        self, square: Floats, count: int, faster: bool, start: Ints | None, stream: RandomStream
    ) -> MedoidRun:
        """Run PAM, which swaps until no swap gains."""
        if count == len(square):  # There is no object to swap with.
            run = kmed.run_at(square, np.arange(count), 1, True)
        else:
            variant = "faster" if faster else "original"
            run = fit_medoids(square, count, variant, start, stream if faster else None)
        if self.distinct_medoids and coincident(square, run.medoids).size:
            separated = separate(square, run.medoids)
            return kmed.run_at(square, separated, run.steps, True)._replace(repaired=True)
        return run._replace(total=total_of(run.distances), repaired=False)

    def _at_most_all(self, setting: str, size: int, at_least: int) -> int:
        name = self.names[setting]
        value = integer(getattr(self, setting), name, at_least=at_least)
        if value > size:
            size_name = self.names.get("size")
            limit = f"{size_name}={size}" if size_name else f"there are only {size} objects"
            raise ProxikitError(f"{name} is {value}, but {limit}. Ask for fewer.")
        return value

    def _start(self, algorithm: str, count: int, size: int, labels: Labels) -> Ints | None:
        if self.start is None:
            return None
        name = self.names["start"]
        if algorithm in ("inckmed", "skm"):
            raise ProxikitError(f"{algorithm} chooses its own first medoids. Leave {name} out.")
        return given_medoids(self.start, count, size, labels, name)
