"""The choice of the discount: the one whose past forecasts had the least squared error."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.smoothing.results import search_warnings

# The search scans these discounts, then refines between the neighbours of the best.
SCANNED = np.linspace(0, 1, 101).clip(1e-4, 1 - 1e-4)


@dataclass(frozen=True)
class Choice:
    """A discount, the criterion Σ (x_{t+h} − x̂_t(h))² at it, and whether it was estimated."""

    discount: float
    criterion: float
    estimated: bool
    warnings: tuple[Message, ...] = ()


def origins(n: int, first: int, horizon: int, second_half: bool) -> range:
    """Return the times t whose forecasts are judged: `first`, or ⌈(n − h)/2⌉, up to n − h."""
    checks.integer(horizon, "horizon", 1, n - first)
    return range(max(first, math.ceil((n - horizon) / 2) if second_half else 0), n - horizon + 1)


def choose_discount(
    errors_at: Callable[[float], Array], discount: float | None, grid: ArrayLike | None
) -> Choice:
    """Return the discount if given, or else the best on the grid, or else the best of all."""
    if discount is not None:
        if grid is not None:
            raise InputError(Message("Give a discount or a grid of discounts, not both."))
        discount = checks.number(discount, "discount", 0, 1)
        return Choice(discount, float(np.sum(errors_at(discount) ** 2)), False)

    def size(w: float) -> float:
        # Unlike the sum of squares, the norm neither overflows nor underflows.
        return float(np.hypot.reduce(errors_at(w), initial=0))

    tried = SCANNED if grid is None else np.unique(checks.series(grid, "grid"))
    sizes = [size(checks.number(w, "discount", 0, 1)) for w in tried]
    index = int(np.nanargmin(sizes))
    best, least = float(tried[index]), sizes[index]
    if grid is None and least > 0:
        from scipy.optimize import minimize_scalar

        neighbours = tried[max(index - 1, 0)], tried[min(index + 1, len(tried) - 1)]
        found = minimize_scalar(size, bounds=neighbours, options={"xatol": 1e-10})
        if found.fun < least:
            best, least = float(found.x), float(found.fun)
    on_boundary = {"discount": best} if min(best - tried[0], tried[-1] - best) < 1e-6 else {}
    return Choice(best, least * least, True, search_warnings(True, on_boundary))
