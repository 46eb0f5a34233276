"""SPSS, Stata, SAS and AnnData, which their own libraries write here and read."""

import gzip
import sys

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from proxikit import ProxikitError
from proxikit.io import _unpack, read_distances, read_table

CODES = pd.DataFrame({"who": [*"abcd"], "mood": [3, 1, 2, 3], "age": [31.5, np.nan, 99, 40]})
MOODS = {1: "low", 2: "fair", 3: "high"}


@pytest.mark.parametrize(
    ("start", "module"),
    [
        (b"$FL2@(#) SPSS", "pyreadstat"),
        (b"<stata_dta>", "pyreadstat"),
        (b"HEADER RECORD*******LIBRARY", "pyreadstat"),
        (b"\x89HDF\r\n\x1a\n", "anndata"),
    ],
)
def test_a_missing_extra_is_named(saved, monkeypatch, start, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ProxikitError, match=f"pip install {module}$"):
        read_table(saved(start))


@pytest.mark.module("pyreadstat")
class TestSurveys:
    @pytest.fixture
    def written(self, tmp_path):
        import pyreadstat

        def write(form, frame=CODES, **keys):
            getattr(pyreadstat, f"write_{form}")(frame, str(tmp_path / "survey"), **keys)
            return tmp_path / "survey"

        return write

    @pytest.mark.parametrize("form", ["sav", "dta"])
    def test_value_labels_are_categories(self, written, saved, form):
        path = written(form, variable_value_labels={"mood": MOODS})
        moods = pd.Categorical(["high", "low", "fair", "high"], list(MOODS.values()))
        for file in (path, saved(gzip.compress(path.read_bytes()))):
            assert_frame_equal(read_table(file), CODES.assign(mood=moods).set_index("who"))
        assert read_table(path, types={"mood": "numeric"})["mood"].tolist() == [3, 1, 2, 3]

    @pytest.mark.parametrize("form", ["xport", "por"])
    def test_transport_files(self, written, form):
        found = read_table(written(form)).rename(columns=str.lower)
        assert_frame_equal(found, CODES.set_index("who"), check_dtype=False, check_names=False)

    def test_spss_measures_and_missing_values(self, written):
        keys = {
            "variable_value_labels": {"mood": {1: "low", 3: "high"}, "age": {99: "refused"}},
            "variable_measure": {"mood": "ordinal", "age": "scale"},
        }
        with pytest.raises(ProxikitError, match=r"99 is labelled.*`na: \['refused'\]`.*`types"):
            read_table(written("sav", **keys))
        assert read_table(written("sav", **keys), types={"age": "numeric"})["age"].max() == 99
        found = read_table(written("sav", **keys), exclude=["age"])
        assert found["mood"].dtype == pd.CategoricalDtype(["low", "2", "high"], ordered=True)
        assert read_table(written("sav", **keys), na="refused")["age"].max() == 40
        assert read_table(written("sav", **keys, missing_ranges={"age": [99]}))["age"].max() == 40

    def test_a_scale_with_labelled_ends_is_numbers(self, written):
        frame, ends = pd.DataFrame({"trust": [4.0, 0, 10, 7, 99]}), {0: "none", 10: "full"}
        path = written(
            "sav",
            frame,
            variable_value_labels={"trust": ends | {99: "refused"}},
            variable_measure={"trust": "scale"},
        )
        for keys in ({}, {"types": "numeric"}):
            assert read_table(path, na="refused", **keys)["trust"].sum() == 21

    def test_damage_and_the_limit(self, written, saved, monkeypatch):
        with pytest.raises(ProxikitError, match="cannot be read as a file of SPSS"):
            read_table(saved(written("sav").read_bytes()[:200]))
        monkeypatch.setattr(_unpack, "MOST_UNPACKED", 50)
        with pytest.raises(ProxikitError, match="unpacks to more than"):
            read_table(written("sav"))


@pytest.mark.module("anndata")
def test_anndata(tmp_path):
    import anndata
    from scipy.sparse import csr_matrix

    def names(texts):
        return pd.DataFrame(index=pd.Index(texts, dtype=object))

    counts = pd.DataFrame([[0, 1.5], [2.5, 0], [0, 7]], [*"abc"], ["g1", "g2"])
    square, path = np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0.0]]), tmp_path / "cells.h5ad"
    cells = anndata.AnnData(
        csr_matrix(counts.to_numpy("float32")),
        names([*"abc"]).assign(depth=[5.0, 2, 9]),
        names(["g1", "g2"]),
        layers={"double": 2 * counts.to_numpy()},
        obsp={"full": square, "graph": csr_matrix(square)},
    )
    anndata.settings.allow_write_nullable_strings = True  # For the text of pandas 3.
    cells.write_h5ad(path)
    assert_frame_equal(read_table(path), counts)
    assert_frame_equal(read_table(path, object="layers/double"), 2 * counts)
    assert read_table(path, object="obs").to_dict() == {"depth": {"a": 5, "b": 2, "c": 9}}
    assert read_distances(path, object="obsp/full").labels == ("a", "b", "c")
    with pytest.raises(ProxikitError, match="lacks most distances"):
        read_distances(path, object="obsp/graph")
    with pytest.raises(ProxikitError, match="Did you mean 'obs'"):
        read_table(path, object="ob")
