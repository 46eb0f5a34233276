import pickle

import numpy as np
import pandas as pd
import pytest

from proxikit import ProxikitError, assess, cluster, rcosa, stats
from proxikit.estimators import COSA

PEOPLE = pd.DataFrame(
    {
        "age": [20, 22, 24, 26, 50, 60, 70, 23],
        "height": [170, 171, 169, 170, 150, 190, 185, 155],
        "job": ["nurse", "nurse", "nurse", "clerk", "clerk", "clerk", None, "farmer"],
    },
    index=list("abcdefgh"),
)
GROUPS = [1, 1, 1, 1, 2, 2, 2, None]


def test_a_profile_has_the_figures_that_one_works_out_by_hand():
    fit = assess.profile(PEOPLE, GROUPS)
    first = fit.table[fit.table["group"] == 1]
    age = first[first["variable"] == "age"].iloc[0]
    assert age[["median", "iqr", "others_median", "direction"]].tolist() == [23, 3, 55, "lower"]
    assert age["effect"] == (2 - 14) / 16
    assert first.iloc[0][["variable", "direction", "effect"]].tolist() == ["height", "narrower", 1]
    nurses = first[first["category"] == "nurse"].iloc[0]
    assert nurses[["share", "others_share", "effect", "others_missing"]].tolist() == [
        0.75, 0, 0.75, 0.25,
    ]  # fmt: skip
    assert first[first["category"] == "(missing)"]["effect"].item() == -0.25
    assert fit.sizes.to_dict() == {1: 4, 2: 3}
    assert first["effect"].abs().is_monotonic_decreasing


def test_the_medoid_is_the_one_by_gowers_distance(blobs):
    x, groups = blobs
    x = x.assign(kind=list("abb" * 15))
    square = cluster.daisy(x).to_frame()
    expected = [square.loc[rows.index, rows.index].sum().idxmin() for _, rows in x.groupby(groups)]
    assert assess.profile(x, groups).medoids["object"].tolist() == expected
    given = assess.profile(x, groups, medoids=[45, 1, 21])
    assert given.medoids["u"].tolist() == x["u"].iloc[[0, 20, 44]].tolist()
    with pytest.raises(ProxikitError, match="one object of each"):
        assess.profile(x, groups, medoids=[1, 2, 21])


def test_the_attributes_of_a_hidden_group_come_first_and_the_figure_stays_small(hidden_groups):
    fit = assess.profile(*hidden_groups(1, width=2000))
    assert set(fit.top(25).query("group == 2")["variable"].astype(int)) < set(range(16, 46))
    assert len(fit.plot().get_yticklabels()) == 36


def test_no_groups_have_an_empty_profile():
    fit = assess.profile(PEOPLE, [0] * 8)
    assert fit.table.empty
    assert fit.plot().texts[0].get_text() == "There are no groups."


def test_agreement_pairs_by_label_and_leaves_out_the_unknown():
    found = pd.Series([0, 0, 1, 1, 1], list("abcde"))
    sheet = pd.Series(["x", "y", "x", "y", None, "z"], list("acbdef"))
    for fit in (assess.agreement(found, sheet), assess.agreement(sheet, found)):
        assert (fit.ari, fit.nmi, fit.n) == (1, 1, 4)
    assert assess.agreement(found, sheet).table.loc[0, "x"] == 2


def test_agreement_by_chance_is_about_zero():
    fit = assess.agreement([1, 1, 2, 2], [1, 2, 1, 2])
    assert (fit.ari, fit.nmi) == (-0.5, 0)


def test_new_rows_join_hidden_groups_or_none(hidden_groups):
    (x, groups), (new, _) = hidden_groups(1), hidden_groups(2)
    np.testing.assert_array_equal(assess.predict(new, x, groups, "cosa"), groups)


def test_without_a_background_strangers_are_too_far_from_every_group(hidden_groups):
    (x, groups), (new, _) = hidden_groups(1, width=100), hidden_groups(2, width=100)
    model = COSA(linkage="ward.D2").fit(x[:30])
    placed = model.predict(new)
    assert (placed[30:] == -1).all()
    assert (placed[:30] == groups[:30] - 1).sum() >= 28  # The radius is an estimate from 15.
    np.testing.assert_array_equal(model.predict(x[:30]), model.labels_)


@pytest.mark.parametrize("metric", ["cosa", "gower", "euclidean", "manhattan", "sparse"])
def test_new_rows_meet_the_columns_by_name(blobs, metric):
    x, groups = blobs
    new = pd.concat([x[1::2] + 0.3, x[:1].rename(index=str.upper) + 99]).assign(note="text")
    bound = {"wbound": 2.4} if metric == "sparse" else {}
    placed = assess.predict(new.iloc[:, ::-1], x, groups, metric, **bound)
    assert placed.to_dict() == groups[1::2].to_dict() | {"OBJECT 0": 0}
    with pytest.raises(ProxikitError, match="lacks the fitted columns 'u'"):
        assess.predict(new.drop(columns="u"), x, groups, metric)


@pytest.mark.parametrize(
    "settings", [{}, {"scaling": "two-way"}, {"power": 2}, {"scaling": "none"}]
)
def test_cosa_predicts_with_categories_and_missing_values(blobs, settings):
    x, groups = blobs
    x = x.assign(kind=groups.map("abcd".__getitem__))
    model = COSA(3, linkage="ward.D2", penalty=2, **settings).fit(x)
    new = x[1::2].assign(u=x["u"] + 0.2)
    new.iloc[0, 0], new.iloc[1, -1] = np.nan, None
    np.testing.assert_array_equal(model.predict(new), groups[1::2] - 1)
    assert model.predict(new[-1:].assign(kind="unheard of")).item() in (2, -1)
    assert model.predict(new[:1].assign(**dict.fromkeys(x, np.nan))).tolist() == [-1]


@pytest.mark.parametrize("form", [np.asarray, list, pd.Series])
def test_an_estimators_cluster_0_is_a_group(blobs, form):
    x, groups = blobs[0].to_numpy(), form(blobs[1].to_numpy() - 1)
    assert assess.profile(x, groups).sizes.to_dict() == {0: 20, 1: 15, 2: 10}
    assert assess.stability(x, groups, "pam", B=5).jaccard.index.tolist() == [0, 1, 2]
    assert assess.predict([x[0], x[0] + 100], x, groups).tolist() == [0, -1]


def test_the_0_of_our_own_results_is_no_group(blobs):
    x = blobs[0]
    groups = rcosa.getclust(stats.hclust(stats.dist(x)), k=3, min_size=12).grps
    for form in (groups, groups.to_numpy(), groups[::-1], pickle.loads(pickle.dumps(groups))):
        assert sorted(assess.profile(x, form).sizes) == [15, 20]
    placed = assess.predict(x, x, groups)
    assert sorted(assess.profile(x, placed).sizes) == [15, 20]


def test_new_rows_are_placed_whatever_the_unit_of_a_column(blobs):
    x, groups = blobs[0].assign(noise=np.random.default_rng(1).normal(size=45) * 1000), blobs[1]
    assert assess.predict(x[::5], x.drop(x.index[::5]), groups).tolist() == groups[::5].tolist()


@pytest.mark.parametrize("respelt", [str.upper, " {} ".format, lambda name: name.replace(" ", "")])
def test_labels_meet_apart_from_case_and_spaces(blobs, respelt):
    groups = blobs[1]
    known = groups.sample(frac=1, random_state=0)
    assert assess.agreement(groups, known.rename(respelt)).ari == 1
    assert assess.agreement(groups, known.rename({"object 7": respelt("object 7")})).ari == 1


def test_labels_that_differ_only_in_case_stay_apart():
    first = pd.Series([1, 1, 2, 2], ["a", "B", "A", "b"])
    assert assess.agreement(first, first.sort_index()).ari == 1
    with pytest.raises(ProxikitError, match="it lacks 'a', 'A'"):
        assess.agreement(first, first.rename({"a": "a ", "A": "A "}))


def test_a_misspelt_label_is_refused(blobs):
    with pytest.raises(ProxikitError, match="lacks 'object 7', and only it has 'objetc 7'"):
        assess.agreement(blobs[1], blobs[1].rename({"object 7": "objetc 7"}))
