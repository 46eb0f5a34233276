"""Put a second core to compiling, when a run finds that its kernels are not cached."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from proxikit._base.compile import at_first_compilation
from proxikit._base.errors import ProxikitError, held_warnings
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
            stack.enter_context(at_first_compilation(partial(_warm_up, path, overrides, stack)))
        yield


def _warm_up(path: Path, overrides: Mapping[str, Any], stack: contextlib.ExitStack) -> None:
    with contextlib.suppress(OSError, ProxikitError):  # The run can do without.
        with held_warnings():  # The run has given them already.
            steps = load(path, overrides).steps.values()
        called = dict.fromkeys(step.call.method.package for step in steps)
        if not (modules := [name for name in called if name in CALLS]):
            return
        # -P keeps the user's files, such as a random.py beside the spec, from being imported.
        command = [sys.executable, "-P", "-m", "proxikit", "warmup", *modules]
        quiet = subprocess.DEVNULL
        helper = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        stack.enter_context(helper)
        stack.callback(helper.kill)
        if sys.platform != "win32":
            os.setpriority(os.PRIO_PROCESS, helper.pid, _LOWEST_PRIORITY)
