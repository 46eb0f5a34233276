"""Draw the permutations of a null distribution, freely or within strata."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from proxikit._base.random import RandomStream
from proxikit._base.typing import Ints

Answer = TypeVar("Answer")

# Up to 7! permutations, R's permute lists them all and draws from the list.
_MOST_LISTED = 5040


def shuffled(values: np.ndarray, stream: RandomStream | np.random.Generator) -> np.ndarray:
    """Return the entries or rows in a random order: from R's stream, that of `sample`."""
    if isinstance(stream, np.random.Generator):
        return stream.permutation(values)
    return values[stream.choose(len(values), len(values))]


def map_permutations(
    statistic: Callable[[Ints], Answer],
    size: int,
    count: int,
    stream: RandomStream,
    strata: Ints | None = None,
    as_set: bool = False,
) -> Iterator[Answer]:
    """Yield `statistic(order)` for `count` permutations of `range(size)`.

    Objects change places only with those that have the same code in `strata`. To follow R, the
    codes must rise in the order of the factor's levels.

    Each order is drawn just before its statistic, which may itself draw, as by `permute::shuffle`.
    With `as_set`, all are drawn first, as by `permute::shuffleSet`, which vegan calls. A small
    design then gives no order twice and never the observed one, so it may give fewer than `count`.
    """
    blocks = _blocks(size, strata)
    if as_set:
        return map(statistic, _permutation_set(blocks, count, stream))
    return (statistic(_drawn(blocks, 1, stream)[0]) for _ in range(count))


def _blocks(size: int, strata: Ints | None) -> list[Ints]:
    """Return the objects of each stratum."""
    if strata is None:
        return [np.arange(size)]
    order = np.argsort(strata, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(strata[order])) + 1)


def _drawn(blocks: list[Ints], count: int, stream: RandomStream) -> Ints:
    """Return an order in each row. As in R, one stratum gets all its draws before the next."""
    orders = np.empty((count, sum(map(len, blocks))), dtype=np.int64)
    for block in blocks:
        for order in orders:
            order[block] = shuffled(block, stream)
    return orders


def _permutation_set(blocks: list[Ints], count: int, stream: RandomStream) -> Ints:
    possible = math.prod(math.factorial(len(block)) for block in blocks)
    if possible > max(count + 1, _MOST_LISTED):
        return _drawn(blocks, count, stream)
    orders = np.empty((possible, sum(map(len, blocks))), dtype=np.int64)
    each = itertools.product(*(itertools.permutations(block) for block in blocks))
    orders[:, np.concatenate(blocks)] = [list(itertools.chain(*parts)) for parts in each]
    others = orders[1:]
    return others[stream.choose(len(others), count)] if count < len(others) else others
