"""Run a spec in Python, and note what each of its calls really met."""

import copy
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from proxikit._base.errors import held_warnings
from proxikit._base.random import global_stream
from proxikit._base.result import Result, public_fields
from proxikit._data.alignment import observed_alignments
from proxikit._r.counterparts import (
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    find_counterpart,
    settled,
)
from proxikit._r.fields import reaches
from proxikit._r.verdicts import ParityVerdict
from proxikit.spec._evaluate import own_stream
from proxikit.spec._expressions import Call, Expression, walk
from proxikit.spec._model import Spec, Step
from proxikit.spec._registry import Method, written_name
from proxikit.spec._reuse import Memo, Pass


@dataclass
class CallRecord:
    """What one call of a spec met. A call in a function's body may have run any number of times."""

    counterpart: Counterpart | None
    #: Of the first run.
    arguments: Arguments | None = None
    stream_before: dict[str, Any] = field(default_factory=dict)
    drew: bool = False
    unmatched: str | None = None
    #: Each fault of R's that was met, and the first run to meet it.
    known: dict[str, tuple[Known, Arguments]] = field(default_factory=dict)
    #: By the reason of a fault, the result that it makes R give, where we can tell.
    stand_ins: dict[str, Any] = field(default_factory=dict)
    #: The arguments that any run put into the order of the objects' labels.
    reordered: list[str] = field(default_factory=list)

    @property
    def obstacle(self) -> tuple[ParityVerdict, str] | None:
        """Why R is not asked to make this call, if it is not."""
        if self.unmatched or self.arguments is None:
            return ParityVerdict.UNMATCHED, self.unmatched or "the function is never called"
        for known, _ in self.known.values():
            if not (known.is_verified or known.symptom is not None or known.fields):
                return ParityVerdict.KNOWN, known.reason
        return None

    @property
    def fields(self) -> dict[str, FieldCheck]:
        """The declared fields of the call, by key."""
        if self.counterpart is None or self.arguments is None:
            return {}
        return self.counterpart.fields_for(self.arguments)

    @property
    def wrong(self) -> dict[str, str]:
        """The fields that R gets wrong in this call, and why."""
        certain = [known for known, _ in self.known.values() if known.symptom is None]
        wrong = {key: known.reason for known in certain for key in known.fields}
        whole = [known.reason for known in certain if known.like_r is not None and not known.fields]
        return dict.fromkeys(["", *self.fields], whole[0]) | wrong if whole else wrong

    @property
    def calls_r_method(self) -> bool:
        """Whether this call ran one of R's methods, and so gave a result that R should confirm."""
        if self.counterpart is None or self.arguments is None:
            return False
        return bool(self.counterpart.r) and self.arguments.result is not None

    @property
    def other_draws(self) -> bool:
        if self.counterpart is None or self.arguments is None:
            return False
        return settled(self.counterpart.other_draws, self.arguments)

    def in_older_recordings(self) -> Mapping[str, Any]:
        if self.counterpart is None or self.arguments is None:
            return {}
        return settled(self.counterpart.in_older_recordings, self.arguments)


def by_position(argument: str) -> str:
    return f"R pairs {written_name(argument)} with the objects by position, not by label"


class Trace:
    """A spec, the values of its data and steps, and a record of each call.

    A combination of a sweep has a `mark`, and takes from the `earlier` one the steps that are the
    same in both.
    """

    def __init__(
        self, spec: Spec, data: Mapping[str, Any], mark: str = "", earlier: "Trace | None" = None
    ) -> None:
        self.spec, self.mark = spec, mark
        self.reused: set[str] = set()
        self._records: dict[int, CallRecord] = {}
        self._memos: dict[str, Memo] = {}
        with own_stream():
            run = Pass(spec, data)
            for name, step in spec.steps.items():
                memo = earlier._memos[name] if earlier else None
                self._memos[name] = run.advance(step, [memo], draw=False, invoke=self._watch)
                if earlier and self._memos[name] is memo:
                    self.reused.add(name)
                    before = earlier.records_in(earlier.spec.steps[name].call)
                    self._records.update(zip(map(id, _calls(step.call)), before, strict=True))
        self.values = run.values

    def records_in(self, expression: Expression) -> list[CallRecord]:
        """Return what each call in an expression met."""
        return [self.record_of(call) for call in _calls(expression)]

    def faults(self, step: Step) -> list[tuple[Known, Collection[str]]]:
        """Return the faults of R's that a step met, with the fields that each affects."""
        found: list[tuple[Known, Collection[str]]] = []
        for call in _calls(step.call):
            for known, _ in self.record_of(call).known.values():
                if call is step.call:
                    found.append((known, known.fields or [""]))
                elif reaches(call.path, known.fields or [""]):
                    found.append((known, [""]))
        return found

    def record_of(self, call: Call) -> CallRecord:
        """Return what a call met. Equal calls in two places of a spec have a record each."""
        if id(call) not in self._records:
            counterpart = find_counterpart(call.method.package, call.method.name)
            self._records[id(call)] = CallRecord(counterpart)
        return self._records[id(call)]

    def _watch(self, call: Call, arguments: dict[str, Any]) -> Any:
        return record_call(self.record_of(call), call.method, arguments)


def _calls(expression: Expression) -> Iterator[Call]:
    return (node for node in walk(expression) if isinstance(node, Call))


def record_call(seen: CallRecord, method: Method, arguments: dict[str, Any]) -> Any:
    """Make a call, note what it meets, and return its result."""
    before = global_stream().state
    with observed_alignments() as alignments:
        result = method(arguments)
    ordered = {name: _as_aligned(value, alignments) for name, value in arguments.items()}
    moved = [name for name, value in arguments.items() if ordered[name] is not value]
    seen.reordered += [name for name in moved if name not in seen.reordered]
    met = Arguments(method.function, ordered, result)
    if seen.arguments is None:
        seen.arguments, seen.stream_before = met, before
    seen.drew |= global_stream().state != before
    seen.unmatched = seen.unmatched or _unmatched(method, seen.counterpart, met.without_result())
    if seen.counterpart and not seen.unmatched:
        for known in seen.counterpart.known:
            if known.reason not in seen.known and known.meets(met):
                seen.known[known.reason] = known, met
                if known.r_gives is not None:
                    seen.stand_ins[known.reason] = known.r_gives(met)
                elif known.like_r is not None:
                    with own_stream(), held_warnings():
                        global_stream().state = before
                        as_r = {**arguments, **settled(known.like_r, met)}
                        seen.stand_ins[known.reason] = method(as_r)
    return result


def _as_aligned(value: Any, alignments: list[tuple[Any, Any]]) -> Any:
    """Return an argument as the function used it: itself, unless it or a part was reordered."""
    if not alignments:
        return value
    for position, (given, reordered) in enumerate(alignments):
        if given is value:  # A table's columns may be reordered after its rows.
            return _as_aligned(reordered, alignments[position + 1 :])
    parts = parts_of(value)
    aligned = {key: _as_aligned(part, alignments) for key, part in parts.items()}
    if all(aligned[key] is part for key, part in parts.items()):
        return value
    if isinstance(value, list | tuple):
        return list(aligned.values())
    if isinstance(value, Mapping):
        return aligned
    copied = copy.copy(value)
    vars(copied).update(aligned)
    return copied


def parts_of(value: Any) -> Mapping[Any, Any]:
    """Return the entries of a list or mapping, or the public fields of a result."""
    if isinstance(value, list | tuple):
        return dict(enumerate(value))
    if isinstance(value, Result):
        return public_fields(value)
    return value if isinstance(value, Mapping) else {}


def _unmatched(method: Method, counterpart: Counterpart | None, met: Arguments) -> str | None:
    if counterpart is None:
        return f"R has no {method}"
    for name in filter(met.changed, counterpart.only_ours):
        return f"R's {method.name} has no argument {written_name(name)}"
    return settled(counterpart.unmatched, met)
