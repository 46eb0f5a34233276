"""What is to be unfolded: a checked table of dissimilarities, its weights and a start."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from proxikit._base.checks import integer
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, place
from proxikit._base.memory import require_memory
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned, aligned_columns
from proxikit._data.table import Table, numeric_table, require_non_negative

#: The sides of a table, in the order of its axes.
SIDES = ("row", "column")
_BYTES_PER_CELL = 8 * 20


@dataclass(frozen=True, eq=False)
class UnfoldingProblem:
    """Dissimilarities between n rows and m columns, of which some may be missing."""

    delta: Table
    #: Shape (n, m), as the user gave them.
    given_weights: Floats
    ndim: int
    #: The points of the rows and of the columns, or None for the model's own start.
    start: tuple[Floats, Floats] | None = None

    def __post_init__(self) -> None:
        _require_linked(self.weights > 0, self.delta)

    @property
    def weights(self) -> Floats:
        """The weights that count: as given, but 0 where the dissimilarity is missing."""
        return np.where(np.isnan(self.delta.values), 0.0, self.given_weights)

    def with_dissimilarities(self, values: Floats) -> Self:
        """Return the problem for other non-negative dissimilarities of the same shape."""
        return replace(self, delta=replace(self.delta, values=np.ascontiguousarray(values)))

    def labels(self, side: int) -> Labels:
        """Return the labels of the rows (0) or the columns (1)."""
        return self.delta.columns if side else self.delta.rows

    def check_points(self, points: Any, name: str, side: int) -> Floats:
        """Check coordinates for one side. As in R, columns beyond `ndim` are left out."""
        values = numeric_table(aligned(points, name, self.labels(side)), name).values
        size = self.delta.values.shape[side]
        if len(values) != size or values.shape[1] < self.ndim:
            raise ProxikitError(
                f"{name} must have a point for each {SIDES[side]} of delta, {size} × {self.ndim}, "
                f"but is {values.shape[0]} × {values.shape[1]}."
            )
        values = values[:, : self.ndim].copy()
        if (values == values[0]).all():
            raise ProxikitError(f"All points of {name} coincide. Spread them out.")
        return values


def check_unfolding_problem(delta: Any, weightmat: Any, ndim: Any, init: Any) -> UnfoldingProblem:
    """Check the table, and pair labelled weights and a labelled start with it by label."""
    table = numeric_table(delta, "delta", missing=True, min_rows=2)
    shape = table.values.shape
    if shape[1] < 2:
        raise ProxikitError("delta needs at least 2 columns, one for each object that is judged.")
    require_memory(
        _BYTES_PER_CELL * table.values.size + 24 * shape[1] ** 2,
        "Unfolding",
        "Use fewer rows or columns",
    )
    require_non_negative(table, "delta", "If these are ratings, subtract them from the highest")
    ndim = integer(ndim, "ndim", at_least=1, at_most=min(shape))
    weights = np.ones(shape) if weightmat is None else _check_weights(weightmat, table)
    problem = UnfoldingProblem(replace(table, values=table.values.copy()), weights, ndim)
    if init is None:
        return problem
    if not isinstance(init, list | tuple) or len(init) != 2:
        raise ProxikitError(
            "init must be a list of two tables, the points of the rows and of the columns, such "
            "as [fit.conf_row, fit.conf_col]."
        )
    rows = problem.check_points(init[0], "The first table of init", 0)
    columns = problem.check_points(init[1], "The second table of init", 1)
    return replace(problem, start=(rows, columns))


def _check_weights(weightmat: Any, delta: Table) -> Floats:
    weightmat = aligned(weightmat, "weightmat", delta.rows)
    table = numeric_table(aligned_columns(weightmat, "weightmat", delta.columns), "weightmat")
    if table.values.shape != delta.values.shape:
        shapes = [" × ".join(map(str, each.values.shape)) for each in (delta, table)]
        raise ProxikitError(f"weightmat must be {shapes[0]} like delta, but is {shapes[1]}.")
    require_non_negative(table, "weightmat", "A weight of 0 leaves a cell out")
    return table.values.copy()


def _require_linked(used: np.ndarray, delta: Table) -> None:
    """Refuse a table that falls into blocks with no cell between them."""
    for side, labels in enumerate((delta.rows, delta.columns)):
        if (empty := ~used.any(axis=1 - side)).any():
            raise ProxikitError(
                f"In delta, {SIDES[side]} {place(labels, int(empty.argmax()))} has no value with "
                "a positive weight, so it cannot be placed. Leave it out."
            )
    reached, count = used[0], 0
    while count < reached.sum():
        count, reached = reached.sum(), used[used[:, reached].any(axis=1)].any(axis=0)
    if not reached.all():
        first, apart = (
            place(delta.columns, int(at)) for at in (reached.argmax(), reached.argmin())
        )
        raise ProxikitError(
            f"No chain of cells with a value in delta and a positive weight leads from column "
            f"{first} to column {apart}, so they cannot be placed together. Supply more values, "
            "or unfold the blocks separately."
        )
