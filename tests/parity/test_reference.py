"""Comparing with a recording. None of this needs R."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from proxikit import ProxikitError
from proxikit.testing import assert_matches_r

HERE = Path(__file__).parent


@pytest.fixture
def copy(tmp_path):
    def copied(name):
        spec = shutil.copy(HERE / "specs" / f"{name}.yaml", tmp_path)
        folder = shutil.copytree(
            HERE.parents[1] / "reference_outputs" / name, tmp_path / "recorded"
        )
        return Path(spec), folder

    return copied


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def alter(folder, keys, change):
    outputs = holder = json.loads((folder / "outputs.json").read_text())
    for key in keys[:-1]:
        holder = holder[key]
    holder[keys[-1]] = change(holder[keys[-1]])
    (folder / "outputs.json").write_text(json.dumps(outputs))


def test_a_recording_is_checked_without_rpy2(copy):
    spec, folder = copy("stats-random")
    code = "import sys; sys.modules['rpy2'] = None; from proxikit._cli import main; main()"
    command = [sys.executable, "-c", code, "parity", spec, "--reference", folder]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "largest difference" in done.stdout
    assert "hartigan" in done.stdout


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("stats-trees", ("average", "height", 20)),
        ("stats-trees", ("average", "merge", 3, 1)),
        ("stats-trees", ("all", "value", "sample", 17)),
        ("stats-trees", ("all", "value", "row_sums", 2)),
        ("stats-trees", ("all", "value", "column_sums", 2)),
        ("stats-trees", ("all", "value", "largest")),
        ("stats-trees", ("all", "value", "not_finite")),
        ("stats-maps", ("points", "value", 4, 0)),
        ("stats-maps", ("pca", "rotation", 1, 1)),
    ],
)
def test_one_altered_number_fails_by_step_and_field(cli, copy, name, keys):
    spec, folder = copy(name)
    alter(folder, keys, lambda number: number + 1e-6)
    done = cli("parity", spec, "--reference", folder)
    assert done.returncode == 1
    assert done.stdout.endswith(f"differs from R in {keys[0]}.{keys[1]}.\n")
    with pytest.raises(AssertionError, match=f"{keys[0]}.{keys[1]}"):
        assert_matches_r(spec, folder)


@pytest.mark.parametrize("value", [None, [None] * 5, ["Inf"] * 5, [1], {"text": list("abcde")}])
def test_another_kind_of_value_differs(cli, copy, value):
    spec, folder = copy("stats-random")
    alter(folder, ("normal", "value"), lambda _: value)
    assert cli("parity", spec, "--reference", folder).stdout.endswith("in normal.value.\n")


def test_an_emptied_recording_does_not_pass(cli, copy):
    spec, folder = copy("stats-random")
    (folder / "outputs.json").write_text("{}")
    done = cli("parity", spec, "--reference", folder)
    assert done.returncode == 1
    assert "not in the recording" in done.stdout


def test_a_spec_may_set_a_tolerance_in_either_spelling(cli, copy):
    spec, folder = copy("stats-random")
    alter(folder, ("hartigan", "tot.withinss", 0), lambda number: number + 0.01)
    edit(spec, "nstart: 4}", "nstart: 4}, parity: {tolerance: {tot_withinss: 1e-3}}")
    assert cli("parity", spec, "--reference", folder).returncode == 0
    edit(spec, "tot_withinss: 1e-3", "tot.withinss: 1e-7")
    assert cli("parity", spec, "--reference", folder).returncode == 1
    edit(spec, "tot.withinss", "centres")
    done = cli("parity", spec, "--reference", folder)
    assert done.returncode == 2
    assert "Did you mean 'centers'?" in done.stderr


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("stats-random", "seed: 7", "seed: 8", "another spec"),
        ("stats-random", "Rounding", "Rejection", "another spec"),
        ("stats-random", "size: 6}}\n      prob", "size: 7}}\n      prob", "another spec"),
        ("stats-random", "[1:20, 1:4]", "[1:21, 1:4]", "another spec"),
        ("stats-trees", "2.5,", "2.5000000001,", "other data: there is a change in 'gaps'"),
        ("stats-trees", "[Species]", "[Species, Petal.Width]", "change in 'flowers'"),
    ],
)
def test_a_recording_for_something_else_is_refused(copy, name, old, new, message):
    spec, folder = copy(name)
    edit(spec, old, new)
    with pytest.raises(ProxikitError, match=message):
        assert_matches_r(spec, folder)


def test_what_cannot_affect_the_numbers_may_change(cli, copy):
    spec, folder = copy("stats-random")
    edit(spec, "title: Random", "title: Other")
    edit(spec, "algorithm: Lloyd, iter.max: 50}", "iter_max: 50.0, algorithm: Lloyd}, note: New")
    spec.write_bytes(spec.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("parity", spec, "--reference", folder).returncode == 0


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("recording.json", None, "no recording"),
        ("outputs.json", None, "no recording"),
        ("recording.json", '{"format_version": 2}', "format version 2"),
        ("recording.json", "[]", "damaged"),
        ("outputs.json", '{"normal": {"value": [1, ', "damaged"),
        ("outputs.json", '{"normal": {"value": [[1], 2]}}', "damaged"),
        ("outputs.json", '{"normal": {"value": {"shape": [5]}}}', "damaged"),
    ],
)
def test_a_broken_recording_gives_one_message(cli, copy, file, text, message):
    spec, folder = copy("stats-random")
    (folder / file).unlink() if text is None else (folder / file).write_text(text)
    done = cli("parity", spec, "--reference", folder)
    assert done.returncode == 2
    assert message in done.stderr
    assert "--record" in done.stderr


def test_junit_counts_only_agreement_as_a_pass(cli, copy, tmp_path):
    spec, folder = copy("stats-random")
    alter(folder, ("lloyd", "size", 0), lambda size: size + 1)
    edit(spec, "centers: 1}", 'centers: 1}, parity: {skip: "<a> & \\e"}')
    report = tmp_path / "new" / "parity.xml"
    assert cli("parity", spec, "--reference", folder, "--junit", report).returncode == 1
    suite = ElementTree.parse(report).find("testsuite")
    assert [case.get("name") for case in suite.findall("testcase[failure]")] == ["lloyd.size"]
    assert [case.get("name") for case in suite.findall("testcase[skipped]")] == ["one", "restart"]
    assert (suite.get("failures"), suite.get("skipped")) == ("1", "2")
    assert int(suite.get("tests")) == len(suite.findall("testcase"))


def test_skipping_every_step_does_not_pass(cli, copy, tmp_path):
    spec, folder = copy("stats-maps")
    spec.write_text(spec.read_text().replace("{call:", "{parity: {skip: slow}, call:"))
    done = cli("parity", spec, "--reference", folder, "--junit", tmp_path / "parity.xml")
    assert done.returncode == 1
    assert "nothing in stats-maps.yaml was compared" in done.stdout
    assert ElementTree.parse(tmp_path / "parity.xml").find("testsuite").get("failures") == "1"


def test_record_and_reference_exclude_each_other(cli, copy):
    spec, folder = copy("stats-maps")
    done = cli("parity", spec, "--reference", folder, "--record", folder)
    assert (done.returncode, "only one" in done.stderr) == (2, True)
