"""Take fields and R-style indices of results and tables."""

import dataclasses
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.checks import positions
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.labels import label_index, labels_of
from proxikit._base.result import brief
from proxikit._data.alignment import aligned
from proxikit.spec._parse import split_name
from proxikit.spec._registry import called_fields, fields_of, python_name


def take(
    value: Any,
    index: Any = None,
    *,
    rows: Any = None,
    columns: Any = None,
    field: str | None = None,
) -> Any:
    """Return a part of a value as a spec's reference does, which is R's way.

    Parameters
    ----------
    value : vector, table, Dist, mapping, list or result
        What to take a part of.
    index, rows, columns : int, str or list, optional
        R's `value[index]`, or `value[rows, columns]`: positions from 1, negative positions to
        leave out, names, or a truth value for each entry. A single position or name drops its axis.
    field : str, optional
        R's `value$field`: a field of a result, an entry of a mapping, or a column.

    Returns
    -------
    object
        The part. Where `value` has no labels, its entries keep their numbers as labels.

    See Also
    --------
    export_py : Writes scripts that use this.

    Examples
    --------
    >>> import numpy as np
    >>> from proxikit import spec
    >>> spec.take(np.array([10, 20, 30]), -2).to_dict()
    {1: 10, 3: 30}
    """
    two_axes = rows is not None or columns is not None
    if two_axes + (index is not None) + (field is not None) > 1:
        raise ProxikitError("Give only one of index, field, and rows with columns.")
    if field is not None:
        return take_field(value, field)
    one_axis = index is not None or (not two_axes and len(getattr(value, "shape", ())) < 2)
    return take_index(value, [index] if one_axis else [rows, columns])


def take_field(value: Any, dotted: str) -> Any:
    """Return a result's field, a mapping's entry, a named element or a column."""
    return follow_fields(value, dotted)[0]


def follow_fields(value: Any, dotted: str) -> tuple[Any, tuple[str, ...]]:
    """Return what `take_field` does, and the names that lead there, as the value spells them."""
    is_result = dataclasses.is_dataclass(value)
    keys: dict[str, Any]
    if is_result:
        keys = {name: name for name in fields_of([type(value)])}
    elif isinstance(value, Mapping | pd.Series | pd.DataFrame):
        keys = {str(key): key for key in value.keys()}  # noqa: SIM118 (a Series iterates values)
    else:
        raise ProxikitError(f"this is {brief(value, 3)}, which has no field {dotted!r}.")
    keys = {python_name(name): key for name, key in keys.items()} | keys
    name, rest = split_name(dotted, lambda name: name in keys or python_name(name) in keys)
    if name is None:
        what = "column" if isinstance(value, pd.DataFrame) else "field"
        raise ProxikitError(f"there is no {what} {dotted!r}. {suggestion(dotted, keys.values())}")
    key = keys[name if name in keys else python_name(name)]
    part = getattr(value, key) if is_result else value[key]
    if is_result and key in called_fields(type(value)):
        part = part()
    part, names = follow_fields(part, rest) if rest else (part, ())
    return part, (str(key), *names)


def take_index(value: Any, axes: Sequence[Any]) -> Any:
    """Index as R does. None takes a whole axis, and one position or name drops it."""
    if isinstance(value, Dist):
        value = value.to_frame()
    if isinstance(value, pd.DataFrame):
        # With one index, R takes columns of a frame and keeps it a frame.
        rows, columns = axes if len(axes) == 2 else (None, _as_list(axes[0]))
        rows = _positions(rows, len(value), labels_of(value.index))
        columns = _positions(columns, value.shape[1], labels_of(value.columns))
        return _labelled(value.iloc[rows, columns], (value.index, rows), (value.columns, columns))
    if len(axes) == 1 and isinstance(value, pd.Series):
        chosen = _positions(axes[0], len(value), labels_of(value.index))
        return _labelled(value.iloc[chosen], (value.index, chosen))
    if isinstance(value, np.ndarray) and value.ndim == len(axes):
        places = [_positions(axis, size) for axis, size in zip(axes, value.shape, strict=True)]
        part = value[places[0]] if value.ndim == 1 else value[places[0]][..., places[1]]
        return _labelled(part, *zip(map(pd.RangeIndex, value.shape), places, strict=True))
    if len(axes) == 1 and isinstance(value, Mapping | list | tuple):
        names = list(value) if isinstance(value, Mapping) else None
        items = list(value.values() if isinstance(value, Mapping) else value)
        chosen = _positions(axes[0], len(items), names)
        return items[chosen] if isinstance(chosen, int) else [items[i] for i in chosen]
    hint = " A matrix takes two, as in [1:3, ]." if getattr(value, "ndim", 0) == 2 else ""
    raise ProxikitError(f"{len(axes)} indices do not fit {brief(value, 3)}.{hint}")


def _as_list(axis: Any) -> Any:
    return [axis] if np.isscalar(axis) else axis


def _labelled(part: Any, *axes: tuple[pd.Index, Any]) -> Any:
    """Label a part, given each axis of the whole and the 0-based places that were taken from it."""
    kept = [_kept_labels(axis, places) for axis, places in axes if not np.isscalar(places)]
    if isinstance(part, np.ndarray) and any(labels_of(axis) for axis in kept):
        return pd.Series(part, *kept) if part.ndim == 1 else pd.DataFrame(part, *kept)
    if isinstance(part, pd.Series | pd.DataFrame):
        for number, axis in enumerate(kept):
            part = part.set_axis(axis, axis=number)
    return part


def _kept_labels(axis: pd.Index, places: np.ndarray) -> pd.Index:
    """Without labels, a row keeps its number. It needs none while that is still its position."""
    if labels_of(axis) is not None:
        kept = axis[places]
        return kept if labels_of(kept) is not None else label_index(kept)
    if np.array_equal(places, np.arange(len(places))):
        return pd.RangeIndex(len(places))
    return pd.Index(places + 1)


def _positions(axis: Any, size: int, labels: Sequence[Hashable] | None = None) -> Any:
    if axis is None:
        return np.arange(size)
    if isinstance(axis, pd.Series) and axis.dtype.kind == "b":
        axis = aligned(axis, "the index", None if labels is None else tuple(labels))
    entries = np.asarray(axis)
    if entries.size and entries.dtype.kind == "i" and (entries < 0).all():
        return np.delete(np.arange(size), positions(-entries, "the index", size))
    chosen = positions(axis, "the index", size, labels)
    return int(chosen[0]) if entries.ndim == 0 and len(chosen) == 1 else chosen
