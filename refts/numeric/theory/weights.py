"""The MA(∞) and AR(∞) forms: X_t = Σ ψ_j Z_{t−j} and Z_t = Σ π_j X_{t−j}, with ψ_0 = π_0 = 1."""

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.theory.roots import cancel_common_roots, inside_unit_circle, reciprocal_roots


@kernel
def arma_filter(z: Array, phi: Array, theta: Array) -> Array:
    """Return x_t = Σ φ_j x_{t−j} + z_t + Σ θ_j z_{t−j}, where all is zero before the start.

    The filter with coefficients (−θ, −φ) is its inverse.
    """
    x = np.zeros_like(z)
    for t in range(len(z)):
        total = z[t]
        for j in range(min(t, len(theta))):
            total += theta[j] * z[t - 1 - j]
        for j in range(min(t, len(phi))):
            total += phi[j] * x[t - 1 - j]
        x[t] = total
    return x


def impulse_response(phi: Array, theta: Array, n: int) -> Array:
    """Return the first n coefficients of the power series θ(z)/φ(z), wherever the roots are."""
    return arma_filter(np.eye(1, n)[0], phi, theta)


def psi_weights(phi: ArrayLike, theta: ArrayLike, n: int) -> Array:
    """Return ψ_0, …, ψ_{n−1}, where ψ_j = θ_j + Σ φ_i ψ_{j−i}.

    Unit roots are allowed, since the forecast errors of an ARIMA have these weights.
    """
    refusal = Message(
        "The process is not causal, so it has no ψ weights on the past alone. "
        "Take its canonical form first."
    )
    return _one_sided(checks.vector(phi, "phi"), checks.vector(theta, "theta"), n, refusal)


def pi_weights(phi: ArrayLike, theta: ArrayLike, n: int) -> Array:
    """Return π_0, …, π_{n−1}, where π_j = −φ_j − Σ θ_i π_{j−i}."""
    refusal = Message(
        "The process is not invertible, so it has no π weights on the past alone. "
        "Take its canonical form first."
    )
    return _one_sided(-checks.vector(theta, "theta"), -checks.vector(phi, "phi"), n, refusal)


def _one_sided(phi: Array, theta: Array, n: int, refusal: Message) -> Array:
    if _explodes(phi):
        phi, theta = cancel_common_roots(phi, theta)
        if _explodes(phi):
            raise InputError(refusal)
    return impulse_response(phi, theta, checks.integer(n, "n"))


def _explodes(phi: Array) -> bool:
    return bool(inside_unit_circle(-phi, reciprocal_roots(-phi)).any())
