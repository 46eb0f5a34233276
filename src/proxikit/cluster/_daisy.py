"""Dissimilarities of tables with numeric, ordered, nominal and binary columns."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from proxikit._algorithms.long_double import column_means
from proxikit._algorithms.standardise import varies
from proxikit._base.checks import flag, option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import Numbers, Selection, TableLike
from proxikit._data.dist_checks import refuse_distances
from proxikit._data.distances import missing_pairs
from proxikit._data.gower import ColumnTypes, GowerMeasure
from proxikit._data.table import Table, read_table
from proxikit._models.grouping.rows import row_distances


@cites("Gower 1971", "Kaufman 1990")
def daisy(
    x: TableLike,
    metric: Literal["euclidean", "manhattan", "gower"] | None = None,
    stand: bool = False,
    type: Mapping[str, Selection] | None = None,
    weights: Numbers | Mapping[str | int, float] | None = None,
    warnBin: bool | None = None,
    warnAsym: bool | None = None,
    warnConst: bool | None = None,
    warnType: bool = True,
    *,
    allow_missing: bool = False,
) -> Dist:
    """Compute the dissimilarities between the rows of a table, whatever its columns' types.

    Parameters
    ----------
    x : table
        Numbers are interval-scaled, ordered categories ordinal, other categories and texts
        nominal, and truth values asymmetric binary. Values may be missing.
    metric : {"euclidean", "manhattan", "gower"}, optional
        By default Euclidean. It is always Gower's unless all columns are interval-scaled.
    stand : bool
        First centre each column and divide it by its mean absolute deviation.
        Gower's coefficient divides by the range instead.
    type : mapping, optional
        Columns, by name or by number from 1, for each of these types: "symm" and "asymm" for
        binary columns, where in the latter two 0s are no match; "ordratio" to use ranks; and
        "logratio" to use logarithms.
    weights : vector or mapping, optional
        How many times each column's term counts. Columns that a mapping omits have 1.
    warnBin, warnAsym, warnConst : bool, optional
        Warn of numeric columns with two values, of truth values without a `type`, and of constant
        columns that are to be standardised.
    warnType : bool
        The default of those three.
    allow_missing : bool
        Give a pair with nothing in common a missing dissimilarity, as R does, and not an error.

    Returns
    -------
    Dist
        Its `method` is the metric, or "mixed" for Gower's.

    See Also
    --------
    pam, agnes, diana, fanny : Cluster the dissimilarities.
    proxikit.stats.dist, proxikit.kmed.distmix : Other distances for numeric and for mixed tables.

    Notes
    -----
    Gower's dissimilarity is ``d(i, j) = sum(w * delta * t) / sum(w * delta)`` over the columns.
    The term t is 0 or 1 for a nominal or binary column. Otherwise it is the absolute difference
    over the column's range, where an ordinal value is the number of its level. `delta` is 0 if
    either value is missing, or if both are 0 in an asymmetric column, and otherwise 1.

    A Euclidean or Manhattan sum over only some of the columns is scaled up to the weight of all.

    Examples
    --------
    >>> from proxikit import cluster
    >>> people = {"age": [20, 30, 60], "town": ["Bern", "Bern", "Chur"], "smokes": [0, 0, 1]}
    >>> cluster.daisy(people, type={"asymm": "smokes"}).values.round(3)
    array([0.125, 1.   , 0.917])
    """
    given = (
        None if metric is None else option(metric, "metric", ("euclidean", "manhattan", "gower"))
    )
    stand, allow_missing = flag(stand, "stand"), flag(allow_missing, "allow_missing")
    wanted = {"warnBin": warnBin, "warnAsym": warnAsym, "warnConst": warnConst}
    by_default = flag(warnType, "warnType")
    warns = {key: by_default if on is None else flag(on, key) for key, on in wanted.items()}
    table, measure = GowerMeasure.learn(read_table(x, "x", min_rows=2), type, weights)
    if given is None:
        refuse_distances(table, "x", "use stats.as_dist(x)", 'set metric="euclidean"')
    _warn_of_types(table, measure.columns, warns)
    if given == "gower" or set(measure.columns.types) != {"interval"}:
        if given not in (None, "gower"):
            warn(f"Not all columns are interval-scaled, so the metric is 'gower', not {given!r}.")
        d = Dist(measure.pairwise(measure.coded(table, "x")), table.rows, "mixed")
    else:
        table = replace(table, values=measure.columns.transformed(table, "x"))
        table = _standardised(table, warns["warnConst"]) if stand else table
        d = row_distances(table, given or "euclidean", None if weights is None else measure.weights)
    if not allow_missing and np.isnan(d.values.min()):
        raise ProxikitError(
            f"{missing_pairs(d)} A pair has nothing in common if each column is missing in one of "
            "them, has no weight, or is asymmetric and 0 in both. Leave out one of them, or set "
            "allow_missing."
        )
    return d


def _warn_of_types(table: Table, columns: ColumnTypes, warns: dict[str, bool]) -> None:
    values, types = table.values, np.array(columns.types)
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    two_values = (low < high) & ~((low < values) & (values < high)).any(axis=0)
    if warns["warnBin"] and len(values) > 9 and (odd := two_values & (types == "interval")).any():
        warn(
            f"These columns have two values, but count as interval-scaled: "
            f"{table.column_listing(odd)}. If they are binary, list them in type."
        )
    if warns["warnAsym"] and (odd := types == "logical").any():
        warn(
            f"These columns of truth values count as asymmetric, so that two falses are no match: "
            f"{table.column_listing(odd)}. List them in type as 'asymm' or 'symm'."
        )


def _standardised(table: Table, warn_constant: bool) -> Table:
    centred = table.values - column_means(table.values)
    deviations = column_means(np.abs(centred))
    constant = ~varies(centred)
    if warn_constant and constant.any():
        warn(f"Constant columns are standardised to 0: {table.column_listing(constant)}.")
    return replace(table, values=centred / np.where(constant, 1.0, deviations))
