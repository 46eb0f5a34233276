"""R's kmed: distances for mixed data, k-medoids, and their validation and pictures."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.medoids.kmed import Kmedoids
from proxikit.kmed._barplot import ClusterMeans, barplotnum
from proxikit.kmed._biplot import Biplot, pcabiplot
from proxikit.kmed._bootstrap import clustboot, clustheatmap, consensusmatrix
from proxikit.kmed._choose_k import ChoiceOfK, choose_k
from proxikit.kmed._distances import cooccur, distmix, distNumeric, matching
from proxikit.kmed._medoids import fastkmed, inckmed, rankkmed, skm
from proxikit.kmed._validation import Validation, csv, msv, sil

__all__ = [
    "Biplot",
    "ChoiceOfK",
    "ClusterMeans",
    "Kmedoids",
    "Validation",
    "barplotnum",
    "choose_k",
    "clustboot",
    "clustheatmap",
    "consensusmatrix",
    "cooccur",
    "csv",
    "distNumeric",
    "distmix",
    "fastkmed",
    "inckmed",
    "matching",
    "msv",
    "pcabiplot",
    "rankkmed",
    "sil",
    "skm",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
