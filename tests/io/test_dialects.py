"""Each way of saving a table gives what the clean file gives."""

import bz2
import codecs
import gzip
import io
import lzma
import unicodedata
import zipfile

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from proxikit import ProxikitWarning
from proxikit.io import read_table
from proxikit.io._reading import read
from proxikit.io._text import decode

NUMERIC = "name,Ca,P,Mg\nZoë,8.1,-5.5,1200\nm2,0.125,,35\nm3,1250.5,6,78000\nm4,10,3.25,4\n"
MIXED = "name,Ca,diet,ill\nZoë,8.1,fat,TRUE\nm2,-0.5,lean,FALSE\nm3,,fat,TRUE\nm4,10,,FALSE\n"
INDEX = pd.Index(["Zoë", "m2", "m3", "m4"], name="name")
FRAMES = {
    NUMERIC: pd.DataFrame(
        {"Ca": [8.1, 0.125, 1250.5, 10], "P": [-5.5, np.nan, 6, 3.25], "Mg": [1200, 35, 78000, 4]},
        INDEX,
    ),
    MIXED: pd.DataFrame(
        {
            "Ca": [8.1, -0.5, np.nan, 10],
            "diet": ["fat", "lean", "fat", None],
            "ill": [True, False, True, False],
        },
        INDEX,
    ),
}


def each_cell(text, change, sep=","):
    return "".join(sep.join(map(change, line.split(","))) + "\n" for line in text.splitlines())


def european(text, sep=";"):
    return text.replace(",", sep).replace(".", ",")


def zipped(text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.csv", text)
    return buffer.getvalue()


FORMS = {
    "clean": lambda t: t,
    "byte-order mark": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": lambda t: codecs.BOM_UTF16_BE + t.encode("utf-16-be"),
    "UTF-16, unmarked": lambda t: t.encode("utf-16-le"),
    "UTF-32": lambda t: t.encode("utf-32"),
    "split accents": lambda t: unicodedata.normalize("NFD", t),
    "CRLF": lambda t: t.replace("\n", "\r\n"),
    "CR": lambda t: t.replace("\n", "\r"),
    "mixed line ends": lambda t: t.replace("\n", "\r\n", 2),
    "no last line end": lambda t: t.rstrip(),
    "sep line": lambda t: "sep=;\r\n" + european(t),
    "semicolons": lambda t: t.replace(",", ";"),
    "tabs": lambda t: t.replace(",", "\t"),
    "bars": lambda t: t.replace(",", "|"),
    "whitespace": lambda t: each_cell(t, lambda cell: f"{cell or 'NA':>8}", " "),
    "decimal commas": european,
    "decimal commas and tabs": lambda t: european(t, "\t"),
    "decimal commas and spaces": lambda t: european(each_cell(t, lambda c: c or "NA"), " "),
    "quoted decimal commas": lambda t: each_cell(t, lambda c: f'"{c}"'.replace(".", ",")),
    "quotes": lambda t: each_cell(t, '"{}"'.format),
    "spaces": lambda t: each_cell(t, " {} ".format),
    "spaces round quotes": lambda t: each_cell(t, ' "{}" '.format),
    "no-break spaces": lambda t: each_cell(t, "{}\xa0".format),
    "Unicode minus": lambda t: t.replace("-", "−"),
    "exponents and plus": lambda t: t.replace("8.1", "+81E-1"),
    "title": lambda t: "Plasma\n" + t,
    "title with commas": lambda t: "Plasma, May, 2024\nBy A, B, C, D, E and F\n\n" + european(t),
    "title as wide as the table": lambda t: "Plasma,of,the,mice\n" + t,
    "title from Excel": lambda t: "Plasma,,,\n,,,\n" + t,
    "export details": lambda t: "Instrument,XR-2\nVersion,2\n\n" + t,
    "comments": lambda t: "# one\n# two, three, four, five\n" + t + "# the end\n",
    "groups above the header": lambda t: ",Blood,,Other\n" + t,
    "empty rows": lambda t: "\n" + t.replace("\nm3", "\n\n,,,\n  \nm3") + ",,,\n\n",
    "empty columns": lambda t: "".join(f",{x.replace(',', ',,', 1)}\n" for x in t.splitlines()),
    "trailing separator": lambda t: t.replace("\n", ",\n"),
    "trailing separator in the data": lambda t: t.replace("\n", ",\n").replace(",\n", "\n", 1),
    "trailing separator in the header": lambda t: t.replace("\n", ",\n", 1),
    "Markdown fence": lambda t: f"```csv\n{t}```\n",
    "gzip": lambda t: gzip.compress(european(t).encode("utf-16")),
    "bzip2": lambda t: bz2.compress(t.encode()),
    "xz": lambda t: lzma.compress(t.encode()),
    "zip": zipped,
}
R_FORMS = {
    "empty corner": lambda t: t.removeprefix("name"),
    "short header": lambda t: t.removeprefix("name,"),
    "short header after a title": lambda t: "Plasma\n" + european(t.removeprefix("name,")),
    "short header and trailing separator": lambda t: t.removeprefix("name,").replace("\n", ",\n"),
    "saved again by pandas": lambda t: t.replace("name", "Unnamed: 0"),
}


@pytest.mark.parametrize("text", FRAMES, ids=["numeric", "mixed"])
@pytest.mark.parametrize("form", FORMS | R_FORMS)
def test_same_as_the_clean_file(saved, text, form):
    expected = FRAMES[text].rename_axis(None) if form in R_FORMS else FRAMES[text]
    found = read_table(saved((FORMS | R_FORMS)[form](text)))
    assert_frame_equal(found, expected, check_exact=True)


@pytest.mark.parametrize("mark", ["", "NA", "NaN", "N/A", "#N/A", ".", "n/a", '"NA"', " NA "])
def test_missing_numbers(saved, mark):
    assert_frame_equal(read_table(saved(NUMERIC.replace(",,", f",{mark},"))), FRAMES[NUMERIC])


@pytest.mark.parametrize(
    "column", ["1,234.5;2,000;7", "1.234,5;2.000;7", "1 234,5;2\xa0000;7", "1'234.5;2’000;７"]
)
def test_thousands_marks(saved, column):
    text = "x\ty\n" + "".join(f"{cell}\t5\n" for cell in column.split(";"))
    assert read_table(saved(text))["x"].tolist() == [1234.5, 2000, 7]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.5,2\n3,4\n", pd.DataFrame([[1.5, 2], [3, 4]])),
        ("Title\n1.5 2\n3 4\n", pd.DataFrame([[1.5, 2], [3, 4]])),
        ("1,5 2,5\n3,5 4,5\n", pd.DataFrame([[1.5, 2.5], [3.5, 4.5]])),
        (",2,5\n3.5,4,6\n1,4,7\n", pd.DataFrame([[None, 2, 5], [3.5, 4, 6], [1, 4, 7]])),
        ("5.5,a\n4,a\n3,b\n", pd.DataFrame([[5.5, "a"], [4, "a"], [3, "b"]])),
        ("# a b\n1.5 2\n3 4\n", pd.DataFrame({"a": [1.5, 3], "b": [2, 4]})),
        ("# a,b\n1.5,2\n3,4\n", pd.DataFrame({"a": [1.5, 3], "b": [2, 4]})),
        ("body mass\n1.5\n2.5\n", pd.DataFrame({"body mass": [1.5, 2.5]})),
        ("a,b\n1.5,2\n", pd.DataFrame({"a": [1.5], "b": [2]})),
        ("Na,K\n1.5,2\n3,4\n", pd.DataFrame({"Na": [1.5, 3], "K": [2, 4]})),
        ('"","x"\n"1",1.5\n"2",3\n', pd.DataFrame({"x": [1.5, 3]})),
        ('"x"\n"1" 1.5\n"2" 3\n', pd.DataFrame({"x": [1.5, 3]})),
        ("x,y\n1,1.5,7\n2,3,9\n", pd.DataFrame({"x": [1.5, 3], "y": [7, 9]})),
        (",x\n0,1.5\n1,3\n", pd.DataFrame({"x": [1.5, 3]})),
        (",x\n7,1.5\n03,3\n", pd.DataFrame({"x": [1.5, 3]}, ["7", "03"])),
        (",400,402\na,1.5,2\nb,3,4\n", pd.DataFrame({"400": [1.5, 3], "402": [2, 4]}, [*"ab"])),
        ("id,400,402\na,1.5,2\nb,3,4\n", pd.DataFrame({"400": [1.5, 3], "402": [2, 4]}, [*"ab"])),
        (
            "land,2019,2020\na,.5,2\nb,3,4\n",
            pd.DataFrame({"2019": [0.5, 3], "2020": [2, 4]}, [*"ab"]),
        ),
        ("code,x\n007,1.5\n012,3\n", pd.DataFrame({"x": [1.5, 3]}, ["007", "012"])),
        ("a,b\nx,u\nx,v\n", pd.DataFrame({"a": [*"xx"], "b": [*"uv"]})),
        ("Survey\na,b\nx,u\nx,v\n", pd.DataFrame({"a": [*"xx"], "b": [*"uv"]})),
        ('"a" "b"\n"1" "x" "u"\n"2" "x" "v"\n', pd.DataFrame({"a": [*"xx"], "b": [*"uv"]})),
        ("x,tags\n1.5,a;b\n3,c;d\n", pd.DataFrame({"x": [1.5, 3], "tags": ["a;b", "c;d"]})),
        ("x;at\n1,5;a, b\n3;c, d\n", pd.DataFrame({"x": [1.5, 3], "at": ["a, b", "c, d"]})),
        ("my name,x\nrat 1,3\nrat 2,5\n", pd.DataFrame({"x": [3, 5]}, ["rat 1", "rat 2"])),
        (',x\n"a,""b""\r\nc",3\n5" disk,5\n', pd.DataFrame({"x": [3, 5]}, ['a,"b"\nc', '5" disk'])),
        ('"x"\n"a \\"b\\"" 3\n"c:\\" 5\n', pd.DataFrame({"x": [3, 5]}, ['a "b"', "c:\\"])),
        ("a,b\nInf,1e400\n-inf,-0.0\n", pd.DataFrame({"a": [np.inf, -np.inf], "b": [np.inf, 0]})),
    ],
)
def test_headers_labels_and_separators_are_recognised(saved, text, expected):
    assert_frame_equal(read_table(saved(text)), expected, check_names=False)


@pytest.mark.parametrize("extra", ["Total,1268.725,3.75,79239", "Mean,317.18,1.25,19810"])
def test_a_row_of_totals_is_left_out_with_a_warning(saved, extra):
    with pytest.warns(ProxikitWarning, match="Row 6 sums up the others and was left out"):
        assert_frame_equal(read_table(saved(NUMERIC + extra)), FRAMES[NUMERIC])
    assert len(read_table(saved(NUMERIC + extra), skip=[])) == 5


def test_a_row_of_units_is_left_out_with_a_warning(saved):
    with pytest.warns(ProxikitWarning, match="Row 2 was taken as units"):
        found = read_table(saved(NUMERIC.replace("Zoë", ",mg/l,%,ppm\nZoë")))
    assert_frame_equal(found, FRAMES[NUMERIC])


def test_the_account_says_how_the_file_was_read(saved):
    path = saved(gzip.compress(("Plasma\n\n" + european(MIXED)).encode("cp1252")))
    assert read(path, encoding="cp1252")[1] == {
        "kind": "table",
        "format": "text",
        "compression": "gzip",
        "encoding": "cp1252",
        "sep": ";",
        "decimal": ",",
        "skip": 1,
        "sheet": None,
        "header": True,
        "row_names": "name",
        "rows": 4,
        "columns": 3,
        "types": {"Ca": "numeric", "diet": "text", "ill": "logical"},
        "missing": 2,
        "notes": ["Everything down to row 1 was taken as a title and left out."],
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_specs_are_decoded_too(encoding, end):
    text = "title: Größe – €\nseed: 1\n"
    assert decode(text.replace("\n", end).encode(encoding), "spec.yaml") == text
