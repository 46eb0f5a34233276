"""Long tables of numbers take a short cut, which must change nothing."""

import warnings

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from proxikit import ProxikitError
from proxikit.io import _bulk, _reading

ROWS = [f"m{i},{i * 0.37 - 9:.2f},{i * i % 17},{1 / (i + 3)!r}" for i in range(60)]
TEXT = "name,a,b,c\n" + "\n".join(ROWS) + "\n"


def row_40(row):
    return TEXT.replace(ROWS[40], row)


def without_labels(text, label=lambda i: ""):
    lines = text.splitlines()
    return "".join(f"{label(i)}{line.partition(',')[2]}\n" for i, line in enumerate(lines))


SHORT_CUT = {
    "plain": TEXT,
    "European, titled": "\ufeffA title\r\n\r\n" + TEXT.replace(",", ";").replace(".", ","),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "unlabelled": without_labels(TEXT),
    "R's row numbers": without_labels(TEXT, lambda i: f'"{i or ""}",'),
    "short header": TEXT.removeprefix("name,"),
    "missing": row_40("m40,NA,,3"),
    "fraction among integers": row_40(" '=e\u0301 ,1E+2,2.5,-.3"),
}
FULL_READER = {
    "stray": row_40("m40,<0.01,2,3"),
    "ragged": row_40("m40,1,2"),
    "duplicate": row_40("m3,1,2,3"),
    "no label": row_40(",1,2,3"),
    "thousands": row_40('m40,"1,234",2,3'),
    "Unicode minus": row_40("m40,−1,2,3"),
    "empty row": row_40(",,,"),
    "open quote": row_40('"m40,1,2,3'),
    "a tie in rounding": row_40("m40,9007199254740993,1e-320,3"),
    "hexadecimal": row_40("m40,1,0x1F,3"),
    "a whole number with a point": row_40("m40,1,2.0,3"),
    "a separator in a label": row_40('"m,40",1,2'),
    "a plus": row_40("m40,1,+2,3"),
    "another NaN": row_40("m40,nAn,2,3"),
    "too long for an integer": row_40("m40,1,9007199254740993,3"),
    "a quote in a label": row_40('"m\\"40",1,2,3'),
    "half an exponent": row_40("m40,1e,2,3"),
    "a lone sign": row_40("m40,-,2,3"),
    "Windows-1252 further down": row_40("é,1,2,3").encode("cp1252"),
    "totals": TEXT + "Total,1,2,3\n",
    "totals by another name": TEXT + "Suma,114.9,476,\n",
    "a mean above the last row": TEXT + "Mean,1.915,7.65,0.05\nSD,6.5,5.5,0.06\n",
    "a thousands point further down": "a\tb\n" + "950\t2\n" * 40 + "1.200\t3\n" + "800\t1\n" * 20,
    "trailing separator": TEXT.replace("\n", ",\n"),
}


def outcome(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return _reading.read(path)
        except ProxikitError as error:
            return pd.DataFrame(), str(error)


@pytest.mark.parametrize("form", SHORT_CUT | FULL_READER)
def test_the_short_cut_agrees_with_the_full_reader(saved, monkeypatch, form):
    path = saved((SHORT_CUT | FULL_READER)[form])
    expected, account = outcome(path)
    monkeypatch.setattr(_bulk, "_LEAST_BYTES", 0)
    monkeypatch.setattr(_bulk, "_BLOCK_BYTES", 500)
    if form in SHORT_CUT:
        monkeypatch.delattr(_reading, "text_grid")
    found, said = outcome(path)
    assert_frame_equal(found, expected, check_exact=True)
    assert said == account


@pytest.mark.parametrize("style", ["{!r}", "{:.18e}", "{:.6g}", "{:.30f}"])
def test_the_short_cut_rounds_as_python_does(saved, monkeypatch, style):
    rng = np.random.default_rng(0)
    numbers = rng.normal(size=(15_000, 8)) * 10.0 ** rng.choice(
        [-200, -9, -3, 0, 4, 90], (15_000, 8)
    )
    rows = [[style.format(number) for number in row] for row in numbers.tolist()]
    monkeypatch.delattr(_reading, "text_grid")
    found = _reading.read(saved("\n".join(map(",".join, rows))))[0]
    np.testing.assert_array_equal(found, [list(map(float, row)) for row in rows])
