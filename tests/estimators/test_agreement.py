"""The estimators give the answers of the R-named functions, from streams of their own."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone

from proxikit import Dist, cluster, cops, kmed, pursuit, rcosa, smacofx, stats, stops
from proxikit.estimators import COPS, COSA, STOPS, KMedoids, PowerStressMDS, ProjectionPursuitKMeans

pytestmark = pytest.mark.filterwarnings("ignore:The iteration limit")


@pytest.mark.parametrize(
    ("algorithm", "ours", "theirs"),
    [
        ("fastkmed", {}, {}),
        ("fastkmed", {"init": [0, 1, 2, 3], "max_iter": 1}, {"init": [1, 2, 3, 4], "iterate": 1}),
        ("rankkmed", {"n_neighbors": 5}, {"m": 5}),
        ("rankkmed", {"init": [0, 9, 19, 29]}, {"init": [1, 10, 20, 30]}),
        ("inckmed", {"alpha": 1.6}, {"alpha": 1.6}),
        ("skm", {"n_init": 2}, {"seeding": 2}),
    ],
)
def test_kmedoids_algorithms(flowers, algorithm, ours, theirs):
    d = stats.dist(flowers)
    stats.set_seed(5)
    fit = getattr(kmed, algorithm)(d, 4, **theirs)
    model = KMedoids(4, metric="precomputed", algorithm=algorithm, random_state=5, **ours).fit(d)
    assert_array_equal(model.medoid_indices_ + 1, fit.medoid)
    assert_array_equal(model.labels_ + 1, fit.cluster)
    assert model.inertia_ == fit.total_distance == pytest.approx(-model.score(d))
    assert_array_equal(model.predict(d), model.labels_)


def assert_measures(X, metric, square):
    model, square = KMedoids(3, metric=metric).fit(X), np.asarray(square)
    assert_array_equal(model.medoid_indices_ + 1, cluster.pam(square, 3, diss=True).id_med)
    # Two rows alone have other ranges and categories, which must not count.
    assert_allclose(model.transform(X[:2]), square[:2, model.medoid_indices_], atol=1e-12)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_plain_metrics_count_truth_values_as_numbers(people, metric):
    X = people[["age", "income", "smokes"]]
    assert_measures(X, metric, stats.dist(X, metric))


@pytest.mark.parametrize("metric", ["mrw", "ser", "ser.2", "sev", "se"])
def test_numeric_metrics(flowers, metric):
    assert_measures(flowers, metric, kmed.distNumeric(flowers, flowers, metric))


@pytest.mark.parametrize("metric", ["wishart", "podani", "huang", "harikumar", "ahmad"])
@pytest.mark.parametrize("form", [lambda X: X, lambda X: X.to_numpy().tolist()])
def test_mixed_metrics(people, metric, form):
    assert_measures(form(people), metric, kmed.distmix(people, metric))


def test_categorical_metrics(people):
    X = people[["smokes", "job", "region"]]
    assert_measures(X, "matching", kmed.matching(X, X))
    assert_measures(X, "cooccur", kmed.cooccur(X))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({}, {}),
        (
            {"penalty": 0.5, "n_neighbors": 4, "scaling": "none", "power": 2, "combine": "whole"},
            {"lambda_": 0.5, "knear": 4, "stand": 0, "pwr": 2, "wtcomb": "whole"},
        ),
        (
            {"relax": 0.3, "max_iter": 4, "max_inner_iter": 3, "tol": 1e-3},
            {"relax": 0.3, "noit": 4, "niter": 3, "conv": 1e-3},
        ),
        (
            {"target": {0: 60, "job": "nurse"}, "second_target": {0: 25}},
            {"targ": {"age": 60, "job": "nurse"}, "targ2": {"age": 25}},
        ),
    ],
)
def test_cosa(people, ours, theirs):
    people.loc[3, "income"] = np.nan
    model, fit = COSA(4, linkage="complete", **ours).fit(people), rcosa.cosa2(people, **theirs)
    tree = stats.hclust(fit.D, "complete")
    assert_array_equal(model.dissimilarity_, fit.D)
    assert_array_equal(model.weights_, fit.W)
    assert_array_equal(model.linkage_matrix_, tree)
    assert_array_equal(model.labels_ + 1, stats.cutree(tree, 4))


def test_cosa_with_quantile_targets(flowers):
    model = COSA(target="high/low", quantiles=(0.2, 0.9)).fit(flowers)
    assert_array_equal(model.weights_, rcosa.cosa2(flowers, targ="high/low", qntls=(0.2, 0.9)).W)


@pytest.mark.parametrize("solver", ["majorization", "lbfgs"])
def test_power_stress(flowers, solver):
    d, start = stats.dist(flowers), flowers.to_numpy()[:, :3]
    model = PowerStressMDS(3, kappa=2, lam=1.5, nu=-1, level="interval", solver=solver, tol=1e-4)
    fit = smacofx.powerStressMin(d, 2, 1.5, -1, "interval", d, start, 3, 1e-4, solver=solver)
    assert_same_shape(model.fit_transform(flowers, init=start, weights=d), fit.conf)
    assert (model.stress_, model.n_iter_) == (fit.stress, fit.niter)


def assert_same_shape(points, other):
    found, expected = (stats.dist(each).values for each in (points, other))
    assert_allclose(found / found.max(), expected / expected.max(), atol=1e-12)


def test_maps_take_mixed_tables_and_missing_pairs(people):
    d = cluster.daisy(people, warnType=False)
    found = PowerStressMDS(metric="gower", solver="lbfgs").fit_transform(people)
    assert_same_shape(found, smacofx.powerStressMin(d, solver="lbfgs").conf)
    gappy = Dist(np.where(np.arange(435) % 20, d.values, np.nan))
    found = PowerStressMDS(metric="precomputed", solver="lbfgs").fit_transform(gappy)
    assert_same_shape(found, smacofx.powerStressMin(gappy, solver="lbfgs").conf)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({}, {}),
        (
            {"stress_weight": 0.7, "cordillera_weight": 0.3, "kappa": 1.2, "lam": 2, "q": 2},
            {"stressweight": 0.7, "cordweight": 0.3, "kappa": 1.2, "lambda_": 2, "q": 2},
        ),
        (
            {"level": "ordinal", "min_samples": 4, "max_eps": 1, "dmax": 0.5, "scale": "rmsq"},
            {"type": "ordinal", "minpts": 4, "epsilon": 1, "dmax": 0.5, "scale": "rmsq"},
        ),
        ({"optimizer": "Newuoa", "tol": 1e-3}, {"optimmethod": "Newuoa", "accuracy": 1e-3}),
    ],
)
def test_cops(flowers, ours, theirs):
    d = stats.dist(flowers)
    stats.set_seed(2)
    fit = cops.copstressMin(d, weightmat=d + 1, itmax=400, **theirs)
    model = COPS(max_iter=400, random_state=2, **ours).fit(flowers, weights=d + 1)
    assert_array_equal(model.embedding_, fit.conf)
    found = model.stress_, model.cordillera_, model.copstress_, model.n_iter_
    assert found == pytest.approx((fit.stress, fit.OC.normed, fit.copstress, fit.niter))


def test_stops(flowers):
    space = {"theta": [1, 1], "lower": [0.8, 0.7], "upper": [2, 3], "solver": "lbfgs"}
    names, weights, options = ["cclusteredness", "clinearity"], [-1, -0.2], [{"minpts": 3}, None]
    stats.set_seed(4)
    fit = stops.stops(
        stats.dist(flowers), "powermds", structures=names, strucweight=weights, strucpars=options,
        stressweight=2, stoptype="multiplicative", itmax=4, itmaxps=20, red=0.8, **space,
    )  # fmt: skip
    model = STOPS(
        loss="powermds", structures=names, structure_weights=weights, structure_params=options,
        stress_weight=2, combine="multiplicative", max_iter=4, max_inner_iter=20,
        optimizer_params={"red": 0.8}, random_state=4, **space,
    ).fit(flowers)  # fmt: skip
    assert_array_equal(model.embedding_, fit.conf)
    assert (model.stoploss_, model.theta_) == (fit.stoploss, fit.theta.to_dict())
    assert model.evaluations_.equals(fit.evaluations)


@pytest.mark.parametrize("preprocess", ["scale", "sphere"])
def test_pursuit(flowers, preprocess):
    stats.set_seed(6)
    fit = pursuit.ppkmeans(flowers, 3, preprocess, "posse", m=2, half=4, c1=2, c0=0.05)
    model = ProjectionPursuitKMeans(
        preprocess=preprocess, algorithm="posse", n_init=2, patience=4, initial_step=2,
        final_step=0.05, random_state=6,
    ).fit(flowers)  # fmt: skip
    assert_array_equal(model.labels_ + 1, fit.cluster)
    assert_array_equal(model.predict(flowers), model.labels_)
    assert_allclose(model.transform(flowers[:3]), fit.scores[:3], atol=1e-12)
    assert_allclose(model.cluster_centers_, fit.centers, atol=1e-12)
    assert model.r2_ == fit.r2 == pytest.approx(model.score(flowers))


def test_pursuit_in_two_variables_is_kmeans(flowers):
    X = flowers.iloc[:, 2:]
    stats.set_seed(1)
    fit = stats.kmeans(X, 3, nstart=20)
    model = ProjectionPursuitKMeans(preprocess="center", random_state=1).fit(X)
    assert model.r2_ == pytest.approx(fit.betweenss / fit.totss)


def test_one_cluster_explains_nothing(flowers):
    model = ProjectionPursuitKMeans(1, random_state=1).fit(flowers)
    assert not model.labels_.any()
    assert model.r2_ == pytest.approx(0, abs=1e-12)


def outcome(model):
    return model.embedding_ if hasattr(model, "embedding_") else model.labels_


def assert_keeps_to_its_own_stream(model, X):
    outcomes = []
    for seed in (1, 2):
        stats.set_seed(seed)
        expected = stats.runif(3)
        stats.set_seed(seed)
        outcomes.append(outcome(clone(model).fit(X)))
        assert_array_equal(stats.runif(3), expected)
    assert_array_equal(*outcomes)


def test_the_global_stream_is_neither_read_nor_advanced(estimator, flowers):
    assert_keeps_to_its_own_stream(estimator, flowers)


@pytest.mark.parametrize(
    "model",
    [
        KMedoids(algorithm="rankkmed", random_state=np.random.RandomState(1)),
        KMedoids(algorithm="rankkmed", random_state=np.random.default_rng(1)),
        STOPS(loss="bcmds", max_iter=2, max_inner_iter=5, random_state=1),
        STOPS(loss="lmds", theta=[15, 1], lower=[12, 0.5], upper=[20, 2], max_iter=2,
              max_inner_iter=5, random_state=1),
        STOPS(loss="tsne", theta=5, lower=3, upper=8, max_iter=1, max_inner_iter=5, random_state=1),
        STOPS(optimizer="SANN", optimizer_params={"maxit": 3}, random_state=1),
    ],
)  # fmt: skip
def test_other_sources_of_randomness(model, flowers):
    assert_keeps_to_its_own_stream(model, flowers)


def test_without_a_seed_fits_differ_but_leave_the_global_stream_alone(flowers):
    stats.set_seed(1)
    expected = stats.runif(1)
    found = set()
    for _ in range(6):
        stats.set_seed(1)
        found.add(tuple(KMedoids(algorithm="rankkmed").fit(flowers).medoid_indices_))
        assert stats.runif(1) == expected
    assert len(found) > 1


def test_k_medoids_finds_eight_distant_blobs_by_default():
    for seed in range(5):
        blobs = np.repeat(np.arange(8), 15)
        X = 12 * np.eye(8)[blobs] + np.random.default_rng(seed).normal(size=(120, 8))
        assert_array_equal(KMedoids().fit_predict(X), blobs)


def test_cosa_spends_no_cluster_on_stray_objects_by_default():
    rng, groups = np.random.default_rng(1), np.repeat([0, 1, 2], 20)
    X = rng.normal(size=(60, 12)) + 5 * np.eye(3).repeat(4, axis=1)[groups]
    labels = COSA(3).fit_predict(np.vstack([X, rng.normal(size=(2, 12)) * 12]))
    assert_array_equal(labels[:60], groups)
