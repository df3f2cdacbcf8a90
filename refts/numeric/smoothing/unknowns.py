"""The unknown values of a method, as a point that an optimiser can move."""

import numpy as np

from refts.numeric.kernel import Array
from refts.numeric.smoothing.method import LEVEL, SEASON, SLOPE, Method


class Unknowns:
    """Maps a point to the vector `known + directions @ point`, for the series `y`.

    `y` is x brought to size 1, so that no result depends on the unit. It is also shifted when
    `shift` says that the model ignores the offset. Estimated seasonal terms sum to 0, or to m if
    they multiply, so the last one is no coordinate of the point.
    """

    def __init__(self, x: Array, method: Method, given: Array, shift: bool) -> None:
        observed = x[~np.isnan(x)]
        offset = observed[0] if shift else 0.0
        self.unit = float(np.abs(observed - offset).max()) or 1.0
        self.y = (x - offset) / self.unit
        self._given = given
        self._offsets, self._units = np.zeros(len(given)), np.ones(len(given))
        self._offsets[LEVEL], self._units[LEVEL] = offset, self.unit
        self._units[SLOPE] = 1 if "M" in method.trend else self.unit
        self._units[SEASON:] = 1 if method.season == "M" else self.unit

        unknown = np.isnan(given)
        self.known = np.where(unknown, 0, (given - self._offsets) / self._units)
        self.free = unknown[:-1].nonzero()[0]
        self.directions = np.zeros((len(given), len(self.free)))
        self.directions[self.free, np.arange(len(self.free))] = 1
        if unknown[-1]:
            self.known[-1] = method.period if method.season == "M" else 0
            self.directions[-1] = -self.directions[SEASON:-1].sum(axis=0)
        # The smoothing constants come first in the point.
        self.constants: list[int] = self.free[self.free < LEVEL].tolist()

    def values(self, point: Array) -> Array:
        """Return the vector for y, or one for each row of points."""
        vector: Array = self.known + point.dot(self.directions.T)
        return vector

    def point(self, values: Array) -> Array:
        """Return the point that stands for a vector for x."""
        point: Array = ((values - self._offsets) / self._units)[self.free]
        return point

    def restore(self, point: Array) -> Array:
        """Return the vector for x."""
        found = self._offsets + self._units * self.values(point)
        return np.where(np.isnan(self._given), found, self._given)
