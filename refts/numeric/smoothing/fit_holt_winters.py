"""Holt–Winters fitted to a series, with the constants that minimise the squared errors."""

import math

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.smoothing import starts
from refts.numeric.smoothing.holt_winters import HoltWintersFit, components, holt_winters
from refts.numeric.smoothing.holt_winters_search import SquaredErrors
from refts.numeric.smoothing.least_squares import sum_of_squares
from refts.numeric.smoothing.method import (
    LEVEL,
    SEASON,
    Given,
    Method,
    period_of,
    require_positive,
)
from refts.numeric.smoothing.results import States, search_warnings


def fit_holt_winters(
    x: ArrayLike,
    period: int | None = None,
    seasonal: str | None = "additive",
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    *,
    damped: bool = False,
    phi: float | None = None,
    update: str = "new-level",
    start: str = "decomposition",
    start_level: float | None = None,
    start_slope: float | None = None,
    start_season: ArrayLike | None = None,
    start_time: int | None = None,
) -> HoltWintersFit:
    """Smooth as R's `HoltWinters` does. A constant left at None is estimated, in [0, 1].

    period: by default that of a bundled series, or else 12.
    beta, gamma: False leaves out the trend, or the season.
    update: the season is measured from the "new-level" (R) or from the "old-level" and slope
        (statsmodels).
    start: "decomposition" of two periods (R), the "first-period", or "estimated" by least squares.
        Without a season, the first two take the line through x_1 and x_2.
    start_time: the time at which the start values hold. It is 0 if they are estimated, and
        otherwise R's: m, or 2 without a season, or 1 without a trend either.
    start_season: the seasonal terms of the m times after `start_time`.
    """
    period = period_of(x, period, 12)
    trend = "N" if beta is False else "Ad" if damped or phi is not None else "A"
    method = _method(trend, None if gamma is False else seasonal, period)
    beta, gamma = (None if value is False else value for value in (beta, gamma))
    given = Given(alpha, beta, gamma, phi, start_level, start_slope, start_season).vector(method, 1)
    new_level = checks.choice(update, "update", ("new-level", "old-level")) == "new-level"
    checks.choice(start, "start", ("decomposition", "first-period", "estimated"))
    if start_time is None:
        start_time = 0 if start == "estimated" else max(method.period, 1 + (trend != "N"))
    first = checks.integer(start_time, "start_time")
    x = checks.series(x, missing=True)
    if method.season == "M":
        require_positive(x)
    guess = _start_values(x, method, given, start, first)
    if start != "estimated":
        given[LEVEL:] = guess[LEVEL:]
    checks.series(x[first:], f"x[{first}:]", missing=True)

    problem = SquaredErrors(x[first:], method, given, new_level)
    found = problem.solve(guess)
    values = problem.unknowns.restore(found.point)
    run = holt_winters(x[first:], values, method.season == "M", new_level)
    residuals = x[first:] - run[0]
    errors = residuals[~np.isnan(x[first:])]
    if not np.isfinite(errors).all():
        raise InputError(
            Message("The recursion breaks down at these values. Try others, or an additive model.")
        )
    warnings = search_warnings(found.converged, problem.box.on_boundary(found.point))
    if len(errors) < 2:
        warnings += (Message("A single error gives no variance, so there are no intervals."),)
    return HoltWintersFit(
        model=f"{'Holt' if method.season == 'N' else 'Holt-Winters'}({trend},{method.season})",
        sigma2=float(errors.var(ddof=1)) if len(errors) > 1 else math.nan,
        n=len(errors),
        n_params=len(found.point) + 1,
        converged=found.converged,
        warnings=warnings,
        residuals=np.concatenate([np.full(first, np.nan), residuals]),
        sse=sum_of_squares(errors),
        update=update,
        start_time=first,
        **components(x, method, values, run),
    )


def fit_holt(
    x: ArrayLike,
    alpha: float | None = None,
    beta: float | None = None,
    *,
    damped: bool = False,
    phi: float | None = None,
    start: str = "first",
    start_level: float | None = None,
    start_slope: float | None = None,
    start_time: int | None = None,
) -> HoltWintersFit:
    """Smooth by Holt's method, from the "first" two values (R) or from an "estimated" start.

    a_t = α x_t + (1 − α)(a_{t−1} + φ b_{t−1}) and b_t = β (a_t − a_{t−1}) + (1 − β) φ b_{t−1}.
    """
    estimated = checks.choice(start, "start", ("first", "estimated")) == "estimated"
    return fit_holt_winters(
        x,
        seasonal=None,
        alpha=alpha,
        beta=beta,
        damped=damped,
        phi=phi,
        start="estimated" if estimated else "first-period",
        start_level=start_level,
        start_slope=start_slope,
        start_time=start_time,
    )


def _method(trend: str, seasonal: str | None, period: int) -> Method:
    if seasonal is None:
        return Method(trend, "N", 1)
    season = checks.choice(seasonal, "seasonal", ("additive", "multiplicative"))[0].upper()
    return Method(trend, season, starts.seasonal_period(period))


def _start_values(x: Array, method: Method, given: Array, rule: str, time: int) -> Array:
    """Return the vector with its unknown states filled in by the rule."""
    if not np.isnan(given[LEVEL:]).any():
        return given
    if method.season != "N":
        starts.require_two_periods(x, method.period)
    if rule == "estimated":
        checks.series(x[time:], at_least=int(np.isnan(given).sum()) + 1, missing=True)
        states = starts.Guesses(x[time:]).for_method(method)
    elif method.season == "N":
        head = starts.complete_head(x, 1 + (method.trend != "N"))
        states = States(head[-1], head[-1] - head[0], None)
    else:
        read = starts.from_decomposition if rule == "decomposition" else starts.from_first_period
        states = read(starts.complete_head(x, 2 * method.period), method)
    filled = method.vector(given[:LEVEL], states)
    if rule != "estimated":
        filled[SEASON:] = np.roll(filled[SEASON:], -time)
    return np.where(np.isnan(given), filled, given)
