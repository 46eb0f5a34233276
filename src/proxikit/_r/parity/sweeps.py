"""What a spec really runs: itself, or each combination of its sweep."""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from proxikit.spec._data import load_input
from proxikit.spec._model import Spec
from proxikit.spec._sweep import with_settings


class Combination(NamedTuple):
    #: What follows the names of its steps in a table or a recording: `[2]`, or nothing.
    mark: str
    spec: Spec
    data: dict[str, Any]


def combinations(spec: Spec, *, as_written: bool = False) -> list[Combination]:
    """Return them in the order of `proxikit run`. Equal data entries are read once."""
    read: dict[tuple[str, str], Any] = {}

    def data(each: Spec) -> Iterator[tuple[str, Any]]:
        for name, keys in each.data.items():
            if (key := (name, repr(keys))) not in read:
                read[key] = load_input(each, name).value
            yield name, read[key]

    if as_written or not spec.sweep:
        return [Combination("", spec, dict(data(spec)))]
    swept = (
        with_settings(spec, dict(zip(spec.sweep, values, strict=True)))
        for values in product(*spec.sweep.values())
    )
    return [Combination(f"[{n}]", each, dict(data(each))) for n, each in enumerate(swept, 1)]
