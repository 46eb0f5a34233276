"""Rotate one configuration to another."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from proxikit._algorithms.scaling.procrustes import best_rotation
from proxikit._arguments.options import is_verbose
from proxikit._base.checks import integer, number
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import TableLike
from proxikit._base.labels import Matrix, labelled
from proxikit._base.result import Result, result
from proxikit._models.scaling.configurations import check_configurations


@result
class AdjustedConfigurations(Result):
    """Two configurations in one orientation.

    Attributes
    ----------
    ref_conf : table of shape (N, ndim)
        `conf1`, rotated to match `conf2`.
    other_conf : table of shape (N, ndim)
        `conf2`.
    comparison_conf : table of shape (N, ndim)
        `conf2` times (N - 1) / (N (N - 2)), as R returns it.
    """

    ref_conf: Matrix
    other_conf: Matrix
    comparison_conf: Matrix

    def _heading(self) -> str:
        return "Two configurations of {} objects in {} dimensions".format(*self.ref_conf.shape)

    def _summary(self) -> Mapping[str, Any]:
        gaps = np.asarray(self.ref_conf) - np.asarray(self.other_conf)
        return {"sum of squared differences": float(np.sum(gaps**2))}


@cites("Borg 2005")
def conf_adjust(
    conf1: TableLike, conf2: TableLike, verbose: bool = False, eps: float = 1e-12, itmax: int = 100
) -> AdjustedConfigurations:
    """Rotate and reflect a configuration to match another, so that the two can be compared by eye.

    Parameters
    ----------
    conf1, conf2 : table of shape (N, ndim)
        The configuration to turn, and the one to match. Labelled rows are paired by label.
    verbose : bool, default False
        Print what difference remains.
    eps, itmax
        R's limits for its iteration. The rotation has a closed form, which meets any such limits.

    Returns
    -------
    AdjustedConfigurations

    See Also
    --------
    proxikit.smacof.Procrustes : Also shifts and dilates, and measures the agreement.

    Notes
    -----
    The rotation about the origin is T = UV', where UΣV' is the singular value decomposition of
    `conf1`' `conf2`. R moves the last object of `other.conf` towards the origin; here it stays.

    Examples
    --------
    >>> from proxikit import smacofx
    >>> turned = smacofx.conf_adjust([[1, 2], [2, 1], [3, 5]], [[2, -1], [1, -2], [5, -3]])
    >>> turned.ref_conf.round(9)
    array([[ 2., -1.],
           [ 1., -2.],
           [ 5., -3.]])
    """
    first, second = check_configurations(conf1, conf2, ("conf1", "conf2"))
    number(eps, "eps", at_least=0)
    integer(itmax, "itmax", at_least=1)
    if (size := len(first.values)) < 3:
        raise ProxikitError(f"conf1 needs at least 3 objects, but has {size}.")
    turned = first.values @ best_rotation(first.values, second.values)
    if is_verbose(verbose):
        print(f"Sum of squared differences: {np.sum((turned - second.values) ** 2):.10f}")
    shrunk = second.values * (size - 1) / (size * (size - 2))
    return AdjustedConfigurations(
        *(labelled(each, first.rows, second.columns) for each in (turned, second.values, shrunk))
    )
