"""Stoploss: a map's badness of fit combined with its structure indices."""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from proxikit._arguments.options import plain, require_callable_with
from proxikit._base.arrays import kernel_ready
from proxikit._base.checks import number, numbers, option
from proxikit._base.errors import ArgumentNames, ProxikitError, listing, suggestion
from proxikit._base.labels import labels_of
from proxikit._base.result import brief
from proxikit._base.typing import Floats
from proxikit._data.alignment import aligned
from proxikit._data.table import Table
from proxikit._models.structure.indices import INDICES

#: The name of an index, or a function of a configuration.
Index: TypeAlias = str | Callable[..., float]
Structures: TypeAlias = Index | Sequence[Index] | Mapping[str, Index] | np.ndarray | pd.Series
#: The options of one index, or those of each in order or by name.
StructureOptions: TypeAlias = Sequence[Any] | Mapping[str, Any] | pd.Series
Combination: TypeAlias = Literal["additive", "multiplicative"]

#: What is scored at one θ if nothing is named.
DEFAULT_STRUCTURES = (
    "cassociation", "cclusteredness", "ccomplexity", "cdependence", "cfaithfulness",
    "cfunctionality", "chierarchy", "cinequality", "clinearity", "cmanifoldness",
    "cnonmonotonicity", "cregularity",
)  # fmt: skip
_SPELLINGS = {name: name for name in INDICES} | {"cultrametric": "chierarchy"}


class _UsersFunctionError(ProxikitError):
    """A user's loss or index raised the exception that is the cause of this one."""


def call_users(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call a user's function. Whatever it raises is marked, to tell it from a fault of ours."""
    try:
        return function(*arguments, **options)
    except ProxikitError:
        raise
    except Exception as error:
        raise _UsersFunctionError(f"{type(error).__name__}: {error}") from error


@contextmanager
def users_exceptions_restored() -> Iterator[None]:
    """Let what a user's function raised come through as it was. For use outside a search."""
    try:
        yield
    except _UsersFunctionError as marked:
        raise (marked.__cause__ or marked) from None


@dataclass(frozen=True)
class Structure:
    """An index with its options. `of_fit` measures a scaling fit."""

    name: str
    of_fit: Callable[[Any], float]
    options: Mapping[str, Any]


@dataclass(frozen=True)
class Criterion:
    """Weights for the loss and for each structure, and the way to combine them."""

    stress_weight: float
    structures: Mapping[str, Structure]
    structure_weights: Floats
    combine: str = "additive"

    def __call__(self, fit: Any) -> tuple[float, Floats]:
        """Return the combined value, and the indices."""
        indices = np.array(
            [
                number(structure.of_fit(fit), f"The structure index {structure.name}")
                for structure in self.structures.values()
            ]
        )
        terms = np.append(fit.stress_m, indices)
        weights = np.append(self.stress_weight, self.structure_weights)
        with np.errstate(all="ignore"):
            value = terms @ weights if self.combine == "additive" else np.prod(terms**weights)
        if not math.isfinite(value):
            raise ProxikitError(
                f"The {self.combine} stoploss is undefined for a loss of {fit.stress_m:.3g} and "
                f"the indices {brief(indices)}. A product needs positive indices."
            )
        return float(value), indices

    def named(self, indices: Floats) -> pd.Series:
        return pd.Series(indices, index=list(self.structures))


def check_criterion(
    structures: Any,
    structure_weights: Any,
    structure_params: Any,
    stress_weight: Any,
    combine: Any,
    names: ArgumentNames,
    *,
    registry: Any = None,
    total_weight: float = -1,
) -> Criterion:
    """Check a criterion. Without weights of their own, the structures share `total_weight`."""
    if registry is not None and not (
        isinstance(registry, Mapping) and all(map(callable, registry.values()))
    ):
        raise ProxikitError("registry must map names of structures to functions.")
    named = [_named(entry, name, registry or {}) for name, entry in _entries(structures)]
    options = _options_of_each(structure_params, [n for n, _ in named], names["structure_params"])
    found: dict[str, Structure] = {}
    for (name, index), given in zip(named, options, strict=True):
        while name in found:
            name += "_"
        found[name] = _structure(index, given, names["structure_params"])
    return Criterion(
        number(stress_weight, names["stress_weight"]),
        found,
        _weights(structure_weights, list(found), total_weight, names["structure_weights"]),
        option(combine, names["combine"], ("additive", "multiplicative")),
    )


def _weights(given: Any, structures: list[str], total: float, name: str) -> Floats:
    if given is None:
        return np.full(len(structures), total / len(structures))
    weights = numbers(aligned(given, name, tuple(structures)), name)
    if len(weights) != len(structures):
        raise ProxikitError(
            f"{name} must have one weight for each of the {len(structures)} structures "
            f"({listing(structures)}), but has {len(weights)}."
        )
    return weights


def _entries(structures: Any) -> list[tuple[Any, Any]]:
    """Return each structure with the name that the user gave it, if any."""
    if isinstance(structures, Mapping):
        entries = list(structures.items())
    elif isinstance(structures, list | tuple | pd.Series | pd.Index | np.ndarray):
        flat = structures.ravel() if isinstance(structures, np.ndarray) else structures
        entries = [(None, entry) for entry in flat]
    else:
        entries = [(None, structures)]
    if not entries:
        raise ProxikitError("structures is empty. Name one at least, such as 'cclusteredness'.")
    return entries


def _named(entry: Any, name: Any, registry: Mapping[str, Any]) -> tuple[str, Index]:
    """Return what to call a structure, and its full name or the user's function."""
    if isinstance(entry, str) and entry in registry:
        name, entry = name or entry, registry[entry]
    if callable(entry):
        own = getattr(entry, "__name__", "custom")
        public = str(getattr(entry, "__module__", "")).startswith("proxikit.stops.")
        if not (public and plain(own) in INDICES):
            return str(name or own), entry
        entry = own  # By name, faithfulness and shepardness are handed what they need of the fit.
    return str(name or _full_name(entry)), _full_name(entry)


def structure_name(entry: Index) -> str:
    """Return the full name of an entry of `structures`."""
    return _named(entry, None, {})[0]


def _full_name(entry: Any) -> str:
    """Match as R does, ignoring case and punctuation. The leading c may be left out."""
    key = plain(entry) if isinstance(entry, str) else ""
    for start in (key, "c" + key) if key else ():
        matches = {name for spelling, name in _SPELLINGS.items() if spelling.startswith(start)}
        if len(matches) > 1:
            raise ProxikitError(f"structures: {entry!r} could be {listing(sorted(matches))}.")
        if matches:
            return matches.pop()
    raise ProxikitError(f"structures cannot contain {entry!r}. {suggestion(entry, INDICES)}")


def _options_of_each(given: Any, structures: list[str], name: str) -> Sequence[Any]:
    """Return each structure's options, from a list in their order or a mapping by their names."""
    if given is None:
        return [None] * len(structures)
    if isinstance(given, pd.Series):
        given = given.to_dict() if labels_of(given.index) else given.tolist()
    if isinstance(given, Mapping):
        if not all(isinstance(value, Mapping | pd.Series | None) for value in given.values()):
            return _options_of_each([given], structures, name)  # Those of a single structure.
        full = {k if k in structures else structure_name(k): v for k, v in given.items()}
        if unused := [key for key in full if key not in structures]:
            raise ProxikitError(f"{name} names {listing(unused)}, which is not in structures.")
        return [full.get(structure) for structure in structures]
    if not isinstance(given, list | tuple) or len(given) != len(structures):
        raise ProxikitError(
            f"{name} must be a list with one entry for each of the {len(structures)} structures "
            f"({listing(structures)}). Use None for a structure without options."
        )
    return given


def _structure(index: Index, given: Any, name: str) -> Structure:
    if callable(index):
        own = getattr(index, "__name__", "custom")
        options = _checked_options(given, own, index, name, skip=1)
        what = f"a configuration and its {name}"
        require_callable_with(index, f"The index {own}", 1, options, what)
        return Structure(own, lambda fit: call_users(index, fit.conf, **options), options)
    options = _checked_options(given, index, INDICES[index], name, skip=0)
    measure = INDICES[index](**options)

    def of_fit(fit: Any) -> float:
        if index == "cshepardness":
            return measure(fit)
        rows = labels_of(fit.conf.index) if isinstance(fit.conf, pd.DataFrame) else None
        conf = Table(kernel_ready(np.asarray(fit.conf)), rows, None)
        if index == "cfaithfulness":
            return measure(conf, getattr(fit, "delta", None))
        return measure(conf)

    return Structure(index, of_fit, options)


def _checked_options(
    options: Any, structure: str, function: Callable[..., Any], name: str, skip: int
) -> dict[str, Any]:
    """Check options against the parameters of `function` after the first `skip`."""
    if options is None or (isinstance(options, list | tuple) and all(o is None for o in options)):
        return {}
    if not isinstance(options, Mapping | pd.Series):
        raise ProxikitError(
            f"{name} for {structure} must map option names to values, or be empty, but is a "
            f"{type(options).__name__}."
        )
    checked = {str(key).replace(".", "_"): value for key, value in options.items()}
    try:
        parameters = list(inspect.signature(function).parameters.values())[skip:]
    except (TypeError, ValueError):  # Some built-in callables have no signature.
        return checked
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        valid = [parameter.name for parameter in parameters]
        if unknown := [key for key in checked if key not in valid]:
            hint = suggestion(unknown[0], valid)
            raise ProxikitError(f"{name}: {structure} has no option {unknown[0]!r}. {hint}")
    return checked
