"""Turn the calls that a script made into steps, one by one, checking each as it is added."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream, global_stream
from proxikit._base.unbuilt import why_unbuilt
from proxikit._r.counterparts import find_counterpart
from proxikit._r.porting.arguments import ArgumentWriter, Holdings, Linking, Refusal
from proxikit._r.porting.data_files import DataFiles, row_tests
from proxikit._r.porting.names import wish_from
from proxikit._r.porting.origins import parts
from proxikit._r.porting.plots import plot_arguments
from proxikit._r.porting.trials import Trial, try_call
from proxikit._r.porting.watching import Questions, ScriptRun, SeenCall
from proxikit.spec._evaluate import own_stream
from proxikit.spec._registry import python_name
from proxikit.spec._seeds import Seed, saved_seed

#: They only reshape or transform. R defines them for far more kinds of input than an analysis has.
_PREPARATION = ("log", "log2", "log10", "log1p", "sqrt", "t", "na.omit", "as.matrix", "cbind")
#: A call that a loop repeats more often than this draws no figure unless the script plots it.
_MOST_WITH_FIGURES = 10
_SAMPLE_KINDS = {403: "Rounding", 10403: "Rejection"}


@dataclass
class PortedStep:
    name: str
    call: SeenCall
    trial: Trial
    seed: Any = None
    plot: list[dict[str, Any]] | bool | None = None
    #: The steps and data entries that the call and the plots refer to.
    uses: set[str] = field(default_factory=set)


class Port:
    """The steps and data of a script, with a note on each call."""

    def __init__(self, run: ScriptRun, r: Questions, folder: Path) -> None:
        self.run, self._r, self._folder = run, r, folder
        self.holdings = Holdings(DataFiles(folder))
        self.steps: dict[str, PortedStep] = {}
        #: The calls of our functions that are no steps, and why.
        self.refused: dict[SeenCall, str] = {}
        #: What became of the calls of `plot` and `subset`.
        self.notes: dict[SeenCall, str] = {}
        self._seeds: list[int] = []
        self._sample_kind: str | None = None  # None until a step has drawn.
        ours = [call for call in run.calls if call.role == "ours" and call.name != "set.seed"]
        self._repeats = Counter((call.line, call.code) for call in ours)
        # The script's variables have the first claim to their names.
        self._names = {c: self.holdings.names.fresh(c.variable) for c in ours if c.variable}
        handlers = {"plot": self._plot, "subset": self._subset, "lacking": self._lacking}
        with own_stream(Seed(1, "Rejection")):
            for call in run.calls:
                handlers.get(call.role, self._ours)(call)
        self._drop_idle_preparation()

    @property
    def uncompared(self) -> tuple[str, ...]:
        """The script's methods that are no steps, or whose results R's could not be held to."""
        frozen = (call for call in self.refused if call.name not in _PREPARATION)
        unchecked = (
            name
            for name, step in self.steps.items()
            if step.trial.seen.obstacle
            and step.trial.seen.calls_r_method
            and not step.trial.answers
        )
        return tuple(dict.fromkeys([*(f"{c.name} in line {c.line}" for c in frozen), *unchecked]))

    def _ours(self, call: SeenCall) -> None:
        if call.name == "set.seed":
            given = next((each.value for each in call.arguments if each.name == "seed"), None)
            if given is not None and given.numbers is not None and abs(given.entries[0]) < 2**31:
                self._seeds.append(int(given.entries[0]))
            return
        stream, origins = global_stream(), self.holdings.origins
        before, kind = stream.state, self._sample_kind
        try:
            seed = self._catch_up(call)
            trial = self._accepted_trial(call)
        except Refusal as reason:
            stream.state, self._sample_kind, self.refused[call] = before, kind, str(reason)
            self._remember(call, f"which is no step: {reason}")
            return
        name = self._names.get(call) or self.holdings.names.fresh(call.name)
        self.steps[name] = step = PortedStep(name, call, trial, seed, uses=set(trial.writer.uses))
        if self._repeats[call.line, call.code] > _MOST_WITH_FIGURES:
            step.plot = False
        self.holdings.values[name] = trial.value
        for argument in call.arguments:
            if argument.value is not None and argument.value is not call.result:
                origins.add_input(argument.value)
        origins.add(name, call.result, renames=call.variable is not None)

    def _accepted_trial(self, call: SeenCall) -> Trial:
        """Leave out a refused argument, if it is declared to have no effect on the numbers."""
        start = global_stream().state
        try:
            return self._best_trial(call)
        except Refusal as reason:
            counterpart = find_counterpart(call.method.package, call.method.name)
            blamed = set(map(python_name, re.findall(r"\w[\w.]*\w", str(reason))))
            idle = blamed.intersection(counterpart.drop if counterpart else ())
            left_out = [each for each in call.arguments if python_name(each.name) in idle]
            if not left_out:
                raise
        global_stream().state = start
        kept = [each for each in call.arguments if each not in left_out]
        trial = self._accepted_trial(replace(call, arguments=kept))
        trial.writer.remarks += [
            f"{each.name} is left out, as it does not affect the numbers" for each in left_out
        ]
        return trial

    def _best_trial(self, call: SeenCall) -> Trial:
        """Find the most connected way of writing a call that gives the script's result."""
        trials = self._trials(call)
        first, last = trials[0], trials[-1]
        sources = (first.writer.unlike | first.writer.whole) & self.steps.keys()
        for source in sorted(name for name in sources if self.steps[name].trial.departs):
            # With R's own input the call agrees, or else there is no way to give it that input.
            if not last.unexplained or source in last.writer.whole:
                reason = f"it uses {source}, whose result is not the script's"
                first.differences |= dict.fromkeys(first.unexplained, reason)
        chosen = last if first.unexplained and not last.unexplained else first
        if chosen.differences and chosen.writer.rebuilt and not chosen.seen.known:
            raise Refusal("it is passed R code that does more than call our functions")
        if chosen.unexplained and call.name in _PREPARATION:
            raise Refusal(f"{call.method} does not treat this input as R does")
        global_stream().state = chosen.stream
        return chosen

    def _trials(self, call: SeenCall) -> list[Trial]:
        """Try each distinct way of linking a call's arguments, until one leaves no doubt."""
        start, trials, written, refusals = global_stream().state, [], [], []
        for linking in Linking:
            global_stream().state = start
            writer = ArgumentWriter(self.holdings, call.line, linking)
            try:
                if (keys := writer.call(call)) in written:
                    continue
                written.append(keys)
                trials.append(try_call(call, keys, writer, self.holdings, self._r))
            except Refusal as refusal:
                refusals.append(refusal)
                continue
            if not trials[-1].unexplained:
                break
        if not trials:
            raise refusals[0]
        return trials

    def _catch_up(self, call: SeenCall) -> Any:
        """Put our stream where R's was, and return the step's `seed` if that took anything."""
        if call.state is None:
            return None
        if (kind := _SAMPLE_KINDS.get(call.state[0])) is None:
            raise Refusal("it draws from another generator than R's default")
        stream, wanted = global_stream(), RandomStream(0)
        Seed(0, kind, call.state).start(wanted)
        usual, self._sample_kind = self._sample_kind, kind
        if usual and stream.state == wanted.state:
            return None
        stream.state = wanted.state
        for value in self._seeds[-1:]:
            if RandomStream(value, kind).state == wanted.state:
                is_usual = kind == (usual or "Rejection")
                return value if is_usual else {"value": value, "sample_kind": kind}
        path = self.holdings.data.new_file(f"stream-{call.number}", ".txt")
        (self._folder / path).write_text(" ".join(map(str, call.state)) + "\n")
        try:
            saved_seed(self._folder / path, path)
        except ProxikitError:
            raise Refusal("R's random stream is in a state that a spec cannot restore") from None
        return {"state": path}

    def _lacking(self, call: SeenCall) -> None:
        reason = why_unbuilt(call.method.package, call.method.name)
        self.refused[call] = (reason or f"proxikit lacks {call.package}::{call.name}").rstrip(".")
        self._remember(call, "which proxikit lacks")

    def _remember(self, call: SeenCall, story: str) -> None:
        """Note where a result came from, in case a later step needs it as data."""
        if call in self._names:
            self.holdings.names.release(self._names[call])
        for path, part in parts(call.result):
            source = f"{call.name}(), line {call.line}, {story}"
            self.holdings.sources.setdefault(part, ((call.variable or call.name) + path, source))

    def _subset(self, call: SeenCall) -> None:
        """Keep the whole table, and let the spec choose the rows, where it can do that."""
        table, *comparisons = call.arguments
        tests = row_tests([(c.name, c.code, c.value.as_list()) for c in comparisons if c.value])
        if not (tests and table.value and table.value.is_frame):
            return
        holdings, origin = self.holdings, self.holdings.origins[table.value]
        if origin and origin.root in self.steps:
            return
        wish = wish_from(table.code, "table")
        whole = holdings.freeze(table.value, wish, f"`{table.code}`, line {call.line}")
        name = holdings.names.fresh(call.variable or f"{wish}_rows")
        if whole and holdings.data.keep_rows(name, whole, tests, call.result):
            holdings.hold(name, call.result)
            self.notes[call] = f"`subset` is the `where` of the data entry `{name}`"

    def _plot(self, call: SeenCall) -> None:
        drawn = call.arguments[0].value
        origin = None if drawn is None else self.holdings.origins[drawn]
        if origin is None or origin.path or origin.root not in self.steps:
            self.notes[call] = "the plot is not ported: it does not draw the result of a step"
            return
        step, writer = self.steps[origin.root], ArgumentWriter(self.holdings, call.line)
        order = list(self.steps)
        writer.out_of_reach = set(order[order.index(step.name) + 1 :])
        try:
            arguments, left_out = plot_arguments(
                call, step.trial.value, step.call.method, writer, self.holdings
            )
        except Refusal as reason:
            self.notes[call] = f"the plot is not ported: {reason}"
            return
        step.plot = [*(step.plot if isinstance(step.plot, list) else []), arguments]
        step.uses |= writer.uses - {step.name}
        without = f", without {', '.join(left_out)}" if left_out else ""
        self.notes[call] = f"a plot of the step `{step.name}`{without}"

    def _drop_idle_preparation(self) -> None:
        """A loop's own arithmetic, which leads to no step, is not part of the analysis."""
        used: set[str] = set()
        for name, step in reversed(list(self.steps.items())):
            is_repeated = self._repeats[step.call.line, step.call.code] > 1
            if is_repeated and step.call.name in _PREPARATION and name not in used:
                del self.steps[name]
            else:
                used |= step.uses
        entries = self.holdings.data.entries
        self.data = {name: entry for name, entry in entries.items() if name in used}
