"""Checks of scalar and index arguments. Each returns the value in its plain Python form."""

import math
from collections.abc import Collection, Hashable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.typing import Ints


def _scalar(value: Any) -> Any:
    # R has no scalars, so a vector of one value counts as one.
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        return value.item()
    return value


def _shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 60 and "\n" not in text else f"a {type(value).__name__}"


def number(
    value: Any,
    name: str,
    *,
    above: float | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
    infinite: bool = False,
) -> float:
    """Check that `value` is one number within the bounds."""
    value = _scalar(value)
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise ProxikitError(f"{name} must be a number, but is {_shown(value)}.")
    try:
        result = float(value)
    except OverflowError:
        result = -math.inf if value < 0 else math.inf
    if math.isinf(result) and not infinite:
        raise ProxikitError(f"{name} must be finite, but is {result}.")
    for bound, words, holds in (
        (above, "greater than", above is None or result > above),
        (at_least, "at least", at_least is None or result >= at_least),
        (at_most, "at most", at_most is None or result <= at_most),
    ):
        if not holds:
            raise ProxikitError(f"{name} must be {words} {bound}, but is {value}.")
    return result


def integer(
    value: Any, name: str, *, at_least: int | None = None, at_most: int | None = 2**53
) -> int:
    """Check that `value` is one whole number within the bounds."""
    result = number(value, name, at_least=at_least, at_most=at_most)
    if result != math.floor(result):
        raise ProxikitError(f"{name} must be a whole number, but is {result}.")
    return int(result)


def require_objects(size: int, name: str, least: int) -> None:
    """Refuse an input with too few objects."""
    if size < least:
        raise ProxikitError(f"{name} needs at least {least} objects, but has {size}.")


def require_computable(size: float, name: str, limit: float = 1e100) -> None:
    """Refuse values of a `size` whose powers would overflow or vanish."""
    if not 1 / limit < size < limit:
        raise ProxikitError(f"{name} is too large or too small to compute with. Rescale it.")


def flag(value: Any, name: str) -> bool:
    """Check that `value` is true or false. As in R, 1 and 0 will do."""
    value = _scalar(value)
    if not isinstance(value, Real) or value not in (0, 1):
        raise ProxikitError(f"{name} must be true or false, but is {_shown(value)}.")
    return bool(value)


def option(value: Any, name: str, options: Collection[str]) -> str:
    """Return the option that `value` names. As in R, an unambiguous beginning will do."""
    if isinstance(value, str) and value:
        matches = [value] if value in options else [o for o in options if o.startswith(value)]
        if len(matches) == 1:
            return matches[0]
    raise unknown_option(value, name, options)


def unknown_option(value: Any, name: str, options: Collection[str]) -> ProxikitError:
    # Only a slip gets a guess: "bray" is a little like "binary", but is another method.
    return ProxikitError(f"{name} cannot be {_shown(value)}. {suggestion(value, options, 0.75)}")


def numbers(value: Any, name: str) -> np.ndarray:
    """Check that `value` is one finite number or a vector of them, and return a fresh vector."""
    try:
        vector = np.array(value, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise ProxikitError(f"{name} must be numbers, but is {_shown(value)}.") from None
    if vector.size != max(vector.shape):
        raise ProxikitError(f"{name} must be a vector, but has shape {vector.shape}.")
    if (bad := np.flatnonzero(~np.isfinite(vector))).size:
        raise ProxikitError(f"{name} must be finite, but entry {bad[0] + 1} is not.")
    return vector.ravel()


def positions(value: Any, name: str, size: int, labels: Sequence[Hashable] | None = None) -> Ints:
    """Turn 1-based indices, names among `labels` or a logical mask into 0-based positions."""
    entries = np.array(value, dtype=object, ndmin=1).ravel().tolist()
    if entries and all(isinstance(entry, bool | np.bool_) for entry in entries):
        if len(entries) != size:
            raise ProxikitError(f"{name} has {len(entries)} true/false entries, not {size}.")
        return np.flatnonzero(entries)
    named = {} if labels is None else {str(label): i for i, label in enumerate(labels)}
    found = []
    for entry in entries:
        if isinstance(entry, str):
            if entry not in named:
                raise ProxikitError(
                    f"{name}: nothing is named {entry!r}. {suggestion(entry, named)}"
                )
            found.append(named[entry])
        elif integer(entry, f"Each entry of {name}") == 0:
            raise ProxikitError(f"{name} contains 0, but indices are 1-based, as in R.")
        else:
            found.append(integer(entry, f"Each entry of {name}", at_least=1, at_most=size) - 1)
    return np.array(found, dtype=np.int64)
