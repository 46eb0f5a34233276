"""`Schema`: the columns of a fitted table, in which new rows are then coded."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels, labels_of
from proxikit._base.pairing import lacking
from proxikit._data.alignment import aligned_columns
from proxikit._data.containers import as_frame
from proxikit._data.table import Categories, Table, column_name, read_table


class Schema(NamedTuple):
    """The names, kinds and levels of a table's columns. It holds none of the rows."""

    columns: Labels
    width: int
    categories: Mapping[int, Categories] = {}
    #: The positions of columns that new rows may fill with anything.
    ignored: tuple[int, ...] = ()

    @classmethod
    def of(cls, table: Table, ignored: tuple[int, ...] = ()) -> "Schema":
        return cls(table.columns, table.values.shape[1], table.categories, ignored)

    def encode(self, x: Any, name: str) -> Table:
        """Read new rows. Columns meet by name, and categories get their fitted codes.

        A new level of a nominal column gets a code after those. Any other new level is refused.
        """
        frame = self._fitted_columns(as_frame(x, name), name)
        table = read_table(frame, name, as_categories=self.categories, ignored=self.ignored)
        table.refuse_categories(
            self.categories, name, "The fitted table had numbers", "Convert them"
        )
        values, categories = table.values.copy() if self.categories else table.values, {}
        for at in self.categories.keys() & table.categories.keys():
            where = column_name(table.columns, at, name)
            own, fitted = table.categories[at].levels, self.categories[at]
            categories[at] = _recode(values[:, at], own, fitted, where)
        return replace(table, values=values, categories=categories)

    def _fitted_columns(self, frame: pd.DataFrame, name: str) -> pd.DataFrame:
        own = labels_of(frame.columns)
        if own and self.columns and (absent := lacking(own, self.columns)):
            raise ProxikitError(f"{name} lacks the fitted columns {listing(absent)}. Add them.")
        frame = aligned_columns(frame, name, self.columns)
        if frame.shape[1] != self.width:
            raise ProxikitError(
                f"{name} has {frame.shape[1]} columns, but the fitted table had {self.width}."
            )
        return frame


def _recode(codes: np.ndarray, own: tuple[Any, ...], fitted: Categories, where: str) -> Categories:
    """Turn a column's own codes into the fitted ones, in place. Return what they now stand for."""
    present = ~np.isnan(codes)
    given = codes[present].astype(np.int64)
    used = np.flatnonzero(np.bincount(given))
    known = {level: code for code, level in enumerate(fitted.levels)}
    unseen = [own[code] for code in used if own[code] not in known]
    if unseen and fitted.kind != "nominal":
        raise ProxikitError(
            f"{where} has {listing(unseen)}, but the fitted table had only "
            f"{listing(level for level in known if level is not None)}. Recode them, or make "
            "them missing."
        )
    known |= {level: code for code, level in enumerate(unseen, len(fitted.levels))}
    codes[present] = np.array([known.get(level, np.nan) for level in own])[given]
    return fitted._replace(levels=(*fitted.levels, *unseen))
