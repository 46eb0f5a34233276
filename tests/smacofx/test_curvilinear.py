"""The sparsified and curvilinear fits, the other powers, and the chi-square distances."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, cops, smacofx, stats

TURN = np.linspace(3, 9, 24)
ROLL = np.c_[TURN * np.cos(TURN), TURN * np.sin(TURN), np.random.default_rng(1).random(24)]
D = stats.dist(pd.DataFrame(ROLL, index=[f"p{i}" for i in range(24)]))
GAPPED = Dist(np.where(np.arange(len(D.values)) == 40, np.nan, D.values), D.labels)
CALLS = {
    "smds": {"tau": 0.3, "itmax": 30},
    "spmds": {"kappa": 0.8, "itmax": 30, "tau": 0.4, "type": "ordinal"},
    "so_spmdda": {"k": 3, "tau": 0.6, "epochs": 2, "itmax": 30},
    "clca": {},
    "clda": {"k": 3},
    "multiscale": {"itmax": 30},
    "opmds": {"itmax": 5},
    "powerStressFast": {"itmax": 80},
}

pytestmark = pytest.mark.filterwarnings("ignore:The iteration limit")


@pytest.mark.parametrize("name", CALLS)
def test_a_fit_with_a_missing_pair_has_all_its_methods(name):
    fit = pickle.loads(pickle.dumps(getattr(smacofx, name)(GAPPED * 2, **CALLS[name])))
    assert fit.summary().spp.sum() == pytest.approx(100)
    assert tuple(fit.residuals().index) == D.labels
    assert ("stress-1" in repr(fit)) == (not name.startswith("cl"))
    assert fit.plot("Shepard").has_data()


def test_sparsified_stress_is_that_of_the_near_pairs_with_their_weights_raised():
    weights = Dist(1 + np.arange(len(D.values)) % 3)
    fit = smacofx.spmds(D, 1.2, 1, 2, tau=0.35, weightmat=weights, itmax=20, traceIt=True)
    fitted, target = pdist(fit.conf), D.values**1.2
    used = weights.values**2 * (fitted <= 0.35)
    assert 0 < np.count_nonzero(used) < len(used)
    loss = 1 - (used @ (fitted * target)) ** 2 / (used @ fitted**2) / (used @ target**2)
    assert fit.trace[-1] == pytest.approx(loss)
    assert fit.stress_m == pytest.approx(fit.trace[-2:].min())


def test_a_tau_beyond_every_distance_gives_power_stress():
    sparse, full = smacofx.spmds(D, 1.5, tau=9), smacofx.powerStressMin(D, lambda_=1.5)
    np.testing.assert_allclose(sparse.conf, full.conf, atol=1e-12)


def test_self_organising_fits_chain_their_starts():
    first = smacofx.smds(D, 0.6, itmax=20)
    expected = smacofx.smds(D, 0.3, init=first.conf, itmax=20).conf
    for tau in (0.6, [0.3, 0.6]):
        np.testing.assert_allclose(smacofx.so_smds(D, tau, epochs=2, itmax=20).conf, expected)


@pytest.mark.parametrize(
    ("function", "options"), [(smacofx.smdda, {}), (smacofx.clda, {"lambda0": 500, "Epochs": 100})]
)
def test_geodesics_unroll_a_spiral(function, options):
    stats.set_seed(1)
    along = np.asarray(stats.prcomp(function(D, k=2, **options).conf).x)[:, 0]
    assert abs(np.corrcoef(along, TURN**2)[0, 1]) > 0.99


def test_a_disconnected_graph_is_refused_or_cut_down_with_its_numbers():
    islands = stats.dist(np.r_[ROLL[:3] + 99, ROLL])
    with pytest.raises(ProxikitError, match=r"disconnected.*larger k"):
        smacofx.smdda(islands, k=2)
    with pytest.warns(ProxikitWarning, match="leaves out '1', '2', '3'"):
        fit = smacofx.smdda(islands, k=2, fragmentedOK=True, itmax=5)
    assert list(fit.conf.index) == list(range(4, 28))


def test_clca_takes_its_start_and_weights_and_limit():
    start = smacofx.clca(D).conf
    moved = smacofx.clca(D, alpha0=1e-9, init=start)
    np.testing.assert_allclose(moved.conf, start, atol=1e-6)
    stats.set_seed(1)
    missing = smacofx.clca(GAPPED, lambda0=1, init=start)
    stats.set_seed(1)
    weightless = smacofx.clca(D, lambda0=1, init=start, weightmat=Dist(~np.isnan(GAPPED.values)))
    np.testing.assert_allclose(missing.conf, weightless.conf)
    assert smacofx.clca(D, itmax=5).niter == 5 * len(D)
    with pytest.raises(ProxikitError, match="Omit acc"):
        smacofx.clca(D, acc=0.1)


@pytest.mark.parametrize("function", [smacofx.smds, smacofx.spmds, smacofx.smdda, smacofx.so_smds])
def test_the_default_tau_leaves_out_the_same_far_pairs_in_any_unit(function):
    small, large = (function(D * unit, solver="lbfgs") for unit in (2.0**-10, 2.0**10))
    np.testing.assert_array_equal(small.tweightmat.values, large.tweightmat.values)
    assert 0.1 < large.tweightmat.values.mean() < 1


def test_a_spline_is_fitted_to_the_power_of_the_dissimilarities():
    options = {"type": "mspline", "tau": 0.5, "solver": "lbfgs"}
    powered = smacofx.spmds(D, lambda_=3, **options)
    assert powered.stress == pytest.approx(smacofx.spmds(D**3, **options).stress, rel=1e-3)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (smacofx.smds, {"tau": [0.3, 0.5]}, "such as tau=0.5"),
        (smacofx.so_smds, {"tau": [0.3, 0.5], "epochs": 3}, "Omit epochs"),
        (smacofx.smdda, {"k": 3, "epsilon": 2}, "epsilon and k"),
    ],
)
def test_arguments_that_contradict_each_other_are_refused(function, options, message):
    with pytest.raises(ProxikitError, match=message):
        function(D, **options)


def test_opmds_undoes_a_power_although_a_weightless_pair_is_wrong():
    values = pdist(ROLL[:10, :2]) ** 0.4
    values[7] *= 3
    fit = smacofx.opmds(Dist(values), weightmat=Dist(np.arange(45) != 7))
    assert fit.lambda_ == pytest.approx(2.5, abs=0.02)
    assert fit.stress < 2e-3


def test_multiscale_fits_the_logarithms():
    fit = smacofx.multiscale(2 * D, kappa=0.3, itmax=20)
    logs = smacofx.rStressMin(np.log(2 * D), r=0.15, itmax=20)
    np.testing.assert_allclose(fit.conf, logs.conf)


def test_direct_search_reaches_the_minimum_of_power_stress():
    few = stats.dist(np.random.default_rng(2).normal(size=(6, 3)))
    direct = smacofx.powerStressFast(few, 1.3, 1.2, acc=1e-5)
    best = smacofx.powerStressMin(few, 1.3, 1.2, solver="lbfgs")
    assert direct.converged
    assert (direct.stress, direct.stress_m) == pytest.approx((best.stress, best.stress_m), rel=1e-3)


def test_the_chi_square_distances_follow_their_formulas():
    x, y = counts = np.array([[3.0, 0, 2, 0], [1, 0, 7, 4]])
    x, y = x[[0, 2, 3]], y[[0, 2, 3]]
    phi = np.sqrt(((x - y) ** 2 / (x + y)).sum() / counts.sum())
    assert cops.phidistance(counts).values == pytest.approx([phi])
    blended = np.sqrt(((x - y) ** 2 / (2 * (0.2 * x + 0.8 * y))).sum())
    assert smacofx.bcsdistance(counts, a=0.2)[0, 1] == pytest.approx(blended)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: smacofx.smds(D, tau=1e-4), "below every fitted distance"),
        (lambda: smacofx.smds(D, tau=0), "tau must be greater than 0"),
        (lambda: smacofx.multiscale(D / 100), "Multiply it by"),
        (lambda: smacofx.opmds(D, interval=1), "two numbers"),
        (lambda: smacofx.bcsdistance([[1, 2], [1, -2]]), "row 2, column 2 is -2"),
        (lambda: cops.phidistance([[0, 0], [1, 2], [0, 0]]), "Rows 1 and 3"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ProxikitError, match=message):
        call()
