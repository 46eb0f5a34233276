"""Load a spec's data entries."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from proxikit import datasets
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings
from proxikit._base.files import file_hash
from proxikit._base.labels import label_index, labels_of
from proxikit._base.pairing import lacking
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import number_columns
from proxikit.datasets._fetch import local_file
from proxikit.io._formats.plink import label_file
from proxikit.io._reading import describe, read, shape_table
from proxikit.spec._capture import collected_warnings
from proxikit.spec._columns import needs_in_place, used_columns
from proxikit.spec._evaluate import evaluate, failures_at
from proxikit.spec._expressions import Expression, Field, Reference, references
from proxikit.spec._format import FILE_KEYS, SHAPE_KEYS, DataKeys, validated
from proxikit.spec._model import Spec
from proxikit.spec._rows import column_names, matching_rows
from proxikit.spec._select import take_index
from proxikit.spec._yaml import Document, Where


@dataclass(frozen=True, eq=False)
class Input:
    """A loaded data entry."""

    #: A frame, a `Dist`, a list or mapping of `Dist`s or a vector or array.
    value: Any
    #: Such as "file mice.csv" or "data set iris".
    origin: str
    #: Of the file's bytes, or else of the values as the spec or the data set gives them.
    sha256: str
    #: How it was read: rows, columns, types, missing values and the like.
    reading: dict[str, Any]
    warnings: tuple[str, ...] = ()
    #: The keys that were applied, if they are not the spec's own.
    keys: DataKeys | None = None


def data_path(spec: Spec, written: str) -> Path:
    return spec.path.parent / Path(written).expanduser()


def written_paths(spec: Spec) -> list[str]:
    """Return the paths that a spec names, in any combination of its sweep."""
    written = [keys.path for keys in spec.data.values() if keys.path is not None]
    for name in spec.data:
        written += map(str, spec.sweep.get(f"{name}.path", []))
    seeds = [spec.seed, *(step.seed for step in spec.steps.values())]
    written += [seed.file for seed in seeds if seed and seed.file]
    return list(dict.fromkeys(written))


def input_files(spec: Spec) -> list[Path]:
    """Return the files that a spec reads, with those that the reader takes along."""
    files = [data_path(spec, path) for path in written_paths(spec)]
    return files + [beside for file in files for beside in _companions(file) if beside.is_file()]


def files_read(spec: Spec) -> list[Path]:
    """Return all that a run reads, and no command may replace: also the spec and its data sets."""
    sets = [keys.dataset for keys in spec.data.values()]
    sets += [value for name in spec.data for value in spec.sweep.get(f"{name}.dataset", [])]
    entries = [datasets.info(name) for name in datasets.names() if name in sets]
    return [spec.path, *input_files(spec), *(local_file(e) for e in entries if e.file)]


def _companions(file: Path) -> list[Path]:
    """Name the files of labels that the reader takes along: PLINK's, and SAS's."""
    if ".sas7bdat" in file.name:
        return [file.with_name(f"{stem}.sas7bcat") for stem in (file.name.split(".")[0], "formats")]
    return [beside] if (beside := label_file(file, b"0")) else []


def load_inputs(spec: Spec, *, download: bool = True) -> dict[str, Input]:
    """Load the data, and check the references to it. Without `download`, skip the data sets."""
    inputs = {}
    for name, keys in spec.data.items():
        if download or keys.dataset is None:
            inputs[name] = load_input(spec, name)
        else:
            with spec.document.at(("data", name, "dataset")):
                datasets.info(keys.dataset)
    values = {name: entry.value for name, entry in inputs.items()}
    for name, step in spec.steps.items():
        _check_references(spec, ("steps", name), step.call, values)
    for position, expectation in enumerate(spec.expect):
        for part in (expectation.value, *expectation.tests.values()):
            _check_references(spec, ("expect", position), part, values)
    for key, part in spec.findings.items():
        _check_references(spec, ("findings", key), part, values)
    return inputs


def _check_references(spec: Spec, where: Where, part: Expression, data: Mapping[str, Any]) -> None:
    for reference in references(part):
        if reference.root in data:
            known = all(inner.root in data for inner in references(reference))
            fields = tuple(step for step in reference.path[:1] if isinstance(step, Field))
            with failures_at(spec, where, "bad reference"):
                evaluate(reference if known else Reference(reference.root, fields), data)


def load_input(spec: Spec, name: str) -> Input:
    keys = spec.data[name]
    with failures_at(spec, ("data", name), f"data {name!r}"), collected_warnings() as messages:
        entry = _load_entry(keys, spec.path.parent)
    # As labels, identifiers would shift the columns of `$x[, 2:4]`.
    if (column := entry.reading.get("identifier")) and needs_in_place(spec, name, column):
        keys = keys.model_copy(update={"types": _with_type(keys.types, column, "text")})
        with failures_at(spec, ("data", name), f"data {name!r}"), collected_warnings() as messages:
            entry = replace(_load_entry(keys, spec.path.parent), keys=keys)
    entry = replace(entry, warnings=tuple(messages))
    used = used_columns(spec, name, entry.value) if isinstance(entry.value, pd.DataFrame) else None
    return entry if used is None else _about_columns(entry, used)


def with_identifiers_as_data(spec: Spec, name: str) -> Any:
    """Read a data entry with its numeric identifiers as numbers, as older recordings hashed it."""
    keys = spec.data[name]
    with held_warnings():
        for column in _load_entry(keys, spec.path.parent).reading.get("not data", ()):
            keys = keys.model_copy(update={"types": _with_type(keys.types, column, "numeric")})
        return _load_entry(keys, spec.path.parent).value


def _with_type(types: Any, column: str, wanted: str) -> dict[Any, Any]:
    return {**(types or {}), column: wanted}


def _about_columns(entry: Input, used: set[str]) -> Input:
    """Keep the other columns out of the account of the reading, whose warnings quote cells."""
    columns = column_names(entry.value)

    def matters(message: str) -> bool:
        named = {column for column in columns if repr(column) in message}
        return not named or not named.isdisjoint(used)

    reading = dict(entry.reading)
    reading["types"] = {name: kind for name, kind in reading["types"].items() if name in used}
    if "notes" in reading:
        reading["notes"] = list(filter(matters, reading["notes"]))
    return replace(entry, reading=reading, warnings=tuple(filter(matters, entry.warnings)))


def load_data(**keys: Any) -> Any:
    """Return what a spec's data entry with these keys holds.

    Parameters
    ----------
    **keys
        One of `path`, `dataset` and `values`, with any other keys of a data entry.

    Returns
    -------
    DataFrame, Series, Dist or ndarray

    See Also
    --------
    proxikit.io.read_table, proxikit.datasets.load : The same for a plain file or data set.

    Examples
    --------
    >>> from proxikit import spec
    >>> spec.load_data(dataset="iris", columns="1:2", where={"Sepal.Length": {"above": 7.7}})
         Sepal.Length  Sepal.Width
    132           7.9          3.8
    """
    if isinstance(keys.get("path"), os.PathLike):
        keys["path"] = os.fspath(keys["path"])
    return _load_entry(validated(Document("load_data", keys), DataKeys), Path()).value


def reading_options(keys: DataKeys) -> dict[str, Any]:
    """Return the keys that are arguments of the reader."""
    given = (key for key in (*FILE_KEYS, *SHAPE_KEYS) if key in keys.model_fields_set)
    return {key: getattr(keys, key) for key in given}


def _load_entry(keys: DataKeys, folder: Path) -> Input:
    entry = _load_all_rows(keys, folder, reading_options(keys))
    entry = _with_matching_rows(entry, keys, folder) if keys.where else entry
    entry = _with_empty_rows(entry, keys.empty_rows) if keys.empty_rows else entry
    if keys.kind in ("vector", "matrix"):
        return replace(entry, value=_vector_or_matrix(entry.value, keys.kind))
    return entry


def _vector_or_matrix(table: Any, kind: str) -> Any:
    """As in results, what has no labels and no levels is a bare array."""
    table = as_frame(table, f"a {kind}")
    unlabelled = labels_of(table.index) is None
    if kind == "matrix":
        return table.to_numpy() if unlabelled and labels_of(table.columns) is None else table
    if table.shape[1] != 1:
        raise ProxikitError(
            f"a vector is one column, not {table.shape[1]}. Choose it by `columns`."
        )
    column = table.iloc[:, 0].rename(None)
    is_factor = isinstance(column.dtype, pd.CategoricalDtype)
    return column.to_numpy() if unlabelled and not is_factor else column


def _with_matching_rows(entry: Input, keys: DataKeys, folder: Path) -> Input:
    if not isinstance(table := entry.value, pd.DataFrame):
        raise ProxikitError("'where' applies only to a table.")
    where = keys.where or {}
    if not where.keys() <= set(column_names(table)):  # `columns` may have dropped them.
        options = reading_options(keys) | {"columns": None, "exclude": None}
        if not isinstance(keys.types, Mapping):  # One type for all is meant for those that stay.
            options["types"] = None
        with held_warnings():
            whole = _load_all_rows(keys, folder, options)
            if column := whole.reading.get("identifier"):
                options["types"] = _with_type(options.get("types"), column, "numeric")
                whole = _load_all_rows(keys, folder, options)
        table = aligned(whole.value, "`where`", labels_of(entry.value.index))
    value = take_index(entry.value, [matching_rows(table, where), None])
    reading = entry.reading | describe(value) | {"rows before where": len(entry.value)}
    return replace(entry, value=value, reading=reading)


def _with_empty_rows(entry: Input, wanted: list[str | int]) -> Input:
    table = entry.value
    if not isinstance(table, pd.DataFrame) or (labels := labels_of(table.index)) is None:
        raise ProxikitError("'empty_rows' applies only to a table whose rows have labels.")
    every = label_index([*labels, *lacking(labels, wanted)])
    value = table.reset_index(drop=True).reindex(range(len(every))).set_axis(every)
    return replace(entry, value=value, reading=entry.reading | describe(value))


def _load_all_rows(keys: DataKeys, folder: Path, options: dict[str, Any]) -> Input:
    if keys.path is not None:
        path = folder / Path(keys.path).expanduser()
        value, reading = read(path, "distances" if keys.kind == "distances" else "table", **options)
        return Input(value, f"file {keys.path}", file_hash(path), reading)
    if keys.dataset is not None:
        given, origin = datasets.load(keys.dataset), f"data set {keys.dataset}"
    else:
        given, origin = _inline(keys.values), "values in the spec"
    value = _shaped(given, keys, options)
    reading = describe(pd.DataFrame(value) if isinstance(value, np.ndarray) else value)
    return Input(value, origin, _value_hash(given), reading)


def _inline(values: Any) -> pd.DataFrame | np.ndarray:
    if not isinstance(values, list | dict):
        raise ProxikitError("values must be a vector, a list of rows or a mapping of columns.")
    if isinstance(values, dict):
        if len({len(c) if isinstance(c, list) else -1 for c in values.values()}) > 1:
            raise ProxikitError("the columns of values must be lists of one length.")
    elif not any(isinstance(entry, list | dict) for entry in values):
        return as_frame(values, "values")[0].to_numpy()
    return as_frame(values, "values")


def _shaped(value: Any, keys: DataKeys, options: dict[str, Any]) -> Any:
    if options:
        if not isinstance(value, pd.DataFrame):
            raise ProxikitError(f"{next(iter(options))!r} applies only to a table.")
        if isinstance(labels := options.get("row_names"), list):
            if len(set(map(str, labels))) != len(labels) or len(labels) != len(value):
                raise ProxikitError(f"row_names must be {len(value)} distinct labels.")
            value = value.set_axis([str(label) for label in options.pop("row_names")])
        value = shape_table(value, **options)
    if keys.kind != "distances" or isinstance(value, list | dict):  # These hold `Dist`s already.
        return value
    return check_dist(value, "the matrix", missing=True)


def _value_hash(value: Any) -> str:
    """Hash content in a form that no library's version changes."""
    if isinstance(value, list | dict):
        matrices = value.items() if isinstance(value, dict) else enumerate(value)
        hashes = [(name, _value_hash(matrix)) for name, matrix in matrices]
        return hashlib.sha256(repr(hashes).encode()).hexdigest()
    frame = value.to_frame() if isinstance(value, Dist) else pd.DataFrame(value)
    digest = hashlib.sha256(repr([frame.index.tolist(), frame.columns.tolist()]).encode())
    if number_columns(frame).all():
        # Single precision: a generated set may differ in its last digit between platforms.
        digest.update(np.nan_to_num(frame.to_numpy(dtype="<f4"), nan=np.inf).tobytes())
    else:
        digest.update(repr(frame.to_numpy(dtype=object, na_value=None).tolist()).encode())
    return digest.hexdigest()
