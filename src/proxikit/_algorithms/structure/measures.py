"""The indices of structure that are a few lines of linear algebra."""

import numpy as np

from proxikit._base.memory import require_memory
from proxikit._base.typing import Bools, Floats


def multiple_correlations(points: Floats) -> Floats:
    """Return each column's correlation with its best linear prediction from the others."""
    centred = points - points.mean(axis=0)
    centred /= np.abs(centred).max(axis=0)  # Or the squares could overflow.
    centred /= np.linalg.norm(centred, axis=0)
    found = []
    for column, values in enumerate(centred.T):
        others = np.delete(centred, column, axis=1)
        found.append(np.linalg.norm(others @ np.linalg.lstsq(others, values, rcond=1e-7)[0]))
    return np.minimum(found, 1)


def distance_correlations(points: Floats, exponent: float) -> Floats:
    """Return the distance correlation (Székely et al., 2007) of each pair of columns."""
    size, columns = points.shape
    require_memory(8 * columns * size * size, f"Distance correlation on {size:,} objects")
    centred = np.empty((columns, size, size))
    for values, gaps in zip(points.T, centred, strict=True):
        values = values / (np.ptp(values) or 1)
        np.abs(np.subtract.outer(values, values, out=gaps), out=gaps)
        if exponent != 1:
            gaps **= exponent
        means = gaps.mean(axis=0)
        gaps -= means
        gaps -= (means - means.mean())[:, None]
    flat = centred.reshape(columns, -1)
    products = flat @ flat.T
    lengths = np.sqrt(products.diagonal())
    lengths[lengths == 0] = 1
    squared = products / np.outer(lengths, lengths)
    return np.sqrt(np.clip(squared[np.triu_indices(columns, 1)], 0, 1))


def accounted_for(distances: Floats, fitted: Floats, *, squared: bool) -> float:
    """Return the share of the variance, or else of the absolute deviation, that is fitted."""
    power, centre = (2, distances.mean()) if squared else (1, np.median(distances))
    missed = np.sum(np.abs(distances - fitted) ** power)
    total = np.sum(np.abs(distances - centre) ** power)
    return 1.0 if missed == 0 else float(1 - missed / max(total, missed))


def neighbourhoods(observed: Floats, mapped: Floats, neighbours: int) -> tuple[Bools, Bools]:
    """Mark in each row of two square distance matrices the object itself and its neighbours."""
    near = observed <= np.partition(observed, neighbours)[:, [neighbours]]
    counts = near.sum(axis=1, keepdims=True)
    # Ties at the edge of a neighbourhood are all in or all out, by their mean rank.
    edge = np.take_along_axis(np.sort(mapped), counts - 1, axis=1)
    closer, tied = mapped < edge, mapped == edge
    edge_rank = closer.sum(axis=1, keepdims=True) + (tied.sum(axis=1, keepdims=True) + 1) / 2
    return near, closer | (tied & (edge_rank <= counts))


def share_kept(near: Bools, kept: Bools) -> float:
    """Return the share of neighbours that are kept, less chance (Chen and Buja, 2009)."""
    counts = near.sum(axis=1) - 1
    return float(np.mean((kept.sum(axis=1) - 1) / counts) - counts.sum() / near.size)
