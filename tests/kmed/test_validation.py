import numpy as np
import pytest

from proxikit import Dist, ProxikitError, cluster, kmed, stats

LINE = stats.dist([0, 1, 2, 10, 11, 13, 40])


def test_values_follow_their_formulas(iris_distances):
    d, fit = iris_distances, kmed.fastkmed(iris_distances, 4)
    second = d[:, fit.medoid - 1].argsort(axis=1, kind="stable")[:, 1] + 1
    own, other = fit.cluster[:, None] == fit.cluster, second[:, None] == fit.cluster
    a, b = (d * own).sum(1) / (own.sum(1) - 1), (d * other).sum(1) / other.sum(1)
    near, far = np.sort(d[:, fit.medoid - 1], axis=1)[:, :2].T
    for function, column, expected in [
        (kmed.sil, "silhouette", (b - a) / np.maximum(a, b)),
        (kmed.csv, "csv", 2 * near / (near + far)),
        (kmed.msv, "msv", 1 - near / far),
    ]:
        found = function(d, fit.medoid, fit.cluster)
        np.testing.assert_allclose(found.result[column], expected, atol=1e-13)
        np.testing.assert_array_equal(found.result["cluster"], fit.cluster)
        assert found.mean == pytest.approx(expected.mean())


@pytest.mark.parametrize(
    ("function", "alone", "tied"), [("sil", 1, 0), ("csv", 0, 1), ("msv", 1, 0)]
)
def test_a_cluster_of_one_and_zero_distances_have_values(function, alone, tied):
    measure = getattr(kmed, function)
    assert measure(LINE, [2, 5, 7], [1, 1, 1, 2, 2, 2, 3]).result.iloc[6, 0] == alone
    assert measure(np.zeros((3, 3)), [1, 3], [1, 1, 2]).result.iloc[:, 0].tolist() == [tied] * 3


@pytest.mark.parametrize(
    ("medoids", "clusters", "message"),
    [
        ([2], [1] * 7, "needs at least 2"),
        ([2, 5], [0, 0, 0, 1, 1, 1, 1], "1-based"),
        ([2, 5], [1, 1, 1, 3, 3, 3, 3], "each number from 1 to 2"),
        ([2, 5], [1, 2], "2 values, but there are 7"),
    ],
)
def test_a_bad_partition_is_explained(medoids, clusters, message):
    with pytest.raises(ProxikitError, match=message):
        kmed.sil(LINE, medoids, clusters)


def test_choose_k_gives_a_lone_object_no_credit():
    choice = kmed.choose_k(stats.dist([0, 1, 2.5, 10, 11, 12.5]), range(2, 7))
    assert (choice.k, choice.table["silhouette"].iloc[-1]) == (2, 0)


def test_choose_k_finds_many_groups():
    corners = np.repeat(12 * np.eye(10), 6, axis=0)
    assert (
        kmed.choose_k(stats.dist(corners + np.random.default_rng(0).normal(size=(60, 10)))).k == 10
    )


def test_choose_k_tabulates_what_the_single_calls_give(iris_distances):
    choice = kmed.choose_k(iris_distances, [4, 1, 2, 3], "inckmed")
    assert choice.table["k"].tolist() == [1, 2, 3, 4]
    fit = kmed.inckmed(iris_distances, 3)
    width = cluster.silhouette(fit.cluster, dmatrix=iris_distances).avg_width
    assert choice.table.iloc[2].tolist() == pytest.approx([3, width, fit.total_distance, 43])
    assert choice.k == 2
    np.testing.assert_array_equal(choice.cluster, kmed.inckmed(iris_distances, 2).cluster)


def test_choose_k_keeps_its_default_range_within_the_data():
    assert kmed.choose_k(LINE).table["k"].tolist() == [2, 3]
    assert kmed.choose_k(stats.dist([1] * 9 + [2] * 9)).table["k"].tolist() == [2]
    with pytest.raises(ProxikitError, match="whole result"):
        kmed.choose_k(LINE, algorithm=lambda d, k: kmed.fastkmed(d, k).cluster)


def test_clustboot_hands_each_sample_to_the_function(people):
    d, seen = kmed.distmix(people), []

    def algorithm(part, k):
        seen.append(part)
        return np.arange(len(part)) % k + 1

    boot = kmed.clustboot(d, 3, algorithm, nboot=2)
    drawn = boot[1] > 0
    assert seen[1].equals(d.loc[drawn, drawn])
    assert boot[1][drawn].tolist()[:4] == [1, 2, 3, 1]
    rows = kmed.clustboot(people, 3, algorithm, nboot=1, diss=False)
    assert seen[2].equals(people[rows[0] > 0])


def test_an_algorithm_may_be_named_or_return_its_whole_result(iris_distances):
    boots = []
    for algorithm in ["skm", kmed.skm, lambda d, k: kmed.skm(d, k).cluster]:
        stats.set_seed(4)
        boots.append(kmed.clustboot(iris_distances, 3, algorithm, nboot=2).tolist())
    assert boots[0] == boots[1] == boots[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": lambda d, k: np.zeros(len(d))}, "1-based"),
        ({"algorithm": lambda d, k: [1]}, "has 1 values"),
        ({"algorithm": lambda d: [1]}, "must take two arguments"),
        ({"algorithm": "ward"}, "algorithm cannot be 'ward'"),
        ({"diss": False}, "clusters rows"),
        ({"nclust": 7}, "In a bootstrap sample of"),
    ],
)
def test_clustboot_explains_a_bad_algorithm(arguments, message):
    stats.set_seed(1)
    with pytest.raises(ProxikitError, match=message):
        kmed.clustboot(LINE, **arguments)


def test_consensus_is_the_share_of_joint_draws_that_agree():
    boot = np.random.default_rng(1).integers(4, size=(33, 9))
    boot[5] = 0
    both = (boot[:, None] > 0) & (boot > 0)
    expected = (both & (boot[:, None] == boot)).sum(2) / both.sum(2).clip(1)

    def reorder(d, k):
        assert isinstance(d, Dist)
        np.testing.assert_array_equal(d[0, 1:], 1 - expected[0, 1:])
        return np.arange(len(d)) % k + 1

    found = kmed.consensusmatrix(boot, 11, reorder)
    order = np.array(found.attrs["objects"]) - 1
    np.testing.assert_array_equal(found, expected[np.ix_(order, order)])
    assert found.index.unique().tolist() == [1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9]
    assert list(found.columns) == (order % 11 + 1).tolist()
    with pytest.raises(ProxikitError, match="row 2, column 1"):
        kmed.consensusmatrix([[1, 1], [0.5, 1]], 2)
