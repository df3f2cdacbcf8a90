"""Smoothing of degree d: the polynomial p that minimises Σ w^j (x_{t−j} − p(t − j))².

The polynomial is held as its differences at time t: a_k = ∇^k p(t) for k = 0, ..., d. So a_0 is
the level, a_1 the slope of a line, and p(t + h) = Σ a_k C(h + k − 1, k).
"""

from math import comb
from typing import Any

import numpy as np

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.simple import smooth

MAX_DEGREE = 20


@kernel
def polynomial_updates(x: Array, discount: float, start: Array) -> Array:
    """Return the rows (a_0, ..., a_d) for t = 0, ..., n, the first being `start`.

    Each step moves the polynomial on, by a_k ← a_k + ... + a_d, then adds g_k e_t to a_k. Here e_t
    is the one-step error, and g_k = Σ_{i>k} C(d + 1, i) (1 − w)^i w^(d+1−i).
    """
    size = len(start)
    gains = np.zeros(size, x.dtype)
    for _ in range(size):  # Pascal's triangle
        for k in range(size - 1, -1, -1):
            gains[k] = discount * gains[k] + (1 - discount) * (gains[k - 1] if k else 1)
    rows = np.zeros((len(x) + 1, size), x.dtype)
    for k in range(size):
        rows[0, k] = start[k]
    for t in range(len(x)):
        forecast = 0
        for k in range(size - 1, -1, -1):
            forecast += rows[t, k]
            rows[t + 1, k] = forecast
        for k in range(size):
            rows[t + 1, k] += gains[k] * (x[t] - forecast)
    return rows


def extrapolation(horizon: Any, degree: int) -> list[Any]:
    """Return C(h + k − 1, k) for k = 0, ..., d: the weight of a_k in the forecast at horizon h."""
    weights = [1 + 0 * horizon]
    for k in range(1, degree + 1):
        weights.append(weights[-1] * (horizon + k - 1) / k)
    return weights


def iterated_smoothings(x: Array, discount: float, start: Array) -> Array:
    """Return the columns S¹, ..., S^(d+1) for t = 0, ..., n, each smoothing the one before.

    They start as if x had always followed the polynomial `start`. On a polynomial, one smoothing
    is the operator 1/(1 + ∇ w/(1 − w)).
    """
    differences, columns = list(start), []
    for _ in start:
        for k in range(len(start) - 2, -1, -1):
            differences[k] -= differences[k + 1] * discount / (1 - discount)
        columns.append(smooth(x, discount, differences[0]))
        x = columns[-1][1:]
    return np.column_stack(columns)


def error_variance(discount: Any, horizon: Any, degree: int) -> Any:
    """Return c_h², the variance of the error at horizon h over that of the noise.

    The series is a polynomial plus white noise, seen from the infinite past. With S the smoothing,
    the forecast is Σ u_k ((1 − S)/w)^k S x_t, where Σ u_k z^k = (1 − w z)^(h−1)/(1 − z)^h, and
    terms j and k have the covariance σ² C(j + k, j) (1 − w)/(1 + w)^(j+k+1).
    """
    w, terms = discount, range(degree + 1)
    ahead, back = extrapolation(horizon, degree), extrapolation(1 - horizon, degree)
    u = [sum(ahead[k - i] * back[i] * w**i for i in range(k + 1)) for k in terms]
    return 1 + (1 - w) * sum(
        u[j] * u[k] * comb(j + k, j) / (1 + w) ** (j + k + 1) for j in terms for k in terms
    )


def smoothing_variance_factors(discount: float, h: int, degree: int = 1) -> Array:
    """Return c_1², ..., c_h²: the error at horizon l has the variance σ² c_l².

    For double smoothing, c_l² = 1 + (1 − w)/(1 + w)³ (1 + 4w + 5w² + 2(1 − w)(1 + 3w) l
    + 2(1 − w)² l²). For simple smoothing (degree 0), c_l² = 2/(1 + w).
    """
    factors: Array = error_variance(
        checks.number(discount, "discount", 0, 1),
        np.arange(1.0, checks.integer(h, "h", 1) + 1),
        checks.integer(degree, "degree", 0, MAX_DEGREE),
    )
    return factors
