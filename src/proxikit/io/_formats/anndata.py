"""AnnData's `.h5ad`: a matrix of observations by variables, with tables about both."""

from typing import Any

import numpy as np
import pandas as pd

from proxikit._base.memory import require_memory
from proxikit.io._dtypes import TEXT, as_text
from proxikit.io._formats.extras import library, opened_by_library
from proxikit.io._formats.tabbed import chosen_object
from proxikit.io._labels import counts_up
from proxikit.io._options import Reading
from proxikit.io._unpack import MOST_UNPACKED, require_unpacked_size

SIGNATURE = b"\x89HDF\r\n\x1a\n"
_WHAT = "an HDF5 file such as AnnData's .h5ad"


def read_h5ad(data: bytes, reading: Reading) -> pd.DataFrame:
    """Return `X`, or the part that `object` names: `obs`, `layers/counts`, `obsm/X_pca`..."""
    reading.facts["format"] = "AnnData"
    anndata = library("anndata", _WHAT, reading)
    with opened_by_library(data, _WHAT, reading) as path:
        _check_contents(path, len(data), reading)
        stored = anndata.read_h5ad(path)
    rows, columns = stored.obs_names, stored.var_names
    parts = {"X": (stored.X, rows, columns), "obs": (stored.obs, rows, None)}
    parts["var"] = (stored.var, columns, None)
    if stored.raw is not None:
        parts["raw"] = (stored.raw.X, rows, stored.raw.var_names)
    for group, names in (("layers", columns), ("obsm", None), ("obsp", rows)):
        members = getattr(stored, group).items()
        parts |= {f"{group}/{key}": (part, rows, names) for key, part in members if key}
    parts = {name: part for name, part in parts.items() if getattr(part[0], "ndim", 0) == 2}
    name = chosen_object(reading, parts) or "X"
    if name not in parts:
        raise reading.error(f"it has no matrix X. Choose with `object` from {', '.join(parts)}.")
    return _frame(*parts[name], reading)


def _check_contents(path: str, file_size: int, reading: Reading) -> None:
    """Measure what the file unpacks to, and see that it is AnnData's and stands alone."""
    import h5py

    with h5py.File(path, "r") as file:
        if "obs" not in file or "var" not in file:
            raise reading.error("it is an HDF5 file, but not AnnData's. Save it as .h5ad or CSV.")
        size, groups, seen = 0, [file], set()
        while groups:
            group = groups.pop()
            for key in group:
                inside = isinstance(group.get(key, getlink=True), h5py.HardLink)
                item = group[key] if inside else None
                if (
                    item is None
                    or getattr(item, "external", None)
                    or getattr(item, "is_virtual", 0)
                ):
                    raise reading.error(f"its part {key!r} lies elsewhere. Save it again, whole.")
                if isinstance(item, h5py.Dataset):
                    size += item.nbytes
                elif isinstance(item, h5py.Group) and item.id not in seen:
                    seen.add(item.id)
                    groups.append(item)
    if size > max(file_size, MOST_UNPACKED):
        require_unpacked_size(size, reading.path)
    require_memory(
        2 * size, f"Reading {reading.path}", "Save fewer rows or columns in a smaller file"
    )


def _frame(part: Any, rows: pd.Index, columns: pd.Index | None, reading: Reading) -> pd.DataFrame:
    if isinstance(part, pd.DataFrame):
        frame = part.copy()
        for name in frame.select_dtypes(["object", "string"]):
            frame[name] = as_text(frame[name])
    else:
        if hasattr(part, "toarray"):
            if reading.wants_distances:
                raise reading.error(
                    "this matrix is sparse, as a graph of neighbours is, so it lacks most "
                    "distances. Read `X` or a part of `obsm` as a table, and compute them."
                )
            require_memory(
                16 * part.shape[0] * part.shape[1],
                f"The matrix in {reading.path}",
                "Save fewer rows or columns in a smaller file",
            )
            part = part.toarray()
        values = np.asarray(part)
        frame = pd.DataFrame(values.astype(float) if values.dtype.kind == "f" else values)
        if columns is not None:
            frame.columns = _labels(columns, reading)
    return frame.set_axis(_labels(rows, reading))


def _labels(names: pd.Index, reading: Reading) -> pd.Index:
    from anndata.utils import make_index_unique

    if not len(names) or counts_up(names.tolist(), 0):  # AnnData's stand-in for no names.
        return pd.RangeIndex(len(names))
    if names.has_duplicates:
        repeated = names[names.duplicated()][0]
        reading.warn(f"Names that repeat, such as {repeated!r}, were given -1, -2 and so on.")
        names = make_index_unique(names)
    return names.astype(TEXT)
