"""Gaussian ARMA paths that are stationary from their first value, with no burn-in."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.theory.canonical import stationary_arma
from refts.numeric.theory.partials import step_up, to_partials
from refts.numeric.theory.roots import reflect


@kernel
def stationary_ar(noise: Array, partials: Array) -> Array:
    """Return Y_{t+1} = Σ φ_{k,j} Y_{t+1−j} + √v_k Z_{t+1}, where k = min(t, p).

    Each value is its best predictor from those before it, plus an error of the right variance:
    v_p = 1 and v_{k−1} = v_k/(1 − r(k)²).
    """
    y = noise.copy()
    phi = np.zeros_like(partials)
    for t in range(len(y)):
        for k in range(t, len(phi)):
            y[t] /= (1 - partials[k] ** 2) ** 0.5
        if 0 < t <= len(phi):
            step_up(phi, t - 1, partials[t - 1])
        for j in range(min(t, len(phi))):
            y[t] += phi[j] * y[t - 1 - j]
    return y


def simulate_arma(
    phi: ArrayLike,
    theta: ArrayLike,
    n: int,
    sigma2: float = 1.0,
    *,
    mean: float = 0.0,
    seed: int | np.random.Generator | None = None,
) -> Array:
    """Return n values of the stationary Gaussian solution of φ(B)(X_t − μ) = θ(B) Z_t.

    The solution need not be causal. The same seed gives the same path.
    """
    phi, theta, sigma2 = stationary_arma(phi, theta, sigma2)
    if not (seed is None or isinstance(seed, np.random.Generator)):
        seed = checks.integer(seed, "seed", 0, 2**128)
    causal, gain = reflect(-phi)
    noise = np.random.default_rng(seed).standard_normal(checks.integer(n, "n", 1) + len(theta))
    y = stationary_ar(noise * np.sqrt(sigma2 / gain), to_partials(-causal))
    x: Array = checks.number(mean, "mean") + np.convolve(y, np.append(1, theta), "valid")
    return x
