"""Indices of how the axes of a configuration depend on one another."""

from proxikit._base.docstrings import cites
from proxikit._base.inputs import TableLike
from proxikit._data.table import numeric_table
from proxikit._models.structure.indices import INDICES, Aggregate


@cites("Rusch 2023")
def c_linearity(confs: TableLike, aggr: Aggregate = None) -> float:
    """Measure how close points lie to a linear subspace: the multiple correlation of the axes.

    Parameters
    ----------
    confs : table
        The configuration, with two columns or more.
    aggr : {"max", "min", "mean", "median", "sum"} or callable, optional
        How to combine the axes' values. By default the largest counts.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_manifoldness, c_dependence : Relations that need not be linear.

    Notes
    -----
    Each axis has the value R, the correlation with its least-squares prediction from the other
    axes.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_linearity([[1, 1], [2, 3], [3, 2], [4, 4]]), 3)
    0.8
    """
    return INDICES["clinearity"](aggr)(numeric_table(confs, "confs"))


@cites("Székely 2007", "Rusch 2023")
def c_dependence(confs: TableLike, aggr: Aggregate = None, index: float = 1) -> float:
    """Measure any dependence between axes: their distance correlation.

    Parameters
    ----------
    confs : table
        The configuration, with two columns or more.
    aggr : str or callable, optional
        How to combine the pairs of axes, as in `c_linearity`.
    index : float
        The power of the distances, above 0 and at most 2.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_association : Any relation, judged on grids.

    Notes
    -----
    A pair has the value (Σ AB / (Σ A² Σ B²)^½)^½, where A and B are the doubly centred matrices of
    |x[i] - x[j]|^index and |y[i] - y[j]|^index.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_dependence([[x, x * x] for x in range(-5, 6)]), 3)
    0.498
    """
    return INDICES["cdependence"](aggr, index)(numeric_table(confs, "confs"))


@cites("Sarmanov 1958", "Rusch 2023")
def c_manifoldness(confs: TableLike, aggr: Aggregate = None) -> float:
    """Measure how close points lie to a smooth curve: the maximal correlation of the axes.

    Parameters
    ----------
    confs : table
        The configuration, with two columns or more and five rows or more.
    aggr : str or callable, optional
        How to combine the ordered pairs of axes, as in `c_linearity`.

    Returns
    -------
    float
        At most 1.

    See Also
    --------
    c_linearity, c_functionality : Narrower kinds of relation.

    Notes
    -----
    A pair has the value max cor(f(x), g(y)) over smooth functions f and g, found by alternating
    conditional expectations.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_manifoldness([[x, (x - 0.2) ** 2] for x in range(-20, 21)]), 2)
    1.0
    """
    return INDICES["cmanifoldness"](aggr)(numeric_table(confs, "confs"))


@cites("Reshef 2011", "Rusch 2023")
def c_association(
    confs: TableLike,
    aggr: Aggregate = None,
    alpha: float = 0.6,
    C: float = 15,
    var_thr: float = 1e-5,
    zeta: float | None = None,
) -> float:
    """Measure association of any shape between axes: their maximal information coefficient.

    Parameters
    ----------
    confs : table
        The configuration, with two columns or more.
    aggr : str or callable, optional
        How to combine the pairs of axes, as in `c_linearity`.
    alpha : float
        Grids have at most N ** `alpha` cells or, if `alpha` is 4 or more, `alpha` cells.
    C : float
        How many candidate cuts are tried for each column of a grid.
    var_thr : float
        An axis with less variance is refused, as it may be rounding error.
    zeta : float, optional
        Refused here: only `c_complexity` depends on it.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_nonmonotonicity, c_functionality, c_complexity : Other summaries of the same grids.

    Notes
    -----
    For each grid of a columns and b rows with at most N^alpha cells, M(a, b) is the largest mutual
    information of the two axes over log min(a, b). A pair has the value max M(a, b).

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_association([[x, x * x] for x in range(-20, 20)]), 3)
    0.998
    """
    return INDICES["cassociation"](aggr, alpha, C, var_thr, zeta)(numeric_table(confs, "confs"))


@cites("Reshef 2011", "Rusch 2023")
def c_nonmonotonicity(
    confs: TableLike,
    aggr: Aggregate = None,
    alpha: float = 1,
    C: float = 15,
    var_thr: float = 1e-5,
    zeta: float | None = None,
) -> float:
    """Measure how far the relation between axes is from monotone: the maximum asymmetry score.

    Parameters
    ----------
    confs, aggr, alpha, C, var_thr, zeta
        As in `c_association`.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_association : Defines M.

    Notes
    -----
    A pair of axes has the value max |M(a, b) - M(b, a)|.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_nonmonotonicity([[x, x**3] for x in range(-20, 20)]), 3)
    0.0
    """
    return INDICES["cnonmonotonicity"](aggr, alpha, C, var_thr, zeta)(numeric_table(confs, "confs"))


@cites("Reshef 2011", "Rusch 2023")
def c_functionality(
    confs: TableLike,
    aggr: Aggregate = None,
    alpha: float = 1,
    C: float = 15,
    var_thr: float = 1e-5,
    zeta: float | None = None,
) -> float:
    """Measure how nearly one axis is a function of another: the maximum edge value.

    Parameters
    ----------
    confs, aggr, alpha, C, var_thr, zeta
        As in `c_association`.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    c_association : Defines M.

    Notes
    -----
    A pair of axes has the value max M(a, b) over the grids with a = 2 or b = 2.

    Examples
    --------
    >>> from proxikit import stops
    >>> round(stops.c_functionality([[x, x**3] for x in range(-20, 20)]), 3)
    1.0
    """
    return INDICES["cfunctionality"](aggr, alpha, C, var_thr, zeta)(numeric_table(confs, "confs"))


@cites("Reshef 2011", "Rusch 2023")
def c_complexity(
    confs: TableLike,
    aggr: Aggregate = None,
    alpha: float = 1,
    C: float = 15,
    var_thr: float = 1e-5,
    zeta: float | None = None,
) -> float:
    """Measure how intricate the relation between axes is: the minimum cell number.

    Parameters
    ----------
    confs, alpha, C, var_thr
        As in `c_association`.
    aggr : str or callable, optional
        How to combine the pairs of axes. By default the smallest value counts.
    zeta : float, optional
        The share by which a grid may fall short of the maximal information coefficient (MIC).
        By default 1 - MIC.

    Returns
    -------
    float
        The base-2 logarithm of the fewest cells that capture the relation: 2 if it is monotone.

    See Also
    --------
    c_association : Defines M.

    Notes
    -----
    A pair of axes has the value min log₂(ab) over the grids with M(a, b) ≥ (1 - zeta) max M.

    Examples
    --------
    >>> from proxikit import stops
    >>> stops.c_complexity([[x, x**3] for x in range(-20, 20)])
    2.0
    """
    return INDICES["ccomplexity"](aggr, alpha, C, var_thr, zeta)(numeric_table(confs, "confs"))
