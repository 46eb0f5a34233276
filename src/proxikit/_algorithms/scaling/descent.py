"""The loop of the alternating fits, whose steps do not always lower the loss."""

import math
from collections.abc import Callable
from typing import NamedTuple

from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._base.progress import progress


class Ending(NamedTuple):
    """How long a fit ran, and why it stopped."""

    iterations: int
    #: "converged", "iteration limit" or "loss not finite".
    reason: str
    #: The iteration at which R stops short of a minimum, or 0 if R ends where we do.
    r_iterations: int = 0

    @property
    def converged(self) -> bool:
        return self.reason == "converged"


def alternate(
    step: Callable[[], float],
    loss: float,
    stopping: Stopping,
    *,
    relative: bool = False,
    steady: Callable[[], bool] = lambda: True,
) -> Ending:
    """Call `step`, which returns the new loss, until it gains less than the tolerance.

    The tolerance is absolute, or relative to the loss. R takes a rise for such a gain, and stops.
    Here a rise calls `steady`, which may choose safer steps, and says whether to go on.
    """
    first_rise = 0
    with progress("Scaling", None) as advance:
        for iteration in range(1, stopping.max_iterations + 1):
            before, loss = loss, step()
            if not math.isfinite(loss):
                return Ending(iteration, "loss not finite")
            if stopping.report is not None:
                stopping.report(iteration, loss)
            least_gain = stopping.tolerance * ((before + loss + 1e-15) / 2 if relative else 1)
            if loss - before > max(least_gain, 1e-10 * (before if relative else 1)) and steady():
                first_rise = first_rise or iteration
            elif before - loss <= least_gain:
                return Ending(iteration, "converged", first_rise)
            advance()
    return Ending(iteration, "iteration limit", first_rise if first_rise < iteration else 0)
