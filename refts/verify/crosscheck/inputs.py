"""The series and the models on which the methods are tried."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from refts import numeric
from refts.numeric.kernel import Array

Coefficients = tuple[list[float], list[float]]

# (φ, θ): real and complex roots, both parts together, and a season of 4.
CANONICAL: list[Coefficients] = [
    ([0.5], []),
    ([], [-0.8]),
    ([1, -0.5], []),
    ([0.7], [0.4]),
    ([0.5, -0.3], [0.4, 0.2]),
    ([0, 0, 0, 0.6], [-0.4]),
]
NOT_INVERTIBLE: list[Coefficients] = [([], [2]), ([0.3], [-2.5, 1])]
NOT_CAUSAL: list[Coefficients] = [([2], []), ([2.5, -1], [0.25])]
STATIONARY = CANONICAL + NOT_INVERTIBLE + NOT_CAUSAL


def series(name: str) -> Array:
    """Return a bundled series, as an array that a peer may write to."""
    return np.array(numeric.dataset(name))


def several(*names: str) -> Iterator[tuple[str, Array]]:
    """Yield bundled series by name: by default a short, a persistent and a seasonal one."""
    for name in names or ("lh", "LakeHuron", "AirPassengers"):
        yield name, series(name)


def with_gaps(x: Array) -> Array:
    """Return x without three of its values, two of them neighbours."""
    return np.where(np.isin(np.arange(len(x)), [26, 27, 40]), np.nan, x)


def fractions(x: Array | list[float]) -> Array:
    """Return the exact values of floats."""
    return np.array([Fraction(value) for value in x], dtype=object)


def polynomials(phi: list[float], theta: list[float]) -> tuple[Array, Array]:
    """Return the coefficients of φ(z) and θ(z), as statsmodels takes them."""
    return np.append(1.0, np.negative(phi)), np.append(1.0, theta)
