"""Maps of dissimilarities, as rCOSA draws them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._algorithms.cosa.mapping import fit_map, normalise
from proxikit._arguments.groups import read_grouping
from proxikit._arguments.looks import group_colours, read_symbol
from proxikit._arguments.vectors import group_codes
from proxikit._base.checks import flag, integer
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites, fills
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Axes, Colours, DistLike, Numbers, TableLike, VectorLike
from proxikit._base.labels import Labels, Matrix, label_texts, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.dist_checks import check_dist
from proxikit._data.table import numeric_table
from proxikit._models.tables.classical import Cmdscale, classical_points, fit_classical
from proxikit._plots.scatter import draw_points
from proxikit.rcosa._arguments import GROUPNR_AND_COLV_DOC

_MOST_NAMED_POINTS = 40


@result
class Smacof(Result):
    """A least-squares map.

    Attributes
    ----------
    D : Dist
        The dissimilarities as fitted: transformed if `interc`, and normalised as by `normdist`.
    X : table of shape (N, k)
        The map, on its principal axes.
    interc : int
        1 if an additive constant was fitted.
    stress : float
        Kruskal's Stress-1 of the map against `D`.
    niter : int
        The number of iterations made.
    converged : bool
        Whether the stress stopped changing. If not, the iterations ran out.
    """

    D: Dist
    X: Matrix
    interc: int
    stress: float
    niter: int
    converged: bool

    def plot(
        self,
        groupnr: VectorLike | None = None,
        colv: Colours | None = None,
        main: str | None = "Multidimensional Scaling",
        pch: int | str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw the first two dimensions. The arguments are those of `smacof`."""
        return _draw_map(self.X, self.D.labels, groupnr, colv, main, pch, ax)

    def _heading(self) -> str:
        return "Least-squares map of {} objects in {} dimensions".format(*self.X.shape)

    def _summary(self) -> Mapping[str, Any]:
        constant = "fitted" if self.interc else "none"
        steps = f"{self.niter}, the limit" if self.converged is False else self.niter
        return {"stress": self.stress, "iterations": steps, "additive constant": constant}


@cites("Kampert 2017")
def normdist(D: DistLike | Numbers) -> Dist:
    """Scale dissimilarities so that their squares sum to the number of objects.

    Parameters
    ----------
    D : Dist, square table or condensed vector
        The dissimilarities. Each pair counts once.

    Returns
    -------
    Dist

    See Also
    --------
    smacof : Normalises in this way before it fits.

    Notes
    -----
    Each dissimilarity d becomes d √(N / Σ d²).

    Examples
    --------
    >>> from proxikit import rcosa
    >>> rcosa.normdist([[0, 5, 5], [5, 0, 5], [5, 5, 0]]).values
    array([1., 1., 1.])
    """
    d = _check_spread(D, 2)
    return Dist(normalise(d.values), d.labels, d.method)


@fills(groupnr_and_colv=GROUPNR_AND_COLV_DOC)
@cites("De Leeuw 1982", "Kampert 2017")
def smacof(
    D: DistLike,
    niter: int = 100,
    interc: int = 1,
    inicon: TableLike | None = None,
    groupnr: VectorLike | None = None,
    colv: Colours | None = None,
    main: str | None = "Multidimensional Scaling",
    k: int = 2,
    pch: int | str | None = None,
    PLOT: bool = True,
    VERBOSE: bool = True,
    *,
    ax: Axes | None = None,
) -> Smacof:
    """Map objects by least-squares scaling, which keeps objects in no group apart.

    Parameters
    ----------
    D : Dist or square table
        The dissimilarities.
    niter : int
        The most iterations. They stop once the stress changes by less than 1e-6.
    interc : {1, 0}
        Fit an additive constant, which COSA's dissimilarities usually carry.
    inicon : table with N rows, optional
        The start, which then sets the number of dimensions. By default the classical map.
    $groupnr_and_colv
    main : str, optional
        The title.
    k : int
        The number of dimensions.
    pch : int or str, optional
        One symbol for all points. By default each group has its own.
    PLOT, VERBOSE : bool
        Draw the map, and print each iteration's stress.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Smacof

    See Also
    --------
    cmds : The classical map, which is its start.
    smacof.smacofSym : Weights, ordinal and spline transformations.

    Notes
    -----
    Guttman transforms of the map X lower the stress

        Σ (a + b δ(i, j) - ‖xᵢ - xⱼ‖)²

    over the pairs. The disparities a + b δ are fitted by regression after each transform and
    normalised, with a = 0 unless `interc`.

    Examples
    --------
    >>> from proxikit import rcosa, stats
    >>> corners = stats.dist([[0, 0], [4, 0], [0, 2], [4, 2]])
    >>> round(rcosa.smacof(corners + 10, VERBOSE=False).stress, 2)
    0.0
    """
    d = _check_spread(D, 3)
    niter, intercept = integer(niter, "niter", at_least=0), flag(interc, "interc")
    k = integer(k, "k", at_least=1, at_most=len(d) - 1)
    draws, prints = flag(PLOT, "PLOT"), flag(VERBOSE, "VERBOSE")
    groupnr = aligned(groupnr, "groupnr", d.labels)
    group_codes(groupnr, "groupnr", len(d))
    delta = normalise(d.values)
    start = (
        np.asarray(classical_points(Dist(delta), k)) if inicon is None else _check_start(inicon, d)
    )
    found = fit_map(delta, start, intercept, niter)
    if not np.isfinite(found.stress):
        raise ProxikitError("The map collapsed to one point. Give another start in inicon.")
    if prints:
        for step, stress in enumerate(found.history, 1):
            print(f"it = {step}, crit = {stress:.7g}")
    fit = Smacof(
        D=Dist(found.disparities, d.labels, d.method),
        X=labelled(found.points, d.labels),
        interc=int(intercept),
        stress=found.stress,
        niter=len(found.history),
        converged=found.converged,
    )
    if draws:
        fit.plot(groupnr, colv, main, pch, ax)
    return fit


@cites("Torgerson 1958", "Gower 1966")
def cmds(
    D: DistLike,
    groupnr: VectorLike | None = None,
    main: str | None = None,
    colv: Colours | None = None,
    PLOT: bool = True,
    *,
    ax: Axes | None = None,
) -> Cmdscale:
    """Map objects in a plane by classical scaling.

    Parameters
    ----------
    D : Dist or square table
        The dissimilarities.
    groupnr : vector, optional
        A group per object, 0 for none, to colour by.
    main : str, optional
        The title.
    colv : vector, optional
        A colour for the objects in no group, then one for each group.
    PLOT : bool
        Draw the map.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Cmdscale
        As from `stats.cmdscale(D, eig=True)`.

    See Also
    --------
    smacof : Fits the distances themselves.
    stats.cmdscale : Any number of dimensions.

    Notes
    -----
    With J = I - 11ᵀ/N and the squared distances D², let -½ J D² J = V Λ Vᵀ. The map is V Λ^½, cut
    to the largest eigenvalues. It minimises the strain ‖-½ J D² J - X Xᵀ‖².

    Examples
    --------
    >>> from proxikit import rcosa, stats
    >>> corners = stats.dist([[0, 0], [4, 0], [0, 2], [4, 2]])
    >>> rcosa.cmds(corners, groupnr=[1, 2, 1, 2]).eig[:2].round(6)
    array([16.,  4.])
    """
    d = _check_spread(D, 3)
    fit = fit_classical(d, 2, ArgumentNames(d="D"), keep_eigenvalues=True)
    if flag(PLOT, "PLOT"):
        _draw_map(fit.points, d.labels, groupnr, colv, main, None, ax)
    return fit


def _check_spread(D: Any, min_objects: int) -> Dist:
    d = check_dist(D, "D", min_objects=min_objects)
    if not d.values.any():
        raise ProxikitError("All dissimilarities in D are 0. At least one must be positive.")
    return d


def _check_start(inicon: Any, d: Dist) -> Floats:
    start, size = numeric_table(aligned(inicon, "inicon", d.labels), "inicon").values, len(d)
    if len(start) != size:
        raise ProxikitError(f"inicon has {len(start)} rows, but D has {size} objects.")
    if not 1e-100 < np.ptp(start, axis=0).max() < 1e100:
        raise ProxikitError("inicon must spread the objects out, on a moderate scale.")
    return start


def _draw_map(
    points: Matrix, labels: Labels, groupnr: Any, colv: Any, main: Any, pch: Any, ax: Axes | None
) -> Axes:
    groups, names, colours = read_grouping(groupnr, "groupnr", labels, len(points))
    is_named = labels is not None and len(points) <= _MOST_NAMED_POINTS
    return draw_points(
        np.asarray(points),
        label_texts(labels, len(points)) if is_named else None,
        groups=groups,
        group_names=names,
        legend_title="Group",
        colours=group_colours(colv, groups) or colours,
        symbol=read_symbol(pch),
        title=main,
        ax=ax,
    )
