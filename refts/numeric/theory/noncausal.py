"""The causal AR equation of a non-causal one, to any precision and without finding a root.

The autocovariances of an AR process are σ² times the coefficients of 1/d(z) on the unit circle,
where d(z) = φ(z) φ(1/z). Now 1/d(z) = d(−z)/e(z²), where e(z²) = d(z) d(−z), and the roots of e
are the squares of those of d. Repeating this sends every root to 0 or to infinity.
"""

from decimal import Decimal, getcontext

import numpy as np

from refts.numeric.estimation.durbin_levinson import levinson
from refts.numeric.kernel import Array

# Enough for a root at 10⁻²⁵ from the circle, which is far closer than floats can place it.
MAX_SQUARINGS = 100


def causal_partials(phi: Array) -> tuple[Array, Decimal]:
    """Return the partial autocorrelations and innovation variance of φ(B) X = Z, Var Z = 1."""
    polynomial = np.array([Decimal(1), *-phi])
    gamma = _reciprocal(np.convolve(polynomial, polynomial[::-1]), MAX_SQUARINGS)[len(phi) :]
    _, partials, variances = levinson.py_func(gamma)
    return partials, variances[-1]


def _reciprocal(d: Array, squarings: int) -> Array:
    """Return the coefficients of z^−p, …, z^p in 1/d(z), given those of d."""
    p = len(d) // 2
    if squarings == 0:
        return np.full(len(d), Decimal("NaN"))
    centre = d[p]
    d = d / centre
    if all(abs(c) < Decimal(10) ** -getcontext().prec for c in d[:p]):
        return np.array([(lag == 0) / centre for lag in range(-p, p + 1)])
    alternating = d * np.array([(-1) ** abs(lag) for lag in range(-p, p + 1)], dtype=object)
    in_squares = np.zeros(4 * p + 1, dtype=object)
    in_squares[::2] = _reciprocal(np.convolve(d, alternating)[::2], squarings - 1)
    result: Array = np.convolve(in_squares, alternating, "valid") / centre
    return result
