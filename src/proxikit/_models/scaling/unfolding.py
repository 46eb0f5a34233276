"""The unfolding model and its result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.permutations import map_permutations
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._algorithms.scaling.unfolding import (
    JointPoints,
    Penalty,
    Restriction,
    UnfoldingSolution,
    fit_unfolding,
)
from proxikit._base.checks import option
from proxikit._base.docstrings import fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Selection
from proxikit._base.labels import Matrix, Vector, label_texts, labelled, place
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats, Ints
from proxikit._models.scaling.building import configuration, in_percent
from proxikit._models.scaling.reporting import CONVERGENCE_DOC, report_ending, transformation_code
from proxikit._models.scaling.results import FittedScaling, dimension_names
from proxikit._models.scaling.settings import Solver
from proxikit._models.scaling.unfolding_plots import UnfoldingOptions, draw_unfolding
from proxikit._models.scaling.unfolding_problem import SIDES, UnfoldingProblem


@fills(convergence=CONVERGENCE_DOC)
@result
class UnfoldingFit(FittedScaling):
    """Points for the n rows and the m columns of a table, and how well their distances fit it.

    Attributes
    ----------
    obsdiss, dhat, confdist, weightmat : ndarray or DataFrame of shape (n, m)
        The dissimilarities, their disparities, the fitted distances and the weights. A missing
        dissimilarity has weight 0 and no disparity.
    conf_row, conf_col : ndarray or DataFrame of shape (n, ndim) and (m, ndim)
        The coordinates, scaled so that the weighted mean of the squared distances is 1.
    stress, pstress : float
        Stress-1, and the penalised stress, which is the loss that was minimised.
    spp_row, spp_col : ndarray or Series of shape (n,) and (m,)
        Each row's and each column's share of the squared residuals, in percent.
    congvec : ndarray or Series of shape (n,)
        For each row, the congruence coefficient of its dissimilarities and distances.
    $convergence
    ndim, nind, nobj : int
        The numbers of dimensions, rows and columns.
    model, type, trans, conditionality : str
        The method, the level of measurement, R's code for that, and "matrix" or "row".

    Examples
    --------
    >>> from proxikit import smacof
    >>> fit = smacof.unfolding([[1, 2, 3, 4], [2, 1, 2, 3], [4, 3, 1, 2]])
    >>> fit.conf_row.shape, fit.conf_col.shape, fit.stop_reason
    ((3, 2), (4, 2), 'converged')
    """

    obsdiss: Matrix
    confdist: Matrix
    dhat: Matrix
    conf_row: Matrix
    conf_col: Matrix
    stress: float
    pstress: float
    spp_row: Vector
    spp_col: Vector
    congvec: Vector
    weightmat: Matrix
    ndim: int
    model: str
    niter: int
    converged: bool
    stop_reason: str
    nind: int
    nobj: int
    type: str
    trans: str
    conditionality: str
    #: In an ordinal fit, the values that its disparities were regressed on.
    _tie_breakers: Floats | None

    @property
    def iord(self) -> list[Ints]:
        """The 1-based order by dissimilarity, of each row or of all cells column by column."""
        keys = [np.nan_to_num(np.asarray(self.obsdiss))]
        if self.trans == "ordinalp" and self._tie_breakers is not None:
            keys.insert(0, self._tie_breakers)
        if self.conditionality == "matrix":
            keys = [key.reshape(1, -1, order="F") for key in keys]
        return list(np.lexsort(keys) + 1)

    def residuals(self, of: Literal["dhat"] = "dhat") -> Matrix:
        """Return the table `dhat - confdist`, which the stress is made of.

        Parameters
        ----------
        of : {"dhat"}
            What the distances are taken from. `obsdiss` is in another unit, and is refused.

        Returns
        -------
        ndarray or DataFrame of shape (n, m)
        """
        option(of, "of", ["dhat"])
        return self.dhat - self.confdist

    def summary(self) -> pd.DataFrame:
        """Return the coordinates and the share of the stress of each row, then of each column."""
        sides = ((self.conf_row, self.spp_row), (self.conf_col, self.spp_col))
        tables = [
            pd.DataFrame(
                np.column_stack(parts),
                label_texts(self._problem.labels(side), len(parts[0])),
                [*dimension_names(self.ndim), "spp"],
            ).assign(side=SIDES[side])
            for side, parts in enumerate(sides)
        ]
        return pd.concat(tables)

    def plot(
        self,
        plot_type: Literal["confplot", "Shepard", "stressplot"] = "confplot",
        what: Literal["both", "columns", "rows"] = "both",
        plot_dim: Selection | None = None,
        *,
        ax: Axes | None = None,
        **options: Unpack[UnfoldingOptions],
    ) -> Axes:
        """Draw the joint map or a diagnostic.

        Parameters
        ----------
        plot_type : {"confplot", "Shepard", "stressplot"}, default "confplot"
            The map; the distances and disparities against the dissimilarities, with a curve for
            each row if the fit was row-conditional; or the shares of the stress.
        what : {"both", "columns", "rows"}, default "both"
            Whose points or shares to show. The shares of both take two panels.
        plot_dim : sequence of int, optional
            The 1-based dimensions to show. By default the first two.
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        **options
            `col_rows`, `col_columns`, `label_conf_rows` and `label_conf_columns` are the `col` and
            `label_conf` of `ScalingFit.plot`, for each side. `col_dhat` colours the curves of the
            Shepard diagram, and `shepard_x` is a table to show there in place of the
            dissimilarities. `type`, `pch`, `cex`, `main`, `xlab`, `ylab`, `xlim`, `ylim` and `asp`
            are as in `ScalingFit.plot`.

        Returns
        -------
        matplotlib.axes.Axes
            Of two panels, the first.
        """
        return draw_unfolding(self, plot_type, what, {**options, "plot_dim": plot_dim}, ax)

    def _permutation_stresses(
        self, within_rows: bool, nrep: int, stream: RandomStream, verbose: bool
    ) -> tuple[Floats, Floats]:
        """Refit to shuffled tables. Return the stresses, (nrep,), and congruences, (nrep, n)."""
        values = self._problem.delta.values
        strata = np.repeat(np.arange(self.nind), self.nobj) if within_rows else None
        # R counts the cells of a whole table down its columns.
        layout: Literal["C", "F"] = "C" if within_rows else "F"

        def refit(order: Ints) -> UnfoldingFit:
            shuffled = values.ravel(layout)[order].reshape(values.shape, order=layout)
            return self._model.fit(self._problem.with_dissimilarities(shuffled), stream)

        stresses, congruences = np.empty(nrep), np.empty((nrep, self.nind))
        for repeat, fit in enumerate(map_permutations(refit, values.size, nrep, stream, strata)):
            stresses[repeat], congruences[repeat] = fit.stress, fit.congvec
            if verbose:
                print(f"Permutation {repeat + 1:4d}: stress {fit.stress:.8f}")
        return stresses, congruences

    def _heading(self) -> str:
        return (
            f"Unfolding ({self.type}, {self.conditionality}-conditional) of {self.nind} rows and "
            f"{self.nobj} columns in {self.ndim} dimensions"
        )

    def _summary(self) -> Mapping[str, Any]:
        return {"stress-1": self.stress, "penalised stress": self.pstress, **super()._summary()}


@dataclass(frozen=True, eq=False)
class PenalisedUnfolding:
    """Unfolding by penalised stress, with checked settings. A side is 0 for rows, 1 for columns."""

    solver: Solver
    scale: Scale
    by_row: bool = False
    stress_power: float = 0.5
    penalty_weight: float = 1.0
    circle_side: int | None = None
    fixed_side: int | None = None
    fixed_points: Floats | None = None
    relax: bool = True
    threads: bool = False

    def fit(self, problem: UnfoldingProblem, stream: RandomStream | None = None) -> UnfoldingFit:
        """Fit the model. Nothing is drawn from `stream`."""
        weights = problem.weights
        self._require_variation(problem, weights)
        with np.errstate(all="ignore"):
            solution = fit_unfolding(
                problem.delta.values,
                weights,
                problem.ndim,
                None if problem.start is None else JointPoints(*problem.start),
                self.solver.stopping,
                scale=self.scale,
                by_row=self.by_row,
                penalty=Penalty(self.stress_power, self.penalty_weight),
                restriction=Restriction(self.circle_side, self.fixed_side, self.fixed_points),
                relax=self.relax,
                threads=self.threads,
            )
            report_ending(solution.ending, "Unfolding")
            return self._result(solution, problem, weights)

    def _require_variation(self, problem: UnfoldingProblem, weights: Floats) -> None:
        """Refuse equal dissimilarities, for which the penalty is infinite."""
        values, axis = problem.delta.values, 1 if self.by_row else None
        highest = values.max(axis, where=weights > 0, initial=0)
        flat = np.atleast_1d(highest == values.min(axis, where=weights > 0, initial=np.inf))
        if flat.any() and self.by_row:
            raise ProxikitError(
                f"Row {place(problem.delta.rows, int(flat.argmax()))} of delta has only one value, "
                "so it states no preference. Leave it out, or fit with conditionality='matrix'."
            )
        if flat.any():
            raise ProxikitError("All values of delta are equal, so there is nothing to unfold.")

    def _result(
        self, solution: UnfoldingSolution, problem: UnfoldingProblem, weights: Floats
    ) -> UnfoldingFit:
        delta, rows, columns = problem.delta.unpack()
        points, distances, disparities, targets, penalised_stress, ending = solution
        squares = weights * (disparities - distances) ** 2
        filled = np.nan_to_num(delta / np.nanmax(delta))
        # The residuals at the distances' best scale, which are exact also near a perfect fit.
        best = distances * np.sum(weights * disparities * distances) / weights.sum()
        stress = np.sum(weights * (disparities - best) ** 2) / np.sum(weights * disparities**2)
        lengths = np.linalg.norm(filled, axis=1) * np.linalg.norm(distances, axis=1)
        return UnfoldingFit(
            obsdiss=labelled(delta.copy(), rows, columns),
            confdist=labelled(distances, rows, columns),
            dhat=labelled(np.where(np.isnan(delta), np.nan, disparities), rows, columns),
            conf_row=configuration(points.rows, rows),
            conf_col=configuration(points.columns, columns),
            stress=math.sqrt(stress),
            pstress=penalised_stress,
            spp_row=labelled(in_percent(squares.sum(axis=1) / weights.sum(axis=1)), rows),
            spp_col=labelled(in_percent(squares.sum(axis=0) / weights.sum(axis=0)), columns),
            congvec=labelled(np.sum(filled * distances, axis=1) / lengths, rows),
            weightmat=labelled(weights, rows, columns),
            ndim=problem.ndim,
            model="Rectangular smacof",
            niter=ending.iterations,
            converged=ending.converged,
            stop_reason=ending.reason,
            nind=delta.shape[0],
            nobj=delta.shape[1],
            type=self.scale.kind,
            trans=transformation_code(self.scale),
            conditionality="row" if self.by_row else "matrix",
            carried_on=bool(ending.r_iterations),
            _r_niter=ending.r_iterations,
            _tie_breakers=targets if self.scale.kind == "ordinal" else None,
            _model=self,
            _problem=problem,
        )
