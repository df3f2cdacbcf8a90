"""The variance of a forecast error, for the 15 models that have it in closed form."""

import math

import numpy as np

from refts.numeric.ets.models import Model
from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.holt_winters import error_effects


def closed_form_variance(model: Model, values: Array, mean: Array, sigma2: float) -> Array | None:
    """Return Var(y_{n+h}) for the horizons of `mean`, from the last values, or None if unknown."""
    relative_error, times_trend, times_season = model.form
    if times_trend or (times_season and not relative_error):
        return None
    if times_season:
        return with_multiplicative_season(values, len(mean), sigma2)
    alpha, beta, gamma, phi = values[:4]
    on_trend, on_season = error_effects(alpha, beta, gamma, phi, model.period, len(mean))
    squares = (on_trend + on_season) ** 2
    if relative_error:
        return with_multiplicative_errors(squares, mean, sigma2)
    variance: Array = sigma2 * (1 + np.cumsum(squares))
    return variance


@kernel
def with_multiplicative_errors(squares: Array, mean: Array, sigma2: float) -> Array:
    """Return v_h = σ² (θ_h + Σ_{0<j<h} c_j² θ_{h−j}), given the c_j² from j = 0.

    θ_h = μ_h² + σ² Σ_{0<j<h} c_j² θ_{h−j} is the mean square of the one-step forecast of y_{n+h}.
    """
    theta, variance = np.zeros(len(mean), mean.dtype), np.zeros(len(mean), mean.dtype)
    for h in range(len(mean)):
        inherited = 0
        for j in range(1, h + 1):
            inherited += sigma2 * squares[j] * theta[h - j]
        theta[h] = mean[h] * mean[h] + inherited
        variance[h] = sigma2 * theta[h] + inherited
    return variance


def with_multiplicative_season(values: Array, h: int, sigma2: float) -> Array:
    """Return the variances of ETS(M,N,M), ETS(M,A,M) and ETS(M,Ad,M).

    The pair x = (ℓ, b) moves by x_t = (F + g w' ε_t) x_{t−1} and a seasonal term by a factor
    1 + γ ε_t. So y_{n+h} is s (1 + ε) u'x_n, where u is w times one independent random matrix for
    each step back in time. The loop carries the mean and the covariance of u.
    """
    alpha, beta, gamma, phi = values[:4]
    state, season = values[4:6], values[6:]
    w = np.array([1, phi])
    transition, response = np.array([w, [0, phi]]), np.outer([alpha, beta], w)
    # These three points give the exact Gaussian mean of a polynomial of degree 5 or less.
    draws, chances = math.sqrt(3 * sigma2) * np.array([-1, 0, 1]), np.array([1, 4, 1]) / 6
    mean, covariance, variance = w, np.zeros((2, 2)), np.zeros(h)
    for j in range(1, h + 1):
        spread = (1 + sigma2) * (state @ covariance @ state) + sigma2 * (mean @ state) ** 2
        variance[j - 1] = season[(j - 1) % len(season)] ** 2 * spread
        gain = 0 if j % len(season) else gamma
        steps = np.array([(1 + gain * e) * (transition + e * response) for e in draws])
        moved = mean @ steps
        mean = chances @ moved
        covariance = np.einsum("k,kai,ab,kbj->ij", chances, steps, covariance, steps)
        covariance += (moved - mean).T * chances @ (moved - mean)
    return variance
