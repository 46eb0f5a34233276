"""Run a kernel's own source as plain Python, while that is quicker than compiling it.

This is only for kernels that reach the same result both ways, to the last digit. Their long loops
go over `each(count)`, and use `where` and `summed`, so that NumPy can take all turns at once.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import FunctionType
from typing import Any

import numpy as np

from proxikit._base.compile import COMPILES, Kernel, instruction, silently

# A step is about a microsecond: one turn of a simple loop in Python, or one call of NumPy.
# No process gets its first compiled code in half a second.
_MOST_STEPS = 500_000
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


def compiled_if_worthwhile(kernel: Any, objects: int, steps: float) -> Callable[..., Any]:
    """Return the kernel, or its source as plain Python if that takes only a few `steps`.

    The steps add up, so a small call that is repeated soon gets compiled code too.
    """
    if not COMPILES or objects > _MOST_OBJECTS or _always.get() or kernel.has_code():
        return kernel
    _steps_taken[kernel] += int(steps) + 1
    return kernel if _steps_taken[kernel] > _MOST_STEPS else silently(_plain(kernel))


@cache
def _plain(kernel: Any) -> Callable[..., Any]:
    """Return a kernel as plain Python, in which the kernels that it names are plain too.

    One that it reaches through its module, as in `module.kernel(x)`, would still be compiled.
    """
    function = kernel.py_func
    if not isinstance(kernel, Kernel):
        return function
    names = function.__globals__ | {"each": _all_at_once}
    for name in function.__code__.co_names:
        if hasattr(names.get(name), "py_func"):
            names[name] = _plain(names[name])
    return FunctionType(function.__code__, names)


def _all_at_once(count: int) -> list[Any]:
    return [np.arange(count)]


#: `range` for a loop in which no turn reads what an earlier one wrote, and none branches.
each: Callable[[int], Any] = range if COMPILES else _all_at_once


@instruction(np.where)
def where(context: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """In a loop over `each`, this is `chosen if condition else otherwise`."""
    result = context.unify_types(chosen, otherwise)
    return result(condition, result, result), lambda _, builder, __, args: builder.select(*args)


@instruction(np.add.reduce)
def summed(context: Any, term: Any) -> Any:
    """In a loop over `each`, `total += summed(term)` adds up the terms, in any order."""
    return term(term), lambda _, __, ___, args: args[0]
