"""The arguments that the sparsified and the curvilinear fits share."""

from collections.abc import Mapping
from inspect import signature
from textwrap import wrap
from typing import Any, Literal, TypeAlias, cast

import numpy as np

from proxikit._base.checks import flag, integer, numbers, option
from proxikit._base.docstrings import Documented, adds_sections
from proxikit._base.errors import ProxikitError
from proxikit._base.random import global_stream
from proxikit._models.scaling.geodesic import NeighbourGraph
from proxikit._models.scaling.problem import ScalingProblem, check_problem
from proxikit._models.scaling.settings import check_power_solver, check_scale
from proxikit._models.scaling.sparsified import SparsifiedFit, SparsifiedStress, matrix_quantile

Path: TypeAlias = Literal["shortest", "extended"]
_DEFAULT_EPOCHS = 10

_EPOCHS_DOC = """\
Parameters
----------
tau : float or sequence of float, optional
    The first τ, or else all of them. By default the largest dissimilarity in the unit of the
    map, and τ then falls no further than leaves as many pairs as there are coordinates.
epochs : int
    The number of fits, whose τ fall evenly from `tau` to `tau / epochs`.
{others}

Returns
-------
SparsifiedFit

See Also
--------
{single} : One fit, at one τ.

Notes
-----
The loss is that of `{single}`. Each fit starts from the map of the one before, and the last is
returned."""


def describes_epochs(function: Documented) -> Documented:
    """Add to a so_ function the sections that all four share."""
    single = function.__name__.removeprefix("so_")
    names = [name for name in signature(function).parameters if name not in ("tau", "epochs")]
    lines = wrap(", ".join(names), 92)
    others = "\n".join(f"{line.rstrip(',')}\n    As in `{single}`." for line in lines)
    return adds_sections(_EPOCHS_DOC.format(others=others, single=single))(function)


def fit_sparsified(title: str, given: Mapping[str, Any]) -> SparsifiedFit:
    """Run one of the eight sparsified fits. `given` holds all its arguments by name."""
    problem = check_problem(given["delta"], given["weightmat"], given["ndim"], given["init"])
    powers = {name: given[name] for name in ("kappa", "lambda_", "nu") if name in given}
    epochs = None
    if "epochs" in given:
        epochs = integer(given["epochs"], "epochs", at_least=1, at_most=10**6)
    model = SparsifiedStress(
        check_power_solver(given["itmax"], given["acc"], given["verbose"], given["solver"]),
        check_scale(given["type"], given["ties"], given["spline_degree"], given["spline_intKnots"]),
        given["principal"],
        **powers,
        taus=_check_taus(given["tau"], epochs),
        epochs=epochs,
        graph=check_graph(given, problem) if "path" in given else None,
        title=title,
        reports_powers=bool(powers),
        keep_trace=flag(given.get("traceIt", False), "traceIt"),
    )
    if model.keep_trace and model.solver.lbfgs:
        raise ProxikitError('traceIt follows the majorisation. With solver="lbfgs", use verbose.')
    return cast(SparsifiedFit, model.fit(problem, global_stream()))


def check_graph(given: Mapping[str, Any], problem: ScalingProblem) -> NeighbourGraph:
    """Check `epsilon`, `k`, `path` and `fragmentedOK`."""
    epsilon, k = given["epsilon"], given["k"]
    if epsilon is not None and k is not None:
        raise ProxikitError("epsilon and k are two rules for linking neighbours. Omit one of them.")
    if epsilon is None and k is None:
        epsilon = matrix_quantile(problem.delta.values, 0.5)
    return NeighbourGraph(
        "k" if epsilon is None else "epsilon",
        k if epsilon is None else epsilon,
        fewest_links=option(given["path"], "path", ("shortest", "extended")) == "extended",
        keep_largest=flag(given["fragmentedOK"], "fragmentedOK"),
    )


def _check_taus(tau: Any, epochs: int | None) -> tuple[float, ...]:
    """Return the falling values of τ. Only the so_ functions, which have `epochs`, take several."""
    if tau is None:
        return ()
    if not (taus := numbers(tau, "tau").tolist()):
        raise ProxikitError("tau is empty. Give a positive number.")
    if len(taus) == 1:
        count = epochs or 1
        return tuple(np.linspace(taus[0], taus[0] / count, count).tolist())
    if epochs is None:
        raise ProxikitError(
            f"tau must be one number, such as tau={max(taus):g}, but has {len(taus)}. The "
            "functions whose names begin with so_ go through several."
        )
    if epochs not in (_DEFAULT_EPOCHS, len(taus)):
        raise ProxikitError(f"epochs is {epochs}, but tau lists {len(taus)} values. Omit epochs.")
    return tuple(sorted(taus, reverse=True))
