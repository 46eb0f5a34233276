"""A small valid call of every public function, for the promises that all of them make."""

import dataclasses
import functools
import inspect
import runpy
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from proxikit import Dist, chemometrics, rcosa, smacof, stats
from proxikit.spec._registry import all_methods

FUNCTIONS = {str(method): method.function for method in all_methods()}
# Not valid as mathematics or as HTML.
ROWS = ["$x_{1$", "<script>", *"cdefghij"]
COLUMNS = ["$y^{$", "<script>", "z"]


def answer(value):
    """Return all that a result holds, as nested plain values."""
    if isinstance(value, Dist):
        return answer(value.to_frame())
    if isinstance(value, pd.DataFrame | pd.Series):
        return [[axis.tolist() for axis in value.axes], value.to_numpy().tolist()]
    if dataclasses.is_dataclass(value):
        held = {f.name: getattr(value, f.name) for f in dataclasses.fields(value)}
        return answer(held)
    if isinstance(value, dict):
        return {key: answer(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [answer(entry) for entry in value]
    return value if isinstance(value, np.ndarray | float | int | str | None) else type(value)


class Call(NamedTuple):
    function: Any
    arguments: dict[str, Any]

    def __call__(self, **changes):
        stats.set_seed(1)
        return self.function(**self.arguments | changes)

    def answer(self, **changes):
        plt.close("all")
        return answer(self(**changes))

    def outcome(self, **changes):
        """Return the answer and what is drawn, as some inputs show only there."""
        with plt.rc_context({"figure.dpi": 40}):
            held = self.answer(**changes)
            figures = [plt.figure(number) for number in plt.get_fignums()]
            for figure in figures:
                figure.set_layout_engine("none")  # It would take most of the time.
                figure.canvas.draw()
        return [held, *(np.array(figure.canvas.buffer_rgba()) for figure in figures)]


@functools.cache
def arguments_by_name():
    values = np.random.default_rng(1).normal(size=(10, 3)) + np.repeat([[0], [3]], 5, axis=0)
    x = pd.DataFrame(values, ROWS, COLUMNS)
    d, halves, first = stats.dist(x), np.repeat([1, 2], 5), np.arange(1, 6)
    with warnings.catch_warnings(action="ignore"):
        fit = smacof.smacofSym(d)
    return {
        **dict.fromkeys(["x", "X", "data", "dataori", "confs", "W"], x),
        **dict.fromkeys(["d", "D", "delta", "dis", "distdata", "obsdiss"], d.to_frame()),
        **dict.fromkeys(["cluster", "clust", "idcluster"], halves),
        **dict.fromkeys(["group", "grpnr"], first),
        **dict.fromkeys(["atts", "attr", "imps"], np.array([1, 2])),
        **dict.fromkeys(["n", "centers", "ncluster", "nclust", "step", "seed"], 2),
        **dict.fromkeys(["tree", "hc"], stats.hclust(d)),
        **dict.fromkeys(["obj", "object"], fit),
        "y": x,
        "m": d.to_frame(),
        "idmedoid": [1, 6],
        "grps": dict(zip(ROWS, [first, first + 5], strict=False)),
        "bootdata": np.column_stack([halves, halves[::-1]]),
        "consmat": pd.DataFrame(np.eye(10), ROWS, ROWS),
        "fit": chemometrics.cluster_observations(x),
        "PC": stats.prcomp(x),
        "attimp": rcosa.attimp(x, first, plot=False),
        "fun": lambda point: float(np.abs(point).sum()),
        "lower": 0.5,
        "upper": 2,
    }


@functools.cache
def declared(table):
    """Merge a table of the files in `calls/`, which maps a function's name to its arguments.

    `CALLS` has those that a call needs beyond the arguments known by name. `LABELLED` has each
    second input that is paired by its rows' labels, and `LABELLED_COLUMNS` each that is paired by
    its columns'. There, "stats.hclust.plot" is the `plot` of that function's result, and a plain
    setting beside the inputs is passed on. `UNPAIRED` gives the reason for any other table or
    vector.
    """
    files = sorted(Path(__file__).with_name("calls").glob("*.py"))
    return {k: v for path in files for k, v in runpy.run_path(str(path)).get(table, {}).items()}


def make_call(name):
    if name.endswith(".plot"):
        return Call(result_of(name.removesuffix(".plot")).plot, {})
    function, known = FUNCTIONS[name], arguments_by_name()
    parameters = inspect.signature(function).parameters
    special = declared("CALLS").get(name, lambda known: {})(known)
    required = {
        key: known[key]
        for key, parameter in parameters.items()
        if parameter.default is parameter.empty
        and parameter.kind is not parameter.VAR_KEYWORD
        and key not in special
    }
    return Call(function, required | ({"itmax": 50} if "itmax" in parameters else {}) | special)


# A function with several names goes by that of the module which defines it.
def is_alias(name):
    function = FUNCTIONS[name]
    own_name = f"{function.__module__.split('.')[1]}.{function.__name__}"
    return name != own_name and FUNCTIONS.get(own_name) is function


@pytest.fixture(params=[name for name in FUNCTIONS if not is_alias(name)])
def call(request):
    """Each public function once, with the arguments of a small valid call."""
    return make_call(request.param)


@functools.cache
def result_of(name):
    with warnings.catch_warnings(action="ignore"):
        return make_call(name)()


def is_labelled(value):
    first = value[0] if isinstance(value, list) else value
    return isinstance(first, pd.Series | pd.DataFrame | Dist)


@functools.cache
def labelled_inputs():
    """Return each input's function, its name, the axis that pairs it, and the call's arguments."""
    with warnings.catch_warnings(action="ignore"):
        known = arguments_by_name()
        return [
            (name, key, axis, arguments)
            for axis, table in enumerate(["LABELLED", "LABELLED_COLUMNS"])
            for name, inputs in declared(table).items()
            for arguments in [inputs(known)]
            for key in arguments
            if is_labelled(arguments[key])
        ]


def pytest_generate_tests(metafunc):
    if "labelled_call" in metafunc.fixturenames:
        ids = [f"{name}-{key}" for name, key, _, _ in labelled_inputs()]
        metafunc.parametrize("labelled_call", labelled_inputs(), ids=ids, indirect=True)


@pytest.fixture
def labelled_call(request):
    """A call with all its labelled second inputs, and the name and paired axis of one of them."""
    name, key, axis, inputs = request.param
    function, arguments = make_call(name)
    return Call(function, arguments | inputs), key, axis


def unbound(name):
    """Return a public function, or the `plot` that is defined for its result."""
    if not name.endswith(".plot"):
        return FUNCTIONS[name]
    return type(result_of(name.removesuffix(".plot"))).plot


@pytest.fixture(scope="session")
def accounted_for():
    """Each function and argument that is shuffled, or is said to need no pairing."""
    shuffled = [(name, key) for name, key, _, _ in labelled_inputs()]
    unpaired = [(name, key) for name, reasons in declared("UNPAIRED").items() for key in reasons]
    return {(unbound(name), key) for name, key in shuffled + unpaired}
