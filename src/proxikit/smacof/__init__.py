"""Least-squares multidimensional scaling, as in R's smacof."""

from typing import TYPE_CHECKING

from proxikit._base.unbuilt import explain_missing_names
from proxikit._models.resampling.bootstrap import Bootstrap
from proxikit._models.resampling.jackknife import Jackknife
from proxikit._models.resampling.permutation import PermutationTest
from proxikit._models.resampling.starts import LocalMinima
from proxikit._models.scaling.asymmetry import DriftFit, SymmetryParts
from proxikit._models.scaling.constrained import ConstrainedFit
from proxikit._models.scaling.least_squares import SphereFit
from proxikit._models.scaling.line import LineFit
from proxikit._models.scaling.results import ScalingFit
from proxikit._models.scaling.three_way import ThreeWayFit
from proxikit._models.scaling.unfolding import UnfoldingFit
from proxikit._models.scaling.vector_model import VectorModelFit
from proxikit.smacof._benchmarks import StressByDimension, randomstress, stress_by_dimension
from proxikit.smacof._biplot import ScalingBiplot, biplotmds
from proxikit.smacof._constraint import smacofConstraint
from proxikit.smacof._convert import Gravity, dissWeights, gravity, sim2diss
from proxikit.smacof._ellipses import ConfidenceEllipses, confEllipse
from proxikit.smacof._procrustes import Procrustes, ProcrustesFit
from proxikit.smacof._resampling import bootmds, jackmds, permtest
from proxikit.smacof._smacof import icExplore, smacofSphere, smacofSym, stress0, torgerson
from proxikit.smacof._small_models import CircleFit, driftVectors, fitCircle, symdecomp, uniscale
from proxikit.smacof._three_way import idioscal, indscal, smacofIndDiff
from proxikit.smacof._unfolding import prefscal, smacofRect, unfolding, vmu

mds = smacofSym

__all__ = [
    "Bootstrap",
    "CircleFit",
    "ConfidenceEllipses",
    "ConstrainedFit",
    "DriftFit",
    "Gravity",
    "Jackknife",
    "LineFit",
    "LocalMinima",
    "PermutationTest",
    "Procrustes",
    "ProcrustesFit",
    "ScalingBiplot",
    "ScalingFit",
    "SphereFit",
    "StressByDimension",
    "SymmetryParts",
    "ThreeWayFit",
    "UnfoldingFit",
    "VectorModelFit",
    "biplotmds",
    "bootmds",
    "confEllipse",
    "dissWeights",
    "driftVectors",
    "fitCircle",
    "gravity",
    "icExplore",
    "idioscal",
    "indscal",
    "jackmds",
    "mds",
    "permtest",
    "prefscal",
    "randomstress",
    "sim2diss",
    "smacofConstraint",
    "smacofIndDiff",
    "smacofRect",
    "smacofSphere",
    "smacofSym",
    "stress0",
    "stress_by_dimension",
    "symdecomp",
    "torgerson",
    "unfolding",
    "uniscale",
    "vmu",
]

if not TYPE_CHECKING:
    __getattr__ = explain_missing_names(__name__)
