"""Maps that follow neighbourhoods: Isomap's geodesics, t-SNE and diffusion coordinates."""

import numpy as np

from proxikit._algorithms.graphs import connected_parts
from proxikit._base.condensed import object_count, to_condensed, to_square
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.typing import Bools, Floats

# R's vegan drops a pair this close to the radius.
_RADIUS_MARGIN = 1e-5
_EXAGGERATED_STEPS, _MOST_PLAIN_STEPS = 250, 750
_MOST_FOR_EXACT_TSNE = 300


def radius_links(distances: Floats, radius: float) -> Bools:
    """Mark the distances that are shorter than `radius`."""
    return distances < radius - _RADIUS_MARGIN


def geodesics(distances: Floats, links: Bools, remedy: str) -> Floats:
    """Return the lengths of the shortest paths along the links, which must join all objects.

    All three are condensed.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import shortest_path

    require_memory(64 * len(distances), f"Isomap on {object_count(len(distances)):,} objects")
    _require_connected(links, remedy)
    distances, links = to_square(distances), to_square(links)
    # Stored zeros are edges, so that duplicate objects stay linked. Unlike `csr_array`, this gets
    # the 32-bit indices that SciPy 1.14 needs.
    graph = csr_matrix((distances[links], np.nonzero(links)), shape=links.shape)
    return to_condensed(shortest_path(graph))


def _require_connected(links: Bools, remedy: str) -> None:
    if (part := connected_parts(links)).any():
        raise ProxikitError(
            f"The neighbour graph is disconnected: it has {part.max() + 1} parts, and no path "
            f"leads from object 1 to object {np.argmax(part > 0) + 1}. {remedy}"
        )


def tsne(distances: Floats, perplexity: float, start: Floats, steps: int) -> tuple[Floats, float]:
    """Return a t-SNE map and its Kullback-Leibler divergence. Nothing in it is random.

    After the usual 250 steps of early exaggeration come `steps` plain ones, 750 at most.
    """
    from sklearn.manifold import TSNE

    size, dimensions = start.shape
    require_memory(6 * distances.nbytes, f"t-SNE on {size:,} objects")
    start = start - start.mean(axis=0)
    model = TSNE(
        dimensions,
        perplexity=perplexity,
        metric="precomputed",
        init=1e-4 * start / start.std(),
        # scikit-learn's floor of 50 makes small maps fly apart.
        learning_rate=max(size / 48, 2),
        max_iter=_EXAGGERATED_STEPS + min(steps, _MOST_PLAIN_STEPS),
        method="exact" if size <= _MOST_FOR_EXACT_TSNE or dimensions > 3 else "barnes_hut",
        random_state=0,
    )
    # Its affinities are found in single precision, so the unit of distance would matter.
    points = model.fit_transform(distances / distances.max())
    return points.astype(float), max(float(model.kl_divergence_), 0.0)


def diffusion_coordinates(distances: Floats, bandwidth: float, time: float) -> Floats:
    """Return all N - 1 coordinates, the slowest first. Their distances are diffusion distances.

    A random walk steps with odds exp(-d² / ε), where ε is `bandwidth` times the median positive d².
    """
    require_memory(6 * distances.nbytes, f"A diffusion map of {len(distances):,} objects")
    squares = (distances / distances.max()) ** 2
    affinities = np.exp(-squares / (bandwidth * np.median(squares[squares > 0])))
    _require_connected(to_condensed(affinities) > np.finfo(float).eps, "Use a larger epsilon.")
    roots = np.sqrt(affinities.sum(axis=1) / affinities.sum())
    walk = affinities / affinities.sum() / np.outer(roots, roots)
    # Removing the stationary direction beats dropping an eigenvector that it may be mixed with.
    rates, vectors = np.linalg.eigh(walk - np.outer(roots, roots))
    order = np.argsort(-np.abs(rates))[:-1]
    vectors = vectors[:, order] / roots[:, None]
    signs = np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(order))])
    return vectors * signs * np.abs(rates[order]) ** time
