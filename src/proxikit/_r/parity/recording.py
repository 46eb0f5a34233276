"""Store R's answers and our own as plain text, and read them back without R."""

import json
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from proxikit import __version__
from proxikit._base.errors import ProxikitError, listing
from proxikit._base.files import checksum, whole_file, write_whole
from proxikit._r.counterparts import FieldCheck
from proxikit._r.fields import field_label
from proxikit._r.parity.comparison import Digest, digest, landmark_distances
from proxikit._r.parity.fingerprints import Fingerprint
from proxikit._r.verdicts import ParityVerdict, Row, StepCheck

FORMAT_VERSION = 1
ABOUT, OUTPUTS = "recording.json", "outputs.json"
#: Stands for a field's label where a known difference concerns all of a step.
WHOLE_STEP = ""
#: Numbers and configurations with more entries than this are stored as digests.
_MOST_ENTRIES = 2000
_AGAIN = "Make it again, on a machine with R, with: proxikit parity SPEC --record DIR."
_INFINITE = {math.inf: "Inf", -math.inf: "-Inf"}
_PER_LINE = 10


@dataclass(frozen=True)
class Answers:
    """What R answered, by step and field, and the versions that answered."""

    versions: Mapping[str, str]
    values: Mapping[str, Mapping[str, Any]]
    #: The faults that R's answers showed, by step and field.
    known: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: The fields that were compared when the recording was made. None for live R.
    compared: Mapping[str, Collection[str]] | None = None
    #: Whether they come from a recording that does not state what was compared.
    is_older: bool = False
    #: If they are the results of a user's own script: its name, its hash and its port's files.
    script: Mapping[str, Any] | None = None
    #: Our values of what R cannot vouch for. None for live R, and in a recording of version 0.1.
    own: Mapping[str, Mapping[str, Any]] | None = None
    #: The version of proxikit that got them.
    release: str = __version__

    def predates(self, release: str) -> bool:
        return _numbered(self.release) < _numbered(release)

    def promised(self, step: str) -> Collection[str]:
        """Return the fields of a step that must be compared."""
        return self.values.get(step, {}) if self.is_older else (self.compared or {}).get(step, ())


def _numbered(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]


@dataclass
class Recorder:
    """Gathers, step by step, what a recording holds."""

    versions: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, Any]] = field(default_factory=dict)
    known: dict[str, dict[str, str]] = field(default_factory=dict)
    compared: dict[str, list[str]] = field(default_factory=dict)
    own: dict[str, Mapping[str, Any]] = field(default_factory=dict)

    def add(
        self, check: StepCheck, answers: Answers, rows: Iterable[Row], own: Mapping[str, Any]
    ) -> None:
        """Shorten large answers, and state which fields were compared and which were excused."""
        step = check.label
        if found := answers.values.get(step):
            self.values[step] = {
                field_label(key): for_storage(found[field_label(key)], declared)
                for key, declared in check.fields.items()
            }
        elif step in answers.known:
            self.known[step] = dict(answers.known[step])
        for row in rows:
            if row.field and row.verdict is ParityVerdict.KNOWN:
                self.known.setdefault(step, {})[row.field] = row.detail
            elif row.verdict in (ParityVerdict.AGREES, ParityVerdict.DIFFERS):
                self.compared.setdefault(step, []).append(row.field)
        if own:
            self.own[step] = own

    def answers(self) -> Answers:
        return Answers(self.versions, self.values, self.known, self.compared, own=self.own)


def for_storage(value: Any, check: FieldCheck) -> Any:
    """Return a digest of a large field of numbers, and any other field whole."""
    large = isinstance(value, np.ndarray) and value.size > _MOST_ENTRIES and value.dtype != object
    if large and check.kind == "distances":
        return digest(landmark_distances(value))
    return digest(value) if large and check.kind == "close" else value


def check_place(folder: Path, spec_name: str, *, force: bool = False) -> None:
    """Refuse a folder in which a new recording would replace anything but this spec's last one."""
    if force or not any((folder / name).exists() for name in (ABOUT, OUTPUTS)):
        return
    try:
        about = json.loads((folder / ABOUT).read_bytes())
        fault = "" if "spec_sha256" in about else "files that are no recording"
    except (OSError, ValueError, TypeError):
        fault = "files that are no recording"
    if not fault and "script" in about:
        fault = "the results of a ported script"
    elif not fault and (other := about.get("spec", spec_name)) != spec_name:
        fault = f"the recording of {other}"
    elif not fault and is_edited(folder):
        fault = "a recording that has been changed since proxikit wrote it"
    if fault:
        raise ProxikitError(
            f"{folder} holds {fault}, so it is left alone. Name another folder, or add --force to "
            "replace that."
        )


def is_edited(folder: Path) -> bool:
    """Tell whether a recording no longer has the content that its checksum was made of."""
    try:
        about, outputs = (json.loads((folder / name).read_bytes()) for name in (ABOUT, OUTPUTS))
    except FileNotFoundError:
        return False
    except (OSError, ValueError):
        return True
    return "checksum" in about and about.pop("checksum") != _checksum(about, outputs)


def _checksum(about: Any, outputs: Any) -> str:
    return checksum([json.dumps([about, outputs]).encode()])


def write(folder: Path, spec_name: str, fingerprint: Fingerprint, answers: Answers) -> None:
    """Write a recording's two files. Neither replaces an earlier one until both are written."""
    about: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "proxikit": answers.release,
        "spec": spec_name,
        "spec_sha256": fingerprint.spec,
        "input_sha256": fingerprint.inputs,
        "versions": answers.versions,
        "compared": answers.compared,
        "known": answers.known,
        **({"script": answers.script} if answers.script else {}),
        "own": _each(_encoded, answers.own or {}),
    }
    outputs = _each(_encoded, answers.values)
    about["checksum"] = _checksum(about, outputs)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ProxikitError(
            f"Cannot write the recording to {folder} ({error.strerror}). Choose another folder."
        ) from None
    with whole_file(folder / ABOUT) as file:
        file.write(f"{_laid_out(about)}\n".encode())
        file.flush()
        write_whole(folder / OUTPUTS, f"{_laid_out(outputs)}\n")


def read(folder: Path) -> tuple[Fingerprint, Answers]:
    """Return what a recording was made for, and its answers."""
    try:
        about = json.loads((folder / ABOUT).read_bytes())
        if (version := about["format_version"]) != FORMAT_VERSION:
            raise ProxikitError(
                f"The recording in {folder} has format version {version}, but this proxikit reads "
                f"version {FORMAT_VERSION}. Upgrade proxikit, or: {_AGAIN}"
            )
        made_for = Fingerprint(about["spec_sha256"], dict(about["input_sha256"]))
        values = _each(_decoded, json.loads((folder / OUTPUTS).read_bytes()))
        answers = Answers(
            dict(about["versions"]), values, release=str(about.get("proxikit", "0.1"))
        )
        if "compared" not in about:
            return made_for, replace(answers, is_older=True)
        return made_for, replace(
            answers,
            known={step: dict(reasons) for step, reasons in about["known"].items()},
            compared={step: list(labels) for step, labels in about["compared"].items()},
            script=about.get("script"),
            own=_each(_decoded, about["own"]) if "proxikit" in about else None,
        )
    except ProxikitError:
        raise
    except OSError as error:
        raise ProxikitError(
            f"There is no recording in {folder} ({error.filename}: {error.strerror}). "
            + _AGAIN.replace("it again", "one")
        ) from None
    except (
        ValueError,
        TypeError,
        KeyError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        fault = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ProxikitError(f"The recording in {folder} is damaged ({fault}). {_AGAIN}") from None


def require_match(folder: Path, then: Fingerprint, now: Fingerprint) -> None:
    """Refuse a recording that was made for another spec or other data."""
    if then.spec != now.spec:
        raise ProxikitError(
            f"The recording in {folder} was made for another spec: the seeds, steps, arguments or "
            f"sweep are not the same. {_AGAIN}"
        )
    if changed := [name for name, sha256 in now.inputs.items() if then.inputs.get(name) != sha256]:
        raise ProxikitError(
            f"The recording in {folder} was made for other data: there is a change in "
            f"{listing(changed)}. {_AGAIN}"
        )


def _each(convert: Callable[[Any], Any], steps: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    return {
        step: {name: convert(value) for name, value in values.items()}
        for step, values in steps.items()
    }


def _encoded(value: Any) -> Any:
    if isinstance(value, Digest):
        return {part.name: _numbers(getattr(value, part.name)) for part in fields(value)}
    if isinstance(value, list):
        return {"parts": [_encoded(part) for part in value]}
    if value is None:
        return None
    return {"text": value.tolist()} if value.dtype == object else _numbers(value)


def _numbers(values: Any) -> Any:
    values = values.tolist() if isinstance(values, np.ndarray) else values
    if isinstance(values, list | tuple):
        return [_numbers(entry) for entry in values]
    if not math.isfinite(values):
        return _INFINITE.get(values)
    return int(values) if values == int(values) and abs(values) < 2**53 else values


def _decoded(stored: Any) -> Any:
    if stored is None:
        return None
    if not isinstance(stored, dict):
        return np.array(stored, dtype=float, ndmin=1)
    if "parts" in stored:
        return [_decoded(part) for part in stored["parts"]]
    if "text" in stored:
        return np.array(stored["text"], dtype=object, ndmin=1)
    arrays = [np.array(stored[name], dtype=float) for name in ("sample", "row_sums", "column_sums")]
    return Digest(tuple(stored["shape"]), float(stored["largest"]), stored["not_finite"], *arrays)


def _laid_out(value: Any, indent: str = "") -> str:
    """Write JSON with short rows of numbers on one line each, so that diffs can be read."""
    inner = indent + " "
    if isinstance(value, Mapping) and value:
        lines = [f"{json.dumps(key)}: {_laid_out(entry, inner)}" for key, entry in value.items()]
    elif isinstance(value, list) and any(isinstance(entry, list | dict) for entry in value):
        lines = [_laid_out(entry, inner) for entry in value]
    elif isinstance(value, list) and len(value) > _PER_LINE:
        step = _PER_LINE * (3 if all(isinstance(entry, int) for entry in value) else 1)
        lines = [json.dumps(value[at : at + step])[1:-1] for at in range(0, len(value), step)]
    else:
        return json.dumps(value)
    opening, closing = "{}" if isinstance(value, Mapping) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"
