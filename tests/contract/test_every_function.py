"""What every public function promises, whatever it computes."""

import contextlib
import inspect
import pickle
import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import proxikit
from proxikit import ProxikitError, estimators, io
from proxikit._base.errors import held_warnings
from proxikit._base.modules import PUBLIC_MODULES

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning", "error::RuntimeWarning")

ODD = [None, "text", -1, 0, np.nan, np.inf, [], [1, "a"], {"a": 1}, [[1]], np.array([1.0, 2.0])]
# Any value will do for a text, and each that is accepted costs a drawing.
TEXTS = {"main", "title", "sub", "xlab", "ylab", "group_name"}
# These convert, reorder or draw, and have no literature.
UTILITIES = {
    "as_dist", "as_hclust", "as_matrix", "cbind", "log", "log1p", "log2", "log10", "na_omit",
    "pltree", "sortSilhouette", "sqrt", "t", "table",
}  # fmt: skip


def named_parameters(function):
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.kind is not each.VAR_KEYWORD]


def check_outcome(call, **changes):
    """Allow a ProxikitError, or a result that shows no NaN unless there was a warning."""
    with contextlib.suppress(ProxikitError), held_warnings() as said:
        text = repr(call(**changes))
        assert said or not re.search(r"\bnan\b", text, re.IGNORECASE), changes
    plt.close("all")


def test_the_docstring_has_every_argument_and_an_example(call):
    text = inspect.getdoc(call.function)
    section = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    heads = re.findall(r"^\w[\w, ]*", section, re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(heads))) == set(named_parameters(call.function))
    assert "Examples\n--------\n" in text
    assert ">>> " in text


def test_the_docstring_leads_on_to_other_functions_and_the_literature(call):
    text = inspect.getdoc(call.function)
    assert "See Also\n--------\n" in text
    assert "References\n----------\n" in text or call.function.__name__ in UTILITIES


def reloaded(value, folder):
    """Return the copies that `pickle` and `io.load_pickle` make."""
    (folder / "stored").write_bytes(data := pickle.dumps(value))
    return pickle.loads(data), io.load_pickle(folder / "stored")


@pytest.mark.parametrize("module", ["", *PUBLIC_MODULES])
def test_the_source_of_every_public_class_is_found(module):
    module = getattr(proxikit, module) if module else proxikit
    for cls in filter(inspect.isclass, (getattr(module, name) for name in module.__all__)):
        assert f"class {cls.__name__}" in inspect.getsource(cls)


@pytest.mark.parametrize("name", estimators.__all__)
def test_a_pickled_estimator_is_the_same(name, tmp_path):
    estimator = getattr(estimators, name)()
    quick = {"n_clusters": 2, "max_iter": 2, "n_init": 1, "random_state": 1}
    estimator.set_params(**{key: quick[key] for key in quick if key in estimator.get_params()})
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(12, 3)), columns=list("abc"))
    cases = [({}, table)]
    if "metric" in estimator.get_params():
        cases.append(({"metric": "gower"}, table.assign(kind=list("xyz") * 4)))
    for settings, x in cases:
        for copy in reloaded(estimator.set_params(**settings).fit(x), tmp_path):
            assert vars(copy).keys() == vars(estimator).keys()
            for method in {"predict", "transform"} & set(dir(estimator)):
                assert np.array_equal(getattr(copy, method)(x), getattr(estimator, method)(x))


def test_the_input_stays_and_the_result_pickles_prints_and_draws(call, tmp_path):
    arrays = {
        name: (value, value.copy())
        for name, value in call.arguments.items()
        if isinstance(value, np.ndarray | pd.DataFrame)
    }
    result = call()
    for name, (value, before) in arrays.items():
        assert np.array_equal(value, before), name
    if isinstance(result, plt.Axes):
        result.figure.draw_without_rendering()
        return
    assert [repr(copy) for copy in reloaded(result, tmp_path)] == [repr(result)] * 2
    assert "<script>" not in getattr(result, "_repr_html_", str)()
    # The scaling fits share their plots, which test_plots.py draws.
    own_plot = hasattr(result, "_heading") and not hasattr(result, "conf")
    if own_plot and hasattr(result, "plot") and not plt.get_fignums():
        result.plot()
    for number in plt.get_fignums():
        plt.figure(number).draw_without_rendering()  # It raises if a label is read as mathematics.


def test_odd_arguments_give_a_result_or_a_proxikit_error(call):
    names = named_parameters(call.function)
    if call.function.__name__.startswith("stop_") and "powerstress" not in call.function.__name__:
        names = ["dis", "theta"]  # They share the checks of the others.
    for name in names:
        for value in ODD[-1:] if name in TEXTS else ODD:
            check_outcome(call, **{name: value})


@pytest.mark.parametrize("factor", [0, 1e-200, 1e200])
def test_extreme_units_give_a_result_or_a_proxikit_error(call, factor):
    scaled = {
        name: value * factor
        for name, value in call.arguments.items()
        if isinstance(value, pd.DataFrame)
    }
    check_outcome(call, **scaled)
