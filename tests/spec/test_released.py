"""What version 0.1 stored, in `released/`, still runs, is read and is replaced."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

from proxikit import ProxikitWarning, io, spec


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).with_name("released"), tmp_path / "stored")


@pytest.mark.parametrize("name", ["towns", "sweep"])
def test_a_spec_gives_its_tables_again_and_replaces_its_folder(stored, name):
    folder = stored / name
    tables = {file: file.read_text() for file in folder.rglob("*.csv")}
    (folder / "notes.txt").write_text("mine")
    created = json.loads((folder / "manifest.json").read_text())["created"]
    (folder / "report.html").write_text("my edit")
    with pytest.warns(ProxikitWarning, match=f"kept in .*{name}.kept"):
        assert spec.run(stored / f"{name}.yaml", folder).passed
    assert (stored / f"{name}.kept" / "report.html").read_text() == "my edit"
    assert json.loads((folder / "manifest.json").read_text())["created"] > created
    assert len(tables) > 5
    assert {file: file.read_text() for file in tables} == tables
    assert (folder / "notes.txt").read_text() == "mine"


def test_the_index_reads_the_folders(stored, cli):
    assert cli("index", stored / "towns", stored / "sweep", "--out", "index.html").returncode == 0
    assert "0 of 2 specs were held against R" in Path("index.html").read_text(encoding="utf-8")
    assert "The groups" in Path("index-1.html").read_text(encoding="utf-8")


def test_a_pickled_run_loads_and_pickles_again(stored):
    run, plan = io.load_pickle(stored / "run.pickle")
    assert "1 of 1" in repr(run)
    assert run.results["groups"].to_dict() == {"Alba": 1, "Bex": 1, "Cork": 2, "Dax": 2}
    assert plan.files == (Path("towns.csv"),)
    assert repr(pickle.loads(pickle.dumps((run, plan)))) == repr((run, plan))
