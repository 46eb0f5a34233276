"""The checks that every function taking distances applies."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import require_objects
from proxikit._base.condensed import is_clean_square, object_count, to_condensed
from proxikit._base.dist import Dist, SquareDist
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.labels import Labels, first_cell, labels_of
from proxikit._base.memory import require_memory
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.containers import as_frame, dense, is_sparse, native
from proxikit._data.table import Table, is_numeric, real_values

# Relative to the distances. Covers matrices that went through single precision.
_ROUNDING = 1e-6


def as_distances(d: Any, name: str) -> Any:
    """Return whatever holds distances as a `Dist` or a square table, which is not yet checked."""
    if is_sparse(d := native(d)):
        return _every_pair(dense(d), name)
    return Dist(d) if _is_condensed(d) else d


def check_dist(d: Any, name: str, *, missing: bool = False, min_objects: int = 2) -> Dist:
    """Check a `Dist` or a square matrix, and return a `Dist`. Do not modify its values."""
    if type(d := as_distances(d, name)) is Dist:
        require_objects(len(d), name, min_objects)
        if not d.values.size or (d.values.min() >= 0 and d.values.max() < np.inf):
            return d
    square, labels = _checked_square(d, name, missing, min_objects)
    return Dist(to_condensed(square), labels, d.method if isinstance(d, Dist) else None)


def check_square(d: Any, name: str, *, min_objects: int = 2) -> tuple[Floats, Labels]:
    """Check a `Dist` or a square matrix, and return the matrix and its labels.

    The matrix may share memory with `d`, so do not modify it. Where `d` is asymmetric by
    rounding only, its lower triangle counts, as in R.
    """
    if type(d := as_distances(d, name)) is Dist:
        return np.asarray(check_dist(d, name, min_objects=min_objects)), d.labels
    return _checked_square(d, name, False, min_objects)


def lower_triangle(d: Any, name: str, *, as_asked: bool = False) -> Dist:
    """Read the pairs of a square matrix, whose upper triangle is their mirror image or is blank.

    If the caller has `as_asked` for the lower triangle, anything may stand beside it, with a
    warning. The values are not checked: pass the result to `check_dist`.
    """
    if isinstance(d := as_distances(d, name), Dist):
        return d if type(d) is Dist else Dist(d.values, d.labels, d.method)
    square, labels = _read_square(d, name, 1)
    lower, upper = to_condensed(square.T), to_condensed(square)
    slack = _ROUNDING * np.max(np.abs(lower), where=np.isfinite(lower), initial=0)
    if _is_blank(lower) and not _is_blank(upper):
        raise ProxikitError(
            f"{name} has values only above its diagonal, but the lower triangle is the one that "
            "is read. Transpose it."
        )
    diagonal = np.nan_to_num(square.diagonal())
    present = lower[np.isfinite(lower)]
    if not as_asked and present.size and np.median(diagonal) > max(present.mean(), slack):
        raise ProxikitError(
            f"{name} looks like similarities, since its diagonal is larger than the other values. "
            f"Convert it with smacof.sim2diss. If these are dissimilarities, pass "
            f"stats.as_dist({name})."
        )
    if not (_is_blank(upper) or np.allclose(lower, upper, rtol=0, atol=slack, equal_nan=True)):
        if not as_asked:
            raise ProxikitError(
                f"{name} is not symmetric. Pass ({name} + {name}.T) / 2 to use both triangles, or "
                f"stats.as_dist({name}) to use the lower one, as R does."
            )
        warn(
            f"{name} is not symmetric. As in R, only its lower triangle is read. To use both, "
            "average the matrix and its transpose."
        )
    if (np.abs(diagonal) > slack).any():
        warn(
            f"{name} has a diagonal that is not zero, which is ignored, as in R. If these are "
            "similarities, convert them first with smacof.sim2diss."
        )
    return Dist(lower, labels)


def without_rounding_negatives(distances: Floats) -> Floats:
    """Return the distances with 0 for those that only rounding can have made negative."""
    if not (distances < 0).any() or not (distances > 0).any():
        return distances
    typical = np.median(distances[distances > 0])
    # 1 - similarity is rounded at the size of 1, however small the distances are.
    slack = min(_ROUNDING * max(typical, 1), 1e-3 * typical)
    return np.where((distances < 0) & (distances >= -slack), 0.0, distances)


def refuse_distances(
    table: Table, name: str, if_distances: str, if_data: str = "put its columns in another order"
) -> None:
    """Ask what a table is that would be taken for data, but has the form of a distance matrix."""
    if not table.categories and _looks_like_distances(table.values):
        raise ProxikitError(
            f"{name} looks like a matrix of distances, and would be taken for data. If it holds "
            f"distances, {if_distances}. If it holds data, {if_data}."
        )


def refuse_condensed(x: Any, name: str, if_distances: str, if_data: str) -> None:
    """Ask what an array is that would be one variable, but has the form of `pdist`'s result."""
    is_vector = isinstance(x, np.ndarray) and x.dtype.kind == "f" and x.size > 1
    if is_vector and _is_condensed(x) and x.min() >= 0:
        raise ProxikitError(
            f"{name} could hold the distances of {object_count(len(x))} objects, as from SciPy's "
            f"pdist, and would be taken for one variable. If it holds distances, {if_distances}. "
            f"If it holds data, {if_data}."
        )


def _is_condensed(d: Any) -> bool:
    """Tell whether this is a vector of N(N - 1)/2 numbers."""
    if isinstance(d, list | tuple) and all(isinstance(each, Real) for each in d):
        d = np.array(d)
    if not (isinstance(d, np.ndarray | pd.Series) and d.ndim == 1 and is_numeric(d.dtype)):
        return False
    size = object_count(len(d))
    return size > 1 and len(d) == size * (size - 1) // 2


def _every_pair(square: np.ndarray, name: str) -> np.ndarray:
    """Refuse a sparse graph of neighbours: objects that are 0 apart must have equal rows."""
    if square.ndim == 2 and len(square) == square.shape[1]:
        whole = np.maximum(square, square.T)
        first_equal = (whole == 0).argmax(axis=1)
        if not np.allclose(whole, whole[first_equal], equal_nan=True):
            raise ProxikitError(
                f"{name} is sparse, and lacks pairs whose distance cannot be 0, as a graph of "
                "neighbours does. Compute all the distances or, if those pairs are at distance 0, "
                f"pass {name}.toarray()."
            )
    return square


def _looks_like_distances(values: Floats) -> bool:
    """Tell whether a table of numbers has the form of a distance matrix, rounding apart."""
    if not len(values) == values.shape[1] > 2:
        return False
    slack = _ROUNDING * np.max(np.abs(values), where=np.isfinite(values), initial=0)
    return bool(
        slack > 0
        and (np.abs(values.diagonal()) <= slack).all()
        and not (values < -slack).any()
        and np.allclose(values, values.T, rtol=0, atol=slack, equal_nan=True)
    )


def _is_blank(triangle: Floats) -> bool:
    return bool(((triangle == 0) | np.isnan(triangle)).all())


def _read_square(d: Any, name: str, min_objects: int) -> tuple[Floats, Labels]:
    if isinstance(d, Dist):
        require_objects(len(d), name, min_objects)
        square = np.array(d, dtype=float) if isinstance(d, SquareDist) else np.asarray(d)
        np.fill_diagonal(square, 0)
        return square, d.labels
    frame = as_frame(d, name)
    if frame.shape[0] != frame.shape[1]:
        raise ProxikitError(
            f"{name} must be a square matrix of distances, but is {frame.shape[0]} × "
            f"{frame.shape[1]}. If it is a table of data, compute distances first, for "
            "instance with stats.dist."
        )
    require_objects(len(frame), name, min_objects)
    labels = labels_of(frame.index) or labels_of(frame.columns)
    frame = aligned_pairs(frame, name, labels)  # The columns may be in another order.
    return real_values(frame, name), labels


def _checked_square(d: Any, name: str, missing: bool, min_objects: int) -> tuple[Floats, Labels]:
    square, labels = _read_square(d, name, min_objects)
    # A symmetric matrix stored by columns is its own transpose, which needs no copy.
    by_rows = kernel_ready(square.T if square.flags.f_contiguous else square)
    if is_clean_square(by_rows) and not by_rows.diagonal().any():
        return by_rows, labels
    require_memory(24 * square.size, f"Checking the distances of {len(square):,} objects")
    square = without_rounding_negatives(square)
    _require_distances(square, labels, name, missing)
    lower = np.tril(square, -1)
    return kernel_ready(lower + lower.T), labels


def _require_distances(square: Floats, labels: Labels, name: str, missing: bool) -> None:
    def refuse(bad: np.ndarray, fault: str, remedy: str) -> None:
        if bad.any():
            where, remedy = first_cell(bad, labels, labels), remedy.format(mirror=square.T[bad][0])
            raise ProxikitError(f"{name} {fault}: {where} is {square[bad][0]:.9g}{remedy}")

    absent, diagonal = np.isnan(square), np.eye(len(square), dtype=bool)
    refuse(np.isinf(square), "has an infinite distance", ". Distances must be finite.")
    if not missing:
        refuse(absent & ~diagonal, "has a missing distance", ". This method needs every pair.")
    slack = _ROUNDING * np.max(square, where=~absent, initial=0)
    refuse((square < 0) & ~diagonal, "has a negative distance", ". Distances must be 0 or more.")
    refuse(
        (np.abs(square - square.T) > slack) | (absent != absent.T),
        "is not symmetric",
        ", but its mirror image is {mirror:.9g}. Correct it, or average the two triangles.",
    )
    refuse(
        diagonal & (np.abs(square) > slack),
        "has a diagonal that is not zero",
        ". If these are similarities, convert them to distances first.",
    )
