"""Write a file whole or not at all, and replace only one that we wrote and nobody has changed."""

import contextlib
import errno
import hashlib
import itertools
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from proxikit._base.errors import ProxikitError, warn

_SEAL = re.compile(rb"^(?:#|<!--) proxikit checksum ([0-9a-f]{32})(?: -->)?\r?$\n?", re.MULTILINE)
# The index pages and JUnit files of version 0.1 have no checksums, and workflows replace them.
_OF_VERSION_0_1 = re.compile(
    rb"^<title>Analyses by source</title>|\">All sources</a></p>\s+<h1>"
    rb"|\A<\?xml version='1.0' encoding='utf-8'\?>\s+<testsuites>\s+<testsuite name=",
    re.MULTILINE,
)
_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2} | {f"/dev/fd/{n}": n for n in range(1, 10)}


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` once the block has finished without a fault.

    A link's target is replaced, and keeps its permissions. A pipe or a device is just written to.
    """
    with _naming(path):
        if is_stream(path):
            # Opening /dev/stdout anew would empty a log that the shell appends to.
            descriptor = _STREAMS.get(path.as_posix())
            with open(os.dup(descriptor) if descriptor else path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        replaces = target.exists()
        if replaces and not os.access(target, os.W_OK):  # A rename would not ask.
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        draft = target.with_name(f".proxikit.{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                if replaces:
                    with contextlib.suppress(OSError):  # Some file systems have no permissions.
                        shutil.copymode(target, draft)
                yield file
                if replaces:  # Lest a power cut take both versions.
                    file.flush()
                    os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file and its folders, whole or not at all, over whatever is there. Text is UTF-8."""
    with _naming(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(path) as file:
        file.write(_encoded(content))


def write_output(
    path: Path, content: str | bytes, *, force: bool = False, inputs: Iterable[Path] = ()
) -> None:
    """Write a command's script or page, if `check_output` allows it.

    A closing comment holds its checksum, by which a later command knows it as ours and unchanged.
    The comment is that of HTML and XML if the text starts with `<`, and else that of R and Python.
    """
    text, earlier = _encoded(content).removesuffix(b"\n") + b"\n", _content(path)
    force = force or checksum([earlier]) == checksum([text])  # As the command had printed it.
    check_output(path, force=force, inputs=inputs)
    if not force and _is_of_version_0_1(earlier):
        write_whole(kept := place_to_keep(path), earlier)
        warn(f"{path} has no checksum to tell whether it was edited, so it is kept as {kept}.")
    seal = f"proxikit checksum {checksum([text])}"
    write_whole(path, text + _encoded(f"<!-- {seal} -->\n" if text[:1] == b"<" else f"# {seal}\n"))


def check_output(path: Path, *, force: bool = False, inputs: Iterable[Path] = ()) -> None:
    """Refuse a file that `write_output` may not replace. Ask before any long work.

    `inputs` are the files that the command reads, which not even `force` replaces.
    """
    check_not_read(path, inputs)
    if os.path.isdir(path):
        raise ProxikitError(f"{path} is a folder. Name a file.")
    if force or not (content := _content(path)) or _is_of_version_0_1(content):
        return
    seal = _SEAL.search(content)
    if seal is None or seal[1].decode() != checksum([content.replace(seal[0], b"", 1)]):
        why = "has been changed since proxikit wrote it" if seal else "may be your own work"
        raise ProxikitError(
            f"{path} {why}, so it is left alone. Name another file, or add --force to replace it."
        )


def check_not_read(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse to write to one of `inputs`, by whatever name or link."""
    if os.path.isfile(path) and any(os.path.isfile(f) and path.samefile(f) for f in inputs):
        raise ProxikitError(
            f"{path} is an input of this command, so it is left alone, even with --force. "
            "Name another file."
        )


def checksum(lines: Iterable[bytes]) -> str:
    """Hash an open file, or pieces of whole lines, so that git's line ends make no difference."""
    digest = hashlib.sha256()
    for line in lines:
        digest.update(line.replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:32]


def file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return checksum(file)


def file_hash(path: Path) -> str:
    """Return the SHA-256 of a file's exact bytes."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def place_to_keep(path: Path) -> Path:
    """Return a free name beside a file or folder that is to be replaced, but may hold edits."""
    endings = (".kept" if number == 1 else f".kept-{number}" for number in itertools.count(1))
    places = (path.with_name(path.name + ending) for ending in endings)
    return next(place for place in places if not os.path.lexists(place))


def is_stream(path: Path) -> bool:
    """Tell a pipe, a device or standard output from a place for a file."""
    return path.as_posix() in _STREAMS or (path.exists() and not (path.is_file() or path.is_dir()))


def _content(path: Path) -> bytes:
    """Return what writing to `path` would destroy."""
    with _naming(path):
        return path.read_bytes() if path.is_file() and not is_stream(path) else b""


def _is_of_version_0_1(content: bytes) -> bool:
    return bool(_OF_VERSION_0_1.search(content[:20_000])) and not _SEAL.search(content)


def _encoded(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ProxikitError(f"{path} cannot be written: {error.strerror or error}.") from error
