"""`proxikit new cosa` must give a spec that runs unchanged."""

import pytest

from proxikit import ProxikitError, spec
from proxikit._cli._starter import starter_spec

TABLES = {
    "three rows, one column": "x\n1\n2\n4\n",
    "only categories": "a,b\n" + "u,p\nu,q\nv,q\nw,p\nv,q\n",
    "awkward names, an empty row and useless columns": (
        'id,note,"cost: $",1:3,same,none\n'
        + "".join(f"r{i},text {i},{i * i % 7},{'ab'[i % 2]},1,\n" for i in range(8))
        + "r8,other,,,1,\nr9,more,3,,1,\nr10,last,,a,1,\n"
    ),
}


@pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning")
@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_the_starter_runs(tmp_path, text):
    (tmp_path / "table.csv").write_text(text)
    path = tmp_path / "spec.yaml"
    path.write_text(starter_spec("cosa", tmp_path / "table.csv", out=path))
    spec.run(tmp_path / "spec.yaml", out=tmp_path / "out")
    assert (tmp_path / "out" / "objects.csv").is_file()


def test_the_starter_refuses_distances(tmp_path):
    (tmp_path / "d.csv").write_text(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n")
    with pytest.raises(ProxikitError, match="matrix of distances"):
        starter_spec("cosa", tmp_path / "d.csv")
