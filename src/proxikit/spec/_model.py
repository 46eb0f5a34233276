"""A checked spec, ready to run or to translate."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from proxikit.spec._expressions import Call, Entries, Expression, references
from proxikit.spec._format import DataKeys, FigureKeys, ParityKeys
from proxikit.spec._seeds import Seed
from proxikit.spec._yaml import Document


@dataclass(frozen=True)
class Step:
    name: str
    call: Call
    seed: Seed | None
    title: str | None
    note: str | None
    #: None keeps the default figures. Otherwise whether to draw, or the arguments of each plot.
    plot: bool | tuple[dict[str, Expression], ...] | None
    parity: ParityKeys
    figures: FigureKeys
    #: Whether to write all tables, "compact" for all but large pairwise ones, or which fields.
    save: bool | str | list[str]

    @property
    def plots(self) -> list[Entries]:
        """The arguments of each plot that is spelt out."""
        return [Entries(plot) for plot in self.plot] if isinstance(self.plot, tuple) else []

    @property
    def uses(self) -> set[str]:
        """The names of the data entries and steps that the call and the plots refer to."""
        parts: list[Expression] = [self.call, *self.plots]
        return {reference.root for part in parts for reference in references(part)}


@dataclass(frozen=True)
class Expectation:
    value: Expression
    #: Some of "equals", "at_most" and "at_least".
    tests: dict[str, Expression]
    tolerance: float
    label: str | None
    printed: Any
    reason: str | None


@dataclass(frozen=True)
class Spec:
    path: Path
    #: As written, with any overrides applied.
    document: Document
    title: str
    source: str | None
    description: str | None
    seed: Seed
    data: dict[str, DataKeys]
    steps: dict[str, Step]
    expect: tuple[Expectation, ...]
    #: The values, as written, of each swept target.
    sweep: dict[str, list[Any]]
    figures: FigureKeys
    #: By the keys of `findings`. Empty if the spec has none.
    findings: dict[str, Expression]
    #: The step whose first figure goes with the findings.
    opening_figure: str | None

    @property
    def combinations(self) -> int:
        return math.prod(map(len, self.sweep.values())) if self.sweep else 0
