"""Judge a clustering method by fitting it to resampled objects."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from proxikit._base.checks import integer, number, numbers, option
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Numbers, TableLike, VectorLike
from proxikit._base.random import global_stream
from proxikit._models.assessment.consensus import Consensus, ConsensusModel, fewest_references
from proxikit._models.assessment.groups import read_groups
from proxikit._models.assessment.stability import (
    Stability,
    least_recovered,
    resample_groups,
    stability_fields,
)
from proxikit._plots.assessment import DISSOLVED
from proxikit.assess._arguments import Algorithm, read_data, read_dissimilarities, read_method

_MOST_REPLICATES = 100_000


@cites("Monti 2003", "Bodinier 2023", "Rousseeuw 1993")
def consensus(
    x: TableLike | Dist,
    algorithm: Algorithm = "ward.D2",
    metric: str | None = None,
    k: Numbers | None = None,
    *,
    lambda_: Numbers | None = None,
    wbound: Numbers | None = None,
    stand: bool | None = None,
    options: Mapping[str, Any] | None = None,
    nsub: int = 20,
    nref: int | None = None,
    alpha: float = 0.05,
    min_size: int = 3,
    sample_size: int = 500,
) -> Consensus:
    """Find out whether there are groups, how many, and which objects belong to none.

    Parameters
    ----------
    x : table or Dist
        Objects by variables, of any kinds and with missing values. Distances alone cannot be
        compared with reference data, so they are not tested for having groups at all.
    algorithm : str or callable, default "ward.D2"
        A method of `stats.hclust`; "diana", "pam", "fanny" or "clara"; "fastkmed", "rankkmed",
        "inckmed" or "skm"; "kmeans" or "ppkmeans". Or a function of the data and a number of
        clusters, which returns the clusters or a result with them. It is given a `Dist` if `metric`
        is set, and is called from several threads.
    metric : str, optional
        The dissimilarity, computed afresh for each subsample: any of the manual's metrics, such as
        "manhattan", "correlation" or "bray"; "cosa"; or sparcl's "sparse", which with "kmeans"
        means sparse k-means. By default Euclidean for numbers, and otherwise Gower's.
    k : int or vector, optional
        The numbers of clusters to try. By default from 2 to 12, or to a quarter of the objects.
    lambda_ : float or vector, optional
        The values of COSA's λ to try. By default 0.2, 0.5 and 2.
    wbound : float or vector, optional
        The bounds to try for "sparse". By default a quarter, a half and three quarters of √P.
    stand : bool, optional
        By default each column is first divided by a robust spread, Qn, so that its unit does not
        matter. True divides by the standard deviation, and False leaves the columns as they are.
        That default is for "sparse" and for Euclid's distance and its kin. The correlations and
        "cosine" are standardised only on request, and the other metrics never.
    options : mapping, optional
        Further arguments of `rcosa.cosa2`, such as `knear` and `targ`.
    nsub : int, default 20
        The number of subsamples, each of 80% of the objects.
    nref : int, optional
        The number of reference tables: by default the fewest that can reach `alpha`, which is 19
        for 0.05. With 0 there is no test.
    alpha : float, default 0.05
        The greatest accepted chance of reporting groups in data without any.
    min_size : int, default 3
        Smaller clusters are no group.
    sample_size : int, default 500
        Of more objects, so many are assessed, and the others join the group of their neighbours.

    Returns
    -------
    Consensus

    See Also
    --------
    stability : For groups that are already chosen.
    profile : What sets the groups apart.
    proxikit.cluster.clusGap : The gap statistic, with uniform reference data.

    Notes
    -----
    The whole method is fitted to each subsample and to each reference table. A reference keeps the
    data's correlations, skewness, ties and missing values, but each of its columns has one mode.

    There is evidence of groups if the dispersion within the clusters falls further than in the
    references, by log(W₁ / Wₖ) as in the gap statistic. The test is of its standard score, averaged
    over all settings and k.

    A candidate's clusters are the cut of Ward's tree on how often each pair was put together. Its
    score is

        (mean silhouette - mean silhouette of the references) × consensus,

    where consensus is Bodinier's z statistic as a share of its greatest value. Of the candidates
    within 5% of the best score, the one with the fewest clusters is taken. A cluster is no group if
    its members lie as far apart as the references' objects, and its silhouette is under half the
    best. Beside such a background, the cut is made finer for as long as the consensus holds.

    Examples
    --------
    >>> import numpy as np
    >>> from proxikit import assess, stats
    >>> noise = np.random.default_rng(1).normal(size=(60, 4))
    >>> stats.set_seed(1)
    >>> assess.consensus(noise).k
    0
    >>> assess.consensus(noise + 6 * np.repeat(np.eye(3, 4), [30, 20, 10], axis=0)).size.tolist()
    [30, 20, 10]
    """
    data = read_data(x, metric)
    attrs = getattr(x, "attrs", {})
    measures = read_dissimilarities(
        data, attrs, metric, stand, lambda_, wbound, options, several=True
    )
    level = number(alpha, "alpha", at_least=1 / _MOST_REPLICATES, at_most=0.5)
    counts = None if k is None else [integer(each, "k", at_least=2) for each in numbers(k, "k")]
    if counts == []:
        raise ProxikitError("k is empty. Give at least one number of clusters.")
    model = ConsensusModel(
        methods=[read_method(algorithm, measure, metric is not None) for measure in measures],
        counts=counts,
        subsamples=integer(nsub, "nsub", at_least=2, at_most=_MOST_REPLICATES),
        references=_reference_count(nref, level, isinstance(data, Dist)),
        level=level,
        min_size=integer(min_size, "min_size", at_least=1),
        most_objects=integer(sample_size, "sample_size", at_least=10),
    )
    return model.fit(data, global_stream())


@cites("Hennig 2007")
def stability(
    x: TableLike | Dist,
    cluster: VectorLike,
    algorithm: Algorithm | None = None,
    metric: str | None = None,
    B: int = 100,
    bootmethod: Literal["boot", "subset"] = "boot",
    *,
    subtuning: int | None = None,
    lambda_: float | None = None,
    wbound: float | None = None,
    stand: bool | None = False,
    options: Mapping[str, Any] | None = None,
) -> Stability:
    """Measure how well given groups come back when the method is fitted to resampled objects.

    Parameters
    ----------
    x : table or Dist
        The data that were clustered.
    cluster : vector
        Each object's group, read as by `profile`. Each fit has as many clusters as this has values.
    algorithm : str or callable, optional
        The algorithm that found the groups. `consensus` lists the names. It can be left out only
        if they are the groups that "pam" finds.
    metric : str, optional
        A dissimilarity of `consensus`, computed afresh each time. By default Euclidean, or Gower's
        for a table with categories.
    B : int, default 100
        The number of replicates.
    bootmethod : {"boot", "subset"}, default "boot"
        Draw a bootstrap sample and keep each of its objects once, or draw a subset.
    subtuning : int, optional
        The size of a subset. By default half the objects.
    lambda_ : float, optional
        COSA's λ, by default 0.2.
    wbound : float, optional
        The bound for "sparse", by default half of √P.
    stand : bool or None, default False
        Give each column unit variance first. None scales them as `consensus` does by default.
    options : mapping, optional
        Further arguments of `rcosa.cosa2`.

    Returns
    -------
    Stability

    See Also
    --------
    consensus : Chooses the groups, and measures their stability too.

    Notes
    -----
    In each replicate a group G gets the greatest Jaccard index |G ∩ C| / |G ∪ C| of any cluster C,
    among the objects drawn. A mean of 0.75 or more marks a stable group, and one of 0.5 or less a
    dissolved one. With the same seed, and an algorithm that draws no random numbers, the indices
    are those of R's `fpc::clusterboot`. Stable groups need not be real: a continuum can be cut in
    the same place every time.

    Examples
    --------
    >>> from proxikit import assess, cluster, datasets, stats
    >>> flowers = datasets.load("iris").iloc[:, :4]
    >>> stats.set_seed(1)
    >>> fit = assess.stability(flowers, cluster.pam(flowers, 3).clustering, "pam", B=20)
    >>> fit.jaccard.round(2).tolist()
    [1.0, 0.91, 0.89]
    """
    data = read_data(x, metric)
    labels = data.labels if isinstance(data, Dist) else data.rows
    groups, names = read_groups(cluster, "cluster", labels, len(data))
    attrs = getattr(x, "attrs", {})
    (measure,) = read_dissimilarities(data, attrs, metric, stand, lambda_, wbound, options)
    method = read_method("pam" if algorithm is None else algorithm, measure, metric is not None)
    count = integer(B, "B", at_least=1, at_most=_MOST_REPLICATES)
    subset_size = None
    if option(bootmethod, "bootmethod", ("boot", "subset")) == "subset":
        subset_size = len(data) // 2 if subtuning is None else subtuning
        least = len(np.unique(groups)) + 1
        subset_size = integer(subset_size, "subtuning", at_least=least, at_most=len(data))
    elif subtuning is not None:
        raise ProxikitError("subtuning belongs to bootmethod='subset'. Set that, or leave it out.")
    recovered = least_recovered(data, method, groups)
    if algorithm is None and recovered < 1:
        raise ProxikitError(
            "cluster is not what PAM finds in x, so give the algorithm that found it, such as "
            'algorithm="ward.D2" or "kmeans", and if need be its metric and stand.'
        )
    replicates = resample_groups(data, method, groups, subset_size, count, global_stream())
    fields = stability_fields(groups, names, replicates, labels)
    if recovered <= DISSOLVED:
        fields["doubts"] += (
            "Even on all the objects, this method does not find these groups. Check that "
            "algorithm, metric and stand are those that made them.",
        )
    return Stability(**fields)


def _reference_count(nref: int | None, level: float, has_distances: bool) -> int:
    fewest = fewest_references(level)
    if nref is None:
        return 0 if has_distances else fewest
    count = integer(nref, "nref", at_least=0, at_most=_MOST_REPLICATES)
    if count and has_distances:
        raise ProxikitError("Reference data are made from a table. Pass that, or leave nref out.")
    if 0 < count < fewest:
        raise ProxikitError(f"With alpha = {level:g}, nref must be at least {fewest}, or else 0.")
    return count
