"""Transformations of each value of a vector, a table or a `Dist`."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from proxikit._base.checks import number
from proxikit._base.dist import Dist
from proxikit._base.docstrings import fills
from proxikit._base.errors import ProxikitError, warn
from proxikit._base.inputs import TableLike
from proxikit._base.typing import Floats
from proxikit._data.containers import as_frame, native
from proxikit._data.table import real_values

Values: TypeAlias = float | TableLike | Dist

_PARAMETERS = """Parameters
    ----------
    x : number, vector, table or Dist
        Numbers. Missing values stay missing, and an undefined result is NaN, with a warning."""
_RETURNS = """Returns
    -------
    number, vector, table or Dist
        Of the kind of `x`, with its labels."""
_LOGARITHM = f"""{_PARAMETERS}

    {_RETURNS}

    See Also
    --------
    log : Any base."""
_with_shared_sections = fills(parameters=_PARAMETERS, returns=_RETURNS, logarithm=_LOGARITHM)


@_with_shared_sections
def log(x: Values, base: float | None = None) -> Values:
    """Take logarithms, by default the natural ones. The logarithm of 0 is minus infinity.

    $parameters
    base : float, optional
        The base.

    $returns

    See Also
    --------
    log2, log10, log1p : Common bases, and counts that may be 0.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.log([1, 4, 16], base=4)
    array([0., 1., 2.])
    """
    if base is None:
        return _transformed(x, np.log, "log")
    if (base := number(base, "base", above=0)) == 1:
        raise ProxikitError("base cannot be 1. Give another positive number, such as 2 or 10.")
    exact = {2.0: np.log2, 10.0: np.log10}.get(base)
    return _transformed(x, exact or (lambda values: np.log(values) / np.log(base)), "log")


@_with_shared_sections
def log2(x: Values) -> Values:
    """Take logarithms to base 2.

    $logarithm

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.log2([1, 8])
    array([0., 3.])
    """
    return _transformed(x, np.log2, "log2")


@_with_shared_sections
def log10(x: Values) -> Values:
    """Take logarithms to base 10.

    $logarithm

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.log10([1, 1000])
    array([0., 3.])
    """
    return _transformed(x, np.log10, "log10")


@_with_shared_sections
def log1p(x: Values) -> Values:
    """Compute log(1 + x), which keeps counts of 0 at 0.

    $logarithm

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.log1p([0, 1]).round(4)
    array([0.    , 0.6931])
    """
    return _transformed(x, np.log1p, "log1p")


@_with_shared_sections
def sqrt(x: Values) -> Values:
    """Take square roots.

    $parameters

    $returns

    See Also
    --------
    log1p : A stronger transformation of counts.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.sqrt(stats.dist([0, 9, 25])).values
    array([3., 5., 4.])
    """
    return _transformed(x, np.sqrt, "sqrt")


def _transformed(x: Any, function: Callable[[Floats], Floats], name: str) -> Any:
    def apply(values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            found = function(values)
        if undefined := np.count_nonzero(np.isnan(found) & ~np.isnan(values)):
            warn(f"{name} is not defined for {undefined} of the values of x, which become NaN.")
        return found

    if isinstance(x := native(x), Dist):
        return Dist(apply(x.values), x.labels)
    if isinstance(x, Real):
        return float(apply(np.array([number(x, "x", infinite=True)]))[0])
    frame = as_frame(x, "x")
    values = apply(real_values(frame, "x"))
    if isinstance(x, pd.Series):
        return pd.Series(values[:, 0], x.index, name=x.name)
    if isinstance(x, pd.DataFrame | Mapping):
        return pd.DataFrame(values, frame.index, frame.columns)
    return values.reshape(np.shape(x))
