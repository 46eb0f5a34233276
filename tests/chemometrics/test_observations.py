import numpy as np
import pytest
from scipy.spatial.distance import pdist

from proxikit import ProxikitError, stats
from proxikit.chemometrics import cluster_observations


@pytest.mark.parametrize(
    ("name", "scipy_name", "power"),
    [
        ("Euclidean", "euclidean", 1),
        ("Manhattan", "cityblock", 1),
        ("Canberra", "canberra", 1),
        ("Pearson", "seuclidean", 1),
        ("Squared Euclidean", "euclidean", 2),
        ("squared_pearson", "seuclidean", 2),
    ],
)
def test_distances_have_their_definitions(x, name, scipy_name, power):
    x.iloc[:3, 0] = 0
    found = cluster_observations(x, distance=name).distances.values
    np.testing.assert_allclose(found, pdist(x, scipy_name) ** power)


def test_minkowski_takes_its_power(x):
    found = cluster_observations(x, distance="minkowski", p=3).distances.values
    np.testing.assert_allclose(found, pdist(x, "minkowski", p=3))


def test_standardising_by_sd_keeps_the_origin(x):
    centroids = [cluster_observations(x, standardize=how).centroids for how in ("sd", "z-scores")]
    np.testing.assert_allclose(np.vstack(centroids), [x.mean() / x.std(), [0] * 3], atol=1e-12)


def test_wards_distances_are_twice_the_added_sum_of_squares(x):
    fit = cluster_observations(x, "Ward", "squared_euclidean", k=4)
    assert fit.partition["sum_of_squares"].sum() == pytest.approx(fit.height[:-3].sum() / 2)


def test_reduced_distances_are_those_between_the_centroids(x):
    fit = cluster_observations(x, "centroid", "squared_euclidean", k=5)
    reduced = fit.reduced_distances(len(x) - 5)
    np.testing.assert_allclose(reduced.values, pdist(fit.centroids, "sqeuclidean"))
    assert [label.endswith("*") for label in reduced.labels] == list(fit.partition["size"] > 1)


def test_each_level_of_the_table_cuts_after_its_step(x):
    fit = cluster_observations(x, "average")
    for step in fit.amalgamation.itertuples():
        cut = fit.cut(similarity=step.similarity)
        assert cut.equals(stats.cutree(fit, step.clusters))
        assert cut.iloc[step.first - 1] == cut.iloc[step.second - 1]


def test_similarities_run_from_0_to_100():
    fit = cluster_observations([0, 1, 4])
    assert fit.similarity_matrix.values.tolist() == [[100, 75, 0], [75, 100, 25], [0, 25, 100]]
    ax = fit.plot()
    ticks = {text.get_text(): text.get_position()[1] for text in ax.get_yticklabels()}
    assert (ticks["100"], ticks["0"]) == (0, 4)
    assert fit.plot("stages").lines[0].get_xydata().tolist() == [[1, 1], [2, 4]]


def test_a_fraction_is_not_taken_silently_for_a_percentage(x):
    with pytest.raises(ProxikitError, match="For 70% give 70"):
        cluster_observations(x, similarity=0.7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"standardize": "sd"}, "constant: 'b'"),
        ({"distance": "pearson"}, "constant: 'b'"),
        ({"k": 3}, "only 2 distinct rows"),
        ({"k": 2, "similarity": 50}, "either k"),
        ({"linkage": "wart"}, "Did you mean 'ward'"),
        ({"p": 3}, "Minkowski"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ProxikitError, match=message):
        cluster_observations({"a": [1, 1, 2], "b": [5, 5, 5]}, **arguments)
