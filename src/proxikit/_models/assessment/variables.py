"""A table of any kinds of column as one array of numbers, and back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, labels_of
from proxikit._base.typing import Bools, Floats, Ints
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame
from proxikit._data.table import Table, require_finite
from proxikit._data.vectors import as_vector, factor, has_background, with_background


@dataclass(frozen=True)
class Variables:
    frame: pd.DataFrame
    #: (N, P) numbers, and codes from 0 for categories. NaN where missing.
    values: Floats
    #: The categories behind the codes, by column.
    levels: dict[int, list[Any]]

    @property
    def rows(self) -> Labels:
        return labels_of(self.frame.index)

    @property
    def categorical(self) -> Bools:
        return np.isin(np.arange(self.values.shape[1]), list(self.levels))

    @property
    def nominal(self) -> Bools:
        """The columns whose categories have no order of their own."""
        ordered = np.array([bool(getattr(kind, "ordered", False)) for kind in self.frame.dtypes])
        return self.categorical & ~ordered

    def take(self, rows: Ints) -> "Variables":
        return Variables(self.frame.iloc[rows], self.values[rows], self.levels)

    def with_values(self, values: Floats) -> pd.DataFrame:
        """Return a frame with this table's columns and types, but these values."""
        if not self.levels:
            return pd.DataFrame(values, columns=self.frame.columns, copy=False)
        columns: dict[int, Any] = dict(enumerate(values.T))
        for column, levels in self.levels.items():
            codes, kind = np.nan_to_num(values[:, column], nan=-1), self.frame.dtypes.iloc[column]
            categories = pd.Categorical.from_codes(codes.astype(int), levels)
            columns[column] = pd.Series(categories).astype(kind)
        return pd.DataFrame(columns).set_axis(self.frame.columns, axis=1)


def read_variables(x: Any, name: str) -> Variables:
    """Check a table. Texts, categoricals and truth values are categories."""
    if isinstance(x, Dist):
        raise ProxikitError(f"{name} must be a table of objects by variables, not their distances.")
    frame = as_frame(x, name).infer_objects()
    numeric = np.array([kind.kind in "iuf" for kind in frame.dtypes])
    values, levels = np.empty(frame.shape), {}
    values[:, numeric] = frame.iloc[:, numeric].to_numpy(dtype=float, na_value=np.nan)
    for column in np.flatnonzero(~numeric).tolist():
        codes, levels[column] = factor(as_vector(frame.iloc[:, column], f"Each column of {name}"))
        values[:, column] = np.where(codes < 0, np.nan, codes)
    labelled_values = Table(values, labels_of(frame.index), labels_of(frame.columns))
    require_finite(labelled_values, name, missing=True)
    return Variables(frame, values, levels)


def read_groups(groups: Any, name: str, objects: Labels, size: int) -> tuple[Ints, list[Any]]:
    """Read a group per object: codes from 1 with 0 for none, and the groups.

    A missing value is no group, and so is the 0 of our own results.
    """
    vector = as_vector(aligned(groups, name, objects), name)
    if len(vector) != size:
        raise ProxikitError(f"{name} has {len(vector)} values, but there are {size} objects.")
    if vector.dtype.kind in "iuf":
        if (vector < 0).any():
            raise ProxikitError(
                f"{name} has a negative number. If -1 is no group, make it a missing value. If it "
                "is a group, add 1."
            )
        if has_background(vector) or not vector.any():
            vector = vector.where(vector != 0)
        vector = vector.convert_dtypes()
    codes, levels = factor(vector)
    used = np.unique(codes[codes >= 0])
    return np.where(codes < 0, 0, np.searchsorted(used, codes) + 1), [levels[at] for at in used]


def group_values(codes: Ints, names: list[Any]) -> np.ndarray:
    """Undo `read_groups`. No group is 0, or -1 if 0 is the name of one."""
    none = -1 if 0 in names else 0
    if not all(isinstance(name, int) for name in names):
        return np.array([none, *names], dtype=object)[codes]
    values = np.array([none, *names], dtype=np.int64)[codes]
    return values if none else with_background(values)
