"""Options that go by several spellings, and keywords that are passed on."""

import inspect
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np

from proxikit._algorithms.linkage import METHODS
from proxikit._base.checks import number, numbers, option
from proxikit._base.errors import ProxikitError, listing, suggestion, warn


def plain(name: str) -> str:
    """Return a name without its case and punctuation."""
    return "".join(filter(str.isalnum, name.lower()))


def any_spelling(value: Any, name: str, options: Collection[str]) -> str:
    """Return the option that `value` names in any case and punctuation, or that it begins."""
    if isinstance(value, str):
        value = {plain(each): each for each in options}.get(plain(value), value)
    return option(value, name, options)


def linkage_name(value: Any, name: str) -> str:
    """Check a method of `stats.hclust`. "ward" is R's old name for "ward.D"."""
    return option("ward.D" if str(value) == "ward" else value, name, METHODS)


def is_verbose(value: Any, name: str = "verbose") -> bool:
    """Read R's `verbose`, which is a level or a truth value."""
    return bool(value) if isinstance(value, bool | np.bool_) else number(value, name) > 0


def two_ends(value: Any, name: str) -> tuple[float, float]:
    """Check the two ends of a range, and return them in the order given."""
    ends = numbers(value, name)
    if len(ends) != 2 or ends[0] == ends[1]:
        raise ProxikitError(f"{name} must be two different numbers, the ends of a range.")
    if np.abs(ends).max() >= 1e300:
        raise ProxikitError(f"{name} must lie between -1e300 and 1e300.")
    return float(ends[0]), float(ends[1])


def check_range(value: Any, name: str, at_least: float | None = None) -> tuple[float, float]:
    """Check the two ends of a range, and return them in ascending order."""
    low, high = sorted(two_ends(value, name))
    return number(low, f"The lower end of {name}", at_least=at_least), high


def require_options(function: Callable[..., Any], names: Iterable[str], owner: str) -> None:
    """Refuse keywords that `function` does not take after its first argument."""
    require_known(names, list(inspect.signature(function).parameters)[1:], owner)


def require_known(names: Iterable[Any], valid: Collection[str], owner: str) -> None:
    """Refuse the names of options that are not `valid`."""
    for name in names:
        if name not in valid:
            raise ProxikitError(f"{owner} has no option {name!r}. {suggestion(name, valid)}")


def warn_unused(names: Collection[str], plot: str) -> None:
    """Say that options were given which belong to other kinds of plot."""
    if names:
        warn(f"The {plot} plot has no use for {listing(names)}.")


def require_callable_with(function: Any, name: str, count: int, keywords: Any, what: str) -> None:
    """Refuse a user's function that cannot take `count` arguments and these keywords."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # Some compiled functions have no signature to check.
        return
    try:
        signature.bind(*[None] * count, **keywords)
    except TypeError as error:
        raise ProxikitError(f"{name} must take {what}, but calling it so fails: {error}.") from None
