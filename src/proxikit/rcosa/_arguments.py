"""What rCOSA's functions call the model's settings, and the arguments that they share."""

import numpy as np

from proxikit._base.errors import ArgumentNames, ProxikitError
from proxikit._base.inputs import Selection, VectorLike
from proxikit._base.labels import Labels, label_texts
from proxikit._data.alignment import aligned
from proxikit._data.vectors import as_vector

NAMES = ArgumentNames(
    flags="lX",
    missing_code="xmiss",
    target="targ",
    second_target="targ2",
    quantiles="qntls",
    neighbours="knear",
    penalty="lambda",
    combine="wtcomb",
    tol="conv",
    max_inner_iter="niter",
    max_iter="noit",
    power="pwr",
    track_limit="msd",
)

LX_AND_XMISS_DOC = """
    lX : int or vector, optional
        The columns' flags: 0 ignored, 1 to 3 numeric, 4 to 6 categorical. By default their types.
    xmiss : float, optional
        A number that stands for a missing value.
"""

GROUPNR_AND_COLV_DOC = """
    groupnr : vector, optional
        A group per object, 0 for none, to colour by.
    colv : vector, optional
        A colour for the objects in no group, then one for each group.
"""


def read_names(att_names: VectorLike | None, own: Labels, width: int) -> list[str]:
    """Read an `att_names` argument: by default the columns' labels, or their numbers."""
    if att_names is None:
        return label_texts(own, width)
    given = as_vector(aligned(att_names, "att_names", own), "att_names")
    names = label_texts(given.tolist(), width)
    if len(names) != width:
        raise ProxikitError(f"att_names has {len(names)} names, but there are {width} attributes.")
    return names


def attribute_labels(selection: Selection, own: Labels, names: list[str]) -> Labels:
    """Return what a selection calls the attributes: a mask has their own labels, not new names."""
    return own if getattr(selection, "dtype", None) == np.bool_ else tuple(names)
