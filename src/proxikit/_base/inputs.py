"""Names for the kinds of value that public functions accept."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # Importing matplotlib takes half a second.


class Container(Protocol):
    """What polars, Arrow, xarray, AnnData, scikit-bio or SciPy's sparse matrices hold data in."""

    @property
    def shape(self) -> tuple[int, ...]: ...


#: A row per object and a column per variable.
TableLike: TypeAlias = (
    pd.DataFrame | pd.Series | np.ndarray | Mapping[Any, Any] | Sequence[Any] | Container
)  # fmt: skip
#: A `Dist`, a square matrix or a condensed vector, of dissimilarities or of weights for the pairs.
DistLike: TypeAlias = Dist | pd.DataFrame | np.ndarray | Sequence[Any] | Container
#: One value per object or per variable: numbers, texts or categories.
VectorLike: TypeAlias = (
    pd.Series | pd.Index | pd.Categorical | np.ndarray | Sequence[Hashable] | Container
)
#: One number, or several.
Numbers: TypeAlias = float | Sequence[float] | np.ndarray | pd.Series
#: Some objects or variables: by number from 1, by label, or by a true/false mask.
Selection: TypeAlias = int | str | Sequence[int | str] | np.ndarray | pd.Series | pd.Index
#: A colour, or several: names, hexadecimal codes, or numbers in the palette.
Colours: TypeAlias = str | int | Sequence[str | int | float] | np.ndarray | pd.Series
