"""Compare a spec with live R or with a recording, or export it."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from proxikit._base.errors import ProxikitError
from proxikit._base.files import check_not_read
from proxikit._base.progress import progress
from proxikit._r.bridge import R_LOCK, RError, Workspace, load_packages
from proxikit._r.export.script import Script, assemble
from proxikit._r.export.translation import FAULTS_SEEN, RStep, Translation
from proxikit._r.fields import field_label
from proxikit._r.parity import recording
from proxikit._r.parity.comparison import plain
from proxikit._r.parity.fingerprints import fingerprint
from proxikit._r.parity.judging import Judge
from proxikit._r.parity.own_values import named, unvouched
from proxikit._r.parity.recording import WHOLE_STEP, Answers, Recorder
from proxikit._r.parity.sweeps import Combination, combinations
from proxikit._r.trace import Trace
from proxikit._r.verdicts import Comparison, ParityVerdict, Row, StepCheck
from proxikit.spec._data import files_read, with_identifiers_as_data
from proxikit.spec._load import load

PathLike: TypeAlias = str | os.PathLike[str]
_SWEEP_NOTE = "In brackets is the number of the first combination in which a step gave this result."
_OLD_NOTE = (
    "This recording is from proxikit 0.1. It guards only the fields that agree with R, and no "
    "sweep. Record again to guard the rest."
)


def export(path: PathLike) -> str:
    """Return a spec as a standalone R script."""
    [(_, spec, data)] = combinations(load(path), as_written=True)
    return str(assemble(Translation(Trace(spec, data))))


def compare_with_r(
    path: PathLike, record: PathLike | None = None, *, force: bool = False
) -> Comparison:
    """Run a spec on both sides, and optionally store the answers in the folder `record`."""
    spec = load(path)
    if record is not None:
        for name in (recording.ABOUT, recording.OUTPUTS):
            check_not_read(Path(record, name), files_read(spec))
        recording.check_place(Path(record), spec.path.name, force=force)
    runs = combinations(spec)
    load_packages([])  # If R is missing, say so before any long work.
    workspace = Workspace()  # A combination finds there what it shares with the one before.
    recorder, rows, uncompared = Recorder(), [], []
    for trace in _traces(runs):
        translation = Translation(trace)
        with R_LOCK:  # All threads share R's random stream.
            answers = _ask_r(assemble(translation), workspace)
        recorder.versions |= answers.versions
        judge = Judge(trace.spec, answers)
        for check in translation.checks:
            label, ours = check.label, trace.values[check.step.name]
            rows += (found := list(judge.rows(check, ours)))
            if check.leaves_out_r_method or (check.fields and label not in answers.values):
                uncompared.append(label)
            if record is not None and not check.step.parity.skip:
                held = (ParityVerdict.AGREES, ParityVerdict.DIFFERS)
                own = unvouched(ours, check.fields, [r.field for r in found if r.verdict in held])
                recorder.add(check, answers, found, own)
                rows += [Row(label, "", ParityVerdict.KEPT, named(own))] if own else []
    if record is not None:
        recording.write(Path(record), spec.path.name, fingerprint(runs), recorder.answers())
    notes = (_SWEEP_NOTE,) if spec.sweep else ()
    return Comparison(spec.path.name, recorder.versions, tuple(rows), notes, tuple(uncompared))


def compare_with_recording(path: PathLike, folder: PathLike) -> Comparison:
    """Run a spec in Python alone, and compare it with the answers stored in `folder`."""
    spec = load(path)
    recorded, answers = recording.read(Path(folder))
    runs = combinations(spec, as_written=answers.own is None)
    if (present := fingerprint(runs)).inputs != recorded.inputs and answers.own is None:
        data = {name: with_identifiers_as_data(spec, name) for name in spec.data}
        present = fingerprint([runs[0]._replace(data=data)])
    recording.require_match(Path(folder), recorded, present)
    rows: list[Row] = []
    unvisited = dict.fromkeys([*answers.values, *(answers.own or {})])
    for trace in _traces(runs):
        judge = Judge(trace.spec, answers)
        for check in (
            _checks_of_port(trace, answers) if answers.script else Translation(trace).checks
        ):
            rows += judge.rows(check, trace.values[check.step.name])
            unvisited.pop(check.label, None)
    detail = "it was run when the recording was made, and no longer is"
    rows += [Row(label, "", ParityVerdict.DIFFERS, detail) for label in unvisited]
    notes = [f"As recorded in {folder}."]
    notes += [_OLD_NOTE] if answers.own is None else [_SWEEP_NOTE] * bool(spec.sweep)
    return Comparison(spec.path.name, answers.versions, tuple(rows), tuple(notes))


def _traces(runs: Sequence[Combination]) -> Iterator[Trace]:
    if not runs[0].mark:
        yield Trace(runs[0].spec, runs[0].data)
        return
    trace = None
    with progress("Combinations", len(runs)) as advance:
        for mark, spec, data in runs:
            try:
                trace = Trace(spec, data, mark, earlier=trace)
            except ProxikitError as error:
                raise ProxikitError(f"In combination {mark[1:-1]}: {error}") from error
            yield trace
            advance()


def _checks_of_port(trace: Trace, answers: Answers) -> Sequence[StepCheck]:
    """A script has made every call of its port as it stands, so nothing needs translating."""
    checks = []
    for name, step in trace.spec.steps.items():
        seen, recorded = trace.record_of(step.call), answers.values.get(name, {})
        check = StepCheck(step, name, faults=trace.faults(step), stand_ins=seen.stand_ins)
        if step.parity.skip:
            check.remarks.append((ParityVerdict.SKIPPED, step.parity.skip))
        elif reason := answers.known.get(name, {}).get(WHOLE_STEP):
            check.remarks.append((ParityVerdict.KNOWN, reason))
        elif not recorded:
            check.remarks.append((ParityVerdict.NOTHING, "it returns no numbers in R"))
        else:
            fields = seen.fields
            check.fields = {key: fields[key] for key in fields if field_label(key) in recorded}
        checks.append(check)
    return checks


def _ask_r(script: Script, workspace: Workspace) -> Answers:
    spec = script.translation.spec
    versions, values = load_packages(script.packages), {}
    known: dict[str, dict[str, str]] = {}
    try:
        workspace.run(script.preparation)
    except RError as error:
        raise spec.document.error(("data",), f"R cannot take the data: {error}.") from None
    for step in script.translation.steps:
        name = step.label
        try:
            if step.suspected:  # Whether it answers is told by its variable.
                workspace.run(f'suppressWarnings(rm("{step.variable}"))')
            workspace.run("\n".join(step.statements))
            faults = workspace.get(f"as.character({FAULTS_SEEN})") if step.suspected else []
            for fault in step.suspected:
                if fault.reason in faults:
                    labels = map(field_label, fault.fields) if fault.fields else [WHOLE_STEP]
                    known.setdefault(name, {}).update(dict.fromkeys(labels, fault.reason))
            if len(faults) and not _answered(workspace, step):
                known[name] = {WHOLE_STEP: str(faults[0])}
            else:
                values[name] = {
                    field_label(key): plain(workspace.get_plain(step.field_code(key)))
                    for key in step.fields
                }
        except RError as error:
            raise spec.document.error(
                ("steps", step.step.name),
                f'step {name!r} fails in R: "{error}". See the call with `proxikit export-r`, '
                "and change it, or give the step `parity: {skip: REASON}`.",
            ) from None
    return Answers(versions, values, known)


def _answered(workspace: Workspace, step: RStep) -> bool:
    return bool(workspace.get(f'exists("{step.variable}", inherits = FALSE)')[0])
