"""Autocovariances, autocorrelations and partial autocorrelations of an ARMA process.

X = θ(B) Y, where φ(B) Y = Z. The kernels give the autocovariances of Y, then those of X.
"""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.estimation.durbin_levinson import levinson
from refts.numeric.kernel import Array, kernel
from refts.numeric.theory.canonical import stationary_arma
from refts.numeric.theory.noncausal import causal_partials
from refts.numeric.theory.partials import step_up, to_partials
from refts.numeric.theory.precision import decimals, to_full_precision


@kernel
def ar_acvf(partials: Array, nlags: int, sigma2: Any) -> Array:
    """Return γ(0), …, γ(nlags) of the causal AR(p) with partial autocorrelations r(1), …, r(p).

    γ(0) = σ²/Π(1 − r(k)²), and γ(h) = Σ φ_{k,j} γ(h − j) with the predictor of order min(h, p).
    """
    gamma = np.zeros(nlags + 1, partials.dtype)
    gamma[0] = sigma2
    for r in partials:
        gamma[0] /= (1 - r) * (1 + r)
    phi = np.zeros_like(partials)
    for h in range(1, nlags + 1):
        if h <= len(phi):
            step_up(phi, h - 1, partials[h - 1])
        total = gamma[h]
        for j in range(min(h, len(phi))):
            total += phi[j] * gamma[h - 1 - j]
        gamma[h] = total
    return gamma


@kernel
def filtered_acvf(gamma: Array, theta: Array) -> Array:
    """Return the autocovariances Σ_j Σ_k θ_j θ_k γ(h + k − j) of θ(B) Y, from those of Y.

    The result is q lags shorter than `gamma`.
    """
    q = len(theta)
    filtered = np.zeros(len(gamma) - q, gamma.dtype)
    for lag in range(q + 1):
        weight = theta[lag - 1] if lag else 1
        for j in range(q - lag):
            weight += theta[j] * theta[j + lag]
        if weight != 0:  # most are zero in a seasonal model
            for h in range(len(filtered)):
                filtered[h] += weight * (gamma[h + lag] + gamma[abs(h - lag)] if lag else gamma[h])
    return filtered


def _precise_acvf(phi: Array, theta: Array, nlags: int, sigma2: float) -> Array:
    partials, variance = to_partials.py_func(decimals(phi)), Decimal(1)
    if not all(-1 < r < 1 for r in partials):
        partials, variance = causal_partials(decimals(phi))
    gamma = ar_acvf.py_func(partials, nlags + len(theta), variance * Decimal(sigma2))
    return filtered_acvf.py_func(gamma, decimals(theta))


def arma_acvf(phi: ArrayLike, theta: ArrayLike, nlags: int, sigma2: float = 1.0) -> Array:
    """Return γ(0), …, γ(nlags) of the stationary solution of φ(B) X_t = θ(B) Z_t.

    The solution need not be causal. Each value is the exact one for the floats given, rounded.
    """
    ar, ma, sigma2 = stationary_arma(phi, theta, sigma2)
    nlags = checks.integer(nlags, "nlags")
    return to_full_precision(lambda: _precise_acvf(ar, ma, nlags, sigma2))


def arma_acf(phi: ArrayLike, theta: ArrayLike, nlags: int) -> Array:
    """Return ρ(0), …, ρ(nlags), where ρ(h) = γ(h)/γ(0)."""
    gamma = arma_acvf(phi, theta, nlags)
    rho: Array = gamma / gamma[0]
    return rho


def arma_pacf(phi: ArrayLike, theta: ArrayLike, nlags: int) -> Array:
    """Return 1, r(1), …, r(nlags), where r(h) is the last coefficient of the order-h predictor."""
    ar, ma, _ = stationary_arma(phi, theta, 1)
    nlags = checks.integer(nlags, "nlags")
    partials = to_full_precision(lambda: levinson.py_func(_precise_acvf(ar, ma, nlags, 1))[1])
    return np.append(1.0, partials)
