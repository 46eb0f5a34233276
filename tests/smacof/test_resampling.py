import functools
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from proxikit import Dist, ProxikitError, ProxikitWarning, cops, smacof, smacofx, stats, stops
from proxikit._algorithms.correlations import correlations

ANGLES = np.linspace(0, 5.3, 8)
RANDOM = np.random.default_rng(4)
ANSWERS = pd.DataFrame(
    RANDOM.normal(size=(30, 2)) @ [np.cos(ANGLES), np.sin(ANGLES)]
    + RANDOM.normal(size=(30, 8)) / 2,
    columns=list("abcdefgh"),
)
D = smacof.sim2diss(ANSWERS.corr())
WEIGHTS = Dist(1 + np.arange(28) % 3)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"type": "interval", "ndim": 1},
        {"type": "ordinal", "init": "random", "ndim": 3},
        {"type": "ordinal", "ties": "secondary"},
        {"type": "mspline", "spline_degree": 1, "weightmat": WEIGHTS, "eps": 1e-4},
    ],
)
def test_permutations_are_fitted_with_all_settings(settings):
    tied = Dist(D.values.round(1))
    fit = pickle.loads(pickle.dumps(smacof.mds(tied, **settings)))
    stats.set_seed(2)
    test = smacof.permtest(fit, nrep=4, verbose=False)
    stats.set_seed(2)
    by_hand = [smacof.mds(Dist(stats.sample(tied.values)), **settings).stress for _ in range(4)]
    assert_allclose(test.stressvec, by_hand, rtol=1e-9)
    assert test.pval == np.mean(np.array(by_hand) < fit.stress)


def test_refits_that_hit_their_limit_give_one_warning():
    with pytest.warns(ProxikitWarning):
        fit = smacof.mds(D, itmax=2)
    with pytest.warns(ProxikitWarning, match="3 of 3 fits .* iteration limit") as caught:
        smacof.permtest(fit, nrep=3, verbose=False)
    assert len(caught) == 1


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
def test_correlations_use_the_rows_that_each_pair_has(method):
    holed = ANSWERS.round().mask(np.random.default_rng(1).random(ANSWERS.shape) < 0.1)
    assert_allclose(correlations(holed.to_numpy(), method), holed.corr(method), atol=1e-12)


def test_bootstrap_is_the_loop_that_it_describes():
    fit = smacof.mds(D, type="interval")
    stats.set_seed(3)
    boot = smacof.bootmds(fit, ANSWERS.iloc[:, ::-1], nrep=4)
    stats.set_seed(3)
    samples = [ANSWERS.iloc[stats.sample(30, 30, replace=True) - 1] for _ in range(4)]
    fits = [smacof.mds(smacof.sim2diss(each.corr()), type="interval") for each in samples]
    maps = np.array([smacof.Procrustes(fit.conf, each.conf).Yhat for each in fits])
    assert_allclose(boot.bootconf, maps, atol=1e-9)
    assert_allclose(boot.cov["c"], np.cov(maps[:, 2].T))
    edge = boot.plot().lines[2].get_xydata()[9] - fit.conf.loc["c"].to_numpy()
    assert edge @ np.linalg.solve(boot.cov["c"], edge) == pytest.approx(5.991465)


def test_data_that_did_not_give_the_fit_are_refused():
    fit = smacof.mds(D)
    with pytest.raises(ProxikitError, match="other dissimilarities"):
        smacof.bootmds(fit, ANSWERS.to_numpy()[:, [3, 6, 1, 4, 7, 2, 5, 0]], nrep=2)
    with pytest.raises(ProxikitError, match="Transpose it"):
        smacof.bootmds(fit, ANSWERS.to_numpy().T)
    with pytest.raises(ProxikitError, match="method_dat measures the columns of data"):
        smacof.permtest(fit, method_dat="spearman")


def test_a_perfect_map_is_stable_however_its_parts_are_mirrored():
    ring = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
    jack = smacof.jackmds(smacof.mds(stats.dist(ring)), eps=1e-14, itmax=1000)
    assert (jack.stab, jack.cross) == pytest.approx((1, 1), abs=1e-3)
    assert len(jack.plot().collections) == 1 + 8


def test_the_jackknife_keeps_weights():
    spoiled, ignored = D.values.copy(), Dist(np.arange(28) > 0)
    spoiled[0] *= 1.5
    fits = (smacof.mds(d, weightmat=ignored, eps=1e-12) for d in (D, Dist(spoiled)))
    first, second = (smacof.jackmds(fit).stab for fit in fits)
    assert first == pytest.approx(second, abs=1e-4)


def test_the_jackknife_of_an_exact_map_is_as_stable_by_smacofx_as_by_smacof():
    d = stats.dist(np.random.default_rng(0).normal(size=(8, 2)))
    fit = smacofx.powerStressMin(d)
    assert smacof.jackmds(fit).stab == pytest.approx(smacof.jackmds(smacof.mds(d)).stab, abs=2e-3)
    with pytest.raises(ProxikitError, match="centre must be True"):
        smacof.jackmds(fit, centre=False)


def test_ellipses_belong_to_the_loss_of_the_fit():
    powered = smacof.confEllipse(smacofx.powerStressMin(D, lambda_=2, solver="lbfgs"))
    assert powered.s == pytest.approx(smacof.confEllipse(smacof.mds(D**2)).s, rel=1e-2)
    with pytest.raises(ProxikitError, match="Use jackmds or bootmds"):
        smacof.confEllipse(smacofx.alscal(D, solver="lbfgs"))


def test_many_starts():
    stats.set_seed(1)
    fit = smacof.mds(D, ndim=1)
    found = smacofx.multistart(fit, nstarts=5, return_all=True, verbose=False)
    assert found.models[-1] is fit
    assert found.best.stress == found.stressvec.min() < found.stressvec.max()
    stats.set_seed(1)
    minima = smacofx.icExploreGen(mdscall=functools.partial(smacof.mds, D, ndim=1), nrep=5)
    assert_allclose(minima.stressvec, found.stressvec[:5])
    assert [text.get_text() for text in minima.plot().texts] == list("12345")
    with pytest.raises(ProxikitError, match="has no start"):
        smacofx.multistart(smacofx.cmdscale(D))


def test_stress_by_dimension():
    stats.set_seed(1)
    scree = smacof.stress_by_dimension(smacof.mds(D, type="interval"), [3, 2], nrep=5)
    assert_allclose(scree.stress, [smacof.mds(D, k, "interval").stress for k in (2, 3)])
    assert (scree.stress < scree.permuted).all()
    assert_allclose(scree.plot().lines[0].get_xydata().T, [[2, 3], scree.stress])


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: stops.stops(D, structures="clinearity", lower=2, upper=3, itmax=2),
        lambda: cops.pcops(D, lower=2, upper=3, itmaxo=2),
        lambda: cops.copstressMin(D, itmax=60),
        lambda: smacofx.bcmds(D, itmax=30),
        lambda: smacofx.cmdscale(D),
        lambda: smacof.smacofSphere(D, itmax=20),
    ],
)
def test_every_kind_of_fit_can_be_resampled(make):
    stats.set_seed(1)
    result = make()
    stress = getattr(result, "fit", result).stress
    assert smacof.permtest(result, nrep=2, verbose=False).stressvec.min() > stress
    assert smacof.bootmds(result, ANSWERS, nrep=2).stab > 0.8
    assert smacof.jackmds(result).stab > 0.8
    assert smacof.biplotmds(result, np.cos(ANGLES)).R2vec.iloc[0] > 0.7
