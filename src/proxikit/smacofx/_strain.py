"""Classical scaling, with the fields and plots of the other fits."""

from typing import cast

from proxikit._base.checks import flag
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames
from proxikit._base.inputs import DistLike
from proxikit._base.random import global_stream
from proxikit._models.scaling.least_squares import Strain, StrainFit
from proxikit._models.scaling.problem import check_problem


@cites("Torgerson 1952")
def cmdscale(
    d: DistLike, k: int = 2, eig: bool = False, add: bool = False, x_ret: bool = False
) -> StrainFit:
    """Map objects by classical scaling, which minimises strain.

    Parameters
    ----------
    d, k, eig, add, x_ret
        As in `stats.cmdscale`.

    Returns
    -------
    StrainFit

    See Also
    --------
    proxikit.stats.cmdscale : The same map, as a bare table.

    Notes
    -----
    Strain is ‖B - XX'‖², where B = -½ JΔ²J holds the doubly centred squared dissimilarities. The
    leading eigenvectors of B, times the roots of their eigenvalues, minimise it.

    Examples
    --------
    >>> from proxikit import Dist, smacofx
    >>> fit = smacofx.cmdscale(Dist([3, 4, 5]))
    >>> round(fit.stress, 9), fit.GOF.round(9)
    (0.0, array([1., 1.]))
    """
    problem = check_problem(d, None, k, names=ArgumentNames(delta="d", ndim="k"))
    model = Strain(flag(eig, "eig"), flag(add, "add"), flag(x_ret, "x_ret"))
    return cast(StrainFit, model.fit(problem, global_stream()))
