"""The methods as scikit-learn estimators.

Clusters and indices count from 0, and `random_state` is the only source of randomness.
"""

from proxikit.estimators._cops import COPS
from proxikit.estimators._cosa import COSA
from proxikit.estimators._kmedoids import KMedoids
from proxikit.estimators._power_stress import PowerStressMDS
from proxikit.estimators._pursuit import ProjectionPursuitKMeans
from proxikit.estimators._stops import STOPS

__all__ = ["COPS", "COSA", "STOPS", "KMedoids", "PowerStressMDS", "ProjectionPursuitKMeans"]
