"""R's `stats` and `base`."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from proxikit._data.table import is_numeric
from proxikit._r.counterparts import (
    DIST,
    FRAME,
    MATRIX,
    R_FAILS,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    distances,
    exact,
    up_to_sign,
)
from proxikit._r.literals import literal
from proxikit.stats._dist import is_r_method

TREE = {"merge": exact(), "height": close(1e-12), "order": exact()}
_BIND_COLUMNS = "function(..., parts = list()) do.call(cbind, c(parts, list(...)))"
_COUNT_TABLE = """
# table(), with texts in the order of their code points whatever the locale.
count_table <- function(x, y = NULL, useNA) {
  vectors <- if (is.null(y)) as.data.frame(x) else list(x, y)
  in_order <- function(v) if (is.character(v)) factor(v, sort(unique(v), method = "radix")) else v
  table(lapply(vectors, in_order), useNA = useNA)
}"""


def _cmdscale_fields(a: Arguments) -> dict[str, FieldCheck]:
    if not hasattr(a.result, "GOF"):
        return {"": distances(1e-9)}
    # The additive constant is an eigenvalue of an unsymmetric matrix, and less well determined.
    tolerance = 1e-7 if a.add else 1e-9
    return {
        "points": distances(tolerance),
        "eig": close(tolerance),
        "x": close(tolerance),
        "ac": close(tolerance, floor=float(np.max(np.abs(a.result.points), axis=None))),
        "GOF": close(tolerance),
    }


def _prcomp_fields(a: Arguments) -> dict[str, FieldCheck]:
    fields = {"sdev": close(1e-10), "x": distances(1e-10)}
    # Where it applies none, R reports the centre and scale of an earlier call of scale().
    if a.center is not False:
        fields["center"] = close(1e-12, floor=float(a.result.sdev[0]))
    if a.scale_ is not False:
        fields["scale"] = close(1e-12)
    # Components of equal or no variance can point anywhere.
    spreads = np.append(a.result.sdev, 0)[: a.result.rotation.shape[1] + 1]
    determined = (-np.diff(spreads) > 1e-6 * spreads[0]).all()
    return fields | ({"rotation": up_to_sign(1e-8)} if determined else {})


def _kmeans_fields(a: Arguments) -> dict[str, FieldCheck]:
    # Sums of squares are differences of, or parts of, the total, and carry its rounding.
    squares = close(1e-11, floor=a.result.totss)
    return {
        "cluster": exact(),
        "centers": close(1e-11, floor=(a.result.totss / len(a.result.cluster)) ** 0.5),
        "size": exact(),
        "iter": exact(),
        **dict.fromkeys(["totss", "withinss", "tot.withinss", "betweenss"], squares),
    }


def _has_one_number(a: Arguments) -> bool:
    values = np.asarray(a.x)
    return values.ndim > 0 and values.size == 1 and values.dtype.kind in "iuf" and values.max() > 1


def _foreign_tree(tree: object) -> str | None:
    return None if hasattr(tree, "height") else "R does not take SciPy's linkage matrices"


def _cuts_unsorted(a: Arguments) -> bool:
    return a.h is not None and bool((np.diff(a.tree.height) < 0).any())


def _is_in_banner_order(a: Arguments) -> bool:
    """Tell whether the heights are out of order only because they follow the banner."""
    return _cuts_unsorted(a) and bool((np.diff(np.asarray(a.tree)[:, 2]) >= 0).all())


def _separates_all(a: Arguments) -> bool:
    return a.algorithm.startswith("H") and len(a.result.size) == len(a.result.cluster) > 1


def _table_via(a: Arguments) -> str | None:
    columns = [column for v in (a.x, a.y) if v is not None for _, column in pd.DataFrame(v).items()]
    has_text = any(column.dtype.kind in "OU" and column.dtype != "category" for column in columns)
    return "with texts in the order of their code points" if has_text else None


def _table_call(a: Arguments) -> str:
    vectors = ["{x}"] if a.y is None else ["{x}", "{y}"]
    return f"count_table({', '.join(vectors)}, useNA = {{useNA}})"


def _cells(a: Arguments) -> dict[str, FieldCheck]:
    numeric = [is_numeric(dtype) for dtype in pd.DataFrame(a.result).dtypes]
    if all(numeric) or not any(numeric):
        return {"": close(1e-12) if all(numeric) else exact()}
    texts = [not each for each in numeric]
    # As one matrix, R would round a mixed frame's numbers to text.
    return {
        "numbers": close(1e-12, r=_columns_in_r(numeric), ours=lambda table: table.loc[:, numeric]),
        "texts": exact(r=_columns_in_r(texts), ours=lambda table: table.loc[:, texts]),
    }


def _columns_in_r(chosen: list[bool]) -> str:
    return f"{{}}[, {literal(chosen)}, drop = FALSE]"


def _frame_if_mapping(name: str) -> Callable[[Arguments], str]:
    """A mapping of columns reaches R as a list, and these functions need a frame."""
    return lambda a: FRAME if isinstance(getattr(a, name), Mapping) else "{}"


def _parts(a: Arguments) -> str:
    parts = a.given["parts"]
    if not isinstance(parts, list):
        return "list({})"
    # Written as one literal, vectors of one length would become the rows of a matrix.
    is_flat = all(isinstance(part, list) and np.ndim(np.array(part, object)) == 1 for part in parts)
    return "(if (is.matrix(parts <- {})) asplit(parts, 1) else parts)" if is_flat else "{}"


_TABLE = {"x": _frame_if_mapping("x")}

FUNCTIONS = {
    **{
        name: Counterpart(name, {"": close(1e-12)}, convert=_TABLE)
        for name in ("log", "log2", "log10", "log1p", "sqrt")
    },
    "t": Counterpart("t", _cells, convert=_TABLE),
    "as_matrix": Counterpart("as.matrix", _cells, convert=_TABLE),
    "na_omit": Counterpart(
        "stats::na.omit", _cells, convert={"object": _frame_if_mapping("object")}
    ),
    "cbind": Counterpart(
        "bind_columns({...})",
        _cells,
        convert={"parts": _parts},
        helpers={"bind_columns": _BIND_COLUMNS},
    ),
    "cor": Counterpart(
        "stats::cor", {"": close(1e-12, floor=1)}, convert=_TABLE | {"y": _frame_if_mapping("y")}
    ),
    "as_hclust": Counterpart("stats::as.hclust", TREE, unmatched=lambda a: _foreign_tree(a.x)),
    "set_seed": Counterpart(
        "set.seed", {}, defaults={"sample_kind": "{}"}, other_draws=lambda a: a.seed is None
    ),
    "runif": Counterpart("stats::runif", {"": close(1e-14)}),
    "rnorm": Counterpart("stats::rnorm", {"": close(1e-13)}),
    "sample": Counterpart(
        "sample",
        lambda a: {"": close(1e-12) if a.result.dtype.kind == "f" else exact()},
        known=[Known("R takes a vector of one number, n, for 1:n", _has_one_number)],
    ),
    "scale": Counterpart("scale", {"": close(1e-12)}, convert={"x": MATRIX}),
    "table": Counterpart(
        _table_call,
        {"": exact()},
        drop=["dnn"],
        via=_table_via,
        helpers={"count_table": _COUNT_TABLE},
    ),
    "dist": Counterpart(
        "stats::dist",
        {"": close(1e-12)},
        unmatched=lambda a: (
            None
            if a.method == "euclidian" or is_r_method(a.method)
            else f"R has no distance {a.method!r}"
        ),
    ),
    "as_dist": Counterpart("stats::as.dist", {"": close(1e-12)}),
    "hclust": Counterpart("stats::hclust", TREE, convert={"d": DIST}),
    "cutree": Counterpart(
        "stats::cutree",
        {"": exact()},
        unmatched=lambda a: _foreign_tree(a.tree),
        known=[
            Known(
                "R cuts cluster's trees by height only after as.hclust",
                _is_in_banner_order,
                instead={"tree": "stats::as.hclust({})"},
            ),
            Known(
                "R cannot cut by height where the heights are not in order",
                lambda a: _cuts_unsorted(a) and not _is_in_banner_order(a),
            ),
        ],
    ),
    "cophenetic": Counterpart(
        "stats::cophenetic", {"": close(1e-12)}, unmatched=lambda a: _foreign_tree(a.x)
    ),
    "cmdscale": Counterpart("stats::cmdscale", _cmdscale_fields, convert={"d": DIST}),
    "prcomp": Counterpart("stats::prcomp", _prcomp_fields),
    "kmeans": Counterpart(
        "stats::kmeans",
        _kmeans_fields,
        drop=["trace"],
        known=[
            Known(
                "R's Hartigan-Wong fails with a cluster for each object",
                _separates_all,
                symptom=R_FAILS,
            )
        ],
    ),
}
