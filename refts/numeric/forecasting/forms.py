"""Forecasts of φ(B)(X_t − μ) = θ(B) Z_t from its MA(∞) or its AR(∞) form, and their update.

Both forms take X − μ and Z to be zero before the first observation, so they agree with each other.
They approach the exact forecast as the series grows, if the model is invertible. φ may have unit
roots.
"""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.results import Forecast
from refts.numeric.theory.weights import arma_filter, impulse_response, pi_weights, psi_weights

FORMS = ("ma", "ar")


@kernel
def from_ma_form(noise: Array, psi: Array, horizon: int) -> Array:
    """Return X̂_T(h) = Σ_{j≥h} ψ_j Z_{T+h−j} for h = 1, …, horizon, given T + horizon weights."""
    forecasts = np.zeros(horizon, psi.dtype)
    for h in range(1, horizon + 1):
        for age in range(len(noise)):
            forecasts[h - 1] += psi[h + age] * noise[len(noise) - 1 - age]
    return forecasts


@kernel
def from_ar_form(x: Array, pi: Array, horizon: int) -> Array:
    """Return X̂_T(h) = −Σ_{j≥1} π_j X̂_T(h − j), where X̂_T(k) is X_{T+k} for k ≤ 0."""
    forecasts = np.zeros(horizon, pi.dtype)
    for h in range(horizon):
        for j in range(1, len(x) + h + 1):
            forecasts[h] -= pi[j] * (forecasts[h - j] if j <= h else x[len(x) + h - j])
    return forecasts


def arma_forecast(
    x: ArrayLike,
    phi: ArrayLike,
    theta: ArrayLike,
    h: int,
    sigma2: float = 1.0,
    *,
    mean: float = 0.0,
    level: float = 95,
    form: str = "ma",
) -> Forecast:
    """Forecast horizons 1 to h by the "ma" or the "ar" form, with variance σ² Σ_{j<h} ψ_j²."""
    phi, theta = checks.vector(phi, "phi"), checks.vector(theta, "theta")
    h, mean = checks.integer(h, "h", 1), checks.number(mean, "mean")
    centred = checks.series(x) - mean
    psi, pi = psi_weights(phi, theta, len(centred) + h), pi_weights(phi, theta, len(centred) + h)
    if checks.choice(form, "form", FORMS) == "ma":
        forecasts = from_ma_form(arma_filter(centred, -theta, -phi), psi, h)
    else:
        forecasts = from_ar_form(centred, pi, h)
    se = forecast_errors(phi, theta, h, checks.number(sigma2, "sigma2", 0, strict=True))
    return Forecast.gaussian(mean + forecasts, se, level)


def forecast_errors(phi: Array, theta: Array, h: int, sigma2: float) -> Array:
    """Return σ(1), …, σ(h), where σ(h)² = σ² Σ_{j<h} ψ_j²."""
    se: Array = np.sqrt(sigma2 * np.cumsum(impulse_response(phi, theta, h) ** 2))
    return se


def update_forecast(forecasts: ArrayLike, psi: ArrayLike, observed: float) -> Array:
    """Return X̂_{T+1}(h) = X̂_T(h + 1) + ψ_h (X_{T+1} − X̂_T(1)), which is one horizon shorter.

    `forecasts` starts at horizon 1, `psi` at ψ_0, and `observed` is X_{T+1}.
    """
    forecasts = checks.series(forecasts, "forecasts", at_least=2)
    psi = checks.length(checks.vector(psi, "psi")[: len(forecasts)], "psi", len(forecasts))
    error = checks.number(observed, "observed") - forecasts[0]
    updated: Array = forecasts[1:] + psi[1:] * error
    return updated
