import os
import shutil
import subprocess
import sys
from pathlib import Path

import proxikit

# Searches turn a last bit into another result, so the digits are compared in full.
FITS = """
import numpy as np
from proxikit import smacof, smacofx, stats

for size in (23, 60):
    d = stats.dist(np.random.default_rng(size).normal(size=(size, 5)))
    print(np.asarray(smacof.smacofSym(d).conf).tolist())
    print(np.asarray(smacofx.powerStressMin(d, kappa=1.5, solver="lbfgs").conf).tolist())
"""
TOTAL = """
import numpy as np
from proxikit._algorithms import long_double
print(long_double.total(np.array([1.0, 2.0])))
"""


def run(code, cache, **options):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=environment, capture_output=True, text=True, **options)


def test_freshly_compiled_and_cached_code_give_the_same_digits(tmp_path):
    fresh, cached = (run(FITS, tmp_path, check=True) for _ in range(2))
    assert "compiling" in fresh.stderr
    assert "compiling" not in cached.stderr
    assert fresh.stdout == cached.stdout


def test_a_change_to_a_kernel_in_another_file_is_seen(tmp_path):
    package = tmp_path / "proxikit"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(proxikit.__file__).parent, package, ignore=ignored)
    header = "from proxikit._base.compile import kernel\n"
    (package / "_algorithms/outer.py").write_text(
        f"{header}from .inner import inner\n@kernel\ndef outer(): return inner()"
    )
    code = "from proxikit._algorithms.outer import outer; print(outer())"
    for value in ("1", "22"):
        (package / "_algorithms/inner.py").write_text(
            f"{header}@kernel\ndef inner(): return {value}"
        )
        assert run(code, tmp_path / "cache", cwd=tmp_path).stdout.strip() == value


def test_a_damaged_cache_is_compiled_afresh_and_replaced(tmp_path):
    run(TOTAL, tmp_path)
    for pattern in ("*.nbi", "*.nbc"):
        files = list(tmp_path.rglob(pattern))
        assert files
        for path in files:
            path.write_bytes(path.read_bytes()[:40])
        assert run(TOTAL, tmp_path).stdout == "3.0\n"
    assert "compiling" not in run(TOTAL, tmp_path, check=True).stderr


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    assert run(no_room + TOTAL, tmp_path).stdout == "3.0\n"


def test_code_that_another_process_left_under_a_kernels_name_is_not_run(tmp_path):
    # Two processes that save at once can leave the index of one with the code of the other.
    single = TOTAL.replace("2.0]", "2.5], np.float32")
    assert run(TOTAL + single, tmp_path).stdout == "3.0\n3.5\n"
    first, second = sorted(tmp_path.rglob("*total*.nbc"))
    contents = first.read_bytes(), second.read_bytes()
    second.write_bytes(contents[0])
    first.write_bytes(contents[1])
    again = run(TOTAL, tmp_path)
    assert again.stdout == "3.0\n"
    assert "compiling" in again.stderr
