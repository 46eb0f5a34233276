"""Which columns of its tables a spec uses. The others may be private, and stay out of results."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from proxikit._base.errors import ProxikitError, listing, warn
from proxikit.io._options import as_list
from proxikit.spec._classes import is_personal
from proxikit.spec._evaluate import evaluate
from proxikit.spec._expressions import (
    Call,
    Entries,
    Expression,
    Field,
    Index,
    Items,
    Literal,
    Reference,
    references,
    walk,
)
from proxikit.spec._model import Spec
from proxikit.spec._rows import column_names

_CALLS_ON_CLASSES = {"assess.agreement", "stats.table"}
_ARGUMENTS_OF_CLASSES = {"groups", "cluster", "clustering", "clus", "clust", "idcluster"}
_ARGUMENTS_OF_CLASSES |= {"col", "col_p", "colobj", "pch"}


def used_columns(spec: Spec, name: str, table: pd.DataFrame) -> set[str] | None:
    """Name the columns of a data entry that the analysis takes, or None if it takes it whole."""
    uses = [use for part in _of_analysis(spec) for use in references(part) if use.root == name]
    for key, part in spec.findings.items():
        # These two take a table for its rows, and only such columns as they name.
        uses += [
            use
            for use in references(part)
            if use.root == name and (key not in ("objects", "sheet") or _taken(use, table))
        ]
    taken = [_taken(use, table) for use in uses]
    if None in taken or not (uses or name in _roots(spec.findings.get("sheet"))):
        return None
    return {column for columns in taken for column in columns or ()} | _listed(spec, [name])


def needs_in_place(spec: Spec, name: str, column: str) -> bool:
    """Tell whether the spec names this column of a data entry, or takes any by its position."""
    parts = (*_of_analysis(spec), *spec.findings.values())
    uses = (use for part in parts for use in references(part) if use.root == name)
    for pick in filter(None, (next(filter(_picks_columns, use.path), None) for use in uses)):
        choice = Literal(pick.name) if isinstance(pick, Field) else pick.axes[-1]
        for term in walk(choice) if choice else ():
            is_name = isinstance(term, Literal) and isinstance(term.value, str)
            if not (isinstance(term, Items) or (is_name and term != Literal(column))):
                return True
    return False


def sheet_to_repeat(spec: Spec, sheet: Any, values: Mapping[str, Any]) -> Any:
    """Cut the `sheet` of `findings` down to its classes, and the columns that the spec names."""
    written = spec.findings["sheet"]
    if not isinstance(sheet, pd.DataFrame):
        return sheet
    if isinstance(written, Reference) and any(map(_picks_columns, written.path)):
        return sheet
    sheet = sheet.set_axis(column_names(sheet), axis=1)
    asked = _listed(spec, _roots(written)) | _all_taken([written], values)
    classes = _all_taken(_classes(spec), values) - asked
    # The starters of version 0.1 took any column with few values for classes.
    personal = [
        name for name, cells in sheet.items() if name in classes and is_personal(name, cells)
    ]
    if personal:
        warn(
            f"objects.csv is without {listing(personal)} of the sheet, which may be personal. The "
            "report still shows what the steps make of that: delete those steps and plots, or "
            "confirm it by listing the sheet's `columns`."
        )
    return sheet.loc[:, sheet.columns.isin(asked | classes.difference(personal))]


def _all_taken(parts: Iterable[Expression], values: Mapping[str, Any]) -> set[str]:
    uses = [use for part in parts for use in references(part)]
    tables = [(use, values[use.root]) for use in uses if use.root in values]
    taken = (_taken(use, table) for use, table in tables if isinstance(table, pd.DataFrame))
    return {column for columns in taken for column in columns or ()}


def _roots(expression: Expression | None) -> set[str]:
    return {use.root for use in references(expression)} if expression else set()


def _listed(spec: Spec, names: Iterable[str]) -> set[str]:
    """Return the columns that data entries list by name."""
    entries = (spec.data[name].columns for name in names if name in spec.data)
    return {column for listed in entries for column in as_list(listed) if isinstance(column, str)}


def _of_steps(spec: Spec) -> Iterator[Expression]:
    for step in spec.steps.values():
        yield step.call
        yield from step.plots


def _of_analysis(spec: Spec) -> Iterator[Expression]:
    yield from _of_steps(spec)
    for entry in spec.expect:
        yield from (entry.value, *entry.tests.values())


def _classes(spec: Spec) -> Iterator[Expression]:
    """Yield the arguments that sort the objects into classes."""
    for whole in (*_of_steps(spec), *spec.findings.values(), *(e.value for e in spec.expect)):
        for part in walk(whole):
            if isinstance(part, Call) and str(part.method) in _CALLS_ON_CLASSES:
                yield part
            elif isinstance(part, Call | Entries):
                arguments = part.args if isinstance(part, Call) else part.entries
                yield from (arguments[name] for name in _ARGUMENTS_OF_CLASSES & set(arguments))


def _picks_columns(part: Field | Index) -> bool:
    return isinstance(part, Field) or part.axes[-1] is not None


def _taken(use: Reference, table: pd.DataFrame) -> list[str] | None:
    """Name the columns that a reference takes, or None if that is all, or is not known yet."""
    if (part := next(filter(_picks_columns, use.path), None)) is None:
        return None
    choice = part if isinstance(part, Field) else Index((None, part.axes[-1]))
    probe = Reference(use.root, (choice,))
    if len(list(references(probe))) > 1:
        return None
    names = pd.DataFrame([column_names(table)], columns=table.columns, dtype=object)
    try:
        return evaluate(probe, {use.root: names}).to_numpy().ravel().tolist()
    except (ProxikitError, AttributeError):  # Its own step will say what is wrong.
        return None
