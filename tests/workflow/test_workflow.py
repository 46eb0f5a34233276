import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proxikit import spec

pytestmark = pytest.mark.module("snakemake")

ROOT = Path(__file__).parents[2]
SNAKEFILE = ROOT / "workflows" / "Snakefile"
SPEC = """
    source: Some Author (2020), section 1
    data: {x: {path: x.csv}}
    steps: {d: {call: stats.dist, args: {x: $x}}}
    expect: [{value: "$d[1, 2]", equals: 5, label: The distance, printed: 6, reason: A misprint.}]
"""
PLAIN = "steps: {u: {call: stats.runif, args: {n: 1}}}"


@pytest.fixture
def snakemake(tmp_path):
    def run(*arguments, snakefile=SNAKEFILE, status=0):
        command = [sys.executable, "-m", "snakemake", "-s", snakefile, "--cores", "2", *arguments]
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert done.returncode == status, done.stdout
        return done.stdout

    return run


def test_lint_is_clean(snakemake, write):
    write(PLAIN, "specs/a.yaml")
    assert "Congratulations" in snakemake("--lint")


def test_a_mistyped_setting_is_refused(snakemake):
    assert "'spec' was unexpected" in snakemake("--config", "spec=x", status=1)


def test_only_what_changed_is_rerun_and_a_miss_fails(snakemake, write, tmp_path):
    write(SPEC, 'my "own" specs/Ann\'s towns.yaml'), write(PLAIN, 'my "own" specs/plain.yaml')
    data = write("a,b\n0,0\n3,4\n", 'my "own" specs/x.csv')
    config = write('{specs: my "own" specs, results: Ann\'s results}', "config.yaml")
    results = tmp_path / "Ann's results"
    snakemake("--configfile", config)
    assert "Some Author (2020)</a>" in (results / "index.html").read_text(encoding="utf-8")
    assert "Printed: 6. A misprint." in (results / "index-1.html").read_text(encoding="utf-8")
    assert "Nothing to be done" in snakemake("--configfile", config)

    untouched = (results / "plain" / "report.html").stat().st_mtime_ns
    data.write_text("a,b\n0,0\n3,5\n")
    assert "The distance should be 5" in snakemake("--configfile", config, status=1)
    assert (results / "plain" / "report.html").stat().st_mtime_ns == untouched
    assert "missed</td>" in (results / "index-1.html").read_text(encoding="utf-8")


@pytest.mark.r
def test_recordings_and_live_r(snakemake, write, cli, tmp_path):
    recording = tmp_path / "reference_outputs" / "a"
    assert cli("parity", write(PLAIN, "specs/a.yaml"), "--record", recording).returncode == 0
    snakemake("all", "parity")
    assert "<testcase" in (tmp_path / "results" / "_live" / "a.xml").read_text()
    for file in filter(Path.is_file, recording.rglob("*")):
        file.write_text(file.read_text().replace("0.2655", "0.2656"))
    assert "do not agree with R's" in snakemake(status=1)


@pytest.mark.r
def test_a_partial_verdict_fails_unless_a_recording_guards_the_rest(
    snakemake, write, cli, tmp_path
):
    text = """
    steps:
      u: {call: stats.runif, args: {n: 3}}
      same:
        call: assess.agreement
        args: {x: [1, 1, 2], y: {call: stats.sample, args: {x: [1, 1, 2]}}}
    """
    written = write(text, "specs/a.yaml")
    snakemake("parity", status=1)
    assert "Partial" in (tmp_path / "results" / "_logs" / "a" / "live.log").read_text()
    assert cli("parity", written, "--record", tmp_path / "reference_outputs" / "a").returncode == 3
    snakemake("parity")


def test_as_a_module_of_another_workflow(snakemake, write, tmp_path):
    write(PLAIN + "\nsweep: {seed: 1:2}", "analyses/a.yaml")
    parent = write(
        f"""
        module proxikit:
            snakefile: {str(SNAKEFILE)!r}
            config: {{"specs": "analyses", "results": "clusters"}}

        use rule * from proxikit as proxikit_*
        """,
        "Snakefile",
    )
    snakemake("proxikit_all", snakefile=parent)
    assert (tmp_path / "clusters" / "a" / "summary.csv").exists()
    assert (tmp_path / "clusters" / "index.html").exists()


@pytest.mark.module("snakemake_executor_plugin_slurm")
def test_the_slurm_profile_plans_a_job_per_combination(snakemake, write):
    write(PLAIN + "\nsweep: {seed: 1:7}", "specs/a.yaml")
    profile = SNAKEFILE.parent / "profiles" / "slurm"
    plan = snakemake("--profile", profile, "--dry-run", "--config", "batch_size=1")
    assert plan.count("rule sweep_batch:") == 7
    assert "mem_mb=4000" in plan


@pytest.mark.module("snakemake_executor_plugin_cluster_generic")
@pytest.mark.parametrize(
    ("executor", "name", "batch_size"),
    [("local", "cosa-lambda-sweep", 4), ("cluster-generic", "kmed-k-sweep", 7)],
)
def test_sweeps_give_the_same_summary_however_they_are_spread(
    snakemake, write, tmp_path, executor, name, batch_size
):
    (tmp_path / "Ann's specs").mkdir()
    shutil.copy(ROOT / "specs" / f"{name}.yaml", tmp_path / "Ann's specs" / "the 'k' sweep.yaml")
    options = ["--config", "specs=Ann's specs", f"batch_size={batch_size}"]
    if executor != "local":
        submit = write('echo "$1" >> submitted\nsh "$1" > /dev/null 2>&1 &\necho $!\n', "submit.sh")
        options += ["--executor", executor, "--jobs", "2", "--seconds-between-status-checks", "1"]
        options += ["--cluster-generic-submit-cmd", f"sh {shlex.quote(str(submit))}"]
    snakemake(*options)

    [summary] = (tmp_path / "results").glob("*/summary.csv")
    alone = spec.run(ROOT / "specs" / f"{name}.yaml", tmp_path / name)
    assert summary.read_bytes() == (alone.folder / "summary.csv").read_bytes()
    if executor != "local":
        assert len((tmp_path / "submitted").read_text().splitlines()) == 5  # Three are batches.


def test_a_missing_folder_of_recordings_is_refused(snakemake, write):
    write(PLAIN, "specs/a.yaml")
    assert "no folder of recordings gone" in snakemake("--config", "recordings=gone", status=1)


def test_a_new_project_runs_and_never_passes_on_stale_results(snakemake, cli, write, tmp_path):
    mine = write("my job", ".gitlab-ci.yml")
    assert "kept    .gitlab-ci.yml (yours differs)" in cli("init", tmp_path).stdout
    assert mine.read_text() == "my job"
    for rules in (ROOT / "workflows" / "rules").iterdir():
        assert (tmp_path / "workflow" / "rules" / rules.name).read_bytes() == rules.read_bytes()
    snakemake(snakefile="workflow/Snakefile")
    index = (tmp_path / "results" / "index.html").read_text(encoding="utf-8")
    assert "Not held against R: example.yaml" in index

    example = tmp_path / "specs" / "example.yaml"
    example.write_text(example.read_text().replace("k: 3", "k: 4"))
    assert "created" not in cli("init", tmp_path).stdout
    # `python -m` looks in the working directory first, so each job exits with 1.
    broken = write("import sys; sys.exit(1)", "typer.py")
    assert "Error in rule run_spec" in snakemake(snakefile="workflow/Snakefile", status=1)
    broken.unlink()
    assert "sizes should be" in snakemake(snakefile="workflow/Snakefile", status=1)
