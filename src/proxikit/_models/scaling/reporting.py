"""What the results of unfolding, three-way and constrained scaling report alike."""

from proxikit._algorithms.scaling.descent import Ending
from proxikit._algorithms.scaling.transformations import Scale
from proxikit._base.errors import ProxikitError
from proxikit._models.scaling.building import warn_of_limit

CONVERGENCE_DOC = """
    niter : int
        The number of iterations.
    converged : bool
        False if the fit was cut short.
    stop_reason : str
        "converged" or "iteration limit".
    carried_on : bool
        True if the loss rose, where R stops, and the fit went on from there.
"""


def report_ending(ending: Ending, title: str) -> None:
    """Refuse a fit that broke down, and warn of one that the limit ended."""
    if ending.reason == "loss not finite":
        raise ProxikitError(
            f"{title} broke down in iteration {ending.iterations}: its loss is not a finite "
            "number. Rescale the dissimilarities or the weights, or try another start."
        )
    if not ending.converged:
        warn_of_limit(ending.iterations, title)


def transformation_code(scale: Scale) -> str:
    """Return R's short name of a transformation, such as "ordinalp" for primary ties."""
    return {"ratio": "none", "ordinal": "ordinal" + scale.ties[0]}.get(scale.kind, scale.kind)
