import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, ProxikitWarning, cluster

PEOPLE = pd.DataFrame(
    {
        "age": [20, 30, 60],
        "town": ["Bern", None, "Chur"],
        "grade": pd.Categorical(["low", "top", "mid"], ["low", "mid", "high", "top"], ordered=True),
        "smokes": [0, 0, 1],
    },
    ["Ann", "Bob", "Cy"],
)


def test_each_type_counts_as_gower_defined_it():
    d = cluster.daisy(PEOPLE, type={"asymm": "smokes"}, weights={"age": 2})
    expected = [(0.5 + 1) / 3, (2 + 1 + 1 / 3 + 1) / 5, (1.5 + 2 / 3 + 1) / 4]
    np.testing.assert_allclose(d.values, expected)
    assert (d.labels, d.method) == (("Ann", "Bob", "Cy"), "mixed")


def test_many_objects_agree_with_plain_numpy():
    x = np.random.default_rng(0).normal(size=(600, 4))
    x[::7, 1:] = np.nan
    terms = np.abs(x[:, None] - x) / (np.nanmax(x, 0) - np.nanmin(x, 0))
    np.testing.assert_allclose(np.asarray(cluster.daisy(x, "gower")), np.nanmean(terms, axis=2))


def test_only_the_ratios_of_the_weights_matter():
    light = cluster.daisy(PEOPLE, weights=[0.01] * 4)
    np.testing.assert_allclose(light.values, cluster.daisy(PEOPLE).values)


def test_types_apply_to_a_matrix_without_names():
    d = cluster.daisy(np.array([[1.0], [10], [1000]]), type={"logratio": 1})
    assert d.values.tolist() == [1, 3, 2]


@pytest.mark.parametrize(
    "column",
    [
        ["no", "no", "yes"],
        pd.Categorical([0, 0, 1], [1, 0]),
        pd.array([False, False, True], "boolean"),
    ],
)
def test_presence_is_found_in_any_coding(column):
    d = cluster.daisy({"a": [0, 1, 1], "b": column}, type={"asymm": "b"})
    assert d.values.tolist() == [1, 1, 0.5]


def test_a_pair_with_nothing_in_common_is_missing_only_on_request():
    x, types = {"a": [0, 0, 1]}, {"asymm": "a"}
    with pytest.raises(ProxikitError, match=r"Rows 1 and 2 .* allow_missing"):
        cluster.daisy(x, type=types)
    np.testing.assert_equal(cluster.daisy(x, type=types, allow_missing=True).values, [np.nan, 1, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": PEOPLE, "metric": "euclidean"}, "the metric is 'gower'"),
        ({"x": {"a": [0, 5] * 5}}, "two values.*'a'"),
        ({"x": {"a": [True, False], "b": [1, 2]}}, "asymmetric.*'a'"),
        ({"x": {"a": [1, 1], "b": [1, 2]}, "stand": True}, "Constant.*'a'"),
    ],
)
def test_what_is_doubtful_is_pointed_out(arguments, message):
    with pytest.warns(ProxikitWarning, match=message):
        cluster.daisy(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"type": {"asymm": "smoke"}}, "Did you mean 'smokes'"),
        ({"type": {"asymm": 5}}, "at most 4"),
        ({"type": {"asym": 4}}, "Did you mean 'asymm'"),
        ({"type": {"symm": "age"}}, "3 different values"),
        ({"type": {"logratio": "smokes"}}, "numbers above 0"),
        ({"type": {"symm": 4, "asymm": "smokes"}}, "both"),
        ({"weights": {"height": 2}}, "nothing is named 'height'"),
        ({"weights": pd.Series(1, [*PEOPLE, "height"])}, "nothing is named 'height'"),
        ({"weights": [1] * 5}, "5 values, but x has 4"),
        ({"weights": [1, 1, 1, -1]}, "0 or more"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ProxikitError, match=message):
        cluster.daisy(PEOPLE, **arguments)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("gap", [3, np.nan])
def test_a_weight_of_two_counts_a_column_twice(metric, gap):
    x = np.array([[0, 1, 9], [2, gap, 4], [5, 7, 0], [1, 1, 1]])
    weighted = cluster.daisy(x, metric, weights=[2, 1, 0])
    assert weighted.values == pytest.approx(cluster.daisy(x[:, [0, 0, 1]], metric).values)


def test_each_ordratio_column_has_its_own_ranks():
    x = pd.DataFrame({"a": [1, 2, 100, 101], "b": [3, 4, 5, 6]})
    found = cluster.daisy(x, type={"ordratio": ["a", "b"]})
    assert found.values * 3 == pytest.approx([1, 2, 3, 1, 2, 1])


@pytest.mark.parametrize(
    "always", [[1] * 3, [True] * 3, pd.Categorical(["yes"] * 3, ["no", "yes"])]
)
def test_what_every_object_has_is_a_presence(always):
    x = {"a": always, "b": [1, 0, 0], "c": [0, 1, 0]}
    assert cluster.daisy(x, type={"asymm": [1, 2, 3]}).values == pytest.approx([2 / 3, 0.5, 0.5])


def test_a_single_word_is_neither_presence_nor_absence():
    with pytest.raises(ProxikitError, match=r"only the value 'x'.*1 or 0"):
        cluster.daisy({"a": ["x", "x"], "b": [1, 2]}, type={"asymm": "a"})
