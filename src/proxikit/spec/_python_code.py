"""Write a spec's expressions and data entries as Python expressions."""

import builtins
import keyword
import re
import typing
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError
from proxikit._base.labels import labels_of
from proxikit._base.modules import PUBLIC_MODULES
from proxikit.spec._data import reading_options
from proxikit.spec._evaluate import evaluate
from proxikit.spec._expressions import (
    Call,
    Entries,
    Expression,
    Field,
    Function,
    Index,
    Items,
    Literal,
    Path,
    Range,
    Reference,
    references,
)
from proxikit.spec._format import DataKeys
from proxikit.spec._python_layout import (
    Code,
    around,
    called,
    constant,
    flat,
    listed,
    mapping,
    quoted,
)
from proxikit.spec._registry import called_fields, fields_of
from proxikit.spec._select import take_index

_RESERVED = {
    *keyword.kwlist,
    *("np", "pd", "plt", "Path", "product", "FOLDER", "analysis", "results", "settings", "error"),
    *("dict", "float", "print", "range", "zip", "object", "__debug__", "ProxikitError"),
    *(name for name in vars(builtins) if name.startswith("__")),
}
# A key with a dot or an underscore may be spelt the other way, and one of digits may be a number.
_ONE_SPELLING = re.compile("[A-Za-z][A-Za-z0-9]*")


class Writer:
    """Names the variables of one script, and notes what it must import."""

    def __init__(self, packages: Iterable[str]) -> None:
        #: What the script uses, of proxikit's modules and of "np", "pd", "plt" and "FOLDER".
        self.needs: set[str] = set()
        #: The data that are at hand, and the result classes of the steps, by their spec's names.
        self.data: dict[str, Any] = {}
        self.classes: dict[str, tuple[type, ...]] = {}
        #: The code of the literals that stand in for swept values.
        self.placeholders: dict[str, str] = {}
        self._variables: dict[str, str] = {}
        self._taken = {*_RESERVED, *packages, "datasets", "io", "spec", "stats"}

    def variable(self, name: str, spelling: str | None = None) -> str:
        """Return a name of the spec as a Python identifier that is used for nothing else."""
        if name not in self._variables:
            text = unicodedata.normalize("NFKC", spelling or name)
            text = "".join(each if f"_{each}".isidentifier() else "_" for each in text)
            text = text if text.isidentifier() else f"_{text}"
            while text in self._taken:
                text += "_"
            self._taken.add(text)
            self._variables[name] = text
        return self._variables[name]

    def using(self, function: str) -> str:
        self.needs.add(function.partition(".")[0])
        return function

    @property
    def modules(self) -> list[str]:
        return sorted(self.needs & set(PUBLIC_MODULES))

    def file(self, written: str) -> str:
        if written.startswith("~"):
            return f"{self.using('Path')}({quoted(written)}).expanduser()"
        return f"{self.using('FOLDER')} / {quoted(written)}"

    def code(self, expression: Expression, bound: frozenset[str] = frozenset()) -> Code:
        """Write an expression. `bound` has the parameters of the functions that it is in."""
        match expression:
            case Literal(value):
                return self.placeholders.get(str(value)) or constant(value)
            case Range():
                return f"{self.using('np.arange')}({_limits(expression.values)})"
            case Items(items):
                return listed([self._item(item, bound) for item in items])
            case Entries(entries):
                return mapping({key: self.code(entry, bound) for key, entry in entries.items()})
            case Reference(root, path):
                if root in self.data and root not in bound:
                    return self._part_of_data(root, path, bound)
                classes = () if root in bound else self.classes.get(root, ())
                return self._part(self.variable(root), classes, path, bound)
            case Call(method, _, path):
                call = called(self.using(str(method)), *self._arguments(expression, bound))
                return self._part(call, method.returns, path, bound)
            case Function(parameters, body):
                head = " ".join(["lambda", ", ".join(map(self.variable, parameters))]).strip()
                return around(f"{head}: ", self.code(body, bound | set(parameters)))

    def keywords(
        self, args: Mapping[str, Expression], bound: frozenset[str] = frozenset()
    ) -> list[Code]:
        return [_keyword(name, self.code(value, bound)) for name, value in args.items()]

    def _item(self, item: Expression, bound: frozenset[str]) -> Code:
        if isinstance(item, Range):
            return f"*range({_limits(item.values)})"
        return self.code(item, bound)

    def _arguments(self, call: Call, bound: frozenset[str]) -> list[Code]:
        # Arguments may draw random numbers, so they stay in the order of the spec.
        named, positional = dict(call.args), []
        for place, (name, parameter) in enumerate(call.method.parameters.items()):
            if parameter.kind is parameter.VAR_POSITIONAL and name in named:
                given = named.pop(name)
                items = given.items if isinstance(given, Items) else [given]
                positional += [self._item(item, bound) for item in items]
            elif (
                not place and list(named)[:1] == [name] and parameter.kind < parameter.KEYWORD_ONLY
            ):
                positional.append(self.code(named.pop(name), bound))
        return [*positional, *self.keywords(named, bound)]

    def _part(
        self, code: Code, classes: tuple[type, ...], path: Path, bound: frozenset[str]
    ) -> Code:
        has_keys = False
        for step in path:
            if isinstance(step, Index):
                code = called(self.using("spec.take"), code, *self._axes(step, bound))
                classes, has_keys = (), False
            elif classes and object not in classes:
                is_method = any(step.name in called_fields(kind) for kind in classes)
                code = around("", code, f".{step.name}" + "()" * is_method)
                has_keys = all(_holds_keys(kind, step.name) for kind in classes)
                classes = fields_of(classes)[step.name]
            elif has_keys and _ONE_SPELLING.fullmatch(step.name):
                code, classes, has_keys = around("", code, f"[{quoted(step.name)}]"), (), False
            else:
                code = called(self.using("spec.take"), code, f"field={quoted(step.name)}")
                classes, has_keys = (), False
        return code

    def _axes(self, index: Index, bound: frozenset[str]) -> list[Code]:
        if len(index.axes) == 1:
            return [self.code(axis, bound) for axis in index.axes if axis]
        axes = zip(("rows", "columns"), index.axes, strict=True)
        return self.keywords({name: axis for name, axis in axes if axis}, bound)

    def _part_of_data(self, root: str, path: Path, bound: frozenset[str]) -> Code:
        """Write columns of a table as a user of pandas would, and leave the rest to `take`."""
        table, code = self.data[root], self.variable(root)
        if path and isinstance(table, pd.DataFrame):
            if isinstance(first := path[0], Field) and first.name in table.columns:
                return self._part(f"{code}[{quoted(first.name)}]", (), path[1:], bound)
            if isinstance(first, Index) and (selection := _columns_of(table, first)):
                return self._part(code + selection, (), path[1:], bound)
        return self._part(code, (), path, bound)

    def data_entry(self, keys: DataKeys, value: Any) -> Code:
        """Write the loading of an entry. `value` is what it holds, or None if that is unknown."""
        options = reading_options(keys)
        is_plain = not (keys.where or keys.empty_rows) and keys.kind in ("table", "distances")
        if is_plain and (plain := self._plain_entry(keys, options, value)):
            return plain
        given = {key: constant(v) for key, v in keys.model_dump(exclude_unset=True).items()}
        given |= {"path": self.file(keys.path)} if keys.path else {}
        arguments = (_keyword(key, code) for key, code in given.items())
        return called(self.using("spec.load_data"), *arguments)

    def _plain_entry(self, keys: DataKeys, options: dict[str, Any], value: Any) -> Code | None:
        if keys.path is not None:
            reader = "io.read_distances" if keys.kind == "distances" else "io.read_table"
            arguments = (_keyword(key, constant(option)) for key, option in options.items())
            return called(self.using(reader), self.file(keys.path), *arguments)
        if keys.dataset is not None:
            if options or keys.kind != "table":
                return None
            return called(self.using("datasets.load"), quoted(keys.dataset))
        if isinstance(value, np.ndarray) and value.dtype.kind in "if" and None not in keys.values:
            return called(self.using("np.array"), constant(keys.values))
        labelled = isinstance(keys.row_names, list) and options.keys() == {"row_names"}
        if isinstance(value, pd.DataFrame) and (labelled or not options):
            index = [_keyword("index", constant(value.index.tolist()))] * labelled
            return called(self.using("pd.DataFrame"), constant(keys.values), *index)
        return None


def _holds_keys(kind: type, name: str) -> bool:
    """Tell whether a result's field is declared as something that `["key"]` takes a part of."""
    field = getattr(kind, "__dataclass_fields__", {}).get(name)
    declared = field and (typing.get_origin(field.type) or field.type)
    return declared in (dict, Mapping, pd.Series, pd.DataFrame)


def _keyword(name: str, code: Code) -> Code:
    if re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
        return around(f"{name}=", code)
    return around("**", mapping({name: code}))


def _limits(values: range) -> str:
    return f"{values.start}, {values.stop}" + (", -1" if values.step < 0 else "")


def _columns_of(table: pd.DataFrame, index: Index) -> str | None:
    """Return the pandas for an index that takes whole, named columns by constants."""
    if len(index.axes) != 2 or index.axes[0] or not (axis := index.axes[1]):
        return None
    names = labels_of(table.columns) or ()
    if any(references(axis)) or not names or not table.columns.is_unique:
        return None
    try:
        part = take_index(table, [None, evaluate(axis, {})])
    except ProxikitError:
        return None
    chosen = part.name if isinstance(part, pd.Series) else part.columns.tolist()
    if not all(isinstance(name, str) for name in names):
        return None
    if isinstance(axis, Range) and 0 < axis.first <= axis.last:
        return f".iloc[:, {axis.first - 1}:{axis.last}]"
    return f"[{flat(constant(chosen))}]" if len(str(chosen)) < 60 else None
