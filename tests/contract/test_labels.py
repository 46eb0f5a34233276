"""A labelled second input meets the objects by label, in whatever order it comes."""

import inspect
import re
import typing

import numpy as np
import pandas as pd
import pytest

from proxikit import Dist, ProxikitError
from proxikit._base.result import Result

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")


def shuffled(value):
    """Return the same labelled values in another order."""
    if isinstance(value, list | tuple):
        return [value[0], *map(shuffled, value[1:])] if len(value) > 1 else [shuffled(value[0])]
    order = np.roll(np.random.default_rng(3).permutation(len(value)), 1)
    if (order == np.arange(len(value))).all():
        order = order[::-1]
    if isinstance(value, Dist):
        return value.take(order)
    square = isinstance(value, pd.DataFrame) and value.index.equals(value.columns)
    return value.iloc[order, order] if square else value.iloc[order]


def along(axis, change, value):
    return change(value.T).T if axis else change(value)


def under_the_same_labels(value):
    """Return other values for the same objects."""
    if isinstance(value, list | tuple):
        return [*value[:-1], under_the_same_labels(value[-1])]
    value = value.to_frame() if isinstance(value, Dist) else value
    other = shuffled(value).set_axis(value.index)
    return other if value.ndim == 1 else other.set_axis(value.columns, axis=1)


def test_a_shuffled_second_input_gives_the_same_answer(labelled_call):
    call, name, axis = labelled_call
    value, expected = call.arguments[name], call.outcome()
    np.testing.assert_equal(call.outcome(**{name: along(axis, shuffled, value)}), expected)
    # Pairing by position would have shown.
    mispaired = along(axis, under_the_same_labels, value)
    with pytest.raises((AssertionError, ProxikitError)):
        np.testing.assert_equal(call.outcome(**{name: mispaired}), expected)


def with_a_stray_label(value):
    if isinstance(value, list | tuple):
        return [*value[:-1], with_a_stray_label(value[-1])]
    value = value.to_frame() if isinstance(value, Dist) else value
    renamed = {value.index[-1]: "stray"}
    return (
        value.rename(renamed) if value.ndim == 1 else value.rename(renamed).rename(columns=renamed)
    )


def test_labels_that_overlap_in_part_are_refused(labelled_call):
    call, name, axis = labelled_call
    with pytest.raises(ProxikitError, match=r"stray|lacks the fitted columns 'z'"):
        call(**{name: along(axis, with_a_stray_label, call.arguments[name])})


def second_inputs(function):
    """Name the arguments after the first that are typed as a table, distances or a vector."""
    _, *parameters = inspect.signature(function).parameters.values()
    for each in parameters:
        is_bundle = typing.get_origin(each.annotation) is typing.Unpack
        hints = {each.name: each.annotation}
        hints = typing.get_args(each.annotation)[0].__annotations__ if is_bundle else hints
        yield from (name for name, hint in hints.items() if holds_labels(hint))


def holds_labels(hint):
    # Series alone would take in `Numbers` and `Selection`, which are mostly limits and positions.
    kinds = (pd.DataFrame, pd.Categorical, Dist)
    if isinstance(hint, str):
        return bool(re.search(r"Like|Dist|DataFrame", hint))
    return hint in kinds or any(map(holds_labels, typing.get_args(hint)))


def test_every_second_input_is_shuffled_or_exempt(call, accounted_for):
    # Under `**parts`, an input goes by whatever name the call gives it.
    given = {name for function, name in accounted_for if function is call.function}
    parameters = inspect.signature(call.function).parameters
    if given - set(parameters):
        given |= {name for name, each in parameters.items() if each.kind is each.VAR_KEYWORD}
    assert set(second_inputs(call.function)) <= given


def result_classes(parent=Result):
    for child in parent.__subclasses__():
        yield from (child, *result_classes(child))


def test_every_input_of_a_plot_is_shuffled_or_exempt(accounted_for):
    own = (cls for cls in result_classes() if cls.__module__.startswith("proxikit."))
    plots = {cls.plot for cls in own if hasattr(cls, "plot")}
    inputs = {(plot, name) for plot in plots for name in second_inputs(plot)}
    assert len(inputs) > 30
    missing = sorted(f"{plot.__qualname__}: {name}" for plot, name in inputs - accounted_for)
    assert not missing, "\n".join(missing)
