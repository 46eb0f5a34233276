"""What is meant to be sent on holds no path of this machine, and no unused column."""

import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest

from proxikit import ProxikitError, ProxikitWarning, spec
from proxikit.spec import _registry

DATA = "id,u,v\na,0.5,1\nb,1.5,0\nc,9.5,7\nd,8.5,9\n"
STEPS = """
data: {x: {path: x.csv}, sheet: {path: sheet.csv}}
steps:
  scaled: {call: stats.scale, args: {x: $x}}
  fit: {call: stats.kmeans, args: {x: $scaled, centers: 2}, plot: false, save: [cluster]}
  against: {call: assess.agreement, args: {x: $fit.cluster, y: "$sheet[, 1]"}, plot: false}
"""
SHEET = """
    id,known kind,phone,age
    d,far,tel-04,51
    c,far,TEL-01,52
    b,near,tel-02,53
    a,near,tel-01,54
"""


def holding(text, folder):
    files = filter(Path.is_file, Path(folder).rglob("*"))
    return [file.name for file in files if text.encode() in file.read_bytes()]


@pytest.fixture
def path(write):
    write(DATA, "Ann's secret/x.csv"), write(SHEET, "Ann's secret/sheet.csv")
    return write(STEPS, "Ann's secret/a.yaml")


def test_warnings_and_errors_name_files_from_the_specs_folder(path, write, tmp_path):
    file = write(DATA + "e,,\n", "other secret/y.csv")
    with pytest.raises(ProxikitError, match="kept in"):
        spec.run(path, tmp_path / "out", overrides={"x.path": str(file)})
    assert not holding(tmp_path.name, tmp_path / "out.unfinished")
    assert not holding("Ann", tmp_path / "out.unfinished")
    assert holding("y.csv: These rows have no values", tmp_path / "out.unfinished")


def test_swept_files_stay_apart_without_their_paths(path, write, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "secret"))
    files = [str(write(DATA, "secret/north/x.csv")), "../secret/south/x.csv"]
    path.write_text(STEPS + f"sweep: {{x.path: {files}}}")
    summary = spec.run(path, tmp_path / "out").summary
    assert summary["x.path"].tolist() == ["~/north/x.csv", "~/south/x.csv"]
    assert "There is no file ~/south/x.csv" in summary["error"].iloc[1]
    assert not holding("secret", tmp_path / "out")


@pytest.mark.parametrize(
    ("said", "stored"),
    [
        ("{folder}/lib/core.py:12: slow", ".../core.py:12: slow"),
        ("cannot write to {folder}, so it is slow.", "cannot write to ..., so it is slow."),
        (r"see 'C:\Users\ann\cache\set.rda'.", "see '.../set.rda'."),
        ("see https://example.org/a/b.html, 1/2 or mg /kg/day", None),
    ],
)
def test_a_librarys_warning_loses_its_paths(path, tmp_path, monkeypatch, said, stored):
    def warning(method, arguments):
        warnings.warn(said.format(folder=path.parent), stacklevel=1)

    monkeypatch.setattr(_registry.Method, "__call__", warning)
    path.write_text("steps: {u: {call: stats.runif, args: {n: 1}}}")
    assert spec.run(path, tmp_path / "out").warnings == (f"u: {stored or said}",)


@pytest.mark.filterwarnings("ignore:.*phone")
def test_written_specs_and_scripts_have_relative_paths(path, cli, tmp_path):
    cli("new", "kmed", "--data", path.with_name("x.csv"), "--out", "new.yaml")
    cli("export-py", path, "--out", "a.py")
    assert str(tmp_path) not in Path("new.yaml").read_text() + Path("a.py").read_text()
    assert cli("check", "new.yaml").returncode == 0


def test_a_printed_spec_finds_its_data_from_anywhere(path, cli, monkeypatch):
    Path("specs").mkdir()
    with open("specs/a.yaml", "w") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        cli("new", "kmed", "--data", path.with_name("x.csv"))
    assert cli("check", "specs/a.yaml").returncode == 0


def test_an_index_does_without_links_that_spell_out_the_home(path, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(path.parent))
    folder = spec.run(path, path.with_name("out")).folder
    assert "no link" in cli("index", folder, "--out", "site/index.html").stderr
    assert not holding("secret", "site")


@pytest.mark.parametrize(
    ("sheet", "keys", "columns"),
    [
        ("$sheet", {}, ["known kind"]),
        ("$sheet", {"sheet.columns": ["known kind", "age"]}, ["known kind", "age"]),
        ('"$sheet[, [age]]"', {}, ["age"]),
    ],
)
def test_only_classes_and_named_columns_leave_the_sheet(path, tmp_path, sheet, keys, columns):
    path.write_text(STEPS + f"findings: {{objects: $x, group: $fit.cluster, sheet: {sheet}}}")
    folder = spec.run(path, tmp_path / "out", overrides=keys).folder
    objects = pd.read_csv(folder / "objects.csv", index_col=0)
    assert list(objects) == ["group", "left_out", *columns]
    assert objects.iloc[0, -1] in ("near", 54)
    assert not holding("phone", folder) + holding("tel-0", folder)


def test_what_an_earlier_starter_took_for_classes_stays_out_of_the_objects(path, tmp_path):
    steps = STEPS.replace('"$sheet[, 1]"', "$sheet.phone")
    path.write_text(steps + "findings: {objects: $x, group: $fit.cluster, sheet: $sheet}")
    with pytest.warns(ProxikitWarning, match="without 'phone'"):
        folder = spec.run(path, tmp_path / "out").folder
    assert (folder / "objects.csv").read_text().startswith(",group,left_out\n")


def test_a_sheet_with_other_names_is_not_joined_by_position(path, write, tmp_path):
    write("id,age\nw,1\nx,2\ny,3\nz,4\n", "Ann's secret/sheet.csv")
    findings = "findings: {objects: $x, group: $fit.cluster, sheet: $sheet.age}"
    path.write_text(STEPS.partition("  against")[0] + findings)
    with pytest.raises(ProxikitError, match="no row for any of the objects"):
        spec.run(path, tmp_path / "out")
