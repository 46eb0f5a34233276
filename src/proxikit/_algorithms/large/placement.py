"""Choose landmarks for a map, and place any object by its distances to them.

An object's point x minimises Σⱼ wⱼ (tⱼ - |x - yⱼ|^κ)², for its targets t and the landmarks'
points y. No object's point depends on another's, so any number of threads gives the same map.
"""

from typing import NamedTuple

import numpy as np

from proxikit._algorithms.large.distances import Rows
from proxikit._algorithms.medoids.sampled import sample_of
from proxikit._base.compile import kernel
from proxikit._base.threads import for_rows
from proxikit._base.typing import Floats, Ints

_REFERENCES = 16
# The landmarks on which an object's starts are compared, before the best meets them all.
_FEW = 128
_MOST_STEPS, _LEAST_GAIN = 50, 1e-3


class Landmarks(NamedTuple):
    #: Shape (ndim, L), in random order, with distances of about 1.
    points: Floats
    #: Shape (L,): the share of all objects that each stands for.
    weights: Floats
    kappa: float


def priorities_of(rows: Rows, rng: np.random.Generator) -> Floats:
    """Return how often to draw each object.

    Remote objects dominate the stress, so half of the chance goes by squared distance.
    """
    remoteness = np.empty(rows.size)
    for span, block in rows.blocks(sample_of(rows.size, _REFERENCES, rng)):
        remoteness[span] = np.nansum(block, axis=0)
    remoteness = (remoteness / (remoteness.max() or 1.0)) ** 2
    return 1 + remoteness / (remoteness.mean() or 1.0)


def draw_landmarks(priorities: Floats, most: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """Draw landmarks in random order, with weights that make sums over them fair to all objects."""
    if (size := len(priorities)) <= most:
        return rng.permutation(size), np.ones(size)
    # Priority sampling: the first key left out gives the others' chances of being drawn.
    keys = rng.random(size) / priorities
    threshold = np.partition(keys, most)[most]
    drawn = rng.permutation(np.flatnonzero(keys < threshold))
    return drawn, 1 / np.minimum(priorities[drawn] * threshold, 1.0)


def place(targets: Floats, landmarks: Landmarks) -> Floats:
    """Return the points (M, ndim) for targets (M, L), of which NaN ones are skipped."""
    ndim = len(landmarks.points)
    few = landmarks.points[:, :_FEW].T
    fitted = np.linalg.norm(few[:, None] - few, axis=2) ** landmarks.kappa
    out = np.empty((len(targets), ndim))
    for_rows(_place, len(out), targets, landmarks, fitted, out, work=40 * ndim * targets.size)
    return out


@kernel
def _place(
    start: int, stop: int, targets: Floats, landmarks: Landmarks, fitted: Floats, out: Floats
) -> None:
    """`fitted` has the fitted values among the first few landmarks, whose points are starts."""
    (ndim, count), few = landmarks.points.shape, len(fitted)
    # An object's targets and weights, and two rows of room.
    own, vectors = np.empty((4, count)), np.empty((6, ndim))
    points, inverses = np.empty((2, ndim)), np.empty((2, ndim, ndim))
    for i in range(start, stop):
        nearest, least = 0, np.inf
        for j in range(count):
            target = targets[i, j]
            own[0, j] = target if target == target else 0.0
            own[1, j] = landmarks.weights[j] if target == target else 0.0
            if target < least:
                nearest, least = j, target
        best = 0
        _begin(landmarks, nearest, points[0], inverses[0])
        if least > 0:  # Otherwise the object is that landmark's double, and belongs beside it.
            _begin(landmarks, _best_start(own, fitted), points[1], inverses[1])
            first = _descend(own, few, landmarks, points[0], inverses[0], vectors)
            best = int(_descend(own, few, landmarks, points[1], inverses[1], vectors) < first)
        _descend(own, count, landmarks, points[best], inverses[best], vectors)
        for k in range(ndim):
            out[i, k] = points[best, k]


@kernel
def _begin(landmarks: Landmarks, landmark: int, point: Floats, inverse: Floats) -> None:
    inverse.fill(0.0)
    for k in range(len(point)):
        point[k], inverse[k, k] = landmarks.points[k, landmark], 0.5 / landmarks.kappa**2


@kernel(reorder=True, inline=True)
def _best_start(own: Floats, fitted: Floats) -> int:
    best, least = 0, np.inf
    for start in range(0, len(fitted), 2):
        loss = 0.0
        for j in range(len(fitted)):
            loss += own[1, j] * (own[0, j] - fitted[start, j]) ** 2
        if loss < least:
            best, least = start, loss
    return best


@kernel
def _descend(
    own: Floats, count: int, landmarks: Landmarks, point: Floats, inverse: Floats, vectors: Floats
) -> float:
    """Move `point` by BFGS on the first `count` landmarks. `inverse` is the inverse Hessian."""
    ndim = len(point)
    gradient, trial, next_gradient = vectors[0], vectors[1], vectors[2]
    step, change, image = vectors[3], vectors[4], vectors[5]
    loss, length = _loss(own, count, landmarks, point, gradient), 1.0
    for _ in range(_MOST_STEPS):
        slope = 0.0
        for k in range(ndim):
            step[k] = 0.0
            for m in range(ndim):
                step[k] -= length * inverse[k, m] * gradient[m]
            trial[k] = point[k] + step[k]
            slope += step[k] * gradient[k]
        if not -slope > _LEAST_GAIN * loss + 1e-20:
            break
        next_loss = _loss(own, count, landmarks, trial, next_gradient)
        if not next_loss < loss:
            length *= 0.3
            continue
        curvature = 0.0
        for k in range(ndim):
            change[k] = next_gradient[k] - gradient[k]
            curvature += change[k] * step[k]
            point[k], gradient[k] = trial[k], next_gradient[k]
        loss = next_loss
        length = 1.0 if curvature > 0 else 2 * length
        if curvature > 0:
            stretch = 1.0
            for k in range(ndim):
                image[k] = 0.0
                for m in range(ndim):
                    image[k] += inverse[k, m] * change[m]
                stretch += change[k] * image[k] / curvature
            for k in range(ndim):
                for m in range(ndim):
                    crossed = image[k] * step[m] + step[k] * image[m]
                    inverse[k, m] += (stretch * step[k] * step[m] - crossed) / curvature
    return loss


@kernel(reorder=True, inline=True)
def _loss(own: Floats, count: int, landmarks: Landmarks, point: Floats, gradient: Floats) -> float:
    """Return the weighted mean squared residual at `point`, and fill in its gradient."""
    targets, weights, squares, pulls = own[0], own[1], own[2], own[3]
    kappa, loss, mass = landmarks.kappa, 0.0, 1e-300
    for j in range(count):
        squares[j] = 1e-300
    for k in range(len(point)):
        coordinate, others = point[k], landmarks.points[k]
        for j in range(count):
            squares[j] += (coordinate - others[j]) ** 2
    if kappa == 1:
        for j in range(count):
            distance = np.sqrt(squares[j])
            residual = distance - targets[j]
            pulls[j] = weights[j] * residual / distance
            loss += weights[j] * residual * residual
            mass += weights[j]
    else:
        for j in range(count):
            value = squares[j] ** (kappa / 2)
            residual = value - targets[j]
            pulls[j] = weights[j] * residual * kappa * value / squares[j]
            loss += weights[j] * residual * residual
            mass += weights[j]
    for k in range(len(point)):
        coordinate, others, total = point[k], landmarks.points[k], 0.0
        for j in range(count):
            total += pulls[j] * (coordinate - others[j])
        gradient[k] = 2 * total / mass
    return loss / mass
