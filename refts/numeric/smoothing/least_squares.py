"""Least squares within walls, by the method of Levenberg and Marquardt."""

import math
from collections.abc import Iterable
from typing import NamedTuple, Protocol

import numpy as np

from refts.numeric.kernel import Array, kernel

MAX_STEPS = 500
# A search stops when a step promises less than this share of the sum of squares.
ROUGH, FINE = 1e-5, 1e-13
# A step that gains less than this share is slow.
SLOW = 1e-2
# On data of size 1, errors this small are rounding: the fit is exact.
NEGLIGIBLE = 1e-12


class Problem(Protocol):
    """A sum of squared errors, to be made least over a region."""

    def errors(self, point: Array) -> Array:
        """Return the errors, which are not finite where the model does not apply."""

    def jacobian(self, point: Array, errors: Array) -> Array:
        """Return the derivative of error t in coordinate k, at [t, k]."""

    def walls(self, point: Array) -> tuple[Array, Array]:
        """Return A and s such that a step d stays in the region when A d + s ≥ 0."""

    def confine(self, point: Array) -> Array:
        """Return the point if it is in the region, or else a point of the region near it."""


class Solution(NamedTuple):
    point: Array
    sse: float
    converged: bool


def sum_of_squares(errors: Array) -> float:
    """Return Σ e², or infinity if some error is undefined."""
    total = float(errors.dot(errors))
    return math.inf if math.isnan(total) else total


def minimise(problem: Problem, start: Array, tolerance: float = FINE) -> Solution:
    """Descend from `start`, by damped steps on a quadratic model of the sum of squares.

    The model's curvature is J'J while the sum falls fast. J'J is only right for small errors, so
    afterwards the curvature is corrected from the gradients met, as Fletcher and Xu proposed.
    """
    point = problem.confine(start)
    errors = problem.errors(point)
    sse, damping = sum_of_squares(errors), 1e-3
    if sse == math.inf or not len(point):
        return Solution(point, sse, sse < math.inf)
    jacobian = problem.jacobian(point, errors)
    curvature, gradient = jacobian.T.dot(jacobian), errors.dot(jacobian)
    for _ in range(MAX_STEPS):
        rows, slack = problem.walls(point)
        caution = 4
        while True:
            step, promised = damped_step(curvature, gradient, damping, rows, slack)
            if not promised > tolerance * sse + len(errors) * NEGLIGIBLE**2:
                return Solution(point, sse, math.isfinite(promised))
            trial = problem.confine(point + step)
            trial_errors = problem.errors(trial)
            gain = sse - sum_of_squares(trial_errors)
            if gain > 0:
                break
            damping, caution = max(damping, 1e-3) * caution, 2 * caution
        damping = max(damping * max(0.1, 1 - (2 * min(gain / promised, 1) - 1) ** 3), 1e-10)
        jacobian = problem.jacobian(trial, trial_errors)
        trial_gradient = trial_errors.dot(jacobian)
        if gain > SLOW * sse or not _correct(curvature, trial - point, trial_gradient - gradient):
            curvature = jacobian.T.dot(jacobian)
        point, errors, gradient = trial, trial_errors, trial_gradient
        sse = sum_of_squares(errors)
    return Solution(point, sse, False)


def best_of(problem: Problem, starts: Iterable[Array]) -> Solution:
    """Descend roughly from each start, since there may be several minima, and refine the best."""
    rough = (minimise(problem, start, ROUGH) for start in starts)
    return minimise(problem, min(rough, key=lambda found: found.sse).point)


@kernel
def damped_step(
    curvature: Array, gradient: Array, damping: float, rows: Array, slack: Array
) -> tuple[Array, float]:
    """Return the d that minimises 2 g'd + d'H d subject to A d + s ≥ 0, and the gain promised.

    H is the curvature with its diagonal raised by the damping. Then d = H⁻¹(A'μ − g), where μ
    holds the push of each wall.
    """
    size, count = len(gradient), len(slack)
    factor = curvature.copy()
    for i in range(size):
        factor[i, i] = curvature[i, i] * (1 + damping) + damping * NEGLIGIBLE**2
    _factorise(factor)
    step = _solve(factor, gradient)
    for i in range(size):
        step[i] = -step[i]
    room = slack.copy()
    blocked = False
    for wall in range(count):
        room[wall] += _dot(rows[wall], step)
        blocked |= room[wall] < 0
    if blocked:
        _press_on_walls(step, factor, rows, room)
    promised = 0.0
    for i in range(size):
        promised -= step[i] * (2 * gradient[i] + _dot(curvature[i], step))
    return step, promised


@kernel
def _press_on_walls(step: Array, factor: Array, rows: Array, room: Array) -> None:
    """Add H⁻¹A'μ to the step: each wall either pushes (μ > 0) and is touched, or does neither.

    Murty's rule finds which: change the role of the first wall that is wrong, until none is.
    """
    count = len(room)
    moves = np.zeros((count, len(step)))
    coupling = np.zeros((count, count))
    for i in range(count):
        move = _solve(factor, rows[i])
        for k in range(len(step)):
            moves[i, k] = move[k]
        for j in range(count):
            coupling[i, j] = _dot(rows[j], move)
    touched, pull = np.zeros(count), np.zeros(count)
    for _ in range(2**count):
        system = coupling.copy()
        for i in range(count):
            for j in range(count):
                system[i, j] *= touched[i] * touched[j]
            # The ridge keeps the system regular where more walls meet than there are unknowns.
            system[i, i] += 1e-12 * coupling[i, i] if touched[i] else 1.0
        _factorise(system)
        pull = _solve(system, room)
        for i in range(count):
            pull[i] *= touched[i]
        wrong = -1
        for i in range(count - 1, -1, -1):
            if pull[i] > 0 or (not touched[i] and room[i] - _dot(coupling[i], pull) < -1e-12):
                wrong = i
        if wrong < 0:
            break
        touched[wrong] = 1 - touched[wrong]
    for i in range(count):
        for k in range(len(step)):
            step[k] -= pull[i] * moves[i, k]


@kernel
def _correct(curvature: Array, step: Array, change: Array) -> bool:
    """Make the curvature take the step to the change of gradient (BFGS), if it stays positive."""
    expected = np.zeros(len(step))
    for i in range(len(step)):
        expected[i] = _dot(curvature[i], step)
    assumed, met = _dot(step, expected), _dot(step, change)
    if not met > 1e-3 * assumed > 0:
        return False
    for i in range(len(step)):
        for j in range(len(step)):
            curvature[i, j] += change[i] * change[j] / met - expected[i] * expected[j] / assumed
    return True


# Numba takes seconds to compile np.linalg, and calls from Python would cost more than the work.
@kernel
def _factorise(matrix: Array) -> None:
    """Overwrite the lower triangle with Cholesky's factor L, such that the matrix is L L'."""
    for i in range(len(matrix)):
        for j in range(i + 1):
            rest = matrix[i, j]
            for k in range(j):
                rest -= matrix[i, k] * matrix[j, k]
            matrix[i, j] = rest / matrix[j, j] if j < i else math.sqrt(rest)


@kernel
def _solve(factor: Array, right: Array) -> Array:
    """Solve L L' z = right."""
    z = right.copy()
    for i in range(len(z)):
        for k in range(i):
            z[i] -= factor[i, k] * z[k]
        z[i] /= factor[i, i]
    for i in range(len(z) - 1, -1, -1):
        z[i] /= factor[i, i]
        for k in range(i):
            z[k] -= factor[i, k] * z[i]
    return z


@kernel
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total
