"""Figures of a fit's forecasts. Horizons count from the end of the window."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from refts.grading.labs.estimates import fitted_spread
from refts.grading.labs.readings import Figure, Reading, estimated
from refts.grading.labs.runs import STATSMODELS, Run
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit

MAX_HORIZON = 1000
# For a smoothing, tools approximate or simulate the bounds: this many standard errors are in doubt.
# With a multiplicative season, R's own formula is at fault.
_DOUBT_ON_BOUNDS = {"N": 0.25, "A": 0.25, "M": 2}


def _ahead(part: str, run: Run, h: int, level: float = 95) -> Iterator[Reading]:
    fit = run.fit
    ahead = fit.forecast(checks.integer(h, "h", 1, MAX_HORIZON), level)
    se, first = float(ahead.se[-1]), float(ahead.se[0])
    # An error in a slope or in a root grows faster with the horizon than the interval does.
    spread = fitted_spread(fit, se * se / first)
    scale = first if part == "se" else 10 * first
    reading = estimated(run, getattr(ahead, part)[-1], scale, spread)
    if part != "mean" and not isinstance(fit, SarimaFit):
        season = fit.method.season if isinstance(fit, HoltWintersFit) else "N"
        reading = replace(reading, doubt=reading.doubt + _DOUBT_ON_BOUNDS[season] * se)
    yield reading
    if part == "mean" and run.tool == STATSMODELS and isinstance(fit, HoltWintersFit):
        yield from _without_last_update(fit, h, reading)


def _without_last_update(fit: HoltWintersFit, h: int, right: Reading) -> Iterator[Reading]:
    """A whole number of periods ahead, statsmodels takes the last seasonal term but one."""
    m = fit.method.period
    if fit.season is not None and h % m == 0:
        new, old = fit.season[-1], fit.season[-1 - m]
        value = right.value * old / new if fit.method.season == "M" else right.value + old - new
        fault = Message("statsmodels, which leaves out the last seasonal update")
        yield replace(right, value=float(value), convention=fault, faulty=True)


def _rmse(run: Run, h: int) -> Iterator[Reading]:
    after = run.sample.after
    if len(after) < checks.integer(h, "h", 1, MAX_HORIZON):
        raise InputError(
            Message("Only {count} values follow the window. End it earlier.", count=len(after))
        )
    ahead = run.fit.forecast(h)
    rmse = float(np.sqrt(np.nanmean((after[:h] - ahead.mean) ** 2)))
    yield estimated(run, rmse, rmse, fitted_spread(run.fit, float(ahead.se[-1])))


_FORECAST = Message(
    "Carry the fitted equation forward from the last value, with the future errors at 0. "
    "R has predict, and statsmodels has forecast."
)
_BOUNDS = Message(
    "The bounds lie a normal quantile times the standard error on either side of the forecast."
)

FORECASTS = {
    "forecast": Figure(
        lambda h: Message("the forecast at horizon {h}", h=h),
        _FORECAST,
        partial(_ahead, "mean"),
        ("h",),
    ),
    "forecast_se": Figure(
        lambda h: Message("the standard error of the forecast at horizon {h}", h=h),
        Message("Take the square root of the variance of the forecast error."),
        partial(_ahead, "se"),
        ("h",),
    ),
    "lower": Figure(
        lambda h, level=95: Message(
            "the lower bound of the {level}% forecast interval at horizon {h}", h=h, level=level
        ),
        _BOUNDS,
        partial(_ahead, "lower"),
        ("h", "[level]"),
    ),
    "upper": Figure(
        lambda h, level=95: Message(
            "the upper bound of the {level}% forecast interval at horizon {h}", h=h, level=level
        ),
        _BOUNDS,
        partial(_ahead, "upper"),
        ("h", "[level]"),
    ),
    "rmse": Figure(
        lambda h: Message("the root mean square error of the forecasts at horizons 1 to {h}", h=h),
        Message("Forecast from the end of the window, and compare with the values that follow it."),
        _rmse,
        ("h",),
    ),
}
