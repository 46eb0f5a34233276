"""The scaling models that only a search needs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from proxikit._base.checks import number
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._data.alignment import aligned
from proxikit._data.table import numeric_table
from proxikit._models.scaling.embeddings import describe_map
from proxikit._models.scaling.model import ScalingModel
from proxikit._models.scaling.problem import ScalingProblem, raised
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.structure.criterion import call_users


@dataclass(frozen=True)
class ModelAtTheta(ScalingModel):
    """A scaling model with whatever its loss does to the problem first, and θ's names."""

    inner: ScalingModel
    #: What the fit reports as its parameters.
    parameters: Mapping[str, float] | None = None
    #: If given, the inner model is fitted to this power of the dissimilarities.
    power: float | None = None
    #: The weights are multiplied by this power of the dissimilarities.
    weight_power: float = 0.0
    #: If given, R puts this on the diagonal of the weights, where it sets the length of the steps.
    diagonal: float | None = None

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        delta, names, changed = problem.delta, problem.names, problem
        if self.weight_power:
            weights = problem.weights * delta.values**self.weight_power
            weights = np.where(problem.weights > 0, weights, 0.0)
            if not np.isfinite(weights).all():
                raise ProxikitError(
                    f"The weights, {names['delta']} to the power {self.weight_power:g}, are too "
                    f"large to compute with. Choose a moderate lambda, or rescale {names['delta']}."
                )
            changed = changed.with_weights(weights)
        if self.diagonal is not None:
            changed = replace(changed, diagonal=np.full(len(delta), self.diagonal))
        if self.power is not None:
            powers = raised(delta.values, self.power, names["delta"], "lambda")
            changed = changed.with_dissimilarities(powers)
        fit = self.inner._fit(changed, stream)
        parameters = dict(self.parameters or fit.parameters)
        if self.power is None:
            return replace(fit, parameters=parameters)
        # The plots then show the dissimilarities as they were given.
        return replace(fit, parameters=parameters, delta=delta, tdelta=fit.delta)


@dataclass(frozen=True)
class UsersScaling(ScalingModel):
    """A user's `function(dis, theta, ndim)`. Pickles leave the function out."""

    function: Callable[..., Any] | None
    theta: tuple[float, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return UsersScaling, (None, self.theta)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self

    def _fit(self, problem: ScalingProblem, stream: RandomStream) -> ScalingFit:
        if self.function is None:
            raise ProxikitError(
                "This fit was loaded from a pickle, which does not hold your own loss function, so "
                "it cannot be fitted again. Repeat the search."
            )
        own_copy = Dist(problem.delta.values.copy(), problem.delta.labels)
        answer = call_users(self.function, own_copy, np.array(self.theta), problem.ndim)
        return answer if isinstance(answer, ScalingFit) else _as_fit(answer, problem)


def _as_fit(answer: Any, problem: ScalingProblem) -> ScalingFit:
    """Wrap a configuration, a pair of it and its loss, or anything with `conf` and `stress_m`."""
    conf, loss = answer, None
    if isinstance(answer, Mapping):
        conf, loss = answer.get("conf"), answer.get("stress_m", answer.get("stress.m"))
    elif isinstance(answer, tuple) and len(answer) == 2:
        conf, loss = answer
    elif hasattr(answer, "conf"):
        conf, loss = answer.conf, getattr(answer, "stress_m", None)
    name = "The configuration from loss"
    points = numeric_table(aligned(conf, name, problem.delta.labels), name).values.copy()
    if points.shape != (len(problem.delta), problem.ndim):
        raise ProxikitError(
            f"loss must return a configuration of {len(problem.delta)} rows and ndim = "
            f"{problem.ndim} columns, but its shape is {points.shape}."
        )
    own = None if loss is None else (number(loss, "The value from loss", at_least=0), "loss")
    return describe_map(points, problem.delta, "User's scaling", own_loss=own)
