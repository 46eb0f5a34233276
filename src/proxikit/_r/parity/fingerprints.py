"""Hashes of what decides a spec's numbers: not its titles, its layout or a file's line ends."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._data.table import is_numeric
from proxikit._r.parity.sweeps import Combination
from proxikit.spec._expressions import (
    Call,
    Entries,
    Field,
    Function,
    Index,
    Items,
    Literal,
    Range,
    Reference,
    references,
)
from proxikit.spec._seeds import Seed


@dataclass(frozen=True)
class Fingerprint:
    spec: str
    inputs: dict[str, str]


def fingerprint(runs: Sequence[Combination]) -> Fingerprint:
    """Hash the seeds and calls of all combinations, and each input that a call uses, as read."""
    forms, inputs, hashed = [], {}, set()
    for mark, spec, data in runs:
        steps = [[step.name, _form(step.seed), _form(step.call)] for step in spec.steps.values()]
        forms.append([_form(spec.seed), steps])
        used = {found.root for step in spec.steps.values() for found in references(step.call)}
        for name, value in data.items():
            if name in used and (name, id(value)) not in hashed:
                hashed.add((name, id(value)))
                # A generated data set may differ between platforms in its last bits.
                precision = "<f4" if spec.data[name].dataset else "<f8"
                inputs[name + mark] = _sha256(_content(value, precision))
    return Fingerprint(_sha256(forms if runs[0].mark else forms[0]), inputs)


def _sha256(form: Any) -> str:
    return hashlib.sha256(json.dumps(form, sort_keys=True, default=str).encode()).hexdigest()


def _form(part: Any) -> Any:
    """Return the form that is hashed. Any change to it makes all recordings stale."""
    match part:
        case Seed(value, sample_kind, state):
            return [value, sample_kind] if state is None else state
        case Literal(value):
            return float(value) if type(value) is int else value
        case Range(first, last):
            return ["range", first, last]
        case Field(name):
            return name
        case Index(items) | Items(items):
            return ["list", *map(_form, items)]
        case Entries(entries):
            return ["mapping", *([key, _form(entry)] for key, entry in entries.items())]
        case Reference(root, path):
            return ["reference", root, *map(_form, path)]
        case Call(method, args, path):
            arguments = {name: _form(argument) for name, argument in args.items()}
            return ["call", method.package, method.name, arguments, *map(_form, path)]
        case Function(parameters, body):
            return ["function", parameters, _form(body)]
    return None


def _content(value: Any, precision: str) -> Any:
    entries = list(value.values()) if isinstance(value, dict) else value
    if isinstance(entries, list) and entries and all(isinstance(each, Dist) for each in entries):
        names = list(value) if isinstance(value, dict) else None
        return ["matrices", names, [_content(each, precision) for each in entries]]
    if isinstance(value, Dist):
        return ["distances", value.labels, _column(pd.Series(value.values), precision)]
    frame = pd.DataFrame(value)
    columns = [[name, _column(column, precision)] for name, column in frame.items()]
    return [np.ndim(value), frame.index.tolist(), columns]


def _column(column: pd.Series, precision: str) -> Any:
    if is_numeric(column.dtype):
        values = column.to_numpy(dtype=float, na_value=np.nan)
        values = np.where(np.isnan(values), np.nan, values)  # NaN has many bit patterns.
        return [
            column.dtype.kind == "b",
            hashlib.sha256(values.astype(precision).tobytes()).hexdigest(),
        ]
    is_factor = isinstance(column.dtype, pd.CategoricalDtype)
    levels = column.cat.categories.tolist() if is_factor else None
    return [levels, [None if pd.isna(entry) else entry for entry in column.tolist()]]
