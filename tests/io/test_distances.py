import itertools

import numpy as np
import pandas as pd
import pytest

from proxikit import Dist, ProxikitError, ProxikitWarning
from proxikit.io import read_distances, read_table
from proxikit.io._reading import looks_like_distances

TOWNS = ["Ayr", "Köln", "New York", "NA", "Rome", "Split"]
PARTS = {
    "full": lambda i, j: True,
    "lower": lambda i, j: j <= i,
    "upper": lambda i, j: j >= i,
    "strictly lower": lambda i, j: j < i,
    "strictly upper": lambda i, j: j > i,
    "no diagonal": lambda i, j: j != i,
}


def example(size):
    return Dist(np.random.default_rng(size).integers(5, 400, size * (size - 1) // 2) / 4)


def matrix_rows(d, labels, part, margins, filler):
    """Lay out distances. With a filler of None, unused cells and empty rows are left out."""
    rows, square = [], np.asarray(d)
    if "top" in margins:
        rows.append(["city" if "corner" in margins else ""] * ("side" in margins) + labels)
    for i, label in enumerate(labels):
        cells = [f"{x:g}" if PARTS[part](i, j) else filler for j, x in enumerate(square[i])]
        rows.append([label] * ("side" in margins) + [cell for cell in cells if cell is not None])
    return rows


def as_text(rows, sep):
    def cell(text):
        text = text.replace(".", ",") if sep == ";" else text
        return f'"{text}"' if sep == " " and " " in text else text

    return "".join(sep.join(map(cell, row)) + "\n" for row in rows)


def assert_same(found, d, labels):
    np.testing.assert_array_equal(found.values, d.values)
    assert found.labels == (labels and tuple(labels))


@pytest.mark.parametrize("margins", ["", "top", "side", "top side", "top side corner"])
@pytest.mark.parametrize("part", PARTS)
def test_every_layout_of_a_matrix(saved, part, margins):
    forms = itertools.product(",;\t ", ("", None, "NA", "-", "0"))
    # Each layout takes every other form, which still meets each separator and each filler.
    for turn, (sep, filler) in enumerate(list(forms)[len(margins) % 2 :: 2]):
        if (filler == "" and sep == " ") or (filler is None and part == "no diagonal"):
            continue
        size, title = (3, 4, 6)[turn % 3], "Road distances\n\n" * (turn % 2)
        d, labels = example(size), TOWNS[:size]
        text = title + as_text(matrix_rows(d, labels, part, margins, filler), sep)
        assert_same(read_distances(saved(text)), d, labels if margins else None)


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("margins", ["top side", "top side corner"])
def test_labels_that_are_numbers(saved, part, margins):
    d, labels = example(4), ["101", "7", "33", "2"]
    text = as_text(matrix_rows(d, labels, part, margins, ""), ",")
    stated = {}
    if (part, margins) == ("no diagonal", "top side"):  # It is a matrix of 5 objects too.
        with pytest.raises(ProxikitError, match="could be labels or distances"):
            read_distances(saved(text))
        assert len(read_distances(saved(text), header=False)) == 5
        stated = {"header": True}
    assert_same(read_distances(saved(text), **stated), d, labels)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("    a   b\nb 1.5    \nc 2.0 3.0\n", "abc"),  # R's print(dist)
        ("    1   2\n2 1.5    \n3 2.0 3.0\n", None),
        (",a,b\nb,1.5,\nc,2,3\n", "abc"),
        (",a,b,c\na,,,\n\nb,1.5,,\nc,2,3,\n", "abc"),
        ("town,a,b\nb,1.5,\nc,2,3\n", "abc"),
        (",b,c\na,1.5,2\nb,,3\n", "abc"),
        ('"a" "b" "c"\n"a" 0 1.5 2\n"b" 1.5 0 3\n"c" 2 3 0\n', "abc"),  # write.table
        ('"","V1","V2","V3"\n"1",0,1.5,2\n"2",1.5,0,3\n"3",2,3,0\n', None),
        ('"","a","b","c"\n"1",0,1.5,2\n"2",1.5,0,3\n"3",2,3,0\n', "abc"),
        ('"","1","2","3"\n"1",0,1.5,2\n"2",1.5,0,3\n"3",2,3,0\n', None),
        ('"V1","V2","V3"\n0,1.5,2\n1.5,0,3\n2,3,0\n', None),
        (",0,1,2\n0,0,1.5,2\n1,1.5,0,3\n2,2,3,0\n", None),  # pandas
        ("0,1,2\n0,0,1.5,2\n1,1.5,0,3\n2,2,3,0\n", None),
        ("0,1,2\n0,1.5,2\n1.5,0,3\n2,3,0\n", None),
        ("7,0,1.5,2\n8,1.5,0,3\n9,2,3,0\n", "789"),
        (",X1a,b.b,c\n1a,0,1.5,2\nb b,1.5,0,3\nc,2,3,0\n", ["1a", "b b", "c"]),
        ("   3\na  0 1.5 2\nb  1.5 0 3\nc  2 3 0\n", "abc"),  # PHYLIP
        ("3\na\nb\t1.5\nc\t2\t3\n", "abc"),
        (",c,a,b\na,2,0,1.5\nb,3,1.5,0\nc,0,2,3\n", "abc"),
        ("Export,2\nBy,Ann\n\n,a,b,c,\na,0,1.5,2,\n,,,,\nb,1.5,0,3,\nc,2,3,0,\n", "abc"),
        (",,a,b,c\n,a,0,1.5,2\n,b,1.5,0,3\n,c,2,3,0\n", "abc"),
        ("# made by hand\n0 1.5 2\n1.5 0 3\n2 3 0\n", None),
        ("from,to,distance\na,b,1.5\na,c,2\nb,c,3\n", "abc"),
        ("Roads\n\nfrom;to;km\na;b;1,5\nc;a;2\nb;c;3\n", "abc"),
        ("a b 1.5\na c 2\nb c 3\n", "abc"),
        ("1,2,1.5\n1,3,2\n2,3,3\n", None),
        ("i,j,d\n20,10,1.5\n30,10,2\n30,20,3\n", ["10", "20", "30"]),
        ("a,a,0\na,b,1.5\nb,a,1.5\na,c,2\nc,a,2\nb,c,3\nb,c,3\n", "abc"),
        ('"","x","y","d"\n"1","a","b",1.5\n"2","a","c",2\n"3","b","c",3\n', "abc"),
        ('"x" "y" "d"\n"1" "a" "b" 1.5\n"2" "a" "c" 2\n"3" "b" "c" 3\n', "abc"),
    ],
)
def test_what_programs_write(saved, text, labels):
    assert_same(read_distances(saved(text)), Dist([1.5, 2, 3]), labels)
    assert looks_like_distances(saved(text))


@pytest.mark.parametrize("text", [",a,b\na,0,4\nb,4,0\n", "a,b,4\n", "a,0\nb,4,0\n", "a\nb,4\n"])
def test_two_objects(saved, text):
    assert_same(read_distances(saved(text)), Dist([4]), "ab")


def test_duplicate_objects_are_not_mistaken_for_a_diagonal(saved):
    assert_same(read_distances(saved("0\n4,4\n5,5,1\n")), Dist([0, 4, 5, 4, 5, 1]), None)
    assert_same(read_distances(saved("a\nb,0\nc,4,4\n")), Dist([0, 4, 4]), "abc")


@pytest.mark.parametrize("upper", ["0.3334", "0.33330000001"])
def test_asymmetry_from_rounding_is_accepted(saved, upper):
    text = f"0,{upper},1\n0.3333,0,2\n1,2,0\n"
    assert_same(read_distances(saved(text)), Dist([0.3333, 1, 2]), None)


def test_missing_distances_are_kept_with_a_warning(saved):
    with pytest.warns(ProxikitWarning, match="'a' and 'c'"):
        d = read_distances(saved(",a,b,c\na,0,1,-1\nb,1,0,2\nc,-1,2,0\n"), na=-1)
    assert_same(d, Dist([1, np.nan, 2]), "abc")


def test_headers_that_differ_from_the_rows_draw_a_warning(saved):
    with pytest.warns(ProxikitWarning, match="Row 'c' has the column 'z'"):
        read_distances(saved(",a,b,z\na,0,1,2\nb,1,0,3\nc,2,3,0\n"))


def test_the_margins_can_be_stated(saved):
    d = read_distances(saved("5,6,7\n0\n1.5,0\n2,3,0\n"), header=True, row_names=False)
    assert_same(d, Dist([1.5, 2, 3]), "567")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1.5,2\nb,1.6,0,3\nc,2,3,0\n", r"not symmetric: row 1 \('a'\), column 2"),
        (",a,b,c\na,0,,2\nb,1,0,3\nc,2,3,0\n", "not symmetric"),
        (",a,b,c\na,1,,\nb,.5,1,\nc,.2,.3,1\n", "diagonal that is not zero.*similarities"),
        ("a,1\nb,.5,1\nc,.2,.3,1\n", "diagonal that is not zero"),
        ("1\n.5,1\n.2,.3,1\n", "similarities"),
        ("0\n1,0\n2,3,7\n4,5,6,0\n", "diagonal that is not zero"),
        ("0,-1,2\n-1,0,3\n2,3,0\n", "negative"),
        (",a,b,c\na,0,1,2\nb,1,0,<0.01\nc,2,3,0\n", "row 3, column 4: '<0.01' is not.*`na"),
        (",a,a,c\na,0,1,2\na,1,0,3\nc,2,3,0\n", "duplicate label, 'a'"),
        ("0\n1,0\n2,0\n4,5,6,0\n7,8,9,1,0\n", "row 3: the rows are ragged"),
        ("0,1,2,3\n1,0,4\n2,4,0,6\n3,5,6,0\n", "row 2: the rows are ragged"),
        ("a,b,1\na,c,2\nb,d,3\nc,d,1\na,d,2\n", "none for 'b' and 'c'"),
        ("a,b,1\na,c,2\nb,c,3\na,b,4\n", "row 1: the pair 'a', 'b' comes again"),
        ("a,b,1\na,c,2\nb,c,3\nb,a,4\n", "not symmetric"),
        ("x,y\n1.5,2\n3,4\n5,6\n7,8\n", "4 rows and 2 columns.*read it as a table"),
        ("a,b,1\na,c,2\nb,d,3\nc,d,1\na,d,2\nTotal,,9\n", "row 6: this row names no pair"),
        ("a,b\nc,d\n", "no distances"),
        ("", "empty"),
    ],
)
def test_faults_are_named(saved, text, message):
    path = saved(text)
    with pytest.raises(ProxikitError, match=message) as error:
        read_distances(path)
    assert str(path) in str(error.value)


def test_a_sheet_of_distances(workbook):
    rows = [["Roads"], [], [None, None, "a", "b", "c"], [None, "a"], [None, "b", 1.234]]
    path = workbook(Roads=[*rows, [None, "c", 2, 3]])
    assert_same(read_distances(path), Dist([1.234, 2, 3]), "abc")


def test_distances_in_binary_files(tmp_path):
    d = Dist(example(5).values, TOWNS[:5])
    for array in (np.asarray(d), np.tril(d), d.values):
        np.save(tmp_path / "d.npy", array)
        assert_same(read_distances(tmp_path / "d.npy"), d, None)
    pairs = pd.DataFrame(itertools.combinations(d.labels, 2), columns=["a", "b"]).assign(d=d.values)
    for frame in (d.to_frame(), d.to_frame().reset_index(), pairs):
        frame.to_parquet(tmp_path / "d.parquet")
        assert_same(read_distances(tmp_path / "d.parquet"), d, d.labels)
    assert read_table(tmp_path / "d.parquet").shape == (10, 3)


def test_an_infinite_distance_in_a_triangle_of_whole_numbers_is_named(saved):
    with pytest.raises(ProxikitError, match="infinite distance"):
        read_distances(saved("322\n483;1158\n1374;2745;46\n1673;1285;1756;1e999\n"))
