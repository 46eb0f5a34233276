"""The names that R's packages export and proxikit lacks, each with what to use instead."""

import sys
from collections.abc import Callable
from typing import NoReturn

from proxikit._base.errors import suggestion

# By module, in Python's spelling.
UNBUILT: dict[str, dict[str, str]] = {
    "cluster": {
        "ellipsoidhull": "It finds the smallest ellipsoid round some points. `cluster.clusplot` "
        "draws it for each cluster.",
        "ellipsoidPoints": "It traces an ellipse. Use `matplotlib.patches.Ellipse`.",
        "lower_to_upper_tri_inds": "It reorders pairs for R's compiled code. Use "
        "`np.tril_indices`.",
        "meanabsdev": "It is `np.nanmean(np.abs(y - np.nanmean(y)))`. `stand=True` applies it.",
        "mona": "It splits binary data on one variable at a time. Use `cluster.diana` on "
        "`cluster.daisy`'s dissimilarities.",
        "predict_ellipsoid": "It traces an ellipse. Use `matplotlib.patches.Ellipse`.",
        "sizeDiss": "Use `len(d)` of a `Dist`.",
        "upper_to_lower_tri_inds": "It reorders pairs for R's compiled code. Use "
        "`np.triu_indices`.",
        "volume": "It measures an ellipsoid. `cluster.clusplot` reports each ellipse's density as "
        "`Shading`.",
    },
    "rcosa": {
        "bmat": "It is an internal step of `rcosa.smacof`, the matrix of the Guttman transform. "
        "Use `rcosa.smacof`.",
        "bplot": "It is the internal bar plot of `attimp` and `plotimp`. Use `rcosa.plotimp`.",
        "cosaversion": "It is a helper that prints the R package's date. Use "
        "`proxikit.__version__`.",
        "dimdata": "It is an internal helper that counts the objects of a `dist`. Use `len(d)`.",
        "fit": "It is the internal stress of `rcosa.smacof`. Use that result's `stress`.",
        "lowmat": "It is an internal helper that makes a `dist` square. Use `stats.as_matrix`.",
        "rotat": "It is the internal rotation of a map to its principal axes, which `rcosa.smacof` "
        "applies. For other points use `stats.prcomp(x, center=False).x`.",
    },
    "smacof": {
        "svm_mdsplot": "It draws the regions of a support vector machine. Fit scikit-learn's `SVC` "
        "to `fit.conf`, and draw it with `DecisionBoundaryDisplay`.",
        "transform": "It is the internal optimal-scaling step of R's iterations. "
        "`smacof.stress0(delta, init, type).dhat` gives the disparities for a configuration.",
        "transPrep": "It is the internal preparation of ties and splines for `transform`. Use the "
        "`type`, `ties` and `spline_*` arguments of the fits.",
    },
    "sparcl": {
        "ColorDendrogram": "Use `fit.hc.plot(groups=y)`.",
        "HierarchicalSparseCluster_wrapper": "It reads and writes GenePattern's files. Read the "
        "table with `io.read_table`, and call `HierarchicalSparseCluster`.",
    },
    "stats": {
        "as_dendrogram": "Trees plot and cut as they are: use `tree.plot()` and `stats.cutree`.",
        "heatmap": "Use `chemometrics.clustermap`.",
        "princomp": "Use `stats.prcomp`, whose variances have the divisor N - 1.",
        "rect_hclust": "Use `tree.plot(k=...)`, which frames the clusters.",
    },
}


def why_unbuilt(module: str, name: str) -> str | None:
    """Say that R has this function and what stands in for it, or return None if R has none."""
    advice = UNBUILT.get(module, {}).get(name)
    return advice and f"R has {module}.{name}, but proxikit does not. {advice}"


def explain_missing_names(module_name: str) -> Callable[[str], NoReturn]:
    """Return the `__getattr__` of an R-named module."""

    def missing(name: str) -> NoReturn:
        if reason := why_unbuilt(module_name.removeprefix("proxikit."), name):
            raise AttributeError(reason, name=None)  # With a name, Python would add a guess.
        hint = "" if name[0] == "_" else f" {suggestion(name, sys.modules[module_name].__all__)}"
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}.{hint}", name=None)

    return missing
