"""Tell a sample sheet's classes from its names, phone numbers and notes.

What is taken for classes goes into the report, so a column in doubt is left out.
"""

import re

import pandas as pd

_MOST_CLASSES, _MOST_NUMBERED_CLASSES, _MOST_COLUMNS = 20, 10, 4
_PRIVATE_HEADER = re.compile(
    r"phone|mobile|contact|address|mail|comment|remark|birth|(sur|fore|first|last|nick|full)name"
    r"|\b(tel|telefon|fax|notes?|memo|street|zip|postcode|dob|ssn|initials|kin)\b"
)
_HEADER_OF_NAMES = re.compile(r"\b(names?|nom|nombre|patient|subject|participant|person|owner)\b")
_HEADER_OF_CLASSES = re.compile(
    r"\b(class|group|cluster|kind|type|category|species|cultivar|treatment|condition|diagnosis"
    r"|tissue|genotype|status|batch|sex|gender)(e?s)?\b"
)
# An e-mail address, or a run of digits as in a phone number, a date or an account.
_PRIVATE_VALUE = re.compile(r"\S@\S|(\d[\s()./-]{0,2}){6}")
_MOST_WORDS = 4


def class_columns(columns: dict[str, pd.Series]) -> list[str]:
    """Return the first few columns that sort the objects into classes, text before numbers."""
    found = [name for name, column in columns.items() if _holds_classes(name, column)]
    return sorted(found, key=lambda name: columns[name].dtype.kind in "iuf")[:_MOST_COLUMNS]


def is_private(name: str, column: pd.Series) -> bool:
    """Tell whether a column holds ways to reach a person, or free text."""
    if _PRIVATE_HEADER.search(_words(name)):
        return True
    return not _HEADER_OF_CLASSES.search(_words(name)) and any(
        _PRIVATE_VALUE.search(text) or len(text.split()) > _MOST_WORDS
        for text in map(str, column.dropna().unique())
    )


def is_personal(name: str, column: pd.Series) -> bool:
    """Tell whether a column is private, or holds people's names."""
    names = _HEADER_OF_NAMES.search(_words(name)) and not _HEADER_OF_CLASSES.search(_words(name))
    return bool(names) or is_private(name, column)


def _words(header: str) -> str:
    return re.sub(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])", " ", header).lower()


def _holds_classes(name: str, column: pd.Series) -> bool:
    values, is_number = column.dropna(), column.dtype.kind in "iuf"
    sizes = values.astype(object).value_counts()
    most = min(_MOST_NUMBERED_CLASSES if is_number else _MOST_CLASSES, len(values) - 1)
    if not 2 <= len(sizes) <= most or (is_number and (values % 1).any()):
        return False
    if is_personal(name, column):
        return False
    if _HEADER_OF_CLASSES.search(_words(name)):
        return True
    # In a small table any column has few values. Classes recur, and notes are mostly blank.
    if 2 * len(values) < len(column) and sizes.min() < 3:
        return False
    return 3 * (sizes == 1).sum() <= len(sizes) <= max(3, len(values) / 3)
