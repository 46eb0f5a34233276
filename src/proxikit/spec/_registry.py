"""The functions that a spec may call, found from the public modules' signatures."""

import dataclasses
import inspect
import keyword
import types
import typing
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.modules import METHOD_MODULES
from proxikit._base.unbuilt import why_unbuilt


def python_name(name: str) -> str:
    """Return Python's spelling of one of R's names."""
    name = name.replace(".", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def written_name(name: str) -> str:
    """Undo the underscore of a Python keyword, which a spec does not need."""
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


@dataclass(frozen=True)
class Method:
    """A public function, in Python's spelling."""

    package: str
    name: str

    def __str__(self) -> str:
        return f"{self.package}.{self.name}"

    @property
    def function(self) -> Callable[..., Any]:
        return _functions(self.package)[self.name]

    @property
    def parameters(self) -> dict[str, inspect.Parameter]:
        return parameters_of(self.function)

    @property
    def returns(self) -> tuple[type, ...]:
        return _declared_types(self.function.__annotations__.get("return"), self.function)

    def __call__(self, arguments: dict[str, Any]) -> Any:
        named, positional = dict(arguments), []
        for name, parameter in self.parameters.items():
            if parameter.kind is parameter.VAR_POSITIONAL and name in named:
                given = named.pop(name)
                positional += given if isinstance(given, list) else [given]
        return self.function(*positional, **named)


@cache
def _functions(package: str) -> dict[str, Callable[..., Any]]:
    module = import_module(f"proxikit.{package}")
    members = {name: getattr(module, name) for name in getattr(module, "__all__", ())}
    return {name: member for name, member in members.items() if inspect.isfunction(member)}


def all_methods() -> list[Method]:
    return [Method(package, name) for package in METHOD_MODULES for name in _functions(package)]


def find_method(call: str) -> Method:
    """Return the function that `call` names, in R's spelling or Python's."""
    package, _, name = call.replace("::", ".").partition(".")
    method = Method(package.lower(), python_name(name))
    if method.package in METHOD_MODULES and method.name in _functions(method.package):
        return method
    if reason := why_unbuilt(method.package, method.name):
        raise ProxikitError(reason)
    methods = all_methods()
    namesakes = [other for other in methods if other.name in (method.name, python_name(call))]
    if len(namesakes) == 1:
        raise ProxikitError(f"unknown function {call!r}. Did you mean '{namesakes[0]}'?")
    siblings = [other for other in methods if other.package == method.package]
    raise ProxikitError(f"unknown function {call!r}. {suggestion(call, siblings or methods)}")


@cache
def parameters_of(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """Return the parameters that a spec can set. The runner chooses the axes."""
    parameters = inspect.signature(function).parameters
    return {name: parameter for name, parameter in parameters.items() if name not in ("self", "ax")}


def argument_name(written: str, function: Callable[..., Any], owner: str) -> str:
    """Return the parameter of `function` that `written` names."""
    parameters, name = parameters_of(function), python_name(written)
    named = [key for key, p in parameters.items() if p.kind is not p.VAR_KEYWORD]
    if name in named or (len(named) < len(parameters) and name != "ax"):
        return name
    hint = suggestion(written, map(written_name, named))
    raise ProxikitError(f"{owner} has no argument {written!r}. {hint}")


def required_arguments(function: Callable[..., Any]) -> list[str]:
    return [
        name
        for name, p in parameters_of(function).items()
        if p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    ]


def _declared_types(annotation: Any, owner: Any) -> tuple[type, ...]:
    """Return the result classes that an annotation allows, with their subclasses."""
    holder = types.SimpleNamespace(__annotations__={"value": annotation})
    try:
        hint = typing.get_type_hints(holder, vars(import_module(owner.__module__)))["value"]
    except (NameError, TypeError):  # It names something imported for type checkers only.
        return (object,)
    union = typing.get_origin(hint) in (typing.Union, types.UnionType)
    kinds = typing.get_args(hint) if union else [hint]
    classes = [kind for kind in kinds if isinstance(kind, type) and dataclasses.is_dataclass(kind)]
    # `object` stands for the alternatives whose fields cannot be known, such as a frame.
    others = [object] if set(kinds) - {*classes, type(None)} else []
    for kind in classes:
        classes += [child for child in kind.__subclasses__() if child not in classes]
    return (*classes, *others)


@cache
def _own_fields(kind: type) -> dict[str, tuple[type, ...]]:
    found = {name: (object,) for name, _ in inspect.getmembers(kind, inspect.isdatadescriptor)}
    declared = {f.name: _declared_types(f.type, kind) for f in dataclasses.fields(kind)}
    for name in called_fields(kind):
        found[name] = (object,)
    return {name: kinds for name, kinds in (found | declared).items() if not name.startswith("_")}


def called_fields(kind: type) -> frozenset[str]:
    """Return the methods, such as `residuals`, that a spec reads as if they were fields."""
    methods = inspect.getmembers(kind, inspect.isfunction)
    return frozenset(
        name
        for name, method in methods
        if not name.startswith(("_", "plot"))
        and "ax" not in inspect.signature(method).parameters
        and not required_arguments(method)
    )


def fields_of(classes: Iterable[type]) -> dict[str, tuple[type, ...]]:
    """Return the public fields and properties of result classes, with their own result classes."""
    merged: dict[str, tuple[type, ...]] = {}
    for kind in classes:
        for name, kinds in _own_fields(kind).items():
            merged[name] = tuple(dict.fromkeys([*merged.get(name, ()), *kinds]))
    return merged
