"""The one recursion of the 30 models. It filters, bridges gaps, forecasts and simulates."""

import numpy as np

from refts.numeric.kernel import Array, kernel


@kernel
def ets_recursion(
    y: Array, values: Array, form: tuple[bool, bool, bool], noise: Array
) -> tuple[Array, Array, Array, Array]:
    """Return the one-step forecasts μ_t, ℓ_0, ..., ℓ_n, then b_0, ..., b_n and s_{1−m}, ..., s_n.

    With additive components, and e_t = y_t − μ_t:

    μ_t = ℓ_{t−1} + φ b_{t−1} + s_{t−m}
    ℓ_t = ℓ_{t−1} + φ b_{t−1} + α e_t
    b_t = φ b_{t−1} + β e_t
    s_t = s_{t−m} + γ e_t

    `form` says whether the error, the trend and the season multiply. A component that multiplies
    takes the error relative to what it multiplies. `values` is (α, β, γ, φ, ℓ_0, b_0, s_{1−m}, ...,
    s_0). Where y_t is missing, the innovation ε_t is `noise[t]`, and e_t is ε_t or μ_t ε_t: zeros
    give forecasts, and random draws a simulation. The kind of error matters nowhere else.
    """
    n, m = len(y), len(values) - 6
    alpha, beta, gamma, phi = values[0], values[1], values[2], values[3]
    relative_error, times_trend, times_season = form
    mu, s = np.zeros(n, y.dtype), np.zeros(n + m, y.dtype)
    level, b = np.zeros(n + 1, y.dtype), np.zeros(n + 1, y.dtype)
    level[0], b[0] = values[4], values[5]
    for i in range(m):
        s[i] = values[6 + i]
    for t in range(n):
        growth = b[t] ** phi if times_trend else phi * b[t]
        carried = level[t] * growth if times_trend else level[t] + growth
        mu[t] = carried * s[t] if times_season else carried + s[t]
        error = y[t] - mu[t]
        if y[t] != y[t]:  # only NaN differs from itself
            error = mu[t] * noise[t] if relative_error else noise[t]
        adjusted = error / s[t] if times_season else error
        level[t + 1] = carried + alpha * adjusted
        b[t + 1] = growth + beta * (adjusted / level[t] if times_trend else adjusted)
        s[t + m] = s[t] + gamma * (error / carried if times_season else error)
    return mu, level, b, s
