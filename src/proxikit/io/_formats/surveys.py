"""The files of SPSS, Stata and SAS, through pyreadstat, with value labels as categories."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from proxikit.io import _advice as advice
from proxikit.io._columns import MOST_LEVELS
from proxikit.io._dtypes import as_text, dates_as_text
from proxikit.io._formats.extras import library, opened_by_library
from proxikit.io._options import Reading
from proxikit.io._shape import wanted_types
from proxikit.io._unpack import require_unpacked_size


class SurveyFormat(NamedTuple):
    program: str
    #: The name of pyreadstat's function.
    reader: str


_SIGNATURES = {
    rb"\$FL[23]@\(#\)|\$FL[23].{60}[\x00\x02\x03]": SurveyFormat("SPSS", "read_sav"),
    rb".{0,200}SPSS PORT FILE.{200,500}SPSSPORT": SurveyFormat("SPSS", "read_por"),
    rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01": SurveyFormat("Stata", "read_dta"),
    rb"\0{12}\xc2\xea\x81\x60": SurveyFormat("SAS", "read_sas7bdat"),
    rb"HEADER RECORD\*{7}LIB": SurveyFormat("SAS", "read_xport"),
}


def survey_format(data: bytes) -> SurveyFormat | None:
    found = (form for mark, form in _SIGNATURES.items() if re.match(mark, data[:800], re.DOTALL))
    return next(found, None)


def read_survey(data: bytes, form: SurveyFormat, reading: Reading) -> pd.DataFrame:
    what, reading.facts["format"] = f"a file of {form.program}", form.program
    pyreadstat = library("pyreadstat", what, reading)
    read, keys = getattr(pyreadstat, form.reader), {}
    if form.reader == "read_por":
        reading.options.refuse("encoding", f"{reading.path}, a portable file of SPSS")
    elif reading.options.encoding:
        keys["encoding"] = reading.options.encoding
    with opened_by_library(data, what, reading) as path:
        declared = {"user_missing": True} if form.reader == "read_sav" else {}
        _, about = read(path, metadataonly=True, **keys, **declared)
        width = sum(max(width or 8, 8) for width in about.variable_storage_width.values())
        require_unpacked_size((about.number_rows or 0) * width, reading.path)
        frame, labels = read(path, **keys)[0], about.variable_value_labels
        if form.reader == "read_sas7bdat":
            labels = _catalogue_labels(pyreadstat, about, reading)
    names = [str(name) for name in frame.columns]
    types = _types_by_name(names, reading)
    for name in names:
        column = frame[name]
        if column.dtype.kind == "M":
            column = dates_as_text(column)
        elif column.dtype.kind not in "iuf":
            numeric = pd.api.types.infer_dtype(column) in ("integer", "floating", "empty")
            column = column.astype(float) if numeric else as_text(column.mask(column == ""))
        if labels.get(name):
            column = _categories(column, labels[name], about, types.get(name), reading)
        frame[name] = column
    return frame


def _types_by_name(names: list[str], reading: Reading) -> dict[str, Any]:
    """Return the types that are given by name. Positions wait until the columns are chosen."""
    types = reading.options.types
    if isinstance(types, Mapping):
        types = {key: value for key, value in types.items() if key in names}
    with reading.naming_the_file():
        return {names[i]: wanted for i, wanted in wanted_types(types, names).items()}


def _catalogue_labels(pyreadstat: Any, about: Any, reading: Reading) -> dict[str, Any]:
    """SAS keeps value labels in a catalogue, named like the data or `formats`."""
    for stem in (reading.path.name.partition(".")[0], "formats"):
        if (path := reading.path.with_name(f"{stem}.sas7bcat")).is_file():
            formats = pyreadstat.read_sas7bcat(str(path))[1].value_labels
            reading.notes.append(f"The value labels are those of {path.name}.")
            return {name: formats.get(key) for name, key in about.variable_to_label.items()}
    return {}


def _categories(
    column: pd.Series, labels: dict[Any, str], about: Any, wanted: Any, reading: Reading
) -> Any:
    """Return labelled codes as categories in the codes' order, and a quantity as it is."""
    name, numeric = str(column.name), column.dtype.kind in "iuf"
    markers, spans = reading.options.na or [], about.missing_ranges.get(name, [])
    labels = {
        code: label
        for code, label in labels.items()
        if isinstance(code, str) != numeric
        and code == code
        and not any(span["lo"] <= code <= span["hi"] for span in spans)
    }
    absent = [c for c in labels if labels[c] in markers or f"{c}".removesuffix(".0") in markers]
    column = column.mask(column.isin(absent))
    labels = {code: label for code, label in labels.items() if code not in absent}
    observed, measure = set(column.dropna()), about.variable_measure.get(name)
    unlabelled = observed - set(labels)
    if not observed & set(labels) or wanted in ("numeric", "integer"):
        return column
    # A rating scale may label only its ends.
    if numeric and wanted is None and len(unlabelled) > (MOST_LEVELS if measure != "scale" else 0):
        if odd := _codes_apart(set(labels), unlabelled) & observed:
            code = max(odd, key=abs)
            reading.questions[name] = (
                f"column {name!r} holds quantities, but its {code:.15g} is labelled "
                f"{labels[code]!r}. Give {advice.mark_missing(reading, labels[code])} if that "
                f"means missing, or {advice.give_type(reading, name, 'numeric')} if it is a number."
            )
        return column
    codes = sorted(observed | set(labels))
    spelt = as_text(pd.Series(codes)).tolist()
    levels = [labels.get(code) or text for code, text in zip(codes, spelt, strict=True)]
    uses = Counter(levels)
    levels = [f"{x} ({text})" if uses[x] > 1 else x for x, text in zip(levels, spelt, strict=True)]
    places = pd.Index(codes).get_indexer(column).astype(np.int64)
    return pd.Categorical.from_codes(places, levels, ordered=measure == "ordinal")


def _codes_apart(labelled: set[float], unlabelled: set[float]) -> set[float]:
    """Return the labelled codes beyond the other values, except the two ends of a rating scale."""
    low, high = min(unlabelled), max(unlabelled)
    bottom = max((code for code in labelled if code < low), default=np.nan)
    top = min((code for code in labelled if code > high), default=np.nan)
    if bottom in (0, 1, -top) and (top <= 10 or top == 100):
        low, high = bottom, top
    return {code for code in labelled if not low <= code <= high}
