"""What stays the same while θ varies."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from proxikit._algorithms.scaling.transformations import KINDS, Scale
from proxikit._base.checks import integer, option
from proxikit._base.errors import ArgumentNames, ProxikitError, listing
from proxikit._base.random import RandomStream
from proxikit._base.typing import Floats
from proxikit._models.scaling.problem import ScalingProblem, require_positive
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.settings import Solver, solver_name
from proxikit._models.search.losses import Loss, find_loss
from proxikit._models.search.optimisers import Box, check_box

_INNER_TOLERANCE = 1e-6


@dataclass(frozen=True)
class MapFamily:
    """A problem and a loss with all its other settings: a map for each θ."""

    loss: Loss
    #: The model that `loss.at` varies.
    base: Any
    problem: ScalingProblem
    level: str

    def fit(self, theta: Floats, stream: RandomStream) -> ScalingFit:
        return self.loss.model(self.base, theta).fit(self.problem, stream)


def check_space(loss: Any, theta: Any, lower: Any, upper: Any) -> tuple[Loss, Box]:
    """Check that a loss, its θ and the bounds fit each other."""
    named = None if callable(loss) else find_loss(loss)
    box = check_box(theta, lower, upper, "theta")
    found = named or find_loss(loss, box.size)
    found.entries(len(box.start))
    if len(box.lower) > max(len(found.defaults), 3):
        raise ProxikitError(
            f"lower and upper have {len(box.lower)} entries, but theta for the loss "
            f"{found.name!r} has {len(found.defaults)}: {', '.join(found.defaults)}."
        )
    return found, box


def check_family(
    loss: Loss,
    problem: ScalingProblem,
    stream: RandomStream,
    *,
    level: Any,
    max_inner_iter: Any,
    solver: Any,
    names: ArgumentNames,
) -> MapFamily:
    """Refuse at once what would fail at every θ. A random start is drawn here, once."""
    level, of_problem = option(level, names["level"], KINDS), problem.names
    if isinstance(problem.start, str):
        problem = problem.starting_at(problem.starting_points(stream))
    if "missing" not in loss.uses and np.isnan(problem.delta.values).any():
        raise ProxikitError(
            f"{of_problem['delta']} has missing values, but the loss {loss.name!r} needs every "
            "pair. Use 'stress'."
        )
    lbfgs = solver_name(solver) == "lbfgs"
    unused = {
        names["level"]: level != "ratio" and len(loss.levels) == 1,
        of_problem["weights"]: np.ptp(problem.weights) > 0 and "weights" not in loss.uses,
        of_problem["start"]: problem.start is not None and "start" not in loss.uses,
        'solver="lbfgs"': lbfgs and not loss.smooth,
    }
    for name in filter(unused.get, unused):
        raise ProxikitError(
            f"The loss {loss.name!r} has no use for {name}. Leave it out, or use a loss such as "
            "'stress'."
        )
    if level not in loss.levels:
        raise ProxikitError(
            f"{names['level']} cannot be {level!r} for the loss {loss.name!r}. Choose from "
            f"{listing(loss.levels)}, or use a loss such as 'stress'."
        )
    if loss.relative:
        require_positive(problem.delta, problem.weights, of_problem["delta"])
    limit = integer(max_inner_iter, names["max_inner_iter"], at_least=1)
    base = loss.base(Solver(limit, _INNER_TOLERANCE, lbfgs=lbfgs), Scale(level))
    return MapFamily(loss, base, problem, level)
