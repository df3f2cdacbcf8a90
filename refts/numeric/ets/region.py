"""The values that the smoothing constants may take.

usual:       0 < β < α < 1 and 0 < γ < 1 − α, so that each update is a weighted average.
admissible:  positive constants at which the forecasts forget the distant past.
both:        the intersection. In every case 0.8 ≤ φ ≤ 0.98.
"""

import math

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.method import ALPHA, BETA, CONSTANTS, GAMMA, LEAST_PHI, MOST_PHI, PHI
from refts.numeric.theory.partials import is_causal

BOUNDS = ("both", "usual", "admissible")
# As in R, estimates keep this far from 0 and 1.
MARGIN = 1e-4
_TOUCH = 1e-7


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
    for _ in range(42):
        middle = (within + beyond) / 2
        if admissible(alpha, middle, gamma, phi, period):
            within = middle
        else:
            beyond = middle
    return within


class Region:
    """The region for points that begin with the constants numbered in `free`.

    Its walls are flat, except the ceiling that admissibility puts on β.
    """

    def __init__(self, known: Array, free: list[int], size: int, period: int, bounds: str) -> None:
        self._known: list[float] = known[: len(CONSTANTS)].tolist()
        self._free, self._period, self._usual = free, period, bounds != "admissible"
        # Without a season, the usual region is admissible throughout.
        self._tested = bounds == "admissible" or (bounds == "both" and period > 1)
        self._tested &= bool({ALPHA, BETA, GAMMA} & set(free))
        # The ceiling is near 4π²/m², so a long period needs a lower floor.
        self._least_beta = min(MARGIN, period**-2)
        self._total = 1 if self._usual else 2 - MARGIN
        walls = [  # the coefficients of α, β, γ, φ and 1 in what must not be negative
            [1, 0, 0, 0, -MARGIN],
            [0, 1, 0, 0, -self._least_beta],
            [0, 0, 1, 0, -MARGIN],
            [0, 0, 0, 1, -LEAST_PHI],
            [0, 0, 0, -1, MOST_PHI],
            [-1, 0, -1, 0, self._total - (0 if GAMMA in free or known[GAMMA] else MARGIN)],
            *([[1, -1, 0, 0, 0]] if self._usual and (BETA in free or known[BETA]) else []),
        ]
        table = np.array([wall for wall in walls if any(wall[i] for i in free)]).reshape(-1, 5)
        self._rows = np.zeros((len(table), size))
        self._rows[:, : len(free)] = table[:, free]
        self._offsets = table.dot([*self._known, 1])

    def confine(self, point: Array) -> Array:
        """Move the point into the region, or make it NaN if lowering β does not get it there."""
        free = self._free
        alpha, beta, gamma, phi = self._constants(point)
        if ALPHA in free:
            least = max(MARGIN, beta if self._usual and BETA not in free else 0)
            most = self._total - (MARGIN if GAMMA in free or not gamma else gamma)
            alpha = min(max(alpha, least), most) if least <= most + _TOUCH else math.nan
        if BETA in free:
            beta = min(max(beta, self._least_beta), alpha if self._usual else math.inf)
        if GAMMA in free:
            gamma = min(max(gamma, MARGIN), self._total - alpha)
        if PHI in free:
            phi = min(max(phi, LEAST_PHI), MOST_PHI)
        inside = gamma >= 0
        if self._tested and not admissible(alpha, beta, gamma, phi, self._period):
            inside = inside and BETA in free
            if inside and alpha:  # at α = 0, which only a caller can fix, nothing is forgotten
                beta = greatest_beta(alpha, beta, gamma, phi, self._period)
                inside = beta > 0
        constants = (alpha, beta, gamma, phi)
        point[: len(free)] = [constants[i] if inside else math.nan for i in free]
        return point

    def walls(self, point: Array) -> tuple[Array, Array]:
        """Return the flat walls, and the tangent to the ceiling if the point touches it."""
        slack = np.maximum(self._rows.dot(point) + self._offsets, 0)
        if not self._at_ceiling(point):
            return self._rows, slack
        tangent, here = np.zeros(len(point)), self._ceiling(point)
        for k, i in enumerate(self._free):
            nudged = point.copy()
            nudged[k] += _TOUCH
            tangent[k] = -1 if i == BETA else (self._ceiling(nudged) - here) / _TOUCH
        return np.vstack([self._rows, tangent]), np.append(slack, 0)

    def on_boundary(self, point: Array) -> dict[str, float]:
        """Return the estimated constants that touch a wall."""
        touched = self._rows[self._rows.dot(point) + self._offsets < _TOUCH]
        # A wall that ties two constants is the bound of the later one.
        places = {int(np.flatnonzero(row)[-1]) for row in touched}
        if self._at_ceiling(point):
            places.add(self._free.index(BETA))
        return {CONSTANTS[self._free[k]]: point[k] for k in sorted(places)}

    def _constants(self, point: Array) -> list[float]:
        constants = self._known.copy()
        for i, value in zip(self._free, point.tolist(), strict=False):
            constants[i] = value
        return constants

    def _at_ceiling(self, point: Array) -> bool:
        if not (self._tested and BETA in self._free):
            return False
        alpha, beta, gamma, phi = self._constants(point)
        return not admissible(alpha, beta + _TOUCH, gamma, phi, self._period)

    def _ceiling(self, point: Array) -> float:
        alpha, beta, gamma, phi = self._constants(point)
        return greatest_beta(alpha, beta + 0.01, gamma, phi, self._period)
