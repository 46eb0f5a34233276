"""COSA's fits say why they stopped."""

import numpy as np
import pandas as pd

from proxikit import rcosa, stats

X = pd.DataFrame(np.random.default_rng(1).normal(size=(30, 6)), [f"o{i}" for i in range(30)])


def test_fits_say_whether_they_converged():
    assert rcosa.cosa2(X, noit=2).converged is False
    assert rcosa.cosa2(X, conv=0.5).converged is True
    short, whole = (rcosa.smacof(stats.dist(X), n, PLOT=False, VERBOSE=False) for n in (1, 5000))
    assert (short.converged, whole.converged) == (False, True)
