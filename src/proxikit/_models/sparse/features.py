"""The features of a sparse clustering: their checks, their differences and their weights."""

from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.sparse_weights import feature_differences
from proxikit._algorithms.standardise import root_mean_squares, varies
from proxikit._base.checks import flag, numbers, option
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Vector, label_texts, place
from proxikit._base.typing import Floats
from proxikit._data.table import Table

Dissimilarity: TypeAlias = Literal["squared.distance", "absolute.value"]
_LARGEST = 1e38


def is_squared(dissimilarity: Any) -> bool:
    name = dissimilarity.replace("_", ".") if isinstance(dissimilarity, str) else dissimilarity
    return option(name, "dissimilarity", ("squared.distance", "absolute.value"))[0] == "s"


def differences_of(table: Table, squared: bool, standardize_arrays: Any) -> Floats:
    """Return a row per feature and a column per pair of objects."""
    x = table.values
    if flag(standardize_arrays, "standardize_arrays"):
        if not (varying := varies(x.T)).all():
            row = place(table.rows, int(varying.argmin()))
            raise ProxikitError(f"standardize_arrays cannot scale row {row}, which is constant.")
        centred = x.T - column_means(x.T)
        x = (centred / root_mean_squares(centred)).T
    require_moderate(x)
    differences = feature_differences(x, squared)
    if len(apart := np.flatnonzero(np.isnan(differences[0]))):
        first, second = (place(table.rows, rows[apart[0]]) for rows in np.triu_indices(len(x), 1))
        raise ProxikitError(f"Rows {first} and {second} of x have no feature that both have.")
    if not differences.any():
        raise ProxikitError("All rows of x are equal, so there is nothing to cluster.")
    return differences


def require_moderate(x: Floats) -> None:
    """Refuse values that single precision, or the square of a sum of squares, cannot hold."""
    if (np.abs(x) > _LARGEST).any():
        raise ProxikitError(f"x has values beyond {_LARGEST:g}, which overflow. Rescale it.")


def checked_bounds(given: Any, default: Floats, name: str, fewest: int) -> Floats:
    """Check bounds on the sum of the weights."""
    bounds = default if given is None else numbers(given, name)
    if len(bounds) < fewest or bounds.min() <= 1:
        many = "one" if fewest == 1 else "two"
        raise ProxikitError(f"{name} must be {many} or more numbers, each greater than 1.")
    return bounds


def named_weights(weights: Vector) -> pd.Series:
    """Return the weights by the features' names, or else by their numbers."""
    return pd.Series(
        np.asarray(weights), label_texts(getattr(weights, "index", None), len(weights))
    )


def weights_summary(weights: Vector) -> dict[str, Any]:
    """Return what a printed result says of its weights."""
    named = named_weights(weights)
    return {
        "features with a weight": f"{(named > 0).sum()} of {len(named)}",
        "largest weights": named[named > 0].nlargest(8).round(3),
    }
