"""Clusters and maps of tables too tall for a matrix of distances."""

from proxikit._models.large.estimates import SampledSilhouette, SampledStress
from proxikit._models.large.maps import SampledMap
from proxikit._models.medoids.sampled import SampledMedoids
from proxikit.large._estimates import silhouette, stress
from proxikit.large._fits import kmedoids, mds, predict

__all__ = [
    "SampledMap",
    "SampledMedoids",
    "SampledSilhouette",
    "SampledStress",
    "kmedoids",
    "mds",
    "predict",
    "silhouette",
    "stress",
]
