"""Spread kernels over threads.

Numba's own threading layers either abort when called from two Python threads or hang after a
fork. Kernels that release the GIL, run from a plain pool, do neither, and compile faster.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import cache, partial
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

Item = TypeVar("Item")

_LIMITS = ("PROXIKIT_NUM_THREADS", "NUMBA_NUM_THREADS", "OMP_NUM_THREADS")
# In simple operations, such as one subtraction of a vectorised loop.
_WORTH_A_THREAD = 400_000
_LONGEST_BLOCK = 100_000_000


def thread_count() -> int:
    """Return the number of threads to use: the environment's limit, or else the usable cores."""
    for name in _LIMITS:
        limit = os.environ.get(name, "")
        if limit.isdecimal() and int(limit) > 0:
            return int(limit)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _pool(workers: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(workers, thread_name_prefix="proxikit")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # A child inherits no threads.


def thread_map(function: Callable[[Item], Any], items: Sequence[Item]) -> list[Any]:
    """Return `[function(item) for item in items]`, computed on all threads.

    The caller works too, so nested use cannot deadlock, and Ctrl-C is seen between items.
    """
    threads = thread_count()
    results: list[Any] = [None] * len(items)

    def run(position: int) -> None:
        results[position] = function(items[position])

    pending = [partial(run, position) for position in reversed(range(len(items)))]
    # The caller's context goes along, so that its warnings are held in the same place.
    helpers = [
        _pool(threads - 1).submit(copy_context().run, _work_off, pending)
        for _ in range(min(threads, len(items)) - 1)
    ]
    _work_off(pending)
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    return results


def _work_off(pending: list[partial[None]]) -> None:
    """Leave the list empty: a cancelled helper waits in a busy pool's queue, holding on to it."""
    try:
        while True:
            try:
                job = pending.pop()
            except IndexError:
                return
            job()
    finally:
        pending.clear()


def for_rows(
    function: Callable[..., Any], rows: int, *args: Any, work: float, triangle: bool = False
) -> list[Any]:
    """Call `function(start, stop, *args)` on blocks that cover `range(rows)`, in parallel.

    The blocks depend on the thread count, so each row's result must not depend on its block.

    Parameters
    ----------
    function : callable
        A kernel that writes only what belongs to its rows.
    rows : int
        The number of rows.
    *args
        Passed on to `function`.
    work : float
        Roughly how many simple operations all rows take. Little work stays on one thread, and
        much work is cut into blocks short enough for Ctrl-C to be answered.
    triangle : bool
        Row `i` costs in proportion to `rows - i`, as in the upper triangle of a matrix.

    Returns
    -------
    list
        What each call returned, in the order of the rows.
    """
    if work < 2 * _WORTH_A_THREAD:
        return [function(0, rows, *args)]
    threads = int(min(thread_count(), work // _WORTH_A_THREAD))
    per_thread = max(work / threads // _LONGEST_BLOCK + 1, min(work // 20_000_000, 4))
    blocks = int(min(threads * per_thread, rows))
    if blocks <= 1:
        return [function(0, rows, *args)]
    shares = np.arange(blocks + 1) / blocks
    edges = np.rint(rows * (1 - np.sqrt(1 - shares) if triangle else shares)).astype(int).tolist()
    spans = [(start, stop) for start, stop in pairwise(edges) if start < stop]
    return thread_map(lambda span: function(*span, *args), spans)
