"""`uniscale`, `symdecomp`, `driftVectors` and `fitCircle`."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from proxikit import Dist, ProxikitError, smacof


def test_uniscale_agrees_with_a_regression_for_every_order(delta, weights, monkeypatch, capsys):
    monkeypatch.setattr("proxikit._algorithms.scaling.unidimensional._ORDERS_PER_CALL", 25)
    d, w = delta.take(np.arange(5)), weights.values[:10]
    first, second = np.triu_indices(5, 1)
    targets = d.values * np.sqrt(10 * w / (w @ d.values**2))
    losses, minima = [], 0
    for ranks in map(np.array, permutations(range(5))):
        signs = np.sqrt(w) * np.sign(ranks[first] - ranks[second])
        design = signs[:, None] * (np.eye(5)[first] - np.eye(5)[second])
        points = np.linalg.lstsq(design, targets)[0]
        losses.append(np.mean((targets - design @ points) ** 2))
        minima += (points.argsort().argsort() == ranks).all()
    fit = smacof.uniscale(d, Dist(w))
    assert (fit.stress**2, fit.npermscale) == (pytest.approx(min(losses)), minima)
    assert capsys.readouterr().out.endswith("120 of 120 orders\n")
    assert np.mean(w * fit.residuals().to_numpy()[first, second] ** 2) == pytest.approx(min(losses))
    assert fit.summary().index.tolist() == fit.conf.sort_values().index.tolist()
    np.testing.assert_allclose(fit.plot().collections[0].get_offsets()[:, 0], fit.conf)


def test_uniscale_takes_duplicates_and_gaps_but_not_crowds():
    fit = smacof.uniscale(Dist([0, 1, np.nan, 1, 3, 2]), verbose=False)
    assert fit.stress < 1e-12
    assert fit.confdist.values[2] == pytest.approx(3 * fit.confdist.values[1])
    with pytest.raises(ProxikitError, match="14 objects are too many"):
        smacof.uniscale(Dist(np.ones(91)))


def test_symdecomp_pairs_columns_with_rows_by_label():
    flows = pd.DataFrame([[5, 7], [9, 1]], ["a", "b"], ["b", "a"])
    parts = smacof.symdecomp(flows)
    assert parts.M.to_numpy().tolist() == [[7, 3], [3, 9]]
    assert parts.N.loc["a", "b"] == 2


def test_drift_vectors_point_downstream():
    points = np.array([[0, 0], [4, 0], [0, 3], [4, 3], [2, 1.0]])
    towards = points - points[:, None]
    trips = np.linalg.norm(towards, axis=2) - 0.1 * towards[:, :, 1]  # Going up is easier.
    fit, reverse = (smacof.driftVectors(each, init=points) for each in (trips, trips.T))
    arrows = fit.driftcoor - fit.fitsym.conf
    assert (arrows[:, 1] > np.abs(arrows[:, 0])).all()
    np.testing.assert_allclose(reverse.summary()[["drift1", "drift2"]], -arrows, atol=1e-12)
    tips = [text.xy for text in fit.plot(adjust=2, label_conf=False).texts]
    np.testing.assert_allclose(tips, fit.fitsym.conf + 2 * arrows)
    trips[0, 3] = np.nan
    assert np.isfinite(smacof.driftVectors(trips).driftcoor).all()


def test_a_circle_through_an_arc_has_its_true_radius():
    angles = np.linspace(-1, 1, 5)
    x, y = 7 + 2 * np.cos(angles), 2 * np.sin(angles) - 1
    circle = smacof.fitCircle(x, y)
    assert (circle.cx, circle.cy, circle.radius) == pytest.approx((7, -1, 2))
    assert circle.pratt_radius == circle.radius
    with pytest.raises(ProxikitError, match="straight line"):
        smacof.fitCircle(x, 2 * x)
