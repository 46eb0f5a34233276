"""Seeded comparisons with R's cluster, on small tables with ties, duplicate rows and gaps."""

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, cluster, stats

pytestmark = [
    pytest.mark.r("cluster"),
    pytest.mark.filterwarnings("ignore::proxikit.ProxikitWarning"),
]
SEEDS = range(30)


def in_r(code, **inputs):
    from proxikit._r.bridge import r_call

    return r_call(f"suppressWarnings({code})", **inputs)()


def awkward_table(rng):
    """Return rounded numbers in which rows repeat. Only the first column is sure to be complete."""
    size, width = rng.integers(8, 60), rng.integers(1, 5)
    x = rng.integers(0, rng.choice([3, 6, 1000]), (size, width)) / rng.choice([1, 10])
    x[:, 1:][rng.random((size, width - 1)) < rng.choice([0, 0.15])] = np.nan
    x[rng.integers(size, size=size // 4)] = x[rng.integers(size, size=size // 4)]
    x[:2] = [[0], [2]]
    return x


def distance_options(rng):
    return {"metric": str(rng.choice(["euclidean", "manhattan"])), "stand": rng.random() < 0.3}


def assert_close(ours, theirs):
    ours, theirs = np.asarray(ours, float), np.asarray(theirs, float)
    np.testing.assert_allclose(ours, theirs.reshape(ours.shape), rtol=1e-12, atol=1e-13)


@pytest.mark.parametrize("seed", SEEDS)
def test_daisy_of_numbers_to_the_last_bit(seed):
    rng = np.random.default_rng(seed)
    x, options = awkward_table(rng), distance_options(rng)
    theirs = in_r("c(cluster::daisy(x, metric, stand))", x=x, **options)
    np.testing.assert_array_equal(cluster.daisy(x, **options).values, theirs)


@pytest.mark.parametrize("seed", SEEDS)
def test_daisy_of_every_type(seed):
    rng = np.random.default_rng(seed)
    size, grades = rng.integers(4, 30), ["none", "low", "unused", "high", "top"]
    x = pd.DataFrame(
        {
            "number": rng.integers(5, size=size) / 10,
            "town": pd.Categorical(rng.choice(list("abc"), size)),
            "grade": pd.Categorical(rng.choice(grades[:2] + grades[3:], size), grades, True),
            "rare": rng.integers(2, size=size) * 1.0,
            "sex": pd.Categorical(rng.choice(["0", "1"], size)),
            "rank": rng.choice([1.0, 2, 50, 51], size),
            "income": rng.choice([1.0, 20, 300], size),
        }
    )
    x = x.mask(rng.random(x.shape) < rng.choice([0, 0.15, 0.45])).iloc[[*range(size), 0]]
    x = x.reset_index(drop=True).assign(truth=[True, *(rng.random(size) < 0.3)])
    weights = rng.choice([0, 0.6, 1, 2.5], 8, p=[0.1, 0.3, 0.3, 0.3])
    ranked = [6] if seed % 3 else [1, 6]
    types = {"asymm": "rare", "symm": 5, "ordratio": ranked, "logratio": 7}
    # R reads a column of 1s as 0s, and ranks several columns together.
    x.loc[1, ["rare", "truth"]] = 0.0, False
    ranks = x.assign(**x.iloc[:, np.array(ranked) - 1].rank(method="dense"))
    theirs = in_r(
        "c(cluster::daisy(x, weights = weights, type = "
        "list(asymm = 'rare', symm = 5, ordratio = ranked, logratio = 7)))",
        x=ranks, weights=weights, ranked=np.array(ranked),
    )  # fmt: skip
    assert_close(cluster.daisy(x, type=types, weights=weights, allow_missing=True).values, theirs)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_variant_of_pam(seed):
    rng = np.random.default_rng(seed)
    x, options, k = awkward_table(rng), distance_options(rng), int(rng.integers(1, 8))
    for variant in ("original", "o_1", "o_2", "f_3", "f_4", "f_5", "faster"):
        # Random starts need more swaps, and so meet more ties.
        starts = {"nstart": 2} if seed % 2 else {}
        theirs = in_r(
            f"with(cluster::pam(x, k, metric = metric, stand = stand, variant = '{variant}'"
            f"{', nstart = 2' * len(starts)}), list(id.med, clustering, objective, clusinfo, "
            "as.integer(isolation), if (k > 1) silinfo$widths else 0, runif(1)))",
            seed=seed, x=x, k=k, **options,
        )  # fmt: skip
        stats.set_seed(seed)
        fit = cluster.pam(x, k, variant=variant, **options, **starts)
        if variant == "faster" and fit.objective["swap"] < theirs[2][1] - 1e-12:
            # We differ only where R has left a swap that gains.
            again = cluster.pam(x, k, medoids=theirs[0], **options)
            assert again.objective["swap"] < theirs[2][1]
            continue
        widths, grades = fit.silinfo.widths if k > 1 else 0, fit.isolation.cat.codes + 1
        ours = fit.id_med, fit.clustering, fit.objective, fit.clusinfo, grades, widths
        for own, other in zip([*ours, stats.runif(1)], theirs, strict=True):
            assert_close(own, other)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_linkage_of_agnes(seed):
    rng = np.random.default_rng(seed)
    x, options = awkward_table(rng), distance_options(rng)
    plain = [(name, None) for name in ("average", "single", "complete", "ward", "weighted")]
    flexible = [("flexible", [0.625]), ("flexible", [0.5, 0.5, -0.25, 0.1]), ("gaverage", [-0.2])]
    for method, par in [*plain, *flexible, ("gaverage", [1, 1, -0.1])]:
        theirs = in_r(
            "cluster::agnes(x, FALSE, metric, stand, method, par)[1:4]",
            x=x, method=method, par=np.array(par or [0.0]), **options,
        )  # fmt: skip
        tree = cluster.agnes(x, method=method, par_method=par, **options)
        for field in ("order", "merge", "height", "ac"):
            assert_close(getattr(tree, field), theirs[field])


@pytest.mark.parametrize("seed", SEEDS)
def test_silhouettes_and_their_summary(seed):
    rng = np.random.default_rng(seed)
    d = cluster.daisy(awkward_table(rng), **distance_options(rng))
    groups = np.append(rng.choice([-1, 0, 3, 7], len(d) - 1), 9)
    theirs = in_r(
        "{s <- cluster::silhouette(groups, d); c(list(s[, ], attr(cluster::sortSilhouette(s), "
        "'iOrd')), lapply(unname(summary(s)[1:4]), as.vector))}",
        groups=groups, d=d,
    )  # fmt: skip
    found = cluster.silhouette(groups, d)
    ours = [found, cluster.sortSilhouette(found).iOrd, found.si_summary, found.clus_avg_widths]
    for own, other in zip([*ours, found.clus_sizes, found.avg_width], theirs, strict=True):
        assert_close(own, other)


@pytest.mark.parametrize("seed", SEEDS)
def test_clara_with_both_generators(seed):
    rng = np.random.default_rng(seed)
    # Many ties, but enough distinct rows: R fails where two medoids are equal.
    x = rng.integers(0, 5, (rng.integers(40, 120), 4)) / 10
    x[:, 1:][rng.random((len(x), 3)) < rng.choice([0, 0.05])] = np.nan
    options = distance_options(rng) | {"rngR": seed % 2 == 0, "pamLike": seed % 3 == 0}
    options |= {"k": int(rng.integers(1, 5)), "sampsize": int(rng.integers(20, len(x) + 1))}
    arguments = ", ".join(f"{name} = {name}" for name in options)
    theirs = in_r(
        f"with(cluster::clara(x, {arguments}), list(sample, i.med, objective, c(diss), "
        "runif(1), clustering, clusinfo, if (k > 1) silinfo$widths else 0))",
        seed=seed, x=x, **options,
    )  # fmt: skip
    stats.set_seed(seed)
    fit = cluster.clara(x, **options)
    widths = fit.silinfo.widths if options["k"] > 1 else 0
    ours = [fit.sample, fit.i_med, fit.objective, fit.diss.values, stats.runif(1)]
    if np.isnan(x).any() and (fit.clustering != theirs[5]).any():
        # R's last step mismeasures across gaps. No object of ours may be farther from its medoid.
        to_medoids = cluster.daisy(fit.data, options["metric"])[:, fit.i_med - 1]
        own = to_medoids[range(len(x)), fit.clustering - 1]
        assert_close(own, to_medoids.min(axis=1))
    else:
        ours += [fit.clustering, fit.clusinfo, widths]
    for own, other in zip(ours, theirs, strict=False):
        assert_close(own, other)


@pytest.mark.parametrize("seed", SEEDS)
def test_fanny_takes_the_same_sweeps(seed):
    rng = np.random.default_rng(seed)
    x, options = awkward_table(rng), distance_options(rng)
    options |= {"k": int(rng.integers(2, 4)), "r": rng.choice([2, 2, 1.5, 1.3])}
    theirs = in_r(
        "with(cluster::fanny(x, k, FALSE, r, metric, stand), "
        "list(membership, convergence, objective, coeff))",
        x=x, **options,
    )  # fmt: skip
    options["memb_exp"] = options.pop("r")
    if not np.allclose(theirs[0].sum(axis=1), 1):
        with pytest.raises(ProxikitError, match="broke down"):
            cluster.fanny(x, **options)
        return
    fit = cluster.fanny(x, **options)
    ours = fit.membership, fit.convergence, fit.objective, fit.coeff
    for own, other in zip(ours, theirs, strict=True):
        assert_close(own, other)
