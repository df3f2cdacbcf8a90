"""Lag polynomials 1 + c_1 z + … + c_k z^k, as products of factors 1 − λz.

Each λ is the reciprocal of a root. For an AR polynomial, c = −φ.
"""

import numpy as np

from refts.numeric.kernel import Array

# Rounding the coefficients moves a double root by about √ε = 1.5e-8, and a triple one by 6e-6.
SAME_ROOT = 1e-7
NEAR_CIRCLE = 1e-4
# The unit root of several differences is so multiple that it scatters this far.
SCATTER = 1e-2


def reciprocal_roots(c: Array) -> Array:
    """Return λ_1, …, λ_k."""
    return np.roots(np.append(1.0, np.trim_zeros(c, "b"))).astype(complex)


def from_reciprocal_roots(lambdas: Array) -> Array:
    """Return c_1, …, c_k."""
    # Neighbouring roots taken in a row give huge partial products, as for 1 − Θz^52. Taking them
    # by steps of the golden ratio around the circle keeps the products small.
    by_angle = lambdas[np.argsort(np.angle(lambdas))]
    spread = by_angle[np.argsort(np.arange(len(lambdas)) * (5**0.5 - 1) / 2 % 1)]
    return np.atleast_1d(np.poly(spread))[1:].real.copy()


def on_unit_circle(c: Array, lambdas: Array, near: float = NEAR_CIRCLE) -> Array:
    """Tell which roots are on the unit circle, to within the rounding of the coefficients."""
    nearest = np.exp(1j * np.angle(lambdas))
    # Halfway there too, or another root at the same angle would pass for this one.
    path = np.array([nearest, (nearest + lambdas) / 2])
    with np.errstate(over="ignore", invalid="ignore"):
        residue = np.abs(np.polyval(np.append(1.0, c), path)).max(axis=0)
    rounding = np.finfo(float).eps * len(c) * (1 + np.abs(c).sum())
    found: Array = (np.abs(np.abs(lambdas) - 1) < near) & (residue <= rounding)
    return found


def inside_unit_circle(c: Array, lambdas: Array) -> Array:
    """Tell which roots are strictly inside the unit circle: |λ| > 1."""
    found: Array = (np.abs(lambdas) > 1 + SAME_ROOT) & ~on_unit_circle(c, lambdas, SCATTER)
    return found


def reflect(c: Array) -> tuple[Array, float]:
    """Return c* with no root inside the circle, and g such that |c(z)|² = g |c*(z)|² on it.

    This rests on |1 − λz| = |λ| |1 − z/conj(λ)| for |z| = 1.
    """
    lambdas = reciprocal_roots(c)
    inside = (np.abs(lambdas) > 1) & ~on_unit_circle(c, lambdas)
    if not inside.any():
        return c, 1.0
    gain = float(np.prod(np.abs(lambdas[inside]) ** 2))
    lambdas[inside] = 1 / lambdas[inside].conj()
    return np.append(from_reciprocal_roots(lambdas), np.zeros(len(c) - len(lambdas))), gain


def cancel_common_roots(phi: Array, theta: Array) -> tuple[Array, Array]:
    """Return φ and θ without the factors that they share."""
    ar, ma = [], list(reciprocal_roots(theta))
    ar_roots = reciprocal_roots(-phi)
    for root in ar_roots:
        distances = np.abs(np.array(ma) - root)
        if ma and distances.min() <= SAME_ROOT * abs(root):
            del ma[distances.argmin()]
        else:
            ar.append(root)
    if len(ar) == len(ar_roots):
        return phi, theta
    return -from_reciprocal_roots(np.array(ar)), from_reciprocal_roots(np.array(ma))
