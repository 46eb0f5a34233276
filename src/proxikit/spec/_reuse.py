"""Run a sweep's steps, reusing each result for as long as nothing that it depends on changes."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit._base.random import global_stream
from proxikit.spec._evaluate import Invoke, StepRun, plain_call, run_step
from proxikit.spec._expressions import Call, walk
from proxikit.spec._model import Spec, Step
from proxikit.spec._overrides import locate


@dataclass(frozen=True)
class Memo:
    """A step's run, with all that decided it."""

    #: A hash of the step and of what it refers to.
    key: str
    #: The stream's state before the step, if that mattered.
    before: dict[str, Any] | None
    #: The stream's state after the step, if the step changed it.
    after: dict[str, Any] | None
    run: StepRun


def digest(*parts: Any) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()


class Pass:
    """One run through the steps of one combination."""

    def __init__(self, spec: Spec, data: Mapping[str, Any]) -> None:
        self.spec, self.values = spec, dict(data)
        self._tokens = {name: digest(keys) for name, keys in spec.data.items()}
        spec.seed.start(global_stream())

    def advance(
        self, step: Step, memos: list[Memo | None], *, draw: bool, invoke: Invoke = plain_call
    ) -> Memo:
        """Take a step's run from the first of `memos` that fits, or else run it."""
        stream = global_stream()
        key = digest(step, [self._tokens[name] for name in sorted(step.uses - {step.name})])
        state = stream.state
        fitting = (m for m in memos if m and m.key == key and m.before in (None, state))
        memo = next(fitting, None)
        if memo is None:
            run = run_step(self.spec, step, self.values, draw=draw, invoke=invoke)
            after = stream.state if stream.state != state or _seeds(step) else None
            memo = Memo(key, state if after and not step.seed else None, after, run)
        elif memo.after:
            stream.state = memo.after
        self.values[step.name] = memo.run.value
        self._tokens[step.name] = digest(key, memo.before) if memo.before else key
        return memo


def _seeds(step: Step) -> bool:
    """Seeding may leave the state as it was in this combination, but not in the next."""
    calls = (part for part in walk(step.call) if isinstance(part, Call))
    return bool(step.seed) or any(call.method.name == "set_seed" for call in calls)


def run_shared(spec: Spec, data: Mapping[str, Any], targets: list[str]) -> dict[str, Memo]:
    """Run the steps that no swept value reaches, by a reference or through the random stream.

    `spec` is the first combination. Whether a step draws random numbers shows only when it runs,
    so the swept steps that come before a shared one are run too.
    """
    places = [locate(spec.document.content, target) for target in targets]
    reached = {str(place[1]) for place in places if place[0] in ("steps", "data")}
    for step in spec.steps.values():
        if step.uses & reached:
            reached.add(step.name)
    steps = list(spec.steps.values())
    while steps and steps[-1].name in reached:
        steps.pop()

    run, shared = Pass(spec, data), {}
    stream_varies = any(place[0] == "seed" for place in places)
    for step in steps:
        if not step.uses - {step.name} <= run.values.keys():
            continue  # It needs a step that failed.
        varies = step.name in reached or bool(step.uses & reached)
        state = global_stream().state
        try:
            memo = run.advance(step, [], draw=not varies)
        except ProxikitError:
            if not varies and not (stream_varies and global_stream().state != state):
                raise  # It would fail in every combination.
            continue
        varies = varies or (stream_varies and memo.before is not None)
        if memo.after:
            stream_varies = varies
        if varies:
            reached.add(step.name)
        else:
            shared[step.name] = memo
    return shared
