from dataclasses import replace

import pytest
import yaml

from proxikit._r.packages import stats
from proxikit.spec._registry import Method


@pytest.fixture
def write_spec(tmp_path):
    """Write a spec from its keys. A step is given as (function, arguments[, other keys])."""

    def write(steps, **keys):
        steps = {
            name: {"call": call, "args": args, **dict(*more)}
            for name, (call, args, *more) in steps.items()
        }
        path = tmp_path / "spec.yaml"
        path.write_text(yaml.safe_dump({**keys, "steps": steps}, sort_keys=False))
        return path

    return write


@pytest.fixture
def redeclare(monkeypatch):
    """Change what is declared about the R side of a function of `stats`."""

    def change(name, **changes):
        monkeypatch.setitem(stats.FUNCTIONS, name, replace(stats.FUNCTIONS[name], **changes))

    return change


@pytest.fixture
def break_ours(monkeypatch):
    """Pass what a function returns to a spec through `change`."""

    def install(name, change):
        sound = Method.__call__

        def broken(method, arguments):
            result = sound(method, arguments)
            return change(result) if method.name == name else result

        monkeypatch.setattr(Method, "__call__", broken)

    return install
