"""scikit-learn's own checks."""

from contextlib import nullcontext

import pytest
from sklearn.utils.estimator_checks import parametrize_with_checks

from proxikit.estimators import COPS, COSA, STOPS, KMedoids, PowerStressMDS, ProjectionPursuitKMeans

# The checks' small random tables draw the methods' own warnings, rightly.
pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")

ESTIMATORS = [
    COSA(max_iter=10),
    KMedoids(3),
    KMedoids(3, metric="gower", algorithm="skm", n_init=3),
    KMedoids(3, metric="precomputed", algorithm="inckmed"),
    KMedoids(3, metric="mrw", algorithm="rankkmed"),
    KMedoids(3, algorithm="fasterpam"),
    KMedoids(3, algorithm="sampled", n_init=2),
    PowerStressMDS(max_iter=20),
    PowerStressMDS(solver="stochastic"),
    PowerStressMDS(metric="precomputed", solver="lbfgs", max_iter=20),
    COPS(max_iter=40),
    STOPS(max_iter=2, max_inner_iter=10),
    ProjectionPursuitKMeans(n_init=1, patience=2, final_step=0.1),
]

# With the default metrics nothing is exempt. These three checks hand another metric input that it
# must refuse, so the refusal is what is tested. The other test files cover them with fair input.
UNFAIR = {
    # It passes a table of points where a matrix of distances is due.
    ("KMedoids", "precomputed", "check_clustering"): "Negative values",
    # It blanks cells at random, which leaves two rows with no column in common, ...
    ("KMedoids", "gower", "check_estimators_pickle"): "distance is missing",
    # ... or a distance whose mirror image is missing.
    ("PowerStressMDS", "precomputed", "check_estimators_pickle"): "not symmetric",
}


@parametrize_with_checks(ESTIMATORS)
def test_scikit_learns_checks(estimator, check, monkeypatch):
    monkeypatch.setenv("SCIPY_ARRAY_API", "1")  # Or else one check skips itself.
    key = type(estimator).__name__, getattr(estimator, "metric", None), check.func.__name__
    with pytest.raises(ValueError, match=UNFAIR[key]) if key in UNFAIR else nullcontext():
        check(estimator)
