import subprocess

import numpy as np
import pytest

from proxikit import ProxikitError, assess, cluster, datasets, stats

FLOWERS = datasets.load("iris").iloc[:, :4]
CLUSTERBOOT = """
set.seed(1)
fit <- fpc::clusterboot(dist(iris[, 1:4]), B = 25, bootmethod = "{0}", count = FALSE,
  subtuning = 75, clustermethod = fpc::disthclustCBI, k = 4, method = "average")
cat(sprintf("%.17g", t(fit${0}result)))
"""


@pytest.mark.r("fpc")
@pytest.mark.parametrize("bootmethod", ["boot", "subset"])
def test_the_jaccard_indices_are_those_of_clusterboot(bootmethod):
    command = ["Rscript", "-e", CLUSTERBOOT.format(bootmethod)]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    d = stats.dist(FLOWERS)
    groups = stats.cutree(stats.hclust(d, "average"), 4)
    fit = assess.stability(d, groups, "average", B=25, bootmethod=bootmethod)
    np.testing.assert_allclose(fit.replicates.ravel(), np.array(printed.split(), float), atol=1e-14)


def test_a_group_that_is_cut_from_a_continuum_is_doubted(blobs):
    x, groups = blobs
    clear = assess.stability(x, groups, B=10)
    assert (clear.jaccard.tolist(), clear.confidence.min(), clear.doubts) == ([1, 1, 1], 1, ())
    forced = assess.stability(x, cluster.pam(x, 7).clustering, B=20)
    assert forced.k == 7
    assert "from one subsample to the next" in forced.doubts[0]


def test_a_misplaced_object_has_no_confidence(blobs):
    x, groups = blobs
    fit = assess.stability(
        x, groups.map("abcd".__getitem__).where(x.index != "object 0", "c"), "pam", B=10
    )
    assert fit.confidence.nsmallest(2).tolist() == [0, 1]
    assert (fit.confidence.idxmin(), fit.size.to_dict()) == (
        "object 0",
        {"b": 19, "c": 16, "d": 10},
    )


def test_an_estimators_labels_are_pointed_out(blobs):
    with pytest.raises(ProxikitError, match="add 1"):
        assess.stability(blobs[0], blobs[1] - 2)


def test_the_algorithm_is_asked_for_unless_pam_made_the_groups(blobs):
    assert assess.stability(*blobs, B=5).jaccard.tolist() == [1, 1, 1]
    lines = np.column_stack([np.tile(np.arange(30), 2), np.repeat([0, 5], 30)])
    groups = stats.cutree(stats.hclust(stats.dist(lines), "single"), k=2)
    with pytest.raises(ProxikitError, match="give the algorithm"):
        assess.stability(lines, groups, B=5)
    assert "does not find these groups" in assess.stability(lines, groups, "pam", B=5).doubts[-1]
