"""Bad input is refused in the estimators' own words."""

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

from proxikit import ProxikitError, stats
from proxikit.estimators import COPS, COSA, KMedoids, PowerStressMDS, ProjectionPursuitKMeans


def test_every_parameter_is_checked(estimator, flowers):
    # Each algorithm of KMedoids reads only its own.
    readers = (
        {"n_neighbors": "rankkmed", "alpha": "inckmed"} if isinstance(estimator, KMedoids) else {}
    )
    for name in estimator.get_params():
        model = clone(estimator).set_params(**{name: "?"})
        if name in readers:
            model.set_params(algorithm=readers[name])
        with pytest.raises(ProxikitError):
            model.fit(flowers)


def test_distances_are_not_taken_for_data(estimator, flowers):
    with pytest.raises(ProxikitError, match="X holds distances"):
        estimator.fit(stats.dist(flowers))


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (KMedoids(31), "n_clusters is 31, but n_samples=30"),
        (COSA(31), "n_clusters is 31"),
        (COSA(target={4: 1.0}), "A column of target must be at most 3"),
        (KMedoids(2, init=[0, 30]), "from 0 to 29"),
        (KMedoids(2, init=[1, 1]), "different rows"),
        (KMedoids(2, algorithm="skm", init=[0, 1]), "Leave init out"),
        (KMedoids(algorithm="rankkmed", n_neighbors=31), "n_neighbors is 31"),
        (KMedoids(metric="precomp"), "precomputed"),
        (KMedoids(metric="precomputed"), "must be a square matrix"),
        (PowerStressMDS(30), "n_components is 30"),
        (COPS(level="ordinal", lam=2), "Set lam=1"),
    ],
)
def test_messages(model, message, flowers):
    with pytest.raises(ProxikitError, match=message):
        model.fit(flowers)


def test_categories_need_a_metric_for_them(people):
    with pytest.raises(ProxikitError, match=r"'job', 'region'\. Use metric='gower'"):
        KMedoids().fit(people)


def test_a_random_start_by_name_is_refused(flowers):
    with pytest.raises(ProxikitError, match="init must be an array"):
        PowerStressMDS().fit(flowers, init="random")


def test_an_empty_new_row_has_no_cluster(flowers):
    model = KMedoids(3, metric="gower").fit(flowers)
    with pytest.raises(ProxikitError, match="no column in which both have a value"):
        model.predict(pd.DataFrame(np.nan, [0], flowers.columns))


def test_new_rows_need_the_same_columns(people):
    with pytest.raises(ValueError, match="same order"):
        KMedoids(3, metric="gower").fit(people).predict(people.iloc[:, ::-1])


@pytest.mark.parametrize("columns", [[0], [0, 0]])
def test_a_line_is_no_plane(flowers, columns):
    with pytest.raises(ProxikitError, match="two directions"):
        ProjectionPursuitKMeans().fit(pd.DataFrame(flowers.to_numpy()[:, columns]))


def test_a_matrix_of_distances_is_data_only_if_a_metric_is_stated(flowers):
    model = KMedoids(3, metric="euclidean").fit(np.asarray(stats.dist(flowers)))
    assert model.cluster_centers_.shape == (3, len(flowers))


def test_a_matrix_of_distances_is_not_taken_for_data(estimator, flowers):
    advice = 'metric="precomputed"' if hasattr(estimator, "metric") else "pass the data"
    with pytest.raises(ProxikitError, match=advice):
        estimator.fit(np.asarray(stats.dist(flowers)))
