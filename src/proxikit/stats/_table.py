"""Counts of categories."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from proxikit._base.checks import option
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import TableLike, VectorLike
from proxikit._base.labels import label_index
from proxikit._base.pairing import covers
from proxikit._data.alignment import aligned
from proxikit._data.containers import as_frame, native
from proxikit._data.vectors import as_vector, cross_table, factor, row_labels


def table(
    x: VectorLike | TableLike,
    y: VectorLike | None = None,
    useNA: Literal["no", "ifany", "always"] = "no",
    dnn: Sequence[str] | None = None,
) -> "pd.Series[int] | pd.DataFrame":
    """Count the values of one vector, or the combinations of two.

    Parameters
    ----------
    x, y : vector
        The categories of the rows and of the columns. `x` alone may be a table of two columns.
        If both have labels, they pair by label, and the one that covers the other may be longer.
    useNA : {"no", "ifany", "always"}
        When to count missing values, as the category "NA".
    dnn : list of str, optional
        The names of the dimensions. By default, those of Series.

    Returns
    -------
    Series or DataFrame
        The counts. Categories are sorted, or as a categorical has them, unused ones included.

    See Also
    --------
    cutree : Gives clusters to count against known classes.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.table([1, 1, 2, 2, 2], ["a", "a", "a", "b", "b"])
       a  b
    1  2  0
    2  1  2
    """
    use = option(useNA, "useNA", ("no", "ifany", "always"))
    x, y = native(x), native(y)
    if y is None and (isinstance(x, Mapping) or getattr(x, "ndim", 1) == 2):
        vectors = [as_vector(column, "x") for _, column in as_frame(x, "x").items()]
        if len(vectors) > 2:
            raise ProxikitError(f"table counts one or two variables, but x has {len(vectors)}.")
    else:
        vectors = [as_vector(x, "x")] if y is None else _paired(x, y)
    if len(vectors[0]) != len(vectors[-1]):
        raise ProxikitError(f"x has {len(vectors[0])} values, but y has {len(vectors[-1])}.")
    names = [vector.name for vector in vectors] if dnn is None else list(as_vector(dnn, "dnn"))
    if dnn is not None and (
        len(names) != len(vectors) or not all(isinstance(n, str) for n in names)
    ):
        raise ProxikitError(f"dnn must be a text for each of the {len(vectors)} dimensions.")

    codes, axes = [], []
    for vector, name in zip(vectors, names, strict=True):
        code, levels = factor(vector)
        if use == "always" or (use == "ifany" and (code < 0).any()):
            code, levels = np.where(code < 0, len(levels), code), [*levels, "NA"]
        codes.append(code)
        axes.append(label_index(levels).rename(name))
    return cross_table(codes, axes)


def _paired(x: Any, y: Any) -> list[pd.Series]:
    x, y = (pd.Series(each) if isinstance(each, Mapping) else each for each in (x, y))
    of_x, of_y = row_labels(x), row_labels(y)
    if covers(of_x, of_y) and not covers(of_y, of_x):
        x = aligned(x, "x", of_y)
    else:
        y = aligned(y, "y", of_x)
    return [as_vector(x, "x"), as_vector(y, "y")]
