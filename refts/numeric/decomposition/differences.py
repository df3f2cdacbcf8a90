"""Ordinary and seasonal differences, and their inverse."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array


def difference(x: ArrayLike, lag: int = 1, order: int = 1) -> Array:
    """Return (1 − B^lag)^order x, which is shorter than x by lag × order values."""
    lag, order = checks.integer(lag, "lag", 1), checks.integer(order, "order")
    y = checks.series(x, at_least=lag * order + 1, missing=True)
    for _ in range(order):
        y = y[lag:] - y[:-lag]
    return y


def undifference(y: ArrayLike, start: ArrayLike, lag: int = 1, order: int = 1) -> Array:
    """Return the series that begins with `start` and whose `difference` is y."""
    lag, order = checks.integer(lag, "lag", 1), checks.integer(order, "order")
    x, start = checks.vector(y, "y"), checks.vector(start, "start")
    checks.length(start, "start", lag * order)
    for level in reversed(range(order)):
        x = np.append(difference(start, lag, level)[:lag], x)
        for season in range(lag):
            x[season::lag] = np.cumsum(x[season::lag])
    return x
