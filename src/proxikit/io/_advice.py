"""Keys for messages, written so that they work when pasted into a spec.

Each takes in what the user has given already, since the pasted key replaces the old one.
"""

import re
from collections.abc import Mapping
from typing import Any

from proxikit.io._options import Reading

_BARE = re.compile(r"(?!(y|n|yes|no|on|off|true|false|null|inf|nan)\Z)[a-z][\w.]*", re.I | re.A)


def quoted(text: str) -> str:
    """Return text in quotes that mean the same in YAML and in Python."""
    if text.isprintable() and not set(text) & set("'\\`"):
        return f"'{text}'"
    escaped = (c if c.isprintable() and c not in '"\\`' else f"\\U{ord(c):08x}" for c in text)
    return f'"{"".join(escaped)}"'


def in_yaml(value: Any) -> str:
    """Return a name, a number or a list, with quotes where YAML would read something else."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(in_yaml, value))}]"
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{in_yaml(key)}: {in_yaml(x)}' for key, x in value.items())}}}"
    if isinstance(value, str):
        return value if _BARE.fullmatch(value) else quoted(value)
    return value.__name__ if isinstance(value, type) else str(value)


def skip_rows(reading: Reading, *lines: int) -> str:
    """Return the key that leaves out these rows too."""
    given = reading.options.skip or []
    given = given if isinstance(given, list) else list(range(1, given + 1))
    return f"`skip: {sorted({*given, *lines})}`"


def skip_top(reading: Reading, last: int) -> str:
    """Return the key that leaves out everything down to row `last` too."""
    if isinstance(given := reading.options.skip, list) and max(given, default=0) > last:
        return skip_rows(reading, *range(1, last + 1))
    return f"`skip: {last}`"


def mark_missing(reading: Reading, *texts: str) -> str:
    return f"`na: [{', '.join(map(quoted, [*(reading.options.na or []), *texts]))}]`"


def give_type(reading: Reading, name: str, wanted: str) -> str:
    given = reading.options.types
    types = {**given, name: wanted} if isinstance(given, Mapping) else {name: wanted}
    entries = (f"{quoted(k) if isinstance(k, str) else k}: {in_yaml(v)}" for k, v in types.items())
    return f"`types: {{{', '.join(entries)}}}`"
