"""What a BATS or TBATS model is made of: its components, its parameters and its frequencies."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refts.numeric.kernel import Array
from refts.numeric.tbats.recursion import Coefficients

# Frequencies that agree to this many decimals, in cycles per step, are one frequency.
_FREQUENCY_DECIMALS = 12
NYQUIST = 0.5


class Wave(NamedTuple):
    """One harmonic of one season. `place` is where its states begin in the seed."""

    season: int
    frequency: float
    place: int


@dataclass(frozen=True)
class Structure:
    """A model without its numbers. `harmonics` is None for BATS."""

    periods: tuple[float, ...]
    harmonics: tuple[int, ...] | None
    box_cox: bool = False
    trend: bool = False
    damped: bool = False
    p: int = 0
    q: int = 0

    @cached_property
    def season_gains(self) -> list[list[str]]:
        """For season i, `gamma_i` in BATS, or `gamma1_i` and `gamma2_i` in TBATS."""
        letters = ["gamma"] if self.harmonics is None else ["gamma1", "gamma2"]
        return [[f"{letter}_{i + 1}" for letter in letters] for i in range(len(self.periods))]

    @cached_property
    def gain_names(self) -> tuple[str, ...]:
        """α, β, then the γ's, with every γ₁ before every γ₂."""
        by_letter = zip(*self.season_gains, strict=True)
        return ("alpha", "beta", *(name for names in by_letter for name in names))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The entries of a vector of values: the gains, φ, the AR and MA coefficients, then λ."""
        ar = (f"ar{i}" for i in range(1, self.p + 1))
        ma = (f"ma{i}" for i in range(1, self.q + 1))
        return (*self.gain_names, "phi", *ar, *ma, "lambda")

    @cached_property
    def idle(self) -> dict[str, float]:
        """The values that switch off the components which the model lacks."""
        idle = {} if self.trend else {"beta": 0.0}
        if not self.damped:
            idle["phi"] = 1.0
        if not self.box_cox:
            idle["lambda"] = 1.0
        if self.harmonics is not None and 2 in self.periods:  # sin π = 0, so s* is never seen
            idle[f"gamma2_{self.periods.index(2) + 1}"] = 0.0
        return idle

    @cached_property
    def sizes(self) -> Array:
        """For each season, its period (BATS) or its number of harmonics (TBATS)."""
        return np.array(self.periods if self.harmonics is None else self.harmonics, dtype=np.int64)

    @cached_property
    def seed_length(self) -> int:
        """The number of states: level, slope and seasons."""
        return 2 + int(self.sizes.sum()) * (1 if self.harmonics is None else 2)

    def waves(self) -> Iterator[Wave]:
        """Yield the harmonics j/m. A season of BATS is the sum of a constant and all of them."""
        place = 2
        for season, (period, size) in enumerate(zip(self.periods, self.sizes, strict=True)):
            if self.harmonics is None:
                yield from (Wave(season, j / period, place) for j in range(1, size // 2 + 1))
                place += size
            else:
                yield from (Wave(season, (j + 1) / period, place + 2 * j) for j in range(size))
                place += 2 * size

    @cached_property
    def modes(self) -> dict[float, list[Wave]]:
        """The waves grouped by frequency: the data cannot tell those of a group apart."""
        groups: dict[float, list[Wave]] = {}
        for wave in self.waves():
            groups.setdefault(round(wave.frequency, _FREQUENCY_DECIMALS), []).append(wave)
        return groups

    @cached_property
    def angles(self) -> Array:
        """The distinct frequencies, in radians."""
        return np.array([2 * np.pi * mode[0].frequency for mode in self.modes.values()])

    @cached_property
    def identified(self) -> Array:
        """Which of the level, the slope and each mode's cosine and sine the data can determine."""
        waves = [(True, frequency != NYQUIST) for frequency in self.modes]
        return np.ravel([(True, self.trend), *waves])

    @cached_property
    def _rotations(self) -> tuple[Array, Array]:
        angles = 2 * np.pi * np.array([wave.frequency for wave in self.waves()])
        return np.cos(angles), np.sin(angles)

    def seeds_shared_with(self, smaller: "Structure") -> Array:
        """Return which of the identified seeds a structure with fewer harmonics has too."""
        shared = [True, *(frequency in smaller.modes for frequency in self.modes)]
        return np.repeat(shared, 2)[self.identified]

    def count_estimated(self, fixed: Iterable[str]) -> int:
        """Count the free parameters, the seeds that the data determine, and the variance."""
        return len(set(self.names).difference(fixed, self.idle)) + int(self.identified.sum()) + 1

    def coefficients(self, values: Array) -> Coefficients:
        """Arrange a vector of values for the recursion."""
        seasons, gains = len(self.periods), len(self.gain_names)
        return Coefficients(
            values[0],
            values[1],
            values[gains],
            self.harmonics is not None,
            self.sizes,
            values[2 : 2 + seasons],
            values[2 + seasons : gains],
            *self._rotations,
            values[gains + 1 : gains + 1 + self.p],
            values[gains + 1 + self.p : -1],
        )
