"""Describe groups, compare them with others, and extend them to new rows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit._arguments.selections import selected_medoids
from proxikit._base.checks import integer
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Selection, TableLike, VectorLike
from proxikit._base.labels import Vector, labelled, labels_of
from proxikit._base.pairing import covers
from proxikit._base.random import global_stream
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame, native
from proxikit._data.scales import require_squarable
from proxikit._data.table import number_columns, read_table
from proxikit._data.vectors import as_vector, row_labels
from proxikit._models.assessment.agreement import Agreement, compare_groupings
from proxikit._models.assessment.groups import group_values, read_groups
from proxikit._models.assessment.placement import place_rows, stand_apart_when_standardised
from proxikit._models.assessment.profile import Profile, profile_groups
from proxikit.assess._arguments import read_dissimilarities, read_table_for


@cites("Kaufman 1990")
def profile(
    x: TableLike,
    cluster: VectorLike,
    medoids: Selection | None = None,
    *,
    sampsize: int | None = None,
) -> Profile:
    """Rank all variables by how far each sets a group apart from all other objects.

    Parameters
    ----------
    x : table
        Objects by variables, of any kinds and with missing values. They need not be the variables
        that were clustered on.
    cluster : vector
        Each object's group, numbered from 0 or from 1, or named. An object is in none if it has a
        missing value, or the 0 that `consensus`, `predict` and `rcosa.getclust` give it. It then
        counts among the others.
    medoids : vector, optional
        One object of each group, by number from 1 or by label. By default the member with the least
        total Gower distance to the others.
    sampsize : int, optional
        For tall tables: compare at most this many members with as many others, drawn at random.

    Returns
    -------
    Profile

    See Also
    --------
    proxikit.rcosa.attimp : COSA's own measure of the attributes that a group agrees on.

    Notes
    -----
    The effect is P(member > other) - P(member < other), from -1 to 1. For a category that is the
    difference of its two shares, so numbers and categories rank on one scale. A group can also
    agree on a middling value. The same statistic on the distance from the group's median measures
    that, and is the effect, with the direction "narrower", where it is over twice as large.

    There are no p-values. Groups that were found in the data differ on those data by construction,
    so the usual tests would call noise significant.

    Examples
    --------
    >>> from proxikit import assess, datasets
    >>> iris = datasets.load("iris")
    >>> marks = assess.profile(iris.iloc[:, :4], iris["Species"])
    >>> marks.top(1)[["variable", "direction", "median"]]
           variable direction  median
    0  Petal.Length     lower    1.50
    4   Petal.Width  narrower    1.30
    8  Petal.Length    higher    5.55
    """
    frame = _table_of_data(x, "x")
    # Whatever is no number can describe a group as a category, dates too.
    variables = read_table(
        frame, "x", as_categories=np.flatnonzero(~number_columns(frame)).tolist()
    )
    size = len(variables)
    groups, names = read_groups(cluster, "cluster", variables.rows, size)
    most = None if sampsize is None else integer(sampsize, "sampsize", at_least=2)
    sampling = None if most is None else (most, global_stream().spawn())
    if medoids is None:
        return profile_groups(frame, variables, groups, names, None, sampling)
    central = selected_medoids(medoids, "medoids", size, variables.rows)
    if sorted(groups[central]) != list(range(1, len(names) + 1)):
        raise ProxikitError(f"medoids must have one object of each of the {len(names)} groups.")
    return profile_groups(
        frame, variables, groups, names, central[np.argsort(groups[central])], sampling
    )


@cites("Hubert 1985")
def agreement(x: VectorLike, y: VectorLike) -> Agreement:
    """Compare two groupings of the same objects, such as found groups and known classes.

    Parameters
    ----------
    x, y : vector
        A group for each object. Labelled vectors meet by label, and one may have further objects.
        Group 0 counts as a group here, and an object with a missing value is left out.

    Returns
    -------
    Agreement

    See Also
    --------
    proxikit.stats.table : The cross table alone.

    Notes
    -----
    Of all pairs of objects, let n be together in both groupings, a in the first and b in the
    second. With e = a b / (the number of pairs), the adjusted Rand index is

        (n - e) / ((a + b) / 2 - e).

    Examples
    --------
    >>> from proxikit import assess
    >>> fit = assess.agreement([0, 0, 1, 1, 2, 2], ["a", "a", "b", "b", "b", "b"])
    >>> round(fit.ari, 3), fit.table.loc[0, "a"].item()
    (0.444, 2)
    """
    if covers(row_labels(x), row_labels(y)) and not covers(row_labels(y), row_labels(x)):
        x = aligned(x, "x", row_labels(y))
    first, second = as_vector(x, "x"), as_vector(aligned(y, "y", row_labels(x)), "y")
    if len(first) != len(second):
        raise ProxikitError(f"x has {len(first)} values, but y has {len(second)}.")
    return compare_groupings(first, second, (first.name, second.name))


@cites("Friedman 2004")
def predict(
    newdata: TableLike,
    x: TableLike,
    cluster: VectorLike,
    metric: str | None = None,
    *,
    lambda_: float | None = None,
    wbound: float | None = None,
    stand: bool | None = None,
    options: Mapping[str, Any] | None = None,
) -> Vector:
    """Place new rows in one of the groups of a table, or in none.

    Parameters
    ----------
    newdata : table
        The new rows. Named columns may be in any order, and further ones are ignored.
    x : table
        The data that were clustered. Scales and weights are learnt from these alone.
    cluster : vector
        The group of each row of `x`, read as by `profile`.
    metric : str, optional
        The dissimilarity of `consensus` that the groups were found with. By default Euclidean, or
        Gower's for a table with categories.
    lambda_ : float, optional
        COSA's λ, by default 0.2.
    wbound : float, optional
        The bound for "sparse", by default half of √P.
    stand : bool, optional
        Give each column unit variance first. By default the columns are scaled as by `consensus`
        if the groups then account for more of the variance, and are otherwise left as they are.
    options : mapping, optional
        Further arguments of `rcosa.cosa2`.

    Returns
    -------
    vector
        Each new row's group, with 0 for none, or -1 if the groups count from 0.

    See Also
    --------
    proxikit.estimators.COSA : Has the same rule as its `predict`.

    Notes
    -----
    A row joins the group whose √(N / k) nearest members are nearest on average. It gets none if the
    objects without a group are nearer, or if it lies beyond the group's radius. With m and q the
    median and the 90% quantile of the members' own such distances, that is 1.3 m + 2 (q - m), or
    the greatest of them if it is more. For COSA the row first gets its own weights from its
    neighbours, while the others' weights stay.

    Examples
    --------
    >>> from proxikit import assess
    >>> assess.predict([[1.2], [10.4], [50]], [[0], [1], [2], [9], [10], [11]], [1, 1, 1, 2, 2, 2])
    array([1, 2, 0])
    """
    new, x = _table_of_data(newdata, "newdata"), native(x)
    attrs, table = _table_of_data(x, "x").attrs, read_table_for(x, metric)
    groups, names = read_groups(cluster, "cluster", table.rows, len(table))
    require_squarable(table.values, "x")
    (measure,) = read_dissimilarities(table, attrs, metric, stand, lambda_, wbound, options)
    if stand is None and measure.spreads and not stand_apart_when_standardised(table, groups):
        measure = replace(measure, spreads=None)
    space = measure.space(table, global_stream())
    placed = place_rows(space.to_new(new, "newdata"), len(new), groups, space.to_fitted)
    return labelled(group_values(placed, names), labels_of(new.index))


def _table_of_data(x: Any, name: str) -> pd.DataFrame:
    if isinstance(x := native(x), Dist):
        raise ProxikitError(f"{name} must be a table of objects by variables, not their distances.")
    return as_frame(x, name)
