import datetime
import decimal
import subprocess

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal

from proxikit import ProxikitError, ProxikitWarning
from proxikit.io import read_distances, read_table
from proxikit.io._reading import read

ROWS = [
    ["name", "Ca", "n", "ill", "day"],
    ["Zoë", 1.234, 7, True, datetime.date(2024, 1, 31)],
    ["m2", 0.1, 3, False, datetime.date(2024, 2, 1)],
    ["m3", None, 5, True, datetime.date(2024, 2, 1)],
]
FRAME = pd.DataFrame(
    {
        "Ca": [1.234, 0.1, np.nan],
        "n": [7, 3, 5],
        "ill": [True, False, True],
        "day": ["2024-01-31", "2024-02-01", "2024-02-01"],
    },
    pd.Index(["Zoë", "m2", "m3"], name="name"),
)
NOTES = [["Read me"], ["Made by", "us"], ["Version", 2]]


def with_cell(value):
    return [*ROWS[:3], ["m3", value, *ROWS[3][2:]]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": ROWS},
        {"Notes": NOTES, "Data": ROWS, "Empty": []},
        {"Data": [["Plasma"], [], *([None, *row] for row in ROWS)]},
        {"Data": with_cell("#N/A")},
        {"Data": [*ROWS[:2], ["m2 ", "0,1", " 3", "false", "2024-02-01"], ROWS[3]]},
    ],
    ids=["plain", "among other sheets", "offset", "#N/A", "stored as text"],
)
def test_workbooks(workbook, sheets):
    found, account = read(workbook(**sheets))
    assert_frame_equal(found, FRAME, check_exact=True)
    assert (account["format"], account["sheet"]) == ("xlsx", "Data")


def test_choosing_a_sheet(workbook):
    path = workbook(May=ROWS, June=ROWS[:3])
    with pytest.raises(ProxikitError, match="`sheet: May` or `sheet: June`"):
        read_table(path)
    assert len(read_table(path, sheet="May")) == 3
    assert len(read_table(path, sheet="June")) == len(read_table(path, sheet=2)) == 2
    with pytest.raises(ProxikitError, match="Did you mean 'June'"):
        read_table(path, sheet="Jun")


@pytest.mark.parametrize("stray", ["#DIV/0!", "<0.01", datetime.date(2024, 5, 1)])
def test_a_stray_in_a_sheet(workbook, stray):
    with pytest.raises(ProxikitError, match=f"sheet 'Data', row 5, column 2.*'{stray}' is not"):
        read_table(workbook(Data=[[], *with_cell(stray)]))


@pytest.mark.parametrize(
    "other",
    [
        {"Codebook": [["variable", "least", "most"], ["Ca", 0, 9], ["n", 1, 20]]},
        {"Tabelle1": [["Made by", "us"], ["Version", 2], ["Year", 2024]]},
    ],
)
def test_a_sheet_of_notes_is_no_rival(workbook, other):
    assert_frame_equal(read_table(workbook(**other, Data=ROWS)), FRAME)


def test_a_table_of_text_is_not_passed_over_for_a_few_numbers(workbook):
    answers = [["tea", "milk"], *[["yes", "no"], ["no", "no"]] * 5]
    path = workbook(Answers=answers, Counts=[["a", "b"], [5, 0], [5, 10]])
    with pytest.raises(ProxikitError, match="`sheet: Answers` or `sheet: Counts`"):
        read_table(path)
    assert read_table(path, columns=["milk"]).shape == (10, 1)


@pytest.mark.parametrize("column", [0, 1])
def test_formulas_without_results_are_refused_where_they_would_be_data(workbook, column):
    rows = [[f"=C{i}*2", 7 - i, i * i] for i in range(2, 6)]
    rows = [["twice", "a", "b"], *rows]
    path = workbook(Data=[[row[column], row[1 - column], row[2]] for row in rows])
    with pytest.raises(ProxikitError, match=rf"row 2, column {column + 1}.*no saved result"):
        read_table(path)
    assert read_table(path, exclude=["twice"]).to_numpy()[0].tolist() == [5, 4]


def test_parquet(tmp_path):
    path = tmp_path / "data.parquet"
    frame = FRAME.assign(diet=pd.Categorical(["b", "a", "b"], ["b", "a"], ordered=True))
    stored = frame.assign(
        day=pd.to_datetime(frame["day"]).dt.date,
        Ca=[decimal.Decimal("1.234"), decimal.Decimal("0.1"), None],
    )
    for table in (frame, stored, stored.reset_index()):
        table.to_parquet(path)
        assert_frame_equal(read_table(path), frame)
    frame.assign(Ca=["1.5", "<0.01", "2"]).to_parquet(path)
    advice = r"`types: \{'Ca': numeric\}` with `na: \['<0.01'\]`.*`types: \{'Ca': text\}`"
    with pytest.raises(ProxikitError, match=advice):
        read_table(path)
    assert read_table(path, na="<0.01", types={"Ca": "numeric"})["Ca"].sum() == 3.5
    assert read_table(path, types={"Ca": "text"})["Ca"].tolist() == ["1.5", "<0.01", "2"]
    frame.assign(Ca=["01", "12", "X"]).to_parquet(path)
    with pytest.warns(ProxikitWarning, match="'Ca' has numbers stored as text, and stays text"):
        assert read_table(path)["Ca"].tolist() == ["01", "12", "X"]


def test_npy(tmp_path):
    path, array = tmp_path / "data.npy", np.random.default_rng(0).normal(size=(4, 3))
    for stored in (array, np.asfortranarray(array), array.astype(">f8")):
        np.save(path, stored)
        assert_frame_equal(read_table(path), pd.DataFrame(array), check_exact=True)
    for stored, message in ((array.astype(object), "pickled"), (array[None], "3 dimensions")):
        np.save(path, stored)
        with pytest.raises(ProxikitError, match=message):
            read_table(path)


R_SCRIPT = """
mice <- data.frame(
  Ca = c(0.1, NA, 1.234), n = c(7L, 3L, 5L), ill = c(TRUE, NA, FALSE), land = c("NA", NA, "DE"),
  diet = factor(c("b", NA, "a"), c("b", "a", "c")), row.names = c("Zo\\u00eb", 'a "b"', "m 3"))
m <- matrix(c(1.5, 9, 4, 2, 8, NA), 3, dimnames = list(c("a", "b", "c"), c("u", "v")))
d <- dist(m[, 1], "manhattan")
saveRDS(mice, "gzip.rds"); saveRDS(mice, "plain.rds", compress = FALSE)
saveRDS(mice, "ascii.rds", ascii = TRUE); saveRDS(mice, "old.rds", version = 2)
save(mice, file = "xz.rda", compress = "xz"); save(mice, file = "bzip2.RData", compress = "bzip2")
write.csv(mice, "write.csv", fileEncoding = "UTF-8"); write.csv2(mice, "write.csv2", fileEncoding = "latin1")
write.table(mice, "write.table"); write.table(mice, "write.tsv", sep = "\\t", dec = ",")
fit <- list(D = d, k = 2); f <- function(x) x; spectra <- data.frame(y = c(4, 2, 7), s = I(m))
bare <- unname(m); listed <- data.frame(a = I(list(1, 2:3)))
save(mice, m, d, fit, f, spectra, bare, listed, file = "all.RData")
saveRDS(d, "d.rds"); saveRDS(as.matrix(d), "square.rds"); saveRDS(cluster::daisy(m[, 1, drop = FALSE]), "daisy.rds")
write.csv(as.matrix(d), "d.csv"); capture.output(print(d), file = "d.txt")
saveRDS(list(d, 2 * as.matrix(d)), "list.rds"); judges <- list(Ann = d, Bo = 2 * d); save(judges, file = "list.rda")
saveRDS(simplify2array(lapply(judges, as.matrix)), "array.rds")
saveRDS(data.frame(a = 1:2e9), "huge.rds")
"""  # noqa: E501
MICE = pd.DataFrame(
    {
        "Ca": [0.1, np.nan, 1.234],
        "n": [7, 3, 5],
        "ill": pd.array([True, None, False]),
        "land": ["NA", np.nan, "DE"],
        "diet": pd.Categorical(["b", None, "a"], ["b", "a", "c"]),
    },
    ["Zoë", 'a "b"', "m 3"],
)


@pytest.fixture(scope="module")
def from_r(tmp_path_factory):
    folder = tmp_path_factory.mktemp("r")
    (folder / "save.R").write_text('Sys.setlocale("LC_CTYPE", "C.UTF-8")' + R_SCRIPT)
    subprocess.run(["Rscript", "save.R"], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.mark.program("Rscript")
class TestFilesOfR:
    @pytest.mark.parametrize(
        "name", ["gzip.rds", "plain.rds", "ascii.rds", "old.rds", "xz.rda", "bzip2.RData"]
    )
    def test_frames(self, from_r, name):
        assert_frame_equal(read_table(from_r / name), MICE)

    @pytest.mark.parametrize("name", ["write.csv", "write.csv2", "write.table", "write.tsv"])
    def test_text(self, from_r, name):
        found = read_table(from_r / name, encoding="latin1" if name == "write.csv2" else None)
        assert_frame_equal(found, MICE.astype({"diet": MICE["land"].dtype}))

    @pytest.mark.parametrize("name", ["d.rds", "square.rds", "daisy.rds", "d.csv", "d.txt"])
    def test_distances(self, from_r, name):
        d = read_distances(from_r / name)
        assert (d.values.tolist(), d.labels) == ([7.5, 2.5, 5], ("a", "b", "c"))

    def test_a_workspace(self, from_r):
        path = from_r / "all.RData"
        matrix = pd.DataFrame({"u": [1.5, 9, 4], "v": [2, 8, np.nan]}, [*"abc"])
        assert_frame_equal(read_table(path, object="m"), matrix)
        assert_frame_equal(read_table(path, object="bare"), pd.DataFrame(matrix.to_numpy()))
        assert list(read_table(path, object="spectra")) == ["y", "s.u", "s.v"]
        assert read_distances(path, object="fit$D").method == "manhattan"
        for name, message in (
            (None, "holds 'mice', 'm', 'd'.*`object`"),
            ("mise", "Did you mean 'mice'"),
            ("d", "read_distances"),
            ("listed", "column 'a'.*lists"),
        ):
            with pytest.raises(ProxikitError, match=message):
                read_table(path, object=name)

    @pytest.mark.parametrize("name", ["list.rds", "list.rda", "array.rds"])
    def test_lists_of_matrices(self, from_r, name):
        found = read_distances(from_r / name)
        first, second = found if name == "list.rds" else (found["Ann"], found["Bo"])
        assert (first.labels, second.values.tolist()) == (("a", "b", "c"), [15, 5, 10])
        with pytest.raises(ProxikitError, match="Choose one with `object`"):
            read_table(from_r / name)

    def test_zstd(self, from_r, saved):
        packed = pa.compress((from_r / "plain.rds").read_bytes(), "zstd", asbytes=True)
        assert_frame_equal(read_table(saved(packed)), MICE)
        with pytest.raises(ProxikitError, match="damaged or incomplete"):
            read_table(saved(packed[:-9]))

    def test_a_sequence_counts_at_its_full_length(self, from_r):
        with pytest.raises(ProxikitError, match="unpacks to more than"):
            read_table(from_r / "huge.rds")
