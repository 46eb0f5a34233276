"""A command replaces only what proxikit wrote and nobody has changed."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from proxikit import ProxikitError, ProxikitWarning, spec
from proxikit.spec import _registry

SPEC = """
    data: {x: {path: x.csv}}
    steps:
      scaled: {call: stats.scale, args: {x: $x}}
      fit: {call: stats.kmeans, args: {x: $scaled, centers: 2}, plot: false, save: [cluster]}
    findings: {objects: $x, group: $fit.cluster}
"""
DATA = "id,u\na,0.5\nb,1.5\nc,9.5\n"
SWEEP = SPEC + "    sweep: {seed: [1]}"


@pytest.fixture(autouse=True)
def project(write, tmp_path, monkeypatch):
    write(DATA, "study/x.csv"), write(SPEC, "study/a.yaml")
    monkeypatch.chdir(tmp_path / "study")


@pytest.fixture
def command(cli, tmp_path):
    os.chdir(tmp_path / "study")
    return cli


def add_note(path):
    Path(path).write_text(Path(path).read_text() + "my note\n")


def has_note(path):
    return "my note" in Path(path).read_text()


@pytest.mark.parametrize(("text", "file"), [(SPEC, "objects.csv"), (SWEEP, "summary.csv")])
def test_an_edited_result_stops_a_run_before_its_work(write, command, monkeypatch, text, file):
    write(text, "study/a.yaml")
    add_note(edited := spec.run("a.yaml").folder / file)
    with monkeypatch.context() as patch:
        patch.delattr(_registry.Method, "__call__")
        with pytest.raises(ProxikitError, match=f"{file}.*--force"):
            spec.run("a.yaml")
    assert has_note(edited)
    assert command("run", "a.yaml", "--force").returncode == 0
    assert not has_note(edited)


@pytest.mark.parametrize("fixed", [False, True])
def test_an_edit_made_during_the_run_is_kept(monkeypatch, fixed):
    folder, call = spec.run("a.yaml").folder.resolve(), _registry.Method.__call__

    def editing(method, arguments):
        add_note(folder / "objects.csv")
        return call(method, arguments)

    monkeypatch.setattr(_registry.Method, "__call__", editing)
    monkeypatch.setattr(os.path, "ismount", lambda path: fixed and path == folder)
    with pytest.warns(ProxikitWarning, match="is kept in"):
        spec.run("a.yaml")
    assert has_note(f"results/{'a/earlier' if fixed else 'a'}.kept/objects.csv")
    assert not has_note(folder / "objects.csv")


def test_a_clone_with_other_line_ends_and_an_edited_spec_runs_again(tmp_path):
    spec.run("a.yaml")
    os.chdir(shutil.copytree(tmp_path / "study", tmp_path / "elsewhere" / "clone"))
    for file in filter(Path.is_file, Path().rglob("*")):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert set(spec.run("a.yaml", overrides={"fit.centers": 1}).results["fit"].cluster) == {1}
    assert os.listdir("results") == ["a"]


def test_a_moved_project_still_owns_results_that_stayed(tmp_path):
    spec.run("a.yaml", tmp_path / "out")
    moved = shutil.move(tmp_path / "study", tmp_path / "moved")
    assert spec.run(moved / "a.yaml", tmp_path / "out").passed


@pytest.mark.parametrize("out", [None, "results/a"])
def test_the_same_spec_on_other_data_is_another_spec(write, out):
    spec.run("a.yaml")
    write(DATA + "d,7.5\n", "other/x.csv")
    with pytest.raises(ProxikitError, match=r"another spec named a\.yaml.*--force"):
        spec.run(write(SPEC, "other/a.yaml"), out)


def test_the_batches_of_another_spec_stay(write, command):
    write(SWEEP, "study/a.yaml"), write(DATA, "other/x.csv")
    command("batch", "a.yaml", "1/1")
    spec.run(write(SPEC, "other/a.yaml"))
    assert list(Path("results").glob(".a.*/combinations/1/objects.csv"))


def test_a_result_that_the_spec_reads_is_never_replaced():
    spec.run("a.yaml")
    with pytest.raises(ProxikitError, match=r"the spec reads .*value\.csv"):
        spec.run("a.yaml", overrides={"x.path": "results/a/scaled/value.csv"}, force=True)


def test_unfinished_results_stay_while_they_are_read_or_edited():
    with pytest.raises(ProxikitError, match="kept in"):
        spec.run("a.yaml", overrides={"fit.centers": 9})
    spec.run("a.yaml", overrides={"x.path": (file := "results/a.unfinished/scaled/value.csv")})
    add_note(file)
    spec.run("a.yaml")
    assert has_note(file)


@pytest.mark.parametrize("words", [["export-py", "a.yaml"], ["index", "results/a"]])
def test_a_script_or_page_replaces_only_its_unchanged_self(command, words):
    spec.run("a.yaml")
    out = Path("out.txt")
    assert command(*words, "--out", out).returncode == 0
    out.write_bytes(out.read_bytes().replace(b"\n", b"\r\n"))
    assert command(*words, "--out", out).returncode == 0
    for text in (out.read_text() + "my note", "my note\n" + out.read_text(), "my note"):
        out.write_text(text)
        done = command(*words, "--out", out)
        assert (done.returncode, out.read_text()) == (2, text)
        assert "out.txt" in done.stderr
        assert "--force" in done.stderr
    assert command(*words, "--out", out, "--force").returncode == 0
    assert not has_note(out)


@pytest.mark.parametrize("words", [["export-py", "a.yaml"], ["index", "results/a"]])
@pytest.mark.parametrize("file", ["x.csv", "a.yaml", "link.csv"])
def test_not_even_force_replaces_the_spec_or_its_data(command, words, file):
    spec.run("a.yaml")
    Path("link.csv").symlink_to("x.csv")
    before = Path(file).read_text()
    assert command(*words, "--out", file, "--force").returncode == 2
    assert Path(file).read_text() == before


def test_a_page_of_version_0_1_is_replaced_and_kept(command):
    spec.run("a.yaml")
    command("index", "results/a", "--out", "index.html")
    page = Path("index-1.html")
    page.write_text(earlier := page.read_text().rpartition("<!--")[0] + "my note")
    assert command("index", "results/a", "--out", "index.html").returncode == 0
    assert Path("index-1.html.kept").read_text() == earlier


def test_init_completes_what_a_full_disk_interrupted(command, monkeypatch):
    def full(self, mode="r", *rest, **more):
        file = opened(self, mode, *rest, **more)
        if "x" in mode:
            with file:
                file.write(b"cut")
            raise OSError(errno.ENOSPC, "No space left")
        return file

    opened = Path.open
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", full)
        assert "No space left" in command("init", "new").stderr
    assert not [path for path in Path("new").rglob("*") if path.is_file()]
    assert "kept" not in command("init", "new").stdout
