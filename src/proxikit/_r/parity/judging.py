"""Give the verdicts on a step, from our result and R's answer.

One rule runs through it: nothing that our own result does can lessen what is checked.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from proxikit._base.errors import ProxikitError, suggestion
from proxikit._r.counterparts import FieldCheck
from proxikit._r.fields import field_label, field_value, is_within, loosely, reaches
from proxikit._r.parity.comparison import Gap, gap
from proxikit._r.parity.own_values import judge_own, own_values
from proxikit._r.parity.recording import WHOLE_STEP, Answers
from proxikit._r.verdicts import ParityVerdict, Row, StepCheck
from proxikit.spec._expressions import references
from proxikit.spec._model import Spec

_NOT_RECORDED = "it is not in the recording; record again to compare it"


class Judge:
    """Holds the steps of a spec, in their order, against one set of answers."""

    def __init__(self, spec: Spec, answers: Answers) -> None:
        self._spec, self._answers = spec, answers
        #: By step, the fields that differ by a correction that is newer than the recording.
        self._corrected: dict[str, Collection[str]] = {}

    def rows(self, check: StepCheck, ours: Any) -> Iterator[Row]:
        """Yield the rows of one step."""
        yield from (Row(check.label, "", verdict, reason) for verdict, reason in check.remarks)
        if check.step.parity.skip:  # The spec's author asked for this.
            return
        self._require_known_tolerances(check, ours)
        corrections = self._corrections(check)
        for row in self._against_r(check, ours, corrections):
            if row.verdict is ParityVerdict.KNOWN and row.detail in corrections:
                keys = self._corrected.get(check.step.name, ())
                self._corrected[check.step.name] = {*keys, *corrections[row.detail]}
            yield row
        if recorded := (self._answers.own or {}).get(check.label):
            yield from judge_own(check.label, ours, recorded, check.step.parity)

    def _against_r(
        self, check: StepCheck, ours: Any, corrections: Mapping[str, Collection[str]]
    ) -> Iterator[Row]:
        name, answers = check.label, self._answers
        theirs, promised = answers.values.get(name, {}), answers.promised(name)
        excuses = self._excuses(check)
        older = check.in_older_recordings() if answers.is_older else {}
        if check.fields and not theirs and not promised:
            reason = excuses.get(WHOLE_STEP)
            if answers.is_older and check.suspected:  # R was not called then.
                reason = check.suspected[0].reason
            verdict = ParityVerdict.KNOWN if reason else ParityVerdict.SKIPPED
            yield Row(name, "", verdict, reason or _NOT_RECORDED)
            return
        for key, field in _with_own_tolerances(check).items():
            label = field_label(key)
            if label not in theirs:
                if label in promised:
                    yield Row(name, label, ParityVerdict.DIFFERS, "it is not in the recording")
                else:
                    yield Row(name, label, ParityVerdict.SKIPPED, _NOT_RECORDED)
                continue
            value = older[key] if key in older else our_value(ours, key, field)
            if value is None and theirs[label] is None:
                continue
            reasons = [excuses.get(label), excuses.get(WHOLE_STEP)]
            reasons += [why for why, keys in corrections.items() if {key, ""} & {*keys}]
            row = _row(name, label, field, gap(value, theirs[label], field))
            if key in older:  # It is not R's own answer, so a fault shows even where they agree.
                excuse = next(filter(None, reasons), None)
                if row.verdict is ParityVerdict.AGREES and excuse:
                    row = Row(name, label, ParityVerdict.KNOWN, excuse)
                reasons = [why for why in reasons if why in corrections]
            if row.verdict is ParityVerdict.DIFFERS:
                for reason in filter(None, reasons):
                    if _explains(check.stand_ins.get(reason), key, field, theirs[label]):
                        row = replace(row, verdict=ParityVerdict.KNOWN, detail=reason)
                        break
            yield row
        declared = set(map(field_label, check.fields))
        whole = next((reason for reason, keys in corrections.items() if "" in keys), None)
        for label in promised:
            if label not in declared:
                detail = "it was compared when the recording was made, and no longer is"
                verdict = ParityVerdict.KNOWN if whole else ParityVerdict.DIFFERS
                yield Row(name, label, verdict, whole or detail)

    def _excuses(self, check: StepCheck) -> Mapping[str, str]:
        """Return why fields may differ. A recording allows only what differed when it was made."""
        stated = self._answers.known.get(check.label, {})
        if self._answers.compared is not None:
            return stated
        wrong = dict(check.wrong)
        if self._answers.is_older:
            wrong |= {key: fault.reason for fault in check.suspected for key in fault.fields}
        return {field_label(key): reason for key, reason in wrong.items()} | dict(stated)

    def _corrections(self, check: StepCheck) -> dict[str, Collection[str]]:
        """Return the fields that the recording could not know to differ, by reason. "" is all."""
        found = {
            fault.reason: keys
            for fault, keys in check.faults
            if fault.corrected_in and self._answers.predates(fault.corrected_in)
        }
        for used in references(check.step.call):
            if reaches(used.path, self._corrected.get(used.root, ())):
                found[f"it uses {used.root}, where a fault of R's is now corrected"] = [""]
        return found

    def _require_known_tolerances(self, check: StepCheck, ours: Any) -> None:
        asked = check.step.parity
        for key, fields in (("tolerance", asked.tolerance), ("roughly", asked.roughly)):
            for written in fields:
                labels = [*map(field_label, check.fields), *own_values(ours)]
                if not any(is_within(label, written) for label in labels):
                    raise self._spec.document.error(
                        ("steps", check.step.name, "parity", key, written),
                        f"no field {written!r} of step {check.step.name!r} is compared. "
                        + suggestion(written, labels),
                    )


def our_value(result: Any, key: str, field: FieldCheck) -> Any:
    """Return our value of a field, or None if our result lacks it."""
    try:
        return field_value(result, key, field)
    except ProxikitError:
        return None


def _explains(stand_in: Any, key: str, field: FieldCheck, theirs: Any) -> bool:
    """Where we can say what a fault makes R answer, it excuses no other answer."""
    if stand_in is None:
        return True
    return gap(our_value(stand_in, key, field), theirs, field).size <= field.tolerance


def _row(step: str, label: str, field: FieldCheck, found: Gap) -> Row:
    verdict, detail = ParityVerdict.DIFFERS, found.detail
    if found.size <= field.tolerance:
        notes = ["no worse than R" if field.kind == "at_most" else None, field.via]
        verdict, detail = ParityVerdict.AGREES, "; ".join(filter(None, notes))
    return Row(step, label, verdict, detail, found.size, field.tolerance)


def _with_own_tolerances(check: StepCheck) -> dict[str, FieldCheck]:
    fields = dict(check.fields)
    for written, tolerance in check.step.parity.tolerance.items():
        for key in fields:
            if loosely(field_label(key)) == loosely(written):
                fields[key] = replace(fields[key], tolerance=tolerance)
    return fields
