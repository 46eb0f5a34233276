"""Scaling with powers, Sammon's weights and energies, as in R's smacofx."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.scaling.curvilinear import CurvilinearFit
from proxikit._models.scaling.energy import EnergyFit
from proxikit._models.scaling.least_squares import StrainFit
from proxikit._models.scaling.other_powers import DirectSearchFit
from proxikit._models.scaling.sparsified import SparsifiedFit
from proxikit.smacofx._adjust import AdjustedConfigurations, conf_adjust
from proxikit.smacofx._bcsdistance import bcsdistance
from proxikit.smacofx._curvilinear import clca, clda
from proxikit.smacofx._energy import bcmds, lmds
from proxikit.smacofx._other_powers import multiscale, opmds, powerStressFast
from proxikit.smacofx._power import alscal, apStressMin, powerStressMin, rpowerStressMin, rStressMin
from proxikit.smacofx._sammon import elscal, sammon, sammonmap
from proxikit.smacofx._smdda import smdda, so_smdda, so_spmdda, spmdda
from proxikit.smacofx._smds import smds, so_smds, so_spmds, spmds
from proxikit.smacofx._spp import StressPerPoint, spp
from proxikit.smacofx._starts import Multistart, icExploreGen, multistart
from proxikit.smacofx._strain import cmdscale

# R's other names for the same functions.
powerstressMin = postmds = pstressMin = pStressMin = pstressmds = powerStressMin
rstressMin = rstressmds = rstress = rStressMin
rpowerstressMin = rpostmds = rpstressMin = rpStressMin = rpstressmds = rpowerStressMin
apowerstressMin = apostmds = apstressMin = apstressmds = apStressMin
eCLCA, eCLPCA, eCLDA, eCLPDA = smds, spmds, smdda, spmdda
so_eCLCA, so_eCLPCA, so_eCLDA, so_eCLPDA = so_smds, so_spmds, so_smdda, so_spmdda

__all__ = [
    "AdjustedConfigurations",
    "CurvilinearFit",
    "DirectSearchFit",
    "EnergyFit",
    "Multistart",
    "SparsifiedFit",
    "StrainFit",
    "StressPerPoint",
    "alscal",
    "apStressMin",
    "apostmds",
    "apowerstressMin",
    "apstressMin",
    "apstressmds",
    "bcmds",
    "bcsdistance",
    "clca",
    "clda",
    "cmdscale",
    "conf_adjust",
    "eCLCA",
    "eCLDA",
    "eCLPCA",
    "eCLPDA",
    "elscal",
    "icExploreGen",
    "lmds",
    "multiscale",
    "multistart",
    "opmds",
    "pStressMin",
    "postmds",
    "powerStressFast",
    "powerStressMin",
    "powerstressMin",
    "pstressMin",
    "pstressmds",
    "rStressMin",
    "rpStressMin",
    "rpostmds",
    "rpowerStressMin",
    "rpowerstressMin",
    "rpstressMin",
    "rpstressmds",
    "rstress",
    "rstressMin",
    "rstressmds",
    "sammon",
    "sammonmap",
    "smdda",
    "smds",
    "so_eCLCA",
    "so_eCLDA",
    "so_eCLPCA",
    "so_eCLPDA",
    "so_smdda",
    "so_smds",
    "so_spmdda",
    "so_spmds",
    "spmdda",
    "spmds",
    "spp",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
