"""R's `kmed`."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit import Dist
from proxikit._algorithms.mixed_distances import MIXED_RECIPES, Kind
from proxikit._base.checks import option
from proxikit._base.labels import labels_of
from proxikit._base.pairing import covers
from proxikit._data.containers import as_frame
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import is_numeric, numeric_table
from proxikit._data.vectors import row_labels
from proxikit._models.medoids.kmed import MEDOID_ALGORITHMS
from proxikit._models.tables.kmed_columns import choose_columns
from proxikit._r.counterparts import (
    ANY_ANSWER,
    FRAME,
    MATRIX,
    Arguments,
    Counterpart,
    FieldCheck,
    Known,
    close,
    exact,
)
from proxikit._r.literals import literal
from proxikit._r.packages.cluster import STOPS_EARLY

_HELPERS = {
    "named_square": """
# A frame's labels on both sides of its matrix, made unique: kmed finds a medoid by its name.
named_square <- function(d) {
  d <- as.matrix(d)
  labels <- if (is.null(rownames(d))) seq_len(nrow(d)) else make.unique(rownames(d))
  dimnames(d) <- list(labels, labels)
  d
}""",
    "rows_of": """
# Objects by position, whether they are given by position or by label.
rows_of <- function(objects, d) {
  if (is.character(objects)) match(objects, rownames(as.matrix(d))) else objects
}""",
    "lacks_medoids": """
lacks_medoids <- function(medoids, d) {
  anyNA(medoids) || any(as.dist(as.matrix(d)[medoids, medoids, drop = FALSE]) == 0)
}""",
    "in_large_unit": """
# skm counts a medoid as -1 in some of its runs. In this unit that cannot outweigh a distance.
in_large_unit <- function(d) d * 2^(32 - floor(log2(max(d))))""",
    "memberships_by": """
# kmed passes nclust by that name, and wants only the cluster numbers back.
memberships_by <- function(f, unit = identity) {
  if (is.character(f)) {
    name <- match.arg(f, c("fastkmed", "rankkmed", "inckmed", "skm", "pam", "fasterpam"))
    f <- switch(name,
      pam = function(x, k) cluster::pam(x, k, diss = TRUE),
      fasterpam = function(x, k) cluster::pam(x, k, diss = TRUE, variant = "faster"),
      getExportedValue("kmed", name)
    )
  }
  function(x, nclust) {
    fit <- f(unit(x), nclust)
    if (is.list(fit)) fit$cluster else fit
  }
}""",
}
_ROWS, _FUNCTION = "rows_of({}, {distdata})", "memberships_by({})"
_DISTANCES = {"": close(1e-13)}
_ARGUMENTS = {"idnum": Kind.NUMERIC, "idbin": Kind.BINARY, "idcat": Kind.CATEGORICAL}


def _columns(a: Arguments) -> dict[str, list[int]]:
    """Return the 1-based columns of each kind, however the call chose them."""
    _, positions, kinds = choose_columns(a.data, "data", (a.idnum, a.idbin, a.idcat))
    return {name: (positions[kinds == k] + 1).tolist() for name, k in _ARGUMENTS.items()}


def _column_codes(a: Arguments) -> dict[str, str]:
    return {name: literal(columns or None) for name, columns in _columns(a).items()}


def _column_code(name: str) -> Any:
    return lambda a: _column_codes(a)[name]


def _method(a: Arguments) -> str:
    return option(a.method, "method", MIXED_RECIPES)


def _one_cooccurring(a: Arguments) -> bool:
    kinds = MIXED_RECIPES[_method(a)].cooccurring
    return sum(len(found) for name, found in _columns(a).items() if _ARGUMENTS[name] in kinds) == 1


def _numbers_vary(a: Arguments) -> bool:
    numeric = as_frame(a.data, "data").iloc[:, [j - 1 for j in _columns(a)["idnum"]]]
    return bool((numeric.nunique() > 1).any())


def _unscaled_column(a: Arguments) -> bool:
    x, y = numeric_table(a.x, "x").values, numeric_table(a.y, "y").values
    differs = (np.ptp(x, axis=0) == 0) & (y != x[0]).any(axis=0)
    return bool(a.xyequal and a.method != "se" and differs.any())


def _coded_apart(a: Arguments) -> bool:
    def levels(column: pd.Series) -> Any:
        if isinstance(column.dtype, pd.CategoricalDtype):
            return column.cat.categories.tolist()
        return None if is_numeric(column.dtype) else sorted(set(map(str, column)))

    x, y = ([levels(column) for _, column in as_frame(t, "x").items()] for t in (a.x, a.y))
    return x != y


def _codes_are_no_indices(a: Arguments) -> bool:
    values = as_frame(a.data, "data").to_numpy()
    if isinstance(a.data, pd.DataFrame | dict) or values.shape[1] == 1:
        return False
    return values.dtype.kind != "b" and any(
        set(column) != set(range(1, len(set(column)) + 1)) for column in values.T
    )


def _one_candidate(a: Arguments) -> bool:
    totals = np.asarray(a.distdata, dtype=float).sum(axis=0)
    return bool(a.ncluster == 1 and np.count_nonzero(totals <= 1.1 * totals.min()) == 1)


def _untestable(a: Arguments) -> bool:
    table = as_frame(a.dataori, "dataori").reset_index(drop=True)
    spread = table.groupby(np.asarray(getattr(a.clust, "cluster", a.clust))).nunique()
    return table.shape[1] == 1 or bool((spread == 1).any(axis=None))


def _has_names(a: Arguments) -> bool:
    """Tell whether R's matrix of the distances has its rows' names on the columns."""
    if not isinstance(a.distdata, pd.DataFrame):
        return isinstance(a.distdata, Dist)
    rows = labels_of(a.distdata.index) or tuple(range(1, len(a.distdata) + 1))
    columns = labels_of(a.distdata.columns)
    return columns == rows or covers(columns, rows)


def _square(a: Arguments) -> str:
    if isinstance(a.distdata, Dist) and a.distdata.labels is None:
        return MATRIX
    return "named_square({})" if _has_names(a) else MATRIX


def _has_row_names(a: Arguments) -> bool:
    return _has_names(a) or row_labels(a.distdata) is not None


def _with_understated_sum(a: Arguments) -> Any:
    unit = 1.0
    if a.result._overlooked:  # As by in_large_unit.
        unit = 2 ** (32 - np.floor(np.log2(check_dist(a.distdata, "distdata").values.max())))
    return replace(
        a.result,
        minimum_distance=a.result.total_distance * unit - a.ncluster * (a.result._steps > 2),
    )


_UNDERSTATED = Known(
    "R's sum counts each medoid as -1",
    lambda a: a.result._steps > 2 or a.result._overlooked,
    fields=["minimum_distance"],
    r_gives=_with_understated_sum,
    corrected_in="0.2.0",
)
_WORSE_RUN = "R's skm can keep a worse run, as it understates the sums of some"


def _faults_of_method(argument: str) -> list[Known]:
    """Return the faults that a clustering method, given by name, brings with it."""

    def is_named(name: str) -> Any:
        return lambda a: (
            isinstance(given := getattr(a, argument), str)
            and (option(given, argument, MEDOID_ALGORITHMS) == name)
        )

    in_large_unit = {argument: "memberships_by('skm', in_large_unit)"}
    return [
        Known(_WORSE_RUN, is_named("skm"), instead=in_large_unit, corrected_in="0.2.0"),
        Known(STOPS_EARLY, is_named("fasterpam"), symptom=ANY_ANSWER),
    ]


def _algorithm(name: str, *known: Known) -> Counterpart:
    def fields(a: Arguments) -> dict[str, FieldCheck]:
        by_label = name == "rankkmed" and _has_row_names(a)  # The others always give positions.
        medoids = exact(ours=lambda fit: fit.medoid_label) if by_label else exact()
        return {"cluster": exact(), "medoid": medoids, "minimum_distance": close(1e-12, floor=1)}

    repaired = Known(
        "R runs out of candidates for medoids, or picks two at distance 0",
        lambda a: a.result._repaired,
        symptom="lacks_medoids({}$medoid, {distdata})",
    )
    return Counterpart(
        f"kmed::{name}",
        fields,
        convert={"distdata": _square, "init": _ROWS},
        known=[*known, repaired],
        # The first recordings hold rankkmed's medoids by position.
        in_older_recordings=lambda a: {"medoid": a.result.medoid} if name == "rankkmed" else {},
        helpers=_HELPERS,
    )


def _validation(name: str, column: str) -> Counterpart:
    return Counterpart(
        f"kmed::{name}",
        {f"result/{column}": close(1e-12, floor=1), "result/cluster": exact()},
        convert={"distdata": _square, "idmedoid": _ROWS},
        helpers=_HELPERS,
    )


def _from_plot(column: str) -> str:
    return f"matrix({{}}$data${column}, nrow = max({{}}$data$Var1))"


FUNCTIONS = {
    "distNumeric": Counterpart(
        "kmed::distNumeric",
        _DISTANCES,
        convert={"x": MATRIX, "y": MATRIX},
        known=[Known("R divides by zero where a column is constant in x only", _unscaled_column)],
    ),
    "matching": Counterpart(
        "kmed::matching",
        _DISTANCES,
        convert={"x": FRAME, "y": FRAME},
        known=[Known("R numbers the categories of x and of y apart", _coded_apart)],
    ),
    "cooccur": Counterpart(
        "kmed::cooccur",
        {"": close(1e-13, floor=1)},
        convert={"data": lambda a: FRAME if isinstance(a.data, dict) else "{}"},
        known=[
            Known(
                "R needs a matrix's categories to be 1, 2, ...",
                _codes_are_no_indices,
                instead={"data": FRAME},
            )
        ],
    ),
    "distmix": Counterpart(
        "kmed::distmix",
        _DISTANCES,
        convert={"data": FRAME} | {name: _column_code(name) for name in _ARGUMENTS},
        defaults=_column_codes,
        known=[
            Known(
                "R refuses missing values",
                lambda a: as_frame(a.data, "data").isna().any(axis=None),
            ),
            Known(
                "R refuses columns that are all of one type",
                lambda a: sum(map(bool, _columns(a).values())) == 1,
            ),
            Known("R refuses co-occurrence for a single column", _one_cooccurring),
            Known(
                "R gives mismatches no weight unless a numeric column varies",
                lambda a: _method(a) == "huang" and not _numbers_vary(a),
            ),
            Known(
                "without idbin, R drops the categorical columns",
                lambda a: _method(a) == "ahmad" and not _columns(a)["idbin"],
                instead=lambda a: {"idbin": _column_codes(a)["idcat"], "idcat": "NULL"},
            ),
        ],
    ),
    "fastkmed": _algorithm("fastkmed", _UNDERSTATED),
    "rankkmed": _algorithm(
        "rankkmed",
        Known("R fails for one cluster", lambda a: a.ncluster == 1),
    ),
    "inckmed": _algorithm(
        "inckmed",
        _UNDERSTATED,
        Known("R ignores alpha and uses 1.1", lambda a: a.changed("alpha"), symptom=ANY_ANSWER),
        Known("R needs a candidate for a second medoid even for one cluster", _one_candidate),
    ),
    "skm": _algorithm(
        "skm",
        _UNDERSTATED,
        Known(
            _WORSE_RUN,
            lambda a: a.result._overlooked,
            instead={"distdata": "in_large_unit({})"},
            corrected_in="0.2.0",
        ),
    ),
    "choose_k": Counterpart("", {}, unmatched="kmed has no such function"),
    "sil": _validation("sil", "silhouette"),
    "csv": _validation("csv", "csv"),
    "msv": _validation("msv", "msv"),
    "clustboot": Counterpart(
        "kmed::clustboot",
        {"": exact()},
        convert={"distdata": lambda a: _square(a) if a.diss else MATRIX, "algorithm": _FUNCTION},
        known=_faults_of_method("algorithm"),
        helpers=_HELPERS,
    ),
    "consensusmatrix": Counterpart(
        "kmed::consensusmatrix",
        {"": close(1e-14)},
        convert={"bootdata": MATRIX, "reorder": _FUNCTION},
        known=_faults_of_method("reorder"),
        helpers=_HELPERS,
    ),
    "clustheatmap": Counterpart("kmed::clustheatmap", {}, convert={"consmat": MATRIX}),
    "pcabiplot": Counterpart(
        "kmed::pcabiplot",
        {},
        convert=dict.fromkeys("xy", 'paste0("PC", sub("PC", "", {}))'),
    ),
    "barplotnum": Counterpart(
        "kmed::barplotnum",
        {
            "means": close(1e-12, r=_from_plot("mean")),
            "p.values": close(1e-9, floor=1, r=_from_plot("pval")),
        },
        convert={"dataori": FRAME},
        known=[
            Known("R fails on one column, or on a cluster in which one is constant", _untestable)
        ],
    ),
}
