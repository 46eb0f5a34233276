import json
import os
import subprocess
import sys

SPEC = """
steps:
  draws: {call: stats.sample, args: {x: 10000}}
"""
# Runs the command, and prints the processes that it started, with how they had ended by then.
WATCHED = """
import json, subprocess
from proxikit._cli import main

started = []

class Watched(subprocess.Popen):
    def __init__(self, *args, **options):
        super().__init__(*args, **options)
        started.append(self)

subprocess.Popen = Watched
try:
    main(["run", "draw.yaml"])
except SystemExit as end:
    assert not end.code
print(json.dumps([[p.args[-2:], p.returncode] for p in started if "proxikit" in p.args]))
"""


def helpers(folder, cache, threads):
    settings = {"NUMBA_CACHE_DIR": str(folder / cache), "PROXIKIT_NUM_THREADS": str(threads)}
    (folder / "draw.yaml").write_text(SPEC)
    command, environment = [sys.executable, "-c", WATCHED], os.environ | settings
    printed = subprocess.check_output(command, cwd=folder, env=environment, text=True)
    return json.loads(printed.splitlines()[-1])


def test_only_a_run_that_compiles_starts_a_helper_and_it_ends_with_the_run(tmp_path):
    [(arguments, status)] = helpers(tmp_path, "cache", threads=2)
    assert arguments == ["warmup", "stats"]
    assert status is not None
    assert helpers(tmp_path, "cache", threads=2) == []


def test_a_run_on_one_thread_starts_no_helper(tmp_path):
    assert helpers(tmp_path, "cache", threads=1) == []
