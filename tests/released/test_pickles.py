"""What any release pickled opens with `io.load_pickle`, whole."""

import dataclasses
import gzip
import inspect
import pickle
import runpy
import tarfile
import zipfile
from pathlib import Path

import joblib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import proxikit
from proxikit import Dist, ProxikitError, estimators, io, large, smacof, stats, stops

HERE = Path(__file__).parent
SNAPSHOT = runpy.run_path(str(HERE / "snapshot_pickles.py"))
FIRST, RELEASED = "6533480", "6d41fd9"

pytestmark = pytest.mark.filterwarnings(
    "ignore::proxikit.ProxikitWarning", "ignore::sklearn.exceptions.InconsistentVersionWarning"
)


def stored_files():
    with zipfile.ZipFile(HERE / "pickles.zip") as archive:
        files = {f"{FIRST}/{name}": archive.read(name) for name in archive.namelist()}
    for commit in FIRST, RELEASED:
        with tarfile.open(HERE / f"pickles-{commit}.tar.xz") as archive:
            files |= {f"{commit}/{each.name}": archive.extractfile(each).read() for each in archive}
    return files


FILES = stored_files()


def names(part="pickle"):
    return [name.removesuffix(f".{part}") for name in FILES if name.endswith(f".{part}")]


ESTIMATORS = [name for name in names("answers") if name.split("/")[1][0].isupper()]


def stored(name, part):
    data = FILES[f"{name}.{part}"]
    if pd.__version__ < "3" and b"StringDtype" in data:
        pytest.xfail("pandas 2 cannot read the texts that pandas 3 pickled")
    return data


def plain(name, part):
    return pickle.loads(stored(name, part))


@pytest.fixture
def load_bytes(tmp_path):
    def load(data):
        (tmp_path / "stored").write_bytes(data)
        return io.load_pickle(tmp_path / "stored")

    return load


@pytest.fixture
def load(load_bytes):
    return lambda name, part="pickle": load_bytes(stored(name, part))


def assert_holds(value, expected):
    if isinstance(value, Dist):
        value = value.to_frame()
    if isinstance(expected, dict):
        for key, entry in expected.items():
            container = isinstance(value, dict | list | tuple)
            assert_holds(value[key] if container else getattr(value, key), entry)
    elif isinstance(expected, pd.DataFrame | pd.Series):
        assert value.equals(expected)
    elif isinstance(expected, np.ndarray) and expected.dtype == object:
        assert pd.DataFrame(value).equals(pd.DataFrame(expected))
    else:
        np.testing.assert_array_equal(value, expected)


def parts_of(value):
    """Yield an object, and everything that it holds."""
    yield value
    if inspect.ismethod(value):
        parts = [value.__self__]
    elif isinstance(value, dict | list | tuple):
        parts = value.values() if isinstance(value, dict) else value
    else:
        is_ours = type(value).__module__.startswith(("proxikit", "types"))
        parts = getattr(value, "__dict__", {}).values() if is_ours else ()
    for part in parts:
        yield from parts_of(part)


def assert_answers(fit, name):
    rows, expected = plain(name, "answers")
    found = SNAPSHOT["answers"](fit, rows, expected)
    for method, answer in expected.items():
        np.testing.assert_allclose(found[method], answer, rtol=1e-9, atol=1e-12, err_msg=method)


@pytest.mark.parametrize("name", names())
def test_it_has_every_value_prints_and_pickles_again(name, load, load_bytes):
    value, expected = load(name), plain(name, "fields")
    if name.endswith("fitCircle"):  # R's radius was wrong, and the true one has both names now.
        expected["radius"] = expected["pratt_radius"]
    assert_holds(value, expected)
    again = pickle.dumps(value)
    assert repr(pickle.loads(again)) == repr(load_bytes(again)) == repr(value)


@pytest.mark.parametrize("name", names())
def test_every_part_has_the_fields_of_today(name, load):
    for part in parts_of(load(name)):
        assert type(part).__name__ != "SimpleNamespace"
        if dataclasses.is_dataclass(type(part)) and not isinstance(part, Dist):
            fields = {field.name for field in dataclasses.fields(part)}
            assert [field for field in fields if not hasattr(part, field)] == []
            assert [key for key in vars(part).keys() - fields if not hasattr(type(part), key)] == []


def test_every_released_result_class_is_stored(load):
    classes = {type(part) for name in names() if RELEASED in name for part in parts_of(load(name))}
    interface = (HERE / "interface.json").read_text()
    for module in runpy.run_path(str(HERE / "snapshot.py"))["modules"]():
        for name in module.__all__:
            cls = getattr(module, name)
            if dataclasses.is_dataclass(cls) and f'"{module.__name__}.{name}"' in interface:
                assert any(issubclass(each, cls) for each in classes), name


@pytest.mark.parametrize("name", [name for name in names() if "/stops.stop_" not in name])
def test_it_draws(name, load):
    value = load(name)
    if hasattr(value, "plot"):
        value.plot()
        assert any(ax.has_data() for ax in plt.gcf().axes)


@pytest.mark.parametrize("name", names("answers"))
def test_it_answers_as_it_did_also_when_pickled_again(name, load, load_bytes):
    assert_answers(fit := load(name), name)
    assert_answers(load_bytes(pickle.dumps(fit)), name)


@pytest.mark.parametrize("name", names("joblib"))
def test_a_file_of_joblib_opens(name, load):
    assert_answers(load(name, "joblib"), name)


@pytest.mark.parametrize("name", ESTIMATORS)
def test_an_estimator_clones_and_fits_again(name, load):
    estimator, rows = load(name), plain(name, "answers")[0]
    if "precomputed" in name:
        rows = stats.dist(rows)
    fresh = clone(estimator).fit(rows)
    assert {key for key in vars(fresh) if not key.startswith("_")} <= vars(estimator).keys()
    for method in "predict", "transform":
        if hasattr(fresh, method):
            found = getattr(estimator.fit(rows), method)(rows)
            np.testing.assert_array_equal(found, getattr(fresh, method)(rows))


def test_what_was_not_stored_asks_for_a_new_fit(load, load_bytes):
    rows = plain(f"{FIRST}/COSA-numbers", "answers")[0]
    for call in (
        lambda: load(f"{FIRST}/COSA-numbers").predict(rows),
        lambda: load_bytes(pickle.dumps(load(f"{FIRST}/COSA-numbers"))).predict(rows),
        lambda: load(f"{FIRST}/PowerStressMDS-numbers").transform(rows),
        lambda: load(f"{RELEASED}/PowerStressMDS-numbers").transform(rows),
        lambda: smacof.permtest(load(f"{FIRST}/smacof.smacofSym")),
        lambda: smacof.jackmds(load(f"{FIRST}/stops.stops")),
    ):
        with pytest.raises(ProxikitError, match=r"earlier version.*Fit it again"):
            call()


def test_a_new_level_of_an_ordered_column_is_still_refused(load):
    name = f"{RELEASED}/large.kmedoids-gower"
    with pytest.raises(ProxikitError, match="has 'unused', but the fitted table had only"):
        load(name).predict(plain(name, "answers")[0].assign(grade="unused"))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_the_objects_of_today_open_inside_containers(protocol, load_bytes):
    x = SNAPSHOT["tables"](30, 0)["gappy"]
    fits = [estimators.KMedoids(3, metric="gower").fit(x), large.kmedoids(x, 3)]
    given = {"fits": fits, "unfitted": estimators.PowerStressMDS(), "loss": stops.stop_lmds}
    found = load_bytes(pickle.dumps(given, protocol))
    for fit, loaded in zip(fits, found["fits"], strict=True):
        assert vars(loaded).keys() == vars(fit).keys()
        np.testing.assert_array_equal(loaded.predict(x), fit.predict(x))
    assert vars(found["unfitted"]) == vars(given["unfitted"])
    assert found["loss"] is stops.stop_lmds


@pytest.mark.parametrize("compress", [0, 3, ("gzip", 3), ("bz2", 3), ("xz", 3)])
def test_joblib_may_compress(compress, tmp_path):
    joblib.dump(d := stats.dist([[1], [2], [9]]), tmp_path / "d", compress=compress)
    assert repr(io.load_pickle(tmp_path / "d")) == repr(d)


def test_a_class_or_function_is_found_after_a_move(load_bytes):
    assert load_bytes(b"cproxikit._gone.file\nSchema\n.") is proxikit._data.schema.Schema
    assert load_bytes(b"cproxikit.smacofx._gone\ncmdscale\n.") is proxikit.smacofx.cmdscale


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "damaged, is no pickle"),
        (b"x,y\n1,2\n", "damaged, is no pickle"),
        (FILES[f"{RELEASED}/stats.hclust.pickle"][:200], "damaged, is no pickle"),
        (gzip.compress(pickle.dumps([1]))[:-9], "damaged or incomplete"),
        (b"cproxikit.stats\nFuture\n.", "proxikit has no Future.*newer version"),
        (b"cnot_installed\nThing\n.", "No module named 'not_installed'"),
    ],
    ids=["empty", "table", "cut", "cut gzip", "newer", "package"],
)
def test_a_bad_file_is_explained(data, message, load_bytes):
    with pytest.raises(ProxikitError, match=message):
        load_bytes(data)


def test_a_bad_path_is_explained(tmp_path):
    for path, message in (tmp_path / "absent", "no file"), (tmp_path, "folder"), (3, "must name"):
        with pytest.raises(ProxikitError, match=message):
            io.load_pickle(path)
