"""What every fitted model and every forecast has in common. Results cannot be altered."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np

from refts.messages import Message
from refts.numeric import checks
from refts.numeric.kernel import Array


class Params(Mapping[str, float]):
    """Numbers by name, read-only."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self._values = {name: float(value) for name, value in values.items()}

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class Frozen:
    """Base of frozen dataclasses: array fields become read-only copies, and dicts `Params`."""

    def __post_init__(self) -> None:
        self.__setstate__(dict(vars(self)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            if isinstance(value, np.ndarray):
                value = value.copy()
                value.flags.writeable = False
            elif isinstance(value, dict):
                value = Params(value)
            object.__setattr__(self, name, value)


def normal_quantile(level: float) -> float:
    """Return z such that P(|N(0, 1)| < z) is `level` per cent."""
    return -NormalDist().inv_cdf((100 - checks.percentage(level)) / 200)


@dataclass(frozen=True, eq=False)
class Forecast(Frozen):
    """Forecasts for horizons 1 to h, their standard errors, and intervals at `level` per cent."""

    mean: Array
    se: Array
    lower: Array
    upper: Array
    level: float

    @classmethod
    def gaussian(cls, mean: Array, se: Array, level: float) -> "Forecast":
        """Return the forecast whose interval is mean ± z se."""
        z = normal_quantile(level)
        return cls(mean, se, mean - z * se, mean + z * se, float(level))


class Criteria:
    """The information criteria of whatever has these three attributes."""

    n: int
    n_params: int
    loglik: float | None

    @property
    def aic(self) -> float | None:
        """−2 ln L + 2k, where k is `n_params`."""
        return self._penalised(2)

    @property
    def aicc(self) -> float | None:
        """−2 ln L + 2kn/(n − k − 1), which is infinite unless n > k + 1."""
        spare = self.n - self.n_params - 1
        return self._penalised(2 * self.n / spare if spare > 0 else math.inf)

    @property
    def bic(self) -> float | None:
        """−2 ln L + k ln n."""
        return self._penalised(math.log(self.n))

    def _penalised(self, cost: float) -> float | None:
        if self.loglik is None:
            return None
        return math.inf if cost == math.inf else -2 * self.loglik + cost * self.n_params


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(Frozen, Criteria, ABC):
    """A model fitted to the series `x`.

    `fitted` holds the one-step forecasts. It and `residuals` are as long as `x`, with NaN where
    there is none. `loglik` is the full Gaussian log-likelihood of `n` observations, or None for a
    method that has none. `n_params` counts what was estimated, the variance included.
    """

    model: str
    params: Mapping[str, float]
    sigma2: float
    n: int
    n_params: int
    loglik: float | None = None
    converged: bool = True
    warnings: tuple[Message, ...] = ()
    x: Array = field(repr=False)
    fitted: Array = field(repr=False)
    residuals: Array = field(repr=False)

    @abstractmethod
    def forecast(self, h: int, level: float = 95) -> Forecast:
        """Return the forecasts for horizons 1 to h, with intervals at `level` per cent."""
