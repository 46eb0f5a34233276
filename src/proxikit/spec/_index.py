"""An overview of many result folders, with a page per source."""

import io
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from proxikit._base.errors import ProxikitError, warn
from proxikit._base.files import check_output, write_output
from proxikit.spec._manifest import read_manifest
from proxikit.spec._paths import is_revealing
from proxikit.spec._report import render_page

_THUMBNAIL = (420, 300)
#: Ends the name of a JUnit case that holds a step to our own recorded values, and not to R's.
OWN_CASE = " (own values)"


@dataclass(frozen=True)
class _Analysis:
    folder: Path
    manifest: dict[str, Any]
    #: Each expectation, with its `state`: reproduced, differing or missed.
    figures: list[dict[str, Any]]
    thumbnails: list[tuple[dict[str, Any], bytes]]
    #: How many comparisons agree, differ and were skipped, if any were made. The steps that only
    #: our own values guard are counted as "own".
    parity: Counter[str] | None

    @property
    def fails_parity(self) -> bool:
        counts = self.parity
        return counts is not None and bool(counts["differ"] or not counts["agree"] + counts["own"])

    @property
    def is_held_against_r(self) -> bool:
        return self.fails_parity or bool(self.parity and self.parity["agree"])

    @property
    def standing_with_r(self) -> str:
        if self.parity is None or not self.is_held_against_r:
            return "not held against R"
        if self.fails_parity:
            return "held against R, and does not agree"
        return f"held against R{' in part' * bool(self.parity['own'])}, and agrees"

    def problems(self) -> list[str]:
        found = [
            f"{entry['label'] or entry['value']} should be {entry['expected']}, but {entry['miss']}"
            for entry in self.figures
            if not entry["met"]
        ]
        if self.manifest.get("error"):
            found.append("the run did not finish")
        for status, count in self.manifest.get("combinations", {}).items():
            if count and status != "ok":
                found.append(f"{count} of the combinations {status}")
        if self.fails_parity:
            found.append("the results do not agree with R's")
        return [f"{self.folder.name}: {problem}." for problem in found]


def write_index(
    folders: Sequence[Path], junit_files: Sequence[Path], out: Path, *, force: bool = False
) -> list[str]:
    """Write `out` and, beside it, a page per source. Return what was missed."""
    inputs = [*junit_files, *(file for folder in folders for file in _sources(folder, out))]
    check_output(out, force=force, inputs=inputs)
    checks = {path.stem: path for path in junit_files}
    sources: dict[str, list[_Analysis]] = {}
    for folder in folders:
        analysis = _read(folder, checks.pop(folder.name, None))
        sources.setdefault(_publication(analysis.manifest["source"]), []).append(analysis)
    if checks:
        raise ProxikitError(f"{checks.popitem()[1]} is named as none of the result folders.")

    links = {folder: _link(folder, out) for folder in folders}
    pages, texts = [], {}
    for number, (source, analyses) in enumerate(sources.items(), start=1):
        file = out.with_name(f"{out.stem}-{number}.html")
        check_output(file, force=force, inputs=inputs)  # Refuse before any page is replaced.
        page: dict[str, Any] = {
            "source": source,
            "analyses": analyses,
            "file": file.name,
            "counts": Counter(entry["state"] for a in analyses for entry in a.figures),
        }
        texts[file] = render_page("source.html", links=links, home=out.name, **page)
        pages.append(page)
    problems = [line for analyses in sources.values() for a in analyses for line in a.problems()]
    texts[out] = render_page("index.html", pages=pages, problems=problems, links=links)
    for file, text in texts.items():
        write_output(file, text, force=force)
    return problems


def _sources(folder: Path, out: Path) -> list[Path]:
    """Name the files that the page is made from, and `out` if it may be their spec or data."""
    manifest = read_manifest(folder) or {}
    files = [folder / name for name in manifest.get("files", [])]
    # A manifest does not say where those lie, so their names must do.
    read = [entry["origin"].removeprefix("file ") for entry in manifest.get("inputs", {}).values()]
    names = {Path(path).name for path in read} | {manifest.get("spec_file")}
    return files if names.isdisjoint([out.name, out.resolve().name]) else [*files, out]


def _link(folder: Path, out: Path) -> str | None:
    """Return the way from the page to a report, unless that would spell out where it lies."""
    report = folder / "report.html"
    if report.absolute().drive == out.absolute().drive:
        way = Path(os.path.relpath(report, out.parent)).as_posix()
        if not is_revealing(way, out.parent):
            return way
    warn(
        f"{out} has no link to {report}, since the link would spell out where that lies. For "
        "links, write the page nearer to the results."
    )
    return None


def _publication(source: str | None) -> str:
    """Drop what follows the year: "Kim and Huh (2002), section 3" is a part of one source."""
    if source is None:
        return "Other analyses"
    return match[0] if (match := re.match(r".*?\(\d{4}\)", source)) else source


def _read(folder: Path, junit: Path | None) -> _Analysis:
    from PIL import Image

    manifest = read_manifest(folder)
    if manifest is None:
        raise ProxikitError(f"{folder} is not a folder of proxikit's results.")
    figures = [entry | {"state": _state(entry)} for entry in manifest["expectations"]]
    thumbnails = []
    for figure in manifest["figures"]:
        with Image.open(folder / figure["file"]) as image:
            image.thumbnail(_THUMBNAIL)
            image.convert("RGB").quantize(128).save(png := io.BytesIO(), "png")
        thumbnails.append((figure, png.getvalue()))
    return _Analysis(folder, manifest, figures, thumbnails, _parity(junit) if junit else None)


def _state(expectation: dict[str, Any]) -> str:
    if not expectation["met"]:
        return "missed"
    return "differing" if expectation["printed"] or expectation["reason"] else "reproduced"


def _parity(junit: Path) -> Counter[str]:
    try:
        cases = ElementTree.parse(junit).iter("testcase")
    except ElementTree.ParseError as error:
        raise ProxikitError(f"{junit} is not a JUnit file: {error}.") from None
    counts: Counter[str] = Counter()
    agreeing, unchanged = set(), set()
    for case in cases:
        name, tags = case.get("name", ""), {child.tag for child in case}
        if tags & {"failure", "error"}:
            counts["differ"] += 1
        elif name.endswith(OWN_CASE):
            unchanged.add(name.removesuffix(OWN_CASE))
        elif "skipped" in tags:
            counts["skipped"] += 1
        else:
            counts["agree"] += 1
            agreeing.add(name.partition(".")[0])
    counts["own"] = len(unchanged - agreeing)
    return counts
