"""The key `findings`: what an analysis has found, in the plain sentences that open its report."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.errors import ProxikitError
from proxikit._base.labels import labels_of
from proxikit.spec._columns import sheet_to_repeat
from proxikit.spec._data import Input
from proxikit.spec._evaluate import evaluate, failures_at
from proxikit.spec._expressions import Reference
from proxikit.spec._figures import figures_apart
from proxikit.spec._model import Spec
from proxikit.spec._objects import objects_table

# The results of `assess` that each key takes. Their functions have the same names in lower case.
_KINDS = {
    "stability": ("Consensus", "Stability"),
    "profile": ("Profile",),
    "agreement": ("Agreement",),
}
# The bounds on the mean Jaccard index that fpc's clusterboot advises.
_STABLE, _DOUBTFUL = 0.75, 0.6
_MOST_GROUPS, _MOST_MARKS = 12, 3
_SMALLEST_EFFECT = 0.2


@dataclass(frozen=True, eq=False)
class Findings:
    headline: str
    #: A sentence for each group.
    groups: list[str]
    remarks: list[str]
    doubts: list[str]
    objects: pd.DataFrame

    def sentences(self) -> list[str]:
        return [self.headline, *self.groups, *self.remarks, *self.doubts]


def find(spec: Spec, inputs: Mapping[str, Input], values: Mapping[str, Any]) -> Findings | None:
    """Evaluate a spec's `findings`, if it has any."""
    if not spec.findings:
        return None
    with failures_at(spec, ("findings",), "findings"), figures_apart():
        parts = {key: evaluate(expression, values) for key, expression in spec.findings.items()}
        for key, kinds in _KINDS.items():
            if any(type(each).__name__ not in kinds for each in _listed(parts, key)):
                functions = " or ".join(f"assess.{kind.lower()}" for kind in kinds)
                raise ProxikitError(f"{key} must refer to a step that calls {functions}.")
        if "sheet" in parts:
            parts["sheet"] = sheet_to_repeat(spec, parts["sheet"], values)
        objects = objects_table(parts, _empty_rows(spec, inputs))
        return _in_words(objects, parts)


def _listed(parts: Mapping[str, Any], key: str) -> list[Any]:
    given = parts.get(key, [])
    return given if isinstance(given, list) and (key == "agreement" or not given) else [given]


def _empty_rows(spec: Spec, inputs: Mapping[str, Input]) -> list[int]:
    """Return the rows that the reader left out of an unlabelled file. The others have numbers."""
    source = spec.findings.get("objects")
    if not isinstance(source, Reference) or source.path or source.root not in inputs:
        return []
    entry = inputs[source.root]
    index = getattr(entry.value, "index", None)
    # Only R's files and Parquet can hold whole numbers as labels of their own.
    numbered = entry.reading.get("format") not in (None, "R", "parquet")
    if not (numbered and isinstance(index, pd.Index) and index.dtype.kind == "i"):
        return []
    if spec.data[source.root].where or labels_of(index) is None or index.name is not None:
        return []
    return sorted(set(range(1, index.max())) - set(index))


def _in_words(objects: pd.DataFrame, parts: Mapping[str, Any]) -> Findings:
    stability, profile = parts.get("stability"), parts.get("profile")
    sizes = objects["group"].dropna().infer_objects().value_counts().sort_index()
    analysed, in_none = int(sizes.sum()), int(sizes.get(0, 0))
    sizes = sizes.drop(0, errors="ignore")
    tested = not pd.isna(getattr(stability, "p_value", None))
    count = f"{len(sizes)} group{'s' * (len(sizes) != 1)}"
    if sizes.empty:
        what = "There is no evidence of groups" if tested else "No group was found"
        headline = f"{what} among the {analysed:,} objects."
    elif tested:
        headline = f"There is evidence of {count} among the {analysed:,} objects."
    else:
        headline = f"The {analysed:,} objects were divided into {count}."
    groups = [
        _about_group(name, size, stability, profile)
        for name, size in sizes.head(_MOST_GROUPS).items()
    ]
    remarks = []
    if len(sizes) > _MOST_GROUPS:
        remarks.append(f"The other {len(sizes) - _MOST_GROUPS} groups are in objects.csv.")
    if in_none and not sizes.empty:
        remarks.append(f"{_objects(in_none, 'belongs', 'belong')} to no group.")
    if left_out := len(objects) - analysed:
        remarks.append(f"{_objects(left_out, 'was', 'were')} left out; objects.csv says why.")
    for agreement in _listed(parts, "agreement") if not sizes.empty else ():
        remarks.append(
            f"Against {agreement.table.columns.name or 'the known classes'}, the adjusted Rand "
            f"index is {agreement.ari:.2f} (1 is full agreement, and 0 is chance)."
        )
    doubts = list(stability.doubts) if stability is not None else []
    if not tested and not sizes.empty:
        untested = "whether there are groups at all"
        untested += ", or how stable they are" if stability is None else ""
        doubts.append(f"This analysis does not test {untested}; assess.consensus on a table does.")
    return Findings(headline, groups, remarks, doubts, objects)


def _objects(count: int, singular: str, plural: str) -> str:
    return f"1 object {singular}" if count == 1 else f"{count:,} objects {plural}"


def _about_group(name: Any, size: int, stability: Any, profile: Any) -> str:
    sentence = f"Group {name} has {size:,} object{'s' * (size != 1)}"
    if stability is not None and not np.isnan(jaccard := stability.jaccard.get(name, np.nan)):
        word = (
            "stable" if jaccard >= _STABLE else "doubtful" if jaccard >= _DOUBTFUL else "unstable"
        )
        sentence += f" and is {word} (mean Jaccard index {jaccard:.2f})"
    if profile is None:
        return f"{sentence}."
    rows = profile.table[profile.table["group"] == name].drop_duplicates("variable")
    rows = rows[rows["effect"].abs() >= _SMALLEST_EFFECT].head(_MOST_MARKS)
    if rows.empty:
        return f"{sentence}. No single variable sets it apart."
    return f"{sentence}. Against the others it has {'; '.join(map(_mark, rows.itertuples()))}."


def _mark(row: Any) -> str:
    if not pd.isna(row.category):
        shares = f"{row.share:.0%} against {row.others_share:.0%}"
        return f"{row.variable} = {row.category} {row.direction} often ({shares})"
    if row.direction == "narrower":
        spreads = f"{_number(row.iqr)} against {_number(row.others_iqr)}"
        return f"{row.variable} close to {_number(row.median)} (interquartile range {spreads})"
    medians = f"{_number(row.median)} against {_number(row.others_median)}"
    return f"{row.direction} {row.variable} (median {medians})"


def _number(value: float) -> str:
    return f"{value:,.0f}" if 999 < abs(value) < 1e7 else f"{value:.3g}"
