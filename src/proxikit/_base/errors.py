"""The error and the warning that users see, and help in wording them."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from inspect import currentframe


class ProxikitError(ValueError):
    """Bad input. The message names the cause and the remedy."""


class ProxikitWarning(UserWarning):
    """A result was computed, but something about it deserves attention."""


class ArgumentNames(dict[str, str]):
    """What the caller calls a model's settings, for messages. Others keep the model's name.

    A function of R's passes `ArgumentNames(max_iter="itmax")`, and the model then checks
    `integer(max_iter, names["max_iter"])`.
    """

    def __missing__(self, setting: str) -> str:
        return setting


_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect our warnings instead of issuing them. Unlike `catch_warnings`, it is thread-safe."""
    messages: list[str] = []
    token = _held.set(messages)
    try:
        yield messages
    finally:
        _held.reset(token)


def warn(message: str) -> None:
    """Issue a `ProxikitWarning` that points at the user's own line."""
    if (held := _held.get()) is not None:
        held.append(message)
        return
    frame, level = currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("proxikit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ProxikitWarning, stacklevel=level)


def listing(names: Iterable[object], most: int = 8) -> str:
    """Join names for a message, cutting a long list short."""
    shown = [repr(str(name)) if isinstance(name, str) else str(name) for name in names]
    rest = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def suggestion(wrong: object, valid: Iterable[object], likeness: float = 0.6) -> str:
    """Return a sentence that offers the nearest valid name, or else lists the valid ones."""
    names = {str(name).lower(): str(name) for name in valid}
    if nearest := difflib.get_close_matches(str(wrong).lower()[:200], names, 1, likeness):
        return f"Did you mean {names[nearest[0]]!r}?"
    return f"Choose from {listing(names.values(), most=30)}." if names else "There are none."
