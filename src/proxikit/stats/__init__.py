"""The parts of R's `stats` and `base` packages that clustering and scaling rest on."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.partitions.kmeans import Kmeans
from proxikit._models.tables.classical import Cmdscale
from proxikit._models.tables.components import Prcomp
from proxikit._models.trees import Hclust
from proxikit.stats._cmdscale import cmdscale
from proxikit.stats._cor import cor
from proxikit.stats._dist import as_dist, dist
from proxikit.stats._elementwise import log, log1p, log2, log10, sqrt
from proxikit.stats._hclust import as_hclust, cophenetic, cutree, hclust
from proxikit.stats._kmeans import kmeans
from proxikit.stats._prcomp import prcomp
from proxikit.stats._random import rnorm, runif, sample, set_seed
from proxikit.stats._reshaping import as_matrix, cbind, na_omit, t
from proxikit.stats._scale import scale
from proxikit.stats._table import table

__all__ = [
    "Cmdscale",
    "Hclust",
    "Kmeans",
    "Prcomp",
    "as_dist",
    "as_hclust",
    "as_matrix",
    "cbind",
    "cmdscale",
    "cophenetic",
    "cor",
    "cutree",
    "dist",
    "hclust",
    "kmeans",
    "log",
    "log1p",
    "log2",
    "log10",
    "na_omit",
    "prcomp",
    "rnorm",
    "runif",
    "sample",
    "scale",
    "set_seed",
    "sqrt",
    "t",
    "table",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
