"""Start values for the level, the slope and the season, read from the first observations."""

import numpy as np

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.decomposition.classical import decompose
from refts.numeric.kernel import Array
from refts.numeric.smoothing.method import Method
from refts.numeric.smoothing.results import States

SCHEMES = {"A": "additive", "M": "multiplicative"}


def seasonal_period(period: int) -> int:
    """Refuse a season without a period."""
    if period < 2:
        raise InputError(
            Message("A season needs a period of 2 or more, such as 12 for monthly data.")
        )
    return period


def complete_head(x: Array, count: int) -> Array:
    """Return the first values, from which a rule reads the start values."""
    head = checks.series(x, at_least=count, missing=True)[:count]
    if np.isnan(head).any():
        raise InputError(
            Message(
                "The start values come from the first {count} observations, and one is missing. "
                "Give the start values, or have them estimated.",
                count=count,
            )
        )
    return head


def require_two_periods(x: Array, period: int) -> None:
    """Refuse a series in which a season cannot be told from the noise."""
    count = checks.count_observed(x)
    if count < 2 * period:
        raise InputError(
            Message(
                "A season of period {period} needs two full periods, or {needed} observations, "
                "but there are {count}. Fit a model without a season, or give all start values.",
                period=period,
                needed=2 * period,
                count=count,
            )
        )


def without_gaps(x: Array) -> Array:
    """Return x with straight lines across its gaps."""
    gaps = np.isnan(x)
    if not gaps.any():
        return x
    return np.interp(np.arange(len(x)), np.flatnonzero(~gaps), x[~gaps])


def line_through(y: Array) -> tuple[float, float]:
    """Return the a and b that minimise Σ (y_t − a − b t)², for t from 1."""
    middle, mean = (len(y) + 1) / 2, float(y.mean())
    times = np.arange(1, len(y) + 1) - middle
    slope = float(times.dot(y - mean) / times.dot(times)) if len(y) > 1 else 0.0
    return mean - slope * middle, slope


def from_decomposition(x: Array, method: Method) -> States:
    """Return R's start: decompose two periods, and fit a line to their moving average."""
    parts = decompose(x[: 2 * method.period], method.period, SCHEMES[method.season])
    return States(*line_through(parts.trend[~np.isnan(parts.trend)]), parts.coefficients)


def from_first_period(x: Array, method: Method) -> States:
    """Return the first period's mean, its rise per step to the second's, and its pattern."""
    first, second = x[: 2 * method.period].reshape(2, -1)
    level = float(first.mean())
    season = first / level if method.season == "M" else first - level
    return States(level, (float(second.mean()) - level) / method.period, season)


class Guesses:
    """Rough states at time 0, from which an optimiser can set out.

    The season comes from a decomposition of up to five periods. The level and the slope are those
    of a line through the first adjusted values, or their logarithms if the trend multiplies.
    """

    def __init__(self, x: Array) -> None:
        self._x = without_gaps(x)
        self._seasons: dict[str, Array] = {}
        self._states: dict[tuple[str, str], States] = {}

    def for_method(self, method: Method) -> States:
        kind = method.trend[0], method.season  # damping and the kind of error change nothing
        if kind not in self._states:
            self._states[kind] = self._guess(method)
        return self._states[kind]

    def _guess(self, method: Method) -> States:
        x, m = self._x, method.period
        adjusted = head = x[: max(10, 2 * m)]
        season = None if method.season == "N" else self._season(method)
        if season is not None:
            pattern = season[np.arange(len(head)) % m]
            adjusted = head / pattern if method.season == "M" else head - pattern
        if method.trend == "N":
            return States(float(adjusted.mean()), None, season)
        if "M" not in method.trend:
            return States(*line_through(adjusted), season)
        level, slope = np.exp(line_through(np.log(adjusted if adjusted.min() > 0 else head)))
        return States(level, slope, season)

    def _season(self, method: Method) -> Array:
        x, m, kind = self._x, method.period, method.season
        if len(x) < 2 * m:
            return np.full(m, float(kind == "M"))
        if kind not in self._seasons:
            self._seasons[kind] = decompose(x[: 5 * m], m, SCHEMES[kind]).coefficients
        return self._seasons[kind]
