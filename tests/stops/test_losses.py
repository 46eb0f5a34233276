"""Each loss at one θ."""

import pickle

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, smacof, smacofx, stats, stops

POINTS = np.random.default_rng(1).normal(size=(16, 3))
POINTS[:8, 0] += 4
D = stats.dist(POINTS)
AS_R = {"solver": "majorization"}
SCORED = {"structures": "cclusteredness", "strucweight": -1}

pytestmark = pytest.mark.filterwarnings("ignore:The iteration limit")


def normalised_stress(conf, kappa, lambda_, nu):
    fitted, target = pdist(conf) ** kappa, D.values**lambda_
    weights = target**nu
    scale = (weights * fitted) @ target / (weights @ fitted**2)
    return weights @ (target - scale * fitted) ** 2 / (weights @ target**2)


@pytest.mark.parametrize(
    ("name", "theta", "powers"),
    [
        ("smacofSym", 1.5, (1, 1.5, 0)),
        ("sammon", 1.5, (1, 1.5, -1)),
        ("sammon2", 1.5, (1, 1.5, -1)),
        ("elastic", 1.5, (1, 1.5, -2)),
        ("sstress", 0.8, (2, 1.6, 0)),
        ("rstress", 1.4, (1.4, 1, 0)),
        ("powermds", [1.4, 0.8], (1.4, 0.8, 0)),
        ("powermds", [1.4, 0.8, 7], (1.4, 0.8, 0)),
        ("powerstress", 1.4, (1.4, 1.4, 0)),
        ("powersammon", [1.4, 2], (1.4, 2, -1)),
        ("powerelastic", [1.4, 2], (1.4, 2, -2)),
        ("rpowerstress", [1.4, 1], (1.4, 1.4, 0)),
        ("rpowerstress", [1.4, 9, 1], (1.4, 1.4, 0)),
    ],
)
def test_the_loss_is_that_of_the_map_and_lbfgs_gets_as_far(name, theta, powers):
    function = getattr(stops, f"stop_{name}")
    fit = function(D, theta, solver="lbfgs", **SCORED)
    assert fit.stress_m == pytest.approx(normalised_stress(fit.conf, *powers), rel=1e-6)
    assert fit.stoploss == pytest.approx(fit.stress_m - stops.c_clusteredness(fit.conf))
    assert fit.stress_m < function(D, theta, itmaxi=3, **SCORED).stress_m
    np.testing.assert_array_equal(fit.fit.delta.values, D.values)


def test_positional_arguments_come_in_rs_order():
    assert stops.stop_smacofSym(D, 1, "ratio", 3, **SCORED).conf.shape == (16, 3)
    assert stops.stop_powermds(D, 1, "ratio", None, None, 3, 5, **SCORED).conf.shape == (16, 3)
    assert pickle.loads(pickle.dumps(stops.stop_lmds)) is stops.stop_lmds


def test_further_arguments_reach_the_scaling_function():
    rough, fine = (stops.stop_smacofSym(D, eps=eps, **SCORED).fit.niter for eps in (1e-2, 1e-9))
    assert rough < fine
    with pytest.raises(ProxikitError, match=r"'epss' is not an argument.*Did you mean 'eps'"):
        stops.stop_smacofSym(D, epss=1, **SCORED)


def test_the_default_is_every_structure_of_the_map_with_positive_weights():
    fit = stops.stop_cmdscale(D)
    assert len(fit.strucindices) == 12
    assert fit.stoploss == pytest.approx(fit.stress_m + fit.strucindices.mean())


def test_faithfulness_and_shepardness_are_handed_what_they_need():
    fit = stops.stop_smacofSym(D, 2, structures=["cfaithfulness", "cshepardness"])
    expected = [stops.c_faithfulness(fit.conf, D), stops.c_shepardness(fit.fit)]
    assert fit.strucindices.tolist() == expected


def test_weights_and_type_reach_the_losses_that_r_drops_them_for():
    start = np.asarray(smacof.torgerson(D))
    fit = stops.stop_bcmds(D, [1, 2, 0], weightmat=D, init=start, **SCORED)
    assert fit.stress_m == smacofx.bcmds(D, 1, 2, weightmat=D, init=start, itmax=5000).stress_m
    assert stops.stop_rpowerstress(D, type="interval", itmaxi=5, **SCORED).fit.type == "interval"


def test_an_unconverged_fit_warns():
    with pytest.warns(ProxikitWarning, match="iteration limit"):
        stops.stop_powermds(D, [2, 1], itmaxi=2, **SCORED)


@pytest.mark.parametrize(("name", "theta"), [("isomap1", 2), ("isomap2", 2)])
def test_isomap_unrolls_a_spiral_with_a_duplicate(name, theta):
    angle = np.r_[3, np.linspace(3, 12, 80)]
    spiral = np.c_[angle * np.cos(angle), angle * np.sin(angle)]
    length = np.r_[0, np.hypot(*np.diff(spiral, axis=0).T).cumsum()]
    fit = getattr(stops, f"stop_{name}")(stats.dist(spiral), theta, ndim=1, **SCORED)
    assert abs(np.corrcoef(fit.conf[:, 0], length)[0, 1]) > 0.9999
    assert fit.fit.delta.values[0] == 0
    assert fit.stress == pytest.approx(fit.stress_m**0.5)


@pytest.mark.parametrize(("name", "theta"), [("isomap1", 2), ("isomap2", 9), ("diffmap", 1e-4)])
def test_a_disconnected_graph_is_refused(name, theta):
    islands = stats.dist(np.r_[POINTS[:5], POINTS[:5] + 100])
    with pytest.raises(ProxikitError, match=r"disconnected.*object 6.*larger"):
        getattr(stops, f"stop_{name}")(islands, theta, **SCORED)


def test_a_full_diffusion_map_has_the_distances_between_the_walks():
    squares = np.asarray(D) ** 2
    affinity = np.exp(-squares / (0.5 * np.median(D.values**2)))
    walks = np.linalg.matrix_power(affinity / affinity.sum(axis=1, keepdims=True), 2)
    expected = pdist(walks / np.sqrt(affinity.sum(axis=0) / affinity.sum()))
    full = stops.stop_diffmap(D, [0.5, 2], ndim=15, **SCORED)
    np.testing.assert_allclose(pdist(full.conf), expected, atol=1e-10)
    assert full.stress_m < 1e-20 < stops.stop_diffmap(D, [0.5, 2], ndim=1, **SCORED).stress_m


def test_tsne_keeps_the_groups_apart_and_draws_nothing():
    stats.set_seed(1)
    apart = stats.dist(POINTS + 4 * (np.arange(16) < 8)[:, None])
    fit = stops.stop_tsne(apart, 4, itmaxi=200, **SCORED)
    assert stats.runif(1) == pytest.approx(0.2655087)
    gaps = np.asarray(stats.dist(fit.conf)) + np.diag([np.inf] * 16)
    assert ((gaps.argmin(axis=0) < 8) == (np.arange(16) < 8)).all()
    assert fit.stress_m != stops.stop_tsne(apart, 8, itmaxi=200, **SCORED).stress_m
    assert f"Kullback-Leibler divergence: {fit.stress_m:.7g}" in repr(fit.fit)
    assert "stress-1" not in repr(fit.fit)
    with pytest.raises(ProxikitError, match="perplexity must be at most 15"):
        stops.stop_tsne(D, 16, **SCORED)


@pytest.mark.parametrize("name", ["sammon", "sammon2", "elastic", "powersammon", "powerelastic"])
def test_zero_distances_are_refused_under_sammons_weights(name):
    twins = stats.dist(POINTS[[0, 1, 2, 3, 1]])
    with pytest.raises(ProxikitError, match="zero distance between objects 2 and 5"):
        stops.stops(twins, name, lower=1, upper=2)


@pytest.mark.parametrize("name", ["smacofSym", "elastic", "powersammon"])
def test_a_missing_pair_is_a_pair_without_weight(name):
    gap = np.arange(len(D.values)) == 3
    fit = getattr(stops, f"stop_{name}")
    start = {"init": POINTS[:, :2], "itmaxi": 20} | SCORED
    missing = fit(Dist(np.where(gap, np.nan, D.values)), 1.5, **start)
    assert missing.stress_m == pytest.approx(fit(D, 1.5, weightmat=Dist(~gap), **start).stress_m)


@pytest.mark.parametrize(
    ("name", "theta", "function", "arguments"),
    [
        ("spmds", [1.2, 0.8, 1, 0.4], "spmds", {"kappa": 1.2, "lambda_": 0.8, "tau": 0.4}),
        ("clca", 0.5, "clca", {"lambda0": 0.5}),
        ("cldak", [2, 9], "clda", {"lambda0": 2, "k": 9}),
        ("cldae", [2, 4], "clda", {"lambda0": 2, "epsilon": 4}),
    ],
)
def test_the_curvilinear_losses_are_those_of_smacofx(name, theta, function, arguments):
    stats.set_seed(1)
    fit = getattr(stops, f"stop_{name}")(D, theta, **SCORED)
    stats.set_seed(1)
    np.testing.assert_array_equal(fit.conf, getattr(smacofx, function)(D, **arguments).conf)


@pytest.mark.parametrize(
    ("name", "function", "options"),
    [
        ("smacofSym", smacof.smacofSym, {"type": "mspline", "spline_degree": 3, "relax": True}),
        ("smacofSphere", smacof.smacofSphere, {"algorithm": "primal", "eps": 1e-3}),
        ("sammon", smacofx.sammon, {"magic": 0.1, "tol": 1e-2}),
        ("cmdscale", smacofx.cmdscale, {"add": False}),
        ("powermds", smacofx.powerStressMin, {"acc": 1e-3, "principal": True, **AS_R}),
        ("bcmds", smacofx.bcmds, {"addD0": 0.01, "normconf": True, "init": POINTS[:, :2]}),
    ],
)
def test_each_scaling_function_gets_its_further_arguments(name, function, options):
    fit, expected = getattr(stops, f"stop_{name}")(D, **options, **SCORED), function(D, **options)
    np.testing.assert_array_equal(fit.conf, expected.conf)
    assert fit.stress_m == expected.stress_m
