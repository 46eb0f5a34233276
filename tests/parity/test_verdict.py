"""A pass means that the results were compared: with R's, or with our own recorded values."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from proxikit._r.counterparts import Known, at_most
from proxikit._r.packages.stats import TREE
from proxikit.testing import assert_matches_r

pytestmark = pytest.mark.r

POINTS = {"x": {"values": {"a": [1, 2, 4, 10, 12, 15], "b": [3, 1, 2, 8, 5, 9]}}}
STEPS = {
    "d": ("stats.dist", {"x": "$x"}),
    "tree": ("stats.hclust", {"d": "$d"}),
    "cut": ("stats.cutree", {"tree": "$tree", "k": 2}),
}
NOT_COMPARED = [{"unmatched": "R lacks it"}, {"known": [Known("R fails", lambda a: True)]}]


def higher(tree):
    return replace(tree, height=tree.height * 0.95)


@pytest.mark.parametrize("change", NOT_COMPARED)
def test_an_uncompared_method_of_rs_is_partial_unless_skipped(
    cli, write_spec, redeclare, tmp_path, change
):
    redeclare("cutree", **change)
    spec = write_spec(STEPS, data=POINTS)
    done = cli("parity", spec, "--junit", "out.xml")
    assert done.returncode == 3
    assert done.stdout.splitlines()[-1].startswith("Partial: R has not confirmed 'cut'.")
    assert ElementTree.parse(tmp_path / "out.xml").find("testsuite").get("failures") == "1"
    with pytest.raises(AssertionError, match="Partial"):
        assert_matches_r(spec)
    skipped = STEPS | {"cut": (*STEPS["cut"], {"parity": {"skip": "not needed"}})}
    assert cli("parity", write_spec(skipped, data=POINTS)).returncode == 0


def test_a_method_that_r_lacks_is_not_partial_but_a_call_of_rs_within_it_is(cli, write_spec):
    own = {"same": ("assess.agreement", {"x": "$cut", "y": "$cut"})}
    assert cli("parity", write_spec(STEPS | own, data=POINTS)).returncode == 0
    inner = {"call": "stats.cutree", "args": {"tree": "$tree", "k": 3}}
    own = {"same": ("assess.agreement", {"x": "$cut", "y": inner})}
    assert cli("parity", write_spec(STEPS | own, data=POINTS)).returncode == 3


@pytest.mark.parametrize(
    "change",
    [
        *NOT_COMPARED,
        {"fields": {"merge": TREE["merge"]}},
        {"fields": {"merge": TREE["merge"], "height": at_most(0)}},
        {
            "fields": TREE | {"height": replace(TREE["height"], r="{}$height * 2")},
            "known": [Known("R doubles it", lambda a: True, fields=["height"])],
        },
    ],
)
def test_what_r_cannot_vouch_for_cannot_drift(cli, write_spec, redeclare, break_ours, change):
    redeclare("hclust", **change)
    steps = {name: STEPS[name] for name in ("d", "tree")}
    spec = write_spec(steps, data=POINTS)
    assert "our own values recorded" in cli("parity", spec, "--record", "r").stdout
    done = cli("parity", spec, "--reference", "r")
    assert (done.returncode, "our own values unchanged" in done.stdout) == (0, True)
    break_ours("hclust", higher)
    done = cli("parity", spec, "--reference", "r")
    assert (done.returncode, done.stdout.endswith("has changed in tree.height.\n")) == (1, True)
    steps["tree"] += ({"parity": {"tolerance": {"height": 0.1}}},)
    assert cli("parity", write_spec(steps, data=POINTS), "--reference", "r").returncode == 0


def test_a_map_of_our_own_may_be_mirrored_but_not_stretched(cli, write_spec, redeclare, break_ours):
    redeclare("cmdscale", unmatched="R lacks it")
    spec = write_spec({"d": STEPS["d"], "map": ("stats.cmdscale", {"d": "$d"})}, data=POINTS)
    cli("parity", spec, "--record", "r")
    break_ours("cmdscale", lambda points: points * np.array([1, -1]))
    assert cli("parity", spec, "--reference", "r").returncode == 0
    break_ours("cmdscale", lambda points: points * 1.001)
    assert cli("parity", spec, "--reference", "r").returncode == 1


def test_a_rough_guard_lets_a_map_turn_but_not_grow(cli, write_spec, redeclare, break_ours):
    redeclare("cmdscale", unmatched="R lacks it")
    step = ("stats.cmdscale", {"d": "$d"}, {"parity": {"roughly": {"value": 0.02}}})
    spec = write_spec({"d": STEPS["d"], "map": step}, data=POINTS)
    cli("parity", spec, "--record", "r")
    break_ours("cmdscale", lambda points: points @ np.array([[0.6, 0.8], [-0.8, 0.6]]))
    done = cli("parity", spec, "--reference", "r")
    assert (done.returncode, ", roughly" in done.stdout) == (0, True)
    break_ours("cmdscale", lambda points: points * 1.05)
    done = cli("parity", spec, "--reference", "r")
    assert (done.returncode, "the root mean square is" in done.stdout) == (1, True)


def test_an_index_does_not_count_our_own_values_as_rs(cli, write_spec, redeclare, tmp_path):
    redeclare("hclust", unmatched="R lacks it")
    spec = write_spec({name: STEPS[name] for name in ("d", "tree")}, data=POINTS)
    cli("parity", spec, "--record", "r")
    cli("parity", spec, "--reference", "r", "--junit", "a.xml")
    cli("run", spec, "--out", "a")
    assert cli("index", "a", "--junit", "a.xml", "--out", "index.html").returncode == 0
    assert "against R in part" in (tmp_path / "index.html").read_text(encoding="utf-8")
    page = (tmp_path / "index-1.html").read_text(encoding="utf-8")
    assert "1 fields agree" in page
    assert "own recorded values: 1." in page


def test_every_combination_of_a_sweep_is_compared(cli, write_spec, break_ours):
    steps = {"noise": ("stats.runif", {"n": 2})} | STEPS | {"more": ("stats.runif", {"n": 2})}
    sweep = {"cut.k": [3, 4], "more.n": [1, 2]}
    done = cli("parity", write_spec(steps, data=POINTS, sweep=sweep), "--record", "r")
    names = dict.fromkeys(line.split()[0] for line in done.stdout.splitlines() if "agrees" in line)
    assert done.returncode == 0
    assert " ".join(names) == "noise[1] d[1] tree[1] cut[1] more[1] more[2] cut[3] more[3] more[4]"
    for other in ({"cut.k": [3, 5], "more.n": [1, 2]}, {}):
        done = cli("parity", write_spec(steps, data=POINTS, sweep=other), "--reference", "r")
        assert (done.returncode, "another spec" in done.stderr) == (2, True)
    break_ours("cutree", lambda groups: np.minimum(groups, 3))
    done = cli("parity", write_spec(steps, data=POINTS, sweep=sweep), "--reference", "r")
    assert done.stdout.endswith("differs from R in cut[3].value.\n")


def as_of_the_first_release(folder):
    about = json.loads((folder / "recording.json").read_text())
    kept = {key: about[key] for key in about.keys() - {"proxikit", "spec", "own", "checksum"}}
    (folder / "recording.json").write_text(json.dumps(kept))


def test_a_later_correction_is_known_in_an_older_recording_and_so_is_what_follows(
    cli, write_spec, redeclare, break_ours, tmp_path
):
    steps = STEPS | {"root": ("stats.sqrt", {"x": "$tree.height"})}
    spec = write_spec(steps, data=POINTS)
    cli("parity", spec, "--record", "r")
    fault = Known("R's are too high", lambda a: True, fields=["height"], corrected_in="0.2.0")
    redeclare("hclust", known=[fault])
    break_ours("hclust", higher)
    assert "differs from R in tree.height, root" in cli("parity", spec, "--reference", "r").stdout
    as_of_the_first_release(tmp_path / "r")
    done = cli("parity", spec, "--reference", "r")
    assert done.returncode == 0
    assert "known difference: it uses tree" in done.stdout
    break_ours("cutree", lambda groups: groups + 1)
    assert cli("parity", spec, "--reference", "r").stdout.endswith("from R in cut.value.\n")


@pytest.mark.parametrize(("factor", "status"), [(1 / 0.95, 0), (2, 1)])
def test_a_fault_that_we_can_reproduce_excuses_no_other_answer(
    cli, write_spec, redeclare, break_ours, factor, status
):
    def faulty(a):
        return replace(a.result, height=a.result.height * factor)

    redeclare("hclust", known=[Known("high", lambda a: True, fields=["height"], r_gives=faulty)])
    break_ours("hclust", higher)
    assert cli("parity", write_spec(STEPS, data=POINTS)).returncode == status


def test_an_older_recording_fits_though_identifiers_are_now_labels(cli, write_spec, tmp_path):
    (tmp_path / "x.csv").write_text("id,a,b\n101,1,2\n107,2,5\n103,4,1\n")
    steps = {"d": ("stats.dist", {"x": "$x[, 2:3]"})}
    as_before = {"x": {"path": "x.csv", "types": {"id": "numeric"}}}
    cli("parity", write_spec(steps, data=as_before), "--record", "r")
    as_of_the_first_release(tmp_path / "r")
    spec = write_spec(steps, data={"x": {"path": "x.csv"}})
    assert cli("parity", spec, "--reference", "r").returncode == 0
