"""Show numpydoc docstrings as they are written.

Griffe's own parser guesses defaults, and guesses wrong: the first entry of `{"a", "b"}`, and for
`x, y : float` the default of `x` for both. The signatures above the docstrings have the true ones.
"""

import inspect
import re
from typing import Any

import griffe

_HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*)((?:\n(?: .*|$))*)", re.MULTILINE)
_LISTS = ("Parameters", "Attributes", "Returns", "Raises")


def _item(entry: re.Match[str]) -> str:
    names, _, kind = entry[1].partition(" : ")
    head = f"**`{names}`** (`{kind}`)" if kind else f"**`{names}`**"
    return "- " + ": ".join(filter(None, [head, " ".join(entry[2].split())]))


def _markdown(docstring: str) -> str:
    lead, *rest = _HEADING.split(docstring)
    parts = [lead]
    for title, body in zip(rest[::2], rest[1::2], strict=True):
        if title in _LISTS:
            body = "\n".join(map(_item, _ENTRY.finditer(body)))
        elif title == "Examples":
            body = f"```pycon\n{body.strip()}\n```"
        parts += [f"**{title}**", body]
    return "\n\n".join(parts)


def _whole_docstring(obj: griffe.Object) -> str:
    """Griffe reads the source, which lacks the shared text that our decorators add."""
    decorators = getattr(obj, "decorators", [])
    if any(each.callable_path.startswith("proxikit.") for each in decorators):
        return inspect.getdoc(griffe.dynamic_import(obj.path))
    return obj.docstring.value


class AsWritten(griffe.Extension):
    """Turn each docstring into Markdown."""

    def on_instance(self, *, obj: griffe.Object, **details: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _markdown(_whole_docstring(obj))
