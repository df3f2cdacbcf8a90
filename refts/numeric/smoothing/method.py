"""The 15 methods of smoothing, and the vector of values on which their recursions run.

The vector is (α, β, γ, φ, level, slope, s_1, ..., s_m), where s_i is the seasonal term that the
i-th observation meets. A method without a trend or a season runs with that component at zero.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.smoothing.results import States

ALPHA, BETA, GAMMA, PHI, LEVEL, SLOPE, SEASON = range(7)
CONSTANTS = ("alpha", "beta", "gamma", "phi")
# The range in which φ is estimated, as in R's forecast package.
LEAST_PHI, MOST_PHI = 0.8, 0.98
MAX_PERIOD = 2000


@dataclass(frozen=True)
class Method:
    """The trend (N, A, Ad, M or Md) and the season (N, A or M), whose period is 1 if it is N."""

    trend: str
    season: str
    period: int

    @property
    def linear(self) -> bool:
        return "M" not in self.trend + self.season

    @cached_property
    def present(self) -> tuple[bool, ...]:
        """Say, for each entry of the vector, whether the method uses it."""
        trend, season = self.trend != "N", self.season != "N"
        return (True, trend, season, "d" in self.trend, True, trend, *[season] * self.period)

    def constants(self, values: Array) -> dict[str, float]:
        """Return the smoothing constants that the method uses, by name."""
        return {name: values[i] for i, name in enumerate(CONSTANTS) if self.present[i]}

    def states(self, values: Array) -> States:
        """Return the states that the method uses."""
        return States(
            float(values[LEVEL]),
            float(values[SLOPE]) if self.trend != "N" else None,
            values[SEASON:] if self.season != "N" else None,
        )

    def vector(self, constants: ArrayLike, states: States) -> Array:
        """Return the vector of α, β, γ, φ and the states."""
        season = [0.0] if states.season is None else states.season
        return np.concatenate([constants, [states.level, states.slope or 0.0], season])


@dataclass(frozen=True)
class Given:
    """The values that the caller fixes. None stands for one to be found."""

    alpha: float | None = None
    beta: float | None = None
    gamma: float | None = None
    phi: float | None = None
    start_level: float | None = None
    start_slope: float | None = None
    start_season: ArrayLike | None = None

    def unused_by(self, method: Method) -> list[str]:
        """Return the names of the given values that the method has no place for."""
        places = zip(vars(self).items(), method.present, strict=False)
        return [name for (name, value), used in places if value is not None and not used]

    def vector(self, method: Method, most: float) -> Array:
        """Return the method's vector, with NaN for the unknowns. α, β and γ may reach `most`."""
        if unused := self.unused_by(method):
            raise InputError(
                Message(
                    "This model has no {name}. Leave it out, or choose a model that has one.",
                    name=unused[0],
                )
            )
        values = np.where(method.present, np.nan, 0.0)
        if not method.present[PHI]:
            values[PHI] = 1
        for i, (name, value) in enumerate(vars(self).items()):
            if value is None:
                continue
            if i == SEASON:
                values[SEASON:] = sized(value, name, method.period)
                if method.season == "M":
                    checks.positive(values[SEASON:], name)
            elif i < LEVEL:
                values[i] = checks.number(value, name, 0, 1 if i == PHI else most)
            else:
                least = 0 if "M" in method.trend else -np.inf
                values[i] = checks.number(value, name, least, strict=True)
        return values


def sized(values: ArrayLike, name: str, needed: int) -> Array:
    """Return the values as an array, which must be of the length needed."""
    return checks.length(checks.vector(values, name), name, needed)


def period_of(x: object, period: int | None, default: int) -> int:
    """Return the period if it is given, or else that of a bundled series, or else the default."""
    if period is None:
        own = getattr(x, "period", None)
        return own if isinstance(own, int) else default
    return checks.integer(period, "period", 1, MAX_PERIOD)


def require_positive(x: Array) -> None:
    """Refuse a series that a multiplicative component cannot describe."""
    try:
        checks.positive(x)
    except InputError as error:
        raise InputError(
            Message(
                "{problem} A multiplicative model needs positive data: choose an additive one.",
                problem=error.message,
            )
        ) from None
