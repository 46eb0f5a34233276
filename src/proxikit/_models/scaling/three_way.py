"""Individual differences scaling: the model and the result."""

import math
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pandas as pd

from proxikit._algorithms.scaling.individual_differences import (
    GroupSolution,
    fit_individual_differences,
)
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.condensed import to_square
from proxikit._base.dist import Dist
from proxikit._base.docstrings import fills
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes, Selection
from proxikit._base.labels import Matrix, Vector, label_texts, labelled
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._models.scaling.building import EXACT_STRESS, configuration, in_percent
from proxikit._models.scaling.reporting import CONVERGENCE_DOC, report_ending
from proxikit._models.scaling.results import FittedScaling, dimension_names
from proxikit._models.scaling.settings import Solver
from proxikit._models.scaling.three_way_plots import ThreeWayOptions, draw_three_way
from proxikit._models.scaling.three_way_problem import BySubject, ThreeWayProblem


@fills(convergence=CONVERGENCE_DOC)
@result
class ThreeWayFit(FittedScaling):
    """A group space, and the weights with which each of K subjects stretches it.

    What has an entry for each subject is a list, or a dict if the matrices were given as one.

    Attributes
    ----------
    gspace : ndarray or DataFrame of shape (N, ndim)
        The group space.
    cweights : list or dict of tables of shape (ndim, ndim)
        Each subject's weights.
    conf : list or dict of tables of shape (N, ndim)
        Each subject's points, `gspace @ cweights[k]`.
    delta, dhat, confdist, weightmat : list or dict of Dist
        The dissimilarities, the disparities, the distances and the weights of the pairs. The
        weighted squares of the disparities, and of the distances, sum to the number of pairs.
    stress : float
        Stress-1 over all subjects.
    sps : ndarray or Series of shape (K,)
        Each subject's share of the stress, in percent.
    spps : ndarray or DataFrame of shape (K, N)
        Each object's share of each subject's stress, in percent.
    spp : ndarray or Series of shape (N,)
        The mean of `spps` over the subjects that are not fitted exactly.
    rss : float
        The weighted sum of the squares of all `residuals()`.
    resmat : ndarray or DataFrame of shape (N, N)
        The weighted squared residuals, summed over the subjects. Its pairs sum to `rss`.
    $convergence
    ndim, nobj : int
        The numbers of dimensions and objects.
    model, type, constraint : str
        The method, the level of measurement, and "diagonal", "idioscal" or "identity".

    Examples
    --------
    >>> from proxikit import Dist, smacof
    >>> fit = smacof.indscal({"Ann": Dist([3, 4, 5, 5, 4, 3]), "Bo": Dist([5, 12, 13, 13, 12, 5])})
    >>> list(fit.cweights), fit.gspace.shape, round(fit.stress, 3)
    (['Ann', 'Bo'], (4, 2), 0.0)
    """

    delta: BySubject[Dist]
    dhat: BySubject[Dist]
    confdist: BySubject[Dist]
    conf: BySubject[Matrix]
    gspace: Matrix
    cweights: BySubject[Matrix]
    stress: float
    spp: Vector
    weightmat: BySubject[Dist]
    resmat: Matrix
    rss: float
    spps: Matrix
    sps: Vector
    ndim: int
    model: str
    niter: int
    converged: bool
    stop_reason: str
    nobj: int
    type: str
    constraint: str

    @property
    def subject_weights(self) -> pd.DataFrame:
        """How much each subject stretches each dimension: for INDSCAL, the weights' diagonals."""
        lengths = np.linalg.norm(self._listed("cweights"), axis=2)
        names = label_texts(self._problem.subjects, len(lengths))
        return pd.DataFrame(lengths, names, dimension_names(self.ndim))

    def residuals(self) -> BySubject[Matrix]:
        """Return each subject's square matrix `dhat - confdist`."""
        labels = self._problem.pooled.delta.labels
        pairs = zip(self._listed("dhat"), self._listed("confdist"), strict=True)
        return self._problem.by_subject(
            labelled(to_square(dhat.values - fitted.values), labels, labels)
            for dhat, fitted in pairs
        )

    def summary(self) -> pd.DataFrame:
        """Return each object's coordinates in the group space, and its share of the stress."""
        rows = label_texts(self._problem.pooled.delta.labels, self.nobj)
        table = np.column_stack([self.gspace, self.spp])
        return pd.DataFrame(table, rows, [*dimension_names(self.ndim), "spp"])

    def plot(
        self,
        plot_type: str = "confplot",
        plot_dim: Selection | None = None,
        *,
        ax: Axes | None = None,
        **options: Unpack[ThreeWayOptions],
    ) -> Axes:
        """Draw the group space or a diagnostic.

        Parameters
        ----------
        plot_type : str, default "confplot"
            "confplot", the group space; "bubbleplot", the same with the stress per point;
            "weights", the `subject_weights`; "Shepard" and "resplot", the distances against the
            dissimilarities or the disparities, each summed over the subjects; or "stressplot".
        plot_dim : sequence of int, optional
            The 1-based dimensions to show. By default the first two.
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        **options
            `plot_array` gives each subject a Shepard diagram, in a grid of these rows and columns,
            or in one that fits if it is 0. `col`, `pch`, `cex`, `type`, `label_conf`, `hull_conf`,
            `bubscale`, `main`, `xlab`, `ylab`, `xlim`, `ylim` and `asp` are as in
            `ScalingFit.plot`.

        Returns
        -------
        matplotlib.axes.Axes
            Of several panels, the first.
        """
        return draw_three_way(self, plot_type, {**options, "plot_dim": plot_dim}, ax)

    def _listed(self, field: str) -> list[Any]:
        entries = getattr(self, field)
        return list(entries.values()) if isinstance(entries, dict) else entries

    def _heading(self) -> str:
        name = {"diagonal": "INDSCAL", "idioscal": "IDIOSCAL"}.get(self.constraint, self.model)
        return (
            f"{name} ({self.type}) of {len(self.conf)} subjects and {self.nobj} objects in "
            f"{self.ndim} dimensions"
        )


@dataclass(frozen=True)
class IndividualDifferences:
    """Kruskal's stress, summed over subjects who weight one group space."""

    solver: Solver
    scale: Scale
    #: Of the subjects' weights: "diagonal", "idioscal" or "identity".
    form: str = "diagonal"

    def fit(self, problem: ThreeWayProblem, stream: RandomStream) -> ThreeWayFit:
        """Fit the model. Only a random start draws from `stream`."""
        start = problem.pooled.starting_points(stream)
        with np.errstate(all="ignore"):
            try:
                solution = fit_individual_differences(
                    problem.deltas,
                    problem.weights,
                    start,
                    self.solver.stopping,
                    scale=self.scale,
                    form=self.form,
                )
            except np.linalg.LinAlgError as error:
                raise ProxikitError(
                    "The group space has no stable solution. Ask for fewer dimensions, or choose "
                    "weights that differ less in size."
                ) from error
            report_ending(solution.ending, "Three-way SMACOF")
            return self._result(solution, problem)

    def _result(self, solution: GroupSolution, problem: ThreeWayProblem) -> ThreeWayFit:
        group, factors, disparities, distances, ending = solution
        weights, labels, each = problem.weights, problem.pooled.delta.labels, problem.by_subject
        losses = np.sum(weights * (disparities - distances) ** 2, axis=1)
        # R reports the distances, and the residuals from them, at the disparities' length.
        distances = distances / np.sqrt(np.mean(weights * distances**2, axis=1, keepdims=True))
        squares = weights * (disparities - distances) ** 2
        misfits = squares * (squares.mean(axis=1, keepdims=True) > EXACT_STRESS)
        shares = np.array([in_percent(to_square(own).sum(axis=1)) for own in misfits])
        summed = to_square(squares.sum(axis=0))
        np.fill_diagonal(summed, np.nan)
        axes = labels and dimension_names(group.shape[1])
        disparities = np.where(np.isnan(problem.deltas), np.nan, disparities)
        return ThreeWayFit(
            delta=each(Dist(values, labels) for values in problem.deltas),
            dhat=each(Dist(values, labels) for values in disparities),
            confdist=each(Dist(values, labels) for values in distances),
            conf=each(configuration(points, labels) for points in group @ factors),
            gspace=configuration(group, labels),
            cweights=each(labelled(factor, axes, axes) for factor in factors),
            stress=math.sqrt(losses.sum() / distances.size),
            spp=labelled(in_percent(shares.sum(axis=0)), labels),
            weightmat=each(Dist(values, labels) for values in weights),
            resmat=labelled(summed, labels, labels),
            rss=float(squares.sum()),
            spps=labelled(shares, problem.subjects, labels),
            sps=labelled(in_percent(losses), problem.subjects),
            ndim=group.shape[1],
            model="Three-way SMACOF",
            niter=ending.iterations,
            converged=ending.converged,
            stop_reason=ending.reason,
            nobj=len(group),
            type=self.scale.kind,
            constraint=self.form,
            carried_on=bool(ending.r_iterations),
            _r_niter=ending.r_iterations,
            _model=self,
            _problem=problem,
        )
