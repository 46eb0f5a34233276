"""The base of every result class."""

import html
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

import numpy as np
import pandas as pd

from proxikit._base.labels import label_texts, labels_of

Class = TypeVar("Class", bound=type)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def result(cls: Class) -> Class:
    """Make a subclass of `Result` a frozen dataclass that keeps the printing of its base."""
    dataclass(frozen=True, eq=False, repr=False)(cls)
    return cls


class Result:
    """Prints a short summary, as text and in Jupyter.

    A subclass overrides `_heading` and `_summary`. Fields without a leading underscore are
    public: specs can refer to them, and a run writes them to its folder.
    """

    def _heading(self) -> str:
        return type(self).__name__

    def _summary(self) -> Mapping[str, Any]:
        """Return what a statistician wants to see first: scalars, short vectors, small tables."""
        return public_fields(self)

    def __repr__(self) -> str:
        lines = [self._heading()]
        for name, value in self._summary().items():
            if isinstance(value, pd.DataFrame):
                table = numbered(value).to_string(max_rows=20, max_cols=12, float_format=brief)
                lines += [f"  {name}:", *(f"    {line}" for line in table.splitlines())]
            else:
                lines.append(f"  {name}: {brief(value)}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return summary_html(self._heading(), self._summary())


def public_fields(value: Any) -> dict[str, Any]:
    """Return a dataclass's public fields by name."""
    return {f.name: getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")}


def numbered(frame: pd.DataFrame) -> pd.DataFrame:
    """Number a frame's unlabelled axes from 1, for display."""
    if labels_of(frame.index) is None:
        frame = frame.set_axis(label_texts(None, len(frame)), axis=0)
    if labels_of(frame.columns) is None:
        frame = frame.set_axis(label_texts(None, frame.shape[1]), axis=1)
    return frame


def brief(value: Any, most: int = 20) -> str:
    """Describe any value in one line."""
    if isinstance(value, float | np.floating):
        return f"{value:.7g}"
    if isinstance(value, Result):
        return value._heading()
    if isinstance(value, np.ndarray | pd.DataFrame) and value.ndim > 1:
        return " × ".join(map(str, value.shape)) + " table"
    if isinstance(value, Mapping) or (isinstance(value, pd.Series) and labels_of(value.index)):
        entries = [f"{key} = {brief(entry, most)}" for key, entry in list(value.items())[:most]]
        text = "; ".join(entries)
    elif isinstance(value, list | tuple | range | pd.Series | np.ndarray) and (
        getattr(value, "ndim", 1) == 1
    ):
        text = " ".join(brief(entry, most) for entry in list(value)[:most])
    else:
        return str(value)
    return text + (f" … ({len(value)} in all)" if len(value) > most else "")


def summary_html(heading: str, entries: Mapping[str, Any]) -> str:
    """Render a summary as an HTML table, with all text escaped."""
    rows = []
    for name, value in entries.items():
        if isinstance(value, pd.DataFrame):
            cell = numbered(value).to_html(max_rows=20, max_cols=12, float_format=brief, border=0)
        else:
            cell = html.escape(brief(value))
        rows.append(f"<tr><th>{html.escape(str(name))}</th><td>{cell}</td></tr>")
    return f"<table><caption>{html.escape(heading)}</caption>{''.join(rows)}</table>"
