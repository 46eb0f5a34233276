"""k-means in the plane where it explains most."""

from proxikit._algorithms.pursuit import ALGORITHMS, Schedule
from proxikit._base.checks import option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.random import global_stream
from proxikit._data.table import numeric_table
from proxikit._models.partitions.pursuit import (
    PPKmeans,
    Preprocessing,
    PursuitAlgorithm,
    PursuitModel,
)

_NAMES = ArgumentNames(count="k", trials="m", patience="half", first_step="c1", last_step="c0")


@cites("Kim 2002", "Posse 1990")
def ppkmeans(
    x: TableLike,
    k: int,
    preprocess: Preprocessing = "scale",
    algorithm: PursuitAlgorithm = "kim-huh",
    m: int = 10,
    half: int = 10,
    c1: float = 1,
    c0: float = 0.001,
    mahalanobis: bool = False,
) -> PPKmeans:
    """Find the plane in which k-means clusters explain the largest share of the variance.

    Parameters
    ----------
    x : table
        A row per object, and at least three numeric variables.
    k : int
        The number of clusters.
    preprocess : {"scale", "center", "sphere"}
        Standardise the variables, only centre them, or remove their correlations too.
    algorithm : {"kim-huh", "posse", "alternating"}
        Kim and Huh's random search, Posse's earlier one, or k-means and the best plane for its
        clusters in turn. That is far faster, but more of its trials end in a local optimum.
    m : int
        The number of trials, each from a random plane.
    half : int
        A random search halves its step after about twice this many planes without a gain.
    c1, c0 : float
        Its first step, and the step below which it stops.
    mahalanobis : bool
        Keep rescaling the variables so that the covariance within the clusters is the identity.
        `basis` then refers to the rescaled variables.

    Returns
    -------
    PPKmeans

    See Also
    --------
    stats.kmeans : k-means on all variables.
    stats.prcomp : The plane with most variance, whatever the clusters.

    Notes
    -----
    For orthonormal vectors α and β, let zᵢ = (αᵀxᵢ, βᵀxᵢ) be the preprocessed objects in their
    plane, and c(i) the centre of the k-means cluster of object i there. The search maximises

        R² = 1 - Σᵢ ‖zᵢ - c(i)‖² / Σᵢ ‖zᵢ‖².

    Examples
    --------
    >>> from proxikit import datasets, pursuit, stats
    >>> stats.set_seed(1)
    >>> fit = pursuit.ppkmeans(datasets.load("iris").iloc[:, :4], 3)
    >>> round(fit.r2, 4), fit.size.tolist()
    (0.9602, [50, 47, 53])
    """
    table = numeric_table(x, "x", min_rows=4)
    model = PursuitModel(k, preprocess, algorithm, m, half, c1, c0, mahalanobis, names=_NAMES)
    alternates = option(algorithm, "algorithm", ALGORITHMS) == "alternating"
    if alternates and model.schedule() != Schedule():
        raise ProxikitError("half, c1 and c0 steer the random searches; 'alternating' takes none.")
    return model.fit(table, global_stream())
