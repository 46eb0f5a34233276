"""A file with two plausible readings is refused, and each has its key. One with one is read."""

import re

import numpy as np
import pytest
import yaml

from proxikit import ProxikitError, ProxikitWarning
from proxikit.io import read_distances, read_table

ROWS = "id,a,b\nx,1,2\ny,2,3\nz,4,1\nw,3,3\n"
SHOPS = "shop,a,b\np,48,89\nq,45,86\nr,71,12\ns,30,55\nt,62,40\n"
STACKED = "id,a,b\nx,1,2\ny,2,3\n\nid,c,d\nz,4,1\nw,3,3\nv,1,1\n"


def advised(reader, path):
    """Return what each key in the refusal gives, when it is pasted as YAML."""
    with pytest.raises(ProxikitError) as refusal:
        reader(path)
    keys = re.findall(r"`(\w+: [^`]*)`", str(refusal.value))
    return [reader(path, **yaml.safe_load(key)) for key in keys]


def first_column(frame):
    return frame.iloc[:, 0].astype(object).where(frame.iloc[:, 0].notna(), "?").tolist()


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("x;y\n1.200;2\n12.500;1\n", [[1200, 12500], [1.2, 12.5]]),
        ("x\ty\n1.234\t2\n950\t1\n", [[1234, 950], [1.234, 950]]),
        (ROWS + "All,10,9\n", [[1, 2, 4, 3], [1, 2, 4, 3, 10]]),
        (ROWS + "Total,77,5\n", [[1, 2, 4, 3], [1, 2, 4, 3, 77]]),
        (ROWS + "SD,1.29,0.96\n", [[1, 2, 4, 3], [1, 2, 4, 3, 1.29]]),
        (ROWS + "Min,1,1\nMean,2.5,2.25\n", [[1, 2, 4, 3], [1, 2, 4, 3, 1, 2.5]]),
        (
            SHOPS + "Keskiarvo,51.2,56.4\nHajonta,15.9,32.4\n",
            [[48, 45, 71, 30, 62], [48, 45, 71, 30, 62, 51.2, 15.9]],
        ),
        (STACKED, [[4, 3, 1], [1, 2]]),
        ("id,a\nx,1\ny,2\nid,b\nz,4\nw,3\nv,1\n", [[4, 3, 1], [1, 2]]),
        ("0.5,1,2,4\n3.1,2.2,5.4,1.2\n2.1,4.2,1.7,3.3\n", [[3.1, 2.1], [0.5, 3.1, 2.1]]),
        (
            "0.1,1,5,9\n1.1,2.2,5.4,6.2\n2.1,4.2,1.7,3.3\n3.5,1.2,2.7,1.3\n",
            [[1.1, 2.1, 3.5], [0.1, 1.1, 2.1, 3.5]],
        ),
        ("1,2,3,4\n3,1,4,2\n2,4,1,3\n", [[3, 2], [1, 3, 2]]),
        ("taxon,1,2,3\nAlnus,5,7,20\nBetula,9,0,4\n", [[5, 9], [1, 5, 9]]),
        ("Ann,Paris,red\nBo,Rome,red\nCy,Rome,blue\n", [["Rome"] * 2, ["Paris", "Rome", "Rome"]]),
        ("k,x\na,5kg\nb,7kg\n", [[5, 7], ["5kg", "7kg"]]),
        ("k,x\na,5 kg\nb,700 g\n", [["5 kg", "700 g"]]),
        ("k,x\na,TX\nb,NA\nc,TX\n", [["TX", "?", "TX"], ["TX", "NA", "TX"]]),
        ("h,x\nAnn,1,80\nBo,2,75\n", [[1, 2]]),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_each_reading_of_a_table_has_its_key(saved, text, readings):
    assert [first_column(frame) for frame in advised(read_table, saved(text))] == readings


def test_a_variable_that_the_keys_name_is_no_summary(saved):
    found = read_table(saved(ROWS + "Total,77,5\n"), transpose=True, columns=["x", "Total"])
    assert found["Total"].tolist() == [77, 5]


def test_a_thousands_point_among_commas_needs_the_separator_too(saved):
    path = saved("x,y\n1.200,2\n950,1\n")
    with pytest.raises(ProxikitError, match=r"`decimal: ','` \(and `sep: ','`\) or `decimal: '.'`"):
        read_table(path)
    assert first_column(read_table(path, decimal=",", sep=",")) == [1200, 950]
    assert first_column(read_table(path, decimal=".")) == [1.2, 950]


def test_a_word_among_the_first_numbers_may_be_a_slip(saved):
    with pytest.raises(ProxikitError, match="row 1: this row could be data or the header"):
        read_table(saved("5.1,lost,1.4,2\n4.9,3,1.5,1\n4.7,3.2,1.3,2\n"))


def test_a_first_column_may_name_the_variables(saved):
    path = saved("mz_value,s1,s2\n100,1.5,2.5\n200,2.5,0.5\n300,0.5,1.5\n")
    found = advised(lambda path, **keys: read_table(path, transpose=True, **keys), path)
    assert [list(frame.index) for frame in found] == [["s1", "s2"], ["mz_value", "s1", "s2"]]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("from,to,sites,snps\na,b,500,1\na,c,480,3\nb,c,510,2\n", [[500, 480, 510], [1, 3, 2]]),
        ("a,b,500,1\na,c,480,3\nb,c,510,2\n", [[500, 480, 510], [1, 3, 2]]),
        ("3\n4,2.5\n2,1.5,3.5\n", [[2.5, 1.5, 3.5], [3, 4, 2, 2.5, 1.5, 3.5]]),
    ],
)
def test_each_reading_of_distances_has_its_key(saved, text, readings):
    assert [d.values.tolist() for d in advised(read_distances, saved(text))] == readings


def test_naming_a_column_settles_where_the_header_is(saved):
    assert first_column(read_table(saved("2,4,6\n9,1,5\n3,8,2\n"), columns=["4"])) == [1, 8]
    with pytest.warns(ProxikitWarning, match="down to row 3 was taken as a title"):
        assert first_column(read_table(saved(STACKED), columns=["c"])) == [4, 3, 1]


@pytest.mark.parametrize(
    ("foot", "skip"),
    [
        ("Mean,51.2,56.4\nSD,15.9,32.4\nn,5,5\n", None),
        ("Total,256,282\nSource: us,,\n", None),
        ("Quantidade vendida,256,282\n", None),
        ("Total,256,282\n", 1),
        ("Total,256,282\n", [1]),
    ],
)
def test_sure_summaries_are_left_out(saved, foot, skip):
    with pytest.warns(ProxikitWarning, match="Row 8 sums up the others and was left out"):
        found = read_table(saved("Sales\n" + SHOPS + foot), skip=skip)
    assert list(found.index) == [*"pqrst"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ROWS + "Max,4,3\n", [1, 2, 4, 3, 4]),
        (ROWS + "Total,7,1\nBP,5,2\n", [1, 2, 4, 3, 7, 5]),
        ("a,b\n1,5\n5,1\n3,3\n3,3\n", [1, 5, 3, 3]),
        ("a,grade\n5,average\n2,good\n9,average\n", [5, 2, 9]),
        ("a,b\n0,7\n1.5,2\n3,9\n4.5,4\n", [0, 1.5, 3, 4.5]),
        ("1.3,2.2,3.1,4.7\n3.1,2.2,5.4,1.2\n2.1,4.2,1.7,3.3\n", [1.3, 3.1, 2.1]),
        ("a,1.5,2\nb,3,4\n", [1.5, 3]),
        ("red,tall\nred,squat\nblue,tall\n", ["red", "red", "blue"]),
        ("x,y\n1.125,2\n3,1\n", [1.125, 3]),
        ("k,x\na,5 May\nb,7 May\n", ["5 May", "7 May"]),
        ("Device,XR\nVersion,2\nGain,5\n\nid,a,b\nx,1,2\ny,2,3\nz,4,1\n", [1, 2, 4]),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_look_alikes_need_no_key(saved, text, expected):
    assert first_column(read_table(saved(text))) == expected


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("id,a,b\n1001,1.5,2\n1007,2.5,3\n1003,4,1\n", ["1001", "1007", "1003"]),
        ('"","id","a","b"\n"1",7,1.5,2\n"2",3,2.5,3\n"3",9,4,1\n', ["7", "3", "9"]),
        ("a,Subject ID,b\n1.5,7,2\n2.5,3,3\n4,9,1\n", ["7", "3", "9"]),
        ("k,a,b\n1,1.5,2\n2,2.5,3\n3,4,1\n4,1,1\n5,2,7\n", [*"12345"]),
        ("1,1.5,0\n2,2.5,3\n3,4,1\n4,1,1\n5,2,7\n", [*"12345"]),
    ],
)
def test_identifiers_are_labels(saved, text, labels):
    with pytest.warns(ProxikitWarning, match="read as their labels") as caught:
        found = read_table(saved(text))
    assert (list(found.index), first_column(found)[:3]) == (labels, [1.5, 2.5, 4])
    key = re.search("`(.*)`", str(caught[0].message))[1]
    assert read_table(saved(text), **yaml.safe_load(key)).shape[1] == 3


def test_identifiers_beside_other_labels_are_text(saved):
    with pytest.warns(ProxikitWarning, match="'id' names the rows, so it was read as text"):
        found = read_table(saved("name,id,a\nx,17,1.5\ny,4,2\nz,9,7\n"))
    assert found["id"].to_dict() == {"x": "17", "y": "4", "z": "9"}


def test_positions_in_the_keys_count_an_identifier(saved):
    path = saved("id,a,b\n17,1.5,2\n4,2.5,3\n9,4,1\n")
    for keys in ({"exclude": [1]}, {"columns": [2, 3]}):
        np.testing.assert_array_equal(read_table(path, **keys), [[1.5, 2], [2.5, 3], [4, 1]])


def test_pandas_names_stay_names_beside_an_empty_column(saved):
    with pytest.warns(ProxikitWarning, match="No values are in '1'"):
        assert read_table(saved(",0,1,2\n0,170.0,,439.0\n1,180.0,,904.0\n")).shape == (2, 3)
