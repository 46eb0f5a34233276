"""Some of the objects or variables: by number, by label, or by a mask that may have labels."""

import numpy as np
import pandas as pd

from proxikit._base.checks import positions
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Selection
from proxikit._base.labels import Labels, place
from proxikit._base.typing import Ints
from proxikit._data.alignment import aligned
from proxikit._data.containers import native


def selected(value: Selection, name: str, size: int, labels: Labels = None) -> Ints:
    """Return the 0-based positions of a selection. A labelled mask is paired by label."""
    value = native(value)
    if isinstance(value, pd.DataFrame) and value.shape[1] == 1:
        value = value.iloc[:, 0]
    if isinstance(value, pd.Series) and pd.api.types.infer_dtype(value) == "boolean":
        value = aligned(value, name, labels)
    return positions(value, name, size, labels)


def some_selected(value: Selection, name: str, size: int, labels: Labels = None) -> Ints:
    """Read a selection that must not be empty."""
    found = selected(value, name, size, labels)
    if not found.size:
        raise ProxikitError(f"{name} is empty. Give at least one number or name.")
    return found


def selected_medoids(value: Selection, name: str, size: int, labels: Labels) -> Ints:
    """Read a selection in which no object may occur twice."""
    objects = selected(value, name, size, labels)
    if (counts := np.bincount(objects, minlength=1)).max() > 1:
        repeated = place(labels, int(counts.argmax()))
        raise ProxikitError(f"{name} lists object {repeated} twice. Medoids must be distinct.")
    return objects
