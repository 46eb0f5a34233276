"""Write a spec as a Python script."""

import contextlib
import itertools
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit.spec._data import data_path, load_input, written_paths
from proxikit.spec._expressions import Call, Literal, walk
from proxikit.spec._load import build, load
from proxikit.spec._model import Expectation, Spec, Step
from proxikit.spec._overrides import locate
from proxikit.spec._parse import parse_range
from proxikit.spec._paths import is_revealing, way_to, with_texts
from proxikit.spec._python_code import Writer
from proxikit.spec._python_layout import (
    INDENT,
    Code,
    around,
    called,
    comment,
    constant,
    flat,
    lines,
    mapping,
    quoted,
)
from proxikit.spec._seeds import Seed
from proxikit.spec._sweep import check_sweep, with_settings

_IMPORTS = (
    {"product": "from itertools import product", "Path": "from pathlib import Path"},
    {
        "plt": "import matplotlib.pyplot as plt",
        "np": "import numpy as np",
        "pd": "import pandas as pd",
    },
)


def export_py(path: str | os.PathLike[str], script: str | os.PathLike[str] | None = None) -> str:
    """Return a spec as a Python script that gives the same numbers.

    Each data entry and step becomes a variable. A sweep becomes a function and a loop over its
    combinations. No step is run.

    Parameters
    ----------
    path : path-like
        The spec.
    script : path-like, optional
        Where the script is to be saved. It then finds its data files from its own place, and can
        be moved along with them. By default it holds the absolute path of the spec's folder.

    Returns
    -------
    str

    See Also
    --------
    run : Run the spec itself, and write a report.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import spec
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "draw.yaml")
    ...     _ = path.write_text("steps: {u: {call: stats.runif, args: {n: 3, max: 5}}}")
    ...     print(spec.export_py(path))
    # Written by proxikit from draw.yaml
    <BLANKLINE>
    from proxikit import stats
    <BLANKLINE>
    stats.set_seed(1)
    <BLANKLINE>
    u = stats.runif(3, max=5)
    print(u)
    """
    spec = _with_relative_paths(load(path))
    check_sweep(spec)
    body = _Body(spec)
    blocks = body.sweep() if spec.sweep else body.single_run()
    # In the first two lines, Python would take `coding: x` for the name of an encoding.
    title = comment("Written by proxikit from " + re.sub("[:=]", "-", spec.path.name))
    about = [line for text in (spec.source, spec.description) for line in comment(text)]
    about = comment(spec.document.content.get("title") and spec.title) + about
    heading = [*title, "#", *about] if about else title
    blocks = [heading, *_preamble(body.writer, spec.path.parent, script), *blocks]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _with_relative_paths(spec: Spec) -> Spec:
    folder = spec.path.parent
    revealing = [written for written in written_paths(spec) if is_revealing(written, folder)]
    ways = {written: way_to(data_path(spec, written), folder) for written in revealing}
    content = with_texts(spec.document.content, lambda text: ways.get(text, text))
    return build(spec.path, replace(spec.document, content=content))


def _preamble(
    writer: Writer, folder: Path, script: str | os.PathLike[str] | None
) -> list[list[str]]:
    needs = writer.needs | ({"Path"} if "FOLDER" in writer.needs else set())
    blocks = [[line for name, line in group.items() if name in needs] for group in _IMPORTS]
    ours = ["ProxikitError"] * ("product" in needs) + writer.modules
    blocks.append([f"from proxikit import {', '.join(ours)}"])
    if "FOLDER" in needs:
        blocks.append([f"FOLDER = {_folder_code(folder.resolve(), script)}"])
    return blocks


def _folder_code(folder: Path, script: str | os.PathLike[str] | None) -> str:
    if script is None:
        return f"Path({quoted(folder.absolute().as_posix())})"
    way = way_to(folder, Path(script).resolve().parent)
    if way.startswith("~"):
        return f"Path({quoted(way)}).expanduser()"
    return "Path(__file__).parent" + ("" if way == "." else f" / {quoted(way)}")


class _Body:
    """Writes the statements, in blocks that blank lines set apart."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.indent = spec, INDENT if spec.sweep else ""
        calls = (part for each in _expressions(spec) for part in walk(each))
        packages = {call.method.package for call in calls if isinstance(call, Call)}
        self.writer = Writer(packages)
        for name in (*spec.data, *spec.steps):
            self.writer.variable(name)
        self.writer.classes = {name: s.call.method.returns for name, s in spec.steps.items()}
        self.places = {target: locate(spec.document.content, target) for target in spec.sweep}
        # A step may be named seed too, but no name has a $.
        self.parameters = {t: self.writer.variable(f"${t}", t) for t in spec.sweep}

    def single_run(self) -> list[list[str]]:
        spec = self.spec
        blocks = [[line for name in spec.data for line in self._data(name)], self._seed(spec.seed)]
        used = {name for step in spec.steps.values() for name in step.uses - {step.name}}
        late_plots = []
        for name, step in spec.steps.items():
            block = comment(step.title) + comment(step.note) + self._step(step, self._seed)
            classes = step.call.method.returns
            if classes and (object not in classes or name not in used):
                block.append(f"print({self.writer.variable(name)})")
            # A call among a plot's arguments must not take a later step's random numbers.
            if any(isinstance(part, Call) for plot in step.plots for part in walk(plot)):
                late_plots += self._plots(step)
            else:
                block += self._plots(step)
            blocks.append(block)
        checks = [line for entry in spec.expect for line in self._expectation(entry)]
        return [*blocks, checks, late_plots, ["plt.show()"] * ("plt" in self.writer.needs)]

    def sweep(self) -> list[list[str]]:
        spec, variable = self.spec, self.writer.variable
        fixed = [name for name in spec.data if not self._targets("data", name)]
        blocks = [[line for name in fixed for line in self._data(name, "")]]
        parameters = list(self.parameters.values())
        function = ["", *lines(around("def ", called("analysis", *parameters), ":"))]
        for name in spec.data:
            if name not in fixed:
                function += self._cases(self._targets("data", name), self._swept_data(name))
        seeds = self._targets("seed")
        function += self._swept(seeds, lambda each, seed: seed(each.seed))
        for name, step in spec.steps.items():
            function += comment(step.title, INDENT) + comment(step.note, INDENT)
            function += self._swept(
                self._targets("steps", name),
                lambda each, seed, name=name: self._step(each.steps[name], seed),
            )
        function += lines(around("return ", mapping({n: variable(n) for n in spec.steps})), INDENT)
        values = [constant(values) for values in spec.sweep.values()]
        loop = [
            "",
            f"# Each combination's results, in the order of {', '.join(parameters)}.",
            "results = []",
            *lines(around("for settings in ", called(self.writer.using("product"), *values), ":")),
            "    try:",
            "        results.append(analysis(*settings))",
            "    except ProxikitError as error:",
            "        results.append(error)",
            '    print(settings, results[-1], sep="\\n")',
        ]
        return [*blocks, function, loop]

    def _targets(self, *place: str) -> list[str]:
        return [target for target, at in self.places.items() if at[: len(place)] == place]

    def _swept(self, targets: list[str], write: Callable[..., list[str]]) -> list[str]:
        """Write statements with a parameter for each swept value, where these are constants."""
        seeds = [target for target in targets if "args" not in self.places[target][2:3]]
        constants = all(_is_constant(v) for target in targets for v in self.spec.sweep[target])
        if not constants:
            return self._cases(targets, lambda each: write(each, self._seed))
        placeholders = {target: f"\0{target}" for target in targets if target not in seeds}
        self.writer.placeholders = {text: self.parameters[t] for t, text in placeholders.items()}
        value = self.parameters[seeds[0]] if seeds else None
        return write(with_settings(self.spec, placeholders), lambda seed: self._seed(seed, value))

    def _cases(self, targets: list[str], write: Callable[[Spec], list[str]]) -> list[str]:
        """Write the statements once for each combination of the targets' values."""
        written: list[str] = []
        for values in itertools.product(*(self.spec.sweep[target] for target in targets)):
            settings = dict(zip(targets, values, strict=True))
            tests = [f"{self.parameters[t]} == {flat(constant(v))}" for t, v in settings.items()]
            written.append(f"{INDENT}{'elif' if written else 'if'} {' and '.join(tests)}:")
            written += [INDENT + line for line in write(with_settings(self.spec, settings))]
        return written

    def _swept_data(self, name: str) -> Callable[[Spec], list[str]]:
        return lambda each: self._assignment(name, self.writer.data_entry(each.data[name], None))

    def _assignment(self, name: str, code: Code, indent: str | None = None) -> list[str]:
        statement = around(f"{self.writer.variable(name)} = ", code)
        return lines(statement, self.indent if indent is None else indent)

    def _data(self, name: str, indent: str | None = None) -> list[str]:
        # The table's names make for plainer code, but the script can be written without them.
        keys = self.spec.data[name]
        with contextlib.suppress(ProxikitError):
            entry = load_input(self.spec, name)
            self.writer.data[name], keys = entry.value, entry.keys or keys
        code = self.writer.data_entry(keys, self.writer.data.get(name))
        return self._assignment(name, code, indent)

    def _seed(self, seed: Seed, value: str | None = None) -> list[str]:
        if seed.file and not value:
            code = called(self.writer.using("spec.restore_stream"), self.writer.file(seed.file))
        else:
            kind = [f"sample_kind={quoted(seed.sample_kind)}"] * (seed.sample_kind != "Rejection")
            code = called(self.writer.using("stats.set_seed"), value or str(seed.value), *kind)
        return lines(code, self.indent)

    def _step(self, step: Step, seed: Callable[[Seed], list[str]]) -> list[str]:
        start = seed(step.seed) if step.seed else []
        return start + self._assignment(step.name, self.writer.code(step.call))

    def _plots(self, step: Step) -> list[str]:
        if step.plot is None:  # The call may draw by itself.
            drawn = any(hasattr(kind, "plot") for kind in step.call.method.returns)
            self.writer.needs |= {"plt"} if drawn else set()
        if step.plot is True and all(hasattr(kind, "plot") for kind in step.call.method.returns):
            step = replace(step, plot=({},))
        written = []
        for plot in step.plots:
            self.writer.using("plt")
            method = f"{self.writer.variable(step.name)}.plot"
            written += lines(called(method, *self.writer.keywords(plot.entries)))
        return written

    def _expectation(self, expectation: Expectation) -> list[str]:
        tests = [f"{test.replace('_', ' ')} {value}" for test, value in expectation.tests.items()]
        slack = f", within {expectation.tolerance:g}" if expectation.tolerance else ""
        label = [self.writer.code(Literal(f"{expectation.label}:"))] if expectation.label else []
        shown = called("print", *label, self.writer.code(expectation.value))
        return comment(f"Expected: {' and '.join(tests)}{slack}") + lines(shown)


def _expressions(spec: Spec) -> Iterator[Any]:
    variants = (
        with_settings(spec, {target: value})
        for target, values in spec.sweep.items()
        for value in values
        if not _is_constant(value)
    )
    for each in (spec, *variants):
        for step in each.steps.values():
            yield from (step.call, *step.plots)
    yield from (expectation.value for expectation in spec.expect)


def _is_constant(value: Any) -> bool:
    """Tell whether a swept value means what it says, and is no reference, range or call."""
    if isinstance(value, str):
        return not value.startswith(("$", "`")) and parse_range(value) is None
    return all(map(_is_constant, value)) if isinstance(value, list) else not isinstance(value, dict)
