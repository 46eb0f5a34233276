"""R's `sparcl`."""

from typing import Any

import numpy as np

from proxikit._r.counterparts import MATRIX, Arguments, Counterpart, FieldCheck, Known, close, exact
from proxikit._r.packages.stats import TREE

# The weights come from a coarse bisection, iterated, which can magnify rounding up to its own
# precision: R's criterion moves by 1e-5 when the same rows come in another order.
_SEARCH = 1e-4
_SMALL_UNITS = (
    "R's search for the weights has absolute margins, and misses wbound on data in tiny units"
)


def _small_units(criterion: str) -> Known:
    return Known(
        _SMALL_UNITS,
        when=lambda a: a.result._rescaled,
        symptom=f"min({{}}${criterion}) < 1",
    )


def _tree_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"ws u crit": close(_SEARCH), "wbound": close(1e-14)}
    trees = ["hc", "hc.features"] if a.cluster_features else ["hc"]
    parts = TREE | {"height": close(_SEARCH)}
    return fields | {f"{tree}/{name}": part for tree in trees for name, part in parts.items()}


def _of_each_bound(path: str) -> FieldCheck:
    """Compare a field of all the fits at once, as one vector."""

    def ours(fits: Any) -> np.ndarray:
        parts = [getattr(fit, path.partition("$")[0]) for fit in fits]
        inner = path.partition("$")[2].replace(".", "_")
        return np.hstack([part[inner] if inner else part for part in parts])

    r = f"unname(unlist(lapply({{}}, function(fit) fit${path})))"
    return exact(r=r, ours=ours) if path == "Cs" else close(_SEARCH, r=r, ours=ours)


_KMEANS = {
    path.replace("$", "/"): _of_each_bound(path)
    for path in ("Cs", "ws", "crit", "wbound", "wcss$wcss", "wcss$bcss.perfeature")
}
_GAPS = {
    "nnonzerows": exact(),
    "wbounds bestw tots permtots": close(_SEARCH),
    "gaps sdgaps": close(_SEARCH, floor=1),
}

FUNCTIONS = {
    "KMeansSparseCluster": Counterpart(
        "sparcl::KMeansSparseCluster",
        _KMEANS,
        convert={"x centers": MATRIX},
        known=[
            Known(
                _SMALL_UNITS,
                when=lambda a: any(fit._rescaled for fit in a.result),
                symptom="min(unlist(lapply({}, `[[`, 'crit'))) < 1",
            )
        ],
    ),
    "KMeansSparseCluster_permute": Counterpart(
        "sparcl::KMeansSparseCluster.permute",
        _GAPS,
        convert={"x centers": MATRIX},
        known=[_small_units("tots")],
    ),
    "HierarchicalSparseCluster": Counterpart(
        "sparcl::HierarchicalSparseCluster",
        _tree_fields,
        convert={"x": MATRIX, "dists": MATRIX, "uorth": MATRIX},
        known=[_small_units("crit")],
    ),
    "HierarchicalSparseCluster_permute": Counterpart(
        "sparcl::HierarchicalSparseCluster.permute",
        _GAPS,
        convert={"x": MATRIX},
        known=[_small_units("tots")],
    ),
}
