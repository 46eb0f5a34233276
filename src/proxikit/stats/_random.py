"""R's random numbers."""

from collections.abc import Callable
from functools import wraps
from numbers import Real
from typing import Any, TypeVar, cast

import numpy as np

from proxikit._base.checks import flag, integer, numbers, option
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Numbers, VectorLike
from proxikit._base.memory import require_memory
from proxikit._base.random import SAMPLE_KINDS, global_stream
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.containers import native
from proxikit._data.vectors import as_vector, row_labels

Seeding = TypeVar("Seeding", bound=Callable[..., None])

_LARGEST_POPULATION = 4_500_000_000_000_000
_GENERATORS = (
    "Mersenne-Twister",
    "Wichmann-Hill",
    "Marsaglia-Multicarry",
    "Super-Duper",
    "Knuth-TAOCP-2002",
    "L'Ecuyer-CMRG",
)


def _also_in_rs_order(function: Seeding) -> Seeding:
    """Let the kinds follow the seed as in R, where `sample_kind` comes last."""

    @wraps(function)
    def seed(*arguments: Any, **keywords: Any) -> None:
        kinds = arguments[1:]
        if len(kinds) > 1 or (kinds and ("sample_kind" in keywords or _is_generator(kinds[0]))):
            named = dict(zip(("kind", "normal_kind", "sample_kind"), kinds, strict=False))
            named = {name: value for name, value in named.items() if value is not None}
            if len(kinds) > 3:
                raise ProxikitError("set_seed takes a seed and at most three kinds.")
            function(arguments[0], **named, **keywords)
        else:
            function(*arguments, **keywords)

    return cast(Seeding, seed)


def _is_generator(kind: object) -> bool:
    return kind is None or any(name.startswith(str(kind)) for name in _GENERATORS)


@cites("Matsumoto 1998")
@_also_in_rs_order
def set_seed(
    seed: int | None,
    sample_kind: str = "Rejection",
    *,
    kind: str | None = None,
    normal_kind: str | None = None,
) -> None:
    """Seed the stream that all R-named functions draw from, as R's `set.seed` does.

    Parameters
    ----------
    seed : int or None
        The seed. None restarts the stream unpredictably.
    sample_kind : {"Rejection", "Rounding"}
        How `sample` draws. "Rounding" reproduces R before 3.6. R's order of arguments
        works too: `set_seed(1, "Mersenne-Twister", "Inversion", "Rounding")`.
    kind, normal_kind : str, optional
        Only R's defaults are built: "Mersenne-Twister" and "Inversion".

    See Also
    --------
    runif, rnorm, sample : Draw from the stream.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.set_seed(1)
    >>> stats.sample(150, 3)
    array([ 68, 129,  43])
    """
    if seed is not None:
        seed = integer(seed, "seed", at_least=1 - 2**31, at_most=2**31 - 1)
    if kind is not None:
        option(kind, "kind", ("Mersenne-Twister", "default"))
    if normal_kind is not None:
        option(normal_kind, "normal_kind", ("Inversion", "default"))
    sample_kind = option(sample_kind, "sample_kind", (*SAMPLE_KINDS, "default"))
    global_stream().seed(seed, "Rejection" if sample_kind == "default" else sample_kind)


@cites("Matsumoto 1998")
def runif(n: int, min: Numbers = 0.0, max: Numbers = 1.0) -> Floats:
    """Draw uniform numbers.

    Parameters
    ----------
    n : int
        How many.
    min, max : float or vector
        The limits. Vectors are recycled.

    Returns
    -------
    ndarray

    See Also
    --------
    set_seed : Fixes the stream.

    Notes
    -----
    A number is min + (max - min) u, for the next uniform u of the stream.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.set_seed(1)
    >>> stats.runif(2)
    array([0.26550866, 0.3721239 ])
    """
    count = _count(n, "n")
    max = aligned(max, "max", row_labels(min))
    low, high = _recycled(min, "min", count), _recycled(max, "max", count)
    if (low > high).any():
        raise ProxikitError("min must not be greater than max.")
    varies = low < high  # R spends no draw on a constant.
    low[varies] += (high - low)[varies] * global_stream().uniform(int(varies.sum()))
    return low


@cites("Wichura 1988")
def rnorm(n: int, mean: Numbers = 0.0, sd: Numbers = 1.0) -> Floats:
    """Draw normal numbers.

    Parameters
    ----------
    n : int
        How many.
    mean, sd : float or vector
        The means and standard deviations. Vectors are recycled.

    Returns
    -------
    ndarray

    See Also
    --------
    set_seed : Fixes the stream.

    Notes
    -----
    A number is mean + sd Φ⁻¹(u), where u is made of two uniforms for precision in the tails.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.set_seed(1)
    >>> stats.rnorm(2)
    array([-0.62645381,  0.18364332])
    """
    count = _count(n, "n")
    sd = aligned(sd, "sd", row_labels(mean))
    values, spread = _recycled(mean, "mean", count), _recycled(sd, "sd", count)
    if (spread < 0).any():
        raise ProxikitError(f"sd must be at least 0, but is {spread.min()}.")
    varies = spread > 0
    values[varies] += spread[varies] * global_stream().normal(int(varies.sum()))
    return values


@cites("Ripley 1987")
def sample(
    x: int | VectorLike, size: int | None = None, replace: bool = False, prob: Numbers | None = None
) -> Any:
    """Draw a sample, or a permutation.

    Parameters
    ----------
    x : int or vector
        What to draw from. One number stands for 1, ..., x. A vector of one value is that value.
    size : int, optional
        How many to draw. By default, as many as there are.
    replace : bool
        Whether a value may be drawn again.
    prob : vector, optional
        A weight for each value.

    Returns
    -------
    ndarray or Series
        The values drawn, with their labels if `x` is a Series.

    See Also
    --------
    set_seed : Fixes the stream, and chooses between R's two ways of drawing.

    Notes
    -----
    Without replacement, each draw is in proportion to the weights of the values that are left.

    Examples
    --------
    >>> from proxikit import stats
    >>> stats.set_seed(1)
    >>> stats.sample(["a", "b", "c"], 4, replace=True, prob=[5, 3, 2]).tolist()
    ['a', 'a', 'b', 'c']
    """
    values = None if isinstance(x := native(x), Real) else as_vector(x, "x")
    if values is None:
        count = integer(x, "x", at_least=1, at_most=_LARGEST_POPULATION)
    else:
        count = len(values)
    size, replace = _count(count if size is None else size, "size"), flag(replace, "replace")
    weights = None if prob is None else _weights(aligned(prob, "prob", row_labels(x)), count)
    possible = count if weights is None else np.count_nonzero(weights)
    if size > possible and not (replace and possible):
        remedy = "Lower size or set replace to true." if possible else "Give x some values."
        raise ProxikitError(f"size is {size}, but only {possible} values can be drawn. {remedy}")
    stream = global_stream()
    if weights is not None:
        drawn = stream.weighted(weights, size, replace)
    else:
        drawn = stream.integers(count, size) if replace else stream.choose(count, size)
    if values is None:
        return drawn + 1
    return values.iloc[drawn] if hasattr(x, "iloc") else values.to_numpy()[drawn]


def _count(value: Any, name: str) -> int:
    count = integer(value, name, at_least=0)
    require_memory(100 * count, f"Drawing {name} = {count:,} values", "Draw fewer at a time")
    return count


def _recycled(value: Any, name: str, count: int) -> Floats:
    vector = numbers(value, name)
    if not vector.size:
        raise ProxikitError(f"{name} is empty. Give at least one number.")
    return vector[np.arange(count) % len(vector)]


def _weights(prob: Any, count: int) -> Floats:
    weights = numbers(prob, "prob")
    if len(weights) != count:
        raise ProxikitError(f"prob has {len(weights)} weights, but x has {count} values.")
    with np.errstate(over="ignore"):
        if (weights < 0).any() or not 0 < weights.sum() < np.inf:
            raise ProxikitError("prob must be weights of 0 or more with a positive, finite sum.")
    return weights
