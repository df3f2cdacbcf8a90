"""The canonical form: the causal, invertible equation of a process, driven by its innovation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Frozen
from refts.numeric.theory.roots import (
    cancel_common_roots,
    on_unit_circle,
    reciprocal_roots,
    reflect,
)

NO_STATIONARY_SOLUTION = Message(
    "The AR polynomial has a root on the unit circle, so no stationary solution exists."
)


@dataclass(frozen=True, eq=False)
class Arma(Frozen):
    """The equation φ(B) X_t = θ(B) Z_t, where Z has variance `sigma2`."""

    phi: Array
    theta: Array
    sigma2: float


def stationary_arma(phi: ArrayLike, theta: ArrayLike, sigma2: float) -> tuple[Array, Array, float]:
    """Check an equation, and refuse a unit root unless the MA side cancels it."""
    phi, theta = checks.vector(phi, "phi"), checks.vector(theta, "theta")
    if _has_unit_root(phi):
        phi, theta = cancel_common_roots(phi, theta)
        if _has_unit_root(phi):
            raise InputError(NO_STATIONARY_SOLUTION)
    return phi, theta, checks.number(sigma2, "sigma2", 0, strict=True)


def _has_unit_root(phi: Array) -> bool:
    return bool(on_unit_circle(-phi, reciprocal_roots(-phi)).any())


def canonical_form(phi: ArrayLike, theta: ArrayLike, sigma2: float = 1.0) -> Arma:
    """Return the shortest equation with the same autocovariances and no root inside the circle.

    Each root inside is replaced by its reciprocal, which rescales the noise, and common factors
    cancel. An MA root on the circle stays: the result is then not invertible.
    """
    phi, theta, sigma2 = stationary_arma(phi, theta, sigma2)
    (ar, ar_gain), (ma, ma_gain) = reflect(-phi), reflect(theta)
    phi, theta = cancel_common_roots(np.trim_zeros(-ar, "b"), np.trim_zeros(ma, "b"))
    return Arma(phi, theta, sigma2 * ma_gain / ar_gain)
