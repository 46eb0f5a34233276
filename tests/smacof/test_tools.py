import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import orthogonal_procrustes
from scipy.spatial.distance import pdist

from proxikit import Dist, ProxikitError, ProxikitWarning, smacof, smacofx, stats
from proxikit._algorithms.scaling.iteration import Stopping
from proxikit._algorithms.scaling.lbfgs import minimize
from proxikit.estimators import PowerStressMDS

pytestmark = pytest.mark.filterwarnings("error::proxikit.ProxikitWarning")
NAMES = list("abcdefghijkl")
POINTS = pd.DataFrame(np.random.default_rng(5).normal(size=(12, 2)), NAMES, ["x", "y"])


def test_sim2diss_shows_its_diagonal_and_is_scaled_without_a_warning(delta):
    converted = smacof.sim2diss(Dist(7 - delta.values, delta.labels), method=7)
    assert_array_equal(np.diag(converted), 7)
    assert list(converted.to_frame().index) == NAMES
    assert smacof.mds(converted).stress == pytest.approx(smacof.mds(delta).stress)
    assert_allclose(stats.as_dist(converted).values, delta.values)


def test_sim2diss_keeps_a_rectangle_and_its_missing_cells():
    liking = pd.DataFrame([[3, np.nan, 1], [2, 5, 5]], ["p", "q"], list("xyz"))
    expected = pd.DataFrame([[3, np.nan, 5], [4, 1.5, 1.5]], ["p", "q"], list("xyz"), dtype=float)
    pd.testing.assert_frame_equal(smacof.sim2diss(liking, "ranks"), expected)
    with pytest.raises(ProxikitError, match=r"from -1 to 1, but s has 3 in row 1 \('p'\)"):
        smacof.sim2diss(liking)


def test_a_matrix_is_read_by_its_lower_triangle(delta):
    square, stress = np.asarray(delta), smacof.mds(delta).stress
    assert smacof.mds(np.tril(square), weightmat=np.tri(12)).stress == stress
    with pytest.warns(ProxikitWarning, match="diagonal"):
        assert smacof.mds(square + 0.01 * np.eye(12)).stress == stress
    with pytest.raises(ProxikitError, match="looks like similarities"):
        smacof.mds(square + 7 * np.eye(12))
    with pytest.raises(ProxikitError, match="not symmetric"):
        smacof.mds(square + np.triu(square))


def test_weights_and_starts_meet_the_objects_by_label(delta):
    weights = Dist(1 + np.arange(66) % 5, NAMES).to_frame()
    fit = smacof.mds(delta, weightmat=weights.iloc[::-1, ::-1], init=POINTS[::-1])
    assert_array_equal(fit.weightmat, weights)
    assert_array_equal(fit.init, POINTS)


def test_an_objective_that_is_not_a_number_has_not_converged():
    ended = minimize(lambda x: (np.nan, x), np.ones((2, 3)), Stopping(10, 1e-6))
    assert (ended.iterations, ended.converged, ended.broke_down) == (0, False, True)


def test_a_fit_says_why_it_stopped(delta):
    assert smacof.mds(delta).stop_reason == "converged"
    with pytest.warns(ProxikitWarning, match="iteration limit"):
        assert smacof.mds(delta, itmax=1).stop_reason == "iteration limit"


def test_iord_breaks_primary_ties_by_distance(delta):
    fit = smacof.mds(np.ceil(delta), type="ordinal")
    assert_array_equal(fit.iord - 1, np.lexsort((fit.confdist.values, fit.delta.values)))


def test_procrustes_agrees_with_scipy(delta):
    other = smacof.mds(delta).conf
    fit = smacof.Procrustes(POINTS, other[::-1])
    rotation, size = orthogonal_procrustes(other - other.mean(), POINTS - POINTS.mean())
    assert_allclose(fit.rotation, rotation)
    assert fit.dilation == pytest.approx(size / ((other - other.mean()) ** 2).sum().sum())
    assert_allclose(fit.Yhat, fit.dilation * other.to_numpy() @ rotation + fit.translation.values)
    assert fit.pairdist.index[-1] == ((POINTS - fit.Yhat.values) ** 2).sum(axis=1).idxmax()
    assert len(fit.plot("transplot").texts) == 36  # Two labels and an arrow for each object.


def test_stress0_of_a_solution_is_its_stress(delta):
    fit = smacof.mds(delta, eps=1e-12)
    assert smacof.stress0(delta, 5 * fit.conf, type="ratio").stress == pytest.approx(fit.stress)


def test_weights_from_dissimilarities_with_a_missing_pair():
    d = Dist([1, 1, 2, 5, np.nan, 9])
    assert_allclose(smacof.dissWeights(d).values, np.array([0.5, 0.5, 3, 4, 0, 0]) * 5 / 8)
    assert_array_equal(smacof.dissWeights(d, "knn", k=1).values, [1, 1, 1, 0, 0, 0])
    assert smacof.mds(d, weightmat=1 / d).weightmat.values[4] == 0


def test_biplot_recovers_a_linear_variable(delta):
    fit = smacof.mds(delta)
    outside = pd.DataFrame({"line": fit.conf @ [2, -1] + 5, "noise": POINTS["x"]})
    biplot = smacof.biplotmds(fit, outside[::-1], scale=False)
    assert_allclose(biplot.coef()["line"], [2, -1])
    assert biplot.R2vec["line"] == pytest.approx(1)
    arrows = [text.xy for text in biplot.plot(vecscale=0.5).texts if not text.get_text()]
    assert_allclose(arrows[0], [1, -0.5])


def test_ellipses_follow_the_curvature_of_weighted_stress(delta):
    weights = 1.0 + np.arange(66) % 3
    found = smacof.confEllipse(smacof.mds(delta, weightmat=Dist(weights), eps=1e-12))
    targets = delta.values * np.sqrt(2 / (weights @ delta.values**2))

    def stress(move):
        return weights @ (targets - pdist(found.X + move.reshape(2, 12).T)) ** 2

    move = 1e-5 * np.random.default_rng(0).normal(size=24)
    assert stress(0 * move) == pytest.approx(found.s)
    assert stress(move) == pytest.approx(stress(-move), abs=1e-9)  # It is at a minimum.
    rise = (stress(move) + stress(-move)) / 2 - found.s
    assert rise == pytest.approx(move @ found.h @ move, rel=1e-4, abs=0)
    edge = found.plot(eps=0.1).lines[0].get_xydata()[7] - found.X.iloc[0].to_numpy()
    assert edge @ found.h[np.ix_([0, 12], [0, 12])] @ edge == pytest.approx(0.2 * found.s)


def test_spp_is_that_of_a_fit(delta):
    fit = smacofx.alscal(delta, solver="lbfgs")
    assert_allclose(smacofx.spp(fit.dhat, fit.alpha * fit.confdist, fit.tweightmat).spp, fit.spp)


def test_the_estimator_pairs_its_start_and_weights_by_label(delta):
    model = PowerStressMDS(metric="precomputed", solver="lbfgs")
    weights = Dist(1 + np.arange(66) % 5, NAMES).to_frame()
    in_order = model.fit_transform(delta.to_frame(), init=POINTS.values, weights=weights.values)
    shuffled = {"init": POINTS[::-1], "weights": weights.iloc[::-1, ::-1]}
    assert_array_equal(model.fit_transform(delta.to_frame(), **shuffled), in_order)


def test_the_dual_sphere_fits_huge_dissimilarities():
    angles = np.linspace(0, 5, 9)
    ring = stats.dist(np.c_[np.cos(angles), np.sin(angles)] * 1e12)
    assert smacof.smacofSphere(ring).stress == pytest.approx(
        smacof.smacofSphere(ring / 1e12).stress, abs=0.01
    )


def test_a_biplot_counts_the_degrees_of_freedom_of_the_complete_rows():
    x = np.random.default_rng(1).normal(size=(8, 3))
    fit = smacof.mds(stats.dist(x))
    x[0, 0] = np.nan
    with pytest.warns(ProxikitWarning, match="left out"):
        biplot = smacof.biplotmds(fit, x)
    assert (biplot.rank, biplot.df_residual) == (2, 5)
