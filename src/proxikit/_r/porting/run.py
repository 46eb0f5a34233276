"""`proxikit from-r`: watch a script, write its port, and check the one against the other."""

import hashlib
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from proxikit._base.errors import ProxikitError
from proxikit._r.parity import recording
from proxikit._r.parity.fingerprints import fingerprint
from proxikit._r.parity.own_values import unvouched
from proxikit._r.parity.recording import WHOLE_STEP, Answers
from proxikit._r.parity.run import compare_with_recording
from proxikit._r.parity.sweeps import combinations
from proxikit._r.porting.folder import RECORDING, checksums, earlier_port, publish, work_folder
from proxikit._r.porting.readme import limits_met, readme
from proxikit._r.porting.spec_text import spec_text
from proxikit._r.porting.steps import Port
from proxikit._r.porting.watching import questions, watch
from proxikit._r.verdicts import Comparison
from proxikit.io._text import detect
from proxikit.spec import export_py
from proxikit.spec._load import load

SPEC, PYTHON, README = "analysis.yaml", "analysis.py", "README.md"


@dataclass(frozen=True)
class PortReport:
    port: Port
    #: None if there are no steps, and so no folder.
    comparison: Comparison | None

    @property
    def messages(self) -> list[str]:
        """What was not ported."""
        refusals = dict.fromkeys(
            f"Line {call.line}: {call.name} is frozen as data: {reason}."
            for call, reason in self.port.refused.items()
        )
        return [*refusals, *limits_met(self.port)]


def port_script(
    script: Path,
    out: Path,
    arguments: Sequence[str] = (),
    timeout: float | None = None,
    *,
    force: bool = False,
) -> PortReport:
    """Run a script once in R, and write the same analysis into `out`."""
    try:
        source = script.read_bytes()
    except OSError as error:
        raise ProxikitError(f"Cannot read the script {script}: {error.strerror}.") from None
    out = out.absolute()
    earlier_port(out, force)  # Refuse before the script runs.
    with tempfile.TemporaryDirectory(prefix="proxikit-") as temporary:
        run = watch(script, arguments, Path(temporary), timeout)
        with questions(Path(temporary)) as r, work_folder(out) as folder:
            port = Port(run, r, folder)
            if not port.steps:
                return PortReport(port, None)
            files = _files(port)
            about = {
                "name": script.name,
                "sha256": hashlib.sha256(source).hexdigest(),
                "files": files,
            }
            _write(folder / SPEC, spec_text(port, script.name))
            answers = replace(_answers(port), script=about)
            made_for = fingerprint(combinations(load(folder / SPEC)))
            recording.write(folder / RECORDING, SPEC, made_for, answers)
            _write(folder / PYTHON, export_py(folder / SPEC, script=folder / PYTHON))
            comparison = compare_with_recording(folder / SPEC, folder / RECORDING)
            comparison = replace(comparison, uncompared=port.uncompared)
            lines = str(detect(source) or source.decode(errors="replace")).split("\n")
            _write(folder / README, readme(port, script.name, lines, comparison))
            # Only now are there files to take the checksums of.
            sealed = replace(answers, script=about | {"checksums": checksums(folder, files)})
            recording.write(folder / RECORDING, SPEC, made_for, sealed)
            publish(folder, files, out, force)
    return PortReport(port, replace(comparison, notes=(f"As {script.name} itself gave them.",)))


def _write(path: Path, text: str) -> None:
    path.write_text(text, "utf-8", errors="replace", newline="\n")


def _files(port: Port) -> list[str]:
    data = [entry.keys["path"] for entry in port.data.values()]
    seeds = [step.seed for step in port.steps.values() if isinstance(step.seed, dict)]
    data += [seed["state"] for seed in seeds if "state" in seed]
    recorded = [f"{RECORDING}/{name}" for name in (recording.OUTPUTS, recording.ABOUT)]
    return [*dict.fromkeys(data), SPEC, PYTHON, README, *recorded]


def _answers(port: Port) -> Answers:
    values, compared, own = {}, {}, {}
    known: dict[str, dict[str, str]] = {}
    for name, step in port.steps.items():
        trial = step.trial
        reasons = {label: reason for label, reason in trial.differences.items() if reason}
        if trial.answers:
            values[name] = {
                label: recording.for_storage(answer, trial.checks[label])
                for label, answer in trial.answers.items()
            }
            compared[name] = [label for label in trial.answers if label not in reasons]
        elif obstacle := trial.seen.obstacle:
            reasons = {WHOLE_STEP: obstacle[1]}
        known |= {name: reasons} if reasons else {}
        agreeing = trial.answers.keys() - trial.differences.keys()
        if kept := unvouched(trial.value, trial.seen.fields, agreeing):
            own[name] = kept
    return Answers(port.run.versions, values, known, compared, own=own)
