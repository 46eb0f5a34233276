"""The indices of structure.

Each function here checks an index's options, which users give by these names, and returns the
measure itself. A search does the first once, and then calls the measure on every map.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, permutations
from typing import Any, TypeAlias

import numpy as np

from proxikit._algorithms import trees
from proxikit._algorithms.linkage import linkage
from proxikit._algorithms.structure import ace, measures, mine
from proxikit._algorithms.structure.loess import loess
from proxikit._algorithms.structure.scagnostics import Scagnostics
from proxikit._arguments.options import linkage_name
from proxikit._base.checks import integer, number, option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.labels import Labels, place
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned_pairs
from proxikit._data.dist_checks import check_dist, check_square
from proxikit._data.distances import table_distances
from proxikit._data.table import Table
from proxikit._models.structure.cordillera import check_cordillera, is_symmetric

#: Takes a configuration of N points.
Measure: TypeAlias = Callable[[Table], float]
#: Takes the points, or their distances.
DistanceMeasure: TypeAlias = Callable[[Table | Dist], float]
Aggregate: TypeAlias = str | Callable[[Floats], float] | None
_AGGREGATES: dict[str, Callable[[Floats], Any]] = {
    "max": np.max,
    "min": np.min,
    "mean": np.mean,
    "median": np.median,
    "sum": np.sum,
}
_DISTANCES = ("euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski")


def clusteredness(
    voidarg: None = None,
    minpts: Any = 2,
    q: Any = 2,
    epsilon: Any = None,
    distmeth: Any = "euclidean",
    dmax: Any = None,
    digits: Any = 10,
    scale: Any = 0,
    rang: Any = None,
) -> DistanceMeasure:
    _require_void(voidarg)
    settings = check_cordillera(q, minpts, epsilon, distmeth, dmax, rang, digits, scale)
    # R takes the default radius from the Euclidean distances between the points as they are.
    own_radius = epsilon is None and (settings.scaling or settings.metric != "euclidean")

    def measure(conf: Table | Dist) -> float:
        if isinstance(conf, Dist):
            return settings.of_input(conf).normed
        used = settings
        if own_radius:
            used = replace(settings, radius=2 * _distances(conf).values.max())
        return used.of_input(conf.values).normed if is_symmetric(conf.values) else used.normed(conf)

    return measure


def regularity(
    voidarg: None = None,
    q: Any = 1,
    epsilon: Any = None,
    distmeth: Any = "euclidean",
    dmax: Any = None,
    digits: Any = 10,
    scale: Any = 0,
    rang: Any = None,
) -> DistanceMeasure:
    measure = clusteredness(voidarg, 2, q, epsilon, distmeth, dmax, digits, scale, rang)
    return lambda conf: 1 - measure(conf)


def hierarchy(voidarg: None = None, p: Any = 2, agglmethod: Any = "complete") -> DistanceMeasure:
    _require_void(voidarg)
    power, method = number(p, "p", above=0), linkage_name(agglmethod, "agglmethod")

    def measure(conf: Table | Dist) -> float:
        metric = "euclidean" if isinstance(conf, Dist) else "minkowski"
        distances = _distances(conf, metric, power, fewest=3).values
        heights = trees.cophenetic(linkage(distances, method))
        return measures.accounted_for(distances, heights, squared=power == 2)

    return measure


def inequality() -> DistanceMeasure:
    def measure(conf: Table | Dist) -> float:
        distances = _distances(conf, fewest=3).values
        return float(distances.std(ddof=1) / (distances.mean() or 1))

    return measure


def faithfulness(
    obsdiss: Any = None, k: Any = 3, method: Any = "euclidean", p: Any = 2
) -> Callable[[Table | Dist, Dist | None], float]:
    """Its measure also takes the fit's dissimilarities, for use where `obsdiss` is not given."""
    neighbours = integer(k, "k", at_least=1)
    metric = option("euclidean" if str(method) == "euclidian" else method, "method", _DISTANCES)
    power = number(p, "p", above=0 if metric == "minkowski" else None)
    if power != 2 and metric != "minkowski":
        raise ProxikitError('p is the power of a distance. Omit it, or set method="minkowski".')

    @cache
    def given(objects: Labels) -> Floats:
        return check_square(aligned_pairs(obsdiss, "obsdiss", objects), "obsdiss")[0]

    def measure(conf: Table | Dist, delta: Dist | None) -> float:
        mapped, labels = check_square(_distances(conf, metric, power), "confs")
        observed = check_square(delta, "obsdiss")[0] if obsdiss is None else given(labels)
        if len(observed) != (size := len(mapped)):
            raise ProxikitError(f"confs has {size} objects, but obsdiss has {len(observed)}.")
        count = integer(neighbours, "k", at_most=size - 1)
        near, in_map = measures.neighbourhoods(observed, mapped, count)
        return measures.share_kept(near, near & in_map)

    return measure


def shepardness(voidarg: None = None) -> Callable[[Any], float]:
    """Its measure takes a whole scaling fit."""
    _require_void(voidarg)
    return _shepardness


def _shepardness(fit: Any) -> float:
    used = (fit.tweightmat.values > 0) & ~np.isnan(fit.tdelta.values)
    observed, targets, fitted, weights = (
        d.values[used] for d in (fit.tdelta, fit.dhat, fit.confdist, fit.tweightmat)
    )
    if fit.type == "ordinal":
        powers = fit.parameters
        targets = targets ** powers.get("kappa", 2 * powers.get("r", 0.5))
    if len(np.unique(observed)) < 4 or not (np.ptp(targets) and np.ptp(fitted)):
        raise ProxikitError(
            "Shepardness needs at least 4 different dissimilarities, and distances that vary."
        )
    # A line's fitted values correlate as its predictor does, but for the sign of its slope.
    centre = 0 if fit.type == "ratio" else np.average(targets, weights=weights)
    sign = np.copysign(1, weights @ ((targets - centre) * fitted))
    return float(sign * np.corrcoef(loess(observed, fitted, weights), targets)[0, 1])


def linearity(aggr: Aggregate = None) -> Measure:
    combine = _combiner(aggr)
    return lambda conf: combine(measures.multiple_correlations(_varying_axes(conf)))


def dependence(aggr: Aggregate = None, index: Any = 1) -> Measure:
    combine, exponent = _combiner(aggr), number(index, "index", above=0, at_most=2)
    return lambda conf: combine(measures.distance_correlations(_axes(conf), exponent))


def manifoldness(aggr: Aggregate = None) -> Measure:
    combine = _combiner(aggr)

    def measure(conf: Table) -> float:
        axes = [ace.prepare_axis(values) for values in _varying_axes(conf, ace.FEWEST_POINTS).T]
        return combine([ace.maximal_correlation(x, y) for y, x in permutations(axes, 2)])

    return measure


def mine_index(
    statistic: Callable[[Floats], float] | None,
    aggr: Aggregate = None,
    alpha: Any = 1,
    C: Any = 15,
    var_thr: Any = 1e-5,
    zeta: Any = None,
) -> Measure:
    """Measure a statistic of MINE's characteristic matrix, or else its minimum cell number."""
    combine = _combiner("min" if aggr is None and statistic is None else aggr)
    if statistic is not None and zeta is not None:
        raise ProxikitError("zeta belongs to the complexity, and to no other index. Omit it.")
    shortfall = None if zeta is None else number(zeta, "zeta", at_least=0, at_most=1)
    summarise = statistic or (lambda scores: mine.cell_number(scores, shortfall))
    alpha, clump_factor = number(alpha, "alpha", above=0), number(C, "C", above=0)
    if 1 < alpha < 4:
        raise ProxikitError(f"alpha must be at most 1, or else at least 4, but is {alpha}.")
    least_variance = number(var_thr, "var_thr", at_least=0)

    def measure(conf: Table) -> float:
        axes, size = _axes(conf).T, len(conf.values)
        cells = max(size**alpha if alpha <= 1 else min(alpha, size), 4)
        with np.errstate(over="ignore"):
            flat, small = np.ptp(axes, axis=1) == 0, axes.var(axis=1, ddof=1) < least_variance
        if (doubtful := small & ~flat).any():
            raise ProxikitError(
                f"The variance of column {doubtful.argmax() + 1} of confs is below "
                f"var_thr={var_thr:g}. If it is more than rounding error, set var_thr=0."
            )

        def of_pair(i: int, j: int) -> float:
            return summarise(mine.characteristic_matrix(axes[i], axes[j], cells, clump_factor))

        pairs = combinations(range(len(axes)), 2)
        return combine([0.0 if flat[j] else of_pair(i, j) for i, j in pairs])

    return measure


def association(
    aggr: Aggregate = None, alpha: Any = 0.6, C: Any = 15, var_thr: Any = 1e-5, zeta: Any = None
) -> Measure:
    return mine_index(mine.information_coefficient, aggr, alpha, C, var_thr, zeta)


def scagnostic(statistic: Callable[[Scagnostics], float], aggr: Aggregate = None) -> Measure:
    combine = _combiner(aggr)

    def measure(conf: Table) -> float:
        varies = np.ptp(_axes(conf, 3), axis=0) > 0
        points = conf.values[:, varies] if varies.sum() > 1 else _varying_axes(conf)
        if not varies.all():
            constant = [place(conf.columns, int(at)) for at in np.flatnonzero(~varies)]
            warn(f"Constant columns of the configuration are left out: {listing(constant)}.")
        pairs = [[x, y] for y in range(points.shape[1]) for x in range(y)]
        return combine([statistic(Scagnostics(points[:, pair])) for pair in pairs])

    return measure


#: By the names of the structures. Their parameters are the options that users may give.
INDICES: dict[str, Callable[..., Callable[..., float]]] = {
    "cassociation": association,
    "cclumpiness": partial(scagnostic, Scagnostics.clumpy),
    "cclusteredness": clusteredness,
    "ccomplexity": partial(mine_index, None),
    "cconvexity": partial(scagnostic, Scagnostics.convex),
    "cdependence": dependence,
    "cfaithfulness": faithfulness,
    "cfunctionality": partial(mine_index, mine.edge_value),
    "chierarchy": hierarchy,
    "cinequality": inequality,
    "clinearity": linearity,
    "cmanifoldness": manifoldness,
    "cnonmonotonicity": partial(mine_index, mine.asymmetry),
    "coutlying": partial(scagnostic, Scagnostics.outlying),
    "cregularity": regularity,
    "cshepardness": shepardness,
    "cskinniness": partial(scagnostic, Scagnostics.skinny),
    "csparsity": partial(scagnostic, Scagnostics.sparse),
    "cstriatedness": partial(scagnostic, Scagnostics.striated),
    "cstringiness": partial(scagnostic, Scagnostics.stringy),
}


def _require_void(voidarg: Any) -> None:
    if voidarg is not None:
        raise ProxikitError("voidarg must be left out. Give the index's options by name.")


def _combiner(aggr: Aggregate) -> Callable[[Sequence[float] | Floats], float]:
    if not callable(aggr):
        aggr = _AGGREGATES[option("max" if aggr is None else aggr, "aggr", _AGGREGATES)]
    return lambda values: number(aggr(np.asarray(values)), "The value of aggr")


def _require_points(count: int, fewest: int) -> None:
    if count < fewest:
        raise ProxikitError(f"This index needs at least {fewest} points, but there are {count}.")


def _distances(
    conf: Table | Dist, metric: str = "euclidean", power: float = 2.0, fewest: int = 2
) -> Dist:
    _require_points(len(conf if isinstance(conf, Dist) else conf.values), fewest)
    if not isinstance(conf, Dist):
        return table_distances(conf, metric, power, "confs")
    if metric != "euclidean":
        raise ProxikitError("confs holds distances already, so omit method.")
    return check_dist(conf, "confs")


def _axes(conf: Table, fewest: int = 2) -> Floats:
    _require_points(len(conf.values), fewest)
    if conf.values.shape[1] < 2:
        raise ProxikitError("This index compares axes, so confs needs at least 2 columns, not 1.")
    return conf.values


def _varying_axes(conf: Table, fewest: int = 2) -> Floats:
    ranges = np.ptp(_axes(conf, fewest), axis=0)
    if not ranges.all():
        raise ProxikitError(
            f"Column {place(conf.columns, int(ranges.argmin()))} of confs is constant, so it has "
            "no relation with the others. Leave it out, or use fewer dimensions."
        )
    return conf.values
