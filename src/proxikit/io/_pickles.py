"""Open the pickles of every release. Only this file knows how earlier ones laid out objects."""

import math
import pickle
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from io import BytesIO
from os import PathLike
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from proxikit._algorithms.mixed_distances import MIXED_RECIPES, Metric, MetricTerms
from proxikit._base.dist import SquareDist
from proxikit._base.errors import ProxikitError
from proxikit._base.modules import PUBLIC_MODULES
from proxikit._data.gower import ColumnTypes, GowerMeasure
from proxikit._data.measure import Measure
from proxikit._data.measured import FittedMetric
from proxikit._data.metrics import SumMeasure
from proxikit._data.recipes import RecipeMeasure
from proxikit._data.schema import Schema
from proxikit._data.table import Categories, Table
from proxikit.io._reading import as_path
from proxikit.io._unpack import file_bytes

_State: TypeAlias = dict[str, Any]


def load_pickle(path: str | PathLike[str]) -> Any:
    """Load results and estimators that this or any earlier version of proxikit pickled.

    **Loading a pickle runs code.** Open only files from someone whom you trust.

    Parameters
    ----------
    path : str or path
        A file from `pickle.dump` or `joblib.dump`, which may be compressed.

    Returns
    -------
    object
        What was stored, with our objects as instances of today's classes, also inside lists or
        pipelines. An estimator keeps the distance that it was fitted with. A field that its
        version did not record, such as `converged`, may be None.

    Examples
    --------
    >>> import pathlib, pickle, tempfile
    >>> from proxikit import io, stats
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "tree.pickle")
    ...     _ = path.write_bytes(pickle.dumps(stats.hclust(stats.dist([[1], [2], [9]]))))
    ...     io.load_pickle(path).height.tolist()
    [1.0, 8.0]
    """
    data, _ = file_bytes(as_path(path))
    try:
        unpickler = _unpickler(data)
        loaded = unpickler.load()
    except Exception as error:  # Unpickling a damaged file can raise anything.
        raise ProxikitError(
            f"{path} cannot be loaded ({type(error).__name__}: {error}). It is damaged, is no "
            "pickle, or needs a package or a newer version that is not installed."
        ) from error
    for value in unpickler.memo.copy().values():  # Every object of the file, however deep.
        for cls in type(value).__mro__:
            if cls.__module__.startswith("proxikit."):
                _upgrade(value, cls.__name__)
    return loaded


def _unpickler(data: bytes) -> Any:
    data = zlib.decompress(data) if data.startswith(b"x") else data  # As joblib compresses.
    if b"joblib.numpy_pickle" in data:
        from joblib.numpy_pickle import NumpyUnpickler

        return type("Unpickler", (_Finder, NumpyUnpickler), {})("", BytesIO(data), None)
    return type("Unpickler", (_Finder, pickle.Unpickler), {})(BytesIO(data))


class _Finder:
    """Makes an unpickler find our classes by their names, which are unique, wherever they are."""

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] != "proxikit":
            found = super().find_class(module, name)  # type: ignore[misc]
            return _attribute if found is getattr else found
        if name in _FORMER_CLASSES:
            return _FORMER_CLASSES[name]
        # Functions may share a name, so their own package comes before the others.
        for home in (module, module.partition("._")[0]):
            with suppress(ImportError, AttributeError):
                return super().find_class(home, name)  # type: ignore[misc]
        for public in PUBLIC_MODULES:
            import_module(f"proxikit.{public}")
        for home, imported in sys.modules.copy().items():
            found = vars(imported).get(name) if home.startswith("proxikit.") else None
            if getattr(found, "__module__", None) == home:  # A type alias may share the name.
                return found
        raise pickle.UnpicklingError(f"proxikit has no {name}")


def _attribute(owner: Any, name: str) -> Any:
    """Stand in for `getattr`, by which 0.1 named a method of `Dist` that is gone."""
    return SquareDist if name == "_of_square" else getattr(owner, name)


def _upgrade(value: Any, name: str) -> None:
    """Give an object the attributes that its class, or its base of this name, has today."""
    for old, new in _RENAMED.get(name, {}).items():
        if old in vars(value):
            entry = vars(value).pop(old)
            vars(value).update({new: entry} if new else {})
    for key, default in _ADDED.get(name, {}).items():
        vars(value).setdefault(key, default)
    if name in _CONVERTERS:
        _CONVERTERS[name](vars(value))


class _NumericTable:
    def __new__(cls, *parts: Any) -> Any:
        return Table(*parts)


class _NotStored:
    """Stands for the part of an estimator that would place new rows."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise ProxikitError(
            "This estimator was stored by an earlier version of proxikit, which kept too little "
            "to place new rows. Fit it again."
        )


def _k_medoids(state: _State) -> None:
    if "labels_" in state and "_medoid_values" not in state:
        old = state["_fitted_metric"]
        state["_fitted_metric"] = old and _by_coding(state, old.coding, RecipeMeasure(old.metric))
        state["_medoid_values"] = old and old.table
        state.setdefault("_training_labels", None)
        state.setdefault("converged_", None)


def _power_stress(state: _State) -> None:
    if "embedding_" not in state or "_fitted_metric" in state:
        return
    coding, fitted = state.pop("_coding", None), None
    if coding and "_landmark_map" in state:
        old = state["_landmark_map"].targets.measure
        if hasattr(old, "power"):  # A NumericMeasure.
            measure: Measure = SumMeasure(old.metric, old.power)
        elif hasattr(old, "scales"):  # kmed's Gower, of which only 1 / range was kept.
            ranges = np.divide(1, old.scales, out=np.zeros(len(old.scales)), where=old.scales > 0)
            ends = np.outer([0, 1], ranges)
            measure = RecipeMeasure(Metric.fit(ends, coding.kinds, MIXED_RECIPES["gower"]))
        else:  # The bound method `Metric.distances`.
            measure = RecipeMeasure(old.__self__)
        fitted = _by_coding(state, coding, measure)
        state["_landmark_map"] = _measured_by(state["_landmark_map"], measure)
    state["_fitted_metric"] = fitted
    lacking = {"stress_se_": 0.0, "_training_labels": None, "_landmark_map": _NotStored()}
    state.update(lacking | state)


def _by_coding(estimator: _State, coding: Any, measure: Measure) -> FittedMetric:
    listed = enumerate(coding.categories)
    categories = {at: Categories(tuple(levels)) for at, levels in listed if levels is not None}
    schema = Schema(None, len(coding.kinds), categories)
    return FittedMetric(estimator["metric"] or "euclidean", schema, measure)


def _measured_by(landmark_map: Any, measure: Measure) -> Any:
    return replace(landmark_map, targets=replace(landmark_map.targets, measure=measure.cross))


def _cosa_estimator(state: _State) -> None:
    if "labels_" in state and "_space" not in state:
        state.update(_space=_NotStored(), converged_=None)


def _cosa_space(state: _State) -> None:
    if "levels" in state:
        categories = {at: Categories(tuple(each)) for at, each in state.pop("levels").items()}
        unused = np.flatnonzero(np.isnan(state["scaled"][0]).all(axis=0)).tolist()
        state["schema"] = Schema(None, state["table"].shape[1], categories, tuple(unused))


def _cosa(state: _State) -> None:
    if state.get("converged") is None:
        state["converged"] = bool(state["iterations"]["oit"].max() < state["tunpar"]["noit"])


def _unfolding(state: _State) -> None:
    if "_tie_breakers" not in state:  # Ties went by disparity, and then by distance.
        keys = np.nan_to_num([state["confdist"], state["dhat"]])
        ranks = np.lexsort(keys.reshape(2, -1)).argsort().reshape(keys[0].shape)
        state["_tie_breakers"] = ranks if state["type"] == "ordinal" else None


def _sampled_fit(state: _State) -> None:
    if not (old := state.pop("_coding", None)):
        return
    if old.metric == "gower":
        categories, measure = _gower(old)
    else:
        categories, measure = {}, SumMeasure(old.metric, old.measure.power)
    schema = Schema(old.columns, len(old.codes), categories)
    state["_metric"] = FittedMetric(old.metric, schema, measure)
    if "_map" in state:
        state["_map"] = _measured_by(state["_map"], measure)


def _gower(old: Any) -> tuple[dict[int, Categories], Measure]:
    """Return what codes new rows as the stored ones are coded: each column from 0 to 1."""
    kinds, weights = old.measure.kinds, old.measure.weights
    categories, ranked, types = {}, {}, ["interval"] * len(kinds)
    origins, ranges = np.zeros(len(kinds)), np.ones(len(kinds))
    for at, code in enumerate(old.codes):
        if code.categories is not None:
            grid = _even_grid(sorted(code.categories.values()))
            levels = tuple(map({v: k for k, v in code.categories.items()}.get, grid))
            categories[at] = Categories(levels, "nominal" if code.nominal else "ordinal")
            ranges[at], types[at] = len(grid) - 1, categories[at].kind
        elif code.given is not None and len(code.given) > 2:
            ranked[at] = np.interp(_even_grid(code.coded), code.coded, code.given)
            ranges[at], types[at] = len(ranked[at]) - 1, "ordinal"
        elif code.given is not None:
            origins[at], ranges[at] = code.given[0], np.ptp(code.given) or np.inf
    logged = tuple(at for at, code in enumerate(old.codes) if code.log)
    columns = ColumnTypes(tuple(types), logged, ranked)
    return categories, GowerMeasure(columns, origins, ranges, kinds, weights)


def _even_grid(shares: Any) -> np.ndarray:
    """Return the equal steps from 0 to 1 on which these ranks lie. They may skip some."""
    gaps = [Fraction(gap).limit_denominator(10**7) for gap in np.unique(np.diff(shares))]
    steps = math.lcm(*(gap.denominator for gap in gaps))
    return np.arange(steps + 1) / steps


# A class that is gone loads as a bag of attributes, which the converter of its owner reads. So do,
# in effect, the former FittedMetric and GowerMeasure, whose names other classes have now.
_BAGS = ("Coding", "ColumnCode", "NumericMeasure", "RowCoding", "Ruler", "ScaledMeasure")
_FORMER_CLASSES = {
    **dict.fromkeys(_BAGS, SimpleNamespace),
    "NumericTable": _NumericTable,
    "_Terms": MetricTerms,
}
# By class, each former attribute's name today. None drops it.
_RENAMED: dict[str, dict[str, str | None]] = {
    "CircleFit": {"pratt_radius": "radius"},
    "ConstrainedFit": {"_stop_reason": None},
    "KMedoids": {"_ruler": "_fitted_metric"},
    "Kmedoids": {"_mended": "_repaired"},
    "ScalingFit": {"_broke_down": None},
}
# By class, the values of attributes that are newer than some pickles.
_ADDED: dict[str, _State] = {
    "Biplot": {"_colours": None},
    "CopsC": {"optim": None},
    "FittedScaling": {"carried_on": False, "_r_niter": 0},
    "Kmedoids": {"converged": None, "_steps": 0, "_overlooked": False},
    "Optics": {"predecessor": None},
    "Pam": {"_carried_on": False},
    "PowerStressMDS": {"random_state": None},
    "Run": {"findings": ()},
    "ScalingFit": {"_stalled": False},
    "Smacof": {"converged": None},
    "SparsifiedFit": {"_taus": ()},
}
# Each changes an object's attributes in place, and leaves today's alone.
_CONVERTERS: dict[str, Callable[[_State], None]] = {
    "COSA": _cosa_estimator,
    "Cosa": _cosa,
    "CosaSpace": _cosa_space,
    "KMedoids": _k_medoids,
    "PowerStressMDS": _power_stress,
    "SampledMap": _sampled_fit,
    "SampledMedoids": _sampled_fit,
    "UnfoldingFit": _unfolding,
}
