"""The recorded orders are those of permute 0.9-7 after `set.seed(1)`, counted from 0."""

import numpy as np
import pytest

from proxikit._algorithms.permutations import map_permutations, shuffled
from proxikit._base.random import RandomStream

BLOCKS = [2, 1, 2, 3, 1, 2, 1, 3, 2, 4, 1, 2, 1, 3, 3]


def draw(size, count, strata, as_set):
    """Return the orders, and the next uniform, which shows how far the stream has got."""
    stream, strata = RandomStream(1), strata and np.array(strata)
    orders = list(map_permutations(np.ndarray.tolist, size, count, stream, strata, as_set))
    return orders, round(stream.uniform(1)[0], 7)


def test_one_by_one_the_orders_are_those_of_shuffle():
    orders = [
        [11, 1, 5, 13, 10, 8, 6, 14, 2, 9, 12, 0, 4, 3, 7],
        [0, 4, 5, 3, 12, 11, 10, 7, 8, 9, 6, 2, 1, 14, 13],
    ]
    assert draw(15, 2, BLOCKS, as_set=False) == (orders, 0.4820801)


@pytest.mark.parametrize(
    ("strata", "count", "orders", "next_uniform"),
    [
        pytest.param(
            BLOCKS,
            2,
            [
                [5, 1, 11, 3, 10, 0, 6, 13, 8, 9, 12, 2, 4, 14, 7],
                [2, 12, 11, 3, 6, 8, 10, 14, 5, 9, 4, 0, 1, 7, 13],
            ],
            0.4820801,
            id="strata",
        ),
        pytest.param(
            None, 2, [[0, 3, 7, 1, 5, 2, 6, 4], [1, 2, 6, 0, 4, 3, 7, 5]], 0.9919061, id="free"
        ),
        pytest.param(
            None, 2, [[1, 3, 4, 2, 5, 6, 0], [6, 3, 4, 5, 2, 1, 0]], 0.9082078, id="small and free"
        ),
        pytest.param(
            [3, 1, 2] * 3,
            3,
            [[3, 1, 8, 0, 7, 5, 6, 4, 2], [6, 7, 5, 3, 1, 8, 0, 4, 2], [3, 4, 5, 6, 7, 8, 0, 1, 2]],
            0.2016819,
            id="small strata",
        ),
        pytest.param(
            [2, 1, 2, 1], 99, [[2, 1, 0, 3], [0, 3, 2, 1], [2, 3, 0, 1]], 0.2655087, id="complete"
        ),
    ],
)
def test_a_set_is_that_of_shuffleSet(strata, count, orders, next_uniform):
    assert draw(len(orders[0]), count, strata, as_set=True) == (orders, next_uniform)


def test_a_large_design_is_enumerated_if_all_its_other_orders_are_asked_for():
    orders, _ = draw(9, 10_079, [1] * 7 + [2] * 2, as_set=True)
    assert len({*map(tuple, orders), tuple(range(9))}) == 10_080


def test_a_statistic_draws_before_the_next_order_is_drawn():
    stream, plain = RandomStream(1), RandomStream(1)
    found = map_permutations(lambda order: [*order, *stream.uniform(1)], 5, 3, stream)
    assert list(found) == [[*plain.choose(5, 5), *plain.uniform(1)] for _ in range(3)]


def test_a_numpy_generator_shuffles_as_it_does_by_itself():
    values = np.arange(20.0) ** 2
    expected = np.random.default_rng(1).permutation(values)
    assert shuffled(values, np.random.default_rng(1)).tolist() == expected.tolist()
