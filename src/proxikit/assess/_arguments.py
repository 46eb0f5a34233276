"""Read the data, and the arguments that describe a clustering method."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from proxikit._algorithms.assessment.spreads import robust_spreads, standard_deviations
from proxikit._arguments.options import require_callable_with
from proxikit._base.checks import flag, number, numbers, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ArgumentNames, ProxikitError, suggestion
from proxikit._base.inputs import Numbers, TableLike
from proxikit._data.containers import native
from proxikit._data.dist_checks import check_dist, refuse_condensed, refuse_distances
from proxikit._data.measured import default_metric, read_for_metric
from proxikit._data.metrics import METRICS
from proxikit._data.table import Table
from proxikit._models.assessment.methods import ALGORITHMS, TABLE_METRICS, ClusteringMethod
from proxikit._models.assessment.metrics import Dissimilarity
from proxikit._models.cosa.model import CosaModel

#: The name of an algorithm, or a function of the data and the number of clusters.
Algorithm: TypeAlias = str | Callable[[Any, int], Any]

_COSA_NAMES = ArgumentNames(
    target="targ", second_target="targ2", quantiles="qntls", neighbours="knear", combine="wtcomb",
    relax="relax", tol="conv", max_inner_iter="niter", max_iter="noit", power="pwr",
)  # fmt: skip
_STANDARDISE = {name: entry.standardise for name, entry in METRICS.items()}
_STANDARDISE |= {"cosa": "never", "sparse": "by default"}


def read_data(x: TableLike | Dist, metric: str | None) -> Table | Dist:
    if isinstance(x := native(x), Dist):
        return check_dist(x, "x")
    table = read_table_for(x, metric)
    if metric is None:
        remedies = "pass stats.as_dist(x)", 'set metric="euclidean"'
        refuse_condensed(x, "x", *remedies)
        refuse_distances(table, "x", *remedies)
    return table


def read_table_for(x: TableLike, metric: str | None) -> Table:
    name = None if metric is None else option(metric, "metric", _STANDARDISE)
    return read_for_metric(x, "x", name)


def read_dissimilarities(
    data: Table | Dist,
    attrs: Mapping[Any, Any],
    metric: str | None,
    stand: bool | None,
    lambda_: Numbers | None,
    wbound: Numbers | None,
    options: Mapping[str, Any] | None,
    *,
    several: bool = False,
) -> list[Dissimilarity]:
    """Return the dissimilarity, or if `several` one for each value of its setting.

    Without `stand`, a metric in the columns' own units gets them divided by robust spreads.
    """
    stand = None if stand is None else flag(stand, "stand")
    if isinstance(data, Dist):
        if metric is not None or stand:
            raise ProxikitError("metric and stand apply to a table, but x holds distances.")
    elif metric is None:
        metric = default_metric(data)
    else:
        metric = option(metric, "metric", _STANDARDISE)
    for name, value, owner in (
        ("lambda", lambda_, "cosa"),
        ("options", options, "cosa"),
        ("wbound", wbound, "sparse"),
    ):
        if value is not None and metric != owner:
            raise ProxikitError(f"{name} belongs to metric={owner!r}. Set that, or leave it out.")
    standardise = "never" if metric is None else _STANDARDISE[metric]
    if stand and standardise == "never":
        raise ProxikitError(
            f"metric={metric!r} scales the columns itself, or needs them as they are. "
            "Leave stand out."
        )
    spreads = standard_deviations if stand else None
    if stand is None and standardise == "by default":
        spreads = robust_spreads
    if metric == "cosa":
        values = _setting(lambda_, "lambda", (0.2, 0.5, 2.0) if several else (0.2,), 0, several)
        return [Dissimilarity(metric, None, _cosa_model(value, options), attrs) for value in values]
    if metric == "sparse" and isinstance(data, Table):
        root = math.sqrt(data.values.shape[1])
        usual = [max(share * root, 1.1) for share in ((0.25, 0.5, 0.75) if several else (0.5,))]
        values = _setting(wbound, "wbound", usual, 1, several)
        return [Dissimilarity(metric, spreads, bound=value) for value in values]
    return [Dissimilarity(metric, spreads)]


def read_method(
    algorithm: Algorithm, dissimilarity: Dissimilarity, metric_given: bool
) -> ClusteringMethod:
    if callable(algorithm):
        require_callable_with(algorithm, "algorithm", 2, {}, "the data and a number of clusters")
        return ClusteringMethod(algorithm, dissimilarity, pass_table=not metric_given)
    name = option(algorithm, "algorithm", ALGORITHMS)
    if dissimilarity.metric not in (allowed := TABLE_METRICS.get(name, [dissimilarity.metric])):
        raise ProxikitError(
            f"algorithm={name!r} needs a table of numbers, with metric "
            f"{' or '.join(map(repr, allowed))}. For other data use 'pam' or a linkage."
        )
    return ClusteringMethod(name, dissimilarity)


def _setting(value: Any, name: str, default: Any, above: float, several: bool) -> list[float]:
    values = sorted(set(default if value is None else numbers(value, name).tolist()))
    if not values or (len(values) > 1 and not several):
        raise ProxikitError(f"{name} must be {'one or more numbers' if several else 'one number'}.")
    return [number(each, name, above=above) for each in values]


def _cosa_model(penalty: float, options: Mapping[str, Any] | None) -> CosaModel:
    settings = {written: setting for setting, written in _COSA_NAMES.items()}
    if not isinstance(options := {} if options is None else options, Mapping):
        raise ProxikitError("options must map arguments of rcosa.cosa2 to their values.")
    for name in options:
        if name not in settings:
            raise ProxikitError(f"options cannot have {name!r}. {suggestion(name, settings)}")
    given = {settings[name]: value for name, value in options.items()}
    return CosaModel(penalty=penalty, names=ArgumentNames(_COSA_NAMES, penalty="lambda"), **given)
