"""The likelihood as a sum of squares, and its exact derivatives.

With σ² at its estimate, ln L = −(n/2)(ln(2π Σ r_t²/n) + 1). For additive errors r_t = y_t − μ_t.
For multiplicative ones r_t = G (y_t − μ_t)/μ_t, where the geometric mean G of the μ_t stands for
the term −Σ ln μ_t of the density. So maximum likelihood is least squares on r.
"""

import math

import numpy as np

from refts.numeric.ets.recursion import ets_recursion
from refts.numeric.kernel import Array, kernel

Form = tuple[bool, bool, bool]


@kernel
def weighted_errors(y: Array, values: Array, form: Form) -> Array:
    """Return r_t: 0 where y_t is missing, NaN if a multiplicative model forecasts 0 or less."""
    mu = ets_recursion(y, values, form, np.zeros(len(y)))[0]
    relative, positive = form[0], form[0] or form[1] or form[2]
    geometric_mean = _geometric_mean(mu, y) if relative else 1.0
    errors = np.zeros(len(y))
    for t in range(len(y)):
        if positive and not mu[t] > 0:
            errors[t] = np.nan
        elif y[t] == y[t]:
            errors[t] = (y[t] - mu[t]) * (geometric_mean / mu[t] if relative else 1.0)
    return errors


@kernel
def error_derivatives(y: Array, values: Array, form: Form, directions: Array) -> Array:
    """Return the derivative of r_t as `values` moves along column k of `directions`, at [t, k]."""
    mu, level, b, s = ets_recursion(y, values, form, np.zeros(len(y)))
    d = forecast_derivatives(y, values, form, directions, mu, level, b, s)
    size, relative, seen = d.shape[1], form[0], 0
    geometric_mean = _geometric_mean(mu, y) if relative else 1.0
    d_log_mean = np.zeros(size)
    for t in range(len(y) if relative else 0):
        if y[t] == y[t]:
            seen, share = seen + 1, 1 / mu[t]
            for k in range(size):
                d_log_mean[k] += share * d[t, k]
    for t in range(len(y)):
        by_mu, by_mean = -1.0, 0.0
        if y[t] != y[t]:
            by_mu = 0.0
        elif relative:
            by_mu = -geometric_mean * y[t] / (mu[t] * mu[t])
            by_mean = geometric_mean * (y[t] / mu[t] - 1) / seen
        for k in range(size):
            d[t, k] = by_mu * d[t, k] + by_mean * d_log_mean[k]
    return d


@kernel
def forecast_derivatives(
    y: Array,
    values: Array,
    form: Form,
    directions: Array,
    mu: Array,
    level: Array,
    b: Array,
    s: Array,
) -> Array:
    """Return the derivatives of μ_t: the chain rule, applied to each line of the recursion.

    A name `u_by_v` is the partial derivative of u in v, and `d_u` its derivative in direction k.
    """
    n, m, size = len(y), len(values) - 6, directions.shape[1]
    alpha, beta, gamma, phi = values[0], values[1], values[2], values[3]
    _, times_trend, times_season = form
    d = directions.copy()  # rows 4 and up follow the states through time
    d_mu = np.zeros((n, size))
    for t in range(n):
        growth, growth_by_b, growth_by_phi = phi * b[t], phi, b[t]
        carried, carried_by_level, carried_by_growth = level[t] + growth, 1.0, 1.0
        per_level = 1.0
        if times_trend:
            growth = b[t] ** phi
            growth_by_b, growth_by_phi = phi * growth / b[t], growth * math.log(b[t])
            carried, carried_by_level, carried_by_growth = level[t] * growth, growth, level[t]
            per_level = 1 / level[t]
        mu_by_carried, mu_by_s = (s[t], carried) if times_season else (1.0, 1.0)
        per_s, per_carried = 1 / mu_by_carried, 1 / mu_by_s
        error, error_by_mu = (y[t] - mu[t], -1.0) if y[t] == y[t] else (0.0, 0.0)
        adjusted, to_season = error * per_s, error * per_carried
        to_slope, row = adjusted * per_level, 6 + t % m
        for k in range(size):
            d_level, d_s = d[4, k], d[row, k]
            d_growth = growth_by_b * d[5, k] + growth_by_phi * d[3, k]
            d_carried = carried_by_level * d_level + carried_by_growth * d_growth
            d_mu[t, k] = mu_by_carried * d_carried + mu_by_s * d_s
            d_adjusted = d_to_season = error_by_mu * d_mu[t, k]
            if times_season:
                d_adjusted = (d_adjusted - adjusted * d_s) * per_s
                d_to_season = (d_to_season - to_season * d_carried) * per_carried
            d_to_slope = (
                (d_adjusted - to_slope * d_level) * per_level if times_trend else d_adjusted
            )
            d[4, k] = d_carried + alpha * d_adjusted + adjusted * d[0, k]
            d[5, k] = d_growth + beta * d_to_slope + to_slope * d[1, k]
            d[row, k] = d_s + gamma * d_to_season + to_season * d[2, k]
    return d_mu


@kernel
def _geometric_mean(mu: Array, y: Array) -> float:
    """Return the geometric mean of μ_t over the times at which y_t is observed."""
    logarithm, product, seen = 0.0, 1.0, 0
    for t in range(len(y)):
        if y[t] == y[t]:
            product, seen = product * mu[t], seen + 1
            # A logarithm costs more than a step of the recursion, so take one only when needed.
            if not 1e-100 < product < 1e100:
                logarithm, product = logarithm + np.log(product), 1.0
    return math.exp((logarithm + np.log(product)) / seen)
