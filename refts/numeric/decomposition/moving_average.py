"""Centred moving averages, which estimate a trend."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array


def moving_average(x: ArrayLike, order: int) -> Array:
    """Return m̂_t = (x_{t−q} + … + x_{t+q})/(2q + 1) for an odd order 2q + 1.

    For an even order 2q, the two ends count half and the divisor is 2q. The first and last q
    values are NaN, as are those whose window holds a gap.
    """
    order = checks.integer(order, "order", 1)
    q = order // 2
    x = checks.series(x, at_least=2 * q + 1, missing=True)
    weights = np.ones(2 * q + 1)
    if order % 2 == 0:
        weights[[0, -1]] = 1 / 2
    return np.pad(np.convolve(x, weights, "valid") / order, q, constant_values=np.nan)
