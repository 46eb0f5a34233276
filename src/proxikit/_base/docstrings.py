"""Decorators that complete a docstring with shared text, and return the object itself."""

from collections.abc import Callable
from inspect import cleandoc
from pathlib import Path
from string import Template
from typing import TypeVar

Documented = TypeVar("Documented", bound=Callable[..., object])

# Each paragraph of the bibliography starts with its key: [First author and year].
_WORKS = Path(__file__).with_name("citations.txt").read_text(encoding="utf-8").strip().split("\n\n")
CITATIONS = dict(work.removeprefix("[").split("] ", 1) for work in _WORKS)


def fills(**paragraphs: str) -> Callable[[Documented], Documented]:
    """Replace each `$name` in the docstring. It must start a line, at the docstring's margin."""
    texts = {name: cleandoc(text) for name, text in paragraphs.items()}
    return _rewriting(lambda docstring: Template(docstring).substitute(texts))


def adds_sections(sections: str) -> Callable[[Documented], Documented]:
    """Add whole sections to the docstring: before its examples, or else at its end."""

    def add(docstring: str) -> str:
        before, heading, examples = docstring.partition("\n\nExamples\n--------\n")
        return f"{before}\n\n{sections}{heading}{examples}"

    return _rewriting(add)


def cites(*keys: str) -> Callable[[Documented], Documented]:
    """Add the section "References", with these works of `citations.txt`."""
    works = "\n\n".join(CITATIONS[key] for key in keys)
    return adds_sections(f"References\n----------\n{works}")


def _rewriting(change: Callable[[str], str]) -> Callable[[Documented], Documented]:
    def decorate(documented: Documented) -> Documented:
        if documented.__doc__:  # `python -OO` drops docstrings.
            documented.__doc__ = change(cleandoc(documented.__doc__))
        return documented

    return decorate
