"""Whatever holds a user's data, as pandas, NumPy or a `Dist`.

No other library is imported for this: if one of its objects is here, so is the library.
"""

import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory

_OBJECT = np.dtype(object)
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "empty")


def native(x: Any) -> Any:
    """Return another library's labelled container as a frame, a Series or a `Dist`.

    Anything else comes back as it is. Call this before asking what type an input has.
    """
    convert = _converter(type(x))  # type: ignore[arg-type]
    return x if convert is None else convert(x)


def is_sparse(x: Any) -> bool:
    return (sparse := sys.modules.get("scipy.sparse")) is not None and sparse.issparse(x)


def dense(x: Any) -> Any:
    """Return a sparse matrix as an array, with 0 in the cells that it lacks."""
    if not is_sparse(x):
        return x
    _require_room(x.shape)
    return x.toarray()


def as_frame(x: Any, name: str) -> pd.DataFrame:
    """View any table as a frame whose columns are `plain`. Do not modify it."""
    x = dense(native(x))
    if isinstance(x, pd.DataFrame):
        frame = x
    else:
        frame = x.to_frame() if isinstance(x, pd.Series | pd.Index | Dist) else _of_cells(x, name)
    if frame.size == 0:
        raise ProxikitError(f"{name} is empty: it has shape {frame.shape}.")
    if unsettled := [at for at, dtype in enumerate(frame.dtypes.tolist()) if _is_unsettled(dtype)]:
        frame = frame.copy(deep=False)
        for at in unsettled:
            frame.isetitem(at, plain(frame.iloc[:, at]))
    return frame


def plain(column: pd.Series) -> pd.Series:
    """Give a column of Python objects or of Arrow's types the dtype that says what it holds."""
    if isinstance(column.dtype, pd.ArrowDtype):
        import pyarrow

        cells = pyarrow.array(column.array).to_pandas()
        column = cells.set_axis(column.index).rename(column.name)
    if column.dtype != _OBJECT:
        return column
    content = pd.api.types.infer_dtype(column, skipna=True)
    if content == "string" or (column := column.infer_objects()).dtype != _OBJECT:
        return column
    if content == "boolean":
        return column.astype("boolean")
    if content in _NUMBERS or all(isinstance(cell, Real | Decimal) for cell in column.dropna()):
        return column.where(column.notna(), np.nan).astype(float)
    return column


def _is_unsettled(dtype: Any) -> bool:
    return isinstance(dtype, np.dtypes.ObjectDType | pd.ArrowDtype)


def _of_cells(x: Any, name: str) -> pd.DataFrame:
    if isinstance(x, list | tuple):
        widths = {len(row) if isinstance(row, list | tuple | np.ndarray) else -1 for row in x}
        if len(widths) > 1:
            raise ProxikitError(f"The rows of {name} differ in length.")
    try:
        if isinstance(x, Mapping):
            return pd.DataFrame({key: native(column) for key, column in x.items()}, copy=False)
        cells = x if isinstance(x, list | np.ndarray) else np.asarray(x)
        if isinstance(cells, np.ndarray) and not cells.dtype.isnative:
            cells = cells.astype(cells.dtype.newbyteorder("="))  # pandas 2 cannot index others.
        return pd.DataFrame(cells, copy=False)
    except (TypeError, ValueError):
        raise ProxikitError(
            f"{name} must be a table with a row per object (a frame, a 2-D array or nested "
            f"lists), but is a {type(x).__name__} that cannot be read as one."
        ) from None


def _require_room(shape: tuple[int, ...]) -> None:
    purpose = f"A dense copy of a {' × '.join(f'{side:,}' for side in shape)} matrix"
    require_memory(8 * np.prod(shape, dtype=float), purpose, "Use fewer rows or columns")


def _of_polars(x: Any) -> pd.DataFrame | pd.Series:
    import polars

    if isinstance(x, polars.Series):
        return _of_polars(x.to_frame()).iloc[:, 0].rename(x.name or None)
    # A Categorical lists its levels as they happened to come, and only an Enum has an order.
    frame = x.lazy().with_columns(polars.col(polars.Categorical).cast(polars.String)).collect()
    ordered = {
        column: pd.CategoricalDtype(dtype.categories.to_list(), ordered=True)
        for column, dtype in frame.schema.items()
        if isinstance(dtype, polars.Enum)
    }
    return frame.to_pandas().astype(ordered)


def _of_xarray(x: Any) -> Any:
    if len(x.dims) == 3 and hasattr(x, "ndim"):
        return _of_stacked_matrices(x)
    if not 0 < len(x.dims) <= (2 if hasattr(x, "ndim") else 1):
        return x
    converted = x.reset_coords(drop=True).to_pandas()
    for axis, dimension in enumerate(x.dims):
        if dimension not in x.coords:  # Its 0, 1, 2, ... would pass for labels if it had a name.
            converted = converted.rename_axis(None, axis=axis)
    return converted


def _of_stacked_matrices(x: Any) -> Any:
    """Return a matrix for each subject. Their axis is the one that is unlike the other two."""
    first, second, third = (x.get_index(dimension) for dimension in x.dims)
    if first.equals(second) == second.equals(third):
        return x.to_numpy()
    subjects = x.dims[2 if first.equals(second) else 0]
    matrices = [_of_xarray(x.isel({subjects: at})) for at in range(x.sizes[subjects])]
    named = subjects in x.coords
    return dict(zip(x.get_index(subjects), matrices, strict=True)) if named else matrices


def _of_anndata(x: Any) -> pd.DataFrame:
    if x.X is None:
        raise ProxikitError("This AnnData has no X. Pass one of its layers, with to_df(layer).")
    _require_room(x.shape)
    frame = x.to_df()
    rows, columns = (None if _is_automatic(axis) else axis for axis in frame.axes)
    return pd.DataFrame(frame.to_numpy(), rows, columns, copy=False)


def _of_distance_matrix(x: Any) -> Dist:
    return Dist(x.condensed_form(), None if _is_automatic(x.ids) else x.ids)


def _is_automatic(labels: Any) -> bool:
    """Tell whether these are the "0", "1", ... that a library gives to unlabelled things."""
    return all(label == str(at) for at, label in enumerate(labels))


_CONVERTERS: dict[tuple[str, str], Callable[[Any], Any]] = {
    **{("polars", kind): _of_polars for kind in ("DataFrame", "LazyFrame", "Series")},
    **{
        ("pyarrow", kind): lambda x: x.to_pandas()
        for kind in ("Table", "RecordBatch", "ChunkedArray", "Array")
    },
    **{("xarray", kind): _of_xarray for kind in ("DataArray", "Dataset")},
    ("anndata", "AnnData"): _of_anndata,
    ("skbio", "DistanceMatrix"): _of_distance_matrix,
}


@cache
def _converter(container: type) -> Callable[[Any], Any] | None:
    known = ((base.__module__.partition(".")[0], base.__name__) for base in container.__mro__)
    return next((_CONVERTERS[key] for key in known if key in _CONVERTERS), None)
