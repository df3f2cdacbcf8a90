"""The recursion of BATS and TBATS, which also gives their forecasts and forecast variances."""

from typing import Any, NamedTuple

import numpy as np

from refts.numeric.kernel import Array, kernel


class Coefficients(NamedTuple):
    """A model as the recursion reads it. Without a trend, β = 0 and the slope stays at 0."""

    alpha: Any
    beta: Any
    phi: Any
    trigonometric: bool
    sizes: Array  # for each season, its period m (BATS) or its number of harmonics k (TBATS)
    gamma: Array  # for each season, γ (BATS) or γ₁ (TBATS)
    gamma_star: Array  # for each season, γ₂ (TBATS)
    cos: Array  # cos(2πj/m) for each harmonic j of each season in turn (TBATS)
    sin: Array
    ar: Array
    ma: Array


@kernel
def run(y: Array, observed: Array, seed: Array, model: Coefficients) -> tuple[Array, Array]:
    """Return the one-step forecasts of y, and the level, slope and seasons that each one used.

        y_t = ℓ_{t−1} + φ b_{t−1} + Σ_i S_t^(i) + d_t
        ℓ_t = ℓ_{t−1} + φ b_{t−1} + α d_t
        b_t = φ b_{t−1} + β d_t
        d_t = Σ ar_i d_{t−i} + Σ ma_i ε_{t−i} + ε_t

    In BATS, S_t = s_{t−m} and s_t = s_{t−m} + γ d_t. In TBATS, S_t = Σ_j s_{j,t−1} and

        s_{j,t}  =  s_{j,t−1} cos λ_j + s*_{j,t−1} sin λ_j + γ₁ d_t,    λ_j = 2πj/m
        s*_{j,t} = −s_{j,t−1} sin λ_j + s*_{j,t−1} cos λ_j + γ₂ d_t

    `seed` holds ℓ_0, b_0, then for each season s_{1−m}, ..., s_0 or s_1, s*_1, ..., s_k, s*_k.
    d and ε are 0 before the start. Where y is not observed ε_t = 0, which is how to forecast.
    """
    alpha, beta, phi, trigonometric, sizes, gamma, gamma_star, cos, sin, ar, ma = model
    level, slope, s = seed[0], seed[1], seed[2:].copy()
    forecasts, d, error = np.zeros_like(y), np.zeros_like(y), np.zeros_like(y)
    parts = np.zeros((len(y), 2 + len(sizes)), y.dtype)
    for t in range(len(y)):
        parts[t, 0], parts[t, 1] = level, slope
        forecasts[t] = level + phi * slope
        first = 0
        for i in range(len(sizes)):
            if trigonometric:
                for j in range(first, first + sizes[i]):
                    parts[t, 2 + i] += s[2 * j]
            else:
                parts[t, 2 + i] = s[first + t % sizes[i]]
            forecasts[t] += parts[t, 2 + i]
            first += sizes[i]

        for i in range(min(len(ar), t)):
            d[t] += ar[i] * d[t - 1 - i]
        for i in range(min(len(ma), t)):
            d[t] += ma[i] * error[t - 1 - i]
        forecasts[t] += d[t]
        if observed[t]:
            error[t] = y[t] - forecasts[t]
        d[t] += error[t]

        level = level + phi * slope + alpha * d[t]
        slope = phi * slope + beta * d[t]
        first = 0
        for i in range(len(sizes)):
            if trigonometric:
                push, push_star = gamma[i] * d[t], gamma_star[i] * d[t]
                for j in range(first, first + sizes[i]):
                    old, old_star = s[2 * j], s[2 * j + 1]
                    s[2 * j] = old * cos[j] + old_star * sin[j] + push
                    s[2 * j + 1] = -old * sin[j] + old_star * cos[j] + push_star
            else:
                s[first + t % sizes[i]] += gamma[i] * d[t]
            first += sizes[i]
    return forecasts, parts
