"""Render self-contained HTML pages."""

import base64
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import listing
from proxikit._base.result import Result, brief, summary_html
from proxikit.spec._figures import Picture
from proxikit.spec._pointing import captions
from proxikit.spec._seeds import Seed


@dataclass(frozen=True)
class Section:
    """A step as the report shows it. Paths are relative to the report."""

    name: str
    title: str | None
    note: str | None
    call: str
    seed: Seed | None
    #: HTML, with users' text escaped.
    summary: str
    printed: str
    warnings: tuple[str, ...]
    seconds: float
    tables: list[str]
    #: The fields that `save: compact` left out.
    left_out: list[str]
    #: By the name of each one's PNG file.
    figures: dict[str, Picture]
    vector_figures: list[str]


def summary_of(value: Any) -> str:
    """Describe any step's result in HTML."""
    if value is None:
        return ""
    if isinstance(value, Result):
        return value._repr_html_()
    if isinstance(value, Mapping):
        return summary_html("", value)
    if isinstance(value, list | tuple) and value and all(isinstance(v, Result) for v in value):
        return summary_html("", {str(number): v for number, v in enumerate(value[:50], start=1)})
    if isinstance(value, Dist):
        return summary_html(repr(value), {"value": value.to_frame()} if len(value) <= 10 else {})
    if isinstance(value, np.ndarray | pd.DataFrame) and value.ndim == 2:
        table = pd.DataFrame(value)
        corner = table.iloc[:12, :10]
        name = "value" if corner.shape == table.shape else "first entries"
        return summary_html(brief(value), {name: corner})
    return summary_html("", {"value": value})


def _image_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _reading_entry(value: Any) -> str:
    if isinstance(value, Mapping):  # The columns' types.
        if len(value) <= 12:
            return ", ".join(f"{name} ({kind})" for name, kind in value.items())
        return "; ".join(
            f"{count} {kind}"
            + (f" ({listing(n for n, k in value.items() if k == kind)})" * (count <= 12))
            for kind, count in Counter(value.values()).items()
        )
    if isinstance(value, list):
        return " ".join(map(str, value))
    return repr(value) if isinstance(value, str) and len(value) == 1 else str(value)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("proxikit.spec"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"png": _image_address, "reading": _reading_entry, "brief": brief}
    environment.filters["captions"] = captions
    return environment


def render_page(template: str = "run.html", **content: Any) -> str:
    return _templates().get_template(template).render(**content)
