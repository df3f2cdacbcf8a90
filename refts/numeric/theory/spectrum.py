"""The spectral density of an ARMA process."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.theory.canonical import stationary_arma


def arma_spectrum(phi: ArrayLike, theta: ArrayLike, omega: ArrayLike, sigma2: float = 1.0) -> Array:
    """Return f(ω) = (σ²/2π) |θ(e^−iω)|²/|φ(e^−iω)|² at each ω, in radians per step.

    Its integral over [−π, π] is γ(0).
    """
    phi, theta, sigma2 = stationary_arma(phi, theta, sigma2)
    z = np.exp(-1j * checks.vector(omega, "omega"))
    gain = np.abs(polyval(z, np.append(1, theta)) / polyval(z, np.append(1, -phi)))
    density: Array = sigma2 / (2 * np.pi) * gain**2
    return density
