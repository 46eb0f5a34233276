import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from proxikit import ProxikitError, ProxikitWarning, kmed
from proxikit._algorithms.mixed_distances import MIXED_RECIPES
from proxikit.estimators import KMedoids

METHODS = list(MIXED_RECIPES)


def plain_cooccurrence(frame):
    total = 0
    for name, column in frame.astype(str).items():
        for _, other in frame.astype(str).drop(columns=name).items():
            shares = pd.crosstab(column, other, normalize="index").loc[column].to_numpy()
            total += cdist(shares, shares, "cityblock") / 2 / (frame.shape[1] - 1)
    return total


def plain_mixed(frame, method):
    x, rest = frame.iloc[:, :2].to_numpy(float), frame.iloc[:, 2:]
    gaps, span, variance = np.abs(x[:, None] - x), np.ptp(x, axis=0), x.var(axis=0, ddof=1)
    unlike = rest.to_numpy()[:, None] != rest.to_numpy()
    return {
        "gower": lambda: ((gaps / span).sum(2) + unlike.sum(2)) / 6,
        "wishart": lambda: np.sqrt(((gaps**2 / variance).sum(2) + unlike.sum(2)) / 6),
        "podani": lambda: np.sqrt(((gaps / span) ** 2).sum(2) + unlike.sum(2)),
        "huang": lambda: (gaps**2).sum(2) + unlike.sum(2) * np.sqrt(variance).mean(),
        "harikumar": lambda: (
            gaps.sum(2) + unlike[..., :2].sum(2) + plain_cooccurrence(rest.iloc[:, 2:])
        ),
        "ahmad": lambda: (gaps**2).sum(2) + plain_cooccurrence(rest) ** 2,
    }[method]()


@pytest.mark.parametrize("xyequal", [True, False])
@pytest.mark.parametrize("method", ["mrw", "ser", "ser.2", "sev", "se"])
def test_numeric_distances_follow_their_formulas(method, xyequal):
    rng = np.random.default_rng(1)
    x, y = rng.normal(size=(7, 3)), 2 * rng.normal(size=(600, 3))
    basis = x if xyequal else np.vstack([x, y])
    span, variance = np.ptp(basis, axis=0), basis.var(axis=0, ddof=1)
    divisor = {"mrw": span, "ser": span, "ser.2": span**2, "sev": variance, "se": 1}[method]
    expected = (np.abs(x[:, None] - y) ** (1 if method == "mrw" else 2) / divisor).sum(2)
    np.testing.assert_allclose(kmed.distNumeric(x, y, method, xyequal), expected, rtol=1e-13)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_a_large_table_against_itself_is_filled_on_both_sides(monkeypatch, threads):
    monkeypatch.setenv("PROXIKIT_NUM_THREADS", threads)
    x = np.random.default_rng(1).integers(-9, 9, size=(1100, 3))
    np.testing.assert_array_equal(kmed.distNumeric(x, x, "se"), cdist(x, x, "sqeuclidean"))


@pytest.mark.parametrize("method", METHODS)
def test_mixed_distances_follow_their_formulas(people, method):
    before = people.copy()
    found = kmed.distmix(people, method)
    np.testing.assert_allclose(found, plain_mixed(people, method), rtol=1e-12, atol=1e-14)
    assert list(found.index) == list(found.columns) == list(people.index)
    assert found.equals(kmed.distmix(people, method, ["age", "balance"], [3, 4], ["town", 6]))
    pd.testing.assert_frame_equal(people, before)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "gower"])
def test_new_rows_are_scaled_as_the_training_rows_were(people, method):
    model = pickle.loads(pickle.dumps(KMedoids(3, metric=method).fit(people)))
    medoids = people.iloc[model.medoid_indices_]
    again = model.transform(medoids)
    expected = np.asarray(kmed.distmix(people, method))[np.ix_(*[model.medoid_indices_] * 2)]
    np.testing.assert_array_equal(again, expected)
    stranger = model.transform(medoids.assign(town="Hull"))
    assert (stranger >= again).all()
    assert (stranger.diagonal() > 0).all()


def test_matching_compares_values_whatever_levels_each_table_has():
    found = kmed.matching([["a", 1], ["b", 2], ["c", 2]], [["c", 2.0], ["z", 1]])
    assert found.tolist() == [[1, 0.5], [0.5, 1], [0, 1]]


@pytest.mark.parametrize("labels", [[0, 1, 2], [-4, 0.5, 9], ["x", "y", "z"]])
def test_cooccur_takes_any_labels(labels):
    codes = np.random.default_rng(2).integers(3, size=(20, 3))
    expected = plain_cooccurrence(pd.DataFrame(codes))
    np.testing.assert_allclose(kmed.cooccur(np.array(labels)[codes]), expected, atol=1e-14)


def test_one_column_cooccurs_by_matching(people):
    town = people[["town"]]
    with pytest.warns(ProxikitWarning, match="by matching"):
        assert kmed.cooccur(town).equals(kmed.matching(town, town))
    with pytest.warns(ProxikitWarning, match="by matching"):
        assert kmed.distmix(town, "harikumar").equals(kmed.matching(town, town))


def test_ahmad_counts_categorical_columns_without_binary_ones(people):
    found = kmed.distmix(people, "ahmad", idnum=1, idcat=[5, 6])
    age = people[["age"]]
    expected = kmed.distNumeric(age, age, "se") + plain_cooccurrence(people.iloc[:, 4:]) ** 2
    np.testing.assert_allclose(found, expected, atol=1e-12)


def test_columns_may_all_be_of_one_type(people):
    numbers, texts = people.iloc[:, :2], people.iloc[:, 4:]
    np.testing.assert_allclose(kmed.distmix(numbers), kmed.distNumeric(numbers, numbers) / 2)
    np.testing.assert_allclose(kmed.distmix(texts), kmed.matching(texts, texts))
    np.testing.assert_allclose(kmed.distmix(texts, "huang"), 2 * kmed.matching(texts, texts))


def test_a_constant_column_adds_nothing_but_counts_in_gowers_mean(people):
    np.testing.assert_allclose(kmed.distmix(people.assign(c=0.1)), kmed.distmix(people) * 6 / 7)
    assert kmed.distmix(people.assign(c=0.1), "podani").equals(kmed.distmix(people, "podani"))
    with pytest.warns(ProxikitWarning, match="constant in x.*'2'"):
        assert kmed.distNumeric([[0, 5], [2, 5]], [[1, 6]]).tolist() == [[0.5], [0.5]]


def test_gower_leaves_a_missing_value_out_of_the_pair():
    frame = pd.DataFrame(
        {
            "x": pd.array([0, None, 4], dtype="Int64"),
            "y": [1.0, 2.0, 3.0],
            "kind": ["a", "b", None],
            "empty": [np.nan] * 3,
        }
    )
    assert kmed.distmix(frame).tolist() == [[0, 0.75, 1], [0.75, 0, 0.5], [1, 0.5, 0]]
    with pytest.raises(ProxikitError, match="Rows 2 and 3 of data have no column"):
        kmed.distmix(frame[["x", "kind"]])


@pytest.mark.parametrize("column", ["balance", "town"])
def test_other_distances_refuse_a_missing_value_by_row_and_column(people, column):
    people.loc["p2", column] = None
    calls = [lambda m=m: kmed.distmix(people, m) for m in METHODS[1:]]
    for call in [*calls, lambda: kmed.cooccur(people), lambda: kmed.matching(people, people)]:
        with pytest.raises(ProxikitError, match=rf"missing value in row 3 \('p2'\).*'{column}'"):
            call()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"idnum": [0]}, "1-based"),
        ({"idnum": ["agee"]}, "Did you mean 'age'"),
        ({"idnum": ["town"]}, "idnum must list numbers, .* categories: 'town'"),
        ({"idnum": [1], "idcat": ["age"]}, "already in idnum"),
        ({"idbin": []}, "list no column"),
        ({"method": "euclid"}, "method cannot be"),
    ],
)
def test_distmix_explains_bad_arguments(people, arguments, message):
    with pytest.raises(ProxikitError, match=message):
        kmed.distmix(people, **arguments)


@pytest.mark.parametrize("method", ["wishart", "podani", "huang"])
@pytest.mark.parametrize("size", [1e200, np.inf])
def test_numbers_that_overflow_are_refused(method, size):
    with pytest.raises(ProxikitError, match=r"too large|infinite"):
        kmed.distmix({"x": [0, size, 1]}, method)


def test_tables_must_share_their_columns(people):
    with pytest.raises(ProxikitError, match="x has 2 and y has 1"):
        kmed.distNumeric([[1, 2]], [[1]])
    assert kmed.matching(people, people.iloc[:, ::-1]).equals(kmed.matching(people, people))
