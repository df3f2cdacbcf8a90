"""The recursion of Holt and Winters, and its forecasts."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.results import Forecast
from refts.numeric.smoothing.method import CONSTANTS, LEVEL, Method
from refts.numeric.smoothing.results import SmoothingFit, States, padded, trailing_gap


@kernel
def holt_winters(
    x: Array, values: Array, multiplicative: bool, new_level: bool
) -> tuple[Array, Array, Array, Array]:
    """Return the one-step forecasts, a_0, ..., a_n, then b_0, ..., b_n and s_{1−m}, ..., s_n.

    a_t = α (x_t − s_{t−m}) + (1 − α)(a_{t−1} + φ b_{t−1})
    b_t = β (a_t − a_{t−1}) + (1 − β) φ b_{t−1}
    s_t = γ (x_t − a_t) + (1 − γ) s_{t−m}

    A multiplicative season divides x_t where this one subtracts from it. Unless `new_level`, the
    last line has a_{t−1} + φ b_{t−1} for a_t. A missing x_t is replaced by its forecast.
    `values` is (α, β, γ, φ, a_0, b_0, s_{1−m}, ..., s_0).
    """
    n, m = len(x), len(values) - 6
    alpha, beta, gamma, phi = values[0], values[1], values[2], values[3]
    fitted, s = np.zeros(n, x.dtype), np.zeros(n + m, x.dtype)
    a, b = np.zeros(n + 1, x.dtype), np.zeros(n + 1, x.dtype)
    a[0], b[0] = values[4], values[5]
    for i in range(m):
        s[i] = values[6 + i]
    for t in range(n):
        carried = a[t] + phi * b[t]
        fitted[t] = carried * s[t] if multiplicative else carried + s[t]
        seen = x[t] if x[t] == x[t] else fitted[t]  # only NaN differs from itself
        adjusted = seen / s[t] if multiplicative else seen - s[t]
        a[t + 1] = alpha * adjusted + (1 - alpha) * carried
        b[t + 1] = beta * (a[t + 1] - a[t]) + (1 - beta) * phi * b[t]
        base = a[t + 1] if new_level else carried
        s[t + m] = gamma * (seen / base if multiplicative else seen - base) + (1 - gamma) * s[t]
    return fitted, a, b, s


@dataclass(frozen=True, eq=False, kw_only=True)
class ComponentFit(SmoothingFit):
    """A fit of one of the 15 methods, with its `initial` and its `final` states.

    The final states are those of the last observation that is not missing.
    """

    method: Method = field(repr=False)
    initial: States = field(repr=False)
    final: States = field(repr=False)

    @property
    def _last_values(self) -> Array:
        constants = [self.params.get(name, float(name == "phi")) for name in CONSTANTS]
        return self.method.vector(constants, self.final)

    def _steps(self, h: int) -> int:
        """Return the number of steps from the last observation to horizon h."""
        return trailing_gap(self.x) + checks.integer(h, "h", 1)


def components(x: Array, method: Method, values: Array, run: tuple[Array, ...]) -> dict[str, Any]:
    """Return the fields of a `ComponentFit` that come from a run of the recursion on `values`."""
    fitted, level, slope, season = run
    n, last = len(x), len(fitted) - trailing_gap(x)
    final = [*values[:LEVEL], level[last], slope[last], *season[last : last + method.period]]
    return {
        "x": x,
        "method": method,
        "params": method.constants(values),
        "initial": method.states(values),
        "final": method.states(np.array(final)),
        "fitted": padded(fitted, n),
        "level": padded(level, n),
        "slope": padded(slope, n) if method.trend != "N" else None,
        "season": padded(season, n) if method.season != "N" else None,
    }


@dataclass(frozen=True, eq=False, kw_only=True)
class HoltWintersFit(ComponentFit):
    """A smoothing by Holt and Winters. As in R, `sigma2` is the residuals' sample variance."""

    update: str
    start_time: int

    def forecast(self, h: int, level: float = 95) -> Forecast:
        """Return (a_n + (φ + ... + φ^h) b_n) with the latest seasonal term of time n + h.

        The variance is σ² (1 + c_1² + ... + c_{h−1}²), where c_j is the effect of an error on the
        forecast j steps later. With a multiplicative season, that is a first-order approximation.
        """
        steps, values, m = self._steps(h), self._last_values, self.method.period
        multiplicative, new_level = self.method.season == "M", self.update == "new-level"
        mean, a, _, s = holt_winters(np.full(steps, np.nan), values, multiplicative, new_level)
        alpha, beta, gamma, phi = values[:4]
        on_trend, on_season = error_effects(
            alpha, alpha * beta, gamma * (1 - alpha) if new_level else gamma, phi, m, steps
        )
        if multiplicative:
            # An error moves the level by e/s and the season by e/a.
            a, s = a[1:] / a[1], s[:steps]
            spread = (
                s**2 * _lagged_sum(on_trend**2, s**-2)
                + 2 * a * s * _lagged_sum(on_trend * on_season, 1 / (a * s))
                + a**2 * _lagged_sum(on_season**2, a**-2)
            )
        else:
            spread = np.cumsum((on_trend + on_season) ** 2)
        se = np.sqrt(self.sigma2 * (1 + spread))
        return Forecast.gaussian(mean[-int(h) :], se[-int(h) :], level)


def error_effects(
    alpha: float, beta: float, gamma: float, phi: float, period: int, count: int
) -> tuple[Array, Array]:
    """Return the two parts of c_j for j = 0, ..., count − 1, with c_0 = 0.

    In state-space constants, c_j = α + β (φ + ... + φ^j), plus γ if m divides j.
    """
    lags = np.arange(count)
    on_trend = alpha + beta * (np.cumsum(phi**lags) - 1)
    on_season = gamma * (lags % period == 0)
    on_trend[0] = on_season[0] = 0
    return on_trend, on_season


def _lagged_sum(weights: Array, values: Array) -> Array:
    return np.convolve(weights, values)[: len(values)]
