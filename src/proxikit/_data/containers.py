"""Whatever holds a user's data, as pandas, NumPy or a `Dist`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError


def as_frame(x: Any, name: str) -> pd.DataFrame:
    """View a frame, array, mapping of columns or nested lists as a frame. Do not modify it."""
    if isinstance(x, pd.DataFrame):
        frame = x
    elif hasattr(x, "to_frame"):  # A Series or a Dist.
        frame = x.to_frame()
    else:
        if isinstance(x, list | tuple):
            widths = {len(row) if isinstance(row, list | tuple | np.ndarray) else -1 for row in x}
            if len(widths) > 1:
                raise ProxikitError(f"The rows of {name} differ in length.")
        try:
            table = x if isinstance(x, list | Mapping | np.ndarray) else np.asarray(x)
            if isinstance(table, np.ndarray) and not table.dtype.isnative:
                table = table.astype(table.dtype.newbyteorder("="))  # pandas 2 cannot index others.
            frame = pd.DataFrame(table, copy=False).infer_objects()
        except (TypeError, ValueError):
            raise ProxikitError(
                f"{name} must be a table with a row per object (a frame, a 2-D array or nested "
                f"lists), but is a {type(x).__name__} that cannot be read as one."
            ) from None
    if frame.size == 0:
        raise ProxikitError(f"{name} is empty: it has shape {frame.shape}.")
    return frame


def is_numeric(dtype: Any) -> bool:
    """Tell whether a column holds real numbers or truth values."""
    return getattr(dtype, "kind", "O") in "biuf"
