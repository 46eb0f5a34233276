"""Assemble distances from a full matrix, a triangle, or rows of from, to and distance."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.typing import Floats
from proxikit._data.dist_checks import check_dist, without_rounding_negatives
from proxikit.io._options import Reading
from proxikit.io._shape import require_distinct

Names = list[str] | None
_AUTOMATIC = re.compile(r"[VX]?(\d+)|\[,?(\d+),?\]")


def from_matrix(
    values: Floats, rows: Names, columns: Names, reading: Reading, *, named: bool = False
) -> Dist:
    """Read a matrix or triangle that has NaN in its empty cells.

    `columns` may begin with the corner's text. A triangle without a diagonal may leave out the
    labels of its empty row and column. If `named`, even 0, 1, 2, ... are labels.
    """
    require_memory(40 * values.size, f"The distances in {reading.path}")
    if rows and columns and len(rows) == values.shape[1]:
        order = columns[-len(rows) :]
        if order != rows and sorted(order) == sorted(set(rows)):
            values, columns = values[:, pd.Index(order).get_indexer(rows)], rows
            reading.notes.append("The columns were put in the order of the rows.")
    block = _trimmed(values, reading)
    reading.holds_distances |= _is_about_pairs(block, rows, columns)
    side, block = _lower_triangle(block)
    if side == "full":
        square, layout = block, "full matrix"
    else:
        diagonal = _has_diagonal(block, rows, columns)
        square = np.tril(block if diagonal else np.pad(block, ((1, 0), (0, 1))))
        square = square + np.tril(square, -1).T
        layout = f"{side} triangle {'with' if diagonal else 'without'} diagonal"
    reading.facts["layout"] = layout
    labels = _labels(len(square), side, rows, columns, reading)
    return checked_square(square, labels, reading, named=named)


def from_pairs(
    first: list[str], second: list[str], values: Floats, row: Callable[[int], int], reading: Reading
) -> Dist:
    """Read rows of from, to and distance. `row` gives an entry's row in the file."""
    codes, names = pd.factorize(np.array([first, second], dtype=object).T.ravel())
    labels, size = names.tolist(), len(names)
    if all(label.isdecimal() and len(label) < 19 for label in labels):
        order = np.argsort([int(label) for label in labels])
        codes, labels = np.argsort(order)[codes], [labels[i] for i in order]
    i, j = codes[::2], codes[1::2]
    pairs = np.unique((np.maximum(i, j) * size + np.minimum(i, j))[i != j])
    # Two columns of categories are different names, or have the same pair many times.
    once = len(np.setxor1d(i, j)) <= 2 and len(np.unique(i * size + j)) == len(i)
    reading.holds_distances |= once and size > 3 and 4 * len(pairs) > size * (size - 1)
    if len(pairs) < size * (size - 1) // 2:
        short = int(np.bincount(np.append(pairs // size, pairs % size), minlength=size).argmin())
        other = np.setdiff1d(np.arange(size), np.r_[short, j[i == short], i[j == short]])[0]
        raise reading.error(
            f"read as rows of from, to and distance, it has none for {labels[short]!r} and "
            f"{labels[other]!r}. Add the pair, with NA if it is unknown. If the file is a table "
            "of data, read it as a table."
        )
    square = np.full((size, size), np.nan)
    square[j, i] = values
    square[i, j] = values
    if (clash := (square[i, j] != values) & ~np.isnan(values)).any():
        entry = int(clash.argmax())
        raise reading.error(
            f"the pair {first[entry]!r}, {second[entry]!r} comes again further down, with another "
            "distance. Keep one.",
            f"row {row(entry)}",
        )
    reading.facts["layout"] = "pairs"
    return checked_square(square, labels, reading)


def _is_about_pairs(block: Floats, rows: Names, columns: Names) -> bool:
    """Tell a square of distances or similarities, however faulty, from a square table of data."""
    size, above = len(block), ~np.tri(len(block), dtype=bool)
    if size < 3:
        return False
    if np.isnan(block[above]).all() or np.isnan(block.T[above]).all():
        return True
    diagonal = np.nan_to_num(block.diagonal())
    level = (diagonal == diagonal[0]).all()
    mirrored = np.isclose(block[above], block.T[above], rtol=0.01, equal_nan=True).mean()
    if rows and columns and columns[-len(rows) :] == rows and not _is_automatic(rows):
        return bool(level or mirrored > 0.9)
    varied = len(np.unique(block)) > 3  # Zeros and ones may mirror each other by chance.
    return bool(varied and (mirrored == 1 or (level and mirrored > 0.6)))


def _trimmed(values: Floats, reading: Reading) -> Floats:
    """Cut off the empty row and column that a triangle without a diagonal may have."""
    present = ~np.isnan(values)
    if not present.any():
        raise reading.error("it has no distances in it.")
    rows, columns = np.flatnonzero(present.any(axis=1)), np.flatnonzero(present.any(axis=0))
    block = values[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    if block.shape[0] == block.shape[1]:
        # Where the last object has only missing distances, nothing may be cut off.
        whole = values.shape[0] == values.shape[1] and rows[0] == columns[0]
        return values if whole and not block.diagonal().any() and len(block) > 1 else block
    if values.shape[0] != values.shape[1]:
        raise reading.error(
            f"it has {block.shape[0]} rows and {block.shape[1]} columns of numbers, so it is not a "
            "square matrix, a triangle, or rows of from, to and distance. Leave out other rows "
            "with `skip`. If it is a table of data, read it as a table."
        )
    return values


def _lower_triangle(block: Floats) -> tuple[str, Floats]:
    """Say which part of a square is filled, and turn an upper triangle into a lower one."""
    size, absent = len(block), np.isnan(block)
    above = ~np.tri(size, dtype=bool)
    if absent[above].all():
        return "lower", block
    if absent[above.T].all():
        return "upper", block.T
    if absent[:, ::-1][above.T].all() and not absent[0, 0]:  # Pushed against the left margin.
        return "upper", np.array([np.roll(row, i) for i, row in enumerate(block)]).T
    if not np.nan_to_num(block.diagonal()).any():  # Zeros for padding, as from `np.tril`.
        if not block[above].any():
            return "lower", block
        if not block[above.T].any():
            return "upper", block.T
    return "full", block


def _has_diagonal(lower: Floats, rows: Names, columns: Names) -> bool:
    """Tell whether a triangle's edge is the diagonal, be it of zeros or wrongly of ones."""
    size, edge = len(lower), lower.diagonal()
    if rows and columns and len(rows) == size:
        if columns == rows or (columns[1:] == rows and size > 1 and (edge == edge[0]).all()):
            return True
    elif labels := rows or columns:
        return len(labels) == size
    similarities = size > 2 and (edge == 1).all() and np.nanmax(lower) == 1 > np.nanmin(lower)
    return bool(similarities) or _has_zero_edge(lower)


def _has_zero_edge(lower: Floats) -> bool:
    edge = np.abs(np.nan_to_num(lower.diagonal()))
    return len(lower) > 1 and bool((edge <= 1e-6 * np.nanmax(lower)).mean() > 0.5)


def _symmetric(square: Floats, reading: Reading) -> Floats:
    """Let the lower triangle count where the upper one differs by one in the last digit."""
    if not np.isfinite(square).any() or np.isinf(square).any():
        return square
    gap, largest = np.nanmax(np.nan_to_num(np.abs(square - square.T))), np.nanmax(square)
    if gap > 0:
        digits = int(np.floor(-np.log10(gap * 0.999)))
        rounded = 2 <= digits <= 15 and np.array_equal(square.round(digits), square, equal_nan=True)
        if gap <= 1e-6 * largest or (rounded and gap <= 0.02 * largest):
            reading.notes.append(f"The triangles differ by up to {gap:.2g}. The lower one counts.")
            upper = ~np.tri(len(square), dtype=bool) & ~np.isnan(square + square.T)
            return np.where(upper, square.T, square)
    return square


def _is_automatic(names: Sequence[str]) -> bool:
    found = [_AUTOMATIC.fullmatch(name) for name in names]
    numbers = [match and (match[1] or match[2]) for match in found]
    return any(numbers == [str(i + first) for i in range(len(names))] for first in (0, 1))


def _labels(size: int, side: str, rows: Names, columns: Names, reading: Reading) -> Names:
    if rows and columns and len(rows) == size - 1 and side != "full":
        before = columns.index(rows[0]) - 1 if rows[0] in columns else -min(size - 1, len(columns))
        return [columns[before], *rows] if side == "lower" else [*rows, columns[-1]]
    labels = rows or columns
    if labels and len(labels) != size:
        raise reading.error(
            f"it has distances between {size} objects, but {len(labels)} labels. Complete the "
            "labels, or leave out titles and notes with `skip`."
        )
    if rows and columns and len(columns) >= size and not _is_automatic(columns[-size:]):
        if _is_automatic(rows):
            return columns[-size:]
        for row, column in zip(rows, columns[-size:], strict=True):
            # R's read.csv turns `2 b` into `X2.b`.
            if len({re.sub(r"^X|\W", "", label).lower() for label in (row, column)}) > 1:
                reading.warn(
                    f"Row {row!r} has the column {column!r}. The columns were taken to be in the "
                    "order of the rows."
                )
                break
    return None if not rows and columns and _is_automatic(columns) else labels


def checked_square(square: Floats, labels: Names, reading: Reading, *, named: bool = False) -> Dist:
    """Return a full matrix as a `Dist`, or say in terms of the file what is wrong with it."""
    if labels and labels[0].isdecimal() and _is_automatic(labels) and not named:
        labels = None
    square = without_rounding_negatives(_symmetric(square, reading))
    if (square.diagonal() == 1).all() and (square < 0).any():
        raise reading.error(
            "the matrix has ones on its diagonal, so it holds correlations or other similarities. "
            "Read it as a table, and convert it with smacof.sim2diss."
        )
    try:
        require_distinct(pd.Index(labels or []), "object", "Rename one.")
        frame = pd.DataFrame(square, index=labels, copy=False)
        distances = check_dist(frame, "the matrix", missing=True)
    except ProxikitError as error:
        raise reading.error(str(error)) from None
    if absent := int(np.isnan(distances.values).sum()):
        i, j = np.argwhere(np.tril(np.isnan(square), -1))[0]
        pair = f"{labels[j]!r} and {labels[i]!r}" if labels else f"objects {j + 1} and {i + 1}"
        reading.warn(f"Distances are missing, {absent} in all. The first is between {pair}.")
    return distances
