"""The documentation that the `stop_*` functions share."""

from collections.abc import Callable
from textwrap import fill

from proxikit._base.docstrings import Documented, adds_sections, cites

_SECTIONS = """\
Parameters
----------
dis : Dist or square matrix
    The dissimilarities δ.
theta : float or sequence of float
    {theta}
{arguments}
**options
    {options}

Returns
-------
StopsFit

See Also
--------
stops : Searches over θ, with `loss="{loss}"`.

Notes
-----
{notes}

Examples
--------
>>> from proxikit import datasets, stats, stops
>>> d = stats.dist(datasets.load("iris").iloc[50::5, :4])
>>> fit = stops.{name}(d, {example}, structures="cclusteredness")
>>> bool(fit.stoploss == fit.stress_m + fit.strucindices["cclusteredness"])
True"""

_IN_FULL = """\
type, weightmat, init, ndim
    As in `stops`.
itmaxi : int
    The most iterations.
stressweight, structures, strucweight, strucpars, stoptype, registry, solver
    As in `stops`, but the default is all structures except shepardness and the scagnostics,
    with weights that sum to +1.
verbose : int
    Above 0, print the result."""

_IN_BRIEF = """\
type, weightmat, init, ndim, itmaxi, stressweight, structures, strucweight, strucpars
    As in `stop_smacofSym`.{unused}
verbose, stoptype, registry, solver
    Likewise."""


def describes_loss(
    loss: str, *, theta: str, stress_m: str, example: object, passed_to: str = "", unused: str = ""
) -> Callable[[Documented], Documented]:
    """Add all the sections to the summary of a `stop_*` function.

    `theta` and `stress_m` say what those are, and `example` is a θ to show. `passed_to` names the
    function that takes further options, and `unused` the arguments that the loss ignores.
    """

    def decorate(function: Documented) -> Documented:
        in_brief = _IN_BRIEF.format(unused=unused and f" This loss has no use for {unused}.")
        sections = _SECTIONS.format(
            name=function.__name__,
            loss=loss,
            theta=theta,
            arguments=_IN_FULL if function.__name__ == "stop_smacofSym" else in_brief,
            options=f"Passed on to `{passed_to}`."
            if passed_to
            else "There are none for this loss.",
            notes=fill(f"The loss `stress_m` is {stress_m}", 96, break_on_hyphens=False),
            example=example,
        )
        return cites("Rusch 2023")(adds_sections(sections)(function))

    return decorate
