"""Medoids, trees, fuzzy clusters, silhouettes and the gap statistic, from R's `cluster` package."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.grouping.cluster_map import ClusterMap
from proxikit._models.grouping.fuzzy import Fanny
from proxikit._models.grouping.gap import ClusGap
from proxikit._models.grouping.nesting import Agnes, Diana
from proxikit._models.grouping.partition import Partition
from proxikit._models.grouping.silhouettes import Silhouette, SilhouetteInfo, SilhouetteSummary
from proxikit._models.medoids.clara import Clara
from proxikit._models.medoids.pam import Pam
from proxikit.cluster._daisy import daisy
from proxikit.cluster._fanny import fanny
from proxikit.cluster._gap import clusGap, maxSE
from proxikit.cluster._medoids import clara, medoids, pam
from proxikit.cluster._pictures import bannerplot, clusplot, pltree
from proxikit.cluster._silhouette import silhouette, sortSilhouette
from proxikit.cluster._trees import agnes, coef_hclust, coefHier, diana

__all__ = [
    "Agnes",
    "Clara",
    "ClusGap",
    "ClusterMap",
    "Diana",
    "Fanny",
    "Pam",
    "Partition",
    "Silhouette",
    "SilhouetteInfo",
    "SilhouetteSummary",
    "agnes",
    "bannerplot",
    "clara",
    "clusGap",
    "clusplot",
    "coefHier",
    "coef_hclust",
    "daisy",
    "diana",
    "fanny",
    "maxSE",
    "medoids",
    "pam",
    "pltree",
    "silhouette",
    "sortSilhouette",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
