"""The scagnostics: indices of the shape of a scatterplot, from graphs on its points."""

from proxikit._base.docstrings import cites, fills
from proxikit._base.inputs import TableLike
from proxikit._data.table import numeric_table
from proxikit._models.structure.indices import INDICES, Aggregate

_SECTIONS_DOC = """
    Parameters
    ----------
    conf : table
        The configuration, with two columns or more and three rows or more.
    aggr : {"max", "min", "mean", "median", "sum"} or callable, optional
        How to combine the pairs of axes. By default the largest value counts.

    Returns
    -------
    float
        From 0 to 1.
"""


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_outlying(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how much of a configuration is outliers.

    $parameters_and_returns

    See Also
    --------
    c_sparsity, c_clumpiness

    Notes
    -----
    Each pair of axes is scaled to the unit square, pooled in hexagons and jittered a little, as by
    R's scagnostics. So the value changes slightly if the map is mirrored. A point is an outlier if
    all its edges in the minimum spanning tree reach q75 + 1.5 (q75 - q25) of the edge lengths.
    Outliers are peeled off until none is left. The value is the length of their edges over that of
    the first tree.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_outlying([[x % 5, x // 5] for x in range(25)] + [[30, 30]]), 2)
    0.62
    """
    return INDICES["coutlying"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_clumpiness(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how clearly a configuration falls apart into clumps.

    $parameters_and_returns

    See Also
    --------
    c_outlying : Describes the tree.
    c_clusteredness : Counts all clusters.

    Notes
    -----
    Each edge of the minimum spanning tree, of length l, joins two clusters of shorter edges. The
    smaller has n points and the longest edge m. The value is the largest (2n / N)(1 - m / l).

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_clumpiness([[x % 3 + 20 * (x // 9), x // 3] for x in range(18)]), 2)
    0.67
    """
    return INDICES["cclumpiness"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_sparsity(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how far apart neighbouring points are.

    $parameters_and_returns

    See Also
    --------
    c_outlying : Describes the tree.

    Notes
    -----
    The value is w q90, with q90 the 90th percentile of the edge lengths of the minimum spanning
    tree in the unit square, and w = 0.7 + 0.3 / (1 + (N / 500)²).

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_sparsity([[x % 5, x // 5] for x in range(25)]), 2)
    0.25
    """
    return INDICES["csparsity"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_striatedness(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how much of a configuration runs along smooth lines.

    $parameters_and_returns

    See Also
    --------
    c_outlying : Describes the tree.
    c_stringiness : Lines that may bend sharply.

    Notes
    -----
    The value is the share of the edges of the minimum spanning tree that have, at each end, just
    one other edge, at an angle whose cosine is below -0.7.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_striatedness([[x, x * x] for x in range(-10, 11)]), 2)
    0.9
    """
    return INDICES["cstriatedness"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_stringiness(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how nearly the points form one string, without branches.

    $parameters_and_returns

    See Also
    --------
    c_outlying : Describes the tree.
    c_striatedness, c_skinniness

    Notes
    -----
    With n[k] points of degree k in the minimum spanning tree of n points, the value is (n[2] / (n -
    n[1]))³.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_stringiness([[x, x * x] for x in range(-10, 11)]), 2)
    1.0
    """
    return INDICES["cstringiness"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_convexity(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how well the points fill their convex hull.

    $parameters_and_returns

    See Also
    --------
    c_outlying : Describes the points that count.
    c_skinniness

    Notes
    -----
    The value is w times the area of the alpha shape over that of the convex hull, with w = 0.7 +
    0.3 / (1 + (N / 500)²). Alpha is the 90th percentile of the edge lengths of the minimum spanning
    tree, and at most 0.1.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_convexity([[x % 15, x // 15] for x in range(225)]), 2)
    0.94
    """
    return INDICES["cconvexity"](aggr)(numeric_table(conf, "conf"))


@fills(parameters_and_returns=_SECTIONS_DOC)
@cites("Wilkinson 2006")
def c_skinniness(conf: TableLike, aggr: Aggregate = None) -> float:
    """Measure how thin the shape of a configuration is.

    $parameters_and_returns

    See Also
    --------
    c_convexity : Describes the alpha shape.
    c_stringiness

    Notes
    -----
    With the area A and the perimeter P of the alpha shape, the value is 1 - (4πA)^½ / P.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_skinniness([[x % 15, x // 15] for x in range(225)]), 2)
    0.12
    """
    return INDICES["cskinniness"](aggr)(numeric_table(conf, "conf"))
