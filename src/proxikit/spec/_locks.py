"""File locks that the system releases when their holder dies, on POSIX and on Windows."""

import contextlib
import errno
import os
import platform
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from filelock import lock_descriptor, unlock_descriptor

_PAUSE_SECONDS = 0.05
# Windows lets nobody read the locked byte, which is the first. The holder's name follows it.
_NAME_OFFSET = 1
# What a file system without locks answers, as some on clusters do.
_UNSUPPORTED = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)


@contextlib.contextmanager
def locked(path: Path, subject: Path) -> Iterator[None]:
    """Hold the lock file `path`, after waiting for any other thread or process that does."""
    announced = False
    while (file := _acquire(path)) is None:
        if not announced and (holder := _holder(path)):
            print(f"Waiting for {holder}, which is writing to {subject}.", file=sys.stderr)
            announced = True
        time.sleep(_PAUSE_SECONDS)
    try:
        os.ftruncate(file, 0)
        os.lseek(file, _NAME_OFFSET, os.SEEK_SET)
        os.write(file, f"process {os.getpid()} on {platform.node()}".encode())
        yield
    finally:
        _release(file, path)


def _acquire(path: Path) -> int | None:
    """Return the locked file's descriptor, or None if someone else has it."""
    file = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
    try:
        # The last holder may have removed the file since it was opened here.
        if lock_descriptor(file, blocking=False) and os.path.samestat(os.fstat(file), path.stat()):
            return file
    except OSError as error:
        if error.errno in _UNSUPPORTED:
            return file
        if error.errno not in (errno.EACCES, errno.ENOENT, errno.ESTALE):
            os.close(file)
            raise
    os.close(file)
    return None


def _release(file: int, path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()  # While it is still locked, so that no successor's file is removed.
    with contextlib.suppress(OSError):
        unlock_descriptor(file)  # A forked child may share the descriptor.
    os.close(file)
    if sys.platform == "win32":  # It removes a file only once nobody has it open.
        with contextlib.suppress(OSError):
            path.unlink()


def _holder(path: Path) -> str:
    try:
        with path.open("rb") as file:
            file.seek(_NAME_OFFSET)
            return file.read(200).decode(errors="replace")
    except OSError:
        return ""
