"""The translation, checked by running it in R."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from proxikit import datasets, stats
from proxikit._r.bridge import r_call
from proxikit._r.counterparts import Known, at_most, distances
from proxikit._r.export.script import DATA_SETS
from proxikit._r.packages import stops
from proxikit._r.parity.run import compare_with_r, compare_with_recording
from proxikit._r.verdicts import ParityVerdict

pytestmark = pytest.mark.r()

IRIS = {"x": {"dataset": "iris", "exclude": ["Species"]}}
AWKWARD = [
    'a"); stop("run',
    "b`c'",
    "d\\n\\",
    "line\nbreak",
    "é 数 😀",
    "{x} {...}",
    "kmed::x",
    "if",
]


def verdicts(spec):
    return {f"{row.step}.{row.field}".strip("."): row.verdict for row in compare_with_r(spec).rows}


def rscript(script, folder, last_line=""):
    (folder / "script.R").write_text(f"{script}\n{last_line}\n", encoding="utf-8")
    environment = os.environ | {"LC_ALL": "C"}
    done = subprocess.run(["Rscript", "script.R"], cwd=folder, capture_output=True, env=environment)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def test_a_recording_holds_versions_and_hashes_and_can_be_checked(cli, write_spec, tmp_path):
    (tmp_path / "x.csv").write_text("a,b\n1.5,2\n3,5\n4,9\n")
    spec = write_spec({"tree": ("cluster.diana", {"x": "$x"})}, data={"x": {"path": "x.csv"}})
    assert cli("parity", spec, "--record", tmp_path / "r").returncode == 0
    about = json.loads((tmp_path / "r" / "recording.json").read_text())
    assert (about["format_version"], list(about["versions"])) == (1, ["R", "cluster"])
    (tmp_path / "x.csv").write_bytes(b"a;b\r\n1,5;2\r\n3;5\r\n4;9\r\n")
    assert cli("parity", spec, "--reference", tmp_path / "r").returncode == 0
    (tmp_path / "x.csv").write_text("a,b\n1.5,2\n3,5\n4,8\n")
    assert "other data" in cli("parity", spec, "--reference", tmp_path / "r").stderr


def test_a_digest_notices_one_entry_outside_its_sample(write_spec, redeclare, tmp_path):
    redeclare("runif", r="replace(runif({n}), 2, 0.3721239)")
    spec = write_spec({"u": ("stats.runif", {"n": 5000})})
    compare_with_r(spec, tmp_path / "r")
    assert (tmp_path / "r" / "outputs.json").stat().st_size < 12_000
    assert "the sum of" in compare_with_recording(spec, tmp_path / "r").rows[0].detail


@pytest.mark.parametrize(("shift", "passed"), [(0, True), (1e-4, False)])
def test_a_large_configuration_is_recorded_by_distances(
    write_spec, redeclare, tmp_path, shift, passed
):
    code = f"matrix(runif({{n}}) + {shift} * (1:{{n}} == 2), ncol = 1) * -1"
    redeclare("runif", r=code, fields={"": distances(1e-12)})
    spec = write_spec({"u": ("stats.runif", {"n": 2100})})
    assert compare_with_r(spec, tmp_path / "r").passed == passed
    assert "row_sums" in (tmp_path / "r" / "outputs.json").read_text()
    assert compare_with_recording(spec, tmp_path / "r").passed == passed


def test_ctrl_c_stops_r_and_leaves_it_usable():
    loop = "tools::pskill(Sys.getpid(), tools::SIGINT); for (i in 1:1e8) runif(1); ended <<- TRUE"
    with pytest.raises(KeyboardInterrupt):
        r_call(loop)()
    assert not r_call('exists("ended", globalenv())')()


def test_starting_r_leaves_the_library_path_alone(monkeypatch):
    monkeypatch.delenv("LD_LIBRARY_PATH", raising=False)
    code = "import os; from proxikit._r.bridge import r_call; r_call('1')()"
    command = [sys.executable, "-c", f"{code}; os.system('echo $LD_LIBRARY_PATH')"]
    assert subprocess.run(command, capture_output=True, check=True).stdout.strip() == b""


def test_a_script_gives_our_numbers_from_any_folder_and_locale(cli, write_spec, tmp_path):
    values = np.random.default_rng(0).normal(size=(8, 8))
    frame = pd.DataFrame(values, index=AWKWARD, columns=AWKWARD)
    frame.to_csv(tmp_path / "it's `x`.csv", sep=";", decimal=",", index_label="id")
    steps = {
        "function": ("stats.dist", {"x": "$c"}, {"title": "One\nstop('run')\rstop('run')"}),
        "oriented": ("stats.cmdscale", {"d": "$function"}),
        "groups": ("stats.kmeans", {"x": "$oriented", "centers": 3}),
        "labels": ("stats.sample", {"x": AWKWARD}),
    }
    data = {"c": {"path": "it's `x`.csv", "row_names": "id"}}
    spec = write_spec(steps, data=data, seed=4, title="Two\nstop('run')")
    assert set(verdicts(spec).values()) == {ParityVerdict.AGREES}
    (tmp_path / "elsewhere").mkdir()
    show = (
        'cat("\\n", sprintf("%.17g", c(groups$centers, sapply(c(names(c), rownames(c)), nchar))))'
    )
    printed = rscript(cli("export-r", spec).stdout, tmp_path / "elsewhere", show)
    stats.set_seed(4)
    centres = np.asarray(stats.kmeans(stats.cmdscale(stats.dist(frame)), 3).centers)
    expected = [*centres.ravel("F"), *map(len, AWKWARD * 2)]
    np.testing.assert_allclose(np.array(printed.splitlines()[-1].split(), float), expected)


def test_data_reach_r_to_the_last_bit():
    generator = np.random.default_rng(1)
    values = generator.normal(size=10_000) * 10.0 ** generator.integers(-30, 30, 10_000)
    values = [*values, *generator.normal(size=10_000).round(6), 0.0, np.inf, -np.inf, np.nan]
    np.testing.assert_array_equal(r_call("x", x=values)(), values)
    assert r_call("x", x=[*AWKWARD, None])().tolist() == [*AWKWARD, None]


def test_frames_keep_their_types():
    kinds = pd.Categorical(["b", None], categories=["b", "a"])
    frame = pd.DataFrame({"row.names": [1, 2], "k": kinds, "t": ["u", None], "l": [True, False]})
    found = r_call("list(sapply(x, class), levels(x$k), names(x))", x=frame)()
    expected = [["numeric", "factor", "character", "logical"], ["b", "a"], list(frame)]
    assert [part.tolist() for part in found] == expected


@pytest.mark.data
@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=pytest.mark.r(p)) for n, (p, _) in DATA_SETS.items()]
)
def test_the_data_sets_of_r_are_ours(name):
    found = r_call(f"x <- {DATA_SETS[name][1]}; list(names(x), data.matrix(x))")()
    ours = datasets.load(name)
    assert found[0].tolist() == list(ours)
    numeric = [dtype.kind in "iuf" for dtype in ours.dtypes]
    np.testing.assert_allclose(found[1][:, numeric], ours.loc[:, numeric], rtol=1e-15, atol=1e-15)


@pytest.mark.parametrize(
    "reference",
    [
        "$x[1:9, [1, 3]]", "$x[[-1, -5], ]", "$x[2]", "$x[3, ]", "$x.Petal.Length[$some]",
        "$x[, Sepal.Width]", "$d[1:4, 2]", "$d[1:3, 1:3]", "$fit.centers[2, ]", "$fit.tot_withinss",
        "$fit.centers.Sepal.Length", "$fit.centers[, [Petal.Width]]", "$fit.cluster[49:52]",
        "$fit.size[2]", "$pca.x[1:5, 2:3]", "$pca.rotation.PC2", "$tree.merge[1:4, 1]",
        ["$fit.size[1]", "1:3", 0.5], [["$fit.iter", 1], ["2:3"]],
        {"call": "stats.kmeans", "args": {"x": "$x", "centers": 2}, "field": "centers"},
    ],
    ids=str,
)  # fmt: skip
def test_a_reference_means_the_same_in_r(write_spec, reference):
    steps = {
        "some": ("stats.sample", {"x": 30, "size": 4}),
        "d": ("stats.dist", {"x": "$x[1:12, ]"}),
        "tree": ("stats.hclust", {"d": "$d"}),
        "fit": ("stats.kmeans", {"x": "$x", "centers": 3}),
        "pca": ("stats.prcomp", {"x": "$x[1:20, ]"}),
    }
    scalar = reference in ("$fit.tot_withinss", "$fit.size[2]")
    same = {"x": [reference, 1] if scalar else reference, "center": False, "scale": False}
    found = verdicts(write_spec(steps | {"same": ("stats.scale", same)}, data=IRIS))
    assert (found["same.value"], set(found.values())) == (
        ParityVerdict.AGREES,
        {ParityVerdict.AGREES},
    )


@pytest.mark.parametrize("kind", ["Rejection", "Rounding"])
@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"unmatched": "R lacks it"}, ParityVerdict.UNMATCHED),
        ({"only_ours": ["sd"]}, ParityVerdict.UNMATCHED),
        ({"r": "stop()", "known": [Known("R fails", lambda a: a.sd == 2)]}, ParityVerdict.KNOWN),
        ({"r": "runif(50)", "fields": {}, "other_draws": True}, ParityVerdict.NOTHING),
    ],
)
def test_steps_after_one_that_r_lacks_are_still_compared(
    write_spec, redeclare, change, verdict, kind
):
    redeclare("rnorm", **change)
    nested = {"call": "stats.rnorm", "args": {"n": 9, "sd": 2}}
    steps = {
        "lacking": ("stats.rnorm", {"n": 700, "sd": 2}),
        "uses": ("stats.sample", {"x": "$lacking[1:9]"}),
        "holds": ("stats.sample", {"x": nested}),
        "last": ("stats.sample", {"x": 100}),
    }
    found = verdicts(write_spec(steps, seed={"value": 5, "sample_kind": kind}))
    assert found["lacking"] == verdict
    assert {found[f"{name}.value"] for name in ("uses", "holds", "last")} == {ParityVerdict.AGREES}


@pytest.mark.parametrize("lacking", [False, True])
def test_a_function_is_translated_unless_r_lacks_a_part(
    write_spec, redeclare, monkeypatch, lacking
):
    # A stand-in for R's optimiser, so that the test needs only base R.
    search = replace(
        stops.FUNCTIONS["ljoptim"], r="list(value = ({fun})(c(1, 2)))", other_draws=True
    )
    search = replace(search, fields={"value": at_most(0)}, known=())
    monkeypatch.setitem(stops.FUNCTIONS, "ljoptim", search)
    redeclare("dist", unmatched="R lacks it" if lacking else None)
    rows = [["$p[1]", "$p[2]"], [0.5, "$shift[1]"]]
    loss = {"function": ["p"], "call": "stats.dist", "args": {"x": rows}, "field": "[1, 2]"}
    steps = {
        "shift": ("stats.runif", {"n": 2}),
        "best": ("stops.ljoptim", {"x": [1, 2], "fun": loss, "lower": 0, "upper": 3, "itmax": 9}),
        "after": ("stats.runif", {"n": 2}),
    }
    found = list(verdicts(write_spec(steps)).values())
    assert found == [
        ParityVerdict.AGREES,
        ParityVerdict.UNMATCHED if lacking else ParityVerdict.AGREES,
        ParityVerdict.AGREES,
    ]


def test_a_skipped_tree_is_handed_to_r(write_spec):
    steps = {
        "d": ("stats.dist", {"x": "$x[45:55, ]"}, {"parity": {"skip": "slow"}}),
        "tree": ("stats.hclust", {"d": "$d"}, {"parity": {"skip": "slow"}}),
        "cut": ("stats.cutree", {"tree": "$tree", "k": 3}),
        "map": ("stats.cmdscale", {"d": "$d"}),
    }
    found = verdicts(write_spec(steps, data=IRIS))
    assert list(found.values()) == [ParityVerdict.SKIPPED] * 2 + [ParityVerdict.AGREES] * 2


@pytest.mark.parametrize(
    ("method", "verdict"), [("single", ParityVerdict.KNOWN), ("ward.D", ParityVerdict.DIFFERS)]
)
def test_a_known_difference_excuses_only_its_calls_and_fields(
    write_spec, redeclare, method, verdict
):
    known = Known("R doubles them", lambda a: a.method == "single", fields=["height"])
    redeclare("hclust", r="hclust({d} * 2, {method})", known=[known])
    steps = {
        "d": ("stats.dist", {"x": "$x[1:9, ]"}),
        "tree": ("stats.hclust", {"d": "$d", "method": method}),
        "later": ("stats.dist", {"x": "$tree.height"}),
    }
    found = verdicts(write_spec(steps, data=IRIS))
    assert (found["tree.height"], found["tree.merge"]) == (verdict, ParityVerdict.AGREES)
    assert (found["later.value"] == ParityVerdict.AGREES) == (verdict == ParityVerdict.KNOWN)


def test_a_fault_that_is_worked_round_is_shown_and_still_compared(write_spec, redeclare):
    known = Known("R halves max", lambda a: a.max > 1, instead={"max": "2 * {}"})
    redeclare("runif", r="(function(n, max) runif(n, 0, max / 2))({...})", known=[known])
    found = verdicts(write_spec({"u": ("stats.runif", {"n": 3, "max": 5})}))
    assert found == {"u": ParityVerdict.KNOWN, "u.value": ParityVerdict.AGREES}


@pytest.mark.parametrize(
    ("shift", "verdict"), [(0.1, ParityVerdict.AGREES), (-0.1, ParityVerdict.DIFFERS)]
)
def test_a_loss_may_be_lower_than_that_of_r(write_spec, redeclare, shift, verdict):
    redeclare("runif", r=f"runif(1) + {shift}", fields={"": at_most(1e-3)})
    assert verdicts(write_spec({"u": ("stats.runif", {"n": 1})})) == {"u.value": verdict}


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ('stop("out of luck")', ["step 'u'", "out of luck", "skip"]),
        ("absent::runif", ['install.packages("absent")']),
    ],
)
def test_trouble_in_r_gives_one_message(cli, write_spec, redeclare, code, words):
    redeclare("runif", r=code)
    done = cli("parity", write_spec({"u": ("stats.runif", {"n": 1})}))
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert all(word in done.stderr for word in words)


@pytest.mark.parametrize(
    ("before", "remedy"),
    [
        ("sys.modules['rpy2'] = None", "pip install rpy2"),
        ("os.environ.pop('R_HOME', 0); os.environ['PATH'] = ''", "R is not on the PATH"),
        ("os.environ['R_HOME'] = os.getcwd()", "R is not in R_HOME"),
    ],
)
def test_a_missing_r_gives_one_message(write_spec, before, remedy):
    code = f"import os, sys; {before}; from proxikit._cli import main; main()"
    spec = write_spec({"u": ("stats.runif", {"n": 1})})
    done = subprocess.run(
        [sys.executable, "-c", code, "parity", spec], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert remedy in done.stderr
