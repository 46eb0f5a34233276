"""Find out whether R's iteration has ended near a minimum, and carry on if it has not."""

from collections.abc import Callable

from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.stress import Solution
from proxikit._base.typing import Floats
from proxikit._models.scaling.settings import POWER_ITERATIONS, Solver

# R's answer stands if its stress-1 is at most this multiple of the minimum.
_NEAR = 1.05
# Below this loss, what is left to gain is rounding.
_PERFECT = 1e-14
_TOLERANCE = 1e-6


def checked_for_stall(
    solution: Solution, solver: Solver, descend: Callable[[Floats, Stopping], Solution]
) -> Solution:
    """Compare the end of R's iteration with where `descend`, by L-BFGS, gets from its points.

    If it is far above that, `solver.shortfall` says whether to return the minimum, or R's solution
    marked as stalled.
    """
    has_a_claim = solver.shortfall == "report" and solution.converged
    if solver.lbfgs or solution.stress < _PERFECT:
        return solution
    if not (solver.shortfall == "carry on" or has_a_claim):
        return solution
    least = descend(solution.points, Stopping(POWER_ITERATIONS, min(solver.tol, _TOLERANCE)))
    if least.broke_down or not (solution.broke_down or solution.stress > _NEAR**2 * least.stress):
        return solution
    if has_a_claim:
        return solution._replace(converged=False, stalled=True)
    return least._replace(
        start=solution.start,
        iterations=solution.iterations + least.iterations,
        r_iterations=max(solution.iterations, 1),
    )
