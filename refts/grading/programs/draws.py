"""The inputs of a function: drawn from a seed, or replayed from simpler choices."""

import math
import random
from collections.abc import Callable, Sequence

import numpy as np

# What each call of a `Draw` gave. An input is shrunk by simplifying these and replaying them.
Choices = tuple[tuple[float, ...], ...]

MAX_REDRAWS = 1000
# Weights and autocovariances die out at least this fast. No root of tidy coefficients is near it.
LARGEST_RECIPROCAL_ROOT = 0.8123


class RejectedError(Exception):
    """These choices make no valid input."""


class Draw:
    """What `inputs(draw)` draws from. Lists are short while `size` is near 0, and full at 1.

    Only `Random.random` is used, whose sequence Python promises to keep from version to version.
    """

    def __init__(self, source: str | Choices, size: float = 1) -> None:
        self._random = random.Random(source) if isinstance(source, str) else None
        self._replayed = iter(() if isinstance(source, str) else source)
        self._size = size
        self.choices: Choices = ()

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, both included."""
        return round(self.number(low, high, 1))

    def number(self, low: float, high: float, step: float = 0.1) -> float:
        """Return a multiple of `step` from `low` to `high`."""
        return self.numbers(1, 1, low, high, step)[0]

    def numbers(
        self,
        shortest: int,
        longest: int,
        low: float = -10,
        high: float = 10,
        step: float = 0.1,
        where: Callable[[list[float]], bool] = lambda values: True,
    ) -> list[float]:
        """Return a list of multiples of `step`, for which `where` holds."""
        first, last = math.ceil(round(low / step, 6)), math.floor(round(high / step, 6))
        self.require(first <= last and shortest <= longest)
        if self._random is None:
            given = [round(value / step) for value in next(self._replayed, ())[:longest]]
            attempts = iter([given + [0] * (shortest - len(given))])
        else:
            reach = shortest + math.ceil((longest - shortest) * self._size)
            length = self._between(shortest, reach)
            attempts = (
                [self._between(first, last) for _ in range(length)] for _ in range(MAX_REDRAWS)
            )
        for attempt in attempts:
            values = [float(f"{min(max(count, first), last) * step:.12g}") for count in attempt]
            if where(values):
                self.choices += (tuple(values),)
                return values
        raise RejectedError

    def series(self, shortest: int, longest: int) -> list[float]:
        """Return values from −10 to 10 that span 1 at least, so that a variance is no trouble."""
        return self.numbers(max(shortest, 2), longest, where=lambda x: max(x) - min(x) >= 1)

    def ar(self, longest: int) -> list[float]:
        """Return φ_1, …, φ_p of a causal model with roots well outside the circle. p may be 0."""
        return self.numbers(0, longest, -1.5, 1.5, where=_is_damped)

    def ma(self, longest: int) -> list[float]:
        """Return θ_1, …, θ_q of an invertible model, likewise."""
        return self.numbers(0, longest, -1.5, 1.5, where=lambda c: _is_damped([-v for v in c]))

    def autocovariances(self, shortest: int, longest: int) -> list[float]:
        """Return γ(0), γ(1), … of a moving average plus white noise: far from singular."""
        weights = self.numbers(shortest, longest, -3, 3, 1)
        gamma = np.correlate(weights, weights, "full")[len(weights) - 1 :]
        gamma[0] += self.integer(1, 4)
        return [float(value) + 0 for value in gamma]

    def require(self, condition: bool) -> None:
        """Give up this input unless the condition holds. Another is drawn in its place."""
        if not condition:
            raise RejectedError

    def _between(self, low: int, high: int) -> int:
        assert self._random is not None
        return low + int(self._random.random() * (high - low + 1))


def _is_damped(phi: Sequence[float]) -> bool:
    if not phi:
        return True
    roots = np.roots([1, *(-value for value in phi)])
    return phi[-1] != 0 and bool(np.abs(roots).max() < LARGEST_RECIPROCAL_ROOT)
