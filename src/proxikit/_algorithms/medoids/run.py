"""What every k-medoids algorithm returns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from proxikit._base.typing import Floats, Ints


class MedoidRun(NamedTuple):
    #: Shape (k,): each cluster's medoid.
    medoids: Ints
    #: Shape (N,): each object's cluster, its distance to that medoid, and then their sum.
    clusters: Ints
    distances: Floats
    total: float
    #: The updates, rounds or searches for a swap, and whether the last of them changed nothing.
    steps: int = 1
    converged: bool = True
    #: Whether it went on where R stalls, runs out of candidates or lets two medoids coincide.
    repaired: bool = False
    #: Whether R would have kept a worse run than this one.
    overlooked: bool = False
    #: PAM's total at its start. For each swap: the object that left, the one that came, the total.
    start_total: float = np.nan
    swaps: Sequence[tuple[int, int, float]] = ()
