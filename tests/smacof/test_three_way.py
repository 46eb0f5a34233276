"""Individual differences. R's own numbers are in the recording `multiway-models`."""

import pickle

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, smacof

GROUP = np.random.default_rng(2).normal(size=(8, 2))
STRETCHES = {"Ann": [1, 3], "Ben": [1, 1], "Cy": [2, 1]}
JUDGES = {name: Dist(pdist(GROUP * own), "abcdefgh") for name, own in STRETCHES.items()}


def test_indscal_recovers_the_weights():
    fit = smacof.indscal(JUDGES, eps=1e-10)
    assert fit.stress < 1e-4
    ratios = fit.subject_weights["D1"] / fit.subject_weights["D2"]
    np.testing.assert_allclose(np.abs(np.log(ratios / ratios["Ben"])), np.log([3, 1, 2]), atol=1e-3)
    np.testing.assert_allclose(fit.gspace @ fit.cweights["Cy"], fit.conf["Cy"])


def test_only_idioscal_fits_subjects_who_rotate():
    sheared = [Dist(pdist(GROUP @ [[1, shear], [0, 1 + shear**2]])) for shear in (0, 1, -1, 0.4)]
    forms = ("idioscal", "indscal", "identity")
    stresses = [smacof.smacofIndDiff(sheared, constraint=form).stress for form in forms]
    assert stresses[0] < 1e-3 < stresses[1] < stresses[2]


def test_one_matrix_without_weights_is_plain_scaling(delta):
    fit = smacof.smacofIndDiff(delta, constraint="identity", type="ordinal", eps=66e-6)
    plain = smacof.mds(delta, type="ordinal")
    assert (fit.stress, fit.niter) == (pytest.approx(plain.stress), plain.niter)


@pytest.mark.parametrize("constraint", ["indscal", "idioscal"])
def test_a_subject_may_lack_a_whole_object(constraint):
    partial = JUDGES["Cy"].to_frame()
    partial.loc["a"] = partial["a"] = np.nan
    fit = smacof.smacofIndDiff(
        JUDGES | {"Cy": partial}, constraint=constraint, weightmat=np.ones((8, 8)), eps=1e-9
    )
    assert fit.stress < 1e-3
    assert np.ptp(pdist(fit.conf["Cy"]) / JUDGES["Cy"].values) < 1e-2
    assert np.isnan(fit.residuals()["Cy"].loc["a", "b"])


def test_weights_are_paired_with_the_subjects_by_name():
    weights = {name: d**2 for name, d in JUDGES.items()}
    fit = smacof.indscal(JUDGES, ndim=1, weightmat=dict(reversed(weights.items())))
    np.testing.assert_array_equal(fit.weightmat["Ann"].values, weights["Ann"].values)
    squares = [weights[name].to_frame() * r**2 for name, r in fit.residuals().items()]
    assert np.sum(squares) / 2 == pytest.approx(fit.rss)


@pytest.mark.parametrize("count", [3, 8])
@pytest.mark.parametrize("axis", [0, 2])
def test_an_array_may_be_stacked_either_way(axis, count):
    squares = [np.asarray(JUDGES["Ann"]) ** (1 + k / 9) for k in range(count)]
    fit = smacof.indscal(np.stack(squares, axis), eps=1)
    np.testing.assert_array_equal(fit.delta, squares)


def test_a_doubt_about_every_matrix_is_stated_once():
    with pytest.warns(ProxikitWarning, match="Matrix 1 of delta has a diagonal") as caught:
        smacof.indscal([np.asarray(d) + np.eye(8) for d in JUDGES.values()])
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"delta": []}, "delta is empty"),
        ({"delta": [JUDGES["Ann"], Dist([1, 2, 3])]}, "Matrix 2 of delta has 3 objects"),
        (
            {"delta": JUDGES | {"Di": JUDGES["Cy"] * 0}},
            r"Matrix 4 \('Di'\) of delta has no positive",
        ),
        ({"weightmat": [JUDGES["Ann"]] * 2}, "one for each of the 3"),
        ({"modulus": 2}, "modulus must be 1"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ProxikitError, match=message):
        smacof.indscal(**{"delta": JUDGES} | changes)


def test_a_pickled_fit_draws_its_plots():
    with pytest.warns(ProxikitWarning, match="iteration limit"):
        fit = pickle.loads(pickle.dumps(smacof.indscal(JUDGES, type="ordinal", itmax=2)))
    assert fit.stop_reason == "iteration limit"
    summed = sum(d.values for d in JUDGES.values())
    shown = {
        "confplot": fit.gspace,
        "bubbleplot": fit.gspace,
        "weights": fit.subject_weights,
        "Shepard": np.column_stack([summed, sum(d.values for d in fit.confdist.values())]),
    }
    for kind, points in shown.items():
        np.testing.assert_allclose(fit.plot(kind).collections[0].get_offsets(), points)
    assert fit.plot("resplot").get_xlabel() == "Summed disparity"
    assert fit.plot("stressplot").get_xticklabels()[0].get_text() == fit.summary()["spp"].idxmax()
    panels = fit.plot("Shepard", plot_array=0).figure.axes
    assert [panel.get_title() for panel in panels] == list(JUDGES)


def test_resmat_covers_all_subjects():
    random = np.random.default_rng(1)
    points = random.normal(size=(8, 2))
    fit = smacof.indscal([Dist(pdist(points + random.normal(size=(8, 2)) * s)) for s in (1, 0.01)])
    squares = sum(residuals**2 for residuals in fit.residuals())
    np.testing.assert_allclose(np.nan_to_num(fit.resmat), squares)
    assert np.nansum(fit.resmat) / 2 == pytest.approx(fit.rss)
