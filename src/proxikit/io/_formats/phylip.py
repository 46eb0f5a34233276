"""PHYLIP's distance matrices, which mothur, Mash and many tree programs write too.

The count of objects comes first. Each row then begins on a new line with its name, and may run
over several lines. A name is one word, fills ten characters, or ends at a tab or a number.
"""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.typing import Floats
from proxikit.io._formats.triangles import SHAPES, as_numbers, declared_distances
from proxikit.io._options import Reading

# The count, and within three lines a name with something after it.
SIGNATURE = re.compile(rb"\s*+\d{1,9}[\t ]*+[\r\n](?:\s*+\S++){1,3}[\t ]++\S")


class _Misfit(Exception):
    """The lines do not have the shape that was tried. `rows` did fit."""

    def __init__(self, rows: int, line: int, complaint: str) -> None:
        self.rows, self.line, self.complaint = rows, line, complaint


def _first_word(line: str) -> tuple[str, str]:
    name, *rest = line.split(maxsplit=1)
    return name, "".join(rest)


def _up_to_a_tab(line: str) -> tuple[str, str]:
    return line.partition("\t")[::2]


def _ten_characters(line: str) -> tuple[str, str]:
    return line[:10], line[10:]


def _up_to_a_number(line: str) -> tuple[str, str]:
    name, *rest = re.split(r"\s(?=-?\.?\d)", line, maxsplit=1)
    return name, "".join(rest)


def read_phylip(raw: list[bytes], reading: Reading) -> Dist | pd.DataFrame | None:
    """Return the matrix, or None if the lines fit no shape: other files begin with a number too."""
    (_, count), *lines = [(n, line.decode()) for n, line in enumerate(raw, 1) if line.strip()]
    lines = [(number, line) for number, line in lines if line.strip()]
    size, misfits = int(count), []
    if size < 2 or not lines:
        return None
    for split in (_first_word, _up_to_a_tab, _ten_characters, _up_to_a_number):
        for shape in SHAPES:
            try:
                labels, rows = _rows(lines, size, shape, split, reading)
            except _Misfit as misfit:
                misfits.append(misfit)
                continue
            if _is_false_diagonal(labels, rows, shape, reading):
                continue
            values = np.concatenate(rows)
            if not reading.wants_distances and _is_plain_table(labels, values, shape, lines):
                return None
            reading.facts["format"] = "PHYLIP"
            return declared_distances(values, labels, shape, reading)
    closest = max(misfits, key=lambda misfit: misfit.rows)
    if closest.rows >= 2 and any(len(line.split()) > 2 for _, line in lines[:4]):
        fault = reading.error(f"as PHYLIP, {closest.complaint}", f"row {closest.line}")
        _refuse_or_suspect(fault, lines, reading)
    return None


def _is_false_diagonal(labels: list[str], rows: list[Floats], shape: str, reading: Reading) -> bool:
    """Tell a triangle that only seems to have a diagonal.

    In `2 / Pop 1 / Pop 2 .5` the numbers belong to the names, and `2 / 1 3 / 4 5 6` has no names.
    """
    if not shape.endswith("with diagonal"):
        return False
    diagonal = [row[-1 if shape.startswith("lower") else 0] for row in rows]
    similarities = set(diagonal) == {1} and as_numbers(labels, reading) is None
    return any(diagonal) and not similarities


def _is_plain_table(
    labels: list[str], values: Floats, shape: str, lines: list[tuple[int, str]]
) -> bool:
    """Tell a square table with a line per row, which needs no special reader as a table."""
    one_word = all(len(line.split()) == len(labels) + 1 for _, line in lines)
    return shape == "full matrix" and one_word and any(values[:: len(labels) + 1])


def _refuse_or_suspect(
    fault: ProxikitError, lines: list[tuple[int, str]], reading: Reading
) -> None:
    """Refuse a triangle or wrapped rows. Anything else may yet be read without the count."""
    widths = [len(line.split()) for _, line in lines[:3]]
    if reading.wants_distances and widths == [1, 2, 3] and not reading.options.skip:
        reading.holds_distances = True
        raise fault
    reading.likelier_fault = fault


def _rows(
    lines: list[tuple[int, str]],
    size: int,
    shape: str,
    split: Callable[[str], tuple[str, str]],
    reading: Reading,
) -> tuple[list[str], list[Floats]]:
    labels, rows, remaining, number = [], [], iter(lines), 0
    for row in range(size):
        wanted = SHAPES[shape](row, size)
        number, line = next(remaining, (number, ""))
        name, rest = split(line) if line else ("", "")
        if not name.strip():
            raise _Misfit(
                row, number, f"it has {row} of {size} objects. Complete it, or the count."
            )
        found = as_numbers(rest.split(), reading)
        while found is not None and len(found) < wanted:
            following = next(remaining, (0, ""))[1]
            if not (more := as_numbers(following.split(), reading)):
                break
            found += more
        # Several numbers are no name, but the start of a row in a triangle without names.
        if (
            found is None
            or len(found) != wanted
            or len(as_numbers(name.split(), reading) or ()) > 1
        ):
            raise _Misfit(
                row,
                number,
                f"{name.strip()[:60]!r} must be followed by {wanted} numbers. Correct the row, "
                "with NA for what is unknown.",
            )
        labels.append(name.strip())
        rows.append(np.array(found))
    if extra := next(remaining, None):
        raise _Misfit(
            size, extra[0], f"it goes on after its {size} objects. Keep one matrix to a file."
        )
    return labels, rows
