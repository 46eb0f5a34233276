"""The keys that a message advises, pasted into YAML, give the right table."""

import re
import warnings

import numpy as np
import pytest
import yaml

from proxikit import ProxikitError, ProxikitWarning
from proxikit.io import read_distances, read_table


def followed(reader, path, choices, given):
    """Read a file, pasting the advised key for each of `choices` in turn until nothing is said."""
    keys = dict(given)
    for key in choices.split():
        with pytest.raises((ProxikitError, ProxikitWarning)) as raised:
            reader(path, **keys)
        keys |= yaml.safe_load(re.search(f"`({key}: [^`]*)`", str(raised.value))[1])
    return reader(path, **keys)


@pytest.mark.parametrize(
    ("text", "choices", "given", "expected"),
    [
        ("#,x\n1,5\n2,3\n3,8\n", "types", {}, [1, 5, 2, 3, 3, 8]),
        ('"a: b, [c]",x\n1,5\n2,3\n3,8\n4,1\n5,1\n', "row_names", {}, [5, 3, 8, 1, 1]),
        ("n,x\na,5\nb,it's \\n\nc,8\nd,-\ne,1\n", "na na", {}, [5, -1, 8, -1, 1]),
        ("n,x\na,5\nb\nc,8\nd,1,2\ne,1\n", "skip skip", {}, [5, 8, 1]),
        ("T\nn,x\na,5\nb\nc,8\n", "skip", {"skip": 1}, [5, 8]),
        ("n,x\n,(mg)\na,5\nb,8\nc,1\nTotal,99\n", "skip skip", {}, [5, 8, 1]),
        ("n,x,y\na,5%,1 %\nb,7.5%,2 %\n", "types types", {}, [5, 1, 7.5, 2]),
        ("n,x\na,5\nb,3\nn,x\nc,8\n", "skip", {}, [5, 3, 8]),
        ("x,y\n5,2\n,\n3,4\n", "skip", {}, [5, 2, 3, 4]),
        ("Notes\n" * 250 + "x,y\n" + "5.5,2\n" * 300, "skip", {}, [5.5, 2] * 300),
        ("A few words, more\n" * 250 + "n\tx\ty\na\t5\t2\nb\t3\t4\nc\t1\t1\n", "skip", {}, [5, 2, 3, 4, 1, 1]),  # noqa: E501
        ("Sample,a,b\nLabel,wt,ko\n61.5,5,2\n88.1,3,4\n", "transpose", {}, ["wt", 5, 3, "ko", 2, 4]),  # noqa: E501
        ("peak,a,b\n61,5.5,2.5\n88,3,4\n99,4,1\n", "row_names", {"transpose": True}, [5.5, 3, 4, 2.5, 4, 1]),  # noqa: E501
        ("y,y,u\nn,n,v\nn,n,v\n", "header", {}, ["y", "y", "u", "n", "n", "v", "n", "n", "v"]),
        ("mouse,7,3\nm1,1.5,2\nm2,3,4\n", "header", {}, [1.5, 2, 3, 4]),
        ("x\ty\n1,234\t2\n5\t3\n", "decimal", {}, [1.234, 2, 5, 3]),
        ("k,x\nZoë,5\nZoë,3\n".encode("cp1252"), "encoding", {}, ["Zoë", 5, "Zoë", 3]),
        ("id,x\na,1\nb,5\na,3\n", "row_names", {}, ["a", 1, "b", 5, "a", 3]),
        ("@relation r\n@attribute x real\n@data\n5\n<1\n1,2\n3\n", "skip na", {}, [5, -1, 3]),
    ],
    ids=lambda value: repr(value)[:20],
)  # fmt: skip
def test_following_the_advice_gives_the_table(saved, text, choices, given, expected):
    found = followed(read_table, saved(text), choices, given).astype(object)
    assert np.where(found.isna(), -1, found).ravel().tolist() == expected


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("a,b,1\na,c,2\nb,c,3\nb,a,1\nc,a,2\nTotal,,9\n", "skip"),
        (",a,b,c\na,n/c,1,2\nb,1,n/c,3\nc,2,3,n/c\n", "na"),
    ],
)
def test_following_the_advice_gives_the_distances(saved, text, choices):
    assert followed(read_distances, saved(text), choices, {}).values.tolist() == [1, 2, 3]


def test_many_titles_in_a_sheet(workbook):
    path = workbook(
        Data=[["Notes"]] * 250 + [["n", "x", "y"], ["a", 5, 2], ["b", 3, 4], ["c", 1, 1]]
    )
    assert followed(read_table, path, "skip", {}).shape == (3, 2)


def test_a_stray_cell_far_away_is_named(workbook):
    import openpyxl

    path = workbook(Data=[["x", "y"], [5, 2]])
    book = openpyxl.load_workbook(path)
    book["Data"]["XFD1048576"] = "."
    book.save(path)
    with pytest.raises(ProxikitError, match="the cell XFD1048576"):
        read_table(path)


@pytest.mark.parametrize("reader", [read_table, read_distances])
@pytest.mark.parametrize(
    "text",
    [
        "structure(c(1.5, 2, 3), Size = 3L, Diag = FALSE, \nclass = 'dist')\n",
        "d <-\nstructure(list(a = c(1, 2)), class = 'data.frame')\n",
        "> d\n    a   b\nb 1.5    \nc 2.0 3.0\nd 1.0 2.0\n    c\nb    \nc    \nd 4.0\n",
    ],
)
def test_what_r_prints_is_to_be_saved_instead(saved, reader, text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ProxikitWarning)
        with pytest.raises(ProxikitError, match="saveRDS"):
            reader(saved(text))
