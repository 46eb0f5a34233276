"""Every starter spec runs unchanged on a table with all the usual flaws."""

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, spec
from proxikit._cli._starter import starter_spec

pytestmark = pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
TEMPLATES = ["cosa", "hclust", "kmed", "pursuit", "stops"]


@pytest.fixture
def table():
    values = np.random.default_rng(1).normal(size=(12, 4)).round(2)
    values[1, :2] = values[2, 2:] = np.nan  # These two rows have no number in common.
    table = pd.DataFrame(values, columns=["$x_{1$", "1:3", "$a", "<script>"])
    table.insert(0, "visit", range(1, 13))
    return table.assign(same=1, name=list("abcdefghijkl"))


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_starter_runs(template, table, tmp_path):
    table.to_csv(tmp_path / "data.csv", index=False)
    text = starter_spec(template, tmp_path / "data.csv", out=tmp_path / "spec.yaml")
    assert text.count('"visit"') == text.count('row_names: "visit"') == 1
    assert ("missing values: 2, 3." in text) == (template != "cosa")
    (tmp_path / "spec.yaml").write_text(text)
    spec.run(tmp_path / "spec.yaml", tmp_path / "out")
    assert "<script>" not in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize("template", TEMPLATES)
def test_an_infinite_value_is_refused_at_once(template, table, tmp_path):
    table.assign(ratio=[np.inf, *range(11)]).to_csv(tmp_path / "data.csv", index=False)
    with pytest.raises(ProxikitError, match=r"ratio.* has an infinite value"):
        starter_spec(template, tmp_path / "data.csv")
