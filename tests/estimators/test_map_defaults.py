"""What the estimators of maps do when they are given nothing but the data."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist, pdist
from sklearn.datasets import make_blobs
from sklearn.manifold import smacof

from proxikit import Dist, ProxikitError
from proxikit.estimators import STOPS, PowerStressMDS

PLANE = np.random.default_rng(0).normal(size=(30, 2)) * 500
BLOBS = make_blobs(30, 5, centers=4, cluster_std=2, random_state=0)[0]


def test_the_map_fits_at_least_as_well_as_that_of_scikit_learn():
    theirs = smacof(cdist(BLOBS, BLOBS), n_init=4, eps=1e-6, random_state=0)[0]
    ours = PowerStressMDS().fit_transform(BLOBS)
    assert np.sum((pdist(ours) - pdist(BLOBS)) ** 2) <= np.sum((pdist(theirs) - pdist(BLOBS)) ** 2)


def test_distances_with_gaps_are_reproduced_in_their_own_unit():
    gappy = Dist(np.where(np.arange(435) % 20, pdist(PLANE), np.nan))
    points = PowerStressMDS(metric="precomputed").fit_transform(gappy)
    assert_allclose(pdist(points), pdist(PLANE), rtol=1e-4)


@pytest.mark.parametrize("solver", ["auto", "majorization", "lbfgs", "stochastic"])
@pytest.mark.parametrize("power", [1, 2])
def test_every_solver_places_new_rows_in_the_unit_of_the_data(solver, power):
    train, new = PLANE[:22], PLANE[22:]
    model = PowerStressMDS(kappa=power, lam=power, solver=solver, tol=1e-4, random_state=0)
    if solver == "majorization":  # It needs a start that is right already.
        model.fit(train, init=train - train.mean(axis=0))
    else:
        model.fit(train)
    assert_allclose(cdist(model.transform(new), model.embedding_), cdist(new, train), atol=1)


def test_given_distances_to_the_training_objects_are_paired_by_label():
    names = [f"p{i}" for i in range(30)]
    square = pd.DataFrame(cdist(PLANE, PLANE), names, names)
    model = pickle.loads(
        pickle.dumps(PowerStressMDS(metric="precomputed").fit(square.iloc[:22, :22]))
    )
    new = square.iloc[22:, 21::-1].copy()
    new.iloc[0, :3] = np.nan
    assert_allclose(cdist(model.transform(new), model.embedding_), square.iloc[22:, :22], atol=1)


def test_training_rows_are_placed_on_their_points():
    model = PowerStressMDS().fit(BLOBS)
    assert_allclose(model.transform(BLOBS), model.embedding_, atol=1e-9)


@pytest.mark.parametrize(
    "loss", ["powermds", "rpowerstress", "bcmds", "lmds", "isomap_k", "smdda_eps", "diffmap"]
)
@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
def test_stops_searches_each_parameter_by_itself(loss):
    model = STOPS(loss=loss, max_iter=4, max_inner_iter=20, random_state=1).fit(BLOBS)
    tried = model.evaluations_.loc[:, :"stoploss"].iloc[:, :-1]
    assert np.linalg.matrix_rank(tried - tried.mean(), tol=1e-9) == tried.shape[1]
    assert model.evaluations_["error"].iloc[0] == ""


def test_stops_refuses_bounds_for_only_some_parameters():
    with pytest.raises(ProxikitError, match="lower has 2 entries, but the loss 'bcmds' takes 3"):
        STOPS(loss="bcmds", lower=[0.5, 0.5]).fit(BLOBS)
