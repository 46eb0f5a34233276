"""Write an archive of a release's pickles: `python snapshot_pickles.py ITS_CHECKOUT ARCHIVE`.

Run it with that release installed, and with the oldest pandas that it supports, because pandas
reads older pickles but not newer ones. An archive is written once, and never again.

| Archive | Commit | Holds |
|---|---|---|
| `pickles.zip`, by `snapshot.py` | 6533480 | the result of every function |
| `pickles-6533480.tar.xz` | 6533480 | estimators, and their answers for new rows |
| `pickles-6d41fd9.tar.xz` | 6d41fd9 | both, with `large` and the answers of resampling |
"""

import contextlib
import io
import pickle
import runpy
import sys
import tarfile
import tempfile
import warnings
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import proxikit
from proxikit import estimators, smacof, smacofx, spec, stats

TYPES = {
    "asymm": ["rare", "answer"],
    "symm": ["even"],
    "ordratio": ["visits", "two", "job"],
    "logratio": ["income"],
}


def tables(size, seed):
    """Return tables of each kind. With the seed 1, they have new categories and wider ranges."""
    rng = np.random.default_rng(seed)
    shift = 3 * (np.arange(size) % 3)[:, None]
    numbers = pd.DataFrame(rng.normal(size=(size, 3)) * (1 + seed) + shift, columns=list("abc"))
    grades = pd.CategoricalDtype(["low", "unused", "middle", "high"], ordered=True)
    mixed = numbers.assign(
        town=rng.choice(["Alba", "Bex", "Cork", "Aa", "Dax"][: 3 + 2 * seed], size),
        side=rng.choice(["left", "right", "both"][: 2 + seed], size),
        grade=pd.Series(rng.choice(["low", "middle", "high"], size), dtype=grades),
        smokes=rng.random(size) < 0.4,
        constant=1.0 + seed,
    )
    gappy = mixed.astype({"smokes": "boolean"})
    gappy = gappy.mask((rng.random(gappy.shape) < 0.1) & (gappy.columns != "a"))
    typed = gappy.assign(
        rare=(rng.random(size) < 0.3).astype(int),
        answer=rng.choice(["yes", "no"], size),
        even=rng.integers(0, 2, size),
        visits=rng.choice([[0, 1, 5, 20, 90], [-1, 1, 3, 50, 99]][seed], size),
        two=rng.choice([[2, 7], [2, 3, 7]][seed], size),
        job=rng.choice(["nurse", "clerk", "farmer"], size),
        income=rng.lognormal(sigma=1 + seed, size=size),
    )
    return {
        "numbers": numbers,
        "array": numbers.to_numpy(),
        "holes": numbers.mask(gappy[list("abc")].isna()),
        "truths": mixed[["a", "b", "smokes"]],
        "categories": mixed[["town", "side", "grade", "smokes"]].assign(code=typed["visits"]),
        "mixed": mixed,
        "gappy": gappy,
        "typed": typed,
    }


def answers(value, rows, methods=("predict", "transform", "score")):
    """Return what a fit says of new rows, or without them what resampling says of it."""
    if rows is not None:
        return {each: getattr(value, each)(rows) for each in methods if hasattr(value, each)}
    stats.set_seed(1)
    return {
        "permtest": smacof.permtest(value, nrep=3, verbose=False).stressvec,
        "bootmds": smacof.bootmds(value, tables(10, 0)["numbers"].T, "euclidean", nrep=3).stressvec,
    }


def fitted_estimators(is_first):
    """Yield each one's name, itself, and new rows for it."""
    old, new = tables(30, 0), tables(12, 1)
    old["distances"] = stats.dist(old["numbers"].rename(index="row {}".format)).to_frame()
    new["distances"] = old["distances"].iloc[:7] + 0.5
    cases = [
        *[("KMedoids", "numbers", {"metric": each}) for each in ("manhattan", "mrw", "sev")],
        *[("KMedoids", each, {}) for each in ("numbers", "array", "truths")],
        *[("KMedoids", "numbers", {"algorithm": each}) for each in ("rankkmed", "inckmed", "skm")],
        *[("KMedoids", each, {"metric": "gower"}) for each in ("array", "mixed", "gappy")],
        *[("KMedoids", "categories", {"metric": each}) for each in ("matching", "cooccur")],
        *[
            ("KMedoids", "mixed", {"metric": each})
            for each in ("wishart", "podani", "huang", "harikumar", "ahmad")
        ],
        ("KMedoids", "distances", {"metric": "precomputed"}),
        ("COSA", "numbers", {"max_iter": 3}),
        ("COSA", "array", {"max_iter": 3, "scaling": "two-way"}),
        ("COSA", "gappy", {"max_iter": 3}),
        ("ProjectionPursuitKMeans", "numbers", {"n_init": 2, "final_step": 0.1}),
        ("PowerStressMDS", "numbers", {"max_iter": 20}),
        ("PowerStressMDS", "gappy", {"max_iter": 20, "metric": "gower", "solver": "lbfgs"}),
        ("PowerStressMDS", "distances", {"max_iter": 20, "metric": "precomputed"}),
        ("COPS", "gappy", {"max_iter": 50, "metric": "gower"}),
        ("STOPS", "numbers", {"max_iter": 2, "max_inner_iter": 10}),
    ]
    if not is_first:
        for table, metric in ("numbers", "euclidean"), ("gappy", "gower"), ("mixed", "ahmad"):
            cases.append(("KMedoids", table, {"metric": metric, "algorithm": "sampled"}))
            cases.append(("PowerStressMDS", table, {"metric": metric, "solver": "stochastic"}))
        powers = {"solver": "stochastic", "metric": "manhattan", "kappa": 2, "lam": 1.5}
        cases.append(("PowerStressMDS", "array", powers))
    for name, table, settings in cases:
        estimator = getattr(estimators, name)(**settings)
        common = {"n_clusters": 3, "random_state": 1}
        estimator.set_params(**{key: common[key] for key in common.keys() & vars(estimator)})
        words = [each for each in settings.values() if isinstance(each, str)]
        yield "-".join([name, table, *words]), estimator.fit(old[table]), new[table]
    pipeline = make_pipeline(StandardScaler(), estimators.KMedoids(3))
    yield "Pipeline", pipeline.fit(old["numbers"]), new["numbers"]


def large_fits():
    old, new = tables(60, 0), tables(12, 1)
    cases = {
        "euclidean": ("numbers", {}),
        "array": ("array", {"metric": "minkowski", "p": 3}),
        "holes": ("holes", {"metric": "manhattan"}),
        "truths": ("truths", {"metric": "euclidean"}),
        "gower": ("gappy", {}),
        "weights": ("mixed", {"weights": {"a": 3, "town": 0.5}}),
        "types": ("typed", {"type": TYPES, "weights": {"income": 2, "rare": 0.25}}),
    }
    for name, (table, settings) in cases.items():
        stats.set_seed(1)
        fit = proxikit.large.kmedoids(old[table], [2, 3], **settings)
        yield f"large.kmedoids-{name}", fit, new[table]
        fit = proxikit.large.mds(old[table], landmarks=30, epochs=2, **settings)
        yield f"large.mds-{name}", fit, new[table]


def resampled_fits():
    d = stats.dist(tables(10, 0)["numbers"])
    yield "resampled.smacofSym", smacof.smacofSym(d, type="ordinal", itmax=20), None
    yield "resampled.powerStressMin", smacofx.powerStressMin(d, kappa=2, itmax=20), None
    yield "resampled.sammonmap", smacofx.sammonmap(d, itmax=20), None
    yield "resampled.copstressMin", proxikit.cops.copstressMin(d, itmax=50), None


def results(checkout):
    contract = runpy.run_path(str(checkout / "tests/contract/conftest.py"))
    for name in contract["FUNCTIONS"]:
        if not contract["is_alias"](name):
            yield name, contract["make_call"](name)()
    yield "Dist.compared", stats.dist(tables(5, 0)["numbers"]) > 3
    ratings = np.random.default_rng(1).integers(1, 4, (6, 4))
    yield "smacof.unfolding-ordinal", smacof.unfolding(ratings, type="ordinal", itmax=20)
    yield "cluster.silhouette.summary", contract["make_call"]("cluster.silhouette")().summary()
    yield "datasets.info", proxikit.datasets.info("iris")
    with contextlib.chdir(tempfile.mkdtemp()):
        Path("tree.yaml").write_text(
            "data: {v: {values: [[1], [2], [9]]}}\nsteps:\n"
            "  d: {call: stats.dist, args: {x: $v}}\n  tree: {call: stats.hclust, args: {d: $d}}\n"
            "expect: [{value: $tree.height, equals: [1, 8]}]"
        )
        yield "spec.run", spec.run("tree.yaml")
        yield "spec.plan", spec.plan("tree.yaml")


def files(checkout):
    plain_fields = runpy.run_path(str(Path(__file__).with_name("snapshot.py")))["plain_fields"]
    is_first = not hasattr(proxikit, "large")
    fits = [*fitted_estimators(is_first)]
    if not is_first:
        fits += [*large_fits(), *resampled_fits()]
        for name, result in results(checkout):
            if type(result).__module__.startswith("proxikit"):
                yield f"{name}.pickle", pickle.dumps(result)
                yield f"{name}.fields", pickle.dumps(plain_fields(result))
    for name, fit, rows in fits:
        yield f"{name}.pickle", pickle.dumps(fit)
        yield f"{name}.fields", pickle.dumps({} if name == "Pipeline" else plain_fields(fit))
        yield f"{name}.answers", pickle.dumps((rows, answers(fit, rows)))
        if name in ("Pipeline", "KMedoids-gappy-gower"):
            joblib.dump(fit, stored := io.BytesIO(), compress=3 * (name == "Pipeline"))
            yield f"{name}.joblib", stored.getvalue()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    contents = dict(files(Path(sys.argv[1])))
    with tarfile.open(sys.argv[2], "x:xz") as archive:
        for name, data in contents.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
