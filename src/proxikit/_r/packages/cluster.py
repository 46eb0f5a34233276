"""R's `cluster`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._algorithms.gower import ASYMMETRIC
from proxikit._algorithms.medoids.pam import VARIANTS
from proxikit._base.checks import option
from proxikit._base.dist import Dist
from proxikit._base.labels import labels_of
from proxikit._base.typing import Floats
from proxikit._data.containers import as_frame
from proxikit._data.gower import DECLARED_TYPES, GowerMeasure, declared_columns
from proxikit._data.table import read_table
from proxikit._r.counterparts import (
    ANY_ANSWER,
    DIST,
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    exact,
)
from proxikit._r.literals import literal
from proxikit._r.packages.stats import TREE
from proxikit.cluster import Agnes, Clara, Diana, Partition

_WITH_FACTORS = """
# A data frame whose texts are factors, in the order of their code points whatever the locale.
with_factors <- function(x) {
  if (is.matrix(x)) return(x)
  x <- as.data.frame(x)
  texts <- vapply(x, is.character, NA)
  x[texts] <- lapply(x[texts], function(v) factor(v, sort(unique(v), method = "radix")))
  x
}"""
_HELPERS = {
    "with_factors": _WITH_FACTORS,
    "ranked_apart": """
# daisy ranks all its ordratio columns together. That leaves each column's own ranks as they are.
ranked_apart <- function(x, columns) {
  x[columns] <- lapply(x[columns], function(v) as.integer(factor(v)))
  x
}""",
    "leaves_a_swap": """
leaves_a_swap <- function(fit, x, diss, metric, stand) {
  again <- cluster::pam(
    x, length(fit$id.med), inherits(x, "dist") || isTRUE(diss), c(metric, "euclidean")[1],
    medoids = fit$id.med, stand = isTRUE(stand)
  )
  again$objective[[2]] < fit$objective[[2]]
}""",
}
STOPS_EARLY = "R's FasterPAM can stop while a swap that gains is left"
_LOOKS = [
    "shade",
    "color",
    "labels",
    "plotchar",
    "col_p",
    "col_clus",
    "add",
    "cex",
    "cex_txt",
    "xlim",
    "ylim",
    "main",
    "sub",
    "xlab",
    "ylab",
]
_SILINFO = "silinfo/widths silinfo/clus.avg.widths silinfo/avg.width"
_CUT = "function(x, k, ...) list(cluster = stats::cutree(cluster::{}(x, ...), k))"
_CLUSTERINGS = {
    **{name: f"cluster::{name}" for name in ("pam", "clara", "fanny")},
    **{name: _CUT.format(name) for name in ("agnes", "diana")},
    "kmeans": "stats::kmeans",
}


def _holds_distances(a: Arguments) -> bool:
    return isinstance(a.x, Dist) or bool(a.given.get("diss"))


def _objects(a: Arguments) -> str:
    return "{}" if _holds_distances(a) else "with_factors({})"


def _silhouette_fields(a: Arguments) -> dict[str, FieldCheck]:
    if a.k == 1 or a.cluster_only:
        return {}
    return {_SILINFO: close(floor=1)}


def _pam_fields(a: Arguments) -> dict[str, FieldCheck]:
    if a.cluster_only:
        return {"": exact()}
    medoids = exact() if _holds_distances(a) else close(1e-14)
    fields = {"id.med clustering isolation": exact(), "objective clusinfo": close(1e-12)}
    return fields | {"medoids": medoids} | _silhouette_fields(a)


def _clara_fields(a: Arguments) -> dict[str, FieldCheck]:
    if a.cluster_only:
        return {"": exact()}
    fields = {"sample i.med clustering": exact(), "objective clusinfo": close(1e-12)}
    return fields | ({"medoids": close(1e-14)} if a.medoids_x else {}) | _silhouette_fields(a)


def _fanny_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"membership coeff objective": close(1e-6), "clustering k.crisp": exact()}
    return fields | ({} if a.cluster_only else {"silinfo/avg.width": close(floor=1)})


_SILHOUETTE = {
    "cluster": exact(r='{}[, "cluster"]'),
    "neighbor": exact(r='{}[, "neighbor"]'),
    "sil_width": close(floor=1, r='{}[, "sil_width"]'),
    "avg.width": close(floor=1, r="summary({})$avg.width"),
    "clus.avg.widths": close(floor=1, r="c(summary({})$clus.avg.widths)"),
}


def _clustering(a: Arguments) -> str:
    """R finds the clusters by itself only in the results of its own package."""
    if isinstance(a.x, Partition):
        return "{}$clustering" if a.given.keys() & {"dist", "dmatrix"} else "{}"
    return "{}$cluster" if hasattr(a.x, "cluster") else "{}"


def _named_clusters(a: Arguments) -> str | None:
    named = np.asarray(getattr(a.x, "cluster", a.x)).dtype.kind in "OUSb"
    return "R takes only numbers for the clusters" if named else None


def _daisy_unmatched(a: Arguments) -> str | None:
    return "R takes no weights by name" if isinstance(a.weights, Mapping) else None


def _light_weights(a: Arguments) -> bool:
    weights = np.asarray(1 if a.weights is None else a.weights, float)
    if not ((weights > 0) & (weights <= 0.5)).any():
        return False
    values, measure = _gower_coded(a)
    # An asymmetric column is sure to count only where it is 1.
    counts = ~np.isnan(values) & ((measure.kinds != ASYMMETRIC) | (values == 1))
    patterns = np.unique(counts, axis=0)
    return bool((patterns * measure.weights @ patterns.T).min() <= 0.5)


def _gower_coded(a: Arguments) -> tuple[Floats, GowerMeasure]:
    table, measure = GowerMeasure.learn(read_table(a.x, "x"), a.type, a.weights)
    return measure.coded(table, "x"), measure


def _declared(a: Arguments, kind: str) -> list[int]:
    """Return the columns, from 1, that `type` lists under a kind."""
    frame = as_frame(a.x, "x")
    chosen = declared_columns(a.type, labels_of(frame.columns), frame.shape[1])
    return [at + 1 for at, each in chosen.items() if each == kind]


def _always_present(a: Arguments) -> list[int]:
    """Return the asymmetric columns, from 1, that hold only 1s."""
    values, measure = _gower_coded(a)
    present = (measure.kinds == ASYMMETRIC) & (np.fmin.reduce(values) == 1)
    return (np.flatnonzero(present) + 1).tolist()


def _types_with_constants_symmetric(a: Arguments) -> dict[str, str]:
    """A column of 1s counts for every pair, as a symmetric one does."""
    types, constant = {kind: _declared(a, kind) for kind in DECLARED_TYPES}, _always_present(a)
    types["asymm"] = [at for at in types["asymm"] if at not in constant]
    types["symm"] += constant
    return {"type": literal({kind: columns for kind, columns in types.items() if columns})}


def _weighs_numbers(a: Arguments) -> bool:
    if a.weights is None or (a.metric and "gower".startswith(a.metric)):
        return False
    return set(_gower_coded(a)[1].columns.types) == {"interval"}


def _is_faster(a: Arguments) -> bool:
    return bool(a.pamonce == 6 or option(a.variant, "variant", VARIANTS) == "faster")


def _has_gaps(a: Arguments) -> bool:
    return bool(as_frame(a.x, "x").isna().any(axis=None))


def _is_jaccard(a: Arguments) -> bool:
    return "jaccard".startswith(a.metric)


def _daisy_table(a: Arguments) -> str:
    # R passes over "ordratio" and "logratio" in a matrix without column names.
    return "with_factors(as.data.frame({}))" if a.type else "with_factors({})"


def _clustering_name(given: Any) -> str:
    """Return the name by which `_CLUSTERINGS` knows a `FUNcluster`, or nothing."""
    if isinstance(given, str):
        return next(name for name in _CLUSTERINGS if name.startswith(given))
    ours = getattr(given, "__module__", "").startswith("proxikit.")
    return given.__name__ if ours and given.__name__ in _CLUSTERINGS else ""


def _wider_than_sample(a: Arguments) -> bool:
    wider = isinstance(a.x, Clara) and (a.changed("full") or a.changed("subset"))
    return wider and a.x.diss.method != "euclidean"


def _has_lone_object(a: Arguments) -> bool:
    return bool(np.unique(np.asarray(a.clustering), return_counts=True)[1].min() == 1)


def _given_map(a: Arguments) -> str:
    points = (
        "{}$x" if isinstance(a.s_x_2d, Mapping) and np.ndim(a.s_x_2d.get("x", 0)) == 2 else "{}"
    )
    return f"list(x = as.matrix({points}), labs = NA, var.dec = NA)"


_MAP = {"Shading": close(1e-6)}

FUNCTIONS = {
    "daisy": Counterpart(
        "cluster::daisy",
        {"": close(1e-12)},
        convert={"x": _daisy_table, "type": "lapply(as.list({}), unlist)"},
        drop=["allow_missing"],
        unmatched=_daisy_unmatched,
        known=[
            Known(
                "R gives no dissimilarity to a pair whose shared columns weigh 0.5 or less",
                when=_light_weights,
                instead={"weights": "{weights} * 2^40"},
            ),
            Known(
                "R ranks all ordratio columns together",
                when=lambda a: len(_declared(a, "ordratio")) > 1,
                instead=lambda a: {"x": f"ranked_apart({{}}, {literal(_declared(a, 'ordratio'))})"},
                corrected_in="0.2.0",
            ),
            Known(
                "R reads an asymmetric column of 1s as 0s",
                when=_always_present,
                instead=_types_with_constants_symmetric,
                corrected_in="0.2.0",
            ),
            Known(
                "R ignores weights unless the metric is Gower's",
                when=_weighs_numbers,
                fields=[""],
                corrected_in="0.2.0",
            ),
        ],
        helpers=_HELPERS,
    ),
    "pam": Counterpart(
        "cluster::pam",
        _pam_fields,
        convert={"x": _objects},
        drop=["trace_lev"],
        known=[
            Known(
                "R fails on random medoids unless it is told how many starts to try",
                when=lambda a: str(a.medoids) == "random" and a.nstart is None,
                instead={"nstart": "1"},
            ),
            Known(
                STOPS_EARLY,
                when=lambda a: not a.cluster_only and a.result._carried_on,
                symptom="leaves_a_swap({}, {x}, {diss}, {metric}, {stand})",
                corrected_in="0.2.0",
            ),
            Known(
                f"{STOPS_EARLY}, and the clusters alone do not show it",
                when=lambda a: a.cluster_only and _is_faster(a),
                symptom=ANY_ANSWER,
                corrected_in="0.2.0",
            ),
        ],
        helpers=_HELPERS,
    ),
    "clara": Counterpart(
        "cluster::clara",
        _clara_fields,
        convert={"x": _objects},
        known=[
            Known(
                "R's final assignment does not go by the distances of its search",
                when=lambda a: _is_jaccard(a) or _has_gaps(a),
                fields=["", "clustering", "clusinfo", *_SILINFO.split()],
                corrected_in="0.2.0",
            ),
            Known(
                "R stretches Jaccard's distance where values are missing",
                when=lambda a: _is_jaccard(a) and _has_gaps(a),
                symptom=ANY_ANSWER,
                corrected_in="0.2.0",
            ),
        ],
        helpers=_HELPERS,
    ),
    "fanny": Counterpart(
        "cluster::fanny",
        _fanny_fields,
        convert={"x": _objects, "iniMem_p": MATRIX},
        helpers=_HELPERS,
    ),
    "agnes": Counterpart(
        "cluster::agnes",
        TREE | {"ac": close(1e-12, floor=1)},
        convert={"x": _objects},
        drop=["keep_diss", "keep_data", "trace_lev"],
        helpers=_HELPERS,
    ),
    "diana": Counterpart(
        "cluster::diana",
        TREE | {"dc": close(1e-12, floor=1)},
        drop=["keep_diss", "keep_data", "stop_at_k", "trace_lev"],
    ),
    "coef_hclust": Counterpart(
        "cluster::coef.hclust",
        {"": close(1e-12, floor=1)},
        convert={"object": "stats::as.hclust({})"},
    ),
    "coefHier": Counterpart(
        "cluster::coefHier",
        {"": close(1e-12, floor=1)},
        known=[
            Known(
                "R takes the heights of any tree for a banner",
                when=lambda a: not isinstance(a.object, Agnes | Diana),
            )
        ],
    ),
    "medoids": Counterpart(
        "cluster::medoids",
        {"": exact()},
        convert={"x": _objects},
        unmatched=lambda a: "R takes no distances here" if _holds_distances(a) else None,
        known=[Known("R fails on a cluster of one object", when=_has_lone_object)],
        helpers=_HELPERS,
    ),
    "silhouette": Counterpart(
        "cluster::silhouette",
        _SILHOUETTE,
        convert={"x": _clustering, "dist": DIST, "dmatrix": MATRIX},
        unmatched=_named_clusters,
        known=[
            Known(
                "beyond clara's sample, R measures Euclidean distances whatever the fit's metric",
                when=_wider_than_sample,
                fields=["neighbor", "sil_width", "avg.width", "clus.avg.widths"],
            )
        ],
    ),
    "sortSilhouette": Counterpart(
        "cluster::sortSilhouette", _SILHOUETTE | {"iOrd": exact(r='attr({}, "iOrd")')}
    ),
    "clusGap": Counterpart(
        "cluster::clusGap",
        {"Tab": close(1e-9)},
        convert={"x": MATRIX, "FUNcluster": lambda a: _CLUSTERINGS[_clustering_name(a.FUNcluster)]},
        unmatched=lambda a: None if _clustering_name(a.FUNcluster) else "R lacks this FUNcluster",
    ),
    "maxSE": Counterpart("cluster::maxSE", {"": exact()}),
    "clusplot": Counterpart(
        "cluster::clusplot",
        lambda a: _MAP | ({"Distances": close(1e-6)} if a.lines else {}),
        convert={"dist": DIST, "s_x_2d": _given_map},
        defaults=lambda a: {"diss": "TRUE"} if isinstance(a.x, Dist) else {},
        drop=_LOOKS,
    ),
    "bannerplot": Counterpart("cluster::bannerplot({x})", {}),
    "pltree": Counterpart("plot(stats::as.hclust({x}))", {}),
}
