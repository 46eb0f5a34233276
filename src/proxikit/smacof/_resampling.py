"""Whether a map can be trusted: permutations, the bootstrap and the jackknife."""

from typing import Any, Literal

import numpy as np

from proxikit._arguments.options import is_verbose
from proxikit._base.checks import flag, integer, number, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.random import global_stream
from proxikit._base.result import Result
from proxikit._models.resampling.bootstrap import Bootstrap, bootstrap
from proxikit._models.resampling.jackknife import Jackknife, jackknife
from proxikit._models.resampling.observations import Measure, check_measure, check_observations
from proxikit._models.resampling.permutation import (
    PermutationTest,
    compare_stresses,
    permuted_stresses,
)
from proxikit._models.resampling.refits import refittable
from proxikit._models.scaling.settings import check_solver
from proxikit._models.scaling.similarities import ConversionName, check_conversion


@cites("Mair 2016", "Mair 2022")
def permtest(
    object: Result,
    data: TableLike | None = None,
    method_dat: Measure | Literal["rows", "full"] = "pearson",
    nrep: int = 100,
    verbose: bool = True,
    method: ConversionName | float = "corr",
) -> PermutationTest:
    """Test whether a fit's stress is lower than that of data without structure.

    Parameters
    ----------
    object : ScalingFit
        A fit of smacof, smacofx, cops or stops, or an unfolding. It is repeated with all its
        settings. A search keeps the parameters that it chose.
    data : table of shape (rows, N), optional
        The raw data, with a column for each object, which is paired by label. If given, its rows
        are permuted, and otherwise the dissimilarities are.
    method_dat : str, default "pearson"
        How dissimilarities are computed from `data`: from the correlation "pearson", "spearman" or
        "kendall", or as the distance "euclidean", "maximum", "manhattan", "canberra" or "binary".
        An unfolding is permuted within "rows", its default, or in "full".
    nrep : int, default 100
        The number of permutations.
    verbose : bool, default True
        Print each stress.
    method : str or float, default "corr"
        How `sim2diss` converts the correlations.

    Returns
    -------
    PermutationTest

    See Also
    --------
    randomstress : The stress of uniform random dissimilarities, a weaker benchmark.
    stress_by_dimension : The same comparison for several numbers of dimensions.

    Notes
    -----
    The p-value is the share of permutations whose stress is below the observed one. Weights stay
    with their pairs of objects.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> fit = smacof.mds(stats.dist(datasets.load("iris").iloc[::15, :4]))
    >>> stats.set_seed(1)
    >>> smacof.permtest(fit, nrep=20, verbose=False).pval
    0.0
    """
    count, verbose = integer(nrep, "nrep", at_least=1, at_most=10**7), is_verbose(verbose)
    if data is None and check_conversion(method) != "corr":
        raise ProxikitError("method converts the correlations of data. Pass data, or omit method.")
    if hasattr(object, "_permutation_stresses"):
        return _permute_unfolding(object, data, method_dat, count, verbose)
    fit, model, problem = refittable(object)
    if check_measure(method_dat) != "pearson" and data is None:
        raise ProxikitError("method_dat measures the columns of data. Pass data, or omit it.")
    table = None if data is None else check_observations(data, problem.delta, method_dat, method)
    stresses = permuted_stresses(model, problem, count, global_stream(), table, verbose)
    return compare_stresses(stresses, fit.stress, fit.nobj)


def _permute_unfolding(
    fit: Any, data: TableLike | None, method_dat: str, count: int, verbose: bool
) -> PermutationTest:
    if data is not None:
        raise ProxikitError("An unfolding holds its own data, which are permuted. Omit data.")
    is_default = isinstance(method_dat, str) and method_dat == "pearson"
    within_rows = is_default or option(method_dat, "method_dat", ("rows", "full")) == "rows"
    stresses, congruences = fit._permutation_stresses(within_rows, count, global_stream(), verbose)
    return compare_stresses(np.asarray(stresses), fit.stress, fit.nind, np.asarray(congruences))


@cites("Jacoby 2014", "Mair 2022")
def bootmds(
    object: Result,
    data: TableLike,
    method_dat: Measure = "pearson",
    nrep: int = 100,
    alpha: float = 0.05,
    verbose: bool = False,
    method: ConversionName | float = "corr",
) -> Bootstrap:
    """Find how a map varies over bootstrap samples of the data behind it.

    Parameters
    ----------
    object : ScalingFit
        A fit of smacof, smacofx, cops or stops. It is repeated with all its settings. A search
        keeps the parameters that it chose, and the start of its best fit.
    data : table of shape (rows, N)
        The raw data, with a column for each object, which is paired by label.
    method_dat : str, default "pearson"
        How the dissimilarities were computed from `data`: from the correlation "pearson",
        "spearman" or "kendall", or as the distance "euclidean", "maximum", "manhattan",
        "canberra" or "binary".
    nrep : int, default 100
        The number of samples.
    alpha : float, default 0.05
        The interval of the stress and the ellipses have the level 1 - `alpha`.
    verbose : bool, default False
        Print each stress.
    method : str or float, default "corr"
        How `sim2diss` converts the correlations.

    Returns
    -------
    Bootstrap

    See Also
    --------
    jackmds, confEllipse : Stability without raw data.

    Notes
    -----
    Each sample draws the rows of `data` with replacement, and its map X_b is matched to the
    original by `Procrustes`. The stability is 1 - Σ ‖X_b - X̄‖² / Σ ‖X_b‖², where, as in R, the
    norm is the largest sum of a column's absolute values.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> crabs = datasets.load("crabs").iloc[:, -5:]
    >>> fit = smacof.mds(smacof.sim2diss(crabs.corr()))
    >>> stats.set_seed(1)
    >>> smacof.bootmds(fit, crabs, nrep=20).stab > 0.99
    True
    """
    original = refittable(object)
    fit, problem = original.fit, original.problem
    if fit is not object and original.model.uses_start:
        original = original._replace(problem=problem.starting_at(np.asarray(fit.init)))
    if number(alpha, "alpha", above=0, at_most=1) == 1:
        raise ProxikitError("alpha must be less than 1.")
    return bootstrap(
        original,
        check_observations(data, problem.delta, method_dat, method),
        integer(nrep, "nrep", at_least=2, at_most=10**6),
        number(alpha, "alpha"),
        global_stream(),
        is_verbose(verbose),
    )


@cites("De Leeuw 1986", "Mair 2022")
def jackmds(
    object: Result, eps: float = 1e-6, itmax: int = 100, verbose: bool = False, centre: bool = True
) -> Jackknife:
    """Find how a map changes when each object in turn is left out.

    Parameters
    ----------
    object : ScalingFit
        A fit of smacof, smacofx, cops or stops. It is repeated with all its settings, weights
        included. A search keeps the parameters that it chose.
    eps : float, default 1e-6
        The matching of the maps ends when an iteration gains less than this.
    itmax : int, default 100
        The most iterations of the matching.
    verbose : bool, default False
        Print each stress, and the progress of the matching.
    centre : bool, default True
        Only True: each map is centred first, as the method assumes.

    Returns
    -------
    Jackknife

    See Also
    --------
    bootmds : Stability over samples of the raw data.
    confEllipse : Stability from the curvature of the stress.

    Notes
    -----
    The N maps X_i are rotated towards a common one, X̄. With the original map X_0, the stability is
    1 - Σ ‖X_i - X̄‖² / Σ ‖X_i‖², the cross-validity is 1 - N ‖X_0 - X̄‖² / Σ ‖X_i‖², and the
    dispersion is 2 less their sum. As in R, the norm is the largest sum of a column's absolute
    values.

    Examples
    --------
    >>> from proxikit import datasets, smacof, stats
    >>> fit = smacof.mds(stats.dist(datasets.load("iris").iloc[::15, :4]))
    >>> smacof.jackmds(fit).stab > 0.99
    True
    """
    matching = check_solver(itmax, eps, verbose, None, ArgumentNames(tol="eps"))
    if not flag(centre, "centre"):
        raise ProxikitError("The jackknife compares centred maps, so centre must be True. Omit it.")
    return jackknife(refittable(object), matching, global_stream())
