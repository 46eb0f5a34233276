"""Assemble a translation into one standalone R script."""

import re
from dataclasses import dataclass

import pandas as pd

from proxikit._r.bridge import packages_in, r_source, repairs
from proxikit._r.export.translation import RStep, Translation, seed_code
from proxikit._r.fields import field_label
from proxikit._r.literals import call, comment, literal, named_list
from proxikit.spec._expressions import references

# The data sets that R has or can make, each with the package that this takes.
DATA_SETS = {
    "iris": ("datasets", "datasets::iris"),
    "cosa_simulation": ("stats", r_source("cosa_simulation")),
    "ApoE3": ("rCOSA", 'get(data("ApoE3", package = "rCOSA", envir = environment()))'),
    **{name: ("kmed", f"kmed::{name}") for name in ("heart", "globalfood", "clust4", "clust5")},
    **{name: ("stops", f"stops::{name}") for name in ("Pendigits500", "Swissroll")},
}
_WITH_R = {"base", "datasets", "grDevices", "graphics", "methods", "stats", "utils"}


@dataclass(frozen=True)
class Script:
    """The parts of a script. Parity runs them one by one, to tell where R fails."""

    translation: Translation
    packages: list[str]
    #: Helpers, data and the seed.
    preparation: str

    def __str__(self) -> str:
        spec, steps = self.translation.spec, self.translation.steps
        about = [spec.title, spec.source, f"Exported by proxikit from {spec.path.name}."]
        about += [f"Needs {', '.join(self.packages)}."] if self.packages else []
        about += ["The sweep is left out: this is the spec as written."] if spec.sweep else []
        blocks = [
            "\n".join(comment(line) for line in about if line),
            *map(repairs, self.packages),
            self.preparation,
            *map(_step_block, steps),
            _display([step for step in steps if step.fields and not step.suspected]),
        ]
        return "\n\n".join(filter(None, blocks)) + "\n"


def assemble(translation: Translation) -> Script:
    """Find what the steps need: packages, helpers and data."""
    spec, steps = translation.spec, translation.steps
    code = "\n".join(
        line for step in steps for line in [*step.statements, *map(step.field_code, step.fields)]
    )
    helpers = _used_helpers(translation.helpers, code)
    packages = packages_in("\n".join([code, *helpers]))
    used = {found.root for step in steps if step.statements for found in references(step.step.call)}
    data = [
        f"{translation.variables[name]} <- {_data_code(translation, name, packages)}"
        for name in spec.data
        if name in used
    ]
    needed = [package for package in packages if package not in _WITH_R]
    return Script(translation, needed, "\n\n".join([*helpers, *data, seed_code(spec.seed)]))


def _used_helpers(helpers: dict[str, str], code: str) -> list[str]:
    used = {name for name in helpers if re.search(rf"(?<![\w.]){re.escape(name)}\b", code)}
    if not used:
        return []
    definitions = [
        f"{name} <- {text.strip()}" if text.strip().startswith("function") else text.strip()
        for name, text in helpers.items()
        if name in used
    ]
    others = {name: text for name, text in helpers.items() if name not in used}
    return [*_used_helpers(others, "\n".join(definitions)), *definitions]


def _data_code(translation: Translation, name: str, packages: list[str]) -> str:
    """Name R's own copy of a data set where the script can count on it, or else spell data out.

    So the script needs no file, and sees just what we read, whatever the file's dialect.
    """
    keys, value = translation.spec.data[name], translation.values[name]
    package, shipped = DATA_SETS.get(keys.dataset or "", ("", ""))
    at_hand = package in {*packages, *_WITH_R}
    shaped = keys.model_fields_set - {"dataset"}
    if not (at_hand and isinstance(value, pd.DataFrame) and shaped <= {"columns", "exclude"}):
        return literal(value)
    return f"{shipped}[{literal(value.columns.tolist())}]" if shaped else shipped


def _step_block(step: RStep) -> str:
    notes = [step.step.title] if step.step.title else []
    notes += [f"{step.step.name}, {verdict}: {reason}." for verdict, reason in step.remarks]
    return "\n".join([*map(comment, notes), *step.statements])


def _display(steps: list[RStep]) -> str:
    if not steps:
        return ""
    results = [
        named_list(map(field_label, step.fields), map(step.field_code, step.fields))
        for step in steps
    ]
    shown = named_list([step.step.name for step in steps], results)
    options = ["digits.d = 10", "vec.len = 8", "give.attr = FALSE", "list.len = 1000"]
    return "# The fields that `proxikit parity` compares.\n" + call("str", [shown, *options])
