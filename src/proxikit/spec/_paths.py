"""Keep the layout of the user's machine out of what is meant to be sent on."""

import contextlib
import getpass
import os
import platform
import re
import tempfile
from collections.abc import Callable
from itertools import takewhile
from pathlib import Path
from typing import Any

from proxikit.spec._data import data_path, written_paths
from proxikit.spec._model import Spec

_HIDDEN = "..."
# The root, a drive, a share, a climb, or a user's home; but no part of a word or a web address.
_PATH_START = re.compile(
    r"(?:(?<![\w./\\<~)\]}])(?:file://)?(/|[A-Za-z]:[\\/]|\\\\|(?:\.\./)+)|(?<![\w~])~(?=\w+/))"
    r"(?=[\w.])"
)
_PATH_REST = re.compile(r"""[^\s'"`,;:()<>]*(?<!\.)""")
_LONGEST_PATH = 1000


def is_revealing(way: str, folder: Path) -> bool:
    """Tell whether a path, as written in `folder`, says more than how a project is laid out.

    A relative one does if it climbs to a folder that all users share, or names the user or host.
    """
    parts = Path(os.path.normpath(way)).parts
    if Path(way).is_absolute() or re.match(r"~[^/\\]", way):
        return True
    climb = list(takewhile("..".__eq__, parts))
    top = folder.joinpath(*climb).resolve()
    if not climb:  # From the root, a relative path lacks only its first slash.
        return top == top.parent and len(parts) > 2
    shared, names = [Path(top.anchor), Path(tempfile.gettempdir()).resolve()], {platform.node()}
    with contextlib.suppress(OSError, KeyError, RuntimeError):  # A container's user may have none.
        shared += Path.home().resolve().parents
        names.add(getpass.getuser())
    return top in shared or not names.isdisjoint(parts[:-1])


def way_to(path: Path, folder: Path) -> str:
    """Spell a path for a spec in `folder`: relative to it, or with `~` if that reveals less."""
    real, start = path.absolute().parent.resolve() / path.name, folder.resolve()
    # On Windows, no relative path leads to another drive.
    way = Path(os.path.relpath(real, start) if real.drive == start.drive else real).as_posix()
    if is_revealing(way, start):
        with contextlib.suppress(ValueError, RuntimeError):
            return f"~/{real.relative_to(Path.home().resolve()).as_posix()}"
    return f"./{way}" if way.startswith("~") else way


def with_texts(value: Any, change: Callable[[str], str]) -> Any:
    """Change each text among nested lists and mappings, other than the keys."""
    if isinstance(value, dict):
        return {key: with_texts(entry, change) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(with_texts(entry, change) for entry in value)
    return change(value) if isinstance(value, str) else value


class PathHider:
    """Rewrites the paths in what a result folder stores.

    A file of the spec is named as from the spec's folder. Of any other path only the end stays.
    """

    def __init__(self, spec: Spec) -> None:
        folder = spec.path.parent
        files = {written: data_path(spec, written) for written in written_paths(spec)}
        names = {spec.document.name: spec.path.name}
        for written, path in files.items():
            way = way_to(path, folder) if is_revealing(written, folder) else written
            if is_revealing(way, folder):
                way = _distinct_end(path, set(files.values()))
            names |= dict.fromkeys([written, str(path), str(path.absolute())], way)
        self._names = names
        spellings = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        self._known = re.compile(rf"(?<![\w./\\-])({spellings})")

    def __call__(self, value: Any) -> Any:
        return with_texts(value, self._text)

    def _text(self, text: str) -> str:
        pieces = self._known.split(text)
        return "".join(self._names[p] if i % 2 else _shortened(p) for i, p in enumerate(pieces))


def _distinct_end(path: Path, files: set[Path]) -> str:
    """Return a file's name, with the folders that it takes to tell it from the others."""
    length = 1
    while any(other.parts[-length:] == path.parts[-length:] for other in files - {path}):
        length += 1
    return Path(_HIDDEN, *(part for part in path.parts[-length:] if part != path.anchor)).as_posix()


def _shortened(text: str) -> str:
    """Cut each path in a message down to its file's name."""
    done, position = [], 0
    while start := _PATH_START.search(text, position):
        first = start.start(1) if start[1] else start.start()
        # Only the disk can tell whether a space is part of a folder's name.
        breaks = re.finditer(r"[\w.](?=[/\\\s'\"`,;:)]|\.?$)", text[first : first + _LONGEST_PATH])
        ends = [first + b.end() for b in breaks if os.path.isdir(text[first : first + b.end()])]
        rest = _PATH_REST.match(text, max([start.end(), *ends]))
        end = rest.end() if rest else max([start.end(), *ends])
        name = re.split(r"[/\\]", text[first:end])[-1]
        is_file = bool(re.search(r"\.[A-Za-z]\w*$", name)) and end not in ends
        if ends or is_file or text[first].isalpha():  # Unlike "mg /kg/day" or "\\lambda".
            done += [text[position : start.start()], f"{_HIDDEN}/{name}" if is_file else _HIDDEN]
        else:
            done.append(text[position:end])
        position = end
    return "".join(done) + text[position:]
