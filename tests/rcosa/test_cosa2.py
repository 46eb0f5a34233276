import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from proxikit import ProxikitError, ProxikitWarning, datasets, rcosa, stats


def same(first, second):
    assert_allclose(first.D.values, second.D.values, rtol=1e-10)


def test_the_papers_iteration_table():
    fit = rcosa.cosa2(datasets.load("cosa_simulation"), msd=True)
    first, last = fit.iterations.iloc[0], fit.iterations.iloc[-1]
    assert first[["Wchange", "eta", "MSD"]].tolist() == pytest.approx(
        [0.565417, 0.22, 0.789181], abs=1e-6
    )
    assert last[["oit", "eta", "crit", "critrb"]].tolist() == pytest.approx(
        [100, 2.2, 84.9637, 72.4042], abs=5e-5
    )


def test_labels_travel_and_the_input_stays(untidy):
    before = untidy.copy()
    fit = pickle.loads(pickle.dumps(rcosa.cosa2(untidy)))
    pd.testing.assert_frame_equal(untidy, before)
    assert fit.D.labels == tuple(untidy.index)
    assert fit.W.index.equals(untidy.index)
    assert fit.W.columns.equals(untidy.columns)
    assert_allclose(fit.W.sum(axis=1), 1)
    assert "30 objects on 14 attributes" in repr(fit)
    assert len(fit.plot().lines[0].get_xdata()) == fit.tunpar["totit"]


def test_a_matrix_needs_no_flags(planted):
    same(rcosa.cosa2(planted.to_numpy()), rcosa.cosa2(planted, lX=1))


def test_low_aims_at_the_low_quantile(planted):
    low = rcosa.cosa2(planted, targ="low")
    same(low, rcosa.cosa2(planted, targ="high", qntls=[0.05, 0.05]))
    assert not np.allclose(low.D.values, rcosa.cosa2(planted, targ="high").D.values)


def test_target_values_are_in_the_units_of_the_data(planted):
    low, high = np.sort(planted, axis=0)[[1, 28]]
    same(rcosa.cosa2(planted, targ=high), rcosa.cosa2(planted, targ="high"))
    same(rcosa.cosa2(planted, targ=high, targ2=low), rcosa.cosa2(planted, targ="high/low"))
    same(rcosa.cosa2(planted, targ={"b": high[1]}), rcosa.cosa2(planted, lX=[1, 2] + [1] * 10))


def test_only_target_categories_are_close():
    table = {"kind": list("aabbcc")}
    close = [
        rcosa.cosa2(table, **aim).D[[0, 2, 4], [1, 3, 5]] == 0
        for aim in ({}, {"targ": ["b"]}, {"targ": ["b"], "targ2": 3})
    ]
    assert_array_equal(close, [[1, 1, 1], [0, 1, 0], [0, 1, 1]])


def test_a_missing_value_is_left_out_of_its_pairs(planted):
    planted.iloc[0, 1] = np.nan
    fit = rcosa.cosa2(planted)
    assert fit.W.iloc[0, 1] == 0
    assert fit.W["b"][1:8].min() > 0.1
    for code in (9999, -9999, np.inf):
        same(rcosa.cosa2(planted.fillna(code), xmiss=code), fit)
    same(rcosa.cosa2(planted.astype("Float64")), fit)
    same(rcosa.cosa2(planted.astype(object).where(planted.notna(), None)), fit)
    coded = planted.fillna(500)
    coded.attrs["xmiss"] = 500
    same(rcosa.cosa2(coded), fit)


def test_text_is_categorical(untidy):
    fit = rcosa.cosa2(untidy)
    same(fit, rcosa.cosa2(untidy.astype({"kind": "category"})))
    codes = untidy.assign(kind=untidy["kind"].map({"oak": 7, "ash": 1, "elm": 2}))
    same(fit, rcosa.cosa2(codes, lX=[1] * 12 + [4, 4]))


def test_a_constant_column_is_ignored(planted):
    with pytest.warns(ProxikitWarning, match="constant or empty.*'a', 'b'"):
        fit = rcosa.cosa2(planted.assign(a=1.0, b=np.nan))
    assert not fit.W[["a", "b"]].to_numpy().any()
    same(fit, rcosa.cosa2(planted, lX=[0, 0] + [1] * 10))


def test_stand_0_leaves_the_data_as_they_are():
    assert_allclose(rcosa.cosa2([[0], [2], [7]], stand=0).D.values, [2, 7, 5])
    fit = rcosa.cosa2([[0, 0], [2, 2], [7, 7]], stand=0)
    assert_allclose(fit.D.values, [2, 7, 5])


def test_stand_2_standardises_only_the_numeric_columns_in_use(untidy):
    flags = [0] + [1] * 11 + [4, 4]
    other = untidy.assign(a=1e6 * untidy["a"], kind=untidy["kind"].replace("ash", "yew"))
    same(rcosa.cosa2(untidy, flags, stand=2), rcosa.cosa2(other, flags, stand=2))


def test_totit_counts_inner_iterations_too(planted):
    fit = rcosa.cosa2(planted, niter=5, noit=3)
    assert fit.tunpar["totit"] == len(fit.iterations) > 3
    assert fit.iterations["oit"].max() == 3


def test_duplicates_are_at_distance_0(planted):
    fit = rcosa.cosa2(pd.concat([planted, planted], ignore_index=True))
    assert not np.diag(np.asarray(fit.D), 30).any()


def test_ties_do_not_depend_on_the_order_of_columns():
    table = np.random.default_rng(5).integers(0, 4, (40, 9))
    same(rcosa.cosa2(table), rcosa.cosa2(table[:, ::-1]))


def test_pairs_with_nothing_in_common_get_the_largest_distance(planted):
    planted.iloc[0, :6] = planted.iloc[1, 6:] = np.nan
    with pytest.warns(ProxikitWarning, match="1 pairs"):
        fit = rcosa.cosa2(planted)
    assert fit.D.values[0] == fit.D.values[1:].max() < np.inf


def test_memory_is_far_below_pairs_times_attributes():
    table = np.random.default_rng(1).normal(size=(400, 400))
    rcosa.cosa2(table[:9], noit=1)
    tracemalloc.start()
    rcosa.cosa2(table, noit=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15 * table.nbytes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lX": [1] * 12 + [4, 4], "targ": "high"}, "targ would have no effect"),
        ({"xmiss": 25}, "above xmiss"),
    ],
)
def test_arguments_with_two_readings_are_refused(untidy, options, message):
    with pytest.raises(ProxikitError, match=message):
        rcosa.cosa2(untidy, noit=1, **options)


def test_categories_without_a_target_are_pointed_out(untidy):
    with pytest.warns(ProxikitWarning, match="'kind', 'wet' have no high or low"):
        rcosa.cosa2(untidy, noit=1, targ="high")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"knear": 30}, "knear must be less than the number of objects, 30"),
        ({"knear": 0.5}, "knear must be at least 1"),
        ({"lambda_": 0}, "lambda must be greater than 0"),
        ({"lambda_": 1e308}, "too extreme"),
        ({"pwr": -1}, "pwr must be greater"),
        ({"stand": 3}, "stand must be at most 2"),
        ({"wtcomb": "all"}, "wtcomb cannot be 'all'"),
        ({"lX": [1, 2]}, "lX has 2 flags"),
        ({"lX": 333}, "lX cannot contain 333"),
        ({"lX": 0}, "no attribute to cluster on"),
        ({"lX": 1}, r"column 13 \('kind'\) numeric"),
        ({"targ": "hihg"}, "Did you mean 'high'"),
        ({"targ": {"kind": "oac"}}, "Did you mean 'oak'"),
        ({"targ": {"a": "oak"}}, r"targ for column 1 \('a'\) must be a number"),
        ({"targ": [1, 2]}, "targ has 2 targets"),
        ({"targ": 1, "lX": [3] + [0] * 13}, "targ2 needs a value for the columns 'a'"),
        ({"targ2": 1}, "targ must give the first"),
        ({"qntls": [0.9, 0.1]}, "qntls must be two shares"),
    ],
    ids=str,
)
def test_bad_arguments(untidy, options, message):
    with pytest.raises(ProxikitError, match=message):
        rcosa.cosa2(untidy, **options)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[1, 2], [3, 4]], "at least 3 objects"),
        ([[1, 2], [3, np.inf], [5, 6]], "infinite value in row 2, column 2"),
        ([[1, 2], [None, None], [5, 6]], "Row 2 of X is missing"),
        ({"when": pd.date_range("2020-01-01", periods=3)}, "'when'.* neither numbers nor"),
        ([[1e308, 1], [-1e308, 2], [1e308, 3]], "Column 1 spans too many"),
        (stats.dist([1, 2, 4]), "not their distances"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(ProxikitError, match=message):
        rcosa.cosa2(table)


@pytest.mark.r("rCOSA")
@pytest.mark.parametrize("targ", [None, "high/low"])
def test_agrees_with_r_on_tied_data(targ):
    from proxikit._r.bridge import r_call

    iris = datasets.load("iris").iloc[::2, : 4 if targ else 5]
    theirs = r_call('rCOSA::cosa2(X, targ = targ)[c("D", "W")]', X=iris, targ=targ)()
    ours = rcosa.cosa2(iris, targ=targ)
    assert_allclose(ours.D.values, theirs["D"], atol=1e-12)
    assert_allclose(ours.W, theirs["W"], atol=1e-12)
