"""The text that docstrings share must reach `help()` and the API pages."""

import html
import importlib
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

from proxikit._base.docstrings import CITATIONS, cites, fills
from proxikit._base.modules import PUBLIC_MODULES

ROOT = Path(__file__).parents[2]
PLACEHOLDER = re.compile(r"(?<!\S)\$\w+|\{\w+\}")
EXAMPLE = re.compile(r">>> .*")


def docstrings_of(name):
    """Return the docstrings of a module's public names and their methods, as one text."""
    module = importlib.import_module(f"proxikit.{name}")
    public = [getattr(module, each) for each in module.__all__]
    for cls in [each for each in public if inspect.isclass(each)]:
        public += [value for key, value in vars(cls).items() if key[0] != "_" and callable(value)]
    return "\n\n".join(inspect.getdoc(each) or "" for each in public)


def works_in(text):
    words = " ".join(text.split())
    return {key for key, work in CITATIONS.items() if " ".join(work.split()) in words}


def test_shared_text_takes_its_place_in_a_docstring():
    @cites("Torgerson 1958", "Greenacre 2010")
    @fills(x="\n    x : int\n        A count.\n")
    def function(x):
        """Count.

        Parameters
        ----------
        $x

        Examples
        --------
        >>> function(1)
        """

    assert inspect.getdoc(function).split("\n\n") == [
        "Count.",
        "Parameters\n----------\nx : int\n    A count.",
        "References\n----------\nTorgerson, W. S. (1958). Theory and Methods of Scaling. Wiley.",
        "Greenacre, M. (2010). Biplots in Practice. Fundación BBVA, Bilbao.",
        "Examples\n--------\n>>> function(1)",
    ]


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_no_docstring_has_an_unfilled_placeholder(name):
    assert PLACEHOLDER.findall(docstrings_of(name)) == []


def test_every_work_in_the_table_is_cited():
    assert works_in("\n".join(map(docstrings_of, PUBLIC_MODULES))) == set(CITATIONS)


def test_the_modules_import_without_docstrings():
    code = f"from proxikit import {', '.join(PUBLIC_MODULES)}"
    subprocess.run([sys.executable, "-OO", "-c", code], check=True)


@pytest.mark.module("mkdocs", "mkdocstrings", "material")
def test_the_api_pages_have_the_shared_text(tmp_path):
    build = [sys.executable, "-m", "mkdocs", "build", "--site-dir", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    for name in PUBLIC_MODULES:
        page = (tmp_path / "api" / f"{name}.html").read_text(encoding="utf-8")
        text, docstrings = html.unescape(re.sub(r"<[^>]*>", "", page)), docstrings_of(name)
        assert PLACEHOLDER.findall(text) == [], name
        assert works_in(text) == works_in(docstrings), name
        assert set(EXAMPLE.findall(docstrings)) <= set(EXAMPLE.findall(text)), name
