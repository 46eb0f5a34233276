import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, assess, cluster, datasets, stats


@pytest.mark.parametrize(
    ("algorithm", "metric"),
    [
        *((name, None) for name in ("ward.D2", "average", "diana", "pam", "fanny", "clara")),
        *((name, None) for name in ("skm", "kmeans")),
        *(("ward.D2", name) for name in ("cosa", "gower", "manhattan", "sparse")),
        ("kmeans", "sparse"),
        (stats.kmeans, None),
        (cluster.pam, "gower"),
    ],
)
def test_every_method_finds_clear_groups(blobs, algorithm, metric):
    x, groups = blobs
    bound = {"wbound": 2.4} if metric == "sparse" else {}
    fit = assess.consensus(x, algorithm, metric, k=[2, 3, 4], nsub=8, alpha=0.2, **bound)
    assert fit.cluster.to_dict() == groups.to_dict()
    assert (fit.k, fit.size.tolist(), fit.p_value) == (3, [20, 15, 10], 0.2)
    assert fit.scores.query("chosen")["k"].tolist() == [3]


@pytest.mark.parametrize("algorithm", ["fastkmed", "rankkmed", "inckmed", "ppkmeans"])
def test_the_other_methods_split_two_groups(blobs, algorithm):
    x, groups = (each.iloc[:35] for each in blobs)
    assert assess.consensus(x, algorithm, k=2, nsub=8, nref=0).cluster.equals(groups)


def test_the_papers_simulation_has_two_groups_and_a_background():
    fit = assess.consensus(datasets.load("cosa_simulation"), metric="cosa")
    found = {tuple(np.flatnonzero(fit.cluster == group) + 1) for group in (1, 2)}
    assert found == {
        (21, 22, 23, 38, 46, 47, 52, 59, 61, 62, 78, 82, 85, 95, 96),
        (1, 7, 8, 11, 16, 19, 29, 41, 55, 66, 68, 70, 71, 90, 93),
    }
    assert (fit.k, (fit.cluster == 0).sum(), fit.lambda_) == (2, 70, 0.2)


def without_groups(kind, rng):
    correlated = rng.normal(size=(80, 2)) @ rng.normal(size=(2, 12)) + rng.normal(size=(80, 12))
    return {
        "independent": rng.normal(size=(80, 12)),
        "correlated": correlated,
        "skewed": np.exp(correlated / 2),
        "heavy tails": correlated / np.sqrt(rng.chisquare(4, size=(80, 1)) / 4),
        "uniform": rng.random((80, 3)),
        "ratings": np.clip(np.round(correlated / 1.5), -2, 2),
        "categories": pd.DataFrame(np.digitize(correlated, [-1, 1])).astype(str),
        "missing values": np.where(rng.random((80, 12)) < 0.1, np.nan, correlated),
    }[kind]


@pytest.mark.parametrize(
    "kind",
    [
        "independent", "correlated", "skewed", "heavy tails", "uniform", "ratings", "categories",
        "missing values",
    ],
)  # fmt: skip
def test_tables_without_groups_seldom_show_any(kind):
    rng = np.random.default_rng(1)
    fits = [assess.consensus(without_groups(kind, rng), k=[2, 3, 4], nsub=6) for _ in range(4)]
    empty = [fit for fit in fits if fit.k == 0]
    assert len(empty) >= 3
    assert repr(empty[0]).startswith("No evidence of groups")
    assert not empty[0].cluster.any()
    assert not empty[0].scores["chosen"].any()


def test_rare_values_do_not_hide_groups(blobs):
    x, groups = blobs
    rare = pd.DataFrame(np.eye(45, 8), x.index).add_prefix("rare ")
    fit = assess.consensus(x.round().join(rare), metric="gower", k=[2, 3, 4], nsub=8)
    assert fit.cluster.equals(groups)


def test_mixed_columns_with_missing_values(blobs):
    x, groups = blobs
    sizes = pd.Categorical.from_codes(groups - 1, ["small", "mid", "large"], ordered=True)
    mixed = x.mask(np.random.default_rng(1).random(x.shape) < 0.1).assign(
        size=sizes, kind=groups.map({1: "a", 2: "b", 3: None}), flag=groups == 2
    )
    for metric in ("gower", "cosa"):
        assert assess.consensus(mixed, metric=metric, k=[2, 3, 4], nsub=8).cluster.equals(groups)


def test_the_number_of_threads_changes_nothing(blobs, monkeypatch):
    fits = []
    for threads in ("1", "3"):
        monkeypatch.setenv("PROXIKIT_NUM_THREADS", threads)
        stats.set_seed(2)
        fits.append(assess.consensus(blobs[0], "kmeans", k=[3, 5], nsub=6))
    pd.testing.assert_frame_equal(fits[0].scores, fits[1].scores, check_exact=True)


@pytest.mark.parametrize("metric", ["cosa", "gower", "given"])
def test_objects_beyond_the_sample_join_their_neighbours(blobs, metric):
    x, groups = blobs
    data, metric = (stats.dist(x), None) if metric == "given" else (x, metric)
    fit = assess.consensus(data, metric=metric, k=3, nref=0, nsub=6, sample_size=35)
    assert assess.agreement(fit.cluster, groups).ari == 1
    assert (fit.size.sum(), len(fit.consensus)) == (45, 35)
    assert fit.confidence.min() > 0.5
    assert "among 35 objects" in fit.doubts[-1]


def test_distances_are_not_tested_and_say_so(blobs):
    fit = assess.consensus(stats.dist(blobs[0]), "pam", k=[2, 3, 4], nsub=6)
    assert (fit.k, fit.p_value) == (3, None)
    assert "not tested" in fit.doubts[0]


def test_the_consensus_score_is_a_correlation(blobs):
    # Each pair is drawn about equally often, so the weighted score is near the plain correlation.
    fit = assess.consensus(blobs[0], k=5, nref=0, nsub=40, min_size=1)
    clusters = fit.cluster.to_numpy()
    same, shares = (clusters[:, None] == clusters)[np.triu_indices(45, 1)], fit.consensus.values
    chance = shares.mean()
    expected = np.cov(same, shares)[0, 1] / same.std() / np.sqrt(chance * (1 - chance))
    assert fit.scores["consensus"].item() == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("x", [[[1], [2], [9]], [["a"], ["b"]] * 10, np.ones((30, 2))])
def test_too_little_data_is_no_evidence(x):
    fit = assess.consensus(x, metric="cosa")
    assert (fit.k, fit.lambda_) == (0, 0.2)
    assert "too few distinct objects" in fit.doubts[0]


@pytest.mark.parametrize("kind", ["scores", "matrix", "stability"])
def test_plots(blobs, kind):
    assert assess.consensus(blobs[0], k=[2, 3], nsub=4).plot(kind).has_data()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lambda_": 0.2}, "belongs to metric='cosa'"),
        ({"metric": "cosa", "options": {"knaer": 3}}, "Did you mean 'knear'"),
        ({"metric": "cosa", "options": {"knear": 40}}, "fails on a subsample. knear must be less"),
        ({"algorithm": "kmeans", "metric": "gower"}, "needs a table of numbers"),
        ({"k": 40}, "k must be below 36"),
        ({"nref": 5}, "nref must be at least 19"),
        ({"algorithm": lambda x, k: [1, 2]}, "a cluster for each of the 45 objects"),
    ],
)
def test_refusals(blobs, arguments, message):
    with pytest.raises(ProxikitError, match=message):
        assess.consensus(blobs[0], **arguments)


@pytest.mark.parametrize("algorithm", ["ward.D2", cluster.pam])
def test_the_unit_of_a_column_does_not_hide_the_groups(blobs, algorithm):
    x, groups = blobs
    x = x.assign(noise=np.random.default_rng(1).normal(size=45) * 1000)
    assert assess.consensus(x, algorithm, k=[2, 3, 4], nsub=5).cluster.tolist() == groups.tolist()
