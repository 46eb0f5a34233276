"""From a table and a sample sheet to objects.csv, through `proxikit new`."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from proxikit import spec
from proxikit.spec import _figures

KINDS = np.repeat(["low", "high", "odd"], 10)
NAMES = [f"s{number}" for number in range(1, 31)]


@pytest.fixture(autouse=True)
def undrawn(monkeypatch):
    """The plots are made, but turning them into files would take most of the time."""
    monkeypatch.setattr(_figures.Figures, "render", lambda *_: ())


@pytest.fixture
def table():
    centres = np.repeat([[0, 0, 0, 0], [9, 9, 0, 0], [0, 9, 9, 9]], 10, axis=0)
    values = centres + np.random.default_rng(1).normal(size=(30, 4))
    return pd.DataFrame(values.round(2), NAMES, list("abcd"))


def analyse(cli, template, *options, settings=()):
    made = cli("new", template, "--data", "data.csv", *options, "--out", "a.yaml")
    assert made.returncode == 0, made.stderr
    done = cli("run", "a.yaml", "--out", "out", *settings)
    assert done.returncode == 0, done.stderr
    return pd.read_csv("out/objects.csv", index_col=0), done.stdout


def is_one_to_one(objects, column):
    return len(objects[["group", column]].dropna().drop_duplicates()) == objects[column].nunique()


@pytest.mark.parametrize("template", ["cosa", "hclust", "kmed", "pursuit"])
def test_genes_in_rows_and_a_sheet_in_another_order(cli, table, template):
    table.T.to_csv("data.csv")
    sheet = pd.DataFrame({"known kind": KINDS, "id": NAMES, "group": np.arange(30) / 7})
    sheet.loc[30] = ["low", "not measured", 0]
    sheet.sample(frac=1, random_state=1).to_csv("sheet.csv", index=False)
    objects, said = analyse(cli, template, "--transpose", "--labels", "sheet.csv")
    assert objects.index.tolist() == NAMES
    assert objects["known kind"].tolist() == KINDS.tolist()
    assert objects.columns[-2:].tolist() == ["map_2", "known kind"]
    assert is_one_to_one(objects, "known kind")
    assert objects[["map_1", "map_2"]].notna().all(axis=None)
    assert "3 groups" in said
    assert "Against known kind, the adjusted Rand index is 1.00" in said


@pytest.mark.parametrize("labels", ["kind", "sheet.csv"])
def test_unlabelled_rows_that_are_left_out_keep_their_place(cli, table, labels):
    table.iloc[[2, 14]] = np.nan
    table = table.assign(kind=KINDS) if labels == "kind" else table
    table.to_csv("data.csv", index=False)
    pd.DataFrame({"kind": KINDS}).to_csv("sheet.csv", index=False)
    objects, said = analyse(cli, "kmed", "--labels", labels)
    assert objects.index.tolist() == list(range(1, 31))
    assert objects.index[objects["group"].isna()].tolist() == [3, 15]
    assert objects.index[objects["left_out"].notna()].tolist() == [3, 15]
    assert objects["kind"].tolist() == KINDS.tolist()
    assert is_one_to_one(objects, "kind")
    assert "2 objects were left out" in said
    assert "index is 1.00" in said
    assert "kind" not in pd.read_csv("out/profile/table.csv")["variable"].tolist()


@pytest.mark.parametrize(("template", "target"), [("kmed", "fit.k"), ("hclust", "tree.k")])
def test_k_stands_in_one_place(cli, table, template, target):
    table.to_csv("data.csv")
    objects, said = analyse(cli, template, settings=["--set", f"{target}=4"])
    assert objects["group"].nunique() == len(pd.read_csv("out/stability/jaccard.csv")) == 4
    assert len(re.findall(r"^Group \d has.*\(mean Jaccard index", said, re.MULTILINE)) == 4


def test_noise_has_no_groups(cli):
    pd.DataFrame(np.random.default_rng(2).normal(size=(30, 6)), NAMES).add_prefix("v").to_csv(
        "data.csv"
    )
    objects, said = analyse(cli, "cosa")
    assert said.startswith("There is no evidence of groups among the 30 objects.")
    assert set(objects["group"]) == {0}


def test_a_sweep_shows_the_agreement(cli, table, tmp_path):
    table.assign(kind=KINDS).to_csv("data.csv")
    text = cli("new", "pursuit", "--data", "data.csv", "--labels", "kind").stdout
    (tmp_path / "a.yaml").write_text(text + "sweep: {fit.k: [3]}", encoding="utf-8")
    summary = spec.run("a.yaml", "out").summary
    assert summary[["agreement.ari", "agreement.nmi"]].iloc[0].tolist() == pytest.approx([1, 1])
    assert (tmp_path / "out/combinations/1/objects.csv").exists()


def test_a_written_spec_moves_with_its_data_and_replaces_nothing(cli, table, tmp_path):
    (tmp_path / "study").mkdir()
    table.assign(kind=KINDS).to_csv("study/data.csv")
    command = ["new", "stops", "--data", "study/data.csv", "--labels", "kind"]
    assert cli(*command, "--out", "study/specs/a.yaml").returncode == 0
    assert "add --force" in cli(*command, "--out", "study/specs/a.yaml").stderr
    assert cli(*command, "--out", "study/specs/a.yaml", "--force").returncode == 0
    assert "is left alone" in cli(*command, "--out", "study/data.csv", "--force").stderr
    shutil.move("study", "moved")
    assert cli("run", "moved/specs/a.yaml", "--set", "search.itmax=1").returncode == 0


def test_a_lone_column_of_text_is_not_clustered_on(cli):
    wide = pd.DataFrame(np.random.default_rng(1).normal(size=(30, 100)), NAMES).add_prefix("g")
    wide.assign(**{"cell type": KINDS}).to_csv("data.csv")
    made = cli("new", "cosa", "--data", "data.csv")
    assert "add --labels 'cell type'" in made.stderr
    assert 'exclude: ["cell type"]' in made.stdout
    assert not cli("new", "cosa", "--data", "data.csv", "--labels", "cell type").stderr


@pytest.mark.parametrize(
    ("names", "labels", "phrase"),
    [
        (NAMES, "knd", "neither a file nor a column"),
        ([f"t{name}" for name in NAMES], "sheet.csv", "no row for any of the objects"),
        (list("abcd"), "sheet.csv", "Add --transpose"),
    ],
)
def test_labels_that_do_not_fit_are_refused(cli, table, names, labels, phrase):
    table.to_csv("data.csv")
    pd.DataFrame({"id": names, "kind": KINDS[: len(names)]}).to_csv("sheet.csv", index=False)
    done = cli("new", "kmed", "--data", "data.csv", "--labels", labels)
    assert done.returncode == 2
    assert phrase in done.stderr


@pytest.mark.parametrize(
    ("template", "ids"), [("cosa", NAMES), ("hclust", NAMES), ("kmed", list(range(101, 131)))]
)
def test_a_sheet_that_lacks_objects_leaves_their_cells_empty(cli, table, template, ids):
    table.set_axis(pd.Index(ids, name="id")).to_csv("data.csv")
    sheet = pd.DataFrame({"kind": KINDS, "specimen": ids, "group": [50, 60] * 15})
    sheet.loc[[3, 20], "specimen"] = [998, 999] if ids != NAMES else ["x", "y"]  # Still 30 rows.
    sheet.sample(frac=1, random_state=1).to_csv("sheet.csv", index=False)
    made = cli("new", template, "--data", "data.csv", "--labels", "sheet.csv")
    assert f"has no row for '{ids[3]}', '{ids[20]}'" in made.stderr
    objects, said = analyse(cli, template, "--labels", "sheet.csv")
    assert objects.index.tolist() == ids
    assert objects.index[objects["kind"].isna()].tolist() == [ids[3], ids[20]]
    assert pd.read_csv("out/objects.csv", dtype=str)["group (sheet)"][0] == "50"
    assert objects["kind"].dropna().tolist() == np.delete(KINDS, [3, 20]).tolist()
    assert "index is 1.00" in said


@pytest.mark.parametrize(
    ("ids", "spelt"), [(range(101, 131), range(101, 131)), (NAMES, [f"S {n[1:]}" for n in NAMES])]
)
def test_numeric_names_and_other_spellings_are_paired_by_label(cli, table, ids, spelt):
    table.set_axis(pd.Index(ids, name="id")).to_csv("data.csv")
    sheet = pd.DataFrame({"kind": KINDS, "specimen": spelt})
    sheet.sample(frac=1, random_state=1).to_csv("sheet.csv", index=False)
    objects, _ = analyse(cli, "kmed", "--labels", "sheet.csv")
    assert objects["kind"].tolist() == KINDS.tolist()


SMALL_SHEET = {
    "Last name": ["Abel", "Bohr", "Cole"] * 4,
    "reach": ["+44 20 555 0101", "+44 20 555 0102"] * 6,
    "doctor": ["Dahl", "Eck", "Fry", "Gay", "Hu", "Ito"] * 2,
    "other": [None] * 8 + ["moved", "moved", "ill", "ill"],
    "seen": ["fine"] * 9 + ["late", "drunk", "rude"],
    "Notes": ["a", "b"] * 6,
    "arm": ["A"] * 5 + ["B"] * 6 + ["C"],
}


@pytest.mark.parametrize(
    ("options", "columns"), [([], '["arm"]'), (["--classes", "doctor"], '["doctor"]')]
)
def test_only_classes_are_taken_from_a_small_sheet(cli, table, options, columns):
    table[:12].to_csv("data.csv")
    pd.DataFrame(SMALL_SHEET, NAMES[:12]).to_csv("sheet.csv", index_label="id")
    made = cli("new", "kmed", "--data", "data.csv", "--labels", "sheet.csv", *options)
    assert f"columns: {columns}" in made.stdout


@pytest.mark.parametrize(
    ("index", "ids", "phrase"),
    [
        (True, [f"S-{number}" for number in range(30, 0, -1)], "another order"),
        (True, [*NAMES[1:], NAMES[1]], "duplicate"),
        (False, range(30, 0, -1), "another order"),
    ],
)
def test_a_sheet_that_may_be_in_another_order_is_not_paired_by_position(
    cli, table, index, ids, phrase
):
    table.to_csv("data.csv", index=index)
    pd.DataFrame({"kind": KINDS, "tube": ids}).to_csv("sheet.csv", index=False)
    done = cli("new", "kmed", "--data", "data.csv", "--labels", "sheet.csv")
    assert done.returncode == 2
    assert phrase in done.stderr


def test_the_readers_keys_reach_the_spec(cli, table):
    table.assign(e=[f"{i}kg" for i in range(30)], f=1.5).to_csv("data.csv")
    assert '--read "KEY: VALUE"' in cli("new", "hclust", "--data", "data.csv").stderr
    keys = ["--read", "types: {'e': numeric, f: text}", "--read", "exclude: [d]"]
    analyse(cli, "hclust", *keys)
    entry = yaml.safe_load(Path("a.yaml").read_text())["data"]["input"]
    assert list(spec.load_data(**entry).select_dtypes("number")) == [*"abce"]


def test_a_sheet_in_another_order_meets_the_objects_by_their_numeric_ids(cli, table):
    table.set_axis(range(101, 131)).to_csv("data.csv", index_label="id")
    sheet = pd.DataFrame({"id": range(101, 131), "kind": KINDS})
    sheet.sample(frac=1, random_state=1).to_csv("sheet.csv", index=False)
    assert analyse(cli, "hclust", "--labels", "sheet.csv")[0]["kind"].tolist() == KINDS.tolist()
