"""Hold results against a spec's expectations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import label_index, labels_of
from proxikit._base.result import brief
from proxikit._data.alignment import aligned, aligned_columns, aligned_pairs
from proxikit._data.vectors import row_labels
from proxikit.spec._evaluate import evaluate, failures_at
from proxikit.spec._expressions import Expression, Literal, Range
from proxikit.spec._figures import figures_apart
from proxikit.spec._model import Expectation, Spec

# Lets 0.1 + 0.2 equal 0.3, and a difference of exactly the tolerance pass.
_ROUNDING = 4 * np.finfo(float).eps


@dataclass(frozen=True)
class Verdict:
    """How one expectation of a spec came out.

    Attributes
    ----------
    value : str
        What was tested, as the spec writes it.
    expected, found : str
        The test and the result, for display.
    met : bool
        Whether the test held.
    miss : str or None
        How it failed.
    label, printed, reason : str or None
        The expectation's name, what the source prints instead, and why.
    """

    value: str
    expected: str
    found: str
    met: bool
    miss: str | None
    label: str | None
    printed: str | None
    reason: str | None


def judge(spec: Spec, values: Mapping[str, Any]) -> tuple[Verdict, ...]:
    verdicts = []
    for position, expectation in enumerate(spec.expect):
        with failures_at(spec, ("expect", position), "expectation"), figures_apart():
            verdicts.append(_verdict(expectation, values))
    return tuple(verdicts)


def _verdict(expectation: Expectation, values: Mapping[str, Any]) -> Verdict:
    found = evaluate(expectation.value, values)
    misses: list[str | None] = []
    wording = []
    for test, expression in expectation.tests.items():
        wanted = evaluate(expression, values)
        if isinstance(found, Mapping) and isinstance(wanted, Mapping):
            if set(map(str, found)) != set(wanted):
                misses.append("its names differ")
            wanted = [wanted.get(str(name)) for name in found]
        wanted = _paired(wanted, test, found)
        misses.append(_miss(_array(found), test, _array(wanted), expectation.tolerance))
        lead = "" if test == "equals" else test.replace("_", " ") + " "
        wording.append(lead + _shown(expression, wanted))
    miss = next(filter(None, misses), None)
    return Verdict(
        value=str(expectation.value),
        expected=" and ".join(wording)
        + (f" ± {expectation.tolerance:g}" * bool(expectation.tolerance)),
        found=_listed(found),
        met=miss is None,
        miss=miss,
        label=expectation.label,
        printed=None if expectation.printed is None else _listed(expectation.printed),
        reason=expectation.reason,
    )


def _paired(wanted: Any, test: str, found: Any) -> Any:
    """Put what is wanted in the order of what was found, where both have labels."""
    if isinstance(wanted, Mapping) and isinstance(found, pd.Series):
        wanted = pd.Series(list(wanted.values()), label_index(wanted))
    if isinstance(found, Mapping) and isinstance(wanted, pd.Series) and len(found) == len(wanted):
        return aligned(wanted, test, tuple(found))
    labelled = isinstance(found, Dist | pd.Series | pd.DataFrame)
    # A longer table must not pass for the part of it that was found.
    if not labelled or getattr(wanted, "shape", ())[:1] != found.shape[:1]:
        return wanted
    rows = row_labels(found)
    if isinstance(found, Dist) or isinstance(wanted, Dist):
        return aligned_pairs(wanted, test, rows)
    if isinstance(found, pd.DataFrame) and wanted.shape == found.shape:
        wanted = aligned_columns(wanted, test, labels_of(found.columns))
    return aligned(wanted, test, rows)


def _shown(expression: Expression, value: Any) -> str:
    return str(expression) if isinstance(expression, Literal | Range) else _listed(value)


def _listed(value: Any) -> str:
    array = _array(value)
    if array.ndim == 2 and array.size <= 36:
        return " / ".join(brief(row) for row in array)
    return brief(array[()])


def _array(value: Any) -> np.ndarray:
    entries = list(value.values()) if isinstance(value, Mapping) else value
    try:
        array = np.squeeze(np.asarray(entries))
    except ValueError:
        raise ProxikitError("parts of unequal length cannot be compared. Name one part.") from None
    if array.dtype.kind in "US":
        return array
    try:
        return array if array.dtype.kind in "biuf" else array.astype(float)
    except (TypeError, ValueError):
        if not all(isinstance(entry, str | float | int | None) for entry in array.flat):
            raise ProxikitError(f"{brief(value, 3)} cannot be compared. Name a field.") from None
        return array.astype(str)


def _miss(found: np.ndarray, test: str, wanted: np.ndarray, tolerance: float) -> str | None:
    if found.shape != wanted.shape and (test == "equals" or wanted.ndim or not found.size):
        return f"it has {_extent(found)} values, not {_extent(wanted)}"
    if "U" in (found.dtype.kind, wanted.dtype.kind):
        if test != "equals":
            raise ProxikitError(f"{test} needs numbers, not text.")
        good = found.astype(str) == wanted.astype(str)
    else:
        found, wanted = np.broadcast_arrays(found.astype(float), wanted.astype(float))
        slack = tolerance + _ROUNDING * np.abs(np.where(np.isfinite(wanted), wanted, 0))
        below, above = found <= wanted + slack, found >= wanted - slack
        same = (below & above) | (np.isnan(found) & np.isnan(wanted))
        good = {"equals": same, "at_most": below, "at_least": above}[test]
    if good.all():
        return None
    first = np.unravel_index(np.argmin(good), good.shape)
    subject = f"entry {', '.join(str(i + 1) for i in first)}" if first else "it"
    return f"{subject} is {_exact(found[first])}"


def _extent(array: np.ndarray) -> str:
    return " × ".join(map(str, array.shape)) or "1"


def _exact(entry: Any) -> str:
    return f"{entry:.12g}" if isinstance(entry, float) else repr(str(entry))
