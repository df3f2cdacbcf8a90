"""Simple exponential smoothing: the constant that fits best when the past is discounted."""

import numpy as np

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel


@kernel
def smooth(x: Array, discount: float, start: float) -> Array:
    """Return S_0, ..., S_n, where S_t = (1 − w) x_t + w S_{t−1} and w is the discount.

    R and statsmodels take alpha = 1 − w.
    """
    smoothed = np.zeros(len(x) + 1, x.dtype)
    smoothed[0] = start
    for t in range(len(x)):
        smoothed[t + 1] = (1 - discount) * x[t] + discount * smoothed[t]
    return smoothed


def smoothing_weights(n: int, discount: float) -> Array:
    """Return the weights of x_1, ..., x_n in the a that minimises Σ w^j (x_{n−j} − a)².

    That of x_{n−j} is w^j (1 − w)/(1 − wⁿ). The recursion drops the wⁿ, and gives that weight to
    its start value.
    """
    ages = np.arange(checks.integer(n, "n", 1))[::-1]
    powers: Array = checks.number(discount, "discount", 0, 1) ** ages
    return powers / float(powers.sum())
