"""One way to declare a Numba kernel, and the only file that knows Numba's private names."""

import contextlib
import gc
import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event, types
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.extending import intrinsic

#: False under NUMBA_DISABLE_JIT=1, where every kernel is plain Python.
COMPILES = not numba.config.DISABLE_JIT
_PACKAGE = Path(__file__).parent.parent
_KERNEL_FOLDERS = ("_base", "_algorithms", "io")


@cache
def _kernel_sources_digest() -> str:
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
            self.cache_path, self._impl.filename_base, _kernel_sources_digest()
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


class _Subroutine(CPUDispatcher):
    """A kernel as other kernels call it."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Numba would compile it anew for each constant that is passed, as in f(x, 0) and f(x, 1).
        return super().get_call_template([types.unliteral(arg) for arg in args], kws)


class Kernel(CPUDispatcher):
    """A kernel as Python calls it.

    The code that unpacks Python's arguments often takes longer to compile than the loop itself.
    So other kernels are given a copy without that code.
    """

    @cached_property
    def _numba_type_(self) -> Any:
        options = self.targetoptions | {"no_cpython_wrapper": True}
        self._subroutine = _Subroutine(self.py_func, targetoptions=options)
        return types.Dispatcher(self._subroutine)  # This holds only a weak reference.

    def has_code(self) -> bool:
        """Tell whether it has been compiled, by this process or an earlier one."""
        return bool(self.overloads) or (
            isinstance(self._cache, KernelCache) and not self._cache.is_empty()
        )


def kernel(
    function: Callable[..., Any] | None = None, *, reorder: bool = False, inline: bool = False
) -> Any:
    """Compile `function` at its first call, cache it on disk and release the GIL while it runs.

    Parameters
    ----------
    function : callable
        The function, when used as a bare decorator.
    reorder : bool
        Let sums be regrouped and fused, which vectorises them but changes their last digits.
        NaN and infinity keep their meaning. Leave it off where ties must fall as in R.
    inline : bool
        Fold the function into the kernels that call it, so that their loops still vectorise.
        A `reorder` kernel that another kernel calls needs this. Otherwise its sums are regrouped
        in two ways, of which freshly compiled code runs one and cached code the other.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        if not COMPILES:
            return silently(function)
        options = {
            "nopython": True,
            "nogil": True,
            "error_model": "numpy",
            # Always explicit: otherwise a kernel inherits the flags of its first caller.
            "fastmath": {"reassoc", "contract", "nsz"} if reorder else False,
            "forceinline": inline,
            "no_cfunc_wrapper": True,
        }
        dispatcher = Kernel(function, targetoptions=options)
        # Where no folder is writable, each process compiles for itself.
        with contextlib.suppress(RuntimeError):
            dispatcher._cache = KernelCache(function)
        return dispatcher

    return decorate if function is None else decorate(function)


def instruction(plain: Callable[..., Any]) -> Callable[[Callable[..., Any]], Any]:
    """Declare a Numba intrinsic, for which `plain` stands in where a kernel is not compiled."""

    def decorate(definition: Callable[..., Any]) -> Any:
        declared = intrinsic(definition)
        declared.py_func = plain
        return declared if COMPILES else plain

    return decorate


def silently(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let a function overflow and divide by zero without a warning, as compiled code does."""
    return np.errstate(all="ignore")(function)


@contextlib.contextmanager
def at_first_compilation(action: Callable[[], None]) -> Iterator[None]:
    """Within the block, call `action` when a kernel whose code can be cached first compiles."""
    with event.install_listener("numba:compile", _CallOnce(action)):
        yield


class _CallOnce(event.Listener):
    def __init__(self, action: Callable[[], None]) -> None:
        self._pending = [action]

    def on_start(self, event: Any) -> None:
        if self._pending and isinstance(event.data["dispatcher"]._cache, KernelCache):
            self._pending.pop()()

    def on_end(self, event: Any) -> None:
        pass


class _Compiling(event.Listener):
    """Explain, once per process, the pause of a first call, and collect no garbage during it.

    Compiling makes so many objects that a tenth of its time would go to searching them.
    """

    said = was_collecting = False

    def on_start(self, event: Any) -> None:
        if not isinstance(event.data["dispatcher"], Kernel):
            return
        if not self.said:
            self.said = True
            print("proxikit: compiling for this machine (first use only)...", file=sys.stderr)
        self.was_collecting = gc.isenabled()
        gc.disable()

    def on_end(self, event: Any) -> None:
        if isinstance(event.data["dispatcher"], Kernel) and self.was_collecting:
            gc.enable()


event.register("numba:compile", _Compiling())
