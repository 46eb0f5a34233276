import multiprocessing
import signal
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import joblib
import numpy as np
import pytest

from proxikit import kmed, rcosa, smacof, stats
from proxikit._base.threads import thread_map


def analyse(_=None):
    """Large enough for every one of these kernels to use its threads."""
    x = np.random.default_rng(0).normal(size=(700, 12))
    d = stats.dist(x)
    return [
        d.values,
        stats.hclust(d, "average").height,
        kmed.fastkmed(kmed.distNumeric(x, x), 4).cluster,
        rcosa.cosa2(x[:300].repeat(4, axis=1), noit=3).W,
        smacof.smacofSym(d, init=x[:, :2], eps=1e-2).conf,
    ]


def assert_same(answers):
    expected = analyse()
    for answer in answers:
        for found, wanted in zip(answer, expected, strict=True):
            np.testing.assert_array_equal(found, wanted)


@pytest.mark.parametrize("threads", ["1", "3", "8"])
def test_results_do_not_depend_on_the_thread_count(threads, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("PROXIKIT_NUM_THREADS", threads)
        answer = analyse()
    assert_same([answer])


def test_calls_from_several_python_threads():
    with ThreadPoolExecutor(4) as pool:
        assert_same(pool.map(analyse, range(4)))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_forked_workers_after_the_parent_has_used_the_kernels(monkeypatch):
    monkeypatch.setenv("PROXIKIT_NUM_THREADS", "2")
    analyse()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert_same(pool.map_async(analyse, range(2)).get(timeout=120))


def test_joblib_workers():
    x = np.random.default_rng(0).normal(size=(3000, 50))  # joblib maps it, read-only.
    expected = stats.dist(x).values
    for d in joblib.Parallel(2, timeout=120)(joblib.delayed(stats.dist)(x) for _ in range(2)):
        np.testing.assert_array_equal(d.values, expected)


def test_an_interrupt_stops_the_remaining_work():
    done = []

    def work(item):
        if item == 3:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.01)
        done.append(item)

    with pytest.raises(KeyboardInterrupt):
        thread_map(work, range(5000))
    assert len(done) < 1000


def test_a_nested_map_lets_go_of_its_data_while_the_pool_is_busy(monkeypatch):
    monkeypatch.setenv("PROXIKIT_NUM_THREADS", "2")
    both_at_work = threading.Barrier(2, timeout=30)

    def is_freed(_):
        both_at_work.wait()
        data = np.ones(2)
        watched = weakref.ref(data)
        thread_map(data.take, [0, 1])
        del data
        freed = watched() is None
        both_at_work.wait()
        return freed

    assert thread_map(is_freed, [0, 1]) == [True, True]
