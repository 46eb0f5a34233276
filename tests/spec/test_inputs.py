"""Data entries beyond a plain table, and the methods that a reference may call."""

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, smacof, spec, stats

X = pd.DataFrame(np.random.default_rng(1).normal(size=(6, 3)).round(2), list("abcdef"), list("xyz"))


def run(tmp_path, text):
    (tmp_path / "spec.yaml").write_text(text, encoding="utf-8")
    return spec.run(tmp_path / "spec.yaml", tmp_path / "out")


def test_a_reference_calls_residuals_and_summary(tmp_path):
    X.to_csv(tmp_path / "x.csv")
    run(
        tmp_path,
        """
        data: {x: {path: x.csv}}
        steps:
          d: {call: stats.dist, args: {x: $x}}
          fit: {call: smacof.mds, args: {delta: $d}}
          errors: {call: stats.as_matrix, args: {x: $fit.residuals}}
          points: {call: stats.as_matrix, args: {x: $fit.summary}}
        """,
    )
    fit = smacof.mds(stats.dist(X))
    for step, expected in (("errors", fit.residuals()), ("points", fit.summary())):
        (file,) = (tmp_path / "out" / step).glob("*.csv")
        np.testing.assert_allclose(pd.read_csv(file, index_col=0), np.asarray(expected), atol=1e-9)


def test_a_list_of_matrices_is_paired_by_label(tmp_path):
    first, second = stats.dist(X).to_frame(), stats.dist(X * [1, 2, 3]).to_frame()
    first.to_csv(tmp_path / "a.csv")
    second.iloc[::-1, ::-1].to_csv(tmp_path / "b.csv")
    run(
        tmp_path,
        """
        data: {a: {path: a.csv, kind: distances}, b: {path: b.csv, kind: distances}}
        steps: {fit: {call: smacof.indscal, args: {delta: [$a, $b]}}}
        """,
    )
    saved = pd.read_csv(tmp_path / "out/fit/gspace.csv", index_col=0)
    np.testing.assert_allclose(saved, smacof.indscal([first, second]).gspace, atol=1e-8)


def test_other_labels_beside_plink_distances_are_not_served_from_earlier_results(tmp_path):
    np.savetxt(tmp_path / "p.mdist", np.asarray(stats.dist(X[:3])), delimiter="\t")
    text = """
        data: {d: {path: p.mdist, kind: distances}}
        steps: {map: {call: stats.cmdscale, args: {d: $d, k: 1}}}
        sweep: {map.k: [1]}
        """
    for names in ("abc", "cab"):
        (tmp_path / "p.mdist.id").write_text("".join(f"f\t{name}\n" for name in names))
        run(tmp_path, text)
        (file,) = (tmp_path / "out/combinations/1/map").glob("*.csv")
        assert [label[-1] for label in pd.read_csv(file, index_col=0).index] == list(names)
    assert [file.name for file in spec.plan(tmp_path / "spec.yaml").files] == [
        "p.mdist",
        "p.mdist.id",
    ]


def test_empty_rows_are_added_only_for_labels_that_are_not_there(tmp_path):
    X.to_csv(tmp_path / "x.csv")
    table = spec.load_data(path=tmp_path / "x.csv", empty_rows=["b", "g"])
    pd.testing.assert_frame_equal(table, X.reindex(list("abcdefg")), check_index_type=False)
    with pytest.raises(ProxikitError, match="rows have labels"):
        spec.load_data(values=[[1, 2]], empty_rows=["g"])


@pytest.mark.filterwarnings("ignore:.*names the rows")
@pytest.mark.parametrize("columns", ["-1", "2:4", "['x', 'y', 'z']"])
def test_positions_count_a_column_of_identifiers(tmp_path, columns):
    X.set_axis(range(101, 107)).to_csv(tmp_path / "x.csv", index_label="id")
    found = run(
        tmp_path,
        f"""
        data: {{x: {{path: x.csv, where: {{id: {{not: 106}}}}}}}}
        steps: {{d: {{call: stats.dist, args: {{x: "$x[, {columns}]"}}}}}}
        """,
    )
    np.testing.assert_allclose(found.results["d"].values, stats.dist(X[:5]).values)
