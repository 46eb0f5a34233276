"""Porting R scripts. All but the shared scripts need only Debian's R packages."""

import json
import os
import runpy
import subprocess
import textwrap
from pathlib import Path

import numpy as np
import pytest
import yaml

from proxikit._r.counterparts import Known, close
from proxikit._r.parity.sweeps import combinations
from proxikit._r.porting import watching
from proxikit._r.porting.run import port_script
from proxikit._r.trace import Trace
from proxikit._r.verdicts import ParityVerdict
from proxikit.spec._load import load
from proxikit.spec._registry import Method
from proxikit.testing import assert_matches_r

pytestmark = pytest.mark.program("Rscript")


def port(folder, code, name="script.R"):
    (folder / name).write_text(textwrap.dedent(code).lstrip("\n"), encoding="utf-8")
    report = port_script(folder / name, folder / "port")
    assert report.comparison.passed, report.comparison
    keys = yaml.safe_load((folder / "port" / "analysis.yaml").read_bytes())
    return keys, (folder / "port" / "README.md").read_text(encoding="utf-8"), report


def arguments(keys):
    return {name: step["args"] for name, step in keys["steps"].items()}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


EVERY_WAY = """
    prepare <- function(table, how = "manh") dist(scale(log1p(table)), method = how)
    d <- prepare(subset(USArrests, UrbanPop > 45))
    set.seed(7)
    for (k in 2:3) {
      fit <- kmeans(USArrests, k, nst = 2)
    }
    noise <- rexp(3)
    rows <- sample(50, 12)
    pca <- stats::prcomp(USArrests, TRUE, scale = TRUE)
    trees <- lapply(c("single", "ward.D2"), hclust, d = dist(pca$x[rows, 1:2]))
    my.tree <- d |>
      hclust("complete")
    do.call(cutree, list(my.tree, 3)) -> groups
    plot(my.tree, hang = -1, bg = "grey")
    rebuilt <- princomp(USArrests)
    centres <- kmeans(pca$x, pca$x[1:3, ])
    dump <- list(my.tree, fit, pca, noise, rows, centres, sys.nframe(), search(), runif(1))
    if (length(commandArgs(TRUE))) saveRDS(dump, commandArgs(TRUE), compress = FALSE)
"""


@pytest.fixture(scope="module")
def every_way(tmp_path_factory):
    folder = tmp_path_factory.mktemp("every_way")
    return folder, *port(folder, EVERY_WAY)


def test_each_call_of_the_script_is_a_step_with_the_arguments_that_it_gave(every_way):
    _, keys, _, _ = every_way
    found = arguments(keys)
    scores, start = found.pop("dist")["x"], found.pop("centres")
    assert found == {
        "log1p": {"x": "$USArrests_rows"},
        "scale": {"x": "$log1p"},
        "d": {"x": "$scale", "method": "manh"},
        "fit": {"x": "$USArrests", "centers": 2, "nstart": 2},
        "fit_2": {"x": "$USArrests", "centers": 3, "nstart": 2},
        "rows": {"x": 50, "size": 12},
        "pca": {"x": "$USArrests", "retx": True, "scale.": True},
        "trees": {"d": "$dist", "method": "single"},
        "trees_2": {"d": "$dist", "method": "ward.D2"},
        "my_tree": {"d": "$d", "method": "complete"},
        "groups": {"tree": "$my_tree", "k": 3},
        "runif": {"n": 1},
    }
    assert scores == "$pca.x[$rows, 1:2]"
    assert "$pca.x" in str(start["x"])
    assert "[1:3, ]" in str(start["centers"])
    assert keys["data"]["USArrests_rows"]["where"] == {"UrbanPop": {"above": 45}}


def test_steps_have_their_lines_seeds_and_plots(every_way):
    _, keys, _, _ = every_way
    notes = [keys["steps"][name]["note"] for name in ("d", "fit_2", "trees", "my_tree")]
    assert notes == ["line 1, called from line 2", "line 5", "line 10", "line 12"]
    seeded = [name for name, step in keys["steps"].items() if "seed" in step]
    assert (keys["seed"], seeded) == (7, ["rows"])
    assert keys["steps"]["my_tree"]["plot"] == [{"hang": -1}]


def test_the_readme_says_what_stays_behind(every_way):
    _, _, readme, _ = every_way
    for words in ("`stats::rexp`", "`stats::princomp`", "`data/USArrests.csv`", "without bg"):
        assert words in readme
    assert "`fit`: centers is fixed at 2, from `k`" in readme


def test_the_script_gives_the_same_results_as_unwatched(every_way, tmp_path):
    script = every_way[0] / "script.R"
    subprocess.run(["Rscript", script, "plain.rds"], cwd=tmp_path, check=True)
    watching.watch(script, [str(tmp_path / "watched.rds")], tmp_path, None)
    assert (tmp_path / "watched.rds").read_bytes() == (tmp_path / "plain.rds").read_bytes()
    assert {path.name for path in every_way[0].iterdir()} == {"script.R", "port"}


def check_without_r(folder, monkeypatch):
    """The spec and the Python script give the recorded numbers, and a change is noticed."""
    monkeypatch.setenv("PATH", "")
    analysis = folder / "analysis.yaml"
    assert_matches_r(analysis, folder / "recording")
    variables = runpy.run_path(str(folder / "analysis.py"))
    for name, value in Trace(*combinations(load(analysis))[0][1:]).values.items():
        assert repr(variables[name]) == repr(value)
    table = next((folder / "data").glob("*.csv"))
    header, first, *rest = table.read_text().splitlines()
    *cells, last = first.split(",")
    table.write_text("\n".join([header, ",".join([*cells, f"{last}1"]), *rest]))
    with pytest.raises(ValueError, match="other data"):
        assert_matches_r(analysis, folder / "recording")
    table.write_text("\n".join([header, first, *rest]))


def test_a_port_is_checked_and_run_without_r(every_way, monkeypatch):
    folder = every_way[0] / "port"
    check_without_r(folder, monkeypatch)
    changed = (folder / "analysis.yaml").read_text().replace("k: 3", "k: 4")
    (folder / "changed.yaml").write_text(changed)
    with pytest.raises(ValueError, match="another spec"):
        assert_matches_r(folder / "changed.yaml", folder / "recording")


@pytest.mark.data
@pytest.mark.parametrize(
    "name",
    [
        pytest.param("flowers", marks=pytest.mark.r("cluster")),
        pytest.param("arrests", marks=pytest.mark.r("kmed")),
        pytest.param("judges", marks=pytest.mark.r("smacof")),
    ],
)
def test_the_shared_scripts_convert_whole(name, tmp_path, monkeypatch):
    script = Path(os.environ["PROXIKIT_DATA"]).parent / "scripts" / f"{name}.R"
    report = port_script(script, tmp_path / "port")
    assert (report.messages, set(report.comparison.counts)) == ([], {ParityVerdict.AGREES})
    assert len(report.port.data) == 1
    assert any(step.plot for step in report.port.steps.values())
    check_without_r(tmp_path / "port", monkeypatch)


def test_data_keep_their_bits_types_levels_and_awkward_names(tmp_path):
    code = r"""
        labels <- c("$x", "1:3", "=SUM(A1)", "a\"); import os; (\"", "NA", " \u00e9\n")
        mixed <- data.frame(
          third = 1:6 / 3, flag = c(TRUE, NA, FALSE, TRUE, TRUE, FALSE),
          kind = factor(c("z", "a", "z", NA, "m", "a"), c("z", "unused", "m", "a")),
          rank = ordered(c(2, 1, 3, 1, 2, 3), 3:1), row.names = labels
        )
        `lambda: {x}` <- cluster::daisy(mixed)
        class <- sample(labels)
        yes <- sample(c("no", "1e5", "`a`", "null"))
    """
    keys, _, report = port(tmp_path, code)
    assert list(keys["steps"]) == ["lambda_x", "class", "yes"]
    mixed = report.port.data["mixed"].value
    assert mixed.index.tolist() == ["$x", "1:3", "=SUM(A1)", 'a"); import os; ("', "NA", " é\n"]
    np.testing.assert_array_equal(mixed["third"], np.arange(1, 7) / 3)
    levels = [(mixed[c].cat.categories.tolist(), mixed[c].cat.ordered) for c in ("kind", "rank")]
    assert levels == [(["z", "unused", "m", "a"], False), (["3", "2", "1"], True)]
    variables = runpy.run_path(str(tmp_path / "port" / "analysis.py"))
    assert sorted(variables["yes"]) == ["1e5", "`a`", "no", "null"]


def test_a_call_that_we_refuse_is_frozen_and_the_others_go_on(tmp_path):
    code = """
        scores <- prcomp(~ Murder + Rape, USArrests, subset = Murder > 3)$x
        tree <- hclust(dist(scores))
        tree$height <- sqrt(tree$height + 1)
        groups <- cutree(tree, h = 3)
        truth <- rep(1:2, each = 5)
        found <- cutree(hclust(dist(c(1:5, 21:25))), 2)
        table(truth, found)
    """
    keys, readme, report = port(tmp_path, code)
    assert report.messages[0].startswith("Line 1: prcomp is frozen as data: ")
    assert "prcomp(), line 1, which is no step" in readme
    found = arguments(keys)
    assert found["groups"]["tree"]["merge"] == "$tree.merge"
    assert found["table"] == {"x": [1] * 5 + [2] * 5, "y": "$found"}  # Equal, but not its source.


def test_a_function_of_the_script_is_rebuilt_only_if_that_gives_its_results(tmp_path):
    code = """
        library(cluster)
        by_tree <- function(x, k) list(cluster = cutree(hclust(dist(x)), k))
        cubed <- function(x, k) by_tree(x^3, k)
        plain <- clusGap(ruspini, by_tree, 3, B = 2, verbose = FALSE)
        other <- clusGap(ruspini, cubed, 3, B = 2, verbose = FALSE)
    """
    keys, _, report = port(tmp_path, code)
    assert list(keys["steps"]) == ["plain"]
    assert keys["steps"]["plain"]["args"]["FUNcluster"]["function"] == ["x", "k"]
    assert "R code that does more" in report.messages[0]


def test_a_step_that_depends_on_the_signs_of_axes_gets_those_of_r(tmp_path):
    code = """
        map <- cmdscale(dist(swiss), k = 3)
        fit <- kmeans(map, map[1:2, ])
    """
    keys, readme, _ = port(tmp_path, code)
    reflected = keys["steps"]["fit"]["args"]["x"]
    assert (reflected["call"], reflected["args"]["x"]) == ("stats.scale", "$map")
    assert "R's arbitrary signs" in readme


def test_a_known_difference_passes_to_the_steps_that_use_it(tmp_path, redeclare, monkeypatch):
    sound = Method.__call__
    monkeypatch.setattr(
        Method, "__call__", lambda m, a: sound(m, a) * 2 if m.name == "dist" else sound(m, a)
    )
    redeclare("dist", known=[Known("R halves them", lambda a: True)])
    keys, _, report = port(tmp_path, "d <- dist(women)\ntree <- hclust(d)")
    known = [(r.step, r.field) for r in report.comparison.rows if r.verdict is ParityVerdict.KNOWN]
    assert known == [("d", "value"), ("tree", "height")]
    assert keys["steps"]["tree"]["args"] == {"d": "$d"}


def test_some_columns_or_entries_of_a_step_are_a_reference(tmp_path):
    code = """
        set.seed(1)
        whole <- na.omit(iris[-1, ])
        c <- scale(whole[2:4])
        fit <- kmeans(c, 3)
        runif(fit$size[2], 0, fit$withinss[1:3])
    """
    assert list(arguments(port(tmp_path, code)[0]).values())[1:] == [
        {"x": "$whole[, 2:4]"},
        {"x": "$c", "centers": 3},
        {"n": "$fit.size[2]", "min": 0, "max": "$fit.withinss[1:3]"},
    ]


def test_a_difference_is_written_and_fails(cli, tmp_path, redeclare):
    redeclare("dist", fields={"": close(r="{} * 2")})
    (tmp_path / "a.R").write_text("d <- dist(cars)\n")
    done = cli("from-r", "a.R", "--out", "port")
    assert (done.returncode, "differs from R in d.value" in done.stdout) == (1, True)
    assert "**value differs**" in (tmp_path / "port" / "README.md").read_text()


def test_a_long_loop_is_cut_with_a_message(tmp_path, monkeypatch):
    for module in ("watching", "readme"):
        monkeypatch.setattr(f"proxikit._r.porting.{module}.MOST_CALLS", 12)
    code = """
        set.seed(1)
        for (i in 1:3000) {
          u <- runif(1)
          m <- t(diag(2) * u)
        }
        last <- rnorm(2)
    """
    keys, readme, report = port(tmp_path, code)
    assert len(keys["steps"]) == 12 + 1
    assert "data" not in keys
    assert "calls runif 3,000 times" in report.messages[0]
    assert "limit of 12 calls" in readme


@pytest.mark.r("knitr")
@pytest.mark.parametrize("suffix", ["Rmd", "qmd"])
def test_a_document_is_knitted_with_its_own_line_numbers(tmp_path, suffix):
    (tmp_path / "points.csv").write_text("a,b\n1,2\n3,5\n4,9\n8,8\n")
    text = """
        ---
        params: {k: 2}
        ---
        ```{r, cache=TRUE}
        tree <- hclust(dist(read.csv("points.csv")))
        plot(tree)
        ```
        ```{r}
        #| eval: false
        never <- dist(cars)
        ```
        ```{r}
        groups <- cutree(tree, params$k)
        ```
    """
    keys, _, _ = port(tmp_path, text, f"report.{suffix}")
    notes = {name: step["note"] for name, step in keys["steps"].items()}
    assert notes == {"dist": "line 5", "tree": "line 5", "groups": "line 13"}
    assert {path.name for path in tmp_path.iterdir()} == {"points.csv", f"report.{suffix}", "port"}


@pytest.mark.parametrize(
    ("code", "status", "words"),
    [
        ("d <- dist(cars)\n\nfor (i in 1:2) {\n  stop('out of luck')\n}", 2, ["line 4", "of luck"]),
        ("d <- dist(cars)\nhclust(dist(absent))", 2, ["line 2", "'absent' not found"]),
        ("d <- dist(cars)\nlibrary(absent)", 2, ["line 2", 'install.packages("absent")']),
        ("d <- dist(cars)\nx <- (1 + ]", 2, ["line 2", "unexpected ']'"]),
        ("d <- dist(cars)\nquit(status = 3)", 2, ["status 3"]),
        ("plot(1)\nwhile (is.null(locator(1))) next", 2, ["line 2", "waits for input"]),
        ("repeat if (readline() == 'q') break", 2, ["line 1", "waits for input"]),
        ("x <- lm(dist ~ speed, cars)\nsqrt(2)", 1, ["no call that proxikit can port"]),
    ],
)
def test_a_script_that_cannot_be_ported_leaves_an_earlier_port_whole(
    cli, every_way, tmp_path, code, status, words
):
    (tmp_path / "bad.R").write_text(code + "\n")
    before = contents(every_way[0])
    done = cli("from-r", "bad.R", "--out", every_way[0] / "port")
    assert done.returncode == status
    assert all(word in done.stdout + done.stderr for word in words), done.stderr
    assert contents(every_way[0]) == before
    assert [path.name for path in tmp_path.iterdir()] == ["bad.R"]


def test_a_new_port_replaces_only_an_earlier_one(cli, tmp_path):
    port(tmp_path, "d <- dist(cars)")
    (tmp_path / "port" / "data" / "mine.csv").write_text("kept")
    port(tmp_path, "d <- dist(women)")
    assert {path.name for path in (tmp_path / "port" / "data").iterdir()} == {
        "mine.csv",
        "women.csv",
    }
    about = json.loads((tmp_path / "port" / "recording" / "recording.json").read_text())
    assert about["script"]["name"] == "script.R"
    done = cli("from-r", "script.R", "--out", ".")
    assert (done.returncode, "left alone" in done.stderr) == (2, True)


def test_without_r_or_time_there_is_one_message(cli, tmp_path, monkeypatch):
    (tmp_path / "a.R").write_text("Sys.sleep(60)\n")
    assert "after 0.2 seconds" in cli("from-r", "a.R", "--out", "p", "--timeout", 0.2).stderr
    assert "Cannot read the script" in cli("from-r", "b.R", "--out", "p").stderr
    assert "is executed" in " ".join(cli("from-r", "--help").stdout.split())
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", "")
    done = cli("from-r", "a.R", "--out", "p")
    assert (done.returncode, "R is not on the PATH" in done.stderr) == (2, True)
