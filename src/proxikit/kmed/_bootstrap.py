"""The stability of clusters under resampling."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.medoids.validation import bootstrap, consensus
from proxikit._base.checks import flag, integer
from proxikit._base.condensed import to_condensed
from proxikit._base.dist import Dist
from proxikit._base.docstrings import cites
from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Axes, DistLike, TableLike
from proxikit._base.labels import Matrix, first_cell, labelled, labels_of
from proxikit._base.random import global_stream
from proxikit._base.typing import Ints
from proxikit._data.containers import as_frame, native
from proxikit._data.dist_checks import check_square
from proxikit._data.table import numeric_table
from proxikit._data.vectors import row_labels
from proxikit._models.medoids.kmed import MedoidModel
from proxikit._plots.clusters import draw_consensus
from proxikit.kmed._arguments import Algorithm, check_algorithm, check_clusters

_NAMES = ArgumentNames(count="nclust")


@cites("Dolnicar 2010")
def clustboot(
    distdata: DistLike | TableLike,
    nclust: int = 2,
    algorithm: Algorithm | None = None,
    nboot: int = 25,
    diss: bool = True,
) -> Matrix:
    """Cluster bootstrap samples of the objects. An object drawn twice counts once.

    Parameters
    ----------
    distdata : Dist, square matrix or table
        The distances, or the data if `diss` is false.
    nclust : int
        The number of clusters.
    algorithm : callable or str, optional
        A function of a sample's square matrix (or rows) and `nclust` that returns 1-based cluster
        numbers or a result with a field `cluster`; or "fastkmed", "rankkmed", "inckmed",
        "skm", "pam" or "fasterpam". By default, `fastkmed` with 50 iterations.
    nboot : int
        The number of samples.
    diss : bool
        Whether `distdata` holds distances.

    Returns
    -------
    ndarray or DataFrame
        A row per object and a column per sample: the cluster, or 0 if it was not drawn.

    See Also
    --------
    consensusmatrix : Summarises the samples.

    Notes
    -----
    Each sample draws N of the N objects with replacement, so it holds a share of about 1 - 1/e =
    63% of them. Cluster numbers are not comparable between samples.

    Examples
    --------
    >>> from proxikit import kmed, stats
    >>> stats.set_seed(1)
    >>> kmed.clustboot(stats.dist([1, 2, 3, 10, 11, 13]), nclust=2, nboot=3).shape
    (6, 3)
    """
    count, replicates = integer(nclust, "nclust", at_least=1), integer(nboot, "nboot", at_least=1)
    run = check_algorithm(algorithm, "algorithm")
    if isinstance(run, MedoidModel):
        run = replace(run, count=count, names=_NAMES)
    distdata = native(distdata)
    if flag(diss, "diss"):
        square, labels = check_square(distdata, "distdata")
        size = len(square)

        def subset(drawn: Ints) -> Matrix:
            names = None if labels is None else [labels[i] for i in drawn]
            return labelled(square[np.ix_(drawn, drawn)], names, names)

    else:
        frame = _complete_frame(distdata, algorithm)
        size, labels = len(frame), labels_of(frame.index)

        def subset(drawn: Ints) -> Matrix:
            rows = frame.iloc[drawn]
            return rows if isinstance(distdata, pd.DataFrame) else rows.to_numpy()

    def cluster(drawn: Ints) -> Ints:
        try:
            if isinstance(run, MedoidModel):
                return run.fit(square[np.ix_(drawn, drawn)], None, global_stream()).cluster - 1
            sample = subset(drawn)
            found = run(sample, count)
            return check_clusters(found, "What algorithm returned", len(drawn), row_labels(sample))
        except ProxikitError as error:
            raise ProxikitError(
                f"In a bootstrap sample of {len(drawn)} of the {size} objects: {error}"
            ) from error

    return labelled(bootstrap(size, replicates, cluster, global_stream()) + 1, labels)


def _complete_frame(data: Any, algorithm: Any) -> pd.DataFrame:
    if not callable(algorithm):
        raise ProxikitError("With diss false, algorithm must be a function that clusters rows.")
    frame = as_frame(data, "distdata")
    if (gaps := frame.isna().to_numpy()).any():
        where = first_cell(gaps, labels_of(frame.index), labels_of(frame.columns))
        raise ProxikitError(f"distdata has a missing value in {where}. Fill it in or leave it out.")
    return frame


@cites("Monti 2003")
def consensusmatrix(
    bootdata: TableLike, nclust: int, reorder: Algorithm | None = None
) -> pd.DataFrame:
    """Find how often each pair of objects shares a cluster, of the samples that hold both.

    Parameters
    ----------
    bootdata : matrix
        What `clustboot` returned.
    nclust : int
        The number of groups to sort the objects into.
    reorder : callable or str, optional
        A function of 1 minus the consensus, as a `Dist`, and `nclust` that returns cluster
        numbers; or "fastkmed", "rankkmed", "inckmed", "skm", "pam" or "fasterpam". By default,
        `fastkmed` with 50 iterations.

    Returns
    -------
    DataFrame
        The consensus, sorted by group and labelled with the groups. A pair that was never drawn
        has 0. `.attrs["objects"]` lists the rows' objects, by label or else by 1-based position.

    See Also
    --------
    clustboot : Makes the samples.
    clustheatmap : Draws the result.

    Notes
    -----
    The consensus of objects i and j is

        (samples with i and j in one cluster) / (samples with both i and j).

    The groups only sort the rows. As in R, their medoids may be at distance 0, and there may then
    be fewer groups than `nclust`.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.consensusmatrix([[1, 1], [2, 2], [1, 0], [2, 1]], nclust=2).shape
    (4, 4)
    """
    values, labels, columns = numeric_table(bootdata, "bootdata", min_rows=2).unpack()
    if (bad := (values < 0) | (values % 1 != 0) | (values >= 2**31)).any():
        raise ProxikitError(
            f"bootdata has {values[bad][0]:g} in {first_cell(bad, labels, columns)}, but must hold "
            "cluster numbers, or 0 for not drawn."
        )
    count = integer(nclust, "nclust", at_least=1, at_most=len(values))
    run, clusters = check_algorithm(reorder, "reorder"), values.astype(np.int64) - 1
    disagreement = Dist(1 - to_condensed(consensus(clusters)), labels)
    found: Any
    if isinstance(run, MedoidModel):
        # The groups only sort the objects, so medoids at distance 0 stay, as they do in R.
        model = replace(run, count=count, distinct_medoids=False, names=_NAMES)
        found = model.fit(np.asarray(disagreement), None, global_stream())
    else:
        found = run(disagreement, count)
    groups = check_clusters(found, "What reorder returned", len(values), labels) + 1
    order = groups.astype(str).argsort(kind="stable")  # As R sorts them: 10 before 2.
    ordered = labelled(consensus(clusters[order]), groups[order].tolist(), groups[order].tolist())
    ordered.attrs["objects"] = tuple(i + 1 if labels is None else labels[i] for i in order.tolist())
    return ordered


@cites("Monti 2003")
def clustheatmap(consmat: TableLike, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw a consensus matrix. Stable clusters show as solid blocks on the diagonal.

    Parameters
    ----------
    consmat : square matrix
        What `consensusmatrix` returned.
    title : str
        The title.
    ax : Axes, optional
        Where to draw.

    Returns
    -------
    Axes

    See Also
    --------
    consensusmatrix : Computes and sorts the matrix.

    Notes
    -----
    A cell shows the share of the samples with both objects that put them in one cluster.

    Examples
    --------
    >>> from proxikit import kmed
    >>> kmed.clustheatmap([[1, 0.9, 0], [0.9, 1, 0.2], [0, 0.2, 1]], "Three").get_title()
    'Three'
    """
    values, groups, _ = numeric_table(as_frame(consmat, "consmat"), "consmat").unpack()
    if values.shape[0] != values.shape[1]:
        raise ProxikitError(
            f"consmat must be square, but is {values.shape[0]} × {values.shape[1]}. Pass the "
            "result of clustboot through consensusmatrix first."
        )
    return draw_consensus(values, groups, title=title, ax=ax)
