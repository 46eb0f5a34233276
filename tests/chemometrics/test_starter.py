import numpy as np
import pandas as pd
import pytest

from proxikit import spec, stats
from proxikit._cli._starter import starter_spec

FILES = {
    "plain": lambda x: x.assign(constant=1, kind="text"),
    "gaps": lambda x: x.assign(Cu=np.where(x.index == "b", np.nan, x["Cu"])),
    "one column": lambda x: x[["Cu"]],
    "distances": lambda x: stats.dist(x).to_frame(),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_starter_runs_unchanged(x, kind, tmp_path):
    FILES[kind](x).to_csv(tmp_path / "data.csv")
    path = tmp_path / "new.yaml"
    path.write_text(starter_spec("hclust", tmp_path / "data.csv", out=path))
    spec.run(tmp_path / "new.yaml", tmp_path / "out")
    clusters = pd.read_csv(tmp_path / "out" / "tree" / "cluster.csv", index_col=0).squeeze()
    assert (list(clusters.index), set(clusters)) == (list(x.index), {1, 2, 3})
