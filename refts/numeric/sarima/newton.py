"""Newton's method on a negative log-likelihood, with derivatives by central differences.

The cost takes many points at once, one to a row. Its Hessian gives the standard errors too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from refts.numeric.kernel import Array

Cost = Callable[[Array], Array]

MAX_ITERATIONS = 150
# The search ends when a step promises less than this in log-likelihood.
TOLERANCE = 1e-8
# A search that can go no further has converged, unless the model promised more than this.
STALLED = 1e-2
# Differences are taken over this fraction of a standard error, whatever the length of the series.
STEP = 3e-3
LONGEST_MOVE = 0.5
_DAMPINGS = np.append(0, 10.0 ** np.arange(-7, 2))[:, None]
_LENGTHS = np.array([4, 2, 0.5, 0.2])[:, None]
_ESCAPES = np.array([0.1, -0.1, 0.01, -0.01])[:, None]


@dataclass(frozen=True)
class Minimum:
    """Where a search ended, with the last Hessian and the differences that it was taken over."""

    point: Array
    cost: float
    converged: bool
    hessian: Array
    steps: Array


@lru_cache(maxsize=16)
def _stencil(size: int) -> tuple[Array, Array, Array]:
    """Return the offsets ±e_i and ±(e_i + e_j), with the pairs i < j."""
    unit = np.eye(size)
    i, j = np.triu_indices(size, 1)
    half = np.vstack([unit, unit[i] + unit[j]])
    return np.vstack([half, -half]), i, j


def derivatives(cost: Cost, point: Array, value: float, steps: Array) -> tuple[Array, Array] | None:
    """Return the gradient and the Hessian, or None if the cost is infinite nearby."""
    size = len(point)
    offsets, i, j = _stencil(size)
    values = cost(point + offsets * steps) - value
    if not values.max() < np.inf:
        return None
    ahead, behind = values.reshape(2, -1)
    curvatures = ahead + behind
    hessian = np.diag(curvatures[:size])
    hessian[i, j] = hessian[j, i] = (curvatures[size:] - curvatures[i] - curvatures[j]) / 2
    return (ahead - behind)[:size] / (2 * steps), hessian / (steps[:, None] * steps)


def minimise(
    cost: Cost,
    point: Array,
    n: int,
    tidy: Callable[[Array], Array] = lambda point: point,
    tolerance: float = TOLERANCE,
    iterations: int | None = None,
) -> Minimum:
    """Descend from a point to a local minimum of the cost of n observations.

    `tidy` replaces a point by a preferred one of the same cost.
    """
    value, size = float(cost(point[None])[0]), len(point)
    steps, hessian = np.full(size, STEP / n**0.5), np.full((size, size), np.nan)
    if not size or value == np.inf:
        return Minimum(point, value, value < np.inf, hessian, steps)
    promised = np.inf
    for _ in range(iterations or MAX_ITERATIONS):
        found = derivatives(cost, point, value, steps)
        if found is None:
            steps = steps / 10
            if steps.max() < 1e-10:
                break
            continue
        gradient, hessian = found
        better, lower, promised = _step(cost, point, value, gradient, hessian, tolerance)
        gain = value - lower
        if gain > 0:
            point, value = better, lower
        if gain < tolerance:
            return Minimum(point, value, promised < max(STALLED, tolerance), hessian, steps)
        point = tidy(point)
        steps = STEP / np.sqrt(np.abs(hessian.diagonal()) + 1)
    return Minimum(point, value, False, hessian, steps)


def _step(
    cost: Cost, point: Array, value: float, gradient: Array, hessian: Array, tolerance: float
) -> tuple[Array, float, float]:
    """Return the best of the points tried, its cost, and the gain that Newton's step promised."""
    curvatures, axes = np.linalg.eigh(hessian)
    # Taking |λ| makes the step go downhill at a saddle too.
    slopes, sizes = gradient @ axes, np.abs(curvatures) + 1e-9
    along = -slopes / sizes
    promised, newton = float(-slopes @ along / 2), axes @ along
    if curvatures[0] > 0 and newton @ newton < LONGEST_MOVE**2:
        lower = float(cost((point + newton)[None])[0])
        if promised < tolerance or 0.7 < (value - lower) / promised < 1.2:
            return point + newton, lower, promised
    damped = _shortened((-slopes / (sizes + _DAMPINGS * sizes.max())) @ axes.T)
    moves = [damped, _LENGTHS * damped[0]]
    if curvatures[0] < 0:  # an MA root on the circle is always a stationary point
        moves.append(_ESCAPES * axes[:, 0])
    trials = point + np.concatenate(moves)
    values = cost(trials)
    return trials[values.argmin()], float(values.min()), promised


def _shortened(moves: Array) -> Array:
    lengths = np.sqrt((moves * moves).sum(axis=1, keepdims=True))
    shortened: Array = moves / np.maximum(lengths / LONGEST_MOVE, 1)
    return shortened
