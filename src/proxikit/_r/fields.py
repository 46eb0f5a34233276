"""A declared field of a result: its label, our value of it, and R code for it."""

import re
from collections.abc import Collection
from typing import Any

from proxikit._r.counterparts import FieldCheck
from proxikit._r.literals import string
from proxikit.spec._expressions import Field, Path
from proxikit.spec._select import take_field


def field_label(key: str) -> str:
    """Return the name under which a declared field is reported and recorded."""
    return key.replace("/", ".") or "value"


def loosely(name: str) -> str:
    """Return a form of a field's name that is the same in R's spelling and Python's."""
    return re.sub(r"[._/$]+", "_", name).strip("_")


def is_within(label: str, key: str) -> bool:
    """Tell whether a part of a result is the field `key`, or lies in it. "" is the whole result."""
    parts = label.split(".")
    holders = (".".join(parts[:size]) for size in range(len(parts) + 1))
    return loosely(key) in map(loosely, holders)


def reaches(path: Path, keys: Collection[str]) -> bool:
    """Tell whether taking `path` from a result can give one of these fields, or a part of it."""
    taken = ".".join(step.name for step in path if isinstance(step, Field))
    return any(
        is_within(taken, key) or (taken and is_within(field_label(key), taken)) for key in keys
    )


def field_value(result: Any, key: str, declared: FieldCheck | None = None) -> Any:
    """Return our value of a declared field."""
    if declared and declared.ours:
        return declared.ours(result)
    return take_field(result, field_label(key)) if key else result


def field_code(code: str, key: str, declared: FieldCheck | None = None) -> str:
    """Return R code for a declared field, given the code for the whole result."""
    if declared and declared.r:
        return declared.r.replace("{}", code)
    first, *rest = key.split("/")
    return code + (f"${first}" if key else "") + "".join(f"[[{string(part)}]]" for part in rest)
