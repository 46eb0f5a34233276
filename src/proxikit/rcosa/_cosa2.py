"""COSA's dissimilarities and attribute weights."""

from typing import Literal

from proxikit._algorithms.cosa.attributes import Scaling
from proxikit._base.checks import integer
from proxikit._base.docstrings import cites, fills
from proxikit._base.inputs import Numbers, TableLike
from proxikit._models.cosa.model import FORMULAS_DOC, Cosa, CosaModel
from proxikit._models.cosa.table import read_attributes
from proxikit._models.cosa.targets import Targets
from proxikit.rcosa._arguments import NAMES

_SCALINGS: tuple[Scaling, ...] = ("none", "robust", "two-way")


@fills(formulas=FORMULAS_DOC)
@cites("Friedman 2004", "Kampert 2017")
def cosa2(
    X: TableLike,
    lX: Numbers | None = None,
    targ: Targets | None = None,
    targ2: Targets | None = None,
    knear: float | None = None,
    xmiss: float | None = None,
    lambda_: float = 0.2,
    qntls: Numbers = (0.05, 0.95),
    wtcomb: Literal["each", "whole"] = "each",
    relax: float = 0.1,
    conv: float = 1e-5,
    niter: int = 1,
    noit: int = 100,
    stand: int = 1,
    pwr: float = 1,
    *,
    msd: bool = False,
) -> Cosa:
    """Compute dissimilarities that show groups which cluster on their own subsets of attributes.

    Parameters
    ----------
    X : table of shape (N, P)
        Objects by attributes. Texts, categoricals and truth values are categorical. A missing
        value is left out of its pairs, and a constant column is ignored with a warning.
    lX : int or vector, optional
        A flag for all columns, or one for each: 0 ignored; 1, 2, 3 numeric with no, one or two
        targets; 4, 5, 6 categorical likewise. By default the columns' types and `targ` decide.
    targ : {"high", "low", "high/low"}, vector or mapping, optional
        Count objects as close on an attribute only where both lie near a target: a quantile, or
        the value or category given for that column, in the data's units.
    targ2 : vector or mapping, optional
        Second target values.
    knear : int, optional
        How many neighbours set an object's weights. By default the square root of N, rounded down.
    xmiss : float, optional
        A number that stands for a missing value, above or below all real ones.
    lambda_ : float
        The larger, the more evenly the weights spread over the attributes.
    qntls : pair of float
        The quantiles that "low" and "high" stand for.
    wtcomb : {"each", "whole"}
        A pair takes the larger of its weights on each attribute, or the one whole row of weights
        that gives the larger distance.
    relax : float
        Outer iteration o has eta = `lambda_` (1 + `relax` o).
    conv : float
        The change of the weights that counts as none.
    niter, noit : int
        The most inner iterations at one eta, and the most outer iterations.
    stand : {1, 0, 2}
        1 scales numeric columns by their quartiles, 0 leaves them as they are, and 2 gives unit
        variance to the columns, then to the rows, then to the columns again.
    pwr : float
        The power of the distances on numeric attributes.
    msd : bool
        Add to `iterations` the mean squared difference between the dissimilarities and their
        limit for large eta, as the paper prints it. This can take longer than COSA itself.

    Returns
    -------
    Cosa

    See Also
    --------
    hierclust, smacof : A tree and a map of the dissimilarities.
    attimp : The attributes that a group clusters on.
    sparcl.HierarchicalSparseCluster : One set of weights for all objects.

    Notes
    -----
    $formulas

    Examples
    --------
    Ten of 40 objects agree on the first five of 50 attributes:

    >>> import numpy as np
    >>> from proxikit import rcosa
    >>> X = np.random.default_rng(1).normal(size=(40, 50))
    >>> X[:10, :5] = 2 + X[:10, :5] / 20
    >>> fit = rcosa.cosa2(X)
    >>> sorted(np.argsort(-fit.W[:10].mean(axis=0))[:5].tolist())
    [0, 1, 2, 3, 4]
    """
    model = CosaModel(
        target=targ,
        second_target=targ2,
        quantiles=qntls,
        neighbours=knear,
        penalty=lambda_,
        combine=wtcomb,
        relax=relax,
        tol=conv,
        max_inner_iter=niter,
        max_iter=noit,
        scaling=_SCALINGS[integer(stand, "stand", at_least=0, at_most=2)],
        power=pwr,
        track_limit=msd,
        names=NAMES,
    )
    return model.fit(read_attributes(X, lX, xmiss, NAMES))
