"""Making a `Dist`."""

from proxikit._base.checks import flag, number, option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import warn
from proxikit._base.inputs import DistLike, TableLike
from proxikit._data.dist_checks import check_dist, lower_triangle
from proxikit._data.distances import table_distances
from proxikit._data.measured import measure_table
from proxikit._data.metrics import METRICS
from proxikit._data.table import numeric_table

R_METHODS = ("euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski")
_FOR_NUMBERS = [name for name, entry in METRICS.items() if entry.columns == "numbers"]


@cites("Mardia 1979")
def dist(
    x: TableLike,
    method: str = "euclidean",
    diag: bool = False,
    upper: bool = False,
    p: float = 2.0,
) -> Dist:
    """Compute the distances between the rows of a table.

    A column that is missing in either row is left out of that pair, and a sum is scaled up to the
    full number of columns. A pair with no column left gets NaN, with a warning.

    Parameters
    ----------
    x : table
        Numbers, with a row per object.
    method : {"euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"}
        "canberra" sums |a - b| / (|a| + |b|) and treats 0/0 as missing. "binary" is the share of
        the columns in which just one row is non-zero, among those in which either is. Beyond R's,
        it can be any of the manual's metrics for numbers, such as "bray" or "correlation".
    diag, upper : bool
        In R they choose which cells are printed. A `Dist` always shows the whole matrix.
    p : float
        The power of the Minkowski distance.

    Returns
    -------
    Dist

    See Also
    --------
    as_dist : Takes distances that are already computed.
    cluster.daisy, kmed.distmix : Tables with categories.

    Notes
    -----
    With δ the absolute difference in a column, and V of the P columns present in both rows:

        euclidean = √(P/V Σ δ²)        manhattan = P/V Σ δ
        minkowski = (P/V Σ δᵖ)^(1/p)   maximum   = max δ

    Where the powers of tiny differences underflow, and R gives 0, the distance is still right.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.dist([[0, 0], [3, 4], [6, 0]]).values
    array([5., 6., 5.])
    """
    table = numeric_table(x, "x", missing=True, min_rows=2)
    method = "euclidean" if str(method) == "euclidian" else method
    # A beginning that R knows, such as "b", keeps its meaning.
    metric = option(method, "method", R_METHODS if is_r_method(method) else _FOR_NUMBERS)
    flag(diag, "diag")
    flag(upper, "upper")
    power = number(p, "p", above=0 if metric == "minkowski" else None)
    if power != 2 and metric != "minkowski":
        warn(f"p is the power of the Minkowski distance, so it has no effect with {metric!r}.")
    if metric in R_METHODS:
        return table_distances(table, metric, power)
    return measure_table(table, metric, "x").dist()


def is_r_method(method: object) -> bool:
    return isinstance(method, str) and any(name.startswith(method) for name in R_METHODS)


def as_dist(m: DistLike, diag: bool = False, upper: bool = False) -> Dist:
    """Turn a square matrix of distances, or SciPy's condensed vector, into a `Dist`.

    Parameters
    ----------
    m : square table, vector or Dist
        As in R, only its lower triangle is read. There is a warning if the diagonal is not zero,
        or if the upper triangle is neither empty nor the mirror image. A frame's labels are
        kept. Distances may be missing, but not negative.
    diag, upper : bool
        In R they choose which cells are printed. A `Dist` always shows the whole matrix.

    Returns
    -------
    Dist

    See Also
    --------
    as_matrix : The way back.
    smacof.sim2diss : Converts similarities.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.as_dist([[0, 3, 4], [3, 0, 5], [4, 5, 0]]).values
    array([3., 4., 5.])
    """
    flag(diag, "diag")
    flag(upper, "upper")
    return check_dist(lower_triangle(m, "m", as_asked=True), "m", missing=True)
