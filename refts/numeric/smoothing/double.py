"""Brown's double smoothing: the line a + b h that minimises Σ w^j (x_{t−j} − a + b j)²."""

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.simple import smooth


@kernel
def through_updates(x: Array, discount: float, start: Array) -> Array:
    """Return the rows (a_t, b_t) for t = 0, ..., n, from the start (a_0, b_0).

    e_t = x_t − a_{t−1} − b_{t−1}
    a_t = a_{t−1} + b_{t−1} + (1 − w²) e_t
    b_t = b_{t−1} + (1 − w)² e_t
    """
    lines = np.zeros((len(x) + 1, 2), x.dtype)
    level, slope = start[0], start[1]
    lines[0, 0], lines[0, 1] = level, slope
    for t in range(len(x)):
        error = x[t] - level - slope
        level = level + slope + (1 - discount * discount) * error
        slope = slope + (1 - discount) * (1 - discount) * error
        lines[t + 1, 0], lines[t + 1, 1] = level, slope
    return lines


@kernel
def through_smoothed(x: Array, discount: float, start: Array) -> Array:
    """Return the same rows from S¹, which smooths x, and S², which smooths S¹.

    a_t = 2 S¹_t − S²_t
    b_t = (S¹_t − S²_t)(1 − w)/w
    """
    # Each smoothing of a line delays it by this many steps.
    delay = discount / (1 - discount)
    once = smooth(x, discount, start[0] - delay * start[1])
    twice = smooth(once[1:], discount, start[0] - 2 * delay * start[1])
    lines = np.zeros((len(x) + 1, 2), x.dtype)
    for t in range(len(x) + 1):
        lines[t, 0] = 2 * once[t] - twice[t]
        lines[t, 1] = (once[t] - twice[t]) / delay
    return lines
