"""The search for the constants of Holt and Winters that minimise the squared one-step errors."""

import itertools

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.holt_winters import holt_winters
from refts.numeric.smoothing.least_squares import Solution, best_of, descent, sum_of_squares
from refts.numeric.smoothing.method import CONSTANTS, LEAST_PHI, MOST_PHI, Method
from refts.numeric.smoothing.unknowns import Unknowns

_LOWER, _UPPER = np.array([0, 0, 0, LEAST_PHI]), np.array([1, 1, 1, MOST_PHI])
_START_OF_R = (0.3, 0.1, 0.1, 0.95)
_SCANNED = ((0.03, 0.2, 0.55, 0.9), (0.01, 0.2, 0.9), (0.1, 0.7), (0.85, 0.97))
_KEPT = 2
_NUDGE = 1e-8


@kernel
def one_step_errors(x: Array, trials: Array, multiplicative: bool, new_level: bool) -> Array:
    """Return a row of errors for each row of values in `trials`, with 0 where x_t is missing."""
    errors = np.zeros((len(trials), len(x)))
    for i in range(len(trials)):
        fitted = holt_winters(x, trials[i], multiplicative, new_level)[0]
        for t in range(len(x)):
            errors[i, t] = x[t] - fitted[t] if x[t] == x[t] else 0.0
    return errors


class Box:
    """The bounds of the smoothing constants, which come first among the unknowns."""

    def __init__(self, unknowns: Unknowns) -> None:
        self._constants = constants = unknowns.constants
        self._lower, self._upper = _LOWER[constants], _UPPER[constants]
        sides = np.eye(len(constants), len(unknowns.free))
        self._rows = np.concatenate([sides, -sides])

    def walls(self, point: Array) -> tuple[Array, Array]:
        constants = point[: len(self._lower)]
        return self._rows, np.concatenate([constants - self._lower, self._upper - constants])

    def confine(self, point: Array) -> Array:
        count = len(self._lower)
        point[:count] = np.minimum(np.maximum(point[:count], self._lower), self._upper)
        return point

    def on_boundary(self, point: Array) -> dict[str, float]:
        """Return the estimated constants that touch a side."""
        touching = self.walls(point)[1].reshape(2, -1).min(axis=0) < 1e-7
        return {CONSTANTS[i]: point[k] for k, i in enumerate(self._constants) if touching[k]}


class SquaredErrors:
    """The one-step errors as a function of the unknowns."""

    def __init__(self, x: Array, method: Method, given: Array, new_level: bool) -> None:
        self.unknowns = Unknowns(x, method, given, shift=method.linear)
        self.box = Box(self.unknowns)
        self._form = method.season == "M", new_level
        size = len(self.unknowns.free)
        self._nudges = _NUDGE * np.eye(size + 1, size, -1)  # the first row leaves the point alone

    def solve(self, guess: Array) -> Solution:
        """Descend from R's starting point, and from the best few of a coarse grid."""
        constants = self.unknowns.constants
        states = self.unknowns.point(guess)[len(constants) :].tolist()
        grid = itertools.product(*(_SCANNED[i] for i in constants))
        points = np.array([[*point, *states] for point in grid])
        order = np.argsort([sum_of_squares(errors) for errors in self._errors_at(points)])
        usual = np.array([*(_START_OF_R[i] for i in constants), *states])
        return best_of(_descend, self, self.box, [usual, *points[order[:_KEPT]]])

    def errors(self, point: Array) -> Array:
        errors: Array = self._errors_at(point[np.newaxis])[0]
        return errors

    def jacobian(self, point: Array) -> Array:
        errors = self._errors_at(point + self._nudges)
        return np.ascontiguousarray((errors[1:] - errors[0]).T / _NUDGE)

    def _errors_at(self, points: Array) -> Array:
        return one_step_errors(self.unknowns.y, self.unknowns.values(points), *self._form)


_descend = descent(SquaredErrors.errors, SquaredErrors.jacobian, Box.walls, Box.confine)
