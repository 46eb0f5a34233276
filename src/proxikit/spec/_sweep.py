"""Run every combination of a sweep, in one process or in batches, and resume after a kill.

Work gathers in a hidden folder that is named after the spec's and the inputs' hashes. Each part
enters it by one rename, so whatever is there is whole. At the end it becomes the result folder.
"""

import pickle
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from proxikit import __version__
from proxikit._base.errors import ProxikitError
from proxikit._base.files import file_hash
from proxikit._base.progress import progress
from proxikit.spec._data import Input, input_files, load_input, load_inputs
from proxikit.spec._expect import Verdict, judge
from proxikit.spec._findings import find
from proxikit.spec._folder import Destination
from proxikit.spec._load import build
from proxikit.spec._manifest import write_manifest
from proxikit.spec._model import Spec
from proxikit.spec._outputs import finish_report, write_step
from proxikit.spec._overrides import override
from proxikit.spec._paths import PathHider
from proxikit.spec._report import Section
from proxikit.spec._reuse import Memo, Pass, digest, run_shared
from proxikit.spec._sweep_summary import summarise
from proxikit.spec._tables import scalars

_STATE = "shared/.runs.pickle"


@dataclass(frozen=True)
class _Shared:
    """The steps that ran once."""

    memos: dict[str, Memo]
    sections: dict[str, Section]


def with_settings(spec: Spec, settings: dict[str, Any]) -> Spec:
    content = {key: value for key, value in spec.document.content.items() if key != "sweep"}
    document = replace(spec.document, content=content)
    for target, value in settings.items():
        line = document.lines.get(("sweep", target))
        document = override(document, target, value, f"line {line}")
    return build(spec.path, document)


def check_sweep(spec: Spec) -> None:
    """Try each swept value that could hold a name, and one number, in its place."""
    for target, values in spec.sweep.items():
        for value in [values[0], *(v for v in values[1:] if not isinstance(v, int | float))]:
            with_settings(spec, {target: value})


class Sweep:
    """The sweep of a spec, bound for the folder `out`. It draws from the global stream."""

    def __init__(self, spec: Spec, out: Destination) -> None:
        check_sweep(spec)
        self.spec, self.out, self.count = spec, out, spec.combinations
        self.first = with_settings(spec, self.settings(0))
        self.inputs = load_inputs(self.first)
        hashes = [file_hash(path) for path in input_files(spec) if path.is_file()]
        hashes += [entry.sha256 for entry in self.inputs.values()]
        self.work = out.sweep_folder(digest(spec.document.content, hashes, __version__))
        self._hide = PathHider(spec)
        self._latest: dict[str, Memo] = {}
        self._loaded = {name: (self.first.data[name], entry) for name, entry in self.inputs.items()}

    def settings(self, number: int) -> dict[str, Any]:
        """Return the swept values of a 0-based combination. The last target varies fastest."""
        chosen = {}
        for target, values in reversed(self.spec.sweep.items()):
            number, position = divmod(number, len(values))
            chosen[target] = values[position]
        return dict(reversed(chosen.items()))

    def folder(self, number: int) -> Path:
        return self.work / "combinations" / f"{number + 1:0{len(str(self.count))}}"

    def prepare(self) -> _Shared:
        """Run the steps that all combinations share, unless an earlier process has."""
        if (self.work / _STATE).exists():
            return pickle.loads((self.work / _STATE).read_bytes())
        data = {name: entry.value for name, entry in self.inputs.items()}
        memos = run_shared(self.first, data, list(self.spec.sweep))
        with self.out.scratch_folder() as folder:
            (folder / "shared").mkdir()
            sections = {
                name: write_step(self.first.steps[name], memo.run, folder, "shared")
                for name, memo in memos.items()
            }
            shared = _Shared(memos, sections)
            (folder / _STATE).write_bytes(pickle.dumps(shared))
            self.work.mkdir(exist_ok=True)
            _move_in(folder / "shared", self.work / "shared")
        return shared

    def run_batch(self, shared: _Shared, batch: int, batches: int) -> None:
        """Run what is missing of the 0-based `batch`, of `batches` equal ones."""
        numbers = range(self.count * batch // batches, self.count * (batch + 1) // batches)
        missing = [number for number in numbers if not self.folder(number).exists()]
        with progress("Combinations", len(missing)) as advance:
            for number in missing:
                with self.out.scratch_folder() as folder:
                    self._run_combination(self.settings(number), shared, folder)
                    self.folder(number).parent.mkdir(exist_ok=True)
                    _move_in(folder, self.folder(number))
                advance()

    def run(self) -> tuple[dict[str, Any], dict[str, Any], pd.DataFrame]:
        """Finish the sweep. Return its manifest, the shared steps' results and the summary."""
        shared = self.prepare()
        self.run_batch(shared, 0, 1)
        folders = [self.folder(number) for number in range(self.count)]
        reported = {*shared.sections, *self.inputs}
        summary, page = summarise(self.spec, folders, reported, self.work)
        sections = list(shared.sections.values())
        manifest = finish_report(
            self.spec, self.inputs, sections, (), self.work, template="sweep.html", **page
        )
        counts = summary["status"].value_counts()
        manifest["combinations"] = {s: int(counts.get(s, 0)) for s in ("ok", "missed", "failed")}
        manifest["passed"] = manifest["combinations"]["ok"] == self.count
        manifest["figures"][:0] = page["figures"]
        manifest["warnings"] += page["combination_warnings"]
        (self.work / _STATE).unlink(missing_ok=True)
        self.out.publish(self.work, manifest)
        return manifest, {name: m.run.value for name, m in shared.memos.items()}, summary

    def _input(self, spec: Spec, name: str) -> Input:
        if self._loaded[name][0] != spec.data[name]:
            self._loaded[name] = spec.data[name], load_input(spec, name)
        return self._loaded[name][1]

    def _run_combination(self, settings: dict[str, Any], shared: _Shared, folder: Path) -> None:
        spec, inputs, sections, error = self.spec, {}, [], None
        results: dict[str, Any] = {}
        verdicts: tuple[Verdict, ...] = ()
        findings = None
        try:
            spec = with_settings(self.spec, settings)
            inputs = {name: self._input(spec, name) for name in spec.data}
            run = Pass(spec, {name: entry.value for name, entry in inputs.items()})
            for name, step in spec.steps.items():
                memos = [shared.memos.get(name), self._latest.get(name)]
                # A figure takes longer than most small combinations, so it must be asked for.
                memo = self._latest[name] = run.advance(step, memos, draw=bool(step.plot))
                if memo is memos[0]:
                    sections.append(_seen_from_combination(shared.sections[name]))
                else:
                    sections.append(write_step(step, memo.run, folder))
                results |= scalars(memo.run.value, name)
            verdicts = judge(spec, run.values)
            findings = find(spec, inputs, run.values)
        except ProxikitError as failure:
            error = str(failure)
        outcome = {"settings": settings, "scalars": results, "error": error}
        manifest = finish_report(
            spec, inputs, sections, verdicts, folder, findings, outcome=outcome, hide=self._hide
        )
        write_manifest(manifest, folder)


def _seen_from_combination(section: Section) -> Section:
    tables = [f"../../{path}" for path in section.tables]
    return replace(section, tables=tables, figures={}, vector_figures=[])


def _move_in(source: Path, target: Path) -> None:
    try:
        source.rename(target)
    except OSError:
        if not target.exists():  # Otherwise another job has just done the same work.
            raise
