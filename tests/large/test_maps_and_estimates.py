"""Scaling without the matrix, estimates from samples, and what goes with tall tables."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

from proxikit import ProxikitError, assess, chemometrics, cluster, large, smacof, spec, stats
from proxikit._base import memory
from proxikit._cli._starter import starter_spec
from proxikit.estimators import KMedoids, PowerStressMDS


def stress_of(delta, fitted):
    return np.sqrt(1 - (delta @ fitted) ** 2 / (delta @ delta) / (fitted @ fitted))


def test_the_stress_is_that_of_smacof_also_for_new_rows(blobs):
    x = blobs(2000)[0]
    stats.set_seed(1)
    fit = large.mds(x[:1000], landmarks=100)
    assert fit.stress == pytest.approx(stress_of(pdist(x[:1000]), pdist(fit.conf)))
    assert fit.stress <= 1.01 * smacof.smacofSym(stats.dist(x[:1000])).stress
    both = np.vstack([fit.conf, fit.transform(x[1000:])])
    assert stress_of(pdist(x), pdist(both)) <= 1.03 * fit.stress


def test_a_plane_is_recovered_in_its_own_unit(blobs):
    x = 1000 * blobs(900)[0][:, :2]
    x[0] = 1e6
    np.testing.assert_allclose(pdist(large.mds(x, landmarks=50).conf), pdist(x), atol=1)


def test_threads_change_nothing(mixed, monkeypatch):
    x, maps = mixed(4500), []
    for threads in "13":
        monkeypatch.setenv("PROXIKIT_NUM_THREADS", threads)
        stats.set_seed(1)
        maps.append(large.mds(x, landmarks=200, epochs=3))
    pd.testing.assert_frame_equal(maps[0].conf, maps[1].conf, check_exact=True)
    assert maps[0].stress == maps[1].stress


@pytest.mark.parametrize(
    "options", [{"kappa": 2, "lam": 2}, {"kappa": 0.7}, {"level": "interval"}, {"metric": "gower"}]
)
def test_the_stochastic_solver_fits_the_loss_of_the_others(blobs, options):
    x = blobs(700)[0]
    model = PowerStressMDS(solver="stochastic", random_state=1, **options).fit(x)
    full = PowerStressMDS(solver="lbfgs", **options).fit(x)
    assert model.stress_ == pytest.approx(full.stress_, rel=0.02)
    assert np.sum((model.transform(x) - model.embedding_) ** 2) < 0.01 * np.sum(model.embedding_**2)


def test_silhouettes_are_exact_for_few_rows(mixed):
    x = mixed(200).drop(columns="flag")
    exact = cluster.silhouette(pd.factorize(x["kind"], sort=True)[0] + 1, cluster.daisy(x))
    ours = large.silhouette(x, x["kind"])
    np.testing.assert_allclose(ours.clus_avg_widths, exact.clus_avg_widths)
    assert (ours.avg_width, ours.se) == (pytest.approx(exact.avg_width), 0)


def test_standard_errors_match_the_actual_errors(blobs):
    x, groups = blobs(2000)
    width = cluster.silhouette(groups[:600] + 1, stats.dist(x[:600])).avg_width
    stress = stress_of(pdist(x), pdist(x[:, :2]))
    stats.set_seed(1)
    widths = [large.silhouette(x[:600], groups[:600], sampsize=200) for _ in range(20)]
    stresses = [large.stress(x, x[:, :2], batches=10) for _ in range(20)]
    for scores in (
        [(each.avg_width - width) / each.se for each in widths],
        [(each.stress - stress) / each.se for each in stresses],
    ):
        assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.7


def test_many_points_are_drawn_as_a_density(blobs):
    x, groups = blobs(10_001)
    fit = large.mds(x, landmarks=20, epochs=1)
    ax = fit.plot(groups + 1, ax=Figure().add_subplot())
    assert (len(ax.images), len(ax.collections)) == (1, 0)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list("1234")
    left, right = ax.get_xlim()
    assert left < fit.conf["D1"].min() < fit.conf["D1"].max() < right


def test_a_sampled_profile_keeps_the_true_sizes_and_the_effects(mixed):
    x = mixed(3000)
    stats.set_seed(1)
    whole, sampled = (assess.profile(x[["a"]], x["kind"], sampsize=n) for n in (None, 400))
    pd.testing.assert_series_equal(sampled.sizes, whole.sizes)
    assert 0 < np.abs(sampled.table["effect"] - whole.table["effect"]).max() < 0.15


@pytest.mark.filterwarnings("ignore:.*These rows have no values")
def test_the_starter_takes_this_route_for_a_tall_table(mixed, tmp_path):
    x = mixed(5200).astype(object)
    x.iloc[5] = np.nan
    x.rename_axis("id").to_csv(tmp_path / "tall.csv")
    text = starter_spec("kmed", tmp_path / "tall.csv", out=tmp_path / "tall.yaml")
    assert "large.kmedoids" in text
    (tmp_path / "tall.yaml").write_text(text.replace('"2:8"', "4"))
    spec.run(tmp_path / "tall.yaml", out=tmp_path / "out")
    assert "too many for a matrix" in (tmp_path / "out" / "report.html").read_text()
    objects = pd.read_csv(tmp_path / "out" / "objects.csv")
    assert np.flatnonzero(objects["group"].isna()).tolist() == [5]
    assert (
        assess.agreement(objects["group"].drop(5).to_numpy(), x["kind"].dropna().tolist()).ari > 0.9
    )


@pytest.mark.parametrize(
    ("call", "shape", "remedy"),
    [
        (stats.dist, (20_000, 2), "large.kmedoids or large.mds"),
        (KMedoids().fit, (20_000, 2), 'algorithm="sampled"'),
        (PowerStressMDS().fit, (20_000, 2), 'solver="stochastic"'),
        (chemometrics.clustermap, (5, 20_000), "20,000 variables .* fewer variables"),
    ],
)
def test_a_lack_of_memory_names_what_would_work(call, shape, remedy, monkeypatch):
    monkeypatch.setattr(memory, "available_memory", lambda: 1e8)
    with pytest.raises(ProxikitError, match=remedy):
        call(np.random.default_rng(1).normal(size=shape))
