"""Evaluate expressions, and run steps in order on one random stream."""

import contextlib
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream, drawing_from, global_stream
from proxikit.spec._capture import collected_output, collected_warnings
from proxikit.spec._expressions import (
    Call,
    Entries,
    Expression,
    Field,
    Function,
    Items,
    Literal,
    Range,
    Reference,
)
from proxikit.spec._figures import Figures, Picture, figures_apart
from proxikit.spec._fonts import GLYPH_WARNING
from proxikit.spec._model import Spec, Step
from proxikit.spec._seeds import Seed
from proxikit.spec._select import take_field, take_index
from proxikit.spec._yaml import Where

#: Makes each call, nested ones too, given its evaluated arguments. Parity checks watch them here.
Invoke: TypeAlias = Callable[[Call, dict[str, Any]], Any]


@dataclass(frozen=True, eq=False)
class StepRun:
    """What running one step gave."""

    value: Any
    seconds: float
    warnings: tuple[str, ...]
    printed: str
    figures: tuple[Picture, ...]


def plain_call(call: Call, arguments: dict[str, Any]) -> Any:
    return call.method(arguments)


def evaluate(expression: Expression, values: Mapping[str, Any], invoke: Invoke = plain_call) -> Any:
    """Return an expression's value, given those of the data and the earlier steps."""
    match expression:
        case Literal(value):
            return value
        case Range():
            return np.array(expression.values)
        case Items(items):
            parts = (
                i.values if isinstance(i, Range) else [evaluate(i, values, invoke)] for i in items
            )
            return [entry for part in parts for entry in part]
        case Entries(entries):
            return {name: evaluate(entry, values, invoke) for name, entry in entries.items()}
        case Reference(root):
            return _follow(values[root], expression, values)
        case Call(_, args):
            arguments = evaluate(Entries(args), values, invoke)
            return _follow(invoke(expression, arguments), expression, values)
        case Function():
            return _closure(expression, values, invoke)


def _follow(value: Any, whole: Reference | Call, values: Mapping[str, Any]) -> Any:
    try:
        for part in whole.path:
            if isinstance(part, Field):
                value = take_field(value, part.name)
            else:
                value = take_index(value, [axis and evaluate(axis, values) for axis in part.axes])
    except ProxikitError as error:
        raise ProxikitError(f"in {whole}, {error}") from None
    return value


def _closure(function: Function, values: Mapping[str, Any], invoke: Invoke) -> Any:
    def call(*arguments: Any) -> Any:
        if len(arguments) != len(function.parameters):
            raise ProxikitError(
                f"the function is called with {len(arguments)} arguments, but has the "
                f"parameters [{', '.join(function.parameters)}]."
            )
        bound = dict(zip(function.parameters, arguments, strict=True))
        return evaluate(function.body, {**values, **bound}, invoke)

    return call


@contextlib.contextmanager
def failures_at(spec: Spec, where: Where, what: str) -> Iterator[None]:
    """Report whatever goes wrong inside as a fault of `what`, at its place in the spec."""
    try:
        with spec.document.at(where, f"{what}: "):
            yield
    except (ProxikitError, OSError):
        raise
    except Exception as error:
        message = f"{what} failed with {type(error).__name__}: {error}"
        raise spec.document.error(where, message) from error


@contextlib.contextmanager
def own_stream(seed: Seed | None = None) -> Iterator[None]:
    """Let this thread draw from a new stream, from `seed` or else from the present state."""
    stream = RandomStream(0)
    stream.state = global_stream().state
    if seed:
        seed.start(stream)
    with drawing_from(stream):
        yield


def run_step(
    spec: Spec, step: Step, values: Mapping[str, Any], *, draw: bool, invoke: Invoke = plain_call
) -> StepRun:
    """Run one step from the stream's present state."""
    if step.seed:
        step.seed.start(global_stream())
    with (
        failures_at(spec, ("steps", step.name), f"step {step.name!r}"),
        collected_warnings() as messages,
        collected_output() as printed,
        figures_apart() as figures,
    ):
        started = time.perf_counter()
        value = evaluate(step.call, values, invoke)
        seconds = time.perf_counter() - started
        for field in step.save if isinstance(step.save, list) else ():
            take_field(value, field)  # A wrong name is this step's fault, and not the disk's.
        images = _draw(step, {**values, step.name: value}, figures) if draw else ()
    warnings = tuple(message for message in messages if not GLYPH_WARNING.match(message))
    return StepRun(value, seconds, warnings, printed.getvalue(), images)


def _draw(step: Step, values: Mapping[str, Any], figures: Figures) -> tuple[Picture, ...]:
    if step.plot is False:
        return ()
    with own_stream():  # Whether a step is drawn must not change the later ones.
        if isinstance(step.plot, tuple):
            figures.replace(values[step.name], [evaluate(plot, values) for plot in step.plots])
        else:
            figures.default(values[step.name], required=bool(step.plot))
        return figures.render(step.figures, values[step.name])


def run_steps(
    spec: Spec,
    data: Mapping[str, Any],
    *,
    draw: bool = False,
    finished: dict[str, StepRun] | None = None,
) -> dict[str, StepRun]:
    """Run all steps in order from the spec's seed. After a failure, `finished` has the earlier."""
    values, runs = dict(data), {} if finished is None else finished
    with own_stream(spec.seed):
        for name, step in spec.steps.items():
            runs[name] = run_step(spec, step, values, draw=draw)
            values[name] = runs[name].value
    return runs
