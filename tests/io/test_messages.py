"""What cannot be read for certain is refused or warned of, and the named key settles it."""

import gzip

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from proxikit import ProxikitError, ProxikitWarning
from proxikit.io import read_distances, read_table
from proxikit.io._reading import read, shape_table

TABLE = "name,a,b,c\nx,1.5,2,u\ny,2.5,30,v\nz,4,4,u\n"


def column(*cells):
    return "w\tx\n" + "".join(f"{9 - row}\t{cell}\n" for row, cell in enumerate(cells))


def values(path, name="x", **keys):
    return ["?" if pd.isna(value) else value for value in read_table(path, **keys)[name]]


@pytest.mark.parametrize("stray", ["<0.01", "n.d.", "5 mg", "1.2.3", "-", "#DIV/0!", "2²", "1_0"])
@pytest.mark.parametrize("row", range(3))
def test_a_stray_among_numbers(saved, stray, row):
    cells = ["1.5", "2.5"]
    path = saved(column(*cells[:row], stray, *cells[row:]))
    with pytest.raises(ProxikitError) as error:
        read_table(path)
    assert f"{path}, row {row + 2}, column 2 ('x'): {stray!r} is not a number" in str(error.value)
    assert f"`na: [{stray!r}]`" in str(error.value)
    assert values(path, na=stray)[row] == "?"
    assert values(path, types={"x": "categorical"})[row] == stray
    assert list(read_table(path, exclude="x")) == ["w"]


@pytest.mark.parametrize(
    "text",
    [
        column("<0.01", "<0.01", "n.d.", "0.5"),
        column("low", "low", "low", "0.5", "0.7"),
        column("12%", "7%"),
        column("$5", "$7.50"),
        "x,y\na,n.d.,n.d.\nb,1,2\nc,3,4\n",
        "g,x,y\n,<0.1,<0.1\nb,1,2\nb,3,4\n",
        "x,y\n1.0D+00,2\n2.5D+00,3\n",
        "x,y\n1.5,2\nn.d.,3\n2.5,4\n",
        ",x\na,n.d.\nb,1\nc,2\n",
        "name,x\n\na,n.d.\nb,1\nc,2\n",
        "name,x,y\na,1,2\n\nb,n.d.,n.d.\nc,3,4\nd,5,6\n",
        "x,y\n1,2\n3,4\n\nu,v\n5,6\n7,8\n",
    ],
)
def test_numbers_never_turn_into_text_labels_or_titles(saved, text):
    with pytest.raises(ProxikitError, match="is not a number"):
        read_table(saved(text))


@pytest.mark.parametrize(
    ("text", "message", "keys", "expected"),
    [
        (
            column("1,234", "5"),
            r"row 2, column 2.*1\.234 or 1234.*`decimal",
            {"decimal": ","},
            [1.234, 5],
        ),
        ('w,x\n7,"1,234"\n3,5\n', r"1\.234 or 1234", {"decimal": "."}, [1234, 5]),
        (column("1,234", "2.5"), r"1\.234 or 1234", {"decimal": "."}, [1234, 2.5]),
        (
            column("1,5", "2.5", "3.5"),
            "row 2.*decimal comma, but row 3",
            {"types": "text"},
            ["1,5", "2.5", "3.5"],
        ),
        ("w,x\n7,2\n3\n4,5\n", r"row 3: the rows are ragged.*`skip: \[3\]`", {"skip": [3]}, [2, 5]),
        ("w,x\n7,2\n3,1,5\n4,5\n", "row 3: the rows are ragged", {"skip": [3]}, [2, 5]),
        ("w,x\n7,2,1\n4,5\n", "row 2: the rows are ragged", {"skip": [2]}, [5]),
        ("w,x\n7,2\n4,5\nSource: us\n", "row 4: the rows are ragged", {"skip": [4]}, [2, 5]),
        ('w,x\n"a\nb",2\nc\nd,5\n', "row 4: the rows are ragged", {"skip": [4]}, [2, 5]),
        (
            ",x\na,1\nb,5\na,3\n",
            "row 4, column 1: 'a' is a duplicate.*row 2.*`row_names",
            {"skip": [4]},
            [1, 5],
        ),
        ("id,x\na,1\nb,5\na,3\n", "duplicate.*`row_names: false`", {"row_names": False}, [1, 5, 3]),
        ("id,x\na,1\n,5\nc,3\n", "row 3, column 1.*no label", {"row_names": False}, [1, 5, 3]),
        (
            "x,x\n7,2\n4,5\n",
            "row 1, column 2: 'x' is a duplicate.*`exclude`",
            {"exclude": [1]},
            [2, 5],
        ),
        ('"Draft\nw,x\n7,2\n', "row 1: a quote is opened", {"skip": 1}, [2]),
        ('w,x\n"a,1\n"b",2\n', "row 2: a quote is opened", None, None),
        ("", "empty", None, None),
        ("\ufeff \n,,\n", "empty", None, None),
        ("w,x\n", "a header but no rows", None, None),
        ("<!DOCTYPE html><p>Not found", "web page", None, None),
        (bytes(range(256)), "neither text .* nor .*`encoding`", None, None),
        (gzip.compress(TABLE.encode(), mtime=0)[:-9], "damaged", None, None),  # Keeps the id fixed.
        (b"PK\x03\x04 and no more", "damaged", None, None),
        (b"\xd0\xcf\x11\xe0 and no more", "password", None, None),
        (b"RDX3\nX\n\0\0", "damaged", None, None),
        (b"PAR1\0\0\0PAR1", "Parquet", None, None),
        (b"\x93NUMPY\1\0\5\0{{{{{", "numpy.save", None, None),
    ],
)
def test_refusals(saved, text, message, keys, expected):
    path = saved(text)
    with pytest.raises(ProxikitError, match=message) as error:
        read_table(path)
    assert str(error.value).startswith(str(path))
    if keys:
        assert values(path, **keys) == expected


@pytest.mark.parametrize(
    ("text", "message", "expected", "keys"),
    [
        (column("DE", "NA", "FR"), "NA in row 3.*read as text", ["DE", "NA", "FR"], {"na": []}),
        ("w\tx\n0.5\t1,234\n3\t5\n", "was read as 1234", [1234, 5], {"decimal": "."}),
        ("x\n1,5\n2,5\n", "one column with decimal commas", [1.5, 2.5], {"decimal": ","}),
        (column("5 mg", "7.5 mg"), "as numbers in mg", [5, 7.5], {"types": {"x": "numeric"}}),
        (column("1A", "1B"), "read as text", ["1A", "1B"], {"types": {"x": "text"}}),
        (column(*["5 mg", "7 mg"] * 2), "read as text", ["5 mg", "7 mg"] * 2, {"types": "text"}),
        (column("EU", "NA", "EU"), "NA in row 3.*read as text", ["EU", "NA", "EU"], {"na": []}),
        (column("Fat", "fat"), "both 'Fat' and 'fat'", ["Fat", "fat"], {"types": {"x": "text"}}),
        ("x,,y\n5,2,3\n4,1,1\n", "no name.*'V2'", [5, 4], {"exclude": ["V2"]}),
        ("x,y\n5,\n4,\n", "No values are in 'y'", [5, 4], {"exclude": ["y"]}),
        ("n,x,y\na,5,1\nb,4,1\nNote,,\n", "no values: 'Note'", [5, 4, "?"], {"skip": [4]}),
        ("k,x\na,5\nb,4\nc,1\na,7\n", "'k' has duplicate", [5, 4, 1, 7], {"row_names": False}),
    ],
)
def test_warnings(saved, text, message, expected, keys):
    with pytest.warns(ProxikitWarning, match=message):
        assert values(saved(text)) == expected
    read_table(saved(text), **keys)


@pytest.mark.parametrize("names", ["400,410,420", "0,1,2", "2019,2020,2022"])
def test_numbers_above_unlike_data_are_a_header_with_a_warning(saved, names):
    with pytest.warns(ProxikitWarning, match="read as the header.*`header: false`"):
        assert list(read_table(saved(f"{names}\n.5,.2,.3\n.1,.7,.2\n"))) == names.split(",")


def test_a_labelled_first_row_like_the_others_is_data(saved):
    path = saved("mouse,7,3\na,1.5,2\nb,3,4\n")
    with pytest.warns(ProxikitWarning, match="was read as data.*`header: false`"):
        assert read_table(path).shape == (3, 2)
    assert list(read_table(path, header=True)) == ["7", "3"]
    assert list(read_table(path, header=False).index) == ["mouse", "a", "b"]


@pytest.mark.parametrize(
    ("text", "keys", "expected", "note"),
    [
        (column("fat", "NA"), {}, ["fat", "?"], "NA was read as missing"),
        (column('"DE"', "NA"), {}, ["DE", "?"], "NA was read as missing"),
        (column('"DE"', '"NA"'), {}, ["DE", "NA"], "read as text"),
        (column("DE", "NA"), {"na": "NA"}, ["DE", "?"], None),
        (column("fat", "NA"), {"na": []}, ["fat", "NA"], None),
        (column("fat", "None"), {}, ["fat", "None"], None),
        (column("-999.0", "2", "NA"), {"na": -999}, ["?", 2, "?"], None),
        (column("true", "NA", "False"), {}, [True, "?", False], None),
    ],
)
def test_readings_of_missing_values(saved, text, keys, expected, note):
    assert values(saved(text), **keys) == expected
    notes = read(saved(text), **keys)[1]["notes"]
    assert note in notes[0] if note else not notes


SHAPES = [
    ({"columns": ["c", 1]}, pd.DataFrame({"c": [*"uvu"], "a": [1.5, 2.5, 4]}, [*"xyz"])),
    ({"exclude": [3, "a"]}, pd.DataFrame({"b": [2, 30, 4]}, [*"xyz"])),
    ({"row_names": "b", "columns": "name"}, pd.DataFrame({"name": [*"xyz"]}, ["2", "30", "4"])),
    ({"columns": "b", "types": "numeric"}, pd.DataFrame({"b": [2.0, 30, 4]}, [*"xyz"])),
    (
        {"exclude": "a", "types": {"b": "factor", 2: ["v", "u"]}},
        pd.DataFrame(
            {
                "b": pd.Categorical(["2", "30", "4"], ["2", "4", "30"]),
                "c": pd.Categorical([*"uvu"], [*"vu"], ordered=True),
            },
            [*"xyz"],
        ),
    ),
    (
        {"exclude": "c", "columns": ["y", "x"], "transpose": True},
        pd.DataFrame({"y": [2.5, 30], "x": [1.5, 2]}, [*"ab"]),
    ),
]


@pytest.mark.parametrize(("keys", "expected"), SHAPES)
def test_keys_shape_text_stored_tables_and_frames_alike(saved, tmp_path, keys, expected):
    frame = pd.read_csv(saved(TABLE))
    before = frame.copy()
    frame.to_parquet(tmp_path / "data.parquet")
    for found in (
        read_table(saved(TABLE), **keys),
        read_table(tmp_path / "data.parquet", **keys),
        shape_table(frame, **{"row_names": 1} | keys),
    ):
        assert_frame_equal(found, expected, check_names=False)
    assert_frame_equal(frame, before)


def test_a_transposed_table_gets_its_types_by_row(saved):
    path = saved(",x,y,z\na,1.5,2.5,4\nb,2,30,4\nc,u,v,u\n")
    assert_frame_equal(
        read_table(path, transpose=True), read_table(saved(TABLE, "t")).rename_axis(None)
    )


def test_levels_without_an_order(saved):
    found = read_table(saved(TABLE), types={"c": {"categorical": ["v", "w", "u"]}})["c"]
    assert (list(found.cat.categories), found.cat.ordered) == (["v", "w", "u"], False)


def test_stated_keys_replace_the_guesses(saved):
    path = saved("a:b\nc:d\nw:x\n7:yes\n4:N\n")
    assert values(path, sep=":", skip=2, types={"x": "logical"}) == [True, False]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"columns": ["aa"]}, "`columns`: nothing is named 'aa'. Did you mean 'a'"),
        ({"columns": [0]}, "1-based"),
        ({"columns": [1, "a"]}, "twice"),
        ({"exclude": [1, 2, 3]}, "No column"),
        ({"row_names": "nme"}, "Did you mean 'name'"),
        ({"types": {"a": "numerc"}}, "Did you mean 'numeric'"),
        ({"types": {"a": "integer"}}, "'1.5' in row 1 of the data, column 'a', is not a whole"),
        ({"types": {"c": "numeric"}}, "row 2, column 4.*not a number"),
        ({"types": {"c": ["u"]}}, "'v' in row 2.*not one of 'u'"),
        ({"decimal": ","}, "'1.5' needs a decimal point, but `decimal` says"),
        ({"encoding": "klingon"}, "`encoding` cannot be"),
        ({"sep": "::"}, "`sep` cannot be"),
        ({"skip": 99}, "empty after `skip`"),
        ({"sheet": 1}, "`sheet` does not apply"),
    ],
)
def test_bad_keys(saved, keys, message):
    with pytest.raises(ProxikitError, match=message):
        read_table(saved(TABLE), **keys)


def test_bad_paths(saved, tmp_path):
    saved(TABLE, "mice.csv")
    for path, message in (
        (tmp_path / "mouse.csv", "Did you mean 'mice.csv'"),
        (tmp_path, "is a folder"),
        (tmp_path / ("x" * 999), "cannot be read"),
        (3, "must name a file"),
    ):
        for reader in (read_table, read_distances):
            with pytest.raises(ProxikitError, match=message):
                reader(path)
