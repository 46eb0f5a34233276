"""Clustering objects on subsets of attributes: R's rCOSA."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.cosa.groups import Groups
from proxikit._models.cosa.model import Cosa
from proxikit.rcosa._attimp import Attimp, attimp, plotimp
from proxikit.rcosa._attvalues import Attvalues, attvalues
from proxikit.rcosa._boxes import Boxatt, Boxplot, autoscale, boxatt, boxw
from proxikit.rcosa._cosa2 import cosa2
from proxikit.rcosa._getclust import getclust
from proxikit.rcosa._hierclust import hierclust
from proxikit.rcosa._maps import Smacof, cmds, normdist, smacof

__all__ = [
    "Attimp",
    "Attvalues",
    "Boxatt",
    "Boxplot",
    "Cosa",
    "Groups",
    "Smacof",
    "attimp",
    "attvalues",
    "autoscale",
    "boxatt",
    "boxw",
    "cmds",
    "cosa2",
    "getclust",
    "hierclust",
    "normdist",
    "plotimp",
    "smacof",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
