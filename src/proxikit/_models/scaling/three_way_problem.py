"""What individual differences scaling is fitted to: a checked matrix for each subject."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

import numpy as np

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings, warn
from proxikit._base.labels import Labels, place
from proxikit._base.memory import require_memory
from proxikit._base.pairing import pairing
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.containers import native
from proxikit._models.scaling.problem import (
    ScalingProblem,
    check_problem,
    check_weights,
    read_dissimilarities,
)

Entry = TypeVar("Entry")
#: An entry for each subject: by name if the matrices came with names, and else in a list.
BySubject: TypeAlias = list[Entry] | dict[Hashable, Entry]

_BYTES_PER_PAIR = 8 * 20


@dataclass(frozen=True, eq=False)
class ThreeWayProblem:
    """The dissimilarities of K subjects between the same objects."""

    #: Shape (K, pairs), like the weights, which are 0 where a dissimilarity is missing.
    deltas: Floats
    weights: Floats
    subjects: Labels
    #: The sum over the subjects, with the labels, the dimensions and the start.
    pooled: ScalingProblem

    def by_subject(self, entries: Iterable[Entry]) -> BySubject[Entry]:
        """Collect an entry for each subject in the way that the matrices were given."""
        if self.subjects is None:
            return list(entries)
        return dict(zip(self.subjects, entries, strict=True))


def check_three_way_problem(delta: Any, weightmat: Any, ndim: Any, start: Any) -> ThreeWayProblem:
    """Check the matrices, and pair all that is labelled with the first labelled one by label."""
    matrices, subjects = split_matrices(delta, "delta")
    dists = _read_alike(matrices, subjects)
    first = next((each for each in dists if each.labels is not None), dists[0])
    require_memory(
        _BYTES_PER_PAIR * len(dists) * len(first.values),
        f"{len(dists)} matrices",
        "Use fewer objects or matrices",
    )
    deltas = np.array([each.values for each in dists])
    weights = np.where(np.isnan(deltas), 0.0, _weights(weightmat, first, subjects, len(dists)))
    filled = np.nan_to_num(deltas)
    if (blank := ~((filled > 0) & (weights > 0)).any(axis=1)).any():
        raise ProxikitError(
            f"Matrix {place(subjects, int(blank.argmax()))} of delta has no positive dissimilarity "
            "with a positive weight, so there is nothing to scale. Leave it out."
        )
    total, total_weights = Dist(filled.sum(axis=0), first.labels), Dist(weights.sum(axis=0))
    return ThreeWayProblem(
        deltas, weights, subjects, check_problem(total, total_weights, ndim, start)
    )


def split_matrices(given: Any, name: str) -> tuple[list[Any], Labels]:
    """Split a list, a mapping or an array of matrices. One matrix makes a list of one."""
    if isinstance(given := native(given), Mapping | list | tuple) and not given:
        raise ProxikitError(f"{name} is empty. Give it a matrix for each subject.")
    if isinstance(given, Mapping):
        return list(given.values()), tuple(given)
    if isinstance(given, np.ndarray) and given.ndim == 3:
        # R stacks matrices along the last axis, and NumPy along the first.
        is_stacked_last = given.shape[1] != given.shape[2] or (
            given.shape[0] == given.shape[1] and _diagonals(given, 0, 1) < _diagonals(given, 1, 2)
        )
        return list(np.moveaxis(given, 2, 0) if is_stacked_last else given), None
    is_list = isinstance(given, list | tuple) and _is_matrix(given[0])
    return (list(given) if is_list else [given]), None


def _diagonals(array: np.ndarray, first: int, second: int) -> int:
    return int(np.count_nonzero(array.diagonal(axis1=first, axis2=second)))


def _is_matrix(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], list | tuple | np.ndarray)
    return len(getattr(native(value), "shape", ())) == 2


def _read_alike(matrices: list[Any], subjects: Labels) -> list[Dist]:
    """Read each matrix with its objects in one order. A doubt about several is stated once."""
    dists: list[Dist] = []
    labels: Labels = None
    with held_warnings() as doubts:
        for index, matrix in enumerate(matrices):
            name = f"Matrix {place(subjects, index)} of delta"
            dists.append(read_dissimilarities(aligned_pairs(matrix, name, labels), name))
            labels = labels or dists[-1].labels
            if len(dists[-1]) != len(dists[0]):
                raise ProxikitError(
                    f"{name} has {len(dists[-1])} objects, but the first has {len(dists[0])}. "
                    "Give all the same objects, with missing values for those not judged."
                )
    for doubt in {doubt.partition(" of delta")[2]: doubt for doubt in reversed(doubts)}.values():
        warn(doubt)
    return dists


def _weights(weightmat: Any, objects: Dist, subjects: Labels, count: int) -> Floats:
    """Return the weights of the pairs, (K, pairs), or (1, pairs) if all subjects share them."""
    if weightmat is None:
        return np.ones((1, len(objects.values)))
    matrices, names = split_matrices(weightmat, "weightmat")
    if (order := pairing(names, "weightmat", subjects, "subjects")) is not None:
        matrices = [matrices[index] for index in order]
    if len(matrices) not in (1, count) or any(matrix is None for matrix in matrices):
        raise ProxikitError(
            f"weightmat must be one matrix for all subjects, or one for each of the {count}."
        )
    return np.array([check_weights(matrix, objects, "weightmat")[0] for matrix in matrices])
