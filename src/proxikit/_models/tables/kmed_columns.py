"""The numeric, binary and categorical columns of a table, as kmed's `distmix` chooses them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from proxikit._algorithms.mixed_distances import Kind
from proxikit._arguments.selections import selected
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Selection
from proxikit._base.labels import Labels, labels_of, place
from proxikit._base.typing import Ints
from proxikit._data.containers import as_frame, native
from proxikit._data.recipes import kinds_of
from proxikit._data.table import Table, read_table

_ARGUMENTS = ("idnum", "idbin", "idcat")


class ChosenColumns(NamedTuple):
    #: All of its columns. Those that were not chosen are missing throughout.
    table: Table
    #: The positions of those in use, in the order given, and the `Kind` of each.
    positions: Ints
    kinds: Ints


def choose_columns(data: Any, name: str, chosen: Sequence[Selection | None]) -> ChosenColumns:
    """Take each `Kind` from 1-based positions or names, or if none is given from the table."""
    if all(each is None for each in chosen):
        table = read_table(data, name)
        return ChosenColumns(table, np.arange(table.values.shape[1]), kinds_of(table.as_nominal()))
    columns = as_frame(data := native(data), name).columns
    kinds = _given_kinds(chosen, labels_of(columns), len(columns))
    coded = [at for at, kind in kinds.items() if kind != Kind.NUMERIC]
    table = read_table(data, name, as_categories=coded, ignored=set(range(len(columns))) - {*kinds})
    table.refuse_categories(coded, name, "idnum must list numbers", "List them in idcat")
    table = replace(table, categories={at: table.categories[at] for at in coded})
    return ChosenColumns(table, np.array(list(kinds)), np.array(list(kinds.values())))


def _given_kinds(chosen: Sequence[Selection | None], labels: Labels, width: int) -> dict[int, Kind]:
    kinds: dict[int, Kind] = {}
    for kind, argument, value in zip(Kind, _ARGUMENTS, chosen, strict=True):
        for at in () if value is None else selected(value, argument, width, labels).tolist():
            if at in kinds:
                raise ProxikitError(
                    f"{argument} lists column {place(labels, at)}, which is already in "
                    f"{_ARGUMENTS[kinds[at]]}. List each column once."
                )
            kinds[at] = kind
    if not kinds:
        raise ProxikitError("idnum, idbin and idcat list no column. Omit them to use all columns.")
    return kinds
