"""The Box–Cox transformation, which steadies a variance that grows with the level."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array


def box_cox(x: ArrayLike, power: float) -> Array:
    """Return y = (x^λ − 1)/λ, or its limit ln x when the power λ is 0."""
    x, power = checks.series(x, missing=True), checks.number(power, "power")
    checks.positive(np.where(x == 0, 1, x) if power > 0 else x)
    with np.errstate(divide="ignore"):
        logarithm: Array = np.log(x)
    # expm1 keeps the digits that x^λ − 1 loses for λ near 0.
    return np.expm1(power * logarithm) / power if power else logarithm


def inverse_box_cox(y: ArrayLike, power: float) -> Array:
    """Return x = (1 + λy)^(1/λ), or exp y when the power λ is 0.

    The end of an interval may lie past −1/λ, where no x leads. It maps to the limit, 0 or infinity.
    """
    y, power = checks.series(y, "y", missing=True), checks.number(power, "power")
    with np.errstate(divide="ignore", over="ignore"):
        x: Array = np.exp(np.log1p(np.maximum(power * y, -1)) / power if power else y)
    return x
