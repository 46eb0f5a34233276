"""The reader's keys on the command line, as in `proxikit new --read "skip: [6]"`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit.spec._yaml import read_yaml


def parsed_keys(texts: Iterable[str], option: str) -> dict[str, Any]:
    """Return keys that are written as in a spec, and so as the reader's messages advise them."""
    keys: dict[str, Any] = {}
    for text in texts:
        if not isinstance(found := read_yaml(text, option).content, dict):
            raise ProxikitError(f'{option} takes a key and its value, such as "sheet: final".')
        keys |= found
    if "columns" in keys:
        raise ProxikitError(f"{option}: the starter chooses the columns. Drop some with `exclude`.")
    return keys


def keys_for_columns(keys: Mapping[str, Any], columns: Iterable[object]) -> dict[str, Any]:
    """Drop the types of other columns, which an entry that does not read them would refuse."""
    if not isinstance(keys.get("types"), Mapping):
        return dict(keys)
    names = set(map(str, columns))
    types = {str(name): wanted for name, wanted in keys["types"].items() if str(name) in names}
    return {**keys, "types": types}


@contextmanager
def naming_the_option(option: str) -> Iterator[None]:
    """Tell how to give `new` a key that a message advises."""
    try:
        yield
    except ProxikitError as error:
        if not re.search(r"`\w+(: [^`]*)?`", str(error)):
            raise
        raise ProxikitError(f'{error} To `new`, give each key as {option} "KEY: VALUE".') from None
