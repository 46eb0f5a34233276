"""Programs written against version 0.1 keep working: its names, arguments and fields remain."""

import functools
import json
import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text())
CHANGELOG = (HERE.parents[1] / "CHANGELOG.md").read_text(encoding="utf-8")
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@functools.cache
def current():
    return runpy.run_path(str(HERE / "snapshot.py"))["interface"]()


def is_announced(function, argument, default):
    """Tell whether the changelog's table of defaults has this change."""
    rows = (line.split("|")[1:5] for line in CHANGELOG.splitlines() if line.startswith("| `"))
    change = (
        f"`{function.rpartition('.')[2]}`",
        f"`{argument}`",
        "",
        f"`{default}`".replace("'", '"'),
    )
    return any(all(map(str.__contains__, row, change)) for row in rows if len(row) == 4)


def assert_takes_every_call(function, now, before):
    positions = [name for name, kind, _ in before if kind in BY_POSITION]
    assert [name for name, kind, _ in now if kind in BY_POSITION][: len(positions)] == positions
    today = {name: (kind, default) for name, kind, default in now}
    for name, kind, default in before:
        if kind.startswith("VAR_"):
            assert kind in [each for _, each, _ in now], name
            continue
        assert name in today
        assert today[name][0] in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert default in (None, today[name][1]) or is_announced(function, name, today[name][1])
    known = {name for name, _, _ in before}
    required = [name for name, kind, default in now if default is None and kind[:4] != "VAR_"]
    assert set(required) <= known


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_released_name_keeps_its_arguments_fields_and_methods(name):
    before, now = RELEASED["names"][name], current()["names"][name]
    if "parameters" in before:
        assert_takes_every_call(name, now["parameters"], before["parameters"])
    for part in ("fields", "bases"):
        assert set(before.get(part, ())) <= set(now.get(part, ()))
    for method, parameters in before.get("methods", {}).items():
        assert_takes_every_call(name, now["methods"][method], parameters)


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_released_command_keeps_its_options(command):
    assert set(RELEASED["commands"][command]) <= set(current()["commands"][command])
