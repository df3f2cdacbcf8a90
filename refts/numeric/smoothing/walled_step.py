"""One step of a descent: the least point of a quadratic model, within flat walls."""

import math

import numpy as np

from refts.numeric.kernel import Array, kernel

# On data of size 1, errors this small are rounding: the fit is exact.
NEGLIGIBLE = 1e-12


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
        room[wall] += dot(rows[wall], step)
        blocked |= room[wall] < 0
    if blocked:
        _press_on_walls(step, factor, rows, room)
    promised = 0.0
    for i in range(size):
        promised -= step[i] * (2 * gradient[i] + dot(curvature[i], step))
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
            coupling[i, j] = dot(rows[j], move)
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
            if pull[i] > 0 or (not touched[i] and room[i] - dot(coupling[i], pull) < -1e-12):
                wrong = i
        if wrong < 0:
            break
        touched[wrong] = 1 - touched[wrong]
    for i in range(count):
        for k in range(len(step)):
            step[k] -= pull[i] * moves[i, k]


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
def dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total
