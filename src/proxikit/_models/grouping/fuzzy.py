"""FANNY's checks and result."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.fuzzy import block_start, fit_memberships
from proxikit._algorithms.medoids.pam import first_appearances
from proxikit._algorithms.silhouettes import cluster_distances
from proxikit._base.checks import integer, number
from proxikit._base.errors import ArgumentNames, ProxikitError, warn
from proxikit._base.labels import Matrix, labelled
from proxikit._base.result import result
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.table import numeric_table
from proxikit._models.grouping.objects import ComparedObjects
from proxikit._models.grouping.partition import Partition
from proxikit._models.grouping.silhouettes import silhouette_info


@result
class Fanny(Partition):
    """A fuzzy clustering. `clustering` gives each object its largest membership.

    Attributes
    ----------
    membership : table of shape (N, k)
        Each row sums to 1.
    coeff : Series
        Dunn's partition coefficient, from 1/k for no structure to 1 for crisp clusters
        (`dunn_coeff`), and the same from 0 to 1 (`normalized`).
    memb_exp : float
        The membership exponent.
    k_crisp : int
        How many clusters are some object's first choice.
    objective : Series
        The `objective` reached, and the `tolerance`.
    convergence : Series
        The `iterations` (-1 if they ran out), whether they `converged`, and `maxit`.
    """

    membership: Matrix
    coeff: pd.Series
    memb_exp: float
    k_crisp: int
    objective: pd.Series
    convergence: pd.Series

    def _heading(self) -> str:
        size, count = self.membership.shape
        return f"Fuzzy clustering: {size} objects in {count} clusters"

    def _summary(self) -> Mapping[str, Any]:
        return {
            "objective": self.objective["objective"],
            "convergence": self.convergence,
            "coeff": self.coeff,
            "crisp sizes": np.bincount(self.clustering)[1:],
            **({} if self.silinfo is None else {"mean silhouette": self.silinfo.avg_width}),
        }


def fit_fuzzy(
    objects: ComparedObjects,
    count: int,
    exponent: float,
    start: Any,
    max_iter: int,
    tol: float,
    names: ArgumentNames,
    *,
    silhouettes: bool,
    inputs: Mapping[str, Any],
) -> Fanny:
    """Check the settings and fit. `inputs` are the fields that `partition_inputs` gives."""
    size, count = objects.size, integer(count, names["count"], at_least=2)
    if count > size // 2 - 1:
        raise ProxikitError(
            f"{names['count']} = {count} needs at least {2 * count + 2} objects, but there are "
            f"{size}. Ask for fewer clusters."
        )
    exponent = number(exponent, names["exponent"], above=1)
    max_iter = integer(max_iter, names["max_iter"], at_least=0)
    tol = number(tol, names["tol"], at_least=0)
    first = block_start(size, count) if start is None else _start(start, objects, count, names)
    fit = fit_memberships(objects.distances, first, exponent, max_iter, tol)
    if not (np.isfinite(fit.objective) and (fit.memberships.sum(axis=1) > 0).all()):
        raise ProxikitError(
            "The memberships broke down, as they can with many equal objects, with distances far "
            f"from Euclidean, or with an extreme {names['exponent']}. Try {names['exponent']} = 2 "
            "or fewer clusters, or use cluster.pam."
        )
    if not fit.converged:
        warn(f"FANNY did not converge within {names['max_iter']} = {max_iter}. Raise it.")
    dunn = float(np.square(fit.memberships).sum() / size)
    if abs(normalised := (count * dunn - 1) / (count - 1)) < 1e-7:
        warn(
            f"All memberships are nearly 1/{count}, which says nothing. Lower {names['exponent']}."
        )
    favourites = fit.memberships.argmax(axis=1)
    order = first_appearances(np.append(favourites, np.arange(count)))
    clusters = np.argsort(order)[favourites]
    silinfo = None
    if silhouettes:
        silinfo = silhouette_info(
            cluster_distances(objects.distances, clusters), clusters, objects.labels
        )
    sweeps = fit.sweeps if fit.converged else -1
    columns = None if objects.labels is None else range(1, count + 1)
    return Fanny(
        clustering=labelled(clusters + 1, objects.labels),
        silinfo=silinfo,
        **inputs,
        membership=labelled(fit.memberships[:, order], objects.labels, columns),
        coeff=pd.Series({"dunn_coeff": dunn, "normalized": normalised}),
        memb_exp=exponent,
        k_crisp=int(clusters.max()) + 1,
        objective=pd.Series({"objective": fit.objective, "tolerance": tol}),
        convergence=pd.Series(
            {"iterations": sweeps, "converged": int(fit.converged), "maxit": max_iter}
        ),
    )


def _start(start: Any, objects: ComparedObjects, count: int, names: ArgumentNames) -> Floats:
    name = names["start"]
    values = numeric_table(aligned(start, name, objects.labels), name).values
    if (
        values.shape != (objects.size, count)
        or (values < 0).any()
        or not np.allclose(values.sum(axis=1), 1, rtol=0, atol=1e-6)
        or not values.any(axis=0).all()
    ):
        raise ProxikitError(
            f"{name} must be {objects.size} × {count} memberships of 0 or more, whose rows sum to "
            "1 and of which no column is all 0."
        )
    return values
