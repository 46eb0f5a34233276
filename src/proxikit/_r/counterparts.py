"""The vocabulary in which the files of `packages/` describe R's functions.

docs/parity.md explains how to write such a file. R code here is a template: `{name}` stands for
the code of the argument of that Python name, `{...}` for all the arguments, and `{}` for the
argument or result at hand. Whatever is typed `Varying` may instead be a function of `Arguments`.
A key of `fields` or `convert` may hold several names, with spaces between them.
"""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack

from proxikit._r.literals import is_name, string
from proxikit.spec._registry import written_name

MATRIX = "as.matrix({})"
DIST = "as.dist({})"
FRAME = "as.data.frame({})"
#: The symptom of a fault that makes R stop with an error.
R_FAILS = "FALSE"
#: The symptom of a fault that may or may not change R's answer, and leaves no trace in it.
ANY_ANSWER = "TRUE"
_HIDDEN: Any = object()


class Arguments:
    """One call in Python. Its attributes are the arguments, defaults included."""

    def __init__(
        self, function: Callable[..., Any], given: Mapping[str, Any], result: Any = _HIDDEN
    ) -> None:
        parameters = inspect.signature(function).parameters.values()
        self._function, self._result = function, result
        #: The arguments that the spec states, by Python name, in the order of the objects.
        self.given = dict(given)
        self.defaults = {p.name: p.default for p in parameters if p.default is not p.empty}

    @property
    def result(self) -> Any:
        """What proxikit returned."""
        if self._result is _HIDDEN:
            raise RuntimeError(
                "This declaration may not read our own result: a fault of ours could then change "
                "what R is asked, or excuse itself. Read the arguments, or give a Known a symptom."
            )
        return self._result

    @property
    def first(self) -> Any:
        """The first argument, whatever its name."""
        return getattr(self, next(iter(inspect.signature(self._function).parameters)))

    def without_result(self) -> "Arguments":
        return Arguments(self._function, self.given)

    def passed_to(self, function: Callable[..., Any]) -> "Arguments":
        """Return the call as another function would see it, to which ours hands it on."""
        first = next(iter(inspect.signature(function).parameters))
        return Arguments(function, {first: self.first} | self.given, self._result)

    def __getattr__(self, name: str) -> Any:
        try:
            return (self.defaults | self.given)[name]
        except KeyError:
            raise AttributeError(name) from None

    def changed(self, name: str) -> bool:
        """Tell whether an argument is given, and not as its default."""
        if name not in self.given:
            return False
        value = self.given[name]
        simple = isinstance(value, str | int | float | None)
        return not (simple and name in self.defaults and value == self.defaults[name])


Value = TypeVar("Value")
Varying: TypeAlias = Value | Callable[[Arguments], Value]


def settled(value: Varying[Value], arguments: Arguments) -> Value:
    """Return what a declaration comes to for one call."""
    return value(arguments) if callable(value) else value


@dataclass(frozen=True)
class FieldCheck:
    """How a field is compared. Make one with the functions below.

    The tolerance is relative to the largest magnitude in R's answer, or to `floor` if that is
    larger, for quantities that can be zero but for rounding.
    """

    kind: Literal["exact", "close", "distances", "up_to_sign", "at_most"]
    tolerance: float = 0.0
    floor: float = 0.0
    #: R code for the field, where R keeps it under another name or in another form.
    r: str | None = None
    #: Gives our value from our result, where that is not the field of this name.
    ours: Callable[[Any], Any] | None = None
    #: How the value was got, where it is not R's own answer. The verdict shows it.
    via: str | None = None


class _Where(TypedDict, total=False):
    r: str | None
    ours: Callable[[Any], Any] | None
    via: str | None


def exact(**where: Unpack[_Where]) -> FieldCheck:
    """Labels, indices and counts."""
    return FieldCheck("exact", **where)


def close(tolerance: float = 1e-9, *, floor: float = 0.0, **where: Unpack[_Where]) -> FieldCheck:
    """Numbers, entry by entry."""
    return FieldCheck("close", tolerance, floor, **where)


def distances(tolerance: float = 1e-9, **where: Unpack[_Where]) -> FieldCheck:
    """A configuration, by the distances between its rows."""
    return FieldCheck("distances", tolerance, **where)


def up_to_sign(tolerance: float = 1e-9, **where: Unpack[_Where]) -> FieldCheck:
    """A matrix, each of whose columns may be reflected."""
    return FieldCheck("up_to_sign", tolerance, **where)


def at_most(tolerance: float, *, floor: float = 0.0, **where: Unpack[_Where]) -> FieldCheck:
    """A loss that must be no worse than R's."""
    return FieldCheck("at_most", tolerance, floor, **where)


@dataclass(frozen=True)
class Known:
    """A fault of R's, and the calls that meet it.

    Prefer `instead`: arguments, by Python name, that get the right answer out of R, so that every
    field is still compared. Otherwise name the `fields` that R gets wrong. With neither, R's whole
    answer is wrong or R fails, and the call is left out of the script.

    `like_r` is the mirror image of `instead`: arguments with which our function takes R's path.
    `r_gives` makes R's faulty result out of ours. With either, R's answer must be that second
    result, and only then may our own differ.

    `when` sees our result only where that cannot excuse a fault of ours: with one of these three,
    or with a `symptom`. That is R code which is true where R's answer, `{}`, shows the fault. R is
    then called, and a difference is excused only if R fails or shows the symptom.

    `corrected_in` is the release that stopped copying the fault. A recording that is older than it
    cannot have noted the difference, and allows it all the same.
    """

    reason: str
    when: Callable[[Arguments], Any]
    _: KW_ONLY
    instead: Varying[Mapping[str, str]] | None = None
    fields: Collection[str] = ()
    symptom: str | None = None
    like_r: Varying[Mapping[str, Any]] | None = None
    r_gives: Callable[[Arguments], Any] | None = None
    corrected_in: str | None = None

    @property
    def is_verified(self) -> bool:
        """Whether R's answer is held to something of ours in spite of the fault."""
        return any(way is not None for way in (self.instead, self.like_r, self.r_gives))

    def meets(self, call: Arguments) -> bool:
        cannot_excuse = self.is_verified or self.symptom not in (None, ANY_ANSWER)
        return bool(self.when(call if cannot_excuse else call.without_result()))


@dataclass(frozen=True)
class Counterpart:
    """The R function that one of ours mirrors."""

    #: `package::function`, or a template for the whole call.
    r: Varying[str]
    #: By R's name, with "/" between the parts of a path and "" for the value itself.
    fields: Varying[Mapping[str, FieldCheck]]
    _: KW_ONLY
    #: Templates that convert arguments which are given, by Python name.
    convert: Mapping[str, Varying[str]] = field(default_factory=dict)
    #: R code for arguments that the spec leaves out, by Python name.
    defaults: Varying[Mapping[str, str]] = field(default_factory=dict)
    #: R's names of arguments, where they are not ours with dots for underscores.
    rename: Mapping[str, str] = field(default_factory=dict)
    #: Arguments that R is not given, as they do not affect the numbers. `ax` never is.
    drop: Collection[str] = ()
    #: Arguments that R lacks. A call that changes one from its default has no counterpart.
    only_ours: Collection[str] = ()
    #: Why this call has no counterpart, or None if it has.
    unmatched: Varying[str | None] = None
    known: Sequence[Known] = ()
    #: Whether R uses up other random numbers than we do. Its stream is then set to ours afterwards.
    other_draws: Varying[bool] = False
    #: R functions that the templates call, by name: `function(...) ...`, or a whole assignment.
    helpers: Mapping[str, str] = field(default_factory=dict)
    #: How R's side was got, where it is not the answer of R's own function. The verdicts show it.
    via: Varying[str | None] = None
    #: What to compare in place of some fields with a recording that lacks the key `compared`.
    #: Those were made when R was asked something else for these fields.
    in_older_recordings: Varying[Mapping[str, Any]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "convert", _one_per_name(self.convert))

    def fields_for(self, call: Arguments) -> dict[str, FieldCheck]:
        """Return the fields that are compared for a call."""
        fields, via = _one_per_name(settled(self.fields, call)), settled(self.via, call)
        return {key: replace(check, via=check.via or via) for key, check in fields.items()}

    def r_name(self, argument: str) -> str:
        """Return R's spelling of an argument, ready for use in a call."""
        name = self.rename.get(argument, written_name(argument).replace("_", "."))
        return name if is_name(name) else string(name)


def _one_per_name(entries: Mapping[str, Value]) -> dict[str, Value]:
    return {name: entry for key, entry in entries.items() for name in key.split(" ")}


def find_counterpart(module: str, function: str) -> Counterpart | None:
    """Look a function up in `packages/<module>.py`, by its Python name."""
    name = f"{__package__}.packages.{module}"
    return import_module(name).FUNCTIONS.get(function) if find_spec(name) else None
