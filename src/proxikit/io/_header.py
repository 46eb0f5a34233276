"""Tell whether a table's first row names its columns or is an object like the others.

In the examples, ` / ` stands between rows.
"""

import re

import numpy as np

from proxikit._base.typing import Bools, Floats, Ints
from proxikit.io import _scan as scan
from proxikit.io._columns import STRAY
from proxikit.io._grid import Grid
from proxikit.io._titles import TOP_ROWS, TopRows

#: Headers of columns that name the objects, even with numbers: QIIME's, GEO's and their like.
ID_HEADER = re.compile(
    r"#?\s*(sample|feature|otu|asv|subject|patient|participant|specimen|probe|gene)[\W_]*"
    r"(id|name)s?|id_ref",
    re.IGNORECASE,
)
#: Headers of columns that probably do.
LABEL_HEADER = re.compile(
    r"(.*[\W_])?(id|name|label)s?|(sample|subject|patient|object|case|row|obs|specimen|item)"
    rf"[\W_]*(id|names?|no|nr|number)?\.?|n[or]\.?|#|index|unnamed: 0|\.\.\.1|{ID_HEADER.pattern}",
    re.IGNORECASE,
)
_COMPARED_ROWS = 20
_YEARS = np.arange(1900, 2100)


def is_header(top: TopRows, row: int) -> bool:
    """Apply the rules below in turn. Where none is sure, ask."""
    grid, options = top.grid, top.grid.reading.options
    first, rest = top.all_cells[row], top.all_cells[row + 1 :, : top.usual]
    if top.short[row] or _has_words_above_numbers(top, row):
        return True
    if not len(rest):
        return bool(top.words[row] or not top.numeric.any())
    if _announces_labels(grid, first[top.corner]):
        return True
    rule = _is_header_of_numbers if top.numeric.any() else _is_header_of_text
    if (verdict := rule(top, row, first[: top.usual], rest)) is not None:
        return verdict
    if not options.transpose and options.named_columns() & set(grid.texts(first)):
        return True
    raise grid.reading.error(
        "this row could be data or the header. Give `header: true` if it names the columns, or "
        "`header: false` if it is an object.",
        f"row {top.lines[row]}",
    )


def _has_words_above_numbers(top: TopRows, row: int) -> bool:
    """Words above columns of numbers are names: `a,b / 1,2`."""
    return bool(top.words[row] > top.numbers[row])


def _announces_labels(grid: Grid, corner: int) -> bool:
    """A corner such as `id` makes names of the rest: `id,400,402 / x,1,2`."""
    return bool(LABEL_HEADER.fullmatch(grid.text(corner)))


def _is_header_of_text(top: TopRows, row: int, first: Ints, rest: Ints) -> bool | None:
    """A name does not recur in its column, as a category does: `red,tall / red,squat` is data."""
    grid, filled = top.grid, np.flatnonzero(top.grid.kinds[first] == scan.WORD)[:TOP_ROWS]
    if not filled.size:
        return True
    names = np.array(grid.texts(first[filled]), dtype=object)
    sample = rest[: 10**5 // len(filled), filled]
    below = np.array(grid.texts(sample.ravel()), dtype=object).reshape(sample.shape)
    same = below == names
    if len(names) > 1:
        same = same[~same.all(axis=1)]  # Those may be the header again.
    recurring, distinct = same.any(axis=0), len(set(names)) == len(names)
    if not recurring.any():
        return None if 2 * len(set(names) & set(below[:, 1:].flat)) > len(names) else True
    unique = np.array([len(set(column)) == len(column) for column in below.T])
    if distinct and (recurring.mean() < 0.5 or not (recurring | unique).all()):
        return None
    grid.reading.notes.append(f"Row {top.lines[row]} is like the others, so it is no header.")
    return False


def _is_header_of_numbers(top: TopRows, row: int, first: Ints, rest: Ints) -> bool | None:
    """Numbers are names only if they are unlike the data below them."""
    grid, line = top.grid, top.lines[row]
    corner, corner_is_word = first[top.corner], top.first_is_word[row]
    labels = grid.texts(rest[:TOP_ROWS, top.corner])
    kinds = np.bitwise_or.reduce(grid.kinds[rest[:TOP_ROWS, top.corner]])
    labelled = len(set(labels)) == len(labels) and bool(kinds & scan.WORD or kinds == scan.WHOLE)
    if _has_names_beside_an_empty_corner(top, row, labels, labelled):
        return True
    words = grid.texts(first[top.numeric & (grid.kinds[first] == scan.WORD)])
    numeric = top.numeric & (grid.kinds[first] & scan.NUMBER > 0)
    first, rest = first[numeric], rest[:_COMPARED_ROWS, numeric]
    named, verdict = grid.values[first], _runs_like_names(grid, first, rest)
    if words and not verdict:  # A name, or else a slip in an object's row.
        likely = corner_is_word or (len(named) > 1 and in_order(named))
        verdict = True if likely and not all(map(STRAY.fullmatch, words)) else None
    elif verdict is False and labelled and corner_is_word and _could_be_ids(grid, first):
        stems = [re.sub(r"\d+", "", label) for label in (grid.text(corner), *labels)]
        if len(set(stems[1:])) == 1 < len(set(stems)) or _are_unlike(grid, first, rest):
            return None
        grid.reading.warn(
            f"Row {line} is like the others, and was read as data. `header: false` confirms that."
        )
    if verdict and corner_is_word:
        grid.reading.notes.append(f"The numbers in row {line} were taken as names.")
    elif verdict:
        grid.reading.warn(
            f"Row {line} runs like names, and was read as the header. `header: true` confirms "
            "that, and `header: false` makes it an object."
        )
    return verdict


def _could_be_ids(grid: Grid, cells: Ints) -> bool:
    return (grid.kinds[cells] == scan.WHOLE).all() and len(set(grid.values[cells])) == len(
        cells
    ) > 1


def _are_unlike(grid: Grid, first: Ints, rest: Ints) -> bool:
    """Samples' numbers, in any order, differ from the data: `gene,107,103 / abc1,.5,.2`."""
    named, below = grid.values[first], grid.values[rest]
    even = _is_even(named) and np.mean([_is_even(row) for row in below]) < 0.5
    return bool(
        even or _lie_apart(named, below).all() or _are_whole_above_fractions(grid, first, rest)
    )


def _has_names_beside_an_empty_corner(
    top: TopRows, row: int, labels: list[str], labelled: bool
) -> bool:
    """Distinct numbers beside an empty corner, above row labels, are names: `,7,3 / x,1,2`."""
    if not (top.cornerless[row] and top.filled[row] >= top.width - 1):
        return False
    names = top.grid.texts(top.all_cells[row])
    mirrored = names[1:TOP_ROWS] == labels[: TOP_ROWS - 1]
    return bool(top.words[row] or (len(set(names)) >= top.width and (labelled or mirrored)))


def _runs_like_names(grid: Grid, first: Ints, rest: Ints) -> bool | None:
    """Wavelengths and doses run in order, as the data do not: `400,410,420 / .5,.2,.3`.

    Returns None if an object's numbers could as well run so.
    """
    named, below = grid.values[first], grid.values[rest]
    if _are_years(named, below):
        return True
    if len(named) < 2 or not np.isfinite(named).all() or not in_order(named):
        return False
    size, even, apart = len(named), _is_even(named), _lie_apart(named, below)
    by_pandas = (named == range(size)).all()
    if _are_whole_above_fractions(grid, first, rest) and (even or size > 3 or by_pandas):
        recurring = (below == named) & (grid.kinds[rest] == scan.WHOLE)
        return None if recurring.any(axis=0).all() else True
    ordered = np.mean([in_order(row) for row in below])
    if size == 2 or ordered:  # The order alone then says little.
        if by_pandas and apart.any() and len(below) >= 10:
            return True
        measured = (grid.kinds[rest] == scan.WHOLE).mean() < 0.5
        doubt = size > 3 and ordered < 0.5 and measured and _are_rounder(named, below)
        return None if doubt else False
    if even and named[0] in (0, 1) and named[1] == named[0] + 1:
        return None if set(named) == set(below.flat) else True  # As in rankings.
    unlike = even or (size > 3 and (apart.all() or _are_rounder(named, below)))
    # Six numbers are in order by chance once in 360 times, and eight once in 20,000.
    if size > (5 if unlike else 7):
        return True
    return None if unlike or size > 5 else False


def _is_even(values: Floats) -> bool:
    if len(values) < 3 or not np.isfinite(values).all():
        return False
    return bool(np.allclose(np.diff(values), values[1] - values[0]))


def _lie_apart(named: Floats, below: Floats) -> Bools:
    """Tell which numbers are further from their column's range than twice its length."""
    low, high = np.fmin.reduce(below), np.fmax.reduce(below)
    with np.errstate(all="ignore"):
        return (np.fmax(low - named, named - high) > 2 * (high - low)) & (len(below) > 2)


def _are_rounder(named: Floats, below: Floats) -> bool:
    """Chosen numbers have fewer digits than measured ones: `0.5,1,2,4 / 3.1,2.2,5.4,1.2`."""

    def digits(row: Floats) -> int:
        return sum(len(f"{x:e}".partition("e")[0].strip("-0").replace(".", "")) for x in row[:20])

    return bool(digits(named) < 0.75 * np.median([digits(row) for row in below]))


def _are_years(named: Floats, below: Floats) -> bool:
    """Years above other numbers, in any order: `2022,2019 / 5,7`."""
    return bool(len(named) and np.isin(named, _YEARS).all() and not np.isin(below, _YEARS).any())


def _are_whole_above_fractions(grid: Grid, first: Ints, rest: Ints) -> bool:
    """Whole numbers above data that are not: `1,2,4,8 / .5,.2,.3,.1`."""
    whole = (grid.kinds[first] == scan.WHOLE).all()
    return bool(whole and (grid.kinds[rest] == scan.WHOLE).mean() < 0.1)


def in_order(values: Floats) -> bool:
    """Tell whether the values only rise or only fall."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())
