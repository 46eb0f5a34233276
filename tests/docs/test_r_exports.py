import runpy
import subprocess
from importlib import import_module
from pathlib import Path

import pytest

from proxikit import smacof
from proxikit._base.unbuilt import UNBUILT

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "docs" / "r_exports.py"))
EXPORTS = {package: names for (package, _), names in SCRIPT["exports"]().items()}


def test_the_page_is_what_the_code_writes():
    assert SCRIPT["PAGE"].read_text(encoding="utf-8") == SCRIPT["page"]()


@pytest.mark.parametrize("package", [pytest.param(p, marks=pytest.mark.r(p)) for p in EXPORTS])
def test_the_lists_are_those_of_r(package):
    command = ["Rscript", "-e", f"cat(getNamespaceExports('{package}'))"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert set(printed.split()) >= set(EXPORTS[package])


@pytest.mark.parametrize(("module", "name"), [(m, n) for m in UNBUILT for n in UNBUILT[m]])
def test_a_name_that_only_r_has_says_what_to_use(module, name):
    with pytest.raises(AttributeError, match=f"R has {module}.{name}, but proxikit does not. \\w"):
        getattr(import_module(f"proxikit.{module}"), name)


def test_such_a_name_is_no_attribute():
    assert not hasattr(smacof, "svm_mdsplot")
