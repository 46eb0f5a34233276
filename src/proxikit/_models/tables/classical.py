"""Classical scaling."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._algorithms.classical import additive_constant, classical_scaling, double_centre
from proxikit._base.checks import integer
from proxikit._base.errors import ArgumentNames, ProxikitError, warn
from proxikit._base.inputs import Axes, DistLike, Selection, VectorLike
from proxikit._base.labels import Labels, Matrix, labelled
from proxikit._base.result import Result, result
from proxikit._base.typing import Floats
from proxikit._data.dist_checks import check_square
from proxikit._data.scales import require_squarable
from proxikit._models.tables.maps import draw_map


@result
class Cmdscale(Result):
    """A classical scaling with its diagnostics.

    Attributes
    ----------
    points : table of shape (N, k)
        The map.
    eig : ndarray or None
        All N eigenvalues, if asked for.
    x : ndarray or None
        The doubly centred squared distances, if asked for.
    ac : float
        The constant added to the distances.
    GOF : ndarray of shape (2,)
        The map's eigenvalues as a share of all absolute ones, and of all positive ones.
    """

    points: Matrix
    eig: Floats | None
    x: Floats | None
    ac: float
    GOF: Floats

    def plot(
        self,
        choices: Selection | None = None,
        groups: VectorLike | None = None,
        labels: VectorLike | bool | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw two dimensions, by default the first, coloured by a group per object."""
        names = [f"Dimension {j + 1}" for j in range(self.points.shape[1])]
        return draw_map(self.points, names, choices, groups, labels, "Classical scaling", ax)

    def _heading(self) -> str:
        return "Classical scaling of {} objects in {} dimensions".format(*self.points.shape)

    def _summary(self) -> Mapping[str, Any]:
        leading = {} if self.eig is None else {"leading eigenvalues": self.eig[:6]}
        return {"GOF": self.GOF, **leading, "additive constant": self.ac}


def classical_points(
    d: DistLike, dimensions: int, names: ArgumentNames | None = None, *, add_constant: bool = False
) -> Matrix:
    """Return the coordinates of a classical scaling, without computing all the eigenvalues."""
    square, labels, dimensions = _checked(d, dimensions, names or ArgumentNames())
    if add_constant:
        square = _with_constant(square, additive_constant(square))
    return labelled(_leading_axes(square, dimensions, spectrum=False)[0], labels)


def fit_classical(
    d: DistLike,
    dimensions: int,
    names: ArgumentNames | None = None,
    *,
    add_constant: bool = False,
    keep_eigenvalues: bool = False,
    keep_centred: bool = False,
) -> Cmdscale:
    """Return a classical scaling with its diagnostics."""
    square, labels, dimensions = _checked(d, dimensions, names or ArgumentNames())
    constant = additive_constant(square) if add_constant else 0.0
    if add_constant:
        square = _with_constant(square, constant)
    points, values = _leading_axes(square, dimensions, spectrum=True)
    totals = np.array([np.abs(values).sum(), values[values > 0].sum()])
    return Cmdscale(
        points=labelled(points, labels),
        eig=values if keep_eigenvalues else None,
        x=double_centre(square * square) if keep_centred else None,
        ac=constant,
        GOF=values[: points.shape[1]].sum() / totals,
    )


def _checked(d: DistLike, dimensions: int, names: ArgumentNames) -> tuple[Floats, Labels, int]:
    square, labels = check_square(d, names["d"])
    dimensions = integer(dimensions, names["dimensions"], at_least=1, at_most=len(square) - 1)
    require_squarable(square, names["d"])
    if not square.any():
        raise ProxikitError(f"All distances in {names['d']} are 0, so there is nothing to map.")
    if square.max() < 1e-150:
        raise ProxikitError("The distances are so small that their squares vanish. Rescale them.")
    return square, labels, dimensions


def _with_constant(square: Floats, constant: float) -> Floats:
    square = square + constant
    np.fill_diagonal(square, 0)
    return square


def _leading_axes(square: Floats, count: int, *, spectrum: bool) -> tuple[Floats, Floats]:
    points, values = classical_scaling(square, count, spectrum=spectrum)
    if (found := points.shape[1]) < count:
        warn(f"Only {found} of the first {count} eigenvalues are positive, so the map has {found}.")
    return points, values
