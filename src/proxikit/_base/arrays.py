"""The form of array that kernels take."""

from typing import Any

import numpy as np

from proxikit._base.typing import Floats


def kernel_ready(values: Any) -> Floats:
    """Return C-contiguous float64 values in the one array type that kernels are compiled for."""
    array = np.ascontiguousarray(values, dtype=float)
    if not array.flags.writeable:  # Numba would compile everything again for read-only arrays.
        try:
            array = array.view()
            array.flags.writeable = True
        except ValueError:
            return array.copy()
    return array
