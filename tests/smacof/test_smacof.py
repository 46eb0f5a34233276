import pickle
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, datasets, smacof, stats

SOLVERS = ["default", "lbfgs"]
TYPES = ["ratio", "interval", "mspline", "ordinal"]


def test_torgerson_recovers_a_plane_and_pads_with_zeros():
    points = np.random.default_rng(0).normal(size=(9, 2))
    assert_allclose(pdist(smacof.torgerson(stats.dist(points))), pdist(points))
    assert not smacof.torgerson(Dist([1, 1, 5]), p=3)[:, 2].any()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("type", TYPES)
def test_stress_is_that_of_the_configuration(delta, weights, type, solver):
    fit = smacof.smacofSym(delta, type=type, weightmat=weights, principal=True, solver=solver)
    assert weights.values @ fit.dhat.values**2 == pytest.approx(66)
    squares = weights.values * (fit.dhat.values - pdist(fit.conf)) ** 2
    assert fit.stress == pytest.approx(np.sqrt(squares.sum() / 66))
    assert fit.rss == pytest.approx(squares.sum()) == np.nansum(fit.resmat) / 2
    assert_allclose(fit.spp, 50 * np.nansum(fit.resmat, axis=0) / fit.rss)
    assert (np.diff(fit.dhat.values[fit.iord - 1]) >= -1e-12).all()
    assert (fit.conf["D1"] @ fit.conf["D2"]) == pytest.approx(0, abs=1e-12)


def test_freer_transformations_fit_better(delta):
    stresses = [smacof.smacofSym(delta, type=type, solver="lbfgs").stress for type in TYPES]
    assert stresses[0] > stresses[1] > stresses[2] > stresses[3]


@pytest.mark.parametrize("type", TYPES)
def test_both_solvers_reach_one_minimum(delta, type):
    slow = smacof.smacofSym(delta, type=type, eps=1e-14, itmax=5000)
    quick = smacof.smacofSym(delta, type=type, init=slow.conf + 0.01 * slow.init, solver="lbfgs")
    assert quick.stress == pytest.approx(slow.stress, rel=1e-6)


def test_tie_rules(delta):
    tied = Dist(np.ceil(2 * delta.values))
    rules = ("secondary", "primary", "tertiary")
    fits = [smacof.smacofSym(tied, type="ordinal", ties=rule) for rule in rules]
    kept, parted, free = (
        [fit.dhat.values[tied.values == level] for level in np.unique(tied.values)] for fit in fits
    )
    assert max(map(np.ptp, kept)) == 0 < max(map(np.ptp, parted))
    assert all(low.max() <= high.min() for low, high in pairwise(parted))
    assert (np.diff([level.mean() for level in free]) >= -1e-12).all()
    assert fits[0].stress > fits[1].stress > fits[2].stress


@pytest.mark.parametrize("type", ["ratio", "interval", "ordinal"])
def test_a_missing_pair_is_a_pair_without_weight(delta, weights, type):
    gap = np.arange(66) % 9 == 0
    options = {"type": type, "init": smacof.torgerson(delta)}
    holed = Dist(np.where(gap, np.nan, delta.values))
    missing = smacof.smacofSym(holed, weightmat=weights, **options)
    unweighted = smacof.smacofSym(delta, weightmat=Dist(weights.values * ~gap), **options)
    assert_allclose(missing.conf, unweighted.conf, atol=1e-10)
    assert (np.isnan(missing.dhat.values) == gap).all()
    assert missing.spp.sum() == pytest.approx(100)


@given(st.integers(0, 999), st.sampled_from([1e-200, 0.01, 7, 1e200]), st.sampled_from(TYPES))
def test_neither_unit_nor_order_matters(seed, unit, type):
    generator = np.random.default_rng(seed)
    points, order = generator.normal(size=(8, 4)), generator.permutation(8)
    first = smacof.smacofSym(stats.dist(points), type=type, eps=1e-4)
    second = smacof.smacofSym(stats.dist(points[order]) * unit, type=type, eps=1e-4)
    assert_allclose(pdist(first.conf[order]), pdist(second.conf), atol=1e-7)


@pytest.mark.parametrize("solver", SOLVERS)
def test_duplicates_coincide_and_equal_distances_are_fitted(solver):
    points = np.random.default_rng(0).normal(size=(8, 3))[[0, *range(8)]]
    assert smacof.smacofSym(stats.dist(points), solver=solver).confdist.values[0] < 1e-8
    for type in TYPES:
        assert smacof.smacofSym(Dist(np.ones(3)), type=type, solver=solver).stress < 1e-7


def test_a_random_start_follows_the_seed(delta):
    stats.set_seed(1)
    start = smacof.smacofSym(delta, init="random").init
    assert_allclose(start["D1"][:2], [-0.4689827, -0.2557522], atol=1e-7)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_limit_warns_and_verbose_prints(delta, solver, capsys):
    with pytest.warns(ProxikitWarning, match="iteration limit of 3") as caught:
        fit = smacof.smacofSym(delta, itmax=3, verbose=True, solver=solver)
    assert caught[0].filename == __file__
    assert (fit.niter, fit.converged) == (3, False)
    assert capsys.readouterr().out.splitlines()[2].endswith(f"{fit.stress_m:.8f}")
    assert "not converged" in repr(fit)


def test_the_result_is_labelled_picklable_and_its_own(delta):
    square, start = delta.to_frame(), np.random.default_rng(0).normal(size=(12, 2))
    given = start.copy()
    fit = pickle.loads(pickle.dumps(smacof.smacofSym(square, init=start)))
    assert (start == given).all()
    assert list(fit.summary().columns) == ["D1", "D2", "spp"]
    assert list(fit.summary().index) == list(fit.residuals().columns) == list("abcdefghijkl")
    assert fit.residuals().loc["a", "b"] == fit.dhat.values[0] - fit.confdist.values[0]
    assert not np.shares_memory(smacof.smacofSym(delta).delta.values, delta.values)


@pytest.mark.parametrize("solver", SOLVERS)
def test_spheres(delta, solver):
    exact = smacof.smacofSphere(delta, algorithm="primal", solver=solver)
    assert_allclose(np.linalg.norm(exact.conf, axis=1), exact.dummyvec.mean())
    assert exact.stress > smacof.smacofSym(delta).stress
    loose, tight = (
        smacof.smacofSphere(delta, penalty=penalty, itmax=9000, solver=solver)
        for penalty in (5, 200)
    )
    assert tight.dummyvec.std() < loose.dummyvec.std() / 10
    radii = np.linalg.norm(loose.conf, axis=1)
    assert loose.stress_m == pytest.approx((loose.rss + 5 * 12 * radii.var()) / 66)


@pytest.mark.data
def test_stress_of_the_mental_states():
    assert smacof.smacofSym(datasets.load("mental_states")).stress == pytest.approx(
        0.3806, abs=5e-5
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"delta": Dist(np.zeros(6))}, "All dissimilarities in delta are 0"),
        ({"delta": Dist([1, np.nan, np.nan, np.nan, np.nan, 1])}, "object 1 to object 3"),
        ({"weightmat": Dist([0] * 11 + [1] * 55)}, r"object 1 \('a'\) to object 2 \('b'\)"),
        ({"weightmat": Dist([-1] + [1] * 65)}, r"at least 0, but row 1 \('a'\), column 2"),
        ({"weightmat": "equal"}, "weightmat must be a 12 × 12 matrix"),
        ({"ndim": 12}, "at most 11 dimensions"),
        ({"init": np.ones((12, 3))}, "12 × 2, but is 12 × 3"),
        ({"init": np.ones((12, 2))}, "All points of init coincide"),
        ({"init": "classical"}, "init cannot be"),
        ({"type": "nominal"}, "type cannot be"),
        ({"ties": "all"}, "ties cannot be"),
        ({"itmax": 0}, "itmax must be at least 1"),
        ({"verbose": "yes"}, "verbose must be"),
        ({"modulus": 2}, "modulus must be 1"),
        ({"solver": "bfgs"}, "Did you mean 'lbfgs'"),
        ({"solver": "lbfgs", "relax": True}, "relax has no meaning"),
    ],
)
@pytest.mark.parametrize("fit", [smacof.smacofSym, smacof.smacofSphere])
def test_bad_input(delta, fit, arguments, message):
    with pytest.raises(ProxikitError, match=message):
        fit(**{"delta": delta, **arguments})


def test_an_exact_map_has_no_shares_of_stress():
    points = np.random.default_rng(0).normal(size=(12, 2))
    assert not np.any(smacof.mds(stats.dist(points)).spp)
