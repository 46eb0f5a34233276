"""Unfolding and the vector model. R's own numbers are in the recording `multiway-models`."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import cdist, pdist

from proxikit import ProxikitError, ProxikitWarning, smacof, stats
from proxikit._algorithms.scaling.row_regression import row_regression
from proxikit._algorithms.scaling.transformations import Scale

RANDOM = np.random.default_rng(4)
JUDGES, OBJECTS = RANDOM.normal(size=(12, 2)), RANDOM.normal(size=(6, 2)) * 1.5
OBJECTS -= OBJECTS.mean(axis=0)
EXACT = pd.DataFrame(cdist(JUDGES, OBJECTS), list("abcdefghijkl"), list("UVWXYZ"))
RANKS = (EXACT + RANDOM.normal(size=EXACT.shape)).rank(axis=1)
COLUMN_POINTS = pd.DataFrame(OBJECTS, EXACT.columns)


def test_exact_distances_are_recovered_also_where_they_are_missing():
    gappy = EXACT.mask(np.eye(12, 6, dtype=bool))
    fit = smacof.unfolding(gappy, weightmat=np.ones((12, 6)), init=[JUDGES, OBJECTS])
    assert fit.stress < 1e-6
    np.testing.assert_allclose(
        fit.confdist / EXACT, fit.confdist.iloc[0, 1] / EXACT.iloc[0, 1], 1e-4
    )
    assert fit.dhat.isna().equals(gappy.isna())
    assert fit.weightmat.loc["a", "U"] == 0


@pytest.mark.parametrize("type", ["ratio", "interval", "ordinal", "mspline"])
@pytest.mark.parametrize("conditionality", ["matrix", "row"])
def test_the_loss_falls_and_the_fields_describe_the_points(type, conditionality, capsys):
    fit = smacof.unfolding(RANKS, 2, type, conditionality, eps=1e-3, verbose=True)
    losses = [float(line.split()[-1]) for line in capsys.readouterr().out.splitlines()]
    assert len(losses) == fit.niter > 1
    assert losses == sorted(losses, reverse=True)
    assert losses[-1] == pytest.approx(fit.pstress, abs=1e-8)
    d, dhat = cdist(fit.conf_row, fit.conf_col), fit.dhat.to_numpy()
    np.testing.assert_allclose(fit.confdist, d)
    np.testing.assert_allclose(fit.residuals("dhat"), dhat - d, atol=1e-12)
    np.testing.assert_allclose(fit.residuals(), dhat - d, atol=1e-12)
    assert fit.stress**2 == pytest.approx(
        1 - np.sum(d * dhat) ** 2 / np.sum(d**2) / np.sum(dhat**2)
    )
    in_order = dhat.reshape(len(fit.iord), -1, order="F")
    assert (np.diff(np.take_along_axis(in_order, np.array(fit.iord) - 1, 1)) > -1e-12).all()


@pytest.mark.parametrize("ties", ["primary", "secondary"])
def test_the_monotone_kernel_agrees_with_scipy(ties):
    random = np.random.default_rng(0)
    delta, weights = random.integers(4, size=(3, 60)) * 1.0, random.uniform(0.1, 2, (3, 60))
    regress = row_regression(delta, weights, Scale("ordinal", ties), True)
    for targets in random.normal(delta / 4, size=(2, 3, 60)):
        for fitted, levels, w, y in zip(regress(targets), delta, weights, targets, strict=True):
            if ties == "secondary":
                y = np.array([np.average(y[levels == x], weights=w[levels == x]) for x in levels])
            order = np.lexsort((y, levels))
            expected = isotonic_regression(y[order], weights=w[order]).x
            np.testing.assert_allclose(fitted[order], expected)


def test_a_circle_and_fixed_points_hold():
    ring = smacof.unfolding(RANKS, circle="column", eps=1e-3)
    assert np.ptp(np.linalg.norm(ring.conf_col, axis=1)) < 1e-12
    fixed = smacof.unfolding(EXACT, fixed="column", fixed_coord=COLUMN_POINTS.iloc[::-1])
    assert np.ptp(fixed.conf_col.to_numpy() / OBJECTS) < 1e-12
    assert fixed.stress < 1e-6
    assert fixed.converged


def test_the_columns_of_the_weights_are_paired_by_label():
    first, second = (smacof.unfolding(RANKS, weightmat=w) for w in (EXACT, EXACT.iloc[:, ::-1]))
    assert first.stress == second.stress


@pytest.mark.parametrize("unit", [1e-9, 1e200])
def test_extreme_units_give_the_same_map(unit):
    assert smacof.unfolding(RANKS * unit).stress == pytest.approx(smacof.unfolding(RANKS).stress)


def test_it_says_that_the_limit_ended_it():
    with pytest.warns(ProxikitWarning, match="iteration limit of 2"):
        assert smacof.unfolding(RANKS, itmax=2).stop_reason == "iteration limit"


def test_a_fit_by_rows_is_the_same_in_any_unit():
    small, large = (smacof.unfolding(RANKS * unit, conditionality="row") for unit in (1 / 6, 100))
    np.testing.assert_allclose(large.confdist, small.confdist, atol=1e-9)
    assert (large.stop_reason, large.carried_on, small.carried_on) == ("converged", True, False)


@pytest.mark.parametrize("side", ["row", "column"])
def test_fixed_points_need_not_be_centred(side):
    rows, columns = np.split(np.random.default_rng(0).normal(size=(18, 2)) + 5, [12])
    given = rows if side == "row" else columns
    fit, centred = (
        smacof.unfolding(cdist(rows, columns), fixed=side, fixed_coord=points)
        for points in (given, given - given.mean(axis=0))
    )
    np.testing.assert_allclose(cdist(fit.conf_row, fit.conf_col), centred.confdist, atol=1e-9)
    assert np.ptp((fit.conf_row if side == "row" else fit.conf_col) / given) < 1e-9


def test_arguments_that_could_have_no_effect_are_refused():
    with pytest.raises(ProxikitError, match='Add fixed="row" or'):
        smacof.unfolding(RANKS, fixed_coord=RANKS.T)
    with pytest.raises(ProxikitError, match="Omit circle"):
        smacof.unfolding(RANKS, fixed="row", fixed_coord=RANKS, circle="row")


BLOCKS = np.kron(np.eye(2), np.ones((6, 3)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"delta": RANKS - 2}, "0 or more, but row 1 "),
        ({"delta": RANKS.assign(W=np.nan)}, r"column 3 \('W'\) has no value"),
        ({"delta": RANKS * 0 + 1}, "All values of delta are equal"),
        ({"delta": RANKS.T.assign(c=2).T, "conditionality": "row"}, r"Row 3 \('c'\)"),
        ({"weightmat": BLOCKS}, "No chain of cells"),
        ({"weightmat": BLOCKS.T}, "weightmat must be 12 × 6"),
        ({"init": JUDGES}, "list of two tables"),
        ({"fixed": "row"}, "needs fixed_coord"),
        ({"fixed": "row", "fixed_coord": OBJECTS}, "a point for each row"),
        ({"ties": "tertiary"}, "ties cannot be"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ProxikitError, match=message):
        smacof.unfolding(**{"delta": RANKS} | changes)


def test_a_pickled_fit_refits_for_a_permutation_test():
    fit = pickle.loads(pickle.dumps(smacof.unfolding(EXACT, eps=1e-3)))
    stats.set_seed(1)
    assert smacof.permtest(fit, nrep=4, verbose=False).pval == 0


def test_the_plots_show_the_fit():
    fit = smacof.unfolding(RANKS, type="ordinal", conditionality="row", eps=1e-2)
    ax = fit.plot(col_columns="red", label_conf_rows=False, main="Tastes")
    np.testing.assert_allclose(ax.collections[0].get_offsets(), fit.conf_row)
    assert tuple(ax.collections[1].get_facecolor()[0]) == (1, 0, 0, 1)
    assert ([text.get_text() for text in ax.texts], ax.get_title()) == (list("UVWXYZ"), "Tastes")
    curves = fit.plot("Shepard", shepard_x=7 - RANKS, col_dhat="gray").lines
    np.testing.assert_allclose(curves[2].get_ydata(), np.sort(fit.dhat.loc["c"])[::-1])
    assert len(fit.plot("stressplot").figure.axes) == 2
    assert fit.summary()["side"].tolist() == ["row"] * 12 + ["column"] * 6
    with pytest.raises(ProxikitError, match="col_rows"):
        fit.plot(col_row="red")


def test_the_vector_model_reproduces_a_table_of_products():
    ratings = pd.DataFrame(JUDGES @ OBJECTS.T + np.arange(12)[:, None], EXACT.index, EXACT.columns)
    free = smacof.vmu(ratings)
    np.testing.assert_allclose(free.conf_row @ free.conf_col.T, JUDGES @ OBJECTS.T)
    fixed = smacof.vmu(ratings, col_coord=COLUMN_POINTS.iloc[::-1])
    np.testing.assert_allclose(pdist(fixed.conf_row * np.sqrt(5)), pdist(JUDGES))
    line = smacof.vmu(ratings, ndim=1)
    left = np.sum(line.residuals().to_numpy() ** 2) / np.sum((JUDGES @ OBJECTS.T) ** 2)
    assert pytest.approx((1, 1, 1 - left)) == (free.VAF, fixed.VAF, line.VAF)
    assert {"a", "U"} <= {text.get_text() for text in free.plot(cex=[1, 0.5]).texts}
