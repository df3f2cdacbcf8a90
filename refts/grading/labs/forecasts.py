"""Figures of a fit's forecasts. Horizons count from the end of the window."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from refts.grading.labs.estimates import fitted_spread
from refts.grading.labs.readings import Figure, Reading, estimated
from refts.grading.labs.run import HEURISTIC, STATSMODELS, Run
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit

MAX_HORIZON = 1000
LOST_UPDATE = Message("statsmodels, which leaves out the last seasonal update")
# For a smoothing, tools approximate or simulate the bounds: this many standard errors are in doubt.
# With a multiplicative season, R's own formula is at fault.
_DOUBT_ON_BOUNDS = {"N": 0.25, "A": 0.25, "M": 2}


def _ahead(part: str, run: Run, h: int, level: float = 95) -> Iterator[Reading]:
    fit = run.fit
    ahead = fit.forecast(checks.integer(h, "h", 1, MAX_HORIZON), level)
    se, first = float(ahead.se[-1]), float(ahead.se[0])
    scale = first if part == "se" else 10 * first
    reading = estimated(run, getattr(ahead, part)[-1], scale, fitted_spread(fit, se))
    # An error in a slope or in a root may grow faster with the horizon than the interval does.
    reading = replace(reading, doubt=reading.doubt * se / first)
    if part != "mean" and not isinstance(fit, SarimaFit):
        season = fit.method.season if isinstance(fit, HoltWintersFit) else "N"
        reading = replace(reading, doubt=reading.doubt + _DOUBT_ON_BOUNDS[season] * se)
    yield reading
    lost = _without_last_update(run, ahead.mean)
    if part == "mean" and lost is not None and lost[-1] != ahead.mean[-1]:
        yield replace(reading, value=float(lost[-1]), convention=LOST_UPDATE, faulty=True)


def _without_last_update(run: Run, mean: Array) -> Array | None:
    """A whole number of periods ahead, statsmodels takes the last seasonal term but one."""
    fit = run.fit
    if run.tool not in (STATSMODELS, HEURISTIC) or not isinstance(fit, HoltWintersFit):
        return None
    m = fit.method.period
    if fit.season is None or len(mean) < m or not fit.params["gamma"]:
        return None
    new, old, lost = fit.season[-1], fit.season[-1 - m], mean.copy()
    right = mean[m - 1 :: m]
    lost[m - 1 :: m] = right * old / new if fit.method.season == "M" else right + old - new
    return lost


def _rmse(run: Run, h: int) -> Iterator[Reading]:
    after = run.sample.after
    if len(after) < checks.integer(h, "h", 1, MAX_HORIZON):
        raise InputError(
            Message("Only {count} values follow the window. End it earlier.", count=len(after))
        )
    ahead = run.fit.forecast(h)

    def rmse(mean: Array) -> float:
        return float(np.sqrt(np.nanmean((after[:h] - mean) ** 2)))

    value = rmse(ahead.mean)
    reading = estimated(run, value, value, fitted_spread(run.fit, float(ahead.se[-1])))
    yield reading
    if (lost := _without_last_update(run, ahead.mean)) is not None:
        yield replace(reading, value=rmse(lost), convention=LOST_UPDATE, faulty=True)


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
