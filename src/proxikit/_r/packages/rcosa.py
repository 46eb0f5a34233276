"""The rCOSA package."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from proxikit._algorithms.standardise import varies
from proxikit._base.checks import positions
from proxikit._base.errors import ArgumentNames, held_warnings
from proxikit._base.labels import labels_of
from proxikit._base.typing import Floats, Ints
from proxikit._data.containers import as_frame
from proxikit._models.cosa.table import FlaggedTable, read_attributes
from proxikit._models.cosa.targets import read_targets
from proxikit._r.counterparts import (
    DIST,
    MATRIX,
    Arguments,
    Counterpart,
    Known,
    close,
    distances,
    exact,
)
from proxikit._r.literals import literal

# What follows from cosa2's distances carries their rounding.
_COSA = 1e-9
_LOOKS = (
    "main", "sub", "xlab", "ylab", "ylim", "col", "colv", "colors", "pch", "groupnr", "leaflab",
    "cex_main", "outline", "rec_col", "old_col", "donames", "trans", "horiz", "ord_names",
    "names_size", "ntick", "rlines", "lwd", "group_name",
)  # fmt: skip

_NUMBERS = """numbers_of <- function(X, missing, code) {
  X <- sapply(as.data.frame(X), function(x) as.numeric(if (is.character(x)) factor(x) else x))
  replace(X, missing, code)
}"""
# The sum is taken in the order and precision of rCOSA's, so that categories match their targets.
_CENTRED = 'centred <- function(targets, X) targets - apply(X, 2, Reduce, f = "+") / nrow(X)'
_CLICKED = """clicked <- function(hc, at, ngr) {
  at <- matrix(unlist(at), ncol = 2, byrow = is.list(at) && !is.data.frame(at))
  clicks <- 0
  locator <- function(n) list(x = at[clicks <<- clicks + 1, 1], y = at[clicks, 2])
  pick <- rCOSA::getclust
  environment(pick) <- list2env(list(locator = locator), parent = environment(pick))
  plot(hc)
  pick(hc, min(nrow(at), ngr))
}"""
_CUT = """cut_groups <- function(hc, k, h, least) {
  index <- split(seq_along(hc$order), stats::cutree(hc, k, h))
  index <- index[lengths(index) >= max(1, least)]
  grps <- replace(0 * hc$order, unlist(index), rep(seq_along(index), lengths(index)))
  list(grps = grps, index = stats::setNames(index, sprintf("grp%d", seq_along(index))))
}"""
_BOXES = """boxatt_numbers <- function(data, imps, grps, SCALE = TRUE) {
  rCOSA::boxatt(data, imps, grps, SCALE = SCALE)
  values <- as.matrix(if (SCALE) rCOSA::autoscale(data) else data)
  graphics::boxplot(values[grps[[1]], imps], plot = FALSE)
}"""
_BOX_FIELDS = {"stats": close(_COSA), "n": exact()}


@lru_cache(maxsize=1)
def _table(a: Arguments) -> FlaggedTable:
    with held_warnings():
        return read_attributes(a.X, a.lX, a.xmiss, ArgumentNames())


def _targets(a: Arguments) -> Floats:
    if "qntls" not in a.defaults:  # Only cosa2 aims at anything.
        return np.full((2, len(_table(a).categorical)), np.nan)
    with held_warnings():  # The call itself has issued them.
        return read_targets(_table(a), a.targ, a.targ2, a.qntls, ArgumentNames())


def _flags(a: Arguments) -> Ints:
    """Return the `lX` that describes what we did."""
    table = _table(a)
    if (flags := table.flags) is None:
        first, second = _targets(a)
        dual = a.targ == "high/low" if isinstance(a.targ, str) else first != second
        flags = 1 + 3 * table.categorical + np.where(np.isnan(first), 0, 1 + dual)
    return flags * varies(table.values)


def _kinds(a: Arguments) -> set[str]:
    return {"factor" if t == "category" else t.kind for t in as_frame(a.X, "X").dtypes}


def _has_text(a: Arguments) -> bool:
    return "O" in _kinds(a)


def _has_order(a: Arguments) -> bool:
    return a.lX is None and any(getattr(t, "ordered", False) for t in as_frame(a.X, "X").dtypes)


def _gaps(a: Arguments) -> Any:
    return np.isnan(_table(a).values) & (_flags(a) > 0)


def _has_constant(a: Arguments) -> Any:
    given = _table(a).flags
    return ((_flags(a) == 0) & (True if given is None else given > 0)).any()


def _aims_low(a: Arguments) -> Any:
    return isinstance(a.targ, str) and a.targ == "low" and (_flags(a) == 2).any()


def _aims_at_values(a: Arguments) -> Any:
    return not isinstance(a.targ, str | None) and not np.isnan(_targets(a)).all()


def _lacks_values(a: Arguments) -> Any:
    present = (~np.isnan(_table(a).values))[:, _flags(a) > 0].astype(float)
    return (present.sum(axis=0) < 4).any() or not (present @ present.T).all()


def _plain_arguments(a: Arguments) -> dict[str, str]:
    """Give R the table as numbers, with flags and with a code for missing values."""
    values = _table(a).values
    limit = 4 * float(np.nanmax(np.abs(values)))
    # R subtracts the column's mean from the code too, and it must still exceed the limit then.
    code, gaps = (
        literal(limit * len(values)),
        np.flatnonzero(np.isnan(values).T & (_flags(a) > 0)[:, None]),
    )
    table = f"numbers_of({{X}}, {literal(gaps + 1)}, {code})"
    return {"X": table, "lX": literal(_flags(a)), "xmiss": literal(limit)}


def _cosa2_arguments(a: Arguments) -> dict[str, str]:
    plain = _plain_arguments(a)
    if _aims_at_values(a) or (_aims_low(a) and (_flags(a) == 3).any()):
        for name, row in zip(("targ", "targ2"), _targets(a), strict=True):
            plain[name] = f"centred({literal(np.where(np.isfinite(row), row, 0))}, {plain['X']})"
    elif _aims_low(a):
        plain["qntls"] = literal([float(a.qntls[0])] * 2)
    return plain


def _numbered(name: str, table: str, axis: int) -> Any:
    """Convert a selection by names or truth values to the numbers that R needs."""

    def template(a: Arguments) -> str:
        chosen, frame = getattr(a, name), as_frame(getattr(a, table), table)
        if np.asarray(chosen).dtype.kind in "iuf":
            return "{}"
        labels = getattr(a, "att_names", None) if axis else None
        labels = labels_of(frame.axes[axis]) if labels is None else list(labels)
        return literal(positions(chosen, name, frame.shape[axis], labels) + 1)

    return template


def _getclust_call(a: Arguments) -> str:
    return (
        "cut_groups({hc}, {k}, {h}, {min_size})" if a.at is None else "clicked({hc}, {at}, {ngr})"
    )


def _getclust_unmatched(a: Arguments) -> str | None:
    is_cut = (a.k is not None or a.h is not None) and a.ngr is None
    return None if is_cut or a.at is not None else "R has no such rule for choosing groups"


def _iterates(a: Arguments) -> bool:
    return bool(a.niter and a.noit)


def _is_own_table(a: Arguments) -> bool:
    return isinstance(a.X, pd.DataFrame | Mapping)


_COSA2_FAULTS = [
    *(
        Known(reason, when, instead=_cosa2_arguments)
        for reason, when in (
            ("R refuses a matrix without lX", lambda a: a.lX is None and not _is_own_table(a)),
            ("R turns a text column into missing values", _has_text),
            ("R refuses an ordered factor without lX", _has_order),
            ("R centres missing values into their columns", lambda a: _gaps(a).any()),
            ("R gives a constant column the top weight", _has_constant),
            ('R aims targ="low" at the high quantile', _aims_low),
            ("R compares target values with the centred data", _aims_at_values),
        )
    ),
    Known("R standardises the rows when stand is 0", lambda a: a.stand == 0),
    Known(
        "with stand=2, R standardises categories, gaps and ignored columns too, but not targets",
        lambda a: (
            a.stand == 2
            and (_gaps(a).any() or _aims_at_values(a) or not np.isin(_flags(a), (1, 2, 3)).all())
        ),
    ),
    Known("R fails on a column of under 4 values, or a pair with none in common", _lacks_values),
    Known("R reports no iterations", _iterates, fields=["tunpar/totit"]),
    Known(
        "R drops terms of crit for pairs that match the first of two target categories",
        lambda a: _aims_at_values(a) and (_flags(a) == 6).any(),
        fields=["tunpar/crit"],
    ),
    Known(
        "without iterations, R leaves weight on missing values and ignored columns",
        lambda a: not _iterates(a) and (np.isnan(_table(a).values).any() or not _flags(a).all()),
        fields=["W"],
    ),
]
_TABLE_FAULTS = [
    Known(reason, when, instead=_plain_arguments)
    for reason, when in (
        ("R turns a text column into missing values", _has_text),
        ("R refuses an ordered factor without lX", _has_order),
        (
            "R refuses a column of integers without lX",
            lambda a: a.lX is None and _is_own_table(a) and _kinds(a) & {"i", "u"},
        ),
        (
            "R takes every value above xmiss for missing",
            lambda a: a.xmiss is not None and np.nanmax(_table(a).values) > a.xmiss,
        ),
        (
            "R's importance of a constant categorical column is NaN",
            lambda a: (_table(a).categorical & ~varies(_table(a).values)).any(),
        ),
    )
]

FUNCTIONS = {
    "cosa2": Counterpart(
        "rCOSA::cosa2",
        lambda a: {
            "D": close(_COSA),
            # R's weights start from 1/P in single precision.
            "W": close(_COSA if _iterates(a) else 1e-7),
            **dict.fromkeys(["tunpar/crit", "tunpar/critrb"], close(_COSA, floor=1)),
            "tunpar/homotopy": close(1e-14),
            **dict.fromkeys(["tunpar/Knn", "tunpar/totit"], exact()),
        },
        drop=["msd"],
        known=_COSA2_FAULTS,
        helpers={"numbers_of": _NUMBERS, "centred": _CENTRED},
    ),
    "hierclust": Counterpart(
        "rCOSA::hierclust",
        {"merge": exact(), "height": close(_COSA), "order": exact()},
        convert={"D": DIST},
        drop=_LOOKS,
    ),
    "getclust": Counterpart(
        _getclust_call,
        lambda a: {"grps": exact(), **{f"index/{name}": exact() for name in a.result.index}},
        unmatched=_getclust_unmatched,
        via=lambda a: (
            "with R's cutree, as its getclust takes only clicks" if a.at is None else None
        ),
        drop=_LOOKS,
        helpers={"clicked": _CLICKED, "cut_groups": _CUT},
    ),
    "normdist": Counterpart(
        "rCOSA::normdist",
        {"": close(_COSA)},
        convert={"D": lambda a: DIST if np.ndim(a.D) == 2 else "{}"},
    ),
    "smacof": Counterpart(
        "rCOSA::smacof",
        {"X": distances(_COSA), "D": close(_COSA)},
        convert={"D": DIST, "inicon": MATRIX},
        drop=_LOOKS,
        known=[
            Known(
                "R cannot draw one dimension",
                lambda a: a.PLOT and a.result.X.shape[1] == 1,
                instead={"PLOT": "FALSE"},
            )
        ],
    ),
    "cmds": Counterpart(
        "rCOSA::cmds",
        {"points": distances(_COSA), "eig": close(_COSA), "GOF": close(_COSA)},
        convert={"D": DIST},
        drop=_LOOKS,
    ),
    "attimp": Counterpart(
        "rCOSA::attimp",
        {"imp": close(1e-12), "att": exact()},
        convert={"group": _numbered("group", "X", 0)},
        drop=[*_LOOKS, "plot", "att_names", "targ"],
        known=_TABLE_FAULTS,
    ),
    "plotimp": Counterpart(
        "rCOSA::plotimp",
        {"": close(1e-12)},
        defaults=lambda a: (
            {"att_names": literal(np.array(a.attimp.names)[np.argsort(a.attimp.att)])}
            if np.asarray(a.atts).dtype.kind == "U"
            else {}
        ),
        drop=_LOOKS,
    ),
    "attvalues": Counterpart(
        "rCOSA::attvalues",
        {},
        convert={"group": _numbered("group", "X", 0), "atts": _numbered("atts", "X", 1)},
        defaults=lambda a: {} if _is_own_table(a) else {"lX": "1"},
        drop=[*_LOOKS, "targ"],
        known=_TABLE_FAULTS,
    ),
    "boxw": Counterpart(
        "rCOSA::boxw",
        _BOX_FIELDS,
        convert={"grpnr": _numbered("grpnr", "W", 0), "attr": _numbered("attr", "W", 1)},
        drop=_LOOKS,
    ),
    "boxatt": Counterpart(
        "boxatt_numbers",
        _BOX_FIELDS,
        convert={"imps": _numbered("imps", "data", 1)},
        drop=_LOOKS,
        via="with R's boxplot, as its boxatt returns nothing",
        helpers={"boxatt_numbers": _BOXES},
    ),
    "autoscale": Counterpart("rCOSA::autoscale", {"": close(1e-12)}, convert={"x": MATRIX}),
}
