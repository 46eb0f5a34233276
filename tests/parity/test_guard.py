"""A fault of ours must not be able to lessen what is checked."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from proxikit import ProxikitError, stats
from proxikit._data.alignment import aligned
from proxikit._r.counterparts import R_FAILS, Known, close
from proxikit._r.packages.stats import TREE
from proxikit._r.parity.run import compare_with_r, compare_with_recording
from proxikit._r.verdicts import ParityVerdict
from proxikit.spec._registry import Method

RELEASED = Path(__file__).parent / "released"
UNIFORM = {"u": ("stats.runif", {"n": 3}), "v": ("stats.rnorm", {"n": 3})}
POINTS = {"x": {"values": {"a": [1, 2, 10, 12]}, "row_names": list("pqrs")}}
TREE_STEPS = {"d": ("stats.dist", {"x": "$x"}), "tree": ("stats.hclust", {"d": "$d"})}


def verdicts(comparison):
    own = (ParityVerdict.KEPT, ParityVerdict.UNCHANGED)
    return {row.name: row.verdict for row in comparison.rows if row.verdict not in own}


def test_a_wrong_score_fails_kmeds_recording(break_ours):
    break_ours("inckmed", lambda fit: replace(fit, minimum_distance=-999))
    found = compare_with_recording(RELEASED / "kmed-algorithms.yaml", RELEASED / "kmed-algorithms")
    assert "increasing.minimum_distance, increasing_two.minimum_distance" in found.conclusion


@pytest.mark.parametrize(
    "change",
    [
        {"known": [Known("R fails", lambda a: True)]},
        {"unmatched": "R lacks it"},
        {"fields": {}},
    ],
)
def test_a_field_that_an_older_recording_holds_must_be_compared(redeclare, change):
    redeclare("rnorm", **change)
    found = compare_with_recording(RELEASED / "stats-random.yaml", RELEASED / "stats-random")
    assert verdicts(found)["normal.value"] == ParityVerdict.DIFFERS


def test_a_field_that_is_declared_later_leaves_a_recording_valid(redeclare):
    redeclare("rnorm", fields={"": close(), "first": close(r="{}[1]", ours=lambda x: x[0])})
    found = compare_with_recording(RELEASED / "stats-random.yaml", RELEASED / "stats-random")
    assert found.passed
    assert verdicts(found)["normal.first"] == ParityVerdict.SKIPPED


@pytest.mark.r
def test_a_recording_states_what_was_compared_and_holds_us_to_it(
    write_spec, redeclare, break_ours, tmp_path
):
    spec, folder = write_spec(TREE_STEPS, data=POINTS), tmp_path / "r"
    compare_with_r(spec, folder)
    about = json.loads((folder / "recording.json").read_text())
    assert about["compared"] == {"d": ["value"], "tree": ["merge", "height", "order"]}
    redeclare("hclust", fields={"merge": TREE["merge"], "order": TREE["order"]})
    assert compare_with_recording(spec, folder).conclusion.endswith("in tree.height.")
    redeclare("hclust", fields=TREE, known=[Known("new", lambda a: True, fields=["height"])])
    break_ours("hclust", lambda tree: replace(tree, height=tree.height * 2))
    assert compare_with_recording(spec, folder).conclusion.endswith("in tree.height.")


@pytest.mark.parametrize(
    "change",
    [
        {"known": [Known("R fails", lambda a: a.result[0] < 0)]},
        {"unmatched": lambda a: "R lacks it" if a.result[0] < 0 else None},
        {"convert": {"n": lambda a: str(len(a.result))}},
    ],
)
def test_a_declaration_cannot_excuse_us_by_our_own_result(cli, write_spec, redeclare, change):
    redeclare("runif", **change)
    assert "may not read our own result" in cli("export-r", write_spec(UNIFORM)).stderr


@pytest.mark.r
@pytest.mark.parametrize(
    ("code", "symptom", "expected"),
    [
        ("runif({n})", R_FAILS, {"u.value": ParityVerdict.DIFFERS}),
        ("runif({n})", "any({} > 1)", {"u.value": ParityVerdict.DIFFERS}),
        ("runif({n}) + 1", "any({} > 1)", {"u.value": ParityVerdict.KNOWN}),
        ("stop('no')", R_FAILS, {"u": ParityVerdict.KNOWN}),
    ],
)
def test_only_r_can_confirm_a_fault_that_our_result_suggests(
    write_spec, redeclare, break_ours, tmp_path, code, symptom, expected
):
    break_ours("runif", lambda values: -values)
    redeclare("runif", r=code, known=[Known("fault", lambda a: a.result[0] < 0, symptom=symptom)])
    spec, expected = write_spec(UNIFORM), expected | {"v.value": ParityVerdict.AGREES}
    assert verdicts(compare_with_r(spec, tmp_path / "r")) == expected
    assert verdicts(compare_with_recording(spec, tmp_path / "r")) == expected


@pytest.mark.data
def test_smacofx_spp_is_a_known_difference_and_still_guarded():
    spec = Path(__file__).parent / "specs" / "structure-indices.yaml"
    folder = Path(__file__).parents[2] / "reference_outputs" / "structure-indices"
    found = verdicts(compare_with_recording(spec, folder))
    assert (found["fit.spp"], found["fit.shares"]) == (ParityVerdict.KNOWN, ParityVerdict.AGREES)


def test_data_that_only_an_expectation_uses_may_be_added(tmp_path):
    spec = Path(shutil.copy(RELEASED / "stats-random.yaml", tmp_path))
    text = spec.read_text().replace("data:\n", "data:\n  limit: {values: [9]}\n")
    spec.write_text(f"{text}expect: [{{value: $normal, at_most: $limit}}]\n")
    assert compare_with_recording(spec, RELEASED / "stats-random").passed


def test_junit_has_the_worst_entry_in_its_text(cli, break_ours, tmp_path):
    break_ours("rnorm", lambda values: values + (values == values[2]))
    spec = RELEASED / "stats-random.yaml"
    cli("parity", spec, "--reference", spec.with_suffix(""), "--junit", "out.xml")
    assert "entry 3 is" in ElementTree.parse(tmp_path / "out.xml").find(".//failure").text


@pytest.mark.r
def test_r_is_handed_the_aligned_values(write_spec, monkeypatch):
    sound = Method.__call__

    def by_label(method, arguments):
        if method.name == "table":
            arguments = arguments | {"y": aligned(arguments["y"], "y", tuple("pqrs"))}
        return sound(method, arguments)

    monkeypatch.setattr(Method, "__call__", by_label)
    sheet = {"values": {"group": [1, 2, 1, 2]}, "row_names": list("prqs")}
    steps = TREE_STEPS | {
        "cut": ("stats.cutree", {"tree": "$tree", "k": 2}),
        "both": ("stats.table", {"x": "$cut", "y": "$sheet.group"}),
    }
    found = verdicts(compare_with_r(write_spec(steps, data=POINTS | {"sheet": sheet})))
    assert (found["both"], found["both.value"]) == (ParityVerdict.KNOWN, ParityVerdict.AGREES)


@pytest.mark.r
def test_comparisons_in_several_threads_keep_apart(write_spec):
    spec = write_spec({f"u{i}": ("stats.runif", {"n": 500}) for i in range(8)})
    compare_with_r(spec)
    stats.set_seed(3)
    with ThreadPoolExecutor(4) as pool:
        assert all(found.passed for found in pool.map(compare_with_r, [spec] * 8))
    assert stats.runif(1)[0] == pytest.approx(0.168041526)


def test_export_r_writes_to_a_file(cli, write_spec, tmp_path):
    spec = write_spec(UNIFORM)
    for _ in range(2):
        done = cli("export-r", spec, "--out", tmp_path / "new" / "a.R")
        assert (done.returncode, done.stdout) == (0, "")
    assert (tmp_path / "new" / "a.R").read_text().startswith(cli("export-r", spec).stdout)


@pytest.mark.parametrize(
    "command",
    [
        ["export-r", "stats-random.yaml", "--out"],
        ["parity", "stats-random.yaml", "--reference", RELEASED / "stats-random", "--junit"],
    ],
)
def test_a_file_of_the_users_is_replaced_only_by_force(cli, tmp_path, command):
    shutil.copy(RELEASED / "stats-random.yaml", tmp_path)
    (mine := tmp_path / "mine.txt").write_text("my work")
    assert (cli(*command, mine).returncode, mine.read_text()) == (2, "my work")
    assert "is an input" in cli(*command, "stats-random.yaml", "--force").stderr
    assert cli(*command, mine, "--force").returncode == cli(*command, mine).returncode == 0


@pytest.mark.r
def test_recording_again_replaces_only_this_specs_unedited_recording(cli, write_spec, tmp_path):
    spec = write_spec(UNIFORM)
    assert [cli("parity", spec, "--record", "r").returncode for _ in range(2)] == [0, 0]
    other = shutil.copy(spec, tmp_path / "other.yaml")
    assert "the recording of spec.yaml" in cli("parity", other, "--record", "r").stderr
    (outputs := tmp_path / "r" / "outputs.json").write_text(outputs.read_text().replace("0.", "1."))
    assert "has been changed" in cli("parity", spec, "--record", "r").stderr
    assert cli("parity", spec, "--record", "r", "--force").returncode == 0


def test_r_is_found_in_the_registry_of_windows(monkeypatch, tmp_path):
    from contextlib import nullcontext
    from types import SimpleNamespace

    from proxikit._r import installation

    (tmp_path / "4.10.0" / "library" / "base").mkdir(parents=True)
    (tmp_path / "4.10.0" / "bin").mkdir()
    (tmp_path / "4.10.0" / "bin" / "Rscript").touch(0o755)
    versions = ["4.10.0", "4.9.3"]
    registry = SimpleNamespace(
        HKEY_CURRENT_USER=1,
        HKEY_LOCAL_MACHINE=2,
        OpenKeyEx=lambda _, name: nullcontext(name),
        QueryInfoKey=lambda _: [len(versions)],
        EnumKey=lambda _, at: versions[at],
        QueryValueEx=lambda key, _: [tmp_path / key],
    )
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ProxikitError, match="R is not on the PATH"):
        installation.find_rscript()
    monkeypatch.setitem(installation.sys.modules, "winreg", registry)
    monkeypatch.setattr(installation, "sys", SimpleNamespace(platform="win32"))
    assert installation.find_rscript() == str(tmp_path / "4.10.0" / "bin" / "Rscript")
