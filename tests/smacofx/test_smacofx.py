import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, datasets, smacof, smacofx, stats

pytestmark = pytest.mark.filterwarnings("ignore:The iteration limit")

GENERATOR = np.random.default_rng(4)
POINTS = GENERATOR.normal(size=(13, 4))
DELTA, W = pdist(POINTS), GENERATOR.uniform(0.2, 2, 78)
D, WEIGHTS = Dist(DELTA), Dist(W)
TWINS = Dist(pdist(POINTS[[0, 1, 2, 3, 1]]), "vwxyz")
SOLVERS = ["default", "lbfgs"]

# Each fit, and the targets, the power of the distances and the weights that define its loss.
FAMILY = [
    ("powerStressMin", {"kappa": 1.5, "lambda_": 2, "nu": -1, "weightmat": WEIGHTS}, 2, 1.5, 1 / W),
    ("powerStressMin", {"kappa": 0.6, "lambda_": 0.5}, 0.5, 0.6, 1),
    ("rpowerStressMin", {"expo": 1.3, "nu": 2, "weightmat": WEIGHTS}, 1.3, 1.3, W**2),
    ("rStressMin", {"r": 0.8}, 1, 1.6, 1),
    ("alscal", {"weightmat": WEIGHTS}, 2, 2, W),
    ("sammonmap", {"weightmat": WEIGHTS}, 1, 1, W / DELTA),
    ("elscal", {}, 1, 1, DELTA**-2),
    ("apStressMin", {"kappa": 2, "lambda_": 3, "nu": -1}, 1.5, 1, DELTA**2),
]


def loss(points, lambda_, kappa, weights):
    targets, fitted = DELTA**lambda_, pdist(points) ** kappa
    cross = np.sum(weights * targets * fitted)
    return 1 - cross**2 / np.sum(weights * targets**2) / np.sum(weights * fitted**2)


@pytest.mark.parametrize(("name", "options", "lambda_", "kappa", "weights"), FAMILY)
def test_each_member_minimises_its_loss(name, options, lambda_, kappa, weights):
    default, quick = (getattr(smacofx, name)(D, solver=solver, **options) for solver in SOLVERS)
    for fit in (default, quick):
        assert fit.stress_m == pytest.approx(loss(fit.conf, lambda_, kappa, weights), rel=1e-6)
        squares = fit.tweightmat.values * fit.dhat.values**2
        assert np.nansum(fit.resmat) / 2 == pytest.approx(fit.stress_m * squares.sum())
    assert quick.stress <= default.stress
    for nudge in 1e-3 * quick.conf.std() * np.random.default_rng(0).normal(size=(20, 13, 2)):
        assert loss(quick.conf + nudge, lambda_, kappa, weights) > quick.stress_m


def test_the_family_agrees_where_its_members_meet():
    kruskal = smacof.smacofSym(D, solver="lbfgs").stress
    for fit in (smacofx.powerStressMin, smacofx.rStressMin):
        assert fit(D, solver="lbfgs").stress == pytest.approx(kruskal)
    assert smacofx.apStressMin(D, nu=0, solver="lbfgs").stress == pytest.approx(kruskal)
    start = smacof.torgerson(D)
    assert smacofx.bcmds(D, init=start, addD0=0, solver="lbfgs").stress == pytest.approx(kruskal)
    sammon = smacofx.sammonmap(D, solver="lbfgs").stress
    assert smacofx.sammon(D, solver="lbfgs").stress == pytest.approx(sammon)


@pytest.mark.parametrize("solver", SOLVERS)
def test_sammon_keeps_the_units_and_skips_missing_pairs(solver):
    present = np.arange(78) % 10 > 0
    fit = smacofx.sammon(Dist(np.where(present, 50 * DELTA, np.nan)), solver=solver)
    delta, fitted = 50 * DELTA[present], pdist(fit.points)[present]
    assert fit.stress_m == pytest.approx(np.sum((delta - fitted) ** 2 / delta) / delta.sum())
    assert fit.stress_m < 0.06


def test_power_stress_skips_missing_pairs():
    gap, options = np.arange(78) % 10 == 0, {"kappa": 1.5, "init": POINTS[:, :2], "itmax": 50}
    missing = smacofx.powerStressMin(Dist(np.where(gap, np.nan, DELTA)), **options)
    assert_allclose(missing.conf, smacofx.powerStressMin(D, weightmat=Dist(~gap), **options).conf)


@pytest.mark.data
def test_r_stops_short_on_the_mental_states_and_lbfgs_does_not():
    states = datasets.load("mental_states")
    with pytest.warns(ProxikitWarning, match="iteration limit of 10000"):
        assert round(smacofx.powerStressMin(states, 1.677, 0.826).stress_m, 4) == 0.2795
    for kappa, lambda_, minimum in ((1.677, 0.826, 0.26672), (1.853, 8.987, 0.17062)):
        fit = smacofx.powerStressMin(states, kappa, lambda_, solver="lbfgs")
        assert (round(fit.stress_m, 5), fit.converged) == (minimum, True)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("powers", [(1, 1, 0), (0, 2, -1), (-1, 1, 1), (2, 0.5, 0)])
def test_box_cox_recovers_a_plane(powers, solver):
    stats.set_seed(1)
    fit = smacofx.bcmds(stats.dist(POINTS[:, :2]), *powers, acc=1e-8, solver=solver)
    assert_allclose(pdist(fit.conf), pdist(POINTS[:, :2]), atol=1e-3)
    assert fit.stress < 1e-4


@pytest.mark.parametrize(("fit", "options"), [(smacofx.bcmds, {}), (smacofx.lmds, {"k": 12})])
def test_energy_models_use_their_weights(fit, options):
    weighted = smacof.smacofSym(D, weightmat=WEIGHTS, solver="lbfgs")
    ours = fit(D, weightmat=WEIGHTS, init=weighted.conf, normconf=True, solver="lbfgs", **options)
    assert np.sum(ours.conf**2) == pytest.approx(1)
    assert_allclose(pdist(ours.conf), ours.confdist.values)
    assert np.std(ours.confdist.values / weighted.confdist.values) < 1e-4


def test_local_scaling_unrolls_an_arc():
    angles = np.linspace(0, 1.7 * np.pi, 30)
    arc = stats.dist(np.column_stack([np.cos(angles), np.sin(angles)]))
    stats.set_seed(1)
    line = smacofx.lmds(arc, k=3, tau=0.1, principal=True, solver="lbfgs").conf[:, 0]
    assert abs(np.corrcoef(line, angles)[0, 1]) > 0.99


def test_classical_scaling_as_a_fit():
    fit, plain = smacofx.cmdscale(D, eig=True, add=True), stats.cmdscale(D, eig=True, add=True)
    assert_allclose(fit.conf, plain.points)
    assert_allclose([fit.ac, *fit.GOF, *fit.eig], [plain.ac, *plain.GOF, *plain.eig])
    assert fit.stress_m == pytest.approx(np.sum((DELTA - pdist(fit.conf)) ** 2) / (DELTA @ DELTA))


@pytest.mark.parametrize("fit", [smacofx.sammonmap, smacofx.elscal])
def test_a_zero_distance_without_weight_is_fine(fit):
    assert fit(TWINS, weightmat=Dist(TWINS.values > 0), solver="lbfgs").confdist[1, 4] < 1e-3


TWO_CLOUDS = stats.dist(np.vstack([POINTS[:5], POINTS[5:] + 50]))
ZERO = r"zero distance between objects 2 \('w'\) and 5 \('z'\)"


@pytest.mark.parametrize(
    ("name", "delta", "options", "message"),
    [
        ("sammon", TWINS, {}, ZERO),
        ("sammonmap", TWINS, {}, ZERO),
        ("elscal", TWINS, {}, ZERO),
        ("apStressMin", TWINS, {"nu": -1}, ZERO),
        ("bcmds", TWINS, {"rho": -1}, ZERO),
        ("powerStressMin", TWINS, {"lambda_": -1}, "no negative power"),
        ("lmds", TWO_CLOUDS, {}, "k = 2 is disconnected.*Raise k to at least 5"),
        ("lmds", D, {"k": 13}, "only 12 neighbours"),
        ("lmds", Dist([1, 1, np.nan]), {}, "missing distance"),
        ("powerStressMin", D, {"kappa": 0}, "kappa must be greater than 0"),
        ("powerStressMin", D, {"type": "ordinal"}, "type cannot be"),
        ("powerStressMin", D, {"nu": 5000, "weightmat": WEIGHTS}, "too large or too small"),
        ("rpowerStressMin", D, {"expo": "two"}, "expo must be a number"),
        ("apStressMin", D, {"weightmat": WEIGHTS}, "only 0 and 1"),
        ("apStressMin", D, {"lambda_": 900}, "Choose a moderate lambda_"),
        ("bcmds", D, {"lambda_": 0}, "lambda_ must be greater than 0"),
        ("bcmds", D, {"mu": 2000}, "broke down"),
        ("sammon", D, {"y": POINTS}, "y must have a row per object"),
    ],
)
def test_bad_input(name, delta, options, message):
    with pytest.raises(ProxikitError, match=message):
        getattr(smacofx, name)(delta, **options)


def test_aliases_are_the_same_functions():
    assert smacofx.postmds is smacofx.pStressMin is smacofx.powerStressMin
    assert smacofx.rstress is smacofx.rStressMin
    assert smacofx.rpostmds is smacofx.rpowerStressMin
    assert smacofx.apostmds is smacofx.apStressMin


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
def test_energy_fits_name_their_parameters():
    d = Dist([3, 4, 5])
    box_cox = smacofx.bcmds(d, mu=0.5, lambda_=2, rho=1)
    assert (box_cox.mu, box_cox.lambda_, box_cox.rho) == (0.5, 2, 1)
    local = smacofx.lmds(d, k=2, tau=0.3, itmax=1)
    assert (local.k, local.tau) == (2, 0.3)


@pytest.mark.parametrize("fit", [smacofx.bcmds, lambda d: smacofx.lmds(d, k=9)])
def test_energy_fits_refuse_tiny_dissimilarities(fit):
    d = stats.dist(datasets.load("iris").iloc[::15, :4])
    with pytest.raises(ProxikitError, match=r"Multiply delta by 3e\+08"):
        fit(d * 1e-9)


def test_conf_adjust_undoes_a_rotation():
    points = np.random.default_rng(1).normal(size=(7, 3))
    turn = np.linalg.qr(np.random.default_rng(2).normal(size=(3, 3))).Q
    adjusted = smacofx.conf_adjust(points @ turn, points)
    np.testing.assert_allclose(adjusted.ref_conf, points, atol=1e-12)
    np.testing.assert_array_equal(adjusted.other_conf, points)
