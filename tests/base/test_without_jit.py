"""Under NUMBA_DISABLE_JIT=1, which debuggers and coverage tools need, kernels are plain Python."""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from proxikit._base.uncompiled import always_compiling

# `proxikit warmup` reaches every kernel that Python calls. These add the remaining inner ones.
CALLS = """
import numpy as np
from proxikit import cluster, kmed, rcosa, smacof, smacofx, stats

generator = np.random.default_rng(1)
x = generator.normal(size=(20, 6))
gaps = np.where(generator.random(x.shape) < 0.1, np.nan, x)
mixed = np.hstack([x[:, :2], generator.integers([2, 3, 4], size=(20, 3))])
tied = stats.dist(generator.integers(4, size=(150, 3)), "manhattan")
d = stats.dist(x)
stats.set_seed(1)
exact = {
    "hclust": stats.hclust(tied, "average").to_linkage(),
    "single": stats.hclust(d, "single").to_linkage(),
    "distmix": kmed.distmix(mixed, "ahmad", idnum=[1, 2], idbin=[3], idcat=[4, 5]),
    "fastkmed": kmed.fastkmed(tied, 4).cluster,
    "pam": cluster.pam(d, 3).clustering,
    "scale": stats.scale(x),
    "sample": stats.sample(5000),
}
# Compiled code regroups these sums, and fuses products with them.
close = {
    "cosa2": rcosa.cosa2(gaps, noit=3).D,
    "screened": rcosa.cosa2(generator.normal(size=(20, 50)), lambda_=100, noit=3).D,
    "powerStressMin": smacofx.powerStressMin(d, kappa=1.5, itmax=5).confdist,
    "interval": smacof.randomstress(6, 2, nrep=2, type="interval"),
    "ordinal": smacof.randomstress(8, 2, nrep=2, type="ordinal"),
}
answers = [{name: np.asarray(value) for name, value in kind.items()} for kind in (exact, close)]
"""


def without_jit(*arguments):
    command = [sys.executable, "-W", "error::RuntimeWarning", *arguments]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert b"compiling" not in done.stderr
    return done.stdout


def test_every_kernel_runs():
    assert b"rcosa: " in without_jit("-m", "proxikit", "warmup")


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
def test_the_answers_are_those_of_compiled_code():
    send = "import pickle, sys; sys.stdout.buffer.write(pickle.dumps(answers))"
    exact, close = pickle.loads(without_jit("-c", CALLS + send))
    compiled = {}
    with always_compiling():
        exec(CALLS, compiled)
    for name, answer in exact.items():
        np.testing.assert_array_equal(answer, compiled["answers"][0][name], err_msg=name)
    for name, answer in close.items():
        np.testing.assert_allclose(answer, compiled["answers"][1][name], rtol=1e-10, err_msg=name)
