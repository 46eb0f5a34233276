"""A group for each object, or none, as codes and back."""

from typing import Any

import numpy as np

from proxikit._arguments.vectors import one_per_object
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._data.vectors import factor, has_background, with_background


def read_groups(groups: Any, name: str, objects: Labels, size: int) -> tuple[Ints, list[Any]]:
    """Read a group per object: codes from 1 with 0 for none, and the groups.

    A missing value is no group, and so is the 0 of our own results.
    """
    vector = one_per_object(aligned(groups, name, objects), name, size)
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
