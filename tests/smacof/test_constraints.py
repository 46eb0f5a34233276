"""Constrained scaling. R's own numbers are in the recording `multiway-models`."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, smacof, stats

Z = pd.DataFrame(np.random.default_rng(3).normal(size=(12, 5)), list("abcdefghijkl"), list("VWXYZ"))
POINTS = Z[["V", "W"]] * [3, 1]
D = stats.dist(POINTS)


@pytest.mark.parametrize("unit", [1, 1e-9])
def test_the_coefficients_pick_the_variables_that_made_the_map(unit):
    fit = smacof.smacofConstraint(D, external=Z * [1, unit, 1, 1, 1], init="torgerson", eps=1e-14)
    assert fit.stress < 1e-6
    np.testing.assert_allclose(fit.external @ fit.C, fit.conf, atol=1e-6)
    np.testing.assert_allclose(fit.C.loc["X":], 0, atol=1e-6)


@pytest.mark.parametrize("constraint_type", ["ordinal", "mspline", "spline"])
def test_a_transformation_straightens_a_bent_variable(constraint_type):
    bent = np.exp(POINTS.round(1))
    start = POINTS - POINTS.min()
    plain = smacof.smacofConstraint(D, "diagonal", bent, init=start)
    fit = smacof.smacofConstraint(D, "diagonal", bent, init=start, constraint_type=constraint_type)
    assert fit.stress < plain.stress / 3
    np.testing.assert_array_equal(fit.extvars[1]["final"], fit.external["W"])


def test_a_missing_value_is_estimated_and_many_variables_may_be_transformed():
    gappy = Z.mask(np.eye(12, 5, dtype=bool))
    fit = smacof.smacofConstraint(D, external=gappy, init=POINTS, constraint_type="ordinal")
    assert fit.external.notna().all(axis=None)
    assert fit.stress < smacof.smacofConstraint(D, external=gappy.fillna(0), init=POINTS).stress


def test_each_unique_dimension_belongs_to_one_object(delta):
    free = smacof.mds(delta)
    fit = smacof.smacofConstraint(delta, "unique", init=free.conf)
    own = fit.conf.to_numpy()[:, 2:]
    np.testing.assert_array_equal(own, np.diag(own.diagonal()))
    assert (fit.ndim, fit.C, fit.summary().shape) == (2, None, (12, 15))
    assert fit.stress < free.stress
    assert smacof.smacofConstraint(delta, "unique", init=fit.conf).stress <= fit.stress


def test_a_simplex_fits_steps_at_right_angles():
    steps = Dist(pdist(np.tri(6, 5) * [1, 2, 1, 3, 1]))
    stats.set_seed(1)
    with pytest.raises(ProxikitError, match="Set ndim=4"):
        smacof.smacofConstraint(steps, "diagonal", ["simplex", 5])
    fit = smacof.smacofConstraint(steps, "diagonal", ["simplex", 5], ndim=4, eps=1e-14)
    np.testing.assert_allclose(np.abs(fit.C.diagonal() / fit.C[1, 1]), [2, 1, 3, 1], rtol=1e-4)


def test_a_function_is_a_constraint(delta):
    start = smacof.torgerson(delta)
    fit = smacof.smacofConstraint(delta, lambda x, v, external: x, init=start)
    assert fit.stress == pytest.approx(smacof.mds(delta).stress)
    with pytest.raises(ProxikitError, match="shape that it is given"):
        smacof.smacofConstraint(delta, lambda x, v, external: x[:, :1], init=start)


def test_a_pickled_fit_refits_and_plots():
    fit = pickle.loads(pickle.dumps(smacof.smacofConstraint(D, external=Z, init=POINTS)))
    stats.set_seed(1)
    assert smacof.permtest(fit, nrep=3, verbose=False).stressvec.min() > 0.2
    np.testing.assert_allclose(fit.plot().collections[0].get_offsets(), fit.conf)


def test_variables_are_transformed_to_fit_the_free_map_and_not_noise():
    stats.set_seed(1)
    fit = smacof.smacofConstraint(D, external=POINTS, constraint_type="ordinal")
    np.testing.assert_allclose(fit.init, smacof.mds(D).conf, atol=1e-9)
    with pytest.raises(ProxikitError, match="constraint_type transforms a table"):
        smacof.smacofConstraint(D, "unique", constraint_type="ordinal")


def test_a_fit_that_the_limit_ended_warns(delta):
    with pytest.warns(ProxikitWarning, match="Raise the limit.$"):
        fit = smacof.smacofConstraint(delta, external=Z, itmax=1)
    assert (fit.converged, fit.stop_reason) == (False, "iteration limit")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"external": None}, "needs external"),
        ({"external": Z.to_numpy()[1:]}, "11 rows"),
        ({"external": Z.assign(X=1)}, r"Column 3 \('X'\) of external does not vary"),
        ({"constraint": "diagonal"}, "Set ndim=5"),
        ({"external": Z[["V"]]}, "Set ndim=1"),
        ({"external": ["circumplex", 4, 3, 2]}, "k2"),
        ({"constraint": lambda x, v, external: x}, "needs init"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ProxikitError, match=message):
        smacof.smacofConstraint(D, **{"external": Z} | changes)


def test_maps_with_unique_dimensions_are_not_resampled():
    x = np.random.default_rng(1).normal(size=(6, 4))
    fit = smacof.smacofConstraint(stats.dist(x), constraint="unique", external=None)
    with pytest.raises(ProxikitError, match="cannot be matched"):
        smacof.jackmds(fit)
    with pytest.raises(ProxikitError, match="cannot be matched"):
        smacof.bootmds(fit, x.T, "euclidean", nrep=2)
