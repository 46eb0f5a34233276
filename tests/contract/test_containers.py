"""Every function and estimator gives pandas' answer for data in any other container."""

import inspect
import typing
import warnings
from collections.abc import Mapping
from decimal import Decimal

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import skbio
import xarray as xr
from scipy import sparse
from scipy.spatial.distance import pdist

from proxikit import (
    Dist,
    ProxikitError,
    ProxikitWarning,
    assess,
    cluster,
    estimators,
    kmed,
    large,
    rcosa,
    smacof,
    stats,
)
from proxikit.estimators import KMedoids

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")


def same(x):
    return x


def without_rows(x):
    return x.reset_index(drop=True)


def is_of_floats(x):
    return np.asarray(x).dtype == float


def has_text_labels(x):
    return all(isinstance(label, str) for axis in x.axes for label in axis)


def arrow_backed(x):
    return x.convert_dtypes(dtype_backend="pyarrow", convert_integer=not is_of_floats(x))


def as_xarray(x):
    coords = {f"axis {at}": axis for at, axis in enumerate(x.axes)}
    labelled = {key: axis for key, axis in coords.items() if not isinstance(axis, pd.RangeIndex)}
    name = x.name if x.ndim == 1 else None
    return xr.DataArray(x.to_numpy(), dims=list(coords), coords=labelled, name=name)


def as_arrow(x):
    return pa.Table.from_pandas(x) if x.ndim == 2 else pa.chunked_array([pa.array(x)])


# By name: which frames and Series it can hold, how, and pandas with no more labels than it has.
CONTAINERS = {
    "Arrow-backed": (lambda x: True, arrow_backed, same),
    "Decimal": (is_of_floats, lambda x: x.map(Decimal), same),
    "xarray": (lambda x: True, as_xarray, same),
    "AnnData": (lambda x: x.ndim == 2 and has_text_labels(x), anndata.AnnData, same),
    "Arrow": (
        lambda x: x.ndim == 1 or has_text_labels(x),
        as_arrow,
        lambda x: x if x.ndim == 2 else without_rows(x).rename(None),
    ),
    "polars": (lambda x: x.ndim == 1 or has_text_labels(x), pl.from_pandas, without_rows),
    "sparse": (lambda x: x.ndim == 2 and is_of_floats(x), sparse.csr_array, pd.DataFrame.to_numpy),
}


def converted(value, holds, convert):
    """Convert each table or vector of an argument that the container can hold."""
    if isinstance(value, list | tuple):
        return type(value)(converted(each, holds, convert) for each in value)
    if isinstance(value, Mapping):
        return {key: converted(each, holds, convert) for key, each in value.items()}
    if isinstance(value, np.ndarray) and value.ndim in (1, 2):
        value = pd.Series(value) if value.ndim == 1 else pd.DataFrame(value)
    return convert(value) if isinstance(value, pd.DataFrame | pd.Series) and holds(value) else value


def assert_any_container_will_do(answer_with, arguments, containers=CONTAINERS):
    def answer_in(holds, convert):
        return answer_with(**{key: converted(x, holds, convert) for key, x in arguments.items()})

    in_pandas = answer_in(lambda x: False, same)
    for name, (holds, convert, equal) in containers.items():
        expected = in_pandas if equal is same else answer_in(holds, equal)
        np.testing.assert_equal(answer_in(holds, convert), expected, err_msg=name)


def test_every_function_takes_every_container(call):
    assert_any_container_will_do(call.answer, call.arguments)


def test_second_inputs_keep_their_labels_in_any_container(labelled_call):
    call, name, axis = labelled_call
    value = call.arguments[name]
    if isinstance(value, Dist):
        value = value.to_frame()
    if isinstance(value, pd.DataFrame | pd.Series):  # In another order, so that labels matter.
        both = value.ndim == 2 and value.index.equals(value.columns)
        value = value.iloc[::-1, ::-1] if both else value.take(range(value.shape[axis])[::-1], axis)
    labelled = {key: CONTAINERS[key] for key in ("xarray", "AnnData")}
    assert_any_container_will_do(call.outcome, {name: value}, labelled)


def allows(hint, kind):
    return (typing.get_origin(hint) or hint) is kind or (
        typing.get_origin(hint) is not typing.get_origin(list[int])
        and any(allows(each, kind) for each in typing.get_args(hint))
    )


def as_distances(value):
    """Return an argument that holds distances as a `Dist`, and anything else as None."""
    if isinstance(value, pd.DataFrame) and value.index.equals(value.columns):
        is_hollow = not np.diag(value).any() and value.equals(value.T)
        return stats.as_dist(value) if is_hollow else None
    return Dist(value.values, value.labels) if isinstance(value, Dist) else None


def test_distances_may_come_from_scikit_bio_or_scipy(call):
    parameters = inspect.signature(call.function).parameters
    for name, value in call.arguments.items():
        if (d := as_distances(value)) is None or name not in parameters:
            continue
        matrix = skbio.DistanceMatrix(np.asarray(d), d.labels)
        with warnings.catch_warnings():
            warnings.filterwarnings("error", ".* where a table is expected")
            np.testing.assert_equal(call.answer(**{name: matrix}), call.answer(**{name: d}))
        hint = parameters[name].annotation
        if allows(hint, Dist) and not allows(hint, pd.Series):  # It takes no table.
            expected = call.answer(**{name: Dist(d.values)})
            np.testing.assert_equal(call.answer(**{name: d.values}), expected)


POINTS = pd.DataFrame(
    np.random.default_rng(1).normal(size=(12, 3)) + np.repeat([[0], [4]], 6, axis=0),
    index=list("abcdefghijkl"),
    columns=list("xyz"),
)
QUICK = {"n_clusters": 2, "max_iter": 3, "max_inner_iter": 3, "n_init": 1, "random_state": 1}


def fitted_answer(estimator, X):
    estimator.set_params(**{key: QUICK[key] for key in QUICK if key in estimator.get_params()})
    estimator.fit(X)
    learnt = {key: value for key, value in vars(estimator).items() if key.endswith("_")}
    methods = [name for name in ("predict", "transform") if hasattr(estimator, name)]
    return [
        {key: np.asarray(value) for key, value in learnt.items()},
        *(getattr(estimator, name)(X) for name in methods),
    ]


@pytest.mark.parametrize("name", estimators.__all__)
def test_every_estimator_takes_every_container(name):
    make = getattr(estimators, name)
    assert_any_container_will_do(lambda X: fitted_answer(make(), X), {"X": POINTS})
    if "metric" in make().get_params():
        d = stats.dist(POINTS)
        precomputed = lambda X: fitted_answer(make(metric="precomputed"), X)  # noqa: E731
        assert_any_container_will_do(precomputed, {"X": d.to_frame()})
        for other in (skbio.DistanceMatrix(np.asarray(d), d.labels), d.values):
            np.testing.assert_equal(precomputed(other), precomputed(d))


SIZES = ["small", "medium", "large", "huge"]
MIXED = pd.DataFrame(
    {
        "weight": [1.5, 2.25, np.nan, 4, 8.5, 9, 7.25, 3, 6, 0.5, 2, 5],
        "town": ["Chur", "Bern", None, "Zug", "Bern", "Chur"] * 2,
        "member": pd.array([True, False, True, None, True, False] * 2, dtype="boolean"),
        "size": pd.Categorical.from_codes([3, 0, 1, 1, 0, 3, 3, -1, 0, 1, 0, 3], SIZES, True),
    }
)
IN_POLARS = pl.from_pandas(MIXED).cast({"size": pl.Enum(SIZES), "town": pl.Categorical})
MIXED_CONTAINERS = {
    "polars": IN_POLARS,
    "lazy polars": IN_POLARS.lazy(),
    "Arrow": pa.Table.from_pandas(MIXED).replace_schema_metadata(),
    "Arrow-backed": pa.Table.from_pandas(MIXED).to_pandas(types_mapper=pd.ArrowDtype),
    "Decimal": MIXED.assign(weight=MIXED["weight"].map(Decimal, na_action="ignore")),
    "objects": MIXED.astype(dict.fromkeys(["weight", "town", "member"], object)),
    "xarray": xr.Dataset({name: ("row", MIXED[name].array) for name in ["town", "size"]}),
}
HALVES = np.repeat([1, 2], 6)
ON_MIXED = {
    "daisy": lambda x: cluster.daisy(x, allow_missing=True).values,
    "distmix": lambda x: np.nan_to_num(kmed.distmix(stats.na_omit(x))),
    "cosa2": lambda x: rcosa.cosa2(x).D.values,
    "profile": lambda x: assess.profile(x, HALVES).table.to_csv(columns=["category", "effect"]),
    "predict": lambda x: assess.predict(x, x, HALVES),
    "large": lambda x: large.kmedoids(x, 2).predict(x),
    "KMedoids": lambda x: (
        KMedoids(2, metric="gower", algorithm="sampled", random_state=1).fit(x).transform(x)
    ),
}


@pytest.mark.parametrize("method", ON_MIXED)
@pytest.mark.parametrize("container", MIXED_CONTAINERS)
def test_columns_keep_their_types_and_the_order_of_their_levels(container, method):
    answers = []
    for x in (
        MIXED_CONTAINERS[container],
        MIXED[["town", "size"]] if container == "xarray" else MIXED,
    ):
        stats.set_seed(1)
        answers.append(ON_MIXED[method](x))
    np.testing.assert_equal(*answers)


def test_new_rows_in_polars_meet_the_columns_by_name():
    x = POINTS.assign(x=-POINTS["x"])
    fit, turned = large.kmedoids(pl.from_pandas(x), 2), pl.from_pandas(x.iloc[:, ::-1])
    assert large.predict(fit, turned).tolist() == HALVES.tolist()
    scores = stats.prcomp(pl.from_pandas(x))
    np.testing.assert_allclose(scores.predict(turned), scores.x)


def test_the_automatic_names_of_other_libraries_are_no_labels():
    square = np.asarray(stats.dist(POINTS))
    for d in (skbio.DistanceMatrix(square), anndata.AnnData(square), xr.DataArray(square)):
        assert stats.as_dist(d).labels is None


@pytest.mark.parametrize("axis", [0, 2])
def test_a_stack_in_xarray_keeps_its_subjects_and_objects(axis):
    matrices = {name: stats.dist(POINTS.drop(columns=name)).to_frame() for name in POINTS}
    stack = xr.concat(map(as_xarray, matrices.values()), pd.Index(list(matrices), name="subject"))
    stack = stack.transpose(..., "subject") if axis else stack
    found, expected = (smacof.indscal(each, itmax=5) for each in (stack, matrices))
    pd.testing.assert_frame_equal(found.gspace, expected.gspace)
    assert list(found.sps.index) == list(matrices)


def test_numbers_in_an_array_of_texts_are_refused():
    cells = np.array([[1.5, "a"], [2.5, "b"], [9, "a"], [np.nan, "b"]])
    for method in (cluster.daisy, kmed.distmix, rcosa.cosa2, KMedoids(2, metric="gower").fit):
        with pytest.raises(ProxikitError, match=r"Column 1 of .* holds numbers as text"):
            method(cells)
    assert kmed.matching(cells[:2], cells[:2])[0, 1] == 1


@pytest.mark.parametrize("method", [lambda x: cluster.pam(x, 2), cluster.agnes, assess.consensus])
def test_where_a_table_would_do_too_a_condensed_vector_is_questioned(method):
    with pytest.raises(ProxikitError, match="distances of 12 objects"):
        method(pdist(POINTS))


def test_diss_settles_what_a_vector_is():
    assert cluster.pam(pdist(POINTS), 2, diss=True).clustering.tolist() == HALVES.tolist()
    assert len(cluster.pam(pdist(POINTS), 2, diss=False).clustering) == 66


def test_a_sparse_graph_of_neighbours_is_not_taken_for_all_distances():
    square = np.asarray(stats.dist(POINTS))
    with pytest.raises(ProxikitError, match="graph of neighbours"):
        stats.hclust(sparse.csr_array(np.where(square < 3, square, 0)))
    twins = stats.dist(POINTS.to_numpy()[[0, 0, 1, 2, 1]])
    assert stats.hclust(sparse.csr_array(np.asarray(twins))).height[:2].tolist() == [0, 0]


@pytest.mark.parametrize("method", [stats.dist, stats.prcomp, lambda d: stats.kmeans(d, 2)])
def test_distances_in_place_of_a_table_are_pointed_out(method):
    with pytest.warns(ProxikitWarning, match="holds distances, where a table is expected"):
        method(stats.dist(POINTS))
