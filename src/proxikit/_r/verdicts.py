"""What is checked of a spec, and the verdicts on it as a table and as JUnit XML."""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any
from xml.etree import ElementTree

from proxikit._base.errors import listing
from proxikit._r.counterparts import FieldCheck, Known
from proxikit.spec._index import OWN_CASE
from proxikit.spec._model import Step


class ParityVerdict(StrEnum):
    AGREES = "agrees"
    DIFFERS = "DIFFERS"
    KNOWN = "known difference"
    UNMATCHED = "no R counterpart"
    SKIPPED = "skipped"
    NOTHING = "nothing to compare"
    KEPT = "our own values recorded"
    UNCHANGED = "our own values unchanged"
    CHANGED = "our own value CHANGED"


_PASSES = (ParityVerdict.AGREES, ParityVerdict.UNCHANGED)
_FAILURES = (ParityVerdict.DIFFERS, ParityVerdict.CHANGED)
_OF_OWN_VALUES = (ParityVerdict.KEPT, ParityVerdict.UNCHANGED, ParityVerdict.CHANGED)
#: The exit status of a comparison that found no difference, but left something out.
PARTIAL = 3


@dataclass
class StepCheck:
    """What is held against R of one step."""

    step: Step
    #: Its name, and in a sweep its combination.
    label: str
    fields: Mapping[str, FieldCheck] = field(default_factory=dict)
    #: The fields that R gets wrong, and why.
    wrong: Mapping[str, str] = field(default_factory=dict)
    #: What the reader should know of the step as a whole.
    remarks: list[tuple[ParityVerdict, str]] = field(default_factory=list)
    #: The faults of R's that are an excuse only if R's own answer confirms them.
    suspected: list[Known] = field(default_factory=list)
    #: Every fault of R's that the step meets, with the fields that it affects. "" is all.
    faults: list[tuple[Known, Collection[str]]] = field(default_factory=list)
    #: By the reason of a fault, the result that it makes R give, where we can tell.
    stand_ins: Mapping[str, Any] = field(default_factory=dict)
    #: Whether it calls one of R's methods that R is not asked to run, with no `skip` to say so.
    leaves_out_r_method: bool = False
    #: Gives what `Counterpart.in_older_recordings` comes to.
    in_older_recordings: Callable[[], Mapping[str, Any]] = dict


@dataclass(frozen=True)
class Row:
    """The verdict on one field, or on a step as a whole if `field` is empty."""

    step: str
    field: str
    verdict: ParityVerdict
    detail: str = ""
    difference: float | None = None
    tolerance: float | None = None

    @property
    def name(self) -> str:
        return f"{self.step}.{self.field}" if self.field else self.step

    def cells(self) -> list[str]:
        difference = "" if self.difference is None else f"{self.difference:.2g}"
        tolerance = (
            "" if self.tolerance is None else f"{self.tolerance:g}" if self.tolerance else "exact"
        )
        verdict = f"{self.verdict}: {self.detail}" if self.detail else self.verdict
        shown = "-" if self.difference == math.inf else difference
        return [
            " ".join(cell.split()) for cell in (self.step, self.field, shown, tolerance, verdict)
        ]


@dataclass(frozen=True)
class Comparison:
    """Every verdict on a spec. `str` gives the table that `proxikit parity` prints."""

    spec: str
    versions: Mapping[str, str]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    #: The steps in which one of R's methods was not compared with anything.
    uncompared: tuple[str, ...] = ()

    @property
    def counts(self) -> Counter[ParityVerdict]:
        return Counter(row.verdict for row in self.rows)

    @property
    def status(self) -> int:
        """The exit status: 0 for "Passed", 1 for "FAILED" and 3 for "Partial"."""
        if self._named(*_FAILURES):
            return 1
        if self.uncompared:
            return PARTIAL
        if self._named(*_PASSES):
            return 0
        return PARTIAL if self._named(ParityVerdict.KEPT) else 1

    @property
    def passed(self) -> bool:
        return self.status == 0

    def _named(self, *verdicts: ParityVerdict) -> list[str]:
        return list(dict.fromkeys(row.name for row in self.rows if row.verdict in verdicts))

    @property
    def conclusion(self) -> str:
        failures = [
            f"{words} in {', '.join(names)}"
            for verdict, words in zip(_FAILURES, ("differs from R", "has changed"), strict=True)
            if (names := self._named(verdict))
        ]
        if failures:
            return f"FAILED: {self.spec} {', and '.join(failures)}."
        if self.status == 1:
            return f"FAILED: nothing in {self.spec} was compared with R."
        counts = self.counts
        tally = f"Fields equal to R's within tolerance: {counts.pop(ParityVerdict.AGREES, 0)}"
        tally += "".join(f"; {kind}: {counts[kind]}" for kind in ParityVerdict if kind in counts)
        if self.passed:
            return f"Passed. {tally}."
        left_out = listing(self.uncompared) if self.uncompared else "any step"
        if counts[ParityVerdict.KEPT]:
            advice = "The recording guards proxikit's own values instead."
        else:
            advice = "Accept that with `parity: {skip: REASON}`, or guard it by a recording."
        return f"Partial: R has not confirmed {left_out}. {advice} {tally}."

    def __str__(self) -> str:
        table = [["step", "field", "largest difference", "tolerance", "verdict"]]
        table += [row.cells() for row in self.rows]
        widths = [max(len(line[column]) for line in table) for column in range(4)] + [0]
        lines = ["  ".join(map(str.ljust, line, widths)) for line in table]
        versions = ", ".join(f"{name} {version}" for name, version in self.versions.items())
        heading = f"{self.spec} against {versions}"
        return _printable("\n".join([heading, *self.notes, "", *lines, "", self.conclusion]))


def junit(comparisons: Iterable[Comparison]) -> bytes:
    """Return a test suite for each spec, with a case for each row."""
    root = ElementTree.Element("testsuites")
    for comparison in comparisons:
        suite = _element(root, "testsuite", name=comparison.spec)
        properties = _element(suite, "properties")
        for name, version in comparison.versions.items():
            _element(properties, "property", name=name, value=version)
        for row in comparison.rows:
            name = row.name + OWN_CASE * (row.verdict in _OF_OWN_VALUES)
            case = _element(suite, "testcase", classname=comparison.spec, name=name)
            _, _, difference, tolerance, message = row.cells()
            if row.verdict in _FAILURES:
                failure = _element(case, "failure", message=message)
                # GitLab shows only the element's text, and others only the message.
                size = f"largest difference {difference or '-'}, tolerance {tolerance or '-'}"
                failure.text = _printable(f"{message}\n{size}")
            elif row.verdict not in _PASSES:
                _element(case, "skipped", message=message)
        if not comparison.passed and suite.find(".//failure") is None:
            case = _element(suite, "testcase", classname=comparison.spec, name="all steps")
            failure = _element(case, "failure", message=comparison.conclusion)
            failure.text = failure.get("message")
        totals = {
            "tests": "testcase",
            "failures": "failure",
            "errors": "error",
            "skipped": "skipped",
        }
        suite.attrib |= {name: str(len(suite.findall(f".//{tag}"))) for name, tag in totals.items()}
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"


def _element(parent: ElementTree.Element, tag: str, **attributes: str) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, {k: _printable(v) for k, v in attributes.items()})


def _printable(text: str) -> str:
    """Replace what XML cannot hold and a terminal would obey."""
    return re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
