import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from proxikit import ProxikitError, cops, datasets, smacof, stats
from proxikit.cordillera import cordillera

RNG = np.random.default_rng(0)
D = stats.dist(pd.DataFrame(RNG.normal(size=(14, 5)), index=list("abcdefghijklmn")))
TIED = stats.dist(RNG.integers(5, size=(14, 4)), "manhattan")
WEIGHTS = stats.dist(RNG.normal(size=(14, 3)))


def fit(delta=D, **options):
    stats.set_seed(1)
    return cops.copstressMin(delta, **{"itmax": 300, "cordweight": 0.2} | options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"theta": [1.7, 2, -1], "weightmat": WEIGHTS, "scale": "rmsq"},
        {"type": "interval", "scale": "none", "stresstype": "stress", "q": 1.5},
        {"type": "ordinal", "delta": TIED, "scale": "proc", "normed": False},
        {"type": "ordinal", "delta": TIED, "ties": "secondary", "ndim": 1},
        {"ndim": 3, "principal": True, "minpts": 2, "dmax": 1, "optimmethod": "Newuoa"},
    ],
)
def test_the_loss_that_was_minimised_is_that_of_the_result(options, capsys):
    found = fit(verbose=1, **options)
    weights, targets = found.tweightmat.values, found.dhat.values
    fitted = pdist(found.conf) ** found.parameters["kappa"]
    explained = (weights @ (targets * fitted)) ** 2 / (weights @ fitted**2) / (weights @ targets**2)
    assert found.stress_m == pytest.approx(1 - explained)
    ridge = cordillera(found.conf, options.get("q", 1), found.OC.optics.minPts, dmax=found.OC.dmaxe)
    clusteredness = ridge.normed if options.get("normed", True) else ridge.raw
    stress = found.stress_m if "stresstype" in options else found.stress
    assert found.copstress == pytest.approx(0.975 * stress - 0.2 * clusteredness)
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(found.copstress, abs=1e-7)


@pytest.mark.parametrize("search", ["hjk-Newuoa", "hjk", "Newuoa", "Newuoa-hjk"])
def test_without_the_cordillera_each_search_is_plain_scaling(search):
    plain = smacof.smacofSym(D)
    found = fit(cordweight=0, optimmethod=search, itmax=6000, init=plain.conf + 0.1 * plain.init)
    assert found.stress <= plain.stress + 1e-4


def test_weight_on_the_cordillera_buys_clusteredness_with_stress():
    plain, clustered = (fit(cordweight=weight, itmax=2000) for weight in (0, 0.5))
    assert clustered.OC.normed > plain.OC.normed + 0.2
    assert clustered.stress > plain.stress


def test_newuoa_improves_on_the_pattern_search():
    assert fit().copstress < fit(optimmethod="hjk").copstress - 1e-3


def test_the_limits_end_newuoa():
    short = fit(optimmethod="Newuoa", itmax=50)
    assert (short.niter, short.converged) == (50, False)
    rough = fit(optimmethod="newuoa", itmax=10**5, accuracy=1e-2)
    assert rough.converged
    assert rough.niter < fit(optimmethod="Newuoa", itmax=10**5, accuracy=1e-3).niter


def test_a_missing_dissimilarity_is_a_pair_without_weight():
    square, weights, start = np.asarray(D), 1 - np.eye(14), smacof.torgerson(D)
    weights[0, 1] = weights[1, 0] = 0
    gappy = np.where(weights + np.eye(14), square, np.nan)
    options = {"init": start, "optimmethod": "hjk", "nu": 0}
    left_out = fit(square, weightmat=weights, **options)
    assert fit(gappy, **options).copstress == pytest.approx(left_out.copstress)


def test_theta_is_recycled_and_counts_in_an_ordinal_fit():
    assert fit(theta=2).coef() == {"kappa": 2, "lambda": 2, "nu": 2}
    assert fit(theta=[2, 1, 2], type="ordinal").coef() == {"kappa": 2, "lambda": 1, "nu": 2}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dmax": 3, "rang": [0, 1]}, "dmax is 3, but the upper end of rang is 1"),
        ({"theta": 2, "kappa": 3}, "kappa is 3, but 2 in theta"),
        ({"lambda_": 2, "type": "ordinal"}, "Set lambda_ to 1"),
    ],
)
def test_arguments_that_contradict_each_other_are_refused(options, message):
    with pytest.raises(ProxikitError, match=message):
        fit(**options)


def test_principal_axes_are_orthogonal():
    turned = np.asarray(fit(principal=True).conf)
    assert turned[:, 0] @ turned[:, 1] == pytest.approx(0, abs=1e-10)
    np.testing.assert_allclose(pdist(turned), pdist(fit().conf))


def test_the_result_prints_pickles_and_draws():
    found = pickle.loads(pickle.dumps(fit()))
    assert f"copstress: {found.copstress:.7g}" in repr(found)
    assert list(found.summary().index) == list(found.residuals().index) == list(D.labels)
    assert found.summary()["spp"].sum() == pytest.approx(100)
    assert {text.get_text() for text in found.plot().texts} == set(D.labels)
    bars = found.plot("reachplot", main="Valleys").patches
    assert [bar.get_height() for bar in bars] == list(found.OC.reachplot)
    assert found.plot(plot_type="Shepard").has_data()
    with pytest.raises(ProxikitError, match="plot_dim"):
        found.plot("reachplot", plot_dim=[1, 2])


@pytest.mark.parametrize("variant", ["COPS-C", "copsc", 1, "Variant1"])
def test_cops_dispatches_to_copstress(variant):
    stats.set_seed(1)
    found = cops.cops(D, variant, itmax=300, cordweight=0.2, **{"lambda": 2})
    assert found.copstress == fit(lambda_=2).copstress


@pytest.mark.parametrize("variant", ["P-COPS", "profile", 2])
def test_cops_dispatches_to_the_profile_search(variant):
    assert isinstance(cops.cops(D, variant, loss="strain", itmaxo=3), cops.Pcops)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variant": "COPS-X"}, "variant"),
        ({"cordwieght": 1}, "Did you mean 'cordweight'"),
        ({"optimmethod": "genoud"}, "'genoud' is not available"),
        ({"optimmethod": 3}, "optimmethod"),
        ({"theta": [1, 1, 1, 1]}, "theta"),
        ({"kappa": 0}, "kappa"),
        ({"kappa": 1e4}, "not a finite number"),
        ({"minpts": 15}, "minpts"),
        ({"epsilon": 1e-9}, "Give dmax"),
        ({"ndim": 14}, "ndim"),
        ({"init": np.ones((14, 2))}, "coincide"),
        ({"init": 1e200 * np.eye(14, 2)}, "init is too large"),
        ({"q": 1e-9, "normed": False}, "not a finite number"),
        ({"type": "mspline"}, "type"),
        ({"scale": "std"}, "scale"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ProxikitError, match=message):
        cops.cops(D, **options)


@pytest.mark.data
def test_the_mental_states_end_no_worse_than_in_r():
    states = datasets.load("mental_states")
    assert fit(states, stressweight=0.9, cordweight=0.1, itmax=10000).copstress <= 0.29424


def test_optim_is_the_last_search_and_init_has_the_size_of_the_map():
    fit = cops.copstressMin(stats.dist(np.random.default_rng(1).normal(size=(9, 3))), itmax=200)
    assert fit.optim.fval == pytest.approx(fit.copstress)
    assert 0 < fit.optim.feval < fit.niter
    axes = fit.optim.par.reshape(2, 9)
    np.testing.assert_allclose(axes.T / np.linalg.norm(axes), fit.usconf)
    assert fit.init.std(axis=0, ddof=1).max() == pytest.approx(1)
