"""Read `X` and `random_state` as scikit-learn's conventions demand."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils import check_random_state
from sklearn.utils.validation import validate_data

from proxikit._base.checks import integer
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.random import RandomStream
from proxikit._data.containers import is_numeric
from proxikit._data.dist_checks import refuse_distances

_LARGEST_SEED = 2**32 - 1


def own_stream(random_state: Any) -> RandomStream:
    """Return a fresh stream. For a number, it is the one that R has after `set.seed`."""
    if isinstance(random_state, np.random.Generator):
        random_state = random_state.integers(_LARGEST_SEED)
    elif random_state is None or isinstance(random_state, np.random.RandomState):
        random_state = check_random_state(random_state).randint(_LARGEST_SEED, dtype=np.uint32)
    return RandomStream(integer(random_state, "random_state", at_least=0, at_most=_LARGEST_SEED))


def read_frame(
    estimator: BaseEstimator, X: Any, *, reset: bool = True, missing: bool = False, **least: int
) -> pd.DataFrame:
    """Return `X` as a frame that keeps its columns' types, and record or check their names.

    `least` is scikit-learn's `ensure_min_samples` and `ensure_min_features`, for arrays. The
    methods check the size and the cells of a frame themselves, and can name what is wrong.
    """
    remedy = 'set metric="precomputed"' if hasattr(estimator, "metric") else "pass the data instead"
    if isinstance(X, Dist):
        raise ProxikitError(f"X holds distances, but a table of data is expected: {remedy}.")
    frame = _validated(estimator, X, reset, missing, least)
    square = frame.shape[0] == frame.shape[1] and all(map(is_numeric, frame.dtypes))
    if reset and square and getattr(estimator, "metric", None) is None:
        remedies = [remedy, 'set metric="euclidean"'] if hasattr(estimator, "metric") else [remedy]
        refuse_distances(frame.to_numpy(dtype=float, na_value=np.nan), "X", *remedies)
    return frame


def _validated(
    estimator: BaseEstimator, X: Any, reset: bool, missing: bool, least: dict[str, int]
) -> pd.DataFrame:
    if not isinstance(X, pd.DataFrame) and _holds_text(X):
        X = pd.DataFrame(np.asarray(X, dtype=object)).infer_objects()
    if isinstance(X, pd.DataFrame):
        if X.size == 0:
            raise ProxikitError(f"X is empty: it has shape {X.shape}.")
        return validate_data(estimator, X, reset=reset, skip_check_array=True)
    finite = "allow-nan" if missing else True
    values = validate_data(
        estimator, X, reset=reset, dtype=float, ensure_all_finite=finite, **least
    )
    return pd.DataFrame(values, copy=False)


def _holds_text(X: Any) -> bool:
    cells = np.asarray(X, dtype=object) if isinstance(X, list | tuple) else X
    if not (isinstance(cells, np.ndarray) and cells.ndim == 2 and cells.dtype.kind in "OU"):
        return False
    return any(isinstance(cell, str) for cell in cells.flat)


def cluster_count(n_clusters: Any, size: int) -> int:
    """Check the number of clusters against the number of objects."""
    count = integer(n_clusters, "n_clusters", at_least=1)
    if count > size:
        raise ProxikitError(f"n_clusters is {count}, but n_samples={size}. Ask for fewer clusters.")
    return count
