"""The public entry points: run a spec, or only check it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from proxikit._base.errors import ProxikitError
from proxikit._base.result import Result, result
from proxikit.spec._claim import Claim
from proxikit.spec._data import Input, load_inputs
from proxikit.spec._evaluate import StepRun, own_stream, run_steps
from proxikit.spec._expect import Verdict, judge
from proxikit.spec._findings import find
from proxikit.spec._folder import Destination, writing_to
from proxikit.spec._load import load
from proxikit.spec._model import Spec
from proxikit.spec._outputs import finish_report, write_step
from proxikit.spec._sweep import Sweep, check_sweep
from proxikit.spec._yaml import SpecError


@result
class Run(Result):
    """What running a spec gave.

    Attributes
    ----------
    folder : Path
        Where the results are.
    report : Path
        The report in that folder.
    passed : bool
        Every expectation was met and, in a sweep, every combination finished.
    results : dict
        Each step's result. For a sweep, those of the steps that ran once.
    expectations : tuple of Verdict
        How each expectation came out. For a sweep, see `summary`.
    warnings : tuple of str
        The warnings of the data and the steps.
    summary : DataFrame or None
        For a sweep, a row per combination, as in `summary.csv`.
    findings : tuple of str
        The sentences that open the report, if the spec has `findings`.
    """

    folder: Path
    report: Path
    passed: bool
    results: dict[str, Any]
    expectations: tuple[Verdict, ...]
    warnings: tuple[str, ...]
    summary: pd.DataFrame | None
    findings: tuple[str, ...]

    def _heading(self) -> str:
        return "A run that passed" if self.passed else "A run that did not pass"

    def _summary(self) -> Mapping[str, Any]:
        if self.summary is not None:
            return {"combinations": len(self.summary), "report": self.report}
        met = f"{sum(verdict.met for verdict in self.expectations)} of {len(self.expectations)}"
        return {"steps": list(self.results), "expectations met": met, "report": self.report}


def run(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    force: bool = False,
) -> Run:
    """Run a spec, and write its tables, figures, manifest and report.

    The run has its own random stream, figures and printed output, so several threads may run
    specs at once. A run to a folder that another is writing waits for it.

    Parameters
    ----------
    path : path-like
        The spec.
    out : path-like, optional
        The result folder; by default `results/` and the spec's name. A folder that an earlier run
        wrote is replaced, once this run has finished.
    overrides : mapping, optional
        Values to use instead of the spec's, such as `{"cosa.lambda": 0.1, "seed": 2}`.
    force : bool, default False
        Replace the folder even if its files have been edited, or are the results of another spec
        of the same name. A file that the spec reads is never replaced.

    Returns
    -------
    Run
        A missed expectation is no error: look at `passed`.

    Raises
    ------
    ProxikitError
        If the spec or its data are at fault, or the results cannot or may not be written. If a
        step fails, the message names a folder with the steps that had finished.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import spec
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "draw.yaml")
    ...     _ = path.write_text("steps: {draw: {call: stats.sample, args: {x: 150, size: 3}}}")
    ...     spec.run(path, pathlib.Path(folder, "out"), overrides={"seed": 1}).results["draw"]
    array([ 68, 129,  43])
    """
    spec = load(path, overrides)
    folder, claim = _result_folder(spec, out), Claim(spec, out is not None, force)
    with writing_to(folder), own_stream(spec.seed), (place := Destination(folder, claim)).alone():
        place.check_replaceable()
        if spec.sweep:
            manifest, results, summary = Sweep(spec, place).run()
            verdicts: tuple[Verdict, ...] = ()
        else:
            manifest, results, verdicts = _run_once(spec, place)
            summary = None
        place.remove_outdated_work()
    warnings = tuple(f"{entry['where']}: {entry['message']}" for entry in manifest["warnings"])
    findings, report = tuple(manifest.get("findings", ())), folder / "report.html"
    return Run(folder, report, manifest["passed"], results, verdicts, warnings, summary, findings)


def _result_folder(spec: Spec, out: str | os.PathLike[str] | None) -> Path:
    return Path("results", spec.path.stem) if out is None else Path(out)


def _run_once(
    spec: Spec, out: Destination
) -> tuple[dict[str, Any], dict[str, Any], tuple[Verdict, ...]]:
    inputs = load_inputs(spec)
    data = {name: entry.value for name, entry in inputs.items()}
    runs: dict[str, StepRun] = {}
    try:
        run_steps(spec, data, draw=True, finished=runs)
        results = {name: run.value for name, run in runs.items()}
        verdicts = judge(spec, data | results)
        findings = find(spec, inputs, data | results)
    except SpecError as error:
        if not runs:
            raise
        kept = _keep_finished_steps(spec, inputs, runs, str(error), out)
        stop = "" if str(error).endswith((".", "?")) else "."
        raise SpecError(f"{error}{stop} {kept}") from error.__cause__
    with out.scratch_folder() as folder:
        sections = [write_step(spec.steps[name], run, folder) for name, run in runs.items()]
        manifest = finish_report(spec, inputs, sections, verdicts, folder, findings)
        out.publish(folder, manifest)
    return manifest, results, verdicts


def _keep_finished_steps(
    spec: Spec,
    inputs: Mapping[str, Input],
    runs: Mapping[str, StepRun],
    error: str,
    to: Destination,
) -> str:
    """Write them as a result folder of their own, and return a sentence that says where."""
    path = to.unfinished
    out = Destination(path, replace(to.claim, force=False))
    try:
        with out.alone(), out.scratch_folder() as folder:
            sections = [write_step(spec.steps[name], run, folder) for name, run in runs.items()]
            manifest = finish_report(spec, inputs, sections, (), folder, outcome={"error": error})
            out.publish(folder, manifest)
    except (OSError, ProxikitError) as failure:
        return f"The steps that had finished could not be kept: {failure}"
    return f"The steps that had finished are kept in {path}, and any earlier results are unchanged."


def check(path: str | os.PathLike[str], *, overrides: Mapping[str, Any] | None = None) -> None:
    """Check a spec and read its data files, without running a step or downloading anything.

    Parameters
    ----------
    path : path-like
        The spec.
    overrides : mapping, optional
        As for `run`.

    Raises
    ------
    ProxikitError
        For the first fault, with its file and line.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import spec
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "draw.yaml")
    ...     _ = path.write_text("steps: {draw: {call: stats.runif, args: {n: 3}}}")
    ...     spec.check(path)
    """
    spec = load(path, overrides)
    check_sweep(spec)
    load_inputs(spec, download=False)


def run_part(
    path: Path,
    out: Path | None,
    overrides: Mapping[str, Any],
    batch: tuple[int, int] | None,
    force: bool,
) -> None:
    """Run a sweep's shared steps and, if given, one batch: its 0-based number and their count."""
    spec = load(path, overrides)
    if not spec.sweep:
        raise ProxikitError(f"{path} has no sweep to divide. Use `proxikit run`.")
    folder, claim = _result_folder(spec, out), Claim(spec, out is not None, force)
    with writing_to(folder), own_stream(), (place := Destination(folder, claim)).among_batches():
        sweep = Sweep(spec, place)
        if not sweep.work.exists():  # It reads every file, which is too much for each batch.
            place.check_replaceable()
        shared = sweep.prepare()
        if batch:
            sweep.run_batch(shared, *batch)
