"""Where R's iteration stops far above a minimum, the default goes on, and says so."""

from functools import partial

import numpy as np
import pytest

from proxikit import ProxikitWarning, smacof, smacofx, stats, stops

POINTS = np.random.default_rng(0).normal(size=(14, 4)) * [4, 3, 1, 1]
D, PLANE = stats.dist(POINTS), POINTS[:, :2]
STEEP = partial(smacofx.powerStressMin, D, kappa=6, lambda_=8)
FAR_FROM_A_MINIMUM = [
    STEEP,
    partial(smacofx.rpowerStressMin, D, expo=7),
    partial(smacofx.rStressMin, D, r=4, type="ordinal"),
    partial(smacofx.alscal, D, acc=1e-3),
    partial(smacofx.sammonmap, D, acc=1e-2),
    partial(smacofx.elscal, D, acc=1e-2),
    partial(smacofx.multiscale, D * 10, type="interval"),
    partial(smacofx.spmds, D, kappa=6, lambda_=8),
    partial(smacof.smacofSphere, D, algorithm="primal"),
]


@pytest.mark.parametrize("fit", FAR_FROM_A_MINIMUM, ids=lambda fit: fit.func.__name__)
def test_the_default_ends_at_a_minimum_and_the_algorithm_of_r_does_not_claim_one(fit):
    found, of_r = fit(), fit(solver="majorization")
    assert found.stress < 1.001 * fit(init=found.conf, solver="lbfgs").stress < of_r.stress / 1.05
    assert (found.carried_on, found.converged) == (True, True)
    assert "carried on" in repr(found)
    np.testing.assert_array_equal(found.init, of_r.init)
    assert (of_r.carried_on, of_r.converged, of_r.stop_reason) == (False, False, "stalled")


def test_it_goes_on_after_the_limit_of_r_but_not_after_one_that_is_given():
    fit = partial(smacofx.powerStressMin, D, kappa=3, lambda_=3, acc=1e-9)
    with pytest.warns(ProxikitWarning, match="iteration limit of 10000"):
        limited = fit(itmax=10000)
    assert not limited.carried_on
    assert fit().stress < limited.stress / 1.05


def test_near_a_minimum_the_answer_is_that_of_r_to_the_bit():
    found = smacofx.powerStressMin(D, ndim=1)
    assert (found.carried_on, found.converged) == (False, True)
    of_r = smacofx.powerStressMin(D, ndim=1, solver="majorization")
    np.testing.assert_array_equal(found.conf, of_r.conf)


def test_refits_go_on_as_the_fit_did_and_the_fits_of_a_search_do_not():
    again = smacofx.multistart(STEEP(), conflist=[POINTS[:, :2]], return_all=True, verbose=False)
    assert again.models[0].stress == STEEP(init=POINTS[:, :2]).stress
    inner = stops.stop_powermds(D, [6, 8], structures="clinearity")
    assert inner.stress == STEEP(solver="majorization").stress


@pytest.mark.parametrize(
    "fit",
    [
        partial(smacof.indscal, [D, stats.dist(POINTS[:, :3])], 3),
        partial(smacof.smacofConstraint, stats.dist(PLANE), external=PLANE, init=PLANE),
    ],
    ids=["indscal", "smacofConstraint"],
)
def test_a_spline_fit_goes_on_when_its_first_loss_rises(fit):
    with pytest.warns(ProxikitWarning, match="iteration limit of 1"):
        first = fit(type="mspline", itmax=1)
    found = fit(type="mspline", eps=1e-4)
    assert (found.carried_on, found.converged) == (True, True)
    assert found.stress < first.stress
