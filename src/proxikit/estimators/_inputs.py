"""Read `X` and `random_state` as scikit-learn's conventions demand."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import validate_data

from proxikit._base.checks import integer
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._data.containers import as_frame, dense, native
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.table import number_columns, read_table

_LARGEST_SEED = 2**32 - 1


def own_stream(random_state: Any) -> RandomStream:
    """Return a fresh stream. For a number, it is the one that R has after `set.seed`."""
    if isinstance(random_state, np.random.Generator):
        random_state = random_state.integers(_LARGEST_SEED)
    elif random_state is None or isinstance(random_state, np.random.RandomState):
        random_state = check_random_state(random_state).randint(_LARGEST_SEED, dtype=np.uint32)
    return RandomStream(integer(random_state, "random_state", at_least=0, at_most=_LARGEST_SEED))


def validated(
    estimator: BaseEstimator, X: Any, *, reset: bool = True, missing: bool = False, **least: int
) -> pd.DataFrame | np.ndarray:
    """Return a table as a frame or an array, and record or check the names of its columns.

    `least` is scikit-learn's `ensure_min_samples` and `ensure_min_features`, for arrays. The
    methods check the size and the cells of a frame themselves, and can name what is wrong.
    """
    remedy = 'set metric="precomputed"' if hasattr(estimator, "metric") else "pass the data instead"
    if isinstance(X := dense(native(X)), Dist):
        raise ProxikitError(f"X holds distances, but a table of data is expected: {remedy}.")
    if isinstance(X, pd.DataFrame) or _holds_text(X):
        frame = validate_data(estimator, as_frame(X, "X"), reset=reset, skip_check_array=True)
        X = X if isinstance(X, np.ndarray) else frame
        all_numbers = bool(number_columns(frame).all())
    else:
        finite, all_numbers = "allow-nan" if missing else True, True
        # Truth values stay what they are, since Gower's distance treats them differently.
        types = [np.float64, np.bool_]
        X = validate_data(estimator, X, reset=reset, dtype=types, ensure_all_finite=finite, **least)
    is_square = all_numbers and X.shape[0] == X.shape[1]
    if reset and is_square and getattr(estimator, "metric", None) is None:
        remedies = [remedy, 'set metric="euclidean"'] if hasattr(estimator, "metric") else [remedy]
        refuse_distances(read_table(X, "X"), "X", *remedies)
    return X


def _holds_text(X: Any) -> bool:
    cells = np.asarray(X, dtype=object) if isinstance(X, list | tuple) else X
    if not (isinstance(cells, np.ndarray) and cells.ndim == 2 and cells.dtype.kind in "OU"):
        return False
    return any(isinstance(cell, str) for cell in cells.flat)


class TableEstimator(BaseEstimator):
    """An estimator that reads `X` through `validated`."""

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def cluster_count(n_clusters: Any, size: int) -> int:
    """Check the number of clusters against the number of objects."""
    count = integer(n_clusters, "n_clusters", at_least=1)
    if count > size:
        raise ProxikitError(f"n_clusters is {count}, but n_samples={size}. Ask for fewer clusters.")
    return count
