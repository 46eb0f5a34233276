"""Starter specs for `proxikit new`, from `templates/<name>.yaml.j2`.

A template sees:

- `name`, the file's name, `path`, as the spec is to write it, and `keys`, for reading it;
- `sheet`, the `Sheet` of `--labels` or None, and `known_place`, the 0-based column that it names;
- `distances`, whether the file holds a distance matrix rather than a table;
- `rows`, the number of objects, `distinct`, that of different rows, and `missing`, that of
  missing values;
- a table's column names by role: `numeric`, `binary` (two values, not numbers), `categorical`,
  and, overlapping with these, `constant`, `infinite` and `incomplete` (with missing values);
- `keys`, the reading keys that every data entry of the file must repeat;
- `data`, the frame or `Dist` itself;
- the filter `yaml`, through which all of the user's text must go, `refuse(message)`,
  `distinct_rows(frame)`, `keys_for_columns(keys, names)` and `warn_of_classes(column)`.
"""

import json
import re
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import jinja2
import numpy as np

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, held_warnings, suggestion, warn
from proxikit._base.labels import label_texts, labels_of
from proxikit._base.typing import Floats
from proxikit._cli._reading_keys import keys_for_columns, naming_the_option, parsed_keys
from proxikit._cli._sheet import find_sheet
from proxikit._data.table import number_columns
from proxikit.io._options import as_list
from proxikit.io._reading import looks_like_distances, read
from proxikit.io._suspects import identifier_column
from proxikit.spec._format import FILE_KEYS
from proxikit.spec._paths import way_to

_SUFFIX = ".yaml.j2"
# JSON allows these in a string, but YAML takes them for line breaks or refuses them.
_UNSAFE_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def _as_yaml(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return _UNSAFE_IN_YAML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _numbers(data: Any) -> Floats:
    return data.iloc[:, number_columns(data)].to_numpy(float, na_value=np.nan)


def _distinct_rows(data: Any) -> int:
    numbers = _numbers(data)
    alike = np.where(np.isnan(numbers), np.nan, numbers + 0.0)  # One NaN, and one zero.
    others = data.iloc[:, ~number_columns(data)]
    codes = [values.factorize()[0] for _, values in others.items()]
    return len({row.tobytes() for row in np.column_stack([alike, *codes])})


def _facts(data: Any) -> dict[str, Any]:
    if isinstance(data, Dist):
        roles = ("numeric", "binary", "categorical", "constant", "infinite", "incomplete")
        distinct = len(np.unique(np.asarray(data), axis=0))
        missing = int(np.isnan(data.values).sum())
        return {"distinct": distinct, "missing": missing} | {role: [] for role in roles}
    labels = labels_of(data.columns)
    names = np.array(
        label_texts(labels, 0) if labels else range(1, data.shape[1] + 1), dtype=object
    )
    numeric = number_columns(data)
    # The numbers are taken as a block: column by column, a wide table would take seconds.
    numbers, gaps = _numbers(data), data.isna().to_numpy(bool).sum(axis=0)
    levels, infinite = np.zeros(len(names), int), np.zeros(len(names), bool)
    levels[~numeric] = data.iloc[:, ~numeric].nunique()
    constant = levels < 2
    constant[numeric] = ~(np.fmin.reduce(numbers) < np.fmax.reduce(numbers))
    infinite[numeric] = np.isinf(numbers).any(axis=0)
    return {
        "distinct": _distinct_rows(data),
        "missing": int(gaps.sum()),
        "numeric": names[numeric].tolist(),
        "binary": names[~numeric & (levels == 2)].tolist(),
        "categorical": names[~numeric & (levels != 2)].tolist(),
        "constant": names[constant].tolist(),
        "infinite": names[infinite].tolist(),
        "incomplete": names[gaps > 0].tolist(),
    }


def _read_table(
    path: Path, keys: dict[str, Any]
) -> tuple[dict[str, Any], tuple[Any, dict[str, Any]]]:
    """Return the reading keys, and what `read` gives. Numeric IDs are named as the labels."""
    with held_warnings() as messages:
        found = read(path, **keys)
    # Positions in `exclude` would no longer count that column.
    by_name = all(isinstance(entry, str) for entry in as_list(keys.get("exclude", [])))
    if by_name and "row_names" not in keys and (name := identifier_column(found[0])) is not None:
        keys = keys | {"row_names": name}
        return keys, read(path, **keys)
    for message in messages:
        warn(message)
    return keys, found


def _warn_of_classes(column: object) -> str:
    warn(
        f"{column!r} is text among many numeric columns, and is not clustered on. To compare "
        f"the groups with it, add --labels {shlex.quote(str(column))}. To cluster on it, take it "
        "out of the spec's `exclude`."
    )
    return ""


def _written_path(path: Path, out: Path | None) -> str:
    return path.absolute().as_posix() if out is None else way_to(path, out.parent)


def starter_spec(
    template: str,
    path: Path,
    *,
    labels: str | None = None,
    classes: Sequence[str] = (),
    transpose: bool = False,
    given: Sequence[str] = (),
    given_for_labels: Sequence[str] = (),
    out: Path | None = None,
) -> str:
    """Return the text of a spec that analyses the file as it is, and is to be saved as `out`.

    Without `out` it may be saved anywhere, so its paths are absolute.
    """
    if classes and labels is None:
        raise ProxikitError("--classes names columns of a sample sheet. Add --labels FILE.")
    path = path.expanduser()
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("proxikit._cli"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["yaml"] = _as_yaml
    files = environment.list_templates(filter_func=lambda file: file.endswith(_SUFFIX))
    names = [file.removesuffix(_SUFFIX) for file in files]
    if template not in names:
        raise ProxikitError(f"there is no template {template!r}. {suggestion(template, names)}")

    def refuse(message: str) -> NoReturn:
        raise ProxikitError(f"{path}: {message}")

    keys = parsed_keys(given, "--read") | ({"transpose": True} if transpose else {})
    transpose = bool(keys.get("transpose"))
    of_file = {key: value for key, value in keys.items() if key in FILE_KEYS}
    distances = looks_like_distances(path, **of_file)
    if distances and transpose:
        refuse("it is a matrix of distances, which has no use for --transpose.")
    with naming_the_option("--read"):
        if distances or transpose:
            data, account = read(path, "distances" if distances else "table", **keys)
        else:
            keys, (data, account) = _read_table(path, keys)
    if "matrices" in account:
        refuse("it holds a list of matrices. Analyse it with smacof.smacofIndDiff, or save one.")
    has_names = distances or "transpose" in keys or account["row_names"] not in (None, False)
    sheet_keys = parsed_keys(given_for_labels, "--read-labels")
    with naming_the_option("--read-labels"):
        sheet = (
            None
            if labels is None
            else find_sheet(labels, [*classes], data, path, keys, has_names, sheet_keys)
        )
    if sheet is not None:
        sheet.path = _written_path(Path(sheet.path), out)
    return environment.get_template(template + _SUFFIX).render(
        name=path.name,
        path=_written_path(path, out),
        sheet=sheet,
        known_place=sheet.place if sheet else None,
        warn_of_classes=_warn_of_classes,
        distances=distances,
        rows=len(data),
        data=data,
        refuse=refuse,
        distinct_rows=_distinct_rows,
        keys=keys,
        keys_for_columns=keys_for_columns,
        **_facts(data),
    )
