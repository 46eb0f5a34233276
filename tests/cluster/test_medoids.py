from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from proxikit import ProxikitError, ProxikitWarning, cluster, datasets, stats
from proxikit._base import memory

IRIS = datasets.load("iris").iloc[:, :4]
LINE = pd.Series([1, 2, 3, 10, 11, 12, 30], list("abcdefg"))
VARIANTS = ["original", "o_1", "o_2", "f_3", "f_4", "f_5", "faster"]


def total(square, medoids):
    return square[medoids].min(axis=0).sum()


def plain_pam(square, k):
    """BUILD and SWAP as they are defined, for distances without ties."""
    medoids, objects = [], range(len(square))
    for _ in range(k):
        medoids.append(min(objects, key=lambda h: total(square, [*medoids, h])))
    while True:
        swapped = ([*medoids[:s], h, *medoids[s + 1 :]] for s, h in product(range(k), objects))
        best = min(swapped, key=lambda each: total(square, each))
        if total(square, best) >= total(square, medoids):
            return sorted(medoids)
        medoids = best


def test_pam_is_the_plain_algorithm_over_several_tiles():
    x = np.random.default_rng(0).normal(size=(301, 3))
    assert sorted(cluster.pam(x, 5).id_med - 1) == plain_pam(cdist(x, x), 5)


@pytest.mark.parametrize("variant", VARIANTS)
def test_no_swap_improves_the_answer_in_any_layout_on_any_threads(variant, monkeypatch):
    d, fits = stats.dist(np.random.default_rng(1).normal(size=(700, 2))), []
    square = np.asarray(d)
    for threads, x in (("1", d), ("3", d), ("3", square), ("1", d.values)):
        monkeypatch.setenv("PROXIKIT_NUM_THREADS", threads)
        stats.set_seed(1)
        fits.append(cluster.pam(x, 6, diss=True, variant=variant))
        pd.testing.assert_frame_equal(fits[-1].silinfo.widths, fits[0].silinfo.widths)
    medoids = fits[0].id_med - 1
    assert fits[0].objective["swap"] * 700 == pytest.approx(total(square, medoids))
    for slot in range(6):
        rest = square[np.delete(medoids, slot)].min(axis=0)
        assert np.minimum(square, rest).sum(axis=1).min() > total(square, medoids) - 1e-9


def test_the_fields_of_a_labelled_fit():
    fit = cluster.pam(LINE, 3)
    assert fit.cluster.to_dict() == dict(zip("abcdefg", [1, 1, 1, 2, 2, 2, 3], strict=True))
    assert fit.medoids.index.tolist() == ["b", "e", "g"]
    assert fit.clusinfo.loc[1].tolist() == pytest.approx([3, 1, 2 / 3, 2, 7])
    assert fit.isolation.tolist() == ["L*", "L*", "no"]
    assert fit.silinfo.widths.loc["b"].tolist() == pytest.approx([1, 2, 8 / 9])
    assert cluster.pam(stats.dist(LINE), 3).medoids.tolist() == ["b", "e", "g"]


def test_a_start_by_label_and_the_log_of_its_swaps(capsys):
    assert cluster.pam(LINE, 2, medoids=["g", "a"], do_swap=False).id_med.tolist() == [1, 7]
    cluster.pam(LINE, 3, medoids=["g", "a", "e"], trace_lev=2)
    assert capsys.readouterr().out == "Total distance 5, and after 1 swaps 4\n  2 replaces 1: 4\n"


def test_the_medoids_of_given_clusters():
    found = cluster.medoids(stats.dist(LINE), list("yyyxxxz"), USE_NAMES=True)
    assert found.to_dict() == {"x": 5, "y": 2, "z": 7}


def test_tiny_units_do_not_change_the_medoid():
    assert cluster.pam(LINE * 1e-30, 1).id_med.tolist() == [4]


@pytest.mark.parametrize("nstart", [1, 3])
@pytest.mark.parametrize("seed", range(10))
def test_fasterpam_leaves_no_swap_that_gains(seed, nstart):
    x = np.random.default_rng(seed).integers(0, 6, (40, 3)) / 10
    stats.set_seed(seed)
    fit = cluster.pam(x, 5, metric="manhattan", variant="faster", nstart=nstart)
    more = cluster.pam(x, 5, metric="manhattan", medoids=fit.id_med)
    assert fit.objective["swap"] == pytest.approx(more.objective["swap"])


@pytest.mark.parametrize("name", ["pam", "clara", "fanny", "agnes", "diana"])
def test_categories_count_as_numbers_only_if_they_have_an_order(name):
    x = pd.DataFrame({"size": range(6), "town": pd.Categorical(list("cabcab"))})
    method = partial(getattr(cluster, name), **({} if name in ("agnes", "diana") else {"k": 2}))
    with pytest.raises(ProxikitError, match=r"'town'.*daisy"):
        method(x)
    assert method(x.assign(town=x["town"].cat.as_ordered())).data["town"].tolist() == [3, 1, 2] * 2
    assert x["town"].tolist() == list("cabcab")


def test_an_unused_level_matters_only_if_it_would_stretch_the_distances():
    x = pd.DataFrame({"size": range(6), "town": list("ababab")})
    plain = cluster.pam(x, 2).objective
    trailing, between = (pd.CategoricalDtype(list(levels)) for levels in ("abc", "acb"))
    assert np.array_equal(cluster.pam(x.astype({"town": trailing}), 2).objective, plain)
    with pytest.raises(ProxikitError, match="'town'"):
        cluster.pam(x.astype({"town": between}), 2)


def test_a_matrix_of_distances_is_data_only_if_that_is_stated():
    d = stats.dist(IRIS[::5])
    square = np.asarray(d)
    assert cluster.pam(square, 3, diss=True).id_med.tolist() == cluster.pam(d, 3).id_med.tolist()
    assert cluster.pam(square, 3, diss=False).medoids.shape == (3, 30)


def test_clara_on_all_objects_is_pam():
    fit, whole = cluster.clara(IRIS, 3, sampsize=150, pamLike=True), cluster.pam(IRIS, 3)
    assert fit.i_med.tolist() == whole.id_med.tolist()
    assert fit.objective == pytest.approx(whole.objective["swap"])


def test_claras_wider_silhouettes_keep_its_metric():
    fit = cluster.clara(IRIS, 3, "manhattan")
    expected = cluster.silhouette(fit.clustering, stats.dist(IRIS, "manhattan"))
    np.testing.assert_allclose(cluster.silhouette(fit, full=True), expected)
    assert len(cluster.silhouette(fit)) == 46
    assert cluster.silhouette(fit, subset=range(41, 61)).cluster.index[0] == 41


@pytest.mark.parametrize("missing", [0, 0.1])
@pytest.mark.parametrize("metric", ["jaccard", "euclidean", "manhattan"])
def test_clara_puts_each_object_with_its_nearest_medoid(metric, missing):
    rng = np.random.default_rng(0)
    x = (rng.random((150, 12)) < 0.5) * 1.0 if metric == "jaccard" else rng.normal(size=(150, 12))
    x[rng.random(x.shape) < missing] = np.nan
    fit = cluster.clara(x, 4, metric)
    to_medoids = stats.dist(x, metric.replace("jaccard", "binary"))[:, fit.i_med - 1]
    own = to_medoids[range(150), fit.clustering - 1]
    assert own == pytest.approx(to_medoids.min(axis=1))
    assert fit.objective == pytest.approx(own.mean())


def test_fanny_reports_the_objective_of_its_memberships():
    fit = cluster.fanny(IRIS, 3, memb_exp=1.5)
    weights, square = fit.membership**1.5, cdist(IRIS, IRIS)
    objective = ((weights * (square @ weights)).sum(axis=0) / (2 * weights.sum(axis=0))).sum()
    assert fit.objective["objective"] == pytest.approx(objective)
    assert fit.clustering.tolist() == (fit.membership.argmax(axis=1) + 1).tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"maxit": 2}, "maxit = 2"), ({"x": 1 - np.eye(10), "diss": True}, "nearly 1/2")],
)
def test_fanny_says_when_its_answer_is_doubtful(options, message):
    with pytest.warns(ProxikitWarning, match=message):
        cluster.fanny(**{"x": IRIS[::5], "k": 2} | options)


APART = [[1, np.nan], [np.nan, 2], [3, 4]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cluster.pam(LINE, 7), "less than the number of objects, 7"),
        (lambda: cluster.clara(LINE, 8), "less than the number of objects, 7"),
        (lambda: cluster.fanny(LINE, 3), "at least 8 objects"),
        (lambda: cluster.pam(LINE, 2, medoids=[3, "c"]), r"lists object 3 \('c'\)"),
        (lambda: cluster.pam(LINE, 2, medoids=[0, 1]), "1-based"),
        (lambda: cluster.pam(LINE, 2, variant="f_3", pamonce=1), "either variant or pamonce"),
        (lambda: cluster.pam(APART, 2), "Rows 1 and 2"),
        (lambda: cluster.clara(APART, 2), "no column in common"),
        (lambda: cluster.clara(stats.dist(LINE), 2), "needs a table"),
        (lambda: cluster.fanny([1] * 8, 2), "broke down"),
        (lambda: cluster.pam({"a": [1, "x", 3]}, 2), "'a' of x is neither"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ProxikitError, match=message):
        call()


@pytest.mark.parametrize("method", [cluster.daisy, cluster.agnes, lambda x: cluster.pam(x, 2)])
def test_too_many_objects_are_refused(method, monkeypatch):
    monkeypatch.setattr(memory, "available_memory", lambda: 1e9)
    with pytest.raises(ProxikitError, match=r"50,000 objects needs about 10 GB"):
        method(np.arange(50_000.0))
