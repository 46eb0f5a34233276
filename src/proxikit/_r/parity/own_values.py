"""Our own values of whatever R cannot vouch for: what a recording keeps, and how it is checked."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import listing
from proxikit._base.tables import is_numeric
from proxikit._r.counterparts import FieldCheck, close
from proxikit._r.fields import field_label, is_within
from proxikit._r.parity.comparison import Gap, gap, plain
from proxikit._r.parity.recording import MOST_ENTRIES, for_storage
from proxikit._r.verdicts import ParityVerdict, Row
from proxikit.spec._tables import parts_of_result

#: Wider than the tolerances against R, since it serves every kind of quantity on every machine.
_CHECK = close(1e-6, floor=1e-6)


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
    return {
        label: for_storage(_comparable(part), _CHECK)
        for label, part in own_values(result).items()
        if not any(is_within(label, key) for key in pinned)
    }


def judge_own(
    step: str, result: Any, recorded: Mapping[str, Any], tolerances: Mapping[str, float]
) -> Iterator[Row]:
    """Yield a row for each of our own values that has changed, and one for all the others."""
    now, unchanged = own_values(result), {}
    for label, then in recorded.items():
        allowed = [size for key, size in tolerances.items() if is_within(label, key)]
        tolerance = max(allowed, default=_CHECK.tolerance)
        if label in now:
            found = gap(_comparable(now[label]), then, _CHECK)
        else:
            found = Gap(math.inf, "the result no longer has it")
        if found.size <= tolerance:
            unchanged[label] = found.size, tolerance
        else:
            detail = re.sub(" in R$", " in the recording", found.detail)
            yield Row(step, label, ParityVerdict.CHANGED, detail, found.size, tolerance)
    if unchanged:
        sizes, limits = zip(*unchanged.values(), strict=True)
        yield Row(step, "", ParityVerdict.UNCHANGED, named(unchanged), max(sizes), max(limits))


def named(labels: Collection[str]) -> str:
    """Name the fields that hold these parts."""
    return listing(dict.fromkeys(label.partition(".")[0] for label in labels), 30).replace("'", "")


def _comparable(part: Any) -> np.ndarray:
    values = plain(part)
    if values.dtype == object and values.size > MOST_ENTRIES:
        return pd.factorize(values.ravel())[0]
    if values.dtype.kind == "f" and values.ndim == 2:
        # Rounding can mirror an axis. Uneven weights give each column a sign of its own.
        weights = np.sqrt(np.arange(2, len(values) + 2)) % 1 + 1
        return values * np.where(weights @ np.nan_to_num(values, posinf=0, neginf=0) < 0, -1, 1)
    return values
