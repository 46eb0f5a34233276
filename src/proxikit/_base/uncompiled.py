"""Do without a kernel while its work takes less time than compiling it would.

This is only for results that Python and compiled code reach alike, to the last digit.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import FunctionType
from typing import Any

import numpy as np

from proxikit._base.compile import Kernel

# A step is one turn of a simple loop in Python, about a microsecond.
_MOST_STEPS = 200_000
# With more objects a job is no longer small, and every later run would stay slow.
_MOST_OBJECTS = 512
_steps_taken: Counter[Kernel] = Counter()
_always = ContextVar("always_compiling", default=False)


@contextmanager
def always_compiling() -> Iterator[None]:
    """Count every kernel as worth compiling, within the block."""
    token = _always.set(True)
    try:
        yield
    finally:
        _always.reset(token)


def is_worth_compiling(kernel: Any, objects: int, steps: float) -> bool:
    """Tell whether to call `kernel`, or to take this many `steps` in Python instead.

    The steps add up, so a small call that is repeated soon gets compiled code too.
    """
    if objects > _MOST_OBJECTS or _always.get():
        return True
    if not isinstance(kernel, Kernel) or kernel.has_code():
        return True
    _steps_taken[kernel] += int(steps) + 1
    return _steps_taken[kernel] > _MOST_STEPS


def compiled_if_worthwhile(kernel: Any, objects: int, steps: float) -> Callable[..., Any]:
    """Return the kernel, or for a few `steps` the same code as plain Python."""
    return kernel if is_worth_compiling(kernel, objects, steps) else uncompiled(kernel)


@cache
def uncompiled(kernel: Any) -> Callable[..., Any]:
    """Return a kernel as plain Python, in which the kernels that it names are plain too."""
    function = _plain(kernel) if isinstance(kernel, Kernel) else kernel

    def call(*args: Any) -> Any:
        with np.errstate(all="ignore"):  # Compiled code overflows in silence.
            return function(*args)

    return call


def _plain(kernel: Any) -> Callable[..., Any]:
    function = kernel.py_func
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(names.get(name), Kernel):
            names[name] = _plain(names[name])
    return FunctionType(function.__code__, names)
