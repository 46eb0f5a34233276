"""`stops` and `pcops`: the search, its record, and the results."""

import pickle

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, ProxikitWarning, cops, datasets, smacof, stats, stops

POINTS = np.random.default_rng(1).normal(size=(16, 3))
POINTS[:8, 0] += 3
LABELS = [f"${letter}^" for letter in "abcdefghijklmnop"]
D = stats.dist(pd.DataFrame(POINTS, index=LABELS))
BOTH = ["cclusteredness", "cdependence"]

pytestmark = pytest.mark.filterwarnings("ignore:The iteration limit")


def search(**arguments):
    stats.set_seed(1)
    usual = {"dis": D, "structures": BOTH, "lower": 0.5, "upper": 3, "itmax": 8}
    return stops.stops(**usual | arguments)


def pcops(**arguments):
    stats.set_seed(1)
    return cops.pcops(D, **{"itmaxo": 6, "upper": 2.5, "itmaxi": 50} | arguments)


@pytest.mark.parametrize(
    ("stoptype", "combine"),
    [
        ("additive", lambda s, c, d: 2 * s - c + 0.5 * d),
        ("multiplicative", lambda s, c, d: s**2 / c * d**0.5),
    ],
)
def test_every_evaluation_combines_loss_and_indices(stoptype, combine):
    fit = search(stoptype=stoptype, stressweight=2, strucweight=[-1, 0.5])
    table = fit.evaluations
    assert len(table) == fit.optim.counts["function"] + 1
    expected = combine(table.stress_m, table.cclusteredness, table.cdependence)
    np.testing.assert_allclose(table.stoploss, expected)
    assert fit.stoploss == table.stoploss[:-1].min()  # As in R, the last trial does not count.
    assert fit.stress_m == smacof.smacofSym(D ** fit.coef()["lambda"]).stress_m


def test_without_structures_only_the_loss_counts():
    fit = search(structures=None)
    assert fit.stoploss == fit.stress_m


def test_the_map_returned_is_the_one_scored_even_if_its_start_was_random():
    fit = search(loss="bcmds", theta=[1, 1, 0], lower=[1, 1, 0], upper=[2, 2, 1], itmaxps=30)
    assert stops.stoploss(fit, structures=BOTH).stoploss == fit.stoploss


def test_failed_fits_are_recorded_and_the_search_goes_on():
    with pytest.warns(ProxikitWarning, match=r"failed at .* values of theta"):
        fit = search(loss="isomap", theta=1, lower=1, upper=12)
    first = fit.evaluations.iloc[0]
    assert "disconnected" in first.error
    assert np.isnan(first.stoploss)
    assert len(fit.conf) == 16
    assert "failed" in repr(fit)
    assert "failed" in [text.get_text() for text in fit.plot("trace").get_legend().get_texts()]
    with pytest.raises(ProxikitError, match=r"failed at all 9 .* disconnected"):
        search(loss="isomap", theta=1, lower=1, upper=1.5)


def test_only_the_chosen_fit_warns_that_it_has_not_converged():
    with pytest.warns(ProxikitWarning) as caught:
        fit = search(itmaxps=2)
    assert len(caught) == 1
    assert not fit.evaluations.converged.any()


def test_the_slides_spellings():
    assert search(loss="smacofSym").stoploss == search(loss="stress").stoploss
    fit = search(
        loss="powermds", theta=[1, 1, 1], lower=[1, 0.7, 1], upper=[2, 5, 1.1],
        optimmethod="kriging", itmax=1, solver="lbfgs",
    )  # fmt: skip
    assert (fit.optimethod, list(fit.theta.index)) == ("Kriging", ["kappa", "lambda"])


@pytest.mark.parametrize(
    "own",
    [
        lambda dis, theta, ndim: smacof.smacofSym(dis ** theta[0], ndim),
        lambda dis, theta, ndim: (
            (fit := smacof.smacofSym(dis ** theta[0], ndim)).conf,
            fit.stress_m,
        ),
    ],
)
def test_a_users_loss_does_what_the_built_in_one_does(own):
    fit = search(loss=own)
    assert fit.stoploss == pytest.approx(search().stoploss)
    assert list(fit.conf.index) == LABELS


def test_a_bare_configuration_is_judged_by_its_stress():
    def stretched(dis, theta, ndim):
        dis.values[:] = 0
        return POINTS * [1, 1, theta[0]]

    fit = search(loss=stretched, theta=2.5, ndim=3, structures=None, optimmethod="sbplx", itmax=40)
    assert fit.theta["theta1"] == pytest.approx(1, abs=1e-3)
    assert D.values.all()


def test_a_users_index_by_function_name_or_registry():
    def flatness(conf, power=1):
        return (np.std(conf, axis=0).min() / np.std(conf, axis=0).max()) ** power

    fits = [
        search(structures=flatness, strucpars={"power": 2}),
        search(structures={"flatness": flatness}, strucpars={"flatness": {"power": 2}}),
        search(structures=["flatness"], strucpars=[{"power": 2}], registry={"flatness": flatness}),
    ]
    for fit in fits:
        assert fit.strucindices.to_dict() == {"flatness": flatness(fit.conf, 2)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lower": 4}, "lower must not exceed upper"),
        ({"lower": None}, "lower and upper are needed"),
        ({"optimmethod": "MADS"}, "'MADS' is not built"),
        ({"loss": "clca", "solver": "lbfgs"}, "no use for solver"),
        ({"loss": "powermds", "type": "ordinal"}, "type cannot be 'ordinal'"),
        ({"strucpars": [{"minpts": 1}, None]}, "^minpts must be at least 2"),
        ({"lower": [1] * 4, "upper": [2] * 4}, "have 4 entries, but theta .* has 1"),
        ({"loss": "powermds", "theta": [1, 1, 1], "upper": [2, 2]}, "theta has 3.*upper has 2"),
        ({"theta": [1, 1, 1, 1]}, "theta has 4 entries"),
        ({"strucweight": [-1]}, "one weight for each of the 2 structures"),
        ({"strucpars": [None]}, "one entry for each of the 2 structures"),
        ({"strucpars": {"clinearity": {}}}, "not in structures"),
        ({"loss": "powrmds"}, "Did you mean 'powermds'"),
        ({"model": "gauss"}, "'model' is neither .*'ALJ'"),
        ({"optimmethod": "Kriging", "model": "btgp"}, "model cannot be 'btgp'"),
        ({"optimmethod": "pso", "lower": 3}, "nothing to search"),
        ({"loss": "strain", "type": "ordinal"}, "no use for type"),
        ({"loss": "isomap", "weightmat": D}, "no use for weightmat"),
        ({"loss": lambda dis, theta, ndim: POINTS}, "ndim = 2 columns"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ProxikitError, match=message):
        search(**arguments)


@pytest.mark.parametrize("make", [search, pcops])
def test_results_print_summarise_and_pickle(make, capsys):
    fit = pickle.loads(pickle.dumps(make(loss="stress")))
    assert not capsys.readouterr().out
    assert f"lambda = {fit.coef()['lambda']:.7g}" in repr(fit)
    assert fit.summary().spp.sum() == pytest.approx(100)
    assert list(fit.residuals().index) == LABELS
    make(loss="stress", verbose=1)
    assert len(capsys.readouterr().out.splitlines()) == len(fit.evaluations)


@pytest.mark.parametrize("kind", ["confplot", "Shepard", "resplot", "transplot", "reachplot", "3D"])
def test_plots_of_the_map(kind):
    ax = search(ndim=3, itmax=1).plot(kind, main="Mine")
    ax.figure.canvas.draw()
    assert ax.has_data()
    assert ax.get_title() == "Mine"


def test_plots_of_the_search_show_its_evaluations():
    fit = search(loss="powermds", lower=[1, 1], upper=[2, 2], solver="lbfgs")
    table = fit.evaluations
    trace = fit.plot("trace")
    np.testing.assert_array_equal(trace.lines[0].get_ydata(), table.stoploss.cummin())
    dots, chosen = fit.plot("search").collections
    assert set(map(tuple, dots.get_offsets())) == set(map(tuple, table.iloc[:, :2].to_numpy()))
    np.testing.assert_array_equal(chosen.get_offsets()[0], fit.theta)


def test_the_reachability_plot_is_that_of_the_index():
    fit = search(strucpars=[{"minpts": 5}, None])
    assert f"{fit.strucindices['cclusteredness']:.3f}" in fit.plot("reachplot").get_title()


@pytest.mark.parametrize("normed", [True, False])
@pytest.mark.parametrize("scale", ["sd", "std", "proc", "none"])
def test_pcops_balances_loss_and_cordillera_at_theta_one(scale, normed):
    fit = pcops(scale=scale, normed=normed)
    assert fit.evaluations.copstress[0] == pytest.approx(0, abs=1e-9)
    ridge = fit.OC.normed if normed else fit.OC.raw
    assert fit.copstress == pytest.approx(fit.stress_m - fit.cordweight * ridge)


def test_pcops_without_a_range_gives_each_map_its_own():
    assert (fit := pcops(rang=None)).OC.dmaxe == pytest.approx(max(fit.OC.reachplot))


def test_pcops_has_the_loss_that_fails_in_r():
    fit = pcops(loss="rpowerstress", theta=[1.5, 1], lower=[1, 1], upper=[2, 2])
    assert fit.parameters["kappa"] == fit.parameters["lambda"]


@pytest.mark.data
@pytest.mark.parametrize(("method", "itmax"), [("ALJ", 50), ("Kriging", 20), ("tgp", 20)])
def test_the_slides_search_beats_the_slides(method, itmax):
    reached = []
    for seed in range(1, 6):
        stats.set_seed(seed)
        fit = stops.stops(
            datasets.load("mental_states"), "powermds", [1, 1],
            structures=["cclusteredness", "cmanifoldness"], lower=[1, 0.7], upper=[2, 5],
            optimmethod=method, itmax=itmax, solver="lbfgs",
        )  # fmt: skip
        reached.append(fit.stoploss <= -0.3587)
        if sum(reached) == 3:  # That settles the median of five.
            break
    assert sum(reached) == 3


@pytest.mark.parametrize("method", ["ALJ", "Kriging"])
def test_bounds_may_be_longer_than_theta(method):
    fit = search(lower=[1, 5, 7], upper=[2, 6, 8], optimmethod=method, itmax=3)
    assert fit.evaluations["lambda"].between(1, 2).all()
    assert 1 <= pcops(theta=[1, 1], lower=[1, 5, 7], upper=[2, 6, 8]).theta["lambda"] <= 2


def test_options_and_weights_may_be_series():
    expected = search(strucpars=[{"minpts": 4, "epsilon": 10}, None], strucweight=[-1, -2]).stoploss
    options, weights = pd.Series({"minpts": 4, "epsilon": 10.0}), pd.Series([-2, -1], BOTH[::-1])
    for given in ([options, None], {"cclusteredness": options}):
        assert search(strucpars=given, strucweight=weights).stoploss == expected
    assert (
        search(structures=BOTH[0], strucpars=options).strucindices.iloc[0]
        == (search(structures=BOTH[0], strucpars=dict(options)).strucindices.iloc[0])
    )


def test_the_inner_fit_has_theta_and_the_dissimilarities_as_given():
    fit = search(loss="elastic")
    assert fit.fit.lambda_ == fit.theta["lambda"]
    np.testing.assert_array_equal(fit.fit.deltaorig.values, D.values)
    np.testing.assert_array_equal(search(loss="isomap", lower=9, upper=10).fit.deltaorig, D)


def test_a_users_configuration_meets_the_objects_by_label():
    conf = pd.DataFrame(POINTS[:, :2], index=LABELS)
    fit = search(loss=lambda dis, theta, ndim: conf.iloc[::-1], itmax=1)
    np.testing.assert_array_equal(fit.conf, conf)


def test_a_fit_by_a_users_lambda_pickles():
    fit = search(loss=lambda dis, theta, ndim: (POINTS[:, :2], 0.25), itmax=1)
    assert "loss: 0.25" in repr(pickle.loads(pickle.dumps(fit)).fit)
