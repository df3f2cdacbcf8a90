"""The classical decomposition into trend m, season s and remainder e, by moving averages."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.decomposition.moving_average import moving_average
from refts.numeric.kernel import Array
from refts.numeric.results import Frozen


@dataclass(frozen=True, eq=False)
class Decomposition(Frozen):
    """Three series as long as x. `coefficients[0]` is the season of the first observation."""

    model: str
    coefficients: Array
    trend: Array = field(repr=False)
    seasonal: Array = field(repr=False)
    remainder: Array = field(repr=False)
    adjusted: Array = field(repr=False)  # x without its season


def decompose(
    x: ArrayLike, period: int, model: str = "additive", *, centred: bool = True
) -> Decomposition:
    """Write x as m + s + e ("additive"), m s e ("multiplicative") or (m + s) e ("mixed").

    m is the moving average of order `period`, and s_k the mean of x − m (or x/m) over season k.
    Unless `centred` is false, the coefficients are then made to average 0 (or 1).
    """
    period = checks.integer(period, "period", 2)
    x = checks.series(x, at_least=period + 2 * (period // 2), missing=True)
    if checks.choice(model, "model", ("additive", "multiplicative", "mixed")) != "additive":
        checks.positive(x)
    without = np.divide if model == "multiplicative" else np.subtract
    trend = moving_average(x, period)
    coefficients = _seasonal_means(without(x, trend), period)
    if centred:
        coefficients = without(coefficients, coefficients.mean())
    seasonal = np.resize(coefficients, len(x))
    adjusted = without(x, seasonal)
    remainder = x / (trend + seasonal) if model == "mixed" else without(adjusted, trend)
    return Decomposition(model, coefficients, trend, seasonal, remainder, adjusted)


def _seasonal_means(detrended: Array, period: int) -> Array:
    times = np.flatnonzero(~np.isnan(detrended))
    counts = np.bincount(times % period, minlength=period)
    if not counts.all():
        raise InputError(
            Message(
                "x has too many gaps: the trend is never known in season {season}.",
                season=int(counts.argmin()) + 1,
            )
        )
    means: Array = np.bincount(times % period, detrended[times]) / counts
    return means
