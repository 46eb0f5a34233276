import os
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from proxikit import kmed, stats
from proxikit._algorithms import long_double, mixed_distances
from proxikit._base import uncompiled
from proxikit._base.compile import Kernel

SMALL_JOB = """
import sys
import numpy as np
from proxikit import kmed, stats

x = np.random.default_rng(1).integers(2, size=(200, 4)) * [1.5, 0.1, 1, 1]
x[:, 0] += np.arange(200)
d = kmed.distmix(x, "gower", idnum=[1, 2], idbin=[3], idcat=[4])
kmed.fastkmed(d, 3), stats.hclust(d, "average"), stats.hclust(d, "single"), stats.scale(x)
assert not {"scipy.linalg", "scipy.spatial", "matplotlib"} & set(sys.modules)
"""


@pytest.fixture
def both_ways(monkeypatch):
    def run(call):
        monkeypatch.setattr(Kernel, "has_code", lambda self: False)
        answers = []
        for limit in (np.inf, 0):
            monkeypatch.setattr(uncompiled, "_MOST_STEPS", limit)
            answers.append(call())
        return answers

    return run


def tied_table(gaps=False):
    generator = np.random.default_rng(2)
    numbers = generator.integers(6, size=(40, 4)) * [0.1, 0.7, 1e5, 1 / 3]
    codes = generator.integers([2, 2, 3, 4, 5], size=(40, 5))
    table = pd.DataFrame(np.hstack([numbers, codes]))
    return table.mask(generator.random(table.shape) < 0.05) if gaps else table


@pytest.mark.parametrize(
    "recipe", [*mixed_distances.MIXED_RECIPES.values(), *mixed_distances.NUMERIC_RECIPES.values()]
)
@pytest.mark.parametrize("kinds", [[0, 0, 0, 0, 1, 1, 2, 2, 2], [0] * 9, [0] * 4 + [1] * 2])
def test_mixed_distances_have_the_same_digits(both_ways, recipe, kinds):
    table = tied_table(gaps=recipe.averaged).to_numpy()[:, : len(kinds)]
    metric = mixed_distances.Metric.fit(table, np.array(kinds), recipe)
    np.testing.assert_array_equal(*both_ways(lambda: metric.distances(table)))
    np.testing.assert_array_equal(*both_ways(lambda: metric.distances(table[:3], table)))


@pytest.mark.parametrize(
    "method",
    ["ward.D", "ward.D2", "single", "complete", "average", "mcquitty", "median", "centroid"],
)
def test_trees_have_the_same_digits(both_ways, method):
    for x in (tied_table().iloc[:, 3:], np.random.default_rng(1).normal(size=(150, 3))):
        d = stats.dist(x)
        np.testing.assert_array_equal(*both_ways(lambda d=d: stats.hclust(d, method).to_linkage()))


def test_column_totals_have_the_same_digits(both_ways):
    x = np.random.default_rng(1).normal(size=(50, 30)) * np.logspace(-8, 8, 50)[:, None]
    np.testing.assert_array_equal(*both_ways(lambda: long_double.column_totals(x, 3.0)))


def test_medoids_are_the_same(both_ways):
    d = stats.dist(tied_table().iloc[:, 3:], "manhattan")
    plain, compiled = both_ways(lambda: kmed.fastkmed(d, 4))
    np.testing.assert_array_equal(plain.medoid, compiled.medoid)
    np.testing.assert_array_equal(plain.minimum_distance, compiled.minimum_distance)


def test_a_small_job_compiles_nothing_until_it_is_repeated(tmp_path):
    def messages(code):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, "-c", code]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stderr

    assert b"compiling" not in messages(SMALL_JOB)
    assert b"compiling" in messages(SMALL_JOB + "for _ in range(500): kmed.fastkmed(d, 3)")


def test_a_job_of_many_objects_never_runs_as_plain_python(monkeypatch):
    monkeypatch.setattr(Kernel, "has_code", lambda self: False)
    monkeypatch.setattr(uncompiled, "_steps_taken", Counter())
    x = np.random.default_rng(1).normal(size=(600, 2))
    kmed.fastkmed(kmed.distNumeric(x, x), 3)
    assert not uncompiled._steps_taken
