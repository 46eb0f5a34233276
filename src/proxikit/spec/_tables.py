"""Take a step's result apart into the tables of its folder and the scalars of a sweep."""

import dataclasses
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.labels import label_index, labels_of
from proxikit._base.result import public_fields
from proxikit.io import write_table
from proxikit.spec._select import follow_fields

_SCALARS = (str, int, float, np.number, np.bool_)
_MOST_NAMED_SCALARS = 20
_MOST_OBJECTS_WHEN_COMPACT = 200


def parts_of_result(
    value: Any, name: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield each scalar, vector and table in a result, with the fields that lead to it."""
    if isinstance(value, list | tuple | range) and _all_scalars(value):
        value = pd.Series(list(value))
    elif isinstance(value, Mapping) and _all_scalars(value.values()):
        value = pd.Series(list(value.values()), index=label_index(value), dtype=object)
    elif isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, (*_SCALARS, Dist, pd.Series, pd.DataFrame)) or (
        isinstance(value, np.ndarray) and value.ndim <= 2
    ):
        yield name, value
        return
    inner: Mapping[Any, Any] = {}
    if dataclasses.is_dataclass(value):
        inner = public_fields(value)
    elif isinstance(value, Mapping):
        inner = value
    elif isinstance(value, list | tuple | np.ndarray):
        inner = dict(enumerate(value, start=1))
    for key, part in inner.items():
        yield from parts_of_result(part, (*name, str(key)))


def _all_scalars(values: Any) -> bool:
    return all(value is None or isinstance(value, _SCALARS) for value in values)


def write_tables(
    value: Any, folder: Path, save: bool | str | list[str]
) -> tuple[list[str], list[str]]:
    """Write a CSV file for each part of a result that is to be saved.

    Return the files' names, and those of the parts that were left out for their size.
    """
    if isinstance(save, list):
        parts = [part for field in save for part in parts_of_result(*follow_fields(value, field))]
    else:
        parts = list(parts_of_result(value)) if save else []
    large = _large_pairwise(dict(parts)) if save == "compact" else []
    written: dict[str, str] = {}
    for name, part in parts:
        if name in large:
            continue
        # Keys can be users' labels: keep them from being paths, or equal but for their case.
        stem = base = ".".join(re.sub(r"[^\w-]+", "_", key)[:40] for key in name)[:60] or "value"
        copies = 1
        while stem.lower() in written:
            stem = f"{base}-{(copies := copies + 1)}"
        written[stem.lower()] = f"{stem}.csv"
        write_table(_as_table(part, name[-1] if name else "value"), folder / f"{stem}.csv")
    return list(written.values()), [".".join(name) or "value" for name in large]


def _large_pairwise(parts: Mapping[tuple[str, ...], Any]) -> list[tuple[str, ...]]:
    """Name the large matrices with an entry per pair, and the lists of the same pairs."""
    sizes = {name: len(part) for name, part in parts.items() if _is_large_matrix_of_pairs(part)}
    pairs = {size * (size - 1) // 2 for size in sizes.values()}
    return [
        name
        for name, part in parts.items()
        if name in sizes or (not isinstance(part, _SCALARS) and len(part) in pairs)
    ]


def _is_large_matrix_of_pairs(part: Any) -> bool:
    if isinstance(part, _SCALARS) or len(part) <= _MOST_OBJECTS_WHEN_COMPACT:
        return False
    if isinstance(part, Dist) or part.shape != (len(part), len(part)):
        return isinstance(part, Dist)
    matrix = np.asarray(part)
    # A table with as many variables as objects is square too, but not symmetric.
    return matrix.dtype.kind in "biuf" and np.allclose(matrix[0], matrix[:, 0], equal_nan=True)


def _as_table(part: Any, name: str) -> pd.DataFrame | Dist:
    if isinstance(part, Dist | pd.DataFrame):
        return part
    if isinstance(part, pd.Series):
        return part.to_frame(name)
    return pd.DataFrame(part) if np.ndim(part) == 2 else pd.DataFrame({name: np.atleast_1d(part)})


def scalars(value: Any, step: str) -> dict[str, Any]:
    """Return a result's single values and short named vectors, keyed as `step.field`."""
    found = {}
    for name, part in parts_of_result(value, (step,)):
        if isinstance(part, _SCALARS):
            found[".".join(name)] = part
        elif isinstance(part, pd.Series) and len(part) <= _MOST_NAMED_SCALARS:
            labels = labels_of(part.index) or ()
            found |= {".".join((*name, str(k))): v for k, v in zip(labels, part, strict=False)}
    return {name: v.item() if isinstance(v, np.generic) else v for name, v in found.items()}
