"""Numba's disk cache, made safe against upgrades and damaged files."""

import contextlib
import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

_PACKAGE = Path(__file__).parent.parent
_KERNEL_FOLDERS = ("_base", "_algorithms", "io")


@cache
def kernel_sources_digest() -> str:
    """Return a hash of all the source files that a kernel can be compiled from."""
    digest = hashlib.sha256()
    for folder in _KERNEL_FOLDERS:
        for path in sorted((_PACKAGE / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


class _LabelledFiles(IndexDataCacheFile):
    """Keeps with each piece of code what it was compiled for.

    Numba writes the index before the code, and reuses the files' names. Another process could
    meanwhile take the code of an older version, or of other argument types, for its own.
    """

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (self._version, self._source_stamp, key, data))

    def load(self, key: Any) -> Any:
        found = super().load(key)
        return found[3] if found and found[:3] == (self._version, self._source_stamp, key) else None


class KernelCache(FunctionCache):
    """The compiled code of one kernel.

    Numba checks only the kernel's own file, though the code includes the kernels that it calls in
    other files. Here a change to any kernel source makes the code stale. A cache that cannot be
    read or written costs a compilation, never the run.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _LabelledFiles(
            self.cache_path, self._impl.filename_base, kernel_sources_digest()
        )

    def is_empty(self) -> bool:
        try:
            return not self._cache_file._load_index()
        except Exception:
            return True

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first import all that it can compile, and SciPy's linear algebra with it.
        # That takes half a second, and finished code needs only the memory allocator.
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            self._forget()

    def _forget(self) -> None:
        # A damaged index would fail every later save. Deleting it works on a full disk too.
        with contextlib.suppress(OSError):
            Path(self.cache_path, f"{self._impl.filename_base}.nbi").unlink()
