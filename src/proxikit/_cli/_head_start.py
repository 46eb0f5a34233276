"""Put a second core to compiling, when a run finds that its kernels are not cached."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from numba.core import event

from proxikit._base.errors import ProxikitError
from proxikit._base.kernel_cache import KernelCache
from proxikit._base.threads import thread_count
from proxikit._cli._warmup import CALLS
from proxikit.spec._load import load

_LOWEST_PRIORITY = 19


@contextlib.contextmanager
def head_start(path: Path, overrides: Mapping[str, Any]) -> Iterator[None]:
    """From the block's first compilation to its end, run `proxikit warmup` for a spec's modules.

    The run loads from the cache whatever that process has finished, and never waits for it.
    """
    with contextlib.ExitStack() as stack:
        if thread_count() > 1:
            listener = _FirstCompilation(path, overrides, stack)
            stack.enter_context(event.install_listener("numba:compile", listener))
        yield


class _FirstCompilation(event.Listener):
    def __init__(
        self, path: Path, overrides: Mapping[str, Any], stack: contextlib.ExitStack
    ) -> None:
        self._path, self._overrides, self._stack = path, overrides, stack
        self._has_come = False

    def on_start(self, event: Any) -> None:
        if self._has_come or not isinstance(event.data["dispatcher"]._cache, KernelCache):
            return
        self._has_come = True
        with contextlib.suppress(OSError, ProxikitError):  # The run can do without.
            steps = load(self._path, self._overrides).steps.values()
            called = dict.fromkeys(step.call.method.package for step in steps)
            if modules := [name for name in called if name in CALLS]:
                self._warm_up(modules)

    def on_end(self, event: Any) -> None:
        pass

    def _warm_up(self, modules: list[str]) -> None:
        # -P keeps the user's files, such as a random.py beside the spec, from being imported.
        command = [sys.executable, "-P", "-m", "proxikit", "warmup", *modules]
        quiet = subprocess.DEVNULL
        helper = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        self._stack.enter_context(helper)
        self._stack.callback(helper.kill)
        if sys.platform != "win32":
            os.setpriority(os.PRIO_PROCESS, helper.pid, _LOWEST_PRIORITY)
