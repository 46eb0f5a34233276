"""The keys that override the reader's guesses, and the record of how a file was read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from proxikit._base import checks
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, suggestion, warn

#: A table or distances as a format stores them, before the keys are applied.
Stored: TypeAlias = pd.DataFrame | Dist
Content: TypeAlias = Stored | list[Stored] | dict[str, Stored]
#: Distances, or those of several sources for the same objects.
Distances: TypeAlias = Dist | list[Dist] | dict[str, Dist]

WHITESPACE = " "
_SEPARATOR_NAMES = {
    "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";",
    "space": WHITESPACE, "whitespace": WHITESPACE, "": WHITESPACE,
}  # fmt: skip


@dataclass
class Options:
    """The arguments of `read_table`. None leaves the matter to the reader."""

    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip: int | list[int] | None = None
    header: bool | None = None
    sheet: str | int | None = None
    na: list[str] | None = None
    row_names: str | int | bool | None = None
    columns: Any = None
    exclude: Any = None
    types: Any = None
    transpose: bool = False
    object: str | None = None

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> "Options":
        known = [key.name for key in fields(cls)]
        for key in given.keys() - known:
            raise ProxikitError(f"There is no key {key!r} for reading. {suggestion(key, known)}")
        return cls(
            **{
                key: _CHECKS[key](value, f"`{key}`") if key in _CHECKS else value
                for key, value in given.items()
                if value is not None
            }
        )

    def named_columns(self) -> set[str]:
        """Return the names by which the keys refer to columns, and so say which table is meant."""
        typed = list(self.types) if isinstance(self.types, Mapping) else []
        entries = [self.row_names, *as_list(self.columns), *as_list(self.exclude), *typed]
        return {entry for entry in entries if isinstance(entry, str)}

    def refuse(self, keys: str, subject: str) -> None:
        """Raise if any of the space-separated `keys` was given, since it would have no effect."""
        for key in keys.split():
            if getattr(self, key) is not getattr(Options, key):
                raise ProxikitError(f"`{key}` does not apply to {subject}. Leave it out.")


@dataclass
class Reading:
    """One reading of a file: what was asked for, and what has been found out."""

    path: Path
    options: Options
    facts: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    wants_distances: bool = False
    #: Whether the file has turned out to have the form of distances, sound or not.
    holds_distances: bool = False
    #: What a format that nearly fitted found wrong. It is raised if no guess fits either.
    likelier_fault: ProxikitError | None = None
    #: Which of a list's matrices is being read.
    member: str | None = None
    #: What to ask about a column of a stored table, by its name, unless the keys leave it out.
    questions: dict[str, str] = field(default_factory=dict)

    @property
    def source(self) -> str:
        """The file, and the sheet or matrix once it is known, as messages name them."""
        if self.member is not None:
            return f"{self.path}, matrix {self.member}"
        sheet = self.facts.get("sheet")
        return str(self.path) if sheet is None else f"{self.path}, sheet {sheet!r}"

    def error(self, message: str, where: str = "") -> ProxikitError:
        return ProxikitError(f"{self.source}{where and ', '}{where}: {message}")

    def warn(self, message: str) -> None:
        """Say what was done. Where the file has a second plausible reading, raise instead."""
        self.notes.append(message)
        warn(f"{self.source}: {message}")

    @contextmanager
    def naming_the_file(self) -> Iterator[None]:
        """Put the file's name before the messages of code that does not know it."""
        try:
            yield
        except ProxikitError as error:
            raise self.error(str(error)) from None


def as_list(value: Any) -> list[Any]:
    """Return the entries of a sequence, or a single value as a list of one."""
    several = isinstance(value, list | tuple | set | range | pd.Index | pd.Series)
    return list(value) if several or np.ndim(value) else [value]


def _text(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise ProxikitError(f"{name} must be text, but is {value!r}.")
    return value


def _separator(value: Any, name: str) -> str:
    sep = _SEPARATOR_NAMES.get(_text(value, name), value)
    if len(sep) != 1 or not sep.isascii() or sep.isalnum() or sep in '"\r\n':
        raise ProxikitError(
            f"{name} cannot be {value!r}. Use one character such as ',' or ';', tab or whitespace."
        )
    return sep


def _skip(value: Any, name: str) -> int | list[int]:
    if as_list(value) == [value]:
        return checks.integer(value, name, at_least=0)
    return [checks.integer(row, f"Each row in {name}", at_least=1) for row in as_list(value)]


def _name_or_position(value: Any, name: str) -> str | int:
    return value if isinstance(value, str) else checks.integer(value, name, at_least=1)


def _markers(value: Any, name: str) -> list[str]:
    return [
        str(marker).strip() if isinstance(marker, int | float | np.number) else _text(marker, name)
        for marker in as_list(value)
        if marker is not None
    ]


_CHECKS: dict[str, Any] = {
    "sep": _separator,
    "decimal": lambda value, name: checks.option(value, name, (".", ",")),
    "encoding": _text,
    "skip": _skip,
    "header": checks.flag,
    "sheet": _name_or_position,
    "na": _markers,
    "row_names": lambda v, name: v if isinstance(v, bool) else _name_or_position(v, name),
    "transpose": checks.flag,
    "object": lambda value, name: str(_name_or_position(value, name)),
}
