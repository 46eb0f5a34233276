"""Write the tables, figures and report of one run into a folder."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from proxikit.io import write_table
from proxikit.spec._data import Input
from proxikit.spec._evaluate import StepRun
from proxikit.spec._expect import Verdict
from proxikit.spec._figures import Picture
from proxikit.spec._findings import Findings
from proxikit.spec._fonts import NO_FONT
from proxikit.spec._manifest import new_manifest
from proxikit.spec._model import Spec, Step
from proxikit.spec._paths import PathHider
from proxikit.spec._report import Section, render_page, summary_of
from proxikit.spec._tables import write_tables

_TEXTS = ("title", "note", "call", "printed", "warnings")


def write_step(step: Step, run: StepRun, root: Path, within: str = "") -> Section:
    """Write a step's folder below `root / within`, and return its part of the report."""
    folder = Path(within, step.name)
    while (root / folder).exists():  # Some file systems take D and d for one name.
        folder = folder.with_name(folder.name + "_")
    (root / folder).mkdir(parents=True)
    tables, left_out = write_tables(run.value, root / folder, step.save)
    figures: dict[str, Picture] = {}
    vector_figures: list[str] = []
    for number, picture in enumerate(run.figures, start=1):
        stem = (folder / f"figure-{number}").as_posix()
        vector_figures += write_picture(picture, root, stem)
        figures[f"{stem}.png"] = dataclasses.replace(picture, files={})
    return Section(
        name=step.name,
        title=step.title,
        note=step.note,
        call=str(step.call),
        seed=step.seed,
        summary=summary_of(run.value),
        printed=run.printed,
        warnings=run.warnings,
        seconds=run.seconds,
        tables=[(folder / name).as_posix() for name in tables],
        left_out=left_out,
        figures=figures,
        vector_figures=vector_figures,
    )


def write_picture(picture: Picture, root: Path, stem: str) -> list[str]:
    """Write a figure in each of its formats, and return the names of those other than PNG."""
    for suffix, content in picture.files.items():
        (root / f"{stem}.{suffix}").write_bytes(content)
    return [f"{stem}.{suffix}" for suffix in picture.files if suffix != "png"]


def finish_report(
    spec: Spec,
    inputs: Mapping[str, Input],
    sections: Sequence[Section],
    verdicts: Sequence[Verdict],
    folder: Path,
    findings: Findings | None = None,
    *,
    outcome: Mapping[str, Any] | None = None,
    hide: PathHider | None = None,
    **extras: Any,
) -> dict[str, Any]:
    """Write `report.html` and `objects.csv`, and return the manifest.

    `outcome` has further entries of the manifest, such as `error`, and `extras` go to the page.
    A combination passes its sweep's `hide`, which tells all the swept files apart.
    """
    hide = hide or PathHider(spec)
    manifest = new_manifest(spec, inputs) | dict(outcome or {})
    manifest["timings"] = {section.name: round(section.seconds, 6) for section in sections}
    manifest["warnings"] += [{"where": s.name, "message": m} for s in sections for m in s.warnings]
    for repeat in [w for w in manifest["warnings"] if w["message"].startswith(NO_FONT)][1:]:
        manifest["warnings"].remove(repeat)
    manifest["figures"] = [
        {"step": s.name, "title": s.title, "file": file} for s in sections for file in s.figures
    ]
    manifest["expectations"] = [dataclasses.asdict(verdict) for verdict in verdicts]
    manifest["passed"] = all(verdict.met for verdict in verdicts) and not manifest.get("error")
    manifest = hide(manifest)
    sections = [
        dataclasses.replace(section, **{name: hide(getattr(section, name)) for name in _TEXTS})
        for section in sections
    ]
    groups = {}
    if findings:
        write_table(findings.objects, folder / "objects.csv")
        manifest["findings"] = findings.sentences()
        groups = {str(label): str(g) for label, g in findings.objects["group"].dropna().items()}
    extras |= {"findings": findings, "groups": groups}
    page = render_page(spec=spec, manifest=manifest, sections=sections, **extras)
    (folder / "report.html").write_text(page, encoding="utf-8", errors="replace")
    return manifest
