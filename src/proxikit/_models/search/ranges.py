"""Where to search for each entry of θ, if the caller does not say."""

import math
from typing import Any

import numpy as np

from proxikit._base.checks import numbers
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats
from proxikit._models.scaling.curvilinear import default_radius
from proxikit._models.scaling.problem import ScalingProblem
from proxikit._models.search.losses import Loss, find_loss


def filled_space(
    loss: Any, problem: ScalingProblem, theta: Any, lower: Any, upper: Any
) -> tuple[Floats, Floats, Floats]:
    """Return a start and bounds with an entry for each parameter, so that each is searched.

    A single number serves every parameter, and None stands for the usual values.
    """
    given = {"theta": theta, "lower": lower, "upper": upper}
    vectors = {name: numbers(value, name) for name, value in given.items() if value is not None}
    longest = max([1, *map(len, vectors.values())])
    found = find_loss(loss, longest)
    count = len(found.defaults)
    size = max(count, longest)
    usual = np.resize([_usual_range(found, name, problem) for name in found.defaults], (size, 3)).T
    for name, vector in vectors.items():
        if len(vector) == 1:
            vectors[name] = np.repeat(vector, size)
        elif len(vector) < size:
            raise ProxikitError(
                f"{name} has {len(vector)} entries, but the loss {found.name!r} takes {count}: "
                f"{', '.join(found.defaults)}. Give one for each, or one for all."
            )
    low, high = vectors.get("lower", usual[1]), vectors.get("upper", usual[2])
    return vectors["theta"] if "theta" in vectors else np.clip(usual[0], low, high), low, high


def _usual_range(loss: Loss, name: str, problem: ScalingProblem) -> tuple[float, float, float]:
    """Return the start, the least and the largest value of one parameter."""
    others = len(problem.delta) - 1
    match name:
        case "k":
            return max(others / 2, 1), min(3, others / 2), others
        case "perplexity":
            return max(min(others / 3, 30), 1), max(min(others / 6, 5), 1), min(others, 50)
        case "eps" | "epsilon" if loss.name != "diffmap":
            start, least, most = np.nanquantile(problem.delta.values, [0.75, 0.1, 1])
            return start, least, most
        case "tau" if loss.name == "lmds":
            return 0.5, 0.05, 1
        case "tau":
            typical = math.sqrt(2 / others)  # The distance in a map whose squares sum to 1.
            return 1.5 * typical, typical / 2, 2 * typical
        case "lambda0":
            radius = default_radius(problem)
            return radius, radius / 100, radius
        case "rho":
            return 0, -1, 1
    return 1, 0.5, 3
