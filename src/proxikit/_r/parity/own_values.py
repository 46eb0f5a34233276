"""Our own values of whatever R cannot vouch for: what a recording keeps, and how it is checked."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import listing
from proxikit._data.table import is_numeric
from proxikit._r.counterparts import FieldCheck, close
from proxikit._r.fields import field_label, is_within
from proxikit._r.parity.comparison import Digest, Gap, digest, gap, plain
from proxikit._r.verdicts import ParityVerdict, Row
from proxikit.spec._format import ParityKeys
from proxikit.spec._tables import parts_of_result

#: An iterative fit often ends 3e-5 elsewhere on another processor or with another BLAS.
_CHECK = close(1e-4, floor=1e-6)
#: A single number has no others to tell its scale, and may be zero but for rounding.
_CHECK_OF_SCALAR = close(_CHECK.tolerance, floor=1e-2)
#: Fields that count an optimiser's work, which rounding changes though the result is the same.
_EFFORT = ("niter", "counts")
#: A part with more entries than this is kept as a digest.
_MOST_ENTRIES = 500


def own_values(result: Any) -> dict[str, Any]:
    """Take a result apart into its scalars, vectors and matrices, by label."""
    values: dict[str, Any] = {}
    for path, part in parts_of_result(result):
        if isinstance(part, pd.DataFrame) and not all(map(is_numeric, part.dtypes)):
            values |= {".".join((*path, str(name))): column for name, column in part.items()}
        else:
            values[".".join(path) or field_label("")] = part
    return values


def unvouched(
    result: Any, fields: Mapping[str, FieldCheck], held: Collection[str]
) -> dict[str, Any]:
    """Return, ready for storage, the parts of a result that the fields `held` to R leave free."""
    pinned = [
        key
        for key, field in fields.items()
        if field_label(key) in held and field.kind != "at_most" and field.ours is None
    ]
    kept = {
        label: _comparable(part)
        for label, part in own_values(result).items()
        if not any(is_within(label, key) for key in pinned)
        and label.rpartition(".")[2] not in _EFFORT
    }
    return {
        label: digest(part) if part.size > _MOST_ENTRIES else part for label, part in kept.items()
    }


def judge_own(
    step: str, result: Any, recorded: Mapping[str, Any], asked: ParityKeys
) -> Iterator[Row]:
    """Yield a row for each of our own values that has changed, and one for all the others."""
    now, unchanged = own_values(result), {}
    for label, then in recorded.items():
        rough, stated = (
            [size for key, size in tolerances.items() if is_within(label, key)]
            for tolerances in (asked.roughly, asked.tolerance)
        )
        if asked.roughly and not (rough or stated):
            continue
        if label not in now:
            yield Row(step, label, ParityVerdict.CHANGED, "the result no longer has it", math.inf)
            continue
        values = _comparable(now[label])
        usual = _CHECK.tolerance if values.dtype.kind == "f" else 0
        tolerance = max(rough or stated, default=usual)
        found = _gap_of_sizes(values, then) if rough else _gap(values, then)
        if found.size <= tolerance:
            unchanged[label] = found.size, tolerance
        else:
            detail = re.sub(" in R$", " in the recording", found.detail)
            yield Row(step, label, ParityVerdict.CHANGED, detail, found.size, tolerance)
    if unchanged:
        sizes, limits = zip(*unchanged.values(), strict=True)
        detail = named(unchanged) + ", roughly" * bool(asked.roughly)
        yield Row(step, "", ParityVerdict.UNCHANGED, detail, max(sizes), max(limits))


def _gap(values: np.ndarray, then: Any) -> Gap:
    return gap(values, then, _CHECK_OF_SCALAR if values.size == 1 else _CHECK)


def _gap_of_sizes(values: np.ndarray, then: Any) -> Gap:
    """Compare a number itself, and an array by its root mean square."""
    if values.size == 1 or values.dtype == object or values.shape != then.shape:
        return _gap(values, then)
    both = (digest(values).sample, then.sample) if isinstance(then, Digest) else (values, then)
    now, before = (np.sqrt(np.mean(each[np.isfinite(each)] ** 2.0, keepdims=True)) for each in both)
    size, detail = gap(now, before, _CHECK)
    return Gap(size, f"the root mean square is {detail}")


def named(labels: Collection[str]) -> str:
    """Name the fields that hold these parts."""
    return listing(dict.fromkeys(label.partition(".")[0] for label in labels), 30).replace("'", "")


def _comparable(part: Any) -> np.ndarray:
    values = plain(part)
    if values.dtype == object and values.size > _MOST_ENTRIES:
        return pd.factorize(values.ravel())[0]
    if values.dtype.kind == "f" and values.ndim == 2:
        # Rounding can mirror an axis. Uneven weights give each column a sign of its own.
        weights = np.sqrt(np.arange(2, len(values) + 2)) % 1 + 1
        return values * np.where(weights @ np.nan_to_num(values, posinf=0, neginf=0) < 0, -1, 1)
    return values
