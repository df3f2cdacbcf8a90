"""Running a recursion with as many digits as it needs.

Near the unit circle, the equations for the autocovariances can lose every digit of a float.
"""

from collections.abc import Callable
from decimal import Context, Decimal, localcontext

import numpy as np

from refts.messages import InputError
from refts.numeric.kernel import Array
from refts.numeric.theory.canonical import NO_STATIONARY_SOLUTION

# At the last two, the rounding error left on an exact zero is below the smallest float.
DIGITS = (40, 60, 400, 480)


def decimals(values: Array) -> Array:
    """Return the exact values of floats, as an object array."""
    return np.array([Decimal(value) for value in values.tolist()], dtype=object)


def to_full_precision(compute: Callable[[], Array]) -> Array:
    """Repeat a computation on decimals with more and more digits, until its floats settle."""
    previous = None
    for digits in DIGITS:
        # With no traps, 1/0 is infinite, as for floats.
        with localcontext(Context(prec=digits, traps=[])):
            result: Array = compute().astype(float) + 0.0
        if previous is not None and np.allclose(result, previous, rtol=1e-15, atol=0):
            return result
        previous = result
    raise InputError(NO_STATIONARY_SOLUTION)
