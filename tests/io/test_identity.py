"""Objects keep their names and numbers, and one kind of file is never taken for another."""

import numpy as np
import pandas as pd
import pytest
import yaml
from pandas.testing import assert_frame_equal

from proxikit import Dist, ProxikitError, ProxikitWarning
from proxikit._cli._starter import starter_spec
from proxikit.io import read_distances, read_table, write_table


@pytest.mark.parametrize(
    "text", ["a,b\n5,2\n,\n3,4\n\n7,1\n,\n", 'a\n5\n""\n3\n7\n', "a\n5\n\n3\n7\n"]
)
def test_an_empty_row_is_reported_and_counts(saved, text):
    with pytest.warns(ProxikitWarning, match=r"empty and were left out: 3\..*`skip: \[3\]`"):
        found = read_table(saved(text))
    assert found["a"].to_dict() == {1: 5, 3: 3, 4: 7}
    assert_frame_equal(read_table(saved(text), skip=[3]), found)


def test_an_empty_row_of_a_sheet_counts(workbook):
    with pytest.warns(ProxikitWarning, match="empty and were left out: 4"):
        found = read_table(workbook(Data=[["Title"], ["a", "b"], [5, 2], [], [3, 4]]))
    assert found["a"].to_dict() == {1: 5, 3: 3}


def test_skipped_objects_count_and_skipped_notes_do_not(saved):
    path = saved("a,b\nmg,mg\n5,2\n9,9\nchecked\n3,4\n")
    assert read_table(path, skip=[2, 4, 5])["a"].to_dict() == {1: 5, 3: 3}
    assert read_table(path, skip=[2, 5]).index.equals(pd.RangeIndex(3))


def test_labels_that_count_from_zero_come_back(tmp_path):
    path, groups = tmp_path / "out.csv", pd.Index([0, 1, 2], dtype=object)
    write_table(pd.DataFrame(np.diag([5, 2, 7]), groups, groups), path)
    assert [list(axis) for axis in read_table(path).axes] == [["0", "1", "2"]] * 2
    assert [list(axis) for axis in pd.read_csv(path, index_col=0).axes] == [[0, 1, 2], [*"012"]]
    write_table(Dist([1.5, 2, 3], [0, 1, 2]), path)
    assert read_distances(path).labels == ("0", "1", "2")


def test_an_empty_text_cell_is_missing_in_every_type(saved):
    for wanted in ("text", "categorical", "ordered"):
        found = read_table(saved("x,k\n5,u\n3,\n4,v\n"), types={"k": wanted})["k"]
        assert found.isna().tolist() == [False, True, False]


@pytest.mark.parametrize("name", ["#SampleID", "sample-id", "#OTU ID", "Subject ID", "id"])
def test_numeric_ids_are_labels(saved, name):
    path = saved(f"{name}\tph\tdepth\n77.1\t5.7\t47\n77.2\t5.5\t5\n77.10\t5.3\t16\n")
    assert list(read_table(path).index) == ["77.1", "77.2", "77.10"]
    for keys in ({"exclude": [name]}, {"exclude": [1]}, {"columns": [2, 3]}):
        assert list(read_table(path, **keys)) == ["ph", "depth"]


@pytest.mark.parametrize("name", ["Sample", "m/z", "#OTU ID", "id"])
def test_numeric_ids_name_the_variables_when_transposed(saved, name):
    found = read_table(saved(f"{name},a,b\n61.04,5.5,2\n88.1,3,4\n"), transpose=True)
    assert found.to_dict() == {"61.04": {"a": 5.5, "b": 2}, "88.1": {"a": 3, "b": 4}}


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("red,tall,loop\nblue,squat,none\nred,squat,loop\nblue,tall,none\n", (4, 3)),
        ("Ann,y,n,y\nBo,n,n,y\nCy,y,y,n\n", (3, 3)),
        ("colour,shape\nred,tall\nblue,tall\nred,squat\n", (3, 2)),
    ],
)
def test_a_table_of_text_keeps_its_first_object(saved, text, shape):
    assert read_table(saved(text)).shape == shape


@pytest.mark.parametrize("top", ["id,a,b", "plot,a,b", ",a,b"])
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_repeated_header_loses_no_rows(saved, top, gap):
    with pytest.warns(ProxikitWarning, match="repeats the header"):
        found = read_table(saved(f"{top}\nw,1.5,2\nx,3,4\n{gap}{top}\ny,5,1\nz,2,9\n"))
    assert found["b"].to_dict() == {"w": 2, "x": 4, "y": 1, "z": 9}


@pytest.mark.parametrize("diagonal", ["", " 0"])
def test_a_triangle_with_numeric_names(saved, diagonal):
    path = saved("101{0}\n102 .8{0}\n105 .7 .2{0}\n".format(diagonal))  # noqa: UP032
    d = read_distances(path)
    assert (d.labels, d.values.tolist()) == (("101", "102", "105"), [0.8, 0.7, 0.2])


def test_a_negative_distance_from_rounding_is_zero(saved):
    assert read_distances(saved("0,-1e-7,.5\n-1e-7,0,.4\n.5,.4,0\n")).values[0] == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,-.002,2\nb,-.002,0,3\nc,2,3,0\n", "negative distance.*-0.002"),
        (",a,b,c\na,1,.5,.2\nb,.5,1,.3\nc,.2,.3,1\n", "similarities"),
        ("1,-.5,.2\n-.5,1,.3\n.2,.3,1\n", "correlations"),
        (
            "a\tb\t.1\t0\t7/9\na\tc\t.1\t0\t7/9\nb\td\t.1\t0\t7/9\nc\td\t.1\t0\t7/9\n",
            "has none for",
        ),
    ],
)
def test_a_starter_passes_on_what_is_wrong_with_distances(saved, text, message):
    with pytest.raises(ProxikitError, match=message):
        starter_spec("hclust", saved(text))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("a\tb\t.1\t0\t7/9\na\tc\t.2\t0\t7/9\nb\tc\t.3\t0\t7/9\n", {"kind": "distances"}),
        ("id,x,y\n17,5,1\n4,3,2\n9,8,7\n", {"row_names": "id", "columns": ["x", "y"]}),
        ("g,year,y\nu,2010,1\nv,2011,2\nu,2012,7\nv,2010,4\nu,2011,3\nv,2012,5\n", {"kind": None}),
    ],
)
def test_a_starter_reads_a_file_as_what_it_is(saved, text, keys):
    entry = yaml.safe_load(starter_spec("hclust", saved(text)))["data"]["input"]
    assert {key: entry.get(key) for key in keys} == keys
