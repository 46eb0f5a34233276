"""Every spec of the repository against what R answered to it."""

import json
import subprocess
from pathlib import Path

import pytest
import yaml

from proxikit import datasets
from proxikit._r.parity.run import compare_with_r, export
from proxikit._r.verdicts import PARTIAL, ParityVerdict
from proxikit.testing import assert_matches_r

ROOT = Path(__file__).parents[2]
RECORDINGS = ROOT / "reference_outputs"
SPECS = sorted([*ROOT.glob("specs/*.yaml"), *ROOT.glob("tests/parity/specs/*.yaml")])
RELEASED = sorted(ROOT.glob("tests/parity/released/*.yaml"))


def case(spec, *marks):
    entries = yaml.load(spec.read_bytes(), yaml.BaseLoader).get("data", {}).values()
    downloads = any(datasets.info(e["dataset"]).file for e in entries if "dataset" in e)
    return pytest.param(spec, id=spec.stem, marks=[*marks, *[pytest.mark.data] * downloads])


@pytest.mark.parametrize("spec", [case(spec) for spec in SPECS])
def test_spec_agrees_with_its_recording(spec):
    assert_matches_r(spec, RECORDINGS / spec.stem)


# Made with proxikit 0.1. Never record these again.
@pytest.mark.parametrize("spec", [case(spec) for spec in RELEASED])
def test_a_recording_of_the_first_release_still_passes(spec):
    assert_matches_r(spec, spec.with_suffix(""))


def live_case(spec):
    versions = json.loads((RECORDINGS / spec.stem / "recording.json").read_text())["versions"]
    return case(spec, pytest.mark.r(*versions.keys() - {"R"}))


# The papers' analyses take R minutes, so only regenerating runs them.
QUICK = [spec for spec in SPECS if spec.parent != ROOT / "specs"]


@pytest.mark.parametrize("spec", [live_case(spec) for spec in QUICK])
def test_spec_agrees_with_live_r(spec):
    found = compare_with_r(spec)
    assert found.status in (0, PARTIAL), found
    compared = json.loads((RECORDINGS / spec.stem / "recording.json").read_text())["compared"]
    assert {row.step for row in found.rows if row.verdict is ParityVerdict.AGREES} == set(compared)


@pytest.mark.r("rCOSA")
@pytest.mark.data
def test_an_exported_script_gives_the_published_numbers(tmp_path, write_spec):
    steps = {
        "cosa": ("rcosa.cosa2", {"X": "$mice"}),
        "tree": ("rcosa.hierclust", {"D": "$cosa.D"}),
        "groups": ("rcosa.getclust", {"hc": "$tree", "k": 2}),
        "map": ("rcosa.smacof", {"D": "$cosa.D", "groupnr": "$groups.grps"}),
        "again": ("rcosa.hierclust", {"D": "$map.D"}),
    }
    # Loading proxy changes what R makes of a dist, which breaks rCOSA's smacof unless mended.
    lines = [
        'requireNamespace("proxy", quietly = TRUE)',
        export(write_spec(steps, data={"mice": {"dataset": "ApoE3"}})),
        'cat("\\n", format(cosa$tunpar[["critrb"]], digits = 7), range(groups$index$grp1))',
    ]
    (tmp_path / "apoe3.R").write_text("\n".join(lines), encoding="utf-8")
    done = subprocess.run(["Rscript", "apoe3.R"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.split()[-3:] == ["24.29296", "1", "18"], done.stderr


def test_each_recording_has_exactly_one_spec():
    stems = [spec.stem for spec in SPECS]
    assert len(set(stems)) == len(stems)
    assert {found.parent.name for found in RECORDINGS.glob("*/*.json")} <= set(stems)


def test_recordings_stay_under_ten_megabytes():
    assert sum(file.stat().st_size for file in RECORDINGS.glob("*/*")) < 10e6
