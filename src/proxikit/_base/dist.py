"""`Dist`: distances that compute as R's do, and serve as a square matrix too."""

import inspect
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.arrays import kernel_ready
from proxikit._base.condensed import object_count, to_condensed, to_square
from proxikit._base.errors import ProxikitError
from proxikit._base.labels import Labels, label_index, label_texts, labels_of
from proxikit._base.pairing import pairing
from proxikit._base.typing import Floats, Ints

# Without `axis`, these see each pair once.
_SUMMARIES = {
    np.all, np.amax, np.amin, np.any, np.average, np.count_nonzero, np.histogram, np.max, np.mean,
    np.median, np.min, np.nanmax, np.nanmean, np.nanmedian, np.nanmin, np.nanpercentile,
    np.nanprod, np.nanquantile, np.nanstd, np.nansum, np.nanvar, np.percentile, np.prod, np.ptp,
    np.quantile, np.std, np.sum, np.var,
}  # fmt: skip
# Elementwise, though not ufuncs.
_ELEMENTWISE = {np.around, np.clip, np.isclose, np.nan_to_num, np.round, np.where}


def _operator(operation: Callable[[Any, Any], Any], *, swap: bool = False) -> Callable[..., Any]:
    def apply(self: "Dist", other: Any) -> Any:
        return _elementwise(operation, (other, self) if swap else (self, other))

    return apply


def _arithmetic(operation: Callable[[Any, Any], Any], *, swap: bool = False) -> Callable[..., Any]:
    """Make an operator that keeps to the pairs where neither side has a diagonal."""

    def apply(self: "Dist", other: Any) -> Any:
        operands = (other, self) if swap else (self, other)
        if not all(type(each) is Dist or np.ndim(each) == 0 for each in operands):
            return _elementwise(operation, operands)
        operands, labels = _paired(operands)
        return Dist(operation(*(x.values if type(x) is Dist else x for x in operands)), labels)

    return apply


def _equality(operation: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def apply(self: "Dist", other: Any) -> Any:
        # Two stored Dists compare by identity, so that `d in a_list` works.
        if other is None or isinstance(other, str) or type(self) is type(other) is Dist:
            return NotImplemented
        return _elementwise(operation, (self, other))

    return apply


def _method(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *args, **kwargs: function(self, *args, **kwargs)


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Dist:
    """The distances between N objects, each pair stored once, like R's `dist`.

    `np.asarray(d)` is the square matrix, and indexing is that matrix's. Summaries such as
    `np.mean(d)` see each pair once, unless they are given an `axis`. Arithmetic, comparisons and
    elementwise functions such as `np.sqrt(d)` give a `Dist` with the same labels, and two `Dist`s
    meet by label.

    Attributes
    ----------
    values : ndarray of shape (N(N - 1)/2,)
        The pairs (1, 2), (1, 3), ..., (2, 3), ...: the order of R and of SciPy's `pdist`.
    labels : tuple or None
        The objects' labels.
    method : str or None
        How the distances were computed.

    Notes
    -----
    What a NumPy function returns also serves as the array that the function would have made of
    the square matrix, diagonal included: `np.exp(-d)` has ones there. proxikit's methods and the
    summaries ignore that diagonal.

    Examples
    --------
    >>> import numpy as np
    >>> from proxikit import Dist
    >>> d = Dist([3, 4, 5], labels="abc")
    >>> np.asarray(d**2)
    array([[ 0.,  9., 16.],
           [ 9.,  0., 25.],
           [16., 25.,  0.]])
    >>> float(np.mean(d)), int(np.sum(d > 3))
    (4.0, 2)
    """

    values: Floats
    labels: Labels
    method: str | None

    def __init__(
        self, values: Any, labels: Iterable[Hashable] | None = None, method: str | None = None
    ) -> None:
        object.__setattr__(self, "values", kernel_ready(values))
        object.__setattr__(self, "labels", None if labels is None else tuple(labels))
        object.__setattr__(self, "method", method)
        size = len(self)
        if self.values.shape != (size * (size - 1) // 2,):
            raise ProxikitError(
                f"A Dist holds N(N - 1)/2 values, which shape {self.values.shape} is not. "
                "For a square matrix use stats.as_dist."
            )
        if self.labels is not None and len(self.labels) != size:
            raise ProxikitError(f"There are {size} objects but {len(self.labels)} labels.")

    def __len__(self) -> int:
        return object_count(len(self.values))

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the square matrix."""
        return len(self), len(self)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(to_square(self.values), dtype=dtype)

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __iter__(self) -> Any:
        return iter(np.asarray(self))

    def take(self, order: Ints) -> "Dist":
        """Return the distances among the objects at these positions, counted from 0."""
        square = np.asarray(self)[np.ix_(order, order)]
        labels = None if self.labels is None else tuple(self.labels[place] for place in order)
        if type(self) is Dist:
            return Dist(to_condensed(square), labels, self.method)
        return SquareDist(square, labels)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
        if method == "__call__" and ufunc.nout == 1 and not (ufunc.signature or kwargs):
            return _elementwise(ufunc, inputs)
        return getattr(ufunc, method)(*_matrices(inputs), **_matrices(kwargs))

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function in _SUMMARIES:
            given = inspect.signature(function).bind(*args, **kwargs).arguments
            if isinstance(given["a"], Dist) and given.get("axis") is None:
                values, _ = _paired(list(given.values()))
                pairs = [_row_of_pairs(value, self.shape) for value in values]
                return function(**dict(zip(given, pairs, strict=True)))
        in_place = "out" in kwargs or not kwargs.get("copy", True)
        if function in _ELEMENTWISE and not in_place and (function is not np.where or args[1:]):
            return _elementwise(lambda *arrays: function(*arrays, **_matrices(kwargs)), args)
        # The function itself would hand a Dist in any other container back to this method.
        plain = getattr(function, "_implementation", function)
        return plain(*_matrices(args), **_matrices(kwargs))

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, swap=True)
    __pow__, __rpow__ = _arithmetic(operator.pow), _operator(operator.pow, swap=True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, swap=True)
    __floordiv__, __mod__ = _arithmetic(operator.floordiv), _arithmetic(operator.mod)
    __lt__, __le__ = _operator(operator.lt), _operator(operator.le)
    __gt__, __ge__ = _operator(operator.gt), _operator(operator.ge)
    __eq__, __ne__ = _equality(operator.eq), _equality(operator.ne)
    __hash__ = object.__hash__
    __matmul__ = _method(np.matmul)
    __neg__ = _method(lambda d: d * -1)
    __abs__ = _method(np.abs)
    __round__ = _method(np.round)
    min, max, sum = _method(np.min), _method(np.max), _method(np.sum)
    mean, std, var = _method(np.mean), _method(np.std), _method(np.var)

    def __rmatmul__(self, other: Any) -> Any:
        return other @ np.asarray(self)

    def to_frame(self) -> pd.DataFrame:
        """Return the square matrix with the labels on both axes."""
        labels = None if self.labels is None else label_index(self.labels)
        return pd.DataFrame(np.asarray(self), index=labels, columns=labels, copy=False)

    def __repr__(self) -> str:
        text = f"Dist of {len(self)} objects" + (f" ({self.method})" if self.method else "")
        present = self.values[~np.isnan(self.values)]
        if present.size:
            text += f": from {present.min():.4g} to {present.max():.4g}, mean {present.mean():.4g}"
        if missing := self.values.size - present.size:
            text += f", {missing} missing"
        return text

    def _repr_html_(self) -> str:
        labels = label_texts(self.labels, len(self))[:10]
        corner = pd.DataFrame(self._corner(len(labels)), labels, labels)
        return f"<p>Dist of {len(self)} objects</p>{corner.to_html(float_format='{:.4g}'.format)}"

    def _corner(self, shown: int) -> np.ndarray:
        first, second = np.triu_indices(shown, 1)
        return to_square(self.values[first * (2 * len(self) - first - 1) // 2 + second - first - 1])


class SquareDist(Dist):
    """A `Dist` that holds a whole matrix, and serves as that array too, also for writing."""

    _square: np.ndarray

    def __init__(self, square: np.ndarray, labels: Labels = None) -> None:
        vars(self).update(_square=square, labels=labels, method=None)

    @property
    def values(self) -> Floats:
        return kernel_ready(to_condensed(self._square.T))

    def __len__(self) -> int:
        return len(self._square)

    def __bool__(self) -> bool:
        return bool(self._square)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self._square, dtype=dtype, copy=copy)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._square, name)

    def __setitem__(self, key: Any, value: Any) -> None:
        self._square[key] = value

    def __reduce__(self) -> tuple[Any, ...]:
        return SquareDist, (self._square, self.labels)

    def _corner(self, shown: int) -> np.ndarray:
        return self._square[:shown, :shown]

    def copy(self) -> "SquareDist":
        return SquareDist(self._square.copy(), self.labels)

    __and__ = __rand__ = _operator(operator.and_)
    __or__ = __ror__ = _operator(operator.or_)
    __xor__ = __rxor__ = _operator(operator.xor)
    __invert__ = _method(np.invert)
    any, all = _method(np.any), _method(np.all)
    round, clip = _method(np.round), _method(np.clip)


def _paired(operands: Sequence[Any]) -> tuple[Any, Labels]:
    """Put every `Dist` in one order: that of a labelled square frame, or else of the first."""
    frames = [x for x in operands if isinstance(x, pd.DataFrame) and x.shape[0] == x.shape[1]]
    named = [labels_of(x.index) for x in frames]
    named += [x.labels for x in operands if isinstance(x, Dist)]
    labels = next((each for each in named if each is not None), None)

    def reordered(d: Dist) -> Dist:
        order = pairing(d.labels, "The Dist", labels)
        return d if order is None else d.take(order)

    operands = [reordered(x) if isinstance(x, Dist) else x for x in operands]
    if len(sizes := {len(x) for x in operands if isinstance(x, Dist)}) > 1:
        raise ProxikitError(
            f"Distances of {min(sizes)} and of {max(sizes)} objects cannot be combined."
        )
    return operands, labels


def _elementwise(function: Callable[..., Any], operands: Sequence[Any]) -> Any:
    """Apply `function` to the square matrices. With any other array, the result is an array."""
    operands, labels = _paired(operands)
    arrays = _matrices(operands)
    if not all(isinstance(each, Dist) or np.ndim(each) == 0 for each in operands):
        return function(*arrays)
    size = max(len(x) for x in operands if isinstance(x, Dist))
    pairs = function(*(_off_diagonal(x) if np.ndim(x) else x for x in arrays))
    square = np.empty((size, size), pairs.dtype)
    _off_diagonal(square)[...] = pairs
    with np.errstate(all="ignore"):  # The zeros there are no distances, so log(0) is no fault.
        np.fill_diagonal(square, function(*(x.diagonal() if np.ndim(x) else x for x in arrays)))
    return SquareDist(square, labels)


def _off_diagonal(square: np.ndarray) -> np.ndarray:
    """View the N(N - 1) cells off the diagonal: N of them lie between two of the diagonal's."""
    size = len(square)
    return square.reshape(-1)[1:].reshape(size - 1, size + 1)[:, :-1]


def _row_of_pairs(value: Any, shape: tuple[int, int]) -> Any:
    if type(value) is Dist:
        return value.values[None]
    if isinstance(value, Dist | np.ndarray | pd.DataFrame) and value.shape == shape:
        return to_condensed(np.asarray(value).T)[None]
    return value


def _matrices(value: Any) -> Any:
    """Replace each `Dist` in nested arguments by its square matrix."""
    if type(value) in (list, tuple):
        return type(value)(map(_matrices, value))
    if type(value) is dict:
        return {key: _matrices(entry) for key, entry in value.items()}
    return np.asarray(value) if isinstance(value, Dist) else value
