"""Least squares within walls, by the method of Levenberg and Marquardt."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.walled_step import NEGLIGIBLE, damped_step, dot

MAX_STEPS = 500
# A search stops when a step promises less than this share of the sum of squares.
ROUGH, FINE = 1e-5, 1e-12
# A step that gains less than this share is slow.
SLOW = 1e-2

Problem = TypeVar("Problem")
Region = TypeVar("Region")
# Takes a problem, a region, a start and a tolerance, and returns the fields of a `Solution`.
Descent = Callable[[Problem, Region, Array, float], tuple[Array, float, bool]]


class Solution(NamedTuple):
    point: Array
    sse: float
    converged: bool


@kernel
def sum_of_squares(errors: Array) -> float:
    """Return Σ e², or infinity if some error is undefined."""
    total = dot(errors, errors)
    return math.inf if math.isnan(total) else total


def descent(
    errors_at: Callable[[Problem, Array], Array],
    jacobian_at: Callable[[Problem, Array], Array],
    walls_at: Callable[[Region, Array], tuple[Array, Array]],
    confine: Callable[[Region, Array], Array],
) -> Descent[Problem, Region]:
    """Return the descent for one kind of problem. If the four functions are kernels, it can be one.

    errors_at: the errors at a point, which are not finite where the model does not apply.
    jacobian_at: the derivative of error t in coordinate k, at [t, k].
    walls_at: A and s such that a step d stays in the region when A d + s ≥ 0.
    confine: moves a point into the region, in place, and returns it.
    """

    def descend(
        problem: Problem, region: Region, start: Array, tolerance: float
    ) -> tuple[Array, float, bool]:
        """Take damped steps on a quadratic model of the sum of squares.

        The model's curvature is J'J while the sum falls fast. That is only right for small errors,
        so afterwards it is corrected from the gradients met, as Fletcher and Xu proposed.
        """
        point = confine(region, start.copy())
        errors = errors_at(problem, point)
        sse, damping, gained = sum_of_squares(errors), 1e-3, 1.0
        if sse == math.inf or not len(point):
            return point, sse, sse < math.inf
        curvature, gradient = np.zeros((len(point), len(point))), np.zeros(len(point))
        moved = np.zeros(len(point))
        for _ in range(MAX_STEPS):
            _renew_model(curvature, gradient, jacobian_at(problem, point), errors, moved, gained)
            rows, slack = walls_at(region, point)
            caution = 4.0
            while True:
                step, promised = damped_step(curvature, gradient, damping, rows, slack)
                if not promised > tolerance * sse + len(errors) * NEGLIGIBLE**2:
                    return point, sse, math.isfinite(promised)
                trial = confine(region, _added(point, step, 1.0))
                errors = errors_at(problem, trial)
                trial_sse = sum_of_squares(errors)
                if trial_sse < sse:
                    break
                damping, caution = max(damping, 1e-3) * caution, 2 * caution
            kept = min((sse - trial_sse) / promised, 1.0)
            damping = max(damping * max(0.1, 1 - (2 * kept - 1) ** 3), 1e-10)
            moved, gained = _added(trial, point, -1.0), 1 - trial_sse / sse
            point, sse = trial, trial_sse
        return point, sse, False

    return descend


def best_of(
    descend: Descent[Problem, Region], problem: Problem, region: Region, starts: Iterable[Array]
) -> Solution:
    """Descend roughly from each start, since there may be several minima, and refine the best."""
    rough = [descend(problem, region, start, ROUGH) for start in starts]
    return Solution(*descend(problem, region, min(rough, key=lambda found: found[1])[0], FINE))


@kernel
def _renew_model(
    curvature: Array, gradient: Array, jacobian: Array, errors: Array, moved: Array, gained: float
) -> None:
    """Set the gradient to J'e, and the curvature to J'J or, after a slow step, its BFGS update."""
    size = len(gradient)
    change, expected = np.dot(errors, jacobian), np.zeros(size)
    for i in range(size):
        gradient[i], change[i] = change[i], change[i] - gradient[i]
        expected[i] = dot(curvature[i], moved)
    assumed, met = dot(moved, expected), dot(moved, change)
    if gained > SLOW or not met > 1e-3 * assumed > 0:  # the update must stay positive
        np.dot(jacobian.T, jacobian, curvature)
        return
    for i in range(size):
        for j in range(size):
            curvature[i, j] += change[i] * change[j] / met - expected[i] * expected[j] / assumed


@kernel
def _added(a: Array, b: Array, factor: float) -> Array:
    """Return a + factor b. Numba compiles a loop several times faster than array arithmetic."""
    total = a.copy()
    for i in range(len(a)):
        total[i] += factor * b[i]
    return total
