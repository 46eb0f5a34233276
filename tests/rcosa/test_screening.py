"""Estimates in single precision choose the neighbours that exact distances would."""

import numpy as np
import pytest

from proxikit import rcosa
from proxikit._algorithms.cosa import distances, estimates

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")


def tables():
    generator = np.random.default_rng(1)
    noise = generator.normal(size=(81, 230))
    shared_outliers = noise[:, :90].copy()
    shared_outliers[:12, :2] = generator.uniform(15, 45, size=(12, 2))
    return {
        "noise": (noise, {}),
        "few neighbours": (noise, {"knear": 2}),
        "inner iterations": (noise, {"niter": 3}),
        "small penalty": (noise, {"lambda_": 0.02, "relax": 1}),
        "tiny units": (1e-60 * noise, {"stand": 0, "lambda_": 2e-61}),
        "constant columns": (np.column_stack([noise[:, :50], np.ones((81, 200))]), {}),
        "long tails": (generator.standard_t(3, size=(90, 50)).clip(-40, 40), {}),
        "shared outliers": (shared_outliers, {}),
        "crowded": (noise[:9, :45].repeat(9, axis=0) + 1e-3 * noise[:, 50:95], {"knear": 12}),
        "near duplicates": (np.tile(noise[:20, :45], (4, 1)) + 1e-7 * noise[:80, 45:90], {}),
        "rounded": (noise[:, :60].round(), {}),
    }


@pytest.mark.parametrize("name", tables())
def test_screening_changes_no_digit(monkeypatch, name):
    table, options = tables()[name]
    compute_near, checked_steps = distances.PairDistances.compute_near, []

    def checked(self, eta, *args):
        compute_near(self, eta, *args)
        if (found := self.estimates) is None:
            return
        exact = distances.PairDistances(self.attributes, self.weights, eta, per_attribute=True)
        exact.take_weights(np.arange(len(table)))
        exact.compute(eta)
        assert (self.values <= exact.values).all()
        pairs = zip(*np.triu_indices(len(table), 1), self.values, exact.values, strict=True)
        for i, j, estimate, distance in list(pairs)[len(checked_steps) :: 20]:
            if estimates.is_tight(found, i, j, estimate):
                assert distance <= estimate + estimates.greatest_error(found, estimate)
            assert estimates.exact_distance(found, i, j) == pytest.approx(distance, abs=1e-12 * eta)
        checked_steps.append(eta)

    monkeypatch.setattr(distances.PairDistances, "compute_near", checked)
    screened = rcosa.cosa2(table, noit=15, **options)
    assert checked_steps
    plain = rcosa.cosa2(table, noit=15, msd=True, **options)  # It needs every distance.
    np.testing.assert_array_equal(screened.W, plain.W)
    np.testing.assert_array_equal(screened.D.values, plain.D.values)


def test_ties_are_settled_on_exact_distances():
    table = np.random.default_rng(1).integers(3, size=(70, 48)).repeat(2, axis=0).astype(float)
    np.testing.assert_array_equal(
        rcosa.cosa2(table, noit=15).W, rcosa.cosa2(table, noit=15, msd=True).W
    )
