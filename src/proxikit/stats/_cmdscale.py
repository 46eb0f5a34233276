"""Classical scaling."""

from proxikit._base.checks import flag
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import DistLike
from proxikit._base.labels import Matrix
from proxikit._models.tables.classical import Cmdscale, classical_points, fit_classical


@cites("Torgerson 1958", "Gower 1966", "Cailliez 1983")
def cmdscale(
    d: DistLike,
    k: int = 2,
    eig: bool = False,
    add: bool = False,
    x_ret: bool = False,
    list_: bool | None = None,
) -> Matrix | Cmdscale:
    """Map objects by classical scaling, also called principal coordinates analysis.

    Parameters
    ----------
    d : Dist or square table
        The distances.
    k : int
        The number of dimensions. Those without a positive eigenvalue are dropped, with a warning.
    eig : bool
        Keep the eigenvalues.
    add : bool
        First add to all distances the least constant that makes them Euclidean.
    x_ret : bool
        Keep the doubly centred squared distances.
    list_ : bool, optional
        Return a `Cmdscale`. By default, if any of `eig`, `add` and `x_ret` is set.

    Returns
    -------
    table or Cmdscale
        The coordinates, or a result that has them as `points`. Each axis's sign is arbitrary.

    See Also
    --------
    prcomp : The same map, if the distances are Euclidean ones of a table.
    smacof.smacofSym : Fits the distances themselves.

    Notes
    -----
    With J = I - 11ᵀ/N and the squared distances D², let -½ J D² J = V Λ Vᵀ. The map is V Λ^½, cut
    to the largest eigenvalues. It minimises the strain ‖-½ J D² J - X Xᵀ‖².

    Examples
    --------
    >>> from proxikit import stats
    >>> corners = stats.dist([[0, 0], [4, 0], [0, 2], [4, 2]])
    >>> stats.cmdscale(corners, k=1, eig=True).GOF.round(3)
    array([0.8, 0.8])
    """
    eig, add, x_ret = flag(eig, "eig"), flag(add, "add"), flag(x_ret, "x_ret")
    names = ArgumentNames(dimensions="k")
    if eig or add or x_ret if list_ is None else flag(list_, "list_"):
        return fit_classical(
            d, k, names, add_constant=add, keep_eigenvalues=eig, keep_centred=x_ret
        )
    if eig or x_ret:
        raise ProxikitError("eig and x_ret add to the full result, so list_ cannot be false.")
    return classical_points(d, k, names, add_constant=add)
