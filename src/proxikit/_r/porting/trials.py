"""Make a call on our side, and hold the result against the script's."""

import re
from dataclasses import dataclass, field
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit._base.random import global_stream
from proxikit._r.counterparts import Counterpart, FieldCheck, find_counterpart, settled
from proxikit._r.fields import field_code, field_label
from proxikit._r.literals import string
from proxikit._r.parity.comparison import gap, plain
from proxikit._r.parity.judging import our_value
from proxikit._r.porting.arguments import ArgumentWriter, Holdings, Refusal
from proxikit._r.porting.watching import Questions, SeenCall
from proxikit._r.trace import CallRecord, by_position, record_call
from proxikit.spec._capture import collected_output, collected_warnings
from proxikit.spec._evaluate import evaluate
from proxikit.spec._expressions import Call
from proxikit.spec._figures import figures_apart


@dataclass
class Trial:
    """One way of writing a call, and how its result compares with the script's."""

    #: The step's `call` and `args`.
    keys: dict[str, Any]
    writer: ArgumentWriter
    value: Any
    seen: CallRecord
    #: The state in which it left the random stream.
    stream: dict[str, Any]
    #: By label: how each field is compared, and the script's value of it.
    checks: dict[str, FieldCheck] = field(default_factory=dict)
    answers: dict[str, Any] = field(default_factory=dict)
    #: The fields that differ, each with its listed reason or None.
    differences: dict[str, str | None] = field(default_factory=dict)

    @property
    def unexplained(self) -> list[str]:
        return [label for label, reason in self.differences.items() if reason is None]

    @property
    def departs(self) -> bool:
        """Whether the result as a whole may be another than the script's."""
        declared = set(map(field_label, self.seen.wrong))
        is_own_optimum = any(check.kind == "at_most" for check in self.checks.values())
        is_unchecked = not self.checks and self.seen.obstacle is not None
        return bool(self.differences.keys() - declared) or is_own_optimum or is_unchecked


def try_call(
    call: SeenCall, keys: dict[str, Any], writer: ArgumentWriter, holdings: Holdings, r: Questions
) -> Trial:
    """Run a call as `writer` has written it in `keys`, from the random stream's present state."""
    records: dict[int, CallRecord] = {}

    def watch(node: Call, arguments: dict[str, Any]) -> Any:
        counterpart = find_counterpart(node.method.package, node.method.name)
        return record_call(
            records.setdefault(id(node), CallRecord(counterpart)), node.method, arguments
        )

    try:
        with collected_warnings(), collected_output(), figures_apart():
            node = holdings.parsed(keys)
            value = evaluate(node, holdings.values, watch)
            trial = Trial(keys, writer, value, records[id(node)], global_stream().state)
            _compare(trial, call, r, [seen for seen in records.values() if seen is not trial.seen])
    except ProxikitError as error:
        raise Refusal(str(error).removeprefix(": ").rstrip(".")) from None
    except Exception as error:  # A fault of ours in one call must not cost the rest of the port.
        raise Refusal(f"{call.method} fails with {type(error).__name__}: {error}") from error
    return trial


def _compare(trial: Trial, call: SeenCall, r: Questions, inner: list[CallRecord]) -> None:
    counterpart, fields = trial.seen.counterpart, trial.seen.fields
    if counterpart is None:
        return
    codes = [_or_null(field_code("answer", key, check)) for key, check in fields.items()]
    found = r.ask(_question(call, counterpart, f"list({', '.join(codes)})"))
    for (key, check), answer in zip(fields.items(), found.entries, strict=True):
        ours, theirs = our_value(trial.value, key, check), plain(answer.as_arrays())
        # What parity gets from another function of R's is not in the script's result.
        if theirs is None and (ours is None or check.via):
            continue
        label = field_label(key)
        trial.checks[label], trial.answers[label] = check, theirs
        if gap(ours, theirs, check).size > check.tolerance:
            trial.differences[label] = _reason(trial.seen, key, call, r) or _inner_reason(inner)


def _reason(seen: CallRecord, key: str, call: SeenCall, r: Questions) -> str | None:
    """Return the listed reason for which a field may differ from R's own answer."""
    assert seen.counterpart is not None
    assert seen.arguments is not None
    for known, _ in seen.known.values():
        if known.fields and key not in known.fields:
            continue
        if known.symptom is None or _shows(known.symptom, seen.counterpart, call, r):
            return known.reason
    if seen.reordered:
        return by_position(seen.reordered[0])
    via = settled(seen.counterpart.via, seen.arguments)
    return seen.unmatched or (via and f"proxikit's answer is the one {via}")


def _inner_reason(inner: list[CallRecord]) -> str | None:
    faults = (known for seen in inner for known, _ in seen.known.values())
    return next((known.reason for known in faults if not known.fields and not known.symptom), None)


def _shows(symptom: str, counterpart: Counterpart, call: SeenCall, r: Questions) -> bool:
    def code_of(match: re.Match[str]) -> str:
        return f"given[[{string(counterpart.r_name(match[1]))}]]" if match[1] else "answer"

    code = re.sub(r"\{(\w*)\}", code_of, symptom)
    return r.ask(_question(call, counterpart, f"isTRUE({code})")).as_list() == [True]


def _or_null(code: str) -> str:
    return f"tryCatch(plain({code}), error = function(e) NULL)"


def _question(call: SeenCall, counterpart: Counterpart, code: str) -> str:
    helpers = [
        f"{name} <- {text.strip()}" if text.strip().startswith("function") else text
        for name, text in counterpart.helpers.items()
    ]
    return "\n".join(
        [
            *helpers,
            f"seen <- calls[[{call.number}]]",
            "answer <- seen$result",
            'given <- lapply(seen$arguments, `[[`, "value")',
            'names(given) <- vapply(seen$arguments, `[[`, "", "name")',
            code,
        ]
    )
