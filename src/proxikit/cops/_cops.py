"""`cops`: either variant, by name."""

from collections.abc import Callable
from typing import Any

from proxikit._arguments.options import require_options
from proxikit._base.docstrings import cites
from proxikit._base.errors import ProxikitError, suggestion
from proxikit._base.inputs import DistLike
from proxikit._models.search.profile import Pcops
from proxikit._models.structure.copsc import CopsC
from proxikit.cops._copsc import copstressMin
from proxikit.cops._pcops import pcops

_CONFIGURATION = ("1", "v1", "variant1", "cops-c", "copsc", "configuration-c", "copstress-c")
_PROFILE = (
    "2", "v2", "variant2", "p-cops", "cops-p", "pcops", "profile", "p-copstress", "copstress-p",
)  # fmt: skip


@cites("Rusch 2021")
def cops(dis: DistLike, variant: str | int = "COPS-C", **options: Any) -> CopsC | Pcops:
    """Fit either variant of cluster optimised proximity scaling.

    Parameters
    ----------
    dis : Dist or square matrix
        The dissimilarities.
    variant : {"COPS-C", "P-COPS"}
        Search over the configuration (`copstressMin`) or over the powers of a loss (`pcops`).
        R's other names for them work too, such as 1 and 2.
    **options
        Passed on to that function.

    Returns
    -------
    CopsC or Pcops

    See Also
    --------
    copstressMin, pcops

    Notes
    -----
    Both variants minimise `stressweight` · stress - `cordweight` · cordillera.

    Examples
    --------
    >>> from proxikit import cops, datasets, stats
    >>> d = stats.dist(datasets.load("iris").iloc[::10, :4])
    >>> cops.cops(d, "COPS-C", stressweight=0.9, cordweight=0.1).conf.shape
    (15, 2)
    """
    method = method_of(variant)
    options = {"lambda_" if key == "lambda" else key: value for key, value in options.items()}
    require_options(method, options, method.__name__)
    return method(dis, **options)


def method_of(variant: Any) -> Callable[..., CopsC | Pcops]:
    name = str(variant).lower()
    if name not in _CONFIGURATION + _PROFILE:
        hint = suggestion(variant, ("COPS-C", "P-COPS"))
        raise ProxikitError(f"variant cannot be {variant!r}. {hint}")
    return copstressMin if name in _CONFIGURATION else pcops
