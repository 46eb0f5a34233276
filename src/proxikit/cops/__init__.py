"""Cluster optimised proximity scaling, as in R's cops package."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.search.functions import ljoptim
from proxikit._models.search.profile import Pcops
from proxikit._models.structure.copsc import CopsC
from proxikit.cops._cops import cops
from proxikit.cops._copsc import copstressMin
from proxikit.cops._pcops import pcops
from proxikit.cops._phidistance import phidistance

copsc = copStressMin = copstressMin

__all__ = [
    "CopsC",
    "Pcops",
    "copStressMin",
    "cops",
    "copsc",
    "copstressMin",
    "ljoptim",
    "pcops",
    "phidistance",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
