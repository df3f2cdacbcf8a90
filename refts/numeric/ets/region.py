"""The values that the smoothing constants may take.

usual:       0 < β < α < 1 and 0 < γ < 1 − α, so that each update is a weighted average.
admissible:  positive constants at which the forecasts forget the distant past.
both:        the intersection. In every case 0.8 ≤ φ ≤ 0.98.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.method import ALPHA, BETA, CONSTANTS, GAMMA, LEAST_PHI, MOST_PHI, PHI
from refts.numeric.smoothing.walled_step import dot
from refts.numeric.theory.partials import is_causal

BOUNDS = ("both", "usual", "admissible")
# As in R, estimates keep this far from 0 and 1.
MARGIN = 1e-4
_TOUCH = 1e-7
# Rounding blurs the ceiling on β by about 1e-11, so its slope is measured over a longer step.
_NUDGE = 3e-6


@kernel
def admissible(alpha: float, beta: float, gamma: float, phi: float, period: int) -> bool:
    """Say whether θ(z) has all its roots outside the unit circle.

    A linear model is (1 − φB)(1 − B^m) y_t = θ(B) ε_t, where, with S(z) = 1 + z + ... + z^(m−1),
    θ(z) = (1 − φz)(1 − z^m + γ z^m + α z S(z)) + φ β z S(z).
    As in R, a multiplicative model is held to the condition of its linear counterpart.
    """
    # A component that errors never move has a factor on both sides, which is left out.
    m, phi = (period if gamma else 1), (phi if beta else 0.0)
    minus_theta = np.zeros(m + 2)
    for j in range(m + 1):
        term = 1.0 if j == 0 else alpha if j < m else alpha + gamma - 1
        minus_theta[j] -= term + (phi * beta if j else 0.0)
        minus_theta[j + 1] += phi * term
    return is_causal(minus_theta[1:])


@kernel
def greatest_beta(alpha: float, beyond: float, gamma: float, phi: float, period: int) -> float:
    """Return the β, below `beyond`, at which the model ceases to be admissible."""
    within = 0.0
    for _ in range(38):
        middle = (within + beyond) / 2
        if admissible(alpha, middle, gamma, phi, period):
            within = middle
        else:
            beyond = middle
    return within


class Region(NamedTuple):
    """The region for points that begin with the constants that are `free`, in their order.

    Its walls are flat, with `rows @ point + offsets` ≥ 0, except the ceiling that admissibility
    puts on β. The last row is left empty for the tangent to that ceiling.
    """

    known: tuple[float, float, float, float]
    free: tuple[bool, bool, bool, bool]
    period: int
    usual: bool
    tested: bool  # whether a point within the flat walls may fail to be admissible
    least_beta: float
    total: float  # the most that α + γ may be
    rows: Array
    offsets: Array


@lru_cache(maxsize=64)
def region_for(given: tuple[float | None, ...], size: int, period: int, bounds: str) -> Region:
    """Return the region for α, β, γ and φ, of which those that are None are to be estimated."""
    alpha, beta, gamma, phi = known = tuple(value or 0.0 for value in given)
    free = tuple(value is None for value in given)
    usual = bounds != "admissible"
    # Without a season, the usual region is admissible throughout.
    tested = any(free[:PHI]) and (not usual or (bounds == "both" and period > 1))
    # The ceiling is near 4π²/m², so a long period needs a lower floor.
    least_beta, total = min(MARGIN, period**-2), 1.0 if usual else 2 - MARGIN
    flat: list[list[float]] = [  # the coefficients of α, β, γ, φ and 1 in what must not be negative
        [1, 0, 0, 0, -MARGIN],
        [0, 1, 0, 0, -least_beta],
        [0, 0, 1, 0, -MARGIN],
        [0, 0, 0, 1, -LEAST_PHI],
        [0, 0, 0, -1, MOST_PHI],
        [-1, 0, -1, 0, total - (0 if free[GAMMA] or gamma else MARGIN)],
    ]
    if usual and (free[BETA] or beta):
        flat.append([1, -1, 0, 0, 0])
    places = np.flatnonzero(free)
    table = np.array([*(wall for wall in flat if any(wall[i] for i in places)), [0, 0, 0, 0, 1.0]])
    rows = np.zeros((len(table), size))
    rows[:, : len(places)] = table[:, places]
    offsets, flags = table.dot([*known, 1]), (free[ALPHA], free[BETA], free[GAMMA], free[PHI])
    return Region(
        (alpha, beta, gamma, phi), flags, period, usual, tested, least_beta, total, rows, offsets
    )


@kernel
def confine(region: Region, point: Array) -> Array:
    """Move the point into the region, or make it NaN if lowering β does not get it there."""
    alpha, beta, gamma, phi = _constants(region, point)
    free, usual = region.free, region.usual
    if free[ALPHA]:
        least = max(MARGIN, beta if usual and not free[BETA] else 0.0)
        most = region.total - (MARGIN if free[GAMMA] or not gamma else gamma)
        alpha = min(max(alpha, least), most) if least <= most + _TOUCH else math.nan
    if free[BETA]:
        beta = min(max(beta, region.least_beta), alpha if usual else math.inf)
    if free[GAMMA]:
        gamma = min(max(gamma, MARGIN), region.total - alpha)
    if free[PHI]:
        phi = min(max(phi, LEAST_PHI), MOST_PHI)
    inside = gamma >= 0
    if region.tested and not admissible(alpha, beta, gamma, phi, region.period):
        inside = inside and free[BETA]
        if inside and alpha:  # at α = 0, which only a caller can fix, nothing is forgotten
            beta = greatest_beta(alpha, beta, gamma, phi, region.period)
            inside = beta > 0
    constants, k = (alpha, beta, gamma, phi), 0
    for i in range(4):
        if free[i]:
            point[k], k = constants[i] if inside else math.nan, k + 1
    return point


@kernel
def walls(region: Region, point: Array) -> tuple[Array, Array]:
    """Return the flat walls, with the tangent to the ceiling if the point is near it."""
    rows, slack = region.rows.copy(), region.offsets.copy()
    for i in range(len(slack)):
        slack[i] = max(slack[i] + dot(rows[i], point), 0.0)
    alpha, beta, gamma, phi = _constants(region, point)
    free, m = region.free, region.period
    if region.tested and free[BETA] and not admissible(alpha, 1.01 * beta, gamma, phi, m):
        beyond = 1.01 * beta + 0.01
        here, k = greatest_beta(alpha, beyond, gamma, phi, m), 0
        nudged = (
            greatest_beta(alpha + _NUDGE, beyond, gamma, phi, m) if free[ALPHA] else here,
            here - _NUDGE,
            greatest_beta(alpha, beyond, gamma + _NUDGE, phi, m) if free[GAMMA] else here,
            greatest_beta(alpha, beyond, gamma, phi + _NUDGE, m) if free[PHI] else here,
        )
        for i in range(4):
            if free[i]:
                rows[-1, k], k = (nudged[i] - here) / _NUDGE, k + 1
        slack[-1] = max(here - beta, 0.0)
    return rows, slack


def on_boundary(region: Region, point: Array) -> dict[str, float]:
    """Return the estimated constants that touch a wall."""
    rows, slack = walls(region, point)
    names = [name for name, free in zip(CONSTANTS, region.free, strict=True) if free]
    # A flat wall that ties two constants is the bound of the later one.
    touching = {names[np.flatnonzero(row)[-1]] for row in rows[:-1][slack[:-1] < _TOUCH]}
    touching |= {"beta"} if slack[-1] < _TOUCH else set()
    return {name: point[k] for k, name in enumerate(names) if name in touching}


@kernel
def _constants(region: Region, point: Array) -> tuple[float, float, float, float]:
    found, k = np.zeros(4), 0
    for i in range(4):
        found[i] = point[k] if region.free[i] else region.known[i]
        k += region.free[i]
    return found[ALPHA], found[BETA], found[GAMMA], found[PHI]
