"""Turn the steps of a traced spec into R statements. Exported scripts and parity share them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from proxikit._base.errors import ProxikitError
from proxikit._base.result import Result
from proxikit._r import literals
from proxikit._r.counterparts import Arguments, Counterpart, settled
from proxikit._r.export import paths
from proxikit._r.export.paths import UNKNOWN, NotInR, Source
from proxikit._r.fields import field_code
from proxikit._r.literals import call, comment, literal
from proxikit._r.trace import CallRecord, Trace, by_position, parts_of
from proxikit._r.verdicts import ParityVerdict, StepCheck
from proxikit.spec._evaluate import evaluate
from proxikit.spec._expressions import (
    Call,
    Entries,
    Expression,
    Function,
    Items,
    Literal,
    Range,
    Reference,
    walk,
)
from proxikit.spec._model import Step
from proxikit.spec._registry import written_name
from proxikit.spec._seeds import Seed

#: The R variable that lists the suspected faults which the latest step has shown.
FAULTS_SEEN = "faults_seen"
_HELPERS = {
    **paths.HELPERS,
    FAULTS_SEEN: f"{FAULTS_SEEN} <- NULL",
    "noting_fault": f"""\
# Note a known fault if the call fails, or if its answer shows the symptom.
noting_fault <- function(call, fault, symptom) {{
  note <- function(...) {FAULTS_SEEN} <<- c({FAULTS_SEEN}, fault)
  answer <- withCallingHandlers(call, error = note)
  if (isTRUE(symptom(answer))) note()
  answer
}}""",
}


class _LeftOut(NotInR):
    """A call that R is not asked to make."""

    def __init__(self, verdict: ParityVerdict, reason: str) -> None:
        self.verdict, self.reason = verdict, reason


@dataclass(kw_only=True)
class RStep(StepCheck):
    """One step in R."""

    variable: str
    statements: list[str] = field(default_factory=list)

    def field_code(self, key: str) -> str:
        return field_code(self.variable, key, self.fields[key])


def seed_code(seed: Seed) -> str:
    if seed.state is not None:
        return _state_code(seed.state)
    return f'set.seed({seed.value}, sample.kind = "{seed.sample_kind}")'


class Translation:
    """A spec's steps in R, given the values that they had in Python.

    Where R lacks a value or gets it wrong, later steps are handed ours, and so is the state of the
    random stream. So a step with no counterpart does not keep the others from being compared.
    """

    def __init__(self, trace: Trace) -> None:
        self.spec, self.values = spec, values = trace.spec, trace.values
        self._trace, self._record_of = trace, trace.record_of
        nodes = [node for step in spec.steps.values() for node in walk(step.call)]
        self.helpers = dict(_HELPERS)
        for node in nodes:
            if isinstance(node, Call) and (counterpart := self._record_of(node).counterpart):
                self.helpers |= counterpart.helpers
        self._taken = set(self.helpers)
        parameters = [
            name for node in nodes if isinstance(node, Function) for name in node.parameters
        ]
        self.variables = {name: self._fresh(name) for name in dict.fromkeys([*values, *parameters])}
        self._sources = {name: Source(self.variables[name], values[name]) for name in spec.data}
        self._bound: set[str] = set()  # The parameters of the functions being written.
        self._in_function = False
        self._streams_agree = True
        self.steps = [self._step(step) for step in spec.steps.values()]
        #: Those steps whose results an earlier combination has not had already.
        self.checks = [step for step in self.steps if step.step.name not in trace.reused]

    def _fresh(self, name: str) -> str:
        name = re.sub(r"[^A-Za-z0-9.]+", "_", name).strip("_.")[:60]
        name = name if literals.is_name(name) else f"x_{name}"
        numbered = (f"{name}_{number}" for number in range(2, len(self._taken) + 3))
        self._taken.add(name := next(n for n in (name, *numbered) if n not in self._taken))
        return name

    def _step(self, step: Step) -> RStep:
        result = self._translated(step)
        if step.name not in self._trace.reused:
            return result
        self._streams_agree &= not self._draws(step.call)  # R still has its variable.
        seeding = result.statements[: bool(step.seed)]
        return RStep(step, result.label, variable=result.variable, statements=seeding)

    def _translated(self, step: Step) -> RStep:
        label, faults = step.name + self._trace.mark, self._trace.faults(step)
        self._current = result = RStep(
            step, label, faults=faults, variable=self.variables[step.name]
        )
        self._statements = result.statements
        if step.seed:
            self._statements.append(seed_code(step.seed))
            self._streams_agree = True
        try:
            if step.parity.skip:
                raise _LeftOut(ParityVerdict.SKIPPED, step.parity.skip)
            source = self._call(step.call)
        except _LeftOut as left_out:
            self._streams_agree &= not self._draws(step.call)
            result.statements = result.statements[: bool(step.seed)]
            result.remarks, result.suspected = [(left_out.verdict, left_out.reason)], []
            result.leaves_out_r_method = not step.parity.skip and self._has_r_method(step.call)
            return result
        self._statements.append(f"{result.variable} <- {source.code}")
        if result.suspected:  # Later steps cannot count on R's answer, and are handed ours.
            result.statements = _tolerating_faults(result.statements)
            self._streams_agree &= not self._draws(step.call)
        else:
            self._sources[step.name] = replace(source, code=result.variable)
        result.fields, result.wrong = source.fields or {}, source.wrong
        seen = self._record_of(step.call)
        result.in_older_recordings, result.stand_ins = seen.in_older_recordings, seen.stand_ins
        if not result.fields:
            result.remarks.append((ParityVerdict.NOTHING, "it returns no numbers in R"))
        return result

    def _draws(self, expression: Expression) -> bool:
        """Tell whether either side uses the random stream anywhere in an expression."""
        return any(seen.drew or seen.other_draws for seen in self._trace.records_in(expression))

    def _has_r_method(self, expression: Expression) -> bool:
        return any(seen.calls_r_method for seen in self._trace.records_in(expression))

    def _call(self, node: Call) -> Source:
        seen = self._record_of(node)
        counterpart, arguments = seen.counterpart, seen.arguments
        if obstacle := seen.obstacle:
            raise _LeftOut(*obstacle)
        assert counterpart is not None  # Or else there is an obstacle.
        assert arguments is not None
        if self._in_function and seen.other_draws:
            raise _LeftOut(ParityVerdict.UNMATCHED, f"R's {node.method} uses other random numbers")
        if self._in_function and seen.reordered:
            raise _LeftOut(ParityVerdict.KNOWN, by_position(seen.reordered[0]))
        code = self._call_code(node, seen, counterpart, arguments.without_result())
        if seen.drew and not self._streams_agree and not self._in_function:
            self._statements.append(_stream_code(seen.stream_before))
            self._streams_agree = True
        self._streams_agree &= not seen.other_draws
        fields = counterpart.fields_for(arguments)
        return Source(code, arguments.result, fields, seen.wrong, repeated=self._in_function)

    def _call_code(
        self, node: Call, seen: CallRecord, counterpart: Counterpart, arguments: Arguments
    ) -> str:
        template = settled(counterpart.r, arguments)
        template += "" if "(" in template else "({...})"
        ignored = {"ax", *counterpart.drop, *counterpart.only_ours}
        written: dict[str, str] = {}
        for name, expression in node.args.items():
            if name not in ignored or f"{{{name}}}" in template:
                written[name] = self._expression(expression, name)
                if name in seen.reordered:
                    written[name] = self._reordered(written[name], expression, name, arguments)
            else:
                self._streams_agree &= not self._draws(expression)

        def fill(text: str, own: str = "") -> str:
            def code_of(match: re.Match[str]) -> str:
                name = match[1] or own
                return written[name] if name in written else literal(getattr(arguments, name))

            return re.sub(r"\{(\w*)\}", code_of, text)

        written |= {
            name: fill(settled(conversion, arguments), name)
            for name, conversion in counterpart.convert.items()
            if name in written and arguments.given[name] is not None
        }
        added = settled(counterpart.defaults, arguments)
        written |= {name: fill(text, name) for name, text in added.items() if name not in written}
        instead: dict[str, str] = {}
        for known, met in seen.known.values():
            if known.instead is not None:
                instead |= settled(known.instead, met)
                remark = f"{known.reason} (R is called so as to avoid this)"
                self._current.remarks.append((ParityVerdict.KNOWN, remark))
        written |= {name: fill(text, name) for name, text in instead.items()}
        pairs = [
            f"{counterpart.r_name(name)} = {code}"
            for name, code in written.items()
            # None asks for the default, which in R is often not NULL.
            if name not in ignored
            and not (code == "NULL" and arguments.defaults.get(name, 0) is None)
        ]
        if template.endswith("({...})") and template.count("{") == 1:
            code = call(template.removesuffix("({...})"), pairs)
        else:
            code = ", ".join(pairs).join(map(fill, template.split("{...}")))
        written[""] = "answer"
        for known, _ in seen.known.values():
            if known.symptom is not None:
                self._current.suspected.append(known)
                symptom = f"function(answer) {fill(known.symptom)}"
                code = call("noting_fault", [code, literals.string(known.reason), symptom])
        return code

    def _reordered(self, code: str, expression: Expression, name: str, call: Arguments) -> str:
        """Hand R an argument in the order of the objects, since R pairs by position."""
        remark = f"{by_position(name)} (R is given it in the order of the labels)"
        self._current.remarks.append((ParityVerdict.KNOWN, remark))
        value, given = call.given[name], self._value(expression)
        if not isinstance(value, Result):
            return self._handed_over(value, name, f"{expression}, paired by label")
        for key, part in parts_of(value).items():
            if part is not getattr(given, key):
                ours = self._handed_over(part, name, f"{expression}.{key}, paired by label")
                r_name = literals.string(written_name(key).replace("_", "."))
                code = f"replace({code}, {r_name}, list({ours}))"
        return code

    def _expression(self, expression: Expression, name: str) -> str:
        match expression:
            case Literal(value):
                return literal(value)
            case Range():
                return str(expression)
            case Items(items):
                return self._items(items, name)
            case Entries(entries):
                codes = [self._expression(entry, key) for key, entry in entries.items()]
                return literals.named_list(entries, codes)
            case Reference():
                return self._reference(expression)
            case Call():
                return self._nested_call(expression, name)
            case Function():
                return self._function(expression)

    def _items(self, items: tuple[Expression, ...], name: str) -> str:
        if all(isinstance(node, Literal | Items) for node in walk(Items(items))):
            return literal(evaluate(Items(items), {}))
        codes = [self._expression(item, name) for item in items]
        widths = {self._width(item.items) if isinstance(item, Items) else None for item in items}
        if len(widths) == 1 and None not in widths:
            return call("rbind", codes)
        return call("list" if self._width(items) is None else "c", codes)

    def _width(self, items: tuple[Expression, ...]) -> int | None:
        """Return the length of the vector that items make, or None if they are not all scalars."""
        singles = [item for item in items if not isinstance(item, Range)]
        if not all(isinstance(item, Literal | Reference | Call) for item in singles):
            return None
        if not all(value is UNKNOWN or np.isscalar(value) for value in map(self._value, singles)):
            return None
        return sum(len(item.values) if isinstance(item, Range) else 1 for item in items)

    def _value(self, expression: Expression) -> Any:
        """Return our value of an expression, without calling anything again."""
        if isinstance(expression, Call):
            arguments = self._record_of(expression).arguments
            values = {**self.values, "": arguments and arguments.result}
            return (
                UNKNOWN if self._in_function else evaluate(Reference("", expression.path), values)
            )
        roots = {node.root for node in walk(expression) if isinstance(node, Reference)}
        return UNKNOWN if roots & self._bound else evaluate(expression, self.values)

    def _axis(self, expression: Expression) -> tuple[str, Any]:
        return self._expression(expression, "index"), self._value(expression)

    def _reference(self, reference: Reference) -> str:
        root = reference.root
        try:
            if root in self._bound:
                return Source(self.variables[root], UNKNOWN).part(reference.path, self._axis)
            if root in self._sources:
                return self._sources[root].part(reference.path, self._axis)
        except NotInR:
            pass
        return self._ours(reference, str(reference))

    def _nested_call(self, node: Call, name: str) -> str:
        statements, agreed = len(self._statements), self._streams_agree
        try:
            source = self._call(node)
            if self._draws(node):  # R evaluates arguments lazily, which would reorder the draws.
                variable = self._fresh(name)
                self._statements.append(f"{variable} <- {source.code}")
                source = replace(source, code=variable)
            return source.part(node.path, self._axis)
        except NotInR as reason:
            if isinstance(reason, _LeftOut):
                if self._in_function:
                    raise
                self._current.remarks.append((reason.verdict, f"{name}: {reason.reason}"))
            self._current.leaves_out_r_method |= self._has_r_method(node)
            del self._statements[statements:]
            self._streams_agree = agreed and not self._draws(node)
            return self._ours(node, name)

    def _ours(self, expression: Expression, name: str) -> str:
        """Hand R our value of something that it lacks."""
        return self._handed_over(self._value(expression), name, str(expression))

    def _handed_over(self, value: Any, name: str, what: str) -> str:
        try:
            code = literal(value)
        except ProxikitError:
            raise _LeftOut(ParityVerdict.UNMATCHED, f"R cannot be given {what}") from None
        variable = self._fresh(name)
        self._statements += [comment(f"From proxikit: {what}"), f"{variable} <- {code}"]
        return variable

    def _function(self, function: Function) -> str:
        outer = self._statements, self._bound, self._in_function
        self._statements, self._bound = [], self._bound | set(function.parameters)
        self._in_function = True
        try:
            result = self._nested_call(function.body, "result")
            body = "\n".join([*self._statements, result])
        finally:
            self._statements, self._bound, self._in_function = outer
        heading = f"function({', '.join(self.variables[name] for name in function.parameters)})"
        return f"{heading} {{\n  " + body.replace("\n", "\n  ") + "\n}"


def _tolerating_faults(statements: list[str]) -> list[str]:
    """Let a script go on after an error that a suspected fault explains."""
    block = "\n".join(statements).replace("\n", "\n  ")
    handler = f"function(e) if (is.null({FAULTS_SEEN})) stop(e)"
    return [f"{FAULTS_SEEN} <- NULL", f"invisible(tryCatch({{\n  {block}\n}}, error = {handler}))"]


def _stream_code(state: Mapping[str, Any]) -> str:
    kinds = 10403 if state["sample_kind"] == "Rejection" else 403
    words = np.array(state["key"], dtype=np.uint32).view(np.int32)
    note = comment("Go on from where proxikit's random stream is at this point.")
    return f"{note}\n{_state_code([kinds, state['pos'], *words])}"


def _state_code(words: Sequence[int]) -> str:
    # The smallest integer is R's NA, of which as.integer() would warn.
    seed = call("as.integer", [literal([None if word == -(2**31) else word for word in words])])
    return f'assign(".Random.seed", {seed}, globalenv())'
